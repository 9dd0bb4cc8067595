//! Rules and hard constraints in words, for every explanation, warning and report.
//!
//! The results hold users' text unchanged, so a front must make them safe for the terminal. They
//! also stand in the JSON of several commands, so their wording is released.

use crate::catalog::formula::words::in_words;
use crate::catalog::{Amount, Brief, Catalog, ComponentName, Id, Kind, Quantity, Rule};
use crate::model::Origin;

/// Why a rule exists. One that gives no reason is quoted by its formula, which its author can
/// find and change.
pub fn rule_reason(rule: &Rule) -> &str {
    if rule.why.is_empty() {
        rule.require.text()
    } else {
        &rule.why
    }
}

/// As [`rule_reason`] for a report, whose reader may never have seen a formula: a rule that gives
/// no reason is read out in plain words.
pub(super) fn rule_reason_in_report(catalog: &Catalog, id: &Id) -> String {
    match catalog.rules.get(id) {
        Some(rule) if rule.why.is_empty() => format!("Wanted: {}", in_words(catalog, rule)),
        Some(rule) => rule.why.clone(),
        None => "The rule is no longer in the catalog.".to_owned(),
    }
}

/// What the hard constraint `origin` of `brief` asks, as a sentence.
pub(super) fn requirement(catalog: &Catalog, brief: &Brief, origin: &Origin) -> String {
    match origin {
        Origin::Pin(name) => format!("Pinned: {}.", component_title(catalog, brief, name)),
        Origin::Ban(name) => format!("Banned: {}.", component_title(catalog, brief, name)),
        Origin::Kernel(id) => {
            let kernel = catalog.title(Kind::Kernel, id);
            format!("The shape is that of the kernel {kernel}.")
        }
        Origin::Hold(garment) => {
            let held = brief.hold.get(garment);
            let saved = held.map_or("", |id| catalog.title(Kind::Variant, id));
            format!("The {garment} is held as in {saved}.")
        }
        Origin::Limit { .. } => bound_sentence(catalog, brief, origin, "at most"),
        Origin::Floor { .. } => bound_sentence(catalog, brief, origin, "at least"),
        Origin::Rule(id) => rule_sentence(catalog, id),
        Origin::Group { garment, group } => group_sentence(catalog, garment, group),
    }
}

/// Says of a set of components that it does not keep the hard constraint `origin`.
pub(super) fn violation(catalog: &Catalog, origin: &Origin) -> String {
    match origin {
        Origin::Rule(id) => match catalog.rules.get(id) {
            Some(rule) if !rule.why.is_empty() => format!("it breaks the rule {id}: {}", rule.why),
            _ => format!("it breaks the rule {id}"),
        },
        Origin::Group { garment, group } => {
            let group = catalog.title(Kind::Group, group);
            format!("its {garment} has too many or too few of {group}")
        }
        Origin::Limit { resource, .. } => {
            let resource = catalog.title(Kind::Resource, resource);
            format!("it is over its limit on {resource}")
        }
        Origin::Floor { indicator, .. } => {
            let indicator = catalog.title(Kind::Indicator, indicator);
            format!("it is under its floor on {indicator}")
        }
        other => format!("it does not keep {other}"),
    }
}

/// "Cost must be at most 5 EUR."
fn bound_sentence(catalog: &Catalog, brief: &Brief, origin: &Origin, relation: &str) -> String {
    let figure = bounded_figure(catalog, origin);
    let stated = stated_amount(brief, origin).unwrap_or_default();
    let amount = bound_amount(catalog, origin, stated);
    format!("{figure} must be {relation} {amount}.")
}

/// The rule's reason, followed by its id.
pub(super) fn rule_sentence(catalog: &Catalog, id: &Id) -> String {
    match catalog.rules.get(id) {
        Some(rule) => format!("{} (rule {id})", rule_reason(rule)),
        None => format!("The rule {id}."),
    }
}

/// "The vest takes exactly 1 under Neck, which offers 3."
fn group_sentence(catalog: &Catalog, garment: &Id, group: &Id) -> String {
    let record = catalog.groups.get(group);
    let choose = record.map(|record| record.choose).unwrap_or_default();
    let count = match (choose.least, choose.most) {
        (least, Some(most)) if least == most => format!("exactly {most}"),
        (0, Some(most)) => format!("at most {most}"),
        (least, Some(most)) => format!("{least} to {most}"),
        (least, None) => format!("at least {least}"),
    };

    let offered = catalog
        .components
        .iter()
        .filter(|(id, component)| id.group() == group.as_str() && component.is_offered_on(garment))
        .count();
    let title = catalog.title(Kind::Group, group);
    format!("The {garment} takes {count} under {title}, which offers {offered}.")
}

/// A component's title, with its garment when the brief has several.
pub(super) fn component_title(catalog: &Catalog, brief: &Brief, name: &ComponentName) -> String {
    let title = catalog.title(Kind::Component, &name.component);
    if brief.garments.len() > 1 {
        format!("{title} on the {}", name.garment)
    } else {
        title.to_owned()
    }
}

/// What a limit or floor is on: "Cost", or "Cost of the blouse".
pub(super) fn bounded_figure(catalog: &Catalog, origin: &Origin) -> String {
    let (title, garment) = match origin {
        Origin::Limit { garment, resource } => (catalog.title(Kind::Resource, resource), garment),
        Origin::Floor { garment, indicator } => {
            (catalog.title(Kind::Indicator, indicator), garment)
        }
        _ => return origin.to_string(),
    };

    match garment {
        Some(garment) => format!("{title} of the {garment}"),
        None => title.to_owned(),
    }
}

/// The amount that `brief` states for a limit or floor.
fn stated_amount(brief: &Brief, origin: &Origin) -> Option<Amount> {
    match origin {
        Origin::Limit { garment, resource } => {
            let terms = garment.as_ref().and_then(|id| brief.per.get(id));
            let limits = terms.map_or(&brief.limit, |terms| &terms.limit);
            limits.get(resource).copied()
        }
        Origin::Floor { garment, indicator } => {
            let terms = garment.as_ref().and_then(|id| brief.per.get(id));
            let floors = terms.map_or(&brief.floor, |terms| &terms.floor);
            floors.get(indicator).copied()
        }
        _ => None,
    }
}

/// The amount of a limit is written like a price, with its unit. That of a floor is a bare number.
pub(super) fn bound_amount(catalog: &Catalog, origin: &Origin, amount: Amount) -> String {
    let Origin::Limit { resource, .. } = origin else {
        return amount.to_string();
    };
    let record = catalog.resources.get(resource);
    let unit = record.map_or("", |record| &record.unit);
    Quantity::new(amount, unit).like_a_price()
}
