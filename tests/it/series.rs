//! `series`, `kernels`, `tradeoff` and `colourways`.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::support::{SMALL, Studio};

const COLOURS: &str = r##"
[colour]
ink.hex = "#1f2a44"
chalk.hex = "#f8f8f5"
poppy.hex = "#d22b2b"
"##;

/// A studio whose store holds the small knowledge base and three colours.
fn small() -> Studio {
    let studio = Studio::new();
    studio
        .write("small.toml", format!("{SMALL}{COLOURS}"))
        .ok("import small.toml --empty");
    studio
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn sum(answer: &Value, of: impl Fn(&Value) -> &Value) -> f64 {
    list(&answer["variants"])
        .iter()
        .map(|variant| of(variant).as_f64().unwrap())
        .sum()
}

#[test]
fn a_series_has_its_kernel_and_totals() {
    let studio = small();
    let answer = studio.json("series vest --models 3 --distance 2");
    assert_eq!(
        (&answer["status"], &answer["bound"]),
        (&json!("optimal"), &answer["penalty"])
    );
    assert_eq!(
        answer["penalty"].as_f64(),
        Some(sum(&answer, |variant| &variant["penalty"]))
    );
    assert_eq!(answer["kernel"], json!(["vest.cut.slim"]));
    assert!(answer["shared"]["least_distance"].as_u64() >= Some(2));
    assert_eq!(studio.json("series vest --models 3 --distance 2"), answer);
    assert!(
        studio
            .ok("series vest --models 3 --distance 2")
            .contains("Slim cut")
    );
}

#[test]
fn totals_and_caps_hold() {
    let line = "series vest --models 3 --distance 1 --total-limit minutes=45 --cap neck=1";
    let answer = small().json(line);
    assert!(sum(&answer, |variant| &variant["resources"]["minutes"]) <= 45.0);
    assert_eq!(answer["shared"]["groups"]["neck"], 1);
}

#[test]
fn a_series_that_cannot_exist_says_how_many_models_can() {
    let studio = small();
    let run = studio.run("series vest --models 9 --distance 3");
    assert_eq!(run.code, 3);
    assert!(run.out.contains("At most 3 can."), "{run:?}");
    assert_eq!(
        studio
            .run("series vest --models 9 --distance 3 --json")
            .json()["most_models"],
        3
    );
    let run = studio.run("series too-cheap --json");
    assert_eq!((run.code, &run.json()["kernel"]), (3, &json!([])));
    assert!(
        list(&run.json()["conflict"]).contains(&json!("limit.cost")),
        "{run:?}"
    );
    assert_eq!(studio.run("series vest --models 101").code, 2);
    assert_eq!(
        studio.run("series vest --distance 1 --time-limit 0").code,
        4
    );
}

#[test]
fn saved_models_can_be_kept_or_avoided() {
    let studio = small();
    let first = studio.json("series vest --models 2 --distance 1 --colourways 2 --save Trail");
    assert_eq!(first["saved"], json!(["trail-1", "trail-2"]));
    assert_eq!(
        list(&studio.json("list variants")[0]["colourways"]).len(),
        2
    );
    let next = studio.json("series vest --models 2 --distance 1 --keep trail-2 --avoid trail-1");
    assert_eq!(next["variants"][0], first["variants"][1]);
    assert!(!list(&first["variants"]).contains(&next["variants"][1]));
    let run = studio.run("series vest --keep trail-1 --ban vest.cut.slim");
    assert!(
        run.code == 1 && run.err.contains("kept model 1 breaks ban."),
        "{run:?}"
    );
}

#[test]
fn a_kernel_is_suggested_saved_and_pinned() {
    let studio = small();
    assert_eq!(list(&studio.json("kernels vest")["kernels"]).len(), 2);
    let answer = studio.json("kernels vest --pick 1 --details --save Snug");
    let pouch = list(&answer["details"])
        .iter()
        .find(|d| d["component"] == "vest.pocket.pouch");
    assert_eq!(pouch.unwrap()["fits"], false);
    studio.ok("kernels vest --pick 2 --save Roomy");
    assert_eq!(
        studio.json("series vest --kernel roomy --distance 1")["kernel"],
        json!(["vest.cut.boxy"])
    );
    studio.ok("solve vest --save Best");
    assert_eq!(
        studio.json("kernels --saved best")["kernels"][0]["id"],
        "snug"
    );
}

#[test]
fn a_front_runs_from_the_cheapest_to_the_best() {
    let studio = small();
    let answer = studio.json("tradeoff vest cost --all --pick 1 --save Cheap");
    assert_eq!(
        answer["points"],
        json!([[4.2, 5], [4.3, 3], [5.45, 2], [5.55, 0]])
    );
    assert_eq!(answer["saved"], "cheap");
    assert!(
        studio
            .ok("tradeoff vest cost warmth")
            .contains("the whole front")
    );
    assert!(studio.run("tradeoff vest cots").err.contains("cost"));
    assert_eq!(studio.run("tradeoff too-cheap cost").code, 3);
    assert_eq!(studio.run("tradeoff too-cheap cost --lift").code, 0);
}

#[test]
fn colourways_keep_their_rules_and_are_saved() {
    let studio = small();
    let answer = studio.json("colourways hike --colour shorts.body=ink --count 2 --save");
    let colourways = list(&answer["colourways"]);
    assert!(
        colourways
            .iter()
            .all(|own| own["colours"]["shorts"]["body"] == "ink")
    );
    assert_ne!(
        colourways[0]["colours"]["vest"],
        colourways[1]["colours"]["vest"]
    );
    studio.ok("colourways --saved hike --count 3 --save");
    assert_eq!(
        list(&studio.json("list variants")[0]["colourways"]).len(),
        3
    );
    let run = studio.run("colourways hike --scheme triadic --json");
    assert_eq!(
        (run.code, &run.json()["conflict"]),
        (3, &json!(["colour.scheme"]))
    );
    assert_eq!(
        studio
            .run("colourways hike --scheme triadic --soft scheme=1")
            .code,
        0
    );
    assert!(
        studio
            .run("colourways hike --colour vest.bdy=ink")
            .err
            .contains("body")
    );
}

#[test]
fn the_bundled_dresses_make_a_varied_family() {
    let studio = Studio::new();
    let answer = studio.json("series day-dress --models 6 --distance 3 --colourways 3 -o all.svg");
    assert_eq!(
        (&answer["status"], list(&answer["colourways"]).len()),
        (&json!("optimal"), 3)
    );
    assert!(
        answer["shared"]["mean_distance"].as_f64() > Some(5.0),
        "{}",
        answer["shared"]
    );
    let svg = String::from_utf8(studio.read("all.svg")).unwrap();
    let bodies = list(&answer["colourways"]).iter().map(|own| {
        own["hex"][own["colours"]["dress"]["body"].as_str().unwrap()]
            .as_str()
            .unwrap()
    });
    assert_eq!(
        bodies
            .filter(|hex| svg.contains(hex))
            .collect::<HashSet<_>>()
            .len(),
        3
    );
}
