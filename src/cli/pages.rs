//! The flags of every command that writes a document.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::common::{Failure, note};
use crate::report::{self, Document, Format, Paper, Style};

/// How a written document looks, and what is done with it.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Pages")]
pub struct Pages {
    /// The size of the pages
    #[arg(long, default_value = "a4", value_parser = paper(), ignore_case = true)]
    paper: Paper,
    /// In black and white
    #[arg(long)]
    mono: bool,
    /// Then open the file in the system's viewer
    #[arg(long, requires = "output")]
    open: bool,
    /// Then send the file, a PDF or text, to the system's print command
    #[arg(long, requires = "output")]
    print: bool,
}

fn paper() -> impl TypedValueParser<Value = Paper> {
    let paper = |word: String| {
        if word.eq_ignore_ascii_case("letter") {
            Paper::Letter
        } else {
            Paper::A4
        }
    };
    PossibleValuesParser::new(["a4", "letter"]).map(paper)
}

impl Pages {
    /// Refuses, before any search, a file that could not be written as asked.
    pub fn check(&self, path: &Path) -> Result<(), Failure> {
        let checked = Format::of(path).and_then(|format| {
            if self.print {
                format.check_printable()
            } else {
                Ok(())
            }
        });
        checked.map_err(|mistake| Failure::Usage(mistake.to_string()))
    }

    /// Writes the file, and opens or prints it if that is asked.
    pub fn save(&self, document: &Document, path: &Path) -> Result<(), Failure> {
        document.save(
            path,
            Style {
                paper: self.paper,
                mono: self.mono,
            },
        )?;
        document
            .shortfall(Format::of(path)?)
            .iter()
            .for_each(|text| note(text));
        if self.open {
            report::open(path)?;
        }
        if self.print {
            report::print(path)?;
        }
        Ok(())
    }
}
