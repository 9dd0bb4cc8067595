//! The second thread of the default engine: splr's relaxation loop and neighbourhood search.
//!
//! The two threads meet only between rounds, which are measured in counted work. At the start of a
//! round the helper gets the cutoff, the best solution and the root relaxation. At its end the
//! main thread waits for the helper's solutions and bound. So what each thread learns, and when,
//! does not depend on how they were scheduled. If the helper cannot start or dies, the main thread
//! goes on alone.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use super::sat_search::{Progress, SatSearch};
use crate::solve::pool::{Pool, UNBOUNDED, Wanted};
use crate::solve::postsolve::Reduced;
use crate::solve::problem::Solution;
use crate::solve::root_point::RootPoint;
use crate::solve::run::{Helper, Run};
use crate::solve::search::neighbourhood::NeighbourhoodSearch;
use crate::solve::stop::Stop;

/// The work of the shortest round. A search that ends within this much starts no thread.
const MIN_ROUND_WORK: u64 = 1_000_000;
const MAX_ROUND_WORK: u64 = 80_000_000;
/// How often the main thread checks its stop while it waits for the helper.
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// Differs from the main thread's seed, so that the two search different neighbourhoods.
const NEIGHBOURHOOD_SEED: u64 = 1;

/// What the helper is given at the start of a round.
struct Round {
    /// How much work to do.
    work: u64,
    cutoff: i128,
    /// The best bound that either thread has proved.
    bound: i128,
    best: Option<Solution>,
    root_point: Option<Arc<RootPoint>>,
}

/// The main thread's ends of the channels to and from the helper.
struct Channels {
    rounds: Sender<Round>,
    results: Receiver<Progress>,
}

/// The main thread's handle on the helper.
pub struct HelperThread {
    base: Arc<Reduced>,
    /// `None` until the thread is started.
    channels: Option<Channels>,
    /// The main thread's work at which the current round ends.
    round_end: u64,
    /// Ends the thread's work when the handle is dropped.
    stop: Stop,
}

impl HelperThread {
    /// Prepares a helper for `base`. Its thread starts only if the search lasts long enough.
    pub fn new(base: Arc<Reduced>) -> HelperThread {
        HelperThread {
            base,
            channels: None,
            round_end: MIN_ROUND_WORK,
            stop: Stop::new(),
        }
    }

    /// Takes the results of the last round and starts the next. `None` if there is no next round.
    fn next_round(&mut self, run: &mut Run) -> Option<()> {
        match &self.channels {
            Some(channels) => wait(&channels.results, run.stop)?.report_to(run),
            None => self.channels = Some(self.spawn()?),
        }
        if run.is_finished() {
            return None;
        }

        // Rounds grow with the search, so that a long one spends little of its time in meetings.
        let round_work = (run.work() / 4).clamp(MIN_ROUND_WORK, MAX_ROUND_WORK);
        self.round_end = run.work() + round_work;

        let round = Round {
            // The helper gets a little less work, so that the main thread seldom has to wait.
            work: round_work / 5 * 4,
            cutoff: run.pool.cutoff(),
            bound: run.bound(),
            best: run.pool.best().cloned(),
            root_point: run.root_point.clone(),
        };
        self.channels.as_ref()?.rounds.send(round).ok()
    }

    /// Starts the thread, if the system allows one.
    fn spawn(&self) -> Option<Channels> {
        let (round_sender, round_receiver) = channel();
        let (result_sender, result_receiver) = channel();
        let base = Arc::clone(&self.base);
        let stop = self.stop.clone();

        thread::Builder::new()
            .name("solver".into())
            .spawn(move || Worker::new(base, stop).serve(round_receiver, result_sender))
            .ok()?;
        Some(Channels {
            rounds: round_sender,
            results: result_receiver,
        })
    }
}

impl Helper for HelperThread {
    fn sync(&mut self, run: &mut Run) -> bool {
        if run.work() < self.round_end {
            return true;
        }
        self.next_round(run).is_some()
    }
}

impl Drop for HelperThread {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

/// Waits for the result of a round. `None` if the helper has died or `stop` is due.
fn wait(results: &Receiver<Progress>, stop: &Stop) -> Option<Progress> {
    loop {
        match results.recv_timeout(POLL_INTERVAL) {
            Ok(progress) => return Some(progress),
            Err(RecvTimeoutError::Timeout) if !stop.is_due() => {}
            Err(_) => return None,
        }
    }
}

/// What lives on the helper's thread. It gives each round whole to one of its two methods.
struct Worker {
    sat_search: SatSearch,
    neighbourhoods: NeighbourhoodSearch,
    stop: Stop,
    /// No row has weights, so cores are likely to bound as well as the linear relaxation does.
    is_pure_logic: bool,
    /// The bound that splr has proved by itself.
    sat_bound: i128,
    /// The work that splr has earned and not yet used. It gets a round when this covers one.
    sat_credit: u64,
}

impl Worker {
    fn new(base: Arc<Reduced>, stop: Stop) -> Worker {
        let is_pure_logic = base.program.rows.iter().all(|row| row.largest == 1);
        Worker {
            sat_search: SatSearch::new(base),
            neighbourhoods: NeighbourhoodSearch::new(NEIGHBOURHOOD_SEED),
            stop,
            is_pure_logic,
            sat_bound: -UNBOUNDED,
            sat_credit: 0,
        }
    }

    /// Works on each round that arrives, until the main thread drops its channels.
    fn serve(mut self, rounds: Receiver<Round>, results: Sender<Progress>) {
        for round in rounds {
            if results.send(self.work_on(round)).is_err() {
                return;
            }
        }
    }

    fn work_on(&mut self, round: Round) -> Progress {
        self.sat_credit += self.sat_share(&round);
        if self.sat_credit < round.work {
            return self.search_neighbourhoods(round);
        }

        self.sat_credit -= round.work;
        let progress = self.sat_search.step(round.work, round.cutoff, &self.stop);
        self.sat_bound = progress.bound;
        progress
    }

    /// How much of the round's work splr earns.
    fn sat_share(&self, round: &Round) -> u64 {
        let can_search_neighbourhoods = round.best.is_some() && round.root_point.is_some();
        let has_best_bound = self.sat_bound >= round.bound;
        if !can_search_neighbourhoods {
            round.work
        } else if has_best_bound {
            round.work / 8 * 7
        } else if self.is_pure_logic {
            round.work / 2
        } else {
            round.work / 8
        }
    }

    fn search_neighbourhoods(&mut self, round: Round) -> Progress {
        let mut run = Run::new(Pool::new(Wanted::BEST, 0, UNBOUNDED), &self.stop, None);
        run.root_point = round.root_point;
        if let Some(best) = round.best {
            run.offer(best);
        }

        // The last third of a round is too short to start another neighbourhood in.
        let mut work_left = round.work;
        while work_left > round.work / 3 {
            if self.neighbourhoods.search_one(&mut run, work_left).is_err() {
                break;
            }
            work_left = round.work.saturating_sub(run.work());
        }

        Progress {
            solutions: run.pool.into_solutions(),
            bound: self.sat_bound,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dead_or_silent_thread_does_not_hold_up_the_search() {
        let (sender, results) = channel();
        assert!(wait(&results, &Stop::new().within(Duration::ZERO)).is_none());

        drop(sender);
        assert!(wait(&results, &Stop::new()).is_none());
    }
}
