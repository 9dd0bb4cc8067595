//! Which components several variants have, and where they differ.

use indexmap::IndexMap;

use crate::catalog::{Catalog, Kind};
use crate::design::quality::{self, Profile, Topic};
use crate::printable::dotted;
use crate::report::document::{Block, Cell, Column, Document, Table, Tone};

/// The garments that exactly the same variants have.
///
/// Each such set gets a table of its own. One table for unlike designs, such as a dress and a
/// suit, would be mostly blank.
pub struct GarmentSet {
    /// The names of the variants that have these garments.
    pub variants: Vec<String>,
    /// The garments' component rows, with a cell for each of those variants.
    pub rows: Vec<quality::Row>,
}

/// Sorts the component rows among `rows` by which of `profiles` have their garments.
pub fn garment_sets(profiles: &[Profile], rows: &[quality::Row]) -> Vec<GarmentSet> {
    let mut sets = IndexMap::<Vec<usize>, GarmentSet>::new();
    for row in rows {
        if !matches!(row.topic, Topic::Group(..)) {
            continue;
        }

        // A variant's cell is empty only if it lacks the whole garment.
        let mut columns = Vec::new();
        let mut cells = Vec::new();
        for (column, cell) in row.cells.iter().enumerate() {
            if !cell.text.is_empty() {
                columns.push(column);
                cells.push(cell.clone());
            }
        }

        let set = sets
            .entry(columns)
            .or_insert_with_key(|columns| GarmentSet::new(profiles, columns));
        set.rows.push(quality::Row {
            cells,
            ..row.clone()
        });
    }
    sets.into_values().collect()
}

/// Adds a table for each of `sets`, with the groups in which its variants differ.
pub fn add_differences(document: &mut Document, catalog: &Catalog, sets: &[GarmentSet]) {
    let tables = sets.iter().map(|set| set.differences(catalog));
    document.add("Where they differ", tables.map(Block::Table));
}

impl GarmentSet {
    /// A set without rows yet, for the profiles in these `columns`.
    fn new(profiles: &[Profile], columns: &[usize]) -> GarmentSet {
        let names = columns.iter().map(|&column| profiles[column].name.clone());
        GarmentSet {
            variants: names.collect(),
            rows: Vec::new(),
        }
    }

    /// The components that all its variants have, as [`by_garment`] gives them.
    pub fn common_components(&self, catalog: &Catalog) -> IndexMap<String, String> {
        let common = self.rows.iter().filter(|row| !row.differs());
        by_garment(catalog, common, 0)
    }

    fn differences(&self, catalog: &Catalog) -> Table {
        let variants = self.variants.iter().map(Column::words);
        let mut table = Table::side_by_side([Column::words("Group")], variants);

        for row in self.rows.iter().filter(|row| row.differs()) {
            if let Topic::Group(garment, _) = &row.topic {
                table.ensure_heading(catalog.title(Kind::Assortment, garment));
            }
            let group = Cell::words(&row.label).toned(Tone::Quiet);
            table.push_labelled([group], row.cells.iter().map(component_cell));
        }
        table
    }
}

fn component_cell(cell: &quality::Cell) -> Cell {
    let tone = if cell.text == quality::NO_COMPONENT {
        Tone::Quiet
    } else {
        Tone::Plain
    };
    Cell::words(&cell.text).toned(tone)
}

/// The components that the variant in `column` has in `rows`, as a line of names under each
/// garment's title.
pub fn by_garment<'a>(
    catalog: &Catalog,
    rows: impl Iterator<Item = &'a quality::Row>,
    column: usize,
) -> IndexMap<String, String> {
    let mut names = IndexMap::<&str, Vec<&str>>::new();
    for row in rows {
        if let Topic::Group(garment, _) = &row.topic
            && let Some(cell) = row.cells.get(column)
            && cell.text != quality::NO_COMPONENT
        {
            let title = catalog.title(Kind::Assortment, garment);
            names.entry(title).or_default().push(&cell.text);
        }
    }

    names
        .into_iter()
        .map(|(title, names)| (title.to_owned(), dotted(names)))
        .collect()
}
