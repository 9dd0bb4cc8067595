//! The rows under a header.

use std::cell::RefCell;
use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::super::input_file::MAX_MISTAKES;
use super::super::names::{brief, is_one_of, key, listed};
use super::super::number::{DecimalMark, Unit, Written, per};
use super::super::options::Options;
use super::grid::{Cell, Grid, Row};
use super::header::{Column, Content, Header, Meaning};
use crate::catalog::{FileNote, Mistake, Mistakes, Remedy};

const MAX_NOTES: usize = 200;
const TOTALS: &str = "total|totals|grand total|subtotal|sum|итого|всего";
const NO_SIZES: &str = "tol|tolerance|grade|grading|increment|допуск|приращение";

pub struct Table<'a> {
    pub grid: &'a Grid,
    pub options: &'a Options,
    pub columns: Vec<Column>,
    /// The rows above the header.
    title: &'a [Row],
    /// The currency and the length that the title names, as in "USD per yard".
    pub currency: Option<&'a str>,
    pub sold_by: Option<&'a str>,
    pub rows: Vec<&'a Row>,
    /// The decimal marks that each column's cells show.
    pub marks: HashMap<usize, Vec<DecimalMark>>,
    notes: RefCell<IndexSet<FileNote>>,
}

impl<'a> Table<'a> {
    pub fn new(
        grid: &'a Grid,
        header: Header,
        options: &'a Options,
    ) -> Result<Table<'a>, Mistakes> {
        let (title, head, body) = (
            &grid.rows[..header.row],
            &grid.rows[header.row],
            &grid.rows[header.row + 1..],
        );
        let mut columns = distinct(grid, head, header.columns, header.content)?;
        let is_unit =
            |cell: &Cell| Unit::named(cell.text.trim_matches(['(', ')', '[', ']'])).is_some();
        let is_units = |row: &&Row| {
            let is_amount = |c: &Cell| {
                columns
                    .iter()
                    .any(|column| column.under == c.under && is_numeric(column))
            };
            let amounts = || row.cells.iter().filter(|cell| is_amount(cell));
            amounts().any(is_unit) && !amounts().any(|cell| Written::read(&cell.text).is_some())
        };
        let units = body.first().filter(is_units);
        for column in columns.iter_mut().filter(|column| column.unit.is_empty()) {
            let stated = units
                .and_then(|row| row.under(column.under))
                .filter(|cell| is_unit(cell));
            column.unit = stated
                .map_or("", |cell| cell.text.trim_matches(['(', ')', '[', ']']))
                .into();
        }
        let rows = body[usize::from(units.is_some())..].iter().collect();
        let mut table = Table {
            grid,
            options,
            columns,
            title,
            currency: currency(title),
            sold_by: sold_by(title),
            rows,
            marks: HashMap::new(),
            notes: RefCell::default(),
        };
        table.drop_other_rows(head);
        table.check_widths(head)?;
        if header.content == Content::Bodies {
            table.drop_remarks();
            table.label_bodies(head);
        }
        table.name_ignored(head);
        table.marks = table
            .columns
            .iter()
            .filter(|c| is_numeric(c))
            .map(|c| (c.under, table.marks_in(c)))
            .collect();
        Ok(table)
    }

    /// `is_dropped` is given the table so that it can leave a note.
    pub fn drop_rows(&mut self, is_dropped: impl Fn(&Self, &Row) -> bool) {
        self.rows = self
            .rows
            .iter()
            .copied()
            .filter(|row| !is_dropped(self, row))
            .collect();
    }

    /// Comments, totals, ruled lines, and the header again.
    fn drop_other_rows(&mut self, head: &Row) {
        self.drop_rows(|table, row| {
            let Cell { text, line, .. } = &row.cells[0];
            let repeats = row
                .cells
                .iter()
                .map(|cell| &cell.text)
                .eq(head.cells.iter().map(|cell| &cell.text));
            let is_total =
                |cell: &Cell| cell.text.len() < 30 && is_one_of(&key(&cell.text), TOTALS);
            let mut words = row
                .cells
                .iter()
                .filter(|cell| Written::read(&cell.text).is_none());
            let sums = row
                .cells
                .iter()
                .take(2)
                .chain(row.cells.last())
                .any(is_total)
                && words.nth(1).is_none();
            if sums {
                table.note(format!("line {line}, a total, was ignored"));
            }
            let is_ruled = row
                .cells
                .iter()
                .all(|cell| cell.text.chars().all(|c| "-–—".contains(c)));
            repeats || sums || is_ruled || text.starts_with("# ")
        });
    }

    /// A size chart's footnotes and subheadings, and its tolerances and steps between sizes.
    fn drop_remarks(&mut self) {
        if self.column("id").is_some() {
            return;
        }
        let is_name = |column: &Column| matches!(column.meaning, Meaning::Field("id" | "name"));
        self.drop_rows(|table, row| {
            let first = &row.cells[0];
            let word = first
                .text
                .split(|c: char| !c.is_alphabetic())
                .next()
                .unwrap_or_default();
            let is_label = table
                .columns
                .iter()
                .all(|c| c.under != first.under || is_name(c));
            let is_remark = is_label && (row.cells.len() == 1 || is_one_of(&key(word), NO_SIZES));
            if is_remark {
                table.note(format!(
                    "`{}` is no size, and was ignored",
                    brief(&first.text)
                ));
            }
            is_remark
        });
    }

    /// A separator inside a number or a name pushes the rest of its row past the header.
    fn check_widths(&self, head: &Row) -> Result<(), Mistakes> {
        let Some((width, separator)) = head.width.zip(self.grid.separator) else {
            return Ok(());
        };
        let overflow = |row: &&Row| {
            let last = row.cells.last().filter(|last| last.under > width)?;
            let message = format!(
                "this row has more cells than the header; put a value that holds `{}` in quotes",
                separator.escape_default()
            );
            Some(Mistake::new(message).placed(self.grid.place(row, last)))
        };
        Mistakes::check(
            self.rows
                .iter()
                .filter_map(overflow)
                .take(MAX_MISTAKES)
                .collect(),
        )
    }

    /// The sizes of a chart stand first, whatever is written above them.
    fn label_bodies(&mut self, head: &Row) {
        let Some(first) = self.rows.last().map(|row| row.cells[0].under) else {
            return;
        };
        if self.column("id").or(self.column("name")).is_none() {
            let is_read = |under| self.columns.iter().any(|column| column.under == under);
            let full = |&under: &usize| {
                !is_read(under) && self.rows.iter().all(|row| row.under(under).is_some())
            };
            let under = [first]
                .into_iter()
                .chain(head.cells.iter().map(|cell| cell.under))
                .find(full);
            self.columns.extend(under.map(|under| {
                let heading = head.under(under).map_or("size", |cell| &cell.text);
                Column::new(under, heading, Meaning::Field("name"))
            }));
        }
    }

    fn name_ignored(&self, head: &Row) {
        let cells = [head]
            .into_iter()
            .chain(self.rows.iter().copied())
            .flat_map(|row| &row.cells);
        let mut unread: std::collections::BTreeSet<_> = cells.map(|cell| cell.under).collect();
        let read = self
            .columns
            .iter()
            .flat_map(|column| column.other_end.into_iter().chain([column.under]));
        read.for_each(|under| _ = unread.remove(&under));
        let heading = |&under: &usize| {
            head.under(under)
                .map_or(format!("number {under}"), |cell| cell.text.clone())
        };
        match unread.iter().map(heading).collect::<Vec<_>>() {
            none if none.is_empty() => {}
            one if one.len() == 1 => self.note(format!("ignored the column {}", listed(&one))),
            several => self.note(format!("ignored the columns {}", listed(&several))),
        }
    }

    fn marks_in(&self, column: &Column) -> Vec<DecimalMark> {
        let texts = self
            .rows
            .iter()
            .filter_map(|row| row.under(column.under))
            .filter(|c| c.number.is_none());
        let marked = texts.filter(|cell| cell.text.contains(['.', ',', '．', '，']));
        let shown: Vec<_> = marked
            .filter_map(|cell| Written::read(&cell.text)?.shows())
            .collect();
        [DecimalMark::Point, DecimalMark::Comma]
            .into_iter()
            .filter(|mark| shown.contains(mark))
            .collect()
    }

    pub fn note(&self, message: String) {
        self.keep_note(FileNote::new(&self.grid.origin.path, message));
    }

    pub fn note_with_remedy(&self, message: String, remedy: Remedy) {
        self.keep_note(FileNote::new(&self.grid.origin.path, message).with_remedy(remedy));
    }

    fn keep_note(&self, note: FileNote) {
        let mut notes = self.notes.borrow_mut();
        let is_full = notes.len() >= MAX_NOTES && !notes.contains(&note);
        notes.insert(if is_full {
            FileNote::new(&note.file, "there is more to note than is shown")
        } else {
            note
        });
    }

    pub fn into_notes(self) -> impl Iterator<Item = FileNote> {
        self.notes.into_inner().into_iter()
    }

    pub fn column(&self, field: &'static str) -> Option<&Column> {
        self.columns
            .iter()
            .find(|column| column.meaning == Meaning::Field(field))
    }

    /// The words above the header.
    pub fn title_texts(&self) -> impl Iterator<Item = &str> {
        texts(self.title)
    }

    /// A mistake in a row as a whole.
    pub fn wrong(&self, row: &Row, message: impl Into<String>) -> Mistake {
        Mistake::new(message).placed(self.grid.place(row, &row.cells[0]))
    }
}

fn texts(rows: &[Row]) -> impl Iterator<Item = &str> {
    rows.iter()
        .flat_map(|row| &row.cells)
        .map(|cell| cell.text.as_str())
}

fn currency(title: &[Row]) -> Option<&str> {
    // Several codes, such as TRY, are also words, so only capitals and signs count.
    let is_code = |word: &&str| !word.chars().any(char::is_lowercase) && word.len() > 2;
    let words = texts(title).flat_map(|text| text.split([' ', ',', '(', ')']));
    words
        .filter(is_code)
        .find(|word| matches!(Unit::named(word), Some(Unit::Money(_))))
}

fn sold_by(title: &[Row]) -> Option<&str> {
    let mut words = texts(title).filter_map(|text| per(text).1?.split([' ', ',', ')']).next());
    words.find(|word| matches!(Unit::named(word), Some(Unit::Length(_))))
}

fn is_numeric(column: &Column) -> bool {
    !matches!(column.meaning, Meaning::Field(field) if !["price", "weight"].contains(&field))
}

/// One column for each meaning. A size chart may give each measure in two units.
fn distinct(
    grid: &Grid,
    head: &Row,
    columns: Vec<Column>,
    content: Content,
) -> Result<Vec<Column>, Mistake> {
    let mut best = IndexMap::<Meaning, Column>::new();
    for column in columns {
        match (best.get(&column.meaning), head.under(column.under)) {
            (Some(other), Some(cell))
                if other.rank == column.rank && content != Content::Bodies =>
            {
                let message = format!(
                    "`{}` and `{}` are the same column; keep one",
                    other.heading, column.heading
                );
                return Err(Mistake::new(message).placed(grid.place(head, cell)));
            }
            (Some(other), _) if other.part.is_least && column.part.is_most => {
                best[&column.meaning].other_end.get_or_insert(column.under);
            }
            (Some(other), _) if other.rank <= column.rank => {}
            _ => drop(best.insert(column.meaning.clone(), column)),
        }
    }
    Ok(best.into_values().collect())
}
