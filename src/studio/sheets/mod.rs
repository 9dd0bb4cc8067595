//! Drawing sheets of sketches: of designs, colourways, saved variants, components and measures.

mod look;
mod sheet;

use std::sync::Arc;

pub use self::look::{Flats, Look, ZoneColour};
pub use self::sheet::{Sheet, SheetFile};
use super::colourways;
use super::design::{Design, Label};
use super::error::Error;
use super::set::DesignSet;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, ComponentName, Id, Kind, Mistake};
use crate::printable::counted;
use crate::sketch::{self, Colours, Sketcher};
use crate::solve::Stop;

/// The most variants that may be asked for on one sheet.
pub const MAX_SKETCHES: usize = 200;

/// A sketch of each design of `set`.
pub fn of_designs(set: &DesignSet, look: &Look, stop: &Stop) -> Result<Sheet, Error> {
    let catalog = &set.designs.first().ok_or(Error::NoDesign)?.task.catalog;
    let is_alone = set.designs.len() == 1;

    Sheet::draw(catalog, &set.designs, look.columns, stop, |design| {
        let colourway = match look.colourway {
            Some(rank) => Some(ranked_colourway(design, rank, stop)?),
            None => design.colourways.first().cloned(),
        };
        let sketch = draw_design(design, colourway.as_ref(), look)?;
        Ok((caption(design, is_alone), sketch))
    })
}

/// Each design of `set` in each of the colourways that they share, a colourway to a row. Without
/// colourways they are drawn in lines.
pub fn of_colourways(set: &DesignSet, on_figure: bool, stop: &Stop) -> Result<Sheet, Error> {
    let first = set.designs.first().ok_or(Error::NoDesign)?;
    let is_alone = set.designs.len() == 1;

    // A grid of models by colourways has room for only one view of each.
    let is_grid = !is_alone && first.colourways.len() > 1;
    let flats = match (on_figure, is_grid) {
        (true, _) => Flats::None,
        (false, true) => Flats::Layered,
        (false, false) => Flats::FrontAndBack,
    };
    let look = Look {
        figure: on_figure,
        flats,
        columns: is_grid.then_some(set.designs.len()),
        ..Look::default()
    };

    let mut rows: Vec<Option<&Colourway>> = first.colourways.iter().map(Some).collect();
    if rows.is_empty() {
        rows.push(None);
    }
    let cells: Vec<(&Design, Option<&Colourway>)> = rows
        .into_iter()
        .flat_map(|colourway| set.designs.iter().map(move |design| (design, colourway)))
        .collect();

    let catalog = &first.task.catalog;
    Sheet::draw(
        catalog,
        &cells,
        look.columns,
        stop,
        |&(design, colourway)| {
            let caption = match colourway {
                Some(colourway) if is_alone => colourway.name.clone(),
                _ => design.name(),
            };
            Ok((caption, draw_design(design, colourway, &look)?))
        },
    )
}

/// The saved variants `ids`, or all of them if none is named.
///
/// Each is drawn from its record alone, so it keeps the parts that its garment no longer offers.
pub fn of_saved(catalog: &Catalog, ids: &[Id], look: &Look, stop: &Stop) -> Result<Sheet, Error> {
    let ids: Vec<&Id> = match ids {
        [] if catalog.variants.is_empty() => return Err(Mistake::new("no variant is saved").into()),
        [] => catalog.variants.keys().collect(),
        named => named.iter().collect(),
    };
    let asked_body = look.body_in(catalog)?;

    Sheet::draw(catalog, &ids, look.columns, stop, |&id| {
        let Some(saved) = catalog.variants.get(id) else {
            return Err(catalog.unknown(Kind::Variant, id).into());
        };
        let own_body = saved.brief_in(catalog).body;
        let own_body = own_body.and_then(|id| catalog.bodies.get(&id));

        let sketcher = Sketcher::new(catalog, &saved.garments(), &saved.components)
            .body(asked_body.or(own_body.map(Arc::as_ref)));
        let colours = colours_of(catalog, saved.colourways.first());
        let caption = catalog.title(Kind::Variant, id).to_owned();
        Ok((caption, look.draw(catalog, sketcher, colours)?))
    })
}

/// Each component of `assortment` on a plain garment: those of `groups`, or else all that have a
/// drawing.
pub fn of_components(
    catalog: &Catalog,
    assortment: &str,
    groups: &[Id],
    look: &Look,
    stop: &Stop,
) -> Result<Sheet, Error> {
    let body = look.body_in(catalog)?;
    let components = components_to_show(catalog, assortment, groups)?;
    if components.is_empty() {
        let plain = Sketcher::new(catalog, &[assortment.into()], &[]).flats()?;
        let cells = vec![(String::new(), plain)];
        return Ok(Sheet::of_cells(catalog, cells, look.columns));
    }

    // The accent that marks the component would spoil a sketch in colour.
    let is_in_colour = look.figure || !look.colours.is_empty();
    Sheet::draw(catalog, &components, look.columns, stop, |name| {
        let mut sketcher = Sketcher::showing(catalog, name).body(body);
        if is_in_colour {
            sketcher = sketcher.highlight(None);
        }
        let sketch = look.draw(catalog, sketcher, Colours::new())?;
        Ok((name.component.to_string(), sketch))
    })
}

/// Where each measure that has a diagram is taken.
pub fn of_measures(catalog: &Catalog, look: &Look) -> Result<Sheet, Error> {
    let body = look.body_in(catalog)?;
    let mut cells = Vec::new();
    for id in catalog.measures.keys() {
        if let Ok(diagram) = sketch::measure_diagram(catalog, id, body) {
            cells.push((catalog.title(Kind::Measure, id).to_owned(), diagram));
        }
    }

    if cells.is_empty() {
        return Err(Mistake::new("nothing to draw: no measure has a diagram").into());
    }
    Ok(Sheet::of_cells(catalog, cells, look.columns))
}

fn draw_design(
    design: &Design,
    colourway: Option<&Colourway>,
    look: &Look,
) -> Result<sketch::Sketch, Error> {
    let catalog = &design.task.catalog;
    let components = &design.variant.components;
    tracing::info!(name = %design.label, ?components, "drawing");

    let body = look.body_in(catalog)?.or(design.task.body());
    let sketcher = Sketcher::of(&design.task, &design.variant).body(body);
    look.draw(catalog, sketcher, colours_of(catalog, colourway))
}

fn colours_of(catalog: &Catalog, colourway: Option<&Colourway>) -> Colours {
    colourway.map_or_else(Colours::new, |colourway| colourway.looks(catalog))
}

/// A brief's only variant on a sheet needs no caption; among others it shows how good it is.
fn caption(design: &Design, is_alone: bool) -> String {
    match design.label {
        Label::Variant(_) | Label::Random(_) if is_alone => String::new(),
        Label::Variant(_) => format!("{}, penalty {}", design.label, design.variant.penalty),
        Label::Random(number) => number.to_string(),
        _ => design.name(),
    }
}

/// The design's best colourway if `rank` is 1, its second best if 2, and so on.
fn ranked_colourway(design: &Design, rank: usize, stop: &Stop) -> Result<Colourway, Error> {
    let found = colourways::find(std::slice::from_ref(design), rank, stop)?.colourways();
    match found.get(rank.saturating_sub(1)) {
        Some(colourway) => Ok(colourway.clone()),
        None if stop.is_due() => Err(Error::Stopped),
        None => {
            let count = counted(found.len(), "colourway");
            Err(Mistake::new(format!("the variant has {count}")).into())
        }
    }
}

/// The components that a contact sheet shows, in the order of the assortment's groups.
fn components_to_show(
    catalog: &Catalog,
    assortment: &str,
    groups: &[Id],
) -> Result<Vec<ComponentName>, Mistake> {
    let Some((garment, record)) = catalog.assortments.get_key_value(assortment) else {
        return Err(catalog.unknown(Kind::Assortment, assortment));
    };
    if let Some(foreign) = groups.iter().find(|id| !record.groups.contains(id)) {
        let known = record.groups.iter().map(Id::as_str);
        return Err(Mistake::unknown(
            &format!("{garment} group"),
            foreign,
            known,
        ));
    }

    let mut shown: Vec<&Id> = sketch::offered(catalog, garment)
        .filter(|id| match groups {
            [] => catalog.drawings.contains_key(*id),
            _ => groups.iter().any(|group| group.as_str() == id.group()),
        })
        .collect();
    shown.sort_by_key(|id| {
        let mut groups = record.groups.iter();
        groups.position(|group| group.as_str() == id.group())
    });

    let names = shown.into_iter().map(|id| ComponentName {
        garment: garment.clone(),
        component: id.clone(),
    });
    Ok(names.collect())
}
