//! Finds rules that contradict each other, repeat others or never apply.
//!
//! A rule is checked in each smallest *setting* where it applies: its garments, one of its rule
//! sets, and a body that it suits. Any brief that the rule applies to has all the hard rules of one
//! such setting, so whatever those rules force there, they force in that brief too. Each setting
//! has a [`RuleChecker`] that answers the questions about its rules.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::finding::{Finding, Flaw};
use super::rule_checker::RuleChecker;
use super::rule_probes::{Probe, ProbedTask};
use crate::catalog::{Amount, Brief, Catalog, Id, Key, Kind, Rule};
use crate::model::{Origin, Task};
use crate::solve::Stop;

/// The most combinations of garments on which one rule is checked.
const MAX_COMBINATIONS: usize = 200;

/// The least that a brief must have for a rule to apply.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Setting {
    garments: BTreeSet<Id>,
    rule_set: Option<Id>,
    /// The measures that the body must have, given as the first rule in the catalog that asks for
    /// them. It is `None` for a rule that suits all bodies.
    measures_of: Option<Id>,
}

/// A rule that can apply, with the settings where it does.
struct ApplicableRule<'a> {
    id: &'a Id,
    is_soft: bool,
    settings: Vec<Setting>,
}

/// Everything that is wrong with the rules of `catalog`, as far as is found before `stop`.
pub(super) fn check_rules(catalog: &Arc<Catalog>, stop: &Stop) -> Vec<Finding> {
    let mut findings = Vec::new();

    // Set aside the rules that no brief can have.
    let mut rules = Vec::new();
    for (id, rule) in &catalog.rules {
        let settings = settings_of(catalog, rule);
        if settings.is_empty() {
            findings.push(rule_finding(Flaw::NoGarment, id));
        } else if !rule.bodies.is_empty() && body_for(catalog, rule).is_none() {
            findings.push(rule_finding(Flaw::NoBody, id));
        } else {
            rules.push(ApplicableRule {
                id,
                is_soft: rule.weight.is_some(),
                settings,
            });
        }
    }

    // A setting with a contradiction gets no checker, since anything would follow from its rules.
    let tasks = probed_tasks(catalog, &rules, stop);
    let mut checkers = Checkers::default();
    for (setting, probed) in tasks.iter().take_while(|_| !stop.is_due()) {
        let mut checker = RuleChecker::new(probed);
        if let Some(finding) = checker.contradiction(stop) {
            findings.push(finding);
        } else {
            checkers.by_setting.insert(setting, checker);
        }
    }

    // Go backwards and discard each rule that is reported. Of two rules that say the same, only the
    // later is then reported.
    let mut last_first = Vec::new();
    for rule in rules.iter().rev().take_while(|_| !stop.is_due()) {
        if let Some(finding) = checkers.check(rule, stop) {
            checkers.discard(rule.id);
            last_first.push(finding);
        }
    }
    findings.extend(last_first.into_iter().rev());
    findings
}

fn rule_finding(flaw: Flaw, rule: &Id) -> Finding {
    Finding::new(flaw, Key::new(Kind::Rule, rule))
}

/// The task of each setting, with probes for those of `rules` that are checked in it.
fn probed_tasks<'a>(
    catalog: &Arc<Catalog>,
    rules: &'a [ApplicableRule],
    stop: &Stop,
) -> Vec<(&'a Setting, ProbedTask)> {
    let mut rules_by_setting = IndexMap::<&Setting, HashSet<&Id>>::new();
    for rule in rules {
        for setting in &rule.settings {
            rules_by_setting.entry(setting).or_default().insert(rule.id);
        }
    }

    let mut tasks = Vec::new();
    for (setting, to_check) in rules_by_setting.into_iter().take_while(|_| !stop.is_due()) {
        if let Some(task) = task_of(catalog, setting) {
            tasks.push((setting, ProbedTask::new(task, &to_check)));
        }
    }
    tasks
}

/// Every smallest setting in which `rule` applies.
fn settings_of(catalog: &Catalog, rule: &Rule) -> Vec<Setting> {
    let measures_of = first_rule_with_same_measures(catalog, rule);
    let rule_sets: Vec<Option<&Id>> = if rule.sets.is_empty() {
        vec![None]
    } else {
        rule.sets.iter().map(Some).collect()
    };

    let mut settings = Vec::new();
    for garments in garment_combinations(catalog, rule) {
        for rule_set in &rule_sets {
            settings.push(Setting {
                garments: garments.clone(),
                rule_set: rule_set.cloned(),
                measures_of: measures_of.cloned(),
            });
        }
    }
    settings
}

/// The ways to fill each of the rule's roles with a different garment.
fn garment_combinations(catalog: &Catalog, rule: &Rule) -> IndexSet<BTreeSet<Id>> {
    let mut combinations = IndexSet::from([BTreeSet::new()]);
    for role in garment_roles(catalog, rule) {
        let extended = combinations.iter().flat_map(|garments: &BTreeSet<Id>| {
            let unused = role.iter().filter(|&garment| !garments.contains(garment));
            unused.map(|garment| garments.iter().chain([garment]).cloned().collect())
        });
        combinations = extended.take(MAX_COMBINATIONS).collect();
    }
    combinations
}

/// For each garment that `rule` speaks of, the assortments that can be that garment.
fn garment_roles(catalog: &Catalog, rule: &Rule) -> Vec<Vec<Id>> {
    if let Some(assortments) = &rule.assortments {
        return vec![assortments.clone()];
    }
    let Ok(tree) = rule.require.expand(catalog) else {
        return Vec::new();
    };

    // In a rule across garments, each selector starts with an assortment or a key of `between`.
    let garment_words: IndexSet<&Id> = tree
        .selectors()
        .into_iter()
        .filter_map(|selector| selector.path.first())
        .map(|word| &word.id)
        .collect();
    garment_words
        .into_iter()
        .map(|word| match rule.between.get(word) {
            Some(assortments) => assortments.clone(),
            None => vec![word.clone()],
        })
        .collect()
}

fn first_rule_with_same_measures<'a>(catalog: &'a Catalog, rule: &Rule) -> Option<&'a Id> {
    if rule.bodies.is_empty() {
        return None;
    }
    let mut rules = catalog.rules.iter();
    let (id, _) = rules.find(|(_, other)| other.bodies == rule.bodies)?;
    Some(id)
}

/// The first body that has the measures that `rule` is for.
fn body_for<'a>(catalog: &'a Catalog, rule: &Rule) -> Option<&'a Id> {
    let (id, _) = catalog.bodies.iter().find(|(_, body)| {
        rule.bodies.iter().all(|(measure, range)| {
            body.measure(measure)
                .is_some_and(|length| range.contains(length))
        })
    })?;
    Some(id)
}

/// The task of `setting`, with only the rules that every brief in that setting has.
fn task_of(catalog: &Arc<Catalog>, setting: &Setting) -> Option<Task> {
    let body_rule = setting.measures_of.as_ref().map(|id| &catalog.rules[id]);
    let mut brief = Brief {
        garments: setting.garments.iter().cloned().collect(),
        body: body_rule.and_then(|rule| body_for(catalog, rule)).cloned(),
        ..Brief::default()
    };
    if let Some(rule_set) = &setting.rule_set {
        brief.sets.insert(rule_set.clone(), Amount::ONE);
    }
    let mut task = Task::new(catalog, &brief).ok()?;

    // This body may happen to suit rules for other measures, which other bodies in the setting
    // would not.
    task.rules.retain(|rule| {
        let measures = &rule.record.bodies;
        measures.is_empty() || body_rule.is_some_and(|body_rule| body_rule.bodies == *measures)
    });
    Some(task)
}

/// Asks a question about a rule in all its settings. A flaw counts only if it shows in every one.
#[derive(Default)]
struct Checkers<'a> {
    by_setting: HashMap<&'a Setting, RuleChecker<'a>>,
}

impl Checkers<'_> {
    /// What is wrong with `rule`, if anything is.
    fn check(&mut self, rule: &ApplicableRule, stop: &Stop) -> Option<Finding> {
        let (flaw, causes) = self.flaw_of(rule, stop)?;
        let garments: IndexSet<&Id> = rule
            .settings
            .iter()
            .flat_map(|setting| &setting.garments)
            .collect();
        Some(Finding {
            garments: garments.into_iter().cloned().collect(),
            causes,
            ..rule_finding(flaw, rule.id)
        })
    }

    /// Leaves the rule `id` out of all later questions.
    fn discard(&mut self, id: &Id) {
        for checker in self.by_setting.values_mut() {
            checker.discard(id);
        }
    }

    /// The flaw of `rule`, with its causes.
    fn flaw_of(&mut self, rule: &ApplicableRule, stop: &Stop) -> Option<(Flaw, Vec<Origin>)> {
        // A rule that cannot be broken either never applies or follows from the others.
        if let Some(why_unbreakable) = self.refute(rule, Probe::Broken, stop) {
            return match self.refute(rule, Probe::Applies, stop) {
                Some(why_inapplicable) => Some((Flaw::NeverApplies, why_inapplicable)),
                None => Some((Flaw::Redundant, why_unbreakable)),
            };
        }
        if !rule.is_soft {
            return None;
        }

        if let Some(causes) = self.refute(rule, Probe::Kept, stop) {
            return Some((Flaw::NeverKept, causes));
        }
        let original = self.equivalent_rule(rule, stop)?;
        Some((Flaw::Repeated, vec![Origin::Rule(original)]))
    }

    /// The causes, if the other hard rules forbid `probe` wherever `rule` applies.
    fn refute(&mut self, rule: &ApplicableRule, probe: Probe, stop: &Stop) -> Option<Vec<Origin>> {
        let mut causes = IndexSet::new();
        for setting in &rule.settings {
            let checker = self.by_setting.get_mut(setting)?;
            causes.extend(checker.refute(rule.id, probe, stop)?);
        }
        Some(causes.into_iter().collect())
    }

    /// The first earlier soft rule that asks the same as `rule` wherever that applies.
    fn equivalent_rule(&mut self, rule: &ApplicableRule, stop: &Stop) -> Option<Id> {
        let mut matching: Option<Vec<Id>> = None;
        for setting in &rule.settings {
            let checker = self.by_setting.get_mut(setting)?;
            let mut candidates = checker.equivalent_rules(rule.id, stop);
            if let Some(matching) = &matching {
                candidates.retain(|other| matching.contains(other));
            }
            if candidates.is_empty() {
                return None;
            }
            matching = Some(candidates);
        }
        matching?.into_iter().next()
    }
}
