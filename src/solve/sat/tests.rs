//! Seeded comparisons with brute force.

use fastrand::Rng;

use super::{Ground, Inquiry, Prober, Relaxation, Verdict};
use crate::solve::problem::{Linear, Lit, Problem, Row, Var};
use crate::solve::stop::Stop;

fn random_lit(random: &mut Rng, vars: usize) -> Lit {
    Var(random.u32(..vars as u32)).is(random.bool())
}

fn random_sum(random: &mut Rng, vars: usize) -> Linear {
    let scale = [1, 1, 1, 1 << 54][random.usize(..4)];
    let weight = |random: &mut Rng| random.i64(-4..9) * scale + random.i64(0..2);
    let terms = (0..random.usize(..2 * vars)).map(|_| (weight(random), random_lit(random, vars)));
    Linear {
        terms: terms.collect(),
        constant: random.i64(-3..4),
    }
}

/// Clauses, overlapping groups and rows whose bounds lie near the value at a random point.
fn random_problem(random: &mut Rng, most_vars: usize) -> Problem {
    let vars = random.usize(1..=most_vars);
    let point: Vec<bool> = (0..vars).map(|_| random.u8(..3) == 0).collect();
    let mut rows = Vec::new();
    for _ in 0..random.usize(..2 * vars) {
        rows.push(match random.u8(..10) {
            0 | 1 => {
                let first = random.u32(..vars as u32);
                let members = (first..vars as u32).take(random.usize(1..15));
                let sum = Linear::count(members.map(|var| Var(var).is(random.u8(..9) > 0)));
                Row::between(sum, random.i64(0..2), random.i64(2..5) / 2)
            }
            2 | 3 => {
                let sum = random_sum(random, vars);
                let value = sum.value(&point);
                let least = random.bool().then(|| value - random.i64(0..6));
                Row::Linear {
                    sum,
                    least,
                    most: random.bool().then(|| value + random.i64(-1..6)),
                }
            }
            _ => Row::Clause(
                (0..random.usize(2..5))
                    .map(|_| random_lit(random, vars))
                    .collect(),
            ),
        });
    }
    Problem {
        vars,
        decisions: vars,
        rows,
        objective: random_sum(random, vars),
    }
}

fn points(vars: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1u32 << vars).map(move |bits| (0..vars).map(|var| bits >> var & 1 == 1).collect())
}

/// The least costs, taken one by one and excluded, in steps of `work`.
fn least_costs(problem: &Problem, count: usize, work: u64) -> Vec<i64> {
    let mut relaxation = Relaxation::new(problem);
    let (mut costs, mut best) = (Vec::new(), None);
    while costs.len() < count {
        let step = relaxation.step(work, None, &Stop::new());
        assert!(
            step.solutions
                .iter()
                .all(|solution| problem.admits(&solution.values))
        );
        best = step.solutions.last().cloned().or(best);
        if step.bound == i64::MAX {
            break;
        }
        if let Some(settled) = best.take_if(|best| best.cost <= step.bound) {
            assert_eq!(settled.cost, step.bound);
            relaxation.exclude(&settled.values);
            costs.push(settled.cost);
        }
    }
    costs
}

/// The least cost, with each solution tightening the cutoff.
fn optimum(problem: &Problem, work: u64) -> Option<i64> {
    let (mut relaxation, mut best) = (Relaxation::new(problem), None);
    loop {
        let step = relaxation.step(work, best.map(|cost| cost - 1), &Stop::new());
        best = step.solutions.last().map(|solution| solution.cost).or(best);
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
        let problem = random_problem(&mut random, if seed % 20 == 0 { 14 } else { 10 });
        let valid = points(problem.vars).filter(|point| problem.admits(point));
        let mut costs: Vec<i64> = valid.map(|point| problem.objective.value(&point)).collect();
        costs.sort_unstable();
        costs.truncate(6);
        feasible += usize::from(!costs.is_empty());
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
        let valid: Vec<_> = points(problem.vars)
            .filter(|point| problem.admits(point))
            .collect();
        let Some(ground) = Ground::new(&problem) else {
            assert!(valid.is_empty(), "seed {seed}");
            continue;
        };
        let mut prober = Prober::new(&ground);
        for lit in (0..problem.vars as u32).flat_map(|var| [Var(var).is(true), Var(var).is(false)])
        {
            // An attempt that is cut short must leave nothing wrong behind.
            prober.attempt(&[!lit], 300 * seed, &Stop::new());
            match prober.attempt(&[lit], u64::MAX, &Stop::new()) {
                Verdict::Witness(point) => assert!(valid.contains(&point) && lit.holds(&point)),
                Verdict::Refuted(_) => {
                    assert!(!valid.iter().any(|point| lit.holds(point)), "seed {seed}");
                    refuted += usize::from(!valid.is_empty());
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
    // Sums of even weights never make an odd total, which takes clauses exponential time to see.
    let mut random = Rng::with_seed(0);
    let mut problem = Problem {
        vars: 60,
        decisions: 60,
        ..Problem::default()
    };
    let sum: Linear = (0..60)
        .map(|var| (2 * random.i64(10..20), Var(var).lit()))
        .collect();
    problem
        .rows
        .extend((0..6).map(|var| Row::Clause(vec![Var(var).lit(), Var(var + 1).lit()])));
    problem
        .rows
        .extend([Row::at_most(sum.clone(), 801), Row::at_least(sum, 801)]);
    let mut inquiry = Inquiry::new(problem, (0..8).map(|row| (row, row)));
    let Verdict::Refuted(blamed) = inquiry.decide(&inquiry.labels(), &[], &Stop::new()) else {
        panic!("it has no solution");
    };
    assert_eq!(
        inquiry.minimal(blamed, &[], &Stop::new()),
        (vec![6, 7], true)
    );
}

/// Each pigeon pays unless it has a hole of its own. Only clauses say so, which makes the proof
/// long enough for restarts, forgetting and attempts at improving.
fn pigeons(holes: u32) -> Problem {
    let mut problem = Problem::default();
    let seats: Vec<Vec<Var>> = (0..holes + 2)
        .map(|_| problem.new_vars(holes as usize + 1).map(Var).collect())
        .collect();
    for (pigeon, own) in seats.iter().enumerate() {
        problem
            .rows
            .push(Row::Clause(own.iter().map(|seat| seat.lit()).collect()));
        problem
            .objective
            .terms
            .push((3 + pigeon as i64, own[0].lit()));
        for (seat, rival) in seats[..pigeon]
            .iter()
            .flat_map(|other| own.iter().zip(other).skip(1))
        {
            problem
                .rows
                .push(Row::Clause(vec![seat.is(false), rival.is(false)]));
        }
    }
    problem.decisions = problem.vars;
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
    let step = Relaxation::new(&pigeons(12)).step(u64::MAX, None, &stop);
    assert!(step.solutions.is_empty() && step.bound <= 7);
}

#[test]
fn a_clause_too_long_for_splr_is_kept() {
    let vars = 70_000;
    let mut rows = vec![Row::Clause((0..vars).map(|var| Var(var).lit()).collect())];
    rows.extend(
        (0..vars)
            .filter(|&var| var != 66_000)
            .map(|var| Row::Clause(vec![Var(var).is(false)])),
    );
    let objective = Linear::count([Var(66_000).lit()]);
    let problem = Problem {
        vars: vars as usize,
        decisions: 0,
        rows,
        objective,
    };
    assert_eq!(optimum(&problem, 1 << 40), Some(1));
}
