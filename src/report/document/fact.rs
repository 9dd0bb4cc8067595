//! The few figures that a section shows in large type.

use super::cell::Cell;
use super::table::Table;
use crate::catalog::with_unit;

/// A labelled figure, such as "Cost: 14.20 EUR".
#[derive(Clone, Debug)]
pub struct Fact {
    pub label: String,
    pub value: Cell,
    /// What follows the value: a unit, words such as "of 12", or nothing.
    pub unit: String,
}

impl Fact {
    /// A fact without a unit.
    pub fn new(label: impl Into<String>, value: Cell) -> Fact {
        Fact {
            label: label.into(),
            value,
            unit: String::new(),
        }
    }

    #[must_use]
    pub fn in_unit(self, unit: impl Into<String>) -> Fact {
        Fact {
            unit: unit.into(),
            ..self
        }
    }

    /// The value with its unit.
    pub fn quantity(&self) -> String {
        with_unit(&self.value.text, &self.unit)
    }
}

impl Table {
    /// One row for each fact, for the formats that have no large type.
    pub fn of_facts(facts: &[Fact]) -> Table {
        let terms = facts
            .iter()
            .map(|fact| (fact.label.clone(), fact.quantity()));
        Table::terms(terms)
    }
}
