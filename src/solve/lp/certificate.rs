//! Turns multipliers from the simplex into proofs, in exact integers.
//!
//! For any multipliers `y`, `c x = y (A x) + (c - y A) x`. Each `A x` lies within its row's sides
//! and each `x` within 0..1, which bounds the right-hand side from below. So the multipliers can
//! be rounded to fixed point at will: bad ones give a weak bound, never a wrong one. With `c = 0`,
//! a positive bound shows that no point keeps the rows.

use crate::solve::problem::{Lit, Var};
use crate::solve::program::Constraint;

/// The products of one derivation add up to less than two to this power, far from overflow.
const BITS: f64 = 122.0;

/// A lower bound on the level of the objective under a partial assignment, in fixed point.
#[derive(Clone, Default)]
pub struct Certificate {
    reduced: Vec<i128>,
    bound: i128,
    /// The number of binary places.
    places: u32,
}

impl Certificate {
    /// Derives the bound that `multipliers` give on the sum of `weights`, and returns the work.
    pub fn derive(
        &mut self,
        weights: Option<&[i64]>,
        rows: &[Constraint],
        multipliers: &[(usize, f64)],
        values: &[Option<bool>],
    ) -> u64 {
        let magnitude = |&(id, y): &(usize, f64)| {
            y.abs() * rows[id].largest as f64 * rows[id].terms.len() as f64
        };
        let costs: f64 = weights
            .unwrap_or_default()
            .iter()
            .map(|&weight| weight.unsigned_abs())
            .sum::<u64>() as f64;
        let room = BITS
            - (1.0 + costs + multipliers.iter().map(magnitude).sum::<f64>())
                .log2()
                .ceil();
        let (places, multipliers) = if room >= 0.0 {
            (room as u32, multipliers)
        } else {
            (0, &[][..])
        };
        let one = (1u128 << places) as f64;
        self.places = places;
        self.reduced.clear();
        match weights {
            Some(weights) => self
                .reduced
                .extend(weights.iter().map(|&weight| i128::from(weight) << places)),
            None => self.reduced.resize(values.len(), 0),
        }
        let (mut bound, mut work) = (0, 2 * values.len());
        for &(id, y) in multipliers {
            let (row, y) = (&rows[id], (y * one) as i128);
            bound += y * i128::from(if y > 0 { row.least } else { row.most });
            row.terms
                .iter()
                .for_each(|&(var, a)| self.reduced[var.index()] -= y * i128::from(a));
            work += 15 + row.terms.len();
        }
        let taken = self.reduced.iter().zip(values).map(|(&reduced, value)| {
            if *value == Some(true) || value.is_none() && reduced < 0 {
                reduced
            } else {
                0
            }
        });
        self.bound = bound + taken.sum::<i128>();
        work as u64
    }

    /// The least whole level that the bound allows.
    pub fn level(&self) -> i64 {
        (-(-self.bound >> self.places)).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The literals that hold at every level up to `cutoff`, unless their variable was already
    /// assigned when the bound was derived.
    pub fn implied(&self, cutoff: i64) -> impl Iterator<Item = Lit> {
        let room = i128::from(cutoff)
            .saturating_mul(1 << self.places)
            .saturating_sub(self.bound);
        let costly = self
            .reduced
            .iter()
            .zip(0..)
            .filter(move |(reduced, _)| reduced.abs() > room);
        costly.map(|(&reduced, index)| Var(index).is(reduced < 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::samples::{Scale, all_solutions, normal_form, tangle};

    #[test]
    fn no_multipliers_can_prove_a_falsehood() {
        let mut fixed = 0;
        for seed in 0..1000 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let scale = Scale::pick(random);
            let problem = tangle(random, scale);
            let Some(program) = normal_form(&problem) else {
                continue;
            };
            let size = [1e-15, 0.3, 3.0, 1e15, 1e300, f64::INFINITY, f64::NAN][random.usize(..7)];
            let multipliers: Vec<_> = (0..program.rows.len())
                .map(|id| (id, size * (random.f64() - 0.5)))
                .collect();
            let (mut bound, mut ray) = (Certificate::default(), Certificate::default());
            let free = vec![None; problem.vars];
            bound.derive(
                Some(&program.objective.weights),
                &program.rows,
                &multipliers,
                &free,
            );
            ray.derive(None, &program.rows, &multipliers, &free);
            for values in all_solutions(&problem) {
                let level = program.objective.level(&values);
                assert!(bound.level() <= level && ray.level() <= 0, "seed {seed}");
                assert!(
                    bound.implied(level).all(|lit| lit.holds(&values)),
                    "seed {seed}"
                );
                fixed += bound.implied(level).count();
            }
        }
        assert!(fixed > 1000);
    }
}
