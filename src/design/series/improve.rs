//! Finds good series quickly, and proves nothing: it adds models one at a time, and designs one or
//! two of them anew beside the others.

use super::encode::Part;
use super::family::{Series, pairs};
use super::plan::Plan;
use super::vary::sameness;
use crate::catalog::Mistake;
use crate::model::Variant;
use crate::solve::{Linear, Row, Settings, Stop};

/// The steps of work for each model while there is no series at all.
const FIRST_SERIES_STEPS: u64 = 16;

fn total(models: &[Variant]) -> i64 {
    models.iter().map(|model| model.penalty.millionths()).sum()
}

/// `models` made up to a series by the best model that fits, again and again, unless its total
/// would exceed `cutoff`. Its kernel is that of the set `kernel`, if there are no models yet.
pub fn completed(
    plan: &Plan,
    kernel: Option<&[bool]>,
    mut models: Vec<Variant>,
    cutoff: Option<i64>,
    stop: &Stop,
) -> Result<Option<Series>, Mistake> {
    while models.len() < plan.models {
        let places = (plan.models - models.len()) as i64;
        let mut part = Part::beside(plan, &models, 1);
        if let Some(kernel) = kernel.filter(|_| models.is_empty()) {
            part.fix_kernel(plan.task, kernel);
        }
        // Each model that follows has less choice, so it will be no better than this one.
        part.cut_off(cutoff.map(|cutoff| (cutoff - total(&models)).div_euclid(places)));
        for (budget, spent) in plan.budgets.iter().zip(&part.spent) {
            let share = budget.left_by(&models).div_euclid(places);
            part.problem.rows.push(Row::at_most(spent.clone(), share));
        }
        // Among equals, it is the one that leaves the most for the others.
        let unlike = plan
            .is_crowded()
            .then(|| sameness(plan.task, &part.products[0], &models));
        let goals = fresh(plan, &part, &models)
            .into_iter()
            .chain(part.spent.clone());
        let goals = goals.chain(unlike).collect();
        let settings = Settings {
            goals,
            ..Settings::default()
        };
        let steps = if cutoff.is_some() {
            2
        } else {
            FIRST_SERIES_STEPS
        };
        let outcome = plan.step(&part.problem, settings, steps, stop);
        let Some(found) = outcome.solutions.first() else {
            return Ok(None);
        };
        models.extend(part.models(plan.task, found)?);
    }
    Series::checked(plan, models).map(Some)
}

/// How much of the caps a new model would use up, if there are any.
fn fresh(plan: &Plan, part: &Part, models: &[Variant]) -> Option<Linear> {
    let product = part.products.first().filter(|_| !plan.caps.is_empty())?;
    let records = plan.caps.iter().flat_map(|cap| &cap.records);
    let unused = records.filter(|all| !models.iter().any(|m| all.iter().any(|&n| m.chosen[n])));
    Some(Linear::count(
        unused.flatten().map(|&n| product.vars[n].lit()),
    ))
}

/// The ways to pick one or two of the models that are not kept, the worst models first.
pub fn neighbourhoods(plan: &Plan) -> impl Iterator<Item = Vec<usize>> + use<> {
    let (last, wanted) = (plan.models - 1, plan.wanted());
    let ones = (0..wanted).map(move |one| vec![last - one]);
    ones.chain(pairs(wanted).map(move |(a, b)| vec![last - b, last - a]))
}

/// A better series in which only the models `free`, in rising order, have changed.
pub fn redesigned(
    plan: &Plan,
    series: &Series,
    free: &[usize],
    stop: &Stop,
) -> Result<Option<Series>, Mistake> {
    let mut models = series.models.clone();
    let old: Vec<_> = free
        .iter()
        .rev()
        .map(|&number| models.remove(number))
        .collect();
    let mut part = Part::beside(plan, &models, free.len());
    part.cut_off(Some(total(&old) - plan.grain));
    let outcome = plan.step(&part.problem, Settings::default(), 2, stop);
    let Some(found) = outcome.solutions.first() else {
        return Ok(None);
    };
    models.extend(part.models(plan.task, found)?);
    Series::checked(plan, models).map(Some)
}
