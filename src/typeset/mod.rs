//! Turns text into glyphs, for the PDFs of reports and the labels of sketches.
//!
//! A [`ShapedLine`] is made in three steps. The Unicode bidirectional algorithm puts the text in
//! the order in which it is seen, `runs` cuts it wherever the script or the font changes, and each
//! run is shaped, which joins Arabic letters, forms Hindi conjuncts and kerns Latin. Text is
//! measured by shaping it too, so a width is always the width of what is drawn.
//!
//! The DejaVu fonts are built in. The system's are read only when those lack a character.

mod breaks;
mod face;
mod font;
mod line;
mod runs;
mod system;
#[cfg(test)]
mod tests;

pub use breaks::{graphemes, words};
pub use face::Face;
pub use font::{Font, Glyph};
pub use line::{ShapedLine, width};
