//! The variants that a search gives.

use super::error::Error;
use super::guidance::Diagnosis;
use super::report::{Report, ReportOptions};
use super::variant::Variant;
use crate::catalog::Amount;
use crate::model::Task;
use crate::solve::Status;
use crate::studio::kernels::Suggestions;
use crate::studio::variants::Variants;

/// The best variants of a brief.
#[derive(Clone, Debug)]
pub struct Answer {
    status: Status,
    bound: Amount,
    variants: Vec<Variant>,
    diagnosis: Option<Diagnosis>,
}

impl Answer {
    pub(super) fn of_variants(found: &Variants) -> Answer {
        Answer {
            status: found.status,
            bound: found.bound,
            variants: Variant::all(found.designs()),
            diagnosis: Diagnosis::of(&found.task, found.diagnosis.as_ref()),
        }
    }

    pub(super) fn of_kernels(task: &Task, found: Suggestions) -> Answer {
        // The first suggestion is the brief's best variant, once the search has proved that.
        let bound = match found.set.designs.first() {
            Some(best) if found.status == Status::Optimal => best.variant.penalty,
            _ => Amount::ZERO,
        };
        Answer {
            status: found.status,
            bound,
            variants: Variant::all(found.set),
            diagnosis: Diagnosis::of(task, found.diagnosis.as_ref()),
        }
    }

    /// How much the search established.
    pub fn status(&self) -> Status {
        self.status
    }

    /// No variant has a penalty below this. `None` when it is proved that there is no variant.
    pub fn bound(&self) -> Option<Amount> {
        (self.status != Status::Infeasible).then_some(self.bound)
    }

    /// The variants, least penalty first.
    pub fn variants(&self) -> &[Variant] {
        &self.variants
    }

    /// For an infeasible brief, constraints that cannot all be kept, such as `rule.ID`, `limit.ID`
    /// and `pin.NAME`. The set is minimal unless the search was stopped.
    pub fn conflict(&self) -> impl Iterator<Item = &str> {
        self.diagnosis.iter().flat_map(Diagnosis::conflict)
    }

    /// For an infeasible brief, the conflict in words and its repairs.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    /// The variants side by side. It takes one to twelve. [`Report::comparison`] has options.
    pub fn comparison(&self) -> Result<Report, Error> {
        Report::comparison(&self.variants, &ReportOptions::new())
    }
}
