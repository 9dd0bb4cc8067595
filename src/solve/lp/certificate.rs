//! Safe bounds: turns multipliers from the simplex into proofs, in exact integers.
//!
//! For any multipliers `y`, `c x = y (A x) + (c - y A) x`. Each `A x` lies within its row's sides
//! and each `x` within 0..1, which bounds the right-hand side from below. This is weak duality, and
//! `c - y A` are the reduced costs. So the multipliers can be rounded to fixed point at will: bad
//! ones give a weak bound, never a wrong one. With `c = 0`, a positive bound shows that no point
//! satisfies the rows, as in Farkas's lemma.

use super::simplex::Multiplier;
use crate::solve::constraint::{Constraint, Infeasible};
use crate::solve::problem::{Lit, Var};
use crate::solve::propagate::Propagator;

/// The products of one derivation add up to less than two to this power, far from overflow.
const MAX_BITS: f64 = 122.0;

/// A lower bound on the level of the objective under a partial assignment, in fixed point.
#[derive(Clone, Default)]
pub struct Certificate {
    reduced_costs: Vec<i128>,
    bound: i128,
    /// The number of binary places in the other two fields.
    places: u32,
}

impl Certificate {
    /// Derives the bound that `multipliers` give under the assignment `values`, and returns the
    /// work. The bound is on the sum with these `weights`, or on zero if there are none.
    pub fn derive(
        &mut self,
        weights: Option<&[i64]>,
        rows: &[Constraint],
        multipliers: &[Multiplier],
        values: &[Option<bool>],
    ) -> u64 {
        // Multipliers that fit no fixed point are left out, which only weakens the bound.
        let places = binary_places(weights.unwrap_or_default(), rows, multipliers);
        let multipliers = if places.is_some() { multipliers } else { &[] };
        let places = places.unwrap_or(0);
        self.places = places;

        self.reduced_costs.clear();
        match weights {
            Some(weights) => {
                let costs = weights.iter().map(|&weight| i128::from(weight) << places);
                self.reduced_costs.extend(costs);
            }
            None => self.reduced_costs.resize(values.len(), 0),
        }

        // Each row adds its multiple of the side that makes `y (A x)` least.
        let one = (1u128 << places) as f64;
        let mut bound = 0;
        let mut work = 2 * values.len();
        for &(id, multiplier) in multipliers {
            let row = &rows[id];
            let multiplier = (multiplier * one) as i128;
            let side = if multiplier > 0 { row.least } else { row.most };
            bound += multiplier * i128::from(side);
            for &(var, coefficient) in &row.terms {
                self.reduced_costs[var.index()] -= multiplier * i128::from(coefficient);
            }
            work += 15 + row.terms.len();
        }

        // Each free variable takes the value that makes `(c - y A) x` least.
        for (&reduced_cost, value) in self.reduced_costs.iter().zip(values) {
            let is_one = value.unwrap_or(reduced_cost < 0);
            bound += if is_one { reduced_cost } else { 0 };
        }
        self.bound = bound;
        work as u64
    }

    /// The least whole level that the bound allows.
    pub fn level(&self) -> i64 {
        // A shift rounds down, so shifting the negation rounds up.
        let rounded_up = -(-self.bound >> self.places);
        rounded_up.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// Reduced-cost fixing: assigns the free variables whose other value would lift the bound above
    /// `cutoff`, and propagates. The bound must have been derived under a part of the assignment
    /// that `propagator` has now.
    pub fn fix_variables(
        &self,
        propagator: &mut Propagator,
        cutoff: i64,
    ) -> Result<(), Infeasible> {
        for lit in self.implied(cutoff) {
            if propagator.is_free(lit.var()) {
                propagator.assign(lit)?;
            }
        }
        propagator.propagate_cutoff(cutoff)
    }

    /// The literals that hold at every level up to `cutoff`, unless their variable was already
    /// assigned when the bound was derived.
    fn implied(&self, cutoff: i64) -> impl Iterator<Item = Lit> {
        let cutoff = i128::from(cutoff).saturating_mul(1 << self.places);
        let slack = cutoff.saturating_sub(self.bound);
        self.reduced_costs
            .iter()
            .enumerate()
            .filter(move |(_, reduced_cost)| reduced_cost.abs() > slack)
            .map(|(index, &reduced_cost)| Var::from_index(index).is(reduced_cost < 0))
    }
}

/// The most binary places that a derivation can use without overflow. `None` if the multipliers are
/// too large for any, or are not numbers.
fn binary_places(weights: &[i64], rows: &[Constraint], multipliers: &[Multiplier]) -> Option<u32> {
    let total_weight: u64 = weights.iter().map(|weight| weight.unsigned_abs()).sum();
    let total_products: f64 = multipliers
        .iter()
        .map(|&(id, multiplier)| {
            multiplier.abs() * rows[id].largest as f64 * rows[id].terms.len() as f64
        })
        .sum();

    let whole_bits = (1.0 + total_weight as f64 + total_products).log2().ceil();
    let places = MAX_BITS - whole_bits;
    (places >= 0.0).then_some(places as u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::program::Program;
    use crate::solve::tests::samples::{Scale, all_solutions, small_problem};

    const MULTIPLIER_SIZES: [f64; 7] = [1e-15, 0.3, 3.0, 1e15, 1e300, f64::INFINITY, f64::NAN];

    #[test]
    fn no_multipliers_can_prove_a_falsehood() {
        let mut fixed = 0;
        for seed in 0..1000 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let scale = Scale::pick(random);
            let problem = small_problem(random, scale);
            let Ok(program) = Program::from_problem(&problem) else {
                continue;
            };

            let size = MULTIPLIER_SIZES[random.usize(..MULTIPLIER_SIZES.len())];
            let multipliers: Vec<_> = (0..program.rows.len())
                .map(|id| (id, size * (random.f64() - 0.5)))
                .collect();
            let free = vec![None; problem.vars];
            let mut bound = Certificate::default();
            bound.derive(
                Some(&program.objective.weights),
                &program.rows,
                &multipliers,
                &free,
            );
            let mut ray = Certificate::default();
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
