//! Sheets as people save them, recognised by their headers.

mod bodies;
mod chart;
mod colours;
mod components;
mod entry;
mod grid;
mod header;
mod measure_heading;
mod recognise;
mod records;
mod rules;
mod table;
mod workbook;

use self::grid::Grid;
pub use self::grid::looks_like_formula;
pub use self::header::{Content, Meaning, Vocabulary};
pub(super) use self::recognise::Sheet;
use self::recognise::{recognise, split};
use self::table::Table;
pub(super) use self::workbook::workbook;
use super::state::Import;
use crate::catalog::{Mistake, Mistakes};

const EXPECTED: &str = "a header row was not found. Components need `id` or `name`, and a column \
    such as `group` or `cost`; rules need `id` and `require`; a size chart needs measures such as \
    `bust`; colours need `hex`";

/// Imports the sheets that are recognised, and tells how many were. If `are_named`, the user asked
/// for this very file, so one of its sheets must be.
pub(super) fn import(
    import: &mut Import<'_>,
    sheets: Vec<Sheet>,
    are_named: bool,
) -> Result<usize, Mistakes> {
    let vocabulary = Vocabulary::new(&import.catalog);
    let (mut found, mut unknown) = (Vec::new(), Vec::new());
    for sheet in sheets {
        let grid = match sheet {
            Sheet::Grid(grid) => grid,
            Sheet::Text(origin, text) => match split(&vocabulary, &origin, &text) {
                Ok(grid) => grid,
                // Prose need not close its quotes.
                Err(_) if !are_named && origin.path.ends_with(".txt") => Grid {
                    origin,
                    rows: Vec::new(),
                    separator: None,
                },
                Err(mistake) => return Err(mistake.into()),
            },
        };
        match recognise(&vocabulary, grid) {
            Ok(sheet) => found.push(sheet),
            Err(grid) => unknown.push(grid),
        }
    }
    if are_named && found.is_empty() {
        let first = unknown
            .iter()
            .find_map(|grid| Some((grid, grid.rows.first()?)));
        let at_top =
            first.map(|(grid, row)| Mistake::new(EXPECTED).placed(grid.place(row, &row.cells[0])));
        let empty = || {
            unknown
                .first()
                .map_or(Mistake::new("the workbook has no visible sheet"), |grid| {
                    grid.origin.wrong("it is empty")
                })
        };
        return Err(at_top.unwrap_or_else(empty).into());
    }
    for grid in unknown
        .iter()
        .filter(|grid| !are_named || !grid.rows.is_empty())
    {
        import.note(
            &grid.origin.path,
            "ignored, since no header row was recognised",
        );
    }
    found.sort_by_key(|(_, header, _)| header.content);
    let count = found.len();
    for (grid, header, cut) in found {
        let (content, before) = (header.content, import.catalog.clone());
        let mut table = Table::new(&grid, header, import.options)?;
        if let Some(line) = cut {
            table.note(format!(
                "from line {line} on it measures garments, and was ignored"
            ));
        }
        match content {
            _ if table.rows.is_empty() => table.note("there are no rows under its header".into()),
            Content::Components => components::import(&mut table, &mut import.catalog)?,
            Content::Rules => rules::import(&table, &mut import.catalog)?,
            Content::Bodies => bodies::import(&table, &mut import.catalog)?,
            Content::Colours => colours::import(&table, &mut import.catalog)?,
        }
        table.into_notes().for_each(|note| import.notes.push(note));
        if count > 1 || !are_named {
            import.settle(&grid.origin, &before)?;
        }
    }
    Ok(count)
}

#[cfg(test)]
mod layout_tests;
#[cfg(test)]
mod tests;
