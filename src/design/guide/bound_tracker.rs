//! Keeps the exact total of one limit or floor while the local search changes components.

use super::swap::Swap;
use crate::catalog::Amount;
use crate::model::{Bound, Figure, Task};

/// What missing a bound costs before the size of the miss is counted, so that even the smallest
/// miss is worth mending.
const BASE_VIOLATION: f64 = 0.1;

/// A price for each unit of a resource, and how many units are bought.
///
/// Both are in thousandths, so that their product is in millionths like every other amount.
#[derive(Clone, Copy, Default)]
struct Purchase {
    price: i64,
    quantity: i64,
}

impl Purchase {
    fn cost(self) -> i64 {
        self.price * self.quantity
    }
}

/// What choosing one component adds to the total.
#[derive(Clone, Copy, Default)]
struct Contribution {
    /// What it adds directly, in millionths.
    amount: i64,
    /// What it adds to the price and the quantity of its garment's purchase.
    purchase: Purchase,
    garment: usize,
}

/// One bound, with its total for the components that are chosen at the moment.
///
/// The amounts of a floor are negated, so every tracker treats its bound as a limit.
pub(super) struct BoundTracker {
    /// In the order of the task's components.
    contributions: Vec<Contribution>,
    /// In the order of the task's garments.
    purchases: Vec<Purchase>,
    /// How far the total is above the limit, in millionths.
    excess: i64,
    /// The reciprocal of what a swap typically changes, which makes different bounds comparable.
    pub scale: f64,
    /// How much missing this bound counts in the current walk.
    pub weight: f64,
    /// The weight that it has gained over all walks, which shows how hard it is to keep.
    pub difficulty: f64,
}

impl BoundTracker {
    /// The tracker of `bound` while no component is chosen.
    pub fn new(task: &Task, bound: &Bound) -> BoundTracker {
        let contributions = contributions(task, bound);

        let typical_amount = mean_size(&contributions, |part| part.amount);
        let typical_price = mean_size(&contributions, |part| part.purchase.price);
        let typical_quantity = mean_size(&contributions, |part| part.purchase.quantity);
        let typical_change = typical_amount + typical_price * typical_quantity;

        BoundTracker {
            contributions,
            purchases: vec![Purchase::default(); task.garments.len()],
            excess: -sign(bound) * bound.amount.millionths(),
            scale: 1.0 / typical_change.max(1.0),
            weight: 1.0,
            difficulty: 0.0,
        }
    }

    pub fn is_kept(&self) -> bool {
        self.excess <= 0
    }

    /// Updates the total after `component` has been taken or dropped.
    pub fn update(&mut self, component: usize, is_chosen: bool) {
        let swap = if is_chosen {
            Swap::taking(component)
        } else {
            Swap::dropping(component)
        };
        let (excess, purchase) = self.after(swap);

        let garment = self.contributions[component].garment;
        self.excess = excess;
        self.purchases[garment] = purchase;
    }

    /// The weighted amount by which the bound would be missed after `swap`.
    pub fn violation_after(&self, swap: Swap) -> f64 {
        let (excess, _) = self.after(swap);
        if excess > 0 {
            self.weight * (BASE_VIOLATION + excess as f64 * self.scale)
        } else {
            0.0
        }
    }

    /// The excess after `swap`, and the purchase of the garment that it changes.
    fn after(&self, swap: Swap) -> (i64, Purchase) {
        let dropped = self.contribution_of(swap.dropped);
        let taken = self.contribution_of(swap.taken);

        // Both sides are on one garment, but a missing side reads as garment 0.
        let old = self.purchases[dropped.garment.max(taken.garment)];
        let new = Purchase {
            price: old.price - dropped.purchase.price + taken.purchase.price,
            quantity: old.quantity - dropped.purchase.quantity + taken.purchase.quantity,
        };

        let excess = self.excess - dropped.amount + taken.amount - old.cost() + new.cost();
        (excess, new)
    }

    fn contribution_of(&self, component: Option<usize>) -> Contribution {
        component.map_or(Contribution::default(), |n| self.contributions[n])
    }
}

/// The factor that turns `bound` into a limit.
fn sign(bound: &Bound) -> i64 {
    if bound.is_limit() { 1 } else { -1 }
}

/// What each of the task's components adds to the total of `bound`.
fn contributions(task: &Task, bound: &Bound) -> Vec<Contribution> {
    let (rates, bought_resource) = match bound.figure {
        Figure::Resource(resource) => (task.rates(resource).collect(), task.priced(resource)),
        _ => (Vec::new(), None),
    };

    let mut contributions = vec![Contribution::default(); task.components.len()];
    for component in task.components_of(bound.garment) {
        let slot = &task.components[component];
        let direct = match bound.figure {
            Figure::Resource(resource) => slot.uses[resource],
            Figure::Indicator(indicator) => slot.scores[indicator],
            Figure::Penalty => Amount::ZERO,
        };
        let through_rates: Amount = rates
            .iter()
            .map(|&(resource, rate)| slot.uses[resource].times(rate))
            .sum();
        let purchase = match bought_resource {
            Some(resource) => Purchase {
                price: thousandths(slot.record.price),
                quantity: thousandths(slot.uses[resource]),
            },
            None => Purchase::default(),
        };

        contributions[component] = Contribution {
            amount: sign(bound) * (direct + through_rates).millionths(),
            purchase,
            garment: slot.garment,
        };
    }
    contributions
}

fn thousandths(amount: Amount) -> i64 {
    amount.millionths() / Amount::STEP.millionths()
}

/// The mean absolute value of `field`, over the contributions in which it is not zero.
fn mean_size(contributions: &[Contribution], field: fn(&Contribution) -> i64) -> f64 {
    let sizes = contributions
        .iter()
        .map(|contribution| field(contribution).abs() as f64)
        .filter(|&size| size > 0.0);
    sizes.clone().sum::<f64>() / sizes.count().max(1) as f64
}
