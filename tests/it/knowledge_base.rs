//! What the bundled data and the examples promise.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Sandbox, files_under, items};

const ASSORTMENTS: [&str; 6] = ["blouse", "dress", "skirt", "trousers", "jacket", "coat"];

/// A copy of `kb/`, to which a test can add a brief.
struct BundledCopy {
    sandbox: Sandbox,
}

impl BundledCopy {
    fn new() -> BundledCopy {
        let sandbox = Sandbox::new();
        let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("kb");
        for (path, bytes) in files_under(&original) {
            sandbox.write(&format!("kb/{}", path.display()), bytes);
        }
        BundledCopy { sandbox }
    }

    /// The `--json` output of a run on the copy, which must succeed.
    fn json(&self, line: &str) -> Value {
        self.sandbox.json(&format!("{line} --kb kb"))
    }

    fn list(&self, kind: &str) -> Vec<Value> {
        items(&self.json(&format!("list {kind}"))).to_vec()
    }

    /// Makes the brief `trial` from lines of TOML, in place of any earlier one.
    fn set_trial_brief(&self, fields: &str) {
        let brief = format!("format = 1\n[brief.trial]\n{fields}\n");
        self.sandbox.write("kb/trial.toml", brief);
    }
}

/// The text of a field. A record leaves out its empty fields, so a missing one is empty.
fn text(field: &Value) -> &str {
    field.as_str().unwrap_or_default()
}

/// The strings in an array, or none if the field is missing.
fn strings(field: &Value) -> BTreeSet<&str> {
    match field.as_array() {
        Some(array) => array.iter().map(text).collect(),
        None => BTreeSet::new(),
    }
}

/// The keys of a table, or none if the field is missing.
fn keys(field: &Value) -> BTreeSet<&str> {
    match field.as_object() {
        Some(table) => table.keys().map(String::as_str).collect(),
        None => BTreeSet::new(),
    }
}

fn ids(records: &[Value]) -> BTreeSet<&str> {
    records.iter().map(|record| text(&record["id"])).collect()
}

/// The garment in a full name such as `dress.collar.stand`.
fn garment_of(name: &str) -> &str {
    name.split('.').next().unwrap()
}

#[test]
fn every_record_is_there_and_explained() {
    let kb = BundledCopy::new();
    for (kind, min_count, field) in [
        ("assortments", 6, "about"),
        ("components", 250, "about"),
        ("rules", 300, "why"),
        ("indicators", 6, "scale"),
        ("briefs", 12, "about"),
        ("measures", 4, "about"),
        ("bodies", 12, "source"),
        ("colours", 40, "name"),
        ("kernels", 6, "about"),
        ("variants", 12, "about"),
    ] {
        let records = kb.list(kind);
        assert!(records.len() >= min_count, "only {} {kind}", records.len());

        for record in records {
            let id = &record["id"];
            assert!(!text(&record[field]).is_empty(), "{id} has no {field}");
        }
    }
}

#[test]
fn every_body_has_every_measure() {
    let kb = BundledCopy::new();
    let measures = kb.list("measures");
    for body in kb.list("bodies") {
        assert_eq!(keys(&body["mm"]), ids(&measures), "{}", body["id"]);
    }
}

#[test]
fn rules_cover_the_dress_every_tie_and_every_set() {
    let kb = BundledCopy::new();
    let rules = kb.list("rules");

    let dress_rules = rules
        .iter()
        .filter(|rule| strings(&rule["assortments"]).contains("dress"));
    assert!(dress_rules.count() > 100);

    let across_garments = rules
        .iter()
        .filter(|rule| !keys(&rule["between"]).is_empty());
    let used_ties: BTreeSet<_> = across_garments.map(|rule| text(&rule["tie"])).collect();
    let all_ties = [
        "style",
        "shape",
        "proportion",
        "seams",
        "trimmings",
        "materials",
        "colour",
        "layering",
    ];
    assert_eq!(used_ties, all_ties.into());

    let used_sets: BTreeSet<_> = rules
        .iter()
        .flat_map(|rule| strings(&rule["sets"]))
        .collect();
    assert_eq!(used_sets, ids(&kb.list("rulesets")));
}

#[test]
fn every_component_can_be_chosen_wherever_it_is_offered() {
    let kb = BundledCopy::new();
    let mut choosable = BTreeSet::new();

    for garment in ASSORTMENTS {
        kb.set_trial_brief(&format!("garments = [\"{garment}\"]"));
        let options = kb.json("options trial");
        assert_eq!(options["excluded"], json!([]), "{garment}");
        assert_eq!(options["undecided"], json!([]), "{garment}");

        let open = strings(&options["open"]);
        if garment == "dress" {
            assert!(open.len() >= 150, "the dress offers {}", open.len());
        }
        for name in open {
            let (_garment, component) = name.split_once('.').unwrap();
            choosable.insert(component.to_owned());
        }
    }

    assert_eq!(choosable.len(), kb.list("components").len());
}

#[test]
fn every_brief_is_proved() {
    let kb = BundledCopy::new();
    let briefs = kb.list("briefs");
    assert_eq!(briefs[0]["id"], "office-outfit");

    let garments: BTreeSet<_> = briefs
        .iter()
        .flat_map(|brief| strings(&brief["garments"]))
        .collect();
    assert_eq!(garments, ASSORTMENTS.into());

    for id in ids(&briefs) {
        let answer = kb.json(&format!("solve {id}"));
        assert_eq!(answer["status"], "optimal", "{id}");
        let penalty = answer["penalty"].as_f64().unwrap();
        assert!(penalty < 5.0, "{id} has a serious flaw: {answer}");
    }
}

#[test]
fn every_kernel_makes_a_garment() {
    let kb = BundledCopy::new();
    for kernel in kb.list("kernels") {
        let id = &kernel["id"];
        let components = strings(&kernel["components"]);
        let garment = garment_of(components.first().unwrap());
        kb.set_trial_brief(&format!("garments = [\"{garment}\"]\nkernel = {id}"));

        let answer = kb.json("solve trial --gap 100%");
        let chosen = strings(&answer["variants"][0]["components"]);
        assert!(components.is_subset(&chosen), "{id}");
    }
}

/// The fields of a brief that holds every garment of `saved`, on the terms it was saved with.
fn brief_that_holds(saved: &Value) -> String {
    let terms = &saved["terms"];
    let mut fields = format!("garments = {}\n", terms["garments"]);
    fields += &format!("body = {}\n", terms["body"]);
    for garment in strings(&terms["garments"]) {
        fields += &format!("hold.{garment} = {}\n", saved["id"]);
    }
    for set in keys(&terms["sets"]) {
        fields += &format!("sets.{set} = {}\n", terms["sets"][set]);
    }
    fields
}

#[test]
fn ready_made_designs_keep_the_rules_and_their_figures() {
    let kb = BundledCopy::new();
    for saved in kb.list("variants") {
        kb.set_trial_brief(&brief_that_holds(&saved));
        let answer = kb.json("solve trial");

        let id = &saved["id"];
        let saved_penalty = saved["penalty"].as_u64().unwrap_or(0);
        assert_eq!(answer["penalty"], saved_penalty, "{id}");
        for figures in ["resources", "indicators"] {
            assert_eq!(answer["variants"][0][figures], saved[figures], "{id}");
        }
    }
}

#[test]
fn what_cannot_be_sewn_or_worn_is_refused() {
    let kb = BundledCopy::new();
    let cases = [
        (
            ["blouse.shoulder.raglan", "blouse.sleeve.puff"],
            "gathered-head-needs-an-armhole",
        ),
        (
            ["dress.neckline.boat", "dress.collar.stand"],
            "round-collar-needs-a-jewel-neck",
        ),
        (
            ["skirt.waistband.elastic", "skirt.closure.fly"],
            "pull-on-waist-has-no-opening",
        ),
        (
            ["blouse.sleeve.mutton", "jacket.sleeve.two-piece"],
            "outfit-sleeve-fits-inside",
        ),
    ];

    for (pins, rule) in cases {
        let garments = BTreeSet::from(pins.map(garment_of));
        let fields = format!("garments = {}\npin = {}", json!(garments), json!(pins));
        kb.set_trial_brief(&fields);
        assert_eq!(kb.sandbox.run("solve trial --kb kb").code, 3, "{pins:?}");

        // Nothing but that rule forbids the pair.
        kb.set_trial_brief(&format!("{fields}\noff = [\"{rule}\"]"));
        kb.sandbox.ok("solve trial --kb kb --gap 100%");
    }
}

#[test]
fn the_bicycle_example_solves() {
    let sandbox = Sandbox::new();
    sandbox.write("bicycle.toml", include_str!("../../examples/bicycle.toml"));

    let commuter = sandbox.json("solve commuter --kb bicycle.toml");
    assert_eq!(commuter["penalty"], 0);

    // Disc brakes would take the carbon bicycle over its budget.
    let club_run = sandbox.json("solve club-run --kb bicycle.toml");
    let broken = &club_run["variants"][0]["broken"];
    assert_eq!(broken[0]["rule"], "stops-in-the-wet");
}
