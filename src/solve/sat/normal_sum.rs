//! Linear sums in a normal form, in which it is easy to see what kind of row they make.
//!
//! Each side of a row becomes a sum that must not be positive. Such a *side* may turn out to say
//! just "at most one of these" or "at least one of these", however its coefficients are scaled.

use crate::solve::problem::{Linear, Lit, Row, Var};

/// A constant plus weighted variables.
#[derive(Clone, Default)]
pub(super) struct NormalSum {
    /// What each variable adds when it is 1. They are in order, each occurs once, and no weight is
    /// zero.
    pub weights: Vec<(Var, i128)>,
    pub constant: i128,
}

impl NormalSum {
    pub fn of(sum: &Linear) -> NormalSum {
        NormalSum::scaled(sum, 1)
    }

    /// `sum` times `factor`.
    fn scaled(sum: &Linear, factor: i128) -> NormalSum {
        let mut constant = factor * i128::from(sum.constant);
        let mut weights = Vec::new();
        for &(weight, lit) in &sum.terms {
            let weight = factor * i128::from(weight);
            if lit.is_positive() {
                weights.push((lit.var(), weight));
            } else {
                // For a negated literal, w * (not x) is w - w * x.
                constant += weight;
                weights.push((lit.var(), -weight));
            }
        }

        // Add up the weights of each variable.
        weights.sort_unstable_by_key(|&(var, _)| var);
        weights.dedup_by(|(var, weight), (kept_var, kept_weight)| {
            let is_repeat = var == kept_var;
            if is_repeat {
                *kept_weight += *weight;
            }
            is_repeat
        });
        weights.retain(|&(_, weight)| weight != 0);
        NormalSum { weights, constant }
    }

    /// The sides of a linear row: first its upper bound, and then its lower. A clause has none.
    pub fn sides_of(row: &Row) -> Vec<NormalSum> {
        let Row::Linear { sum, least, most } = row else {
            return Vec::new();
        };

        let mut sides = Vec::new();
        if let Some(most) = *most {
            let mut excess = NormalSum::of(sum);
            excess.constant -= i128::from(most);
            sides.push(excess);
        }
        if let Some(least) = *least {
            let mut shortfall = NormalSum::scaled(sum, -1);
            shortfall.constant += i128::from(least);
            sides.push(shortfall);
        }
        sides
    }

    /// The literals of this side, if it says just "at most one of these".
    pub fn as_at_most_one(&self) -> Option<Vec<Lit>> {
        let slack = self.slack();
        let one_fits_and_two_do_not = self.rises().all(|rise| rise <= slack && slack < 2 * rise);
        let is_at_most_one = self.weights.len() > 1 && one_fits_and_two_do_not;
        is_at_most_one.then(|| self.raising_lits().collect())
    }

    /// The literals of this side, if it says just "at least one of these".
    pub fn as_clause(&self) -> Option<Vec<Lit>> {
        // The side must fail when every literal raises it, and hold when any one does not.
        let excess = self.rises().sum::<i128>() - self.slack();
        let is_clause = excess > 0 && self.rises().all(|rise| rise >= excess);
        is_clause.then(|| self.raising_lits().map(|lit| !lit).collect())
    }

    /// For each variable, the literal that makes the sum greater.
    pub fn raising_lits(&self) -> impl Iterator<Item = Lit> {
        self.weights.iter().map(|&(var, weight)| var.is(weight > 0))
    }

    /// How much each of the [`NormalSum::raising_lits`] adds.
    fn rises(&self) -> impl Iterator<Item = i128> {
        self.weights.iter().map(|&(_, weight)| weight.abs())
    }

    /// How far the sum can rise from its least value before it is positive.
    fn slack(&self) -> i128 {
        let negative_weights: i128 = self.weights.iter().map(|&(_, weight)| weight.min(0)).sum();
        -(negative_weights + self.constant)
    }
}
