//! A document, ready to be written.

use std::fmt;
use std::path::Path;

use super::Error;
use crate::report::{Document, Paper, Style, USUAL_WIDTH};

/// A comparison, a spec sheet or a line sheet. `Display` gives it as plain text.
#[must_use]
pub struct Report {
    document: Document,
    style: Style,
}

impl Report {
    pub(super) fn new(document: Document) -> Report {
        Report {
            document,
            style: Style::default(),
        }
    }

    /// The same on this paper. The default is A4.
    pub fn paper(mut self, paper: Paper) -> Report {
        self.style.paper = paper;
        self
    }

    /// The same in black and white.
    pub fn mono(mut self) -> Report {
        self.style.mono = true;
        self
    }

    /// Writes it, whole or not at all, in the format that the extension names: `.pdf`, `.html`,
    /// `.md`, `.csv`, `.xlsx` or `.txt`.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.document
            .save(path.as_ref(), self.style)
            .map_err(Error::of)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.document.text(USUAL_WIDTH))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("style", &self.style)
            .finish_non_exhaustive()
    }
}
