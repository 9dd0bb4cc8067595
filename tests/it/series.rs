//! `croquis series`, `kernels`, `tradeoff` and `colourways`.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::support::{SMALL, Sandbox, items};

const COLOURS: &str = r##"
[colour]
ink.hex = "#1f2a44"
chalk.hex = "#f8f8f5"
poppy.hex = "#d22b2b"
"##;

/// A folder whose store holds the small knowledge base and three colours.
fn sandbox_with_colours() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", format!("{SMALL}{COLOURS}"));
    sandbox.ok("import small.toml --empty");
    sandbox
}

/// The sum of one figure over the models of `series`.
fn total(series: &Value, figure: impl Fn(&Value) -> &Value) -> f64 {
    let models = items(&series["variants"]).iter();
    models.map(|model| figure(model).as_f64().unwrap()).sum()
}

/// How many colourways the first saved variant has.
fn saved_colourway_count(sandbox: &Sandbox) -> usize {
    let saved = sandbox.json("list variants");
    items(&saved[0]["colourways"]).len()
}

#[test]
fn a_series_has_its_kernel_and_totals() {
    let sandbox = sandbox_with_colours();
    let line = "series vest --models 3 --distance 2";

    let answer = sandbox.json(line);
    let total_penalty = total(&answer, |model| &model["penalty"]);
    assert_eq!(answer["status"], "optimal");
    assert_eq!(answer["bound"], answer["penalty"]);
    assert_eq!(answer["penalty"].as_f64(), Some(total_penalty));
    assert_eq!(answer["kernel"], json!(["vest.cut.slim"]));
    assert!(answer["shared"]["least_distance"].as_u64().unwrap() >= 2);

    // A second run gives the same series.
    assert_eq!(sandbox.json(line), answer);
    assert!(sandbox.ok(line).contains("Slim cut"));
}

#[test]
fn totals_and_caps_hold() {
    let line = "series vest --models 3 --distance 1 --total-limit minutes=45 --cap neck=1";
    let answer = sandbox_with_colours().json(line);
    assert!(total(&answer, |model| &model["resources"]["minutes"]) <= 45.0);
    assert_eq!(answer["shared"]["groups"]["neck"], 1);
}

#[test]
fn a_series_that_cannot_exist_says_how_many_models_can() {
    let sandbox = sandbox_with_colours();

    let run = sandbox.run("series vest --models 9 --distance 3");
    assert_eq!(run.code, 3);
    assert!(run.out.contains("At most 3 can."), "{run:?}");
    let run = sandbox.run("series vest --models 9 --distance 3 --json");
    assert_eq!(run.json()["most_models"], 3);

    // A brief without even one variant gets its conflict.
    let run = sandbox.run("series too-cheap --json");
    let answer = run.json();
    assert_eq!(run.code, 3);
    assert_eq!(answer["kernel"], json!([]));
    let conflict = items(&answer["conflict"]);
    assert!(conflict.contains(&json!("limit.cost")), "{run:?}");

    // Wrong usage and lack of time have their own exit statuses.
    let too_many = sandbox.run("series vest --models 101");
    assert_eq!(too_many.code, 2);
    let out_of_time = sandbox.run("series vest --distance 1 --time-limit 0");
    assert_eq!(out_of_time.code, 4);
}

#[test]
fn saved_models_can_be_kept_or_avoided() {
    let sandbox = sandbox_with_colours();
    let first = sandbox.json("series vest --models 2 --distance 1 --colourways 2 --save Trail");
    assert_eq!(first["saved"], json!(["trail-1", "trail-2"]));
    assert_eq!(saved_colourway_count(&sandbox), 2);

    let next = sandbox.json("series vest --models 2 --distance 1 --keep trail-2 --avoid trail-1");
    assert_eq!(next["variants"][0], first["variants"][1]);
    assert!(!items(&first["variants"]).contains(&next["variants"][1]));

    let run = sandbox.run("series vest --keep trail-1 --ban vest.cut.slim");
    run.assert_failed(1, "kept model 1 breaks ban.");
}

#[test]
fn a_kernel_is_suggested_saved_and_pinned() {
    let sandbox = sandbox_with_colours();
    let suggested = sandbox.json("kernels vest");
    assert_eq!(items(&suggested["kernels"]).len(), 2);

    // The first kernel is the slim cut, which has no room for a pouch.
    let snug = sandbox.json("kernels vest --pick 1 --details --save Snug");
    let mut details = items(&snug["details"]).iter();
    let pouch = details.find(|detail| detail["component"] == "vest.pocket.pouch");
    assert_eq!(pouch.unwrap()["fits"], false);

    // A series can be built on a saved kernel.
    sandbox.ok("kernels vest --pick 2 --save Roomy");
    let series = sandbox.json("series vest --kernel roomy --distance 1");
    assert_eq!(series["kernel"], json!(["vest.cut.boxy"]));

    // A saved variant is matched with its kernel.
    sandbox.ok("solve vest --save Best");
    let matched = sandbox.json("kernels --saved best");
    assert_eq!(matched["kernels"][0]["id"], "snug");
}

#[test]
fn a_front_runs_from_the_cheapest_to_the_best() {
    let sandbox = sandbox_with_colours();

    let answer = sandbox.json("tradeoff vest cost --all --pick 1 --save Cheap");
    let costs_and_penalties = json!([[4.2, 5], [4.3, 3], [5.45, 2], [5.55, 0]]);
    assert_eq!(answer["points"], costs_and_penalties);
    assert_eq!(answer["saved"], "cheap");

    let text = sandbox.ok("tradeoff vest cost warmth");
    assert!(text.contains("the whole front"));
    sandbox
        .run("tradeoff vest cots")
        .assert_err_contains("cost");

    // This brief has a front only once its limit on cost is lifted.
    assert_eq!(sandbox.run("tradeoff too-cheap cost").code, 3);
    assert_eq!(sandbox.run("tradeoff too-cheap cost --lift").code, 0);
}

#[test]
fn colourways_keep_their_rules_and_are_saved() {
    let sandbox = sandbox_with_colours();

    let answer = sandbox.json("colourways hike --colour shorts.body=ink --count 2 --save");
    let colourways = items(&answer["colourways"]);
    for colourway in colourways {
        assert_eq!(colourway["colours"]["shorts"]["body"], "ink");
    }
    assert_ne!(
        colourways[0]["colours"]["vest"],
        colourways[1]["colours"]["vest"]
    );

    sandbox.ok("colourways --saved hike --count 3 --save");
    assert_eq!(saved_colourway_count(&sandbox), 3);

    // These colours make no triad, so that scheme can only be a soft rule.
    let hard = sandbox.run("colourways hike --scheme triadic --json");
    assert_eq!(hard.code, 3);
    assert_eq!(hard.json()["conflict"], json!(["colour.scheme"]));
    sandbox.ok("colourways hike --scheme triadic --soft scheme=1");

    let misspelt = sandbox.run("colourways hike --colour vest.bdy=ink");
    misspelt.assert_err_contains("body");
}

#[test]
fn the_bundled_dresses_make_a_varied_family() {
    let sandbox = Sandbox::new();
    let answer = sandbox.json("series day-dress --models 6 --distance 3 --colourways 3 -o all.svg");
    let colourways = items(&answer["colourways"]);
    let shared = &answer["shared"];
    assert_eq!(answer["status"], "optimal");
    assert_eq!(colourways.len(), 3);
    assert!(shared["mean_distance"].as_f64().unwrap() > 5.0, "{shared}");

    // Each colourway gives the body another colour, and the sheet shows them all.
    let svg = sandbox.read_text("all.svg");
    let mut body_colours = HashSet::new();
    for colourway in colourways {
        let colour = colourway["colours"]["dress"]["body"].as_str().unwrap();
        let hex = colourway["hex"][colour].as_str().unwrap();
        assert!(svg.contains(hex), "{hex}");
        body_colours.insert(hex);
    }
    assert_eq!(body_colours.len(), 3);
}
