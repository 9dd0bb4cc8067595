//! Why the store could not do what was asked.

use std::io;
use std::path::{Path, PathBuf};

use crate::catalog::{Key, Mistake, Mistakes, Remedy};

/// Why an operation on the store failed. After any of these the store is as it was.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("there is no home folder for the store")]
    NoFolder,
    #[error("the store in {} is busy: another Croquis has held it for too long", .0.display())]
    Busy(PathBuf),
    #[error("cannot use the store in {}: {}; nothing was changed", .0.display(), plain_cause(.1))]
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
            StoreError::NoFolder => Some(Remedy::ChooseStoreFolder),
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

/// An error from the code that works inside the store's folder. [`FolderError::in_folder`] adds the
/// folder's path, which makes it a [`StoreError`].
#[derive(Debug)]
pub enum FolderError {
    /// Another process held the lock for too long.
    Busy,
    Disk(io::Error),
    /// The files are damaged, in the way that the text says.
    Damaged(String),
    /// The files are from a newer Croquis, as the text shows.
    Newer(String),
    /// An error that needs no path.
    Other(StoreError),
}

impl FolderError {
    pub fn in_folder(self, folder: &Path) -> StoreError {
        let folder = folder.to_owned();
        match self {
            FolderError::Busy => StoreError::Busy(folder),
            FolderError::Disk(error) => StoreError::Disk(folder, error),
            FolderError::Damaged(what) => StoreError::Damaged(folder, what),
            FolderError::Newer(what) => StoreError::Newer(folder, what),
            FolderError::Other(error) => error,
        }
    }
}

impl From<io::Error> for FolderError {
    fn from(error: io::Error) -> FolderError {
        FolderError::Disk(error)
    }
}

impl From<sled::Error> for FolderError {
    fn from(error: sled::Error) -> FolderError {
        match error {
            // A file that ends too early is damage, not a failure of the disk.
            sled::Error::Io(error) if error.kind() != io::ErrorKind::UnexpectedEof => {
                FolderError::Disk(error)
            }
            error => {
                tracing::warn!(%error, "sled refused its files");
                FolderError::Damaged("its database cannot be read".to_owned())
            }
        }
    }
}

impl From<StoreError> for FolderError {
    fn from(error: StoreError) -> FolderError {
        FolderError::Other(error)
    }
}

/// The common errors of a disk in a designer's words, and any other in the system's.
fn plain_cause(error: &io::Error) -> String {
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
