//! The section on sizes: finished measurements, and the resources that change with the body.

use indexmap::IndexMap;

use super::resources;
use crate::catalog::{Amount, Brief, Id, Kind, LENGTH_UNIT, Quantity, heading_with_unit};
use crate::design::quality::Profile;
use crate::model::{Task, Variant};
use crate::report::compose::pictures;
use crate::report::document::{Cell, Column, Document, Table, Tone};

/// The most sizes that are shown when none are asked for.
const MAX_USUAL_SIZES: usize = 8;

/// The body of one column. `None` is the standard body, which is drawn when there is no other.
type Size<'a> = Option<&'a Id>;

/// The sizes to show when none are asked for.
///
/// They are the bodies that agree with the brief's own in the catalog's first measure, which is
/// usually the height. For a brief without a body, the catalog's first body stands in.
pub fn usual_sizes(task: &Task) -> Vec<Id> {
    let bodies = &task.catalog.bodies;
    let briefs_body = task.brief.body.as_ref();
    let base = briefs_body
        .and_then(|id| bodies.get_index_of(id))
        .unwrap_or(0);

    let mut similar: Vec<_> = (0..bodies.len())
        .filter(|&body| first_measure(task, body) == first_measure(task, base))
        .collect();

    // Of too many, keep those that are listed nearest to the base, in the catalog's order.
    similar.sort_by_key(|body| body.abs_diff(base));
    similar.truncate(MAX_USUAL_SIZES);
    similar.sort_unstable();

    similar
        .into_iter()
        .filter_map(|body| bodies.get_index(body))
        .map(|(id, _)| id.clone())
        .collect()
}

/// The catalog's first measure, on the body at this position.
fn first_measure(task: &Task, body: usize) -> Option<Amount> {
    let measure = task.catalog.measures.keys().next()?;
    task.catalog.bodies[body].measure(measure)
}

/// Adds a table with a column for each of `bodies`.
pub fn add(document: &mut Document, profile: &Profile, bodies: &[Id]) {
    let sizes: Vec<Size> = if bodies.is_empty() {
        vec![None]
    } else {
        bodies.iter().map(Some).collect()
    };
    let columns = sizes.iter().map(|size| match size {
        Some(body) => Column::numbers(profile.task.catalog.title(Kind::Body, body)),
        None => Column::numbers("Standard body"),
    });
    let mut table = Table::side_by_side([Column::words("Size")], columns);

    // Lengths share their decimal places down a column, and each resource has its own.
    add_measurement_rows(&mut table, profile, &sizes);
    let mut table = table.aligned();
    add_resource_rows(&mut table, profile, &sizes);

    document.add_table("Sizes", table);
}

fn add_measurement_rows(table: &mut Table, profile: &Profile, sizes: &[Size]) {
    let task = &profile.task;
    for garment in &task.garments {
        let title = task.catalog.title(Kind::Assortment, &garment.id);
        let heading = heading_with_unit(&format!("{title}: finished measurements"), LENGTH_UNIT);
        for (name, lengths) in finished_measurements(profile, &garment.id, sizes) {
            table.ensure_heading(&heading);
            table.push_labelled([Cell::words(name)], size_cells(task, sizes, &lengths));
        }
    }
}

/// The garment's finished measurements by name, with a length for each size that has one.
fn finished_measurements(
    profile: &Profile,
    garment: &Id,
    sizes: &[Size],
) -> IndexMap<String, Vec<Option<Amount>>> {
    let bodies = &profile.task.catalog.bodies;
    let mut measurements = IndexMap::new();
    for (column, size) in sizes.iter().enumerate() {
        let body = size.and_then(|id| bodies.get(id)).map(AsRef::as_ref);
        for finished in pictures::sketcher(profile).body(body).finished(garment) {
            let lengths = measurements
                .entry(finished.name)
                .or_insert_with(|| vec![None; sizes.len()]);
            lengths[column] = Some(Quantity::length(finished.mm).amount);
        }
    }
    measurements
}

/// Adds a row for each resource of which some size takes another amount than the variant does.
fn add_resource_rows(table: &mut Table, profile: &Profile, sizes: &[Size]) {
    let Profile { task, variant, .. } = profile;
    let graded: Vec<_> = sizes.iter().map(|&size| grade(profile, size)).collect();

    for figure in resources::figures(task) {
        let amounts: Vec<_> = graded
            .iter()
            .map(|sized| sized.as_ref().map(|sized| sized.figure(figure)))
            .collect();
        let base_amount = Some(variant.figure(figure));
        let changes_with_size = amounts.iter().any(|&amount| amount != base_amount);

        if changes_with_size {
            let label = Cell::words(task.figure_heading(figure));
            table.ensure_heading("Resources");
            table.push_labelled([label], size_cells(task, sizes, &amounts));
            table.align_last_row();
        }
    }
}

/// The same components evaluated on another body, unless the brief cannot be resolved for it.
fn grade(profile: &Profile, size: Size) -> Option<Variant> {
    let brief = Brief {
        body: size.cloned(),
        ..profile.task.brief.clone()
    };
    let task = Task::new(&profile.task.catalog, &brief).ok()?;
    Some(task.evaluate(&profile.variant.chosen))
}

/// A cell for the amount of each size. That of the brief's own body stands out.
fn size_cells(task: &Task, sizes: &[Size], amounts: &[Option<Amount>]) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (&size, &amount) in sizes.iter().zip(amounts) {
        let is_briefs_body = size == task.brief.body.as_ref();
        let tone = if is_briefs_body {
            Tone::Strong
        } else {
            Tone::Plain
        };
        cells.push(Cell::optional(amount).toned(tone));
    }
    cells
}
