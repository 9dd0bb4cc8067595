//! The sheets of an XLSX file as grids.

use std::io::{Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use indexmap::IndexSet;

use super::super::input_file::Origin;
use super::super::names::listed;
use super::super::number::Unit;
use super::super::state::Import;
use super::grid::{Cell, Grid, MAX_CELLS, Row, cell, too_many_cells};
use super::recognise::Sheet;
use crate::catalog::Mistake;
use crate::formats::xml;

const MAX_UNPACKED_BYTES: u64 = 128 << 20;

/// What stands for a workbook's cell that has no text or number to take.
pub const A_DATE: &str = "(a date or time)";
pub const AN_UNSAVED_FORMULA: &str = "(a formula with no saved result)";

/// The visible sheets of an XLSX file.
pub(in super::super) fn workbook(
    import: &mut Import<'_>,
    origin: &Origin,
    bytes: &[u8],
) -> Result<Vec<Sheet>, Mistake> {
    let broken = |error: &dyn std::fmt::Display| {
        origin.wrong(format_args!("it is not a readable .xlsx workbook: {error}"))
    };
    let too_large = || {
        origin.wrong(format_args!(
            "it unpacks to more than the limit of {} MB",
            MAX_UNPACKED_BYTES >> 20
        ))
    };
    if !unpacks_within_limit(bytes).map_err(|error| broken(&error))? {
        return Err(too_large());
    }
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| broken(&error))?;
    let (mut sheets, mut count, mut text_bytes) = (Vec::new(), 0, 0);
    let all = book.sheets_metadata().to_vec();
    for sheet in all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        if sheet.visible != SheetVisible::Visible {
            import.note(
                &origin.path,
                format_args!("the hidden sheet `{}` was ignored", sheet.name),
            );
            continue;
        }
        let mut reader = book
            .worksheet_cells_reader(&sheet.name)
            .map_err(|error| broken(&error))?;
        let mut cells = Vec::new();
        while let Some(read) = reader
            .next_cell_with_formula_metadata()
            .map_err(|error| broken(&error))?
        {
            let (text, number) = content(read.value, read.formula.is_some());
            cells.extend(cell(
                read.pos.0 as usize + 1,
                read.pos.1 as usize + 1,
                &text,
                number,
            ));
            // Any number of cells may repeat one long shared text.
            text_bytes += text.len() as u64;
            if count + cells.len() > MAX_CELLS {
                return Err(too_many_cells(origin));
            } else if text_bytes > MAX_UNPACKED_BYTES {
                return Err(too_large());
            }
        }
        count += cells.len();
        cells.sort_by_key(|cell| (cell.line, cell.column));
        let row = |cells: &[Cell]| Row {
            cells: cells.to_vec(),
            width: None,
        };
        let mut rows: Vec<_> = cells.chunk_by(|a, b| a.line == b.line).map(row).collect();
        drop(reader);
        let merges = book
            .merge_cells_by_sheet_name(&sheet.name)
            .map_err(|error| broken(&error))?;
        let mut room = (MAX_CELLS - count, MAX_UNPACKED_BYTES - text_bytes);
        if !spread(&mut rows, &merges, &mut room) {
            return Err(too_many_cells(origin));
        }
        (count, text_bytes) = (MAX_CELLS - room.0, MAX_UNPACKED_BYTES - room.1);
        let origin = Origin {
            path: format!("{}[{}]", origin.path, sheet.name),
            ..origin.clone()
        };
        sheets.push(Sheet::Grid(Grid {
            origin,
            rows,
            separator: None,
        }));
    }
    let mut shown = format_units(origin, bytes).unwrap_or_default();
    let counted = || {
        import
            .catalog
            .resources
            .values()
            .map(|resource| Unit::named(&resource.unit))
    };
    shown.retain(|unit| !counted().any(|own| own == Unit::named(unit)));
    if !shown.is_empty() {
        let shown = listed(&Vec::from_iter(shown));
        let advice = "only their numbers were read; a heading such as `Cloth (cm)` names a unit";
        import.note(
            &origin.path,
            format_args!("some cells are formatted with {shown}, but {advice}"),
        );
    }
    Ok(sheets)
}

/// The sizes that an archive states may be false, so it is unpacked to be measured.
fn unpacks_within_limit(bytes: &[u8]) -> zip::result::ZipResult<bool> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    if archive
        .decompressed_size()
        .is_some_and(|size| size > MAX_UNPACKED_BYTES.into())
    {
        return Ok(false);
    }
    let mut left = MAX_UNPACKED_BYTES + 1;
    for index in 0..archive.len() {
        left -= std::io::copy(
            &mut archive.by_index(index)?.take(left),
            &mut std::io::sink(),
        )?;
    }
    Ok(left > 0)
}

fn content(value: DataRef<'_>, has_formula: bool) -> (String, Option<f64>) {
    let text = match value {
        DataRef::Int(whole) => return (whole.to_string(), Some(whole as f64)),
        DataRef::Float(number) => return (number.to_string(), Some(number)),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::SharedString(text) => text.to_owned(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(_) => A_DATE.to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty if has_formula => AN_UNSAVED_FORMULA.to_owned(),
        DataRef::Empty => String::new(),
    };
    (text, None)
}

/// Gives each merged cell's content to the other cells that it covers, in rows that hold something.
/// A title, which is alone in its row, stays one cell. Returns false if that would make more than
/// `room` cells or bytes.
fn spread(rows: &mut [Row], merges: &[Dimensions], room: &mut (usize, u64)) -> bool {
    let mut added = vec![Vec::new(); rows.len()];
    for Dimensions { start, end } in merges {
        let [top, left, bottom, right] = [start.0, start.1, end.0, end.1].map(|n| n as usize + 1);
        let [first, past] =
            [top, bottom + 1].map(|n| rows.partition_point(|r| r.cells[0].line < n));
        let Some(row) = rows.get(first).filter(|row| row.cells[0].line == top) else {
            continue;
        };
        let Some(own) = row.under(left) else { continue };
        let right = if row.cells.len() == 1 { left } else { right };
        for (row, added) in rows[first..past.max(first)].iter().zip(&mut added[first..]) {
            for column in left..=right {
                let left = room
                    .0
                    .checked_sub(1)
                    .zip(room.1.checked_sub(own.text.len() as u64));
                let Some(left) = left else { return false };
                *room = left;
                added.push(Cell {
                    line: row.cells[0].line,
                    column,
                    under: column,
                    ..own.clone()
                });
            }
        }
    }
    for (row, added) in rows
        .iter_mut()
        .zip(added)
        .filter(|(_, added)| !added.is_empty())
    {
        row.cells.extend(added);
        row.cells.sort_by_key(|cell| cell.column);
        row.cells.dedup_by_key(|cell| cell.column);
    }
    true
}

/// The units and currencies that number formats such as `0" cm"` show beside plain numbers.
fn format_units(origin: &Origin, bytes: &[u8]) -> Option<IndexSet<String>> {
    let (mut archive, mut text) = (
        zip::ZipArchive::new(Cursor::new(bytes)).ok()?,
        String::new(),
    );
    archive
        .by_name("xl/styles.xml")
        .ok()?
        .read_to_string(&mut text)
        .ok()?;
    let styles = xml::parse(&origin.path, &text).ok()?;
    let codes = styles
        .descendants()
        .filter_map(|node| node.attribute("formatCode"));
    let literals = |code: &str| -> Vec<String> {
        let quoted = code.split('"').skip(1).step_by(2);
        let currencies = code
            .split("[$")
            .skip(1)
            .filter_map(|rest| rest.split(['-', ']']).next());
        quoted
            .chain(currencies)
            .map(|text| text.trim().to_owned())
            .collect()
    };
    Some(
        codes
            .flat_map(literals)
            .filter(|text| Unit::named(text).is_some())
            .collect(),
    )
}
