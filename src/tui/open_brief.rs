//! The brief that is open, with its task and the searches that every screen builds on.
//!
//! After each change it has three jobs run in the background: the search for the best variants,
//! the survey of which components are still open, and for an impossible brief the diagnosis.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::advice;
use super::history::History;
use super::work::{Job, PollStatus, Work};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Brief, ComponentName, Id};
use crate::design::Request;
use crate::design::guide::{Availability, Diagnosis, Guide, Options, Repair};
use crate::model::{Task, Variant};
use crate::solve::Status;
use crate::studio::variants::{self, Variants};
use crate::studio::{Design, DesignSet, briefs, guidance};

/// The longest that any search of the workspace runs, but for that of a series.
pub const SEARCH_TIMEOUT: Duration = Duration::from_secs(30);
/// How many earlier tasks keep their best variant, so that undo shows the same design.
const MAX_EARLIER_TASKS: usize = 50;

const NO_BRIEF: &str = "There is no brief yet.\n\nN starts one, and i imports a knowledge base.";

/// What a task was made from.
#[derive(Default, PartialEq)]
struct TaskSource {
    id: Option<Id>,
    revision: u64,
    knowledge_revision: u64,
}

/// What the search for variants depends on.
#[derive(PartialEq)]
pub struct SearchKey {
    version: u64,
    count: usize,
    distance: usize,
}

/// A task that was solved earlier, on the same knowledge base.
struct EarlierTask {
    task: Arc<Task>,
    best: Variant,
}

pub struct OpenBrief {
    /// This is `None` only if the catalog has no briefs.
    pub id: Option<Id>,
    /// The task, or what to show in its place.
    pub task: Result<Arc<Task>, String>,
    source: Option<TaskSource>,
    /// Goes up when the task becomes another problem. A new name or ranking does not make it so.
    pub version: u64,

    /// How many variants to search for.
    pub count: usize,
    /// In how many details those variants should differ.
    pub distance: usize,
    pub search: Work<SearchKey, Variants>,
    /// Goes up with every result from `search`, partial or final.
    pub search_revision: u64,
    /// Keyed by `version`.
    pub options: Work<u64, Options>,
    /// Keyed by `version`. It runs only for an impossible brief.
    pub diagnosis: Work<u64, Option<Diagnosis>>,

    /// The index of the variant that is shown.
    pub shown: usize,
    /// A model or a point that was opened from its screen, and is shown in place of that variant.
    pub opened_design: Option<Design>,
    /// The colourways that are in use. The design is drawn in the first.
    pub colourways: Vec<Colourway>,

    /// The variant that the user was told the next change would give.
    pub previewed: Option<Variant>,
    /// The latest is last.
    earlier_tasks: VecDeque<EarlierTask>,
    /// It remembers the variants that it has met, which makes the next survey quicker.
    guide: Arc<Mutex<Guide>>,
}

/// What is known of the brief.
impl OpenBrief {
    /// There is no task until the first [`OpenBrief::refresh`].
    pub fn new(id: Option<Id>) -> OpenBrief {
        OpenBrief {
            id,
            task: Err(String::new()),
            source: None,
            version: 0,
            count: variants::USUAL_COUNT,
            distance: variants::USUAL_DISTANCE,
            search: Work::default(),
            search_revision: 0,
            options: Work::default(),
            diagnosis: Work::default(),
            shown: 0,
            opened_design: None,
            colourways: Vec::new(),
            previewed: None,
            earlier_tasks: VecDeque::new(),
            guide: Arc::default(),
        }
    }

    pub fn has_id(&self, id: &Id) -> bool {
        self.id.as_ref() == Some(id)
    }

    pub fn task(&self) -> Option<&Arc<Task>> {
        self.task.as_ref().ok()
    }

    /// The task, for an action that cannot be done without one.
    pub fn required_task(&self) -> Result<Arc<Task>, String> {
        self.task()
            .cloned()
            .ok_or_else(|| "There is no brief to solve".to_owned())
    }

    /// How the search for the present task stands, once it has a result.
    pub fn status(&self) -> Option<Status> {
        self.search.value().map(|found| found.status)
    }

    /// Whether the search or the survey has proved that there is no variant.
    pub fn is_impossible(&self) -> bool {
        let feasible = self.options.value().and_then(|options| options.feasible);
        self.status() == Some(Status::Infeasible) || feasible == Some(false)
    }

    /// Whether the search or the survey has ended with something left open.
    pub fn was_stopped(&self) -> bool {
        let is_unproved = matches!(self.status(), Some(Status::Feasible | Status::Unknown));
        if is_unproved && !self.search.is_running() {
            return true;
        }

        let ended_survey = self.options.value().filter(|_| !self.options.is_running());
        ended_survey
            .is_some_and(|options| options.availabilities.contains(&Availability::Undecided))
    }

    /// The repairs of an impossible brief that have been found so far, the cheapest first.
    pub fn repairs(&self) -> &[Repair] {
        match self.diagnosis.value() {
            Some(Some(diagnosis)) => &diagnosis.repairs,
            _ => &[],
        }
    }

    /// How many variants there are to show.
    pub fn variant_count(&self) -> usize {
        self.search.latest().map_or(0, |found| found.variants.len())
    }

    /// The variant to draw, with its task. Until a new search has a result, they are those of the
    /// search before.
    pub fn shown_variant(&self) -> Option<(&Arc<Task>, &Variant)> {
        if let Some(design) = &self.opened_design {
            return Some((&design.task, &design.variant));
        }
        if self.task.is_err() || self.is_impossible() {
            return None;
        }

        let found = self.search.latest()?;
        Some((&found.task, found.variants.get(self.shown)?))
    }

    /// The design that is shown, unless it is left over from an earlier task.
    pub fn shown_design(&self) -> Option<Design> {
        let Some(mut design) = self.opened_design.clone() else {
            return self.designs().designs.into_iter().nth(self.shown);
        };
        design.colourways.clone_from(&self.colourways);
        Some(design)
    }

    /// The variants of the present task, in the colourways that are in use.
    pub fn designs(&self) -> DesignSet {
        let Some((found, task)) = self.search.value().zip(self.task()) else {
            return DesignSet::default();
        };
        found.designs().under(task).in_colourways(&self.colourways)
    }
}

/// Keeping up with the catalog.
impl OpenBrief {
    /// Brings the task up to date, starts the jobs that it needs, and takes in their results.
    pub fn refresh(&mut self, history: &History, poll_status: &PollStatus) {
        self.update_task(history);
        let Some(task) = self.task().cloned() else {
            return;
        };

        self.options.want(self.version, poll_status, || {
            let known = self.search.latest().cloned();
            survey_job(Arc::clone(&self.guide), Arc::clone(&task), known)
        });
        self.refresh_search(&task, poll_status);

        if self.is_impossible() {
            self.diagnosis
                .want(self.version, poll_status, || diagnosis_job(task));
        } else {
            self.diagnosis = Work::default();
        }
    }

    /// Has every job run again, though the task is the same.
    pub fn solve_again(&mut self) {
        self.search.invalidate();
        self.options.invalidate();
        self.diagnosis.invalidate();
    }

    fn refresh_search(&mut self, task: &Arc<Task>, poll_status: &PollStatus) {
        let key = SearchKey {
            version: self.version,
            count: self.count,
            distance: self.distance,
        };
        let hint = if self.search.is_for(&key) {
            None
        } else {
            self.hint(task)
        };
        self.previewed = None;

        let has_result = self.search.want(key, poll_status, || {
            let request = Request {
                variants: self.count,
                distance: self.distance,
                hint,
                ..Request::default()
            };
            search_job(Arc::clone(task), request)
        });
        if !has_result {
            return;
        }

        self.search_revision += 1;
        self.shown = self.shown.min(self.variant_count().saturating_sub(1));
        if !self.search.is_running() {
            self.remember_best(task);
        }
    }

    fn remember_best(&mut self, task: &Arc<Task>) {
        let Some(best) = self.search.value().and_then(|found| found.variants.first()) else {
            return;
        };

        self.earlier_tasks.push_back(EarlierTask {
            task: Arc::clone(task),
            best: best.clone(),
        });
        if self.earlier_tasks.len() > MAX_EARLIER_TASKS {
            self.earlier_tasks.pop_front();
        }
    }

    /// The variant that the search should prefer among equally good ones.
    ///
    /// With it a pin gives what its preview said, undo brings the earlier design back, and any
    /// other change alters the design as little as it can.
    fn hint(&self, task: &Task) -> Option<Vec<ComponentName>> {
        let mut earlier_tasks = self.earlier_tasks.iter();
        let preferred = if let Some(previewed) = &self.previewed {
            previewed
        } else if let Some(earlier) =
            earlier_tasks.rfind(|earlier| is_same_problem(&earlier.task, task))
        {
            &earlier.best
        } else {
            self.search.latest()?.variants.first()?
        };
        Some(preferred.components.clone())
    }

    /// Makes the task anew if the catalog or the choice of brief has changed.
    fn update_task(&mut self, history: &History) {
        // If the brief has gone, the first one takes its place.
        let briefs = &history.catalog.briefs;
        let exists = self.id.as_ref().is_some_and(|id| briefs.contains_key(id));
        if !exists {
            self.id = briefs.keys().next().cloned();
        }

        let source = TaskSource {
            id: self.id.clone(),
            revision: history.revision,
            knowledge_revision: history.knowledge_revision,
        };
        if self.source.as_ref() == Some(&source) {
            return;
        }
        let old_source = self.source.replace(source).unwrap_or_default();
        let task = self.make_task(history);

        // Drop whatever the change has made untrue.
        let is_same_brief = old_source.id == self.id;
        let is_same_knowledge = old_source.knowledge_revision == history.knowledge_revision;
        if !is_same_brief {
            self.search = Work::default();
            self.colourways.clear();
        }
        if !is_same_knowledge {
            self.earlier_tasks.clear();
        }
        if task.is_err() {
            self.search = Work::default();
            self.options = Work::default();
            self.diagnosis = Work::default();
        }

        // The searches start again only if their results could differ.
        let results_still_hold = match (&self.task, &task) {
            (Ok(old), Ok(new)) => is_same_brief && is_same_knowledge && is_same_problem(old, new),
            _ => false,
        };
        if !results_still_hold {
            self.version += 1;
            self.shown = 0;
            self.opened_design = None;
        }
        self.task = task;
    }

    fn make_task(&self, history: &History) -> Result<Arc<Task>, String> {
        let id = self.id.as_ref().ok_or(NO_BRIEF)?;
        briefs::task(&history.catalog, id, &briefs::Changes::default()).map_err(|error| {
            let cause = advice::error_text(error);
            format!("This brief cannot be solved: {cause}\n\nE edits it; u undoes a change.")
        })
    }
}

/// Whether two tasks on the same knowledge base have the same variants.
fn is_same_problem(old: &Task, new: &Task) -> bool {
    // These fields have no bearing on the variants, so the new brief is compared with the old ones.
    let comparable = Brief {
        name: old.brief.name.clone(),
        about: old.brief.about.clone(),
        series: old.brief.series.clone(),
        colourway: old.brief.colourway.clone(),
        ranking: old.brief.ranking.clone(),
        ..new.brief.clone()
    };

    // A kernel or a held variant can change while the brief that names it stays the same.
    old.brief == comparable && fixed_components(old).eq(fixed_components(new))
}

/// Each component that `task` fixes, and whether it is chosen or ruled out.
fn fixed_components(task: &Task) -> impl Iterator<Item = (usize, bool)> {
    task.fixings
        .iter()
        .map(|fixing| (fixing.component, fixing.chosen))
}

fn search_job(
    task: Arc<Task>,
    request: Request,
) -> impl FnOnce(&Job<Variants>) -> Result<Variants, String> {
    move |job| {
        let stop = job.stop.within(SEARCH_TIMEOUT);
        let mut settled = 0;
        let found = variants::find_spread(&task, &request, &stop, &mut |so_far| {
            // The screens show only the best variant and the bound, not how many are settled.
            let is_about_settling = so_far.settled != settled;
            settled = so_far.settled;
            if !is_about_settling && !so_far.variants.is_empty() {
                job.show(so_far.clone());
            }
        });
        found.map_err(advice::error_text)
    }
}

/// Finds where every component stands. The `known` variants show that some are open for free.
fn survey_job(
    guide: Arc<Mutex<Guide>>,
    task: Arc<Task>,
    known: Option<Variants>,
) -> impl FnOnce(&Job<Options>) -> Result<Options, String> {
    move |job| {
        let mut guide = guide.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = &known {
            for variant in &known.variants {
                guide.remember(&known.task, variant);
            }
        }

        let stop = job.stop.within(SEARCH_TIMEOUT);
        Ok(guide.options(&task, &stop, &mut |so_far| job.show(so_far.clone())))
    }
}

fn diagnosis_job(
    task: Arc<Task>,
) -> impl FnOnce(&Job<Option<Diagnosis>>) -> Result<Option<Diagnosis>, String> {
    move |job| {
        let stop = job.stop.within(SEARCH_TIMEOUT);
        let mut found = guidance::diagnose(&task, &stop).map_err(advice::error_text)?;

        // The generous repairs take a full search each, so the cheapest ones are shown first.
        job.show(found.clone());
        if let Some(diagnosis) = &mut found {
            let generous = guidance::generous_repairs(&task, diagnosis, &stop);
            diagnosis.repairs.extend(generous);
        }
        Ok(found)
    }
}
