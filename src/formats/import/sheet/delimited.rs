//! Splits delimited text, such as CSV, into a grid.
//!
//! It is more lenient than the format. Spaces may stand around a quoted field, rows may differ in
//! length, and a quote in the middle of a field is just a character, as in `34" (86 cm)`.

use std::borrow::Cow;

use super::grid::{Cell, Grid, MAX_CELLS, Row, too_many_cells};
use crate::catalog::{Mistake, Place};
use crate::formats::import::input_file::InputFile;

/// Whether a spreadsheet would run `text` as a formula, once any `'` before it is taken away.
pub fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@'])
}

/// The first `max_rows` rows of `text` that hold something.
pub fn parse(
    file: &InputFile,
    text: &str,
    separator: char,
    max_rows: usize,
) -> Result<Grid, Mistake> {
    let mut scanner = Scanner {
        file,
        text,
        separator,
        rest: text,
        line: 1,
        column: 1,
        cell_count: 0,
    };

    let mut rows = Vec::new();
    loop {
        rows.extend(scanner.read_row()?);
        if rows.len() >= max_rows || !scanner.next_line() {
            break;
        }
    }
    Ok(Grid {
        file: file.clone(),
        rows,
        separator: Some(separator),
    })
}

/// A cursor in delimited text.
struct Scanner<'a> {
    file: &'a InputFile,
    text: &'a str,
    separator: char,
    /// The text from the cursor on.
    rest: &'a str,
    line: usize,
    /// The number of the current field in its row, counted from 1.
    column: usize,
    /// How many cells have been read from all rows.
    cell_count: usize,
}

impl<'a> Scanner<'a> {
    /// Reads up to the end of the row, and gives `None` if it is blank.
    fn read_row(&mut self) -> Result<Option<Row>, Mistake> {
        let mut cells = Vec::new();
        loop {
            self.skip_separators();
            cells.extend(self.read_cell()?);
            if self.cell_count + cells.len() > MAX_CELLS {
                return Err(too_many_cells(self.file));
            }
            if !self.rest.starts_with(self.separator) {
                break;
            }
        }
        if cells.is_empty() {
            return Ok(None);
        }

        self.cell_count += cells.len();
        cells.shrink_to_fit();
        Ok(Some(Row {
            cells,
            width: Some(self.column),
        }))
    }

    /// Moves past the line end at the cursor, and tells whether there was one.
    fn next_line(&mut self) -> bool {
        let Some(next) = self.rest.strip_prefix('\n') else {
            return false;
        };
        self.rest = next;
        self.line += 1;
        self.column = 1;
        true
    }

    fn skip_separators(&mut self) {
        let after = self.rest.trim_start_matches(self.separator);
        self.column += (self.rest.len() - after.len()) / self.separator.len_utf8();
        self.rest = after;
    }

    /// Reads one field, and gives `None` if it is blank.
    fn read_cell(&mut self) -> Result<Option<Cell>, Mistake> {
        let field = self.read_field()?;

        // An export puts a `'` before text that a spreadsheet would otherwise run.
        let text = match field.strip_prefix('\'') {
            Some(guarded) if looks_like_formula(guarded) => guarded,
            _ => &field,
        };
        let cell = Cell::new(self.line, self.column, text, None);
        self.line += field.matches('\n').count();
        Ok(cell)
    }

    /// Reads up to the next separator or line end that is not in quotes.
    fn read_field(&mut self) -> Result<Cow<'a, str>, Mistake> {
        let unpadded = self.rest.trim_start_matches([' ', '\u{a0}']);
        if let Some(inside) = unpadded.strip_prefix('"') {
            match unquote(inside, self.separator) {
                Quoting::WholeField { text, after } => {
                    self.rest = after;
                    return Ok(Cow::Owned(text));
                }
                Quoting::Unclosed => return Err(self.unclosed_quote(unpadded)),
                Quoting::PartOfText => {}
            }
        }

        let end = self.rest.find([self.separator, '\n']);
        let (field, after) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = after;
        Ok(Cow::Borrowed(field))
    }

    /// The mistake for the quote at the start of `from_quote`, which runs to the end of the text.
    fn unclosed_quote(&self, from_quote: &str) -> Mistake {
        let start = self.text.len() - from_quote.len();
        let place = Place {
            column: self.column,
            ..Place::in_text(&self.file.path, self.text, start..start + 1)
        };
        Mistake::new("this quote is never closed").placed(place)
    }
}

/// What the quote at the start of a field turns out to be.
enum Quoting<'a> {
    /// The quotes enclose the field. `after` is empty, or starts with a separator or a line end.
    WholeField {
        text: String,
        after: &'a str,
    },
    /// More text follows the closing quote on the same line, so the quotes are part of the field.
    PartOfText,
    Unclosed,
}

/// Looks for the closing quote in `inside`, which is all the text after an opening one.
fn unquote(inside: &str, separator: char) -> Quoting<'_> {
    let mut searched = 0;
    while let Some(offset) = inside[searched..].find('"') {
        let quote = searched + offset;
        let content = &inside[..quote];
        let after = &inside[quote + 1..];

        // Two quotes in a row stand for one quote in the text.
        if after.starts_with('"') {
            searched = quote + 2;
            continue;
        }

        let after = after.trim_start_matches(' ');
        let ends_field = after.is_empty() || after.starts_with([separator, '\n']);
        return if ends_field {
            let text = content.replace("\"\"", "\"");
            Quoting::WholeField { text, after }
        } else if content.contains('\n') {
            // This quote probably opens a field on a later line.
            Quoting::Unclosed
        } else {
            Quoting::PartOfText
        };
    }
    Quoting::Unclosed
}
