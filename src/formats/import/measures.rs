//! Tells which body measure a name in a file means, and whether a figure could be a person's.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use indexmap::IndexSet;

use super::names::normalise;
use crate::catalog::{Amounts, Catalog, Id, Quantity};
use crate::formats::text::{self, Sources};

/// The measures that every body has, with the millimetres that people span from infancy on.
pub const CORE_MEASURES: [(&str, RangeInclusive<f64>); 4] = [
    ("height", 450.0..=2300.0),
    ("bust", 380.0..=1900.0),
    ("waist", 380.0..=1900.0),
    ("hip", 380.0..=2100.0),
];

/// The measure that a name means.
#[derive(Clone)]
pub struct MeasureMatch {
    pub id: Id,
    /// Where a file has several names for one measure, the one with the lowest rank is taken. The
    /// measure's id ranks first, then its display name, then its aliases in their order.
    pub rank: usize,
}

/// Finds measures by id, display name or alias.
///
/// It knows the bundled measures as well as the catalog's, so that bodies import into any store.
pub struct MeasureIndex {
    by_name: HashMap<String, MeasureMatch>,
    /// The catalog's measures in their order, and then the bundled ones that it lacks.
    order: IndexSet<Id>,
}

impl MeasureIndex {
    pub fn new(catalog: &Catalog) -> MeasureIndex {
        let source = Sources::text("measures", include_str!("../../../kb/measures.toml"));
        let bundled = text::load(&source).unwrap_or_default();

        // The catalog's measures come last, so that their names replace the bundled ones.
        let mut by_name = HashMap::new();
        for (id, measure) in bundled.measures.iter().chain(&catalog.measures) {
            let aliases = measure.aliases.iter().map(String::as_str);
            let names = [id.as_str(), &measure.name].into_iter().chain(aliases);
            for (rank, name) in names.enumerate() {
                let id = id.clone();
                by_name.insert(lookup_key(name), MeasureMatch { id, rank });
            }
        }
        by_name.remove("");

        let ids = catalog.measures.keys().chain(bundled.measures.keys());
        MeasureIndex {
            by_name,
            order: ids.cloned().collect(),
        }
    }

    pub fn find(&self, name: &str) -> Option<&MeasureMatch> {
        self.by_name
            .get(&lookup_key(name))
            .or_else(|| self.by_name.get(&normalise(name)))
    }

    /// Puts a body's measures in the order in which they are defined.
    pub fn sort(&self, mm: &mut Amounts) {
        mm.sort_by_cached_key(|id, _| self.order.get_index_of(id).unwrap_or(usize::MAX));
    }
}

/// The normalised name, with a `_` at the end if the name has one anywhere.
///
/// An alias with an underscore is some program's own name, and must not match the everyday word:
/// GarmentCode's `waist_line` is not a waistline.
fn lookup_key(name: &str) -> String {
    let mut key = normalise(name);
    if name.contains('_') {
        key.push('_');
    }
    key
}

/// Whether a person could have this measure. Only the core measures are ever doubted.
pub fn is_plausible(measure: &str, mm: f64) -> bool {
    CORE_MEASURES
        .iter()
        .find(|(id, _)| *id == measure)
        .is_none_or(|(_, span)| span.contains(&mm))
}

/// A warning about the first measure of `body` that no person has, if there is one.
pub fn implausibility_warning(body: &str, mm: &Amounts) -> Option<String> {
    let (id, &amount) = mm.iter().find(|(id, mm)| !is_plausible(id, mm.to_f64()))?;
    let length = Quantity::new(amount, "mm");
    Some(format!(
        "the {id} of `{body}` comes to {length}; is the unit right?"
    ))
}
