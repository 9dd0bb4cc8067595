//! Reads sheets as people save them, and recognises what they hold by their headers.
//!
//! A sheet passes through four stages:
//!
//! 1. `source` loads a file, and `delimited` or `workbook` makes a `Grid` of its cells.
//! 2. `recognise` finds the grid's header row, with the help of the `Vocabulary`.
//! 3. `table` keeps the rows and columns that hold data.
//! 4. `components`, `rules`, `bodies` or `colours` makes records of them.

mod amount;
mod bodies;
mod body_length;
mod chart_header;
mod chart_unit;
mod colours;
mod columns;
mod components;
mod delimited;
mod grid;
mod header;
mod headings;
mod measure_heading;
mod recognise;
mod records;
mod rules;
mod source;
mod table;
mod table_cell;
mod table_row;
mod title;
mod vocabulary;
mod workbook;

#[cfg(test)]
mod layout_tests;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::delimited::looks_like_formula;
use self::grid::Grid;
pub use self::header::{Content, Meaning};
use self::recognise::{RecognisedSheet, recognise, split_into_cells};
use self::source::LoadedSheet;
pub(super) use self::source::load;
use self::table::Table;
pub use self::vocabulary::Vocabulary;
use super::state::Import;
use crate::catalog::{Catalog, Mistake, Mistakes};

const NO_HEADER: &str = "a header row was not found. Components need `id` or `name`, and a column \
    such as `group` or `cost`; rules need `id` and `require`; a size chart needs measures such as \
    `bust`; colours need `hex`";
const IGNORED: &str = "ignored, since no header row was recognised";

/// How the sheets came to be imported.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    /// The user named their file.
    NamedFile,
    /// They lie in a folder that the user named, which may hold anything else too.
    FoundInFolder,
}

/// Imports a file that the user has named. At least one of its sheets must be recognised.
pub(super) fn import_file(import: &mut Import<'_>, path: &Path) -> Result<(), Mistakes> {
    let sheets = load(import, path)?;
    let (recognised, unrecognised) = recognise_all(&import.catalog, sheets, Selection::NamedFile)?;
    if recognised.is_empty() {
        return Err(nothing_recognised(&unrecognised).into());
    }

    // Workbooks often have spare empty sheets, which are not worth a note.
    for grid in unrecognised.iter().filter(|grid| !grid.rows.is_empty()) {
        import.note(&grid.file, IGNORED);
    }
    import_all(import, recognised, Selection::NamedFile)
}

/// Imports those of a folder's sheets that are recognised, and tells how many they were.
pub(super) fn import_from_folder(
    import: &mut Import<'_>,
    sheets: Vec<LoadedSheet>,
) -> Result<usize, Mistakes> {
    let (recognised, unrecognised) =
        recognise_all(&import.catalog, sheets, Selection::FoundInFolder)?;
    for grid in &unrecognised {
        import.note(&grid.file, IGNORED);
    }

    let count = recognised.len();
    import_all(import, recognised, Selection::FoundInFolder)?;
    Ok(count)
}

/// Sorts `sheets` into those that have a known header and those that do not.
fn recognise_all(
    catalog: &Catalog,
    sheets: Vec<LoadedSheet>,
    selection: Selection,
) -> Result<(Vec<RecognisedSheet>, Vec<Grid>), Mistake> {
    let vocabulary = Vocabulary::new(catalog);
    let mut recognised = Vec::new();
    let mut unrecognised = Vec::new();
    for sheet in sheets {
        match recognise(&vocabulary, to_grid(&vocabulary, sheet, selection)?) {
            Ok(sheet) => recognised.push(sheet),
            Err(grid) => unrecognised.push(grid),
        }
    }
    Ok((recognised, unrecognised))
}

fn to_grid(
    vocabulary: &Vocabulary<'_>,
    sheet: LoadedSheet,
    selection: Selection,
) -> Result<Grid, Mistake> {
    let (file, text) = match sheet {
        LoadedSheet::Cells(grid) => return Ok(grid),
        LoadedSheet::Text { file, text } => (file, text),
    };

    // A folder's .txt file may be prose, whose unclosed quote must not stop the import.
    let may_be_prose = selection == Selection::FoundInFolder && file.path.ends_with(".txt");
    match split_into_cells(vocabulary, &file, &text) {
        Err(_) if may_be_prose => Ok(Grid {
            file,
            rows: Vec::new(),
            separator: None,
        }),
        result => result,
    }
}

/// The mistake for a file none of whose sheets has a known header.
fn nothing_recognised(grids: &[Grid]) -> Mistake {
    for grid in grids {
        if let Some(top) = grid.rows.first() {
            return grid.mistake_in_row(top, NO_HEADER);
        }
    }
    match grids.first() {
        Some(grid) => grid.file.mistake("it is empty"),
        None => Mistake::new("the workbook has no visible sheet"),
    }
}

/// Imports `sheets` in the order of their [`Content`].
fn import_all(
    import: &mut Import<'_>,
    mut sheets: Vec<RecognisedSheet>,
    selection: Selection,
) -> Result<(), Mistakes> {
    sheets.sort_by_key(|sheet| sheet.header.content);
    let is_only_source = selection == Selection::NamedFile && sheets.len() == 1;

    for sheet in sheets {
        let file = sheet.grid.file.clone();
        let before = import.catalog.clone();
        import_sheet(import, sheet)?;
        if !is_only_source {
            import.report_overwrites(&file, &before)?;
        }
    }
    Ok(())
}

fn import_sheet(import: &mut Import<'_>, sheet: RecognisedSheet) -> Result<(), Mistakes> {
    let content = sheet.header.content;
    let mut table = Table::new(&sheet.grid, sheet.header, import.options)?;
    if let Some(line) = sheet.garment_section_line {
        table.note(format!(
            "from line {line} on it measures garments, and was ignored"
        ));
    }

    let catalog = &mut import.catalog;
    match content {
        _ if table.rows.is_empty() => table.note("there are no rows under its header"),
        Content::Components => components::import(&mut table, catalog)?,
        Content::Rules => rules::import(&table, catalog)?,
        Content::Bodies => bodies::import(&table, catalog)?,
        Content::Colours => colours::import(&table, catalog)?,
    }
    import.notes.extend(table.into_notes());
    Ok(())
}
