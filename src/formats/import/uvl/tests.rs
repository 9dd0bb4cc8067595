use std::collections::BTreeSet;
use std::sync::Arc;

use super::super::tests::{refusal, try_import};
use crate::catalog::Catalog;
use crate::model::Task;
use crate::testing::{all_variants, subsets};

fn imported(text: &str, catalog: &Catalog) -> Catalog {
    try_import("kit.uvl", text, catalog)
        .unwrap_or_else(|e| panic!("{e}\n{text}"))
        .catalog
}

/// The names of the features in each configuration.
fn configurations(text: &str) -> BTreeSet<BTreeSet<String>> {
    let task = Task::named(&Arc::new(imported(text, &Catalog::default())), "kit").unwrap();
    let names = |chosen: &[bool]| {
        let slots = task
            .components
            .iter()
            .zip(chosen)
            .filter(|(_, chosen)| **chosen);
        slots.map(|(slot, _)| slot.record.name.clone()).collect()
    };
    all_variants(&task)
        .iter()
        .map(|variant| names(&variant.chosen))
        .collect()
}

type Test = Box<dyn Fn(&[bool]) -> bool>;

/// Writes the tree below `feature`, and adds what it demands to `tests`.
fn grow(
    random: &mut fastrand::Rng,
    feature: usize,
    depth: usize,
    next: &mut usize,
    text: &mut String,
    tests: &mut Vec<Test>,
) {
    text.push_str(&format!("{}\"F {feature}\"\n", "\t".repeat(2 * depth + 1)));
    while *next < 7 && random.usize(..depth + 2) < 2 {
        let keywords = [
            ("mandatory", 9, 9),
            ("optional", 0, 9),
            ("alternative", 1, 1),
            ("or", 1, 9),
            ("[2..*]", 2, 9),
            ("[0..2]", 0, 2),
            ("[2]", 2, 2),
        ];
        let (keyword, least, most) = keywords[random.usize(..keywords.len())];
        text.push_str(&format!("{}{keyword}\n", "\t".repeat(2 * depth + 2)));
        let children = *next..*next + random.usize(1..4);
        *next = children.end;
        children
            .clone()
            .for_each(|child| grow(random, child, depth + 1, next, text, tests));
        let least = if keyword == "mandatory" {
            children.len()
        } else {
            least
        };
        tests.push(Box::new(move |on| {
            let count = on[children.clone()].iter().filter(|on| **on).count();
            if on[feature] {
                (least..=most).contains(&count)
            } else {
                count == 0
            }
        }));
    }
}

fn constraint(random: &mut fastrand::Rng, features: usize, depth: u32) -> (String, Test) {
    if depth == 0 {
        let (feature, value) = (random.usize(..features), random.bool());
        return (
            format!("{}\"F {feature}\"", if value { "" } else { "!" }),
            Box::new(move |on| on[feature] == value),
        );
    }
    let ((left, a), (right, b)) = (
        constraint(random, features, depth - 1),
        constraint(random, features, depth / 2),
    );
    match random.u8(..4) {
        0 => (
            format!("!({left} & {right})"),
            Box::new(move |on| !(a(on) && b(on))),
        ),
        1 => (
            format!("({left}|{right})"),
            Box::new(move |on| a(on) || b(on)),
        ),
        2 => (
            format!("({left} => {right})"),
            Box::new(move |on| !a(on) || b(on)),
        ),
        _ => (
            format!("({left} <=> {right})"),
            Box::new(move |on| a(on) == b(on)),
        ),
    }
}

#[test]
fn the_variants_of_a_random_model_are_its_configurations() {
    let (mut random, mut total) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..120 {
        let (mut count, mut text, mut tests) = (1, "features\n".to_owned(), Vec::new());
        grow(&mut random, 0, 0, &mut count, &mut text, &mut tests);
        let (written, test) = constraint(&mut random, count, 3);
        text.push_str(&format!("constraints\n\t{written}\n"));
        let valid =
            subsets(count).filter(|on| on[0] && test(on) && tests.iter().all(|test| test(on)));
        let names = |on: Vec<bool>| {
            (0..count)
                .filter(|&n| on[n])
                .map(|n| format!("F {n}"))
                .collect()
        };
        let expected: BTreeSet<_> = valid.map(names).collect();
        assert_eq!(configurations(&text), expected, "{text}");
        total += expected.len();
    }
    assert!(total > 300, "{total}");
}

const THREE: &str = "features\n  R\n    optional\n      A\n      B\n      C\nconstraints\n  ";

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
            configurations(&format!("{THREE}{bare}")),
            configurations(&format!("{THREE}{bracketed}"))
        );
    }
}

#[test]
fn attributes_comments_and_like_names_are_kept_apart() {
    let text = "namespace Kit\ninclude\n\tBoolean.*\nfeatures // all\n\tBoolean Kit {abstract}\n\t\toptional\n\
        \t\t\t\"C++\" {Cost 2.5, maker 'A, B',\n size {x 1}, constraint !C} /* a\nb */\n\t\t\tC\n";
    let catalog = imported(text, &crate::testing::small());
    let plus = &catalog.components["kit-kit.c"];
    assert_eq!(
        (&*plus.name, &*plus.about),
        ("C++", "maker: A, B; size: {x 1}")
    );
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
    let first = imported(&format!("{THREE}A => B"), &Catalog::default());
    assert_eq!(
        imported(newer, &first),
        imported(newer, &Catalog::default())
    );
    assert!(try_import("vest.uvl", newer, &crate::testing::small()).is_err());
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
            &format!("{THREE}sum(Price) < 3"),
            "8:3: the aggregate function `sum`",
        ),
        (&format!("{THREE}A.price > 3"), "8:11: arithmetic"),
        (
            &format!("{THREE}A => Missing"),
            "8:8: unknown feature `Missing`",
        ),
        (&format!("{THREE}{}A", "!".repeat(300)), "nests at most"),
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
