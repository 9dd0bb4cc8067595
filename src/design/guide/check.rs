//! Finds what is wrong with a catalog: with its names, assortments, components, briefs, rules and
//! drawings.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::availability::Availability;
use super::constraints::{constraint_solver, group_size, hard_part};
use super::finding::{CheckResult, Finding, Flaw};
use super::options::Guide;
use super::{conflict, rule_findings};
use crate::catalog::{Brief, Catalog, Id, Key, Kind, Mistake, Mistakes};
use crate::model::{Origin, Task};
use crate::solve::query::Verdict;
use crate::solve::{Stop, Var};

/// The fewest components that a group has before a single price in it looks like a slip.
const MIN_GROUP_FOR_LONE_PRICE: usize = 3;

/// What is wrong with the drawings. The caller finds it out, since `sketch` is above this module.
#[derive(Clone, Debug, Default)]
pub struct DrawingFaults {
    pub mistakes: Vec<Mistake>,
    /// Visible components without a drawing.
    pub undrawn: Vec<Id>,
}

/// Everything that is wrong with `catalog`. A catalog with mistakes gets no further checks.
pub fn check(catalog: &Arc<Catalog>, drawings: DrawingFaults, stop: &Stop) -> CheckResult {
    let mistakes = catalog.mistakes();
    if !mistakes.is_empty() {
        return CheckResult {
            findings: mistakes.into_iter().map(Finding::from).collect(),
            is_complete: true,
        };
    }

    let mut findings = check_assortments(catalog, stop);
    for (id, brief) in catalog.briefs.iter().take_while(|_| !stop.is_due()) {
        findings.extend(check_brief(catalog, id, brief, stop));
    }
    findings.extend(rule_findings::check_rules(catalog, stop));
    findings.extend(lone_prices(catalog));

    findings.extend(drawings.mistakes.into_iter().map(Finding::from));
    for id in &drawings.undrawn {
        findings.push(component_finding(Flaw::MissingDrawing, id));
    }

    CheckResult {
        findings: merged(findings),
        is_complete: !stop.is_due(),
    }
}

fn component_finding(flaw: Flaw, component: &Id) -> Finding {
    Finding::new(flaw, Key::new(Kind::Component, component))
}

/// Checks each assortment alone, and then looks for components that none of them offers.
fn check_assortments(catalog: &Arc<Catalog>, stop: &Stop) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut offered = HashSet::new();
    for id in catalog.assortments.keys().take_while(|_| !stop.is_due()) {
        let key = Key::new(Kind::Assortment, id);
        let brief = Brief {
            garments: vec![id.clone()],
            ..Brief::default()
        };
        match Task::new(catalog, &brief) {
            Ok(task) => {
                let slots = task.components.iter();
                offered.extend(slots.map(|slot| slot.name.component.clone()));
                findings.extend(check_assortment(&hard_part(&task), key, stop));
            }
            Err(mistakes) => findings.extend(mistakes_in(&key, mistakes)),
        }
    }

    // An assortment that was skipped, or that has mistakes, may offer any component.
    let has_mistakes = findings
        .iter()
        .any(|finding| matches!(finding.flaw, Flaw::Mistake(_)));
    if stop.is_due() || has_mistakes {
        return findings;
    }
    for id in catalog.components.keys() {
        if !offered.contains(id) {
            findings.push(component_finding(Flaw::NeverOffered, id));
        }
    }
    findings
}

/// Finds a contradiction in one assortment, or else the components that it can never have.
///
/// `task` is the assortment alone, under the hard rules that every brief has.
fn check_assortment(task: &Task, key: Key, stop: &Stop) -> Vec<Finding> {
    let mut solver = constraint_solver(task);
    if let Some(conflict) = conflict::find(task, &mut solver, stop) {
        return vec![Finding {
            garments: task.brief.garments.clone(),
            causes: conflict.causes,
            ..Finding::new(Flaw::Contradiction, key)
        }];
    }

    let constraints = solver.labels();
    let options = Guide::default().options(task, stop, &mut |_| {});
    let mut findings = Vec::new();
    for component in options.with(Availability::Excluded) {
        let is_chosen = [Var(component as u32).lit()];
        let Verdict::Refuted(core) = solver.decide(&constraints, &is_chosen, stop) else {
            continue;
        };

        let slot = &task.components[component];
        let mut causes = conflict::minimise(&mut solver, core, &is_chosen, stop).causes;
        if causes.is_empty() {
            causes.push(group_size(task, &task.groups[slot.group]));
        }
        findings.push(Finding {
            garments: task.brief.garments.clone(),
            causes,
            ..component_finding(Flaw::NeverChosen, &slot.name.component)
        });
    }
    findings
}

/// Finds the mistakes in one brief, or else a conflict that leaves it no variant.
fn check_brief(catalog: &Arc<Catalog>, id: &Id, brief: &Brief, stop: &Stop) -> Vec<Finding> {
    let key = Key::new(Kind::Brief, id);
    let task = match Task::new(catalog, brief) {
        Ok(task) => hard_part(&task),
        Err(mistakes) => return mistakes_in(&key, mistakes),
    };

    let Some(conflict) = conflict::find(&task, &mut constraint_solver(&task), stop) else {
        return Vec::new();
    };
    vec![Finding {
        causes: conflict.causes,
        ..Finding::new(Flaw::InfeasibleBrief, key)
    }]
}

/// `mistakes` as findings about the record `key`.
fn mistakes_in(key: &Key, mistakes: Mistakes) -> Vec<Finding> {
    let mut findings = Vec::new();
    for mut mistake in mistakes.0 {
        mistake.record = Some(key.clone());
        findings.push(Finding::from(mistake));
    }
    findings
}

/// Finds each component that is the only one in its group with a price. Such a price was most
/// likely meant as what the part itself costs.
fn lone_prices(catalog: &Catalog) -> Vec<Finding> {
    let mut findings = Vec::new();
    for members in catalog.members().into_values() {
        let mut priced = members
            .iter()
            .filter(|(_, component)| !component.price.is_zero());
        if members.len() >= MIN_GROUP_FOR_LONE_PRICE
            && let Some((id, _)) = priced.next()
            && priced.next().is_none()
        {
            findings.push(component_finding(Flaw::LonePrice, id));
        }
    }
    findings
}

/// What two findings must share to be reported as one.
#[derive(PartialEq, Eq, Hash)]
struct MergeKey {
    flaw: &'static str,
    /// Left out for a contradiction, which is the same whichever record led to it.
    subject: Option<Key>,
    sorted_causes: Vec<String>,
    /// Set for a mistake, so that mistakes are never merged.
    position: Option<usize>,
}

impl MergeKey {
    fn new(finding: &Finding, position: usize) -> MergeKey {
        let mut sorted_causes: Vec<String> = finding.causes.iter().map(Origin::to_string).collect();
        sorted_causes.sort();

        let subject = match finding.flaw {
            Flaw::Contradiction => None,
            _ => finding.subject.clone(),
        };
        let is_mistake = matches!(finding.flaw, Flaw::Mistake(_));
        MergeKey {
            flaw: finding.flaw.word(),
            subject,
            sorted_causes,
            position: is_mistake.then_some(position),
        }
    }
}

/// Makes one finding of a flaw that shows on several garments, and puts errors first.
fn merged(findings: Vec<Finding>) -> Vec<Finding> {
    let mut distinct = IndexMap::<MergeKey, Finding>::new();
    for (position, finding) in findings.into_iter().enumerate() {
        let key = MergeKey::new(&finding, position);
        let garments = finding.garments.clone();
        let first = distinct.entry(key).or_insert(finding);
        for garment in garments {
            if !first.garments.contains(&garment) {
                first.garments.push(garment);
            }
        }
    }

    let mut findings: Vec<Finding> = distinct.into_values().collect();
    findings.sort_by_key(|finding| finding.flaw.severity());
    findings
}
