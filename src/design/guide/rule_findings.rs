//! Finds rules that contradict, repeat others or never apply.
//!
//! A rule is judged in each least *setting* where it applies: its garments, one of its rule sets
//! and a body that it suits. Any brief that it applies to has all the hard rules of one such
//! setting, so what they force, they force in that brief. Each setting has a [`Court`] that answers
//! the questions about its rules.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::rule_checker::{Court, Docket, Probe};
use super::{Finding, Flaw};
use crate::catalog::{Amount, Brief, Catalog, Id, Key, Kind, Rule};
use crate::model::{Origin, Task};
use crate::solve::Stop;

/// The most combinations of garments on which one rule is judged.
const MAX_COMBINATIONS: usize = 200;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Setting {
    garments: BTreeSet<Id>,
    set: Option<Id>,
    /// The first rule for the same measures, if the rule is not for all bodies.
    bodies: Option<Id>,
}

pub(super) fn findings(catalog: &Arc<Catalog>, stop: &Stop) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut rules_of = IndexMap::<Setting, HashSet<&Id>>::new();
    let mut judged = Vec::new();
    for (id, rule) in &catalog.rules {
        let settings = settings(catalog, rule);
        if settings.is_empty() || (!rule.bodies.is_empty() && body_for(catalog, rule).is_none()) {
            let flaw = if settings.is_empty() {
                Flaw::NoGarment
            } else {
                Flaw::NoBody
            };
            findings.push(Finding::new(flaw, Key::new(Kind::Rule, id)));
            continue;
        }
        for setting in &settings {
            rules_of.entry(setting.clone()).or_default().insert(id);
        }
        judged.push((id, settings));
    }
    let mut courts = HashMap::new();
    let docket = |(setting, rules)| Some((setting, Docket::new(task_of(catalog, setting)?, rules)));
    let dockets: Vec<_> = rules_of
        .iter()
        .take_while(|_| !stop.is_due())
        .filter_map(docket)
        .collect();
    for (setting, docket) in dockets.iter().take_while(|_| !stop.is_due()) {
        let mut court = Court::new(docket);
        match court.contradiction(stop) {
            Some(finding) => findings.push(finding),
            None => drop(courts.insert(*setting, court)),
        }
    }
    // Of two rules that say the same the later is reported, and then no longer counts.
    let first = findings.len();
    for (id, settings) in judged.into_iter().rev().take_while(|_| !stop.is_due()) {
        let mut case = Case {
            id,
            settings: &settings,
            courts: &mut courts,
            stop,
        };
        if let Some(finding) = case.judge(&catalog.rules[id]) {
            courts.values_mut().for_each(|court| court.dismiss(id));
            findings.push(finding);
        }
    }
    findings[first..].reverse();
    findings
}

fn settings(catalog: &Catalog, rule: &Rule) -> Vec<Setting> {
    let mut outfits = IndexSet::from([BTreeSet::new()]);
    let roles: Vec<Vec<Id>> = match (&rule.assortments, rule.require.expand(catalog)) {
        (Some(assortments), _) => vec![assortments.clone()],
        (None, Ok(tree)) => {
            let words = tree
                .selectors()
                .into_iter()
                .filter_map(|selector| selector.path.first());
            let words: IndexSet<&Id> = words.map(|word| &word.id).collect();
            let role = |word: &Id| {
                rule.between
                    .get(word)
                    .cloned()
                    .unwrap_or(vec![word.clone()])
            };
            words.into_iter().map(role).collect()
        }
        (None, Err(_)) => Vec::new(),
    };
    for role in &roles {
        let larger = outfits.iter().flat_map(|outfit: &BTreeSet<Id>| {
            let unused = role.iter().filter(|garment| !outfit.contains(*garment));
            unused.map(|garment| outfit.iter().chain([garment]).cloned().collect())
        });
        outfits = larger.take(MAX_COMBINATIONS).collect();
    }
    let alike = || {
        catalog
            .rules
            .iter()
            .find(|(_, other)| other.bodies == rule.bodies)
    };
    let bodies = (!rule.bodies.is_empty())
        .then(alike)
        .flatten()
        .map(|(id, _)| id.clone());
    let mut sets: Vec<Option<Id>> = rule.sets.iter().cloned().map(Some).collect();
    sets.resize(sets.len().max(1), None);
    let setting = |garments: &BTreeSet<Id>, set: &Option<Id>| Setting {
        garments: garments.clone(),
        set: set.clone(),
        bodies: bodies.clone(),
    };
    outfits
        .iter()
        .flat_map(|outfit| sets.iter().map(|set| setting(outfit, set)))
        .collect()
}

fn body_for<'a>(catalog: &'a Catalog, rule: &Rule) -> Option<&'a Id> {
    let suited = catalog.bodies.iter().find(|(_, body)| {
        rule.bodies
            .iter()
            .all(|(id, range)| body.measure(id).is_some_and(|mm| range.contains(mm)))
    });
    suited.map(|(id, _)| id)
}

/// The task of `setting`, with only the rules that every brief in that setting has.
fn task_of(catalog: &Arc<Catalog>, setting: &Setting) -> Option<Task> {
    let pattern = setting.bodies.as_ref().map(|id| &catalog.rules[id]);
    let brief = Brief {
        garments: setting.garments.iter().cloned().collect(),
        sets: setting
            .set
            .iter()
            .map(|set| (set.clone(), Amount::ONE))
            .collect(),
        body: pattern.and_then(|rule| body_for(catalog, rule)).cloned(),
        ..Brief::default()
    };
    let mut task = Task::new(catalog, &brief).ok()?;
    // The body may suit rules for other measures too, which other suited bodies do not.
    task.rules.retain(|rule| {
        rule.record.bodies.is_empty() || pattern.is_some_and(|p| p.bodies == rule.record.bodies)
    });
    Some(task)
}

/// One rule before the courts of its settings.
struct Case<'a, 'b> {
    id: &'a Id,
    settings: &'a [Setting],
    courts: &'a mut HashMap<&'b Setting, Court<'b>>,
    stop: &'a Stop,
}

impl Case<'_, '_> {
    fn judge(&mut self, rule: &Rule) -> Option<Finding> {
        let (flaw, causes) = match self.always_refused(Probe::Broken) {
            Some(causes) => match self.always_refused(Probe::Applies) {
                Some(causes) => (Flaw::NeverApplies, causes),
                None => (Flaw::Redundant, causes),
            },
            None if rule.weight.is_none() => return None,
            None => match self.always_refused(Probe::Kept) {
                Some(causes) => (Flaw::NeverKept, causes),
                None => (Flaw::Repeated, vec![Origin::Rule(self.twin()?)]),
            },
        };
        let garments: IndexSet<&Id> = self.settings.iter().flat_map(|s| &s.garments).collect();
        let garments = garments.into_iter().cloned().collect();
        Some(Finding {
            garments,
            causes,
            ..Finding::new(flaw, Key::new(Kind::Rule, self.id))
        })
    }

    /// The causes, if the other hard rules refuse `probe` every time that the rule applies.
    fn always_refused(&mut self, probe: Probe) -> Option<Vec<Origin>> {
        let mut causes = IndexSet::new();
        for setting in self.settings {
            causes.extend(
                self.courts
                    .get_mut(setting)?
                    .refusals(self.id, probe, self.stop)?,
            );
        }
        Some(causes.into_iter().collect())
    }

    fn twin(&mut self) -> Option<Id> {
        let mut shared: Option<Vec<Id>> = None;
        for setting in self.settings {
            let mut twins = self.courts.get_mut(setting)?.twins(self.id, self.stop);
            twins.retain(|twin| shared.as_ref().is_none_or(|shared| shared.contains(twin)));
            twins.first()?;
            shared = Some(twins);
        }
        shared?.into_iter().next()
    }
}
