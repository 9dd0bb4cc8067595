//! Automatic backups.
//!
//! Each is a numbered folder in the text format, so it can be read even if the database is damaged.

use std::cmp::Reverse;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::files::{paths_in, sync_tree};
use crate::catalog::{Catalog, Mistakes};
use crate::formats::text::{self, Sources};

const MAX_BACKUPS: usize = 10;

/// The folder within the store's that holds the backups.
const BACKUPS_FOLDER: &str = "backups";

/// Where a backup is while it is written or removed. It is not a number, so it is never listed.
const STAGING_FOLDER: &str = ".draft";

/// The file in a backup that gives the store's checksum on one line and the occasion on the next.
const LABEL_FILE: &str = "croquis-backup";

/// The folder in a backup that holds the bundled knowledge base as it was last merged in. It is
/// hidden, so that importing the backup skips it.
const BUNDLED_FOLDER: &str = ".bundled";

/// One backup of the store.
#[derive(Clone, Debug)]
pub struct Backup {
    /// A higher number is a newer backup.
    pub number: u64,
    pub path: PathBuf,
    pub age: Duration,
    /// When it was made, such as "before importing prices.csv".
    pub occasion: String,
    /// The checksum of the store that it was made from, in hexadecimal.
    digest: String,
}

impl Backup {
    /// The backup in the folder `path`, if that is one.
    fn at(path: PathBuf) -> Option<Backup> {
        let number = path.file_name()?.to_str()?.parse().ok()?;

        let label_path = path.join(LABEL_FILE);
        let label = fs::read_to_string(&label_path).ok()?;
        let (digest, occasion) = label.split_once('\n')?;
        let made = label_path.metadata().ok()?.modified().ok()?;

        Some(Backup {
            number,
            path,
            age: made.elapsed().unwrap_or_default(),
            occasion: occasion.trim().into(),
            digest: digest.into(),
        })
    }

    /// Whether it was made from a store with this checksum.
    pub(super) fn holds(&self, digest: u64) -> bool {
        self.digest == format!("{digest:016x}")
    }

    pub(super) fn catalog(&self) -> Result<Catalog, Mistakes> {
        text::load(&Sources::at(&self.path)?)
    }

    /// The bundled knowledge base as the store had last merged it in.
    pub(super) fn bundled(&self) -> Option<Catalog> {
        let sources = Sources::at(&self.path.join(BUNDLED_FOLDER)).ok()?;
        text::load(&sources).ok()
    }
}

/// The backups of the store in the folder `store`, newest first.
pub fn list(store: &Path) -> Vec<Backup> {
    let paths = paths_in(&store.join(BACKUPS_FOLDER));
    let mut backups: Vec<_> = paths.into_iter().filter_map(Backup::at).collect();
    backups.sort_by_key(|backup| Reverse(backup.number));
    backups
}

/// Adds a backup and drops the oldest. The store must be locked for writing.
pub fn make(
    store: &Path,
    catalog: &Catalog,
    bundled: &Catalog,
    digest: u64,
    occasion: &str,
) -> io::Result<()> {
    let older = list(store);
    let folder = store.join(BACKUPS_FOLDER);
    let staging = folder.join(STAGING_FOLDER);

    // The backup gets its number only once it is whole and on the disk.
    remove_if_present(&staging)?;
    let label = format!("{digest:016x}\n{occasion}\n");
    if let Err(error) = write_backup(&staging, catalog, bundled, &label) {
        remove_if_present(&staging)?;
        return Err(error);
    }
    fs::rename(&staging, next_free_path(&folder, older.first())?)?;

    // An old backup loses its number first, so that a half-removed one is never listed.
    for old in older.iter().skip(MAX_BACKUPS - 1) {
        fs::rename(&old.path, &staging)?;
        remove_if_present(&staging)?;
    }
    Ok(())
}

fn write_backup(
    folder: &Path,
    catalog: &Catalog,
    bundled: &Catalog,
    label: &str,
) -> io::Result<()> {
    write_catalog(folder, catalog)?;
    write_catalog(&folder.join(BUNDLED_FOLDER), bundled)?;
    fs::write(folder.join(LABEL_FILE), label)?;
    sync_tree(folder)
}

fn write_catalog(folder: &Path, catalog: &Catalog) -> io::Result<()> {
    for (name, bytes) in text::folder(catalog) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, bytes)?;
    }
    Ok(())
}

/// The first numbered path in `folder` that comes after the `newest` backup and is not taken.
fn next_free_path(folder: &Path, newest: Option<&Backup>) -> io::Result<PathBuf> {
    let first = newest.map_or(1, |newest| newest.number.saturating_add(1));
    (first..u64::MAX)
        .map(|number| folder.join(number.to_string()))
        .find(|path| !path.exists())
        .ok_or_else(|| io::ErrorKind::AlreadyExists.into())
}

fn remove_if_present(folder: &Path) -> io::Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}
