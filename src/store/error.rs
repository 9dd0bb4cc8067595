//! Why the store could not do what was asked.

use std::io;
use std::path::{Path, PathBuf};

use crate::catalog::{Key, Mistake, Mistakes, Remedy};

/// After any of these the store is as it was.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("there is no home folder for the store")]
    Homeless,
    #[error("the store in {} is busy: another Croquis has held it for too long", .0.display())]
    Busy(PathBuf),
    #[error("cannot use the store in {}: {}; nothing was changed", .0.display(), cause(.1))]
    Disk(PathBuf, io::Error),
    #[error(
        "the store in {} is damaged: {}. It was left as it is.",
        .0.display(), .1
    )]
    Damaged(PathBuf, String),
    #[error(
        "the store in {} is from a newer Croquis: {}. It was left as it is; upgrade Croquis to \
         use it",
        .0.display(), .1
    )]
    Newer(PathBuf, String),
    #[error("`{0}` was changed elsewhere in the meantime, so this change was not saved")]
    Conflict(Key),
    #[error("`{0}` is too large to store")]
    TooLarge(String),
    #[error("it was stopped, and nothing was changed")]
    Stopped,
    #[error(transparent)]
    Mistakes(#[from] Mistakes),
}

impl StoreError {
    /// What the user can do about it. Mistakes carry their own remedies.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            StoreError::Homeless => Some(Remedy::ChooseStoreFolder),
            StoreError::Damaged(..) => Some(Remedy::RestoreBackup),
            _ => None,
        }
    }
}

impl From<Mistake> for StoreError {
    fn from(mistake: Mistake) -> StoreError {
        StoreError::Mistakes(mistake.into())
    }
}

/// A failure of the layers below, which do not know where the store is.
#[derive(Debug)]
pub enum Fault {
    Busy,
    Disk(io::Error),
    Damaged(String),
    Newer(String),
    Other(StoreError),
}

impl Fault {
    pub fn in_folder(self, folder: &Path) -> StoreError {
        let folder = folder.to_owned();
        match self {
            Fault::Busy => StoreError::Busy(folder),
            Fault::Disk(error) => StoreError::Disk(folder, error),
            Fault::Damaged(what) => StoreError::Damaged(folder, what),
            Fault::Newer(what) => StoreError::Newer(folder, what),
            Fault::Other(error) => error,
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::Disk(error)
    }
}

impl From<sled::Error> for Fault {
    fn from(error: sled::Error) -> Fault {
        match error {
            sled::Error::Io(error) if error.kind() != io::ErrorKind::UnexpectedEof => {
                Fault::Disk(error)
            }
            error => {
                tracing::warn!(%error, "sled refused its files");
                Fault::Damaged("its database cannot be read".to_owned())
            }
        }
    }
}

impl From<StoreError> for Fault {
    fn from(error: StoreError) -> Fault {
        Fault::Other(error)
    }
}

fn cause(error: &io::Error) -> String {
    use io::ErrorKind::*;
    match error.kind() {
        StorageFull | QuotaExceeded | FileTooLarge => "the disk is full".to_owned(),
        PermissionDenied | ReadOnlyFilesystem => {
            "the folder is read-only, or belongs to someone else".to_owned()
        }
        NotADirectory | AlreadyExists => "it is not a folder".to_owned(),
        _ => error.to_string(),
    }
}
