//! States a task as a 0-1 problem: equations (15)-(25) of the paper, as a penalty to minimise.
//!
//! All amounts are in millionths. docs/maintainers/model.md maps each equation to its code.

use std::collections::HashMap;

use super::logic::{CnfEncoder, implying};
use super::origin::Origin;
use super::price;
use super::task::{ComponentSlot, Figure, Task};
use crate::catalog::{Amount, Kind};
use crate::solve::{Linear, Problem, Row, Var};

/// The problem of one product. Variable `n` is the task's component `n`.
#[derive(Clone, Debug)]
pub struct Model {
    pub problem: Problem,
    pub product: Product,
}

impl Model {
    /// The problem whose solutions are the variants of `task`, with the penalty as its objective.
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

    /// The sum to minimise for each of the brief's goals. It may add to the problem.
    pub fn goals(&mut self, task: &Task) -> Vec<Linear> {
        let mut sums = Vec::new();
        for goal in &task.brief.goals {
            let kind = goal.kind(&task.catalog);
            let Some(number) = task.catalog.index_of(kind, &goal.id) else {
                continue;
            };
            let figure = if kind == Kind::Resource {
                Figure::Resource(number)
            } else {
                Figure::Indicator(number)
            };

            let total = self.product.total(task, &mut self.problem, figure, None);
            sums.push(if goal.most { total.negated() } else { total });
        }
        sums
    }
}

/// One product within a problem, which may hold several.
#[derive(Clone, Debug)]
pub struct Product {
    /// The variable of each of the task's components.
    pub vars: Vec<Var>,
    /// A sum that is never below the penalty of the chosen components. The solver can always
    /// bring it down to that penalty, by setting the other variables.
    pub penalty: Linear,
    /// For each term of `penalty`, the number of the task's rule that it charges for.
    pub penalty_rules: Vec<usize>,
    /// The number of each row that constrains the components, with what it stands for. The rows
    /// that are not listed only define other variables: any choice that fits the groups can keep
    /// them.
    pub origins: Vec<(usize, Origin)>,
    /// The sums from [`price::payment`], by garment and bought resource. Each is encoded when it
    /// is first needed.
    payments: HashMap<(usize, usize), Linear>,
}

impl Product {
    /// Adds to `problem` the rows that make `vars` a variant of `task`.
    pub fn add(task: &Task, problem: &mut Problem, vars: Vec<Var>) -> Product {
        let mut product = Product {
            vars,
            penalty: Linear::default(),
            penalty_rules: Vec::new(),
            origins: Vec::new(),
            payments: HashMap::new(),
        };
        product.add_group_sizes(task, problem);
        product.add_rules(task, problem);
        product.add_fixings(task, problem);
        product.add_bounds(task, problem);
        product
    }

    /// Adds a row for each group that restricts how many of its components are chosen.
    fn add_group_sizes(&mut self, task: &Task, problem: &mut Problem) {
        for group in &task.groups {
            let members = &self.vars[group.components.clone()];
            let choose = group.choose;

            // A side that cannot bind is left open, but an exact size stays an equation.
            let least = (choose.least > 0).then_some(choose.least);
            let most = choose
                .most
                .filter(|&most| most < members.len() || most == choose.least);
            if least.is_none() && most.is_none() {
                continue;
            }

            let row = Row::Linear {
                sum: Linear::count(members.iter().map(|var| var.lit())),
                least: least.map(|least| least as i64),
                most: most.map(|most| most as i64),
            };
            let origin = Origin::Group {
                garment: task.garments[group.garment].id.clone(),
                group: group.id.clone(),
            };
            self.require(problem, row, origin);
        }
    }

    /// Adds the clauses of each hard rule, and a term of the penalty for each soft one.
    fn add_rules(&mut self, task: &Task, problem: &mut Problem) {
        let vars = self.vars.clone();
        let mut encoder = CnfEncoder::new(&vars);

        for (number, rule) in task.rules.iter().enumerate() {
            if rule.weight == Some(Amount::ZERO) {
                continue;
            }
            let clauses = encoder.clauses(problem, &rule.formula, true);
            if clauses.is_empty() {
                continue;
            }

            if let Some(weight) = rule.weight {
                // One literal stands for all the clauses, so the weight is paid only once.
                let kept = implying(problem, clauses);
                self.penalty.terms.push((weight.millionths(), !kept));
                self.penalty_rules.push(number);
            } else {
                for clause in clauses {
                    self.require(problem, Row::Clause(clause), Origin::Rule(rule.id.clone()));
                }
            }
        }
    }

    fn add_fixings(&mut self, task: &Task, problem: &mut Problem) {
        for fixing in &task.fixings {
            let lit = self.vars[fixing.component].is(fixing.chosen);
            self.require(problem, Row::Clause(vec![lit]), fixing.origin.clone());
        }
    }

    fn add_bounds(&mut self, task: &Task, problem: &mut Problem) {
        for bound in &task.bounds {
            let total = self.total(task, problem, bound.figure, bound.garment);
            let amount = bound.amount.millionths();
            let row = if bound.is_limit() {
                Row::at_most(total, amount)
            } else {
                Row::at_least(total, amount)
            };
            self.require(problem, row, bound.origin.clone());
        }
    }

    /// Adds `row`, and records where it came from.
    fn require(&mut self, problem: &mut Problem, row: Row, origin: Origin) {
        self.origins.push((problem.rows.len(), origin));
        problem.rows.push(row);
    }

    /// A figure of one garment or of all, as a sum. It may add variables and rows to `problem`.
    pub fn total(
        &mut self,
        task: &Task,
        problem: &mut Problem,
        figure: Figure,
        garment: Option<usize>,
    ) -> Linear {
        match figure {
            Figure::Penalty => self.penalty.clone(),
            Figure::Indicator(indicator) => {
                self.weighted_sum(task, garment, |slot| slot.scores[indicator].millionths())
            }
            Figure::Resource(resource) => self.resource_total(task, problem, resource, garment),
        }
    }

    /// The total of `resource`: what the components use, and what the garments buy with it.
    fn resource_total(
        &mut self,
        task: &Task,
        problem: &mut Problem,
        resource: usize,
        garment: Option<usize>,
    ) -> Linear {
        let mut sum = self.weighted_sum(task, garment, |slot| rated_use(task, slot, resource));
        let Some(bought) = task.priced(resource) else {
            return sum;
        };

        for garment in task.garment_range(garment) {
            let payment = self
                .payments
                .entry((garment, bought))
                .or_insert_with(|| price::payment(task, &self.vars, problem, garment, bought));
            sum.terms.extend(&payment.terms);
            sum.constant += payment.constant;
        }
        sum
    }

    /// The sum of `amount_of` over the chosen components of one garment, or of all.
    fn weighted_sum(
        &self,
        task: &Task,
        garment: Option<usize>,
        amount_of: impl Fn(&ComponentSlot) -> i64,
    ) -> Linear {
        task.components_of(garment)
            .map(|n| (amount_of(&task.components[n]), self.vars[n].lit()))
            .filter(|&(amount, _)| amount != 0)
            .collect()
    }

    /// The set of components that `values`, a solution of the problem, chooses.
    pub fn chosen(&self, values: &[bool]) -> Vec<bool> {
        self.vars.iter().map(|var| values[var.index()]).collect()
    }

    /// A sum that is at most this product's distance from the set `other`, and can equal it.
    pub fn distance_from(&self, task: &Task, problem: &mut Problem, other: &[bool]) -> Linear {
        let mut differences = Vec::new();
        for group in task.visible_detail_groups() {
            let flips = group.components.clone().map(|n| self.vars[n].is(!other[n]));
            if !group.takes_at_most_one() {
                // Several components can differ at once, and the group still counts as one.
                differences.push(implying(problem, vec![flips.collect()]));
            } else if let Some(theirs) = group.components.clone().find(|&n| other[n]) {
                differences.push(self.vars[theirs].is(false));
            } else {
                // `other` leaves the group empty, so at most one of the flips can hold.
                differences.extend(flips);
            }
        }
        Linear::count(differences)
    }
}

/// What a component uses of `resource`, with the resources that add to it at their rates.
fn rated_use(task: &Task, slot: &ComponentSlot, resource: usize) -> i64 {
    let at_rates: i64 = task
        .rates(resource)
        .map(|(rated, rate)| slot.uses[rated].times(rate).millionths())
        .sum();
    slot.uses[resource].millionths() + at_rates
}
