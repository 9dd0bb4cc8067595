//! Finds how many models can exist, once the series that was asked for is known to be impossible.

use super::answer::{Answer, LargestSize, Progress, Series};
use super::improve;
use super::plan::Plan;
use super::search::Search;
use crate::catalog::Mistake;
use crate::model::Variant;
use crate::solve::{Status, Stop};

/// The size of the largest series that has fewer models than `plan` asks for.
pub fn largest_size(
    plan: &Plan,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<LargestSize, Mistake> {
    if plan.budgets_hold_for_fewer_models() {
        count_up(plan, stop, on_progress)
    } else {
        count_down(plan, stop)
    }
}

/// Tries the sizes from the smallest up. Any part of a series is a series here, so the first size
/// that fails ends the search.
fn count_up(
    plan: &Plan,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<LargestSize, Mistake> {
    let mut largest = Vec::new();
    for size in plan.smaller_sizes() {
        // Adding a model to the last series is much cheaper than a search, and often works.
        if let Some(series) = with_one_more(plan, &largest, stop)? {
            largest = series.models;
        } else {
            let answer = find_any(plan, size, stop)?;
            let Some(series) = answer.series else {
                return Ok(LargestSize {
                    models: largest.len(),
                    is_proved: answer.status == Status::Infeasible,
                });
            };
            largest = series.models;
        }
        on_progress(Progress::AtLeast(size));
    }

    Ok(LargestSize {
        models: largest.len(),
        is_proved: true,
    })
}

/// Tries the sizes from the largest down. A floor on a total can rule out a small series and allow
/// a larger one, so a size that fails says nothing of the others.
fn count_down(plan: &Plan, stop: &Stop) -> Result<LargestSize, Mistake> {
    for size in plan.smaller_sizes().rev() {
        match find_any(plan, size, stop)?.status {
            Status::Infeasible => {}
            Status::Unknown => {
                return Ok(LargestSize {
                    models: 0,
                    is_proved: false,
                });
            }
            Status::Optimal | Status::Feasible => {
                return Ok(LargestSize {
                    models: size,
                    is_proved: true,
                });
            }
        }
    }

    Ok(LargestSize {
        models: 0,
        is_proved: true,
    })
}

/// A series of `models` and one more, if there are models to start from and another fits them.
fn with_one_more(plan: &Plan, models: &[Variant], stop: &Stop) -> Result<Option<Series>, Mistake> {
    if models.is_empty() {
        return Ok(None);
    }
    let larger = plan.for_any_series_of(models.len() + 1);
    improve::complete_greedily(&larger, None, models.to_vec(), None, stop)
}

/// Searches for a series of `size` models, whatever its penalty.
fn find_any(plan: &Plan, size: usize, stop: &Stop) -> Result<Answer, Mistake> {
    Search::new(&plan.for_any_series_of(size), stop, &mut |_| {}).run()
}
