//! The state of the parts pane: a tree of garments, groups and components, or a search of them.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use super::part_status::is_in_shown_variant;
use crate::catalog::Id;
use crate::design::guide::Why;
use crate::design::guide::words::{self, Explanation};
use crate::model::{Task, Variant};
use crate::studio::guidance;
use crate::tui::action::Pane;
use crate::tui::advice;
use crate::tui::open_brief::{OpenBrief, SEARCH_TIMEOUT};
use crate::tui::ui::list::{Cursor, search};
use crate::tui::words::group_title;
use crate::tui::work::{Job, PollStatus, Work};

/// The cursor must rest on a component for this long before a search for its reason starts.
const REASON_DELAY: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 50 });

/// A row of the pane, with the number of what it shows in the task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    Garment(usize),
    Group(usize),
    Component(usize),
}

/// Names a garment's group in a way that outlasts the task and its numbers.
#[derive(PartialEq, Eq, Hash)]
struct GroupName {
    garment: Id,
    group: Id,
}

impl GroupName {
    fn of(task: &Task, group: usize) -> GroupName {
        let group = &task.groups[group];
        GroupName {
            garment: task.garments[group.garment].id.clone(),
            group: group.id.clone(),
        }
    }
}

/// What the search for a [`Reason`] depends on.
#[derive(PartialEq)]
pub struct ReasonKey {
    task_version: u64,
    component: usize,
}

/// Why a component is forced or excluded, or what choosing it would do.
pub struct Reason {
    pub explanation: Explanation,
    /// For an open component, the best variant that decides it the other way.
    pub alternative: Option<Variant>,
}

#[derive(Default)]
pub struct Parts {
    pub cursor: Cursor,
    pub rows: Vec<Row>,
    /// The groups whose components are listed.
    open_groups: HashSet<GroupName>,
    /// While this is not empty, the rows are the components that match it.
    pub query: String,
    /// The text to search for each component. It is empty until the first search.
    search_texts: Vec<String>,
    /// The brief and the version of its task that the rows were made for.
    brief_id: Option<Id>,
    task_version: u64,
    /// The reason for the component under the cursor.
    pub why: Work<ReasonKey, Reason>,
}

/// Reading the pane.
impl Parts {
    pub fn current_row(&self) -> Option<Row> {
        self.rows.get(self.cursor.at).copied()
    }

    pub fn is_on_group(&self) -> bool {
        matches!(self.current_row(), Some(Row::Group(_)))
    }

    pub fn is_open(&self, task: &Task, group: usize) -> bool {
        self.open_groups.contains(&GroupName::of(task, group))
    }

    /// The component under the cursor. On a group, it is the first that the variant has of it.
    pub fn current_component(&self, open_brief: &OpenBrief, task: &Task) -> Option<usize> {
        match self.current_row()? {
            Row::Component(component) => Some(component),
            Row::Group(group) => {
                let mut components = task.groups[group].components.clone();
                components.find(|&component| is_in_shown_variant(open_brief, task, component))
            }
            Row::Garment(_) => None,
        }
    }
}

/// Moving through the tree.
impl Parts {
    /// Closes the group that the cursor is in or on, or else goes out to a garment.
    pub fn move_left(&mut self, task: &Task) {
        match self.current_row() {
            Some(Row::Component(component)) if self.query.is_empty() => {
                self.close_group(task, task.components[component].group);
            }
            Some(Row::Group(group)) if self.is_open(task, group) => self.close_group(task, group),
            Some(Row::Group(group)) => self.go_to(task, Row::Garment(task.groups[group].garment)),
            Some(Row::Garment(garment)) => {
                self.go_to(task, Row::Garment(garment.saturating_sub(1)))
            }
            Some(Row::Component(_)) | None => {}
        }
    }

    /// Opens the group under the cursor and goes into it, or goes on to the next garment.
    pub fn move_right(&mut self, open_brief: &OpenBrief, task: &Task) {
        match self.current_row() {
            Some(Row::Garment(garment)) => self.go_to(task, Row::Garment(garment + 1)),
            Some(Row::Group(group)) => {
                let chosen = self.current_component(open_brief, task);
                let first = task.groups[group].components.start;
                self.open_groups.insert(GroupName::of(task, group));
                self.go_to(task, Row::Component(chosen.unwrap_or(first)));
            }
            Some(Row::Component(_)) | None => {}
        }
    }

    /// Closes `group`, and leaves the cursor on it.
    pub fn close_group(&mut self, task: &Task, group: usize) {
        self.open_groups.remove(&GroupName::of(task, group));
        self.go_to(task, Row::Group(group));
    }

    /// Opens all the groups of `garment`, or closes them if they are all open.
    pub fn toggle_garment(&mut self, task: &Task, garment: usize) {
        let groups = task.garments[garment].groups.clone();
        let are_all_open = groups.clone().all(|group| self.is_open(task, group));

        for group in groups {
            let name = GroupName::of(task, group);
            if are_all_open {
                self.open_groups.remove(&name);
            } else {
                self.open_groups.insert(name);
            }
        }
        self.rebuild_rows(task);
    }

    pub fn set_query(&mut self, task: &Task, query: &str) {
        query.clone_into(&mut self.query);
        self.cursor.at = 0;
        self.rebuild_rows(task);
    }

    /// Goes back to the tree, on the component that was found. Returns whether there was a search.
    pub fn clear_search(&mut self, task: &Task) -> bool {
        if self.query.is_empty() {
            return false;
        }
        self.query.clear();

        if let Some(found @ Row::Component(component)) = self.current_row() {
            let group = task.components[component].group;
            self.open_groups.insert(GroupName::of(task, group));
            self.go_to(task, found);
        } else {
            self.go_to(task, Row::Group(0));
        }
        true
    }

    /// Rebuilds the rows, and moves the cursor to `wanted` if that is among them.
    fn go_to(&mut self, task: &Task, wanted: Row) {
        self.rebuild_rows(task);
        if let Some(index) = self.rows.iter().position(|&row| row == wanted) {
            self.cursor.at = index;
        }
    }

    fn rebuild_rows(&mut self, task: &Task) {
        self.rows.clear();
        if self.query.trim().is_empty() {
            self.add_tree(task);
        } else {
            self.add_matches(task);
        }
        self.cursor.keep_within(self.rows.len());
    }

    fn add_tree(&mut self, task: &Task) {
        for (number, garment) in task.garments.iter().enumerate() {
            self.rows.push(Row::Garment(number));

            for group in garment.groups.clone() {
                let components = task.groups[group].components.clone();
                if components.is_empty() {
                    continue;
                }

                self.rows.push(Row::Group(group));
                if self.is_open(task, group) {
                    self.rows.extend(components.map(Row::Component));
                }
            }
        }
    }

    fn add_matches(&mut self, task: &Task) {
        if self.search_texts.is_empty() {
            self.search_texts = search_texts(task);
        }
        let matches = search(&self.query, &self.search_texts);
        self.rows.extend(matches.into_iter().map(Row::Component));
    }
}

/// A component is found by its title and id, and by the titles of its group and garment.
fn search_texts(task: &Task) -> Vec<String> {
    let mut texts = Vec::new();
    for (number, group) in task.groups.iter().enumerate() {
        let group_title = group_title(task, number);
        let garment_title = task.garment_title(group.garment);
        for slot in &task.components[group.components.clone()] {
            texts.push(
                [
                    slot.title(),
                    group_title,
                    garment_title,
                    &slot.name.component,
                ]
                .join(" "),
            );
        }
    }
    texts
}

/// Keeping up with the brief.
impl Parts {
    /// Follows the task. While `focus` is on this pane, it also finds the current part's reason.
    pub fn refresh(
        &mut self,
        open_brief: &OpenBrief,
        task: &Arc<Task>,
        focus: Pane,
        poll_status: &PollStatus,
    ) {
        // In another brief, the cursor starts on the first group of the first garment.
        if self.brief_id != open_brief.id {
            *self = Parts::default();
            self.cursor.at = 1;
        }
        if self.task_version != open_brief.version {
            self.brief_id.clone_from(&open_brief.id);
            self.task_version = open_brief.version;
            self.search_texts.clear();
            self.rebuild_rows(task);
        }

        // The reason waits for the other searches, since it needs the best variant and the cores.
        let is_solving = open_brief.search.is_running() || open_brief.options.is_running();
        let wants_reason = focus == Pane::Parts && !is_solving && !open_brief.is_impossible();
        let Some(component) = self
            .current_component(open_brief, task)
            .filter(|_| wants_reason)
        else {
            self.why = Work::default();
            return;
        };

        let key = ReasonKey {
            task_version: open_brief.version,
            component,
        };
        self.why.want(key, poll_status, || {
            let found = open_brief.search.value();
            let best = found.and_then(|found| found.variants.first().cloned());
            let task = Arc::clone(task);
            move |job: &Job<_>| find_reason(&task, component, best.as_ref(), job)
        });
    }
}

fn find_reason(
    task: &Task,
    component: usize,
    best: Option<&Variant>,
    job: &Job<Reason>,
) -> Result<Reason, String> {
    std::thread::sleep(REASON_DELAY);
    if job.stop.is_due() {
        return Err("the cursor has moved on".to_owned());
    }

    let stop = job.stop.within(SEARCH_TIMEOUT);
    let why = guidance::why(task, component, best, &stop).map_err(advice::error_text)?;
    let alternative = match &why {
        Why::Open(open) if open.is_in_best => Some(open.without.clone()),
        Why::Open(open) => Some(open.with.clone()),
        _ => None,
    };
    Ok(Reason {
        explanation: words::why(task, component, &why),
        alternative,
    })
}
