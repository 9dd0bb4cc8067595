//! Mixed-integer rounding of a sum of rows, in exact integers.
//!
//! With a slack for each row the sum is an equation in whole, non-negative numbers. A function
//! that is superadditive and never falls, applied to each coefficient and to the right-hand side,
//! turns that into a valid inequality. So a cut is valid whatever multipliers it was asked for.

use crate::solve::problem::Var;
use crate::solve::program::{Constraint, gcd};

/// Rows with larger coefficients are not rounded, which keeps every product within an `i128`.
pub const LARGEST_COEFFICIENT: i64 = 1 << 30;
/// Cuts are scaled down to this, so that the simplex stays accurate.
const LARGEST_IN_CUT: i128 = 1 << 12;

/// A sparse sum over the variables.
struct Sum {
    coefficients: Vec<i128>,
    touched: Vec<Var>,
}

impl Sum {
    fn add(&mut self, var: Var, amount: i128) {
        if self.coefficients[var.index()] == 0 {
            self.touched.push(var);
        }
        self.coefficients[var.index()] += amount;
    }

    fn take(&mut self) -> Vec<(Var, i128)> {
        let taken = self
            .touched
            .drain(..)
            .map(|var| (var, std::mem::take(&mut self.coefficients[var.index()])));
        taken.filter(|term| term.1 != 0).collect()
    }
}

/// The side of a row that is nearer to the point, as `sign * sum + slack = bound`.
#[derive(Clone, Copy)]
pub struct Side {
    pub sign: i64,
    pub bound: i64,
    pub slack: f64,
}

impl Side {
    pub fn nearest(row: &Constraint, point: &[f64]) -> Side {
        let activity = row.activity(point);
        let (above, below) = (row.most as f64 - activity, activity - row.least as f64);
        if above <= below {
            Side {
                sign: 1,
                bound: row.most,
                slack: above.max(0.0),
            }
        } else {
            Side {
                sign: -1,
                bound: -row.least,
                slack: below.max(0.0),
            }
        }
    }
}

pub struct Rounder<'a> {
    pub rows: &'a [Constraint],
    pub sides: Vec<Side>,
    pub point: &'a [f64],
    /// The values that hold in the whole search.
    fixed: &'a [Option<bool>],
    sum: Sum,
    pub work: u64,
}

impl<'a> Rounder<'a> {
    pub fn new(rows: &'a [Constraint], point: &'a [f64], fixed: &'a [Option<bool>]) -> Rounder<'a> {
        let sides = rows.iter().map(|row| Side::nearest(row, point)).collect();
        let sum = Sum {
            coefficients: vec![0; point.len()],
            touched: Vec::new(),
        };
        Rounder {
            rows,
            sides,
            point,
            fixed,
            sum,
            work: 20 * rows.len() as u64,
        }
    }

    /// Whether `var` is measured down from 1 rather than up from 0.
    pub fn is_high(&self, var: Var) -> bool {
        self.fixed[var.index()].unwrap_or(self.point[var.index()] > 0.5)
    }

    /// How far the point has `var` from the value that it is measured from.
    pub fn distance(&self, var: Var) -> f64 {
        (self.point[var.index()] - f64::from(self.is_high(var))).abs()
    }

    /// Adds multiples of the rows' nearer sides to the sum, and returns that of their bounds.
    fn add_sides(&mut self, multiples: impl Iterator<Item = (usize, i128)>) -> i128 {
        let mut bound = 0;
        for (id, multiple) in multiples.filter(|entry| entry.1 != 0) {
            let (row, side) = (&self.rows[id], self.sides[id]);
            let signed = multiple * i128::from(side.sign);
            row.terms
                .iter()
                .for_each(|&(var, a)| self.sum.add(var, signed * i128::from(a)));
            bound += multiple * i128::from(side.bound);
            self.work += 20 + 6 * row.terms.len() as u64;
        }
        bound
    }

    /// Takes the sum, measuring each free variable from its nearer value and adjusting `bound`.
    fn take_measured(&mut self, bound: &mut i128) -> Vec<(Var, i128)> {
        let mut terms = self.sum.take();
        self.work += 15 * terms.len() as u64;
        terms.retain_mut(|(var, a)| {
            if self.is_high(*var) {
                *bound -= *a;
                *a = -*a;
            }
            self.fixed[var.index()].is_none()
        });
        terms
    }

    /// Rounds the sum of the rows' nearer sides, each times its multiplier over `divisor`, and
    /// returns the cut if the point violates it. Multipliers and divisor are below 2^31.
    pub fn round(&mut self, multipliers: &[(usize, i64)], divisor: i64) -> Option<Constraint> {
        if multipliers
            .iter()
            .any(|&(id, _)| self.rows[id].largest > LARGEST_COEFFICIENT)
        {
            return None;
        }
        let common = multipliers
            .iter()
            .fold(divisor, |common, entry| gcd(common, entry.1));
        let multipliers = || {
            multipliers
                .iter()
                .map(|&(id, multiplier)| (id, i128::from(multiplier / common)))
        };
        let divisor = i128::from(divisor / common);
        let mut bound = self.add_sides(multipliers());
        let terms = self.take_measured(&mut bound);
        let remainder = bound.rem_euclid(divisor);
        if remainder * 50 < divisor || (divisor - remainder) * 50 < divisor {
            return None;
        }
        let rounded = |a: i128| {
            let quotient = a.div_euclid(divisor);
            quotient * (divisor - remainder) + (a - quotient * divisor - remainder).max(0)
        };
        let mut bound = rounded(bound);
        for (var, a) in terms {
            let (a, high) = (rounded(a), self.is_high(var));
            bound -= if high { a } else { 0 };
            self.sum.add(var, if high { -a } else { a });
        }
        let rows = self.rows;
        let slacks = multipliers().filter(|&(id, _)| rows[id].least < rows[id].most);
        bound += self.add_sides(slacks.map(|(id, multiplier)| (id, -rounded(multiplier))));
        let terms = self.take_measured(&mut bound);
        self.scale_down(&terms, bound)
    }

    fn scale_down(&mut self, terms: &[(Var, i128)], bound: i128) -> Option<Constraint> {
        let largest = terms.iter().map(|term| term.1.abs()).max()?;
        let divisor = 1 + (largest - 1) / LARGEST_IN_CUT;
        let lit = |var: Var| var.is(!self.is_high(var));
        let scaled = terms
            .iter()
            .map(|&(var, a)| (a.div_euclid(divisor) as i64, lit(var)));
        let cut = Constraint::at_most(scaled, bound.div_euclid(divisor)).ok()??;
        self.work += 40 * terms.len() as u64;
        (cut.violation(self.point) > 1e-4).then_some(cut)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::samples::{Scale, all_solutions, normal_form, tangle};

    #[test]
    fn a_cut_from_any_multipliers_keeps_every_solution() {
        let mut cuts = 0;
        for seed in 0..500 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let problem = tangle(random, Scale::Plain);
            let Some(program) = normal_form(&problem) else {
                continue;
            };
            let (solutions, free) = (all_solutions(&problem), vec![None; problem.vars]);
            let point: Vec<f64> = (0..problem.vars).map(|_| random.f64()).collect();
            let mut rounder = Rounder::new(&program.rows, &point, &free);
            for divisor in [2, 3, 7, 1000, 1 << 30] {
                let multipliers: Vec<_> = (0..program.rows.len())
                    .map(|id| (id, random.i64(-divisor..divisor)))
                    .collect();
                if let Some(cut) = rounder.round(&multipliers, divisor) {
                    assert!(
                        solutions.iter().all(|values| cut.holds(values)),
                        "seed {seed}"
                    );
                    cuts += 1;
                }
            }
        }
        assert!(cuts > 100, "only {cuts} cuts were tried");
    }
}
