//! A request for a series with its names looked up and its sizes checked.

use std::cmp::Reverse;
use std::ops::Range;

use super::pairs::pair_violation;
use super::request::Request;
use super::subproblem::Subproblem;
use super::terms::{Budget, Cap};
use crate::catalog::{ComponentName, Mistake};
use crate::design::Deviation;
use crate::model::{Figure, GroupSlot, Task, Variant};
use crate::solve::{self, Engine, Linear, MAX_MAGNITUDE, Outcome, Problem, Settings, Status, Stop};

/// The most models that a series may have.
pub const MAX_MODELS: usize = 100;
/// The greatest magnitude of a sum over all models. It leaves room to subtract one from another.
pub const MAX_SERIES_MAGNITUDE: i128 = MAX_MAGNITUDE / 4;
/// The solver's effort in one step of a heuristic, for each component of the task.
const STEP_EFFORT_PER_COMPONENT: u64 = 150_000;
/// A task with fewer components than this gets the effort of one with this many.
const MIN_COMPONENTS_FOR_EFFORT: usize = 150;

/// Everything that stays the same while a series is searched for. Amounts are in millionths.
#[derive(Clone)]
pub struct Plan<'a> {
    pub task: &'a Task,
    /// How many models the series has, the kept ones included.
    pub models: usize,
    pub distance: usize,
    pub kept: Vec<Variant>,
    /// The sets of the models that were turned down. Each new model keeps its distance from them.
    pub avoided: Vec<Vec<bool>>,
    pub budgets: Vec<Budget>,
    pub caps: Vec<Cap>,
    pub engine: Engine,
    pub deviation: Deviation,
    /// The greatest common divisor of the rules' weights. Every penalty is a multiple of it.
    pub penalty_unit: i64,
    /// The problem of one model by itself. It is needed often, so it is built once and copied.
    pub one_model: Subproblem,
}

impl<'a> Plan<'a> {
    /// Checks `request`. It runs the solver once for each budget, which is why it takes `stop`.
    pub fn new(task: &'a Task, request: &Request, stop: &Stop) -> Result<Plan<'a>, Mistake> {
        if !(1..=MAX_MODELS).contains(&request.models) {
            let asked = request.models;
            return Err(Mistake::new(format!(
                "a series has 1 to {MAX_MODELS} models, not {asked}"
            )));
        }

        let budgets = Budget::all_of(task);
        let avoided = request.avoid.iter().map(|names| task.set_of(names));
        let mut plan = Plan {
            task,
            models: request.models,
            // No two models are this far apart, so a greater distance could only cause overflow.
            distance: request.distance.min(task.groups.len() + 1),
            kept: kept_models(task, request)?,
            avoided: avoided.collect(),
            caps: Cap::all_of(task)?,
            engine: request.engine,
            deviation: request.deviation,
            penalty_unit: penalty_unit(task),
            one_model: Subproblem::new(task, &budgets, 1),
            budgets,
        };
        plan.check_magnitudes()?;

        for (number, spent) in plan.one_model.spent.iter().enumerate() {
            plan.budgets[number].least_per_model = plan.least_value(spent, stop);
        }
        Ok(plan)
    }

    /// Refuses a series whose total penalty or spending could overflow.
    fn check_magnitudes(&self) -> Result<(), Mistake> {
        self.check_magnitude(Figure::Penalty, &self.one_model.problem.objective)?;
        for (budget, spent) in self.budgets.iter().zip(&self.one_model.spent) {
            self.check_magnitude(budget.figure, spent)?;
        }
        Ok(())
    }

    fn check_magnitude(&self, figure: Figure, per_model: &Linear) -> Result<(), Mistake> {
        if per_model.magnitude() * self.models as i128 > MAX_SERIES_MAGNITUDE {
            return Err(Mistake::new(format!(
                "the amounts of `{}` are too large to add up over {} models",
                self.task.figure_id(figure),
                self.models
            )));
        }
        Ok(())
    }

    /// A value that `sum` is not below for any one model. It is exact if the solver finishes.
    fn least_value(&self, sum: &Linear, stop: &Stop) -> i64 {
        let problem = Problem {
            objective: sum.clone(),
            ..self.one_model.problem.clone()
        };
        let outcome = self.solve(&problem, Settings::default(), stop);
        if outcome.status == Status::Optimal {
            return outcome.bound;
        }

        let negative_terms: i64 = sum.terms.iter().map(|&(amount, _)| amount.min(0)).sum();
        negative_terms + sum.constant
    }

    /// This plan for a series of `models` models, whose penalty does not matter.
    pub fn for_any_series_of(&self, models: usize) -> Plan<'a> {
        Plan {
            models,
            deviation: Deviation::Percent(100.into()),
            ..self.clone()
        }
    }

    /// The numbers of models below this plan's that have room for the kept ones.
    pub fn smaller_sizes(&self) -> Range<usize> {
        self.kept.len().max(1)..self.models
    }

    /// How many models are to be found, beside the kept ones.
    pub fn new_models(&self) -> usize {
        self.models - self.kept.len()
    }

    pub fn kept_penalty(&self) -> i64 {
        total_penalty(&self.kept)
    }

    /// How far a new model must be from one that was turned down. Even where models may repeat,
    /// that one must not come back.
    pub fn distance_from_avoided(&self) -> usize {
        self.distance.max(1)
    }

    /// Whether a series that loses a model is sure to stay within its budgets.
    pub fn budgets_hold_for_fewer_models(&self) -> bool {
        self.budgets
            .iter()
            .all(|budget| budget.least_per_model >= 0)
    }

    /// Whether the detail groups are too few or too small for the series, whatever the rules allow.
    ///
    /// This is the Singleton bound of coding theory. Two models still differ when any
    /// `distance - 1` groups are ignored, so there are no more models than ways to fill the others.
    pub fn exceeds_singleton_bound(&self) -> bool {
        let Some(ignored) = self.distance.checked_sub(1) else {
            return false;
        };

        // Ignoring the largest groups gives the tightest bound.
        let mut ways: Vec<usize> = self
            .task
            .visible_detail_groups()
            .map(ways_to_fill)
            .collect();
        ways.sort_unstable_by_key(|&ways| Reverse(ways));
        let most_models = ways
            .into_iter()
            .skip(ignored)
            .fold(1, usize::saturating_mul);
        most_models < self.models
    }

    /// Whether the distance takes over two thirds of the groups. One model can then easily leave
    /// no room for the next.
    pub fn is_crowded(&self) -> bool {
        3 * self.distance > 2 * self.task.visible_detail_groups().count()
    }

    /// The least multiple of [`Plan::penalty_unit`] that is not below `penalty`.
    pub fn rounded_up(&self, penalty: i64) -> i64 {
        penalty.saturating_add((-penalty).rem_euclid(self.penalty_unit))
    }

    /// Solves `problem` with the engine that the request names.
    pub fn solve(&self, problem: &Problem, settings: Settings, stop: &Stop) -> Outcome {
        let settings = Settings {
            engine: self.engine,
            ..settings
        };
        solve::solve(problem, &settings, stop, &mut |_| {})
    }

    /// As [`Plan::solve`], for a heuristic: it gives up after `steps` steps of work. A step grows
    /// with the task.
    pub fn solve_briefly(
        &self,
        problem: &Problem,
        settings: Settings,
        steps: u64,
        stop: &Stop,
    ) -> Outcome {
        let components = self.task.components.len().max(MIN_COMPONENTS_FOR_EFFORT);
        let settings = Settings {
            effort: Some(STEP_EFFORT_PER_COMPONENT * steps * components as u64),
            ..settings
        };
        self.solve(problem, settings, stop)
    }
}

/// The sum of the penalties of `models`, in millionths.
pub fn total_penalty(models: &[Variant]) -> i64 {
    models.iter().map(|model| model.penalty.millionths()).sum()
}

/// A number that the ways to choose from `group` do not exceed.
fn ways_to_fill(group: &GroupSlot) -> usize {
    let size = group.components.len();
    if !group.takes_at_most_one() {
        2usize.saturating_pow(size.try_into().unwrap_or(u32::MAX))
    } else if group.is_optional() {
        size + 1
    } else {
        size
    }
}

fn penalty_unit(task: &Task) -> i64 {
    let weights = task.rules.iter().filter_map(|rule| rule.weight);
    weights
        .map(|weight| weight.millionths())
        .fold(0, gcd)
        .max(1)
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The models that `request` keeps, if they can all be in its series.
fn kept_models(task: &Task, request: &Request) -> Result<Vec<Variant>, Mistake> {
    if request.keep.len() > request.models {
        return Err(Mistake::new(format!(
            "{} models cannot be kept in a series of {}",
            request.keep.len(),
            request.models
        )));
    }

    let mut kept = Vec::new();
    for (names, number) in request.keep.iter().zip(1..) {
        kept.push(kept_model(task, names, number)?);
    }

    match pair_violation(task, &kept, request.distance) {
        Some(violation) => Err(Mistake::new(format!("kept {violation}"))),
        None => Ok(kept),
    }
}

/// The variant with the components `names`. A refusal calls it the kept model `number`.
fn kept_model(task: &Task, names: &[ComponentName], number: usize) -> Result<Variant, Mistake> {
    if let Some(name) = names.iter().find(|name| task.number_of(name).is_none()) {
        return Err(Mistake::new(format!(
            "kept model {number} has `{name}`, which the brief does not offer"
        )));
    }

    let variant = task.evaluate(&task.set_of(names));
    match variant.faults.first() {
        Some(fault) => Err(Mistake::new(format!(
            "kept model {number} breaks {}",
            fault.origin
        ))),
        None => Ok(variant),
    }
}
