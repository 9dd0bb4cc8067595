//! What a search gives.

use std::sync::Arc;

use super::{Error, Report};
use crate::catalog::Amount;
use crate::design::quality::{Comparison, Profile};
use crate::design::{self, guide, series};
use crate::model::{self, Task};
use crate::report;
use crate::solve::Status;

/// The best variants of a brief.
#[derive(Clone, Debug)]
pub struct Answer {
    status: Status,
    bound: Amount,
    variants: Vec<Variant>,
    conflict: Vec<String>,
}

impl Answer {
    pub(super) fn new(
        task: &Arc<Task>,
        found: design::Answer,
        conflict: &guide::Conflict,
    ) -> Answer {
        Answer {
            status: found.status,
            bound: found.bound,
            variants: Variant::all(task, found.variants),
            conflict: conflict.causes.iter().map(ToString::to_string).collect(),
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
        self.conflict.iter().map(String::as_str)
    }

    /// The variants side by side. It takes one to twelve.
    pub fn comparison(&self) -> Result<Report, Error> {
        let task = &self
            .variants
            .first()
            .ok_or_else(|| Error::of("there is no variant to compare"))?
            .task;
        let profiles = Profile::numbered(task, &Variant::inner(&self.variants), self.bound);
        let comparison = Comparison::new(profiles, &task.brief.ranking).map_err(Error::of)?;
        Ok(Report::new(report::comparison(&comparison, false)))
    }
}

/// Variants on one kernel.
#[derive(Clone, Debug)]
pub struct Series {
    status: Status,
    bound: Amount,
    kernel: Vec<String>,
    models: Vec<Variant>,
}

impl Series {
    pub(super) fn new(task: &Arc<Task>, found: series::Answer) -> Series {
        let (kernel, models) = found
            .series
            .map(|series| (series.kernel, series.models))
            .unwrap_or_default();
        Series {
            status: found.status,
            bound: found.bound,
            kernel: kernel.iter().map(ToString::to_string).collect(),
            models: Variant::all(task, models),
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

    /// The models on one sheet, with their kernel set apart.
    pub fn line_sheet(&self) -> Result<Report, Error> {
        let task = &self
            .models
            .first()
            .ok_or_else(|| Error::of("there is no series to show"))?
            .task;
        let profiles = Profile::models(task, &Variant::inner(&self.models), &[]);
        Ok(Report::new(report::line_sheet(&profiles, Some(self.bound))))
    }
}

/// A set of components that keeps everything that its brief requires.
#[derive(Clone)]
pub struct Variant {
    task: Arc<Task>,
    inner: model::Variant,
    components: Vec<String>,
}

impl Variant {
    fn all(task: &Arc<Task>, variants: Vec<model::Variant>) -> Vec<Variant> {
        let wrap = |inner: model::Variant| {
            let components = inner.components.iter().map(ToString::to_string).collect();
            Variant {
                task: Arc::clone(task),
                inner,
                components,
            }
        };
        variants.into_iter().map(wrap).collect()
    }

    fn inner(variants: &[Variant]) -> Vec<model::Variant> {
        variants
            .iter()
            .map(|variant| variant.inner.clone())
            .collect()
    }

    /// Its components, as `assortment.group.component`.
    pub fn components(&self) -> impl Iterator<Item = &str> {
        self.components.iter().map(String::as_str)
    }

    /// The total weight of the soft rules that it breaks.
    pub fn penalty(&self) -> Amount {
        self.inner.penalty
    }

    /// The id of each soft rule that it breaks, once for each time that it does.
    pub fn broken(&self) -> impl Iterator<Item = &str> {
        self.inner.broken.iter().map(|broken| broken.rule.as_str())
    }

    /// What it takes of a resource. `None` when the catalog has no such resource.
    pub fn resource(&self, id: &str) -> Option<Amount> {
        self.inner.totals.resources.get(id).copied()
    }

    /// What it reaches on an indicator. `None` when the catalog has no such indicator.
    pub fn indicator(&self, id: &str) -> Option<Amount> {
        self.inner.totals.indicators.get(id).copied()
    }

    /// Its flats, parts, measurements and quality profile, under the heading `name`.
    pub fn spec_sheet(&self, name: &str) -> Result<Report, Error> {
        Ok(Report::new(report::spec_sheet(
            &Profile::new(name, &self.task, &self.inner),
            &[],
        )))
    }
}

/// Leaves out the task, which holds the whole catalog.
impl std::fmt::Debug for Variant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Variant");
        fields
            .field("penalty", &self.penalty())
            .field("components", &self.components)
            .finish_non_exhaustive()
    }
}
