//! Says conflicts, reasons, repairs and findings in the catalog's own words.
//!
//! The results hold users' text as it is: whoever shows them defuses it.

use super::{Amendment, Conflict, Effect, Finding, Flaw, Repair, Why};
use crate::catalog::{Amount, Brief, Catalog, ComponentName, Id, Kind, Quantity};
use crate::model::{Broken, Figure, Origin, Task, Variant};
use crate::printable::listed;

/// A limit near its least is held up by dozens of rules, which are only named.
const MOST_QUOTED: usize = 10;

/// A sentence, and the points that bear it out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub headline: String,
    pub points: Vec<String>,
}

/// The constraint `origin` of `brief` as a sentence; a rule by its own reason.
pub fn cause(catalog: &Catalog, brief: &Brief, origin: &Origin) -> String {
    let title = |kind, id| catalog.title(kind, id);
    match origin {
        Origin::Pin(name) => format!("Pinned: {}.", component(catalog, brief, name)),
        Origin::Ban(name) => format!("Banned: {}.", component(catalog, brief, name)),
        Origin::Kernel(id) => {
            format!(
                "The shape is that of the kernel {}.",
                title(Kind::Kernel, id)
            )
        }
        Origin::Hold(garment) => {
            let saved = brief
                .hold
                .get(garment)
                .map_or("", |id| title(Kind::Variant, id));
            format!("The {garment} is held as in {saved}.")
        }
        Origin::Limit { .. } | Origin::Floor { .. } => {
            let side = if matches!(origin, Origin::Limit { .. }) {
                "at most"
            } else {
                "at least"
            };
            let stated = stated(brief, origin).unwrap_or_default();
            format!(
                "{} must be {side} {}.",
                figure(catalog, origin),
                amount(catalog, origin, stated)
            )
        }
        Origin::Rule(id) => match catalog.rules.get(id) {
            Some(rule) if !rule.why.is_empty() => format!("{} (rule {id})", rule.why),
            Some(rule) => format!("{} (rule {id})", rule.require.text()),
            None => format!("The rule {id}."),
        },
        Origin::Group { garment, group } => {
            let choose = catalog
                .groups
                .get(group)
                .map(|group| group.choose)
                .unwrap_or_default();
            let members = catalog
                .components
                .iter()
                .filter(|(id, _)| id.group() == group.as_str());
            let offered = members
                .filter(|(_, record)| record.is_offered_on(garment))
                .count();
            let group = title(Kind::Group, group);
            let count = match (choose.least, choose.most) {
                (least, Some(most)) if least == most => format!("exactly {most}"),
                (0, Some(most)) => format!("at most {most}"),
                (least, Some(most)) => format!("{least} to {most}"),
                (least, None) => format!("at least {least}"),
            };
            format!("The {garment} takes {count} under {group}, which offers {offered}.")
        }
    }
}

/// What `repair` does to `brief`, as an order: "Unpin Welt pocket and raise Cost to 14.10 EUR".
pub fn repair(catalog: &Catalog, brief: &Brief, repair: &Repair) -> String {
    let step = |Amendment { origin, to }: &Amendment| match (origin, to) {
        (Origin::Pin(name), _) => format!("unpin {}", component(catalog, brief, name)),
        (Origin::Ban(name), _) => format!("allow {}", component(catalog, brief, name)),
        (Origin::Kernel(id), _) => format!("drop the kernel {}", catalog.title(Kind::Kernel, id)),
        (Origin::Hold(garment), _) => format!("stop holding the {garment}"),
        (Origin::Rule(id), _) => format!("switch off the rule {id} in this brief"),
        (Origin::Limit { .. } | Origin::Floor { .. }, Some(to)) => {
            let verb = if matches!(origin, Origin::Limit { .. }) {
                "raise"
            } else {
                "lower"
            };
            format!(
                "{verb} {} to {}",
                figure(catalog, origin),
                amount(catalog, origin, *to)
            )
        }
        _ => format!("drop {origin}"),
    };
    let mut text = listed(repair.amendments.iter().map(step));
    text.get_mut(..1)
        .into_iter()
        .for_each(str::make_ascii_uppercase);
    match repair.penalty {
        Some(penalty) => format!("{text}, for the best design (penalty {penalty})"),
        None => text,
    }
}

/// Why `task` has no variant.
pub fn conflict(task: &Task, conflict: &Conflict) -> Explanation {
    let headline = match (conflict.causes.len(), conflict.is_minimal) {
        (_, false) => "No variant keeps all of these, though fewer may be to blame:",
        (1, true) => "No variant can keep this:",
        (_, true) => "No variant keeps all of these together:",
    };
    Explanation {
        headline: headline.to_owned(),
        points: causes(task, conflict),
    }
}

/// The answer to "why?" on the task's component `number`.
pub fn why(task: &Task, number: usize, why: &Why) -> Explanation {
    let slot = &task.components[number];
    let name = component(&task.catalog, &task.brief, &slot.name);
    let (availability, reasons) = match why {
        Why::Forced(reasons) => ("is in every variant", reasons),
        Why::Excluded(reasons) => ("is in no variant", reasons),
        Why::Open(open) => return effect(task, number, &name, open),
        Why::Infeasible(reasons) => return conflict(task, reasons),
        Why::Undecided => {
            let headline = format!("The search stopped before it decided on {name}.");
            return Explanation {
                headline,
                points: Vec::new(),
            };
        }
    };
    let (mut points, group) = (causes(task, reasons), &task.groups[slot.group]);
    let is_rival = |origin: &Origin| match origin {
        Origin::Pin(other) | Origin::Ban(other) => task
            .number_of(other)
            .is_some_and(|n| n != number && group.components.contains(&n)),
        _ => false,
    };
    if reasons.causes.iter().all(is_rival) {
        let origin = Origin::Group {
            garment: slot.name.garment.clone(),
            group: group.id.clone(),
        };
        points.push(cause(&task.catalog, &task.brief, &origin));
    }
    let doubt = if reasons.is_minimal {
        ""
    } else {
        " of some of these"
    };
    Explanation {
        headline: format!("{name} {availability}, because{doubt}:"),
        points,
    }
}

fn effect(task: &Task, number: usize, name: &str, effect: &Effect) -> Explanation {
    let Effect { with, without, .. } = effect;
    let (before, after, act) = match effect.is_in_best {
        true => (
            with,
            without,
            "is open, and the best variant has it. Doing without it",
        ),
        false => (without, with, "is open. Choosing it"),
    };
    let penalty = match after.penalty.cmp(&before.penalty) {
        std::cmp::Ordering::Equal => format!("leaves the penalty at {}", before.penalty),
        _ => format!(
            "takes the penalty from {} to {}",
            before.penalty, after.penalty
        ),
    };
    let mut points = Vec::new();
    for figure in task.figures().filter(|&figure| figure != Figure::Penalty) {
        let (old, new) = (before.figure(figure), after.figure(figure));
        if old != new {
            let (title, unit) = (task.figure_title(figure), task.figure_unit(figure));
            let (sign, new_with_unit) =
                (if new > old { "+" } else { "" }, Quantity::new(new, unit));
            points.push(format!(
                "{title}: {old} to {} ({sign}{})",
                new_with_unit,
                new - old
            ));
        }
    }
    for (label, one, other) in [("Breaks", after, before), ("Keeps", before, after)] {
        let is_own = |broken: &&Broken| other.broken.iter().all(|b| b.instance != broken.instance);
        points.extend(one.broken.iter().filter(is_own).map(|broken| {
            let rule = cause(
                &task.catalog,
                &task.brief,
                &Origin::Rule(broken.rule.clone()),
            );
            format!("{label}, for {}: {rule}", broken.weight)
        }));
    }
    let only_in = |one: &Variant, other: &Variant| {
        let own =
            (0..one.chosen.len()).filter(|&n| n != number && one.chosen[n] && !other.chosen[n]);
        listed(own.map(|n| component(&task.catalog, &task.brief, &task.components[n].name)))
    };
    let parts = [
        ("Brings in", only_in(after, before)),
        ("Takes out", only_in(before, after)),
    ];
    points.extend(
        parts
            .iter()
            .filter(|p| !p.1.is_empty())
            .map(|(verb, list)| format!("{verb} {list}.")),
    );
    let doubt = if effect.is_proved {
        ""
    } else {
        ", as far as the search got"
    };
    Explanation {
        headline: format!("{name} {act} {penalty}{doubt}."),
        points,
    }
}

/// What is wrong, and its causes.
pub fn finding(catalog: &Catalog, finding: &Finding) -> Explanation {
    let subject = finding.subject.as_ref().map_or("", |key| key.id.as_str());
    let garments = listed(finding.garments.iter().map(Id::to_string));
    let by_groups = if finding.causes.is_empty() {
        ", given the sizes of its groups."
    } else {
        ":"
    };
    let headline = match &finding.flaw {
        Flaw::Mistake(mistake) => mistake.cause(),
        Flaw::Contradiction => {
            format!("No brief can design the {garments} while all of this holds:")
        }
        Flaw::InfeasibleBrief => format!("The brief {subject} has no variant:"),
        Flaw::NeverOffered => {
            format!("The component {subject} can never be chosen: no assortment offers it.")
        }
        Flaw::NeverChosen => {
            format!("The component {subject} can never be chosen on the {garments}:")
        }
        Flaw::NoGarment => format!("The rule {subject} can never apply: no garments fit it."),
        Flaw::NoBody => format!("The rule {subject} can never apply: no body has its measures."),
        Flaw::NeverApplies => {
            format!("The rule {subject} can never apply, as its condition never holds{by_groups}")
        }
        Flaw::Redundant if finding.causes.is_empty() => {
            format!("The rule {subject} always holds{by_groups}")
        }
        Flaw::Redundant => format!("The rule {subject} adds nothing, as it follows from:"),
        Flaw::Repeated => {
            format!("The rule {subject} repeats another, so both weights are charged:")
        }
        Flaw::NeverKept => format!("The soft rule {subject} can never be kept{by_groups}"),
        Flaw::LonePrice => format!(
            "The component {subject} alone in its group has a price, which is paid on each unit \
             that the whole garment takes. Its own cost belongs under `uses`."
        ),
        Flaw::MissingDrawing => {
            format!("The component {subject} has no drawing, so sketches omit it.")
        }
    };
    let brief = catalog
        .briefs
        .get(subject)
        .filter(|_| finding.flaw == Flaw::InfeasibleBrief);
    let brief = brief.cloned().unwrap_or_default();
    let points = finding
        .causes
        .iter()
        .map(|origin| cause(catalog, &brief, origin))
        .collect();
    Explanation { headline, points }
}

fn causes(task: &Task, conflict: &Conflict) -> Vec<String> {
    let is_rule = |origin: &&Origin| matches!(origin, Origin::Rule(_));
    let (mut rules, terms): (Vec<_>, Vec<_>) = conflict.causes.iter().partition(is_rule);
    let named = if rules.len() > MOST_QUOTED {
        std::mem::take(&mut rules)
    } else {
        Vec::new()
    };
    let quoted = terms.into_iter().chain(rules);
    let mut points: Vec<_> = quoted
        .map(|origin| cause(&task.catalog, &task.brief, origin))
        .collect();
    if !named.is_empty() {
        let ids = named
            .iter()
            .map(|rule| rule.to_string().replacen("rule.", "", 1));
        points.push(format!("These {} rules: {}.", named.len(), listed(ids)));
    }
    points
}

/// A component's title, with its garment when the brief has several.
fn component(catalog: &Catalog, brief: &Brief, name: &ComponentName) -> String {
    let title = catalog.title(Kind::Component, &name.component);
    match brief.garments.len() {
        0 | 1 => title.to_owned(),
        _ => format!("{title} on the {}", name.garment),
    }
}

/// What a limit or floor is on.
fn figure(catalog: &Catalog, origin: &Origin) -> String {
    let (title, garment) = match origin {
        Origin::Limit { garment, resource } => (catalog.title(Kind::Resource, resource), garment),
        Origin::Floor { garment, indicator } => {
            (catalog.title(Kind::Indicator, indicator), garment)
        }
        _ => return origin.to_string(),
    };
    garment.as_ref().map_or(title.to_owned(), |garment| {
        format!("{title} of the {garment}")
    })
}

fn stated(brief: &Brief, origin: &Origin) -> Option<Amount> {
    let own = |garment: &Option<Id>| brief.per.get(garment.as_ref()?);
    match origin {
        Origin::Limit { garment, resource } => own(garment)
            .map_or(&brief.limit, |o| &o.limit)
            .get(resource),
        Origin::Floor { garment, indicator } => own(garment)
            .map_or(&brief.floor, |o| &o.floor)
            .get(indicator),
        _ => None,
    }
    .copied()
}

/// A resource has its unit, and two places at least unless it is whole.
fn amount(catalog: &Catalog, origin: &Origin, amount: Amount) -> String {
    let Origin::Limit { resource, .. } = origin else {
        return amount.to_string();
    };
    let unit = catalog
        .resources
        .get(resource)
        .map_or("", |resource| &resource.unit);
    Quantity::new(amount, unit).like_a_price()
}
