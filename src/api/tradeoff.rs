//! A trade-off between two figures.

use super::error::Error;
use super::guidance::Diagnosis;
use super::report::{Report, ReportOptions};
use super::variant::Variant;
use crate::solve::Status;
use crate::studio::{SetKind, tradeoff};

/// The variants that no other beats on both of two figures.
#[derive(Clone, Debug)]
pub struct Tradeoff {
    status: Status,
    kind: SetKind,
    points: Vec<Variant>,
    diagnosis: Option<Diagnosis>,
}

impl Tradeoff {
    pub(super) fn new(found: &tradeoff::Tradeoff) -> Tradeoff {
        let set = found.designs();
        Tradeoff {
            status: found.status,
            kind: set.kind,
            points: Variant::all(set),
            diagnosis: Diagnosis::of(&found.task, found.diagnosis.as_ref()),
        }
    }

    /// Optimal when no point is missing. No point that is given is beaten, whatever the status.
    pub fn status(&self) -> Status {
        self.status
    }

    /// From the best in the first figure to the best in the second.
    pub fn points(&self) -> &[Variant] {
        &self.points
    }

    /// For an infeasible brief, the conflict and its repairs.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    /// A chart of all the points, and a comparison of up to twelve of them.
    pub fn report(&self, options: &ReportOptions) -> Result<Report, Error> {
        Report::of_set(&Variant::set(self.kind, &self.points), options)
    }
}
