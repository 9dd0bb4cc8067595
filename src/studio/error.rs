//! Why a job could not be done.

use std::path::PathBuf;

use crate::catalog::{Mistake, Mistakes, Remedy};
use crate::sketch::NothingToDraw;
use crate::store::StoreError;

/// How a front words a remedy: it is given what happened, and returns that with the advice added.
pub type Wording = fn(&str, Remedy) -> String;

/// Why a job could not be done. Nothing was stored or written.
///
/// `Display` gives the place and the cause. A front shows [`Error::worded`], which adds its advice.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A file, a record or the request itself is wrong.
    #[error(transparent)]
    Mistakes(#[from] Mistakes),
    /// A file could not be written, or handed to a viewer or a printer.
    #[error(transparent)]
    Output(Mistake),
    #[error(transparent)]
    Store(StoreError),
    #[error(transparent)]
    NothingToDraw(#[from] NothingToDraw),
    #[error("{} must end in .svg or .png", .0.display())]
    NotASketchFile(PathBuf),
    #[error("there is no variant to work on")]
    NoDesign,
    #[error("the store has no backups")]
    NoBackups,
    #[error("there is no backup {0}")]
    UnknownBackup(u64),
    #[error("it was stopped, and nothing was changed")]
    Stopped,
}

impl Error {
    /// What the user can do about it, without repeats.
    pub fn remedies(&self) -> Vec<Remedy> {
        let Error::Mistakes(mistakes) = self else {
            return Vec::from_iter(self.own_remedy());
        };

        let mut remedies = Vec::new();
        for remedy in mistakes.0.iter().filter_map(|mistake| mistake.remedy) {
            if !remedies.contains(&remedy) {
                remedies.push(remedy);
            }
        }
        remedies
    }

    /// The message for a user, with each remedy in the front's own words.
    pub fn worded(&self, wording: Wording) -> String {
        if let Error::Mistakes(mistakes) = self {
            let advised = mistakes.0.iter().map(|mistake| advised(mistake, wording));
            return Mistakes(advised.collect()).to_string();
        }
        match self.own_remedy() {
            Some(remedy) => wording(&self.to_string(), remedy),
            None => self.to_string(),
        }
    }

    /// The remedy of the error as a whole. Mistakes have one each instead.
    fn own_remedy(&self) -> Option<Remedy> {
        match self {
            Error::Store(error) => error.remedy(),
            Error::UnknownBackup(_) => Some(Remedy::ListBackups),
            _ => None,
        }
    }
}

/// `mistake` with its remedy worded into its message, and so above any excerpt of the file.
fn advised(mistake: &Mistake, wording: Wording) -> Mistake {
    let mut advised = mistake.clone();
    if let Some(remedy) = mistake.remedy {
        advised.message = wording(&mistake.message, remedy);
    }
    advised
}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Error {
        Error::Mistakes(mistake.into())
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Error {
        match error {
            StoreError::Mistakes(mistakes) => Error::Mistakes(mistakes),
            StoreError::Stopped => Error::Stopped,
            other => Error::Store(other),
        }
    }
}
