//! The choices that the user makes for an import.

use encoding_rs::Encoding;

use super::number::{DecimalMark, LengthUnit};
use crate::catalog::Id;

/// What settles the things that a file leaves open.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The code page of text that is not Unicode.
    pub encoding: Option<&'static Encoding>,
    /// How to read `1,250` and `1.250`.
    pub decimal: Option<DecimalMark>,
    /// The unit of a size chart that names none.
    pub unit: Option<LengthUnit>,
    /// Whether a sheet may name groups that do not exist yet.
    pub new_groups: bool,
    /// The sizes and heights, in cm, to take from a multisize file; those near its base if empty.
    pub sizes: Vec<f64>,
    pub heights: Vec<f64>,
    /// What a picture shows: a component, as `group.component`, or a saved variant.
    pub component: Option<Id>,
    pub variant: Option<Id>,
}
