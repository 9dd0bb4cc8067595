//! A colour that may be used.

use super::harmony::Tone;
use crate::catalog::{Colour, Id, Rgb};

/// A colour of less chroma has no hue to speak of.
const GREY_CHROMA: f64 = 8.0;

/// A colour that may be used.
#[derive(Clone, Debug)]
pub struct Swatch {
    pub id: Id,
    pub rgb: Rgb,
    pub tone: Tone,
    /// Whether it goes with any hue.
    pub is_neutral: bool,
}

impl Swatch {
    pub fn new(id: &Id, colour: &Colour) -> Swatch {
        let rgb = colour.rgb();
        let mut swatch = Swatch {
            id: id.clone(),
            rgb,
            tone: rgb.into(),
            is_neutral: false,
        };
        swatch.is_neutral = swatch.is_grey() || colour.tags.contains(&"neutral".into());
        swatch
    }

    pub fn is_grey(&self) -> bool {
        self.tone.chroma() < GREY_CHROMA
    }
}
