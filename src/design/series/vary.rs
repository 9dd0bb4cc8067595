//! Makes a series look as varied as it can at no cost in penalty.
//!
//! Many series share the least total, and the first one found has its models as near each other as
//! is allowed. So each new model in turn is designed again, with its penalty held, to repeat the
//! others as little as possible.

use super::answer::Series;
use super::check::checked_series;
use super::encode::models_beside;
use super::plan::Plan;
use crate::catalog::Mistake;
use crate::model::{GroupSlot, Product, Task, Variant};
use crate::solve::{Linear, Settings, Stop};

/// What it costs to repeat another model's component in a group that the brief asks to vary.
const REPEAT_COST_ASKED: i64 = 24;
/// The same in a group that every model must fill.
const REPEAT_COST_REQUIRED: i64 = 8;
/// The same in an optional group.
const REPEAT_COST_OPTIONAL: i64 = 4;
/// What it costs to leave a group empty as another model does.
const REPEAT_COST_EMPTY: i64 = 2;
/// What any visible detail costs, so that none is added for nothing.
const DETAIL_COST: i64 = 1;
/// What it costs to have a hidden component that no other model has.
const UNSHARED_HIDDEN_COST: i64 = 1;
/// The steps of work on each model.
const VARYING_STEPS: u64 = 1;

/// `series` with each new model replaced, where one of no greater penalty is less like the others.
pub fn varied(plan: &Plan, series: Series, stop: &Stop) -> Result<Series, Mistake> {
    let mut models = series.models;
    for position in plan.kept.len()..plan.models {
        if plan.models == 1 || stop.is_due() {
            break;
        }
        let model = models.remove(position);
        let replacement = least_alike(plan, model, &models, stop)?;
        models.insert(position, replacement);
    }
    checked_series(plan, models)
}

/// A model that can take the place of `model` and is less like `others`, or else `model` itself.
fn least_alike(
    plan: &Plan,
    model: Variant,
    others: &[Variant],
    stop: &Stop,
) -> Result<Variant, Mistake> {
    let mut subproblem = models_beside(plan, others, 1);
    subproblem.cut_off(model.penalty.millionths());
    subproblem.problem.objective = sameness(plan.task, &subproblem.products[0], others);

    let hint = subproblem.decisions_for(std::slice::from_ref(&model));
    let present_sameness = subproblem.problem.objective.value(&hint);
    let settings = Settings {
        hint: Some(hint),
        ..Settings::default()
    };
    let outcome = plan.solve_briefly(&subproblem.problem, settings, VARYING_STEPS, stop);

    match outcome.solutions.first() {
        Some(solution) if solution.cost < present_sameness => {
            let mut found = subproblem.models(plan.task, solution)?;
            Ok(found.pop().unwrap_or(model))
        }
        _ => Ok(model),
    }
}

/// A sum to minimise, so that `product` differs from `others` where it shows. In hidden groups it
/// is the other way round, since shared work is cheaper to sew.
pub fn sameness(task: &Task, product: &Product, others: &[Variant]) -> Linear {
    let mut sum = Linear::default();
    for group in task.groups.iter().filter(|group| !group.is_shape()) {
        let repeat_cost = repeat_cost(task, group);
        let filling_cost = filling_cost(group, others);

        for number in group.components.clone() {
            let repeats = others.iter().filter(|model| model.chosen[number]).count() as i64;
            let cost = if !group.hidden {
                repeat_cost * repeats + filling_cost
            } else if repeats == 0 {
                UNSHARED_HIDDEN_COST
            } else {
                0
            };
            sum.terms.push((cost, product.vars[number].lit()));
        }
    }
    sum
}

/// What a component of `group` costs for each other model that has it too.
fn repeat_cost(task: &Task, group: &GroupSlot) -> i64 {
    if task.brief.series.vary.contains(&group.id) {
        REPEAT_COST_ASKED
    } else if group.is_optional() {
        REPEAT_COST_OPTIONAL
    } else {
        REPEAT_COST_REQUIRED
    }
}

/// What any component of `group` costs, whether or not `others` have it.
///
/// For an optional detail it is negative only when over half of the others lack one, so that
/// variety does not turn into every detail on every model.
fn filling_cost(group: &GroupSlot, others: &[Variant]) -> i64 {
    if !group.is_optional() || !group.takes_at_most_one() {
        return DETAIL_COST;
    }
    let left_empty = others
        .iter()
        .filter(|model| !model.chosen[group.components.clone()].contains(&true))
        .count();

    let empty_cost = REPEAT_COST_EMPTY * left_empty as i64;
    let cost_at_half = REPEAT_COST_EMPTY * others.len() as i64 / 2;
    DETAIL_COST + cost_at_half - empty_cost
}
