//! The objective in normal form.
//!
//! Its constant and the common factor of its weights are set aside, and what remains is called the
//! *level*. Searches reason in levels, because every whole number may be one and no cost lies
//! between two of them. So a bound can be rounded up to the next level.

use super::problem::{Linear, Lit, Var};
use super::terms::{collect_terms, divide_by_gcd};

/// While all weights together cost less than this, they can be added up many times over.
const MAX_SAFE_TOTAL_COST: i128 = 1 << 40;

/// A cost of `offset + unit * level`, where the level is the sum of the weights of the variables
/// that are 1.
#[derive(Clone, Debug)]
pub struct Objective {
    /// One for each variable.
    pub weights: Vec<i64>,
    offset: i128,
    unit: i64,
}

impl Objective {
    /// The normal form of `cost`, a sum over `vars` variables.
    pub fn new(vars: usize, cost: &Linear) -> Objective {
        Objective::scaled(vars, cost.terms.iter().copied(), cost.constant.into(), 1)
    }

    /// The same costs over `vars` other variables, in which the level is `constant + sum`.
    pub fn restated(&self, vars: usize, sum: Vec<(i64, Lit)>, constant: i128) -> Objective {
        let offset = self.offset + constant * i128::from(self.unit);
        Objective::scaled(vars, sum, offset, self.unit)
    }

    /// The normal form of `offset + unit * sum`.
    fn scaled(
        vars: usize,
        sum: impl IntoIterator<Item = (i64, Lit)>,
        offset: i128,
        unit: i64,
    ) -> Objective {
        let (mut terms, constant) = collect_terms(sum);
        let divisor = divide_by_gcd(&mut terms);

        let mut weights = vec![0; vars];
        for (var, weight) in terms {
            weights[var.index()] = weight;
        }
        Objective {
            weights,
            offset: offset + constant * i128::from(unit),
            unit: unit * divisor,
        }
    }

    pub fn level(&self, values: &[bool]) -> i64 {
        self.weights
            .iter()
            .zip(values)
            .map(|(&weight, &value)| weight * i64::from(value))
            .sum()
    }

    /// The level when every variable takes its cheaper value, whatever the rows say.
    pub fn lowest_level(&self) -> i64 {
        self.weights.iter().map(|&weight| weight.min(0)).sum()
    }

    pub fn cost(&self, level: i64) -> i128 {
        self.offset + i128::from(self.unit) * i128::from(level)
    }

    /// The highest level that costs at most `cost`.
    pub fn level_within(&self, cost: i128) -> i64 {
        let level = (cost - self.offset).div_euclid(self.unit.into());
        level.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The literal that makes `var` cost less, or its negation if it costs nothing.
    pub fn cheaper_lit(&self, var: Var) -> Lit {
        var.is(self.weights[var.index()] < 0)
    }

    /// Each literal that raises the level above the lowest, with the amount.
    pub fn costly_lits(&self) -> impl Iterator<Item = (i64, Lit)> {
        self.weights
            .iter()
            .enumerate()
            .filter(|&(_, &weight)| weight != 0)
            .map(|(index, &weight)| (weight.abs(), Var::from_index(index).is(weight > 0)))
    }

    /// Whether weights can be copied onto other variables with no risk of overflow.
    pub fn is_far_from_overflow(&self) -> bool {
        let total: i128 = self
            .costly_lits()
            .map(|(weight, _)| i128::from(weight))
            .sum();
        total * i128::from(self.unit) < MAX_SAFE_TOTAL_COST
    }
}
