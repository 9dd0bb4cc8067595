//! Refuses a task whose totals could overflow, so that no later sum needs a check of its own.

use super::task::{Figure, Task};
use crate::catalog::{Amount, Mistake};

/// The most that the sizes of all amounts of one figure may add up to, in millionths. It leaves
/// the solver's integers room to spare.
const MAX_TOTAL: i128 = 1_000_000_000_000_000_000;
/// The most pairs of a component with a price and a component that uses the priced resource. The
/// encoding may need a variable for each pair.
const MAX_PRICED_PAIRS: usize = 1_000_000;

/// Checks that every figure stays in range, whatever components are chosen.
pub(super) fn check_totals(task: &Task) -> Result<(), Mistake> {
    for figure in task.figures() {
        let total = match figure {
            Figure::Penalty => magnitude(task.rules.iter().filter_map(|rule| rule.weight)),
            Figure::Indicator(indicator) => {
                magnitude(task.components.iter().map(|slot| slot.scores[indicator]))
            }
            Figure::Resource(resource) => resource_magnitude(task, resource)?,
        };
        if total > MAX_TOTAL {
            let id = task.figure_id(figure);
            return Err(Mistake::new(format!(
                "the amounts of `{id}` add up to more than 1,000,000,000,000"
            )));
        }
    }
    Ok(())
}

/// The furthest from zero that the total of `resource` can be, with its rates and prices.
fn resource_magnitude(task: &Task, resource: usize) -> Result<i128, Mistake> {
    let mut total = use_magnitude(task, resource);
    for (rated, rate) in task.rates(resource) {
        total += times(use_magnitude(task, rated), rate.millionths().abs().into());
    }

    if let Some(bought) = task.priced(resource) {
        check_priced_pairs(task, bought)?;
        let prices = magnitude(task.components.iter().map(|slot| slot.record.price));
        total += times(use_magnitude(task, bought), prices);
    }
    Ok(total)
}

fn check_priced_pairs(task: &Task, bought: usize) -> Result<(), Mistake> {
    let slots = &task.components;
    let prices = slots.iter().filter(|slot| !slot.record.price.is_zero());
    let quantities = slots.iter().filter(|slot| !slot.uses[bought].is_zero());
    if prices.count() * quantities.count() > MAX_PRICED_PAIRS {
        return Err(Mistake::new(format!(
            "prices would apply to over {MAX_PRICED_PAIRS} pairs of components"
        )));
    }
    Ok(())
}

/// The magnitude of what the components themselves use of `resource`.
fn use_magnitude(task: &Task, resource: usize) -> i128 {
    magnitude(task.components.iter().map(|slot| slot.uses[resource]))
}

/// The sum of the absolute values of `amounts`, in millionths.
fn magnitude(amounts: impl Iterator<Item = Amount>) -> i128 {
    amounts
        .map(|amount| i128::from(amount.millionths()).abs())
        .sum()
}

/// The product of two numbers of millionths, in millionths.
fn times(a: i128, b: i128) -> i128 {
    a.saturating_mul(b) / i128::from(Amount::ONE.millionths())
}
