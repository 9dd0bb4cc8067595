//! A sheet as its cells that hold something, from delimited text or a workbook.

use super::super::input_file::Origin;
use crate::catalog::{Mistake, Place};

pub const MAX_CELLS: usize = 2_000_000;

#[derive(Clone, Debug)]
pub struct Cell {
    /// Where it stands in the file, counted from 1.
    pub line: usize,
    pub column: usize,
    /// Which heading it is under: its column, or its line in a sheet that is turned on its side.
    pub under: usize,
    /// Trimmed, and never empty.
    pub text: String,
    /// What a workbook holds as a number.
    pub number: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// Never empty, and in order.
    pub cells: Vec<Cell>,
    /// In delimited text, how many fields it has, empty ones too.
    pub width: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Grid {
    pub origin: Origin,
    pub rows: Vec<Row>,
    pub separator: Option<char>,
}

impl Row {
    pub fn under(&self, heading: usize) -> Option<&Cell> {
        self.cells
            .binary_search_by_key(&heading, |cell| cell.under)
            .ok()
            .map(|at| &self.cells[at])
    }
}

/// `text` without padding, and with plain spaces.
pub fn tidy(text: &str) -> String {
    let is_padding = |c: char| c.is_whitespace() || ['\0', '\u{200b}', '\u{feff}'].contains(&c);
    text.trim_matches(is_padding)
        .replace("\r\n", "\n")
        .replace(['\u{a0}', '\u{202f}'], " ")
}

/// Whether a spreadsheet would take `text`, but for any `'` before it, as a formula to run.
pub fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@'])
}

pub fn cell(line: usize, column: usize, text: &str, number: Option<f64>) -> Option<Cell> {
    let text = tidy(text);
    (!text.is_empty()).then_some(Cell {
        line,
        column,
        under: column,
        text,
        number,
    })
}

pub fn too_many_cells(origin: &Origin) -> Mistake {
    origin.wrong(format_args!(
        "it has more than the limit of {MAX_CELLS} cells"
    ))
}

impl Grid {
    /// The first `most` rows of `text` that hold something.
    pub fn delimited(
        origin: &Origin,
        text: &str,
        separator: char,
        most: usize,
    ) -> Result<Grid, Mistake> {
        let (mut rows, mut cells, mut count) = (Vec::new(), Vec::new(), 0);
        let (mut rest, mut line, mut column) = (text, 1, 1);
        loop {
            let filled = rest.trim_start_matches(separator);
            column += (rest.len() - filled.len()) / separator.len_utf8();
            rest = filled;
            let padded = rest.trim_start_matches([' ', '\u{a0}']);
            let (quoted, after) = match padded
                .strip_prefix('"')
                .map(|inside| unquote(inside, separator))
            {
                None | Some(Quoted::Partly) => (None, rest),
                Some(Quoted::Whole(text, after)) => (Some(text), after),
                Some(Quoted::Unclosed) => {
                    let start = text.len() - padded.len();
                    let place = Place {
                        column,
                        ..crate::formats::xml::place(&origin.path, text, start..start + 1)
                    };
                    return Err(Mistake::new("this quote is never closed").placed(place));
                }
            };
            let (plain, after) =
                after.split_at(after.find([separator, '\n']).unwrap_or(after.len()));
            let field = quoted.as_deref().unwrap_or(plain);
            let unguarded = field
                .strip_prefix('\'')
                .filter(|rest| looks_like_formula(rest));
            cells.extend(cell(line, column, unguarded.unwrap_or(field), None));
            line += field.matches('\n').count();
            if count + cells.len() > MAX_CELLS {
                return Err(too_many_cells(origin));
            } else if let Some(next) = after.strip_prefix(separator) {
                (rest, column) = (next, column + 1);
                continue;
            } else if !cells.is_empty() {
                count += cells.len();
                cells.shrink_to_fit();
                rows.push(Row {
                    cells: std::mem::take(&mut cells),
                    width: Some(column),
                });
            }
            match after.strip_prefix('\n').filter(|_| rows.len() < most) {
                Some(next) => (rest, line, column) = (next, line + 1, 1),
                None => {
                    return Ok(Grid {
                        origin: origin.clone(),
                        rows,
                        separator: Some(separator),
                    });
                }
            }
        }
    }

    /// With its columns as rows.
    pub fn turned(&self) -> Grid {
        let cells = self.rows.iter().flat_map(|row| {
            row.cells.iter().map(|cell| Cell {
                under: row.cells[0].line,
                ..cell.clone()
            })
        });
        let mut cells: Vec<_> = cells.collect();
        cells.sort_by_key(|cell| cell.column);
        let row = |cells: &[Cell]| Row {
            cells: cells.to_vec(),
            width: None,
        };
        let rows = cells
            .chunk_by(|a, b| a.column == b.column)
            .map(row)
            .collect();
        Grid {
            origin: self.origin.clone(),
            rows,
            separator: self.separator,
        }
    }

    /// Shows `cell` among its neighbours. The column counts cells, as a spreadsheet does.
    pub fn place(&self, row: &Row, cell: &Cell) -> Place {
        let at = row.cells.partition_point(|other| other.under < cell.under);
        let near = |cells: &[Cell]| -> Vec<_> {
            cells
                .iter()
                .map(|c| super::super::names::brief(&c.text))
                .collect()
        };
        let before: String = near(&row.cells[at.saturating_sub(8)..at])
            .iter()
            .map(|text| format!("{text} | "))
            .collect();
        let shown = near(&row.cells[at..row.cells.len().min(at + 8)]);
        let range = before.len()..before.len() + shown.first().map_or(0, String::len);
        let place = Place::on_line(
            &self.origin.path,
            cell.line,
            &(before + &shown.join(" | ")),
            range,
        );
        Place {
            column: cell.column,
            ..place
        }
    }
}

enum Quoted<'a> {
    /// The field, and what follows it.
    Whole(String, &'a str),
    /// More follows the closing quote on its first line, so the quotes are part of the text.
    Partly,
    Unclosed,
}

fn unquote(inside: &str, separator: char) -> Quoted<'_> {
    let mut at = 0;
    while let Some(quote) = inside[at..].find('"').map(|offset| at + offset) {
        let after = inside[quote + 1..].trim_start_matches(' ');
        if inside[quote + 1..].starts_with('"') {
            at = quote + 2;
        } else if after.is_empty() || after.starts_with([separator, '\n']) {
            return Quoted::Whole(inside[..quote].replace("\"\"", "\""), after);
        } else {
            return if inside[..quote].contains('\n') {
                Quoted::Unclosed
            } else {
                Quoted::Partly
            };
        }
    }
    Quoted::Unclosed
}
