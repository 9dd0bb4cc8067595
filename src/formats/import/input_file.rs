//! The names of a file that is being imported, for messages and for ids.

use std::fmt::Display;
use std::path::Path;

use crate::catalog::{Id, Mistake};

/// A reader stops once it has found this many mistakes in one file or sheet.
pub const MAX_MISTAKES_PER_FILE: usize = 100;

/// A file, a folder or one sheet of a workbook, by name.
#[derive(Clone, Debug)]
pub struct InputFile {
    /// The path as messages show it. A workbook's sheet follows in brackets: `a.xlsx[Parts]`.
    pub path: String,
    /// The file's name without its folder or extension.
    pub stem: String,
}

impl InputFile {
    pub fn at(path: &Path) -> InputFile {
        let stem = path.file_stem().unwrap_or_default();
        InputFile {
            path: path.display().to_string(),
            stem: stem.to_string_lossy().into_owned(),
        }
    }

    /// The sheet `name` of this workbook.
    pub fn sheet(&self, name: &str) -> InputFile {
        InputFile {
            path: format!("{}[{name}]", self.path),
            stem: self.stem.clone(),
        }
    }

    /// The id of a record that is named after the file.
    pub fn id(&self) -> Result<Id, Mistake> {
        Id::slug(&self.stem)
            .ok_or_else(|| self.mistake("its name has no letter to make an id from"))
    }

    /// The path without its folder.
    pub fn file_name(&self) -> String {
        let name = Path::new(&self.path).file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// A mistake in the file as a whole.
    pub fn mistake(&self, message: impl Display) -> Mistake {
        Mistake::new(format!("{}: {message}", self.path))
    }
}
