//! Puts the cells of a row in its component. An empty cell changes nothing, and a dash removes a
//! value.

use std::collections::HashSet;

use crate::catalog::{Amount, Amounts, Catalog, Component, Id, Kind, Mistake, Resource};
use crate::formats::import::names::NameIndex;
use crate::formats::import::sheet::amount;
use crate::formats::import::sheet::header::Meaning;
use crate::formats::import::sheet::table::Table;
use crate::formats::import::sheet::table_cell::TableCell;
use crate::formats::import::sheet::table_row::TableRow;

/// Updates components from the rows of one sheet.
pub struct Updater<'a> {
    /// The catalog as it was before the first row.
    before: &'a Catalog,
    assortments: NameIndex,
    /// The groups in which some component had a price.
    priced_groups: HashSet<&'a str>,
}

impl<'a> Updater<'a> {
    pub fn new(before: &'a Catalog) -> Updater<'a> {
        let components = before.components.iter();
        let priced = components.filter(|(_, component)| !component.price.is_zero());
        Updater {
            before,
            assortments: NameIndex::new(before, Kind::Assortment),
            priced_groups: priced.map(|(id, _)| id.group()).collect(),
        }
    }

    /// The component `id` of `catalog`, or a new one, with the cells of `row` put in.
    pub fn updated_component(
        &self,
        row: TableRow<'_>,
        id: &Id,
        catalog: &Catalog,
    ) -> Result<Component, Mistake> {
        let old = catalog.components.get(id);
        let mut component = old.map(|old| Component::clone(old)).unwrap_or_default();

        let name_cell = match old {
            Some(_) => cell_that_renames(row),
            None => cell_that_names(row),
        };
        if let Some(cell) = name_cell {
            cell.update_text(&mut component.name);
        }

        for column in &row.table.columns {
            match (&column.meaning, row.cell(column)) {
                (Meaning::Amount { kind, id, on }, Some(cell)) => {
                    let resource = match kind {
                        Kind::Resource => catalog.resources.get(id).map(|found| &**found),
                        _ => None,
                    };
                    let amounts = amounts_mut(&mut component, *kind, on.as_ref());
                    update_amount(amounts, id, resource, cell)?;
                }
                (Meaning::Amount { kind, id, on }, None) => {
                    let amounts = amounts_mut(&mut component, *kind, on.as_ref());
                    note_kept_amount(row.table, amounts.get(id));
                }
                (Meaning::Field("about"), Some(cell)) => cell.update_text(&mut component.about),
                (Meaning::Field("tags"), Some(cell)) => component.tags = cell.tags(),
                (Meaning::Field("assortments"), Some(cell)) => {
                    component.assortments =
                        cell.records(catalog, Kind::Assortment, &self.assortments)?;
                }
                (Meaning::Field("price"), Some(cell)) => {
                    component.price = self.read_price(cell, id)?;
                }
                _ => {}
            }
        }

        // An assortment that is left without amounts is dropped, unless it was listed so before.
        let empty = Default::default();
        component.on.retain(|assortment, amounts| {
            let was_empty = old.is_some_and(|old| old.on.get(assortment) == Some(&empty));
            *amounts != empty || was_empty
        });
        Ok(component)
    }

    /// The price in `cell` of the component `id`, in the units of the catalog's pricing.
    fn read_price(&self, cell: TableCell<'_>, id: &Id) -> Result<Amount, Mistake> {
        if cell.is_dash() {
            return Ok(Amount::ZERO);
        }
        let Some((cost, bought)) = self.before.pricing() else {
            return amount::read_price(cell, "", "");
        };
        let price = amount::read_price(cell, self.unit_of(cost), self.unit_of(bought))?;

        // The price of a zip or a button was probably meant as its cost, not as a price by the
        // metre.
        let group = id.group();
        if !price.is_zero() && !self.priced_groups.contains(group) {
            cell.table.note(format!(
                "`price` is paid for each unit of {bought}, and nothing in the group `{group}` had \
                 one; what a piece costs goes in a column `{cost}`"
            ));
        }
        Ok(price)
    }

    fn unit_of(&self, resource: &Id) -> &'a str {
        let resource = self.before.resources.get(resource);
        resource.map_or("", |resource| &resource.unit)
    }
}

/// The cell with a new component's display name. An `id` cell of several words will do as one.
fn cell_that_names(row: TableRow<'_>) -> Option<TableCell<'_>> {
    let wordy_id = row.field("id").filter(|id| id.text().contains(' '));
    row.field("name").or(wordy_id)
}

/// The cell with an existing component's new name. Without an id, the name only served to find it.
fn cell_that_renames(row: TableRow<'_>) -> Option<TableCell<'_>> {
    row.field("id").and(row.field("name"))
}

/// The component's amounts of one kind, on the assortment `on` or on all.
fn amounts_mut<'c>(component: &'c mut Component, kind: Kind, on: Option<&Id>) -> &'c mut Amounts {
    let Some(assortment) = on else {
        return match kind {
            Kind::Resource => &mut component.uses,
            _ => &mut component.scores,
        };
    };

    let amounts = component.on.entry(assortment.clone()).or_default();
    match kind {
        Kind::Resource => &mut amounts.uses,
        _ => &mut amounts.scores,
    }
}

/// Sets or removes the amount `id`. `resource` is its record, unless it is an indicator.
fn update_amount(
    amounts: &mut Amounts,
    id: &Id,
    resource: Option<&Resource>,
    cell: TableCell<'_>,
) -> Result<(), Mistake> {
    if cell.is_dash() {
        amounts.shift_remove(id);
        return Ok(());
    }

    let unit = resource.map_or("", |resource| &resource.unit);
    let amount = amount::read(cell, unit)?;
    let has_changed = amounts.insert(id.clone(), amount) != Some(amount);

    // The user may have meant the whole cost, where the catalog adds cloth and labour to it.
    if has_changed
        && let Some(resource) = resource
        && resource.is_derived()
    {
        let sources = resource.price_of.iter().chain(resource.rates.keys());
        let sources: Vec<_> = sources.map(Id::as_str).collect();
        cell.table.note(format!(
            "a component's own `{id}` comes on top of what its {} cost",
            sources.join(" and ")
        ));
    }
    Ok(())
}

/// Says that an empty cell did not remove `kept`, in case the user emptied it for that.
fn note_kept_amount(table: &Table<'_>, kept: Option<&Amount>) {
    if kept.is_some_and(|amount| !amount.is_zero()) {
        table.note("empty cells left their amounts as they were; write - to remove one");
    }
}
