//! States a task as a 0-1 problem: equations (15)-(25) of the paper, as a penalty to minimise.
//! All amounts are in millionths.

use std::collections::HashMap;

use super::logic::{Logic, implying};
use super::{Figure, Origin, RuleInstance, Task, price};
use crate::catalog::{Amount, Goal, Kind};
use crate::solve::{Linear, Problem, Row, Var};

/// The problem of one product. Variable `n` is the task's component `n`.
#[derive(Clone, Debug)]
pub struct Model {
    pub problem: Problem,
    pub product: Product,
}

impl Model {
    pub fn new(task: &Task) -> Model {
        let mut problem = Problem {
            decisions: task.components.len(),
            ..Problem::default()
        };
        let vars = problem.new_vars(task.components.len()).map(Var).collect();
        let product = Product::add(task, &mut problem, vars);
        problem.objective = product.penalty.clone();
        Model { problem, product }
    }

    /// The sum to minimise for each of the brief's goals.
    pub fn goals(&mut self, task: &Task) -> Vec<Linear> {
        let sum = |goal: &Goal| {
            let kind = goal.kind(&task.catalog);
            let number = task.catalog.index_of(kind, &goal.id)?;
            let figure = if kind == Kind::Resource {
                Figure::Resource
            } else {
                Figure::Indicator
            };
            let total = self
                .product
                .total(task, &mut self.problem, figure(number), None);
            Some(if goal.most { total.negated() } else { total })
        };
        task.brief.goals.iter().filter_map(sum).collect()
    }
}

/// One product within a problem, which may hold several.
#[derive(Clone, Debug)]
pub struct Product {
    /// The variable of each of the task's components.
    pub vars: Vec<Var>,
    /// At least the penalty, and equal to it when it is least for the chosen components.
    pub penalty: Linear,
    /// For each term of `penalty`, the number of the task's rule that it charges for.
    pub charged: Vec<usize>,
    /// The number of each row that constrains the components, with what it stands for. Given the
    /// groups' rows, all others can be kept whatever is chosen.
    pub origins: Vec<(usize, Origin)>,
    /// What each garment pays for each priced resource, once it has been needed.
    paid: HashMap<(usize, usize), Linear>,
}

impl Product {
    /// Adds to `problem` the rows that make `vars` a variant of `task`.
    pub fn add(task: &Task, problem: &mut Problem, vars: Vec<Var>) -> Product {
        let mut product = Product {
            vars: vars.clone(),
            penalty: Linear::default(),
            charged: Vec::new(),
            origins: Vec::new(),
            paid: HashMap::new(),
        };
        for group in &task.groups {
            let sum = Linear::count(vars[group.components.clone()].iter().map(|var| var.lit()));
            let least = Some(group.choose.least as i64).filter(|&least| least > 0);
            let most = group
                .choose
                .most
                .filter(|&most| most < sum.terms.len() || most == group.choose.least);
            if least.is_some() || most.is_some() {
                let garment = task.garments[group.garment].id.clone();
                let row = Row::Linear {
                    sum,
                    least,
                    most: most.map(|most| most as i64),
                };
                product.require(
                    problem,
                    row,
                    Origin::Group {
                        garment,
                        group: group.id.clone(),
                    },
                );
            }
        }
        let mut logic = Logic::new(&vars);
        let counts = |(_, rule): &(usize, &RuleInstance)| rule.weight != Some(Amount::ZERO);
        for (number, rule) in task.rules.iter().enumerate().filter(counts) {
            let clauses = logic.clauses(problem, &rule.formula, true);
            match rule.weight {
                Some(_) if clauses.is_empty() => {}
                Some(weight) => {
                    product
                        .penalty
                        .terms
                        .push((weight.millionths(), !implying(problem, clauses)));
                    product.charged.push(number);
                }
                None => {
                    for clause in clauses {
                        product.require(
                            problem,
                            Row::Clause(clause),
                            Origin::Rule(rule.id.clone()),
                        );
                    }
                }
            }
        }
        for fixing in &task.fixings {
            let row = Row::Clause(vec![vars[fixing.component].is(fixing.chosen)]);
            product.require(problem, row, fixing.origin.clone());
        }
        for bound in &task.bounds {
            let total = product.total(task, problem, bound.figure, bound.garment);
            let row = if bound.is_limit() {
                Row::at_most
            } else {
                Row::at_least
            };
            product.require(
                problem,
                row(total, bound.amount.millionths()),
                bound.origin.clone(),
            );
        }
        product
    }

    /// A figure of one garment or of all, as a sum. It may add variables and rows to `problem`.
    pub fn total(
        &mut self,
        task: &Task,
        problem: &mut Problem,
        figure: Figure,
        garment: Option<usize>,
    ) -> Linear {
        let own = |n: usize| {
            let slot = &task.components[n];
            match figure {
                Figure::Penalty => 0,
                Figure::Indicator(indicator) => slot.scores[indicator].millionths(),
                Figure::Resource(resource) => {
                    let rated = task
                        .rates(resource)
                        .map(|(of, rate)| slot.uses[of].times(rate).millionths());
                    slot.uses[resource].millionths() + rated.sum::<i64>()
                }
            }
        };
        let terms = task
            .components_of(garment)
            .map(|n| (own(n), self.vars[n].lit()));
        let mut sum: Linear = terms.filter(|&(amount, _)| amount != 0).collect();
        let bought = match figure {
            Figure::Penalty => return self.penalty.clone(),
            Figure::Resource(resource) => task.priced(resource),
            Figure::Indicator(_) => None,
        };
        let Some(bought) = bought else { return sum };
        for garment in garment.map_or(0..task.garments.len(), |only| only..only + 1) {
            let paid = (self.paid.entry((garment, bought)))
                .or_insert_with(|| price::paid(task, &self.vars, problem, garment, bought));
            sum.terms.extend(&paid.terms);
            sum.constant += paid.constant;
        }
        sum
    }

    /// Which components `values`, a solution of the problem, chooses.
    pub fn chosen(&self, values: &[bool]) -> Vec<bool> {
        self.vars.iter().map(|var| values[var.index()]).collect()
    }

    /// A sum that is at most this product's distance from the set `other`, and can equal it.
    pub fn distance_from(&self, task: &Task, problem: &mut Problem, other: &[bool]) -> Linear {
        let mut lits = Vec::new();
        for group in task
            .groups
            .iter()
            .filter(|group| group.counts_for_distance())
        {
            let flips = group.components.clone().map(|n| self.vars[n].is(!other[n]));
            match (
                group.takes_at_most_one(),
                group.components.clone().find(|&n| other[n]),
            ) {
                (true, Some(theirs)) => lits.push(self.vars[theirs].is(false)),
                (true, None) => lits.extend(flips),
                (false, _) => lits.push(implying(problem, vec![flips.collect()])),
            }
        }
        Linear::count(lits)
    }

    fn require(&mut self, problem: &mut Problem, row: Row, origin: Origin) {
        self.origins.push((problem.rows.len(), origin));
        problem.rows.push(row);
    }
}
