use std::sync::Arc;

use super::*;
use crate::catalog::{Amount, Amounts, Catalog, ComponentName, Record};
use crate::model::{Figure, Task, Variant};
use crate::testing::{self, Sample, all_variants};

const SNUG: &str =
    "vest.cut.slim vest.neck.crew vest.pocket.zipped shorts.cut.slim shorts.pocket.zipped";
const BOUND: &str = "vest.cut.slim vest.neck.crew vest.pocket.zipped vest.edge.binding shorts.cut.slim shorts.edge.studs";
const STUDDED: &str = "vest.cut.slim vest.neck.crew vest.pocket.zipped vest.edge.binding vest.edge.studs shorts.cut.slim shorts.edge.studs";

fn picked(catalog: &Arc<Catalog>, brief: &str, name: &str, components: &str) -> Profile {
    let task = Arc::new(Task::named(catalog, brief).unwrap());
    let names: Vec<ComponentName> = components
        .split(' ')
        .map(|name| name.parse().unwrap())
        .collect();
    Profile::new(name, &task, &task.evaluate(&task.set_of(&names)))
}

fn hikes() -> Vec<Profile> {
    let catalog = testing::small();
    [("A", SNUG), ("B", BOUND), ("C", STUDDED)]
        .map(|(name, all)| picked(&catalog, "hike", name, all))
        .to_vec()
}

fn weights(all: &[(&str, i32)]) -> Amounts {
    all.iter()
        .map(|&(id, weight)| (id.into(), weight.into()))
        .collect()
}

fn amount(text: &str) -> Amount {
    text.parse().unwrap()
}

/// Up to six variants of each random task that has any.
fn samples(seeds: u64) -> impl Iterator<Item = (Arc<Task>, Vec<Variant>)> {
    (0..seeds).filter_map(|seed| {
        let task = Sample::new(seed).task();
        let mut variants = all_variants(&task);
        fastrand::Rng::with_seed(seed).shuffle(&mut variants);
        variants.truncate(6);
        (!variants.is_empty()).then(|| (Arc::new(task), variants))
    })
}

#[test]
fn a_profile_has_the_figures_worked_out_by_hand() {
    let profile = &hikes()[0];
    assert_eq!(
        (profile.penalty, profile.score),
        (2.into(), Some(10.into()))
    );
    assert_eq!(
        profile.breaches[0].why,
        "A vest keeps the wind out when it is snug."
    );
    let [cost, _, warmth] = &profile.gauges[..] else {
        panic!()
    };
    assert_eq!(
        (cost.amount, cost.spare()),
        (amount("10.8"), Some(amount("0.5")))
    );
    assert_eq!(
        cost.largest
            .iter()
            .map(|share| share.amount)
            .collect::<Vec<_>>(),
        ["4.1", "4.1", "1.25"].map(amount)
    );
    assert_eq!(
        cost.remark(&profile.task).unwrap(),
        "Funnel neck in place of Crew neck (Vest) would lower the penalty by 2, but comes to 11.6 EUR."
    );
    assert_eq!(warmth.tightness, Tightness::Binds(None));
    assert_eq!(
        profile.ties,
        [Tie {
            kind: "trimmings".into(),
            rules: 1,
            kept: 1,
            penalty: Amount::ZERO
        }]
    );
}

#[test]
fn bounds_bind_as_trying_every_single_change_says() {
    let mut binding = 0;
    for (task, variants) in samples(150) {
        for variant in &variants {
            let numbers = 0..task.components.len();
            let pairs = numbers
                .clone()
                .flat_map(|a| numbers.clone().map(move |b| (a, b)));
            let is_change = |&(a, b): &(usize, usize)| {
                a == b
                    || (task.components[a].group == task.components[b].group
                        && variant.chosen[a] != variant.chosen[b])
            };
            let changed = pairs.filter(is_change).map(|(a, b)| {
                let chosen = variant
                    .chosen
                    .iter()
                    .enumerate()
                    .map(|(n, &is)| is != (n == a || n == b));
                task.evaluate(&chosen.collect::<Vec<_>>())
            });
            let better = changed.filter(|v| {
                v.penalty < variant.penalty && v.faults.iter().all(|f| f.reached.is_some())
            });
            let barring: Vec<_> = better
                .flat_map(|v| v.faults)
                .map(|fault| fault.origin)
                .collect();
            let profile = Profile::new("", &task, variant);
            for bound in &task.bounds {
                let garment = bound.garment.map(|number| task.garments[number].id.clone());
                let gauge = profile
                    .gauges
                    .iter()
                    .find(|g| g.figure == bound.figure && g.garment == garment)
                    .unwrap();
                let is_barring = barring.contains(&bound.origin);
                assert_eq!(
                    matches!(gauge.tightness, Tightness::Binds(Some(_))),
                    is_barring
                );
                assert_eq!(
                    gauge.tightness != Tightness::Free,
                    is_barring || gauge.amount == bound.amount
                );
                binding += usize::from(is_barring);
            }
        }
    }
    assert!(binding > 5, "only {binding} bounds barred a change");
}

#[test]
fn best_marks_dominance_and_ranks_follow_their_definitions() {
    let mut dominated = 0;
    for (task, variants) in samples(80).filter(|(task, _)| task.brief.goals.is_empty()) {
        let merits = |v: &Variant| -> Vec<Amount> {
            task.figures()
                .map(|f| {
                    if matches!(f, Figure::Indicator(_)) {
                        v.figure(f)
                    } else {
                        -v.figure(f)
                    }
                })
                .collect()
        };
        let beats = |a: &Variant, b: &Variant| {
            merits(a) != merits(b) && merits(a).iter().zip(merits(b)).all(|(a, b)| *a >= b)
        };
        let profiles = Profile::numbered(&task, &variants, Amount::ZERO);
        let Comparison { rows, ranking, .. } = Comparison::new(profiles, &Amounts::new()).unwrap();
        for place in &ranking.places {
            let own = &variants[place.variant];
            assert_eq!(
                place.dominated_by.is_some(),
                variants.iter().any(|other| beats(other, own))
            );
            if let Some(other) = place.dominated_by {
                assert!(beats(&variants[other], own));
                assert!(ranking.place_of(other).unwrap().rank < place.rank);
                dominated += 1;
            }
        }
        assert!(ranking.places.is_sorted_by(|a, b| a.points >= b.points));
        for (number, figure) in task.figures().enumerate() {
            let row = rows
                .iter()
                .find(|row| row.label == task.figure_title(figure))
                .unwrap();
            let all: Vec<_> = variants
                .iter()
                .map(|variant| merits(variant)[number])
                .collect();
            for ((cell, merit), variant) in row.cells.iter().zip(&all).zip(&variants) {
                assert_eq!(cell.amount, Some(variant.figure(figure)));
                assert_eq!(
                    cell.best,
                    all.iter().all(|o| o <= merit) && all.iter().any(|o| o < merit)
                );
                assert!(cell.bar.is_none_or(|bar| (0.0..=1.0).contains(&bar)));
            }
        }
        for (column, variant) in variants.iter().enumerate() {
            let breaches = rows.iter().filter(|row| row.topic == Topic::Breach);
            assert_eq!(
                breaches
                    .filter_map(|row| row.cells[column].amount)
                    .sum::<Amount>(),
                variant.penalty
            );
        }
    }
    assert!(dominated > 5);
}

#[test]
fn the_weights_decide_the_winner_and_the_sentence() {
    let ranked = |all: &[(&str, i32)]| Comparison::new(hikes(), &weights(all)).unwrap().ranking;
    let usual = ranked(&[]);
    let points: Vec<_> = usual
        .places
        .iter()
        .map(|place| (place.variant, place.points))
        .collect();
    assert_eq!(points, [(0, 70.into()), (1, 60.into()), (2, 20.into())]);
    assert_eq!(usual.places[2].dominated_by, Some(0));
    assert_eq!(
        ranked(&[("cost", 3), ("penalty", 1)]).why,
        "B ranks first: it beats A on Cost (10.45 against 10.80 EUR), which outweighs that one's lead on Penalty (2 against 3)."
    );
    assert_eq!(
        ranked(&[("warmth", 1)]).why,
        "A and B share first place: they are equal on every figure that counts."
    );
    let refused = Comparison::new(hikes(), &weights(&[("cots", 1)])).unwrap_err();
    assert_eq!(refused.suggestion.as_deref(), Some("cost"));
    assert!(Comparison::new(hikes(), &weights(&[("cost", -1)])).is_err());
    assert!(Comparison::new(Vec::new(), &weights(&[])).is_err());
    assert!(Comparison::new(vec![hikes().remove(0); 13], &weights(&[])).is_err());
}

#[test]
fn a_set_with_faults_is_marked_and_never_best() {
    let catalog = testing::small();
    let bare = picked(&catalog, "hike", "Bare", "vest.cut.slim vest.neck.deep");
    assert_eq!(
        bare.marks,
        [
            "the Shorts must have 1 of Cut",
            "it breaks the hard rule deep-neck-is-bound: A deep neck stretches unless it is bound.",
            "Warmth is under its floor, at 1",
        ]
    );
    assert_eq!(
        bare.gauges[2].remark(&bare.task).unwrap(),
        "It is 4 under the floor."
    );
    let comparison = Comparison::new(
        vec![bare, picked(&catalog, "hike", "A", SNUG)],
        &weights(&[("cost", 1)]),
    )
    .unwrap();
    assert_eq!(comparison.ranking.places[0].variant, 1);
    assert!(comparison.rows.iter().all(|row| !row.cells[0].best));
}

#[test]
fn a_saved_variant_keeps_its_figures_when_prices_change() {
    let first = hikes().remove(0);
    let dearer = testing::SMALL
        .replace("cost = 1.25", "cost = 1.3")
        .replace("weight = 2", "weight = 7");
    let mut catalog = Catalog::clone(&testing::catalog(&dearer));
    catalog.insert_at(
        0,
        "old".into(),
        Record::from(first.variant.saved(&first.task, None, "Old")),
    );
    let profile = Profile::saved(&Arc::new(catalog), "old").unwrap();
    assert_eq!(
        (profile.penalty, profile.score, profile.breaches[0].weight),
        (2.into(), None, 2.into())
    );
    assert_eq!(profile.gauges[0].amount, amount("10.8"));
    assert!(profile.gauges[0].largest.is_empty() && !profile.gauges[1].largest.is_empty());
    assert!(
        profile
            .marks
            .contains(&"Cost was 10.8 and is now 10.9".to_owned())
    );
}

#[test]
fn variants_of_different_briefs_line_up_by_garment_and_group() {
    let catalog = testing::small();
    let vest = picked(&catalog, "vest", "Vest", "vest.cut.slim vest.neck.funnel");
    let comparison = Comparison::new(
        vec![vest, picked(&catalog, "hike", "A", SNUG)],
        &weights(&[]),
    )
    .unwrap();
    let groups = comparison
        .shown(true)
        .filter(|row| matches!(row.topic, Topic::Group(..)));
    let texts: Vec<_> = groups
        .map(|row| [&row.label, &row.cells[0].text, &row.cells[1].text])
        .collect();
    let expected = [
        ["Neck", "Funnel neck", "Crew neck"],
        ["Pocket", "none", "Zipped pocket"],
        ["Cut", "", "Slim cut"],
        ["Pocket", "", "Zipped pocket"],
    ];
    assert_eq!(texts, expected);
}
