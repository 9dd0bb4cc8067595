//! A colour of the catalog, with what the rules need to know about it.

use super::harmony::Tone;
use crate::catalog::{Colour, Id, Rgb};

/// A colour with less chroma than this is a grey, whose hue plays no part.
const MAX_GREY_CHROMA: f64 = 8.0;

/// A colour that a colourway may use.
#[derive(Clone, Debug)]
pub struct Swatch {
    pub id: Id,
    pub rgb: Rgb,
    pub tone: Tone,
    /// Whether it goes with any hue. Greys do, and so do colours tagged `neutral`.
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
        self.tone.chroma() < MAX_GREY_CHROMA
    }
}
