//! Answers questions about the rules of one task: can a probe hold beside the other hard rules, and
//! if not, which of them forbid it?
//!
//! The solver takes time in proportion to the whole task, and there is a question for every rule.
//! Two things keep that quick. A short [`Walk`] tries first, since most probes hold a few swaps
//! away from the last answer. And a conflict is minimised in a task that has only its own rules.

use std::collections::HashSet;

use super::conflict;
use super::constraints::constraint_solver;
use super::finding::{Finding, Flaw};
use super::rule_probes::{Probe, ProbedTask, Probes};
use super::walk::Walk;
use crate::catalog::{Id, Key, Kind};
use crate::model::{Origin, Task};
use crate::solve::Stop;
use crate::solve::query::{FeasibilitySolver, Verdict};

/// The most steps of a walk towards one probe.
const MAX_WALK_STEPS: usize = 100;

/// The solver and the walk that all questions about one [`ProbedTask`] share.
pub(super) struct RuleChecker<'a> {
    probed: &'a ProbedTask,
    solver: FeasibilitySolver<Origin>,
    walk: Walk<'a>,
    /// The hard rules that have not been discarded.
    active_rules: Vec<&'a Id>,
    /// A copy of the task, which holds the rules of one core while that core is minimised.
    core_task: Task,
}

impl<'a> RuleChecker<'a> {
    pub fn new(probed: &'a ProbedTask) -> RuleChecker<'a> {
        let task = &probed.task;
        RuleChecker {
            probed,
            solver: constraint_solver(task),
            walk: Walk::new(task, |rule| probed.is_hard_rule(&rule.id)),
            active_rules: probed.hard_rules().collect(),
            core_task: task.clone(),
        }
    }

    /// A finding if the hard rules cannot all hold.
    ///
    /// This must be the first question, since the variant that it finds is where the walks start.
    pub fn contradiction(&mut self, stop: &Stop) -> Option<Finding> {
        let task = &self.probed.task;
        let mut causes = self.conflict_among(&self.active_labels(None), stop)?;

        let subject = if let Some(Origin::Rule(id)) = causes.last() {
            Key::new(Kind::Rule, id)
        } else {
            // No rule is at fault, so a group cannot be filled.
            causes = conflict::find(task, &mut self.solver, stop)?.causes;
            Key::new(Kind::Assortment, task.brief.garments.first()?)
        };
        Some(Finding {
            garments: task.brief.garments.clone(),
            causes,
            ..Finding::new(Flaw::Contradiction, subject)
        })
    }

    /// Leaves the rule `id` out of all later questions.
    pub fn discard(&mut self, id: &Id) {
        self.active_rules.retain(|&rule| rule != id);
        self.disable_in_walk(id);
    }

    /// The causes, if the other hard rules forbid `probe` for every instance of the rule `id`.
    pub fn refute(&mut self, id: &Id, probe: Probe, stop: &Stop) -> Option<Vec<Origin>> {
        let instances = self.probed.probes_of(id);
        if instances.is_empty() {
            return None;
        }

        self.disable_in_walk(id);
        let causes: Option<Vec<Vec<Origin>>> = instances
            .iter()
            .map(|probes| self.refute_instance(id, probes.get(probe)?, stop))
            .collect();
        self.enable_in_walk(id);

        Some(causes?.concat())
    }

    /// The earlier soft rules that are kept exactly when `id` is, for each of its instances.
    pub fn equivalent_rules(&mut self, id: &Id, stop: &Stop) -> Vec<Id> {
        let probed = self.probed;

        // Each instance narrows down the rules that matched all instances before it.
        let mut matching: Option<Vec<Id>> = None;
        for instance in probed.probes_of(id) {
            let Some(kept) = instance.get(Probe::Kept) else {
                return Vec::new();
            };
            let mut candidates = probed.earlier_similar_rules(id, kept).to_vec();
            if let Some(matching) = &matching {
                candidates.retain(|other| matching.contains(other));
            }
            candidates.retain(|other| self.has_equivalent_instance(other, instance, stop));
            matching = Some(candidates);
        }
        matching.unwrap_or_default()
    }

    /// Whether some instance of the soft rule `id` is kept exactly when `instance` is.
    fn has_equivalent_instance(&mut self, id: &Id, instance: &Probes, stop: &Stop) -> bool {
        let mut others = self.probed.probes_of(id).iter();
        others
            .any(|other| self.implies(instance, other, stop) && self.implies(other, instance, stop))
    }

    /// Whether keeping `premise` always keeps `conclusion`, given only the sizes of groups.
    fn implies(&mut self, premise: &Probes, conclusion: &Probes, stop: &Stop) -> bool {
        let counterexample = [premise.get(Probe::Kept), conclusion.get(Probe::Broken)];
        let labels: Vec<Origin> = counterexample
            .into_iter()
            .flatten()
            .map(|probe| self.probed.label(probe))
            .collect();
        matches!(self.solver.decide(&labels, &[], stop), Verdict::Refuted(_))
    }

    fn enable_in_walk(&mut self, id: &Id) {
        for &instance in self.probed.instances_of(id) {
            self.walk.enable(instance);
        }
    }

    fn disable_in_walk(&mut self, id: &Id) {
        for &instance in self.probed.instances_of(id) {
            self.walk.disable(instance);
        }
    }

    /// The solver's labels for the active rules other than `left_out`.
    fn active_labels(&self, left_out: Option<&Id>) -> Vec<Origin> {
        self.active_rules
            .iter()
            .filter(|&&rule| Some(rule) != left_out)
            .map(|&rule| Origin::Rule(rule.clone()))
            .collect()
    }

    /// The causes, if the hard rules other than `id` forbid the probe with the number `probe`.
    fn refute_instance(&mut self, id: &Id, probe: usize, stop: &Stop) -> Option<Vec<Origin>> {
        if self.walk_to(probe) {
            return None;
        }

        let probe_label = self.probed.label(probe);
        let mut labels = self.active_labels(Some(id));
        labels.push(probe_label.clone());

        let mut causes = self.conflict_among(&labels, stop)?;
        causes.retain(|cause| *cause != probe_label);
        Some(causes)
    }

    /// Whether a short walk reaches a variant in which `probe` holds. If not, the walk goes back.
    fn walk_to(&mut self, probe: usize) -> bool {
        let start = self.walk.chosen().to_vec();

        self.walk.enable(probe);
        let is_reached = self.walk.seek_variant(None, MAX_WALK_STEPS);
        self.walk.disable(probe);

        if !is_reached {
            self.walk.go_to(&start);
        }
        is_reached
    }

    /// A minimal set of the rules `labels` that cannot all hold. If they can all hold, the walk
    /// moves to a variant that keeps them.
    fn conflict_among(&mut self, labels: &[Origin], stop: &Stop) -> Option<Vec<Origin>> {
        match self.solver.decide(labels, &[], stop) {
            Verdict::Refuted(core) => Some(self.minimise(core, stop)),
            Verdict::Witness(chosen) => {
                self.walk.go_to(&chosen);
                None
            }
            Verdict::Unknown => None,
        }
    }

    /// Minimises `core` with a small solver of its own.
    fn minimise(&mut self, core: Vec<Origin>, stop: &Stop) -> Vec<Origin> {
        let in_core: HashSet<&Origin> = core.iter().collect();
        let all_rules = self.probed.task.rules.iter();
        self.core_task.rules = all_rules
            .filter(|rule| in_core.contains(&Origin::Rule(rule.id.clone())))
            .cloned()
            .collect();

        let mut solver = constraint_solver(&self.core_task);
        conflict::minimise(&mut solver, core, &[], stop).causes
    }
}
