//! Where the catalog is kept between runs.
//!
//! The store is held for one operation at a time, so any number of processes can share it. Every
//! write reads the latest catalog under that hold, checks the result, and is on the disk when it
//! returns.

mod backups;
mod codec;
mod draft;
mod error;
mod files;
mod folder;
mod head;
mod unsaved;
mod upgrade;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use etcetera::BaseStrategy;

pub use self::backups::Backup;
use self::codec::Entries;
use self::draft::Draft;
use self::error::Fault;
pub use self::error::StoreError;
use self::folder::{Copy, Hold};
use self::head::Head;
pub use self::unsaved::Unsaved;
pub use self::upgrade::Upgrade;
use crate::catalog::{Catalog, Change, Id, Mistake, Mistakes, Record};
use crate::formats::text::{self, Sources};

/// Edits are backed up when the newest backup is older than this.
const BACKUP_INTERVAL: Duration = Duration::from_secs(600);
const WORKSPACE_STATE: &str = "croquis-workspace";

/// A handle that holds nothing open. Clones share what they have seen.
#[derive(Clone, Debug)]
pub struct Store {
    /// None for a store in memory.
    folder: Option<PathBuf>,
    starts_empty: bool,
    seen: Arc<Mutex<Seen>>,
}

/// The catalog as last read or written.
#[derive(Clone, Debug, Default)]
struct Seen {
    head: Option<Head>,
    catalog: Arc<Catalog>,
}

impl Store {
    /// The store in `folder`, else in `$CROQUIS_STORE`, else in the platform's data folder.
    /// Nothing is read or made yet.
    pub fn locate(folder: Option<&Path>) -> Result<Store, StoreError> {
        let named = || {
            std::env::var_os("CROQUIS_STORE")
                .filter(|v| !v.is_empty())
                .map(Into::into)
        };
        let usual = || {
            let platform = etcetera::base_strategy::choose_native_strategy().ok()?;
            Some(platform.data_dir().join("croquis"))
        };
        let folder = folder.map(Path::to_owned).or_else(named).or_else(usual);
        let folder = Some(folder.ok_or(StoreError::Homeless)?);
        Ok(Store {
            folder,
            starts_empty: false,
            seen: Arc::default(),
        })
    }

    /// A store that touches no file and ends with the process.
    pub fn in_memory(catalog: impl Into<Arc<Catalog>>) -> Store {
        let seen = Seen {
            head: None,
            catalog: catalog.into(),
        };
        Store {
            folder: None,
            starts_empty: true,
            seen: Arc::new(Mutex::new(seen)),
        }
    }

    /// If the store is new, it starts without the bundled knowledge base.
    #[must_use]
    pub fn starting_empty(self) -> Store {
        Store {
            starts_empty: true,
            ..self
        }
    }

    /// None for a store in memory.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Where the workspace writes its log. The folder exists after [`Store::load`].
    pub fn log_path(&self) -> Option<PathBuf> {
        Some(self.folder()?.join("croquis.log"))
    }

    /// Whether nothing has been written yet.
    pub fn is_new(&self) -> bool {
        self.folder()
            .is_some_and(|folder| matches!(Head::read(folder), Ok(None)))
    }

    /// Whether another process has written since this one last read or wrote. It reads one small
    /// file and never waits.
    pub fn has_changed(&self) -> bool {
        let head = self.folder().and_then(|folder| Head::read(folder).ok()?);
        head.is_some() && head != self.seen().head
    }

    /// The catalog as it is now. A new store is seeded.
    pub fn load(&self) -> Result<Arc<Catalog>, StoreError> {
        match self.read()? {
            Some(catalog) => Ok(catalog),
            None => self.apply(&[]),
        }
    }

    /// As [`Store::load`], but a new store is not made.
    pub fn peek(&self) -> Result<Arc<Catalog>, StoreError> {
        self.read()?.map_or_else(|| self.seed().map(Arc::new), Ok)
    }

    /// Makes all of `changes` or none, and gives the new catalog, with other processes' work in
    /// it. Refuses if a record is no longer as its change found it, or the result has mistakes.
    pub fn apply(&self, changes: &[Change]) -> Result<Arc<Catalog>, StoreError> {
        self.write(None, |catalog| {
            let mut catalog = catalog.clone();
            for change in changes {
                if catalog.get(&change.key) != change.before {
                    return Err(StoreError::Conflict(change.key.clone()));
                }
                catalog.apply(std::slice::from_ref(change));
            }
            Ok(catalog)
        })
    }

    /// Reads, changes and writes under one hold, with a backup before and after. `doing` names
    /// the backups: "importing prices.csv".
    pub fn update(
        &self,
        doing: &str,
        change: impl FnOnce(&Catalog) -> Result<Catalog, StoreError>,
    ) -> Result<Arc<Catalog>, StoreError> {
        self.write(Some(doing), change)
    }

    /// Merges in `bundled`, a newer knowledge base than the store was seeded with, unless
    /// `is_trial`. Gives the catalog as it was, and the outcome.
    pub fn upgrade(
        &self,
        bundled: &Catalog,
        is_trial: bool,
    ) -> Result<(Arc<Catalog>, Upgrade), StoreError> {
        self.on_disk(|folder| {
            let hold = Hold::to_write(folder)?;
            let opened = self.open(&hold)?;
            let mut draft = self.draft(hold, opened)?;
            let before = Arc::clone(&draft.catalog);
            let upgrade = upgrade::merge(&codec::read_bundled(&draft.entries)?, &before, bundled);
            if !is_trial {
                let doing = "merging the bundled knowledge base";
                if upgrade.catalog != *before {
                    draft.back_up(&format!("before {doing}"))?;
                }
                codec::write_bundled(&mut draft.entries, &upgrade.base)?;
                self.finish(draft, upgrade.catalog.clone(), Some(doing))?;
            }
            Ok((before, upgrade))
        })
    }

    /// Newest first.
    pub fn backups(&self) -> Vec<Backup> {
        self.folder().map(backups::list).unwrap_or_default()
    }

    /// Makes the store hold what `backup` does. What it held is backed up first; if it is
    /// damaged, its files are kept in the folder that is returned.
    pub fn restore(&self, backup: &Backup) -> Result<Option<PathBuf>, StoreError> {
        self.on_disk(|folder| {
            let hold = Hold::to_write(folder)?;
            let (catalog, bundled) = (
                backup.catalog().map_err(StoreError::from)?,
                backup.bundled(),
            );
            let (mut draft, kept) = match self.open(&hold) {
                Err(Fault::Damaged(_)) => {
                    let kept = hold.keep_damaged()?;
                    (Draft::blank(hold), Some(kept))
                }
                opened => (self.draft(hold, opened?)?, None),
            };
            let doing = format!("restoring backup {}", backup.number);
            draft.back_up(&format!("before {doing}"))?;
            codec::write_bundled(&mut draft.entries, &bundled.unwrap_or_default())?;
            self.finish(draft, catalog, Some(&doing))?;
            Ok(kept)
        })
    }

    /// What the workspace last asked to [`remember`](Store::remember); empty at first.
    pub fn remembered(&self) -> String {
        let read = |folder: &Path| std::fs::read_to_string(folder.join(WORKSPACE_STATE)).ok();
        self.folder().and_then(read).unwrap_or_default()
    }

    /// Keeps a little text for the workspace's next start. Losing it loses no work, so a failure
    /// is only logged.
    pub fn remember(&self, state: &str) {
        let Some(path) = self.folder().map(|folder| folder.join(WORKSPACE_STATE)) else {
            return;
        };
        if let Err(error) = crate::formats::replace_file(&path, state.as_bytes()) {
            tracing::warn!(%error, "the workspace's state was not kept");
        }
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The catalog of `head`, if it is the one last seen.
    fn known(&self, head: &Head) -> Option<Arc<Catalog>> {
        let seen = self.seen();
        (seen.head.as_ref() == Some(head)).then(|| Arc::clone(&seen.catalog))
    }

    fn seed(&self) -> Result<Catalog, StoreError> {
        Ok(if self.starts_empty {
            Catalog::default()
        } else {
            text::load(&Sources::bundled())?
        })
    }

    fn on_disk<T>(&self, work: impl FnOnce(&Path) -> Result<T, Fault>) -> Result<T, StoreError> {
        let folder = self.folder().ok_or(StoreError::Homeless)?;
        work(folder).map_err(|fault| fault.in_folder(folder))
    }

    fn read(&self) -> Result<Option<Arc<Catalog>>, StoreError> {
        if self.folder.is_none() {
            return Ok(Some(Arc::clone(&self.seen().catalog)));
        }
        self.on_disk(|folder| {
            let mut hold = Hold::to_read(folder)?;
            if !hold.is_locked() {
                if matches!(Head::read(folder), Ok(None)) {
                    return Ok(None);
                }
                // The first writer may have begun in the meantime.
                hold = Hold::to_read(folder)?;
            }
            let Some(head) = Head::read(folder)? else {
                return Ok(None);
            };
            let catalog = match self.known(&head) {
                Some(catalog) => catalog,
                None => Arc::new(codec::read(&hold.read(&head)?)?),
            };
            *self.seen() = Seen {
                head: Some(head),
                catalog: Arc::clone(&catalog),
            };
            Ok(Some(catalog))
        })
    }

    fn write(
        &self,
        doing: Option<&str>,
        change: impl FnOnce(&Catalog) -> Result<Catalog, StoreError>,
    ) -> Result<Arc<Catalog>, StoreError> {
        if self.folder.is_none() {
            let mut seen = self.seen();
            let catalog = change(&seen.catalog)?;
            check(&seen.catalog, &catalog)?;
            seen.catalog = Arc::new(catalog);
            return Ok(Arc::clone(&seen.catalog));
        }
        self.on_disk(|folder| {
            let hold = Hold::to_write(folder)?;
            let opened = self.open(&hold)?;
            let draft = self.draft(hold, opened)?;
            let catalog = change(&draft.catalog)?;
            if let Some(doing) = doing.filter(|_| catalog != *draft.catalog) {
                draft.back_up(&format!("before {doing}"))?;
            }
            self.finish(draft, catalog, doing)
        })
    }

    fn open(&self, hold: &Hold) -> Result<Option<(Head, Copy, Entries)>, Fault> {
        let Some(head) = Head::read(&hold.folder)? else {
            return Ok(None);
        };
        let (copy, entries) = hold.open(&head)?;
        Ok(Some((head, copy, entries)))
    }

    fn draft(&self, hold: Hold, opened: Option<(Head, Copy, Entries)>) -> Result<Draft, Fault> {
        let Some((head, copy, entries)) = opened else {
            let (mut draft, seed) = (Draft::blank(hold), self.seed()?);
            codec::write(&mut draft.entries, &draft.catalog, &seed)?;
            codec::write_bundled(&mut draft.entries, &seed)?;
            return Ok(Draft {
                catalog: Arc::new(seed),
                ..draft
            });
        };
        let catalog = self
            .known(&head)
            .map_or_else(|| codec::read(&entries).map(Arc::new), Ok)?;
        Ok(Draft {
            hold,
            head: Some(head),
            copy: Some(copy),
            entries,
            catalog,
        })
    }

    fn finish(
        &self,
        mut draft: Draft,
        catalog: Catalog,
        doing: Option<&str>,
    ) -> Result<Arc<Catalog>, Fault> {
        let is_edited = check(&draft.catalog, &catalog).map_err(StoreError::from)?;
        codec::write(&mut draft.entries, &draft.catalog, &catalog)?;
        draft.catalog = Arc::new(catalog);
        if draft
            .head
            .as_ref()
            .is_none_or(|head| head.digest != codec::digest(&draft.entries))
        {
            draft.head = Some(draft.hold.commit(draft.copy.take(), &draft.entries)?);
        }
        let is_due = || {
            self.backups()
                .first()
                .is_none_or(|newest| newest.age > BACKUP_INTERVAL)
        };
        if is_edited
            && let Some(doing) = doing.or_else(|| is_due().then_some("an edit"))
            && let Err(fault) = draft.back_up(&format!("after {doing}"))
        {
            tracing::warn!(?fault, "the change is saved, but not backed up");
        }
        *self.seen() = Seen {
            head: draft.head,
            catalog: Arc::clone(&draft.catalog),
        };
        Ok(draft.catalog)
    }
}

/// Whether `after` differs from `before`. It must be free of mistakes, and must read back: one
/// record that did not would make the whole store unreadable.
fn check(before: &Catalog, after: &Catalog) -> Result<bool, Mistakes> {
    let changes = before.changes_to(after);
    for (key, record) in changes
        .iter()
        .filter_map(|c| Some((&c.key, c.after.as_ref()?)))
    {
        Id::parse(&key.id, key.kind.id_words()).map_err(Mistake::new)?;
        Record::read(key, &record.write())?;
    }
    if !changes.is_empty() {
        Mistakes::check(after.mistakes())?;
    }
    Ok(!changes.is_empty())
}

#[cfg(test)]
mod tests;
