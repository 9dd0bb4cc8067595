//! The second thread of the default engine: splr's relaxation loop and neighbourhood search.
//!
//! The threads trade in rounds that are measured in counted work. At the start of a round the
//! partner gets the cutoff, the best solution and the root relaxation; at its end the tree waits for
//! the partner's solutions and bound. So what each thread learns, and when, does not depend on how
//! they were scheduled. If the partner cannot start or dies, the tree goes on alone.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use super::sat_search::{Logic, Report};
use crate::solve::pool::{Pool, UNBOUNDED, Wanted};
use crate::solve::postsolve::Reduced;
use crate::solve::problem::Solution;
use crate::solve::root_point::Guide;
use crate::solve::run::{Helper, Run};
use crate::solve::search::neighbourhood::Improver;
use crate::solve::stop::Stop;

/// No thread is started for a search that ends within one shortest round.
const SHORTEST_ROUND: u64 = 1_000_000;
const LONGEST_ROUND: u64 = 80_000_000;
/// How often a waiting thread looks whether it should stop.
const PATIENCE: Duration = Duration::from_millis(5);

struct Assignment {
    work: u64,
    cutoff: i128,
    bound: i128,
    best: Option<Solution>,
    guide: Option<Arc<Guide>>,
}

pub struct Partner {
    base: Arc<Reduced>,
    channels: Option<(Sender<Assignment>, Receiver<Report>)>,
    round_ends: u64,
    /// Ends the thread's work when the search no longer needs it.
    dismissal: Stop,
}

impl Partner {
    pub fn new(base: Arc<Reduced>) -> Partner {
        Partner {
            base,
            channels: None,
            round_ends: SHORTEST_ROUND,
            dismissal: Stop::new(),
        }
    }

    fn next_round(&mut self, run: &mut Run) -> Option<()> {
        match &self.channels {
            Some((_, reports)) => wait(reports, run.stop)?.deliver(run),
            None => self.start()?,
        }
        if run.is_finished() {
            return None;
        }
        let work = (run.work() / 4).clamp(SHORTEST_ROUND, LONGEST_ROUND);
        self.round_ends = run.work() + work;
        let (cutoff, bound, best) = (run.pool.cutoff(), run.bound(), run.pool.best().cloned());
        // A little less than the round, so that the tree seldom has to wait.
        let assignment = Assignment {
            work: work / 5 * 4,
            cutoff,
            bound,
            best,
            guide: run.guide.clone(),
        };
        self.channels.as_ref()?.0.send(assignment).ok()
    }

    fn start(&mut self) -> Option<()> {
        let ((assign, assignments), (report, reports)) = (channel(), channel());
        let (base, stop) = (Arc::clone(&self.base), self.dismissal.clone());
        let serve = move || {
            let mut worker = Worker::new(base);
            assignments
                .iter()
                .try_for_each(|assignment| report.send(worker.work_on(assignment, &stop)))
        };
        thread::Builder::new()
            .name("solver".into())
            .spawn(serve)
            .ok()?;
        self.channels = Some((assign, reports));
        Some(())
    }
}

impl Helper for Partner {
    fn trade(&mut self, run: &mut Run) -> bool {
        run.work() < self.round_ends || self.next_round(run).is_some()
    }
}

impl Drop for Partner {
    fn drop(&mut self) {
        self.dismissal.cancel();
    }
}

fn wait(reports: &Receiver<Report>, stop: &Stop) -> Option<Report> {
    loop {
        match reports.recv_timeout(PATIENCE) {
            Ok(report) => return Some(report),
            Err(RecvTimeoutError::Timeout) if !stop.is_due() => {}
            Err(_) => return None,
        }
    }
}

struct Worker {
    logic: Logic,
    improver: Improver,
    /// No row has weights, so cores are likely to bound as well as the relaxation.
    is_pure_logic: bool,
    /// The loop's own bound.
    bound: i128,
    /// The work that the loop has been promised and not been given yet.
    owed: u64,
}

impl Worker {
    fn new(base: Arc<Reduced>) -> Worker {
        let is_pure_logic = base.program.rows.iter().all(|row| row.largest == 1);
        Worker {
            logic: Logic::new(base),
            improver: Improver::new(1),
            is_pure_logic,
            bound: -UNBOUNDED,
            owed: 0,
        }
    }

    /// Gives the round to splr or to neighbourhoods. splr has every round until there is a solution
    /// to improve, and most of them while its bound is the better one.
    fn work_on(&mut self, assignment: Assignment, stop: &Stop) -> Report {
        let Assignment {
            work,
            cutoff,
            bound,
            best,
            guide,
        } = assignment;
        self.owed += match (&best, &guide) {
            (None, _) | (_, None) => work,
            _ if self.bound >= bound => work / 8 * 7,
            _ if self.is_pure_logic => work / 2,
            _ => work / 8,
        };
        if self.owed >= work {
            self.owed -= work;
            let report = self.logic.step(work, cutoff, stop);
            self.bound = report.bound;
            return report;
        }
        let mut run = Run::new(Pool::new(Wanted::BEST, 0, UNBOUNDED), stop, None);
        run.guide = guide;
        best.into_iter().for_each(|best| run.offer(best));
        let mut budget = work;
        while budget > work / 3 && self.improver.improve(&mut run, budget).is_ok() {
            budget = work.saturating_sub(run.work());
        }
        Report {
            solutions: run.pool.into_solutions(),
            bound: self.bound,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dead_or_silent_thread_does_not_hold_up_the_search() {
        let (report, reports) = channel();
        assert!(wait(&reports, &Stop::new().within(Duration::ZERO)).is_none());
        drop(report);
        assert!(wait(&reports, &Stop::new()).is_none());
    }
}
