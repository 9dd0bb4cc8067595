//! Keeps what has been typed in a workspace but not saved yet, in case the process is killed.
//!
//! Each workspace writes a file of its own, and holds a lock on it for as long as it runs. So a
//! file that can be locked was left by one that has ended.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::files::paths_in;
use super::{Store, codec};
use crate::catalog::Value;

/// The folder within the store's that holds the files.
const UNSAVED_FOLDER: &str = "unsaved";

/// One workspace's unsaved work. Dropping it leaves its file for the next workspace to find.
#[derive(Debug)]
pub struct Unsaved {
    /// `None` for a store in memory.
    folder: Option<PathBuf>,
    /// `None` while there is nothing to keep.
    file: Option<LockedFile>,
    value: Option<Value>,
}

/// A file that this process holds the lock on.
#[derive(Debug)]
struct LockedFile {
    file: File,
    path: PathBuf,
}

impl Unsaved {
    /// Takes over the work that one ended workspace left, if any did.
    pub fn of(store: &Store) -> Unsaved {
        let folder = store.folder().map(|folder| folder.join(UNSAVED_FOLDER));
        let paths = folder.as_deref().map(paths_in).unwrap_or_default();
        let (file, value) = paths.into_iter().find_map(take_over).unzip();
        Unsaved {
            folder,
            file,
            value,
        }
    }

    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// Replaces what is kept. The work itself is still on the screen, so a failure is only logged.
    pub fn set(&mut self, value: Option<Value>) {
        if value == self.value {
            return;
        }
        self.value.clone_from(&value);

        let outcome = match value {
            Some(value) => self.write(value),
            None => self.remove_file(),
        };
        if let Err(error) = outcome {
            tracing::warn!(%error, "unsaved work may not outlast a crash");
        }
    }

    /// This runs after every key press, so it writes once and neither syncs nor truncates. What an
    /// earlier, longer value leaves at the end of the file is never read.
    fn write(&mut self, value: Value) -> io::Result<()> {
        let Some(folder) = &self.folder else {
            return Ok(());
        };
        let bytes =
            codec::encode(UNSAVED_FOLDER, value).map_err(|_| io::ErrorKind::FileTooLarge)?;

        let locked = match &mut self.file {
            Some(locked) => locked,
            None => self.file.insert(LockedFile::create_in(folder)?),
        };
        locked.file.rewind()?;
        locked.file.write_all(&bytes)
    }

    fn remove_file(&mut self) -> io::Result<()> {
        match self.file.take() {
            // The lock is held until the file is gone, so no other workspace can take it over.
            Some(locked) => fs::remove_file(&locked.path),
            None => Ok(()),
        }
    }
}

impl LockedFile {
    fn create_in(folder: &Path) -> io::Result<LockedFile> {
        fs::create_dir_all(folder)?;
        let (file, path) = tempfile::Builder::new()
            .prefix("form-")
            .tempfile_in(folder)?
            .keep()?;
        file.lock()?;
        Ok(LockedFile { file, path })
    }
}

/// Locks and reads the file at `path`, unless its workspace is still running.
fn take_over(path: PathBuf) -> Option<(LockedFile, Value)> {
    let mut file = File::options().read(true).write(true).open(&path).ok()?;
    file.try_lock().ok()?;

    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).ok()?;
    let value = codec::decode(UNSAVED_FOLDER, &bytes).ok()?;

    // Its workspace may have removed the file after it was opened here and before it was locked.
    if !path.exists() {
        return None;
    }
    Some((LockedFile { file, path }, value))
}
