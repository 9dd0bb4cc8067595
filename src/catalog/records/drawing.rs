//! The records that hold drawing scripts. `docs/drawing.md` describes their language.
//!
//! A script is parsed here, when its record is read. The `script` module runs it.

mod cursor;
mod expression;
mod lines;
mod mentions;
mod parse;
mod script;
pub(crate) mod syntax;

pub use script::Script;

use crate::catalog::{Id, Kind, choice, record};

record! {
    /// Landmarks, motifs and layers that do not belong to one component.
    pub struct Block {
        /// What to call it.
        pub name: String,
        /// What it draws or defines.
        pub about: String,
        /// A part is drawn wherever it is used; the figure wears outfits and shows measures.
        pub role: BlockRole,
        /// The assortments whose drawings start from it.
        pub assortments: Vec<Id> => names(Kind::Assortment),
        /// The measure that it shows on the figure.
        pub measure: Option<Id> => names(Kind::Measure),
        /// The components, as group.component, of the plain garment that previews start from.
        pub shown_with: Vec<Id> => names(Kind::Component).loose(),
        /// Its definitions and layers.
        pub script: Script,
    }
}

choice! {
    /// What a block is for.
    pub enum BlockRole {
        Part = "part",
        Figure = "figure",
    }
}

record! {
    /// What a component adds to a sketch, or changes in it.
    pub struct Drawing {
        /// What to call it.
        pub name: String,
        /// Other components, as group.component, that its preview needs.
        pub shown_with: Vec<Id> => names(Kind::Component).loose(),
        /// Its definitions and layers.
        pub script: Script,
    }
}
