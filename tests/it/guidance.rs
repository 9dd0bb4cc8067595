//! `croquis options` and `croquis check`.

use serde_json::json;

use crate::support::{SMALL, Studio};

fn studio(more: &str) -> Studio {
    let studio = Studio::new();
    studio.write("kb.toml", format!("{SMALL}\n{more}"));
    studio
}

#[test]
fn options_follow_pins_rules_and_limits() {
    let line = "options vest --kb kb.toml --pin vest.pocket.pouch --limit cost=6.1";
    assert_eq!(
        studio("").json(line),
        json!({
            "forced": ["vest.cut.boxy", "vest.pocket.pouch"],
            "excluded": ["vest.cut.slim", "vest.neck.funnel", "vest.pocket.zipped", "vest.edge.studs"],
            "open": ["vest.neck.crew", "vest.neck.deep", "vest.edge.binding"],
            "undecided": [],
        })
    );
    assert!(
        studio("")
            .ok(line)
            .starts_with("vest: 2 forced, 4 excluded, 3 open\n")
    );
}

#[test]
fn why_gives_the_rules_own_words_or_the_effect() {
    let studio = studio("");
    let line = "options vest --kb kb.toml --pin vest.pocket.pouch --why cut.slim";
    assert!(studio.ok(line).contains("A pouch bulges on a slim cut."));
    let causes = json!(["pin.vest.pocket.pouch", "rule.pouch-needs-room"]);
    assert_eq!(studio.json(line)["causes"], causes);

    let open = studio.ok("options vest --kb kb.toml --why vest.pocket.pouch");
    assert!(
        open.contains("takes the penalty from 0 to 2") && open.contains("snug"),
        "{open}"
    );

    let unknown = studio.run("options vest --kb kb.toml --why vest.cut.slimm");
    assert!(
        unknown.code == 1 && unknown.err.contains("vest.cut.slim`?"),
        "{unknown:?}"
    );
}

#[test]
fn an_impossible_brief_gets_a_conflict_and_repairs_that_work() {
    let studio = studio("");
    for command in ["options", "solve"] {
        let run = studio.run(&format!("{command} too-cheap --kb kb.toml --json"));
        let conflict = json!([
            "pin.vest.pocket.pouch",
            "limit.cost",
            "rule.pouch-needs-room"
        ]);
        assert_eq!((run.code, &run.json()["conflict"]), (3, &conflict));
        assert_eq!(
            run.json()["repairs"][0]["changes"],
            json!([{ "of": "limit.cost", "to": 5.9 }])
        );
    }
    assert!(
        studio
            .run("options too-cheap --kb kb.toml")
            .out
            .contains("Raise Cost to 5.90 EUR")
    );
    studio.ok("options too-cheap --kb kb.toml --limit cost=5.9");
}

#[test]
fn options_out_of_time_are_undecided() {
    let run = studio("").run("options vest --kb kb.toml --time-limit 0 --json");
    assert_eq!(
        (run.code, run.json()["undecided"].as_array().unwrap().len()),
        (4, 9)
    );
}

#[test]
fn check_fails_on_errors_but_not_on_warnings() {
    let studio = studio("[rule.idle]\nrequire = 'vest.cut.slim or vest.cut.boxy'");
    let run = studio.run("check --kb kb.toml --json");
    let kinds = [0, 1].map(|n| run.json()["findings"][n]["kind"].clone());
    assert_eq!(
        (run.code, kinds),
        (1, [json!("infeasible-brief"), json!("redundant")])
    );

    let text = String::from_utf8(studio.read("kb.toml")).unwrap();
    studio.write("kb.toml", text.replace("cost = 5 }", "cost = 6 }"));
    assert!(
        studio
            .ok("check --kb kb.toml")
            .ends_with("0 errors, 1 warning\n")
    );
}

#[test]
fn check_places_an_unknown_name() {
    let run = studio("[rule.typo]\nrequire = 'vest.cut.slimm'").run("check --kb kb.toml --json");
    let finding = &run.json()["findings"][0];
    assert_eq!((run.code, &finding["record"]), (1, &json!("rule.typo")));
    assert_eq!(finding["place"]["line"], SMALL.lines().count() + 3);
    assert!(
        finding["message"]
            .as_str()
            .unwrap()
            .contains("did you mean `vest.cut.slim`")
    );
}
