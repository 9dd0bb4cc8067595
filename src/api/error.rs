//! Why something could not be done, as values that a program can act on.

use crate::catalog::{self, Remedy};
use crate::store::StoreError;
use crate::studio;

/// Why something could not be done. Its text names the place and the cause, and is fit to show.
///
/// A program that reacts to errors looks at [`Error::kind`] and [`Error::remedies`], and never at
/// the text, which may be reworded.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    kind: ErrorKind,
    mistakes: Vec<Mistake>,
    remedies: Vec<Remedy>,
}

/// The sort of thing that went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a record or an argument is wrong. [`Error::mistakes`] has the details.
    Input,
    /// A file could not be written.
    Output,
    /// Another process has held the store for too long.
    StoreBusy,
    /// The store's files cannot be read. It has backups.
    StoreDamaged,
    /// The store is from a newer Croquis.
    StoreNewer,
    /// The store cannot be used for another reason, such as a full disk.
    StoreUnusable,
    /// Another process changed a record in the meantime. Doing it again may succeed.
    ChangedElsewhere,
    /// The catalog has no drawing of what was asked for.
    NothingToDraw,
    /// A variant was needed, and the search had found none.
    NoVariant,
    /// The stop came before there was anything to give. Nothing was changed.
    Stopped,
}

impl Error {
    /// The sort of thing that went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Everything that is wrong with the input. It is empty for the other kinds of error.
    pub fn mistakes(&self) -> &[Mistake] {
        &self.mistakes
    }

    /// What would get past it, where that is known. The text does not mention these.
    pub fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }

    /// This is not `From`, since that would make the inner errors part of the public face.
    pub(super) fn of(error: impl Into<studio::Error>) -> Error {
        let error = error.into();
        let mistakes = match &error {
            studio::Error::Mistakes(mistakes) => mistakes.0.iter().map(Mistake::of).collect(),
            _ => Vec::new(),
        };
        Error {
            message: error.to_string(),
            kind: kind_of(&error),
            mistakes,
            remedies: error.remedies(),
        }
    }
}

fn kind_of(error: &studio::Error) -> ErrorKind {
    use studio::Error as Cause;
    match error {
        Cause::Mistakes(_)
        | Cause::NotASketchFile(_)
        | Cause::NoBackups
        | Cause::UnknownBackup(_) => ErrorKind::Input,
        Cause::Output(_) => ErrorKind::Output,
        Cause::Store(StoreError::Busy(_)) => ErrorKind::StoreBusy,
        Cause::Store(StoreError::Damaged(..)) => ErrorKind::StoreDamaged,
        Cause::Store(StoreError::Newer(..)) => ErrorKind::StoreNewer,
        Cause::Store(StoreError::Conflict(_)) => ErrorKind::ChangedElsewhere,
        Cause::Store(_) => ErrorKind::StoreUnusable,
        Cause::NothingToDraw(_) => ErrorKind::NothingToDraw,
        Cause::NoDesign => ErrorKind::NoVariant,
        Cause::Stopped => ErrorKind::Stopped,
    }
}

/// One thing that is wrong with some input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// What is wrong, without the place or the suggestion.
    pub message: String,
    /// The known name that is most like an unknown one.
    pub suggestion: Option<String>,
    /// The record that it is in, such as `rule.snug`.
    pub record: Option<String>,
    /// Where it stands in a file.
    pub place: Option<Place>,
    /// What would get past it.
    pub remedy: Option<Remedy>,
}

impl Mistake {
    fn of(mistake: &catalog::Mistake) -> Mistake {
        Mistake {
            message: mistake.message.clone(),
            suggestion: mistake.suggestion.as_deref().map(str::to_owned),
            record: mistake.record.as_ref().map(ToString::to_string),
            place: mistake.place.as_deref().map(|place| Place {
                file: place.file.clone(),
                line: place.line,
                column: place.column,
            }),
            remedy: mistake.remedy,
        }
    }
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file's path, as it was given.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}
