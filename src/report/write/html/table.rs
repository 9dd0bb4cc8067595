//! A table as HTML.

use super::inline::{escape, swatch};
use crate::report::document::{Cell, Column, Row, Table, Tone};
use crate::report::write::style::Style;

/// A table of up to this many rows is not split between pages.
const MAX_SHORT_TABLE_ROWS: usize = 10;
/// A word of more letters than this may be broken.
const MAX_UNBROKEN_WORD: usize = 18;

/// The room for each digit beside a bar, and for a star before them.
const DIGIT_EM: f32 = 0.7;
const STAR_EM: f32 = 1.4;

/// The percent of the width that alike columns of plain numbers take: together, and each at most.
const NUMBER_COLUMNS_PERCENT: usize = 62;
const MAX_NUMBER_COLUMN_PERCENT: usize = 16;
/// The same for alike columns of bars or names, before the key columns have had their share.
const WIDE_COLUMNS_PERCENT: usize = 90;
const MAX_WIDE_COLUMN_PERCENT: usize = 40;
/// The share of each key column, and how many of them get one.
const KEY_COLUMN_PERCENT: usize = 10;
const MAX_KEY_COLUMNS: usize = 3;

/// The table as one element, or as several if it has many columns that are alike.
pub fn tables(table: &Table, style: Style) -> String {
    // The browser does the wrapping, so no table is split for its width.
    let parts = table.split(|_| true);
    parts
        .iter()
        .map(|part| table_element(part, style))
        .collect()
}

fn table_element(table: &Table, style: Style) -> String {
    let classes = table_classes(table);
    let digits = bar_text_em(table);
    let mut html = format!("<div class=\"{classes}\" style=\"--digits:{digits:.1}em\"><table>\n");

    if table.has_head() {
        html += &head_element(table);
        html.push('\n');
    }
    for row in &table.rows {
        html += &row_element(table, row, style);
        html.push('\n');
    }
    html + "</table></div>"
}

fn table_classes(table: &Table) -> String {
    let mut classes = vec!["table"];
    if table.small {
        classes.push("small");
    }
    if !table.has_head() {
        classes.push("terms");
    }
    if table.rows.len() <= MAX_SHORT_TABLE_ROWS {
        classes.push("short");
    }
    classes.join(" ")
}

/// The width of the text beside each bar. It is the same for all, so that the bars line up.
fn bar_text_em(table: &Table) -> f32 {
    let longest = table
        .cells()
        .filter(|cell| cell.bar.is_some())
        .map(|cell| cell.text.chars().count())
        .max()
        .unwrap_or(0);
    longest as f32 * DIGIT_EM + STAR_EM
}

fn head_element(table: &Table) -> String {
    let alike_width = format!(r#" style="width:{}%""#, alike_column_percent(table));

    let mut titles = String::new();
    for (number, column) in table.columns.iter().enumerate() {
        let class = class_attribute(column, &Cell::words(&column.title));
        let width = if table.is_alike_column(number) {
            alike_width.as_str()
        } else {
            ""
        };
        let title = escape(&column.title);
        titles += &format!(r#"<th scope="col"{class}{width}>{title}</th>"#);
    }
    format!("<thead><tr>{titles}</tr></thead>")
}

/// The percent of the width that each of the table's alike columns takes.
fn alike_column_percent(table: &Table) -> usize {
    let count = (table.columns.len() - table.keys).max(1);
    let has_only_numbers = table
        .rows
        .iter()
        .flat_map(|row| row.cells().iter().skip(table.keys))
        .all(is_plain_number_or_blank);

    if has_only_numbers {
        (NUMBER_COLUMNS_PERCENT / count).min(MAX_NUMBER_COLUMN_PERCENT)
    } else {
        let for_keys = KEY_COLUMN_PERCENT * table.keys.min(MAX_KEY_COLUMNS);
        ((WIDE_COLUMNS_PERCENT - for_keys) / count).min(MAX_WIDE_COLUMN_PERCENT)
    }
}

fn is_plain_number_or_blank(cell: &Cell) -> bool {
    cell.bar.is_none() && (cell.amount.is_some() || cell.text.is_empty())
}

fn row_element(table: &Table, row: &Row, style: Style) -> String {
    let mut cells = String::new();
    for (column, cell) in table.columns.iter().zip(row.cells()) {
        cells += &cell_element(column, cell, style);
    }

    match row {
        Row::Heading(text) => {
            let span = table.columns.len();
            let text = escape(text);
            format!(r#"<tr class="heading"><th colspan="{span}">{text}</th></tr>"#)
        }
        Row::Cells(_) => format!("<tr>{cells}</tr>"),
        Row::Total(_) => format!(r#"<tr class="total">{cells}</tr>"#),
    }
}

fn cell_element(column: &Column, cell: &Cell, style: Style) -> String {
    let mut content = String::new();
    if let Some(colour) = cell.swatch {
        content += &swatch(colour, style);
    }
    content += cell.star();
    content += &escape(&cell.text);

    if let Some(share) = cell.bar {
        let percent = share * 100.0;
        let bar = format!(r#"<div class="bar"><i style="width:{percent:.0}%"></i></div>"#);
        content = format!(r#"<div class="gauge">{bar}<span>{content}</span></div>"#);
    }
    if !cell.note.is_empty() {
        content += &format!("<small>{}</small>", escape(&cell.note));
    }
    format!("<td{}>{content}</td>", class_attribute(column, cell))
}

/// The cell's `class` attribute after a space, or nothing if it has no class.
fn class_attribute(column: &Column, cell: &Cell) -> String {
    let mut classes = Vec::new();
    if column.numeric {
        classes.push("number");
    }
    match cell.tone {
        Tone::Plain => {}
        Tone::Quiet => classes.push("quiet"),
        Tone::Strong => classes.push("strong"),
        Tone::Best => classes.push("best"),
        Tone::Warning => classes.push("warning"),
    }
    if has_long_word(cell) {
        classes.push("long");
    }

    if classes.is_empty() {
        String::new()
    } else {
        format!(r#" class="{}""#, classes.join(" "))
    }
}

fn has_long_word(cell: &Cell) -> bool {
    cell.text_with_note()
        .split([' ', '-'])
        .any(|word| word.chars().count() > MAX_UNBROKEN_WORD)
}
