//! The brief in hand, and what every screen needs to know of it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::advice;
use super::history::History;
use super::work::{Job, PollStatus, Work};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Brief, ComponentName, Id};
use crate::design::Request;
use crate::design::guide::{Availability, Diagnosis, Guide, Options};
use crate::model::{Task, Variant};
use crate::solve::Status;
use crate::studio::variants::{self, Variants};
use crate::studio::{Design, DesignSet, briefs, guidance};

const NO_BRIEF: &str = "There is no brief yet.\n\nN starts one, and i imports a knowledge base.";
/// So many changes back, a task still comes with the variant that it had.
const REMEMBERED: usize = 50;
/// No search keeps a laptop's fan running for longer.
pub const SEARCH_TIMEOUT: Duration = Duration::from_secs(30);

pub struct OpenBrief {
    pub id: Option<Id>,
    pub task: Result<Arc<Task>, String>,
    /// Goes up when the task becomes a different problem.
    pub version: u64,
    /// What `task` was made from: the brief's id, and the history's revision and knowledge_revision.
    source: Option<(Option<Id>, u64, u64)>,
    pub count: usize,
    pub distance: usize,
    pub search: Work<(u64, usize, usize), Variants>,
    /// Goes up with every change to the answer.
    pub search_revision: u64,
    /// Which of the answer's variants is shown.
    pub shown: usize,
    /// A variant from another screen, shown in its place.
    pub opened_design: Option<Design>,
    pub colourways: Vec<Colourway>,
    /// The variant that the designer was told the next change would give.
    pub previewed: Option<Variant>,
    /// The best variants of earlier tasks on this knowledge, the latest last.
    earlier: VecDeque<(Arc<Task>, Variant)>,
    pub options: Work<u64, Options>,
    pub diagnosis: Work<u64, Option<Diagnosis>>,
    guide: Arc<Mutex<Guide>>,
}

impl OpenBrief {
    pub fn new(id: Option<Id>) -> OpenBrief {
        OpenBrief {
            id,
            task: Err(String::new()),
            version: 0,
            source: None,
            count: variants::USUAL_COUNT,
            distance: variants::USUAL_DISTANCE,
            search: Work::default(),
            search_revision: 0,
            shown: 0,
            opened_design: None,
            colourways: Vec::new(),
            previewed: None,
            earlier: VecDeque::new(),
            options: Work::default(),
            diagnosis: Work::default(),
            guide: Arc::default(),
        }
    }

    pub fn has_id(&self, brief: &Id) -> bool {
        self.id.as_ref() == Some(brief)
    }

    pub fn task(&self) -> Option<&Arc<Task>> {
        self.task.as_ref().ok()
    }

    pub fn is_impossible(&self) -> bool {
        self.search
            .value()
            .is_some_and(|found| found.status == Status::Infeasible)
            || self
                .options
                .value()
                .is_some_and(|options| options.feasible == Some(false))
    }

    /// Whether a search has ended with something left open.
    pub fn was_stopped(&self) -> bool {
        let is_unproved =
            |found: &Variants| matches!(found.status, Status::Feasible | Status::Unknown);
        let is_undecided =
            |options: &Options| options.availabilities.contains(&Availability::Undecided);
        !self.search.is_running() && self.search.value().is_some_and(is_unproved)
            || !self.options.is_running() && self.options.value().is_some_and(is_undecided)
    }

    /// The variant on show. While a search starts it is still that of the task before.
    pub fn shown_variant(&self) -> Option<(&Arc<Task>, &Variant)> {
        let found = || {
            self.search
                .latest()
                .filter(|_| self.task.is_ok() && !self.is_impossible())
        };
        let opened_design = self
            .opened_design
            .as_ref()
            .map(|opened_design| (&opened_design.task, &opened_design.variant));
        opened_design.or_else(|| Some((&found()?.task, found()?.variants.get(self.shown)?)))
    }

    /// The variant on show, if it is one of the present task.
    pub fn shown_design(&self) -> Option<Design> {
        let Some(mut design) = self.opened_design.clone() else {
            return self.designs().designs.into_iter().nth(self.shown);
        };
        design.colourways.clone_from(&self.colourways);
        Some(design)
    }

    pub fn designs(&self) -> DesignSet {
        let Some((found, task)) = self.search.value().zip(self.task()) else {
            return DesignSet::default();
        };
        found.designs().under(task).in_colourways(&self.colourways)
    }

    pub fn refresh(&mut self, history: &History, poll_status: &PollStatus) {
        self.follow(history);
        let Ok(task) = &self.task else { return };
        let earlier = self.search.latest();
        self.options.want(self.version, poll_status, || {
            survey(&self.guide, task, earlier.cloned())
        });
        let (count, distance) = (self.count, self.distance);
        let key = (self.version, count, distance);
        let hint = (!self.search.is_for(&key))
            .then(|| self.hint(task))
            .flatten();
        let has_changed = self.search.want(key, poll_status, || {
            search(
                task,
                Request {
                    variants: count,
                    distance,
                    hint,
                    ..Request::default()
                },
            )
        });
        self.previewed = None;
        let found = self
            .search
            .value()
            .filter(|_| has_changed && !self.search.is_running());
        if let Some(best) = found.and_then(|found| found.variants.first()) {
            self.earlier.push_back((Arc::clone(task), best.clone()));
            self.earlier
                .drain(..self.earlier.len().saturating_sub(REMEMBERED));
        }
        if has_changed {
            let count = self.search.latest().map_or(0, |found| found.variants.len());
            (self.search_revision, self.shown) = (
                self.search_revision + 1,
                self.shown.min(count.saturating_sub(1)),
            );
        }
        if self.is_impossible() {
            self.diagnosis
                .want(self.version, poll_status, || diagnose(task));
        } else {
            self.diagnosis = Work::default();
        }
    }

    /// Among equally good variants the search keeps this one. So undoing a change brings its design
    /// back, a pin gives what its preview said, and a small change redraws little.
    fn hint(&self, task: &Task) -> Option<Vec<ComponentName>> {
        let known = self
            .earlier
            .iter()
            .rev()
            .find(|(own, _)| asks_the_same(own, task));
        let last = || self.search.latest()?.variants.first();
        let variant = self
            .previewed
            .as_ref()
            .or(known.map(|(_, best)| best))
            .or_else(last);
        variant.map(|variant| variant.components.clone())
    }

    /// Makes the task anew if the catalog or the choice of brief has changed.
    fn follow(&mut self, history: &History) {
        let briefs = &history.catalog.briefs;
        if !self.id.as_ref().is_some_and(|id| briefs.contains_key(id)) {
            self.id = briefs.keys().next().cloned();
        }
        let source = (
            self.id.clone(),
            history.revision,
            history.knowledge_revision,
        );
        if self.source.as_ref() == Some(&source) {
            return;
        }
        let task = match &self.id {
            Some(id) => {
                briefs::task(&history.catalog, id, &briefs::Changes::default()).map_err(|error| {
                    let cause = advice::error_text(error);
                    format!(
                        "This brief cannot be solved: {cause}\n\nE edits it; u undoes a change."
                    )
                })
            }
            None => Err(NO_BRIEF.into()),
        };
        let (brief, _, knowledge_revision) = self.source.replace(source).unwrap_or_default();
        if brief != self.id {
            (self.search, self.colourways) = (Work::default(), Vec::new());
        }
        if knowledge_revision != history.knowledge_revision {
            self.earlier.clear();
        }
        let is_same = brief == self.id && knowledge_revision == history.knowledge_revision;
        if !matches!((&self.task, &task), (Ok(old), Ok(new)) if is_same && asks_the_same(old, new))
        {
            (self.version, self.shown, self.opened_design) = (self.version + 1, 0, None);
        }
        if task.is_err() {
            (self.search, self.options, self.diagnosis) = Default::default();
        }
        self.task = task;
    }
}

/// Whether two tasks on the same knowledge have the same variants.
fn asks_the_same(old: &Task, new: &Task) -> bool {
    let Brief {
        name,
        about,
        series,
        colourway,
        ranking,
        ..
    } = old.brief.clone();
    let fixed = |task: &Task| {
        task.fixings
            .iter()
            .map(|f| (f.component, f.chosen))
            .collect::<Vec<_>>()
    };
    old.brief
        == Brief {
            name,
            about,
            series,
            colourway,
            ranking,
            ..new.brief.clone()
        }
        && fixed(old) == fixed(new)
}

fn survey(
    guide: &Arc<Mutex<Guide>>,
    task: &Arc<Task>,
    earlier: Option<Variants>,
) -> impl FnOnce(&Job<Options>) -> Result<Options, String> + use<> {
    let (guide, task) = (Arc::clone(guide), Arc::clone(task));
    move |job| {
        let mut guide = guide.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(Variants { task, variants, .. }) = &earlier {
            variants
                .iter()
                .for_each(|variant| guide.remember(task, variant));
        }
        Ok(
            guide.options(&task, &job.stop.within(SEARCH_TIMEOUT), &mut |so_far| {
                job.show(so_far.clone())
            }),
        )
    }
}

/// The generous repairs take a full search each, so they follow the cheapest ones onto the screen.
fn diagnose(
    task: &Arc<Task>,
) -> impl FnOnce(&Job<Option<Diagnosis>>) -> Result<Option<Diagnosis>, String> + use<> {
    let task = Arc::clone(task);
    move |job| {
        let stop = job.stop.within(SEARCH_TIMEOUT);
        let mut found = guidance::diagnose(&task, &stop).map_err(advice::error_text)?;
        job.show(found.clone());
        if let Some(diagnosis) = &mut found {
            let generous = guidance::generous_repairs(&task, diagnosis, &stop);
            diagnosis.repairs.extend(generous);
        }
        Ok(found)
    }
}

/// Where too few variants are as far apart as asked, nearer ones are taken.
fn search(
    task: &Arc<Task>,
    request: Request,
) -> impl FnOnce(&Job<Variants>) -> Result<Variants, String> + use<> {
    let task = Arc::clone(task);
    move |job| {
        let stop = job.stop.within(SEARCH_TIMEOUT);
        let mut settled = 0;
        let found = variants::find_spread(&task, &request, &stop, &mut |so_far| {
            let is_news = so_far.settled == settled && !so_far.variants.is_empty();
            settled = so_far.settled;
            if is_news {
                job.show(so_far.clone());
            }
        });
        found.map_err(advice::error_text)
    }
}
