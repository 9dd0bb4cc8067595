//! A table as lines of text.

use textwrap::core::display_width;

use super::lines::{Align, GAP, Lines, TextBox, pad, side_by_side, wrap};
use crate::printable;
use crate::report::document::{Cell, Row, Table, Tone};
use crate::report::write::columns::{self, WidthRange};

const BAR_WIDTH: usize = 5;
/// A word wider than this may be broken.
const MAX_UNBROKEN_WORD: usize = 18;
/// Every letter of a terminal is about one cell wide.
const LETTER_WIDTH: f32 = 1.0;
/// Added before a width is rounded down, so that a rounding error does not cost a whole cell.
const ROUNDING_TOLERANCE: f32 = 0.01;

/// Whether the table can be set in `width` without breaking numbers or ordinary words.
pub fn fits(table: &Table, width: usize) -> bool {
    columns::fit(&needs(table), room_for_cells(table, width))
}

/// The table in lines of at most `width`.
pub fn lines(table: &Table, width: usize) -> Lines {
    let widths = column_widths(table, width);
    let width_with_gaps: usize = widths.iter().map(|width| width + GAP).sum();
    let rule = "─".repeat(width_with_gaps.saturating_sub(GAP));

    let mut lines = Lines::new();
    if table.has_head() {
        lines.extend(row_lines(table, &table.head(), &widths));
        lines.push(rule.clone());
    }

    for (index, row) in table.rows.iter().enumerate() {
        match row {
            Row::Heading(text) => {
                if index > 0 {
                    lines.push(String::new());
                }
                lines.extend(wrap(&format!("{text}:"), width));
            }
            Row::Cells(cells) => lines.extend(row_lines(table, cells, &widths)),
            Row::Total(cells) => {
                lines.push(rule.clone());
                lines.extend(row_lines(table, cells, &widths));
            }
        }
    }
    lines
}

/// A bar of block characters that is filled to `share`, from 0 to 1.
pub fn bar(share: f64) -> String {
    let filled = ((share * BAR_WIDTH as f64).round() as usize).min(BAR_WIDTH);
    "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled)
}

fn row_lines(table: &Table, cells: &[Cell], widths: &[usize]) -> Lines {
    let mut boxes = Vec::new();
    for ((cell, column), &width) in cells.iter().zip(&table.columns).zip(widths) {
        let align = if column.numeric {
            Align::Right
        } else {
            Align::Left
        };
        boxes.push(TextBox {
            lines: cell_lines(cell, width),
            width,
            align,
        });
    }
    side_by_side(&boxes, GAP)
}

fn cell_lines(cell: &Cell, width: usize) -> Lines {
    let mut lines = wrap(&marked_text(cell), width);

    // A bar is drawn only where it fits beside a text of one line.
    if let Some(share) = cell.bar
        && let [line] = &mut lines[..]
        && display_width(line) + BAR_WIDTH < width
    {
        *line = bar(share) + &pad(line, width - BAR_WIDTH, Align::Right);
    }

    lines.extend(wrap(&cell.note, width));
    lines
}

/// The cell's text, after a mark that stands in for its tone.
fn marked_text(cell: &Cell) -> String {
    let mark = match cell.tone {
        Tone::Best => "*",
        Tone::Warning if !cell.text.is_empty() => "! ",
        _ => "",
    };
    format!("{mark}{}", printable::line(&cell.text))
}

fn column_widths(table: &Table, width: usize) -> Vec<usize> {
    columns::widths(&needs(table), room_for_cells(table, width))
        .iter()
        .map(|width| ((width + ROUNDING_TOLERANCE) as usize).max(1))
        .collect()
}

/// What is left of `width` after the gaps between the columns.
fn room_for_cells(table: &Table, width: usize) -> f32 {
    let gaps = table.columns.len().saturating_sub(1);
    width.saturating_sub(GAP * gaps) as f32
}

fn needs(table: &Table) -> Vec<WidthRange> {
    columns::needs(table, |column| {
        let title_need = text_need(&table.columns[column].title);
        table
            .column(column)
            .map(|cell| cell_need(table, column, cell))
            .fold(title_need, WidthRange::covering)
    })
}

fn cell_need(table: &Table, column: usize, cell: &Cell) -> WidthRange {
    let mut need = text_need(&marked_text(cell)).readable(table, column, LETTER_WIDTH);
    if cell.bar.is_some() {
        // A space parts the bar from the text.
        need.most += BAR_WIDTH as f32 + 1.0;
    }

    let must_not_wrap = cell.amount.is_some() || cell.bar.is_some();
    if must_not_wrap {
        need.least = need.most;
    }
    need.covering(text_need(&cell.note))
}

fn text_need(text: &str) -> WidthRange {
    let text = printable::line(text);
    let widest_word = text.split(' ').map(display_width).max().unwrap_or(0);
    WidthRange {
        least: widest_word.min(MAX_UNBROKEN_WORD) as f32,
        most: display_width(&text) as f32,
    }
}
