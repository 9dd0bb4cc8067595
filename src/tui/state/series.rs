//! The state of the series screen: the search for models, and the one for their colourways.

use std::sync::Arc;
use std::time::Duration;

use super::cards::Cards;
use super::colouring;
use crate::catalog::ComponentName;
use crate::catalog::colourway::Colourway;
use crate::catalog::series::SeriesTerms;
use crate::design::series::{Series, colourways_of};
use crate::model::{Task, Variant};
use crate::studio::colourways::Colouring;
use crate::studio::series::{self, FoundSeries, Request};
use crate::studio::{Design, DesignSet};
use crate::tui::advice;
use crate::tui::history::History;
use crate::tui::open_brief::OpenBrief;
use crate::tui::work::{Job, PollStatus, Work};

/// The longest that the search for a series runs. It seldom improves much after this.
const SERIES_TIMEOUT: Duration = Duration::from_secs(10);

/// A model as a brief lists it.
pub type Components = Vec<ComponentName>;

/// What the search for a series depends on.
#[derive(Clone, PartialEq)]
pub struct SeriesKey {
    task_version: u64,
    terms: SeriesTerms,
}

/// What the search for a series' colourways depends on.
#[derive(PartialEq)]
pub struct ColouringKey {
    catalog_revision: u64,
    series_revision: u64,
    count: usize,
}

#[derive(Default)]
pub struct SeriesScreen {
    pub cards: Cards,
    pub work: Work<SeriesKey, FoundSeries>,
    /// Models that stay for the next search only, though the brief does not keep them.
    pub spared: Vec<Components>,
    /// The series that were found for this task, so that undoing a change brings its series back.
    earlier: Vec<(SeriesKey, FoundSeries)>,
    /// Goes up with every result from `work`, partial or final.
    revision: u64,
    pub colouring: Work<ColouringKey, Colouring>,
    /// The index of the colourway that is shown, before it is wrapped round.
    shown_colourway: usize,
}

/// What is on screen.
impl SeriesScreen {
    pub fn series(&self) -> Option<&Series> {
        self.work.value()?.series.as_ref()
    }

    pub fn models(&self) -> &[Variant] {
        self.work.value().map_or(&[], FoundSeries::models)
    }

    /// The colourways, starting from the one that is shown.
    pub fn colourways(&self) -> Vec<Colourway> {
        let mut colourways = self
            .colouring
            .latest()
            .map(Colouring::colourways)
            .unwrap_or_default();
        let shown = self.shown_colourway.checked_rem(colourways.len());
        colourways.rotate_left(shown.unwrap_or(0));
        colourways
    }

    pub fn show_next_colourway(&mut self) {
        self.shown_colourway += 1;
    }

    pub fn show_previous_colourway(&mut self) {
        self.shown_colourway += self.colourways().len().saturating_sub(1);
    }

    pub fn designs(&self, open_brief: &OpenBrief) -> DesignSet {
        let Some((found, task)) = self.work.value().zip(open_brief.task()) else {
            return DesignSet::default();
        };
        found
            .designs()
            .under(task)
            .in_colourways(&self.colourways())
    }

    pub fn selected_design(&self, open_brief: &OpenBrief) -> Option<Design> {
        self.designs(open_brief)
            .designs
            .into_iter()
            .nth(self.cards.cursor.at)
    }
}

/// Keeping up with the brief.
impl SeriesScreen {
    /// Has the series searched for from nothing.
    pub fn start_afresh(&mut self) {
        self.earlier.clear();
        self.work.invalidate();
    }

    /// Returns a warning if the series has just turned out to have no colourway.
    pub fn refresh(
        &mut self,
        open_brief: &OpenBrief,
        history: &History,
        poll_status: &PollStatus,
    ) -> Option<String> {
        let task = open_brief.task()?;
        self.refresh_models(task, open_brief.version, poll_status);
        self.refresh_colourways(task, history.revision, poll_status)
    }

    fn refresh_models(&mut self, task: &Arc<Task>, task_version: u64, poll_status: &PollStatus) {
        // Keeping a model starts no search. It counts from the next one on.
        let terms = SeriesTerms {
            keep: Vec::new(),
            colourways: None,
            ..task.brief.series.clone()
        };
        let key = SeriesKey {
            task_version,
            terms,
        };
        self.earlier
            .retain(|(key, _)| key.task_version == task_version);

        let has_result = if self.work.is_for(&key) {
            self.work.poll(poll_status)
        } else {
            let search = self.next_search(task, &key);
            self.work
                .want(key.clone(), poll_status, || |job: &Job<_>| search.run(job))
        };
        if has_result {
            self.revision += 1;
        }

        let Some(found) = self.work.value().filter(|found| found.series.is_some()) else {
            return;
        };
        self.cards.cursor.keep_within(found.models().len());
        if has_result && !self.work.is_running() {
            self.earlier.push((key, found.clone()));
        }
    }

    fn next_search(&mut self, task: &Arc<Task>, key: &SeriesKey) -> Search {
        // The spared models stay, or else those that the brief keeps, as far as there is room.
        let mut request = Request {
            keep_unsaved: std::mem::take(&mut self.spared),
            ..Request::default()
        };
        if let Ok(resolved) = request.resolve(task) {
            request.keep_unsaved = resolved.keep;
            request.keep_unsaved.truncate(resolved.models);
        }

        let known = self.earlier.iter().rfind(|(earlier_key, found)| {
            earlier_key == key && has_all(found, &request.keep_unsaved)
        });
        Search {
            task: Arc::clone(task),
            request,
            known: known.map(|(_, found)| found.clone()),
            shown: self
                .work
                .latest()
                .map_or(&[][..], FoundSeries::models)
                .to_vec(),
        }
    }

    fn refresh_colourways(
        &mut self,
        task: &Arc<Task>,
        catalog_revision: u64,
        poll_status: &PollStatus,
    ) -> Option<String> {
        let Some(count) = colourways_of(task) else {
            self.colouring = Work::default();
            return None;
        };
        let Some(found) = self.work.value().filter(|found| found.series.is_some()) else {
            self.colouring.cancel_if_running();
            return None;
        };

        let key = ColouringKey {
            catalog_revision,
            series_revision: self.revision,
            count,
        };
        let has_result = self.colouring.want(key, poll_status, || {
            colouring::job(found.designs().under(task).designs, count)
        });
        if has_result {
            colouring::why_none(&self.colouring)
        } else {
            None
        }
    }
}

/// Whether each of `wanted` is a model of `found`.
fn has_all(found: &FoundSeries, wanted: &[Components]) -> bool {
    wanted
        .iter()
        .all(|components| place_of(found.models(), components).is_some())
}

fn place_of(models: &[Variant], components: &[ComponentName]) -> Option<usize> {
    models
        .iter()
        .position(|model| model.components == components)
}

/// One search for a series, to be run on another thread.
struct Search {
    task: Arc<Task>,
    request: Request,
    /// An earlier answer to the same request, which makes the search needless.
    known: Option<FoundSeries>,
    /// The models that are on screen.
    shown: Vec<Variant>,
}

impl Search {
    fn run(self, job: &Job<FoundSeries>) -> Result<FoundSeries, String> {
        if let Some(known) = self.known {
            return Ok(known);
        }

        let stop = job.stop.within(SERIES_TIMEOUT);
        let found = series::search(&self.task, &self.request, &stop, &mut |so_far| {
            job.show(self.arranged(so_far.clone()));
        });
        Ok(self.arranged(found.map_err(advice::error_text)?))
    }

    /// `found` in an order that leaves any model that is already on screen in its place.
    fn arranged(&self, mut found: FoundSeries) -> FoundSeries {
        if let Some(Series { models, .. }) = &mut found.series {
            for (old_place, shown) in self.shown.iter().enumerate().take(models.len()) {
                if let Some(place) = place_of(models, &shown.components) {
                    models.swap(old_place, place);
                }
            }
        }
        found
    }
}
