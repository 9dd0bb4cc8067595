//! Writes a sketch as SVG, as pixels, or as braille for a terminal.

mod braille;
mod dots;
mod labels;
mod pictures;
mod pixels;
mod raster;
mod svg;

pub use braille::Braille;
pub(super) use dots::DotGrid;
pub(super) use labels::text_width;
pub use pictures::{picture_braille, picture_image};
