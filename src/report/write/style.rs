//! The look that all formats share: the paper, the inks and the width of the text.

use crate::catalog::Rgb;
use crate::report::art::grey;

/// Ordinary text.
pub const INK: Rgb = Rgb(0x1c, 0x22, 0x28);
/// Small print and labels.
pub const QUIET: Rgb = Rgb(0x62, 0x6b, 0x74);
/// The lines between rows and around cards.
pub const HAIRLINE: Rgb = Rgb(0xd9, 0xde, 0xe2);
/// The heads of tables, and whatever is to stand out.
pub const ACCENT: Rgb = Rgb(0x17, 0x56, 0x66);
/// The ground behind a panel, and behind the best cell of a row.
pub const TINT: Rgb = Rgb(0xea, 0xf3, 0xf4);
/// The filled part of a bar.
pub const BAR: Rgb = Rgb(0x5f, 0x9e, 0xab);
/// The text of a warning.
pub const WARNING: Rgb = Rgb(0xa8, 0x32, 0x1e);

/// The width of a page's text, in points. The formats that have no pages size their pictures as if
/// they were this wide.
pub const TEXT_WIDTH: f32 = 510.0;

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
    /// Whether everything is in black, white and greys.
    pub mono: bool,
}

impl Style {
    /// What `colour` is printed as in this style.
    pub(super) fn ink(self, colour: Rgb) -> Rgb {
        if self.mono { grey(colour) } else { colour }
    }
}
