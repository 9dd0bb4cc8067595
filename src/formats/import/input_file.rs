//! The file that is being imported.

use std::path::Path;

use crate::catalog::{Id, Mistake};

/// Reading stops once this many mistakes are found.
pub const MAX_MISTAKES: usize = 100;

/// A file as messages and ids know it.
#[derive(Clone, Debug)]
pub struct Origin {
    pub path: String,
    /// Its name without folder or extension.
    pub stem: String,
}

impl Origin {
    pub fn of(path: &Path) -> Origin {
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Origin {
            path: path.display().to_string(),
            stem,
        }
    }

    pub fn id(&self) -> Result<Id, Mistake> {
        Id::slug(&self.stem).ok_or_else(|| self.wrong("its name has no letter to make an id from"))
    }

    pub fn file_name(&self) -> String {
        Path::new(&self.path)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    pub fn wrong(&self, message: impl std::fmt::Display) -> Mistake {
        Mistake::new(format!("{}: {message}", self.path))
    }
}
