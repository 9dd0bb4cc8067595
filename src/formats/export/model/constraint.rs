//! Rows in the normal form that the file formats need.

use std::collections::BTreeMap;

use super::named::{NamedModel, NamedRow, UNIT};
use crate::solve::{Linear, Row, Var};

/// The finest step, in millionths, that is written as a decimal. A finer one would be lost in a
/// floating-point solver's tolerance, so such a row is written in whole numbers instead.
const MIN_DECIMAL_STEP: i128 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

/// `terms relation bound`. No variable is negated or repeated, and the weights have no common
/// factor.
pub struct Constraint<'a> {
    pub name: &'a str,
    pub terms: Vec<(i128, Var)>,
    pub relation: Relation,
    pub bound: i128,
    /// How many millionths each 1 in the weights and the bound is written as, in the formats that
    /// take decimals.
    pub unit: i128,
}

impl NamedModel {
    pub(super) fn constraints(&self) -> Vec<Constraint<'_>> {
        self.rows.iter().flat_map(Constraint::of).collect()
    }
}

impl Constraint<'_> {
    /// The constraints of a row: one for each of its bounds, or one equation if they are the same.
    pub fn of(named: &NamedRow) -> Vec<Constraint<'_>> {
        match &named.row {
            Row::Clause(lits) => {
                let count = Linear::count(lits.iter().copied());
                Constraint::bounding(named, &count, Some(1), None)
            }
            Row::Linear { sum, least, most } => Constraint::bounding(named, sum, *least, *most),
        }
    }

    fn bounding<'a>(
        named: &'a NamedRow,
        sum: &Linear,
        least: Option<i64>,
        most: Option<i64>,
    ) -> Vec<Constraint<'a>> {
        let (weights, constant) = without_negations(sum);

        // Divide by the common factor. The sum is whole, so each bound can be rounded inwards.
        let sizes = weights.values().map(|weight| weight.abs());
        let factor = sizes.fold(0, gcd).max(1);
        let terms: Vec<_> = weights
            .into_iter()
            .map(|(var, weight)| (weight / factor, var))
            .collect();
        let least = least.map(|least| divide_rounding_up(i128::from(least) - constant, factor));
        let most = most.map(|most| (i128::from(most) - constant).div_euclid(factor));

        let mut bounds = Vec::new();
        if least == most {
            bounds.extend(least.map(|bound| (Relation::Equal, bound)));
        } else {
            bounds.extend(least.map(|bound| (Relation::AtLeast, bound)));
            bounds.extend(most.map(|bound| (Relation::AtMost, bound)));
        }

        let keeps_decimals = named.is_decimal && factor >= MIN_DECIMAL_STEP;
        let unit = if keeps_decimals { factor } else { UNIT };
        bounds
            .into_iter()
            .map(|(relation, bound)| Constraint {
                name: &named.name,
                terms: terms.clone(),
                relation,
                bound,
                unit,
            })
            .collect()
    }
}

/// `sum` as a weight for each variable and a constant, with `1 - x` in place of each `not x`.
/// A variable whose weights cancel is left out.
fn without_negations(sum: &Linear) -> (BTreeMap<Var, i128>, i128) {
    let mut weights = BTreeMap::<Var, i128>::new();
    let mut constant = i128::from(sum.constant);
    for &(weight, lit) in &sum.terms {
        let weight = i128::from(weight);
        let total = weights.entry(lit.var()).or_default();
        if lit.is_positive() {
            *total += weight;
        } else {
            *total -= weight;
            constant += weight;
        }
    }

    weights.retain(|_, weight| *weight != 0);
    (weights, constant)
}

/// The quotient by a positive `divisor`, rounded towards positive infinity.
fn divide_rounding_up(number: i128, divisor: i128) -> i128 {
    -(-number).div_euclid(divisor)
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
