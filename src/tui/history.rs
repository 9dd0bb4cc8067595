//! The catalog that the workspace shows, with the steps that can be undone and redone.
//!
//! A change shows at once, and the [`StoreWriter`] then writes it. The user is told that it is
//! done only when the store has it. The store refuses a change to a record that another process
//! has altered meanwhile. The workspace then shows the store's catalog, and keeps the change to
//! be redone.

use std::collections::VecDeque;
use std::sync::Arc;

use super::store_writer::{Reply, StoreWriter, Write};
use super::work::PollStatus;
use crate::catalog::{Catalog, Change, Kind, Mistakes};
use crate::store::Store;

/// The kinds of record that hold a designer's own work. All others make up the knowledge base.
const WORK_KINDS: [Kind; 4] = [Kind::Brief, Kind::Kernel, Kind::Variant, Kind::Picture];

/// One thing that the user did.
#[derive(Clone, Debug)]
struct Step {
    description: String,
    changes: Arc<[Change]>,
    /// Whether the store refused it. The user has been told, so redoing it may replace the change
    /// that it conflicted with.
    was_refused: bool,
}

impl Step {
    fn new(description: String, changes: Arc<[Change]>) -> Step {
        Step {
            description,
            changes,
            was_refused: false,
        }
    }
}

/// What to tell the user about the store: what was done, or else what went wrong.
pub type StoreMessage = Result<String, String>;

pub struct History {
    /// The catalog as the user sees it, which may be ahead of the store's.
    pub catalog: Arc<Catalog>,
    /// Goes up with every change to `catalog`.
    pub revision: u64,
    /// Goes up only with changes to the knowledge base.
    pub knowledge_revision: u64,
    pub store: Store,
    done: Vec<Step>,
    undone: Vec<Step>,
    writer: StoreWriter,
    /// The steps that the writer has not replied to yet, the oldest first.
    unwritten: VecDeque<Step>,
    /// The store's catalog as of the last reply. It is taken over once nothing is unwritten.
    stored: Option<Arc<Catalog>>,
    /// Whether a step has been refused since the store's catalog was last taken over.
    has_refusal: bool,
    /// What the backups around the next write are for, if it is to have any.
    next_backup_occasion: Option<String>,
}

/// Changing, undoing and redoing.
impl History {
    pub fn new(store: Store, catalog: Arc<Catalog>) -> std::io::Result<History> {
        Ok(History {
            catalog,
            revision: 0,
            knowledge_revision: 0,
            writer: StoreWriter::start(store.clone())?,
            store,
            done: Vec::new(),
            undone: Vec::new(),
            unwritten: VecDeque::new(),
            stored: None,
            has_refusal: false,
            next_backup_occasion: None,
        })
    }

    /// Replaces the catalog with `catalog` as one step, and returns what that changed.
    pub fn change(
        &mut self,
        description: String,
        catalog: Catalog,
    ) -> Result<Arc<[Change]>, Mistakes> {
        let changes: Arc<[Change]> = self.catalog.changes_to(&catalog).into();
        if changes.is_empty() {
            return Ok(changes);
        }

        let step = Step::new(description, Arc::clone(&changes));
        self.apply(step.clone(), catalog)?;
        self.done.push(step);
        self.undone.clear();
        Ok(changes)
    }

    /// Has the store backed up before and after the next change, for this `occasion`.
    pub fn back_up_next(&mut self, occasion: String) {
        self.next_backup_occasion = Some(occasion);
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    /// Undoes the last step, and returns what that changed. If it cannot be undone, it is dropped.
    pub fn undo(&mut self) -> Result<Arc<[Change]>, String> {
        let step = self.done.pop().ok_or("There is nothing to undo")?;
        let description = &step.description;

        let reversed = Change::reversed(&step.changes).into();
        let changes = self
            .replay(Step::new(format!("Undone: {description}"), reversed))
            .map_err(|cause| format!("Cannot undo “{description}”: {cause}"))?;

        self.undone.push(step);
        Ok(changes)
    }

    /// Redoes the last step that was undone or refused, and returns what that changed.
    pub fn redo(&mut self) -> Result<Arc<[Change]>, String> {
        let step = self.undone.pop().ok_or("There is nothing to redo")?;
        let description = step.description;

        let again = Step {
            description: format!("Redone: {description}"),
            ..step
        };
        let changes = self
            .replay(again)
            .map_err(|cause| format!("Cannot redo “{description}”: {cause}"))?;

        self.done.push(Step::new(description, Arc::clone(&changes)));
        Ok(changes)
    }

    /// Applies a step that was made for an earlier catalog, and returns what it changes in this.
    fn replay(&mut self, mut step: Step) -> Result<Arc<[Change]>, String> {
        let mut recorded = step.changes.iter();
        let stale = recorded.find(|change| self.catalog.get(&change.key) != change.before);
        if let Some(stale) = stale
            && !step.was_refused
        {
            return Err(format!("{} has been changed elsewhere since", stale.key));
        }

        let mut catalog = Catalog::clone(&self.catalog);
        catalog.apply(&step.changes);
        let changes: Arc<[Change]> = self.catalog.changes_to(&catalog).into();

        step.changes = Arc::clone(&changes);
        self.apply(step, catalog)
            .map_err(|mistakes| mistakes.to_string())?;
        Ok(changes)
    }

    /// Checks `catalog`, which `step` leads to. Then it shows it, and has the step written.
    fn apply(&mut self, step: Step, catalog: Catalog) -> Result<(), Mistakes> {
        check(&catalog, &step.changes)?;
        tracing::info!(step.description);

        self.writer.send(Write {
            changes: Arc::clone(&step.changes),
            backup_occasion: self.next_backup_occasion.take(),
        });
        self.set_catalog(Arc::new(catalog), &step.changes);
        self.unwritten.push_back(step);
        Ok(())
    }

    fn set_catalog(&mut self, catalog: Arc<Catalog>, changes: &[Change]) {
        self.catalog = catalog;
        self.revision += 1;

        let is_only_work = changes
            .iter()
            .all(|change| WORK_KINDS.contains(&change.key.kind));
        if !is_only_work {
            self.knowledge_revision += 1;
        }
    }
}

/// Refuses `catalog` if `changes` have put a mistake in it.
fn check(catalog: &Catalog, changes: &[Change]) -> Result<(), Mistakes> {
    // Nothing depends on what a brief says, so the commonest change needs no wider check.
    if let [change] = changes
        && change.key.kind == Kind::Brief
        && let Some(brief) = &change.after
    {
        return Mistakes::check(catalog.mistakes_of(&change.key, brief));
    }
    Mistakes::check(catalog.mistakes())
}

/// Keeping in step with the store.
impl History {
    pub fn is_writing(&self) -> bool {
        !self.unwritten.is_empty()
    }

    /// Takes in the writer's replies, and returns what to tell the user.
    pub fn poll(&mut self, poll_status: &PollStatus) -> Option<StoreMessage> {
        let message = self.take_replies();
        if self.is_writing() {
            poll_status.is_busy.set(true);
            return message;
        }

        // With nothing left to write, any difference from the store is no work of this process.
        let Some(stored) = self.stored.take() else {
            return message;
        };
        let had_refusal = std::mem::take(&mut self.has_refusal);
        let changes = self.catalog.changes_to(&stored);
        let Some((first, others)) = changes.split_first() else {
            return message;
        };
        self.set_catalog(stored, &changes);
        poll_status.has_results.set(true);

        // A refusal has explained the difference already.
        if had_refusal {
            return message;
        }
        let more = match others.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        Some(Ok(format!(
            "Changed in another terminal: {}{more}",
            first.key
        )))
    }

    /// Handles every waiting reply. It returns the first failure, or else the last message.
    fn take_replies(&mut self) -> Option<StoreMessage> {
        // This is read first, so that a reply that comes just before the end is not missed.
        let has_writer_ended = self.writer.has_ended();

        let mut message = None;
        loop {
            let latest = match self.writer.next_reply() {
                Some(reply) => self.handle_reply(reply),
                None if has_writer_ended && self.is_writing() => {
                    self.handle_refusal("the store's thread has failed", None)
                }
                None => return message,
            };
            if !matches!(message, Some(Err(_))) {
                message = latest;
            }
        }
    }

    fn handle_reply(&mut self, reply: Reply) -> Option<StoreMessage> {
        match reply {
            Reply::Written(catalog) => {
                self.stored = Some(catalog);
                self.unwritten.pop_front().map(|step| Ok(step.description))
            }
            Reply::Refused { cause, stored } => self.handle_refusal(&cause, stored),
            Reply::ChangedElsewhere(catalog) => {
                self.stored = Some(catalog);
                None
            }
            Reply::Unreadable(cause) => Some(Err(cause)),
        }
    }

    /// Moves the oldest unwritten step to those that can be redone.
    fn handle_refusal(
        &mut self,
        cause: &str,
        stored: Option<Arc<Catalog>>,
    ) -> Option<StoreMessage> {
        let mut step = self.unwritten.pop_front()?;
        self.has_refusal = true;

        // If nothing is known of the store, it is taken to be as it was before the step.
        let stored = stored.or(self.stored.take()).unwrap_or_else(|| {
            let mut before = Catalog::clone(&self.catalog);
            before.apply(&Change::reversed(&step.changes));
            Arc::new(before)
        });
        self.stored = Some(stored);

        let message = format!(
            "Not kept: “{}”: {cause}. U tries it again.",
            step.description
        );
        self.done
            .retain(|done| !Arc::ptr_eq(&done.changes, &step.changes));
        step.was_refused = true;
        self.undone.push(step);
        Some(Err(message))
    }

    /// Waits until every change is written, and gives the reason if one was not.
    pub fn close(&mut self) -> Result<(), String> {
        self.writer.close();
        match self.poll(&PollStatus::default()) {
            Some(Err(cause)) => Err(cause),
            _ => Ok(()),
        }
    }
}

impl Drop for History {
    fn drop(&mut self) {
        if let Err(cause) = self.close() {
            tracing::error!(cause);
        }
    }
}
