//! What all parts of one search share: the pool, the proved bound, and the count of work.
//!
//! Work is counted in units of about a nanosecond, from the sizes of what is computed and never
//! from a clock. Every budget is in those units, so a search that finishes always takes one course.

use std::sync::Arc;

use super::pool::{Pool, UNBOUNDED};
use super::problem::Solution;
use super::request::Event;
use super::root_point::Guide;
use super::stop::Stop;

/// The work between two looks at the clock and the switch.
const LOOK_EVERY: u64 = 200_000;

/// The search is over: finished, stopped, or out of work.
#[derive(Clone, Copy, Debug)]
pub struct Halt;

/// A second search that works beside a run.
pub trait Helper {
    /// Exchanges results with `run` if that is due. Returns whether the helper goes on.
    fn trade(&mut self, run: &mut Run) -> bool;
}

pub struct Run<'a> {
    pub pool: Pool,
    pub stop: &'a Stop,
    /// The latest root relaxation, which neighbourhoods are chosen by.
    pub guide: Option<Arc<Guide>>,
    pub partner: Option<Box<dyn Helper>>,
    pub work_limit: u64,
    /// No solution that could still enter the pool costs less.
    bound: i128,
    work: u64,
    next_look: u64,
    on_event: Option<&'a mut dyn FnMut(Event)>,
}

impl<'a> Run<'a> {
    pub fn new(pool: Pool, stop: &'a Stop, on_event: Option<&'a mut dyn FnMut(Event)>) -> Run<'a> {
        let (guide, partner) = (None, None);
        Run {
            pool,
            stop,
            guide,
            partner,
            work_limit: u64::MAX,
            bound: -UNBOUNDED,
            work: 0,
            next_look: 0,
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

    /// Counts `work`, trades with the partner when a round is over, and says whether to go on.
    pub fn spend(&mut self, work: u64) -> Result<(), Halt> {
        self.work += work;
        if self.work >= self.next_look && !self.is_finished() {
            if self.stop.is_due() {
                return Err(Halt);
            }
            self.next_look = self.work + LOOK_EVERY;
            if let Some(mut partner) = self.partner.take() {
                self.partner = partner.trade(self).then_some(partner);
            }
        }
        if self.is_finished() || self.work >= self.work_limit {
            Err(Halt)
        } else {
            Ok(())
        }
    }

    /// Offers a valid solution to the pool.
    pub fn offer(&mut self, solution: Solution) {
        let improves = self
            .pool
            .best()
            .is_none_or(|best| solution.cost < best.cost);
        let kept = self.pool.offer(solution);
        if let (true, Some(best), Some(on_event)) =
            (kept && improves, self.pool.best(), &mut self.on_event)
        {
            on_event(Event::Improved(best));
        }
    }

    /// Takes note that every solution up to the cutoff is in the pool or costs at least `bound`.
    pub fn prove(&mut self, bound: i128) {
        let bound = bound.min(self.pool.cutoff() + 1);
        if bound <= self.bound {
            return;
        }
        let earlier = std::mem::replace(&mut self.bound, bound);
        let Some(on_event) = &mut self.on_event else {
            return;
        };
        let best = self.pool.best().map_or(UNBOUNDED, |best| best.cost.into());
        if let (true, Ok(least)) = (earlier < best, i64::try_from(bound.min(best))) {
            on_event(Event::Bound(least));
        }
        let settled = |bound| {
            self.pool
                .solutions()
                .take_while(|solution| i128::from(solution.cost) <= bound)
                .count()
        };
        if settled(bound) > settled(earlier) {
            on_event(Event::Settled(settled(bound)));
        }
    }

    /// Takes note that the whole search space is done with.
    pub fn exhaust(&mut self) {
        self.prove(UNBOUNDED + 1);
    }
}
