//! Writes a document as a file, by handing it to the writer of its format.

mod columns;
mod csv;
mod format;
mod html;
mod markdown;
mod markup;
mod pdf;
mod style;
mod text;
mod xlsx;

use std::path::Path;

pub use self::format::Format;
pub use self::style::{Paper, Style};
pub use self::text::USUAL_WIDTH;
use super::document::Document;
use crate::catalog::Mistake;

impl Document {
    /// The bytes of a file in `format`.
    pub fn write(&self, format: Format, style: Style) -> Result<Vec<u8>, Mistake> {
        match format {
            Format::Pdf => pdf::write(self, style),
            Format::Html => html::write(self, style).map(String::into_bytes),
            Format::Markdown => markdown::write(self, style).map(String::into_bytes),
            Format::Csv => csv::write(self),
            Format::Xlsx => xlsx::write(self, style),
            Format::Text => Ok(self.text(USUAL_WIDTH).into_bytes()),
        }
    }

    /// Writes the file whole or not at all, in the format that its extension names.
    pub fn save(&self, path: &Path, style: Style) -> Result<(), Mistake> {
        let bytes = self.write(Format::of(path)?, style)?;
        crate::formats::write_file(path, &bytes)
    }

    /// The characters that a file in `format` shows as boxes, because no font has them.
    pub fn missing_characters(&self, format: Format) -> Vec<char> {
        match format {
            Format::Pdf => pdf::missing_characters(self),
            // The other formats leave the fonts to the program that opens them.
            _ => Vec::new(),
        }
    }
}
