//! Checks each engine against brute force on small problems, and the engines against each other on
//! larger ones.

pub mod samples;

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use fastrand::Rng;

use super::*;
use samples::{Scale, all_solutions, design_problem, one_in, small_problem};

const ENGINES: [Engine; 3] = [Engine::Auto, Engine::LClass, Engine::Relax];

/// Solves, and checks that the solutions are valid, rightly priced and distinct.
fn solve_checked(problem: &Problem, settings: &Settings) -> Outcome {
    let outcome = solve(problem, settings, &Stop::new(), &mut |_| {});

    let mut distinct = HashSet::new();
    for solution in &outcome.solutions {
        assert!(problem.admits(&solution.values));
        assert_eq!(solution.cost, problem.objective.value(&solution.values));
        distinct.insert(&solution.values[..problem.decisions]);
    }
    assert_eq!(distinct.len(), outcome.solutions.len());
    outcome
}

/// The default settings, but for the engine.
fn with_engine(engine: Engine) -> Settings {
    Settings {
        engine,
        ..Settings::default()
    }
}

/// The default settings, but for the number of solutions.
fn with_count(count: usize) -> Settings {
    Settings {
        count,
        ..Settings::default()
    }
}

/// What solutions are ordered by: the cost, and then the value of each goal.
fn sort_key(problem: &Problem, goals: &[Linear], values: &[bool]) -> Vec<i64> {
    let objectives = std::iter::once(&problem.objective).chain(goals);
    objectives.map(|sum| sum.value(values)).collect()
}

fn sort_keys(problem: &Problem, goals: &[Linear], outcome: &Outcome) -> Vec<Vec<i64>> {
    outcome
        .solutions
        .iter()
        .map(|solution| sort_key(problem, goals, &solution.values))
        .collect()
}

/// The best sort key of each valid assignment of the decisions, in order.
fn brute_force(problem: &Problem, goals: &[Linear]) -> Vec<Vec<i64>> {
    let mut best_by_decisions = BTreeMap::new();
    for values in all_solutions(problem) {
        let key = sort_key(problem, goals, &values);
        let decisions = values[..problem.decisions].to_vec();
        let best = best_by_decisions.entry(decisions).or_insert(key.clone());
        if key < *best {
            *best = key;
        }
    }

    let mut keys: Vec<_> = best_by_decisions.into_values().collect();
    keys.sort();
    keys
}

/// The seeds of `count` cases. The variable `CROQUIS_CASES` multiplies their number.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("CROQUIS_CASES").map_or(1, |factor| factor.parse().unwrap());
    0..count * factor
}

/// Random goals, count and hint for `problem`.
fn random_settings(random: &mut Rng, problem: &Problem, scale: Scale) -> Settings {
    let goal_count = random.usize(..5).saturating_sub(2);
    let goals = (0..goal_count)
        .map(|_| scale.sum(random, problem.vars))
        .collect();
    let count = [1, 1, 2, 5, usize::MAX][random.usize(..5)];
    let only_optima = one_in(4, random);
    let hint = one_in(4, random).then(|| (0..problem.decisions).map(|_| random.bool()).collect());
    Settings {
        count,
        only_optima,
        goals,
        hint,
        ..Settings::default()
    }
}

#[test]
fn every_engine_agrees_with_brute_force() {
    for seed in seeds(1000) {
        let random = &mut Rng::with_seed(seed);
        let scale = Scale::pick(random);
        let problem = small_problem(random, scale);
        let mut settings = random_settings(random, &problem, scale);

        let mut expected = brute_force(&problem, &settings.goals);
        let least = expected.first().map(|key| key[0]);
        if settings.only_optima {
            expected.retain(|key| Some(key[0]) == least);
        }
        expected.truncate(settings.count);
        let expected_status = if least.is_some() {
            Status::Optimal
        } else {
            Status::Infeasible
        };

        for engine in ENGINES {
            settings.engine = engine;
            let outcome = solve_checked(&problem, &settings);
            let keys = sort_keys(&problem, &settings.goals, &outcome);
            assert_eq!(keys, expected, "seed {seed}, {engine:?}");
            assert_eq!(outcome.status, expected_status, "seed {seed}");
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
        let problem = design_problem(random, 10, Scale::Plain);
        let exact = solve_checked(&problem, &Settings::default());
        let Some(optimum) = exact.solutions.first() else {
            continue;
        };

        let weight = random.i64(0..8);
        let share = random.u32(..400_000);
        let is_absolute = seed % 2 == 0;
        let gap = if is_absolute {
            Gap::Absolute(weight)
        } else {
            Gap::Millionths(share)
        };

        for engine in ENGINES {
            let settings = Settings {
                gap,
                ..with_engine(engine)
            };
            let Outcome {
                status,
                solutions,
                bound,
            } = solve_checked(&problem, &settings);
            let cost = solutions[0].cost;
            let allowed = if is_absolute {
                weight
            } else {
                cost * i64::from(share) / 1_000_000
            };

            assert!(bound <= optimum.cost, "seed {seed}, {engine:?}");
            assert!(cost - bound <= allowed, "seed {seed}, {engine:?}");
            assert_eq!(
                status == Status::Optimal,
                bound == cost,
                "seed {seed}, {engine:?}"
            );
            if status == Status::Feasible {
                unproved += 1;
            }
        }
    }
    assert!(unproved > 20, "the gap cut only {unproved} searches short");
}

/// The status and the costs that `engine` gives for the `count` best solutions.
fn status_and_costs(problem: &Problem, engine: Engine, count: usize) -> (Status, Vec<Vec<i64>>) {
    let settings = Settings {
        count,
        ..with_engine(engine)
    };
    let outcome = solve_checked(problem, &settings);
    (outcome.status, sort_keys(problem, &[], &outcome))
}

#[test]
fn engines_agree_on_mid_sized_problems() {
    for seed in seeds(70) {
        let random = &mut Rng::with_seed(seed);
        let scale = Scale::pick(random);
        let groups = random.usize(6..28);
        let problem = design_problem(random, groups, scale);
        let count = [1, 4][random.usize(..2)];

        let expected = status_and_costs(&problem, Engine::Auto, count);
        let by_lclass = status_and_costs(&problem, Engine::LClass, count);
        assert_eq!(by_lclass, expected, "seed {seed}");

        // Under tight limits, the relaxation loop is too slow for the larger ones.
        if groups < 13 {
            let by_relax = status_and_costs(&problem, Engine::Relax, count);
            assert_eq!(by_relax, expected, "seed {seed}");
        }
    }
}

#[test]
fn a_finished_search_repeats_itself() {
    for seed in seeds(3) {
        let problem = design_problem(&mut Rng::with_seed(seed), 70, Scale::Plain);
        let settings = with_count(3);

        let first = solve_checked(&problem, &settings);
        let second = solve_checked(&problem, &settings);
        assert_eq!(first.status, Status::Optimal);
        assert_eq!(second.solutions, first.solutions);
    }
}

#[test]
fn a_search_out_of_effort_repeats_itself() {
    let problem = design_problem(&mut Rng::with_seed(2), 120, Scale::Plain);
    let settings = Settings {
        effort: Some(40_000_000),
        ..with_count(100_000)
    };

    let first = solve_checked(&problem, &settings);
    let second = solve_checked(&problem, &settings);
    assert_eq!(first.status, Status::Feasible);
    assert_eq!(first.solutions, second.solutions);
    assert_eq!(first.bound, second.bound);
}

#[test]
fn an_optimal_hint_comes_back() {
    for seed in seeds(20) {
        let problem = design_problem(&mut Rng::with_seed(seed), 12, Scale::Plain);
        let many_optima = Settings {
            only_optima: true,
            ..with_count(50)
        };
        let optima = solve_checked(&problem, &many_optima).solutions;
        let Some(last) = optima.last() else {
            continue;
        };

        let hint = &last.values[..problem.decisions];
        let hinted = Settings {
            hint: Some(hint.to_vec()),
            ..Settings::default()
        };
        let outcome = solve_checked(&problem, &hinted);
        assert_eq!(&outcome.solutions[0].values[..problem.decisions], hint);
    }
}

#[test]
fn thousands_of_optima_are_listed() {
    // Every way to choose 7 of 14 is optimal.
    let chosen = Linear::count((0..14).map(|var| Var(var).lit()));
    let problem = Problem {
        vars: 14,
        decisions: 14,
        rows: vec![Row::at_least(chosen.clone(), 7)],
        objective: chosen,
    };

    let all_optima = Settings {
        only_optima: true,
        ..with_count(usize::MAX)
    };
    let outcome = solve_checked(&problem, &all_optima);
    assert_eq!(outcome.status, Status::Optimal);
    assert_eq!(outcome.solutions.len(), 3432);
}

#[test]
fn events_only_ever_improve() {
    let problem = design_problem(&mut Rng::with_seed(1), 12, Scale::Plain);
    for engine in ENGINES {
        let settings = with_engine(engine);
        let mut costs = Vec::new();
        let mut bounds = Vec::new();
        let outcome = solve(
            &problem,
            &settings,
            &Stop::new(),
            &mut |event| match event {
                Event::Improved(solution) => {
                    assert!(problem.admits(&solution.values));
                    costs.push(solution.cost);
                }
                Event::Bound(bound) => bounds.push(bound),
                Event::Settled(count) => assert_eq!(count, 1),
            },
        );

        assert!(costs.is_sorted_by(|a, b| a > b));
        assert!(bounds.is_sorted_by(|a, b| a < b));
        assert_eq!(costs.last(), Some(&outcome.bound));
        assert_eq!(bounds.last(), Some(&outcome.bound));
    }
}

#[test]
fn a_stopped_search_returns_what_it_has_and_proves_nothing() {
    let problem = design_problem(&mut Rng::with_seed(2), 120, Scale::Plain);
    let settings = with_count(100_000);

    // Stopped at its first solution.
    let stop = Stop::new();
    let outcome = solve(&problem, &settings, &stop, &mut |event| {
        if matches!(event, Event::Improved(_)) {
            stop.cancel();
        }
    });
    assert_eq!(outcome.status, Status::Feasible);
    assert!(problem.admits(&outcome.solutions[0].values));
    assert!(outcome.bound <= outcome.solutions[0].cost);

    // Stopped before it starts.
    let stop = Stop::new().within(Duration::ZERO);
    let outcome = solve(&problem, &settings, &stop, &mut |_| {});
    assert_eq!(outcome.status, Status::Unknown);
}

#[test]
fn weights_that_differ_below_floating_point_precision_are_told_apart() {
    let dearer = Var(0).lit();
    let cheaper = Var(1).lit();
    let weights = [
        (4_000_000_000_000_000_001, dearer),
        (4_000_000_000_000_000_000, cheaper),
    ];
    let problem = Problem {
        vars: 2,
        decisions: 2,
        rows: vec![Row::Clause(vec![dearer, cheaper])],
        objective: weights.into_iter().collect(),
    };

    for engine in ENGINES {
        let outcome = solve_checked(&problem, &with_engine(engine));
        assert_eq!(outcome.solutions[0].values, [false, true]);
    }
}
