//! Gives a problem's rows to the oracle a few at a time.
//!
//! Loading a large problem takes longer than one turn of the search may last, so it can be paused.

use super::oracle::Oracle;
use crate::solve::problem::Row;
use crate::solve::stop::Stop;

/// The rows between two checks of whether to stop.
const STOP_CHECK_INTERVAL: usize = 64;

/// How far loading has come. It makes two passes: one for the groups, and one for the other rows.
#[derive(Default)]
pub(super) struct RowLoader {
    /// How many rows the first pass has looked at.
    examined: usize,
    /// The numbers of those that are not groups.
    other_rows: Vec<usize>,
    /// How many of `other_rows` the second pass has added.
    added: usize,
}

impl RowLoader {
    /// Goes on loading `rows` until the oracle's work reaches `work_limit`, or `stop` is due. It
    /// says whether all rows are loaded.
    pub fn load(
        &mut self,
        rows: &[Row],
        oracle: &mut Oracle,
        work_limit: u64,
        stop: &Stop,
    ) -> bool {
        loop {
            let checks_stop = (self.examined + self.added).is_multiple_of(STOP_CHECK_INTERVAL);
            if oracle.work() >= work_limit || (checks_stop && stop.is_due()) {
                return false;
            }

            if let Some(row) = rows.get(self.examined) {
                if !oracle.add_if_group(row) {
                    self.other_rows.push(self.examined);
                }
                self.examined += 1;
            } else if let Some(&number) = self.other_rows.get(self.added) {
                oracle.add_row(&rows[number], None);
                self.added += 1;
            } else {
                return true;
            }
        }
    }
}
