//! Reads TOML files into a catalog, and reports all their mistakes together.
//!
//! Reading goes on past every mistake, in three stages: the syntax of each file, the fields of each
//! record, and the agreement between records. A mistake that only follows from one in an earlier
//! stage is left out.

use std::collections::HashSet;

use toml::de::DeTable;

use super::locate::Locator;
use super::merger::{FileIndex, Merger};
use super::source::Sources;
use crate::catalog::{Catalog, Id, Key, MAX_MISTAKES, Mistake, Mistakes, Remedy, Step};

/// The most mistakes that are reported in records which the files did not define.
const MAX_MISTAKES_IN_BASE: usize = 5;

/// The catalog that `sources` hold.
pub fn load(sources: &Sources) -> Result<Catalog, Mistakes> {
    merge(&Catalog::default(), sources)
}

/// `base` with the records of `sources` added, each replacing any record with its id.
pub fn merge(base: &Catalog, sources: &Sources) -> Result<Catalog, Mistakes> {
    let parsed: Vec<_> = sources
        .files
        .iter()
        .map(|source| DeTable::parse_recoverable(&source.text))
        .collect();

    // Read what can be read of each file, whatever is wrong with its syntax.
    let mut merger = Merger::new(&sources.files, base.clone());
    let mut found = FoundMistakes::default();
    let mut locators = Vec::new();
    for (file, (root, errors)) in parsed.iter().enumerate() {
        let source = &sources.files[file];
        let locator = Locator::new(source, root.get_ref());

        let errors = errors
            .iter()
            .filter(|error| !is_bare_id(error, &source.text));
        for error in errors.take(MAX_MISTAKES + 1) {
            let place = locator.place(error.span().unwrap_or_default());
            found.add_syntax_error(file, Mistake::new(error.message()).placed(place));
        }

        merger.read_file(file, root.get_ref());
        locators.push(locator);
    }

    // Add the mistakes within records, and then those between records.
    let between = mistakes_between_records(&merger);
    let within = merger.mistakes.into_iter();
    let within = within.map(|(file, mistake)| (Some(file), mistake));
    for (file, mistake) in within.chain(between).take(MAX_MISTAKES + 1) {
        match file {
            Some(file) => found.add(file, locators[file].locate(mistake)),
            None => found.in_base.push(mistake),
        }
    }

    Mistakes::check(found.into_sorted())?;
    Ok(merger.catalog)
}

/// Whether `error` is only that an id in another script has no quotes. TOML wants them, but the
/// parser reads on as if they were there, and a designer should not have to care.
///
/// The toml crate's errors have no kinds, so its wording is all that tells this one from a
/// repeated key. The tests that use Cyrillic ids fail if that wording changes.
fn is_bare_id(error: &toml::de::Error, text: &str) -> bool {
    let key = error.span().and_then(|span| text.get(span));
    let is_id = key.is_some_and(|key| Id::parse(key, 1).is_ok());
    is_id && error.message().starts_with("invalid unquoted key")
}

/// The mistakes of the merged catalog as a whole, each with the file that defined its record, if
/// one did.
fn mistakes_between_records(merger: &Merger<'_>) -> Vec<(Option<FileIndex>, Mistake)> {
    // A rule whose `assortments` could not be read would seem to misname every component.
    let assortments = Step::key("assortments");
    let skipped: HashSet<Option<&Key>> = merger
        .mistakes
        .iter()
        .filter(|(_, mistake)| mistake.path.first() == Some(&assortments))
        .map(|(_, mistake)| mistake.record.as_ref())
        .collect();

    let mut mistakes = Vec::new();
    for mistake in merger.catalog.mistakes() {
        let record = mistake.record.as_ref();
        if !skipped.contains(&record) {
            let file = record.and_then(|key| merger.origins.get(key)).copied();
            mistakes.push((file, mistake));
        }
    }
    mistakes
}

/// A line of one of the files. Lines sort in reading order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Line {
    file: FileIndex,
    number: usize,
}

impl Line {
    fn of(file: FileIndex, mistake: &Mistake) -> Line {
        let number = mistake.place.as_ref().map_or(0, |place| place.line);
        Line { file, number }
    }
}

/// The mistakes that will be reported.
#[derive(Default)]
struct FoundMistakes {
    in_files: Vec<(Line, Mistake)>,
    /// The mistakes that the merge would leave in records from before it.
    in_base: Vec<Mistake>,
    /// Whatever else is wrong on one of these lines follows from its syntax error.
    lines_with_syntax_error: HashSet<Line>,
}

impl FoundMistakes {
    fn add_syntax_error(&mut self, file: FileIndex, mistake: Mistake) {
        let line = Line::of(file, &mistake);
        if self.lines_with_syntax_error.insert(line) {
            self.in_files.push((line, mistake));
        }
    }

    fn add(&mut self, file: FileIndex, mistake: Mistake) {
        let line = Line::of(file, &mistake);
        if !self.lines_with_syntax_error.contains(&line) {
            self.in_files.push((line, mistake));
        }
    }

    /// The files' mistakes in reading order, and then those in the base, without repeats.
    fn into_sorted(mut self) -> Vec<Mistake> {
        self.in_files.sort_by_key(|&(line, _)| line);
        let mut mistakes: Vec<_> = self
            .in_files
            .into_iter()
            .map(|(_, mistake)| mistake)
            .collect();
        mistakes.dedup_by(|a, b| a.place == b.place && a.message == b.message);
        mistakes.extend(shorten_base_mistakes(self.in_base));

        if mistakes.len() > MAX_MISTAKES {
            mistakes.truncate(MAX_MISTAKES);
            mistakes.push(Mistake::new("there are more; mend these first"));
        }
        mistakes
    }
}

/// Many mistakes in the base mean that the two knowledge bases do not belong together. Then a few
/// with different causes are kept, and a last one says so.
fn shorten_base_mistakes(mut mistakes: Vec<Mistake>) -> Vec<Mistake> {
    mistakes.dedup_by(|a, b| a.record == b.record && a.message == b.message);
    if mistakes.len() <= MAX_MISTAKES_IN_BASE {
        return mistakes;
    }

    let mut causes = HashSet::new();
    mistakes.retain(|mistake| causes.insert(mistake.message.clone()));
    mistakes.truncate(MAX_MISTAKES_IN_BASE);

    let message = "these records are already in the store, and more would break too, because the \
                   import replaces what they rest on";
    mistakes.push(Mistake::new(message).with_remedy(Remedy::UseSeparateStore));
    mistakes
}
