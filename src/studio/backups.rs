//! Bringing back one of the store's automatic backups.

use super::error::Error;
use super::note::Note;
use crate::catalog::Change;
use crate::store::{Backup, Store};

/// What restoring a backup did.
#[derive(Debug)]
pub struct Restored {
    pub backup: Backup,
    pub changes: Vec<Change>,
    pub notes: Vec<Note>,
}

/// Makes the store hold what the backup `number` does, or else the newest one. What it held is
/// backed up first.
pub fn restore(store: &Store, number: Option<u64>) -> Result<Restored, Error> {
    let mut backups = store.backups().into_iter();
    let backup = match number {
        None => backups.next().ok_or(Error::NoBackups)?,
        Some(number) => backups
            .find(|backup| backup.number == number)
            .ok_or(Error::UnknownBackup(number))?,
    };

    // A damaged store cannot be read, and then every record of the backup counts as added.
    let before = store.peek().unwrap_or_default();
    let damaged_files = store.restore(&backup)?;

    Ok(Restored {
        backup,
        changes: before.changes_to(&*store.load()?),
        notes: Vec::from_iter(damaged_files.map(Note::DamagedFilesKept)),
    })
}
