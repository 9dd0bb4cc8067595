//! Finds the header of a size chart, which may take two rows, and where the chart's bodies end.

use std::collections::HashSet;

use super::grid::{Cell, Grid, Row};
use super::header::{Column, Content, HEADER_SEARCH_ROWS, Header, MAX_COLUMNS};
use super::vocabulary::Vocabulary;
use crate::formats::import::names::normalise;
use crate::formats::import::number::WrittenNumber;
use crate::formats::import::unit::Unit;

/// A normalised subheading that holds one of these starts the measurements of finished garments.
const GARMENT_SECTION_WORDS: [&str; 3] = ["finished", "garmentmeasure", "готов"];

/// Removes the rows from a subheading such as "Finished garment" on, and gives its line.
///
/// Those rows repeat the names of body measures, with ease added to the figures.
pub fn cut_garment_section(grid: &mut Grid) -> Option<usize> {
    let first_data = first_row_of_figures(grid)?;
    let offset = grid.rows[first_data..]
        .iter()
        .position(is_garment_subheading)?;

    let start = first_data + offset;
    let line = grid.rows[start].line();
    grid.rows.truncate(start);
    Some(line)
}

fn is_garment_subheading(row: &Row) -> bool {
    let [only] = row.cells.as_slice() else {
        return false;
    };
    let text = normalise(&only.text);
    GARMENT_SECTION_WORDS.iter().any(|word| text.contains(word))
}

/// Chooses between `one_row`, the best header of a single row, and the two rows above the figures.
///
/// If the two rows win, they are joined into one row of `grid`.
pub fn choose(
    vocabulary: &Vocabulary<'_>,
    grid: &mut Grid,
    one_row: Option<Header>,
) -> Option<Header> {
    let Some((two_rows, joined)) = two_row_header(vocabulary, grid) else {
        return one_row;
    };
    if let Some(one_row) = one_row
        && !is_improvement(&two_rows, &one_row)
    {
        return Some(one_row);
    }

    let top = two_rows.row_index;
    grid.rows[top] = joined;
    grid.rows.remove(top + 1);
    Some(two_rows)
}

/// The header that the two rows above the first figures make, and those rows joined.
fn two_row_header(vocabulary: &Vocabulary<'_>, grid: &Grid) -> Option<(Header, Row)> {
    let top = first_row_of_figures(grid)?.checked_sub(2)?;
    let joined = join_rows(&grid.rows[top], &grid.rows[top + 1])?;
    let header = vocabulary.read_header(Content::Bodies, top, &joined)?;
    Some((header, joined))
}

/// Whether the header of two rows is the better one.
///
/// It must name more measures. As many will do if its upper row is the other header, since the
/// lower row, such as `min` and `max`, would otherwise be read as a size.
fn is_improvement(two_rows: &Header, one_row: &Header) -> bool {
    if two_rows.row_index == one_row.row_index {
        measure_count(two_rows) >= measure_count(one_row)
    } else {
        measure_count(two_rows) > measure_count(one_row)
    }
}

/// How many different measures `header` names.
fn measure_count(header: &Header) -> usize {
    let measures: HashSet<_> = header.columns.iter().filter_map(Column::measure).collect();
    measures.len()
}

fn first_row_of_figures(grid: &Grid) -> Option<usize> {
    let mut rows = grid.rows.iter().take(HEADER_SEARCH_ROWS);
    rows.position(|row| row.texts().take(MAX_COLUMNS).any(is_figure))
}

/// Whether `text` is a number or a range. The heading `½ Hip` is neither, since "Hip" is no unit.
fn is_figure(text: &str) -> bool {
    let is_number = WrittenNumber::parse(text)
        .is_some_and(|number| number.unit.is_empty() || Unit::named(&number.unit).is_some());
    let is_range = text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(['-', '–', '—']);
    is_number || is_range
}

/// Joins two rows of headings, so that `Bust` over `min` and `max` gives `Bust (min)` and
/// `Bust (max)`. A lower row of one cell is a subheading, and is not joined.
fn join_rows(upper: &Row, lower: &Row) -> Option<Row> {
    if lower.cells.len() <= 1 {
        return None;
    }

    let joined = lower.cells.iter().map(|cell| join_cell(upper, cell));
    let with_nothing_below = upper
        .cells
        .iter()
        .filter(|cell| lower.cell_at(cell.position).is_none());
    let mut cells: Vec<_> = joined.chain(with_nothing_below.cloned()).collect();
    cells.sort_by_key(|cell| cell.position);

    Some(Row {
        cells,
        width: upper.width.max(lower.width),
    })
}

/// `cell` with the heading above it. A heading reaches to the right as far as the next one.
fn join_cell(upper: &Row, cell: &Cell) -> Cell {
    let end = upper
        .cells
        .partition_point(|above| above.position <= cell.position);
    match upper.cells[..end].last() {
        Some(above) if above.text != cell.text => Cell {
            text: format!("{} ({})", above.text, cell.text),
            ..cell.clone()
        },
        _ => cell.clone(),
    }
}
