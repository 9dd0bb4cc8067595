//! Bringing users' files into a catalog or a store, all or nothing.

use std::ops::RangeInclusive;
use std::path::Path;

use super::catalogs;
use super::error::Error;
use super::note::Note;
use crate::catalog::{Catalog, Change, Mistakes};
use crate::formats::import;
pub use crate::formats::import::{DecimalMark, LengthUnit, Options};
use crate::solve::Stop;
use crate::store::Store;

/// The sizes and heights, in centimetres, that can be taken from a multisize file.
pub const SIZE_RANGE: RangeInclusive<f64> = 1.0..=300.0;

/// What an import changed, or would change.
#[derive(Clone, Debug, Default)]
pub struct Imported {
    pub changes: Vec<Change>,
    pub notes: Vec<Note>,
}

/// What to import.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// A file or a folder, and how to read what it leaves open.
    Path(&'a Path, &'a Options),
    /// This version's bundled knowledge base. The user's edits and deletions stay.
    Bundled,
    /// Nothing, which only makes the store.
    Nothing,
}

/// How an import treats the store.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    /// Work out the changes, and store nothing.
    pub is_dry_run: bool,
    /// If the store is new, start it without the bundled knowledge base.
    pub starts_empty: bool,
}

/// What importing `path` would change in `catalog`.
pub fn preview(
    catalog: &Catalog,
    path: &Path,
    options: &Options,
    stop: &Stop,
) -> Result<Imported, Error> {
    let (_, imported) = merge(catalog, path, options)?;
    if stop.is_due() {
        return Err(Error::Stopped);
    }
    Ok(imported)
}

/// Imports `source` into `store`, with a backup before and after.
pub fn into_store(
    store: &Store,
    source: Source<'_>,
    mode: Mode,
    stop: &Stop,
) -> Result<Imported, Error> {
    let mut store = store.stopped_by(stop);
    let mut is_too_late_to_empty = false;
    if mode.starts_empty {
        is_too_late_to_empty = !store.is_new() && store.peek()?.all().next().is_some();
        store = store.starting_empty();
    }

    let mut imported = match source {
        Source::Path(path, options) if mode.is_dry_run => {
            preview(&*store.peek()?, path, options, stop)?
        }
        Source::Path(path, options) => store_file(&store, path, options)?,
        Source::Bundled => merge_bundled(&store, mode)?,
        Source::Nothing if mode.is_dry_run => store.peek().map(|_| Imported::default())?,
        Source::Nothing => store.load().map(|_| Imported::default())?,
    };

    if is_too_late_to_empty {
        imported.notes.push(Note::StoreIsNotNew);
    }
    Ok(imported)
}

/// What to call the file or folder `path` in a message or in the name of a backup.
pub fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

/// What the backups around an import of `path` are said to be made for.
pub fn backup_occasion(path: &Path) -> String {
    format!("importing {}", short_name(path))
}

/// `catalog` with `path` merged in, and an account of that.
fn merge(
    catalog: &Catalog,
    path: &Path,
    options: &Options,
) -> Result<(Catalog, Imported), Mistakes> {
    let read = import::read(path, options, catalog)?;
    let imported = Imported {
        changes: catalog.changes_to(&read.catalog),
        notes: read.notes.into_iter().map(Note::File).collect(),
    };
    Ok((read.catalog, imported))
}

/// The file is read while the store is held, so that no other process's change can come between.
fn store_file(store: &Store, path: &Path, options: &Options) -> Result<Imported, Error> {
    let mut account = Imported::default();
    store.update(&backup_occasion(path), |catalog| {
        let (merged, imported) = merge(catalog, path, options)?;
        account = imported;
        Ok(merged)
    })?;
    Ok(account)
}

fn merge_bundled(store: &Store, mode: Mode) -> Result<Imported, Error> {
    let (before, upgrade) = store.upgrade(&*catalogs::bundled()?, mode.is_dry_run)?;
    let kept = upgrade.kept.into_iter().map(Note::OwnChangeKept);
    let waiting = upgrade.held_back.into_iter().map(Note::BundledChangeWaits);
    Ok(Imported {
        changes: before.changes_to(&upgrade.catalog),
        notes: kept.chain(waiting).collect(),
    })
}
