//! Documents, ready to be written.

use std::fmt;
use std::path::Path;

use super::error::Error;
use super::note::Note;
use super::variant::Variant;
use crate::catalog::Amount;
use crate::report::{Document, Paper, Style, USUAL_WIDTH};
use crate::solve::Stop;
use crate::studio::{self, DesignSet, SetKind, documents};

/// What a report holds. The default gives the document that the command line and the workspace
/// give unasked.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReportOptions {
    inner: documents::Options,
    stop: Stop,
}

impl ReportOptions {
    /// The default options.
    pub fn new() -> ReportOptions {
        ReportOptions::default()
    }

    /// Finds so many colourways for a variant that has none; with 0 it is drawn in lines. The
    /// default is 3, or 1 in a comparison.
    pub fn colourways(mut self, count: usize) -> ReportOptions {
        self.inner.colourways = Some(count);
        self
    }

    /// Adds the catalog's body `id` to a spec sheet's sizes. Without any, it has the bodies that
    /// are like the brief's.
    pub fn size(mut self, id: &str) -> ReportOptions {
        self.inner.sizes.push(id.into());
        self
    }

    /// Ranks a comparison with this weight on a figure: a resource, an indicator or `penalty`.
    /// Once one is given, the figures that are not named count 0.
    pub fn rank(mut self, figure: &str, weight: Amount) -> ReportOptions {
        let weights = self.inner.weights.get_or_insert_default();
        weights.insert(figure.into(), weight);
        self
    }

    /// Leaves out the rows of a comparison in which all variants agree.
    pub fn differences_only(mut self) -> ReportOptions {
        self.inner.differences_only = true;
        self
    }

    /// Makes do with the colourways found so far, once `stop` is cancelled from another thread.
    pub fn stopped_by(mut self, stop: &Stop) -> ReportOptions {
        self.stop = stop.clone();
        self
    }
}

/// A comparison, a spec sheet, a line sheet or a trade-off. `Display` gives it as plain text.
#[must_use]
pub struct Report {
    document: Document,
    style: Style,
    notes: Vec<Note>,
}

impl Report {
    /// One to twelve variants side by side and ranked. They may be saved, and of different briefs.
    pub fn comparison(variants: &[Variant], options: &ReportOptions) -> Result<Report, Error> {
        Report::of_set(&Variant::set(SetKind::Alternatives, variants), options)
    }

    /// A variant's flats, parts, measurements and quality profile. It is headed by the name that
    /// the variant was given, or else by its brief's.
    pub fn spec_sheet(variant: &Variant, options: &ReportOptions) -> Result<Report, Error> {
        let made = documents::spec_sheet(&variant.design, &options.inner, &options.stop);
        Report::composed(made)
    }

    pub(super) fn of_set(set: &DesignSet, options: &ReportOptions) -> Result<Report, Error> {
        Report::composed(documents::of_set(set, &options.inner, &options.stop))
    }

    fn composed(made: Result<documents::Report, studio::Error>) -> Result<Report, Error> {
        let report = made.map_err(Error::of)?;
        Ok(Report {
            document: report.compose(),
            style: Style::default(),
            notes: Note::all(report.notes),
        })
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

    /// What it lacks, such as colourways that the rules do not allow.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Writes it, whole or not at all, in the format that the extension names: `.pdf`, `.html`,
    /// `.md`, `.csv`, `.xlsx` or `.txt`.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.write(path).map(drop)
    }

    /// As [`Report::save`], and tells what the file cannot show, such as letters that no font has.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<Note>, Error> {
        documents::write(&self.document, path.as_ref(), self.style)
            .map(Note::all)
            .map_err(Error::of)
    }
}

impl Variant {
    /// Its flats, parts, measurements and quality profile, under the heading `name`.
    /// [`Report::spec_sheet`] has options.
    pub fn spec_sheet(&self, name: &str) -> Result<Report, Error> {
        Report::spec_sheet(&self.clone().named(name), &ReportOptions::new())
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
