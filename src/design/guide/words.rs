//! Words conflicts, reasons, repairs and findings, using the catalog's own names.
//!
//! The results hold users' text unchanged, so a front must make them safe for the terminal.

use super::constraints::{group_size, is_rule};
use super::{Amendment, Conflict, Effect, Finding, Flaw, Repair, Why};
use crate::catalog::{Amount, Brief, Catalog, Id, Kind, Quantity};
use crate::design::wording::{
    bound_amount, bounded_figure, component_title, requirement, rule_sentence,
};
use crate::model::{BrokenRule, Figure, Origin, Task, Variant};
use crate::printable::listed;

/// The most rules of a conflict that are quoted in full. A limit near the least possible total can
/// conflict with dozens, and those are only named.
const MAX_RULES_QUOTED: usize = 10;

/// A sentence, and the points that support it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub headline: String,
    pub points: Vec<String>,
}

/// What `repair` does to `brief`, as an order: "Unpin Welt pocket and raise Cost to 14.10 EUR".
pub fn repair(catalog: &Catalog, brief: &Brief, repair: &Repair) -> String {
    let amendments = repair.amendments.iter();
    let mut text = listed(amendments.map(|change| amendment(catalog, brief, change)));
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_uppercase();
    }

    match repair.penalty {
        Some(penalty) => format!("{text}, for the best design (penalty {penalty})"),
        None => text,
    }
}

/// One step of a repair, in lower case.
fn amendment(catalog: &Catalog, brief: &Brief, amendment: &Amendment) -> String {
    let origin = &amendment.origin;
    match (origin, amendment.to) {
        (Origin::Pin(name), _) => format!("unpin {}", component_title(catalog, brief, name)),
        (Origin::Ban(name), _) => format!("allow {}", component_title(catalog, brief, name)),
        (Origin::Kernel(id), _) => format!("drop the kernel {}", catalog.title(Kind::Kernel, id)),
        (Origin::Hold(garment), _) => format!("stop holding the {garment}"),
        (Origin::Rule(id), _) => format!("switch off the rule {id} in this brief"),
        (Origin::Limit { .. }, Some(to)) => format!("raise {}", moved_bound(catalog, origin, to)),
        (Origin::Floor { .. }, Some(to)) => format!("lower {}", moved_bound(catalog, origin, to)),
        _ => format!("drop {origin}"),
    }
}

/// "Cost to 14.10 EUR".
fn moved_bound(catalog: &Catalog, origin: &Origin, to: Amount) -> String {
    let figure = bounded_figure(catalog, origin);
    let amount = bound_amount(catalog, origin, to);
    format!("{figure} to {amount}")
}

/// Why `task` has no variant.
pub fn conflict(task: &Task, conflict: &Conflict) -> Explanation {
    let headline = if !conflict.is_minimal {
        "No variant keeps all of these, though fewer may be to blame:"
    } else if conflict.causes.len() == 1 {
        "No variant can keep this:"
    } else {
        "No variant keeps all of these together:"
    };
    Explanation {
        headline: headline.to_owned(),
        points: conflict_points(task, conflict),
    }
}

/// One point for each cause, with what the brief asks before the rules.
fn conflict_points(task: &Task, conflict: &Conflict) -> Vec<String> {
    let (rules, asked_by_brief): (Vec<_>, Vec<_>) =
        conflict.causes.iter().partition(|origin| is_rule(origin));

    let mut points = Vec::new();
    for origin in asked_by_brief {
        points.push(requirement(&task.catalog, &task.brief, origin));
    }

    if rules.len() > MAX_RULES_QUOTED {
        let ids = rules
            .iter()
            .map(|rule| rule.to_string().replacen("rule.", "", 1));
        points.push(format!("These {} rules: {}.", rules.len(), listed(ids)));
    } else {
        for rule in rules {
            points.push(requirement(&task.catalog, &task.brief, rule));
        }
    }
    points
}

/// The answer to "why?" on the task's component `number`.
pub fn why(task: &Task, number: usize, why: &Why) -> Explanation {
    match why {
        Why::Forced(causes) => decided_component(task, number, "is in every variant", causes),
        Why::Excluded(causes) => decided_component(task, number, "is in no variant", causes),
        Why::Open(effect) => open_component(task, number, effect),
        Why::Infeasible(causes) => conflict(task, causes),
        Why::Undecided => {
            let title = title_in_task(task, number);
            Explanation {
                headline: format!("The search stopped before it decided on {title}."),
                points: Vec::new(),
            }
        }
    }
}

/// Explains a component that `conflict` forces or excludes.
fn decided_component(
    task: &Task,
    number: usize,
    availability: &str,
    conflict: &Conflict,
) -> Explanation {
    let mut points = conflict_points(task, conflict);

    // Pins and bans of its neighbours explain nothing without the size of the group.
    let mut causes = conflict.causes.iter();
    if causes.all(|origin| fixes_neighbour(task, number, origin)) {
        let size = group_size(task, &task.groups[task.components[number].group]);
        points.push(requirement(&task.catalog, &task.brief, &size));
    }

    let title = title_in_task(task, number);
    let caveat = if conflict.is_minimal {
        ""
    } else {
        " of some of these"
    };
    Explanation {
        headline: format!("{title} {availability}, because{caveat}:"),
        points,
    }
}

/// Whether `origin` pins or bans another member of the group that has the component `number`.
fn fixes_neighbour(task: &Task, number: usize, origin: &Origin) -> bool {
    let (Origin::Pin(name) | Origin::Ban(name)) = origin else {
        return false;
    };
    let group = &task.groups[task.components[number].group];
    task.number_of(name)
        .is_some_and(|other| other != number && group.components.contains(&other))
}

/// Says what changes from the brief's best variant when an open component is taken or dropped.
fn open_component(task: &Task, number: usize, effect: &Effect) -> Explanation {
    let (before, after) = if effect.is_in_best {
        (&effect.with, &effect.without)
    } else {
        (&effect.without, &effect.with)
    };

    let mut points = changed_figures(task, before, after);
    points.extend(rules_broken_only_by(task, "Breaks", after, before));
    points.extend(rules_broken_only_by(task, "Keeps", before, after));

    let brought_in = other_components_only_in(task, number, after, before);
    if !brought_in.is_empty() {
        points.push(format!("Brings in {brought_in}."));
    }
    let taken_out = other_components_only_in(task, number, before, after);
    if !taken_out.is_empty() {
        points.push(format!("Takes out {taken_out}."));
    }

    let title = title_in_task(task, number);
    let action = if effect.is_in_best {
        "is open, and the best variant has it. Doing without it"
    } else {
        "is open. Choosing it"
    };
    let result = penalty_change(before.penalty, after.penalty);
    let caveat = if effect.is_proved {
        ""
    } else {
        ", as far as the search got"
    };
    Explanation {
        headline: format!("{title} {action} {result}{caveat}."),
        points,
    }
}

fn penalty_change(old: Amount, new: Amount) -> String {
    if old == new {
        format!("leaves the penalty at {old}")
    } else {
        format!("takes the penalty from {old} to {new}")
    }
}

/// A point such as "Cost: 5 to 5.7 EUR (+0.7)" for each resource and indicator that changes.
fn changed_figures(task: &Task, before: &Variant, after: &Variant) -> Vec<String> {
    let mut points = Vec::new();
    for figure in task.figures().filter(|&figure| figure != Figure::Penalty) {
        let old = before.figure(figure);
        let new = after.figure(figure);
        if old == new {
            continue;
        }

        let title = task.figure_title(figure);
        let reached = Quantity::new(new, task.figure_unit(figure));
        let sign = if new > old { "+" } else { "" };
        points.push(format!("{title}: {old} to {reached} ({sign}{})", new - old));
    }
    points
}

/// A point that starts with `verb` for each soft rule that `variant` breaks and `other` keeps.
fn rules_broken_only_by(
    task: &Task,
    verb: &str,
    variant: &Variant,
    other: &Variant,
) -> Vec<String> {
    let mut points = Vec::new();
    for broken in &variant.broken {
        if !also_breaks(other, broken) {
            let rule = rule_sentence(&task.catalog, &broken.rule);
            points.push(format!("{verb}, for {}: {rule}", broken.weight));
        }
    }
    points
}

fn also_breaks(variant: &Variant, broken: &BrokenRule) -> bool {
    let mut rules = variant.broken.iter();
    rules.any(|rule| rule.instance == broken.instance)
}

/// Lists the components that `variant` has and `other` lacks, apart from the one `asked_about`.
fn other_components_only_in(
    task: &Task,
    asked_about: usize,
    variant: &Variant,
    other: &Variant,
) -> String {
    let components = (0..variant.chosen.len())
        .filter(|&n| n != asked_about && variant.chosen[n] && !other.chosen[n]);
    listed(components.map(|number| title_in_task(task, number)))
}

/// What is wrong, and its causes.
pub fn finding(catalog: &Catalog, finding: &Finding) -> Explanation {
    let subject = finding.subject.as_ref().map_or("", |key| key.id.as_str());

    // Only the causes of an infeasible brief refer to a brief.
    let brief = match finding.flaw {
        Flaw::InfeasibleBrief => catalog.briefs.get(subject).cloned(),
        _ => None,
    };
    let brief = brief.unwrap_or_default();

    let causes = finding.causes.iter();
    Explanation {
        headline: finding_headline(finding, subject),
        points: causes
            .map(|origin| requirement(catalog, &brief, origin))
            .collect(),
    }
}

fn finding_headline(finding: &Finding, subject: &str) -> String {
    let garments = listed(finding.garments.iter().map(Id::to_string));
    let ending = if finding.causes.is_empty() {
        ", given the sizes of its groups."
    } else {
        ":"
    };

    match &finding.flaw {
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
            format!("The rule {subject} can never apply, as its condition never holds{ending}")
        }
        Flaw::Redundant if finding.causes.is_empty() => {
            format!("The rule {subject} always holds{ending}")
        }
        Flaw::Redundant => format!("The rule {subject} adds nothing, as it follows from:"),
        Flaw::Repeated => {
            format!("The rule {subject} repeats another, so both weights are charged:")
        }
        Flaw::NeverKept => format!("The soft rule {subject} can never be kept{ending}"),
        Flaw::LonePrice => format!(
            "The component {subject} alone in its group has a price, which is paid on each unit \
             that the whole garment takes. Its own cost belongs under `uses`."
        ),
        Flaw::MissingDrawing => {
            format!("The component {subject} has no drawing, so sketches omit it.")
        }
    }
}

/// The title of the task's component `number`, with its garment when there are several.
fn title_in_task(task: &Task, number: usize) -> String {
    component_title(&task.catalog, &task.brief, &task.components[number].name)
}
