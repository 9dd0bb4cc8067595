//! Measures and wraps text in the built-in fonts, and in the system's where those lack a letter.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use resvg::usvg::fontdb;

use crate::catalog::Rgb;
use crate::printable;
use crate::report::write::columns::Need;

/// A word wider than this, in multiples of the type's size, may be broken.
const LONG_WORD: f32 = 12.5;
/// The end of Latin, Greek and Cyrillic.
const TABLED: char = '\u{4ff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Regular,
    Bold,
    Title,
}

/// How a piece of text is set.
#[derive(Clone, Copy, Debug)]
pub struct Type {
    pub face: Face,
    pub size: f32,
    pub colour: Rgb,
}

pub struct Font {
    metrics: ttf_parser::Face<'static>,
    /// The advance of each letter up to [`TABLED`], since text is measured many times over.
    advances: Vec<Option<u16>>,
    pub embedded: krilla::text::Font,
}

impl Font {
    fn new(file: &'static [u8], index: u32) -> Option<Font> {
        let metrics = ttf_parser::Face::parse(file, index).ok()?;
        let mut font = Font {
            metrics,
            advances: Vec::new(),
            embedded: krilla::text::Font::new(file.into(), index)?,
        };
        font.advances = ('\0'..=TABLED).map(|letter| font.advance(letter)).collect();
        Some(font)
    }

    /// `None` when it lacks the letter.
    fn advance(&self, letter: char) -> Option<u16> {
        match self.advances.get(letter as usize) {
            Some(&tabled) => tabled,
            None => self
                .metrics
                .glyph_hor_advance(self.metrics.glyph_index(letter)?),
        }
    }

    fn has(&self, letter: char) -> bool {
        self.advance(letter).is_some()
    }

    /// In multiples of the size.
    pub fn width(&self, text: &str) -> f32 {
        let mut units = 0.0;
        for letter in text.chars() {
            let of_box = || self.metrics.glyph_hor_advance(ttf_parser::GlyphId(0));
            units += f32::from(self.advance(letter).or_else(of_box).unwrap_or(0));
        }
        units / f32::from(self.metrics.units_per_em())
    }
}

/// A font of the system's that has `letter` and may be embedded. Each is loaded once, and kept.
fn borrowed(letter: char) -> Option<&'static Font> {
    static SYSTEM: LazyLock<fontdb::Database> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_system_fonts();
        fonts
    });
    static KNOWN: LazyLock<Mutex<HashMap<char, Option<&'static Font>>>> =
        LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().ok()?;
    if let Some(&font) = known.get(&letter) {
        return font;
    }
    let load = |file: &[u8], index: u32| {
        let face = ttf_parser::Face::parse(file, index).ok()?;
        face.glyph_bounding_box(face.glyph_index(letter)?)
            .filter(|_| face.is_outline_embedding_allowed())?;
        Some(&*Box::leak(Box::new(Font::new(
            file.to_vec().leak(),
            index,
        )?)))
    };
    let font = known
        .values()
        .flatten()
        .copied()
        .find(|font| font.has(letter))
        .or_else(|| {
            let mut faces: Vec<_> = SYSTEM.faces().collect();
            faces.sort_by_key(|face| {
                (
                    face.style != fontdb::Style::Normal,
                    face.weight.0.abs_diff(400),
                    &face.post_script_name,
                )
            });
            faces
                .iter()
                .find_map(|face| SYSTEM.with_face_data(face.id, load)?)
        });
    known.insert(letter, font);
    font
}

impl Face {
    fn font(self) -> Option<&'static Font> {
        static FONTS: LazyLock<[Option<Font>; 3]> = LazyLock::new(|| {
            use dejavu::{sans_condensed, serif_condensed};
            [
                sans_condensed::regular(),
                sans_condensed::bold(),
                serif_condensed::bold(),
            ]
            .map(|file| Font::new(file, 0))
        });
        FONTS[self as usize].as_ref()
    }

    /// The font that shows `letter`, if any does.
    pub fn font_for(self, letter: char) -> Option<&'static Font> {
        let having = |face: Face| face.font().filter(|font| font.has(letter));
        having(self)
            .or_else(|| having(Face::Regular))
            .or_else(|| borrowed(letter))
    }

    /// `text` in stretches that each take one font and run one way.
    pub fn runs(self, text: &str) -> Vec<(&'static Font, &str)> {
        let mut runs: Vec<(&Font, &str)> = Vec::new();
        let mut was_leftward = false;
        for (at, letter) in text.char_indices() {
            let Some(font) = self.font_for(letter).or_else(|| self.font()) else {
                continue;
            };
            let end = at + letter.len_utf8();
            let is_leftward = runs_leftward(letter)
                || (was_leftward && letter == ' ' && text[end..].starts_with(runs_leftward));
            let turns = std::mem::replace(&mut was_leftward, is_leftward) != is_leftward;
            match runs.last_mut() {
                Some((last, run)) if !turns && std::ptr::eq(*last, font) => {
                    *run = &text[at - run.len()..end]
                }
                _ => runs.push((font, &text[at..end])),
            }
        }
        runs
    }
}

/// Hebrew, Arabic and their neighbours.
fn runs_leftward(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

/// Pieces that a line may end after.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for (at, letter) in text.char_indices() {
        // A hyphen that starts a word is a minus sign, and a dot between names starts no line.
        if (letter == ' ' && !text[at..].starts_with(" ·")) || (letter == '-' && at > start) {
            words.push(&text[start..=at]);
            start = at + 1;
        }
    }
    words.push(&text[start..]);
    words
}

impl Type {
    pub const fn new(face: Face, size: f32, colour: Rgb) -> Type {
        Type { face, size, colour }
    }

    pub fn leading(self) -> f32 {
        self.size * 1.3
    }

    pub fn width(self, text: &str) -> f32 {
        self.face
            .runs(text)
            .iter()
            .map(|(font, run)| font.width(run))
            .sum::<f32>()
            * self.size
    }

    pub fn need(self, text: &str) -> Need {
        let text = printable::line(text);
        let word = words(&text)
            .iter()
            .map(|word| self.width(word.trim_end()))
            .fold(0.0, f32::max);
        Need {
            least: word.min(LONG_WORD * self.size),
            most: self.width(&text),
        }
    }

    /// Lines that fit `room`, free of control characters. None for an empty text.
    pub fn wrap(self, text: &str, room: f32) -> Vec<String> {
        let room = room + 0.05;
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
        for word in words(printable::line(text).trim()) {
            let pieces = match self.width(word.trim_end()) > room {
                true => word.split_inclusive(|_| true).collect(),
                false => vec![word],
            };
            for piece in pieces {
                if used + self.width(piece.trim_end()) > room && !line.is_empty() {
                    lines.push(line.trim_end().to_owned());
                    (line, used) = (String::new(), 0.0);
                }
                line.push_str(piece);
                used += self.width(piece);
            }
        }
        lines.extend((!line.is_empty()).then_some(line));
        lines
    }

    /// As [`Type::wrap`], but ending in an ellipsis after `most` lines.
    pub fn clip(self, text: &str, room: f32, most: usize) -> Vec<String> {
        let mut lines = self.wrap(text, room);
        if lines.len() > most {
            lines.truncate(most);
            if let Some(last) = lines.last_mut() {
                while self.width(last) + self.width("…") > room && last.pop().is_some() {}
                last.push('…');
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_right_to_left_name_is_a_run_of_its_own() {
        let runs: Vec<_> = Face::Regular
            .runs("Slim · קו צוואר · Юбка")
            .into_iter()
            .map(|(_, run)| run)
            .collect();
        assert_eq!(runs, ["Slim · ", "קו צוואר", " · Юбка"]);
    }

    #[test]
    fn lines_end_after_spaces_and_hyphens_but_not_after_a_minus() {
        assert_eq!(words("Set-in · from -3"), ["Set-", "in · ", "from ", "-3"]);
    }
}
