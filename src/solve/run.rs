//! What all parts of one search share: the pool, the proved bound, and the count of work.
//!
//! Work is counted in units of about a nanosecond, from the sizes of what is computed and never
//! from a clock. Every budget is in those units, so a search that finishes always takes the same
//! course. A formula such as `work += 20 + 4 * terms` anywhere in the solver estimates the time of
//! the code beside it. Changing one moves the budgets, and may change which of several equally
//! good solutions is found.

use std::sync::Arc;

use super::pool::{Pool, UNBOUNDED};
use super::problem::Solution;
use super::request::Event;
use super::root_point::RootPoint;
use super::stop::Stop;

/// The work between two checks of the [`Stop`] and the [`Helper`].
const WORK_BETWEEN_CHECKS: u64 = 200_000;

/// The search is over: finished, stopped, or out of work.
#[derive(Clone, Copy, Debug)]
pub struct Halt;

/// A second search that works beside a run.
pub trait Helper {
    /// Exchanges results with `run` if that is due. Returns whether the helper goes on working.
    fn sync(&mut self, run: &mut Run) -> bool;
}

/// One search in progress. A method reports its work, solutions and bounds here, and is told when
/// to halt.
pub struct Run<'a> {
    pub pool: Pool,
    pub stop: &'a Stop,
    /// The point of the latest root relaxation, once there is one.
    pub root_point: Option<Arc<RootPoint>>,
    pub helper: Option<Box<dyn Helper>>,
    /// The run halts once it has done this much work.
    pub work_limit: u64,
    /// No solution that could still enter the pool costs less.
    bound: i128,
    work: u64,
    /// The work at which the stop and the helper are next checked.
    next_check: u64,
    on_event: Option<&'a mut dyn FnMut(Event)>,
}

impl<'a> Run<'a> {
    pub fn new(pool: Pool, stop: &'a Stop, on_event: Option<&'a mut dyn FnMut(Event)>) -> Run<'a> {
        Run {
            pool,
            stop,
            root_point: None,
            helper: None,
            work_limit: u64::MAX,
            bound: -UNBOUNDED,
            work: 0,
            next_check: 0,
            on_event,
        }
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn bound(&self) -> i128 {
        self.bound
    }

    /// Whether nothing worth a search is left.
    pub fn is_finished(&self) -> bool {
        self.bound > self.pool.cutoff()
    }

    /// Counts `work`, and fails if the search should not go on.
    pub fn spend(&mut self, work: u64) -> Result<(), Halt> {
        self.work += work;

        if self.work >= self.next_check && !self.is_finished() {
            if self.stop.is_due() {
                return Err(Halt);
            }
            self.next_check = self.work + WORK_BETWEEN_CHECKS;
            self.sync_helper();
        }

        if self.is_finished() || self.work >= self.work_limit {
            return Err(Halt);
        }
        Ok(())
    }

    fn sync_helper(&mut self) {
        let Some(mut helper) = self.helper.take() else {
            return;
        };
        let is_working = helper.sync(self);
        if is_working {
            self.helper = Some(helper);
        }
    }

    /// Offers a valid solution to the pool, and reports it if it is the best so far.
    pub fn offer(&mut self, solution: Solution) {
        let is_improvement = self
            .pool
            .best_cost()
            .is_none_or(|best| solution.cost < best);
        let is_kept = self.pool.offer(solution);
        if is_kept
            && is_improvement
            && let Some(best) = self.pool.best()
            && let Some(on_event) = &mut self.on_event
        {
            on_event(Event::Improved(best));
        }
    }

    /// Records that every solution up to the cutoff is in the pool or costs at least `bound`.
    pub fn prove(&mut self, bound: i128) {
        let bound = bound.min(self.pool.cutoff() + 1);
        if bound > self.bound {
            let previous = std::mem::replace(&mut self.bound, bound);
            self.report_bound(previous);
        }
    }

    /// Records that the whole search space has been covered.
    pub fn finish(&mut self) {
        self.prove(UNBOUNDED + 1);
    }

    /// Tells the caller what follows from the rise of the bound from `previous`.
    fn report_bound(&mut self, previous: i128) {
        let Some(on_event) = &mut self.on_event else {
            return;
        };

        // The caller's bound is on the least cost, so it ends at the best solution.
        let best = self.pool.best_cost().map_or(UNBOUNDED, i128::from);
        if previous < best
            && let Ok(bound) = i64::try_from(self.bound.min(best))
        {
            on_event(Event::Bound(bound));
        }

        let settled = self.pool.count_within(self.bound);
        if settled > self.pool.count_within(previous) {
            on_event(Event::Settled(settled));
        }
    }
}
