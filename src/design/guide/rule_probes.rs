//! Turns questions about rules into formulas that can be switched on beside the hard rules.
//!
//! To ask whether a rule can ever be broken, its negation joins the task as one more hard rule: a
//! *probe*. The rule can be broken exactly when the probe can hold beside the other hard rules.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

use crate::catalog::formula::Node;
use crate::catalog::{Catalog, Id};
use crate::design::mentions::mentioned_components;
use crate::model::{Expr, Origin, RuleInstance, Task};

/// What a probe states about a rule.
#[derive(Clone, Copy)]
pub(super) enum Probe {
    /// The condition before the rule's arrow holds.
    Applies,
    Broken,
    Kept,
}

/// The probes of one instance of a rule, each as its number among the task's rules.
pub(super) struct Probes {
    /// Only a rule with an arrow has this probe.
    applies: Option<usize>,
    broken: usize,
    /// Only a soft rule has this probe.
    kept: Option<usize>,
}

impl Probes {
    pub fn get(&self, probe: Probe) -> Option<usize> {
        match probe {
            Probe::Applies => self.applies,
            Probe::Broken => Some(self.broken),
            Probe::Kept => self.kept,
        }
    }
}

/// A task with probes for the rules that are to be checked.
pub(super) struct ProbedTask {
    /// Its rules are the hard rules and the probes.
    pub task: Task,
    /// The numbers of each hard rule's instances among the task's rules.
    hard_rules: IndexMap<Id, Vec<usize>>,
    /// The probes of each checked rule, for each of its instances.
    probes: HashMap<Id, Vec<Probes>>,
    /// The checked soft rules in the catalog's order, by the components that they mention.
    soft_rules_by_components: HashMap<BTreeSet<usize>, Vec<Id>>,
}

impl ProbedTask {
    /// Adds probes to `task` for the rules `to_check`, and takes out its soft rules.
    pub fn new(mut task: Task, to_check: &HashSet<&Id>) -> ProbedTask {
        let rules = std::mem::take(&mut task.rules);
        let mut probed = ProbedTask {
            task,
            hard_rules: IndexMap::new(),
            probes: HashMap::new(),
            soft_rules_by_components: HashMap::new(),
        };

        for rule in rules {
            if to_check.contains(&rule.id) {
                probed.add_probes(&rule);
            }
            if rule.weight.is_none() {
                let instances = probed.hard_rules.entry(rule.id.clone()).or_default();
                instances.push(probed.task.rules.len());
                probed.task.rules.push(rule);
            }
        }
        probed
    }

    fn add_probes(&mut self, rule: &RuleInstance) {
        let is_soft = rule.weight.is_some();
        let condition = condition_of(&self.task.catalog, rule);
        let probes = Probes {
            applies: condition.map(|condition| self.add_probe(rule, condition)),
            broken: self.add_probe(rule, negated(&rule.formula)),
            kept: is_soft.then(|| self.add_probe(rule, rule.formula.clone())),
        };
        self.probes.entry(rule.id.clone()).or_default().push(probes);

        if is_soft {
            let components = mentioned_components(&rule.formula);
            let similar = self.soft_rules_by_components.entry(components).or_default();
            similar.push(rule.id.clone());
        }
    }

    /// Adds `formula` as a hard rule on the garments of `rule`, and returns its number.
    fn add_probe(&mut self, rule: &RuleInstance, formula: Expr) -> usize {
        let number = self.task.rules.len();
        // No real id has a space, so a probe is never taken for a rule.
        let id = Id::from(format!("probe {number}").as_str());
        self.task.rules.push(RuleInstance {
            id,
            formula,
            weight: None,
            ..rule.clone()
        });
        number
    }

    /// The label by which the solver switches the rule or probe with this number.
    pub fn label(&self, number: usize) -> Origin {
        Origin::Rule(self.task.rules[number].id.clone())
    }

    pub fn hard_rules(&self) -> impl Iterator<Item = &Id> {
        self.hard_rules.keys()
    }

    pub fn is_hard_rule(&self, id: &Id) -> bool {
        self.hard_rules.contains_key(id)
    }

    /// The numbers of the instances of the rule `id`. A soft rule has none.
    pub fn instances_of(&self, id: &Id) -> &[usize] {
        self.hard_rules.get(id).map_or(&[], Vec::as_slice)
    }

    /// The probes for each instance of the rule `id`. A rule that is not checked here has none.
    pub fn probes_of(&self, id: &Id) -> &[Probes] {
        self.probes.get(id).map_or(&[], Vec::as_slice)
    }

    /// The soft rules before `id` that mention the same components as its probe number `probe`.
    pub fn earlier_similar_rules(&self, id: &Id, probe: usize) -> &[Id] {
        let components = mentioned_components(&self.task.rules[probe].formula);
        let similar = &self.soft_rules_by_components[&components];
        let position = similar.iter().position(|other| other == id);
        &similar[..position.unwrap_or(0)]
    }
}

/// The condition before the rule's arrow, if it has an arrow.
fn condition_of(catalog: &Catalog, rule: &RuleInstance) -> Option<Expr> {
    let written = rule.record.require.expand(catalog);
    let has_arrow = written.is_ok_and(|tree| matches!(*tree, Node::Implies(..)));

    // An instance holds `a -> b` as `not a or b`.
    match &rule.formula {
        Expr::Or(sides) if has_arrow => sides.first().map(negated),
        _ => None,
    }
}

fn negated(formula: &Expr) -> Expr {
    Expr::Not(Box::new(formula.clone()))
}
