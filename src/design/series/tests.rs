//! Series and kernels against brute force.

use std::fmt::Write;

use fastrand::Rng;

use super::kernels::{self, Fit};
use super::*;
use crate::catalog::{Brief, Id};
use crate::model::Variant;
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

/// Whether `models` keep the limits, floors and caps of the task's series.
fn keeps_terms(task: &Task, models: &[&Variant]) -> bool {
    let terms = &task.brief.series;
    let total = |id: &Id| -> Amount {
        models
            .iter()
            .map(|m| m.figure(task.figure(id).unwrap()))
            .sum()
    };
    let mut used: Vec<_> = models
        .iter()
        .flat_map(|m| &m.components)
        .map(|n| &n.component)
        .collect();
    used.sort();
    used.dedup();
    let of = |group: &Id| {
        used.iter()
            .filter(|id| id.group() == group.as_str())
            .count()
    };
    terms.limit.iter().all(|(id, &most)| total(id) <= most)
        && terms.floor.iter().all(|(id, &least)| total(id) >= least)
        && terms
            .components
            .is_none_or(|most| used.len() <= most as usize)
        && terms
            .cap
            .iter()
            .all(|(group, &most)| of(group) <= most as usize)
}

fn goes_with(task: &Task, a: &Variant, b: &Variant, distance: usize) -> bool {
    kernels::numbers(task).all(|n| a.chosen[n] == b.chosen[n])
        && task.distance(&a.chosen, &b.chosen) >= distance
}

/// The least total of the series that add some of `open`, which is sorted by penalty, to `taken`.
fn brute<'a>(
    task: &Task,
    request: &Request,
    taken: &mut Vec<&'a Variant>,
    open: &[&'a Variant],
    best: &mut Option<Amount>,
) {
    let total: Amount = taken.iter().map(|model| model.penalty).sum();
    if taken.len() == request.models {
        if keeps_terms(task, taken) {
            *best = Some(total).into_iter().chain(*best).min();
        }
        return;
    }
    for (index, &next) in open.iter().enumerate() {
        if best.is_some_and(|best| total + next.penalty >= best) {
            return;
        }
        let rest = open[index..]
            .iter()
            .filter(|v| goes_with(task, v, next, request.distance));
        taken.push(next);
        brute(
            task,
            request,
            taken,
            &rest.copied().collect::<Vec<_>>(),
            best,
        );
        taken.pop();
    }
}

fn least_total(task: &Task, all: &[Variant], request: &Request) -> Option<Amount> {
    let kept: Vec<_> = request
        .keep
        .iter()
        .map(|names| task.evaluate(&task.set_of(names)))
        .collect();
    let is_open = |variant: &&Variant| {
        let distance = |names| task.distance(&task.set_of(names), &variant.chosen);
        kept.iter()
            .all(|model| goes_with(task, variant, model, request.distance))
            && request
                .avoid
                .iter()
                .all(|names| distance(names) >= request.distance.max(1))
    };
    let mut best = None;
    let open: Vec<_> = all.iter().filter(is_open).collect();
    brute(task, request, &mut kept.iter().collect(), &open, &mut best);
    best
}

/// Holds the answer, and all news on the way to it, against brute force.
fn agrees(task: &Task, all: &[Variant], request: &Request, case: &str) -> Answer {
    let expected = least_total(task, all, request);
    let mut news = Vec::new();
    let answer = solve(task, request, &Stop::new(), &mut |progress| {
        news.push(progress)
    })
    .unwrap();
    assert_eq!(
        answer.series.as_ref().map(|series| series.penalty),
        expected,
        "{case}"
    );
    let Some(least) = expected else {
        let fewer = (request.keep.len().max(1)..request.models).rev();
        let mut possible = fewer.filter(|&models| {
            least_total(
                task,
                all,
                &Request {
                    models,
                    ..request.clone()
                },
            )
            .is_some()
        });
        let most = Most {
            models: possible.next().unwrap_or(0),
            is_proved: true,
        };
        assert_eq!(
            (answer.status, answer.most),
            (Status::Infeasible, Some(most)),
            "{case}"
        );
        return answer;
    };
    assert_eq!(
        (answer.status, answer.bound),
        (Status::Optimal, least),
        "{case}"
    );
    assert!(
        news.iter()
            .all(|news| !matches!(news, Progress::Bound(b) if *b > least)),
        "{case}"
    );
    let models: Vec<_> = answer
        .series
        .iter()
        .flat_map(|series| &series.models)
        .collect();
    let mut pairs = family::pairs(request.models);
    assert!(
        pairs.all(|(a, b)| goes_with(task, models[a], models[b], request.distance)),
        "{case}"
    );
    assert!(
        keeps_terms(task, &models) && models.iter().all(|m| m.faults.is_empty()),
        "{case}"
    );
    answer
}

/// A product with two shape groups, three visible details and a hidden one, and few equal penalties.
fn rugged(random: &mut Rng) -> Task {
    let groups = [
        ("role = \"shape\"", 3),
        ("role = \"shape\"", 2),
        ("", 3),
        ("choose = \"0..1\"", 2),
        ("choose = \"1..2\"", 2),
        ("hidden = true", 2),
    ];
    let mut text = "resource.cost = {}\nindicator.warmth = {}\n".to_owned();
    let mut names = Vec::new();
    for (group, (fields, size)) in groups.into_iter().enumerate() {
        writeln!(text, "group.g{group} = {{ {fields} }}").unwrap();
        for member in 0..size {
            let (cost, warmth) = (f64::from(random.u8(..40)) / 10.0, random.i8(-1..3));
            let amounts = format!("uses.cost = {cost}, scores.warmth = {warmth}");
            writeln!(text, "component.g{group}.c{member} = {{ {amounts} }}").unwrap();
            names.push(format!("a.g{group}.c{member}"));
        }
    }
    for rule in 0..16 {
        let [a, b] = [(); 2].map(|()| random.choice(&names).unwrap());
        let weight = if rule < 2 {
            String::new()
        } else {
            format!(", weight = {}", random.u8(1..9))
        };
        let not = if rule < 2 || random.bool() { "not" } else { "" };
        writeln!(
            text,
            "rule.r{rule} = {{ require = \"{a} -> {not} {b}\"{weight} }}"
        )
        .unwrap();
    }
    text += "assortment.a.groups = [\"g0\", \"g1\", \"g2\", \"g3\", \"g4\", \"g5\"]\n";
    Task::named(&catalog(&(text + "brief.main.garments = [\"a\"]")), "main").unwrap()
}

/// `task` with some limits, floors and caps near what `models` of its variants come to.
fn with_terms(task: &Task, all: &[Variant], models: usize, random: &mut Rng) -> Task {
    let mut brief = Brief::clone(&task.brief);
    let mut total = |id| {
        let values = (0..models).filter_map(|_| random.choice(all));
        let total: Amount = values.map(|v| v.figure(task.figure(id).unwrap())).sum();
        total.floor_to(Amount::STEP)
    };
    let (cost, warmth) = (
        total("cost").min(total("cost")),
        total("warmth").max(total("warmth")),
    );
    let terms = &mut brief.series;
    terms
        .limit
        .extend((random.u8(..3) > 0).then(|| ("cost".into(), cost)));
    terms
        .floor
        .extend((random.u8(..3) == 0).then(|| ("warmth".into(), warmth)));
    terms.components = (random.u8(..3) == 0).then(|| random.u32(3..11));
    let group = random.choice(&task.groups).unwrap().id.clone();
    terms
        .cap
        .extend((random.u8(..3) == 0).then(|| (group, random.u32(1..3))));
    Task::new(&task.catalog, &brief).unwrap()
}

#[test]
fn totals_equal_brute_force() {
    let (mut on_another_kernel, mut impossible) = (0, 0);
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let task = rugged(&mut random);
        let all = all_variants(&task);
        let request = request(&task, random.usize(2..6), random.usize(1..4));
        let Some(series) = agrees(&task, &all, &request, &format!("seed {seed}")).series else {
            impossible += 1;
            continue;
        };
        let mut best = all
            .iter()
            .take_while(|variant| variant.penalty == all[0].penalty);
        on_another_kernel += usize::from(!best.any(|v| goes_with(&task, v, &series.models[0], 0)));
    }
    assert!(
        on_another_kernel >= 3 && impossible >= 3,
        "{on_another_kernel}, {impossible}"
    );
}

#[test]
fn limits_floors_and_caps_equal_brute_force() {
    let mut binding = 0;
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let free = rugged(&mut random);
        let all = all_variants(&free);
        let request = request(&free, random.usize(2..4), random.usize(1..3));
        let task = with_terms(&free, &all, request.models, &mut random);
        let total = agrees(&task, &all, &request, &format!("seed {seed}"))
            .series
            .map(|s| s.penalty);
        binding += usize::from(total > least_total(&free, &all, &request));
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
            let model = random.choice(&all).filter(|_| random.u8(..3) == 0);
            list.extend(model.map(|model| model.components.clone()));
        }
        if random.bool() {
            task = with_terms(&task, &all, request.models, &mut random);
        }
        if let Some(series) = agrees(&task, &all, &request, &format!("seed {seed}")).series {
            assert!(
                request.keep.iter().eq(series
                    .models
                    .iter()
                    .map(|m| &m.components)
                    .take(request.keep.len()))
            );
        }
    }
}

#[test]
fn the_whole_problem_alone_equals_brute_force() {
    for seed in 0..25 {
        let mut random = Rng::with_seed(seed);
        let free = rugged(&mut random);
        let all = all_variants(&free);
        let request = request(&free, 2, random.usize(1..4));
        let task = with_terms(&free, &all, request.models, &mut random);
        let plan = Plan::new(&task, &request, &Stop::new()).unwrap();
        let part = encode::Part::beside(&plan, &[], request.models);
        let outcome = plan.run(&part.problem, Default::default(), &Stop::new());
        let found = outcome
            .solutions
            .first()
            .map(|best| Amount::from_millionths(best.cost));
        assert_eq!(found, least_total(&task, &all, &request), "seed {seed}");
    }
}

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

#[test]
fn the_best_product_may_have_a_poor_kernel_for_a_series() {
    let task = lamps();
    let kernel = |models| {
        run(&task, &request(&task, models, 2))
            .series
            .unwrap()
            .kernel[0]
            .to_string()
    };
    assert_eq!(
        (&*kernel(1), &*kernel(3)),
        ("lamp.base.slim", "lamp.base.broad")
    );
    let sharing = run(&task, &request(&task, 3, 2))
        .series
        .unwrap()
        .sharing(&task);
    assert_eq!((sharing.common.len(), sharing.distinct()), (1, 7));
    assert_eq!(
        (sharing.shares["minutes"], sharing.mean_distance),
        (0.75, Some(2.0))
    );
    let most = run(&task, &request(&task, 40, 2)).most;
    assert_eq!(
        most,
        Some(Most {
            models: 3,
            is_proved: true
        })
    );
}

#[test]
fn among_equal_totals_the_models_are_further_apart_than_asked() {
    let mut task = lamps();
    task.rules.clear();
    let series = run(&task, &request(&task, 3, 1)).series.unwrap();
    assert_eq!(series.sharing(&task).least_distance, Some(2));
}

#[test]
fn a_gap_or_a_stop_leaves_a_true_bound() {
    for seed in 0..20 {
        let task = rugged(&mut Rng::with_seed(seed));
        let exact = request(&task, 4, 2);
        let Some(least) = least_total(&task, &all_variants(&task), &exact) else {
            continue;
        };
        let near = run(
            &task,
            &Request {
                deviation: "6".parse().unwrap(),
                ..exact.clone()
            },
        );
        assert!(near.bound <= least && near.series.unwrap().penalty <= near.bound + 6.into());
        let stop = Stop::new();
        let stopped = solve(&task, &exact, &stop, &mut |_| stop.cancel()).unwrap();
        assert!(
            stopped.bound <= least && stopped.status != Status::Infeasible,
            "seed {seed}"
        );
    }
}

#[test]
fn wrong_requests_are_refused_in_words() {
    let task = lamps();
    let lamp = |parts: &str| {
        parts
            .split(' ')
            .map(|p| format!("lamp.{p}").parse().unwrap())
            .collect()
    };
    let refusal = |models, keep: &[&str]| {
        let keep = keep.iter().map(|parts| lamp(parts)).collect();
        let request = Request {
            keep,
            ..request(&task, models, 2)
        };
        solve(&task, &request, &Stop::new(), &mut |_| {})
            .unwrap_err()
            .message
    };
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

#[test]
fn suggested_kernels_are_all_there_are_each_at_its_best() {
    for task in (0..40).map(|seed| Sample::new(seed).task()) {
        let all = all_variants(&task);
        let kernel = |variant: &Variant| kernels::of(&task, variant, "").components;
        let mut expected = std::collections::BTreeMap::new();
        expected.extend(
            all.iter()
                .rev()
                .map(|variant| (kernel(variant), variant.penalty)),
        );
        if expected.len() <= 12 {
            let found = kernels::suggest(&task, 13, &Stop::new(), &mut |_| {})
                .unwrap()
                .variants;
            assert_eq!(found.len(), expected.len());
            assert!(
                found
                    .iter()
                    .all(|variant| expected[&kernel(variant)] == variant.penalty)
            );
        }
    }
}

#[test]
fn details_have_the_least_penalty_of_any_variant_with_them() {
    let hike = Task::named(&small(), "hike").unwrap();
    for task in (0..40).map(|seed| Sample::new(seed).task()).chain([hike]) {
        let all = all_variants(&task);
        for (number, fit) in kernels::details(&task, &Stop::new()).unwrap().fits {
            let best = all.iter().find(|variant| variant.chosen[number]);
            assert_eq!(fit, best.map_or(Fit::Never, |best| Fit::From(best.penalty)));
        }
    }
}
