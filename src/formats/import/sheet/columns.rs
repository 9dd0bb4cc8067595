//! Decides which of a header's columns are read, and in which units.

use indexmap::IndexMap;

use super::grid::{Cell, Grid, Row};
use super::header::{Column, Content, Header, Meaning};
use crate::catalog::Mistake;
use crate::formats::import::number::is_number;
use crate::formats::import::unit::Unit;

/// Keeps the best column for each meaning, and pairs the two ends of a range.
///
/// Two equally good columns are a mistake, except in a size chart, which may give each measure in
/// two units.
pub fn best_for_each_meaning(grid: &Grid, header: Header) -> Result<Vec<Column>, Mistake> {
    let header_row = &grid.rows[header.row_index];
    let mut best = IndexMap::<Meaning, Column>::new();
    for column in header.columns {
        let Some(earlier) = best.get_mut(&column.meaning) else {
            best.insert(column.meaning.clone(), column);
            continue;
        };

        let is_duplicate = earlier.rank == column.rank && header.content != Content::Bodies;
        if is_duplicate && let Some(cell) = header_row.cell_at(column.position) {
            let message = format!(
                "`{}` and `{}` are the same column; keep one",
                earlier.heading, column.heading
            );
            return Err(Mistake::new(message).placed(grid.place(header_row, cell)));
        }

        if earlier.portion.is_lower_end && column.portion.is_upper_end {
            earlier.upper_end.get_or_insert(column.position);
        } else if column.rank < earlier.rank {
            *earlier = column;
        }
    }
    Ok(best.into_values().collect())
}

/// Whether `row` has units, and no numbers, in the columns of numbers.
pub fn is_row_of_units(row: &Row, columns: &[Column]) -> bool {
    let numeric_cells = columns
        .iter()
        .filter(|column| column.is_numeric())
        .filter_map(|column| row.cell_at(column.position));

    let mut has_unit = false;
    for cell in numeric_cells {
        if is_number(&cell.text) {
            return false;
        }
        has_unit |= unit_in(cell).is_some();
    }
    has_unit
}

/// Gives each column whose heading names no unit the one that stands in `row`.
pub fn take_units_from(row: &Row, columns: &mut [Column]) {
    for column in columns.iter_mut().filter(|column| column.unit.is_empty()) {
        if let Some(unit) = row.cell_at(column.position).and_then(unit_in) {
            column.unit = unit.to_owned();
        }
    }
}

/// The known unit that `cell` holds, without any brackets round it.
fn unit_in(cell: &Cell) -> Option<&str> {
    let text = cell.text.trim_matches(['(', ')', '[', ']']);
    Unit::named(text).is_some().then_some(text)
}
