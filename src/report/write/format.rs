//! The kinds of file that a document can be written as.

use std::path::Path;

use crate::catalog::Mistake;

/// A kind of file that a document can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Html,
    Markdown,
    Csv,
    Xlsx,
    Text,
}

impl Format {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Result<Format, Mistake> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("pdf") => Ok(Format::Pdf),
            Some("html" | "htm") => Ok(Format::Html),
            Some("md" | "markdown") => Ok(Format::Markdown),
            Some("csv") => Ok(Format::Csv),
            Some("xlsx") => Ok(Format::Xlsx),
            Some("txt") => Ok(Format::Text),
            _ => Err(Mistake::new(format!(
                "cannot tell the format of {}: \
                 a report's name ends in .pdf, .html, .md, .csv, .xlsx or .txt",
                path.display()
            ))),
        }
    }

    /// Refuses a format that print commands do not take.
    pub fn check_printable(self) -> Result<(), Mistake> {
        match self {
            Format::Pdf | Format::Text => Ok(()),
            _ => Err(Mistake::new(
                "only a .pdf or .txt report can be sent to the printer",
            )),
        }
    }
}
