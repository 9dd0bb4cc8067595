//! The flags of every command that writes a document.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::ending::Failure;
use crate::cli::show::output::tell;
use crate::report::{Document, Format, Paper, Style};
use crate::studio::documents;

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
    PossibleValuesParser::new(["a4", "letter"]).map(|word| {
        if word.eq_ignore_ascii_case("letter") {
            Paper::Letter
        } else {
            Paper::A4
        }
    })
}

impl Pages {
    /// Why the file could not be written as asked. Commands ask this before they search.
    pub fn objection(&self, path: &Path) -> Option<String> {
        let checked = match Format::of(path) {
            Ok(format) if self.print => format.check_printable(),
            Ok(_) => Ok(()),
            Err(mistake) => Err(mistake),
        };
        checked.err().map(|mistake| mistake.to_string())
    }

    /// Writes the file, and opens or prints it if that is asked.
    pub fn write(&self, document: &Document, path: &Path) -> Result<(), Failure> {
        let style = Style {
            paper: self.paper,
            mono: self.mono,
        };
        tell(&documents::write(document, path, style)?);

        if self.open {
            documents::open(path)?;
        }
        if self.print {
            documents::print(path)?;
        }
        Ok(())
    }
}
