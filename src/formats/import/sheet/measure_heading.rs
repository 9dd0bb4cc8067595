//! What a size chart's heading says beyond the name of a measure: `B. To fit chest (half, cm)`.

use super::super::measures::Measures;
use super::super::names::{is_one_of, key};
use super::super::number::{Unit, name_and_unit};
use crate::catalog::Id;

const HALF: &str = "1/2|½|half|flat|laid flat";
const LEAST: &str = "min|from|от";
const MOST: &str = "max|to|до";
/// With one of these it is another measure than its plain name says.
const ELSEWHERE: &str = "high|upper|top|under|lower|front|back|side|finished|garment";
/// A heading that needed such reading gives way to any that is a measure's own name.
const LOOSE_RANK: usize = 1000;

/// Which part of the measure a column gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Part {
    pub is_half: bool,
    /// One end of a range, whose other end has its own column.
    pub is_least: bool,
    pub is_most: bool,
}

pub struct MeasureHeading {
    pub id: Id,
    pub rank: usize,
    pub unit: String,
    pub part: Part,
}

pub fn read(measures: &Measures, heading: &str) -> Option<MeasureHeading> {
    let find = |name: &str| {
        measures
            .find(name.strip_prefix("mm.").unwrap_or(name))
            .cloned()
    };
    if let Some((id, rank)) = find(heading) {
        return Some(MeasureHeading {
            id,
            rank,
            unit: String::new(),
            part: Part::default(),
        });
    }
    let (name, mut remarks) = split(heading);
    let mut name = plain(&name, &mut remarks);
    let mut take = |words| remarks.extract_if(.., |remark| says(remark, words)).count() > 0;
    let mut part = Part {
        is_half: take(HALF),
        is_least: take(LEAST),
        is_most: take(MOST),
    };
    let is_unit = |remark: &mut String| matches!(Unit::named(remark), Some(Unit::Length(_)));
    let unit = remarks.extract_if(.., is_unit).last().unwrap_or_default();
    if let Some(rest) = name.strip_prefix("полу") {
        (name, part.is_half) = (rest.to_owned(), true);
    }
    let joined =
        |remark| find(&format!("{remark} {name}")).or_else(|| find(&format!("{name} {remark}")));
    let loosely = || {
        let is_elsewhere = remarks.iter().any(|remark| says(remark, ELSEWHERE));
        let either = || {
            name.split('/')
                .flat_map(|one| one.split(" or "))
                .find_map(find)
        };
        let (id, rank) = find(&name).or_else(either).filter(|_| !is_elsewhere)?;
        Some((id, rank + LOOSE_RANK * remarks.len()))
    };
    let (id, rank) = remarks.iter().find_map(joined).or_else(loosely)?;
    let rank = rank + if part.is_half { LOOSE_RANK } else { 0 };
    Some(MeasureHeading {
        id,
        rank,
        unit,
        part,
    })
}

fn says(remark: &str, words: &str) -> bool {
    is_one_of(&key(remark), words)
}

/// What stands outside brackets, and each thing that stands inside, in small letters.
fn split(heading: &str) -> (String, Vec<String>) {
    let (mut name, mut remarks) = (String::new(), Vec::new());
    let heading = heading.to_lowercase();
    for piece in heading.split_inclusive([')', ']', '）']) {
        let (outside, inside) = piece.split_once(['(', '[', '（']).unwrap_or((piece, ""));
        name += outside;
        let inside = inside
            .trim_end_matches([')', ']', '）'])
            .split(',')
            .map(str::trim);
        let inside = inside.map(|remark| remark.strip_prefix("in ").unwrap_or(remark));
        remarks.extend(
            inside
                .filter(|remark| !remark.is_empty())
                .map(str::to_owned),
        );
    }
    (name, remarks)
}

/// `name` without its letter in a diagram, its "to fit", and the words that belong in `remarks`.
fn plain(name: &str, remarks: &mut Vec<String>) -> String {
    let mut name = name.trim();
    if let Some((mark, rest)) = name.split_once(['.', ')', ':'])
        && mark.chars().count() == 1
    {
        name = rest.trim_start();
    }
    name = name.strip_prefix("to fit ").unwrap_or(name);
    while let Some((rest, unit)) = name_and_unit(name) {
        remarks.push(unit.to_owned());
        name = rest.trim_end_matches([' ', ',']);
    }
    let is_part = |word: &str| [HALF, LEAST, MOST].iter().any(|words| says(word, words));
    let first = name.split_once(' ').filter(|(word, _)| is_part(word));
    let last = name
        .rsplit_once(' ')
        .map(|(rest, word)| (word, rest))
        .filter(|(w, _)| is_part(w));
    if let Some((word, rest)) = first.or(last) {
        remarks.push(word.to_owned());
        name = rest;
    }
    name.trim().to_owned()
}
