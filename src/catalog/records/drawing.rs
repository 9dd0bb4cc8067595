//! Drawings as data.

use crate::catalog::record;

record! {
    /// Landmarks and layers that several drawings share.
    pub struct Block {
        /// What to call it.
        pub name: String,
    }
}

record! {
    /// The layers that a component adds to a sketch.
    pub struct Drawing {
        /// What to call it.
        pub name: String,
    }
}
