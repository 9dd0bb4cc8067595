//! `solve` and `list`, and what all commands share: flags, JSON and exit statuses.

use fastrand::Rng;
use serde_json::json;

use crate::support::{Run, SMALL, Sandbox, items};

/// A folder with `endless.toml`. The variants of its brief `main` are easy to find, but a proof of
/// the best is far out of reach: its soft rules are random clauses of three components.
fn sandbox_with_endless_brief() -> Sandbox {
    const COMPONENTS: usize = 300;
    const RULES: usize = 3000;

    let mut text = "assortment.a.groups = [\"g\"]\ngroup.g.choose = \"0..\"\n".to_owned();
    for component in 0..COMPONENTS {
        text += &format!("component.g.c{component} = {{}}\n");
    }

    let mut random = Rng::with_seed(1);
    for rule in 0..RULES {
        let mut literals = Vec::new();
        for _ in 0..3 {
            let negation = ["", "not "][random.usize(..2)];
            let component = random.usize(..COMPONENTS);
            literals.push(format!("{negation}a.g.c{component}"));
        }
        let formula = literals.join(" or ");
        text += &format!("rule.r{rule} = {{ require = \"{formula}\", weight = 1 }}\n");
    }
    text += "brief.main.garments = [\"a\"]\n";

    let sandbox = Sandbox::new();
    sandbox.write("endless.toml", text);
    sandbox
}

#[test]
fn the_json_of_solve_keeps_its_shape() {
    let line = "solve vest --kb small.toml --pin pocket.pouch --ban vest.edge.studs \
                --limit cost=6 --floor warmth=2";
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
    assert_eq!(Sandbox::with_small_file().json(line), expected);
}

#[test]
fn the_text_of_solve_names_parts_figures_and_reasons() {
    let line = "solve vest --kb small.toml --pin pocket.pouch --limit cost=5.9 --variants 3";
    insta::assert_snapshot!(Sandbox::with_small_file().ok(line));
}

#[test]
fn an_infeasible_brief_exits_3_with_its_conflict() {
    let sandbox = Sandbox::with_small_file();

    let run = sandbox.run("solve too-cheap --kb small.toml --json");
    assert_eq!(run.code, 3);
    assert_eq!(run.json()["status"], "infeasible");
    let mut conflict: Vec<String> = serde_json::from_value(run.json()["conflict"].take()).unwrap();
    conflict.sort();
    let expected = [
        "limit.cost",
        "pin.vest.pocket.pouch",
        "rule.pouch-needs-room",
    ];
    assert_eq!(conflict, expected);

    let run = sandbox.run("solve too-cheap --kb small.toml");
    assert_eq!(run.code, 3, "{run:?}");
    assert!(run.out.contains("A pouch bulges on a slim cut."), "{run:?}");
}

/// Checks that `line` exits with `code` and `cause`, and prints nothing on standard output.
#[track_caller]
fn assert_refused(sandbox: &Sandbox, line: &str, code: i32, cause: &str) {
    let run = sandbox.run(line);
    run.assert_failed(code, cause);
    assert_eq!(run.out, "", "{line}");
}

#[test]
fn errors_exit_1() {
    let sandbox = Sandbox::with_small_file();
    let cases = [
        (
            "solve hkie --kb small.toml",
            "unknown brief `hkie`; did you mean `hike`?",
        ),
        (
            "solve hike --kb small.toml --pin vest.cut.boxey",
            "did you mean `vest.cut.boxy`?",
        ),
        (
            "solve hike --kb small.toml --pin cut.boxy",
            "did you mean `vest.cut.boxy`?",
        ),
        (
            "solve vest --kb small.toml --ban shorts.cut.boxy",
            "not one of the brief's garments",
        ),
        ("solve hike --kb missing.toml", "cannot read missing.toml"),
    ];

    for (line, cause) in cases {
        assert_refused(&sandbox, line, 1, cause);
    }
    assert!(!sandbox.path("store").exists());
}

#[test]
fn wrong_usage_exits_2() {
    let sandbox = Sandbox::with_small_file();
    let cases = [
        (
            "solve hike --kb small.toml --save Mine",
            "--kb touches no store",
        ),
        ("solve hike --variants 0", "1 or more"),
        ("solve hike --gap much", "such as 5%"),
        ("solve hike --time-limit NaN", "number of seconds"),
        ("list thing", "possible values"),
    ];

    for (line, cause) in cases {
        assert_refused(&sandbox, line, 2, cause);
    }
    assert!(!sandbox.path("store").exists());
}

#[test]
fn a_time_limit_gives_the_best_so_far_or_exits_4() {
    let sandbox = sandbox_with_endless_brief();

    let run = sandbox.run("solve main --kb endless.toml --time-limit 0 --json");
    assert_eq!(run.code, 4);
    assert_eq!(run.json()["status"], "unknown");

    let answer = sandbox.json("solve main --kb endless.toml --time-limit 3");
    assert_eq!(answer["status"], "feasible");
    assert!(answer["bound"].as_i64().unwrap() < answer["penalty"].as_i64().unwrap());
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_best_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    use crate::support::send_signal;

    let sandbox = sandbox_with_endless_brief();
    let mut command = sandbox.command("solve main --kb endless.toml --json -vv");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();

    // Interrupt the search once it has a variant to give.
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("found a better variant")));
    send_signal("INT", child.id());

    // The rest of the log must be read, or a full pipe could block the program.
    let log_reader = std::thread::spawn(move || log.count());
    let output = child.wait_with_output().unwrap();
    log_reader.join().unwrap();

    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(answer["status"], "feasible");
}

#[test]
fn a_gap_stops_early_and_does_not_claim_the_optimum() {
    let answer = sandbox_with_endless_brief().json("solve main --kb endless.toml --gap 100%");
    assert_eq!(answer["status"], "feasible");
}

#[test]
fn list_gives_each_record_with_its_fields() {
    let sandbox = Sandbox::with_small_file();

    let components = sandbox.json("list components --kb small.toml");
    let zipped = json!({
        "id": "pocket.zipped", "name": "Zipped pocket", "tags": ["metal"],
        "uses": { "cost": 1.25, "minutes": 6 },
    });
    assert_eq!(items(&components).len(), 9);
    assert_eq!(components[5], zipped);

    assert_eq!(sandbox.json("list bodies --kb small.toml"), json!([]));
    insta::assert_snapshot!(sandbox.ok("list rules --kb small.toml"));
}

#[test]
fn a_saved_variant_can_be_held_while_the_rest_is_designed() {
    let sandbox = Sandbox::with_small_store();

    let vest = sandbox.json("solve vest --pin edge.studs --pin neck.deep --save 'My vest'");
    let held = &vest["variants"][0]["components"];
    assert_eq!(&sandbox.json("list variants")[0]["components"], held);

    let outfit = sandbox.json("solve hike --hold vest=my-vest --limit cost=99 --floor warmth=0");
    let chosen = &outfit["variants"][0]["components"];
    assert!(items(chosen).starts_with(items(held)), "{chosen}");
}

#[test]
fn a_brief_answers_to_the_stem_of_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write("kit-1.2.uvl", "features\n\tKit\n\t\toptional\n\t\t\tBell\n");
    sandbox.ok("import kit-1.2.uvl --empty");

    let options = sandbox.json("options kit-1.2");
    assert_eq!(items(&options["open"]).len(), 1);

    sandbox.ok("solve kit-1.2 --save Mine");
    assert_eq!(sandbox.json("list variants")[0]["brief"], "kit-1-2");
}

#[test]
fn names_cannot_send_control_sequences_to_the_terminal() {
    let sandbox = Sandbox::new();
    let with_controls = SMALL.replace("Slim cut", "Slim\\u001b[2J\\u009b cut");
    sandbox.write("odd.toml", with_controls);

    for line in [
        "list components",
        "list components --json",
        "solve vest",
        "report vest",
    ] {
        let out = sandbox.ok(&format!("{line} --kb odd.toml"));
        assert!(out.contains("Slim"), "{line}: {out}");
        assert!(!out.contains(['\u{1b}', '\u{9b}']), "{line}: {out}");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::with_small_file();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);

    let run = Run::of(sandbox.command("list rules --kb small.toml").stdout(writer));
    assert_eq!(run.code, 0);
    assert_eq!(run.err, "");
}

#[test]
fn logs_go_to_standard_error_only_when_asked_for() {
    let sandbox = Sandbox::with_small_file();

    let quiet = sandbox.run("solve hike --kb small.toml");
    assert_eq!(quiet.err, "");

    let verbose = sandbox.run("solve hike --kb small.toml -v");
    verbose.assert_err_contains("solved");
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("completions bash").contains("--time-limit"));
    assert!(sandbox.ok("man").contains("croquis\\-series"));

    sandbox.ok("man -o pages");
    assert!(sandbox.path("pages/croquis-solve.1").exists());
}
