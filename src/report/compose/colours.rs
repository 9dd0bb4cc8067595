//! Shows a report's colourways as swatches and as a table.

use indexmap::{IndexMap, IndexSet};

use super::glossary::HARMONY;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, Id, Kind, Rgb};
use crate::design::quality::harmony;
use crate::printable::capitalised;
use crate::report::document::{Cell, Column, Table, Tone};

/// The colours of a colourway, each once.
pub fn swatches(catalog: &Catalog, colourway: &Colourway) -> Vec<Rgb> {
    let mut colours = IndexSet::new();
    for zones in colourway.looks(catalog).into_values() {
        colours.extend(zones.into_values());
    }
    colours.into_iter().collect()
}

/// The colourway's name, or else one made from its `index` among the others.
pub fn title(index: usize, colourway: &Colourway) -> String {
    if colourway.name.is_empty() {
        format!("Colourway {}", index + 1)
    } else {
        colourway.name.clone()
    }
}

/// The colour of each zone in each colourway, and the harmony of each colourway.
pub fn table(catalog: &Catalog, colourways: &[Colourway]) -> Table {
    let columns = colourways
        .iter()
        .enumerate()
        .map(|(index, colourway)| Column::words(title(index, colourway)));
    let mut table = Table::side_by_side([Column::words("Zone")], columns);

    let zones_by_garment = coloured_zones(colourways);
    let is_outfit = zones_by_garment.len() > 1;
    for (garment, zones) in zones_by_garment {
        for zone in zones {
            let label = if is_outfit {
                format!("{}, {zone}", catalog.title(Kind::Assortment, garment))
            } else {
                capitalised(zone)
            };
            let colours = colourways
                .iter()
                .map(|colourway| colour_cell(catalog, colourway, garment, zone));
            table.push_labelled([Cell::words(label).toned(Tone::Quiet)], colours);
        }
    }

    if !table.rows.is_empty() {
        let scores = colourways
            .iter()
            .map(|colourway| Cell::optional(harmony(catalog, colourway)));
        table.push_total([Cell::words(HARMONY.name)], scores);
        table.align_last_row();
    }
    table
}

/// For each garment, the zones that any of the colourways gives a colour.
fn coloured_zones(colourways: &[Colourway]) -> IndexMap<&Id, IndexSet<&Id>> {
    let mut zones = IndexMap::<&Id, IndexSet<&Id>>::new();
    for colourway in colourways {
        for (garment, colours) in &colourway.colours {
            zones.entry(garment).or_default().extend(colours.keys());
        }
    }
    zones
}

/// The name, code and swatch of a zone's colour. It is blank if the colourway gives it none.
fn colour_cell(catalog: &Catalog, colourway: &Colourway, garment: &Id, zone: &Id) -> Cell {
    let zones = colourway.colours.get(garment);
    let Some(colour) = zones.and_then(|zones| zones.get(zone)) else {
        return Cell::blank();
    };

    let name = catalog.title(Kind::Colour, colour);
    match colourway.look(catalog, colour) {
        Some(rgb) => Cell {
            swatch: Some(rgb),
            ..Cell::words(format!("{name} {rgb}"))
        },
        None => Cell::words(name),
    }
}
