//! Finds rules that contradict, repeat others or never apply.
//!
//! A rule is judged in each least *setting* where it applies: its garments, one of its rule sets
//! and a body that it suits. Any brief that it applies to has all the hard rules of one such
//! setting, so what they force, they force in that brief. Each question is whether a formula can
//! hold beside the other hard rules. The formula joins them as one more rule, a probe, and a
//! minimal set of those that refuse it is the cause.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::{Finding, Flaw, conflict, named};
use crate::catalog::formula::Node;
use crate::catalog::{Amount, Brief, Catalog, Id, Key, Kind, Rule};
use crate::model::{Expr, Origin, RuleInstance, Task};
use crate::solve::Stop;
use crate::solve::sat::{Inquiry, Verdict};

/// The most combinations of garments on which one rule is judged.
const MAX_COMBINATIONS: usize = 200;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Setting {
    garments: BTreeSet<Id>,
    set: Option<Id>,
    /// The first rule for the same measures, if the rule is not for all bodies.
    bodies: Option<Id>,
}

/// What is asked of a rule's formula.
#[derive(Clone, Copy)]
enum Probe {
    /// The condition before its arrow holds.
    Applies,
    Broken,
    Kept,
}

/// The label and formula of each [`Probe`] that fits one application of a rule.
type Probes = [Option<(Origin, Expr)>; 3];

pub(super) fn findings(catalog: &Arc<Catalog>, stop: &Stop) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut rules_of = IndexMap::<Setting, HashSet<&Id>>::new();
    let mut judged = Vec::new();
    for (id, rule) in &catalog.rules {
        let settings = settings(catalog, rule);
        if settings.is_empty() || (!rule.bodies.is_empty() && body_for(catalog, rule).is_none()) {
            let flaw = if settings.is_empty() { Flaw::NoGarment } else { Flaw::NoBody };
            findings.push(Finding::new(flaw, Key::new(Kind::Rule, id)));
            continue;
        }
        for setting in &settings {
            rules_of.entry(setting.clone()).or_default().insert(id);
        }
        judged.push((id, settings));
    }
    let mut courts = HashMap::new();
    for (setting, rules) in rules_of.iter().take_while(|_| !stop.is_due()) {
        let Some(mut court) = Court::new(catalog, setting, rules) else { continue };
        match court.contradiction(stop) {
            Some(finding) => findings.push(finding),
            None => drop(courts.insert(setting, court)),
        }
    }
    // Of two rules that say the same the later is reported, and then no longer counts.
    let (mut spare, first) = (HashSet::new(), findings.len());
    for (id, settings) in judged.into_iter().rev().take_while(|_| !stop.is_due()) {
        let mut case = Case { id, settings: &settings, courts: &mut courts, spare: &spare, stop };
        if let Some(finding) = case.judge(&catalog.rules[id]) {
            spare.insert(Origin::Rule(id.clone()));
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
            let words = tree.selectors().into_iter().filter_map(|selector| selector.path.first());
            let words: IndexSet<&Id> = words.map(|word| &word.id).collect();
            let role = |word: &Id| rule.between.get(word).cloned().unwrap_or(vec![word.clone()]);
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
    let alike = || catalog.rules.iter().find(|(_, other)| other.bodies == rule.bodies);
    let bodies = (!rule.bodies.is_empty()).then(alike).flatten().map(|(id, _)| id.clone());
    let mut sets: Vec<Option<Id>> = rule.sets.iter().cloned().map(Some).collect();
    sets.resize(sets.len().max(1), None);
    let setting = |garments: &BTreeSet<Id>, set: &Option<Id>| Setting {
        garments: garments.clone(),
        set: set.clone(),
        bodies: bodies.clone(),
    };
    outfits.iter().flat_map(|outfit| sets.iter().map(|set| setting(outfit, set))).collect()
}

fn body_for<'a>(catalog: &'a Catalog, rule: &Rule) -> Option<&'a Id> {
    let suited = catalog.bodies.iter().find(|(_, body)| {
        rule.bodies.iter().all(|(id, range)| body.measure(id).is_some_and(|mm| range.contains(mm)))
    });
    suited.map(|(id, _)| id)
}

/// The hard rules of one setting, with the probes of the rules that are judged there.
struct Court {
    task: Task,
    inquiry: Inquiry<Origin>,
    hard: Vec<Origin>,
    /// Each rule's probes, for each time that it applies.
    probes: HashMap<Id, Vec<Probes>>,
    /// Soft rules by the components that they name.
    namesakes: HashMap<BTreeSet<usize>, Vec<Id>>,
    /// Variants of the setting, which answer many probes without a search.
    witnesses: Vec<Vec<bool>>,
}

impl Court {
    fn new(catalog: &Arc<Catalog>, setting: &Setting, judged: &HashSet<&Id>) -> Option<Court> {
        let pattern = setting.bodies.as_ref().map(|id| &catalog.rules[id]);
        let brief = Brief {
            garments: setting.garments.iter().cloned().collect(),
            sets: setting.set.iter().map(|set| (set.clone(), Amount::ONE)).collect(),
            body: pattern.and_then(|rule| body_for(catalog, rule)).cloned(),
            ..Brief::default()
        };
        let mut task = Task::new(catalog, &brief).ok()?;
        let mut rules = std::mem::take(&mut task.rules);
        // The body may suit rules for other measures too, which other suited bodies do not.
        rules.retain(|rule| {
            rule.record.bodies.is_empty() || pattern.is_some_and(|p| p.bodies == rule.record.bodies)
        });
        let (mut probes, mut namesakes) =
            (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        let mut hard = IndexSet::new();
        for rule in rules {
            if judged.contains(&rule.id) {
                let formulas = probe_formulas(catalog, &rule);
                let labelled = formulas.map(|formula| {
                    // No id has a space, so a probe is never taken for a rule.
                    let id = Id::from(format!("probe {}", task.rules.len()).as_str());
                    let formula = formula?;
                    let probe =
                        RuleInstance { id: id.clone(), formula, weight: None, ..rule.clone() };
                    task.rules.push(probe.clone());
                    Some((Origin::Rule(id), probe.formula))
                });
                probes.entry(rule.id.clone()).or_default().push(labelled);
                if rule.weight.is_some() {
                    namesakes.entry(named(&rule.formula)).or_default().push(rule.id.clone());
                }
            }
            if rule.weight.is_none() {
                hard.insert(Origin::Rule(rule.id.clone()));
                task.rules.push(rule);
            }
        }
        let (inquiry, hard) = (conflict::inquire(&task), hard.into_iter().collect());
        Some(Court { task, inquiry, hard, probes, namesakes, witnesses: Vec::new() })
    }

    fn contradiction(&mut self, stop: &Stop) -> Option<Finding> {
        let Verdict::Refuted(blamed) = self.inquiry.decide(&self.hard, &[], stop) else {
            return None;
        };
        let mut causes = conflict::minimal(&mut self.inquiry, blamed, &[], stop).causes;
        let subject = match causes.last() {
            Some(Origin::Rule(id)) => Key::new(Kind::Rule, id),
            _ => {
                causes = conflict::of_brief(&self.task, &mut self.inquiry, stop)?.causes;
                Key::new(Kind::Assortment, self.task.brief.garments.first()?)
            }
        };
        let garments = self.task.brief.garments.clone();
        Some(Finding { garments, causes, ..Finding::new(Flaw::Contradiction, subject) })
    }

    /// The hard rules, apart from those `left_out`, that keep the probe from holding.
    fn refusal(
        &mut self,
        (label, formula): &(Origin, Expr),
        left_out: &dyn Fn(&Origin) -> bool,
        stop: &Stop,
    ) -> Option<Vec<Origin>> {
        if self.witnesses.iter().rev().take(16).any(|chosen| formula.holds(chosen)) {
            return None;
        }
        let mut on: Vec<Origin> =
            self.hard.iter().filter(|rule| !left_out(rule)).cloned().collect();
        let is_whole = on.len() == self.hard.len();
        on.push(label.clone());
        match self.inquiry.decide(&on, &[], stop) {
            Verdict::Refuted(blamed) => {
                let mut causes = conflict::minimal(&mut self.inquiry, blamed, &[], stop).causes;
                causes.retain(|cause| cause != label);
                return Some(causes);
            }
            Verdict::Witness(chosen) if is_whole => self.witnesses.push(chosen),
            Verdict::Witness(_) | Verdict::Unknown => {}
        }
        None
    }

    /// The earlier soft rules that are kept exactly when `id` is, each time that it applies here.
    fn twins(&mut self, id: &Id, stop: &Stop) -> Vec<Id> {
        let mut twins: Option<Vec<Id>> = None;
        for own in &self.probes[id] {
            let Some((_, formula)) = &own[Probe::Kept as usize] else { return Vec::new() };
            let mut others = self.namesakes[&named(formula)].clone();
            others.truncate(others.iter().position(|other| other == id).unwrap_or(0));
            let mut implies = |a: &Probes, b: &Probes| {
                let on = [&a[Probe::Kept as usize], &b[Probe::Broken as usize]];
                let on: Vec<Origin> =
                    on.into_iter().flatten().map(|probe| probe.0.clone()).collect();
                matches!(self.inquiry.decide(&on, &[], stop), Verdict::Refuted(_))
            };
            others.retain(|other| {
                twins.as_ref().is_none_or(|twins| twins.contains(other))
                    && self.probes[other]
                        .iter()
                        .any(|their| implies(own, their) && implies(their, own))
            });
            twins = Some(others);
        }
        twins.unwrap_or_default()
    }
}

/// In the order of [`Probe`].
fn probe_formulas(catalog: &Catalog, rule: &RuleInstance) -> [Option<Expr>; 3] {
    let has_arrow =
        rule.record.require.expand(catalog).is_ok_and(|t| matches!(*t, Node::Implies(..)));
    let condition = match &rule.formula {
        Expr::Or(sides) if has_arrow => sides.first().map(|unmet| Expr::Not(unmet.clone().into())),
        _ => None,
    };
    let broken = Expr::Not(rule.formula.clone().into());
    [condition, Some(broken), rule.weight.map(|_| rule.formula.clone())]
}

/// One rule before the courts of its settings.
struct Case<'a, 'b> {
    id: &'a Id,
    settings: &'a [Setting],
    courts: &'a mut HashMap<&'b Setting, Court>,
    /// Rules that have been reported already.
    spare: &'a HashSet<Origin>,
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
        Some(Finding { garments, causes, ..Finding::new(flaw, Key::new(Kind::Rule, self.id)) })
    }

    /// The causes, if the other hard rules refuse `probe` every time that the rule applies.
    fn always_refused(&mut self, probe: Probe) -> Option<Vec<Origin>> {
        let own = Origin::Rule(self.id.clone());
        let left_out = |rule: &Origin| *rule == own || self.spare.contains(rule);
        let mut causes = IndexSet::new();
        for setting in self.settings {
            let court = self.courts.get_mut(setting)?;
            for probes in court.probes.get(self.id)?.clone() {
                causes.extend(court.refusal(
                    probes[probe as usize].as_ref()?,
                    &left_out,
                    self.stop,
                )?);
            }
        }
        Some(causes.into_iter().collect())
    }

    fn twin(&mut self) -> Option<Id> {
        let mut shared: Option<Vec<Id>> = None;
        for setting in self.settings {
            let court = self.courts.get_mut(setting).filter(|c| c.probes.contains_key(self.id))?;
            let mut twins = court.twins(self.id, self.stop);
            twins.retain(|twin| shared.as_ref().is_none_or(|shared| shared.contains(twin)));
            twins.first()?;
            shared = Some(twins);
        }
        shared?.into_iter().next()
    }
}
