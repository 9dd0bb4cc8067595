//! How a user's file is read, and what importing it changed.

use encoding_rs::Encoding;

use super::error::Error;
use super::note::Note;
use crate::catalog::{Change, Mistake};
use crate::formats::summary;
use crate::solve::Stop;
use crate::studio::importing::{self, Imported, Mode, SIZE_RANGE};

/// What separates the whole part of a number from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,250` is over a thousand.
    Point,
    /// `1,250` is one and a quarter.
    Comma,
}

/// A unit that a size chart's lengths can be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthUnit {
    /// Millimetres.
    Millimetre,
    /// Centimetres.
    Centimetre,
    /// Inches.
    Inch,
}

/// Settles what a file leaves open. An import that needs one of these fails with the
/// [`Remedy`](crate::Remedy) that names it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ImportOptions {
    reading: importing::Options,
    /// The name of the code page, which is looked up when the import runs.
    encoding: Option<String>,
    pub(super) mode: Mode,
    stop: Stop,
}

impl ImportOptions {
    /// Options that settle nothing.
    pub fn new() -> ImportOptions {
        ImportOptions::default()
    }

    /// The code page of text that is not Unicode, such as `windows-1251`.
    pub fn encoding(mut self, name: &str) -> ImportOptions {
        self.encoding = Some(name.to_owned());
        self
    }

    /// The decimal mark of a sheet.
    pub fn decimal_mark(mut self, mark: DecimalMark) -> ImportOptions {
        self.reading.decimal = Some(match mark {
            DecimalMark::Point => importing::DecimalMark::Point,
            DecimalMark::Comma => importing::DecimalMark::Comma,
        });
        self
    }

    /// The unit of a size chart that names none.
    pub fn length_unit(mut self, unit: LengthUnit) -> ImportOptions {
        self.reading.unit = Some(match unit {
            LengthUnit::Millimetre => importing::LengthUnit::Millimetre,
            LengthUnit::Centimetre => importing::LengthUnit::Centimetre,
            LengthUnit::Inch => importing::LengthUnit::Inch,
        });
        self
    }

    /// Adds the groups that a sheet names and the catalog lacks.
    pub fn new_groups(mut self) -> ImportOptions {
        self.reading.new_groups = true;
        self
    }

    /// The sizes to take from a multisize file, in centimetres.
    pub fn sizes(mut self, sizes: &[f64]) -> ImportOptions {
        self.reading.sizes = sizes.to_vec();
        self
    }

    /// The heights to take from a multisize file, in centimetres.
    pub fn heights(mut self, heights: &[f64]) -> ImportOptions {
        self.reading.heights = heights.to_vec();
        self
    }

    /// The file is a picture of the component `group.component`.
    pub fn picture_of_component(mut self, id: &str) -> ImportOptions {
        self.reading.component = Some(id.into());
        self
    }

    /// The file is a picture of the saved variant `id`.
    pub fn picture_of_variant(mut self, id: &str) -> ImportOptions {
        self.reading.variant = Some(id.into());
        self
    }

    /// Tells what would change in a store, and stores nothing.
    pub fn dry_run(mut self) -> ImportOptions {
        self.mode.is_dry_run = true;
        self
    }

    /// If the store is new, it starts without the bundled knowledge base.
    pub fn starting_empty(mut self) -> ImportOptions {
        self.mode.starts_empty = true;
        self
    }

    /// Gives up, with nothing changed, if `stop` is cancelled before the file has been read.
    pub fn stopped_by(mut self, stop: &Stop) -> ImportOptions {
        self.stop = stop.clone();
        self
    }

    pub(super) fn stop(&self) -> &Stop {
        &self.stop
    }

    /// The options as the readers take them, once they are checked.
    pub(super) fn reading(&self) -> Result<importing::Options, Error> {
        let mut reading = self.reading.clone();
        let mut lengths = reading.sizes.iter().chain(&reading.heights);
        if let Some(length) = lengths.find(|length| !SIZE_RANGE.contains(length)) {
            let message = format!("{length} is not a size or a height in centimetres");
            return Err(Error::of(Mistake::new(message)));
        }

        if let Some(name) = &self.encoding {
            let Some(encoding) = Encoding::for_label_no_replacement(name.as_bytes()) else {
                let message = format!("unknown code page `{name}`");
                return Err(Error::of(Mistake::new(message)));
            };
            reading.encoding = Some(encoding);
        }
        Ok(reading)
    }
}

/// What an import changed, or would change. Records are named as `component.collar.shirt`.
#[derive(Clone, Debug)]
pub struct Import {
    changes: Vec<Change>,
    notes: Vec<Note>,
}

impl Import {
    pub(super) fn new(imported: Imported) -> Import {
        Import {
            changes: imported.changes,
            notes: Note::all(imported.notes),
        }
    }

    /// The records that are new.
    pub fn added(&self) -> Vec<String> {
        self.names(|change| change.before.is_none())
    }

    /// The records that are different.
    pub fn changed(&self) -> Vec<String> {
        self.names(|change| change.before.is_some() && change.after.is_some())
    }

    /// The records that are gone.
    pub fn removed(&self) -> Vec<String> {
        self.names(|change| change.after.is_none())
    }

    /// A line for each record, with the old and new values of the fields that differ.
    pub fn lines(&self) -> Vec<String> {
        self.changes.iter().map(summary::line).collect()
    }

    /// What was guessed, converted or left out.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn names(&self, is_wanted: fn(&Change) -> bool) -> Vec<String> {
        let wanted = self.changes.iter().filter(|change| is_wanted(change));
        wanted.map(|change| change.key.to_string()).collect()
    }
}
