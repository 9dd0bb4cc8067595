//! A write that is under way, from taking the lock to the last backup.

use std::sync::Arc;
use std::time::Duration;

use super::backups;
use super::codec::{self, Entries};
use super::database::{LockedFolder, OpenDatabase, WorkingCopy};
use super::error::FolderError;
use super::head::Head;
use crate::catalog::Catalog;

/// An ordinary edit is backed up only when the newest backup is older than this.
const BACKUP_INTERVAL: Duration = Duration::from_secs(600);

/// The store's content while it is locked for a write. The store itself does not change until
/// [`PendingWrite::commit`].
pub struct PendingWrite {
    folder: LockedFolder,
    /// `None` for a store that is not on the disk yet.
    pub head: Option<Head>,
    copy: Option<WorkingCopy>,
    /// The stored form of `catalog`, and of the bundled knowledge base as last merged in.
    entries: Entries,
    pub catalog: Arc<Catalog>,
}

impl PendingWrite {
    /// A write that starts from nothing.
    pub fn blank(folder: LockedFolder) -> PendingWrite {
        PendingWrite {
            folder,
            head: None,
            copy: None,
            entries: Entries::new(),
            catalog: Arc::default(),
        }
    }

    /// The first write to a new store, which starts from `seed`.
    pub fn seeded(folder: LockedFolder, seed: Catalog) -> Result<PendingWrite, FolderError> {
        let mut write = PendingWrite::blank(folder);
        codec::write(&mut write.entries, &write.catalog, &seed)?;
        write.set_bundled(&seed)?;
        write.catalog = Arc::new(seed);
        Ok(write)
    }

    /// A write to the `database` of an existing store, which holds `catalog`.
    pub fn existing(
        folder: LockedFolder,
        database: OpenDatabase,
        catalog: Arc<Catalog>,
    ) -> PendingWrite {
        PendingWrite {
            folder,
            head: Some(database.head),
            copy: Some(database.copy),
            entries: database.entries,
            catalog,
        }
    }

    /// The bundled knowledge base as it was last merged in.
    pub fn bundled(&self) -> Result<Catalog, FolderError> {
        codec::read_bundled(&self.entries)
    }

    pub fn set_bundled(&mut self, bundled: &Catalog) -> Result<(), FolderError> {
        codec::write_bundled(&mut self.entries, bundled)
    }

    /// Makes the store hold `catalog`. The disk is left alone if it already holds the same entries.
    pub fn commit(&mut self, catalog: Catalog) -> Result<(), FolderError> {
        codec::write(&mut self.entries, &self.catalog, &catalog)?;
        self.catalog = Arc::new(catalog);

        let is_stored = match &self.head {
            Some(head) => head.digest == codec::digest(&self.entries),
            None => false,
        };
        if !is_stored {
            let head = self.folder.commit(self.copy.take(), &self.entries)?;
            self.head = Some(head);
        }
        Ok(())
    }

    /// Backs up the content that `doing`, such as "importing prices.csv", is about to replace.
    pub fn back_up_before(&self, doing: &str) -> Result<(), FolderError> {
        self.back_up(&format!("before {doing}"))
    }

    /// Backs up what was committed: always after a named job, and now and then after an ordinary
    /// edit. The change is already saved, so a failure is only logged.
    pub fn back_up_after(&self, doing: Option<&str>) {
        let doing = match doing {
            Some(doing) => doing,
            None if self.is_backup_due() => "an edit",
            None => return,
        };
        if let Err(error) = self.back_up(&format!("after {doing}")) {
            tracing::warn!(fault = ?error, "the change is saved, but not backed up");
        }
    }

    fn is_backup_due(&self) -> bool {
        let backups = backups::list(&self.folder.path);
        let newest = backups.first();
        newest.is_none_or(|newest| newest.age > BACKUP_INTERVAL)
    }

    /// Backs up the content, unless it is empty or the newest backup already has it.
    fn back_up(&self, occasion: &str) -> Result<(), FolderError> {
        let folder = &self.folder.path;
        let digest = codec::digest(&self.entries);

        let backups = backups::list(folder);
        let is_backed_up = backups.first().is_some_and(|newest| newest.holds(digest));
        let is_empty = self.catalog.all().next().is_none();
        if is_backed_up || is_empty {
            return Ok(());
        }

        backups::make(folder, &self.catalog, &self.bundled()?, digest, occasion)?;
        Ok(())
    }
}
