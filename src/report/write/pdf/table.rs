//! Lays a table out as strips, one for its head and one for each row.

use std::rc::Rc;

use super::strip::{Area, Strip};
use super::table_columns::{
    self, CELL_NOTE, ColumnSpan, HEAD, MAX_BAR_WIDTH, SIDE_PADDING, SWATCH_SIDE, cell_style,
    cell_text, swatch_indent,
};
use super::text_style::TextStyle;
use crate::report::document::{Cell, Row, Table, Tone};
use crate::report::write::style::{ACCENT, BAR, HAIRLINE, INK, TINT};

/// Between a cell's text and its top and bottom edges.
const VERTICAL_PADDING: f32 = 2.5;
/// From the top of a cell to its swatch, which is level with the first line of text.
const SWATCH_TOP: f32 = VERTICAL_PADDING + 1.1;
/// The same for its bar.
const BAR_TOP: f32 = VERTICAL_PADDING + 3.4;
const BAR_HEIGHT: f32 = 4.2;
/// The thickness of the rule below a row.
const ROW_RULE_THICKNESS: f32 = 0.4;

const MAX_HEAD_LINES: usize = 8;
/// A row of more lines goes on in another strip, so that no strip is higher than a page.
const MAX_LINES_PER_STRIP: usize = 24;
/// A table that is split leaves at least this many rows on its first page, and on its last.
const MIN_ROWS_PER_PAGE: usize = 3;
/// A table up to this height is never split between pages.
const MAX_UNSPLIT_HEIGHT: f32 = 150.0;
/// A table up to this height is split only to fill a page that is half empty.
const MAX_KEPT_TOGETHER_HEIGHT: f32 = 250.0;

/// The strips of `table`. One that is too wide for `room` is set as several, one below the other.
pub fn strips(table: &Table, room: f32) -> Vec<Strip<'static>> {
    let parts = table.split(|part| table_columns::fit(part, room));
    parts
        .iter()
        .flat_map(|part| TableLayout::new(part, room).strips())
        .collect()
}

/// A table whose columns have their places.
struct TableLayout<'a> {
    table: &'a Table,
    room: f32,
    spans: Vec<ColumnSpan>,
    /// The room for the text after a bar.
    bar_text_width: f32,
}

/// One line of a cell's text or of its note.
struct Line {
    text: String,
    style: TextStyle,
}

impl<'a> TableLayout<'a> {
    fn new(table: &'a Table, room: f32) -> TableLayout<'a> {
        TableLayout {
            table,
            room,
            spans: table_columns::spans(table, room),
            bar_text_width: table_columns::bar_text_width(table),
        }
    }

    fn strips(&self) -> Vec<Strip<'static>> {
        let mut strips = Vec::new();
        for row in &self.table.rows {
            match row {
                Row::Heading(text) => strips.push(self.heading(text)),
                _ => strips.extend(self.row(row)),
            }
        }
        let body_height = total_height(&strips);
        limit_page_breaks(&mut strips, body_height);

        // The head goes on top, and each row carries it in case that row starts a page.
        if self.table.has_head() {
            let head = Rc::new(self.head());
            for strip in &mut strips {
                strip.table_head = Some(Rc::clone(&head));
            }
            strips.insert(0, Strip::clone(&head));
        }

        let height = total_height(&strips);
        if let Some(first) = strips.first_mut() {
            first.gap = 9.0;
            if body_height <= MAX_KEPT_TOGETHER_HEIGHT {
                first.keep_together = first.gap + height;
            }
        }
        strips
    }

    /// The titles of the columns, with their last lines level, over a rule.
    fn head(&self) -> Strip<'static> {
        const SPACE_BELOW_TITLES: f32 = 4.0;
        let mut titles = Vec::new();
        for (column, span) in self.table.columns.iter().zip(&self.spans) {
            titles.push(wrap_title(&column.title, span.inner_width()));
        }
        let line_count = titles.iter().map(Vec::len).max().unwrap_or(0);
        let bottom = line_count as f32 * HEAD.leading();

        let mut strip = Strip {
            height: bottom + SPACE_BELOW_TITLES,
            keep_with_next: true,
            ..Strip::default()
        };
        for (column, lines) in titles.into_iter().enumerate() {
            for (lines_below, text) in lines.into_iter().rev().enumerate() {
                let x = self.text_left(column, 0.0, &text, HEAD);
                let y = bottom - (lines_below + 1) as f32 * HEAD.leading();
                strip.add_line(text, HEAD, x, y);
            }
        }
        strip.add_rule(strip.height, self.room, 0.9, ACCENT);
        strip
    }

    /// A heading across all columns, over the rows that it groups.
    fn heading(&self, text: &str) -> Strip<'static> {
        const TOP_PADDING: f32 = 6.0;
        let lines = HEAD.clip(text, self.room - 2.0 * SIDE_PADDING, MAX_HEAD_LINES);

        let mut strip = Strip {
            keep_with_next: true,
            ..Strip::default()
        };
        strip.height = strip.add_lines(lines, HEAD, SIDE_PADDING, TOP_PADDING) + VERTICAL_PADDING;
        strip.add_rule(strip.height, self.room, ROW_RULE_THICKNESS, HAIRLINE);
        strip
    }

    /// The strips of a row of cells: one, unless the row has very many lines.
    fn row(&self, row: &Row) -> Vec<Strip<'static>> {
        let mut cell_lines = Vec::new();
        for (cell, &span) in row.cells().iter().zip(&self.spans) {
            cell_lines.push(wrap_cell(cell, cell_style(self.table, row, cell), span));
        }
        let line_count = cell_lines.iter().map(Vec::len).max().unwrap_or(0);
        let strip_count = line_count.div_ceil(MAX_LINES_PER_STRIP).max(1);

        let mut strips = Vec::new();
        for index in 0..strip_count {
            let lines_here: Vec<&[Line]> = cell_lines
                .iter()
                .map(|lines| lines.chunks(MAX_LINES_PER_STRIP).nth(index).unwrap_or(&[]))
                .collect();
            let mut strip = Strip {
                height: highest_cell(&lines_here) + 2.0 * VERTICAL_PADDING,
                ..Strip::default()
            };
            for (column, (cell, lines)) in row.cells().iter().zip(lines_here).enumerate() {
                if index == 0 {
                    self.add_decorations(&mut strip, column, cell);
                }
                self.add_cell_text(&mut strip, column, cell, lines);
            }
            strips.push(strip);
        }

        // Totals have a dark rule above them, and any other row has a faint one below it.
        if let Row::Total(_) = row {
            strips[0].add_rule(0.3, self.room, 0.8, INK);
        } else if let Some(last) = strips.last_mut() {
            last.add_rule(last.height, self.room, ROW_RULE_THICKNESS, HAIRLINE);
        }
        strips
    }

    fn add_cell_text(&self, strip: &mut Strip, column: usize, cell: &Cell, lines: &[Line]) {
        let mut y = VERTICAL_PADDING;
        for line in lines {
            let x = self.text_left(column, swatch_indent(cell), &line.text, line.style);
            y = strip.add_line(line.text.clone(), line.style, x, y);
        }
    }

    /// Where `text` starts in `column`. Numbers are aligned to the right, and words to the left.
    fn text_left(&self, column: usize, indent: f32, text: &str, style: TextStyle) -> f32 {
        let span = self.spans[column];
        if self.table.columns[column].numeric {
            span.inner_right() - style.width(text)
        } else {
            span.left + SIDE_PADDING + indent
        }
    }

    /// Adds the tint, the bar and the swatch of `cell`, if it has them.
    fn add_decorations(&self, strip: &mut Strip, column: usize, cell: &Cell) {
        let span = self.spans[column];
        if cell.tone == Tone::Best {
            strip.add_fill(Area::new(span.left, 0.0, span.width, strip.height), TINT);
        }

        // A bar fills its share of a pale track, which ends where the text starts.
        let track_width = (span.inner_width() - self.bar_text_width).min(MAX_BAR_WIDTH);
        let has_room_for_bar = track_width > 1.0;
        if let Some(share) = cell.bar
            && has_room_for_bar
        {
            let left = span.inner_right() - self.bar_text_width - track_width;
            let bar_width = track_width * share.clamp(0.0, 1.0) as f32;
            strip.add_fill(Area::new(left, BAR_TOP, track_width, BAR_HEIGHT), HAIRLINE);
            strip.add_fill(Area::new(left, BAR_TOP, bar_width, BAR_HEIGHT), BAR);
        }

        if let Some(colour) = cell.swatch {
            strip.add_swatch(span.left + SIDE_PADDING, SWATCH_TOP, SWATCH_SIDE, colour);
        }
    }
}

/// Forbids a page break anywhere in a short table, and near either end of a longer one.
fn limit_page_breaks(rows: &mut [Strip], height: f32) {
    let count = rows.len();
    for (index, row) in rows.iter_mut().enumerate() {
        let rows_above = index + 1;
        let rows_below = count - rows_above;
        let is_near_an_end = rows_above.min(rows_below) < MIN_ROWS_PER_PAGE;
        if rows_below > 0 && (height <= MAX_UNSPLIT_HEIGHT || is_near_an_end) {
            row.keep_with_next = true;
        }
    }
}

fn total_height(strips: &[Strip]) -> f32 {
    strips.iter().map(|strip| strip.height).sum()
}

/// The height of the text in the highest of `cells`.
fn highest_cell(cells: &[&[Line]]) -> f32 {
    cells
        .iter()
        .map(|lines| lines.iter().map(|line| line.style.leading()).sum())
        .fold(0.0, f32::max)
}

/// A column's title as lines. They end after its commas if that takes no more of them.
fn wrap_title(title: &str, room: f32) -> Vec<String> {
    let filled = HEAD.clip(title, room, MAX_HEAD_LINES);
    let by_clause: Vec<_> = title
        .split_inclusive(", ")
        .flat_map(|clause| HEAD.wrap(clause, room))
        .collect();
    if by_clause.len() <= filled.len() {
        by_clause
    } else {
        filled
    }
}

/// The lines of a cell's text in `style`, followed by those of its note.
fn wrap_cell(cell: &Cell, style: TextStyle, span: ColumnSpan) -> Vec<Line> {
    let room = span.inner_width() - swatch_indent(cell);
    let mut lines = Vec::new();
    for text in style.wrap(&cell_text(cell), room) {
        lines.push(Line { text, style });
    }
    for text in CELL_NOTE.wrap(&cell.note, room) {
        lines.push(Line {
            text,
            style: CELL_NOTE,
        });
    }
    lines
}
