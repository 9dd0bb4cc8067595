//! One row of a table, whose cells are looked up by what they mean.

use super::grid::Row;
use super::header::Column;
use super::table::Table;
use super::table_cell::TableCell;
use crate::catalog::Mistake;

/// A row that holds a record.
#[derive(Clone, Copy)]
pub struct TableRow<'a> {
    pub table: &'a Table<'a>,
    pub row: &'a Row,
}

impl<'a> TableRow<'a> {
    /// Every row of `table`, from the top down.
    pub fn all(table: &'a Table<'a>) -> impl Iterator<Item = TableRow<'a>> {
        table.rows.iter().map(move |row| TableRow { table, row })
    }

    /// The cell in `column`, unless it is empty.
    pub fn cell(self, column: &'a Column) -> Option<TableCell<'a>> {
        TableCell::new(self.table, self.row, column)
    }

    /// The cell of a field such as `name`, unless it is empty or the table has no such column.
    pub fn field(self, field: &str) -> Option<TableCell<'a>> {
        self.cell(self.table.column(field)?)
    }

    /// The cells that hold something, in the order of the table's columns.
    pub fn cells(self) -> impl Iterator<Item = TableCell<'a>> {
        let columns = self.table.columns.iter();
        columns.filter_map(move |column| self.cell(column))
    }

    /// A mistake in the row as a whole.
    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        self.table.grid.mistake_in_row(self.row, message)
    }
}
