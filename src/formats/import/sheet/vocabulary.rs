//! Works out what headings mean in one catalog, and which row of a sheet is its header.

use super::grid::{Grid, Row};
use super::header::{Column, Content, HEADER_SEARCH_ROWS, Header, MAX_COLUMNS, Meaning};
use super::headings::{self, FALLBACK_NAME_HEADINGS};
use super::measure_heading;
use crate::catalog::{Catalog, Id, Kind};
use crate::formats::import::measures::MeasureIndex;
use crate::formats::import::names::{NameIndex, is_one_of, normalise};
use crate::formats::import::number::is_number;
use crate::formats::import::unit::split_name_and_unit;

/// A longer cell is prose, and is not tried as a heading.
const MAX_HEADING_BYTES: usize = 300;

/// The headings that mean something in one catalog.
pub struct Vocabulary<'a> {
    catalog: &'a Catalog,
    resources: NameIndex,
    indicators: NameIndex,
    assortments: NameIndex,
    measures: MeasureIndex,
}

impl<'a> Vocabulary<'a> {
    pub fn new(catalog: &'a Catalog) -> Vocabulary<'a> {
        Vocabulary {
            catalog,
            resources: NameIndex::new(catalog, Kind::Resource),
            indicators: NameIndex::new(catalog, Kind::Indicator),
            assortments: NameIndex::new(catalog, Kind::Assortment),
            measures: MeasureIndex::new(catalog),
        }
    }

    /// The header for any of `contents` that has the most known headings.
    ///
    /// A tie goes to the highest row, and then to the content that is listed last.
    pub fn find_header(&self, grid: &Grid, contents: &[Content]) -> Option<Header> {
        // `max_by_key` keeps the last of equals, so the rows are tried from the bottom up.
        let rows = grid.rows.iter().take(HEADER_SEARCH_ROWS).enumerate().rev();
        let headers = rows.flat_map(|(index, row)| {
            contents
                .iter()
                .filter_map(move |&content| self.read_header(content, index, row))
        });
        headers.max_by_key(|header| header.columns.len())
    }

    /// `row` as the header of a sheet of `content`, if it has the columns that such a sheet needs.
    pub fn read_header(&self, content: Content, row_index: usize, row: &Row) -> Option<Header> {
        let cells = row.cells.iter().take(MAX_COLUMNS);
        let mut columns: Vec<_> = cells
            .filter_map(|cell| self.column(content, cell.position, &cell.text))
            .collect();

        let is_header = match content {
            Content::Components => {
                add_fallback_name(row, &mut columns);
                heads_components(row, &columns)
            }
            Content::Rules => has_field(&columns, "require") && columns.len() > 1,
            Content::Bodies => heads_bodies(row, &columns),
            Content::Colours => {
                take_second_name_as_hex(&mut columns);
                heads_colours(&columns)
            }
        };
        is_header.then_some(Header {
            content,
            row_index,
            columns,
        })
    }

    /// The column that `heading` makes in a sheet of `content`, if the heading is understood.
    pub fn column(&self, content: Content, position: usize, heading: &str) -> Option<Column> {
        if heading.len() > MAX_HEADING_BYTES {
            return None;
        }

        if let Some((meaning, rank)) = self.meaning(content, heading) {
            return Some(Column {
                rank,
                ..Column::new(position, heading, meaning)
            });
        }

        if let Some((name, unit)) = split_name_and_unit(heading)
            && let Some((meaning, rank)) = self.meaning(content, name.trim())
        {
            return Some(Column {
                unit: unit.to_owned(),
                rank,
                ..Column::new(position, heading, meaning)
            });
        }

        if content != Content::Bodies {
            return None;
        }
        let read = measure_heading::parse(&self.measures, heading)?;
        Some(Column {
            unit: read.unit,
            rank: read.measure.rank,
            portion: read.portion,
            ..Column::new(position, heading, Meaning::Measure(read.measure.id))
        })
    }

    /// The field or amount that `name` stands for, and the [rank](Column::rank) of that name.
    fn meaning(&self, content: Content, name: &str) -> Option<(Meaning, usize)> {
        // A resource or an indicator hides a field of like name, unless `component.` comes first.
        if content == Content::Components {
            if let Some(unprefixed) = name.strip_prefix("component.")
                && let Some(field) = headings::field_named(content, unprefixed)
            {
                return Some((Meaning::Field(field), 0));
            }
            if let Some(amount) = self.amount(name) {
                return Some((amount, 0));
            }
        }

        let (field, rank) = headings::field_under(content, &normalise(name))?;
        Some((Meaning::Field(field), rank))
    }

    /// Reads `cost`, `uses.cost` or `scores.comfort`, perhaps after an assortment: `vest: cost`.
    fn amount(&self, heading: &str) -> Option<Meaning> {
        let (on, name) = match heading.split_once(':') {
            Some((assortment, name)) if !name.is_empty() => {
                let assortment = self.assortments.find(self.catalog, assortment.trim())?;
                (Some(assortment), name.trim())
            }
            _ => (None, heading),
        };
        let (kind, id) = self.resource_or_indicator(name)?;
        Some(Meaning::Amount { kind, id, on })
    }

    fn resource_or_indicator(&self, name: &str) -> Option<(Kind, Id)> {
        // With a prefix, the record need not exist yet.
        for (prefix, kind) in [("uses.", Kind::Resource), ("scores.", Kind::Indicator)] {
            if let Some(word) = name.strip_prefix(prefix)
                && let Ok(id) = Id::parse(word, 1)
            {
                return Some((kind, id));
            }
        }

        if let Some(id) = self.resources.find(self.catalog, name) {
            return Some((Kind::Resource, id));
        }
        if let Some(id) = self.indicators.find(self.catalog, name) {
            return Some((Kind::Indicator, id));
        }

        // A usual resource is added only to a catalog that has no resources of its own.
        let id = headings::usual_resource_under(&normalise(name))?;
        let resources = &self.catalog.resources;
        let is_available = resources.is_empty() || resources.contains_key(id);
        is_available.then(|| (Kind::Resource, Id::from(id)))
    }
}

fn has_field(columns: &[Column], field: &str) -> bool {
    columns.iter().any(|column| column.is_field(field))
}

/// Takes a heading such as `Fabric` for the names, if no column has names or ids.
fn add_fallback_name(row: &Row, columns: &mut Vec<Column>) {
    if columns.iter().any(Column::is_id_or_name) {
        return;
    }
    for cell in row.cells.iter().take(MAX_COLUMNS) {
        let is_unread = columns.iter().all(|other| other.position != cell.position);
        if is_unread && is_one_of(&cell.text, FALLBACK_NAME_HEADINGS) {
            let name = Meaning::Field("name");
            columns.push(Column::new(cell.position, &cell.text, name));
            return;
        }
    }
}

/// `Colour` usually heads names. Beside `Name`, and with no other values, it heads the values.
fn take_second_name_as_hex(columns: &mut [Column]) {
    let names = columns.iter().filter(|column| column.is_field("name"));
    let has_values = has_field(columns, "hex") || has_field(columns, "red");
    if names.count() == 2
        && !has_values
        && let Some(worst_named) = columns.iter_mut().max_by_key(|column| column.rank)
    {
        worst_named.meaning = Meaning::Field("hex");
    }
}

/// Components need a name or an id, and a column that says something about them. A row of nothing
/// but known headings will also do, if it has both ids and names.
fn heads_components(row: &Row, columns: &[Column]) -> bool {
    let has_id = has_field(columns, "id");
    let has_name = has_field(columns, "name");
    let has_data = columns.iter().any(|column| {
        !column.is_id_or_name() && !column.is_field("unit") && !column.is_field("currency")
    });
    let is_list_of_names = has_id && has_name && columns.len() == row.cells.len();
    (has_id || has_name) && (has_data || is_list_of_names)
}

/// A size chart needs a measure and one more known heading. A single measure will also do beside
/// one word of any kind, which then heads the sizes.
fn heads_bodies(row: &Row, columns: &[Column]) -> bool {
    let has_measure = columns.iter().any(|column| column.measure().is_some());
    let is_pair_of_words = row.cells.len() == 2 && !row.texts().any(is_number);
    has_measure && (columns.len() > 1 || is_pair_of_words)
}

fn heads_colours(columns: &[Column]) -> bool {
    let has_channels = ["red", "green", "blue"]
        .iter()
        .all(|channel| has_field(columns, channel));
    has_field(columns, "hex") || has_channels
}
