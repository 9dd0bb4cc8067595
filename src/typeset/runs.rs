//! Cuts a line into runs that each have one direction, one script and one font.
//!
//! The literature calls this itemisation. A shaper can only be given one such run at a time.

use std::ops::Range;

use rustybuzz::Direction;
use unicode_bidi::{BidiClass, BidiDataSource, BidiInfo, HardcodedBidiData, Level};
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use super::face::Face;
use super::font::Font;

/// A stretch of text that is shaped in one go.
pub(super) struct Run<'a> {
    pub text: &'a str,
    pub font: &'static Font,
    pub direction: Direction,
}

/// The runs of `line`, from left to right.
pub(super) fn runs(face: Face, line: &str) -> Vec<Run<'_>> {
    let mut runs = Vec::new();
    for (text, direction) in split_by_direction(line) {
        let first = runs.len();
        for text in split_by_script(text) {
            for (font, range) in split_by_font(face, text) {
                runs.push(Run {
                    text: &text[range],
                    font,
                    direction,
                });
            }
        }
        if direction == Direction::RightToLeft {
            runs[first..].reverse();
        }
    }
    runs
}

/// Unicode's direction for each character, except that the dot between two names counts as a
/// left-to-right letter. Otherwise a Hebrew name would swap places with the figure after it.
struct DotSeparatesNames;

impl BidiDataSource for DotSeparatesNames {
    fn bidi_class(&self, character: char) -> BidiClass {
        match character {
            '·' => BidiClass::L,
            _ => HardcodedBidiData.bidi_class(character),
        }
    }
}

/// The stretches of one direction, from left to right, by the Unicode bidirectional algorithm
/// (UAX #9). The line as a whole runs from left to right, as it does in our HTML and SVG.
fn split_by_direction(line: &str) -> Vec<(&str, Direction)> {
    if line.is_ascii() {
        return vec![(line, Direction::LeftToRight)];
    }

    let bidi = BidiInfo::new_with_data_source(&DotSeparatesNames, line, Some(Level::ltr()));
    let mut stretches = Vec::new();
    for paragraph in &bidi.paragraphs {
        let (levels, ranges) = bidi.visual_runs(paragraph, paragraph.range.clone());
        for range in ranges {
            let direction = if levels[range.start].is_rtl() {
                Direction::RightToLeft
            } else {
                Direction::LeftToRight
            };
            stretches.push((&line[range], direction));
        }
    }
    stretches
}

/// The stretches of one script. Digits, spaces and punctuation stay with the letters before them.
fn split_by_script(text: &str) -> Vec<&str> {
    if text.is_ascii() {
        return vec![text];
    }

    let mut stretches = Vec::new();
    let mut start = 0;
    let mut current = None;
    for (at, character) in text.char_indices() {
        let script = character.script();
        if matches!(script, Script::Common | Script::Inherited | Script::Unknown) {
            continue;
        }
        if current.is_some_and(|current| current != script) {
            stretches.push(&text[start..at]);
            start = at;
        }
        current = Some(script);
    }
    stretches.push(&text[start..]);
    stretches
}

/// The stretches of one font. A word stays in one font if any has all of it, because letters do not
/// join across fonts.
fn split_by_font(face: Face, text: &str) -> Vec<(&'static Font, Range<usize>)> {
    let Some(usual) = face.font() else {
        return Vec::new();
    };
    if usual.has_all(text) {
        return vec![(usual, 0..text.len())];
    }

    let mut stretches = Vec::new();
    for word in text.split_word_bounds() {
        if let Some(font) = face.font_for(word) {
            append(&mut stretches, font, word);
            continue;
        }
        for grapheme in word.graphemes(true) {
            let base_letter = &grapheme[..grapheme.ceil_char_boundary(1)];
            let font = face
                .font_for(grapheme)
                .or_else(|| face.font_for(base_letter));
            append(&mut stretches, font.unwrap_or(usual), grapheme);
        }
    }
    stretches
}

/// Adds the next `text` to the last stretch if that has the same font, and otherwise starts one.
fn append(stretches: &mut Vec<(&'static Font, Range<usize>)>, font: &'static Font, text: &str) {
    let start = stretches.last().map_or(0, |(_, range)| range.end);
    let end = start + text.len();
    match stretches.last_mut() {
        Some((last_font, range)) if std::ptr::eq(*last_font, font) => range.end = end,
        _ => stretches.push((font, start..end)),
    }
}
