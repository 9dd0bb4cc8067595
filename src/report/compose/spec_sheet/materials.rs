//! The section on materials and work: how each derived resource comes to its total.
//!
//! A cost, for one, is cloth at its price, sewing time at its rate, and what the components cost
//! outright.

use crate::catalog::{Amount, Kind};
use crate::design::quality::Profile;
use crate::model::{ComponentSlot, Figure};
use crate::report::document::{Cell, Column, Document, Table};

/// A quantity of one resource that adds to another at some rate.
struct Item<'a> {
    title: String,
    quantity: Amount,
    unit: &'a str,
    per_unit: Amount,
}

pub fn add(document: &mut Document, profile: &Profile) {
    let mut table = Table::new([
        Column::words("Item"),
        Column::numbers("Quantity"),
        Column::words("Unit"),
        Column::numbers("Per unit"),
        Column::numbers("Amount"),
    ]);
    for (number, resource) in profile.task.catalog.resources.values().enumerate() {
        if resource.is_derived() {
            add_breakdown(&mut table, profile, number);
        }
    }

    let table = table.without_blank_columns().aligned();
    document.add_table("Materials and work", table);
}

/// Adds the rows that come to the total of `resource`, under its heading.
fn add_breakdown(table: &mut Table, profile: &Profile, resource: usize) {
    let figure = Figure::Resource(resource);
    table.ensure_heading(&profile.task.figure_heading(figure));

    let mut items = priced_items(profile, resource);
    items.extend(rated_items(profile, resource));
    for item in items {
        table.push([
            Cell::words(item.title),
            Cell::number(item.quantity),
            Cell::words(item.unit),
            Cell::number(item.per_unit),
            Cell::number(item.per_unit.times(item.quantity)),
        ]);
    }

    let outright = chosen_components(profile, None)
        .map(|slot| slot.uses[resource])
        .sum();
    table.push_labelled(label_cells("Everything else"), [Cell::number(outright)]);

    let total = profile.variant.figure(figure);
    table.push_total(label_cells("Total"), [Cell::number(total)]);
}

/// The cells before the amount, in a row that has no quantity, unit or rate.
fn label_cells(label: &str) -> [Cell; 4] {
    [
        Cell::words(label),
        Cell::blank(),
        Cell::blank(),
        Cell::blank(),
    ]
}

/// What `resource` buys for each garment at its components' prices, as cost buys cloth.
fn priced_items(profile: &Profile, resource: usize) -> Vec<Item<'_>> {
    let Profile { task, variant, .. } = profile;
    let Some(bought) = task.priced(resource).map(Figure::Resource) else {
        return Vec::new();
    };

    let mut items = Vec::new();
    for (number, garment) in task.garments.iter().enumerate() {
        let priced_components: Vec<_> = chosen_components(profile, Some(number))
            .filter(|slot| !slot.record.price.is_zero())
            .map(ComponentSlot::title)
            .collect();
        if priced_components.is_empty() {
            continue;
        }

        let garment_title = task.catalog.title(Kind::Assortment, &garment.id);
        items.push(Item {
            title: format!("{garment_title}: {}", priced_components.join(", ")),
            quantity: variant.figure_of(bought, Some(number)),
            unit: task.figure_unit(bought),
            per_unit: task.price(&variant.chosen, number),
        });
    }
    items
}

/// What adds to `resource` at a fixed rate, as sewing time adds to cost.
fn rated_items(profile: &Profile, resource: usize) -> Vec<Item<'_>> {
    let Profile { task, variant, .. } = profile;
    let mut items = Vec::new();
    for (source, rate) in task.rates(resource) {
        let source = Figure::Resource(source);
        items.push(Item {
            title: task.figure_title(source).to_owned(),
            quantity: variant.figure_of(source, None),
            unit: task.figure_unit(source),
            per_unit: rate,
        });
    }
    items
}

/// The chosen components of one garment, or for `None` those of all.
fn chosen_components(
    profile: &Profile,
    garment: Option<usize>,
) -> impl Iterator<Item = &ComponentSlot> {
    let Profile { task, variant, .. } = profile;
    task.components_of(garment)
        .filter(|&component| variant.chosen[component])
        .map(|component| &task.components[component])
}
