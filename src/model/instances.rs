//! Finds the rules that apply to a brief, and restates them over its numbered components.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexSet;

use super::Task;
use crate::catalog::formula::{Node, Pick, Relation, Selector};
use crate::catalog::{Amount, Id, Mistake, Rule};

/// The most combinations of garments that one rule may apply to.
const MAX_COMBINATIONS: usize = 10_000;

/// One application of a rule.
#[derive(Clone, Debug)]
pub struct RuleInstance {
    pub id: Id,
    pub record: Arc<Rule>,
    /// The garment that it applies to, or those that a rule across garments names.
    pub garments: Vec<usize>,
    pub formula: Expr,
    /// Its weight in this brief; `None` when it is hard.
    pub weight: Option<Amount>,
}

/// A formula over numbered components. An empty `And` always holds, an empty `Or` never.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Has(usize),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Iff(Box<Expr>, Box<Expr>),
    /// Between `least` and `most` of `items` hold.
    Count {
        least: usize,
        most: usize,
        items: Vec<Expr>,
    },
}

pub fn of(task: &Task) -> Result<Vec<RuleInstance>, Mistake> {
    let names = Names::new(task);
    let mut instances = Vec::new();
    for (id, rule) in &task.catalog.rules {
        let Some(weight) = weight_if_on(task, id, rule) else {
            continue;
        };
        let local: Option<Vec<usize>> = (rule.assortments.as_ref()).map(|ids| {
            ids.iter()
                .filter_map(|id| names.garments.get(id).copied())
                .collect()
        });
        if local.as_ref().is_some_and(Vec::is_empty) {
            continue;
        }
        let tree = rule.require.expand(&task.catalog)?;
        let words = if local.is_some() {
            Vec::new()
        } else {
            garment_words(&tree)
        };
        let bindings = match local {
            Some(garments) => garments.into_iter().map(|garment| vec![garment]).collect(),
            None => names.combinations(rule, &words).ok_or_else(|| {
                Mistake::new(format!(
                    "the rule `{id}` applies to over {MAX_COMBINATIONS} combinations of garments"
                ))
            })?,
        };
        for garments in bindings {
            let formula = Scope {
                names: &names,
                words: &words,
                garments: &garments,
            }
            .expr(&tree);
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

/// `None` when the brief leaves the rule out; else its weight there.
fn weight_if_on(task: &Task, id: &Id, rule: &Rule) -> Option<Option<Amount>> {
    let brief = &task.brief;
    let suits_body = rule.bodies.iter().all(|(measure, interval)| {
        task.body()
            .and_then(|body| body.measure(measure))
            .is_some_and(|mm| interval.contains(mm))
    });
    let factor = match rule.sets.is_empty() {
        true => Amount::ONE,
        false => *rule
            .sets
            .iter()
            .filter_map(|set| brief.sets.get(set))
            .max()?,
    };
    let weight = brief
        .weights
        .get(id)
        .copied()
        .or(rule.weight.map(|weight| weight.times(factor)));
    (suits_body && !brief.off.contains(id)).then_some(weight)
}

/// The words that stand for garments in a formula across garments.
fn garment_words(tree: &Node) -> Vec<&Id> {
    let firsts = tree
        .selectors()
        .into_iter()
        .filter_map(|selector| selector.path.first());
    firsts
        .map(|word| &word.id)
        .collect::<IndexSet<_>>()
        .into_iter()
        .collect()
}

/// The task's garments, groups and components by the words that formulas use.
struct Names<'a> {
    task: &'a Task,
    garments: HashMap<&'a Id, usize>,
    groups: HashMap<(usize, &'a str), usize>,
    components: HashMap<(usize, &'a str), usize>,
}

impl<'a> Names<'a> {
    fn new(task: &'a Task) -> Names<'a> {
        let garments = task.garments.iter().map(|garment| &garment.id);
        let groups = task
            .groups
            .iter()
            .map(|group| (group.garment, group.id.as_str()));
        let components = task
            .components
            .iter()
            .map(|slot| (slot.group, slot.name.component.word()));
        Names {
            task,
            garments: garments.zip(0..).collect(),
            groups: groups.zip(0..).collect(),
            components: components.zip(0..).collect(),
        }
    }

    /// Each way to give `words` different garments of the brief; `None` when there are too many.
    fn combinations(&self, rule: &Rule, words: &[&Id]) -> Option<Vec<Vec<usize>>> {
        let mut combinations = vec![Vec::new()];
        for &word in words {
            let ids = rule
                .between
                .get(word)
                .map_or(std::slice::from_ref(word), Vec::as_slice);
            let choices: IndexSet<usize> = ids
                .iter()
                .filter_map(|id| self.garments.get(id).copied())
                .collect();
            let longer = combinations.iter().flat_map(|start: &Vec<usize>| {
                let unused = choices.iter().filter(|garment| !start.contains(garment));
                unused.map(|&garment| [start.as_slice(), &[garment]].concat())
            });
            combinations = longer.take(MAX_COMBINATIONS + 1).collect();
            if combinations.len() > MAX_COMBINATIONS {
                return None;
            }
        }
        Some(combinations)
    }
}

/// The garments that one instance applies to. Without `words`, its formula names no garment.
struct Scope<'a> {
    names: &'a Names<'a>,
    words: &'a [&'a Id],
    garments: &'a [usize],
}

impl Scope<'_> {
    fn expr(&self, node: &Node) -> Expr {
        let all = |nodes: &[Node]| nodes.iter().map(|node| self.expr(node)).collect();
        match node {
            Node::Name(selector) => match <[Expr; 1]>::try_from(self.selected(selector)) {
                Ok([only]) => only,
                Err(several) => Expr::Or(several),
            },
            Node::Not(inner) => Expr::Not(self.expr(inner).into()),
            Node::And(nodes) => Expr::And(all(nodes)),
            Node::Or(nodes) => Expr::Or(all(nodes)),
            Node::Implies(a, b) => Expr::Or(vec![Expr::Not(self.expr(a).into()), self.expr(b)]),
            Node::Iff(a, b) => Expr::Iff(self.expr(a).into(), self.expr(b).into()),
            Node::Count(relation, number, nodes) => {
                let items = self.counted(nodes);
                let (least, most) = match relation {
                    Relation::AtLeast => (*number, items.len().max(*number)),
                    Relation::AtMost => (0, *number),
                    Relation::Exactly => (*number, *number),
                };
                Expr::Count { least, most, items }
            }
            // Filling in the templates has left none of these.
            Node::Call(..) | Node::Param(_) => Expr::And(Vec::new()),
        }
    }

    /// The items of a count. A component that several names select counts once.
    fn counted(&self, nodes: &[Node]) -> Vec<Expr> {
        let (mut components, mut formulas) = (IndexSet::new(), Vec::new());
        for node in nodes {
            match node {
                Node::Name(selector) => components.extend(self.selected(selector)),
                _ => formulas.push(self.expr(node)),
            }
        }
        components.into_iter().chain(formulas).collect()
    }

    fn selected(&self, selector: &Selector) -> Vec<Expr> {
        self.find(selector).unwrap_or_default()
    }

    fn find(&self, selector: &Selector) -> Option<Vec<Expr>> {
        let Names {
            task,
            groups,
            components,
            ..
        } = self.names;
        let (word, group) = selector.scope(self.words.is_empty())?;
        let position = word.map_or(Some(0), |word| {
            self.words.iter().position(|w| **w == word.id)
        })?;
        let garment = *self.garments.get(position)?;
        let group = match group {
            Some(group) => Some(*groups.get(&(garment, group.id.as_str()))?),
            None => None,
        };
        if let Pick::Component(word) = &selector.pick {
            return Some(vec![Expr::Has(
                *components.get(&(group?, word.id.as_str()))?,
            )]);
        }
        let range = group.map_or(task.components_of(Some(garment)), |g| {
            task.groups[g].components.clone()
        });
        let takes = |&n: &usize| {
            selector.pick.takes(
                &task.components[n].name.component,
                &task.components[n].record,
            )
        };
        Some(range.filter(takes).map(Expr::Has).collect())
    }
}
