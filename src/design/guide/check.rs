//! Finds faults in a catalog: in its names, assortments, components, briefs and drawings.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::{Availability, Checkup, Finding, Flaw, Guide, conflict, hard_part, rule_findings};
use crate::catalog::{Brief, Catalog, Id, Key, Kind, Mistake, Mistakes};
use crate::model::{Origin, Task};
use crate::solve::sat::Verdict;
use crate::solve::{Stop, Var};

/// What the sketches, which are built on this module's level, find wrong with the drawings.
#[derive(Clone, Debug, Default)]
pub struct DrawingFaults {
    pub mistakes: Vec<Mistake>,
    /// Visible components without a drawing.
    pub undrawn: Vec<Id>,
}

/// Everything that is wrong with `catalog`. A catalog with mistakes gets no further checks.
pub fn check(catalog: &Arc<Catalog>, drawings: DrawingFaults, stop: &Stop) -> Checkup {
    let mut findings: Vec<Finding> = catalog.mistakes().into_iter().map(Finding::from).collect();
    if !findings.is_empty() {
        return Checkup {
            findings,
            is_complete: true,
        };
    }
    let mut offered = HashSet::new();
    for id in catalog.assortments.keys().take_while(|_| !stop.is_due()) {
        let key = Key::new(Kind::Assortment, id);
        match Task::new(
            catalog,
            &Brief {
                garments: vec![id.clone()],
                ..Brief::default()
            },
        ) {
            Ok(task) => {
                offered.extend(
                    task.components
                        .iter()
                        .map(|slot| slot.name.component.clone()),
                );
                findings.extend(of_assortment(&hard_part(&task), key, stop));
            }
            Err(mistakes) => findings.extend(unusable(&key, mistakes)),
        }
    }
    if !stop.is_due() && !findings.iter().any(|f| matches!(f.flaw, Flaw::Mistake(_))) {
        let unused = catalog
            .components
            .keys()
            .filter(|id| !offered.contains(*id));
        findings.extend(
            unused.map(|id| Finding::new(Flaw::NeverOffered, Key::new(Kind::Component, id))),
        );
    }
    for (id, brief) in catalog.briefs.iter().take_while(|_| !stop.is_due()) {
        findings.extend(of_brief(catalog, Key::new(Kind::Brief, id), brief, stop));
    }
    findings.extend(rule_findings::findings(catalog, stop));
    findings.extend(lone_prices(catalog));
    findings.extend(drawings.mistakes.into_iter().map(Finding::from));
    let undrawn = drawings
        .undrawn
        .iter()
        .map(|id| Key::new(Kind::Component, id));
    findings.extend(undrawn.map(|key| Finding::new(Flaw::MissingDrawing, key)));
    Checkup {
        findings: merged(findings),
        is_complete: !stop.is_due(),
    }
}

/// Such a price was most likely meant as what the part itself costs.
fn lone_prices(catalog: &Catalog) -> Vec<Finding> {
    let lone = catalog.members().into_values().filter_map(|members| {
        let mut priced = members
            .iter()
            .filter(|(_, component)| !component.price.is_zero());
        let (id, _) = priced
            .next()
            .filter(|_| members.len() > 2 && priced.next().is_none())?;
        Some(Finding::new(Flaw::LonePrice, Key::new(Kind::Component, id)))
    });
    lone.collect()
}

fn unusable(key: &Key, mistakes: Mistakes) -> Vec<Finding> {
    let within = |mistake| {
        Finding::from(Mistake {
            record: Some(key.clone()),
            ..mistake
        })
    };
    mistakes.0.into_iter().map(within).collect()
}

/// `task` is the assortment alone, under the hard rules that every brief has.
fn of_assortment(task: &Task, key: Key, stop: &Stop) -> Vec<Finding> {
    let mut inquiry = conflict::inquire(task);
    let garments = &task.brief.garments;
    let finding = |flaw, key, causes| Finding {
        garments: garments.clone(),
        causes,
        ..Finding::new(flaw, key)
    };
    if let Some(conflict) = conflict::of_brief(task, &mut inquiry, stop) {
        return vec![finding(Flaw::Contradiction, key, conflict.causes)];
    }
    let (all, mut findings) = (inquiry.labels(), Vec::new());
    for number in Guide::default()
        .options(task, stop, &mut |_| {})
        .with(Availability::Excluded)
    {
        let lits = [Var(number as u32).lit()];
        if let Verdict::Refuted(blamed) = inquiry.decide(&all, &lits, stop) {
            let slot = &task.components[number];
            let mut causes = conflict::minimal(&mut inquiry, blamed, &lits, stop).causes;
            if causes.is_empty() {
                let group = task.groups[slot.group].id.clone();
                causes.push(Origin::Group {
                    garment: slot.name.garment.clone(),
                    group,
                });
            }
            let key = Key::new(Kind::Component, &slot.name.component);
            findings.push(finding(Flaw::NeverChosen, key, causes));
        }
    }
    findings
}

fn of_brief(catalog: &Arc<Catalog>, key: Key, brief: &Brief, stop: &Stop) -> Vec<Finding> {
    let task = match Task::new(catalog, brief) {
        Ok(task) => hard_part(&task),
        Err(mistakes) => return unusable(&key, mistakes),
    };
    let conflict = conflict::of_brief(&task, &mut conflict::inquire(&task), stop);
    let finding = |causes| Finding {
        causes,
        ..Finding::new(Flaw::InfeasibleBrief, key)
    };
    conflict
        .map(|conflict| finding(conflict.causes))
        .into_iter()
        .collect()
}

/// One finding for a fault that shows on several garments, errors first.
fn merged(findings: Vec<Finding>) -> Vec<Finding> {
    let mut distinct = IndexMap::<_, Finding>::new();
    for (index, finding) in findings.into_iter().enumerate() {
        let mut causes: Vec<String> = finding.causes.iter().map(Origin::to_string).collect();
        causes.sort();
        let subject = finding
            .subject
            .clone()
            .filter(|_| finding.flaw != Flaw::Contradiction);
        let apart = matches!(finding.flaw, Flaw::Mistake(_)).then_some(index);
        let garments = finding.garments.clone();
        let kept = distinct
            .entry((finding.flaw.word(), subject, causes, apart))
            .or_insert(finding);
        for garment in garments {
            if !kept.garments.contains(&garment) {
                kept.garments.push(garment);
            }
        }
    }
    let mut findings: Vec<Finding> = distinct.into_values().collect();
    findings.sort_by_key(|finding| finding.flaw.severity());
    findings
}
