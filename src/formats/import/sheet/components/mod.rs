//! Imports a sheet of components, which may describe them in full or only list their prices.
//!
//! `prepare` makes the sheet's columns and the catalog fit each other. Then, for each row,
//! `identify` tells which component it is about, and `update` puts its cells in that component.

mod identify;
mod prepare;
mod update;

use self::identify::{ComponentsByName, Identifier};
use self::update::Updater;
use super::records;
use super::table::Table;
use crate::catalog::{Catalog, Kind, Mistakes};
use crate::formats::import::number::is_number;
use crate::formats::import::wording::shorten;

pub fn import(table: &mut Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    prepare::fit_columns(table, catalog);
    let before = catalog.clone();
    let by_name = ComponentsByName::new(&before);
    drop_subheadings(table, &by_name);

    let mut identifier = Identifier::new(&before, by_name);
    let updater = Updater::new(&before);
    records::import_rows(table, catalog, Kind::Component, |row, catalog| {
        let id = identifier.identify(row, catalog)?;
        let component = updater.updated_component(row, &id, catalog)?;
        catalog.insert(id.clone(), component);
        Ok(id)
    })
}

/// Drops the rows of a supplier's list, such as `COTTONS`, that are one cell and name no component.
///
/// A sheet with ids or groups was made for Croquis, and all its rows are meant as components.
fn drop_subheadings(table: &mut Table<'_>, by_name: &ComponentsByName) {
    if table.has_column("id") || table.has_column("group") {
        return;
    }

    table.drop_rows(|table, row| {
        let [only] = row.cells.as_slice() else {
            return false;
        };
        let is_subheading = !is_number(&only.text) && by_name.get(&only.text).is_empty();
        if is_subheading {
            let text = shorten(&only.text);
            table.note(format!("`{text}` is no component, and was ignored"));
        }
        is_subheading
    });
}
