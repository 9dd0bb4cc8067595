//! Writes a document in each format.

mod columns;
mod csv;
mod html;
mod markdown;
mod pdf;
mod text;
mod xlsx;

use std::path::Path;

use base64::Engine;

pub use self::text::USUAL_WIDTH;
use super::Document;
use super::art::{Art, grey};
use crate::catalog::{Mistake, Rgb};
use crate::printable;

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

/// The size of a report's pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

/// How pages look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub paper: Paper,
    /// In black, white and greys.
    pub mono: bool,
}

const INK: Rgb = Rgb(0x1c, 0x22, 0x28);
const QUIET: Rgb = Rgb(0x62, 0x6b, 0x74);
const HAIRLINE: Rgb = Rgb(0xd9, 0xde, 0xe2);
const ACCENT: Rgb = Rgb(0x17, 0x56, 0x66);
const TINT: Rgb = Rgb(0xea, 0xf3, 0xf4);
const BAR: Rgb = Rgb(0x5f, 0x9e, 0xab);
const WARNING: Rgb = Rgb(0xa8, 0x32, 0x1e);

/// The width of a page's text, in points, for the formats that flow to any width.
const MEASURE: f32 = 510.0;

/// Text on one line, without the characters that XML forbids.
fn for_markup(text: &str) -> String {
    printable::line(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

impl Style {
    fn ink(self, colour: Rgb) -> Rgb {
        if self.mono { grey(colour) } else { colour }
    }

    /// `art` as a PNG file within a link.
    fn embedded(self, art: &Art, scale: f32) -> Result<String, Mistake> {
        let file = base64::engine::general_purpose::STANDARD.encode(art.png(scale, self.mono)?);
        Ok(format!("data:image/png;base64,{file}"))
    }
}

impl Format {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Result<Format, Mistake> {
        match path
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .to_str()
        {
            Some("pdf") => Ok(Format::Pdf),
            Some("html" | "htm") => Ok(Format::Html),
            Some("md" | "markdown") => Ok(Format::Markdown),
            Some("csv") => Ok(Format::Csv),
            Some("xlsx") => Ok(Format::Xlsx),
            Some("txt") => Ok(Format::Text),
            _ => Err(Mistake::new(format!(
                "cannot tell the format of {}: a report's name ends in .pdf, .html, .md, .csv, .xlsx or .txt",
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
        crate::formats::write_file(path, &self.write(Format::of(path)?, style)?)
    }

    /// The characters that a file in `format` shows as boxes, because no font has them.
    pub fn missing_characters(&self, format: Format) -> Vec<char> {
        match format {
            Format::Pdf => pdf::missing_letters(self).chars().collect(),
            // The other formats leave the fonts to the program that opens them.
            _ => Vec::new(),
        }
    }

    /// What a file in `format` cannot show, if anything, as a message.
    pub fn shortfall(&self, format: Format) -> Option<String> {
        let missing = if format == Format::Pdf {
            pdf::missing_letters(self)
        } else {
            String::new()
        };
        let few: String = missing.chars().take(12).collect();
        (!few.is_empty()).then(|| {
            format!(
                "no font on this system has letters such as {few}, so the PDF shows boxes for them"
            )
        })
    }
}
