//! How a running search is told to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A deadline and a switch that end a search early. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// Stops only when cancelled.
    pub fn new() -> Stop {
        Stop::default()
    }

    /// Shares this switch, and also stops once `time` has passed from now.
    #[must_use]
    pub fn within(&self, time: Duration) -> Stop {
        // A time too long to add to the clock sets no deadline.
        let new_deadline = Instant::now().checked_add(time);
        let earliest = [self.deadline, new_deadline].into_iter().flatten().min();
        Stop {
            cancelled: Arc::clone(&self.cancelled),
            deadline: earliest,
        }
    }

    /// Asks every search that shares this switch to return its best so far.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the search should return now.
    pub fn is_due(&self) -> bool {
        self.is_cancelled() || self.is_past_deadline()
    }

    fn is_past_deadline(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| deadline <= Instant::now())
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// The time left until the deadline, if there is one.
    pub(crate) fn remaining(&self) -> Option<Duration> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The switch itself, for a signal handler to set.
    pub(crate) fn switch(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }
}
