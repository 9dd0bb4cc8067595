//! Copies and syncs whole folders.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

/// Copies contents only, so that the copy of a read-only file can be written.
pub fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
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
pub fn sync(folder: &Path) -> io::Result<()> {
    if cfg!(unix) {
        File::open(folder)?.sync_all()
    } else {
        Ok(())
    }
}
