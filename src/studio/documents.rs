//! Making the comparison, the spec sheet, the line sheet and the trade-off report.

use std::path::Path;
use std::time::Duration;

use super::colourways;
use super::design::{Design, Label};
use super::error::Error;
use super::note::Note;
use super::set::{DesignSet, SetKind};
use crate::catalog::{Amount, Amounts, Catalog, Id, Kind};
use crate::design::colour::MAX_COLOURWAYS;
use crate::design::quality::{Comparison, MAX_COMPARED, Profile};
use crate::model::{Figure, Task, Variant};
use crate::report::{self, Document, Format, Style};
use crate::solve::{Status, Stop};

/// A comparison draws each variant once, so one colourway is all that it can show.
const COMPARED_COLOURWAYS: usize = 1;
/// The longest that a document waits for one search for colourways. It is whole without them.
const MAX_COLOURING_TIME: Duration = Duration::from_secs(2);

/// What a document holds. The default is what every front gives unasked.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How many colourways to find for a design that has none. With 0 it is drawn in lines.
    pub colourways: Option<usize>,
    /// The bodies that a spec sheet gives measurements for, in place of those like the brief's.
    pub sizes: Vec<Id>,
    /// What a comparison ranks by, in place of the ranking of its first design's brief.
    pub weights: Option<Amounts>,
    /// Whether a comparison leaves out the rows in which all designs agree.
    pub differences_only: bool,
}

impl Options {
    /// Refuses names that `catalog` lacks. A front can ask this before it spends a search.
    pub fn check(&self, catalog: &Catalog) -> Result<(), Error> {
        let mut sizes = self.sizes.iter();
        match sizes.find(|id| !catalog.contains(Kind::Body, id)) {
            Some(id) => Err(catalog.unknown(Kind::Body, id).into()),
            None => Ok(()),
        }
    }
}

/// A document with its figures and colours settled. Its pages are drawn only when it is written.
#[derive(Debug)]
pub struct Report {
    pub content: Content,
    pub notes: Vec<Note>,
}

#[derive(Debug)]
pub enum Content {
    SpecSheet {
        profile: Box<Profile>,
        sizes: Vec<Id>,
    },
    LineSheet {
        models: Vec<Profile>,
        /// No such series has a total penalty below this.
        bound: Amount,
    },
    Comparison {
        comparison: Comparison,
        differences_only: bool,
    },
    Tradeoff {
        /// Every point, for the chart.
        points: Vec<Variant>,
        figures: [Figure; 2],
        /// As many of the points as a comparison holds.
        comparison: Comparison,
        differences_only: bool,
    },
}

impl Report {
    /// Lays out its text, tables and sketches.
    pub fn compose(&self) -> Document {
        match &self.content {
            Content::SpecSheet { profile, sizes } => report::spec_sheet(profile, sizes),
            Content::LineSheet { models, bound } => report::line_sheet(models, Some(*bound)),
            Content::Comparison {
                comparison,
                differences_only,
            } => report::comparison(comparison, *differences_only),
            Content::Tradeoff {
                points,
                figures,
                comparison,
                differences_only,
            } => report::tradeoff(points, *figures, comparison, *differences_only),
        }
    }
}

/// The spec sheet of one design.
pub fn spec_sheet(design: &Design, options: &Options, stop: &Stop) -> Result<Report, Error> {
    options.check(&design.task.catalog)?;
    let mut designs = [design.clone()];
    let notes = colour(&mut designs, colourways::USUAL_COUNT, options, stop)?;

    // The best variant of a brief is the design of that brief, and needs no number.
    let mut profile = Box::new(designs[0].profile());
    profile.name = match design.label {
        Label::Variant(1) => design.task.title().to_owned(),
        _ => design.full_name(),
    };

    let sizes = options.sizes.clone();
    let content = Content::SpecSheet { profile, sizes };
    Ok(Report { content, notes })
}

/// The document that a set makes: a comparison of alternatives, the line sheet of a series, or a
/// trade-off's chart with a comparison of its points.
pub fn of_set(set: &DesignSet, options: &Options, stop: &Stop) -> Result<Report, Error> {
    let task = &set.designs.first().ok_or(Error::NoDesign)?.task;
    let differences_only = options.differences_only;

    let (content, notes) = match set.kind {
        SetKind::Series { bound } => {
            let mut designs = set.designs.clone();
            let notes = colour(&mut designs, colourways_of_series(task), options, stop)?;
            let models = designs.iter().map(Design::profile).collect();
            (Content::LineSheet { models, bound }, notes)
        }
        SetKind::Alternatives => {
            let (comparison, notes) = compare_in_colour(set.designs.clone(), options, stop)?;
            let content = Content::Comparison {
                comparison,
                differences_only,
            };
            (content, notes)
        }
        SetKind::Tradeoff { figures } => {
            let (comparison, notes) = compare_in_colour(spread(&set.designs), options, stop)?;
            let content = Content::Tradeoff {
                points: set.variants(),
                figures,
                comparison,
                differences_only,
            };
            (content, notes)
        }
    };
    Ok(Report { content, notes })
}

/// The designs side by side and ranked, by `weights` or else as the first one's brief says.
pub fn compare(designs: &[Design], weights: Option<&Amounts>) -> Result<Comparison, Error> {
    let first = designs.first().ok_or(Error::NoDesign)?;
    let weights = weights.unwrap_or(&first.task.brief.ranking);
    let profiles = designs.iter().map(Design::profile).collect();
    Ok(Comparison::new(profiles, weights)?)
}

/// Writes `document` whole or not at all, in the format that the extension of `path` names.
pub fn write(document: &Document, path: &Path, style: Style) -> Result<Vec<Note>, Error> {
    let format = Format::of(path)?;
    document.save(path, style).map_err(Error::Output)?;

    let missing = document.missing_characters(format);
    Ok(Vec::from_iter(Note::missing_characters(missing, "PDF")))
}

/// Opens a written document in the system's viewer.
pub fn open(path: &Path) -> Result<(), Error> {
    report::open(path).map_err(Error::Output)
}

/// Sends a written PDF or text file to the default printer.
pub fn print(path: &Path) -> Result<(), Error> {
    report::print(path).map_err(Error::Output)
}

fn compare_in_colour(
    mut designs: Vec<Design>,
    options: &Options,
    stop: &Stop,
) -> Result<(Comparison, Vec<Note>), Error> {
    // Alternatives are not worn together, so each gets the colours that suit it best.
    let mut notes = Vec::new();
    for alone in designs.chunks_mut(1) {
        notes.extend(colour(alone, COMPARED_COLOURWAYS, options, stop)?);
    }
    notes.dedup();

    Ok((compare(&designs, options.weights.as_ref())?, notes))
}

/// How many colourways a line sheet shows unasked: what the brief says, even if that is 0.
fn colourways_of_series(task: &Task) -> usize {
    match task.brief.series.colourways {
        Some(count) => (count as usize).min(MAX_COLOURWAYS),
        None => colourways::USUAL_COUNT,
    }
}

/// Gives `designs` colourways in common, unless they have some: as many as `options` asks for, or
/// else `usual`.
fn colour(
    designs: &mut [Design],
    usual: usize,
    options: &Options,
    stop: &Stop,
) -> Result<Vec<Note>, Error> {
    let Some(first) = designs.first().filter(|first| first.colourways.is_empty()) else {
        return Ok(Vec::new());
    };
    let catalog = &first.task.catalog;
    let can_show_colours = !catalog.colours.is_empty() && !catalog.blocks.is_empty();
    let count = match options.colourways {
        Some(asked) => asked,
        None if can_show_colours => usual,
        None => 0,
    };
    if count == 0 {
        return Ok(Vec::new());
    }

    let colouring = match colourways::find(designs, count, &stop.within(MAX_COLOURING_TIME)) {
        Ok(colouring) => colouring,
        // Colours that nobody asked for are no reason to refuse the document.
        Err(Error::Mistakes(mistakes)) if options.colourways.is_none() => {
            let mistakes = mistakes.0.into_iter();
            return Ok(mistakes.map(Note::UnusableColourRules).collect());
        }
        Err(error) => return Err(error),
    };

    for design in designs {
        design.colourways = colouring.colourways();
    }
    Ok(match colouring.status {
        Status::Optimal => Vec::new(),
        Status::Infeasible => vec![Note::NoColourway],
        Status::Feasible | Status::Unknown => vec![Note::ColouringStopped],
    })
}

/// As many of `points` as a comparison holds, evenly spaced from the first to the last.
fn spread(points: &[Design]) -> Vec<Design> {
    let last = points.len().saturating_sub(1);
    let mut places: Vec<usize> = (0..MAX_COMPARED)
        .map(|slot| slot * last / (MAX_COMPARED - 1))
        .collect();
    places.dedup();
    places
        .into_iter()
        .filter_map(|place| points.get(place).cloned())
        .collect()
}
