//! The state of an import under way.

use super::field_sources::Claims;
use super::input_file::Origin;
use super::options::Options;
use crate::catalog::{Catalog, FileNote, Mistake, Remedy};

/// An import under way.
pub struct Import<'a> {
    pub options: &'a Options,
    pub catalog: Catalog,
    pub notes: Vec<FileNote>,
    pub claims: Claims,
}

impl Import<'_> {
    pub fn note(&mut self, file: &str, message: impl std::fmt::Display) {
        self.notes.push(FileNote::new(file, message));
    }

    pub fn note_with_remedy(
        &mut self,
        file: &str,
        message: impl std::fmt::Display,
        remedy: Remedy,
    ) {
        self.notes
            .push(FileNote::new(file, message).with_remedy(remedy));
    }

    /// Ends the reading of `origin`, which found the catalog as `before`.
    pub fn settle(&mut self, origin: &Origin, before: &Catalog) -> Result<(), Mistake> {
        let note = self.claims.take(&origin.path, before, &self.catalog)?;
        note.into_iter()
            .for_each(|note| self.note(&origin.path, note));
        Ok(())
    }
}
