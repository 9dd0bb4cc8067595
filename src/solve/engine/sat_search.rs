//! Runs splr's relaxation loop on a program, for any number of solutions.
//!
//! The loop seeks one cheapest solution. Once its bound reaches that solution's cost, the solution
//! is settled and excluded, and the same loop goes on to the next.
//!
//! The loop counts cost in levels above the lowest, which this file converts to and from.

use std::sync::Arc;

use crate::solve::pool::UNBOUNDED;
use crate::solve::postsolve::Reduced;
use crate::solve::problem::Solution;
use crate::solve::run::{Halt, Run};
use crate::solve::sat::{CoreGuidedSearch, Step};
use crate::solve::stop::Stop;

/// The work between two reports when the loop searches alone.
const WORK_PER_STEP: u64 = 2_000_000;

/// Searches with the loop alone until `run` is finished or halts.
pub fn search(base: Arc<Reduced>, run: &mut Run) -> Result<(), Halt> {
    let mut sat_search = SatSearch::new(base);
    loop {
        run.spend(WORK_PER_STEP)?;
        let progress = sat_search.step(WORK_PER_STEP, run.pool.cutoff(), run.stop);
        progress.report_to(run);
    }
}

/// What a stretch of search established.
pub struct Progress {
    pub solutions: Vec<Solution>,
    /// Any solution up to the cutoff that was never reported costs at least this.
    pub bound: i128,
}

impl Progress {
    pub fn report_to(self, run: &mut Run) {
        for solution in self.solutions {
            run.offer(solution);
        }
        run.prove(self.bound);
    }
}

/// The relaxation loop on one program, which can be resumed step by step.
pub struct SatSearch {
    base: Arc<Reduced>,
    core_guided: CoreGuidedSearch,
    /// The cheapest solution that is not excluded yet, with its cost as the loop counts it.
    unsettled: Option<Solution>,
}

impl SatSearch {
    pub fn new(base: Arc<Reduced>) -> SatSearch {
        SatSearch {
            core_guided: CoreGuidedSearch::new(&base.program.to_problem()),
            base,
            unsettled: None,
        }
    }

    /// Does about `work` more of the search, among solutions that cost at most `cutoff`.
    pub fn step(&mut self, work: u64, cutoff: i128, stop: &Stop) -> Progress {
        let objective = &self.base.program.objective;
        let lowest = objective.lowest_level();
        let max_levels =
            (cutoff < UNBOUNDED).then(|| objective.level_within(cutoff).saturating_sub(lowest));
        let Step {
            mut solutions,
            bound,
        } = self.core_guided.step(work, max_levels, stop);

        // Once the cheapest solution is proved so, exclude it to make way for the next.
        if let Some(cheapest) = solutions.last() {
            self.unsettled = Some(cheapest.clone());
        }
        if let Some(settled) = self.unsettled.take_if(|solution| solution.cost <= bound) {
            self.core_guided.exclude(&settled.values);
        }

        // Turn the loop's levels back into costs.
        solutions.retain_mut(|solution| {
            let Ok(cost) = i64::try_from(objective.cost(lowest + solution.cost)) else {
                return false;
            };
            solution.cost = cost;
            true
        });
        let is_exhausted = bound == i64::MAX;
        let bound = if is_exhausted {
            UNBOUNDED + 1
        } else {
            objective.cost(lowest + bound.max(0))
        };
        Progress { solutions, bound }
    }
}
