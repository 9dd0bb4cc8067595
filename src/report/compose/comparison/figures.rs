//! The tables that set the variants' figures side by side.

use crate::catalog::{Amount, heading_with_unit};
use crate::design::quality::{self, Comparison, Profile, Topic};
use crate::report::compose::wording::variant_columns;
use crate::report::document::{Block, Cell, Column, Document, Table, Tone};

/// Adds the penalty and the other figures of quality, the resources and the indicators.
pub fn add_figures(document: &mut Document, comparison: &Comparison, differences_only: bool) {
    let rows = comparison.shown(differences_only).filter(|row| {
        matches!(
            row.topic,
            Topic::Quality | Topic::Resource | Topic::Indicator
        )
    });
    let table = amount_table(comparison, "Figure", rows);

    let mut sentences = Vec::new();
    if table.has_best() {
        sentences.push("★ marks the best of a row.".to_owned());
    }
    sentences.extend(proof_sentence(&comparison.profiles));

    let note = Block::Note(sentences.join(" "));
    document.add("Figures", [Block::Table(table), note]);
}

/// Adds how many of the rules across garments each variant keeps.
pub fn add_ties(document: &mut Document, comparison: &Comparison, differences_only: bool) {
    let rows = comparison
        .shown(differences_only)
        .filter(|row| row.topic == Topic::Tie);
    let table = amount_table(comparison, "Rules kept", rows);
    document.add_table("Coherence of the outfit", table);
}

/// What the search proved, if all the variants come from one search.
fn proof_sentence(profiles: &[Profile]) -> Option<String> {
    let bound = profiles[0].bound?;
    let is_one_search = profiles.iter().all(|profile| profile.bound == Some(bound));
    if !is_one_search {
        return None;
    }

    let is_reached = profiles.iter().any(|profile| profile.penalty <= bound);
    Some(if is_reached {
        format!("The least possible penalty is {bound}; this is proved.")
    } else {
        format!(
            "The search was cut short: no variant has a penalty below {bound}, \
             but better ones than these may exist."
        )
    })
}

/// A table of `rows` with a column for each variant. `label_title` heads the rows' labels.
fn amount_table<'a>(
    comparison: &Comparison,
    label_title: &str,
    rows: impl Iterator<Item = &'a quality::Row>,
) -> Table {
    let keys = [
        Column::words(label_title),
        Column::numbers("Limit or floor"),
    ];
    let mut table = Table::side_by_side(keys, variant_columns(&comparison.profiles));

    for row in rows {
        if matches!(row.topic, Topic::Resource | Topic::Indicator) {
            table.ensure_heading(comparison.heading(&row.topic));
        }

        let common_bound = row.common_bound();
        let labels = [
            Cell::words(heading_with_unit(&row.label, &row.detail)),
            bound_cell(common_bound),
        ];
        table.push_labelled(labels, row.cells.iter().map(amount_cell));

        let has_bounds = row.cells.iter().any(|cell| cell.bound.is_some());
        if has_bounds && common_bound.is_none() {
            add_bound_row(&mut table, row);
        }
    }
    table.without_blank_columns()
}

/// Adds each variant's own limit or floor on the figure of `row`.
fn add_bound_row(table: &mut Table, row: &quality::Row) {
    let word = if row.topic == Topic::Resource {
        "limit"
    } else {
        "floor"
    };
    let label = Cell::words(format!("{} {word}", row.label)).toned(Tone::Quiet);
    let bounds = row.cells.iter().map(|cell| bound_cell(cell.bound));
    table.push_labelled([label, Cell::blank()], bounds);
}

fn amount_cell(source: &quality::Cell) -> Cell {
    let cell = Cell {
        amount: source.amount,
        bar: source.bar,
        ..Cell::words(&source.text)
    };
    if source.missed {
        cell.toned(Tone::Warning).noted("missed")
    } else if source.best {
        cell.toned(Tone::Best)
    } else {
        cell
    }
}

fn bound_cell(bound: Option<Amount>) -> Cell {
    Cell::optional(bound).toned(Tone::Quiet)
}
