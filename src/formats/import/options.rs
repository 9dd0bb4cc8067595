//! The choices that the user makes for an import.

use encoding_rs::Encoding;

use super::number::DecimalMark;
use super::unit::LengthUnit;
use crate::catalog::Id;

/// The user's answers to the questions that a file can leave open.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The code page of text that is not Unicode.
    pub encoding: Option<&'static Encoding>,
    /// How to read `1,250` and `1.250`.
    pub decimal: Option<DecimalMark>,
    /// The unit of a size chart or body file that names none.
    pub unit: Option<LengthUnit>,
    /// Whether a sheet may name groups that do not exist yet.
    pub new_groups: bool,
    /// The sizes to take from a multisize file, in cm. If empty, those near its base are taken.
    pub sizes: Vec<f64>,
    /// The heights to take from a multisize file, in the same way.
    pub heights: Vec<f64>,
    /// The component that a picture shows, as `group.component`.
    pub component: Option<Id>,
    /// The saved variant that a picture shows.
    pub variant: Option<Id>,
}
