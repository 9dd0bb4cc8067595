//! Mixed-integer rounding (MIR) of a sum of rows, in exact integers.
//!
//! With a slack for each row, the sum is an equation in whole, non-negative numbers. A function
//! that is superadditive and never falls, applied to each coefficient and to the right-hand side,
//! turns that into a valid inequality. So a cut is valid whatever multipliers it was asked for.
//!
//! The cut is strongest when the variables are near 0 at the point. So a variable `x` that is
//! nearer to 1 is *complemented* first: it is written as `1 - x`.

use crate::solve::constraint::Constraint;
use crate::solve::problem::Var;
use crate::solve::terms::gcd;

/// Rows with larger coefficients are not rounded, which keeps every product within an `i128`.
const MAX_ROW_COEFFICIENT: i64 = 1 << 30;
/// Cuts are scaled down to this, so that the simplex stays accurate.
const MAX_CUT_COEFFICIENT: i128 = 1 << 12;
/// A right-hand side that is nearer than one in so many to a whole number gives too weak a cut.
const MIN_FRACTION_INVERSE: i128 = 50;
/// A cut is returned only if the point violates it by more than this.
const MIN_VIOLATION: f64 = 1e-4;

/// A sum over the variables that is built up term by term: a sparse accumulator.
struct Accumulator {
    coefficients: Vec<i128>,
    /// Every variable whose coefficient is not zero, and perhaps others.
    touched: Vec<Var>,
}

impl Accumulator {
    fn add(&mut self, var: Var, amount: i128) {
        if self.coefficients[var.index()] == 0 {
            self.touched.push(var);
        }
        self.coefficients[var.index()] += amount;
    }

    /// Returns the terms, and leaves the sum empty.
    fn take(&mut self) -> Vec<(Var, i128)> {
        let mut terms = Vec::new();
        for var in self.touched.drain(..) {
            let coefficient = std::mem::take(&mut self.coefficients[var.index()]);
            if coefficient != 0 {
                terms.push((var, coefficient));
            }
        }
        terms
    }
}

/// The side of a row that is nearer to the point, as `sign * sum + slack = bound`.
#[derive(Clone, Copy)]
pub struct NearerSide {
    pub sign: i64,
    pub bound: i64,
    /// The value of the slack at the point.
    pub slack: f64,
}

impl NearerSide {
    fn of(row: &Constraint, point: &[f64]) -> NearerSide {
        let activity = row.activity(point);
        let upper_slack = row.most as f64 - activity;
        let lower_slack = activity - row.least as f64;
        if upper_slack <= lower_slack {
            NearerSide {
                sign: 1,
                bound: row.most,
                slack: upper_slack.max(0.0),
            }
        } else {
            NearerSide {
                sign: -1,
                bound: -row.least,
                slack: lower_slack.max(0.0),
            }
        }
    }
}

/// The MIR function for one equation, scaled so that its values are whole.
#[derive(Clone, Copy)]
struct MirFunction {
    divisor: i128,
    /// What the division leaves of the right-hand side.
    remainder: i128,
}

impl MirFunction {
    /// The function for dividing an equation whose right-hand side is `bound`. `None` if that
    /// leaves so little to round that the cut would be weak.
    fn new(bound: i128, divisor: i128) -> Option<MirFunction> {
        let remainder = bound.rem_euclid(divisor);
        let distance_to_whole = remainder.min(divisor - remainder);
        let is_weak = distance_to_whole * MIN_FRACTION_INVERSE < divisor;
        (!is_weak).then_some(MirFunction { divisor, remainder })
    }

    fn apply(self, coefficient: i128) -> i128 {
        let quotient = coefficient.div_euclid(self.divisor);
        let rest = coefficient - quotient * self.divisor;
        quotient * (self.divisor - self.remainder) + (rest - self.remainder).max(0)
    }
}

/// Derives cuts against one point from sums of rows.
pub struct Rounder<'a> {
    pub rows: &'a [Constraint],
    /// One for each row.
    pub sides: Vec<NearerSide>,
    pub point: &'a [f64],
    /// The values that hold in the whole search.
    fixed: &'a [Option<bool>],
    sum: Accumulator,
    pub work: u64,
}

impl<'a> Rounder<'a> {
    pub fn new(rows: &'a [Constraint], point: &'a [f64], fixed: &'a [Option<bool>]) -> Rounder<'a> {
        Rounder {
            rows,
            sides: rows.iter().map(|row| NearerSide::of(row, point)).collect(),
            point,
            fixed,
            sum: Accumulator {
                coefficients: vec![0; point.len()],
                touched: Vec::new(),
            },
            work: 20 * rows.len() as u64,
        }
    }

    /// Whether `var` is measured down from 1 rather than up from 0.
    pub fn is_complemented(&self, var: Var) -> bool {
        self.fixed[var.index()].unwrap_or(self.point[var.index()] > 0.5)
    }

    /// How far the point has `var` from the value that it is measured from.
    pub fn distance(&self, var: Var) -> f64 {
        (self.point[var.index()] - f64::from(self.is_complemented(var))).abs()
    }

    /// Rounds a sum of the rows' nearer sides, and returns the cut if the point violates it.
    ///
    /// `numerators` pairs the id of each row with its multiplier times `divisor`. They and the
    /// divisor are below 2^31.
    pub fn round(&mut self, numerators: &[(usize, i64)], divisor: i64) -> Option<Constraint> {
        let rows = self.rows;
        if numerators
            .iter()
            .any(|&(id, _)| rows[id].largest > MAX_ROW_COEFFICIENT)
        {
            return None;
        }

        // Add up the rows, with the multipliers in their lowest terms.
        let common = numerators
            .iter()
            .fold(divisor, |common, &(_, numerator)| gcd(common, numerator));
        let multiples = numerators
            .iter()
            .map(|&(id, numerator)| (id, i128::from(numerator / common)));
        let mut bound = 0;
        for (id, multiple) in multiples.clone() {
            bound += self.add_side(id, multiple);
        }
        let terms = self.take_complemented(&mut bound);

        // Round each coefficient, and put it back into the sum without its complement.
        let mir = MirFunction::new(bound, i128::from(divisor / common))?;
        let mut bound = mir.apply(bound);
        for (var, coefficient) in terms {
            let rounded = mir.apply(coefficient);
            if self.is_complemented(var) {
                bound -= rounded;
                self.sum.add(var, -rounded);
            } else {
                self.sum.add(var, rounded);
            }
        }

        // Round the slacks too, and replace each by what its row says it is. An equation has none.
        for (id, multiple) in multiples {
            if rows[id].least < rows[id].most {
                bound += self.add_side(id, -mir.apply(multiple));
            }
        }

        let terms = self.take_complemented(&mut bound);
        let cut = self.scale_down(&terms, bound)?;
        (cut.violation(self.point) > MIN_VIOLATION).then_some(cut)
    }

    /// Adds a multiple of a row's nearer side to the sum, and returns that multiple of its bound.
    fn add_side(&mut self, id: usize, multiple: i128) -> i128 {
        if multiple == 0 {
            return 0;
        }

        let row = &self.rows[id];
        let side = self.sides[id];
        let signed = multiple * i128::from(side.sign);
        for &(var, coefficient) in &row.terms {
            self.sum.add(var, signed * i128::from(coefficient));
        }
        self.work += 20 + 6 * row.terms.len() as u64;
        multiple * i128::from(side.bound)
    }

    /// Takes the terms of the sum with their variables complemented, and adjusts `bound` to match.
    /// A fixed variable is then 0, so it is left out.
    fn take_complemented(&mut self, bound: &mut i128) -> Vec<(Var, i128)> {
        let mut terms = self.sum.take();
        self.work += 15 * terms.len() as u64;
        terms.retain_mut(|(var, coefficient)| {
            if self.is_complemented(*var) {
                *bound -= *coefficient;
                *coefficient = -*coefficient;
            }
            self.fixed[var.index()].is_none()
        });
        terms
    }

    /// Makes a row with small coefficients of `terms <= bound`, whose variables are complemented.
    /// Dividing and rounding down keeps it valid.
    fn scale_down(&mut self, terms: &[(Var, i128)], bound: i128) -> Option<Constraint> {
        let largest = terms
            .iter()
            .map(|(_, coefficient)| coefficient.abs())
            .max()?;
        let divisor = 1 + (largest - 1) / MAX_CUT_COEFFICIENT;
        let scaled = terms.iter().map(|&(var, coefficient)| {
            let lit = var.is(!self.is_complemented(var));
            (coefficient.div_euclid(divisor) as i64, lit)
        });

        let Ok(Some(cut)) = Constraint::at_most(scaled, bound.div_euclid(divisor)) else {
            return None;
        };
        self.work += 40 * terms.len() as u64;
        Some(cut)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::program::Program;
    use crate::solve::tests::samples::{Scale, all_solutions, small_problem};

    #[test]
    fn a_cut_from_any_multipliers_keeps_every_solution() {
        let mut cuts = 0;
        for seed in 0..500 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let problem = small_problem(random, Scale::Plain);
            let Ok(program) = Program::from_problem(&problem) else {
                continue;
            };
            let solutions = all_solutions(&problem);
            let free = vec![None; problem.vars];
            let point: Vec<f64> = (0..problem.vars).map(|_| random.f64()).collect();
            let mut rounder = Rounder::new(&program.rows, &point, &free);

            for divisor in [2, 3, 7, 1000, 1 << 30] {
                let numerators: Vec<_> = (0..program.rows.len())
                    .map(|id| (id, random.i64(-divisor..divisor)))
                    .collect();
                if let Some(cut) = rounder.round(&numerators, divisor) {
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
