//! Writes a document in each format.

mod columns;
mod text;

use std::path::Path;

use super::Document;
use crate::catalog::Mistake;

/// A kind of file that a document can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

/// How pages look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub paper: Paper,
    /// In black, white and greys.
    pub mono: bool,
}

/// The usual extension of each format comes first.
const EXTENSIONS: [(&str, Format); 1] = [("txt", Format::Text)];

impl Format {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Result<Format, Mistake> {
        let own = path.extension().unwrap_or_default();
        let known = EXTENSIONS.iter().find(|(extension, _)| own.eq_ignore_ascii_case(extension));
        known.map(|&(_, format)| format).ok_or_else(|| {
            let path = path.display();
            Mistake::new(format!("cannot tell the format of {path}: a report's name ends in .pdf, .html, .md, .csv, .xlsx or .txt"))
        })
    }

    /// Refuses a format that print commands do not take.
    pub fn check_printable(self) -> Result<(), Mistake> {
        match self {
            Format::Text => Ok(()),
        }
    }
}

impl Document {
    /// The bytes of a file in `format`.
    pub fn write(&self, format: Format, _style: Style) -> Result<Vec<u8>, Mistake> {
        match format {
            Format::Text => Ok(self.text(text::USUAL_WIDTH).into_bytes()),
        }
    }

    /// Writes the file whole or not at all, in the format that its extension names.
    pub fn save(&self, path: &Path, style: Style) -> Result<(), Mistake> {
        crate::formats::write_file(path, &self.write(Format::of(path)?, style)?)
    }
}
