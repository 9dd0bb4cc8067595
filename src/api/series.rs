//! A series of models on one kernel.

use super::colourway::{Colourway, Colourways};
use super::error::Error;
use super::guidance::Diagnosis;
use super::report::{Report, ReportOptions};
use super::search::Search;
use super::variant::Variant;
use crate::catalog::Amount;
use crate::solve::Status;
use crate::studio::series::FoundSeries;
use crate::studio::{DesignSet, SetKind};

/// Variants on one kernel.
#[derive(Clone, Debug)]
pub struct Series {
    status: Status,
    bound: Amount,
    kernel: Vec<String>,
    models: Vec<Variant>,
    most_models: Option<usize>,
    diagnosis: Option<Diagnosis>,
}

impl Series {
    pub(super) fn new(found: &FoundSeries) -> Series {
        let kernel = found.series.iter().flat_map(|series| &series.kernel);
        Series {
            status: found.status,
            bound: found.bound,
            kernel: kernel.map(ToString::to_string).collect(),
            models: Variant::all(found.designs()),
            most_models: found.most.map(|most| most.models),
            diagnosis: Diagnosis::of(&found.task, found.diagnosis.as_ref()),
        }
    }

    /// How much the search established.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The total penalty of the models. `None` when no series was found.
    pub fn penalty(&self) -> Option<Amount> {
        (!self.models.is_empty()).then(|| self.models.iter().map(Variant::penalty).sum())
    }

    /// No series has a total penalty below this. `None` when it is proved that there is none.
    pub fn bound(&self) -> Option<Amount> {
        (self.status != Status::Infeasible).then_some(self.bound)
    }

    /// The components of the shape groups, which all models share.
    pub fn kernel(&self) -> impl Iterator<Item = &str> {
        self.kernel.iter().map(String::as_str)
    }

    /// The models, least penalty first; none when no series was found.
    pub fn models(&self) -> &[Variant] {
        &self.models
    }

    /// When there is no series of the size asked for, the size of the largest that was found.
    pub fn most_models(&self) -> Option<usize> {
        self.most_models
    }

    /// When the brief has no variant at all, the conflict and its repairs.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    /// Up to `count` colourways under the brief's colour rules, each of which serves all models.
    pub fn find_colourways(&self, count: usize, search: &Search) -> Result<Colourways, Error> {
        Colourways::find(&self.set().designs, count, search)
    }

    /// The same series in these colourways, which its sketches, line sheet and saved models get.
    #[must_use]
    pub fn in_colourways(mut self, colourways: &[Colourway]) -> Series {
        let models = self.models.into_iter();
        self.models = models
            .map(|model| model.in_colourways(colourways))
            .collect();
        self
    }

    /// The models on one sheet, with their kernel set apart.
    pub fn line_sheet(&self) -> Result<Report, Error> {
        self.line_sheet_with(&ReportOptions::new())
    }

    /// As [`Series::line_sheet`], with options.
    pub fn line_sheet_with(&self, options: &ReportOptions) -> Result<Report, Error> {
        Report::of_set(&self.set(), options)
    }

    pub(super) fn set(&self) -> DesignSet {
        Variant::set(SetKind::Series { bound: self.bound }, &self.models)
    }
}
