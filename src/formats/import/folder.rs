//! Imports all that a folder holds, in an order that lets its files refer to each other.

use std::path::{Path, PathBuf};

use super::body::garmentcode;
use super::format::{Format, SUPPORTED_FORMATS};
use super::input_file::InputFile;
use super::state::Import;
use super::wording::quoted_list;
use super::{file, picture, sheet, walk};
use crate::catalog::{Mistake, Mistakes};
use crate::formats::read_file;

/// Imports the files in and below `folder`, and notes those that it skips.
pub fn import(import: &mut Import<'_>, folder: &Path) -> Result<(), Mistakes> {
    let files = files_in_reading_order(folder)?;

    // The text files make one knowledge base, so they are merged together.
    let has_text = files
        .iter()
        .any(|(format, _)| *format == Some(Format::Text));
    if has_text {
        file::import(import, Format::Text, folder)?;
    }

    let mut imported_count = 0;
    let mut sheets = Vec::new();
    let mut skipped = Vec::new();
    for (format, path) in files {
        match format {
            Some(Format::Text) => imported_count += 1,
            // Sheets are read last and together, in an order that depends on what they hold.
            Some(Format::Sheet) => sheets.extend(sheet::load(import, &path)?),
            // A picture that a text file names has come in with that file.
            Some(Format::Picture) if picture::is_in_catalog(&import.catalog, &path) => {}
            Some(format) if can_import_unasked(format, &path)? => {
                let before = import.catalog.clone();
                file::import(import, format, &path)?;
                import.report_overwrites(&InputFile::at(&path), &before)?;
                imported_count += 1;
            }
            _ => {
                let relative = path.strip_prefix(folder).unwrap_or(&path);
                skipped.push(relative.display().to_string());
            }
        }
    }
    imported_count += sheet::import_from_folder(import, sheets)?;

    let input = InputFile::at(folder);
    if imported_count == 0 {
        let message = format!("it holds nothing to import: {SUPPORTED_FORMATS}");
        return Err(input.mistake(message).into());
    }
    if !skipped.is_empty() {
        import.note(&input, format!("not imported: {}", quoted_list(&skipped)));
    }
    Ok(())
}

/// The folder's files with their formats, sorted by format and then by path.
fn files_in_reading_order(folder: &Path) -> Result<Vec<(Option<Format>, PathBuf)>, Mistake> {
    let mut files: Vec<_> = walk::files(folder)?
        .into_iter()
        .map(|path| (Format::of_path(&path), path))
        .collect();
    files.sort();
    Ok(files)
}

/// Whether to import a file that the user has not named.
fn can_import_unasked(format: Format, path: &Path) -> Result<bool, Mistake> {
    match format {
        // Only the user can say what a picture shows.
        Format::Picture => Ok(false),
        // Most YAML files are not bodies.
        Format::GarmentCode => Ok(garmentcode::looks_like_body(&read_file(path)?)),
        _ => Ok(true),
    }
}
