//! The store's files, and how they change in one step.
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
use super::error::Fault;
use super::files::{copy_folder, sync, sync_all_in};
use super::head::{HEAD, Head, databases, scratch};

const LOCK: &str = "croquis-lock";
const PATIENCE: Duration = Duration::from_secs(30);
/// sled clears some forty segments as it opens. It is part of the format.
const SEGMENT_BYTES: usize = 128 << 10;
/// A database is written afresh once its files are this much larger than four times its entries.
const SLACK_BYTES: u64 = 1 << 20;

/// A lock on the store, held for one operation.
pub struct Hold {
    pub folder: PathBuf,
    lock: Option<File>,
}

/// A private copy of the database, open.
pub struct Copy {
    // Closed before its folder is removed.
    database: sled::Db,
    folder: TempDir,
    entries: Entries,
}

impl Hold {
    /// Keeps writers out. A store that has no lock file has never had a writer.
    pub fn to_read(folder: &Path) -> Result<Hold, Fault> {
        let lock = match File::open(folder.join(LOCK)) {
            Ok(lock) => Some(wait(lock, File::try_lock_shared)?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        Ok(Hold {
            folder: folder.to_owned(),
            lock,
        })
    }

    pub fn is_locked(&self) -> bool {
        self.lock.is_some()
    }

    /// Keeps everyone else out.
    pub fn to_write(folder: &Path) -> Result<Hold, Fault> {
        fs::create_dir_all(folder)?;
        let lock = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(folder.join(LOCK))?;
        Ok(Hold {
            folder: folder.to_owned(),
            lock: Some(wait(lock, File::try_lock)?),
        })
    }

    /// The entries of `head`, even when the store's folder is read-only or its disk full.
    pub fn read(&self, head: &Head) -> Result<Entries, Fault> {
        let opened = match self.open_in(head, &self.folder, true) {
            Err(Fault::Disk(error)) => {
                self.open_in(head, &std::env::temp_dir(), true)
                    .map_err(|again| match again {
                        Fault::Disk(_) => Fault::Disk(error),
                        other => other,
                    })
            }
            opened => opened,
        };
        opened.map(|(_, entries)| entries)
    }

    /// A copy to [`commit`](Hold::commit), and its entries in today's format.
    pub fn open(&self, head: &Head) -> Result<(Copy, Entries), Fault> {
        self.open_in(head, &self.folder, false)
    }

    fn open_in(
        &self,
        head: &Head,
        parent: &Path,
        is_throwaway: bool,
    ) -> Result<(Copy, Entries), Fault> {
        let source = self.folder.join(&head.database);
        if !source.try_exists()? {
            return Err(Fault::Damaged(format!(
                "the folder `{}` is missing",
                head.database
            )));
        }
        let folder = scratch(parent)?;
        copy_folder(&source, folder.path())?;
        let copy = Copy::open(folder, is_throwaway)?;
        if codec::digest(&copy.entries) != head.digest {
            return Err(Fault::Damaged(
                "its database has lost some of what was saved".to_owned(),
            ));
        }
        let mut entries = copy.entries.clone();
        codec::migrate(&mut entries, head.format)?;
        Ok((copy, entries))
    }

    /// Makes `entries` the store, by changing `copy` if there is one.
    pub fn commit(&self, copy: Option<Copy>, entries: &Entries) -> Result<Head, Fault> {
        let live: u64 = entries
            .iter()
            .map(|(key, value)| (key.len() + value.len()) as u64)
            .sum();
        let is_lean = |copy: &Copy| {
            copy.database
                .size_on_disk()
                .is_ok_and(|size| size < 4 * live + SLACK_BYTES)
        };
        let copy = match copy.filter(is_lean) {
            Some(copy) => copy,
            None => {
                // Without a head, a database left by a killed first write would look like damage.
                if !self.folder.join(HEAD).exists() && databases(&self.folder).is_empty() {
                    Head::write(&self.folder, "none", 0)?;
                }
                Copy::open(scratch(&self.folder)?, false)?
            }
        };
        let mut folder = copy.save(entries)?;
        let database = folder
            .path()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let digest = codec::digest(entries);
        Head::write(&self.folder, &database, digest)?;
        folder.disable_cleanup(true);
        // Until the new head is known to be on the disk, the old database may still be needed.
        if sync(&self.folder).is_ok() {
            for stale in databases(&self.folder) {
                let is_current = stale.file_name() == folder.path().file_name();
                if !is_current && let Err(error) = fs::remove_dir_all(stale) {
                    tracing::warn!(%error, "an old database stays until the next write");
                }
            }
        }
        Ok(Head {
            format: FORMAT,
            database,
            digest,
        })
    }

    /// Copies the files of a damaged store into a folder of their own, which no write removes.
    pub fn keep_damaged(&self) -> io::Result<PathBuf> {
        let kept = tempfile::Builder::new()
            .prefix("damaged-")
            .tempdir_in(&self.folder)?;
        for path in databases(&self.folder) {
            copy_folder(
                &path,
                &kept.path().join(path.file_name().unwrap_or_default()),
            )?;
        }
        if let Ok(head) = fs::read(self.folder.join(HEAD)) {
            fs::write(kept.path().join(HEAD), head)?;
        }
        Ok(kept.keep())
    }
}

impl Copy {
    fn open(folder: TempDir, is_throwaway: bool) -> Result<Copy, Fault> {
        let config = sled::Config::new()
            .path(folder.path())
            .segment_size(SEGMENT_BYTES);
        let database = config.temporary(is_throwaway).flush_every_ms(None).open()?;
        let entries = database.iter().collect::<Result<_, _>>()?;
        Ok(Copy {
            database,
            folder,
            entries,
        })
    }

    fn save(self, entries: &Entries) -> Result<TempDir, Fault> {
        let mut batch = sled::Batch::default();
        for key in self
            .entries
            .keys()
            .filter(|key| !entries.contains_key(*key))
        {
            batch.remove(key);
        }
        for (key, value) in entries
            .iter()
            .filter(|(k, v)| self.entries.get(*k) != Some(*v))
        {
            batch.insert(key, value);
        }
        self.database.apply_batch(batch)?;
        self.database.flush()?;
        drop(self.database);
        // sled syncs its log, but neither the copied files nor its large values.
        sync_all_in(self.folder.path())?;
        Ok(self.folder)
    }
}

fn wait(lock: File, attempt: fn(&File) -> Result<(), TryLockError>) -> Result<File, Fault> {
    let start = Instant::now();
    loop {
        match attempt(&lock) {
            Ok(()) => return Ok(lock),
            Err(TryLockError::Error(error)) => return Err(error.into()),
            Err(TryLockError::WouldBlock) if start.elapsed() > PATIENCE => return Err(Fault::Busy),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(3)),
        }
    }
}
