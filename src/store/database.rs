//! The store's sled database, and how it changes in one step.
//!
//! sled rewrites its files whenever it opens them, and silently drops what it cannot read. So the
//! database that the head file names is never opened: each operation opens a copy. A reader
//! throws its copy away. A writer applies one batch, flushes, and then replaces the head file so
//! that it names the copy. That rename is the only step that changes the store, whatever becomes
//! of the process or the disk before or after it. The head also holds a checksum of the entries,
//! which catches whatever sled has dropped.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::codec::{self, Entries, FORMAT};
use super::error::{FolderError, StoreError};
use super::files::{copy_folder, sync_folder, sync_tree};
use super::head::{HEAD_FILE, Head, databases_in, new_database_folder};
use crate::solve::Stop;

const LOCK_FILE: &str = "croquis-lock";

/// How long to wait for another process to release the store.
const LOCK_TIMEOUT: Duration = Duration::from_secs(30);
const LOCK_POLL_INTERVAL: Duration = Duration::from_millis(3);

/// The size of sled's segments. It is small because sled clears some forty of them as it opens.
/// It is part of the stored format, so it cannot change.
const SEGMENT_BYTES: usize = 128 << 10;

/// A database is written afresh once its files reach this many times the size of its entries,
/// plus [`SLACK_BYTES`].
const MAX_GROWTH_FACTOR: u64 = 4;
const SLACK_BYTES: u64 = 1 << 20;

/// The store's folder, locked for one operation. Dropping it releases the lock.
pub struct LockedFolder {
    pub path: PathBuf,
    /// `None` when a reader found no lock file.
    lock: Option<File>,
}

/// A private copy of the database, which is open.
pub struct WorkingCopy {
    // This field comes first, so that the database is closed before its folder is removed.
    database: sled::Db,
    folder: TempDir,
    /// The entries as they were when the copy was opened.
    entries: Entries,
}

/// The store as a head names it, opened in a copy.
pub struct OpenDatabase {
    pub head: Head,
    pub copy: WorkingCopy,
    /// The copy's entries, migrated to the current format.
    pub entries: Entries,
}

/// What a copy is opened for. A reader's copy is always thrown away.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

impl LockedFolder {
    /// Keeps writers out. A store that has no lock file has never had a writer, and is not locked.
    pub fn for_reading(path: &Path, stop: &Stop) -> Result<LockedFolder, FolderError> {
        let lock = match File::open(path.join(LOCK_FILE)) {
            Ok(file) => Some(wait_for_lock(file, File::try_lock_shared, stop)?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        Ok(LockedFolder {
            path: path.to_owned(),
            lock,
        })
    }

    /// Keeps everyone else out. It makes the folder if there is none.
    pub fn for_writing(path: &Path, stop: &Stop) -> Result<LockedFolder, FolderError> {
        fs::create_dir_all(path)?;
        let file = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(path.join(LOCK_FILE))?;
        Ok(LockedFolder {
            path: path.to_owned(),
            lock: Some(wait_for_lock(file, File::try_lock, stop)?),
        })
    }

    pub fn has_lock(&self) -> bool {
        self.lock.is_some()
    }

    /// The entries of `head`, even when the store's folder is read-only or its disk is full.
    pub fn read(&self, head: &Head) -> Result<Entries, FolderError> {
        let first_error = match self.open_copy(head, &self.path, Access::Read) {
            Err(FolderError::Disk(error)) => error,
            opened => return Ok(opened?.entries),
        };

        // The system's temporary folder may have room. If it fails too, the error to report is
        // the one about the store's own folder.
        match self.open_copy(head, &std::env::temp_dir(), Access::Read) {
            Err(FolderError::Disk(_)) => Err(FolderError::Disk(first_error)),
            opened => Ok(opened?.entries),
        }
    }

    /// Opens a copy to [`commit`](LockedFolder::commit). It gives `None` before the first write.
    pub fn open(&self) -> Result<Option<OpenDatabase>, FolderError> {
        let Some(head) = Head::read(&self.path)? else {
            return Ok(None);
        };
        self.open_copy(&head, &self.path, Access::Write).map(Some)
    }

    /// Copies the database of `head` into `parent`, opens the copy, and checks that it is whole.
    fn open_copy(
        &self,
        head: &Head,
        parent: &Path,
        access: Access,
    ) -> Result<OpenDatabase, FolderError> {
        let source = self.path.join(&head.database);
        if !source.try_exists()? {
            let damage = format!("the folder `{}` is missing", head.database);
            return Err(FolderError::Damaged(damage));
        }

        let folder = new_database_folder(parent)?;
        copy_folder(&source, folder.path())?;
        let copy = WorkingCopy::open(folder, access)?;
        if codec::digest(&copy.entries) != head.digest {
            let damage = "its database has lost some of what was saved";
            return Err(FolderError::Damaged(damage.to_owned()));
        }

        let mut entries = copy.entries.clone();
        codec::migrate(&mut entries, head.format)?;
        Ok(OpenDatabase {
            head: head.clone(),
            copy,
            entries,
        })
    }

    /// Makes the store hold `entries`. They are written to `copy`, or to a fresh database if there
    /// is no copy or it has grown too large.
    pub fn commit(
        &self,
        copy: Option<WorkingCopy>,
        entries: &Entries,
    ) -> Result<Head, FolderError> {
        let copy = match copy.filter(|copy| copy.is_compact(entries)) {
            Some(copy) => copy,
            None => {
                Head::write_blank_if_new(&self.path)?;
                WorkingCopy::open(new_database_folder(&self.path)?, Access::Write)?
            }
        };
        let mut saved = copy.save(entries)?;

        // Replacing the head is the one step that changes the store.
        let name = saved.path().file_name().unwrap_or_default();
        let head = Head {
            format: FORMAT,
            database: name.to_string_lossy().into_owned(),
            digest: codec::digest(entries),
        };
        head.write(&self.path)?;
        saved.disable_cleanup(true);

        // Until the new head is known to be on the disk, the old database may still be needed.
        if sync_folder(&self.path).is_ok() {
            self.remove_databases_except(saved.path());
        }
        Ok(head)
    }

    fn remove_databases_except(&self, current: &Path) {
        for database in databases_in(&self.path) {
            let is_stale = database.file_name() != current.file_name();
            if is_stale && let Err(error) = fs::remove_dir_all(database) {
                tracing::warn!(%error, "an old database stays until the next write");
            }
        }
    }

    /// Copies the files of a damaged store into a folder of their own, which no write removes.
    pub fn keep_damaged(&self) -> io::Result<PathBuf> {
        let kept = tempfile::Builder::new()
            .prefix("damaged-")
            .tempdir_in(&self.path)?;

        for database in databases_in(&self.path) {
            let name = database.file_name().unwrap_or_default();
            copy_folder(&database, &kept.path().join(name))?;
        }
        if let Ok(head) = fs::read(self.path.join(HEAD_FILE)) {
            fs::write(kept.path().join(HEAD_FILE), head)?;
        }

        Ok(kept.keep())
    }
}

impl WorkingCopy {
    fn open(folder: TempDir, access: Access) -> Result<WorkingCopy, FolderError> {
        let database = sled::Config::new()
            .path(folder.path())
            .segment_size(SEGMENT_BYTES)
            .temporary(access == Access::Read)
            .flush_every_ms(None)
            .open()?;
        let entries = database.iter().collect::<Result<_, _>>()?;
        Ok(WorkingCopy {
            database,
            folder,
            entries,
        })
    }

    /// Whether its files are still in proportion to the `entries` that it is to hold.
    fn is_compact(&self, entries: &Entries) -> bool {
        let live_bytes: usize = entries
            .iter()
            .map(|(key, value)| key.len() + value.len())
            .sum();
        let max_bytes = MAX_GROWTH_FACTOR * live_bytes as u64 + SLACK_BYTES;
        let size = self.database.size_on_disk();
        size.is_ok_and(|size| size < max_bytes)
    }

    /// Makes the copy hold `entries`, closes it, and returns its folder once that is on the disk.
    fn save(self, entries: &Entries) -> Result<TempDir, FolderError> {
        let mut batch = sled::Batch::default();
        for key in self.entries.keys() {
            if !entries.contains_key(key) {
                batch.remove(key);
            }
        }
        for (key, value) in entries {
            if self.entries.get(key) != Some(value) {
                batch.insert(key, value);
            }
        }

        self.database.apply_batch(batch)?;
        self.database.flush()?;
        drop(self.database);

        // sled syncs its log, but neither the copied files nor its large values.
        sync_tree(self.folder.path())?;
        Ok(self.folder)
    }
}

/// Calls `try_lock` on `file` until it succeeds, [`LOCK_TIMEOUT`] has passed, or `stop` is due.
fn wait_for_lock(
    file: File,
    try_lock: fn(&File) -> Result<(), TryLockError>,
    stop: &Stop,
) -> Result<File, FolderError> {
    let start = Instant::now();
    while !stop.is_due() {
        match try_lock(&file) {
            Ok(()) => return Ok(file),
            Err(TryLockError::Error(error)) => return Err(error.into()),
            Err(TryLockError::WouldBlock) if start.elapsed() > LOCK_TIMEOUT => {
                return Err(FolderError::Busy);
            }
            Err(TryLockError::WouldBlock) => std::thread::sleep(LOCK_POLL_INTERVAL),
        }
    }
    Err(StoreError::Stopped.into())
}
