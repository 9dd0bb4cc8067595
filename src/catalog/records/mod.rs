//! The records of a knowledge base. `docs/format.md` describes them for users.

mod body;
mod brief;
mod colour;
pub mod colourway;
pub mod drawing;
mod product;
mod rule;
mod saved;
pub mod series;

pub use body::{Body, Measure};
pub use brief::{Brief, Goal, Kernel};
pub use colour::{Colour, Palette, Rgb};
pub use drawing::{Block, Drawing};
pub use product::{Amounts, Assortment, Choose, Component, Group, Indicator, Resource, Role};
pub use rule::{Rule, RuleSet, Template};
pub use saved::{Picture, PictureFormat, SavedBreak, SavedVariant, Total};
