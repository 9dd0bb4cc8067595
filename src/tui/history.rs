//! The catalog that the workspace shows, its history, and the way to the store.
//!
//! A change shows at once, and a thread of its own then writes it, in order. Only when the store
//! has it is the user told that it is done. The store refuses a change to a record that another
//! process has altered meanwhile; the workspace then shows the store's catalog, and keeps the
//! change to redo. Between writes the thread watches for other processes' work.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use super::advice;
use super::work::PollStatus;
use crate::catalog::{Catalog, Change, Kind, Mistakes};
use crate::store::{Store, StoreError};

const WATCH_INTERVAL: Duration = Duration::from_millis(300);

/// One thing that the user did.
#[derive(Clone, Debug)]
struct Step {
    said: String,
    changes: Arc<[Change]>,
    /// The store refused it, and the user has been told what redoing it would replace.
    overwrites: bool,
}

/// Changes to write, and what to call the backups about them if they are to have any.
type Order = (Arc<[Change]>, Option<String>);

enum Reply {
    Kept(Arc<Catalog>),
    Refused(String, Option<Arc<Catalog>>),
    Changed(Result<Arc<Catalog>, String>),
}

pub struct History {
    pub catalog: Arc<Catalog>,
    /// Goes up with every change to `catalog`.
    pub revision: u64,
    /// Goes up when the knowledge changes, and not just the work that is built on it.
    pub knowledge_revision: u64,
    pub store: Store,
    done: Vec<Step>,
    undone: Vec<Step>,
    /// Sent to the store and not answered yet.
    unkept: VecDeque<Step>,
    /// The store's catalog as last heard of, which waits until nothing is unkept.
    stored: Option<Arc<Catalog>>,
    keeper: Option<(Sender<Order>, JoinHandle<()>)>,
    replies: Receiver<Reply>,
    has_refusal: bool,
    backup: Option<String>,
}

impl History {
    pub fn new(store: Store, catalog: Arc<Catalog>) -> std::io::Result<History> {
        let ((orders, ordered), (reply, replies)) = (channel(), channel());
        let own = store.clone();
        let thread = std::thread::Builder::new().spawn(move || keep(&own, &ordered, &reply))?;
        Ok(History {
            catalog,
            revision: 0,
            knowledge_revision: 0,
            store,
            done: Vec::new(),
            undone: Vec::new(),
            unkept: VecDeque::new(),
            stored: None,
            keeper: Some((orders, thread)),
            replies,
            has_refusal: false,
            backup: None,
        })
    }

    /// Makes `catalog` the catalog, as one step that `said` describes.
    pub fn change(&mut self, said: String, catalog: Catalog) -> Result<Arc<[Change]>, Mistakes> {
        let changes: Arc<[Change]> = self.catalog.changes_to(&catalog).into();
        if !changes.is_empty() {
            let step = Step {
                said,
                changes: Arc::clone(&changes),
                overwrites: false,
            };
            self.make(step.clone(), catalog)?;
            self.done.push(step);
            self.undone.clear();
        }
        Ok(changes)
    }

    /// Has the store backed up before and after the next change, which is `doing` something large.
    pub fn back_up_next(&mut self, doing: String) {
        self.backup = Some(doing);
    }

    pub fn is_writing(&self) -> bool {
        !self.unkept.is_empty()
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    /// Gives the changes that it made. A step that can no longer be undone is dropped.
    pub fn undo(&mut self) -> Result<Arc<[Change]>, String> {
        let step = self.done.pop().ok_or("There is nothing to undo")?;
        let (said, changes) = (
            format!("Undone: {}", step.said),
            Change::reversed(&step.changes),
        );
        let made = self.replay(Step {
            said,
            changes: changes.into(),
            overwrites: false,
        });
        let made = made.map_err(|cause| format!("Cannot undo “{}”: {cause}", step.said))?;
        self.undone.push(step);
        Ok(made)
    }

    pub fn redo(&mut self) -> Result<Arc<[Change]>, String> {
        let step = self.undone.pop().ok_or("There is nothing to redo")?;
        let made = self.replay(Step {
            said: format!("Redone: {}", step.said),
            ..step.clone()
        });
        let changes = made.map_err(|cause| format!("Cannot redo “{}”: {cause}", step.said))?;
        self.done.push(Step {
            changes: Arc::clone(&changes),
            overwrites: false,
            ..step
        });
        Ok(changes)
    }

    fn replay(&mut self, step: Step) -> Result<Arc<[Change]>, String> {
        let is_stale = |change: &&Change| self.catalog.get(&change.key) != change.before;
        if let Some(stale) = step
            .changes
            .iter()
            .find(is_stale)
            .filter(|_| !step.overwrites)
        {
            return Err(format!("{} has been changed elsewhere since", stale.key));
        }
        let mut catalog = Catalog::clone(&self.catalog);
        catalog.apply(&step.changes);
        let changes: Arc<[Change]> = self.catalog.changes_to(&catalog).into();
        let step = Step {
            changes: Arc::clone(&changes),
            ..step
        };
        self.make(step, catalog)
            .map_err(|mistakes| mistakes.to_string())?;
        Ok(changes)
    }

    fn make(&mut self, step: Step, catalog: Catalog) -> Result<(), Mistakes> {
        // Nothing depends on what a brief says, so the commonest change needs no wider check.
        Mistakes::check(match &*step.changes {
            [
                Change {
                    key,
                    after: Some(record),
                    ..
                },
            ] if key.kind == Kind::Brief => catalog.mistakes_of(key, record),
            _ => catalog.mistakes(),
        })?;
        tracing::info!(step.said);
        if let Some((orders, _)) = &self.keeper {
            // If the thread is gone, `poll` finds that out.
            let _ = orders.send((Arc::clone(&step.changes), self.backup.take()));
        }
        self.adopt(Arc::new(catalog), &step.changes);
        self.unkept.push_back(step);
        Ok(())
    }

    fn adopt(&mut self, catalog: Arc<Catalog>, changes: &[Change]) {
        const WORK: [Kind; 4] = [Kind::Brief, Kind::Kernel, Kind::Variant, Kind::Picture];
        self.knowledge_revision += u64::from(
            changes
                .iter()
                .any(|change| !WORK.contains(&change.key.kind)),
        );
        (self.catalog, self.revision) = (catalog, self.revision + 1);
    }

    /// Takes the store's answers, and gives what to tell the user.
    pub fn poll(&mut self, poll_status: &PollStatus) -> Option<Result<String, String>> {
        let has_ended = self
            .keeper
            .as_ref()
            .is_none_or(|(_, thread)| thread.is_finished());
        let mut told = None;
        while let Some(reply) = self.replies.try_recv().ok().or_else(|| {
            let lost = || Reply::Refused("the store's thread has failed".to_owned(), None);
            (has_ended && self.is_writing()).then(lost)
        }) {
            let news = self.take(reply);
            // Good news must not hide bad.
            told = told.filter(Result::is_err).or(news);
        }
        if self.is_writing() {
            poll_status.is_busy.set(true);
        } else if let Some(stored) = self.stored.take() {
            let was_refused = std::mem::take(&mut self.has_refusal);
            let changes = self.catalog.changes_to(&stored);
            if let Some(first) = changes.first() {
                let more = Some(changes.len() - 1).filter(|&more| more > 0);
                let more = more
                    .map(|more| format!(" and {more} more"))
                    .unwrap_or_default();
                let news = format!("Changed in another terminal: {}{more}", first.key);
                told = if was_refused { told } else { Some(Ok(news)) };
                self.adopt(stored, &changes);
                poll_status.has_results.set(true);
            }
        }
        told
    }

    fn take(&mut self, reply: Reply) -> Option<Result<String, String>> {
        match reply {
            Reply::Changed(Err(cause)) => Some(Err(cause)),
            Reply::Changed(Ok(catalog)) => {
                self.stored = Some(catalog);
                None
            }
            Reply::Kept(catalog) => {
                self.stored = Some(catalog);
                self.unkept.pop_front().map(|step| Ok(step.said))
            }
            Reply::Refused(cause, catalog) => {
                let step = self.unkept.pop_front()?;
                self.stored = catalog.or(self.stored.take()).or_else(|| {
                    let mut before = Catalog::clone(&self.catalog);
                    before.apply(&Change::reversed(&step.changes));
                    Some(Arc::new(before))
                });
                self.has_refusal = true;
                self.done
                    .retain(|done| !Arc::ptr_eq(&done.changes, &step.changes));
                let told = format!("Not kept: “{}”: {cause}. U tries it again.", step.said);
                self.undone.push(Step {
                    overwrites: true,
                    ..step
                });
                Some(Err(told))
            }
        }
    }

    /// Waits until every change is written, and gives the reason if one was not.
    pub fn close(&mut self) -> Result<(), String> {
        if let Some((orders, thread)) = self.keeper.take() {
            drop(orders);
            // A panic there leaves its changes unanswered, which `poll` reports.
            let _ = thread.join();
        }
        self.poll(&PollStatus::default()).transpose().map(drop)
    }
}

impl Drop for History {
    fn drop(&mut self) {
        if let Err(cause) = self.close() {
            tracing::error!(cause);
        }
    }
}

fn write(store: &Store, (changes, backup): &Order) -> Result<Arc<Catalog>, StoreError> {
    let Some(doing) = backup else {
        return store.apply(changes);
    };
    store.update(doing, |stored| {
        Store::in_memory(stored.clone())
            .apply(changes)
            .map(|catalog| Catalog::clone(&catalog))
    })
}

fn keep(store: &Store, orders: &Receiver<Order>, replies: &Sender<Reply>) {
    let mut last_failure = None;
    loop {
        let reply = match orders.recv_timeout(WATCH_INTERVAL) {
            Ok(order) => match write(store, &order) {
                Ok(catalog) => Reply::Kept(catalog),
                Err(error) => Reply::Refused(advice::error_text(error), store.peek().ok()),
            },
            Err(RecvTimeoutError::Timeout) if store.has_changed() => {
                let loaded = store.peek().map_err(advice::error_text);
                let failure = loaded.as_ref().err().cloned();
                if std::mem::replace(&mut last_failure, failure).is_some() && loaded.is_err() {
                    continue;
                }
                Reply::Changed(loaded)
            }
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        if replies.send(reply).is_err() {
            return;
        }
    }
}
