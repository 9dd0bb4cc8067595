//! A sheet as rows of cells, whether it came from delimited text or a workbook.
//!
//! A grid is sparse: it has no empty cells and no empty rows.

use crate::catalog::{Mistake, Place};
use crate::formats::import::input_file::InputFile;
use crate::formats::import::wording::shorten;

/// The most cells of one file, over all its sheets.
pub const MAX_CELLS: usize = 2_000_000;
/// How many cells a message shows before the one that it is about, and how many from that one on.
const EXCERPT_CELLS: usize = 8;

#[derive(Clone, Debug)]
pub struct Cell {
    /// The line or spreadsheet row where it stands in the file, counted from 1.
    pub line: usize,
    /// The column where it stands in the file, counted in cells from 1.
    pub column: usize,
    /// Where it stands along its row of the grid, which tells what heading it is under. This is
    /// `column`, except in a [transposed](Grid::transposed) grid.
    pub position: usize,
    /// The text after [`clean_text`]. It is never empty.
    pub text: String,
    /// The value, if a workbook stores the cell as a number.
    pub number: Option<f64>,
}

impl Cell {
    /// A cell, unless `text` is blank.
    pub fn new(line: usize, column: usize, text: &str, number: Option<f64>) -> Option<Cell> {
        let text = clean_text(text);
        (!text.is_empty()).then_some(Cell {
            line,
            column,
            position: column,
            text,
            number,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    /// There is at least one, and they are in order of position.
    pub cells: Vec<Cell>,
    /// How many fields the row has in delimited text, counting the empty ones.
    pub width: Option<usize>,
}

impl Row {
    /// A row that is not a line of delimited text.
    pub fn of_cells(cells: &[Cell]) -> Row {
        Row {
            cells: cells.to_vec(),
            width: None,
        }
    }

    pub fn first(&self) -> &Cell {
        &self.cells[0]
    }

    /// The line of the file on which the row starts.
    pub fn line(&self) -> usize {
        self.first().line
    }

    pub fn cell_at(&self, position: usize) -> Option<&Cell> {
        let found = self
            .cells
            .binary_search_by_key(&position, |cell| cell.position);
        Some(&self.cells[found.ok()?])
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str())
    }
}

#[derive(Clone, Debug)]
pub struct Grid {
    pub file: InputFile,
    pub rows: Vec<Row>,
    /// The character that delimited text was split at.
    pub separator: Option<char>,
}

impl Grid {
    /// The grid with its columns as rows. Each cell keeps its place in the file, for messages.
    pub fn transposed(&self) -> Grid {
        let mut cells = Vec::new();
        for row in &self.rows {
            cells.extend(row.cells.iter().map(|cell| Cell {
                position: row.line(),
                ..cell.clone()
            }));
        }
        cells.sort_by_key(|cell| cell.column);

        let columns = cells.chunk_by(|a, b| a.column == b.column);
        Grid {
            file: self.file.clone(),
            rows: columns.map(Row::of_cells).collect(),
            separator: self.separator,
        }
    }

    /// The place of `cell`, with its neighbours in `row` as the excerpt.
    pub fn place(&self, row: &Row, cell: &Cell) -> Place {
        let index = row
            .cells
            .partition_point(|other| other.position < cell.position);
        let (before, onwards) = row.cells.split_at(index);

        let mut excerpt = String::new();
        for neighbour in &before[index.saturating_sub(EXCERPT_CELLS)..] {
            excerpt += &shorten(&neighbour.text);
            excerpt += " | ";
        }
        let shown: Vec<_> = onwards
            .iter()
            .take(EXCERPT_CELLS)
            .map(|cell| shorten(&cell.text))
            .collect();
        let start = excerpt.len();
        let end = start + shown.first().map_or(0, String::len);
        excerpt += &shown.join(" | ");

        // The column counts cells, as a spreadsheet does, and not characters.
        Place {
            column: cell.column,
            ..Place::on_line(&self.file.path, cell.line, &excerpt, start..end)
        }
    }

    /// A mistake in `row` as a whole, which points at its first cell.
    pub fn mistake_in_row(&self, row: &Row, message: impl Into<String>) -> Mistake {
        Mistake::new(message).placed(self.place(row, row.first()))
    }
}

/// `text` without padding at its ends, and with plain spaces and line ends.
pub fn clean_text(text: &str) -> String {
    const INVISIBLE: [char; 3] = ['\0', '\u{200b}', '\u{feff}'];
    const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];
    text.trim_matches(|c: char| c.is_whitespace() || INVISIBLE.contains(&c))
        .replace("\r\n", "\n")
        .replace(NO_BREAK_SPACES, " ")
}

/// The mistake for a file that passes [`MAX_CELLS`].
pub fn too_many_cells(file: &InputFile) -> Mistake {
    file.mistake(format!("it has more than the limit of {MAX_CELLS} cells"))
}
