//! Colourways, and what a brief asks of them.

use indexmap::IndexMap;

use crate::catalog::{Id, Kind, record};

record! {
    /// The rules for a brief's colourways.
    pub struct ColourTerms {
        /// The palette to choose from.
        pub palette: Option<Id> => names(Kind::Palette),
    }
}

record! {
    /// A colour for each zone of each garment.
    pub struct Colourway {
        /// The colour of each zone, by garment.
        pub colours: IndexMap<Id, IndexMap<Id, Id>> => keyed(Kind::Assortment).names(Kind::Colour),
    }
}
