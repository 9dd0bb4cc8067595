//! What a brief asks of a series.

use crate::catalog::record;

record! {
    /// The size and limits of a series.
    pub struct SeriesTerms {
        /// How many models it has.
        pub models: Option<u32>,
        /// In how many detail groups any two models differ, at least.
        pub distance: Option<u32>,
    }
}
