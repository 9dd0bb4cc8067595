//! How a command ends: with an exit status, or with a failure to report.

use super::advice::advise;
use crate::catalog::{Mistake, Mistakes};
use crate::printable::counted;
use crate::solve::Status;
use crate::store::StoreError;
use crate::studio;

pub type Outcome = Result<Exit, Failure>;

/// The program's exit statuses. Their numbers are released.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// The command failed, or it found errors and has reported them.
    Error = 1,
    WrongUsage = 2,
    Infeasible = 3,
    OutOfTime = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Exit {
        match status {
            Status::Optimal | Status::Feasible => Exit::Done,
            Status::Infeasible => Exit::Infeasible,
            Status::Unknown => Exit::OutOfTime,
        }
    }
}

/// Why a command did not run to its end.
#[derive(Debug)]
pub enum Failure {
    Error(String),
    /// The arguments make no sense, whatever the catalog holds.
    Usage(String),
    /// Whoever read the output has gone.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Usage(message.into())
    }

    /// `--pick` names a number beyond the `found` things that a search gave.
    pub fn picked_too_many(found: usize, noun: &str) -> Failure {
        let found = counted(found, noun);
        Failure::Error(format!("--pick asks for more than the {found} found"))
    }
}

impl From<studio::Error> for Failure {
    fn from(error: studio::Error) -> Failure {
        let message = error.worded(advise);
        match error {
            studio::Error::NotASketchFile(_) => Failure::Usage(message),
            _ => Failure::Error(message),
        }
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Failure {
        studio::Error::from(error).into()
    }
}

impl From<Mistakes> for Failure {
    fn from(mistakes: Mistakes) -> Failure {
        studio::Error::from(mistakes).into()
    }
}

impl From<Mistake> for Failure {
    fn from(mistake: Mistake) -> Failure {
        studio::Error::from(mistake).into()
    }
}
