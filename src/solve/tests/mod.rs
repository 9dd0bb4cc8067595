//! Holds each engine to brute force on small problems, and the engines to each other on larger ones.

pub mod samples;

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use fastrand::Rng;

use super::*;
use samples::{Scale, all_solutions, design, tangle};

const ENGINES: [Engine; 3] = [Engine::Auto, Engine::LClass, Engine::Relax];

fn run(problem: &Problem, settings: &Settings) -> Outcome {
    let outcome = solve(problem, settings, &Stop::new(), &mut |_| {});
    for solution in &outcome.solutions {
        assert!(problem.admits(&solution.values));
        assert_eq!(solution.cost, problem.objective.value(&solution.values));
    }
    let distinct: HashSet<_> = outcome
        .solutions
        .iter()
        .map(|each| &each.values[..problem.decisions])
        .collect();
    assert_eq!(distinct.len(), outcome.solutions.len());
    outcome
}

fn key(problem: &Problem, goals: &[Linear], values: &[bool]) -> Vec<i64> {
    std::iter::once(&problem.objective)
        .chain(goals)
        .map(|sum| sum.value(values))
        .collect()
}

fn keys(problem: &Problem, goals: &[Linear], outcome: &Outcome) -> Vec<Vec<i64>> {
    outcome
        .solutions
        .iter()
        .map(|solution| key(problem, goals, &solution.values))
        .collect()
}

/// The best key of each valid assignment of the decisions, in order.
fn brute_force(problem: &Problem, goals: &[Linear]) -> Vec<Vec<i64>> {
    let mut best = BTreeMap::new();
    for values in all_solutions(problem) {
        let found = key(problem, goals, &values);
        let kept = best
            .entry(values[..problem.decisions].to_vec())
            .or_insert(found.clone());
        *kept = found.min(kept.clone());
    }
    let mut keys: Vec<_> = best.into_values().collect();
    keys.sort();
    keys
}

/// More cases can be asked for with `CROQUIS_CASES`, a factor.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("CROQUIS_CASES").map_or(1, |factor| factor.parse().unwrap())
}

#[test]
fn every_engine_agrees_with_brute_force() {
    for seed in seeds(1000) {
        let random = &mut Rng::with_seed(seed);
        let scale = Scale::pick(random);
        let problem = tangle(random, scale);
        let goals: Vec<_> = (0..random.usize(..5).saturating_sub(2))
            .map(|_| scale.sum(random, problem.vars))
            .collect();
        let (count, only_optima) = (
            [1, 1, 2, 5, usize::MAX][random.usize(..5)],
            random.u8(..4) == 0,
        );
        let hint =
            (random.u8(..4) == 0).then(|| (0..problem.decisions).map(|_| random.bool()).collect());
        let mut expected = brute_force(&problem, &goals);
        let least = expected.first().map(|key| key[0]);
        expected.retain(|key| !only_optima || Some(key[0]) == least);
        expected.truncate(count);
        for engine in ENGINES {
            let settings = Settings {
                engine,
                count,
                only_optima,
                goals: goals.clone(),
                hint: hint.clone(),
                ..Settings::default()
            };
            let outcome = run(&problem, &settings);
            assert_eq!(
                keys(&problem, &goals, &outcome),
                expected,
                "seed {seed}, {engine:?}"
            );
            assert_eq!(
                outcome.status,
                least.map_or(Status::Infeasible, |_| Status::Optimal),
                "seed {seed}"
            );
            assert!(
                least.is_none_or(|least| outcome.bound == least),
                "seed {seed}, {engine:?}"
            );
        }
    }
}

#[test]
fn a_gap_keeps_its_promise_and_claims_no_more() {
    let mut unproved = 0;
    for seed in seeds(150) {
        let random = &mut Rng::with_seed(seed);
        let problem = design(random, 10, Scale::Plain);
        let Some(least) = run(&problem, &Settings::default())
            .solutions
            .first()
            .map(|best| best.cost)
        else {
            continue;
        };
        let (weight, share) = (random.i64(0..8), random.u32(..400_000));
        let gap = if seed % 2 == 0 {
            Gap::Absolute(weight)
        } else {
            Gap::Millionths(share)
        };
        for engine in ENGINES {
            let outcome = run(
                &problem,
                &Settings {
                    engine,
                    gap,
                    ..Settings::default()
                },
            );
            let cost = outcome.solutions[0].cost;
            let allowed = if seed % 2 == 0 {
                weight
            } else {
                cost * i64::from(share) / 1_000_000
            };
            assert!(
                outcome.bound <= least && cost - outcome.bound <= allowed,
                "seed {seed}, {engine:?}"
            );
            assert_eq!(
                outcome.status == Status::Optimal,
                outcome.bound == cost,
                "seed {seed}, {engine:?}"
            );
            unproved += usize::from(outcome.status == Status::Feasible);
        }
    }
    assert!(unproved > 20, "the gap cut only {unproved} searches short");
}

#[test]
fn engines_agree_on_mid_sized_problems() {
    for seed in seeds(70) {
        let random = &mut Rng::with_seed(seed);
        let (scale, groups) = (Scale::pick(random), random.usize(6..28));
        let problem = design(random, groups, scale);
        let count = [1, 4][random.usize(..2)];
        let answer = |engine| {
            let outcome = run(
                &problem,
                &Settings {
                    engine,
                    count,
                    ..Settings::default()
                },
            );
            (outcome.status, keys(&problem, &[], &outcome))
        };
        let expected = answer(Engine::Auto);
        assert_eq!(answer(Engine::LClass), expected, "seed {seed}");
        if groups < 13 {
            assert_eq!(answer(Engine::Relax), expected, "seed {seed}");
        }
    }
}

#[test]
fn a_finished_search_repeats_itself() {
    for seed in seeds(3) {
        let problem = design(&mut Rng::with_seed(seed), 70, Scale::Plain);
        let settings = Settings {
            count: 3,
            ..Settings::default()
        };
        let first = run(&problem, &settings);
        assert_eq!(first.status, Status::Optimal);
        assert_eq!(run(&problem, &settings).solutions, first.solutions);
    }
}

#[test]
fn a_search_out_of_effort_repeats_itself() {
    let problem = design(&mut Rng::with_seed(2), 120, Scale::Plain);
    let settings = Settings {
        count: 100_000,
        effort: Some(40_000_000),
        ..Settings::default()
    };
    let (first, second) = (run(&problem, &settings), run(&problem, &settings));
    assert_eq!(first.status, Status::Feasible);
    assert_eq!(
        (first.solutions, first.bound),
        (second.solutions, second.bound)
    );
}

#[test]
fn an_optimal_hint_comes_back() {
    for seed in seeds(20) {
        let problem = design(&mut Rng::with_seed(seed), 12, Scale::Plain);
        let optima = run(
            &problem,
            &Settings {
                count: 50,
                only_optima: true,
                ..Settings::default()
            },
        )
        .solutions;
        let Some(last) = optima
            .last()
            .map(|last| last.values[..problem.decisions].to_vec())
        else {
            continue;
        };
        let outcome = run(
            &problem,
            &Settings {
                hint: Some(last.clone()),
                ..Settings::default()
            },
        );
        assert_eq!(outcome.solutions[0].values[..problem.decisions], last);
    }
}

#[test]
fn thousands_of_optima_are_listed() {
    let all = Linear::count((0..14).map(|var| Var(var).lit()));
    let problem = Problem {
        vars: 14,
        decisions: 14,
        rows: vec![Row::at_least(all.clone(), 7)],
        objective: all,
    };
    let outcome = run(
        &problem,
        &Settings {
            count: usize::MAX,
            only_optima: true,
            ..Settings::default()
        },
    );
    assert_eq!(
        (outcome.status, outcome.solutions.len()),
        (Status::Optimal, 3432)
    );
}

#[test]
fn events_only_ever_improve() {
    let problem = design(&mut Rng::with_seed(1), 12, Scale::Plain);
    for engine in ENGINES {
        let (mut costs, mut bounds) = (Vec::new(), Vec::new());
        let outcome = solve(
            &problem,
            &Settings {
                engine,
                ..Settings::default()
            },
            &Stop::new(),
            &mut |event| match event {
                Event::Improved(solution) => {
                    costs.push((solution.cost, problem.admits(&solution.values)))
                }
                Event::Bound(bound) => bounds.push(bound),
                Event::Settled(count) => assert_eq!(count, 1),
            },
        );
        assert!(costs.is_sorted_by(|a, b| a.0 > b.0) && costs.iter().all(|entry| entry.1));
        assert!(bounds.is_sorted_by(|a, b| a < b));
        assert_eq!(
            (costs.last().unwrap().0, *bounds.last().unwrap()),
            (outcome.bound, outcome.bound)
        );
    }
}

#[test]
fn a_stopped_search_returns_what_it_has_and_proves_nothing() {
    let problem = design(&mut Rng::with_seed(2), 120, Scale::Plain);
    let settings = Settings {
        count: 100_000,
        ..Settings::default()
    };
    let stop = Stop::new();
    let outcome = solve(&problem, &settings, &stop, &mut |event| {
        if matches!(event, Event::Improved(_)) {
            stop.cancel();
        }
    });
    assert_eq!(outcome.status, Status::Feasible);
    assert!(
        problem.admits(&outcome.solutions[0].values) && outcome.bound <= outcome.solutions[0].cost
    );
    let outcome = solve(
        &problem,
        &settings,
        &Stop::new().within(Duration::ZERO),
        &mut |_| {},
    );
    assert_eq!(outcome.status, Status::Unknown);
}

#[test]
fn weights_that_differ_below_floating_point_precision_are_told_apart() {
    let (a, b) = (Var(0).lit(), Var(1).lit());
    let objective = [
        (4_000_000_000_000_000_001, a),
        (4_000_000_000_000_000_000, b),
    ]
    .into_iter()
    .collect();
    let problem = Problem {
        vars: 2,
        decisions: 2,
        rows: vec![Row::Clause(vec![a, b])],
        objective,
    };
    for engine in ENGINES {
        assert_eq!(
            run(
                &problem,
                &Settings {
                    engine,
                    ..Settings::default()
                }
            )
            .solutions[0]
                .values,
            [false, true]
        );
    }
}
