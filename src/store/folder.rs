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
use crate::formats::replace_file;

const HEAD: &str = "croquis-store";
const LOCK: &str = "croquis-lock";
const DATABASE: &str = "croquis-db-";
const PATIENCE: Duration = Duration::from_secs(30);
/// sled clears some forty segments as it opens. It is part of the format.
const SEGMENT_BYTES: usize = 128 << 10;
/// A database is written afresh once its files are this much larger than four times its entries.
const SLACK_BYTES: u64 = 1 << 20;

/// Which database is the store. No two writes give the same head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    format: u32,
    database: String,
    pub digest: u64,
}

impl Head {
    /// The head in `folder`; none before the first write.
    pub fn read(folder: &Path) -> Result<Option<Head>, Fault> {
        let text = match fs::read(folder.join(HEAD)) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            Err(_) if databases(folder).is_empty() => return Ok(None),
            Err(_) => return Err(Fault::Damaged(format!("the file `{HEAD}` is missing"))),
        };
        let field = |name: &str| {
            text.lines()
                .find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "))
                .map(str::trim)
        };
        let unreadable = || Fault::Damaged(format!("the file `{HEAD}` cannot be read"));
        let format = field("format")
            .and_then(|n| n.parse().ok())
            .ok_or_else(unreadable)?;
        if format > FORMAT {
            return Err(Fault::Newer(format!(
                "its format is {format}, and this reads {FORMAT}"
            )));
        }
        let database = match field("database") {
            Some("none") => return Ok(None),
            name => name
                .filter(|name| is_database(name))
                .ok_or_else(unreadable)?
                .to_owned(),
        };
        let digest = field("digest").and_then(|hex| u64::from_str_radix(hex, 16).ok());
        Ok(Some(Head {
            format,
            database,
            digest: digest.ok_or_else(unreadable)?,
        }))
    }

    fn write(folder: &Path, database: &str, digest: u64) -> io::Result<()> {
        let text = format!("format = {FORMAT}\ndatabase = {database}\ndigest = {digest:016x}\n");
        replace_file(&folder.join(HEAD), text.as_bytes())
    }
}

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

fn is_database(name: &str) -> bool {
    name.strip_prefix(DATABASE)
        .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_alphanumeric()))
}

fn databases(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries
        .filter(|e| is_database(&e.file_name().to_string_lossy()))
        .map(|e| e.path())
        .collect()
}

fn scratch(parent: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new().prefix(DATABASE).tempdir_in(parent)
}

/// Copies contents only, so that the copy of a read-only file can be written.
fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir()? {
        let (entry_path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        if entry_path.is_dir() {
            copy_folder(&entry_path, &to.join(name))?;
        } else {
            io::copy(
                &mut File::open(entry_path)?,
                &mut File::create(to.join(name))?,
            )?;
        }
    }
    Ok(())
}

/// Puts a folder on the disk, with all that it holds.
pub fn sync_all_in(folder: &Path) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let synced = match path.is_dir() {
            true => sync_all_in(&path),
            false => File::options()
                .write(true)
                .open(path)
                .and_then(|file| file.sync_all()),
        };
        // sled may still be removing files that it no longer needs.
        synced.or_else(|e| {
            if e.kind() == ErrorKind::NotFound {
                Ok(())
            } else {
                Err(e)
            }
        })?;
    }
    sync(folder)
}

/// Only Unix can sync a folder, or needs to.
fn sync(folder: &Path) -> io::Result<()> {
    if cfg!(unix) {
        File::open(folder)?.sync_all()
    } else {
        Ok(())
    }
}
