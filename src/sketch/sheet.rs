//! Lays several sketches out as one, and sets captions and notes below them.

use std::borrow::Cow;

use kurbo::{Affine, Point, Rect};

use super::canvas::Sketch;
use super::mark::{INK, Label, Mark};
use super::output::text_width;
use crate::printable;

/// A word of up to so many characters is set smaller rather than broken.
const MAX_UNBROKEN_WORD: usize = 24;
const MAX_CAPTION_LINES: usize = 6;

// Font sizes grow with the sheet, since a wider sheet is shown smaller. The least are in
// centimetres.
const SHEET_WIDTH_PER_CAPTION_SIZE: f64 = 95.0;
const MIN_CAPTION_SIZE: f64 = 2.6;
const SHEET_WIDTH_PER_NOTE_SIZE: f64 = 110.0;
const MIN_NOTE_SIZE: f64 = 2.0;

// These are in multiples of the font size.
const LINE_SPACING: f64 = 1.3;
/// The part of the line spacing that lies below the baseline.
const DESCENT: f64 = 0.3;
const SPACE_BELOW_TEXT: f64 = 1.4;

impl Sketch {
    /// Sketches at one scale, in rows of `columns`, each over its caption, which may be empty.
    pub fn sheet(cells: Vec<(String, Sketch)>, columns: usize) -> Sketch {
        let columns = columns.clamp(1, cells.len().max(1));
        let mut widths = vec![0.0f64; columns];
        for (index, (_, sketch)) in cells.iter().enumerate() {
            let width = &mut widths[index % columns];
            *width = width.max(sketch.frame.width());
        }

        let total_width: f64 = widths.iter().sum();
        let font_size = caption_size(&cells, &widths, total_width);
        let mut sheet = Self::blank(Rect::new(0.0, 0.0, total_width.max(1.0), 1.0));

        let mut cells = cells.into_iter().peekable();
        let mut top = 0.0;
        while cells.peek().is_some() {
            let row = cells.by_ref().take(columns).collect();
            sheet.add_row(row, &widths, top, font_size);
            top = sheet.frame.y1;
        }
        sheet
    }

    /// Sketches in a row at one scale, each at the height where it is worn. None if there are none.
    pub fn row(sketches: Vec<Sketch>) -> Option<Sketch> {
        let mut sketches = sketches.into_iter();
        let mut row = sketches.next()?;
        for next in sketches {
            let corner = Point::new(row.frame.x1, next.frame.y0);
            row.add_sketch(next, corner);
        }
        Some(row)
    }

    /// With a line of small print below it.
    #[must_use]
    pub fn with_note(mut self, note: &str) -> Sketch {
        let font_size = (self.frame.width() / SHEET_WIDTH_PER_NOTE_SIZE).max(MIN_NOTE_SIZE);
        self.write_below(self.frame, note, font_size);
        self
    }

    /// Adds a row of a sheet from `top` down. Each sketch is centred in its column, and all the
    /// captions start below the tallest.
    fn add_row(&mut self, row: Vec<(String, Sketch)>, widths: &[f64], top: f64, font_size: f64) {
        let heights = row.iter().map(|(_, sketch)| sketch.frame.height());
        let bottom = top + heights.fold(0.0, f64::max);

        let mut left = 0.0;
        for ((caption, sketch), &width) in row.into_iter().zip(widths) {
            let corner = Point::new(left + (width - sketch.frame.width()) / 2.0, top);
            self.add_sketch(sketch, corner);

            let cell = Rect::new(left, top, left + width, bottom);
            self.write_below(cell, &caption, font_size);
            left += width;
        }
    }

    /// Takes in `other`, with the top left corner of its frame at `corner`.
    fn add_sketch(&mut self, mut other: Sketch, corner: Point) {
        let shift = corner - other.frame.origin();
        for path in other.marks.iter_mut().flat_map(Mark::paths_mut) {
            path.apply_affine(Affine::translate(shift));
        }
        for label in &mut other.labels {
            label.at += shift;
        }

        self.marks.append(&mut other.marks);
        self.labels.append(&mut other.labels);
        self.caveats.add(other.caveats);
        self.frame = self.frame.union(other.frame + shift);
    }

    /// Writes `text` centred below `area`, wrapped to its width, and makes room for it.
    fn write_below(&mut self, area: Rect, text: &str, font_size: f64) {
        let text = printable::line(text.trim());
        if text.is_empty() {
            return;
        }

        let line_width = (area.width() - font_size).max(font_size);
        let mut at = Point::new(area.center().x, area.y1 - DESCENT * font_size);
        for line in wrapped(&text, line_width, font_size) {
            at.y += LINE_SPACING * font_size;
            // A line that is still too wide is set smaller.
            let size = font_size.min(line_width / text_width(&line));
            self.labels.push(Label {
                text: line.into_owned(),
                at,
                size,
                colour: INK,
            });
        }
        self.frame.y1 = self.frame.y1.max(at.y + SPACE_BELOW_TEXT * font_size);
    }
}

/// The one font size for all the captions of a sheet. It is no larger than lets their words fit
/// their columns.
fn caption_size(cells: &[(String, Sketch)], widths: &[f64], total_width: f64) -> f64 {
    let mut size = total_width / SHEET_WIDTH_PER_CAPTION_SIZE;
    for ((caption, _), width) in cells.iter().zip(widths.iter().cycle()) {
        for word in words(caption) {
            if word.chars().count() <= MAX_UNBROKEN_WORD {
                // A column leaves the width of one font size free.
                size = size.min(width / (text_width(word) + 1.0));
            }
        }
    }
    size.max(MIN_CAPTION_SIZE)
}

/// Breaks `text` into lines about `line_width` wide, and cuts it short if there are too many.
fn wrapped(text: &str, line_width: f64, font_size: f64) -> Vec<Cow<'_, str>> {
    // The wrapper counts characters, so the width is turned into characters of this text's mean
    // width.
    let fitting = text.chars().count() as f64 * line_width / (text_width(text) * font_size);
    let longest_word = words(text)
        .map(textwrap::core::display_width)
        .max()
        .unwrap_or(0);
    let characters = (fitting as usize).max(longest_word.clamp(1, MAX_UNBROKEN_WORD));

    let mut lines = textwrap::wrap(text, characters);
    if lines.len() > MAX_CAPTION_LINES {
        lines.truncate(MAX_CAPTION_LINES);
        lines[MAX_CAPTION_LINES - 1].to_mut().push('…');
    }
    lines
}

/// The stretches of `text` between the places where a line may break.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ').flat_map(|word| word.split_inclusive('-'))
}
