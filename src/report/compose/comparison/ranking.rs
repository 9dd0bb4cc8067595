//! The section that ranks the variants.

use indexmap::IndexSet;

use crate::design::quality::{Comparison, Place};
use crate::printable::dotted;
use crate::report::compose::wording::brief_title;
use crate::report::document::{Block, Cell, Column, Document, Table, Tone};

/// The points of a variant that is the best on every weighted figure.
const FULL_POINTS: f64 = 100.0;

pub fn add(document: &mut Document, comparison: &Comparison) {
    let blocks = [
        Block::Table(place_table(comparison)),
        Block::Note(weights_note(comparison)),
    ];
    document.add("Ranking", blocks);
}

/// What speaks against the variant in `place`. It is empty if nothing does.
pub fn objections(comparison: &Comparison, place: &Place) -> String {
    let profiles = &comparison.profiles;
    let mut objections = Vec::new();
    if !profiles[place.variant].is_valid() {
        objections.push("Not a valid variant".to_owned());
    }
    if let Some(better) = place.dominated_by {
        objections.push(format!("Dominated by {}", profiles[better].name));
    }
    dotted(objections)
}

/// A row for each variant, the winner first.
fn place_table(comparison: &Comparison) -> Table {
    let keys = [Column::numbers("Rank"), Column::words("Variant")];
    let others = [
        Column::words("Brief"),
        Column::numbers("Points"),
        Column::words("Remark"),
    ];
    let mut table = Table::keyed(keys, others);

    let briefs: IndexSet<_> = comparison
        .profiles
        .iter()
        .map(|profile| brief_title(&profile.task))
        .collect();
    let briefs_differ = briefs.len() > 1;

    for place in &comparison.ranking.places {
        let profile = &comparison.profiles[place.variant];
        let tone = if place.rank == 1 {
            Tone::Strong
        } else {
            Tone::Plain
        };
        let brief = if briefs_differ {
            Cell::words(brief_title(&profile.task))
        } else {
            Cell::blank()
        };
        let share = place.points.to_f64() / FULL_POINTS;

        table.push([
            Cell::count(place.rank).toned(tone),
            Cell::words(&profile.name).toned(tone),
            brief,
            Cell::number(place.points).toned(tone).with_bar(share),
            Cell::words(objections(comparison, place)),
        ]);
    }
    table.without_blank_columns().aligned()
}

/// Names the figures that count towards the points, with their weights.
fn weights_note(comparison: &Comparison) -> String {
    let criteria = &comparison.ranking.criteria;
    let weights: Vec<_> = criteria
        .iter()
        .filter(|criterion| !criterion.weight.is_zero())
        .map(|criterion| format!("{} {}", criterion.title, criterion.weight))
        .collect();

    if weights.is_empty() {
        "All weights are 0.".to_owned()
    } else {
        format!("Weights: {}.", weights.join(", "))
    }
}
