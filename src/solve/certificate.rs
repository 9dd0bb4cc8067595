//! Turns multipliers from the simplex into proofs, in exact integers.
//!
//! For any multipliers `y`, `c x = y (A x) + (c - y A) x`. Each `A x` lies within its row's sides
//! and each `x` within 0..1, which bounds the right-hand side from below. So the multipliers can
//! be rounded to fixed point at will: bad ones give a weak bound, never a wrong one. With `c = 0`,
//! a positive bound shows that no point keeps the rows.

use super::program::Constraint;
use super::{Lit, Var};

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
        let costs: f64 =
            weights.unwrap_or_default().iter().map(|&weight| weight.unsigned_abs()).sum::<u64>()
                as f64;
        let room =
            BITS - (1.0 + costs + multipliers.iter().map(magnitude).sum::<f64>()).log2().ceil();
        let (places, multipliers) =
            if room >= 0.0 { (room as u32, multipliers) } else { (0, &[][..]) };
        let one = (1u128 << places) as f64;
        self.places = places;
        self.reduced.clear();
        match weights {
            Some(weights) => {
                self.reduced.extend(weights.iter().map(|&weight| i128::from(weight) << places))
            }
            None => self.reduced.resize(values.len(), 0),
        }
        let (mut bound, mut work) = (0, 2 * values.len());
        for &(id, y) in multipliers {
            let (row, y) = (&rows[id], (y * one) as i128);
            bound += y * i128::from(if y > 0 { row.least } else { row.most });
            row.terms.iter().for_each(|&(var, a)| self.reduced[var.index()] -= y * i128::from(a));
            work += 15 + row.terms.len();
        }
        let taken = self.reduced.iter().zip(values).map(|(&reduced, value)| {
            if *value == Some(true) || value.is_none() && reduced < 0 { reduced } else { 0 }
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
        let room = i128::from(cutoff).saturating_mul(1 << self.places).saturating_sub(self.bound);
        let costly = self.reduced.iter().zip(0..).filter(move |(reduced, _)| reduced.abs() > room);
        costly.map(|(&reduced, index)| Var(index).is(reduced < 0))
    }
}
