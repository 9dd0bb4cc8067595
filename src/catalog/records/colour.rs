//! Named colours, and palettes of them.

use std::fmt;
use std::str::FromStr;

use crate::catalog::{Id, Kind, Shape, record, text_field};

/// An sRGB colour, written `#1f2a44`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl FromStr for Rgb {
    type Err = String;

    fn from_str(text: &str) -> Result<Rgb, String> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        // The parser slices by bytes, so it is given nothing but hexadecimal digits.
        if is_hex && let Ok(colour) = digits.parse::<palette::Srgb<u8>>() {
            return Ok(Rgb(colour.red, colour.green, colour.blue));
        }
        Err(format!("`{text}` is not a colour such as \"#1f2a44\""))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rgb(red, green, blue) = self;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

text_field!(Rgb, Shape::Text);

record! {
    /// A named colour.
    pub struct Colour {
        /// What to call it.
        pub name: String,
        /// A note on it.
        pub about: String,
        /// The colour, such as #1f2a44. Black if missing.
        pub hex: Option<Rgb>,
        /// Words that describe it, such as neutral.
        pub tags: Vec<Id>,
    }
}

impl Colour {
    /// How it looks. A colour without `hex` is black.
    pub fn rgb(&self) -> Rgb {
        self.hex.unwrap_or_default()
    }
}

record! {
    /// Colours that colourways are drawn from.
    pub struct Palette {
        /// What to call it.
        pub name: String,
        /// What it is for.
        pub about: String,
        /// Its colours.
        pub colours: Vec<Id> => names(Kind::Colour),
    }
}
