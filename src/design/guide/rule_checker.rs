//! Questions about the rules of one task: can a formula hold beside the other hard rules?
//!
//! The formula joins them as one more rule, a probe, and a minimal set of those that refuse it is
//! the cause. A solver's answer takes time in proportion to the whole task, and there is a question
//! for every rule. So a short [`Walk`] tries first, since most probes hold a few swaps from the
//! last answer, and a cause is shrunk in a task of its own rules alone.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

use super::walk::Walk;
use super::{Finding, Flaw, conflict, named};
use crate::catalog::formula::Node;
use crate::catalog::{Catalog, Id, Key, Kind};
use crate::model::{Expr, Origin, RuleInstance, Task};
use crate::solve::Stop;
use crate::solve::sat::{Inquiry, Verdict};

/// The steps of a walk towards one probe.
const STEPS: usize = 100;

/// What is asked of a rule's formula.
#[derive(Clone, Copy)]
pub(super) enum Probe {
    /// The condition before its arrow holds.
    Applies,
    Broken,
    Kept,
}

/// Each [`Probe`] that fits one application of a rule, as the number of a rule of the task.
type Probes = [Option<usize>; 3];

/// A task whose rules are the hard ones, and the probes of those that are to be judged.
pub(super) struct Docket {
    task: Task,
    /// The numbers of each hard rule's applications.
    hard: IndexMap<Id, Vec<usize>>,
    /// Each rule's probes, for each time that it applies.
    probes: HashMap<Id, Vec<Probes>>,
    /// Soft rules by the components that they name.
    namesakes: HashMap<BTreeSet<usize>, Vec<Id>>,
}

impl Docket {
    pub fn new(mut task: Task, judged: &HashSet<&Id>) -> Docket {
        let mut hard = IndexMap::<_, Vec<_>>::new();
        let (mut probes, mut namesakes) =
            (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for rule in std::mem::take(&mut task.rules) {
            if judged.contains(&rule.id) {
                let numbers = probe_formulas(&task.catalog, &rule).map(|formula| {
                    let number = task.rules.len();
                    // No id has a space, so a probe is never taken for a rule.
                    let id = Id::from(format!("probe {number}").as_str());
                    let probe = RuleInstance {
                        id,
                        formula: formula?,
                        weight: None,
                        ..rule.clone()
                    };
                    task.rules.push(probe);
                    Some(number)
                });
                probes.entry(rule.id.clone()).or_default().push(numbers);
                if rule.weight.is_some() {
                    namesakes
                        .entry(named(&rule.formula))
                        .or_default()
                        .push(rule.id.clone());
                }
            }
            if rule.weight.is_none() {
                hard.entry(rule.id.clone())
                    .or_default()
                    .push(task.rules.len());
                task.rules.push(rule);
            }
        }
        Docket {
            task,
            hard,
            probes,
            namesakes,
        }
    }

    fn label(&self, number: usize) -> Origin {
        Origin::Rule(self.task.rules[number].id.clone())
    }

    /// None for a soft rule.
    fn applications(&self, id: &Id) -> &[usize] {
        self.hard.get(id).map_or(&[], Vec::as_slice)
    }
}

/// In the order of [`Probe`].
fn probe_formulas(catalog: &Catalog, rule: &RuleInstance) -> [Option<Expr>; 3] {
    let has_arrow = rule
        .record
        .require
        .expand(catalog)
        .is_ok_and(|t| matches!(*t, Node::Implies(..)));
    let condition = match &rule.formula {
        Expr::Or(sides) if has_arrow => sides.first().map(|unmet| Expr::Not(unmet.clone().into())),
        _ => None,
    };
    let broken = Expr::Not(rule.formula.clone().into());
    [
        condition,
        Some(broken),
        rule.weight.map(|_| rule.formula.clone()),
    ]
}

pub(super) struct Court<'a> {
    docket: &'a Docket,
    inquiry: Inquiry<Origin>,
    walk: Walk<'a>,
    /// The hard rules that count.
    hard: Vec<&'a Id>,
    /// The docket's task, with the rules of the cause that was last shrunk.
    excerpt: Task,
}

impl<'a> Court<'a> {
    pub fn new(docket: &'a Docket) -> Court<'a> {
        let (task, hard) = (&docket.task, docket.hard.keys().collect());
        let walk = Walk::new(task, |rule| docket.hard.contains_key(&rule.id));
        Court {
            docket,
            inquiry: conflict::inquire(task),
            walk,
            hard,
            excerpt: task.clone(),
        }
    }

    /// It must be the first question, since its answer is where the walks start.
    pub fn contradiction(&mut self, stop: &Stop) -> Option<Finding> {
        let (task, on) = (&self.docket.task, self.labels(None));
        let mut causes = self.decide(&on, stop)?;
        let subject = match causes.last() {
            Some(Origin::Rule(id)) => Key::new(Kind::Rule, id),
            _ => {
                causes = conflict::of_brief(task, &mut self.inquiry, stop)?.causes;
                Key::new(Kind::Assortment, task.brief.garments.first()?)
            }
        };
        let garments = task.brief.garments.clone();
        Some(Finding {
            garments,
            causes,
            ..Finding::new(Flaw::Contradiction, subject)
        })
    }

    /// The rule `id` no longer counts.
    pub fn dismiss(&mut self, id: &Id) {
        self.hard.retain(|rule| *rule != id);
        self.switch(id, false);
    }

    /// The causes, if the other hard rules refuse `probe` every time that the rule `id` applies.
    pub fn refusals(&mut self, id: &Id, probe: Probe, stop: &Stop) -> Option<Vec<Origin>> {
        let applications = self.docket.probes.get(id)?.iter();
        self.switch(id, false);
        let causes: Option<Vec<_>> = applications
            .map(|probes| self.refusal(id, probes[probe as usize]?, stop))
            .collect();
        self.switch(id, true);
        Some(causes?.concat())
    }

    fn switch(&mut self, id: &Id, is_on: bool) {
        self.docket
            .applications(id)
            .iter()
            .for_each(|&number| self.walk.switch(number, is_on));
    }

    fn labels(&self, left_out: Option<&Id>) -> Vec<Origin> {
        let others = self.hard.iter().filter(|&&rule| Some(rule) != left_out);
        others.map(|&rule| Origin::Rule(rule.clone())).collect()
    }

    fn refusal(&mut self, id: &Id, probe: usize, stop: &Stop) -> Option<Vec<Origin>> {
        let start = self.walk.chosen.clone();
        self.walk.switch(probe, true);
        let holds = self.walk.mend(None, STEPS);
        self.walk.switch(probe, false);
        if holds {
            return None;
        }
        self.walk.go_to(&start);
        let (mut on, label) = (self.labels(Some(id)), self.docket.label(probe));
        on.push(label.clone());
        let mut causes = self.decide(&on, stop)?;
        causes.retain(|cause| *cause != label);
        Some(causes)
    }

    /// A minimal set of the rules `on` that cannot all hold, if there is one.
    fn decide(&mut self, on: &[Origin], stop: &Stop) -> Option<Vec<Origin>> {
        match self.inquiry.decide(on, &[], stop) {
            Verdict::Refuted(blamed) => {
                let ids: HashSet<_> = blamed.iter().collect();
                let rules = self.docket.task.rules.iter();
                let rules = rules.filter(|rule| ids.contains(&Origin::Rule(rule.id.clone())));
                self.excerpt.rules = rules.cloned().collect();
                let mut inquiry = conflict::inquire(&self.excerpt);
                return Some(conflict::minimal(&mut inquiry, blamed, &[], stop).causes);
            }
            Verdict::Witness(chosen) => self.walk.go_to(&chosen),
            Verdict::Unknown => {}
        }
        None
    }

    /// The earlier soft rules that are kept exactly when `id` is, each time that it applies here.
    pub fn twins(&mut self, id: &Id, stop: &Stop) -> Vec<Id> {
        let Docket {
            task,
            probes,
            namesakes,
            ..
        } = self.docket;
        let mut twins: Option<Vec<Id>> = None;
        for own in probes.get(id).into_iter().flatten() {
            let Some(kept) = own[Probe::Kept as usize] else {
                return Vec::new();
            };
            let mut others = namesakes[&named(&task.rules[kept].formula)].clone();
            others.truncate(others.iter().position(|other| other == id).unwrap_or(0));
            let mut implies = |a: &Probes, b: &Probes| {
                let on = [a[Probe::Kept as usize], b[Probe::Broken as usize]];
                let on: Vec<_> = on
                    .into_iter()
                    .flatten()
                    .map(|n| self.docket.label(n))
                    .collect();
                matches!(self.inquiry.decide(&on, &[], stop), Verdict::Refuted(_))
            };
            others.retain(|other| {
                twins.as_ref().is_none_or(|twins| twins.contains(other))
                    && probes[other]
                        .iter()
                        .any(|their| implies(own, their) && implies(their, own))
            });
            twins = Some(others);
        }
        twins.unwrap_or_default()
    }
}
