//! Draws the table of a comparison: a row for each figure, broken rule and group of parts.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::design::quality::{self, Cell, Comparison, Row, Topic};
use crate::printable::capitalised;
use crate::tui::state::compare::Compare;
use crate::tui::ui::list::Cursor;
use crate::tui::ui::theme::{BAD, GOOD, HEADING, INFO, MUTED, PLAIN};
use crate::tui::ui::{Ui, bar, cells, cut_left, cut_right, percent_of, rounded};

const LABELS_PERCENT: usize = 24;
const MAX_LABELS_WIDTH: u16 = 34;
const MIN_COLUMN_WIDTH: u16 = 18;
const MAX_COLUMN_WIDTH: u16 = 44;
const MIN_AMOUNT_WIDTH: u16 = 7;
/// The room after an amount for the mark of the best, or of a missed bound.
const MARK_WIDTH: u16 = 3;
/// A row whose amounts have more decimal places than this is rounded.
const MAX_DECIMAL_PLACES: usize = 2;

/// The columns that are in view: one of labels, and then one for each variant.
pub struct Columns {
    labels_width: u16,
    variant_width: u16,
    /// The indices of the variants in view.
    pub shown: Range<usize>,
}

impl Columns {
    /// As many of `count` variants as fit in `width`, around the one at `cursor`.
    pub fn fitting(width: u16, count: usize, cursor: &Cursor) -> Columns {
        let labels_width = percent_of(width, LABELS_PERCENT).min(MAX_LABELS_WIDTH);
        let room = width - labels_width;
        let shown = cursor.window(count, usize::from(room / MIN_COLUMN_WIDTH).max(1));
        Columns {
            labels_width,
            variant_width: (room / cells(shown.len().max(1))).min(MAX_COLUMN_WIDTH),
            shown,
        }
    }

    /// The part of `area` that is in the column of labels.
    pub fn labels(&self, area: Rect) -> Rect {
        Rect {
            width: self.labels_width,
            ..area
        }
    }

    /// The index of each variant in view, with the part of `area` that is in its column.
    pub fn variants(&self, mut area: Rect) -> impl Iterator<Item = (usize, Rect)> {
        cut_left(&mut area, self.labels_width);
        self.shown.clone().map(move |index| {
            let mut column = cut_left(&mut area, self.variant_width);
            cut_left(&mut column, 1);
            (index, column)
        })
    }
}

/// One line of the table on the screen.
enum TableLine<'a> {
    Heading(&'a str),
    /// The name and the reason of a broken rule, which need the whole width.
    BrokenRule(&'a Row),
    Cells(&'a Row),
}

fn table_lines(comparison: &Comparison, differences_only: bool) -> Vec<TableLine<'_>> {
    let shows_everything = !differences_only || comparison.profiles.len() == 1;

    let mut lines = Vec::new();
    let mut last_heading = "";
    for (index, row) in comparison.rows.iter().enumerate() {
        // The penalty comes first, and is worth knowing even when all variants have the same.
        let is_shown = index == 0 || row.differs() || shows_everything;
        if !is_shown {
            continue;
        }

        // The figures are at the top, and explain themselves without a heading.
        let heading = comparison.heading(&row.topic);
        let is_figure = matches!(
            row.topic,
            Topic::Quality | Topic::Resource | Topic::Indicator
        );
        if heading != last_heading && !is_figure {
            lines.push(TableLine::Heading(heading));
        }
        last_heading = heading;

        if row.topic == Topic::Breach {
            lines.push(TableLine::BrokenRule(row));
        }
        lines.push(TableLine::Cells(row));
    }
    lines
}

pub fn draw(
    ui: &mut Ui<'_>,
    area: Rect,
    state: &Compare,
    comparison: &Comparison,
    columns: &Columns,
) {
    let lines = table_lines(comparison, state.differences_only);
    for (line_area, index) in ui.scrolled(area, &state.scroll, lines.len()) {
        match lines[index] {
            TableLine::Heading(heading) => ui.put(line_area, Span::styled(heading, HEADING)),
            TableLine::BrokenRule(row) => {
                let title = Span::raw(capitalised(&row.label.replace('-', " ")));
                let reason = Span::styled(format!(" · {}", row.detail), MUTED);
                ui.put(line_area, vec![title, reason]);
            }
            TableLine::Cells(row) => draw_row(ui, line_area, row, columns),
        }
    }
}

fn draw_row(ui: &mut Ui<'_>, area: Rect, row: &Row, columns: &Columns) {
    let title = if row.topic == Topic::Breach {
        "  penalty"
    } else {
        &row.label
    };
    let unit = if row.topic == Topic::Resource {
        &row.detail
    } else {
        ""
    };
    let label = vec![Span::raw(title), Span::styled(format!(" {unit}"), MUTED)];
    ui.put(columns.labels(area), label);

    for (index, cell_area) in columns.variants(area) {
        draw_cell(ui, cell_area, row, &row.cells[index]);
    }
}

/// The parts of a group are only named. An amount is followed by its mark and its bar.
fn draw_cell(ui: &mut Ui<'_>, mut area: Rect, row: &Row, cell: &Cell) {
    let (mark, style) = if cell.missed {
        (" ✗", BAD)
    } else if cell.best {
        (" ★", GOOD)
    } else if cell.text == quality::NO_COMPONENT {
        ("", MUTED)
    } else {
        ("", PLAIN)
    };
    if matches!(row.topic, Topic::Group(..)) {
        ui.put(area, Span::styled(&cell.text, style));
        return;
    }

    let text = match cell.amount {
        Some(amount) if row.places() > MAX_DECIMAL_PLACES => rounded(amount),
        _ => cell.text.clone(),
    };
    let amount_area = cut_left(&mut area, cells(text.len()).max(MIN_AMOUNT_WIDTH));
    ui.put_right(amount_area, Span::styled(text, style));
    ui.put(cut_left(&mut area, MARK_WIDTH), Span::styled(mark, style));

    cut_right(&mut area, 1);
    if let Some(fraction) = cell.bar {
        let bar_style = if cell.best { GOOD } else { INFO };
        ui.put(area, bar(fraction, area.width, bar_style));
    } else if cell.binds {
        ui.put(area, Span::styled("binds", MUTED));
    }
}
