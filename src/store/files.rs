//! Lists, copies and syncs whole folders.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The paths in `folder` that can be read. A folder that cannot be read has none.
pub fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else {
        return Vec::new();
    };
    entries.flatten().map(|entry| entry.path()).collect()
}

/// Copies a folder without its permissions, so that the copy of a read-only file can be written.
pub fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir()? {
        let entry = entry?;
        let source = entry.path();
        let target = to.join(entry.file_name());
        if source.is_dir() {
            copy_folder(&source, &target)?;
        } else {
            io::copy(&mut File::open(source)?, &mut File::create(target)?)?;
        }
    }
    Ok(())
}

/// Waits until a folder and all that it holds are on the disk.
pub fn sync_tree(folder: &Path) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let synced = if path.is_dir() {
            sync_tree(&path)
        } else {
            sync_file(&path)
        };

        // sled may still be removing files that it no longer needs.
        if let Err(error) = synced
            && error.kind() != ErrorKind::NotFound
        {
            return Err(error);
        }
    }
    sync_folder(folder)
}

fn sync_file(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.sync_all()
}

/// Waits until a folder's list of names is on the disk. Only Unix can do this, or needs to.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(unix) {
        File::open(folder)?.sync_all()
    } else {
        Ok(())
    }
}
