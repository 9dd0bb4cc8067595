//! The joint problem, which holds all new models of a series at once.
//!
//! Its linear relaxation is weak, since it lets every model be the best one. But it is complete, so
//! the search falls back on it for what pools cannot settle.

use super::branch::Branch;
use super::check::checked_series;
use super::encode::models_beside;
use super::incumbent::Incumbent;
use super::plan::Plan;
use super::prices::Prices;
use super::subproblem::Subproblem;
use crate::catalog::Mistake;
use crate::solve::{self, Event, Outcome, Row, Settings, Solution, Stop};

/// The most pairs of models times components that the joint problem is built for.
const MAX_SIZE: usize = 2_000_000;

pub struct JointProblem<'a> {
    plan: &'a Plan<'a>,
    subproblem: Subproblem,
}

impl<'a> JointProblem<'a> {
    /// The joint problem, with a total penalty of at most `cutoff` for the new models. It is `None`
    /// when it would be too large to build.
    pub fn new(plan: &'a Plan<'a>, cutoff: Option<i64>) -> Option<JointProblem<'a>> {
        let models = plan.new_models();
        let size = models * models / 2 * plan.task.components.len();
        if size > MAX_SIZE {
            return None;
        }

        let mut subproblem = models_beside(plan, &plan.kept, models);
        if let Some(cutoff) = cutoff {
            subproblem.cut_off(cutoff);
        }
        Some(JointProblem { plan, subproblem })
    }

    /// Allows only the kernels of the `open` branches. `seen` has a set for each kernel that has or
    /// had a branch of its own.
    pub fn restrict_kernels(&mut self, open: &[Branch], seen: &[Vec<bool>]) {
        let open_kernels: Vec<_> = open
            .iter()
            .filter_map(|branch| branch.kernel.as_ref())
            .collect();
        let unseen_are_open = open.iter().any(|branch| branch.kernel.is_none());
        if !unseen_are_open {
            self.require_one_of(&open_kernels);
            return;
        }

        for kernel in seen {
            if !open_kernels.contains(&kernel) {
                self.subproblem.ban_kernel(self.plan.task, kernel);
            }
        }
    }

    fn require_one_of(&mut self, kernels: &[&Vec<bool>]) {
        let mut selectors = Vec::new();
        for kernel in kernels {
            let is_selected = self.subproblem.problem.new_var().lit();
            for lit in self.subproblem.kernel_lits(self.plan.task, kernel) {
                let row = Row::Clause(vec![!is_selected, lit]);
                self.subproblem.problem.rows.push(row);
            }
            selectors.push(is_selected);
        }
        self.subproblem.problem.rows.push(Row::Clause(selectors));
    }

    /// Tells the solver the least penalty that a model can have on the `open` branches, where
    /// their pools have shown it.
    pub fn add_least_penalty(&mut self, open: &[Branch], prices: &Prices) {
        // Under prices, the least charge says nothing about the least penalty.
        if prices.are_set {
            return;
        }
        // `None` is less than any number, so one branch without a least charge leaves none.
        let Some(Some(least)) = open.iter().map(|branch| branch.least_charge).min() else {
            return;
        };

        for product in &self.subproblem.products {
            let row = Row::at_least(product.penalty.clone(), least);
            self.subproblem.problem.rows.push(row);
        }
    }

    /// Solves it within `effort`, and offers each series to `incumbent` as it is found.
    pub fn solve(
        &self,
        incumbent: &mut Incumbent,
        effort: u64,
        stop: &Stop,
    ) -> Result<Outcome, Mistake> {
        let settings = Settings {
            engine: self.plan.engine,
            gap: self.plan.deviation.gap(1),
            effort: Some(effort),
            ..Settings::default()
        };

        // The solver's callback cannot fail, so a mistake waits here until the solver returns.
        let mut failure = None;
        let outcome = solve::solve(&self.subproblem.problem, &settings, stop, &mut |event| {
            if let Event::Improved(solution) = event
                && let Err(mistake) = self.offer(solution, incumbent)
            {
                failure = Some(mistake);
            }
        });
        if let Some(mistake) = failure {
            return Err(mistake);
        }

        for solution in &outcome.solutions {
            self.offer(solution, incumbent)?;
        }
        Ok(outcome)
    }

    fn offer(&self, solution: &Solution, incumbent: &mut Incumbent) -> Result<(), Mistake> {
        let mut models = self.plan.kept.clone();
        models.extend(self.subproblem.models(self.plan.task, solution)?);
        incumbent.offer(checked_series(self.plan, models)?);
        Ok(())
    }
}
