//! Compares profiles and rankings with worked examples, and with their definitions on random tasks.

use std::sync::Arc;

use super::ranking::Ranking;
use super::*;
use crate::catalog::{Amount, Amounts, Catalog, ComponentName, Record};
use crate::model::{Bound, Figure, Origin, Task, Variant};
use crate::testing::{self, Sample, all_variants};

// Three outfits for the small catalog's brief `hike`.
const SNUG: &str = "vest.cut.slim vest.neck.crew vest.pocket.zipped \
                    shorts.cut.slim shorts.pocket.zipped";
const BOUND: &str = "vest.cut.slim vest.neck.crew vest.pocket.zipped vest.edge.binding \
                     shorts.cut.slim shorts.edge.studs";
const STUDDED: &str = "vest.cut.slim vest.neck.crew vest.pocket.zipped vest.edge.binding \
                       vest.edge.studs shorts.cut.slim shorts.edge.studs";

/// The profile of `components`, which are separated by spaces, under the catalog's `brief`.
fn profile_of(catalog: &Arc<Catalog>, brief: &str, name: &str, components: &str) -> Profile {
    let task = Arc::new(Task::named(catalog, brief).unwrap());
    let names: Vec<ComponentName> = components
        .split(' ')
        .map(|name| name.parse().unwrap())
        .collect();
    Profile::new(name, &task, &task.evaluate(&task.set_of(&names)))
}

fn hikes() -> Vec<Profile> {
    let catalog = testing::small();
    vec![
        profile_of(&catalog, "hike", "A", SNUG),
        profile_of(&catalog, "hike", "B", BOUND),
        profile_of(&catalog, "hike", "C", STUDDED),
    ]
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
    assert_eq!(profile.penalty, 2.into());
    assert_eq!(profile.score, Some(10.into()));
    assert_eq!(
        profile.breaches[0].why,
        "A vest keeps the wind out when it is snug."
    );

    let [cost, _, warmth] = &profile.gauges[..] else {
        panic!("the small catalog has two resources and one indicator")
    };
    assert_eq!(cost.amount, amount("10.8"));
    assert_eq!(cost.spare(), Some(amount("0.5")));
    let shares: Vec<_> = cost.largest.iter().map(|share| share.amount).collect();
    assert_eq!(shares, ["4.1", "4.1", "1.25"].map(amount));
    assert_eq!(
        cost.remark(&profile.task).unwrap(),
        "Funnel neck in place of Crew neck (Vest) would lower the penalty by 2, \
         but comes to 11.6 EUR."
    );
    assert_eq!(warmth.tightness, Tightness::Binds(None));

    let trimmings = Tie {
        kind: "trimmings".into(),
        rules: 1,
        kept: 1,
        penalty: Amount::ZERO,
    };
    assert_eq!(profile.ties, [trimmings]);
}

/// The bounds that are missed by some single change that is better and breaks nothing else.
fn barring_bounds(task: &Task, variant: &Variant) -> Vec<Origin> {
    let mut barring = Vec::new();
    for first in 0..task.components.len() {
        for second in 0..task.components.len() {
            let is_swap = task.components[first].group == task.components[second].group
                && variant.chosen[first] != variant.chosen[second];
            if first != second && !is_swap {
                continue;
            }

            let mut chosen = variant.chosen.clone();
            chosen[first] = !variant.chosen[first];
            chosen[second] = !variant.chosen[second];
            let changed = task.evaluate(&chosen);

            let misses_only_bounds = changed.faults.iter().all(|fault| fault.reached.is_some());
            if changed.penalty < variant.penalty && misses_only_bounds {
                barring.extend(changed.faults.into_iter().map(|fault| fault.origin));
            }
        }
    }
    barring
}

fn gauge_of<'a>(profile: &'a Profile, bound: &Bound) -> &'a Gauge {
    let garments = &profile.task.garments;
    let garment = bound.garment.map(|number| garments[number].id.clone());
    profile
        .gauges
        .iter()
        .find(|gauge| gauge.figure == bound.figure && gauge.garment == garment)
        .unwrap()
}

#[test]
fn bounds_bind_as_trying_every_single_change_says() {
    let mut binding = 0;
    for (task, variants) in samples(150) {
        for variant in &variants {
            let barring = barring_bounds(&task, variant);
            let profile = Profile::new("", &task, variant);

            for bound in &task.bounds {
                let gauge = gauge_of(&profile, bound);
                let is_barring = barring.contains(&bound.origin);
                let is_met_exactly = gauge.amount == bound.amount;

                let names_a_change = matches!(gauge.tightness, Tightness::Binds(Some(_)));
                assert_eq!(names_a_change, is_barring);
                let is_tight = gauge.tightness != Tightness::Free;
                assert_eq!(is_tight, is_barring || is_met_exactly);
                if is_barring {
                    binding += 1;
                }
            }
        }
    }
    assert!(binding > 5, "only {binding} bounds barred a change");
}

/// The variant's figure, signed so that greater is better under a brief with no goals.
fn merit(variant: &Variant, figure: Figure) -> Amount {
    match figure {
        Figure::Indicator(_) => variant.figure(figure),
        _ => -variant.figure(figure),
    }
}

fn dominates(task: &Task, variant: &Variant, other: &Variant) -> bool {
    let is_never_worse = task.figures().all(|f| merit(variant, f) >= merit(other, f));
    let differs = task.figures().any(|f| merit(variant, f) != merit(other, f));
    is_never_worse && differs
}

fn assert_ranks_respect_dominance(task: &Task, variants: &[Variant], ranking: &Ranking) {
    for place in &ranking.places {
        let variant = &variants[place.variant];
        let is_dominated = variants.iter().any(|other| dominates(task, other, variant));
        assert_eq!(place.dominated_by.is_some(), is_dominated);

        if let Some(other) = place.dominated_by {
            assert!(dominates(task, &variants[other], variant));
            assert!(ranking.place_of(other).unwrap().rank < place.rank);
        }
    }
    assert!(ranking.places.is_sorted_by(|a, b| a.points >= b.points));
}

fn assert_rows_mark_the_best(task: &Task, variants: &[Variant], rows: &[Row]) {
    for figure in task.figures() {
        let title = task.figure_title(figure);
        let row = rows.iter().find(|row| row.label == title).unwrap();
        let merits: Vec<_> = variants.iter().map(|v| merit(v, figure)).collect();

        for (cell, variant) in row.cells.iter().zip(variants) {
            let merit = merit(variant, figure);
            let is_unbeaten = merits.iter().all(|&other| other <= merit);
            let beats_some = merits.iter().any(|&other| other < merit);

            assert_eq!(cell.amount, Some(variant.figure(figure)));
            assert_eq!(cell.best, is_unbeaten && beats_some);
            assert!(cell.bar.is_none_or(|bar| (0.0..=1.0).contains(&bar)));
        }
    }
}

fn assert_breaches_add_up(variants: &[Variant], rows: &[Row]) {
    for (column, variant) in variants.iter().enumerate() {
        let total: Amount = rows
            .iter()
            .filter(|row| row.topic == Topic::Breach)
            .filter_map(|row| row.cells[column].amount)
            .sum();
        assert_eq!(total, variant.penalty);
    }
}

#[test]
fn best_marks_dominance_and_ranks_follow_their_definitions() {
    let mut dominated = 0;
    for (task, variants) in samples(80).filter(|(task, _)| task.brief.goals.is_empty()) {
        let profiles = testing::numbered_profiles(&task, &variants);
        let Comparison { rows, ranking, .. } = Comparison::new(profiles, &Amounts::new()).unwrap();

        assert_ranks_respect_dominance(&task, &variants, &ranking);
        assert_rows_mark_the_best(&task, &variants, &rows);
        assert_breaches_add_up(&variants, &rows);

        let places = ranking.places.iter();
        dominated += places.filter(|place| place.dominated_by.is_some()).count();
    }
    assert!(dominated > 5);
}

fn rank_hikes(by: &[(&str, i32)]) -> Ranking {
    Comparison::new(hikes(), &weights(by)).unwrap().ranking
}

#[test]
fn the_weights_decide_the_winner_and_the_sentence() {
    let by_default = rank_hikes(&[]);
    let points: Vec<_> = by_default
        .places
        .iter()
        .map(|place| (place.variant, place.points))
        .collect();
    assert_eq!(points, [(0, 70.into()), (1, 60.into()), (2, 20.into())]);
    assert_eq!(by_default.places[2].dominated_by, Some(0));

    assert_eq!(
        rank_hikes(&[("cost", 3), ("penalty", 1)]).why,
        "B ranks first: it beats A on Cost (10.45 against 10.80 EUR), \
         which outweighs that one's lead on Penalty (2 against 3)."
    );
    assert_eq!(
        rank_hikes(&[("warmth", 1)]).why,
        "A and B share first place: they are equal on every figure that counts."
    );
}

#[test]
fn bad_weights_and_too_few_or_too_many_variants_are_refused() {
    let misspelt = Comparison::new(hikes(), &weights(&[("cots", 1)])).unwrap_err();
    assert_eq!(misspelt.suggestion.as_deref(), Some("cost"));

    assert!(Comparison::new(hikes(), &weights(&[("cost", -1)])).is_err());
    assert!(Comparison::new(Vec::new(), &weights(&[])).is_err());
    assert!(Comparison::new(vec![hikes().remove(0); 13], &weights(&[])).is_err());
}

#[test]
fn a_set_with_faults_is_marked_and_never_best() {
    let catalog = testing::small();
    let bare = profile_of(&catalog, "hike", "Bare", "vest.cut.slim vest.neck.deep");
    assert_eq!(
        bare.caveats,
        [
            "its shorts has too many or too few of Cut",
            "it breaks the rule deep-neck-is-bound: A deep neck stretches unless it is bound.",
            "it is under its floor on Warmth",
        ]
    );
    assert_eq!(
        bare.gauges[2].remark(&bare.task).unwrap(),
        "It is 4 under the floor."
    );

    let snug = profile_of(&catalog, "hike", "A", SNUG);
    let comparison = Comparison::new(vec![bare, snug], &weights(&[("cost", 1)])).unwrap();
    assert_eq!(comparison.ranking.places[0].variant, 1);
    assert!(comparison.rows.iter().all(|row| !row.cells[0].best));
}

#[test]
fn a_saved_variant_keeps_its_figures_when_prices_change() {
    let snug = hikes().remove(0);
    let record = Record::from(snug.variant.saved(&snug.task, None, "Old"));
    let dearer = testing::SMALL
        .replace("cost = 1.25", "cost = 1.3")
        .replace("weight = 2", "weight = 7");
    let mut catalog = Catalog::clone(&testing::catalog(&dearer));
    catalog.insert_at(0, "old".into(), record);

    let profile = Profile::saved(&Arc::new(catalog), "old").unwrap();
    assert_eq!(profile.penalty, 2.into());
    assert_eq!(profile.score, None);
    assert_eq!(profile.breaches[0].weight, 2.into());

    // Only the figure that has changed loses its shares.
    assert_eq!(profile.gauges[0].amount, amount("10.8"));
    assert!(profile.gauges[0].largest.is_empty());
    assert!(!profile.gauges[1].largest.is_empty());

    let mark = "Cost was 10.8 and is now 10.9".to_owned();
    assert!(profile.caveats.contains(&mark));
}

#[test]
fn variants_of_different_briefs_line_up_by_garment_and_group() {
    let catalog = testing::small();
    let vest = profile_of(&catalog, "vest", "Vest", "vest.cut.slim vest.neck.funnel");
    let outfit = profile_of(&catalog, "hike", "A", SNUG);
    let comparison = Comparison::new(vec![vest, outfit], &weights(&[])).unwrap();

    let texts: Vec<_> = comparison
        .shown(true)
        .filter(|row| matches!(row.topic, Topic::Group(..)))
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
