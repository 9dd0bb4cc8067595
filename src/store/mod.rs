//! Where the catalog is kept between runs.
//!
//! The store is locked for one operation at a time, so any number of processes can share it. Every
//! write reads the latest catalog under that lock, checks the result, and is on the disk when it
//! returns.

mod backups;
mod codec;
mod database;
mod error;
mod files;
mod head;
mod pending;
mod unsaved;
mod upgrade;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use etcetera::BaseStrategy;

pub use self::backups::Backup;
use self::database::{LockedFolder, OpenDatabase};
use self::error::FolderError;
pub use self::error::StoreError;
use self::head::Head;
use self::pending::PendingWrite;
pub use self::unsaved::Unsaved;
pub use self::upgrade::Upgrade;
use crate::catalog::{Catalog, Change, Id, Mistake, Mistakes, Record};
use crate::formats::replace_file;
use crate::formats::text::{self, Sources};
use crate::solve::Stop;

const WORKSPACE_STATE_FILE: &str = "croquis-workspace";

/// A handle on a store. It holds no file open, and its clones share one cache.
#[derive(Clone, Debug)]
pub struct Store {
    /// `None` for a store in memory, whose cache is all that there is of it.
    folder: Option<PathBuf>,
    /// Whether a new store goes without the bundled knowledge base.
    starts_empty: bool,
    stop: Stop,
    cache: Arc<Mutex<Cache>>,
}

/// The catalog as this process last read or wrote it, with the head that the store had then.
#[derive(Clone, Debug, Default)]
struct Cache {
    head: Option<Head>,
    catalog: Arc<Catalog>,
}

impl Store {
    /// The store in `folder`, else in `$CROQUIS_STORE`, else in the platform's data folder.
    /// Nothing is read or made yet.
    pub fn locate(folder: Option<&Path>) -> Result<Store, StoreError> {
        let folder = match folder {
            Some(folder) => folder.to_owned(),
            None => default_folder().ok_or(StoreError::NoFolder)?,
        };
        Ok(Store {
            folder: Some(folder),
            starts_empty: false,
            stop: Stop::new(),
            cache: Arc::default(),
        })
    }

    /// A store that touches no file and ends with the process.
    pub fn in_memory(catalog: impl Into<Arc<Catalog>>) -> Store {
        let cache = Cache {
            head: None,
            catalog: catalog.into(),
        };
        Store {
            folder: None,
            starts_empty: true,
            stop: Stop::new(),
            cache: Arc::new(Mutex::new(cache)),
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

    /// A handle that gives up once `stop` is due: it waits no longer for another process, and
    /// begins no write. A write that has begun is finished.
    #[must_use]
    pub fn stopped_by(&self, stop: &Stop) -> Store {
        Store {
            stop: stop.clone(),
            ..self.clone()
        }
    }

    /// Where the store is, or `None` if it is in memory.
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
        match self.folder().map(Head::read) {
            Some(Ok(Some(head))) => self.cached(&head).is_none(),
            _ => false,
        }
    }

    /// The catalog as it is now. A new store is seeded.
    pub fn load(&self) -> Result<Arc<Catalog>, StoreError> {
        match self.read()? {
            Some(catalog) => Ok(catalog),
            // Any write seeds a new store, even one that changes nothing.
            None => self.apply(&[]),
        }
    }

    /// As [`Store::load`], but a new store is not made.
    pub fn peek(&self) -> Result<Arc<Catalog>, StoreError> {
        match self.read()? {
            Some(catalog) => Ok(catalog),
            None => Ok(Arc::new(self.seed()?)),
        }
    }

    /// Makes all of `changes` or none, and gives the new catalog, with other processes' work in
    /// it. It refuses if a record is no longer as its change found it, or the result has mistakes.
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

    /// Reads, changes and writes under one lock, with a backup before and after. `doing` names
    /// the job for the list of backups, such as "importing prices.csv".
    pub fn update(
        &self,
        doing: &str,
        change: impl FnOnce(&Catalog) -> Result<Catalog, StoreError>,
    ) -> Result<Arc<Catalog>, StoreError> {
        self.write(Some(doing), change)
    }

    /// Merges in `bundled`, a newer knowledge base than the store was seeded with. It gives the
    /// catalog as it was, and the outcome. A trial works out the outcome and writes nothing.
    pub fn upgrade(
        &self,
        bundled: &Catalog,
        is_trial: bool,
    ) -> Result<(Arc<Catalog>, Upgrade), StoreError> {
        self.on_disk(|folder| {
            let mut write = self.begin_write(folder)?;
            let before = Arc::clone(&write.catalog);
            let upgrade = upgrade::merge(&write.bundled()?, &before, bundled);
            if is_trial {
                return Ok((before, upgrade));
            }

            let doing = "merging the bundled knowledge base";
            if upgrade.catalog != *before {
                write.back_up_before(doing)?;
            }
            write.set_bundled(&upgrade.base)?;
            self.finish_write(write, upgrade.catalog.clone(), Some(doing))?;
            Ok((before, upgrade))
        })
    }

    /// The store's backups, newest first.
    pub fn backups(&self) -> Vec<Backup> {
        self.folder().map(backups::list).unwrap_or_default()
    }

    /// Makes the store hold what `backup` does. What it held is backed up first. If it is damaged,
    /// its files are kept instead, in the folder that is returned.
    pub fn restore(&self, backup: &Backup) -> Result<Option<PathBuf>, StoreError> {
        self.on_disk(|folder| {
            let folder = LockedFolder::for_writing(folder, &self.stop)?;
            let catalog = backup.catalog().map_err(StoreError::from)?;
            let bundled = backup.bundled().unwrap_or_default();

            let mut damaged_files = None;
            let mut write = match folder.open() {
                Err(FolderError::Damaged(_)) => {
                    damaged_files = Some(folder.keep_damaged()?);
                    PendingWrite::blank(folder)
                }
                database => self.prepare_write(folder, database?)?,
            };

            let doing = format!("restoring backup {}", backup.number);
            write.back_up_before(&doing)?;
            write.set_bundled(&bundled)?;
            self.finish_write(write, catalog, Some(&doing))?;
            Ok(damaged_files)
        })
    }

    /// What the workspace last asked to [`remember`](Store::remember). It is empty at first.
    pub fn remembered(&self) -> String {
        let Some(folder) = self.folder() else {
            return String::new();
        };
        std::fs::read_to_string(folder.join(WORKSPACE_STATE_FILE)).unwrap_or_default()
    }

    /// Keeps a little text for the workspace's next start. Losing it loses no work, so a failure
    /// is only logged.
    pub fn remember(&self, state: &str) {
        let Some(folder) = self.folder() else {
            return;
        };
        if let Err(error) = replace_file(&folder.join(WORKSPACE_STATE_FILE), state.as_bytes()) {
            tracing::warn!(%error, "the workspace's state was not kept");
        }
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The catalog of `head`, if that is the one in the cache.
    fn cached(&self, head: &Head) -> Option<Arc<Catalog>> {
        let cache = self.cache();
        (cache.head.as_ref() == Some(head)).then(|| Arc::clone(&cache.catalog))
    }

    /// What a new store starts with.
    fn seed(&self) -> Result<Catalog, StoreError> {
        if self.starts_empty {
            return Ok(Catalog::default());
        }
        Ok(text::load(&Sources::bundled())?)
    }

    /// Runs `work` on the store's folder, and names that folder in any error.
    fn on_disk<T>(
        &self,
        work: impl FnOnce(&Path) -> Result<T, FolderError>,
    ) -> Result<T, StoreError> {
        let folder = self.folder().ok_or(StoreError::NoFolder)?;
        work(folder).map_err(|error| error.in_folder(folder))
    }

    /// The catalog as it is now, or `None` if the store is new.
    fn read(&self) -> Result<Option<Arc<Catalog>>, StoreError> {
        if self.folder.is_none() {
            return Ok(Some(Arc::clone(&self.cache().catalog)));
        }
        self.on_disk(|folder| self.read_folder(folder))
    }

    fn read_folder(&self, path: &Path) -> Result<Option<Arc<Catalog>>, FolderError> {
        let mut folder = LockedFolder::for_reading(path, &self.stop)?;
        if !folder.has_lock() {
            if matches!(Head::read(path), Ok(None)) {
                return Ok(None);
            }
            // The first writer may have begun since the lock file was looked for.
            folder = LockedFolder::for_reading(path, &self.stop)?;
        }

        let Some(head) = Head::read(path)? else {
            return Ok(None);
        };
        let catalog = match self.cached(&head) {
            Some(catalog) => catalog,
            None => Arc::new(codec::read(&folder.read(&head)?)?),
        };

        *self.cache() = Cache {
            head: Some(head),
            catalog: Arc::clone(&catalog),
        };
        Ok(Some(catalog))
    }

    /// Replaces the catalog with what `change` makes of it. `doing` is as for [`Store::update`],
    /// and `None` for an ordinary edit.
    fn write(
        &self,
        doing: Option<&str>,
        change: impl FnOnce(&Catalog) -> Result<Catalog, StoreError>,
    ) -> Result<Arc<Catalog>, StoreError> {
        if self.folder.is_none() {
            let mut cache = self.cache();
            let catalog = change(&cache.catalog)?;
            check_storable(&catalog, &cache.catalog.changes_to(&catalog))?;
            cache.catalog = Arc::new(catalog);
            return Ok(Arc::clone(&cache.catalog));
        }

        self.on_disk(|folder| {
            let write = self.begin_write(folder)?;
            let catalog = change(&write.catalog)?;
            if self.stop.is_due() {
                return Err(StoreError::Stopped.into());
            }

            if let Some(doing) = doing
                && catalog != *write.catalog
            {
                write.back_up_before(doing)?;
            }
            self.finish_write(write, catalog, doing)
        })
    }

    /// Locks the store, and reads what it holds.
    fn begin_write(&self, folder: &Path) -> Result<PendingWrite, FolderError> {
        let folder = LockedFolder::for_writing(folder, &self.stop)?;
        let database = folder.open()?;
        self.prepare_write(folder, database)
    }

    /// Starts a write from the catalog in `database`, or from the seed if there is none.
    fn prepare_write(
        &self,
        folder: LockedFolder,
        database: Option<OpenDatabase>,
    ) -> Result<PendingWrite, FolderError> {
        let Some(database) = database else {
            return PendingWrite::seeded(folder, self.seed()?);
        };
        let catalog = match self.cached(&database.head) {
            Some(catalog) => catalog,
            None => Arc::new(codec::read(&database.entries)?),
        };
        Ok(PendingWrite::existing(folder, database, catalog))
    }

    /// Checks `catalog`, stores it, and releases the lock.
    fn finish_write(
        &self,
        mut write: PendingWrite,
        catalog: Catalog,
        doing: Option<&str>,
    ) -> Result<Arc<Catalog>, FolderError> {
        let changes = write.catalog.changes_to(&catalog);
        check_storable(&catalog, &changes).map_err(StoreError::from)?;

        write.commit(catalog)?;
        if !changes.is_empty() {
            write.back_up_after(doing);
        }

        *self.cache() = Cache {
            head: write.head,
            catalog: Arc::clone(&write.catalog),
        };
        Ok(write.catalog)
    }
}

/// `$CROQUIS_STORE` if it is set, else a folder among the platform's data.
fn default_folder() -> Option<PathBuf> {
    if let Some(named) = std::env::var_os("CROQUIS_STORE")
        && !named.is_empty()
    {
        return Some(named.into());
    }
    let platform = etcetera::base_strategy::choose_native_strategy().ok()?;
    Some(platform.data_dir().join("croquis"))
}

/// Checks that `catalog`, which is the result of `changes`, has no mistakes and would read back.
/// A single record that did not read back would make the whole store unreadable.
fn check_storable(catalog: &Catalog, changes: &[Change]) -> Result<(), Mistakes> {
    if changes.is_empty() {
        return Ok(());
    }
    for Change { key, after, .. } in changes {
        if let Some(record) = after {
            Id::parse(&key.id, key.kind.id_words()).map_err(Mistake::new)?;
            Record::read(key, &record.write())?;
        }
    }
    Mistakes::check(catalog.mistakes())
}

#[cfg(test)]
mod tests;
