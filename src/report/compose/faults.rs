//! The sections on what is wrong with some variants: their warnings, and the soft rules they break.

use super::wording::variant_columns;
use crate::design::quality::{self, Profile, Topic};
use crate::printable::{capitalised, dotted};
use crate::report::document::{Cell, Column, Document, Table, Tone};

/// How to show the rules that all the variants break alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommonBreaches {
    /// Each has a row, as any other rule does.
    Listed,
    /// One row stands for them all.
    Merged,
}

/// Adds the hard constraints that each profile breaks, and how it is out of date.
pub fn add_warnings(document: &mut Document, profiles: &[Profile]) {
    let mut table = Table::headless(2);
    for profile in profiles {
        for (index, caveat) in profile.caveats.iter().enumerate() {
            let name = if index == 0 { &profile.name } else { "" };
            let sentence = format!("{}.", capitalised(caveat.trim_end_matches('.')));
            table.push([
                Cell::words(name).toned(Tone::Warning),
                Cell::words(sentence),
            ]);
        }
    }
    document.add_table("Warnings", table);
}

/// Adds the broken rules among `rows`, and the penalties that their weights add up to.
pub fn add_breaches(
    document: &mut Document,
    profiles: &[Profile],
    rows: &[quality::Row],
    common: CommonBreaches,
) {
    let (listed, merged): (Vec<_>, Vec<_>) = rows
        .iter()
        .filter(|row| row.topic == Topic::Breach)
        .partition(|row| common == CommonBreaches::Listed || row.differs());

    let mut table = Table::side_by_side([Column::words("Rule")], variant_columns(profiles));
    for row in listed {
        let rule = Cell::words(&row.detail).noted(&row.label);
        let weights = row.cells.iter().map(|cell| Cell::optional(cell.amount));
        table.push_labelled([rule], weights);
    }

    if !merged.is_empty() {
        let rules = dotted(merged.iter().map(|row| &row.label));
        let weight = merged
            .iter()
            .filter_map(|row| row.cells.first()?.amount)
            .sum();
        table.push_labelled(
            [Cell::words("Broken by all").noted(rules)],
            vec![Cell::number(weight); profiles.len()],
        );
    }

    if !table.rows.is_empty() {
        let penalties = profiles.iter().map(|profile| Cell::number(profile.penalty));
        table.push_total([Cell::words("Penalty")], penalties);
    }
    document.add_table("Broken soft rules", table.aligned());
}
