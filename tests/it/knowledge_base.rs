//! What the bundled data and the examples promise.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::Studio;

const ASSORTMENTS: [&str; 6] = ["blouse", "dress", "skirt", "trousers", "jacket", "coat"];

/// A copy of `kb/`, to which a test can add a brief.
struct Bundled(Studio);

impl Bundled {
    fn new() -> Bundled {
        let studio = Studio::new();
        copy(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("kb"),
            &studio.path("kb"),
        );
        Bundled(studio)
    }

    fn json(&self, line: &str) -> Value {
        self.0.json(&format!("{line} --kb kb"))
    }

    fn list(&self, kind: &str) -> Vec<Value> {
        self.json(&format!("list {kind}"))
            .as_array()
            .unwrap()
            .clone()
    }

    /// Makes the brief `trial`, in place of any earlier one.
    fn trial(&self, fields: &str) -> &Bundled {
        self.0.write(
            "kb/trial.toml",
            format!("format = 1\n[brief.trial]\n{fields}\n"),
        );
        self
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy(&from, &to);
        } else {
            fs::copy(from, to).unwrap();
        }
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn words(list: &Value) -> BTreeSet<&str> {
    list.as_array().into_iter().flatten().map(text).collect()
}

fn keys(table: &Value) -> BTreeSet<&str> {
    table
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, _)| key.as_str())
        .collect()
}

fn ids(records: &[Value]) -> BTreeSet<&str> {
    records.iter().map(|record| text(&record["id"])).collect()
}

#[test]
fn every_record_is_there_and_explained() {
    let kb = Bundled::new();
    for (kind, least, field) in [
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
        assert!(records.len() >= least, "only {} {kind}", records.len());
        for record in records {
            assert!(
                !text(&record[field]).is_empty(),
                "{} has no {field}",
                record["id"]
            );
        }
    }
}

#[test]
fn every_body_has_every_measure() {
    let kb = Bundled::new();
    let measures = kb.list("measures");
    for body in kb.list("bodies") {
        assert_eq!(keys(&body["mm"]), ids(&measures), "{}", body["id"]);
    }
}

#[test]
fn rules_cover_the_dress_every_tie_and_every_set() {
    let kb = Bundled::new();
    let rules = kb.list("rules");
    assert!(
        rules
            .iter()
            .filter(|rule| words(&rule["assortments"]).contains("dress"))
            .count()
            > 100
    );

    let across = rules
        .iter()
        .filter(|rule| !keys(&rule["between"]).is_empty());
    let ties: BTreeSet<_> = across.map(|rule| text(&rule["tie"])).collect();
    let wanted = [
        "style",
        "shape",
        "proportion",
        "seams",
        "trimmings",
        "materials",
        "colour",
        "layering",
    ];
    assert_eq!(ties, wanted.into());

    let used: BTreeSet<_> = rules.iter().flat_map(|rule| words(&rule["sets"])).collect();
    assert_eq!(used, ids(&kb.list("rulesets")));
}

#[test]
fn every_component_can_be_chosen_wherever_it_is_offered() {
    let kb = Bundled::new();
    let mut choosable = BTreeSet::new();
    for garment in ASSORTMENTS {
        let options = kb
            .trial(&format!("garments = [\"{garment}\"]"))
            .json("options trial");
        assert_eq!(options["excluded"], json!([]), "{garment}");
        assert_eq!(options["undecided"], json!([]), "{garment}");
        let open = words(&options["open"]);
        assert!(
            garment != "dress" || open.len() >= 150,
            "the dress offers {}",
            open.len()
        );
        choosable.extend(
            open.iter()
                .map(|name| name.split_once('.').unwrap().1.to_owned()),
        );
    }
    assert_eq!(choosable.len(), kb.list("components").len());
}

#[test]
fn every_brief_is_proved() {
    let kb = Bundled::new();
    let briefs = kb.list("briefs");
    assert_eq!(briefs[0]["id"], "office-outfit");
    let garments: BTreeSet<_> = briefs
        .iter()
        .flat_map(|brief| words(&brief["garments"]))
        .collect();
    assert_eq!(garments, ASSORTMENTS.into());
    for id in ids(&briefs) {
        let answer = kb.json(&format!("solve {id}"));
        assert_eq!(answer["status"], "optimal", "{id}");
        assert!(
            answer["penalty"].as_f64().unwrap() < 5.0,
            "{id} has a serious flaw: {answer}"
        );
    }
}

#[test]
fn every_kernel_makes_a_garment() {
    let kb = Bundled::new();
    for kernel in kb.list("kernels") {
        let shape = words(&kernel["components"]);
        let garment = shape.first().unwrap().split('.').next().unwrap();
        kb.trial(&format!(
            "garments = [\"{garment}\"]\nkernel = {}",
            kernel["id"]
        ));
        let answer = kb.json("solve trial --gap 100%");
        assert!(
            shape.is_subset(&words(&answer["variants"][0]["components"])),
            "{}",
            kernel["id"]
        );
    }
}

#[test]
fn ready_made_designs_keep_the_rules_and_their_figures() {
    let kb = Bundled::new();
    for saved in kb.list("variants") {
        let (id, terms) = (&saved["id"], &saved["terms"]);
        let mut fields = format!(
            "garments = {}\nbody = {}\n",
            terms["garments"], terms["body"]
        );
        for garment in words(&terms["garments"]) {
            fields += &format!("hold.{garment} = {id}\n");
        }
        for set in keys(&terms["sets"]) {
            fields += &format!("sets.{set} = {}\n", terms["sets"][set]);
        }
        let answer = kb.trial(&fields).json("solve trial");
        assert_eq!(
            answer["penalty"],
            saved["penalty"].as_u64().unwrap_or(0),
            "{id}"
        );
        for figures in ["resources", "indicators"] {
            assert_eq!(answer["variants"][0][figures], saved[figures], "{id}");
        }
    }
}

#[test]
fn what_cannot_be_sewn_or_worn_is_refused() {
    let kb = Bundled::new();
    for (pins, rule) in [
        (
            "blouse.shoulder.raglan blouse.sleeve.puff",
            "gathered-head-needs-an-armhole",
        ),
        (
            "dress.neckline.boat dress.collar.stand",
            "round-collar-needs-a-jewel-neck",
        ),
        (
            "skirt.waistband.elastic skirt.closure.fly",
            "pull-on-waist-has-no-opening",
        ),
        (
            "blouse.sleeve.mutton jacket.sleeve.two-piece",
            "outfit-sleeve-fits-inside",
        ),
    ] {
        let garments: BTreeSet<_> = pins
            .split(' ')
            .flat_map(|pin| pin.split('.').next())
            .collect();
        let pins: Vec<_> = pins.split(' ').collect();
        let fields = format!("garments = {}\npin = {}", json!(garments), json!(pins));
        assert_eq!(
            kb.trial(&fields).0.run("solve trial --kb kb").code,
            3,
            "{pins:?}"
        );
        let without = format!("{fields}\noff = [\"{rule}\"]");
        kb.trial(&without).0.ok("solve trial --kb kb --gap 100%");
    }
}

#[test]
fn the_bicycle_example_solves() {
    let studio = Studio::new();
    studio.write("bicycle.toml", include_str!("../../examples/bicycle.toml"));
    assert_eq!(
        studio.json("solve commuter --kb bicycle.toml")["penalty"],
        0
    );
    // Disc brakes would take the carbon bicycle over its budget.
    let fast = studio.json("solve club-run --kb bicycle.toml");
    assert_eq!(fast["variants"][0]["broken"][0]["rule"], "stops-in-the-wet");
}
