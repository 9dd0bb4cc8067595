//! Decides when the search restarts, in the manner of the Glucose solver.
//!
//! A learnt clause is better the fewer decision levels it spans, which is its literal block
//! distance (LBD). When the recent clauses are worse than usual, the search is in a poor region.
//! Both means are exponential moving averages.

/// About how many conflicts the recent mean looks back over.
const RECENT_WINDOW: u32 = 32;
/// About how many conflicts the usual mean looks back over.
const USUAL_WINDOW: u32 = 4096;
/// A restart is due once the recent mean is this many times the usual one.
const RESTART_MARGIN: f64 = 1.1;
const MIN_CONFLICTS_PER_RESTART: u32 = 32;
const MAX_CONFLICTS_PER_RESTART: u32 = 2048;

#[derive(Default)]
pub(super) struct Restarts {
    recent_lbd: f64,
    usual_lbd: f64,
    /// How many conflicts there have been, up to [`USUAL_WINDOW`]. Until a window is full, its mean
    /// is the plain mean of all of them.
    conflicts: u32,
    conflicts_since_restart: u32,
}

impl Restarts {
    /// Notes the `lbd` of a newly learnt clause, and says whether to restart now.
    pub fn is_due_after(&mut self, lbd: u16) -> bool {
        self.conflicts = (self.conflicts + 1).min(USUAL_WINDOW);
        self.conflicts_since_restart += 1;

        let lbd = f64::from(lbd);
        self.recent_lbd += (lbd - self.recent_lbd) / f64::from(self.conflicts.min(RECENT_WINDOW));
        self.usual_lbd += (lbd - self.usual_lbd) / f64::from(self.conflicts);

        let is_worse_than_usual = self.recent_lbd > RESTART_MARGIN * self.usual_lbd;
        let interval = if is_worse_than_usual {
            MIN_CONFLICTS_PER_RESTART
        } else {
            MAX_CONFLICTS_PER_RESTART
        };
        let is_due = self.conflicts_since_restart >= interval;
        if is_due {
            self.conflicts_since_restart = 0;
        }
        is_due
    }
}
