//! Adaptive large neighbourhood search: frees some decisions, holds the others as in the best
//! solution, and gives what is left to branch and bound for a short while.
//!
//! [`selection`] has several shapes of neighbourhood. The work goes to those that have found better
//! solutions. Each shape grows while its problems are finished in time, and shrinks when they are
//! not.

mod selection;

use std::sync::Arc;

use super::tree::{self, Scope};
use crate::solve::pool::{Pool, Wanted};
use crate::solve::postsolve::Reduced;
use crate::solve::presolve::presolve;
use crate::solve::problem::Lit;
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;
use crate::solve::run::{Halt, Run};
use selection::{Shape, hold_best, hold_whole_decisions};

const SHAPES: [Shape; 3] = [Shape::Differing, Shape::Patches(2), Shape::Patches(12)];

/// The size of a neighbourhood is the number of decisions that it frees.
const MIN_SIZE: f64 = 10.0;
const MAX_FIRST_SIZE: f64 = 200.0;
/// Beyond [`MIN_SIZE`], the share of all decisions that the first neighbourhood may free, and that
/// any may.
const MAX_FIRST_SHARE: f64 = 0.3;
const MAX_SHARE: f64 = 0.7;

/// What the size is multiplied by after a search that finished in a quarter of its work, after one
/// that finished later, and after one that did not finish.
const FAST_GROWTH: f64 = 1.3;
const SLOW_GROWTH: f64 = 1.05;
const SHRINKAGE: f64 = 0.8;

/// The work that one neighbourhood may take, for each coefficient of the program and in all.
const MAX_WORK_PER_COEFFICIENT: u64 = 2000;
const MAX_WORK: u64 = 30_000_000;
/// After failures, the pause before the next neighbourhood is at most so many times the last one.
const MAX_PAUSE_RATIO: u64 = 30;

/// One shape of neighbourhood, with its current size and its record.
struct Strategy {
    shape: Shape,
    size: f64,
    work: u64,
    successes: u64,
}

impl Strategy {
    fn new(shape: Shape) -> Strategy {
        Strategy {
            shape,
            size: MAX_FIRST_SIZE,
            work: 0,
            successes: 0,
        }
    }

    fn work_per_success(&self) -> u64 {
        self.work / (1 + self.successes)
    }

    /// Adapts the size to how the search of one neighbourhood went.
    fn resize(&mut self, search: &Run, decisions: usize) {
        let factor = if !search.is_finished() {
            SHRINKAGE
        } else if 4 * search.work() < search.work_limit {
            FAST_GROWTH
        } else {
            SLOW_GROWTH
        };
        let max_size = MIN_SIZE + MAX_SHARE * decisions as f64;
        self.size = (self.size * factor).clamp(MIN_SIZE, max_size);
    }
}

/// Searches one neighbourhood after another, and learns which are worth it.
pub struct NeighbourhoodSearch {
    strategies: [Strategy; SHAPES.len()],
    random: fastrand::Rng,
    /// The work of all neighbourhoods since the last that gave a better solution.
    work_since_success: u64,
    /// The work of the run at which the next neighbourhood is due.
    next_due: u64,
}

impl NeighbourhoodSearch {
    pub fn new(seed: u64) -> NeighbourhoodSearch {
        NeighbourhoodSearch {
            strategies: SHAPES.map(Strategy::new),
            random: fastrand::Rng::with_seed(seed),
            work_since_success: 0,
            next_due: 0,
        }
    }

    /// Searches one neighbourhood if one is due. The pauses between them grow as they fail.
    pub fn search_if_due(&mut self, run: &mut Run) -> Result<(), Halt> {
        let Some(root) = &run.root_point else {
            return Ok(());
        };
        if run.work() < self.next_due {
            return Ok(());
        }

        let max_work = root.reduced.program.size() * MAX_WORK_PER_COEFFICIENT;
        let work = self.search_one(run, max_work)?;
        let pause_ratio = (self.work_since_success / max_work.max(1)).min(MAX_PAUSE_RATIO);
        self.next_due = run.work() + work * pause_ratio;
        Ok(())
    }

    /// Searches one neighbourhood for about `max_work` at most, and returns the work that it took.
    pub fn search_one(&mut self, run: &mut Run, max_work: u64) -> Result<u64, Halt> {
        let Some(root) = run.root_point.clone() else {
            return Ok(0);
        };
        let Reduced { program, postsolve } = &*root.reduced;
        let strategies = self.strategies.iter_mut();
        let Some(strategy) = strategies.min_by_key(|strategy| strategy.work_per_success()) else {
            return Ok(0);
        };

        // Choose the decisions to hold.
        let is_first_use = strategy.work == 0;
        if is_first_use {
            let max_size = MIN_SIZE + MAX_FIRST_SHARE * program.decisions as f64;
            strategy.size = strategy.size.min(max_size);
        }
        let held = match run.pool.best() {
            Some(best) => {
                let best = postsolve.project(&best.values);
                hold_best(
                    &root,
                    &best,
                    strategy.shape,
                    strategy.size as usize,
                    &mut self.random,
                )
            }
            None => hold_whole_decisions(&root, &mut self.random),
        };

        // Search the rest in a run of its own, whose bounds say nothing about the whole problem.
        let pool = Pool::new(Wanted::BEST, 0, run.pool.ceiling());
        let mut inner = Run::new(pool, run.stop, None);
        inner.work_limit = max_work.min(MAX_WORK);
        match search_holding(&root.reduced, &held, &mut inner) {
            Ok(()) | Err(Halt) => strategy.resize(&inner, program.decisions),
        }
        let work = inner.work() + 60 * program.size() + 1000;

        // Only a new best solution is a success. The tree fills the rest of a pool more cheaply.
        let best_before = run.pool.best_cost();
        for solution in inner.pool.into_solutions() {
            run.offer(solution);
        }
        let is_success = run.pool.best_cost() != best_before;
        strategy.work += work;
        if is_success {
            strategy.successes += 1;
            self.work_since_success = 0;
        } else {
            self.work_since_success += work;
        }

        run.spend(work)?;
        Ok(work)
    }
}

/// Runs branch and bound on what presolve leaves of `reduced` when the `held` literals are true.
fn search_holding(reduced: &Reduced, held: &[Lit], run: &mut Run) -> Result<(), Halt> {
    let assumed = consistent_closure(&reduced.program, held);
    let Ok(rest) = presolve(&reduced.program, &assumed, run.stop) else {
        run.finish();
        return Ok(());
    };

    let rest = reduced.compose(rest);
    run.spend(200 * rest.program.size())?;
    tree::search(Arc::new(rest), Scope::Neighbourhood, &mut |_| Ok(()), run)
}

/// All that follows from `lits`, leaving out each literal that conflicts with those before it.
fn consistent_closure(program: &Program, lits: &[Lit]) -> Vec<Lit> {
    let mut propagator = Propagator::new(program);
    for &lit in lits {
        propagator.try_assume(lit);
    }
    propagator.trail().to_vec()
}
