//! Lists the files of a folder that is imported, within limits on their number and size.

use std::collections::HashSet;
use std::fs::DirEntry;
use std::io;
use std::path::{Path, PathBuf};

use super::format::Format;
use crate::catalog::Mistake;

/// The most files and folders, counted together.
const MAX_ENTRIES: usize = 20_000;
/// The most that the files of known formats may come to. Pictures do not count, since they are
/// read one at a time.
const MAX_TOTAL_MEGABYTES: u64 = 64;
const MAX_TOTAL_BYTES: u64 = MAX_TOTAL_MEGABYTES << 20;

/// Every file in and below `root`, except hidden ones and the lock files that Excel leaves.
pub fn files(root: &Path) -> Result<Vec<PathBuf>, Mistake> {
    let mut walk = Walk {
        pending: vec![root.to_owned()],
        ..Walk::default()
    };
    while let Some(folder) = walk.pending.pop() {
        let cause = match walk.visit(&folder) {
            Ok(()) => continue,
            Err(WalkError::Io(error)) => format!("{}: {error}", folder.display()),
            Err(WalkError::TooManyEntries) => {
                format!("it holds more than the limit of {MAX_ENTRIES} files")
            }
            Err(WalkError::TooLarge) => {
                format!("its files come to more than the limit of {MAX_TOTAL_MEGABYTES} MB")
            }
        };
        let message = format!("cannot import {}: {cause}", root.display());
        return Err(Mistake::new(message));
    }
    Ok(walk.files)
}

/// A depth-first walk through a folder.
#[derive(Default)]
struct Walk {
    /// The folders that are still to be visited.
    pending: Vec<PathBuf>,
    /// The real paths of the folders visited, so that a circle of symbolic links ends.
    visited: HashSet<PathBuf>,
    files: Vec<PathBuf>,
    total_bytes: u64,
}

enum WalkError {
    Io(io::Error),
    TooManyEntries,
    TooLarge,
}

impl From<io::Error> for WalkError {
    fn from(error: io::Error) -> WalkError {
        WalkError::Io(error)
    }
}

impl Walk {
    /// Collects the files of `folder` and queues its subfolders.
    fn visit(&mut self, folder: &Path) -> Result<(), WalkError> {
        let is_first_visit = self.visited.insert(folder.canonicalize()?);
        if !is_first_visit {
            return Ok(());
        }

        for entry in folder.read_dir()? {
            let entry = entry?;
            if is_hidden_or_lock(&entry) {
                continue;
            }
            let path = entry.path();
            if path.is_dir() {
                self.pending.push(path);
            } else if path.is_file() {
                self.add_file(path)?;
            }
            self.check_limits()?;
        }
        Ok(())
    }

    fn add_file(&mut self, path: PathBuf) -> io::Result<()> {
        let counts = Format::of_path(&path).is_some_and(|format| format != Format::Picture);
        if counts {
            self.total_bytes = self.total_bytes.saturating_add(path.metadata()?.len());
        }
        self.files.push(path);
        Ok(())
    }

    fn check_limits(&self) -> Result<(), WalkError> {
        let entries = self.files.len() + self.visited.len() + self.pending.len();
        if entries > MAX_ENTRIES {
            Err(WalkError::TooManyEntries)
        } else if self.total_bytes > MAX_TOTAL_BYTES {
            Err(WalkError::TooLarge)
        } else {
            Ok(())
        }
    }
}

fn is_hidden_or_lock(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    let name = name.to_string_lossy();
    name.starts_with('.') || name.starts_with("~$")
}
