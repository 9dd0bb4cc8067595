//! Tasks, the evaluator and the size of the encoding, on fixed and on random knowledge bases.

use super::variant::Fault;
use super::*;
use crate::catalog::{Amount, Brief, Id};
use crate::testing::{SMALL, Sample, all_variants, catalog, small, subsets};

fn amount(text: &str) -> Amount {
    text.parse().unwrap()
}

/// Evaluates the components `names`, which are separated by spaces.
fn evaluate(task: &Task, names: &str) -> Variant {
    let names: Vec<_> = names.split(' ').map(|name| name.parse().unwrap()).collect();
    task.evaluate(&task.set_of(&names))
}

/// The task of the brief `test`, in the small knowledge base with `more` appended.
fn task_with(more: &str) -> Task {
    Task::named(&catalog(&format!("{SMALL}\n{more}")), "test").unwrap()
}

/// The weight of each instance of `rule`.
fn weights(task: &Task, rule: &str) -> Vec<Option<Amount>> {
    task.rules
        .iter()
        .filter(|instance| *instance.id == *rule)
        .map(|instance| instance.weight)
        .collect()
}

#[test]
fn the_evaluator_agrees_with_the_definitions() {
    for seed in 0..300 {
        let sample = Sample::new(seed);
        let task = sample.task();
        for chosen in subsets(task.components.len()).step_by(3) {
            let variant = task.evaluate(&chosen);
            let is_valid = variant.faults.is_empty();
            let penalty = is_valid.then_some(variant.penalty.millionths());
            assert_eq!(
                penalty,
                sample.penalty(&chosen),
                "seed {seed}, {chosen:?}\n{}",
                sample.text
            );
        }
    }
}

#[test]
fn shares_add_up_to_totals() {
    for seed in 0..100 {
        let task = Sample::new(seed).task();
        for variant in all_variants(&task).iter().take(20) {
            // The first figure is the penalty, which components have no shares of.
            for figure in task.figures().skip(1) {
                let chosen = (0..task.components.len()).filter(|&n| variant.chosen[n]);
                let shares = chosen.map(|n| task.share(&variant.chosen, n, figure));
                assert_eq!(
                    shares.sum::<Amount>(),
                    variant.figure(figure),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn a_soft_rule_costs_its_weight_once_for_each_garment() {
    let task = Task::named(&small(), "hike").unwrap();
    let variant = evaluate(
        &task,
        "vest.cut.boxy vest.neck.crew shorts.cut.slim shorts.edge.studs",
    );

    let broken: Vec<_> = variant
        .broken
        .iter()
        .map(|broken| (&*broken.rule, broken.garment.as_deref()))
        .collect();
    let keys = "somewhere-for-keys";
    assert_eq!(
        broken,
        [
            (keys, Some("vest")),
            (keys, Some("shorts")),
            ("snug", Some("vest")),
            ("metal-matches", None)
        ]
    );
    assert_eq!(variant.penalty, amount("12"));

    assert_eq!(
        variant.faults,
        [Fault {
            origin: task.bounds[2].origin.clone(),
            reached: Some(amount("4"))
        }]
    );
}

#[test]
fn a_rule_across_garments_needs_them_all() {
    let vest_alone = Task::named(&small(), "vest").unwrap();
    assert!(weights(&vest_alone, "metal-matches").is_empty());
}

#[test]
fn cost_is_price_times_graded_cloth_plus_notions_plus_labour() {
    let text = r#"
        measure = { height = {}, hip = {} }
        body.tall.mm = { height = 1760, hip = 1100 }
        resource.cost = { price_of = "cloth", rates = { minutes = 0.31 } }
        resource.cloth = { graded = { height = 1600, hip = 1000 }, step = 0.01 }
        resource.minutes = {}
        assortment.skirt.groups = ["panel", "fabric"]
        group = { panel = {}, fabric = {} }
        component.panel.gored = { uses = { cloth = 9, minutes = 12.5, cost = 0.4 }, on.skirt.uses.cloth = 1.25 }
        component.fabric.wool.price = 18.955
        brief.test = { garments = ["skirt"], body = "tall" }
    "#;
    let task = Task::named(&catalog(text), "test").unwrap();
    let variant = evaluate(&task, "skirt.panel.gored skirt.fabric.wool");

    // 1.25 x 1.1 x 1.1 = 1.5125 m; 18.955 x 1.51 + 0.4 + 12.5 x 0.31 = 32.89705.
    assert_eq!(variant.totals.resources["cloth"], amount("1.51"));
    assert_eq!(variant.totals.resources["cost"].to_string(), "32.89705");
}

#[test]
fn a_brief_switches_and_reweights_rules() {
    let task = task_with(
        r#"
        [ruleset]
        a = {}
        b = {}
        c = {}
        [measure.bust]
        [body.full]
        mm.bust = 1040
        [rule]
        both = { assortments = ["vest"], require = "cut.slim", weight = 2, sets = ["a", "b"] }
        unused = { assortments = ["vest"], require = "cut.slim", sets = ["c"] }
        full = { assortments = ["vest"], require = "cut.boxy", bodies.bust = "1040.." }
        slight = { assortments = ["vest"], require = "cut.slim", bodies.bust = "..1039" }
        [brief.test]
        garments = ["vest"]
        body = "full"
        sets = { a = 0.5, b = 1.5 }
        weights = { pouch-needs-room = 7 }
        off = ["snug"]
    "#,
    );

    assert_eq!(weights(&task, "both"), [Some(amount("3"))]);
    assert_eq!(weights(&task, "pouch-needs-room"), [Some(amount("7"))]);
    assert_eq!(weights(&task, "full"), [None]);
    for rule in ["unused", "slight", "snug"] {
        assert!(weights(&task, rule).is_empty(), "{rule}");
    }
}

#[test]
fn a_rule_between_roles_applies_to_each_pair_of_different_garments() {
    let task = task_with(
        r#"
        [rule.pair]
        between = { one = ["vest", "shorts"], other = ["vest", "shorts"] }
        require = "one.cut.slim -> other.cut.boxy"
        [brief.test]
        garments = ["vest", "shorts"]
    "#,
    );

    let pairs: Vec<_> = task
        .rules
        .iter()
        .filter(|rule| &*rule.id == "pair")
        .map(|rule| rule.garments.clone())
        .collect();
    assert_eq!(pairs, [[0, 1], [1, 0]]);
}

#[test]
fn kernels_and_held_garments_fix_their_groups() {
    let task = task_with(
        r#"
        [kernel.boxy]
        components = ["vest.cut.boxy"]
        [variant.old]
        components = ["shorts.cut.slim", "shorts.edge.studs"]
        [brief.test]
        garments = ["vest", "shorts"]
        kernel = "boxy"
        hold.shorts = "old"
    "#,
    );
    let variants = all_variants(&task);

    // Three necks, three pockets and four edgings, less the six with a deep, unbound neck.
    assert_eq!(variants.len(), 30);
    for variant in variants {
        let names: Vec<_> = variant.components.iter().map(ToString::to_string).collect();
        assert_eq!(names[0], "vest.cut.boxy");
        assert!(
            names.ends_with(&["shorts.cut.slim".into(), "shorts.edge.studs".into()]),
            "{names:?}"
        );
    }
}

#[test]
fn amounts_that_could_overflow_are_refused() {
    let mut text = "resource.cost = {}\ngroup.g = {}\nassortment.a.groups = [\"g\"]\n".to_owned();
    text.extend((0..1001).map(|n| format!("component.g.c{n}.uses.cost = -1000000000\n")));
    let brief = Brief {
        garments: vec![Id::from("a")],
        ..Brief::default()
    };

    let error = Task::new(&catalog(&text), &brief).unwrap_err().to_string();
    assert!(error.contains("`cost` add up to more than"), "{error}");
}

#[test]
fn nested_formulas_are_encoded_in_proportion_to_their_length() {
    let nestings = [
        ("(cut.slim <-> ", ")"),
        ("exactly 1 of (neck.*, not ", ")"),
        ("(edge.* and neck.crew or ", ")"),
    ];
    for (opening, closing) in nestings {
        let formula = format!("{}pocket.pouch{}", opening.repeat(60), closing.repeat(60));
        let rule = format!("[rule.deep]\nassortments = [\"vest\"]\nrequire = \"{formula}\"");
        let task = task_with(&format!("{rule}\n[brief.test]\ngarments = [\"vest\"]"));

        let rows = Model::new(&task).problem.rows.len();
        assert!(rows < 1500, "{opening}: {rows} rows");
    }
}
