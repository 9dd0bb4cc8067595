//! Loads the sheets of a file, which is a workbook or text whatever its extension says.

use std::path::Path;

use super::grid::Grid;
use super::workbook;
use crate::catalog::Mistake;
use crate::formats::import::input_file::InputFile;
use crate::formats::import::state::Import;
use crate::formats::read_file;

/// How a zip archive starts, and so an `.xlsx` workbook.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// How an OLE compound file starts, and so an `.xls` workbook or one with a password.
const OLE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A sheet whose header has not been looked for yet.
pub enum LoadedSheet {
    /// Delimited text. It is split later, since the header tells which separator it uses.
    Text { file: InputFile, text: String },
    /// One sheet of a workbook.
    Cells(Grid),
}

/// The sheets of the file at `path`. Text is always one sheet.
pub fn load(import: &mut Import<'_>, path: &Path) -> Result<Vec<LoadedSheet>, Mistake> {
    let file = InputFile::at(path);
    let bytes = read_file(path)?;
    if bytes.starts_with(ZIP_SIGNATURE) {
        let grids = workbook::visible_sheets(import, &file, &bytes)?;
        return Ok(grids.into_iter().map(LoadedSheet::Cells).collect());
    }
    if bytes.starts_with(OLE_SIGNATURE) {
        return Err(file.mistake("it is an old or locked workbook; save it as a plain .xlsx"));
    }

    let text = import.decode(&file, &bytes);
    Ok(vec![LoadedSheet::Text { file, text }])
}
