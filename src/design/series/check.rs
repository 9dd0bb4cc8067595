//! Checks a series against the definitions.
//!
//! Nothing here knows of rows or variables, so it is a check on the encoding and on the search.

use std::collections::HashSet;

use super::answer::Series;
use super::pairs::pair_violation;
use super::plan::Plan;
use crate::catalog::{Id, Mistake};
use crate::model::{Task, Variant};

/// The series that a search claims `models` to be, with the new models put in order of penalty.
/// An error is a bug in this program, and keeps a wrong series from being shown.
pub fn checked_series(plan: &Plan, mut models: Vec<Variant>) -> Result<Series, Mistake> {
    if let Some(new_models) = models.get_mut(plan.kept.len()..) {
        new_models.sort_by_key(|model| model.penalty);
    }

    let series = Series::new(plan.task, models);
    match plan_violation(plan, &series) {
        Some(violation) => Err(Mistake::new(format!(
            "internal error: in the series, {violation}"
        ))),
        None => Ok(series),
    }
}

/// Whether `models`, taken as a whole series, keep the brief's limits, floors and caps.
pub fn keeps_terms(task: &Task, models: &[Variant]) -> bool {
    terms_violation(task, &Series::new(task, models.to_vec())).is_none()
}

/// Describes the first way in which `series` is not what `plan` asks for.
fn plan_violation(plan: &Plan, series: &Series) -> Option<String> {
    let models = &series.models;
    if models.len() != plan.models || !models.starts_with(&plan.kept) {
        return Some("models are missing".to_owned());
    }

    for model in &models[plan.kept.len()..] {
        for avoided in &plan.avoided {
            if plan.task.distance(avoided, &model.chosen) < plan.distance_from_avoided() {
                return Some("a model is too near one that was turned down".to_owned());
            }
        }
    }

    pair_violation(plan.task, models, plan.distance).or_else(|| terms_violation(plan.task, series))
}

/// Describes the first limit, floor or cap of the brief that `series` does not keep.
fn terms_violation(task: &Task, series: &Series) -> Option<String> {
    let terms = &task.brief.series;
    for (id, limit) in &terms.limit {
        if series.totals.resources.get(id) > Some(limit) {
            return Some(out_of_bounds(id));
        }
    }
    for (id, floor) in &terms.floor {
        if series.totals.indicators.get(id) < Some(floor) {
            return Some(out_of_bounds(id));
        }
    }

    // A component that two garments have counts once towards a cap.
    let names = series.models.iter().flat_map(|model| &model.components);
    let used: HashSet<&Id> = names.map(|name| &name.component).collect();
    for (group, &cap) in &terms.cap {
        let in_group = used.iter().filter(|id| id.group() == group.as_str());
        if in_group.count() > cap as usize {
            return Some(out_of_bounds(group));
        }
    }

    let has_too_many = terms
        .components
        .is_some_and(|cap| used.len() > cap as usize);
    has_too_many.then(|| "too many components are used".to_owned())
}

fn out_of_bounds(id: &Id) -> String {
    format!("the total of {id} is out of bounds")
}
