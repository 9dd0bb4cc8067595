//! The state of the check screen: the faults that were found in the catalog.

use std::sync::Arc;

use crate::catalog::{Catalog, Key};
use crate::design::guide::Severity;
use crate::design::guide::words::{self, Explanation};
use crate::solve::Stop;
use crate::studio::guidance;
use crate::tui::history::History;
use crate::tui::open_brief::SEARCH_TIMEOUT;
use crate::tui::ui::list::Cursor;
use crate::tui::work::{Job, PollStatus, Work};

#[derive(Default)]
pub struct Check {
    pub cursor: Cursor,
    /// Keyed by the revision of the catalog.
    pub work: Work<u64, Findings>,
}

/// The result of one check.
pub struct Findings {
    pub all: Vec<WordedFinding>,
    /// False if the check was stopped, so that there may be more to find.
    pub is_complete: bool,
}

/// A fault, put into words for the screen.
#[derive(Clone)]
pub struct WordedFinding {
    pub severity: Severity,
    /// The record at fault.
    pub subject: Option<Key>,
    pub explanation: Explanation,
}

impl Check {
    /// The findings on screen. While a check runs, they are still those of the one before.
    pub fn findings(&self) -> &[WordedFinding] {
        self.work.latest().map_or(&[], |findings| &findings.all)
    }

    pub fn current(&self) -> Option<&WordedFinding> {
        self.findings().get(self.cursor.at)
    }

    /// Checks the catalog again whenever it has changed.
    pub fn refresh(&mut self, history: &History, poll_status: &PollStatus) {
        self.work.want(history.revision, poll_status, || {
            let catalog = Arc::clone(&history.catalog);
            move |job: &Job<_>| Ok(find_faults(&catalog, &job.stop))
        });
        self.cursor.keep_within(self.findings().len());
    }
}

impl WordedFinding {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

fn find_faults(catalog: &Arc<Catalog>, stop: &Stop) -> Findings {
    let checkup = guidance::check(catalog, &stop.within(SEARCH_TIMEOUT));

    let worded = checkup.findings.iter().map(|finding| WordedFinding {
        severity: finding.flaw.severity(),
        subject: finding.subject.clone(),
        explanation: words::finding(catalog, finding),
    });
    Findings {
        all: worded.collect(),
        is_complete: checkup.is_complete,
    }
}
