//! The styles that text is set in, and how a text is wrapped into lines.

use crate::catalog::Rgb;
use crate::printable;
use crate::report::write::columns::WidthRange;
use crate::report::write::style::QUIET;
use crate::typeset::{self, Face};

/// From one baseline to the next, in multiples of the type size.
const LINE_SPACING: f32 = 1.3;
/// A column need not make room for a word wider than this, in multiples of the type size.
const MAX_UNBROKEN_WORD: f32 = 12.5;
/// How many points too wide a line may be, so that rounding wraps no text that was measured to fit.
const WIDTH_TOLERANCE: f32 = 0.05;

/// The style of notes, of the labels of facts and of the captions in a gallery.
pub const SMALL_PRINT: TextStyle = TextStyle::new(Face::Regular, 7.3, QUIET);

/// The face, size and colour that text is set in. Lengths are in points.
#[derive(Clone, Copy, Debug)]
pub struct TextStyle {
    pub face: Face,
    pub size: f32,
    pub colour: Rgb,
}

impl TextStyle {
    pub const fn new(face: Face, size: f32, colour: Rgb) -> TextStyle {
        TextStyle { face, size, colour }
    }

    /// The distance from one baseline to the next.
    pub fn leading(self) -> f32 {
        self.size * LINE_SPACING
    }

    /// The width of `text` on one line.
    pub fn width(self, text: &str) -> f32 {
        typeset::width(self.face, text) * self.size
    }

    /// The widths that `text` takes when it is wrapped at every word, and at none.
    pub fn need(self, text: &str) -> WidthRange {
        let text = printable::line(text);
        let widest_word = typeset::words(&text)
            .iter()
            .map(|word| self.width(word.trim_end()))
            .fold(0.0, f32::max);
        WidthRange {
            least: widest_word.min(MAX_UNBROKEN_WORD * self.size),
            most: self.width(&text),
        }
    }

    /// `text` as lines no wider than `room`, free of control characters. An empty text has none.
    pub fn wrap(self, text: &str, room: f32) -> Vec<String> {
        let room = room + WIDTH_TOLERANCE;
        let text = printable::line(text);
        let text = text.trim();
        if text.is_empty() {
            return Vec::new();
        }
        if self.width(text) <= room {
            return vec![text.to_owned()];
        }

        // A word that is wider than a whole line may be broken after any letter.
        let mut parts = Vec::new();
        for word in typeset::words(text) {
            if self.width(word.trim_end()) > room {
                parts.extend(typeset::graphemes(word));
            } else {
                parts.push(word);
            }
        }

        let mut lines = Vec::new();
        let mut rest = parts.as_slice();
        while !rest.is_empty() {
            let (line, later) = rest.split_at(self.count_fitting(rest, room));
            lines.push(line.concat().trim_end().to_owned());
            rest = later;
        }
        lines
    }

    /// How many of `parts` go on the next line: as many as fit `room`, but at least one.
    fn count_fitting(self, parts: &[&str], room: f32) -> usize {
        let mut count = 0;
        let mut used = 0.0;
        for part in parts {
            if count > 0 && used + self.width(part.trim_end()) > room {
                break;
            }
            used += self.width(part);
            count += 1;
        }

        // Kerning and joining can make the parts wider together than they are apart.
        while count > 1 && self.width(parts[..count].concat().trim_end()) > room {
            count -= 1;
        }
        count
    }

    /// As [`TextStyle::wrap`], but cut short with an ellipsis after `max_lines`.
    pub fn clip(self, text: &str, room: f32, max_lines: usize) -> Vec<String> {
        let mut lines = self.wrap(text, room);
        if lines.len() > max_lines {
            lines.truncate(max_lines);
            if let Some(last) = lines.last_mut() {
                *last = self.with_ellipsis(last, room);
            }
        }
        lines
    }

    /// As much of `line` as fits `room` with an ellipsis after it.
    fn with_ellipsis(self, line: &str, room: f32) -> String {
        let mut kept = line;
        for letter in typeset::graphemes(line).rev() {
            if self.width(kept) + self.width("…") <= room {
                break;
            }
            kept = &kept[..kept.len() - letter.len()];
        }
        format!("{kept}…")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: TextStyle = TextStyle::new(Face::Regular, 10.0, Rgb(0, 0, 0));

    #[test]
    fn wrapped_lines_fit_and_lose_nothing_in_any_script() {
        for text in [
            "A-line T-shirt with a V-neck and AVAVAVAVAVAVAVAVAVAVAVAV-Jacquard",
            "فستان سهرة طويل (12 قطعة) بأكمام واسعة",
            "שמלת ערב ארוכה (Midi 2) עם שרוולים",
            "长袖连衣裙，带有翻领和腰带（秋冬款）。",
            "लंबी आस्तीन वाला सूती कुर्ता",
        ] {
            for room in [35.0, 45.0, 60.0, 90.0] {
                let lines = TEXT.wrap(text, room);
                for line in &lines {
                    assert!(TEXT.width(line) <= room + WIDTH_TOLERANCE, "{line}");
                }
                assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
            }
        }
    }

    #[test]
    fn a_text_takes_one_line_in_the_width_that_it_asks_for() {
        for text in ["T-Top A-Y", "فستان سهرة طويل", "长袖连衣裙"] {
            assert_eq!(TEXT.wrap(text, TEXT.need(text).most), [text]);
        }
    }

    #[test]
    fn chinese_needs_no_wide_column_and_starts_no_line_with_a_comma() {
        assert!(TEXT.need("长袖连衣裙带有翻领和腰带").least < 11.0);
        assert_eq!(TEXT.wrap("连衣裙，翻领", 31.0), ["连衣", "裙，翻", "领"]);
    }

    #[test]
    fn a_letter_is_never_parted_from_its_marks() {
        let accented = "e\u{301}".repeat(20);
        let lines = TEXT.clip(&accented, 30.0, 2);
        assert!(lines[0].ends_with('\u{301}') && lines[1].ends_with("\u{301}…"));
    }
}
