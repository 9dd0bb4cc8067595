//! States some models of a series as a 0-1 problem, while the others stay as they are.

use super::family::pairs;
use super::kernels;
use super::plan::{Budget, Plan};
use crate::catalog::Mistake;
use crate::design::checked;
use crate::model::{GroupSlot, Product, Task, Variant};
use crate::solve::{Linear, Lit, Problem, Row, Solution, Var};

/// Free models on one kernel. The objective is their total penalty.
///
/// The first variables are the kernel, then the first model's visible details, then its hidden
/// ones, so that a prefix of them can serve as the decisions.
#[derive(Clone)]
pub struct Part {
    pub problem: Problem,
    pub products: Vec<Product>,
    /// What the free models spend of each budget.
    pub spent: Vec<Linear>,
}

impl Part {
    pub fn new(task: &Task, budgets: &[Budget], free: usize) -> Part {
        let mut problem = Problem::default();
        let mut vars = vec![Var(0); task.components.len()];
        kernels::numbers(task).for_each(|n| vars[n] = problem.new_var());
        let details = task.groups.iter().filter(|group| !kernels::is_shape(group));
        let (visible, hidden): (Vec<_>, Vec<_>) = details.partition(|g| g.counts_for_distance());
        let own_vars = |_| {
            for number in visible
                .iter()
                .chain(&hidden)
                .flat_map(|group| group.components.clone())
            {
                vars[number] = problem.new_var();
            }
            vars.clone()
        };
        let all: Vec<_> = (0..free).map(own_vars).collect();
        problem.decisions = problem.vars;
        let mut products: Vec<_> = all
            .into_iter()
            .map(|vars| Product::add(task, &mut problem, vars))
            .collect();
        problem.objective = sum(products.iter().map(|product| product.penalty.clone()));
        let spent = budgets.iter().map(|budget| {
            let totals = products
                .iter_mut()
                .map(|p| p.total(task, &mut problem, budget.figure, None));
            if budget.sign < 0 {
                sum(totals).negated()
            } else {
                sum(totals)
            }
        });
        let spent = spent.collect();
        Part {
            problem,
            products,
            spent,
        }
    }

    /// `free` models that keep the plan's distance and caps among themselves and with `fixed`, and
    /// share its kernel. They leave enough of each budget for the cheapest models to make up the
    /// number.
    pub fn beside(plan: &Plan, fixed: &[Variant], free: usize) -> Part {
        let task = plan.task;
        let mut part = if free == 1 {
            plan.single.clone()
        } else {
            Part::new(task, &plan.budgets, free)
        };
        if let Some(first) = fixed.first() {
            part.fix_kernel(task, &first.chosen);
        }
        let Part {
            problem,
            products,
            spent,
        } = &mut part;
        if plan.distance > 0 {
            for (product, other) in products
                .iter()
                .flat_map(|p| fixed.iter().map(move |f| (p, f)))
            {
                let distance = product.distance_from(task, problem, &other.chosen);
                problem
                    .rows
                    .push(Row::at_least(distance, plan.distance as i64));
            }
            for (a, b) in pairs(free) {
                let visible = task
                    .groups
                    .iter()
                    .filter(|group| group.counts_for_distance());
                let differing = visible.map(|g| differs(problem, g, &products[a], &products[b]));
                let distance = Linear::count(differing);
                problem
                    .rows
                    .push(Row::at_least(distance, plan.distance as i64));
            }
        }
        for (product, other) in products
            .iter()
            .flat_map(|p| plan.avoided.iter().map(move |a| (p, a)))
        {
            let distance = product.distance_from(task, problem, other);
            problem
                .rows
                .push(Row::at_least(distance, plan.distance.max(1) as i64));
        }
        // The free models are interchangeable, so they may as well come in order of penalty.
        for pair in products.windows(2) {
            let step = sum([pair[0].penalty.clone(), pair[1].penalty.negated()]);
            problem.rows.push(Row::at_most(step, 0));
        }
        let absent = (plan.models - fixed.len() - free) as i64;
        for (budget, spent) in plan.budgets.iter().zip(spent) {
            let left = budget.left_by(fixed) - absent * budget.least;
            problem.rows.push(Row::at_most(spent.clone(), left));
        }
        for cap in &plan.caps {
            let mut used = Linear::default();
            for numbers in &cap.records {
                if fixed
                    .iter()
                    .any(|model| numbers.iter().any(|&n| model.chosen[n]))
                {
                    used.constant += 1;
                    continue;
                }
                let is_used = problem.new_var().lit();
                used.terms.push((1, is_used));
                let vars = products
                    .iter()
                    .flat_map(|p| numbers.iter().map(|&n| p.vars[n]));
                problem
                    .rows
                    .extend(vars.map(|var| Row::Clause(vec![var.is(false), is_used])));
            }
            problem.rows.push(Row::at_most(used, cap.most as i64));
        }
        part
    }

    /// The literals that say the kernel is that of the set `chosen`.
    pub fn kernel_of<'a>(
        &'a self,
        task: &'a Task,
        chosen: &'a [bool],
    ) -> impl Iterator<Item = Lit> + 'a {
        let first = self.products.first().into_iter();
        first.flat_map(move |p| kernels::numbers(task).map(move |n| p.vars[n].is(chosen[n])))
    }

    pub fn fix_kernel(&mut self, task: &Task, chosen: &[bool]) {
        let rows: Vec<_> = self
            .kernel_of(task, chosen)
            .map(|lit| Row::Clause(vec![lit]))
            .collect();
        self.problem.rows.extend(rows);
    }

    pub fn ban_kernel(&mut self, task: &Task, chosen: &[bool]) {
        let Some(product) = self.products.first() else {
            return;
        };
        let changes = kernels::changes(task, &product.vars, chosen).flatten();
        self.problem.rows.push(Row::Clause(changes.collect()));
    }

    /// Allows no value of the objective above `most`.
    pub fn cut_off(&mut self, most: Option<i64>) {
        if let Some(most) = most {
            self.problem
                .rows
                .push(Row::at_most(self.problem.objective.clone(), most));
        }
    }

    /// The values that make the free models `models`.
    pub fn hint(&self, models: &[Variant]) -> Vec<bool> {
        let mut values = vec![false; self.problem.decisions];
        for (product, model) in self.products.iter().zip(models) {
            product
                .vars
                .iter()
                .zip(&model.chosen)
                .for_each(|(var, &is)| values[var.index()] = is);
        }
        values
    }

    /// The free models of a solution.
    pub fn models(&self, task: &Task, found: &Solution) -> Result<Vec<Variant>, Mistake> {
        let model = |product: &Product| {
            checked(
                task,
                &product.chosen(&found.values),
                product.penalty.value(&found.values),
            )
        };
        self.products.iter().map(model).collect()
    }
}

fn sum(parts: impl IntoIterator<Item = Linear>) -> Linear {
    parts.into_iter().fold(Linear::default(), |mut sum, part| {
        sum.terms.extend(part.terms);
        sum.constant += part.constant;
        sum
    })
}

/// A literal that can hold exactly when `a` and `b` differ in `group`.
fn differs(problem: &mut Problem, group: &GroupSlot, a: &Product, b: &Product) -> Lit {
    let differs = problem.new_var().lit();
    let both = group
        .components
        .clone()
        .map(|n| (a.vars[n].lit(), b.vars[n].lit()));
    let mut reasons = vec![!differs];
    for (a, b) in both {
        if group.takes_at_most_one() {
            problem.rows.push(Row::Clause(vec![!differs, !a, !b]));
            reasons.extend([a, b]);
        } else {
            let flipped = problem.new_var().lit();
            problem
                .rows
                .extend([vec![!flipped, a, b], vec![!flipped, !a, !b]].map(Row::Clause));
            reasons.push(flipped);
        }
    }
    if !group.takes_at_most_one() || group.choose.least == 0 {
        problem.rows.push(Row::Clause(reasons));
    }
    differs
}
