//! Reads a size chart's heading that says more than a measure's name: `B. To fit chest (half, cm)`.
//!
//! Such a heading is taken apart into a name and qualifiers. A qualifier may give the unit, say
//! how much of the measure the column holds, or be part of the name, as in `Bust (high)`.

use crate::formats::import::measures::{MeasureIndex, MeasureMatch};
use crate::formats::import::names::is_one_of;
use crate::formats::import::unit::{is_length, split_name_and_unit};

const HALF_WORDS: &[&str] = &["1/2", "½", "half", "flat", "laid flat"];
/// Russian has one word for a half girth, which starts with this.
const RUSSIAN_HALF_PREFIX: &str = "полу";
const LOWER_END_WORDS: &[&str] = &["min", "from", "от"];
const UPPER_END_WORDS: &[&str] = &["max", "to", "до"];
/// With one of these qualifiers, a heading means another measure than its name alone does.
const OTHER_MEASURE_WORDS: &[&str] = &[
    "high", "upper", "top", "under", "lower", "front", "back", "side", "finished", "garment",
];

/// Added to a heading's rank for each qualifier that is ignored, and for a half girth. So a column
/// that plainly gives the whole measure is preferred.
const INEXACT_RANK_PENALTY: usize = 1000;

const OPENING_BRACKETS: [char; 3] = ['(', '[', '（'];
const CLOSING_BRACKETS: [char; 3] = [')', ']', '）'];

/// How much of a measure a column gives. By default it gives the whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Portion {
    /// Half a girth, as measured on something laid flat.
    pub is_half: bool,
    /// The lower end of a range, whose upper end has a column of its own.
    pub is_lower_end: bool,
    pub is_upper_end: bool,
}

/// All that a heading says about its column.
pub struct MeasureHeading {
    pub measure: MeasureMatch,
    /// Empty if the heading names no unit.
    pub unit: String,
    pub portion: Portion,
}

/// Reads `heading`, if it names a known measure.
pub fn parse(measures: &MeasureIndex, heading: &str) -> Option<MeasureHeading> {
    if let Some(measure) = find_measure(measures, heading) {
        return Some(MeasureHeading {
            measure,
            unit: String::new(),
            portion: Portion::default(),
        });
    }

    let (outside_brackets, mut qualifiers) = split_off_brackets(heading);
    let mut name = bare_name(&outside_brackets, &mut qualifiers);

    // Take out the qualifiers that are not about which measure it is.
    let mut portion = Portion {
        is_half: remove_any(&mut qualifiers, HALF_WORDS),
        is_lower_end: remove_any(&mut qualifiers, LOWER_END_WORDS),
        is_upper_end: remove_any(&mut qualifiers, UPPER_END_WORDS),
    };
    let units = qualifiers.extract_if(.., |qualifier| is_length(qualifier));
    let unit = units.last().unwrap_or_default();
    if let Some(whole) = name.strip_prefix(RUSSIAN_HALF_PREFIX) {
        name = whole;
        portion.is_half = true;
    }

    let mut measure = find_with_qualifier(measures, name, &qualifiers)
        .or_else(|| find_ignoring_qualifiers(measures, name, &qualifiers))?;
    if portion.is_half {
        measure.rank += INEXACT_RANK_PENALTY;
    }
    Some(MeasureHeading {
        measure,
        unit,
        portion,
    })
}

/// The measure `name`, which may be written as in the text format: `mm.bust`.
fn find_measure(measures: &MeasureIndex, name: &str) -> Option<MeasureMatch> {
    let name = name.strip_prefix("mm.").unwrap_or(name);
    measures.find(name).cloned()
}

/// The measure whose name is `name` with one of the qualifiers before or after it.
fn find_with_qualifier(
    measures: &MeasureIndex,
    name: &str,
    qualifiers: &[String],
) -> Option<MeasureMatch> {
    qualifiers.iter().find_map(|qualifier| {
        find_measure(measures, &format!("{qualifier} {name}"))
            .or_else(|| find_measure(measures, &format!("{name} {qualifier}")))
    })
}

/// The measure `name`, or the first known one of `Hips/Seat` or `Bust or chest`.
fn find_ignoring_qualifiers(
    measures: &MeasureIndex,
    name: &str,
    qualifiers: &[String],
) -> Option<MeasureMatch> {
    let is_other_measure = qualifiers
        .iter()
        .any(|qualifier| is_one_of(qualifier, OTHER_MEASURE_WORDS));
    if is_other_measure {
        return None;
    }

    let mut alternatives = name.split('/').flat_map(|part| part.split(" or "));
    let mut measure = find_measure(measures, name)
        .or_else(|| alternatives.find_map(|one| find_measure(measures, one)))?;
    measure.rank += INEXACT_RANK_PENALTY * qualifiers.len();
    Some(measure)
}

/// Removes the qualifiers that are among `words`, and tells whether there were any.
fn remove_any(qualifiers: &mut Vec<String>, words: &[&str]) -> bool {
    let count_before = qualifiers.len();
    qualifiers.retain(|qualifier| !is_one_of(qualifier, words));
    qualifiers.len() < count_before
}

/// The text outside brackets, and each item of the lists inside them, all in small letters.
fn split_off_brackets(heading: &str) -> (String, Vec<String>) {
    let mut name = String::new();
    let mut qualifiers = Vec::new();
    for stretch in heading.to_lowercase().split_inclusive(CLOSING_BRACKETS) {
        let (outside, inside) = stretch
            .split_once(OPENING_BRACKETS)
            .unwrap_or((stretch, ""));
        name += outside;

        for item in inside.trim_end_matches(CLOSING_BRACKETS).split(',') {
            let item = item.trim();
            let qualifier = item.strip_prefix("in ").unwrap_or(item);
            if !qualifier.is_empty() {
                qualifiers.push(qualifier.to_owned());
            }
        }
    }
    (name, qualifiers)
}

/// Strips `text` down to a measure's name, and adds the qualifiers that had no brackets.
fn bare_name<'a>(text: &'a str, qualifiers: &mut Vec<String>) -> &'a str {
    let mut name = text.trim();

    // A letter such as `B.` refers to a diagram.
    if let Some((letter, rest)) = name.split_once(['.', ')', ':'])
        && letter.chars().count() == 1
    {
        name = rest.trim_start();
    }
    name = name.strip_prefix("to fit ").unwrap_or(name);

    while let Some((rest, unit)) = split_name_and_unit(name) {
        qualifiers.push(unit.to_owned());
        name = rest.trim_end_matches([' ', ',']);
    }

    // The portion may be the first word or the last: `½ hip`, `bust min`.
    if let Some((first, rest)) = name.split_once(' ')
        && is_portion_word(first)
    {
        qualifiers.push(first.to_owned());
        name = rest;
    } else if let Some((rest, last)) = name.rsplit_once(' ')
        && is_portion_word(last)
    {
        qualifiers.push(last.to_owned());
        name = rest;
    }
    name.trim()
}

fn is_portion_word(word: &str) -> bool {
    [HALF_WORDS, LOWER_END_WORDS, UPPER_END_WORDS]
        .iter()
        .any(|words| is_one_of(word, words))
}
