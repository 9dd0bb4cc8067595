//! What a workspace has been told but has not saved yet, kept in case the process is killed.
//!
//! Each workspace writes a file of its own, and holds a lock on it for as long as it runs. So a
//! file that can be locked was left by one that has ended.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::{Store, codec};
use crate::catalog::Value;

const FOLDER: &str = "unsaved";

/// Dropping it leaves the file, for the next workspace to find.
#[derive(Debug)]
pub struct Unsaved {
    folder: Option<PathBuf>,
    file: Option<(File, PathBuf)>,
    value: Option<Value>,
}

impl Unsaved {
    /// Takes over what one ended workspace left, if any did.
    pub fn of(store: &Store) -> Unsaved {
        let folder = store.folder().map(|folder| folder.join(FOLDER));
        let entries = folder
            .iter()
            .flat_map(|folder| folder.read_dir())
            .flatten()
            .flatten();
        let (file, value) = entries
            .map(|entry| entry.path())
            .find_map(abandoned)
            .unzip();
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
        let done = match value {
            Some(value) => self.write(value),
            None => self
                .file
                .take()
                .map_or(Ok(()), |(_lock, path)| fs::remove_file(path)),
        };
        if let Err(error) = done {
            tracing::warn!(%error, "unsaved work may not outlast a crash");
        }
    }

    /// One write, and no sync, since this follows every key. What an earlier and longer value
    /// leaves at the end of the file is never read.
    fn write(&mut self, value: Value) -> io::Result<()> {
        let Some(folder) = &self.folder else {
            return Ok(());
        };
        let bytes = codec::encode(FOLDER, value).map_err(|_| io::ErrorKind::FileTooLarge)?;
        let (file, _) = match &mut self.file {
            Some(own) => own,
            none => none.insert(create(folder)?),
        };
        file.rewind()?;
        file.write_all(&bytes)
    }
}

fn create(folder: &Path) -> io::Result<(File, PathBuf)> {
    fs::create_dir_all(folder)?;
    let (file, path) = tempfile::Builder::new()
        .prefix("form-")
        .tempfile_in(folder)?
        .keep()?;
    file.lock()?;
    Ok((file, path))
}

fn abandoned(path: PathBuf) -> Option<((File, PathBuf), Value)> {
    let (mut file, mut bytes) = (
        File::options().read(true).write(true).open(&path).ok()?,
        vec![],
    );
    file.try_lock().ok()?;
    file.read_to_end(&mut bytes).ok()?;
    // Its workspace may have removed it between the opening and the lock.
    let value = codec::decode(FOLDER, &bytes)
        .ok()
        .filter(|_| path.exists())?;
    Some(((file, path), value))
}
