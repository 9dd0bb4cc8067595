//! The library's public face: a thin wrapper around each of the studio's jobs.
//!
//! Everything that is public here is released and stays. The wrappers hide the inner types, which
//! are then free to change.

mod answer;
mod brief;
mod catalog;
mod colourway;
mod error;
mod guidance;
mod import;
mod note;
mod report;
mod search;
mod series;
mod sheet;
mod store;
mod tradeoff;
mod variant;

pub use answer::Answer;
pub use brief::Brief;
pub use catalog::Catalog;
pub use colourway::{Colourway, Colourways};
pub use error::{Error, ErrorKind, Mistake, Place};
pub use guidance::{Checkup, Diagnosis, Explanation, Finding, Options, Repair};
pub use import::{DecimalMark, Import, ImportOptions, LengthUnit};
pub use note::{Note, NoteKind};
pub use report::{Report, ReportOptions};
pub use search::Search;
pub use series::Series;
pub use sheet::{Look, Sheet};
pub use store::Store;
pub use tradeoff::Tradeoff;
pub use variant::Variant;
