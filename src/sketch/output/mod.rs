//! Writes a sketch as SVG, as pixels, or as braille for a terminal.

mod braille;
mod dots;
mod pictures;
mod pixels;
mod raster;
mod svg;

pub use braille::Braille;
pub(super) use dots::DotGrid;
pub use pictures::{picture_braille, picture_image};
pub use pixels::fonts;
pub(super) use pixels::text_width;
