//! Reading a knowledge base from text.

use std::path::Path;
use std::sync::Arc;

use super::error::Error;
use super::note::Note;
use crate::catalog::{Catalog, Mistakes};
use crate::formats::text::{self, Sources};

/// What came of reading the files of a knowledge base.
pub struct Reading {
    /// The mistakes are kept apart from the job's own failure, since a check reports them as its
    /// result.
    pub catalog: Result<Arc<Catalog>, Mistakes>,
    pub notes: Vec<Note>,
}

/// Reads the TOML file `path`, or all of them in and below the folder `path`.
pub fn read(path: &Path) -> Result<Reading, Error> {
    let sources = Sources::at(path)?;
    Ok(Reading {
        catalog: text::load(&sources).map(Arc::new),
        notes: sources.notes.into_iter().map(Note::File).collect(),
    })
}

/// Reads the text format from memory.
pub fn parse(text: &str) -> Result<Arc<Catalog>, Error> {
    Ok(Arc::new(text::load(&Sources::text("text", text))?))
}

/// The knowledge base that is compiled into the program.
pub fn bundled() -> Result<Arc<Catalog>, Error> {
    Ok(Arc::new(text::load(&Sources::bundled())?))
}
