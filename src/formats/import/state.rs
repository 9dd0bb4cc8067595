//! The state of an import under way, which every reader is given.

use std::fmt::Display;

use super::field_sources::FieldSources;
use super::input_file::InputFile;
use super::options::Options;
use super::wording::quoted_list;
use crate::catalog::{Catalog, FileNote, Mistake, Remedy};
use crate::formats::decode;

/// An import under way.
pub struct Import<'a> {
    pub options: &'a Options,
    /// The catalog with all that has been read so far. It may have mistakes until the end.
    pub catalog: Catalog,
    pub notes: Vec<FileNote>,
    field_sources: FieldSources,
}

impl<'a> Import<'a> {
    pub fn new(options: &'a Options, catalog: Catalog) -> Import<'a> {
        Import {
            options,
            catalog,
            notes: Vec::new(),
            field_sources: FieldSources::default(),
        }
    }

    pub fn note(&mut self, file: &InputFile, message: impl Display) {
        self.notes.push(FileNote::new(&file.path, message));
    }

    pub fn note_with_remedy(&mut self, file: &InputFile, message: impl Display, remedy: Remedy) {
        let note = FileNote::new(&file.path, message).with_remedy(remedy);
        self.notes.push(note);
    }

    /// Decodes the bytes of `file`, and leaves a note if their code page had to be guessed.
    pub fn decode(&mut self, file: &InputFile, bytes: &[u8]) -> String {
        let decoded = decode(bytes, self.options.encoding);
        if let Some(guess) = decoded.guessed {
            let message = format!("read as {}", guess.name());
            self.note_with_remedy(file, message, Remedy::ChooseEncoding);
        }
        decoded.text
    }

    /// Reports the values of this import's earlier files that `file` has just overwritten.
    ///
    /// `before` is the catalog as it was before `file` was read.
    pub fn report_overwrites(&mut self, file: &InputFile, before: &Catalog) -> Result<(), Mistake> {
        let changes = before.changes_to(&self.catalog);
        let overwritten = self.field_sources.record(&file.path, &changes)?;
        if !overwritten.is_empty() {
            self.note(file, format!("it replaces {}", quoted_list(&overwritten)));
        }
        Ok(())
    }
}
