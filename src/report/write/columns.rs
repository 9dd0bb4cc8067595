//! Shares a width among a table's columns, for the writers that do their own wrapping.
//!
//! Widths are in whatever unit the writer measures in: points, or the cells of a terminal.

use crate::report::document::Table;

/// A text of up to this many letters stays on one line.
const SHORT_TEXT_LETTERS: f32 = 17.0;
/// The same for columns that are alike, of which many must fit side by side.
const SHORT_ALIKE_TEXT_LETTERS: f32 = 13.0;
/// A long text gets the width to fit in about this many lines.
const LONG_TEXT_LINES: f32 = 2.5;
/// However long a text is, it insists on no more than this many letters to the line.
const LONG_TEXT_MAX_LETTERS: f32 = 27.0;
/// This many halvings use up the precision of an `f32`.
const BISECTION_STEPS: usize = 24;

/// The range of widths that suit a text or a column.
#[derive(Clone, Copy, Debug, Default)]
pub struct WidthRange {
    /// Any narrower, and a number or an ordinary word would break.
    pub least: f32,
    /// At this width nothing wraps.
    pub most: f32,
}

impl WidthRange {
    /// Raises the least width of a cell in `column`, so that it is comfortable to read.
    ///
    /// A short text then stays on one line, and a long one is not squeezed into many short lines.
    pub fn readable(self, table: &Table, column: usize, letter_width: f32) -> WidthRange {
        let comfortable = if table.is_alike_column(column) {
            self.most.min(SHORT_ALIKE_TEXT_LETTERS * letter_width)
        } else {
            let if_short = self.most.min(SHORT_TEXT_LETTERS * letter_width);
            let if_long = (self.most / LONG_TEXT_LINES).min(LONG_TEXT_MAX_LETTERS * letter_width);
            if_short.max(if_long)
        };
        WidthRange {
            least: self.least.max(comfortable),
            ..self
        }
    }

    /// The need of a column that holds both texts.
    pub fn covering(self, other: WidthRange) -> WidthRange {
        WidthRange {
            least: self.least.max(other.least),
            most: self.most.max(other.most),
        }
    }

    /// `factor` times the square root of the unwrapped width, kept within the range.
    fn width_at(self, factor: f32) -> f32 {
        self.most.min(factor * self.most.sqrt()).max(self.least)
    }
}

/// The need of each column of `table`. Columns that are alike all get the greatest of theirs.
pub fn needs(table: &Table, need_of_column: impl Fn(usize) -> WidthRange) -> Vec<WidthRange> {
    let mut needs: Vec<_> = (0..table.columns.len()).map(need_of_column).collect();
    if table.alike {
        let alike = &mut needs[table.keys..];
        let greatest = alike
            .iter()
            .copied()
            .fold(WidthRange::default(), WidthRange::covering);
        alike.fill(greatest);
    }
    needs
}

/// Whether every column can have its least width within `room`.
pub fn fit(needs: &[WidthRange], room: f32) -> bool {
    needs.iter().map(|need| need.least).sum::<f32>() <= room
}

/// A width for each column, such that they add up to no more than `room`.
///
/// Columns that must wrap share the room by the square roots of their lengths, which makes the
/// rows about as low as they can be.
pub fn widths(needs: &[WidthRange], room: f32) -> Vec<f32> {
    // When even the least widths are too much, all shrink in proportion.
    let least_total = total_width_at(needs, 0.0);
    if least_total > room {
        return needs
            .iter()
            .map(|need| need.width_at(0.0) * room / least_total)
            .collect();
    }

    // Otherwise bisection finds the greatest factor at which the columns still fit.
    let mut low = 0.0;
    let mut high = room;
    for _ in 0..BISECTION_STEPS {
        let middle = (low + high) / 2.0;
        if total_width_at(needs, middle) <= room {
            low = middle;
        } else {
            high = middle;
        }
    }
    needs.iter().map(|need| need.width_at(low)).collect()
}

fn total_width_at(needs: &[WidthRange], factor: f32) -> f32 {
    needs.iter().map(|need| need.width_at(factor)).sum()
}
