//! Measures a table's cells, and shares the width of the page among its columns.

use super::text_style::TextStyle;
use crate::report::document::{Cell, Row, Table, Tone};
use crate::report::write::columns::{self, WidthRange};
use crate::report::write::style::{ACCENT, INK, QUIET, WARNING};
use crate::typeset::Face;

/// The style of the columns' titles, and of headings between rows.
pub const HEAD: TextStyle = TextStyle::new(Face::Bold, 7.8, ACCENT);
/// The style of the note below a cell's text.
pub const CELL_NOTE: TextStyle = TextStyle::new(Face::Regular, 7.0, QUIET);
const TEXT_SIZE: f32 = 8.3;
const SMALL_TEXT_SIZE: f32 = 7.3;

/// Between a cell's text and its left and right edges.
pub const SIDE_PADDING: f32 = 5.5;
pub const SWATCH_SIDE: f32 = 8.5;
/// Between a swatch and the text after it.
const SWATCH_GAP: f32 = 4.0;
const MIN_BAR_WIDTH: f32 = 14.0;
pub const MAX_BAR_WIDTH: f32 = 84.0;
/// Between a bar and the text after it.
const BAR_GAP: f32 = 5.0;
/// A column's title wraps at this width rather than take room from the other columns.
const MAX_TITLE_WIDTH: f32 = 90.0;
/// The same for a table whose columns are alike, where one long title would widen them all.
const MAX_ALIKE_TITLE_WIDTH: f32 = 52.0;

/// Where a column stands on the page, with its padding.
#[derive(Clone, Copy)]
pub struct ColumnSpan {
    pub left: f32,
    pub width: f32,
}

impl ColumnSpan {
    /// The width between its paddings.
    pub fn inner_width(self) -> f32 {
        self.width - 2.0 * SIDE_PADDING
    }

    /// Where the padding at its right starts.
    pub fn inner_right(self) -> f32 {
        self.left + self.width - SIDE_PADDING
    }
}

/// Whether the columns of `table` fit `room` with no number or ordinary word broken.
pub fn fit(table: &Table, room: f32) -> bool {
    columns::fit(&needs(table), room)
}

/// The places of the columns of `table`, which fill `room` from the left.
pub fn spans(table: &Table, room: f32) -> Vec<ColumnSpan> {
    let widths = columns::widths(&needs(table), room);
    let spare = room - widths.iter().sum::<f32>();
    let growing = (0..widths.len()).filter(|&column| grows(table, column));
    let extra = spare / growing.count().max(1) as f32;

    let mut spans = Vec::new();
    let mut right = 0.0;
    for (column, mut width) in widths.into_iter().enumerate() {
        if grows(table, column) {
            width += extra;
        }
        right += width;
        spans.push(ColumnSpan {
            left: right - width,
            width,
        });
    }
    spans
}

/// Whether `column` takes a share of the width that no column needs.
fn grows(table: &Table, column: usize) -> bool {
    let last = table.columns.len() - 1;
    let is_key = column < table.keys;
    if table.alike {
        !is_key || (column == 0 && table.columns[last].numeric)
    } else if table.has_head() {
        !is_key || !table.columns[column].numeric
    } else {
        column == last
    }
}

/// The widths that each column can do with, padding included.
fn needs(table: &Table) -> Vec<WidthRange> {
    let bar_text_width = bar_text_width(table);
    columns::needs(table, |column| {
        let mut need = WidthRange::default();
        for row in &table.rows {
            if let Some(cell) = row.cells().get(column) {
                let style = cell_style(table, row, cell);
                need = need.covering(cell_need(table, column, cell, style, bar_text_width));
            }
        }
        let need = need.covering(title_need(table, column));
        widened(need, 2.0 * SIDE_PADDING)
    })
}

fn cell_need(
    table: &Table,
    column: usize,
    cell: &Cell,
    style: TextStyle,
    bar_text_width: f32,
) -> WidthRange {
    let letter_width = style.size / 2.0;
    let text = style.need(&cell_text(cell));
    let text = text.readable(table, column, letter_width);

    let need = if cell.bar.is_some() {
        WidthRange {
            least: bar_text_width + MIN_BAR_WIDTH,
            most: bar_text_width + MAX_BAR_WIDTH,
        }
    } else if cell.amount.is_some() {
        // An amount is never wrapped.
        WidthRange {
            least: text.most,
            most: text.most,
        }
    } else {
        widened(text, swatch_indent(cell))
    };
    need.covering(CELL_NOTE.need(&cell.note))
}

fn title_need(table: &Table, column: usize) -> WidthRange {
    let max_width = if table.alike {
        MAX_ALIKE_TITLE_WIDTH
    } else {
        MAX_TITLE_WIDTH
    };
    let WidthRange { least, most } = HEAD.need(&table.columns[column].title);
    WidthRange {
        least,
        most: most.min(least.max(max_width)),
    }
}

fn widened(need: WidthRange, extra: f32) -> WidthRange {
    WidthRange {
        least: need.least + extra,
        most: need.most + extra,
    }
}

/// The room for the text after a bar. It is the same throughout the table, so that bars line up.
pub fn bar_text_width(table: &Table) -> f32 {
    let cells = table.rows.iter().flat_map(Row::cells);
    let widest = cells
        .filter(|cell| cell.bar.is_some())
        .map(|cell| tone_style(table, cell.tone).width(&cell_text(cell)))
        .fold(0.0, f32::max);
    widest + BAR_GAP
}

/// How far a cell's text moves to the right to make room for its swatch.
pub fn swatch_indent(cell: &Cell) -> f32 {
    if cell.swatch.is_some() {
        SWATCH_SIDE + SWATCH_GAP
    } else {
        0.0
    }
}

/// A cell's text, after a star if it is the best of its row.
pub fn cell_text(cell: &Cell) -> String {
    if cell.tone == Tone::Best {
        format!("★ {}", cell.text)
    } else {
        cell.text.clone()
    }
}

/// The style of the text of `cell`, which stands in `row`. A row of totals is all in bold.
pub fn cell_style(table: &Table, row: &Row, cell: &Cell) -> TextStyle {
    match (row, cell.tone) {
        (Row::Total(_), Tone::Plain | Tone::Quiet) => tone_style(table, Tone::Strong),
        _ => tone_style(table, cell.tone),
    }
}

fn tone_style(table: &Table, tone: Tone) -> TextStyle {
    let size = if table.small {
        SMALL_TEXT_SIZE
    } else {
        TEXT_SIZE
    };
    match tone {
        Tone::Best => TextStyle::new(Face::Bold, size, ACCENT),
        Tone::Warning => TextStyle::new(Face::Bold, size, WARNING),
        Tone::Strong => TextStyle::new(Face::Bold, size, INK),
        Tone::Plain => TextStyle::new(Face::Regular, size, INK),
        Tone::Quiet => TextStyle::new(Face::Regular, size, QUIET),
    }
}
