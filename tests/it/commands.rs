//! `solve` and `list`, and what all commands share: flags, JSON and exit statuses.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::support::{SMALL, Studio};

fn studio() -> Studio {
    let studio = Studio::new();
    studio.write("small.toml", SMALL);
    studio
}

/// A brief with easy variants and a proof far out of reach: random clauses of three components.
fn endless() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = "assortment.a.groups = [\"g\"]\ngroup.g.choose = \"0..\"\n".to_owned();
    text.extend((0..300).map(|n| format!("component.g.c{n} = {{}}\n")));
    for rule in 0..3000 {
        let mut name = || {
            format!(
                "{}a.g.c{}",
                ["", "not "][random.usize(..2)],
                random.usize(..300)
            )
        };
        let formula = [name(), name(), name()].join(" or ");
        text += &format!("rule.r{rule} = {{ require = \"{formula}\", weight = 1 }}\n");
    }
    text + "brief.main.garments = [\"a\"]\n"
}

#[test]
fn the_json_of_solve_keeps_its_shape() {
    let line = "solve vest --kb small.toml --pin pocket.pouch --ban vest.edge.studs --limit cost=6";
    let expected = json!({
        "status": "optimal", "penalty": 2, "bound": 2,
        "variants": [{
            "penalty": 2,
            "components": ["vest.cut.boxy", "vest.neck.crew", "vest.pocket.pouch"],
            "resources": { "cost": 5.9, "minutes": 13 },
            "indicators": { "warmth": 3 },
            "broken": [{ "rule": "snug", "garment": "vest", "weight": 2 }],
        }],
        "conflict": [],
    });
    assert_eq!(studio().json(&format!("{line} --floor warmth=2")), expected);
}

#[test]
fn the_text_of_solve_names_parts_figures_and_reasons() {
    let line = "solve vest --kb small.toml --pin pocket.pouch --limit cost=5.9 --variants 3";
    insta::assert_snapshot!(studio().ok(line));
}

#[test]
fn an_infeasible_brief_exits_3_with_its_conflict() {
    let studio = studio();
    let run = studio.run("solve too-cheap --kb small.toml --json");
    assert_eq!((run.code, &run.json()["status"]), (3, &json!("infeasible")));
    let mut conflict: Vec<String> = serde_json::from_value(run.json()["conflict"].take()).unwrap();
    conflict.sort();
    assert_eq!(
        conflict,
        [
            "limit.cost",
            "pin.vest.pocket.pouch",
            "rule.pouch-needs-room"
        ]
    );
    let run = studio.run("solve too-cheap --kb small.toml");
    assert!(
        run.code == 3 && run.out.contains("A pouch bulges on a slim cut."),
        "{run:?}"
    );
}

#[test]
fn errors_exit_1_and_wrong_usage_2() {
    let studio = studio();
    for (line, code, words) in [
        (
            "solve hkie --kb small.toml",
            1,
            "unknown brief `hkie`; did you mean `hike`?",
        ),
        (
            "solve hike --kb small.toml --pin vest.cut.boxey",
            1,
            "did you mean `vest.cut.boxy`?",
        ),
        (
            "solve hike --kb small.toml --pin cut.boxy",
            1,
            "did you mean `vest.cut.boxy`?",
        ),
        (
            "solve vest --kb small.toml --ban shorts.cut.boxy",
            1,
            "not one of the brief's garments",
        ),
        (
            "solve hike --kb missing.toml",
            1,
            "cannot read missing.toml",
        ),
        (
            "solve hike --kb small.toml --save Mine",
            2,
            "--kb touches no store",
        ),
        ("solve hike --variants 0", 2, "1 or more"),
        ("solve hike --gap much", 2, "such as 5%"),
        ("solve hike --time-limit NaN", 2, "number of seconds"),
        ("list thing", 2, "possible values"),
    ] {
        let run = studio.run(line);
        assert!(
            run.code == code && run.err.contains(words) && run.out.is_empty(),
            "{line}: {run:?}"
        );
    }
    assert!(!studio.path("store").exists());
}

#[test]
fn a_time_limit_gives_the_best_so_far_or_exits_4() {
    let studio = studio();
    studio.write("endless.toml", endless());
    let run = studio.run("solve main --kb endless.toml --time-limit 0 --json");
    assert_eq!((run.code, &run.json()["status"]), (4, &json!("unknown")));
    let answer = studio.json("solve main --kb endless.toml --time-limit 3");
    assert_eq!(answer["status"], "feasible");
    assert!(answer["bound"].as_i64().unwrap() < answer["penalty"].as_i64().unwrap());
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_best_so_far() {
    let studio = studio();
    let mut command = studio
        .write("endless.toml", endless())
        .command("solve main --kb endless.toml --json -vv");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("found a better variant")));
    let interrupt = format!("kill -INT {}", child.id());
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &interrupt])
            .status()
            .unwrap()
            .success()
    );
    let drain = std::thread::spawn(move || log.count());
    let output = child.wait_with_output().unwrap();
    drain.join().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &answer["status"]),
        (Some(0), &json!("feasible"))
    );
}

#[test]
fn a_gap_stops_early_and_does_not_claim_the_optimum() {
    let studio = studio();
    let answer = studio
        .write("endless.toml", endless())
        .json("solve main --kb endless.toml --gap 100%");
    assert_eq!(answer["status"], "feasible");
}

#[test]
fn list_gives_each_record_with_its_fields() {
    let studio = studio();
    let components = studio.json("list components --kb small.toml");
    let zipped = json!({
        "id": "pocket.zipped", "name": "Zipped pocket", "tags": ["metal"],
        "uses": { "cost": 1.25, "minutes": 6 },
    });
    assert_eq!(
        (components.as_array().unwrap().len(), &components[5]),
        (9, &zipped)
    );
    assert_eq!(studio.json("list bodies --kb small.toml"), json!([]));
    insta::assert_snapshot!(studio.ok("list rules --kb small.toml"));
}

#[test]
fn a_saved_variant_can_be_held_while_the_rest_is_designed() {
    let studio = studio();
    studio.ok("import small.toml --empty");
    let vest = studio.json("solve vest --pin edge.studs --pin neck.deep --save 'My vest'");
    assert_eq!(
        studio.json("list variants")[0]["components"],
        vest["variants"][0]["components"]
    );
    let outfit = studio.json("solve hike --hold vest=my-vest --limit cost=99 --floor warmth=0");
    let (held, all) = (
        &vest["variants"][0]["components"],
        &outfit["variants"][0]["components"],
    );
    assert!(
        all.as_array()
            .unwrap()
            .starts_with(held.as_array().unwrap()),
        "{all}"
    );
}

#[test]
fn a_brief_answers_to_the_stem_of_its_file() {
    let studio = studio();
    studio
        .write("kit-1.2.uvl", "features\n\tKit\n\t\toptional\n\t\t\tBell\n")
        .ok("import kit-1.2.uvl --empty");
    assert_eq!(
        studio.json("options kit-1.2")["open"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
    studio.ok("solve kit-1.2 --save Mine");
    assert_eq!(studio.json("list variants")[0]["brief"], "kit-1-2");
}

#[test]
fn names_cannot_send_control_sequences_to_the_terminal() {
    let studio = studio();
    studio.write(
        "odd.toml",
        SMALL.replace("Slim cut", "Slim\\u001b[2J\\u009b cut"),
    );
    for line in [
        "list components",
        "list components --json",
        "solve vest",
        "report vest",
    ] {
        let out = studio.ok(&format!("{line} --kb odd.toml"));
        assert!(
            out.contains("Slim") && !out.contains(['\u{1b}', '\u{9b}']),
            "{line}: {out}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = studio()
        .command("list rules --kb small.toml")
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), output.stderr.as_slice()),
        (Some(0), &[][..])
    );
}

#[test]
fn logs_go_to_standard_error_only_when_asked_for() {
    let studio = studio();
    assert_eq!(studio.run("solve hike --kb small.toml").err, "");
    assert!(
        studio
            .run("solve hike --kb small.toml -v")
            .err
            .contains("solved")
    );
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    let studio = studio();
    assert!(studio.ok("completions bash").contains("--time-limit"));
    assert!(studio.ok("man").contains("croquis\\-series"));
    studio.ok("man -o pages");
    assert!(studio.path("pages/croquis-solve.1").exists());
}
