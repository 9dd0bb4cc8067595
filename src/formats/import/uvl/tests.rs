//! Tests of UVL models, against an independent reading of what a model allows.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::catalog::Catalog;
use crate::formats::import::testing::{refusal, try_import};
use crate::model::Task;
use crate::testing::{all_variants, small, subsets};

/// The names of the features that are chosen together.
type Configuration = BTreeSet<String>;

/// Tells whether a choice of features, by their numbers, is allowed.
type Condition = Box<dyn Fn(&[bool]) -> bool>;

/// `catalog` with the model `text` imported as `kit`.
fn imported(text: &str, catalog: &Catalog) -> Catalog {
    match try_import("kit.uvl", text, catalog) {
        Ok(imported) => imported.catalog,
        Err(mistakes) => panic!("{mistakes}\n{text}"),
    }
}

/// Every variant of the imported model.
fn configurations(text: &str) -> BTreeSet<Configuration> {
    let catalog = Arc::new(imported(text, &Catalog::default()));
    let task = Task::named(&catalog, "kit").unwrap();

    let mut configurations = BTreeSet::new();
    for variant in all_variants(&task) {
        let slots = task.components.iter().zip(variant.chosen.iter());
        let chosen = slots.filter(|(_, is_chosen)| **is_chosen);
        configurations.insert(chosen.map(|(slot, _)| slot.record.name.clone()).collect());
    }
    configurations
}

/// More children than any random group has.
const MANY: usize = 9;

/// Each group keyword, with the fewest and the most children that it allows.
const GROUP_KEYWORDS: [(&str, usize, usize); 7] = [
    ("mandatory", MANY, MANY),
    ("optional", 0, MANY),
    ("alternative", 1, 1),
    ("or", 1, MANY),
    ("[2..*]", 2, MANY),
    ("[0..2]", 0, 2),
    ("[2]", 2, 2),
];

/// A random model of the features `F 0`, `F 1` and so on, both as UVL and as conditions.
struct RandomModel {
    text: String,
    feature_count: usize,
    conditions: Vec<Condition>,
}

impl RandomModel {
    fn new(random: &mut fastrand::Rng) -> RandomModel {
        let mut model = RandomModel {
            text: "features\n".to_owned(),
            feature_count: 1,
            conditions: vec![Box::new(|chosen| chosen[0])],
        };
        model.add_subtree(random, 0, 0);

        let (constraint, condition) = random_constraint(random, model.feature_count, 3);
        model.text += &format!("constraints\n\t{constraint}\n");
        model.conditions.push(condition);
        model
    }

    /// Writes `feature` with random groups of children below it.
    fn add_subtree(&mut self, random: &mut fastrand::Rng, feature: usize, depth: usize) {
        let indent = "\t".repeat(2 * depth + 1);
        self.text += &format!("{indent}\"F {feature}\"\n");

        while self.feature_count < 7 && random.usize(..depth + 2) < 2 {
            let (keyword, mut least, most) = GROUP_KEYWORDS[random.usize(..GROUP_KEYWORDS.len())];
            self.text += &format!("{indent}\t{keyword}\n");
            let children = self.feature_count..self.feature_count + random.usize(1..4);
            self.feature_count = children.end;
            for child in children.clone() {
                self.add_subtree(random, child, depth + 1);
            }

            if keyword == "mandatory" {
                least = children.len();
            }
            self.conditions.push(Box::new(move |chosen| {
                let count = children.clone().filter(|&child| chosen[child]).count();
                if chosen[feature] {
                    (least..=most).contains(&count)
                } else {
                    count == 0
                }
            }));
        }
    }

    /// The choices that meet every condition, found by trying them all.
    fn configurations(&self) -> BTreeSet<Configuration> {
        let mut configurations = BTreeSet::new();
        for chosen in subsets(self.feature_count) {
            if self.conditions.iter().all(|holds| holds(&chosen)) {
                let features = (0..self.feature_count).filter(|&feature| chosen[feature]);
                configurations.insert(features.map(|feature| format!("F {feature}")).collect());
            }
        }
        configurations
    }
}

/// A random constraint on so many features, both as UVL and as a condition.
fn random_constraint(
    random: &mut fastrand::Rng,
    feature_count: usize,
    depth: u32,
) -> (String, Condition) {
    if depth == 0 {
        let feature = random.usize(..feature_count);
        let wanted = random.bool();
        let negation = if wanted { "" } else { "!" };
        let text = format!("{negation}\"F {feature}\"");
        return (text, Box::new(move |chosen| chosen[feature] == wanted));
    }

    let (left, a) = random_constraint(random, feature_count, depth - 1);
    let (right, b) = random_constraint(random, feature_count, depth / 2);
    let (text, combine): (String, fn(bool, bool) -> bool) = match random.u8(..4) {
        0 => (format!("!({left} & {right})"), |a, b| !(a && b)),
        1 => (format!("({left}|{right})"), |a, b| a || b),
        2 => (format!("({left} => {right})"), |a, b| !a || b),
        _ => (format!("({left} <=> {right})"), |a, b| a == b),
    };
    (text, Box::new(move |chosen| combine(a(chosen), b(chosen))))
}

#[test]
fn the_variants_of_a_random_model_are_its_configurations() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut total = 0;
    for _ in 0..120 {
        let model = RandomModel::new(&mut random);
        let expected = model.configurations();
        assert_eq!(configurations(&model.text), expected, "{}", model.text);
        total += expected.len();
    }
    assert!(total > 300, "{total}");
}

/// A model of three optional features, which ends where a constraint can follow.
const THREE_OPTIONS: &str =
    "features\n  R\n    optional\n      A\n      B\n      C\nconstraints\n  ";

#[test]
fn operators_bind_as_uvl_has_them() {
    for (bare, bracketed) in [
        ("A => B => C", "(A => B) => C"),
        ("!A & B | C", "((!A) & B) | C"),
        ("A | B => C <=> A", "((A | B) => C) <=> A"),
        (
            &format!("{}A{}", "(".repeat(900), " | B)".repeat(900)),
            "A | B",
        ),
    ] {
        assert_eq!(
            configurations(&format!("{THREE_OPTIONS}{bare}")),
            configurations(&format!("{THREE_OPTIONS}{bracketed}"))
        );
    }
}

#[test]
fn attributes_comments_and_like_names_are_kept_apart() {
    let text = "namespace Kit\ninclude\n\tBoolean.*\nfeatures // all\n\tBoolean Kit {abstract}\n\t\toptional\n\
        \t\t\t\"C++\" {Cost 2.5, maker 'A, B',\n size {x 1}, constraint !C} /* a\nb */\n\t\t\tC\n";
    let catalog = imported(text, &small());

    let plus = &catalog.components["kit-kit.c"];
    assert_eq!(plus.name, "C++");
    assert_eq!(plus.about, "maker: A, B; size: {x 1}");
    assert_eq!(plus.uses["cost"].to_string(), "2.5");
    assert!(catalog.components["kit-root.kit"].has_tag("abstract"));
    assert_eq!(
        catalog.rules["kit_constraint-1"].require.text(),
        "not kit-kit.c-2"
    );
}

#[test]
fn a_second_import_replaces_the_first() {
    let newer = "features\n\tR\n\t\talternative\n\t\t\tA\n\t\t\tD\n";
    let first = imported(&format!("{THREE_OPTIONS}A => B"), &Catalog::default());
    assert_eq!(
        imported(newer, &first),
        imported(newer, &Catalog::default())
    );

    // The small catalog has an assortment `vest` that no import made.
    assert!(try_import("vest.uvl", newer, &small()).is_err());
}

#[test]
fn unsupported_constructs_are_refused_by_name_and_line() {
    for (text, said) in [
        (
            "imports\n\tother as o\nfeatures\n\tR",
            "1:1: `imports` is not",
        ),
        (
            "features\n\tR cardinality [1..3]",
            "2:4: feature cardinality",
        ),
        ("features\n\tInteger R", "2:2: `Integer` features"),
        (
            &format!("{THREE_OPTIONS}sum(Price) < 3"),
            "8:3: the aggregate function `sum`",
        ),
        (&format!("{THREE_OPTIONS}A.price > 3"), "8:11: arithmetic"),
        (
            &format!("{THREE_OPTIONS}A => Missing"),
            "8:8: unknown feature `Missing`",
        ),
        (
            &format!("{THREE_OPTIONS}{}A", "!".repeat(300)),
            "nests at most",
        ),
        (
            "features\n\tR\n\t\tor\n\t\t\tR",
            "4:4: there is already a feature",
        ),
    ] {
        let refusal = refusal("kit.uvl", text);
        assert!(refusal.contains(said), "{refusal}");
    }
}

#[test]
fn a_comment_before_a_feature_does_not_indent_it() {
    let model = "features\n  A\n    or\n      B\n      /* new */ C\n";
    assert_eq!(
        configurations(model),
        configurations(&model.replace("/* new */ ", ""))
    );
}
