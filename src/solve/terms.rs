//! Arithmetic on the terms of a sum, which rows and the objective share.

use super::problem::{Lit, Var};

/// A variable and its coefficient.
pub type Term = (Var, i64);

/// The greatest common divisor, by Euclid's algorithm.
pub fn gcd(first: i64, second: i64) -> i64 {
    let mut dividend = first.abs();
    let mut divisor = second.abs();
    // Most rows have a coefficient of 1, and stopping there spares them every division.
    while dividend != 1 && divisor != 0 {
        let remainder = dividend % divisor;
        dividend = divisor;
        divisor = remainder;
    }
    dividend
}

/// The least and the greatest value that a sum can take over 0-1 variables.
pub fn activity_bounds(terms: &[Term]) -> (i64, i64) {
    let mut low = 0;
    let mut high = 0;
    for &(_, coefficient) in terms {
        low += coefficient.min(0);
        high += coefficient.max(0);
    }
    (low, high)
}

/// Rewrites a sum of literals as a sum of distinct variables, in their order, and a constant.
pub fn collect_terms(sum: impl IntoIterator<Item = (i64, Lit)>) -> (Vec<Term>, i128) {
    let sum = sum.into_iter();
    let mut terms = Vec::with_capacity(sum.size_hint().0);
    let mut constant = 0;
    for (weight, lit) in sum {
        if lit.is_positive() {
            terms.push((lit.var(), weight));
        } else {
            // The negation of `x` is `1 - x`.
            constant += i128::from(weight);
            terms.push((lit.var(), -weight));
        }
    }

    // Add up the terms of each variable, and drop those that cancel out.
    terms.sort_unstable_by_key(|&(var, _)| var);
    terms.dedup_by(|(var, coefficient), (kept_var, kept_coefficient)| {
        let is_repeat = var == kept_var;
        if is_repeat {
            *kept_coefficient += *coefficient;
        }
        is_repeat
    });
    terms.retain(|&(_, coefficient)| coefficient != 0);
    (terms, constant)
}

/// Divides the coefficients by their greatest common divisor, and returns it.
pub fn divide_by_gcd(terms: &mut [Term]) -> i64 {
    let divisor = terms
        .iter()
        .fold(0, |divisor, &(_, coefficient)| gcd(divisor, coefficient))
        .max(1);
    if divisor > 1 {
        for (_, coefficient) in terms {
            *coefficient /= divisor;
        }
    }
    divisor
}
