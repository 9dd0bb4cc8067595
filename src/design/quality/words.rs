//! The titles and phrases that profiles and comparisons share.

use crate::catalog::formula::words::in_words;
use crate::catalog::{Catalog, Id, Kind};
use crate::model::{Fault, Origin, Task};

/// `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// The title of the task's garment with this number.
pub(super) fn garment_title(task: &Task, garment: usize) -> &str {
    let id = &task.garments[garment].id;
    task.catalog.title(Kind::Assortment, id)
}

/// The rule's reason, or what it requires if it gives none.
pub(super) fn rule_reason(catalog: &Catalog, rule: &Id) -> String {
    match catalog.rules.get(rule) {
        Some(rule) if rule.why.is_empty() => format!("Wanted: {}", in_words(catalog, rule)),
        Some(rule) => rule.why.clone(),
        None => "The rule is no longer in the catalog.".to_owned(),
    }
}

/// Says which hard constraint a set of components breaks.
pub(super) fn fault_text(catalog: &Catalog, fault: &Fault) -> String {
    let reached = fault.reached.unwrap_or_default();
    match &fault.origin {
        Origin::Rule(id) => format!("it breaks the hard rule {id}: {}", rule_reason(catalog, id)),
        Origin::Group { garment, group } => {
            let record = catalog.groups.get(group);
            let count = record.map(|record| record.choose).unwrap_or_default();
            let garment = catalog.title(Kind::Assortment, garment);
            let group = catalog.title(Kind::Group, group);
            format!("the {garment} must have {count} of {group}")
        }
        Origin::Limit { garment, resource } => {
            let figure = figure_title(catalog, Kind::Resource, resource, garment.as_ref());
            format!("{figure} is over its limit, at {reached}")
        }
        Origin::Floor { garment, indicator } => {
            let figure = figure_title(catalog, Kind::Indicator, indicator, garment.as_ref());
            format!("{figure} is under its floor, at {reached}")
        }
        Origin::Pin(name) => format!("it lacks the pinned {name}"),
        Origin::Ban(name) => format!("it has the banned {name}"),
        Origin::Kernel(id) => {
            let kernel = catalog.title(Kind::Kernel, id);
            format!("it departs from the kernel {kernel}")
        }
        Origin::Hold(garment) => {
            let garment = catalog.title(Kind::Assortment, garment);
            format!("its {garment} is not the one that is held")
        }
    }
}

/// "Cost", or "Cost of the Blouse".
fn figure_title(catalog: &Catalog, kind: Kind, id: &Id, garment: Option<&Id>) -> String {
    let title = catalog.title(kind, id);
    match garment {
        Some(garment) => {
            let garment = catalog.title(Kind::Assortment, garment);
            format!("{title} of the {garment}")
        }
        None => title.to_owned(),
    }
}
