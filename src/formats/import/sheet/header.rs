//! What a sheet's header row says: what the sheet holds, and what each column means.

use super::measure_heading::Portion;
use crate::catalog::{Id, Kind};

/// The header is looked for in this many rows from the top.
pub const HEADER_SEARCH_ROWS: usize = 50;
/// Only this many cells of a row are tried as headings.
pub const MAX_COLUMNS: usize = 2000;

/// The kind of records that a sheet holds.
///
/// Sheets are imported in this order, so that rules can name the components that came with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    Components,
    Rules,
    Bodies,
    Colours,
}

/// What the cells of a column stand for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A field of the text format, or one that only sheets have, such as `currency` or `red`.
    Field(&'static str),
    /// A component's amount of the resource or indicator `id`.
    Amount {
        kind: Kind,
        id: Id,
        /// The assortment that the amount holds on, or `None` if it holds on all.
        on: Option<Id>,
    },
    /// A measure of a body.
    Measure(Id),
}

/// A column whose heading was understood.
#[derive(Clone, Debug)]
pub struct Column {
    /// The [position](super::grid::Cell::position) of its cells.
    pub position: usize,
    pub heading: String,
    pub meaning: Meaning,
    /// The unit that the header gives for it, as written. It may be empty.
    pub unit: String,
    /// Of two columns with one meaning, the one with the lower rank is read.
    pub rank: usize,
    /// How much of a measure it gives.
    pub portion: Portion,
    /// If it has the lower ends of ranges, the position of the column with the upper ends.
    pub upper_end: Option<usize>,
}

impl Column {
    pub fn new(position: usize, heading: &str, meaning: Meaning) -> Column {
        Column {
            position,
            heading: heading.to_owned(),
            meaning,
            unit: String::new(),
            rank: 0,
            portion: Portion::default(),
            upper_end: None,
        }
    }

    pub fn is_field(&self, field: &str) -> bool {
        matches!(self.meaning, Meaning::Field(name) if name == field)
    }

    /// Whether its cells say which record a row is about.
    pub fn is_id_or_name(&self) -> bool {
        self.is_field("id") || self.is_field("name")
    }

    /// The body measure that it gives, if it gives one.
    pub fn measure(&self) -> Option<&Id> {
        match &self.meaning {
            Meaning::Measure(id) => Some(id),
            _ => None,
        }
    }

    /// Whether its cells are numbers that may have a unit and decimal places.
    pub fn is_numeric(&self) -> bool {
        match self.meaning {
            Meaning::Field(field) => matches!(field, "price" | "weight"),
            Meaning::Amount { .. } | Meaning::Measure(_) => true,
        }
    }
}

/// A row that was recognised as a header.
pub struct Header {
    pub content: Content,
    /// Its index among the rows of the grid.
    pub row_index: usize,
    /// The columns whose headings were understood. Several may have the same meaning.
    pub columns: Vec<Column>,
}
