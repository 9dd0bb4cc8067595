//! The look that all formats share.

use base64::Engine;

use crate::catalog::{Mistake, Rgb};
use crate::report::art::{Art, grey};

/// The size of a report's pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

/// How pages look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub paper: Paper,
    /// In black, white and greys.
    pub mono: bool,
}

pub const INK: Rgb = Rgb(0x1c, 0x22, 0x28);
pub const QUIET: Rgb = Rgb(0x62, 0x6b, 0x74);
pub const HAIRLINE: Rgb = Rgb(0xd9, 0xde, 0xe2);
pub const ACCENT: Rgb = Rgb(0x17, 0x56, 0x66);
pub const TINT: Rgb = Rgb(0xea, 0xf3, 0xf4);
pub const BAR: Rgb = Rgb(0x5f, 0x9e, 0xab);
pub const WARNING: Rgb = Rgb(0xa8, 0x32, 0x1e);

/// The width of a page's text, in points, for the formats that flow to any width.
pub const MEASURE: f32 = 510.0;

impl Style {
    pub fn ink(self, colour: Rgb) -> Rgb {
        if self.mono { grey(colour) } else { colour }
    }

    /// `art` as a PNG file within a link.
    pub fn embedded(self, art: &Art, scale: f32) -> Result<String, Mistake> {
        let file = base64::engine::general_purpose::STANDARD.encode(art.png(scale, self.mono)?);
        Ok(format!("data:image/png;base64,{file}"))
    }
}
