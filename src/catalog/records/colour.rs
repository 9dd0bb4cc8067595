//! Named colours.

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
        let colour = is_hex
            .then(|| digits.parse::<palette::Srgb<u8>>().ok())
            .flatten();
        let colour =
            colour.ok_or_else(|| format!("`{text}` is not a colour such as \"#1f2a44\""))?;
        Ok(Rgb(colour.red, colour.green, colour.blue))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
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
