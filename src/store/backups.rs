//! Automatic backups: numbered text folders, which need neither sled nor a sound store to read.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::files::sync_all_in;
use crate::catalog::{Catalog, Mistakes};
use crate::formats::text::{self, Sources};

const KEPT: usize = 10;
const ABOUT: &str = "croquis-backup";
/// Hidden, so that importing a backup passes it by.
const BUNDLED: &str = ".bundled";

#[derive(Clone, Debug)]
pub struct Backup {
    /// Higher is newer.
    pub number: u64,
    pub path: PathBuf,
    pub age: Duration,
    /// When it was made, such as "before importing prices.csv".
    pub occasion: String,
    /// Of the store that it was made from.
    digest: String,
}

impl Backup {
    fn at(path: PathBuf) -> Option<Backup> {
        let number = path.file_name()?.to_str()?.parse().ok()?;
        let about = fs::read_to_string(path.join(ABOUT)).ok()?;
        let (digest, occasion) = about.split_once('\n')?;
        let age = path
            .join(ABOUT)
            .metadata()
            .ok()?
            .modified()
            .ok()?
            .elapsed()
            .unwrap_or_default();
        Some(Backup {
            number,
            path,
            age,
            occasion: occasion.trim().into(),
            digest: digest.into(),
        })
    }

    pub(super) fn holds(&self, digest: u64) -> bool {
        self.digest == format!("{digest:016x}")
    }

    pub(super) fn catalog(&self) -> Result<Catalog, Mistakes> {
        text::load(&Sources::at(&self.path)?)
    }

    /// The bundled knowledge base as the store had last merged it in.
    pub(super) fn bundled(&self) -> Option<Catalog> {
        text::load(&Sources::at(&self.path.join(BUNDLED)).ok()?).ok()
    }
}

/// Newest first.
pub fn list(store: &Path) -> Vec<Backup> {
    let entries = store
        .join("backups")
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    let mut backups: Vec<_> = entries
        .filter_map(|entry| Backup::at(entry.path()))
        .collect();
    backups.sort_by_key(|backup| std::cmp::Reverse(backup.number));
    backups
}

/// Adds a backup and drops the oldest. The store must be held for writing.
pub fn make(
    store: &Path,
    catalog: &Catalog,
    bundled: &Catalog,
    digest: u64,
    occasion: &str,
) -> io::Result<()> {
    let (older, draft) = (list(store), store.join("backups/.draft"));
    let discard = || {
        if draft.exists() {
            fs::remove_dir_all(&draft)
        } else {
            Ok(())
        }
    };
    discard()?;
    let hidden = text::folder(bundled)
        .into_iter()
        .map(|(p, b)| (Path::new(BUNDLED).join(p), b));
    let about = (
        ABOUT.into(),
        format!("{digest:016x}\n{occasion}\n").into_bytes(),
    );
    let mut files = text::folder(catalog)
        .into_iter()
        .chain(hidden)
        .chain([about]);
    let written = files.try_for_each(|(name, bytes)| {
        let path = draft.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&draft))?;
        fs::write(path, bytes)
    });
    if let Err(error) = written.and_then(|()| sync_all_in(&draft)) {
        return discard().and(Err(error));
    }
    let numbers = older
        .first()
        .map_or(1, |newest| newest.number.saturating_add(1))..u64::MAX;
    let free = numbers
        .map(|n| draft.with_file_name(n.to_string()))
        .find(|path| !path.exists());
    fs::rename(&draft, free.ok_or(io::ErrorKind::AlreadyExists)?)?;
    // Renamed first, so that a half-removed backup is never listed.
    older
        .iter()
        .skip(KEPT - 1)
        .try_for_each(|old| fs::rename(&old.path, &draft).and_then(|()| discard()))
}
