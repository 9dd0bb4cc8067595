//! Lets one literal switch a row off, by the big-M method.

use crate::solve::problem::{Linear, Lit, Row};

/// Changes `row`, a clause or a one-sided sum, so that it holds whenever `waiver` does.
pub fn waive(row: &mut Row, waiver: Lit) {
    match row {
        Row::Clause(lits) => lits.push(waiver),
        Row::Linear { sum, least, most } => {
            // The waiver moves the sum by as much as the sum could miss its bound.
            let worst_excess = most.map_or(0, |most| (greatest_value(sum) - most).max(0));
            let worst_shortfall = least.map_or(0, |least| (least - least_value(sum)).max(0));
            sum.terms.push((worst_shortfall - worst_excess, waiver));
        }
    }
}

fn greatest_value(sum: &Linear) -> i64 {
    let positive_weights = sum.terms.iter().map(|&(weight, _)| weight.max(0));
    sum.constant + positive_weights.sum::<i64>()
}

fn least_value(sum: &Linear) -> i64 {
    let negative_weights = sum.terms.iter().map(|&(weight, _)| weight.min(0));
    sum.constant + negative_weights.sum::<i64>()
}
