//! Series and kernels against brute force, and on a small example.

mod brute_force;
mod random;

use std::collections::BTreeMap;

use fastrand::Rng;

use self::brute_force::{go_together, least_total, solve_and_compare};
use self::random::{random_task, with_random_terms};
use super::encode::models_beside;
use super::kernels::{self, Fit};
use super::plan::Plan;
use super::{Answer, LargestSize, Request, Series, solve};
use crate::catalog::{Amount, ComponentName};
use crate::model::{Task, Variant};
use crate::solve::{Settings, Status, Stop};
use crate::testing::{Sample, all_variants, catalog, small};

fn request(task: &Task, models: usize, distance: usize) -> Request {
    Request {
        models,
        distance,
        ..Request::of(task)
    }
}

fn run(task: &Task, request: &Request) -> Answer {
    solve(task, request, &Stop::new(), &mut |_| {}).unwrap()
}

fn best_series(task: &Task, models: usize, distance: usize) -> Series {
    run(task, &request(task, models, distance)).series.unwrap()
}

#[test]
fn totals_equal_brute_force() {
    let mut on_another_kernel = 0;
    let mut impossible = 0;
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let task = random_task(&mut random);
        let all = all_variants(&task);
        let request = request(&task, random.usize(2..6), random.usize(1..4));

        let Some(series) = solve_and_compare(&task, &all, &request, seed).series else {
            impossible += 1;
            continue;
        };
        let mut best_variants = all
            .iter()
            .take_while(|variant| variant.penalty == all[0].penalty);
        if !best_variants.any(|best| go_together(&task, best, &series.models[0], 0)) {
            on_another_kernel += 1;
        }
    }

    // The seeds must cover both of the hard cases.
    assert!(on_another_kernel >= 3, "{on_another_kernel}");
    assert!(impossible >= 3, "{impossible}");
}

#[test]
fn limits_floors_and_caps_equal_brute_force() {
    let mut binding = 0;
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let unlimited = random_task(&mut random);
        let all = all_variants(&unlimited);
        let request = request(&unlimited, random.usize(2..4), random.usize(1..3));
        let task = with_random_terms(&unlimited, &all, request.models, &mut random);

        let answer = solve_and_compare(&task, &all, &request, seed);
        let total = answer.series.map(|series| series.penalty);
        if total > least_total(&unlimited, &all, &request) {
            binding += 1;
        }
    }
    assert!(binding >= 15, "{binding}");
}

#[test]
fn outfits_with_prices_kept_and_avoided_models_equal_brute_force() {
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let mut task = Sample::new(seed).task();
        let all = all_variants(&task);
        if all.len() > 60 {
            continue;
        }

        let mut request = request(&task, random.usize(1..4), random.usize(0..3));
        for list in [&mut request.keep, &mut request.avoid] {
            if let Some(model) = random.choice(&all)
                && random.u8(..3) == 0
            {
                list.push(model.components.clone());
            }
        }
        if random.bool() {
            task = with_random_terms(&task, &all, request.models, &mut random);
        }

        if let Some(series) = solve_and_compare(&task, &all, &request, seed).series {
            let first_models = series.models.iter().take(request.keep.len());
            assert!(
                first_models
                    .map(|model| &model.components)
                    .eq(&request.keep)
            );
        }
    }
}

#[test]
fn the_joint_problem_alone_equals_brute_force() {
    for seed in 0..25 {
        let mut random = Rng::with_seed(seed);
        let unlimited = random_task(&mut random);
        let all = all_variants(&unlimited);
        let request = request(&unlimited, 2, random.usize(1..4));
        let task = with_random_terms(&unlimited, &all, request.models, &mut random);

        let plan = Plan::new(&task, &request, &Stop::new()).unwrap();
        let joint = models_beside(&plan, &[], request.models);
        let outcome = plan.solve(&joint.problem, Settings::default(), &Stop::new());

        let best = outcome.solutions.first();
        let found = best.map(|best| Amount::from_millionths(best.cost));
        assert_eq!(found, least_total(&task, &all, &request), "seed {seed}");
    }
}

/// The best lamp has a slim base, but only one shade goes well with that base.
const LAMPS: &str = r#"
    resource.minutes = {}
    assortment.lamp.groups = ["base", "shade", "cord"]
    group = { base.role = "shape", shade = {}, cord = {} }
    component.base = { slim = {}, broad.uses.minutes = 6 }
    component.shade = { cone = {}, drum.uses.minutes = 3, globe.uses.minutes = 3 }
    component.cord = { white = {}, black = {}, red = {} }
    rule.slim = { require = "lamp.base.slim", weight = 1 }
    rule.steady = { require = "lamp.base.slim -> lamp.shade.cone", weight = 5 }
    brief.main.garments = ["lamp"]
"#;

fn lamps() -> Task {
    Task::named(&catalog(LAMPS), "main").unwrap()
}

/// The names of a lamp's `components`, which are separated by spaces.
fn lamp(components: &str) -> Vec<ComponentName> {
    components
        .split(' ')
        .map(|component| format!("lamp.{component}").parse().unwrap())
        .collect()
}

#[test]
fn the_best_product_may_have_a_poor_kernel_for_a_series() {
    let task = lamps();
    let one = best_series(&task, 1, 2);
    let three = best_series(&task, 3, 2);
    assert_eq!(one.kernel[0].to_string(), "lamp.base.slim");
    assert_eq!(three.kernel[0].to_string(), "lamp.base.broad");

    let sharing = three.sharing(&task);
    assert_eq!(sharing.common.len(), 1);
    assert_eq!(sharing.distinct(), 7);
    assert_eq!(sharing.shares["minutes"], 0.75);
    assert_eq!(sharing.mean_distance, Some(2.0));

    let most = LargestSize {
        models: 3,
        is_proved: true,
    };
    assert_eq!(run(&task, &request(&task, 40, 2)).most, Some(most));
}

#[test]
fn among_equal_totals_the_models_are_further_apart_than_asked() {
    let mut task = lamps();
    task.rules.clear();
    let series = best_series(&task, 3, 1);
    assert_eq!(series.sharing(&task).least_distance, Some(2));
}

#[test]
fn a_gap_or_a_stop_leaves_a_true_bound() {
    for seed in 0..20 {
        let task = random_task(&mut Rng::with_seed(seed));
        let exact = request(&task, 4, 2);
        let Some(least) = least_total(&task, &all_variants(&task), &exact) else {
            continue;
        };

        let with_gap = Request {
            deviation: "6".parse().unwrap(),
            ..exact.clone()
        };
        let near = run(&task, &with_gap);
        assert!(near.bound <= least, "seed {seed}");
        assert!(
            near.series.unwrap().penalty <= near.bound + 6.into(),
            "seed {seed}"
        );

        let stop = Stop::new();
        let stopped = solve(&task, &exact, &stop, &mut |_| stop.cancel()).unwrap();
        assert!(stopped.bound <= least, "seed {seed}");
        assert_ne!(stopped.status, Status::Infeasible, "seed {seed}");
    }
}

/// Why a series of `models` lamps at distance 2 is refused, when it keeps the lamps `keep`.
fn refusal(models: usize, keep: &[&str]) -> String {
    let task = lamps();
    let request = Request {
        keep: keep.iter().map(|components| lamp(components)).collect(),
        ..request(&task, models, 2)
    };
    let result = solve(&task, &request, &Stop::new(), &mut |_| {});
    result.unwrap_err().message
}

#[test]
fn wrong_requests_are_refused_in_words() {
    let first = "base.slim shade.cone cord.red";
    assert_eq!(refusal(101, &[]), "a series has 1 to 100 models, not 101");
    assert_eq!(
        refusal(1, &[first, first]),
        "2 models cannot be kept in a series of 1"
    );
    assert_eq!(
        refusal(2, &["base.slim shade.cone"]),
        "kept model 1 breaks group.lamp.cord"
    );
    assert_eq!(
        refusal(3, &[first, "base.broad shade.drum cord.white"]),
        "kept models 1 and 2 have different kernels"
    );
    assert_eq!(
        refusal(3, &[first, "base.slim shade.drum cord.red"]),
        "kept models 1 and 2 differ in 1 detail group, and the distance is 2"
    );
}

fn kernel_of(task: &Task, variant: &Variant) -> Vec<ComponentName> {
    kernels::of(task, variant, "").components
}

#[test]
fn suggested_kernels_are_all_there_are_each_at_its_best() {
    for seed in 0..40 {
        let task = Sample::new(seed).task();

        // The variants come least penalty first, so the first on each kernel is its best.
        let mut least_penalties = BTreeMap::new();
        for variant in all_variants(&task) {
            least_penalties
                .entry(kernel_of(&task, &variant))
                .or_insert(variant.penalty);
        }
        if least_penalties.len() > 12 {
            continue;
        }

        let suggestions = kernels::suggest(&task, 13, &Stop::new(), &mut |_| {}).unwrap();
        assert_eq!(suggestions.variants.len(), least_penalties.len());
        for variant in &suggestions.variants {
            assert_eq!(variant.penalty, least_penalties[&kernel_of(&task, variant)]);
        }
    }
}

#[test]
fn details_have_the_least_penalty_of_any_variant_with_them() {
    let samples = (0..40).map(|seed| Sample::new(seed).task());
    let hike = Task::named(&small(), "hike").unwrap();
    for task in samples.chain([hike]) {
        let all = all_variants(&task);
        for (number, fit) in kernels::details(&task, &Stop::new()).unwrap().fits {
            let best = all.iter().find(|variant| variant.chosen[number]);
            assert_eq!(fit, best.map_or(Fit::Never, |best| Fit::From(best.penalty)));
        }
    }
}
