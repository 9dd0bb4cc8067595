//! Brings users' files into a catalog. Nothing here writes: the caller shows or stores the result.
//!
//! [`read`] is the entry point. It picks a reader by the file's extension, and that reader changes
//! a copy of the catalog. The copy is handed back only if the whole of it is free of mistakes.

mod body;
mod field_sources;
mod file;
mod folder;
mod format;
mod gimp_palette;
mod input_file;
mod measures;
mod names;
mod number;
mod options;
mod palette;
mod picture;
pub(super) mod sheet;
mod state;
mod unit;
mod uvl;
mod walk;
mod wording;

#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

use std::path::Path;

use self::format::{Format, SUPPORTED_FORMATS};
use self::input_file::InputFile;
pub use self::number::DecimalMark;
pub use self::options::Options;
use self::state::Import;
pub use self::unit::LengthUnit;
use crate::catalog::{Catalog, FileNote, Mistake, Mistakes, Remedy};

/// The result of an import that succeeded.
#[derive(Clone, Debug)]
pub struct Imported {
    /// The merged catalog, which has no mistakes. [`Catalog::changes_to`] tells what is new in it.
    pub catalog: Catalog,
    /// What was guessed, converted or left out.
    pub notes: Vec<FileNote>,
}

/// Merges the file or folder at `path` into a copy of `catalog`, all or nothing.
pub fn read(path: &Path, options: &Options, catalog: &Catalog) -> Result<Imported, Mistakes> {
    check_picture_subject(path, options)?;

    let input = InputFile::at(path);
    let metadata = path.metadata().map_err(|error| input.mistake(error))?;
    let mut import = Import::new(options, catalog.clone());
    if metadata.is_dir() {
        folder::import(&mut import, path)?;
    } else if let Some(format) = Format::of_path(path) {
        file::import(&mut import, format, path)?;
    } else {
        let message = format!("Croquis imports {SUPPORTED_FORMATS}");
        return Err(input.mistake(message).into());
    }

    picture::sanitise_new(&mut import, catalog)?;
    Mistakes::check(import.catalog.mistakes())?;
    Ok(Imported {
        catalog: import.catalog,
        notes: import.notes,
    })
}

/// Refuses options that say what a picture shows when `path` is not a picture.
fn check_picture_subject(path: &Path, options: &Options) -> Result<(), Mistake> {
    let has_subject = options.component.is_some() || options.variant.is_some();
    let is_picture = !path.is_dir() && Format::of_path(path) == Some(Format::Picture);
    if has_subject && !is_picture {
        let message = "only an .svg, .png or .jpg file can show a component or a saved variant";
        return Err(Mistake::new(message).with_remedy(Remedy::OmitPictureSubject));
    }
    Ok(())
}
