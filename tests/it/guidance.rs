//! `croquis options` and `croquis check`.

use serde_json::json;

use crate::support::{SMALL, Sandbox, items};

/// A folder whose `kb.toml` is the small knowledge base, then an empty line, then `rule`.
fn sandbox_with_rule(rule: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("kb.toml", format!("{SMALL}\n{rule}"));
    sandbox
}

#[test]
fn options_follow_pins_rules_and_limits() {
    let sandbox = Sandbox::with_small_file();
    let line = "options vest --kb small.toml --pin vest.pocket.pouch --limit cost=6.1";

    let expected = json!({
        "forced": ["vest.cut.boxy", "vest.pocket.pouch"],
        "excluded": ["vest.cut.slim", "vest.neck.funnel", "vest.pocket.zipped", "vest.edge.studs"],
        "open": ["vest.neck.crew", "vest.neck.deep", "vest.edge.binding"],
        "undecided": [],
    });
    assert_eq!(sandbox.json(line), expected);

    let text = sandbox.ok(line);
    assert!(text.starts_with("vest: 2 forced, 4 excluded, 3 open\n"));
}

#[test]
fn why_quotes_the_rule_that_excludes_a_component() {
    let sandbox = Sandbox::with_small_file();
    let line = "options vest --kb small.toml --pin vest.pocket.pouch --why cut.slim";

    assert!(sandbox.ok(line).contains("A pouch bulges on a slim cut."));
    let causes = json!(["pin.vest.pocket.pouch", "rule.pouch-needs-room"]);
    assert_eq!(sandbox.json(line)["causes"], causes);
}

#[test]
fn why_gives_the_effect_of_an_open_component() {
    let sandbox = Sandbox::with_small_file();
    let text = sandbox.ok("options vest --kb small.toml --why vest.pocket.pouch");
    assert!(text.contains("takes the penalty from 0 to 2"), "{text}");
    assert!(text.contains("snug"), "{text}");
}

#[test]
fn why_suggests_a_name_for_an_unknown_component() {
    let sandbox = Sandbox::with_small_file();
    let run = sandbox.run("options vest --kb small.toml --why vest.cut.slimm");
    run.assert_failed(1, "vest.cut.slim`?");
}

#[test]
fn an_impossible_brief_gets_a_conflict_and_repairs_that_work() {
    let sandbox = Sandbox::with_small_file();
    let conflict = json!([
        "pin.vest.pocket.pouch",
        "limit.cost",
        "rule.pouch-needs-room"
    ]);
    let first_repair = json!([{ "of": "limit.cost", "to": 5.9 }]);

    for command in ["options", "solve"] {
        let run = sandbox.run(&format!("{command} too-cheap --kb small.toml --json"));
        let answer = run.json();
        assert_eq!(run.code, 3);
        assert_eq!(answer["conflict"], conflict);
        assert_eq!(answer["repairs"][0]["changes"], first_repair);
    }

    // The text gives the same repair, and following it makes the brief feasible.
    let run = sandbox.run("options too-cheap --kb small.toml");
    assert!(run.out.contains("Raise Cost to 5.90 EUR"));
    sandbox.ok("options too-cheap --kb small.toml --limit cost=5.9");
}

#[test]
fn options_out_of_time_are_undecided() {
    let sandbox = Sandbox::with_small_file();
    let run = sandbox.run("options vest --kb small.toml --time-limit 0 --json");
    assert_eq!(run.code, 4);
    assert_eq!(items(&run.json()["undecided"]).len(), 9);
}

#[test]
fn check_fails_on_errors_but_not_on_warnings() {
    let sandbox = sandbox_with_rule("[rule.idle]\nrequire = 'vest.cut.slim or vest.cut.boxy'");

    let run = sandbox.run("check --kb kb.toml --json");
    let findings = &run.json()["findings"];
    assert_eq!(run.code, 1);
    assert_eq!(findings[0]["kind"], "infeasible-brief");
    assert_eq!(findings[1]["kind"], "redundant");

    // With a higher limit the brief is feasible, and only the warning is left.
    let repaired = sandbox
        .read_text("kb.toml")
        .replace("cost = 5 }", "cost = 6 }");
    sandbox.write("kb.toml", repaired);
    let text = sandbox.ok("check --kb kb.toml");
    assert!(text.ends_with("0 errors, 1 warning\n"));
}

#[test]
fn check_places_an_unknown_name() {
    let sandbox = sandbox_with_rule("[rule.typo]\nrequire = 'vest.cut.slimm'");
    let run = sandbox.run("check --kb kb.toml --json");
    assert_eq!(run.code, 1);

    let finding = &run.json()["findings"][0];
    let message = finding["message"].as_str().unwrap();
    assert_eq!(finding["record"], "rule.typo");
    assert_eq!(finding["place"]["line"], SMALL.lines().count() + 3);
    assert!(message.contains("did you mean `vest.cut.slim`"));
}
