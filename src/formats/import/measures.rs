//! Which measure a name in a file means, and whether a figure could be one.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::names::key;
use crate::catalog::{Amount, Amounts, Catalog, Id};
use crate::formats::text::{self, Sources};

/// The measures that every body has, with the millimetres that people span from infancy on.
const SPANS: [(&str, f64, f64); 4] = [
    ("height", 450.0, 2300.0),
    ("bust", 380.0, 1900.0),
    ("waist", 380.0, 1900.0),
    ("hip", 380.0, 2100.0),
];

/// The catalog's measures and, so that bodies import into any store, the bundled ones.
pub struct Measures {
    /// Each name's measure, and its rank: where a file has several names for one, the lowest wins.
    by_name: HashMap<String, (Id, usize)>,
    order: IndexSet<Id>,
}

impl Measures {
    pub const CORE: [&str; 4] = [SPANS[0].0, SPANS[1].0, SPANS[2].0, SPANS[3].0];

    pub fn new(catalog: &Catalog) -> Measures {
        let source = Sources::text("measures", include_str!("../../../kb/measures.toml"));
        let bundled = text::load(&source).unwrap_or_default();
        let mut by_name = HashMap::new();
        for (id, measure) in bundled.measures.iter().chain(&catalog.measures) {
            let names = [id.as_str(), &measure.name].into_iter();
            let names = names.chain(measure.aliases.iter().map(String::as_str));
            by_name.extend(
                names
                    .zip(0..)
                    .map(|(name, rank)| (spelling(name), (id.clone(), rank))),
            );
        }
        by_name.remove("");
        Measures {
            by_name,
            order: catalog
                .measures
                .keys()
                .chain(bundled.measures.keys())
                .cloned()
                .collect(),
        }
    }

    /// Puts `mm` in the order in which the measures are defined.
    pub fn sort(&self, mm: &mut Amounts) {
        mm.sort_by_cached_key(|id, _| self.order.get_index_of(id).unwrap_or(usize::MAX));
    }

    pub fn find(&self, name: &str) -> Option<&(Id, usize)> {
        self.by_name
            .get(&spelling(name))
            .or_else(|| self.by_name.get(&key(name)))
    }
}

/// A program's own name matches only with its `_`: GarmentCode's `waist_line` is not a waistline.
fn spelling(name: &str) -> String {
    key(name) + if name.contains('_') { "_" } else { "" }
}

pub fn is_likely(measure: &str, mm: f64) -> bool {
    let span = SPANS.iter().find(|(id, ..)| *id == measure);
    span.is_none_or(|&(_, least, most)| (least..=most).contains(&mm))
}

/// What to say of measures that no person has.
pub fn doubt(body: &str, mm: &Amounts) -> Option<String> {
    let unlikely = |(id, mm): &(&Id, &Amount)| !is_likely(id, mm.to_f64());
    let (id, mm) = mm.iter().find(unlikely)?;
    Some(format!(
        "the {id} of `{body}` comes to {mm} mm; is the unit right?"
    ))
}
