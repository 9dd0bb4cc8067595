//! Reads a table that has one record a row, and points each mistake at the row or cell behind it.

use std::collections::HashMap;

use super::grid::Row;
use super::header::Meaning;
use super::table::Table;
use super::table_row::TableRow;
use crate::catalog::{Catalog, Id, Kind, Mistake, Mistakes, Step};
use crate::formats::import::input_file::MAX_MISTAKES_PER_FILE;

/// Calls `import_row` on each row. It must put a record of `kind` in the catalog, and give its id.
///
/// The error has the mistakes of all rows, and those that the catalog then has, in line order.
pub fn import_rows<'a>(
    table: &'a Table<'a>,
    catalog: &mut Catalog,
    kind: Kind,
    mut import_row: impl FnMut(TableRow<'a>, &mut Catalog) -> Result<Id, Mistake>,
) -> Result<(), Mistakes> {
    let mut first_rows = HashMap::new();
    let mut mistakes = Vec::new();
    for row in TableRow::all(table) {
        match import_row(row, catalog) {
            Ok(id) => {
                // A row may be repeated exactly, but two rows must not disagree about one record.
                let first = first_rows.entry(id.clone()).or_insert(row).row;
                if !have_same_cells(first, row.row) {
                    let message = format!("`{id}` is already given on line {}", first.line());
                    mistakes.push(row.mistake(message));
                }
            }
            Err(mistake) => mistakes.push(mistake),
        }
        if mistakes.len() == MAX_MISTAKES_PER_FILE {
            break;
        }
    }

    // The catalog's own checks find the rest, such as a rule that names no component.
    for mistake in catalog.mistakes().into_iter().take(MAX_MISTAKES_PER_FILE) {
        let record = mistake.record.as_ref().filter(|key| key.kind == kind);
        match record.and_then(|key| first_rows.get(&key.id)) {
            Some(&row) => mistakes.push(locate_in_row(mistake, row)),
            None => mistakes.push(mistake),
        }
    }

    mistakes.sort_by_key(|mistake| match &mistake.place {
        Some(place) => place.line,
        None => usize::MAX,
    });
    Mistakes::check(mistakes)
}

fn have_same_cells(one: &Row, other: &Row) -> bool {
    let ones = one.cells.iter().map(|cell| (cell.position, &cell.text));
    let others = other.cells.iter().map(|cell| (cell.position, &cell.text));
    ones.eq(others)
}

/// Points a mistake in the record of `row` at the cell of its field, or else at the row.
fn locate_in_row(mistake: Mistake, row: TableRow<'_>) -> Mistake {
    let faulty_cell = row.cells().find(|cell| match cell.column.meaning {
        Meaning::Field(field) => mistake.path.first() == Some(&Step::key(field)),
        _ => false,
    });
    match faulty_cell {
        Some(cell) => cell.locate(mistake),
        None => mistake.placed(row.table.grid.place(row.row, row.row.first())),
    }
}
