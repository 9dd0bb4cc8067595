//! A sketch's labels as glyphs, for the formats that have no viewer to set their text.

use indexmap::IndexSet;
use kurbo::{Point, Vec2};

use crate::catalog::Rgb;
use crate::sketch::canvas::Sketch;
use crate::typeset::{self, Face, ShapedLine};

/// A label that is ready to be drawn. Lengths are in centimetres.
pub struct ShapedLabel {
    pub line: ShapedLine,
    /// The left end of its baseline, from the top left corner of the sketch.
    pub start: Point,
    pub size: f64,
    pub colour: Rgb,
}

/// The width of `text` as a label, in multiples of the type size.
pub fn text_width(text: &str) -> f64 {
    f64::from(typeset::width(Face::Label, text))
}

impl Sketch {
    /// Its labels, in the built-in font and in the system's where that lacks a character.
    pub fn shaped_labels(&self) -> impl Iterator<Item = ShapedLabel> {
        self.labels.iter().map(|label| {
            let line = ShapedLine::new(Face::Label, &collapse_spaces(&label.text));
            let half_width = f64::from(line.width()) * label.size / 2.0;
            let middle = label.at - self.frame.origin().to_vec2();
            ShapedLabel {
                line,
                start: middle - Vec2::new(half_width, 0.0),
                size: label.size,
                colour: label.colour,
            }
        })
    }

    /// The characters that a PNG shows as boxes because no font on this machine has them, each once.
    pub fn missing_characters(&self) -> Vec<char> {
        let missing: IndexSet<char> = self
            .shaped_labels()
            .flat_map(|label| label.line.missing_characters())
            .collect();
        missing.into_iter().collect()
    }
}

/// `text` as a viewer of the SVG shows it: with no spaces at its ends, and never two in a row.
fn collapse_spaces(text: &str) -> String {
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    words.join(" ")
}
