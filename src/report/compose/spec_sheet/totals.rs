//! The section that says what each garment of an outfit takes of each resource.

use super::resources;
use crate::catalog::Kind;
use crate::design::quality::Profile;
use crate::report::document::{Cell, Column, Document, Table};

pub fn add(document: &mut Document, profile: &Profile) {
    let task = &profile.task;
    if task.catalog.resources.is_empty() {
        return;
    }

    let mut table = Table::keyed([Column::words("Garment")], resources::columns(task));
    for (number, garment) in task.garments.iter().enumerate() {
        let title = task.catalog.title(Kind::Assortment, &garment.id);
        let amounts = resources::total_cells(profile, Some(number));
        table.push_labelled([Cell::words(title)], amounts);
    }
    let totals = resources::total_cells(profile, None);
    table.push_total([Cell::words("Total")], totals);

    document.add_table("Totals by garment", table.aligned());
}
