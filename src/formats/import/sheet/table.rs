//! The data of a recognised sheet: the columns that are understood and the rows that hold records.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;
use std::iter::once;

use indexmap::IndexSet;

use super::columns;
use super::grid::{Cell, Grid, Row};
use super::header::{Column, Content, Header, Meaning};
use super::title::Title;
use crate::catalog::{FileNote, Mistake, Mistakes, Remedy};
use crate::formats::import::input_file::MAX_MISTAKES_PER_FILE;
use crate::formats::import::names::is_one_of;
use crate::formats::import::number::{DecimalMark, WrittenNumber, is_number};
use crate::formats::import::options::Options;
use crate::formats::import::wording::{quoted_list, shorten};

const MAX_NOTES_PER_SHEET: usize = 200;

/// The labels of a row that adds up the others.
const TOTAL_LABELS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "итого",
    "всего",
];
/// A longer cell is not compared with [`TOTAL_LABELS`].
const MAX_TOTAL_LABEL_BYTES: usize = 29;

/// The first words of the rows in a size chart that have figures but are not sizes.
const NON_SIZE_LABELS: &[&str] = &[
    "tol",
    "tolerance",
    "grade",
    "grading",
    "increment",
    "допуск",
    "приращение",
];

/// The part of a grid that records are read from, with the notes made while reading it.
pub struct Table<'a> {
    pub grid: &'a Grid,
    pub options: &'a Options,
    pub title: Title<'a>,
    header_row: &'a Row,
    /// No two of these have the same meaning.
    pub columns: Vec<Column>,
    /// The rows that hold records.
    pub rows: Vec<&'a Row>,
    /// The decimal marks that each numeric column's cells imply, by the column's position.
    implied_marks: HashMap<usize, Vec<DecimalMark>>,
    /// Many cells may give rise to the same note, which is kept once.
    notes: RefCell<IndexSet<FileNote>>,
}

impl<'a> Table<'a> {
    pub fn new(
        grid: &'a Grid,
        header: Header,
        options: &'a Options,
    ) -> Result<Table<'a>, Mistakes> {
        let Header {
            content, row_index, ..
        } = header;
        let mut columns = columns::best_for_each_meaning(grid, header)?;

        // The units may have a row of their own under the header.
        let mut body = &grid.rows[row_index + 1..];
        if let Some((first, rest)) = body.split_first()
            && columns::is_row_of_units(first, &columns)
        {
            columns::take_units_from(first, &mut columns);
            body = rest;
        }

        let mut table = Table {
            grid,
            options,
            title: Title::new(&grid.rows[..row_index]),
            header_row: &grid.rows[row_index],
            columns,
            rows: body.iter().collect(),
            implied_marks: HashMap::new(),
            notes: RefCell::default(),
        };
        table.drop_rows_without_data();
        table.check_row_widths()?;
        if content == Content::Bodies {
            table.drop_rows_without_sizes();
            table.add_size_column();
        }
        table.note_ignored_columns();
        table.find_implied_marks();
        Ok(table)
    }

    /// The column of a field such as `name`.
    pub fn column(&self, field: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.is_field(field))
    }

    pub fn has_column(&self, field: &str) -> bool {
        self.column(field).is_some()
    }

    /// The decimal marks that the cells of `column` imply, or else those that any column's do.
    pub fn implied_marks(&self, column: &Column) -> Vec<DecimalMark> {
        match self.implied_marks.get(&column.position) {
            Some(marks) if !marks.is_empty() => marks.clone(),
            _ => self.implied_marks.values().flatten().copied().collect(),
        }
    }

    pub fn note(&self, message: impl Display) {
        self.keep_note(FileNote::new(&self.grid.file.path, message));
    }

    pub fn note_with_remedy(&self, message: impl Display, remedy: Remedy) {
        self.keep_note(FileNote::new(&self.grid.file.path, message).with_remedy(remedy));
    }

    fn keep_note(&self, note: FileNote) {
        let mut notes = self.notes.borrow_mut();
        if notes.len() < MAX_NOTES_PER_SHEET || notes.contains(&note) {
            notes.insert(note);
        } else {
            let message = "there is more to note than is shown";
            notes.insert(FileNote::new(&note.file, message));
        }
    }

    pub fn into_notes(self) -> impl Iterator<Item = FileNote> {
        self.notes.into_inner().into_iter()
    }

    /// Removes the rows for which `should_drop` holds. It is given the table, to leave a note in.
    pub fn drop_rows(&mut self, should_drop: impl Fn(&Self, &Row) -> bool) {
        let mut rows = std::mem::take(&mut self.rows);
        rows.retain(|row| !should_drop(self, row));
        self.rows = rows;
    }

    /// Drops totals, comments, ruled lines and repeats of the header.
    fn drop_rows_without_data(&mut self) {
        self.drop_rows(|table, row| {
            if is_total(row) {
                table.note(format!("line {}, a total, was ignored", row.line()));
                return true;
            }
            let is_comment = row.first().text.starts_with("# ");
            let repeats_header = row.texts().eq(table.header_row.texts());
            is_comment || is_ruled_line(row) || repeats_header
        });
    }

    /// Drops a size chart's footnotes, subheadings, tolerances and steps between sizes.
    ///
    /// In a chart with an `id` column, every row is meant as a body.
    fn drop_rows_without_sizes(&mut self) {
        if self.has_column("id") {
            return;
        }

        self.drop_rows(|table, row| {
            let first = row.first();
            let starts_with_label = table
                .column_at(first.position)
                .is_none_or(Column::is_id_or_name);
            let is_remark =
                row.cells.len() == 1 || is_one_of(first_word(&first.text), NON_SIZE_LABELS);

            let is_dropped = starts_with_label && is_remark;
            if is_dropped {
                let label = shorten(&first.text);
                table.note(format!("`{label}` is no size, and was ignored"));
            }
            is_dropped
        });
    }

    fn column_at(&self, position: usize) -> Option<&Column> {
        self.columns
            .iter()
            .find(|column| column.position == position)
    }

    /// Refuses rows that reach past the header. A separator inside a value, as in `0,75`, does
    /// that, and it shifts the rest of the row under the wrong headings.
    fn check_row_widths(&self) -> Result<(), Mistakes> {
        let (Some(width), Some(separator)) = (self.header_row.width, self.grid.separator) else {
            return Ok(());
        };

        let mut mistakes = Vec::new();
        for row in &self.rows {
            let Some(last) = row.cells.last().filter(|last| last.position > width) else {
                continue;
            };
            let message = format!(
                "this row has more cells than the header; put a value that holds `{}` in quotes",
                separator.escape_default()
            );
            mistakes.push(Mistake::new(message).placed(self.grid.place(row, last)));
            if mistakes.len() == MAX_MISTAKES_PER_FILE {
                break;
            }
        }
        Mistakes::check(mistakes)
    }

    /// Finds the sizes of a chart that has no known heading over them.
    ///
    /// They are in a column that is not read otherwise and has a cell in every row. The first
    /// column of the rows is tried before the others, since it may have no heading at all.
    fn add_size_column(&mut self) {
        let Some(last_row) = self.rows.last() else {
            return;
        };
        if self.columns.iter().any(Column::is_id_or_name) {
            return;
        }

        let candidates = once(last_row.first()).chain(&self.header_row.cells);
        let found = candidates.map(|cell| cell.position).find(|&position| {
            let is_unread = self.column_at(position).is_none();
            is_unread && self.rows.iter().all(|row| row.cell_at(position).is_some())
        });
        if let Some(position) = found {
            let heading = self.heading_at(position).unwrap_or("size");
            let column = Column::new(position, heading, Meaning::Field("name"));
            self.columns.push(column);
        }
    }

    fn heading_at(&self, position: usize) -> Option<&'a str> {
        let cell = self.header_row.cell_at(position)?;
        Some(&cell.text)
    }

    /// Names the columns that hold something but are not read.
    fn note_ignored_columns(&self) {
        let rows = once(&self.header_row).chain(&self.rows);
        let cells = rows.flat_map(|row| &row.cells);
        let mut ignored: BTreeSet<_> = cells.map(|cell| cell.position).collect();
        for column in &self.columns {
            ignored.remove(&column.position);
            if let Some(upper_end) = column.upper_end {
                ignored.remove(&upper_end);
            }
        }

        let headings: Vec<_> = ignored
            .into_iter()
            .map(|position| match self.heading_at(position) {
                Some(heading) => heading.to_owned(),
                None => format!("number {position}"),
            })
            .collect();
        match headings.len() {
            0 => {}
            1 => self.note(format!("ignored the column {}", quoted_list(&headings))),
            _ => self.note(format!("ignored the columns {}", quoted_list(&headings))),
        }
    }

    fn find_implied_marks(&mut self) {
        for column in self.columns.iter().filter(|column| column.is_numeric()) {
            let rows = self.rows.iter();
            let cells = rows.filter_map(|row| row.cell_at(column.position));
            let mut marks = Vec::new();
            for mark in cells.filter_map(implied_mark) {
                if !marks.contains(&mark) {
                    marks.push(mark);
                }
            }
            self.implied_marks.insert(column.position, marks);
        }
    }
}

/// The decimal mark that `cell` must have been typed with. A stored number was not typed as text.
fn implied_mark(cell: &Cell) -> Option<DecimalMark> {
    let has_mark = cell.text.contains(['.', ',', '．', '，']);
    if cell.number.is_some() || !has_mark {
        return None;
    }
    WrittenNumber::parse(&cell.text)?.implied_mark()
}

/// Whether `row` has a label such as "Total" near one end, and nothing but numbers beside that.
fn is_total(row: &Row) -> bool {
    let mut ends = row.cells.iter().take(2).chain(row.cells.last());
    let has_label = ends.any(|cell| {
        cell.text.len() <= MAX_TOTAL_LABEL_BYTES && is_one_of(&cell.text, TOTAL_LABELS)
    });
    has_label && row.texts().filter(|text| !is_number(text)).count() <= 1
}

/// Whether `row` has nothing but dashes.
fn is_ruled_line(row: &Row) -> bool {
    let mut characters = row.texts().flat_map(str::chars);
    characters.all(|c| matches!(c, '-' | '–' | '—'))
}

/// The letters that `text` starts with.
fn first_word(text: &str) -> &str {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.next().unwrap_or_default()
}
