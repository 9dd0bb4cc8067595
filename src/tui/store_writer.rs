//! The thread that writes the workspace's changes to the store, in order.
//!
//! Between writes it watches the store for changes from other processes.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use super::advice;
use crate::catalog::{Catalog, Change};
use crate::store::{Store, StoreError};

const WATCH_INTERVAL: Duration = Duration::from_millis(300);

/// Changes that are to be written all together or not at all.
pub struct Write {
    pub changes: Arc<[Change]>,
    /// If this is set, the store is backed up before and after, and the backups say this.
    pub backup_occasion: Option<String>,
}

/// What the thread reports. Each [`Write`] gets one `Written` or `Refused`, in order.
pub enum Reply {
    /// The write is done, and this is the store's catalog now.
    Written(Arc<Catalog>),
    Refused {
        cause: String,
        /// The store's catalog, if it can be read.
        stored: Option<Arc<Catalog>>,
    },
    /// Another process has changed the store, and this is its catalog now.
    ChangedElsewhere(Arc<Catalog>),
    /// Another process has changed the store, and it cannot be read.
    Unreadable(String),
}

/// The workspace's end of the thread.
pub struct StoreWriter {
    /// This is `None` once the writer is closed.
    running: Option<Running>,
    replies: Receiver<Reply>,
}

struct Running {
    writes: Sender<Write>,
    thread: JoinHandle<()>,
}

impl StoreWriter {
    pub fn start(store: Store) -> io::Result<StoreWriter> {
        let (writes, write_receiver) = channel();
        let (reply_sender, replies) = channel();
        let thread = std::thread::Builder::new()
            .spawn(move || serve(&store, &write_receiver, &reply_sender))?;

        Ok(StoreWriter {
            running: Some(Running { writes, thread }),
            replies,
        })
    }

    /// Queues `write`. If the thread has ended, no reply will come.
    pub fn send(&self, write: Write) {
        if let Some(running) = &self.running {
            let _ = running.writes.send(write);
        }
    }

    /// The next reply, if one is waiting.
    pub fn next_reply(&self) -> Option<Reply> {
        self.replies.try_recv().ok()
    }

    /// Whether the replies that are waiting are the last.
    pub fn has_ended(&self) -> bool {
        self.running
            .as_ref()
            .is_none_or(|running| running.thread.is_finished())
    }

    /// Waits for the queued writes, and ends the thread.
    pub fn close(&mut self) {
        if let Some(Running { writes, thread }) = self.running.take() {
            drop(writes);
            // A panic in the thread shows as writes that got no reply.
            let _ = thread.join();
        }
    }
}

/// The body of the thread. It runs until the workspace drops either channel.
fn serve(store: &Store, writes: &Receiver<Write>, replies: &Sender<Reply>) {
    let mut was_unreadable = false;
    loop {
        let reply = match writes.recv_timeout(WATCH_INTERVAL) {
            Ok(write) => Some(carry_out(store, &write)),
            Err(RecvTimeoutError::Timeout) => look_for_changes(store, &mut was_unreadable),
            Err(RecvTimeoutError::Disconnected) => return,
        };

        if let Some(reply) = reply
            && replies.send(reply).is_err()
        {
            return;
        }
    }
}

fn carry_out(store: &Store, write: &Write) -> Reply {
    let written = match &write.backup_occasion {
        Some(occasion) => apply_with_backups(store, occasion, &write.changes),
        None => store.apply(&write.changes),
    };

    match written {
        Ok(catalog) => Reply::Written(catalog),
        Err(error) => Reply::Refused {
            cause: advice::error_text(error),
            stored: store.peek().ok(),
        },
    }
}

fn apply_with_backups(
    store: &Store,
    occasion: &str,
    changes: &[Change],
) -> Result<Arc<Catalog>, StoreError> {
    store.update(occasion, |stored| {
        // A store in memory checks for conflicts and mistakes just as the real one does.
        let changed = Store::in_memory(stored.clone()).apply(changes)?;
        Ok(Catalog::clone(&changed))
    })
}

/// Reads the store if it has changed. A store that stays unreadable is reported only once.
fn look_for_changes(store: &Store, was_unreadable: &mut bool) -> Option<Reply> {
    if !store.has_changed() {
        return None;
    }

    match store.peek() {
        Ok(catalog) => {
            *was_unreadable = false;
            Some(Reply::ChangedElsewhere(catalog))
        }
        Err(_) if *was_unreadable => None,
        Err(error) => {
            *was_unreadable = true;
            Some(Reply::Unreadable(advice::error_text(error)))
        }
    }
}
