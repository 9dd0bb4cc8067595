//! Flats, figure sketches and measure diagrams, put together from the catalog's drawings.
//!
//! A [`Sketcher`] says what to draw, and each of its garments goes through these steps:
//!
//! 1. `drawable` gathers the garment's scripts.
//! 2. `layers` runs them for both sides of the wearer.
//! 3. `ink` gives the layers colours and line weights, which makes them marks.
//! 4. `outfit` stacks the marks of all the garments, and `pose` bends them with the figure.
//!
//! The result is a [`Sketch`], which `output` writes as SVG, pixels or braille. `docs/drawing.md`
//! describes the scripts.

mod callouts;
mod canvas;
mod chart;
mod check;
mod drawable;
mod error;
mod figure;
mod ink;
mod layers;
mod mark;
mod outfit;
mod output;
mod pose;
mod sample;
mod sheet;
mod sketcher;
#[cfg(test)]
mod tests;
mod view;

pub use canvas::Sketch;
pub use check::{mistakes, undrawn};
pub(crate) use drawable::offered;
pub use error::NothingToDraw;
pub use figure::{bare_figure, measure_diagram};
pub use output::{Braille, picture_braille, picture_image};
pub use sample::random_variant;
pub use sketcher::{Colours, Sketcher, zones_of};
pub use view::View;
