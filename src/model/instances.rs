//! Finds the rules that apply to a brief, and restates them over its numbered components.
//!
//! A rule with `assortments` is *local*: its formula names no garment, and it applies to each of
//! those garments by itself. Any other rule is *across garments*: each name in its formula starts
//! with a *garment word*, which is an assortment or a role that `between` defines. Such a rule
//! applies once for each way to bind its words to different garments of the brief.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexSet;

use super::rule::{Expr, RuleInstance};
use super::task::Task;
use crate::catalog::formula::{Node, Pick, Relation, Selector};
use crate::catalog::{Amount, Id, Mistake, Rule};

/// The most combinations of garments that one rule may apply to.
const MAX_COMBINATIONS: usize = 10_000;

/// Every application of every rule to the task's garments, in the catalog's order of rules.
pub(super) fn instantiate_rules(task: &Task) -> Result<Vec<RuleInstance>, Mistake> {
    let names = NameIndex::new(task);
    let mut instances = Vec::new();

    for (id, rule) in &task.catalog.rules {
        let Some(factor) = set_factor(task, rule) else {
            continue;
        };
        let is_switched_on = suits_body(task, rule) && !task.brief.off.contains(id);
        if !is_switched_on {
            continue;
        }
        let weight = match task.brief.weights.get(id) {
            Some(&given) => Some(given),
            None => rule.weight.map(|weight| weight.times(factor)),
        };

        for (garments, formula) in names.bind(id, rule)? {
            instances.push(RuleInstance {
                id: id.clone(),
                record: Arc::clone(rule),
                garments,
                formula,
                weight,
            });
        }
    }
    Ok(instances)
}

/// What the brief multiplies the rule's weight by: the greatest factor of the rule sets that the
/// rule is in. It is `None` when the rule is in some sets and the brief uses none of them.
fn set_factor(task: &Task, rule: &Rule) -> Option<Amount> {
    if rule.sets.is_empty() {
        return Some(Amount::ONE);
    }
    let factors = rule.sets.iter().filter_map(|set| task.brief.sets.get(set));
    factors.max().copied()
}

/// Whether the brief's body has each measure that the rule asks about, within the rule's interval.
fn suits_body(task: &Task, rule: &Rule) -> bool {
    rule.bodies.iter().all(|(measure, interval)| {
        let length = task.body().and_then(|body| body.measure(measure));
        length.is_some_and(|length| interval.contains(length))
    })
}

/// The garment words of a formula across garments, in order of first appearance.
fn garment_words(tree: &Node) -> Vec<&Id> {
    let mut words = IndexSet::new();
    for selector in tree.selectors() {
        if let Some(word) = selector.path.first() {
            words.insert(&word.id);
        }
    }
    words.into_iter().collect()
}

/// The numbers of the task's garments, groups and components, by the words that formulas use.
struct NameIndex<'a> {
    task: &'a Task,
    garments: HashMap<&'a Id, usize>,
    /// Keyed by the number of the garment and the id of the group.
    groups: HashMap<(usize, &'a str), usize>,
    /// Keyed by the number of the group and the last word of the component's id.
    components: HashMap<(usize, &'a str), usize>,
}

impl<'a> NameIndex<'a> {
    fn new(task: &'a Task) -> NameIndex<'a> {
        let garments = task.garments.iter().map(|garment| &garment.id);
        let groups = task
            .groups
            .iter()
            .map(|group| (group.garment, group.id.as_str()));
        let components = task
            .components
            .iter()
            .map(|slot| (slot.group, slot.name.component.word()));
        NameIndex {
            task,
            garments: garments.zip(0..).collect(),
            groups: groups.zip(0..).collect(),
            components: components.zip(0..).collect(),
        }
    }

    /// Each list of garments that `rule` applies to, with the rule's formula on those garments.
    fn bind(&self, id: &Id, rule: &Rule) -> Result<Vec<(Vec<usize>, Expr)>, Mistake> {
        if let Some(assortments) = &rule.assortments {
            let garments = self.garments_among(assortments);
            let bindings: Vec<_> = garments.map(|garment| vec![garment]).collect();
            if bindings.is_empty() {
                return Ok(Vec::new());
            }
            let tree = rule.require.expand(&self.task.catalog)?;
            return Ok(self.restate(&tree, &[], bindings));
        }

        let tree = rule.require.expand(&self.task.catalog)?;
        let words = garment_words(&tree);
        let Some(bindings) = self.combinations(rule, &words) else {
            return Err(Mistake::new(format!(
                "the rule `{id}` applies to over {MAX_COMBINATIONS} combinations of garments"
            )));
        };
        Ok(self.restate(&tree, &words, bindings))
    }

    /// Pairs each binding of `words` to garments with what `tree` says under it.
    fn restate(
        &self,
        tree: &Node,
        words: &[&Id],
        bindings: Vec<Vec<usize>>,
    ) -> Vec<(Vec<usize>, Expr)> {
        let mut restated = Vec::new();
        for garments in bindings {
            let scope = Scope {
                names: self,
                words,
                garments: &garments,
            };
            let formula = scope.expr(tree);
            restated.push((garments, formula));
        }
        restated
    }

    /// The numbers of those of `assortments` that the brief has.
    fn garments_among(&self, assortments: &[Id]) -> impl Iterator<Item = usize> {
        assortments
            .iter()
            .filter_map(|id| self.garments.get(id).copied())
    }

    /// Each way to bind `words` to different garments, or `None` when there are too many.
    fn combinations(&self, rule: &Rule, words: &[&Id]) -> Option<Vec<Vec<usize>>> {
        let mut combinations: Vec<Vec<usize>> = vec![Vec::new()];
        for &word in words {
            // A word that is not a role stands for the assortment of that name.
            let assortments = match rule.between.get(word) {
                Some(assortments) => assortments.as_slice(),
                None => std::slice::from_ref(word),
            };
            let candidates: IndexSet<usize> = self.garments_among(assortments).collect();

            let mut longer = Vec::new();
            for start in &combinations {
                for &garment in &candidates {
                    if !start.contains(&garment) {
                        longer.push([start.as_slice(), &[garment]].concat());
                    }
                }
                if longer.len() > MAX_COMBINATIONS {
                    return None;
                }
            }
            combinations = longer;
        }
        Some(combinations)
    }
}

/// What the names in a formula mean for one instance of its rule.
struct Scope<'a> {
    names: &'a NameIndex<'a>,
    /// The formula's garment words. A local rule has none.
    words: &'a [&'a Id],
    /// The garment that each word is bound to, or the one garment of a local rule.
    garments: &'a [usize],
}

impl Scope<'_> {
    /// Restates `node` over numbered components.
    fn expr(&self, node: &Node) -> Expr {
        match node {
            Node::Name(selector) => match <[Expr; 1]>::try_from(self.selected(selector)) {
                Ok([only]) => only,
                Err(several) => Expr::Or(several),
            },
            Node::Not(inner) => Expr::Not(self.expr(inner).into()),
            Node::And(nodes) => Expr::And(self.exprs(nodes)),
            Node::Or(nodes) => Expr::Or(self.exprs(nodes)),
            Node::Implies(condition, consequence) => {
                let unmet = Expr::Not(self.expr(condition).into());
                Expr::Or(vec![unmet, self.expr(consequence)])
            }
            Node::Iff(left, right) => Expr::Iff(self.expr(left).into(), self.expr(right).into()),
            Node::Count(relation, number, nodes) => {
                let items = self.count_items(nodes);
                let allowed = match relation {
                    Relation::AtLeast => *number..=items.len().max(*number),
                    Relation::AtMost => 0..=*number,
                    Relation::Exactly => *number..=*number,
                };
                let (least, most) = allowed.into_inner();
                Expr::Count { least, most, items }
            }
            // Expanding the templates has left none of these.
            Node::Call(..) | Node::Param(_) => Expr::And(Vec::new()),
        }
    }

    fn exprs(&self, nodes: &[Node]) -> Vec<Expr> {
        nodes.iter().map(|node| self.expr(node)).collect()
    }

    /// The items of a count. A component that several names select counts once.
    fn count_items(&self, nodes: &[Node]) -> Vec<Expr> {
        let mut components = IndexSet::new();
        let mut formulas = Vec::new();
        for node in nodes {
            match node {
                Node::Name(selector) => components.extend(self.selected(selector)),
                _ => formulas.push(self.expr(node)),
            }
        }
        components.into_iter().chain(formulas).collect()
    }

    /// The components that `selector` picks. A name that the garment lacks picks none.
    fn selected(&self, selector: &Selector) -> Vec<Expr> {
        self.look_up(selector).unwrap_or_default()
    }

    /// The components that `selector` picks, or `None` if a word of it names nothing in the task.
    fn look_up(&self, selector: &Selector) -> Option<Vec<Expr>> {
        let names = self.names;
        let task = names.task;
        let is_local = self.words.is_empty();
        let (garment_word, group_word) = selector.scope(is_local)?;

        let position = match garment_word {
            Some(word) => self.words.iter().position(|&id| *id == word.id)?,
            None => 0,
        };
        let garment = *self.garments.get(position)?;
        let group = match group_word {
            Some(word) => Some(*names.groups.get(&(garment, word.id.as_str()))?),
            None => None,
        };

        if let Pick::Component(word) = &selector.pick {
            let component = names.components.get(&(group?, word.id.as_str()))?;
            return Some(vec![Expr::Has(*component)]);
        }

        // A tag or a `*` picks from the group, or from the whole garment if no group is named.
        let candidates = match group {
            Some(group) => task.groups[group].components.clone(),
            None => task.components_of(Some(garment)),
        };
        let picked = candidates.filter(|&number| {
            let slot = &task.components[number];
            selector.pick.selects(&slot.name.component, &slot.record)
        });
        Some(picked.map(Expr::Has).collect())
    }
}
