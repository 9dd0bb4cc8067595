//! Reads TOML into a catalog, finding all mistakes in one pass.

use std::collections::{HashMap, HashSet};

use toml::de::DeTable;

use super::locate::Locator;
use super::merger::Merger;
use super::source::Sources;
use crate::catalog::{Catalog, Id, MAX_MISTAKES, Mistake, Mistakes, Remedy, Step};

/// The catalog that `sources` hold.
pub fn load(sources: &Sources) -> Result<Catalog, Mistakes> {
    merge(&Catalog::default(), sources)
}

/// `base` with the records of `sources` added, each replacing any record with its id.
pub fn merge(base: &Catalog, sources: &Sources) -> Result<Catalog, Mistakes> {
    let mut merger = Merger {
        sources: &sources.files,
        catalog: base.clone(),
        origins: HashMap::new(),
        mistakes: Vec::new(),
    };
    let parsed: Vec<_> = sources
        .files
        .iter()
        .map(|f| DeTable::parse_recoverable(&f.text))
        .collect();
    let locators: Vec<_> = (sources.files.iter().zip(&parsed))
        .map(|(source, (root, _))| Locator::new(source, root.get_ref()))
        .collect();
    let mut placed = Vec::new();
    for (file, (root, errors)) in parsed.iter().enumerate() {
        let text = &sources.files[file].text;
        let syntax = errors
            .iter()
            .filter(|error| !is_bare_id(error, text))
            .map(|error| {
                let place = locators[file].place(error.span().unwrap_or_default());
                (Some(file), Mistake::new(error.message()).placed(place))
            });
        placed.extend(syntax.take(MAX_MISTAKES + 1));
        merger.file(file, root.get_ref());
    }
    // What follows a slip in the syntax on its line is only an echo of it.
    let line_of = |file, mistake: &Mistake| (file, mistake.place.as_ref().map(|place| place.line));
    let mut slips = HashSet::new();
    placed.retain(|(file, mistake)| slips.insert(line_of(*file, mistake)));

    let Merger {
        catalog,
        origins,
        mistakes,
        ..
    } = merger;
    let unread: HashSet<_> = mistakes
        .iter()
        .map(|(_, m)| (m.record.clone(), m.path.first().cloned()))
        .collect();
    let between = catalog.mistakes().into_iter().filter_map(|mistake| {
        let file = mistake
            .record
            .as_ref()
            .and_then(|key| origins.get(key))
            .copied();
        // A rule whose `assortments` could not be read would seem to misname every component.
        let is_echo = unread.contains(&(mistake.record.clone(), Some(Step::key("assortments"))));
        (!is_echo).then_some((file, mistake))
    });
    let within = mistakes
        .into_iter()
        .map(|(file, mistake)| (Some(file), mistake));
    for (file, mistake) in within.chain(between).take(MAX_MISTAKES + 1) {
        let mistake = match file {
            Some(file) => locators[file].locate(mistake),
            None => mistake,
        };
        if !slips.contains(&line_of(file, &mistake)) {
            placed.push((file, mistake));
        }
    }
    placed.sort_by_key(|(file, mistake)| (file.is_none(), line_of(*file, mistake)));
    placed.dedup_by(|a, b| {
        a.1.place.is_some() && (&a.1.place, &a.1.message) == (&b.1.place, &b.1.message)
    });
    let strays = placed.split_off(placed.partition_point(|(file, _)| file.is_some()));
    placed.extend(
        upset(strays.into_iter().map(|(_, mistake)| mistake))
            .into_iter()
            .map(|mistake| (None, mistake)),
    );
    if placed.len() > MAX_MISTAKES {
        placed.truncate(MAX_MISTAKES);
        placed.push((None, Mistake::new("there are more; mend these first")));
    }
    Mistakes::check(placed.into_iter().map(|(_, mistake)| mistake).collect())?;
    Ok(catalog)
}

/// The mistakes that a merge would leave in records from before it. Of many, a few are given,
/// since they mean that the two knowledge bases do not belong together.
fn upset(mistakes: impl Iterator<Item = Mistake>) -> Vec<Mistake> {
    const SHOWN: usize = 5;
    let mut mistakes: Vec<_> = mistakes.collect();
    mistakes.dedup_by(|a, b| (&a.record, &a.message) == (&b.record, &b.message));
    if mistakes.len() > SHOWN {
        let mut causes = HashSet::new();
        mistakes.retain(|mistake| causes.insert(mistake.message.clone()));
        mistakes.truncate(SHOWN);
        mistakes.push(
            Mistake::new(
                "these records are already in the store, and more would break too, because the \
             import replaces what they rest on",
            )
            .with_remedy(Remedy::UseSeparateStore),
        );
    }
    mistakes
}

/// Whether `error` is only that an id in another script has no quotes. TOML wants them, but the
/// parser reads on as if they were there, and a designer should not have to care.
fn is_bare_id(error: &toml::de::Error, text: &str) -> bool {
    let blamed = error
        .span()
        .and_then(|span| text.get(span))
        .unwrap_or_default();
    error.message().starts_with("invalid unquoted key") && Id::parse(blamed, 1).is_ok()
}
