//! Keeping designs and kernels.
//!
//! Each `add_*` function changes a catalog in memory. [`write`] runs one on a store; the workspace
//! runs it on its own catalog instead, as a step that can be undone.

use super::design::Design;
use super::error::Error;
use super::set::DesignSet;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, Id, Kernel, Kind, Mistake, Record, SavedVariant};
use crate::solve::Stop;
use crate::store::Store;

/// Makes `change` to the store's catalog, all of it or none, and gives what `change` gave.
pub fn write<T>(
    store: &Store,
    stop: &Stop,
    change: impl FnOnce(&mut Catalog) -> Result<T, Error>,
) -> Result<T, Error> {
    let store = store.stopped_by(stop);
    let before = store.load()?;
    let mut after = Catalog::clone(&before);
    let outcome = change(&mut after)?;

    store.apply(&before.changes_to(&after))?;
    Ok(outcome)
}

/// Adds `design` with its colourways as a saved variant called `name`, and gives its id.
pub fn add_design(catalog: &mut Catalog, design: &Design, name: &str) -> Id {
    let brief = design.task.brief_id.clone();
    let mut saved = design.variant.saved(&design.task, brief, name);
    saved.colourways.clone_from(&design.colourways);
    add_record(catalog, saved.into())
}

/// Adds the designs of `set` that are not saved yet, and gives their ids. Each is called `name`
/// and its place in the set: "Spring 1", "Spring 2".
pub fn add_set(catalog: &mut Catalog, set: &DesignSet, name: &str) -> Vec<Id> {
    (1..)
        .zip(&set.designs)
        .filter(|(_, design)| design.saved.is_none())
        .map(|(number, design)| add_design(catalog, design, &format!("{name} {number}")))
        .collect()
}

/// Adds `kernel` under `name`, and gives its id.
pub fn add_kernel(catalog: &mut Catalog, kernel: &Kernel, name: &str) -> Result<Id, Error> {
    if kernel.components.is_empty() {
        return Err(Mistake::new("there is no kernel to save: no shape is chosen").into());
    }
    let named = Kernel {
        name: name.to_owned(),
        ..kernel.clone()
    };
    Ok(add_record(catalog, named.into()))
}

/// Gives the saved variant `id` those of `colourways` that it lacks, and says how many they were.
pub fn add_colourways(
    catalog: &mut Catalog,
    id: &str,
    colourways: &[Colourway],
) -> Result<usize, Error> {
    let Some(saved) = catalog.variants.get(id) else {
        return Err(catalog.unknown(Kind::Variant, id).into());
    };
    let mut saved = SavedVariant::clone(saved);

    // Colourways are the same when they look the same, whatever they are called.
    let known: Vec<_> = saved
        .colourways
        .iter()
        .map(|colourway| colourway.looks(catalog))
        .collect();
    let new = colourways
        .iter()
        .filter(|colourway| !known.contains(&colourway.looks(catalog)));
    saved.colourways.extend(new.cloned());

    let added = saved.colourways.len() - known.len();
    catalog.insert(id.into(), saved);
    Ok(added)
}

/// Adds `record` under a free id that is made from its name, or else from its kind.
fn add_record(catalog: &mut Catalog, record: Record) -> Id {
    let kind = record.kind();
    let wanted = Id::slug(record.name()).unwrap_or(kind.word().into());
    let id = catalog.free_id(kind, &wanted);
    catalog.insert(id.clone(), record);
    id
}
