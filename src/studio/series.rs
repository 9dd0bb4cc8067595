//! Designing a series: models on one kernel that differ in their details.

use std::sync::Arc;

use super::design::Label;
use super::error::Error;
use super::guidance;
use super::set::{DesignSet, SetKind};
use crate::catalog::{Amount, Catalog, ComponentName, Id, Kind};
use crate::design::Deviation;
use crate::design::guide::Diagnosis;
use crate::design::series::{self, LargestSize, Progress, Series};
use crate::model::{Task, Variant};
use crate::solve::{Engine, Status, Stop};

/// What is asked of a series. Where this is silent, the brief speaks.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub models: Option<usize>,
    /// In how many details any two models must differ.
    pub distance: Option<usize>,
    /// Saved variants that stay as the first models.
    pub keep_saved: Vec<Id>,
    /// Models that stay though they are not saved. They come after those of `keep_saved`.
    pub keep_unsaved: Vec<Vec<ComponentName>>,
    /// Saved variants that the new models keep the distance from too.
    pub avoid_saved: Vec<Id>,
    pub engine: Engine,
    pub deviation: Deviation,
}

impl Request {
    /// The request with the brief's terms filled in, and its saved variants looked up.
    pub fn resolve(&self, task: &Task) -> Result<series::Request, Error> {
        let mut request = series::Request::of(task);
        request.models = self.models.unwrap_or(request.models);
        request.distance = self.distance.unwrap_or(request.distance);
        request.engine = self.engine;
        request.deviation = self.deviation;

        let mut keep = components_of(&task.catalog, &self.keep_saved)?;
        keep.extend(self.keep_unsaved.iter().cloned());
        if !keep.is_empty() {
            request.keep = keep;
        }
        if !self.avoid_saved.is_empty() {
            request.avoid = components_of(&task.catalog, &self.avoid_saved)?;
        }
        Ok(request)
    }
}

fn components_of(catalog: &Catalog, saved: &[Id]) -> Result<Vec<Vec<ComponentName>>, Error> {
    saved
        .iter()
        .map(|id| match catalog.variants.get(id) {
            Some(saved) => Ok(saved.components.clone()),
            None => Err(catalog.unknown(Kind::Variant, id).into()),
        })
        .collect()
}

/// The series of a task: the best one, or the best so far.
#[derive(Clone, Debug)]
pub struct FoundSeries {
    pub task: Arc<Task>,
    /// What was asked, with the brief's terms filled in.
    pub request: series::Request,
    pub status: Status,
    pub series: Option<Series>,
    /// No series has a total penalty below this. It means nothing when there can be none.
    pub bound: Amount,
    /// How many models there can be, when that is fewer than were asked for.
    pub most: Option<LargestSize>,
    /// Why the brief has no variant at all, if that was asked and found in time.
    pub diagnosis: Option<Diagnosis>,
    /// The saved variants that the first models are.
    kept: Vec<Id>,
}

impl FoundSeries {
    /// None when no series was found.
    pub fn models(&self) -> &[Variant] {
        self.series.as_ref().map_or(&[], |series| &series.models)
    }

    /// The models. Those that are kept saved variants go by their own names.
    pub fn designs(&self) -> DesignSet {
        let kind = SetKind::Series { bound: self.bound };
        let mut set = DesignSet::numbered(kind, Label::Model, &self.task, self.models());

        for (design, id) in set.designs.iter_mut().zip(&self.kept) {
            let name = self.task.catalog.title(Kind::Variant, id);
            design.label = Label::Named(name.to_owned());
            design.saved = Some(id.clone());
        }
        set
    }

    /// Why there is no such series and how many models there can be, once that is known.
    pub fn shortfall(&self) -> Option<String> {
        Some(self.request.shortfall(&self.task, self.most?))
    }

    fn follow(&mut self, progress: Progress) {
        match progress {
            Progress::Improved(series) => {
                self.status = Status::Feasible;
                self.series = Some(*series);
            }
            Progress::Bound(bound) => self.bound = bound,
            Progress::AtLeast(models) => {
                self.most = Some(LargestSize {
                    models,
                    is_proved: false,
                });
            }
        }
    }
}

/// The series of least total penalty. If not even one model can exist, the fault may lie in the
/// brief, and then its conflict and repairs come too.
pub fn find(
    task: &Arc<Task>,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&FoundSeries),
) -> Result<FoundSeries, Error> {
    let mut found = search(task, request, stop, on_progress)?;
    if found.most.is_some_and(|most| most.models == 0) {
        found.diagnosis = guidance::diagnose(task, stop)?;
    }
    Ok(found)
}

/// As [`find`] without the diagnosis, for a front that has the brief diagnosed already.
pub fn search(
    task: &Arc<Task>,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&FoundSeries),
) -> Result<FoundSeries, Error> {
    let resolved = request.resolve(task)?;
    let mut so_far = FoundSeries {
        task: Arc::clone(task),
        request: resolved.clone(),
        status: Status::Unknown,
        series: None,
        bound: Amount::ZERO,
        most: None,
        diagnosis: None,
        kept: request.keep_saved.clone(),
    };

    let answer = series::solve(task, &resolved, stop, &mut |progress| {
        so_far.follow(progress);
        on_progress(&so_far);
    })?;

    Ok(FoundSeries {
        status: answer.status,
        series: answer.series,
        bound: answer.bound,
        most: answer.most,
        ..so_far
    })
}
