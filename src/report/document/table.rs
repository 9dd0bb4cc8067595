//! Tables, and how they are built up row by row.

use super::cell::{Cell, Tone};

/// Rows of cells under columns.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// A table whose columns have no titles has no head.
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// How many columns at the left name the row. They are repeated when the table is split.
    pub keys: usize,
    /// Whether the columns after the keys are of one kind, such as one for each variant. Such
    /// columns all get the same width.
    pub alike: bool,
    /// Whether it is set in small print.
    pub small: bool,
}

/// The title and the alignment of a column.
#[derive(Clone, Debug, Default)]
pub struct Column {
    pub title: String,
    /// Whether it holds numbers, and so is aligned to the right.
    pub numeric: bool,
}

/// One row of a table's body.
#[derive(Clone, Debug)]
pub enum Row {
    /// A title across the table, over the rows that follow.
    Heading(String),
    /// One cell for each column.
    Cells(Vec<Cell>),
    /// One cell for each column, set off from the rows that it sums up.
    Total(Vec<Cell>),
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
    /// Its cells. A heading has none.
    pub fn cells(&self) -> &[Cell] {
        match self {
            Row::Heading(_) => &[],
            Row::Cells(cells) | Row::Total(cells) => cells,
        }
    }

    fn cells_mut(&mut self) -> &mut [Cell] {
        match self {
            Row::Heading(_) => &mut [],
            Row::Cells(cells) | Row::Total(cells) => cells,
        }
    }

    pub(super) fn is_heading(&self) -> bool {
        matches!(self, Row::Heading(_))
    }

    /// The same row with only the columns of these numbers.
    fn with_columns(&self, kept: &[usize]) -> Row {
        let cells = kept
            .iter()
            .map(|&column| self.cells().get(column).cloned().unwrap_or_default());
        match self {
            Row::Heading(_) => self.clone(),
            Row::Cells(_) => Row::Cells(cells.collect()),
            Row::Total(_) => Row::Total(cells.collect()),
        }
    }
}

impl Table {
    /// An empty table whose first column is its key.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Table {
        Table {
            columns: columns.into_iter().collect(),
            keys: 1,
            ..Table::default()
        }
    }

    /// An empty table with these key columns, followed by the others.
    pub fn keyed(
        keys: impl IntoIterator<Item = Column>,
        others: impl IntoIterator<Item = Column>,
    ) -> Table {
        let mut table = Table::new(keys);
        table.keys = table.columns.len();
        table.columns.extend(others);
        table
    }

    /// An empty table with these key columns, followed by columns that are all of one kind.
    pub fn side_by_side(
        keys: impl IntoIterator<Item = Column>,
        alike: impl IntoIterator<Item = Column>,
    ) -> Table {
        Table {
            alike: true,
            ..Table::keyed(keys, alike)
        }
    }

    /// An empty table of `count` columns of words, without a head.
    pub fn headless(count: usize) -> Table {
        Table::new(vec![Column::default(); count])
    }

    /// A table of labels with their texts, without a head. An empty text gets no row.
    pub fn terms(terms: impl IntoIterator<Item = (String, String)>) -> Table {
        let mut table = Table::headless(2);
        for (label, text) in terms {
            if !text.is_empty() {
                table.push([Cell::words(label).toned(Tone::Strong), Cell::words(text)]);
            }
        }
        table
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(Row::Cells(cells.into_iter().collect()));
    }

    /// Adds a row of `labels` followed by `values`.
    pub fn push_labelled(
        &mut self,
        labels: impl IntoIterator<Item = Cell>,
        values: impl IntoIterator<Item = Cell>,
    ) {
        self.push(labels.into_iter().chain(values));
    }

    /// Adds a total row of `labels` followed by `totals`.
    pub fn push_total(
        &mut self,
        labels: impl IntoIterator<Item = Cell>,
        totals: impl IntoIterator<Item = Cell>,
    ) {
        let cells = labels.into_iter().chain(totals).collect();
        self.rows.push(Row::Total(cells));
    }

    /// Puts the rows that follow under `heading`. It adds nothing if that is the latest heading.
    pub fn ensure_heading(&mut self, heading: &str) {
        let latest = self.rows.iter().rfind(|row| row.is_heading());
        let is_current = matches!(latest, Some(Row::Heading(text)) if text == heading);
        if !is_current {
            self.rows.push(Row::Heading(heading.to_owned()));
        }
    }

    /// The cells of one column, from the top down.
    pub fn column(&self, number: usize) -> impl Iterator<Item = &Cell> {
        self.rows
            .iter()
            .filter_map(move |row| row.cells().get(number))
    }

    /// All its cells, row by row.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flat_map(Row::cells)
    }

    /// The columns' titles as a row of cells.
    pub fn head(&self) -> Vec<Cell> {
        self.columns
            .iter()
            .map(|column| Cell::words(&column.title))
            .collect()
    }

    pub fn has_head(&self) -> bool {
        self.columns.iter().any(|column| !column.title.is_empty())
    }

    /// Whether any cell is marked as the best of its row.
    pub fn has_best(&self) -> bool {
        self.cells().any(|cell| cell.tone == Tone::Best)
    }

    /// Whether this column is one of those that are of one kind and share a width.
    pub fn is_alike_column(&self, number: usize) -> bool {
        self.alike && number >= self.keys
    }

    /// Gives the numbers of the last row the same decimal places.
    pub fn align_last_row(&mut self) {
        if let Some(row) = self.rows.last_mut() {
            Cell::align(row.cells_mut());
        }
    }

    /// Gives the numbers of each column the same decimal places.
    #[must_use]
    pub fn aligned(mut self) -> Table {
        for number in 0..self.columns.len() {
            let rows = self.rows.iter_mut();
            Cell::align(rows.filter_map(|row| row.cells_mut().get_mut(number)));
        }
        self
    }

    /// Drops the columns that have nothing in them, except for those that are alike.
    #[must_use]
    pub fn without_blank_columns(self) -> Table {
        let mut kept = Vec::new();
        for number in 0..self.columns.len() {
            let is_blank = self.column(number).all(|cell| cell.text.is_empty());
            if !is_blank || self.is_alike_column(number) {
                kept.push(number);
            }
        }
        self.with_columns(&kept)
    }

    /// The same table with only the columns of these numbers.
    pub(super) fn with_columns(&self, kept: &[usize]) -> Table {
        let columns = kept.iter().filter_map(|&number| self.columns.get(number));
        Table {
            columns: columns.cloned().collect(),
            rows: self.rows.iter().map(|row| row.with_columns(kept)).collect(),
            keys: kept.iter().filter(|&&number| number < self.keys).count(),
            ..*self
        }
    }
}
