//! Core-guided search, against brute force and on hard small problems.

use fastrand::Rng;

use super::core_guided::CoreGuidedSearch;
use super::random_problems::{all_solutions, random_problem};
use crate::solve::problem::{Linear, Problem, Row, Var};
use crate::solve::stop::Stop;

/// The `count` least costs, found by excluding each optimum in turn, in steps of `work`.
fn least_costs(problem: &Problem, count: usize, work: u64) -> Vec<i64> {
    let mut search = CoreGuidedSearch::new(problem);
    let mut costs = Vec::new();
    let mut best = None;

    while costs.len() < count {
        let step = search.step(work, None, &Stop::new());
        for solution in step.solutions {
            assert!(problem.admits(&solution.values));
            best = Some(solution);
        }
        if step.bound == i64::MAX {
            break;
        }

        if let Some(optimal) = best.take_if(|best| best.cost <= step.bound) {
            assert_eq!(optimal.cost, step.bound);
            search.exclude(&optimal.values);
            costs.push(optimal.cost);
        }
    }
    costs
}

/// The least cost, found by letting each solution tighten the cutoff, in steps of `work`.
fn optimum(problem: &Problem, work: u64) -> Option<i64> {
    let mut search = CoreGuidedSearch::new(problem);
    let mut best = None;
    loop {
        let cutoff = best.map(|cost| cost - 1);
        let step = search.step(work, cutoff, &Stop::new());
        if let Some(solution) = step.solutions.last() {
            best = Some(solution.cost);
        }
        if step.bound == i64::MAX {
            return best;
        }
    }
}

#[test]
fn the_least_costs_equal_brute_force() {
    let mut feasible = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let max_vars = if seed % 20 == 0 { 14 } else { 10 };
        let problem = random_problem(&mut random, max_vars);

        let solutions = all_solutions(&problem);
        let mut costs: Vec<i64> = solutions
            .iter()
            .map(|point| problem.objective.value(point))
            .collect();
        costs.sort_unstable();
        costs.truncate(6);
        if !costs.is_empty() {
            feasible += 1;
        }

        let work = [5_000, 10_000_000][random.usize(..2)];
        assert_eq!(least_costs(&problem, 6, work), costs, "seed {seed}");
        assert_eq!(
            optimum(&problem, work),
            costs.first().copied(),
            "seed {seed}"
        );
    }
    assert!(
        (100..280).contains(&feasible),
        "{feasible} feasible problems"
    );
}

/// A pigeonhole problem with two pigeons too many, in which a pigeon without a hole pays.
///
/// Only clauses say that a hole takes one pigeon. That makes the proof long enough for restarts,
/// for forgetting clauses and for attempts at improving.
fn pigeons(holes: u32) -> Problem {
    let mut problem = Problem::default();
    // The first seat of each pigeon is outside, and the others are the holes.
    let all_seats: Vec<Vec<Var>> = (0..holes + 2)
        .map(|_| problem.new_vars(holes as usize + 1).map(Var).collect())
        .collect();
    problem.decisions = problem.vars;

    for (pigeon, seats) in all_seats.iter().enumerate() {
        let sits_somewhere = seats.iter().map(|seat| seat.lit()).collect();
        problem.rows.push(Row::Clause(sits_somewhere));
        problem
            .objective
            .terms
            .push((3 + pigeon as i64, seats[0].lit()));

        for other_seats in &all_seats[..pigeon] {
            for (seat, other) in seats.iter().zip(other_seats).skip(1) {
                problem
                    .rows
                    .push(Row::Clause(vec![seat.is(false), other.is(false)]));
            }
        }
    }
    problem
}

#[test]
fn a_long_proof_survives_being_paused() {
    assert_eq!(optimum(&pigeons(6), 300_000), Some(7));
    assert_eq!(least_costs(&pigeons(7), 2, 3_000_000), [7, 7]);
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let stop = Stop::new();
    stop.cancel();
    let step = CoreGuidedSearch::new(&pigeons(12)).step(u64::MAX, None, &stop);
    assert!(step.solutions.is_empty() && step.bound <= 7);
}

#[test]
fn a_clause_too_long_for_splr_is_kept() {
    // Only one variable of the long clause is free to make it hold, and that one has a cost.
    let vars = 70_000;
    let free = 66_000;
    let mut rows = vec![Row::Clause((0..vars).map(|var| Var(var).lit()).collect())];
    for var in (0..vars).filter(|&var| var != free) {
        rows.push(Row::Clause(vec![Var(var).is(false)]));
    }

    let problem = Problem {
        vars: vars as usize,
        decisions: 0,
        rows,
        objective: Linear::count([Var(free).lit()]),
    };
    assert_eq!(optimum(&problem, 1 << 40), Some(1));
}
