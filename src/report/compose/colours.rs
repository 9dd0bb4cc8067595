//! A report's colourways: finding some, and showing them as swatches and as a table.

use std::time::Duration;

use indexmap::IndexSet;

use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, Id, Kind, Mistake, Rgb};
use crate::design::colour;
use crate::design::quality::{capitalised, harmony};
use crate::model::{Task, Variant};
use crate::report::document::{Cell, Column, Row, Table, Tone};
use crate::sketch;
use crate::solve::Stop;

/// How many a spec sheet or a line sheet has, unless told.
pub const USUAL_COLOURWAYS: usize = 3;
/// The search for variants may have used up the time limit, so this one has its own.
const COLOURING_TIME: Duration = Duration::from_secs(2);

pub const HARMONY: (&str, &str) = (
    "Colour harmony",
    "The mean Ou-Luo score of the colourway's pairs of colours, to two places. More is better, and below 0 they clash.",
);

/// How many colourways a report gets unasked: `usual`, where the catalog has colours and drawings.
pub fn unasked(task: &Task, usual: usize) -> usize {
    if task.catalog.colours.is_empty() || task.catalog.blocks.is_empty() {
        0
    } else {
        usual
    }
}

/// Up to `count` colourways that `models` share.
pub fn colourways(
    task: &Task,
    models: &[Variant],
    count: usize,
) -> Result<Vec<Colourway>, Mistake> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let (zones, stop) = (
        sketch::zones_of(task, models),
        Stop::new().within(COLOURING_TIME),
    );
    Ok(colour::colourways(task, models, &zones, count, &stop)?.records())
}

/// Its different colours.
pub fn swatches(catalog: &Catalog, colourway: &Colourway) -> Vec<Rgb> {
    let looks = colourway
        .looks(catalog)
        .into_values()
        .flat_map(|zones| zones.into_values());
    looks.collect::<IndexSet<_>>().into_iter().collect()
}

/// What to call the colourway of this index.
pub fn title(index: usize, colourway: &Colourway) -> String {
    if colourway.name.is_empty() {
        format!("Colourway {}", index + 1)
    } else {
        colourway.name.clone()
    }
}

/// The colour of each zone in each colourway, and the harmony of each.
pub fn table(catalog: &Catalog, colourways: &[Colourway]) -> Table {
    let titles = colourways
        .iter()
        .enumerate()
        .map(|(index, own)| Column::words(title(index, own)));
    let columns = [Column::words("Zone")].into_iter().chain(titles);
    let mut table = Table {
        alike: true,
        ..Table::new(columns)
    };
    let garments: IndexSet<&Id> = colourways
        .iter()
        .flat_map(|own| own.colours.keys())
        .collect();
    for &garment in &garments {
        let zones = colourways.iter().filter_map(|own| own.colours.get(garment));
        for zone in zones
            .flat_map(|zones| zones.keys())
            .collect::<IndexSet<_>>()
        {
            let cell = |colourway: &Colourway| {
                let colour = colourway.colours.get(garment)?.get(zone)?;
                let (name, swatch) = (
                    catalog.title(Kind::Colour, colour),
                    colourway.look(catalog, colour),
                );
                Some(Cell {
                    swatch,
                    ..Cell::words(swatch.map_or(name.to_owned(), |rgb| format!("{name} {rgb}")))
                })
            };
            let label = match garments.len() {
                1 => capitalised(zone),
                _ => format!("{}, {zone}", catalog.title(Kind::Assortment, garment)),
            };
            let cells = colourways.iter().map(|own| cell(own).unwrap_or_default());
            table.push(
                [Cell::words(label).toned(Tone::Quiet)]
                    .into_iter()
                    .chain(cells),
            );
        }
    }
    if !table.rows.is_empty() {
        let scores = colourways
            .iter()
            .map(|own| Cell::optional(harmony(catalog, own)));
        let mut cells: Vec<_> = [Cell::words(HARMONY.0)].into_iter().chain(scores).collect();
        Cell::align(&mut cells);
        table.rows.push(Row::Total(cells));
    }
    table
}
