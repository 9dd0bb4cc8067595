//! Heuristics that find good series quickly, and prove nothing.
//!
//! Greedy construction adds the models one at a time. Large neighbourhood search designs one or two
//! of them anew, while the others stay as they are.

use super::answer::Series;
use super::check::checked_series;
use super::encode::models_beside;
use super::pairs::pairs;
use super::plan::{Plan, total_penalty};
use super::subproblem::Subproblem;
use super::terms::is_used_by;
use super::vary::sameness;
use crate::catalog::Mistake;
use crate::model::{Product, Variant};
use crate::solve::{Linear, Row, Settings, Stop};

/// The steps of work on each model while there is no series at all.
const FIRST_SERIES_STEPS: u64 = 16;
/// The steps of work on a model or a neighbourhood once there is a series to beat.
const IMPROVING_STEPS: u64 = 2;

/// Makes `models` up to a series, by adding the best model that fits until there are enough.
///
/// It gives `None` if no model is found that keeps the total penalty within `cutoff`. If there are
/// no models yet, the series gets the kernel of the set `kernel`.
pub fn complete_greedily(
    plan: &Plan,
    kernel: Option<&[bool]>,
    mut models: Vec<Variant>,
    cutoff: Option<i64>,
    stop: &Stop,
) -> Result<Option<Series>, Mistake> {
    let steps = match cutoff {
        Some(_) => IMPROVING_STEPS,
        None => FIRST_SERIES_STEPS,
    };

    while models.len() < plan.models {
        let subproblem = next_model_problem(plan, kernel, &models, cutoff);
        let settings = Settings {
            goals: tie_breakers(plan, &subproblem, &models),
            ..Settings::default()
        };
        let outcome = plan.solve_briefly(&subproblem.problem, settings, steps, stop);
        let Some(solution) = outcome.solutions.first() else {
            return Ok(None);
        };
        models.extend(subproblem.models(plan.task, solution)?);
    }
    checked_series(plan, models).map(Some)
}

/// The problem of one model beside `models`, which takes no more than an even share of what they
/// leave of the cutoff and of each budget.
fn next_model_problem(
    plan: &Plan,
    kernel: Option<&[bool]>,
    models: &[Variant],
    cutoff: Option<i64>,
) -> Subproblem {
    let mut subproblem = models_beside(plan, models, 1);
    if let Some(kernel) = kernel
        && models.is_empty()
    {
        subproblem.fix_kernel(plan.task, kernel);
    }

    // Each model that follows has less choice, so it will be no better than this one.
    let places = (plan.models - models.len()) as i64;
    if let Some(cutoff) = cutoff {
        subproblem.cut_off((cutoff - total_penalty(models)).div_euclid(places));
    }
    for (budget, spent) in plan.budgets.iter().zip(&subproblem.spent) {
        let share = budget.left_by(models).div_euclid(places);
        subproblem
            .problem
            .rows
            .push(Row::at_most(spent.clone(), share));
    }
    subproblem
}

/// Goals that choose, among models of equal penalty, the one that leaves the most for later models:
/// of the caps, then of the budgets, then of the room to differ.
fn tie_breakers(plan: &Plan, subproblem: &Subproblem, models: &[Variant]) -> Vec<Linear> {
    let product = &subproblem.products[0];
    let mut goals = Vec::new();
    if !plan.caps.is_empty() {
        goals.push(newly_used_components(plan, product, models));
    }
    goals.extend_from_slice(&subproblem.spent);
    if plan.is_crowded() {
        goals.push(sameness(plan.task, product, models));
    }
    goals
}

/// How many capped components `product` uses that none of `models` does.
fn newly_used_components(plan: &Plan, product: &Product, models: &[Variant]) -> Linear {
    let records = plan.caps.iter().flat_map(|cap| &cap.records);
    let unused = records.filter(|record| !is_used_by(record, models));
    Linear::count(unused.flatten().map(|&number| product.vars[number].lit()))
}

/// The positions of each new model, and then of each pair of new models. The worst models come last
/// in a series, and first here.
pub fn neighbourhoods(plan: &Plan) -> impl Iterator<Item = Vec<usize>> + use<> {
    let last = plan.models - 1;
    let singles = (0..plan.new_models()).map(move |back| vec![last - back]);
    let doubles = pairs(plan.new_models()).map(move |(near, far)| vec![last - far, last - near]);
    singles.chain(doubles)
}

/// Looks for a series that is better than `series`, and differs from it only in the models at the
/// positions `free`. These must be in rising order.
pub fn redesign(
    plan: &Plan,
    series: &Series,
    free: &[usize],
    stop: &Stop,
) -> Result<Option<Series>, Mistake> {
    let mut models = series.models.clone();
    let mut replaced = Vec::new();
    for &position in free.iter().rev() {
        replaced.push(models.remove(position));
    }

    let mut subproblem = models_beside(plan, &models, free.len());
    subproblem.cut_off(total_penalty(&replaced) - plan.penalty_unit);
    let outcome = plan.solve_briefly(
        &subproblem.problem,
        Settings::default(),
        IMPROVING_STEPS,
        stop,
    );
    let Some(solution) = outcome.solutions.first() else {
        return Ok(None);
    };

    models.extend(subproblem.models(plan.task, solution)?);
    checked_series(plan, models).map(Some)
}
