//! Reads the sheets of an XLSX workbook as grids.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use indexmap::IndexSet;
use zip::ZipArchive;
use zip::result::ZipResult;

use super::grid::{Cell, Grid, MAX_CELLS, Row, too_many_cells};
use crate::catalog::Mistake;
use crate::formats::import::input_file::InputFile;
use crate::formats::import::state::Import;
use crate::formats::import::unit::Unit;
use crate::formats::import::wording::quoted_list;
use crate::formats::xml;

/// The most that a workbook may unpack to, and the most text that its cells may hold.
const MAX_UNPACKED_MEGABYTES: u64 = 128;
const MAX_UNPACKED_BYTES: u64 = MAX_UNPACKED_MEGABYTES << 20;

/// The text that stands in for a cell which the workbook stores as a date.
pub const DATE_PLACEHOLDER: &str = "(a date or time)";
/// The text that stands in for a formula which was saved without being calculated.
pub const UNCALCULATED_PLACEHOLDER: &str = "(a formula with no saved result)";

/// The visible worksheets of the workbook in `bytes`. Each hidden one gets a note.
pub fn visible_sheets(
    import: &mut Import<'_>,
    file: &InputFile,
    bytes: &[u8],
) -> Result<Vec<Grid>, Mistake> {
    let mut reader = WorkbookReader::open(file, bytes)?;
    let sheets = reader.book.sheets_metadata().to_vec();

    let mut grids = Vec::new();
    for sheet in sheets.iter().filter(|s| s.typ == SheetType::WorkSheet) {
        if sheet.visible == SheetVisible::Visible {
            grids.push(reader.read_sheet(&sheet.name)?);
        } else {
            let message = format!("the hidden sheet `{}` was ignored", sheet.name);
            import.note(file, message);
        }
    }

    note_units_in_formats(import, file, bytes);
    Ok(grids)
}

struct WorkbookReader<'a> {
    file: &'a InputFile,
    book: Xlsx<Cursor<&'a [u8]>>,
    allowance: Allowance,
}

/// How much more may be read from a workbook.
///
/// A small file can ask for much memory: any number of cells may repeat one long shared text, and
/// one merged range may cover a whole sheet.
struct Allowance {
    cells: usize,
    text_bytes: u64,
}

impl Allowance {
    /// Takes one cell off the allowance, or gives `None` if none is left.
    fn spend_cell(&mut self) -> Option<()> {
        self.cells = self.cells.checked_sub(1)?;
        Some(())
    }

    /// Takes `text` off the allowance, or gives `None` if it does not fit.
    fn spend_text(&mut self, text: &str) -> Option<()> {
        self.text_bytes = self.text_bytes.checked_sub(text.len() as u64)?;
        Some(())
    }
}

impl<'a> WorkbookReader<'a> {
    fn open(file: &'a InputFile, bytes: &'a [u8]) -> Result<WorkbookReader<'a>, Mistake> {
        let fits = unpacks_within_limit(bytes).map_err(|error| unreadable(file, error))?;
        if !fits {
            return Err(too_large(file));
        }

        let book = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(file, error))?;
        let allowance = Allowance {
            cells: MAX_CELLS,
            text_bytes: MAX_UNPACKED_BYTES,
        };
        Ok(WorkbookReader {
            file,
            book,
            allowance,
        })
    }

    fn read_sheet(&mut self, name: &str) -> Result<Grid, Mistake> {
        let mut cells = self.read_cells(name)?;
        cells.sort_by_key(|cell| (cell.line, cell.column));
        let lines = cells.chunk_by(|a, b| a.line == b.line);
        let mut rows: Vec<_> = lines.map(Row::of_cells).collect();

        let merged_ranges = self
            .book
            .merge_cells_by_sheet_name(name)
            .map_err(|error| unreadable(self.file, error))?;
        fill_merged_ranges(&mut rows, &merged_ranges, &mut self.allowance)
            .ok_or_else(|| too_many_cells(self.file))?;

        Ok(Grid {
            file: self.file.sheet(name),
            rows,
            separator: None,
        })
    }

    /// The cells of the sheet `name` that hold something, in the order of the file.
    fn read_cells(&mut self, name: &str) -> Result<Vec<Cell>, Mistake> {
        let file = self.file;
        let mut reader = self
            .book
            .worksheet_cells_reader(name)
            .map_err(|error| unreadable(file, error))?;

        let mut cells = Vec::new();
        while let Some(stored) = reader
            .next_cell_with_formula_metadata()
            .map_err(|error| unreadable(file, error))?
        {
            let (text, number) = match stored.value {
                DataRef::Empty if stored.formula.is_some() => {
                    (UNCALCULATED_PLACEHOLDER.to_owned(), None)
                }
                value => text_and_number(value),
            };
            let (row, column) = stored.pos;
            if let Some(cell) = Cell::new(from_one(row), from_one(column), &text, number) {
                self.allowance
                    .spend_cell()
                    .ok_or_else(|| too_many_cells(file))?;
                cells.push(cell);
            }
            self.allowance
                .spend_text(&text)
                .ok_or_else(|| too_large(file))?;
        }
        Ok(cells)
    }
}

fn unreadable(file: &InputFile, error: impl Display) -> Mistake {
    file.mistake(format!("it is not a readable .xlsx workbook: {error}"))
}

fn too_large(file: &InputFile) -> Mistake {
    file.mistake(format!(
        "it unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB"
    ))
}

/// The number that a spreadsheet shows for a row or column, which the reader counts from 0.
fn from_one(index: u32) -> usize {
    index as usize + 1
}

/// Whether the archive in `bytes` unpacks to [`MAX_UNPACKED_BYTES`] or fewer.
fn unpacks_within_limit(bytes: &[u8]) -> ZipResult<bool> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let stated_size = archive.decompressed_size();
    if stated_size.is_some_and(|size| size > MAX_UNPACKED_BYTES.into()) {
        return Ok(false);
    }

    // The stated size may be false, so the archive is unpacked up to one byte past the limit.
    let mut remaining = MAX_UNPACKED_BYTES + 1;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index)?.take(remaining);
        remaining -= io::copy(&mut member, &mut io::sink())?;
    }
    Ok(remaining > 0)
}

/// A stored value as text, and as a number too if it is one.
fn text_and_number(value: DataRef<'_>) -> (String, Option<f64>) {
    let text = match value {
        DataRef::Int(whole) => return (whole.to_string(), Some(whole as f64)),
        DataRef::Float(number) => return (number.to_string(), Some(number)),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::SharedString(text) => text.to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(_) => DATE_PLACEHOLDER.to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    };
    (text, None)
}

/// Copies the content of each merged range to all the cells that it covers in `rows`.
///
/// It gives `None` if the copies would exceed the allowance.
fn fill_merged_ranges(
    rows: &mut [Row],
    ranges: &[Dimensions],
    allowance: &mut Allowance,
) -> Option<()> {
    let mut copies_by_row = vec![Vec::new(); rows.len()];
    for range in ranges {
        let top = from_one(range.start.0);
        let left = from_one(range.start.1);
        let bottom = from_one(range.end.0);
        let right = from_one(range.end.1);

        // Only the top left cell of a range holds its content.
        let first = rows.partition_point(|row| row.line() < top);
        let Some(top_row) = rows.get(first).filter(|row| row.line() == top) else {
            continue;
        };
        let Some(content) = top_row.cell_at(left) else {
            continue;
        };

        // A title is alone in its row. It stays one cell wide, so that it is not taken for data.
        let is_title = top_row.cells.len() == 1;
        let right = if is_title { left } else { right };

        let end = rows.partition_point(|row| row.line() <= bottom);
        for index in first..end {
            for column in left..=right {
                allowance.spend_cell()?;
                allowance.spend_text(&content.text)?;
                copies_by_row[index].push(Cell {
                    line: rows[index].line(),
                    column,
                    position: column,
                    ..content.clone()
                });
            }
        }
    }

    // The sort is stable, so a cell that the sheet has wins over a copy in the same column.
    for (row, copies) in rows.iter_mut().zip(copies_by_row) {
        if !copies.is_empty() {
            row.cells.extend(copies);
            row.cells.sort_by_key(|cell| cell.column);
            row.cells.dedup_by_key(|cell| cell.column);
        }
    }
    Some(())
}

/// Warns of units that the user sees beside numbers, but that only a number format holds.
///
/// A unit that some resource is counted in needs no warning, since it is assumed anyway.
fn note_units_in_formats(import: &mut Import<'_>, file: &InputFile, bytes: &[u8]) {
    let mut units = Vec::from_iter(units_in_formats(file, bytes).unwrap_or_default());
    units.retain(|unit| {
        let mut resources = import.catalog.resources.values();
        !resources.any(|resource| Unit::named(&resource.unit) == Unit::named(unit))
    });
    if units.is_empty() {
        return;
    }

    let units = quoted_list(&units);
    let advice = "only their numbers were read; a heading such as `Cloth (cm)` names a unit";
    let message = format!("some cells are formatted with {units}, but {advice}");
    import.note(file, message);
}

/// The units and currencies in the workbook's number formats, if those can be read.
fn units_in_formats(file: &InputFile, bytes: &[u8]) -> Option<IndexSet<String>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut member = archive.by_name("xl/styles.xml").ok()?;
    let mut text = String::new();
    member.read_to_string(&mut text).ok()?;
    let styles = xml::parse(&file.path, &text).ok()?;

    let units = styles
        .descendants()
        .filter_map(|node| node.attribute("formatCode"))
        .flat_map(literals_in_format)
        .filter(|literal| Unit::named(literal).is_some());
    Some(units.map(str::to_owned).collect())
}

/// The texts that a number format shows: `cm` for `0" cm"`, and `₽` for `0.00 [$₽-419]`.
fn literals_in_format(code: &str) -> impl Iterator<Item = &str> {
    let quoted = code.split('"').skip(1).step_by(2);
    let currencies = code
        .split("[$")
        .skip(1)
        .filter_map(|rest| rest.split(['-', ']']).next());
    quoted.chain(currencies).map(str::trim)
}
