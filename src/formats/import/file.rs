//! Hands one file to the reader of its format.

use std::path::Path;

use super::body::{garmentcode, seamly};
use super::format::Format;
use super::input_file::InputFile;
use super::state::Import;
use super::{gimp_palette, picture, sheet, uvl};
use crate::catalog::Mistakes;
use crate::formats::read_file;
use crate::formats::text::{self, Sources};

/// Imports the file at `path`. For [`Format::Text`], `path` may also be a folder of such files.
pub fn import(import: &mut Import<'_>, format: Format, path: &Path) -> Result<(), Mistakes> {
    let file = InputFile::at(path);
    let import_text = match format {
        // These readers do their own decoding, if their files need any.
        Format::Text => return merge_knowledge_base(import, path),
        Format::Sheet => return sheet::import_file(import, path),
        Format::Picture => return Ok(picture::import(import, &file, read_file(path)?)?),

        Format::Uvl => uvl::import,
        Format::Seamly => seamly::import,
        Format::GarmentCode => garmentcode::import,
        Format::GimpPalette => gimp_palette::import,
    };

    let text = import.decode(&file, &read_file(path)?);
    import_text(import, &file, &text)
}

fn merge_knowledge_base(import: &mut Import<'_>, path: &Path) -> Result<(), Mistakes> {
    let sources = Sources::decoded_at(path, import.options.encoding)?;
    import.catalog = text::merge(&import.catalog, &sources)?;
    import.notes.extend(sources.notes);
    Ok(())
}
