//! Random tasks whose series are hard enough to test the search, and small enough for brute force.

use std::fmt::Write;

use fastrand::Rng;

use super::brute_force::total;
use crate::catalog::Amount;
use crate::model::{Task, Variant};
use crate::testing::catalog;

/// The fields of each group, and how many components it has.
const GROUPS: [(&str, usize); 6] = [
    ("role = \"shape\"", 3),
    ("role = \"shape\"", 2),
    ("", 3),
    ("choose = \"0..1\"", 2),
    ("choose = \"1..2\"", 2),
    ("hidden = true", 2),
];
const HARD_RULES: usize = 2;
const ALL_RULES: usize = 16;

/// A product with two shape groups, three visible details and a hidden one. Its many soft rules
/// leave few variants with equal penalties.
pub fn random_task(random: &mut Rng) -> Task {
    let mut text = "resource.cost = {}\nindicator.warmth = {}\n".to_owned();
    let mut names = Vec::new();
    for (group, (fields, size)) in GROUPS.into_iter().enumerate() {
        writeln!(text, "group.g{group} = {{ {fields} }}").unwrap();
        for member in 0..size {
            let cost = f64::from(random.u8(..40)) / 10.0;
            let warmth = random.i8(-1..3);
            let amounts = format!("uses.cost = {cost}, scores.warmth = {warmth}");
            writeln!(text, "component.g{group}.c{member} = {{ {amounts} }}").unwrap();
            names.push(format!("a.g{group}.c{member}"));
        }
    }

    for rule in 0..ALL_RULES {
        let first = random.choice(&names).unwrap();
        let second = random.choice(&names).unwrap();
        let fields = if rule < HARD_RULES {
            format!("require = \"{first} -> not {second}\"")
        } else {
            let weight = random.u8(1..9);
            let not = if random.bool() { "not" } else { "" };
            format!("require = \"{first} -> {not} {second}\", weight = {weight}")
        };
        writeln!(text, "rule.r{rule} = {{ {fields} }}").unwrap();
    }

    text += "assortment.a.groups = [\"g0\", \"g1\", \"g2\", \"g3\", \"g4\", \"g5\"]\n";
    text += "brief.main.garments = [\"a\"]";
    Task::named(&catalog(&text), "main").unwrap()
}

/// `task` with some limits, floors and caps near what `models` of its variants come to.
pub fn with_random_terms(task: &Task, all: &[Variant], models: usize, random: &mut Rng) -> Task {
    // The stricter of two draws is more likely to bind.
    let cost = Amount::min(
        random_total(task, all, models, "cost", random),
        random_total(task, all, models, "cost", random),
    );
    let warmth = Amount::max(
        random_total(task, all, models, "warmth", random),
        random_total(task, all, models, "warmth", random),
    );

    let mut brief = task.brief.clone();
    let terms = &mut brief.series;
    if random.u8(..3) > 0 {
        terms.limit.insert("cost".into(), cost);
    }
    if random.u8(..3) == 0 {
        terms.floor.insert("warmth".into(), warmth);
    }
    terms.components = (random.u8(..3) == 0).then(|| random.u32(3..11));
    let group = random.choice(&task.groups).unwrap().id.clone();
    if random.u8(..3) == 0 {
        terms.cap.insert(group, random.u32(1..3));
    }
    Task::new(&task.catalog, &brief).unwrap()
}

/// The total of the figure `id` over `models` variants drawn from `all`.
fn random_total(task: &Task, all: &[Variant], models: usize, id: &str, random: &mut Rng) -> Amount {
    let drawn: Vec<&Variant> = (0..models).filter_map(|_| random.choice(all)).collect();
    total(task, &drawn, id).floor_to(Amount::STEP)
}
