//! Flats, figure sketches and measure diagrams, put together from the catalog's drawings.
//!
//! A [`Design`] says what to draw. Its scripts are gathered (`garment`) and run (`layers`), their
//! layers get colours and line weights (`ink`), and the marks are stacked into a [`Sketch`], which
//! `output` writes as SVG, pixels or braille. `docs/drawing.md` describes the language.

mod callouts;
mod chart;
mod check;
mod design;
mod figure;
mod garment;
mod ink;
#[cfg(test)]
mod language_tests;
mod layers;
mod output;
mod picture;
mod sample;
#[cfg(test)]
mod tests;
mod view;

use indexmap::IndexMap;

pub use callouts::Anchor;
pub use check::{mistakes, undrawn};
pub use design::{Design, zones_of};
pub use figure::{bare_figure, measure_diagram};
pub(crate) use garment::offered;
pub use output::{Braille, fonts, picture_braille, picture_image};
pub use picture::Sketch;
pub use sample::random_variant;
pub use view::View;

use crate::catalog::colourway::Zone;
use crate::catalog::{Id, Rgb};

/// The colour of each zone, by garment and then by [`Zone::word`].
pub type Colours = IndexMap<Id, IndexMap<Id, Rgb>>;

/// The catalog has no drawing of what was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("nothing to draw: the knowledge base has no drawing of {0}")]
pub struct NothingToDraw(String);
