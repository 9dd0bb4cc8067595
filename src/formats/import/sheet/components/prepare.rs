//! Makes the columns of a sheet of components and the catalog fit each other, before any row is
//! read.

use crate::catalog::{Catalog, Id, Indicator, Kind, Resource};
use crate::formats::import::sheet::header::{Column, Meaning};
use crate::formats::import::sheet::table::Table;

/// Decides what `price` means, and adds the resources and indicators that the header names.
pub fn fit_columns(table: &mut Table<'_>, catalog: &mut Catalog) {
    read_price_as_cost(table, catalog);

    // A `unit` column says what a price is for, and nothing else.
    if let Some(unit) = table.column("unit")
        && !table.has_column("price")
    {
        table.note(format!("ignored the column `{}`", unit.heading));
    }

    for column in &table.columns {
        add_missing_record(column, catalog);
    }

    // A component keeps its amounts in the catalog's order, whatever the sheet's is.
    table.columns.sort_by_key(|column| match &column.meaning {
        Meaning::Amount { kind, id, .. } => catalog.index_of(*kind, id),
        _ => None,
    });
}

/// Takes the `price` column as the cost, in a catalog where nothing is bought by the unit.
fn read_price_as_cost(table: &mut Table<'_>, catalog: &Catalog) {
    let Some(index) = table.columns.iter().position(|c| c.is_field("price")) else {
        return;
    };
    let cost = Meaning::Amount {
        kind: Kind::Resource,
        id: Id::from("cost"),
        on: None,
    };

    let uses_prices = catalog.pricing().is_some();
    let can_have_cost = catalog.resources.is_empty() || catalog.resources.contains_key("cost");
    let has_cost_column = table.columns.iter().any(|column| column.meaning == cost);
    if can_have_cost && !uses_prices && !has_cost_column {
        let heading = &table.columns[index].heading;
        table.note(format!("column `{heading}` was read as `cost`"));
        table.columns[index].meaning = cost;
    }
}

/// Adds the resource or indicator that `column` gives amounts of, if the catalog lacks it.
fn add_missing_record(column: &Column, catalog: &mut Catalog) {
    let Meaning::Amount { kind, id, .. } = &column.meaning else {
        return;
    };
    if catalog.contains(*kind, id) {
        return;
    }

    if *kind == Kind::Resource {
        let resource = Resource {
            unit: column.unit.clone(),
            ..Resource::default()
        };
        catalog.insert(id.clone(), resource);
    } else {
        catalog.insert(id.clone(), Indicator::default());
    }
}
