//! Runs splr's relaxation loop on a program, for any number of solutions.
//!
//! The loop seeks one cheapest solution. Once its bound reaches that solution's cost, the solution
//! is settled and excluded, and the same loop goes on to the next.

use std::sync::Arc;

use crate::solve::pool::UNBOUNDED;
use crate::solve::postsolve::Reduced;
use crate::solve::problem::Solution;
use crate::solve::run::{Halt, Run};
use crate::solve::sat::{Relaxation, Step};
use crate::solve::stop::Stop;

/// The work between two reports when the loop searches alone.
const STEP: u64 = 2_000_000;

/// What a stretch of search established.
pub struct Report {
    pub solutions: Vec<Solution>,
    /// Any solution up to the cutoff that was never reported costs at least this.
    pub bound: i128,
}

impl Report {
    pub fn deliver(self, run: &mut Run) {
        self.solutions
            .into_iter()
            .for_each(|solution| run.offer(solution));
        run.prove(self.bound);
    }
}

pub struct Logic {
    base: Arc<Reduced>,
    relaxation: Relaxation,
    /// The cheapest solution that is not excluded yet, with the loop's own measure of its cost.
    unsettled: Option<Solution>,
}

impl Logic {
    pub fn new(base: Arc<Reduced>) -> Logic {
        Logic {
            relaxation: Relaxation::new(&base.program.to_problem()),
            base,
            unsettled: None,
        }
    }

    pub fn step(&mut self, work: u64, cutoff: i128, stop: &Stop) -> Report {
        let objective = &self.base.program.objective;
        let lowest = objective.lowest_level();
        let most =
            (cutoff < UNBOUNDED).then(|| objective.level_within(cutoff).saturating_sub(lowest));
        let Step { solutions, bound } = self.relaxation.step(work, most, stop);
        if let Some(cheapest) = solutions.last() {
            self.unsettled = Some(cheapest.clone());
        }
        let settled = self.unsettled.take_if(|solution| solution.cost <= bound);
        settled.inspect(|solution| self.relaxation.exclude(&solution.values));
        let priced = solutions
            .into_iter()
            .filter_map(|Solution { values, cost }| {
                Some(Solution {
                    cost: objective.cost(lowest + cost).try_into().ok()?,
                    values,
                })
            });
        let bound = if bound == i64::MAX {
            UNBOUNDED + 1
        } else {
            objective.cost(lowest + bound.max(0))
        };
        Report {
            solutions: priced.collect(),
            bound,
        }
    }
}

/// Searches with the loop alone until `run` is finished or halts.
pub fn search(base: Arc<Reduced>, run: &mut Run) -> Result<(), Halt> {
    let mut logic = Logic::new(base);
    loop {
        run.spend(STEP)?;
        logic.step(STEP, run.pool.cutoff(), run.stop).deliver(run);
    }
}
