//! A limit or floor whose total follows a changing set of components, exactly.

use super::swap::Swap;
use crate::catalog::Amount;
use crate::model::{Bound, Figure, Task};

/// What a component adds: an amount in millionths, and to its garment's price and quantity in
/// thousandths, whose product is in millionths too.
#[derive(Clone, Copy, Default)]
struct Share {
    amount: i64,
    price: i64,
    quantity: i64,
    garment: usize,
}

pub(super) struct Gauge {
    /// A floor's are negated, so every gauge is a limit.
    shares: Vec<Share>,
    /// The price and quantity of each garment.
    purchases: Vec<(i64, i64)>,
    /// How far the total is above the limit.
    excess: i64,
    /// The reciprocal of what a swap typically changes, which makes gauges comparable.
    pub scale: f64,
    /// Its weight in the walk at hand, and the weight that it has gained in all walks.
    pub weight: f64,
    pub trouble: f64,
}

impl Gauge {
    /// The gauge of the empty set.
    pub fn new(task: &Task, bound: &Bound) -> Gauge {
        let sign = if bound.is_limit() { 1 } else { -1 };
        let mut shares = vec![Share::default(); task.components.len()];
        let thousandths = |amount: Amount| amount.millionths() / Amount::STEP.millionths();
        let (rates, bought) = match bound.figure {
            Figure::Resource(resource) => (task.rates(resource).collect(), task.priced(resource)),
            _ => (Vec::new(), None),
        };
        for n in task.components_of(bound.garment) {
            let slot = &task.components[n];
            let own = match bound.figure {
                Figure::Resource(resource) => slot.uses[resource],
                Figure::Indicator(indicator) => slot.scores[indicator],
                Figure::Penalty => Amount::ZERO,
            };
            let rated: Amount = rates
                .iter()
                .map(|&(of, rate)| slot.uses[of].times(rate))
                .sum();
            let (price, quantity) = bought.map_or((0, 0), |of| {
                (thousandths(slot.record.price), thousandths(slot.uses[of]))
            });
            let amount = sign * (own + rated).millionths();
            shares[n] = Share {
                amount,
                price,
                quantity,
                garment: slot.garment,
            };
        }
        let mean = |of: fn(&Share) -> i64| {
            let sizes = shares
                .iter()
                .map(|share| of(share).abs() as f64)
                .filter(|&size| size > 0.0);
            sizes.clone().sum::<f64>() / sizes.count().max(1) as f64
        };
        let typical = mean(|s| s.amount) + mean(|s| s.price) * mean(|s| s.quantity);
        Gauge {
            purchases: vec![(0, 0); task.garments.len()],
            excess: -sign * bound.amount.millionths(),
            scale: 1.0 / typical.max(1.0),
            weight: 1.0,
            trouble: 0.0,
            shares,
        }
    }

    pub fn is_kept(&self) -> bool {
        self.excess <= 0
    }

    /// Notes that `component` is now chosen, or no longer.
    pub fn count(&mut self, component: usize, is_chosen: bool) {
        let swap = if is_chosen {
            [None, Some(component)]
        } else {
            [Some(component), None]
        };
        let garment = self.shares[component].garment;
        (self.excess, self.purchases[garment]) = self.after(swap);
    }

    /// The weighted excess that `swap` would leave.
    pub fn strain(&self, swap: Swap) -> f64 {
        match self.after(swap).0 {
            excess if excess > 0 => self.weight * (0.1 + excess as f64 * self.scale),
            _ => 0.0,
        }
    }

    /// The excess after `swap`, and its garment's price and quantity.
    fn after(&self, swap: Swap) -> (i64, (i64, i64)) {
        let [dropped, taken] = swap.map(|n| n.map_or(Share::default(), |n| self.shares[n]));
        let (price, quantity) = self.purchases[dropped.garment.max(taken.garment)];
        let new = (
            price - dropped.price + taken.price,
            quantity - dropped.quantity + taken.quantity,
        );
        (
            self.excess - dropped.amount + taken.amount - price * quantity + new.0 * new.1,
            new,
        )
    }
}
