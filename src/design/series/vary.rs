//! Makes a series look as varied as it can at no cost in penalty.
//!
//! Many series share the least total, and the first one found has its models as near each other as
//! is allowed. Each model in turn is designed anew, with its penalty held, to repeat the others as
//! little as possible.

use super::encode::Part;
use super::family::Series;
use super::kernels;
use super::plan::Plan;
use crate::catalog::Mistake;
use crate::model::{Product, Task, Variant};
use crate::solve::{Linear, Settings, Stop};

/// What it costs to repeat another model's component, in a group that the brief asks to vary, in
/// one that every model has, and in an optional one.
const REPEAT_ASKED: i64 = 24;
const REPEAT_REQUIRED: i64 = 8;
const REPEAT_OPTIONAL: i64 = 4;
/// What it costs to leave a group empty as another model does.
const REPEAT_EMPTY: i64 = 2;

pub fn varied(plan: &Plan, series: Series, stop: &Stop) -> Result<Series, Mistake> {
    let mut models = series.models;
    for number in (plan.kept.len()..plan.models).filter(|_| plan.models > 1 && !stop.is_due()) {
        let old = [models.remove(number)];
        let mut part = Part::beside(plan, &models, 1);
        part.cut_off(Some(old[0].penalty.millionths()));
        part.problem.objective = sameness(plan.task, &part.products[0], &models);
        let hint = part.hint(&old);
        let before = part.problem.objective.value(&hint);
        let settings = Settings {
            hint: Some(hint),
            ..Settings::default()
        };
        let outcome = plan.step(&part.problem, settings, 1, stop);
        let new = match outcome
            .solutions
            .first()
            .filter(|found| found.cost < before)
        {
            Some(found) => part.models(plan.task, found)?,
            None => old.into(),
        };
        models.splice(number..number, new);
    }
    Series::checked(plan, models)
}

/// How much `product` repeats `others` where it shows, and departs from them where it does not.
pub fn sameness(task: &Task, product: &Product, others: &[Variant]) -> Linear {
    let count = |has: &dyn Fn(&Variant) -> bool| others.iter().filter(|m| has(m)).count() as i64;
    let mut terms = Vec::new();
    for group in task.groups.iter().filter(|group| !kernels::is_shape(group)) {
        let is_optional = group.choose.least == 0;
        let repeat = match task.brief.series.vary.contains(&group.id) {
            true => REPEAT_ASKED,
            false if is_optional => REPEAT_OPTIONAL,
            false => REPEAT_REQUIRED,
        };
        // An optional detail pays once more than half of the others lack one, so that variety does
        // not turn into every detail on every model.
        let empty = count(&|model| !model.chosen[group.components.clone()].contains(&true));
        let gain = match is_optional && group.takes_at_most_one() {
            true => REPEAT_EMPTY * empty - REPEAT_EMPTY * others.len() as i64 / 2 - 1,
            false => -1,
        };
        for number in group.components.clone() {
            let repeats = count(&|model| model.chosen[number]);
            let charge = if group.hidden {
                i64::from(repeats == 0)
            } else {
                repeat * repeats - gain
            };
            terms.push((charge, product.vars[number].lit()));
        }
    }
    terms.into_iter().collect()
}
