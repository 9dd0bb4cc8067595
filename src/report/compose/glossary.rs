//! The small print that ends each document and says what its figures mean.

use crate::catalog::{Catalog, Kind};
use crate::report::document::{Document, Table};

/// The name of a figure that Croquis itself defines, with what it means.
#[derive(Clone, Copy)]
pub struct Term {
    pub name: &'static str,
    pub meaning: &'static str,
}

const PENALTY: Term = Term {
    name: "Penalty",
    meaning: "The total weight of the soft rules that are broken; less is better. \
              The score f(z) is the weight of those that are kept.",
};

pub const HARMONY: Term = Term {
    name: "Colour harmony",
    meaning: "The mean Ou-Luo score of the colourway's pairs of colours, to two places. \
              More is better, and below 0 they clash.",
};

/// Adds the penalty, then `terms`, then the catalog's own words on its resources and indicators.
pub fn add(document: &mut Document, catalog: &Catalog, terms: &[Term]) {
    let mut entries = vec![PENALTY.entry()];
    entries.extend(terms.iter().map(Term::entry));

    for (id, resource) in &catalog.resources {
        let title = catalog.title(Kind::Resource, id);
        entries.push((title.to_owned(), resource.about.clone()));
    }
    for (id, indicator) in &catalog.indicators {
        let title = catalog.title(Kind::Indicator, id);
        let meaning = format!("{} {}", indicator.about, indicator.scale);
        entries.push((title.to_owned(), meaning.trim().to_owned()));
    }

    let mut table = Table::terms(entries);
    table.small = true;
    document.add_table("What the figures mean", table);
}

impl Term {
    fn entry(&self) -> (String, String) {
        (self.name.to_owned(), self.meaning.to_owned())
    }
}
