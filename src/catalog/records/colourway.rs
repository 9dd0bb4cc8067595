//! Colourways, and what a brief asks of them.

use indexmap::IndexMap;

use super::colour::Rgb;
use super::product::Amounts;
use crate::catalog::{Amount, Id, Kind, choice, record};

choice! {
    /// A part of a garment that takes one colour.
    #[derive(PartialOrd, Ord)]
    pub enum Zone {
        Body = "body",
        Contrast = "contrast",
        Trim = "trim",
        Buttons = "buttons",
    }
}

choice! {
    /// How the hues of a colourway relate.
    pub enum Scheme {
        /// One hue, with any greys.
        Monochrome = "monochrome",
        /// Neighbouring hues, with any neutrals.
        Analogous = "analogous",
        /// Two opposite hues, with any neutrals.
        Complementary = "complementary",
        /// Three evenly spread hues, with any neutrals.
        Triadic = "triadic",
        /// Neutrals, and one colour that is not on the outermost garment's body.
        NeutralAccent = "neutral-accent",
    }
}

record! {
    /// The rules for a brief's colourways.
    pub struct ColourTerms {
        /// The palette to choose from; all colours if missing.
        pub palette: Option<Id> => names(Kind::Palette),
        /// The colours that zones must have, by garment: body, contrast, trim, buttons.
        pub pin: IndexMap<Id, IndexMap<Id, Id>> => keyed(Kind::Assortment).names(Kind::Colour),
        /// The most colours in one colourway; 3 if missing.
        pub most: Option<u32>,
        /// The least difference in lightness, of 100, between a body and its contrast and trim.
        pub contrast: Option<Amount>,
        /// How the hues relate.
        pub scheme: Option<Scheme>,
        /// Makes rules soft, or with 0 drops them: pin, most, contrast, scheme, suit, separates, buttons.
        pub weights: Amounts,
    }
}

record! {
    /// A colour for each zone of each garment.
    pub struct Colourway {
        /// What to call it.
        pub name: String,
        /// The colour of each zone, by garment.
        pub colours: IndexMap<Id, IndexMap<Id, Id>> => keyed(Kind::Assortment).names(Kind::Colour),
        /// How each colour looked when the colourway was made.
        pub hex: IndexMap<Id, Rgb> => keyed(Kind::Colour),
    }
}
