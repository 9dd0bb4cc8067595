//! Rows in the normal form that the file formats need.

use std::collections::BTreeMap;

use super::named::{NamedModel, NamedRow, UNIT};
use crate::solve::{Linear, Row, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

/// `terms relation bound`, over plain variables, each once, with no common factor.
pub struct Constraint<'a> {
    pub name: &'a str,
    pub terms: Vec<(i128, Var)>,
    pub relation: Relation,
    pub bound: i128,
    /// The millionths that 1 stands for when it is written with decimals.
    pub unit: i128,
}

impl NamedModel {
    pub(super) fn constraints(&self) -> Vec<Constraint<'_>> {
        self.rows.iter().flat_map(Constraint::of).collect()
    }
}

impl Constraint<'_> {
    pub fn of(
        NamedRow {
            name,
            row,
            is_decimal,
        }: &NamedRow,
    ) -> Vec<Constraint<'_>> {
        let (sum, least, most) = match row {
            Row::Clause(lits) => (&Linear::count(lits.iter().copied()), Some(1), None),
            Row::Linear { sum, least, most } => (sum, *least, *most),
        };
        let (mut weights, mut constant) = (BTreeMap::<Var, i128>::new(), i128::from(sum.constant));
        for &(weight, lit) in &sum.terms {
            let weight = i128::from(weight);
            *weights.entry(lit.var()).or_default() +=
                if lit.is_positive() { weight } else { -weight };
            constant += if lit.is_positive() { 0 } else { weight };
        }
        weights.retain(|_, weight| *weight != 0);
        let factor = weights
            .values()
            .fold(0, |factor, weight| gcd(factor, weight.abs()))
            .max(1);
        let terms: Vec<_> = weights
            .into_iter()
            .map(|(var, weight)| (weight / factor, var))
            .collect();
        let least = least.map(|least| -(constant - i128::from(least)).div_euclid(factor));
        let most = most.map(|most| (i128::from(most) - constant).div_euclid(factor));
        // Steps finer than 0.0001 would drown in a floating-point solver's tolerance.
        let unit = if *is_decimal && factor >= 100 {
            factor
        } else {
            UNIT
        };
        let sides = match least == most {
            true => [(Relation::Equal, least), (Relation::Equal, None)],
            false => [(Relation::AtLeast, least), (Relation::AtMost, most)],
        };
        let side = |(relation, bound): (_, Option<_>)| {
            Some(Constraint {
                name,
                terms: terms.clone(),
                relation,
                bound: bound?,
                unit,
            })
        };
        sides.into_iter().filter_map(side).collect()
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
