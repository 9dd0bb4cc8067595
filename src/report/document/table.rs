//! Tables, and how they are split to fit a page.

use std::ops::Range;

use crate::catalog::{Amount, Rgb};

/// The most columns of one kind that stand abreast on a page.
const MOST_ALIKE: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// A table whose columns have no titles has no head.
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// So many columns at the left name the row, and are repeated when the table is split.
    pub keys: usize,
    /// The other columns are of one kind, such as one for each variant, and get one width.
    pub alike: bool,
    /// It is small print.
    pub small: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    pub title: String,
    /// Aligned to the right.
    pub numeric: bool,
}

#[derive(Clone, Debug)]
pub enum Row {
    /// Stands over the rows that follow.
    Heading(String),
    /// One cell for each column.
    Cells(Vec<Cell>),
    Total(Vec<Cell>),
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// The number that `text` shows.
    pub amount: Option<Amount>,
    /// Small print below it.
    pub note: String,
    pub tone: Tone,
    /// From 0 to 1.
    pub bar: Option<f64>,
    pub swatch: Option<Rgb>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Quiet,
    Strong,
    /// The best of its row.
    Best,
    Warning,
}

impl Column {
    pub fn words(title: impl Into<String>) -> Column {
        Column {
            title: title.into(),
            numeric: false,
        }
    }

    pub fn numbers(title: impl Into<String>) -> Column {
        Column {
            title: title.into(),
            numeric: true,
        }
    }
}

impl Row {
    /// None for a heading.
    pub fn cells(&self) -> &[Cell] {
        match self {
            Row::Heading(_) => &[],
            Row::Cells(cells) | Row::Total(cells) => cells,
        }
    }
}

impl Cell {
    pub fn words(text: impl Into<String>) -> Cell {
        Cell {
            text: text.into(),
            ..Cell::default()
        }
    }

    pub fn number(amount: Amount) -> Cell {
        Cell {
            amount: Some(amount),
            ..Cell::words(amount.to_string())
        }
    }

    /// Blank for `None`.
    pub fn optional(amount: Option<Amount>) -> Cell {
        amount.map(Cell::number).unwrap_or_default()
    }

    pub fn count(count: usize) -> Cell {
        Cell::number(i32::try_from(count).unwrap_or(i32::MAX).into())
    }

    #[must_use]
    pub fn toned(self, tone: Tone) -> Cell {
        Cell { tone, ..self }
    }

    #[must_use]
    pub fn noted(self, note: impl Into<String>) -> Cell {
        Cell {
            note: note.into(),
            ..self
        }
    }

    /// Pads all the numbers among `cells` with zeros to the same number of places.
    pub fn align<'a>(cells: impl IntoIterator<Item = &'a mut Cell>) {
        let numbers: Vec<_> = cells
            .into_iter()
            .filter_map(|c| Some((c.amount?, &mut c.text)))
            .collect();
        let places = numbers
            .iter()
            .map(|(amount, _)| amount.places())
            .max()
            .unwrap_or(0);
        numbers
            .into_iter()
            .for_each(|(amount, text)| *text = format!("{amount:.places$}"));
    }

    /// Its words and its note as one text, for formats that have no small print.
    pub fn flat(&self) -> String {
        match (self.text.is_empty(), self.note.is_empty()) {
            (false, false) => format!("{} ({})", self.text, self.note),
            _ => format!("{}{}", self.text, self.note),
        }
    }
}

impl Table {
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Table {
        Table {
            columns: columns.into_iter().collect(),
            keys: 1,
            ..Table::default()
        }
    }

    /// Labels with their texts, and no head. Empty texts are left out.
    pub fn terms(terms: impl IntoIterator<Item = (String, String)>) -> Table {
        let mut table = Table::new([Column::default(), Column::default()]);
        for (label, text) in terms.into_iter().filter(|(_, text)| !text.is_empty()) {
            table.push([Cell::words(label).toned(Tone::Strong), Cell::words(text)]);
        }
        table
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(Row::Cells(cells.into_iter().collect()));
    }

    /// Starts a run of rows under `heading`, unless they are under it already.
    pub fn under(&mut self, heading: &str) {
        let last = self.rows.iter().rfind(|row| matches!(row, Row::Heading(_)));
        if !matches!(last, Some(Row::Heading(last)) if last == heading) {
            self.rows.push(Row::Heading(heading.to_owned()));
        }
    }

    /// Gives the numbers of the last row the same places.
    pub fn align_last_row(&mut self) {
        if let Some(Row::Cells(cells) | Row::Total(cells)) = self.rows.last_mut() {
            Cell::align(cells);
        }
    }

    pub fn has_best(&self) -> bool {
        self.rows
            .iter()
            .flat_map(Row::cells)
            .any(|cell| cell.tone == Tone::Best)
    }

    pub fn has_head(&self) -> bool {
        self.columns.iter().any(|column| !column.title.is_empty())
    }

    pub fn column(&self, number: usize) -> impl Iterator<Item = &Cell> {
        self.rows
            .iter()
            .filter_map(move |row| row.cells().get(number))
    }

    /// Gives the numbers of each column the same places.
    #[must_use]
    pub fn aligned(mut self) -> Table {
        for number in 0..self.columns.len() {
            Cell::align(self.rows.iter_mut().filter_map(|row| match row {
                Row::Heading(_) => None,
                Row::Cells(cells) | Row::Total(cells) => cells.get_mut(number),
            }));
        }
        self
    }

    /// Without the columns that have nothing in them. Columns that are alike all stay.
    #[must_use]
    pub fn pruned(self) -> Table {
        let is_kept = |&number: &usize| {
            (self.alike && number >= self.keys)
                || self.column(number).any(|cell| !cell.text.is_empty())
        };
        self.with_columns(&(0..self.columns.len()).filter(is_kept).collect::<Vec<_>>())
    }

    /// The fewest tables of about equal width, each with the key columns, that all `fit`.
    pub fn split(&self, fits: impl Fn(&Table) -> bool) -> Vec<Table> {
        let others = self.columns.len().saturating_sub(self.keys);
        let part = |range: Range<usize>| {
            let shifted = range.map(|number| number + self.keys);
            let part = self.with_columns(&(0..self.keys).chain(shifted).collect::<Vec<_>>());
            if self.alike {
                part.without_blank_rows()
            } else {
                part
            }
        };
        let mut count = if self.alike {
            others.div_ceil(MOST_ALIKE).max(1)
        } else {
            1
        };
        loop {
            let edge = |number: usize| (others * number).div_ceil(count);
            let parts: Vec<_> = (0..count).map(|n| part(edge(n)..edge(n + 1))).collect();
            if count >= others || parts.iter().all(&fits) {
                return parts
                    .into_iter()
                    .filter(|part| !part.rows.is_empty())
                    .collect();
            }
            count += 1;
        }
    }

    /// Without the rows that have only their keys, and the headings that are left over nothing.
    fn without_blank_rows(mut self) -> Table {
        let mut kept = Vec::new();
        for row in self.rows.into_iter().rev() {
            let is_kept = match row {
                Row::Heading(_) => !matches!(kept.last(), None | Some(Row::Heading(_))),
                _ => row
                    .cells()
                    .iter()
                    .skip(self.keys)
                    .any(|cell| !cell.text.is_empty()),
            };
            kept.extend(is_kept.then_some(row));
        }
        kept.reverse();
        self.rows = kept;
        self
    }

    fn with_columns(&self, kept: &[usize]) -> Table {
        let cells = |cells: &[Cell]| {
            kept.iter()
                .map(|&n| cells.get(n).cloned().unwrap_or_default())
                .collect()
        };
        let row = |row: &Row| match row {
            Row::Heading(_) => row.clone(),
            Row::Cells(all) => Row::Cells(cells(all)),
            Row::Total(all) => Row::Total(cells(all)),
        };
        Table {
            columns: kept
                .iter()
                .filter_map(|&n| self.columns.get(n).cloned())
                .collect(),
            rows: self.rows.iter().map(row).collect(),
            keys: kept.iter().filter(|&&number| number < self.keys).count(),
            ..*self
        }
    }
}
