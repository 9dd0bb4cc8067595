//! The built-in typefaces, and the order in which other fonts stand in for them.

use std::sync::OnceLock;

use super::font::Font;
use super::system;

/// One of the built-in DejaVu fonts, named for its use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// The text of a report.
    Regular,
    Bold,
    /// The title of a report or of a section.
    Title,
    /// The labels of a sketch.
    Label,
}

impl Face {
    pub(super) const COUNT: usize = 4;

    /// Its font, which is read on first use.
    pub(super) fn font(self) -> Option<&'static Font> {
        static FONTS: [OnceLock<Option<Font>>; Face::COUNT] =
            [const { OnceLock::new() }; Face::COUNT];
        FONTS[self as usize]
            .get_or_init(|| Font::new(self.file(), 0))
            .as_ref()
    }

    fn file(self) -> &'static [u8] {
        match self {
            Face::Regular => dejavu::sans_condensed::regular(),
            Face::Bold => dejavu::sans_condensed::bold(),
            Face::Title => dejavu::serif_condensed::bold(),
            Face::Label => dejavu::sans::regular(),
        }
    }

    /// The built-in face that is most like this one and has more characters.
    fn fallback(self) -> Option<Face> {
        match self {
            Face::Title => Some(Face::Bold),
            Face::Bold => Some(Face::Regular),
            Face::Regular | Face::Label => None,
        }
    }

    /// A font that has all of `text`: this face's own, another built-in one, or the system's.
    pub(super) fn font_for(self, text: &str) -> Option<&'static Font> {
        let font = self.font()?;
        if font.has_all(text) {
            return Some(font);
        }
        if let Some(fallback) = self.fallback() {
            return fallback.font_for(text);
        }

        text.chars()
            .filter(|&character| !font.has(character))
            .filter_map(system::font_for)
            .find(|font| font.has_all(text))
    }
}
