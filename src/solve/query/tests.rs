//! The yes-or-no questions, against brute force and on a hard small problem.

use fastrand::Rng;

use super::feasibility::FeasibilitySolver;
use super::probe::{ProbeProblem, Prober};
use super::verdict::Verdict;
use crate::solve::problem::{Linear, Problem, Row, Var};
use crate::solve::sat::random_problems::{all_solutions, random_problem};
use crate::solve::stop::Stop;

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
