//! Core-guided search and the yes-or-no questions, against brute force and on hard small problems.

use fastrand::Rng;

use super::core_guided::CoreGuidedSearch;
use super::feasibility::FeasibilitySolver;
use super::probe::{ProbeProblem, Prober};
use super::verdict::Verdict;
use crate::solve::problem::{Linear, Lit, Problem, Row, Var};
use crate::solve::stop::Stop;

fn random_lit(random: &mut Rng, vars: usize) -> Lit {
    Var(random.u32(..vars as u32)).is(random.bool())
}

/// A sum that may repeat variables. One in four has weights too large for a float to hold exactly.
fn random_sum(random: &mut Rng, vars: usize) -> Linear {
    let scale = [1, 1, 1, 1 << 54][random.usize(..4)];
    let mut terms = Vec::new();
    for _ in 0..random.usize(..2 * vars) {
        let weight = random.i64(-4..9) * scale + random.i64(0..2);
        terms.push((weight, random_lit(random, vars)));
    }
    Linear {
        terms,
        constant: random.i64(-3..4),
    }
}

/// A count over a run of variables, which is often a group.
fn random_count_row(random: &mut Rng, vars: usize) -> Row {
    let first = random.u32(..vars as u32);
    let members = (first..vars as u32).take(random.usize(1..15));
    let sum = Linear::count(members.map(|var| Var(var).is(random.u8(..9) > 0)));
    Row::between(sum, random.i64(0..2), random.i64(2..5) / 2)
}

/// A row whose bounds lie near its value at `point`.
fn random_linear_row(random: &mut Rng, point: &[bool]) -> Row {
    let sum = random_sum(random, point.len());
    let value = sum.value(point);
    let least = random.bool().then(|| value - random.i64(0..6));
    let most = random.bool().then(|| value + random.i64(-1..6));
    Row::Linear { sum, least, most }
}

fn random_clause(random: &mut Rng, vars: usize) -> Row {
    let length = random.usize(2..5);
    Row::Clause((0..length).map(|_| random_lit(random, vars)).collect())
}

/// Clauses, overlapping groups and linear rows, over at most `max_vars` variables.
fn random_problem(random: &mut Rng, max_vars: usize) -> Problem {
    let vars = random.usize(1..=max_vars);
    let point: Vec<bool> = (0..vars).map(|_| random.u8(..3) == 0).collect();

    let mut rows = Vec::new();
    for _ in 0..random.usize(..2 * vars) {
        rows.push(match random.u8(..10) {
            0 | 1 => random_count_row(random, vars),
            2 | 3 => random_linear_row(random, &point),
            _ => random_clause(random, vars),
        });
    }

    Problem {
        vars,
        decisions: vars,
        rows,
        objective: random_sum(random, vars),
    }
}

/// Every solution of `problem`, by brute force.
fn all_solutions(problem: &Problem) -> Vec<Vec<bool>> {
    let mut solutions = Vec::new();
    for bits in 0..1u32 << problem.vars {
        let point: Vec<bool> = (0..problem.vars).map(|var| bits >> var & 1 == 1).collect();
        if problem.admits(&point) {
            solutions.push(point);
        }
    }
    solutions
}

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

#[test]
fn probes_equal_brute_force() {
    let mut refuted = 0;
    for seed in 0..300 {
        let problem = random_problem(&mut Rng::with_seed(seed), 9);
        let solutions = all_solutions(&problem);
        let Some(probe_problem) = ProbeProblem::new(&problem) else {
            assert!(solutions.is_empty(), "seed {seed}");
            continue;
        };

        let mut prober = Prober::new(&probe_problem);
        let vars = (0..problem.vars as u32).map(Var);
        for lit in vars.flat_map(|var| [var.is(true), var.is(false)]) {
            // An attempt that is cut short must leave nothing wrong behind.
            prober.attempt(&[!lit], 300 * seed, &Stop::new());

            match prober.attempt(&[lit], u64::MAX, &Stop::new()) {
                Verdict::Witness(point) => assert!(solutions.contains(&point) && lit.holds(&point)),
                Verdict::Refuted(_) => {
                    assert!(
                        !solutions.iter().any(|point| lit.holds(point)),
                        "seed {seed}"
                    );
                    if !solutions.is_empty() {
                        refuted += 1;
                    }
                    prober.require(!lit);
                }
                Verdict::Unknown => panic!("seed {seed}"),
            }
        }
    }
    assert!(refuted > 100, "{refuted}");
}

#[test]
fn a_conflict_too_hard_for_clauses_is_still_minimal() {
    let mut problem = Problem {
        vars: 60,
        decisions: 60,
        ..Problem::default()
    };
    // Rows 0 to 5 have no part in the conflict.
    for var in 0..6 {
        problem
            .rows
            .push(Row::Clause(vec![Var(var).lit(), Var(var + 1).lit()]));
    }

    // Even weights never make an odd total, which takes clauses exponential time to see.
    let mut random = Rng::with_seed(0);
    let sum: Linear = (0..60)
        .map(|var| (2 * random.i64(10..20), Var(var).lit()))
        .collect();
    problem.rows.push(Row::at_most(sum.clone(), 801));
    problem.rows.push(Row::at_least(sum, 801));

    let mut solver = FeasibilitySolver::new(problem, (0..8).map(|row| (row, row)));
    let Verdict::Refuted(conflict) = solver.decide(&solver.labels(), &[], &Stop::new()) else {
        panic!("it has no solution");
    };
    assert_eq!(
        solver.minimise_conflict(conflict, &[], &Stop::new()),
        (vec![6, 7], true)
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
