//! Finds the header of a size chart, which may lie on its side or take two rows.

use super::super::names::key;
use super::super::number::{Unit, Written};
use super::grid::{Cell, Grid, Row};
use super::header::{Content, Header, MAX_COLUMNS, Meaning, SEARCHED_ROWS, Vocabulary};

/// A subheading with one of these starts the measurements of the garment, which are no body's.
const FINISHED: [&str; 3] = ["finished", "garmentmeasure", "готов"];

/// Cuts off what stands under "Finished garment", and gives the line of that.
pub fn cut_finished(grid: &mut Grid) -> Option<usize> {
    let first = grid.rows.iter().take(SEARCHED_ROWS).position(has_numbers)?;
    let is_subheading = |row: &Row| match &row.cells[..] {
        [only] => FINISHED.iter().any(|word| key(&only.text).contains(word)),
        _ => false,
    };
    let at = first + grid.rows[first..].iter().position(is_subheading)?;
    Some(grid.rows.split_off(at)[0].cells[0].line)
}

/// `grid`, whose own best header is `plain`, with its first two rows of words as one if that names
/// as many measures.
pub fn with_header(
    vocabulary: &Vocabulary<'_>,
    grid: Grid,
    plain: Option<Header>,
) -> Result<(Grid, Header), Grid> {
    let measures = |header: &Header| {
        let all = header
            .columns
            .iter()
            .filter(|c| matches!(c.meaning, Meaning::Measure(_)));
        all.map(|column| &column.meaning)
            .collect::<std::collections::HashSet<_>>()
            .len()
    };
    let below = grid.rows.iter().take(SEARCHED_ROWS).position(has_numbers);
    let both = below.and_then(|below| {
        let top = below.checked_sub(2)?;
        let row = joined(&grid.rows[top..below])?;
        Some((vocabulary.read(Content::Bodies, top, &row)?, row))
    });
    let is_better = |(both, _): &(Header, Row)| {
        plain
            .as_ref()
            .is_none_or(|plain| match plain.row == both.row {
                true => measures(both) >= measures(plain),
                false => measures(both) > measures(plain),
            })
    };
    match (both.filter(is_better), plain) {
        (Some((header, row)), _) => {
            let mut grid = grid;
            grid.rows.splice(header.row..header.row + 2, [row]);
            Ok((grid, header))
        }
        (None, Some(header)) => Ok((grid, header)),
        (None, None) => Err(grid),
    }
}

fn has_numbers(row: &Row) -> bool {
    // `½ Hip` is no figure.
    let is_figure = |own: Written| own.unit.is_empty() || Unit::named(&own.unit).is_some();
    let mut cells = row.cells.iter().take(MAX_COLUMNS);
    cells.any(|cell| Written::read(&cell.text).is_some_and(is_figure) || is_range(&cell.text))
}

fn is_range(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(['-', '–', '—'])
}

/// `Bust` over `min` and `max` becomes `Bust (min)` and `Bust (max)`.
fn joined(rows: &[Row]) -> Option<Row> {
    let [top, sub] = rows else { return None };
    let join = |cell: &Cell| {
        let above = top.cells[..top.cells.partition_point(|c| c.under <= cell.under)].last();
        match above.filter(|above| above.text != cell.text) {
            Some(above) => Cell {
                text: format!("{} ({})", above.text, cell.text),
                ..cell.clone()
            },
            None => cell.clone(),
        }
    };
    let alone = top
        .cells
        .iter()
        .filter(|cell| sub.under(cell.under).is_none())
        .cloned();
    let mut cells: Vec<_> = sub.cells.iter().map(join).chain(alone).collect();
    cells.sort_by_key(|cell| cell.under);
    Some(Row {
        cells,
        width: top.width.max(sub.width),
    })
    .filter(|_| sub.cells.len() > 1)
}
