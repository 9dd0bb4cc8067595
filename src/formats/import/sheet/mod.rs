//! Sheets as people save them, recognised by their headers.

mod bodies;
mod chart;
mod colours;
mod components;
mod entry;
mod grid;
mod header;
mod measure_heading;
mod rules;
mod table;
mod workbook;

use self::grid::Grid;
pub use self::grid::looks_like_formula;
pub use self::header::{Content, Meaning, Vocabulary};
use self::header::{Header, SEARCHED_ROWS};
use self::table::Table;
pub(super) use self::workbook::workbook;
use super::{Import, Origin};
use crate::catalog::{Mistake, Mistakes};

/// How much of a file is tried with each separator.
const SEARCHED_BYTES: usize = 256 << 10;
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const EXPECTED: &str = "a header row was not found. Components need `id` or `name`, and a column \
    such as `group` or `cost`; rules need `id` and `require`; a size chart needs measures such as \
    `bust`; colours need `hex`";

/// A sheet whose header has not been looked for yet.
pub(super) enum Sheet {
    Text(Origin, String),
    Grid(Grid),
}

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

/// A size chart may have its sizes along the top. It comes with the line from which it was cut off,
/// if it was.
fn recognise(
    vocabulary: &Vocabulary<'_>,
    mut grid: Grid,
) -> Result<(Grid, Header, Option<usize>), Grid> {
    let all = [
        Content::Components,
        Content::Bodies,
        Content::Colours,
        Content::Rules,
    ];
    let header = match vocabulary.header(&grid, &all) {
        Some(header) if header.content != Content::Bodies => return Ok((grid, header, None)),
        header => header,
    };
    let cut = chart::cut_finished(&mut grid);
    let header = header.filter(|header| header.row < grid.rows.len());
    let (grid, header) = chart::with_header(vocabulary, grid, header).or_else(|grid| {
        let turned = grid.turned();
        let header = vocabulary.header(&turned, &[Content::Bodies]);
        chart::with_header(vocabulary, turned, header).map_err(|_| grid)
    })?;
    Ok((grid, header, cut))
}

/// Splits at the separator that a `sep=` line names, or else that gives the best header.
fn split(vocabulary: &Vocabulary<'_>, origin: &Origin, text: &str) -> Result<Grid, Mistake> {
    let first = text
        .lines()
        .next()
        .unwrap_or_default()
        .trim_matches(['"', ' ']);
    let stated = first
        .strip_prefix("sep=")
        .or(first.strip_prefix("SEP="))
        .and_then(|rest| rest.chars().next());
    let text_start = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
    let merit = |&separator: &char| {
        let start = Grid::delimited(origin, text_start, separator, SEARCHED_ROWS).ok();
        let headings = start
            .and_then(|grid| recognise(vocabulary, grid).ok())
            .map(|(_, h, _)| h.columns.len());
        (
            headings,
            text_start
                .lines()
                .take(SEARCHED_ROWS)
                .filter(|line| line.contains(separator))
                .count(),
        )
    };
    let separator = stated.or_else(|| SEPARATORS.into_iter().rev().max_by_key(merit));
    Grid::delimited(origin, text, separator.unwrap_or(','), usize::MAX)
}

#[cfg(test)]
mod layout_tests;
#[cfg(test)]
mod tests;
