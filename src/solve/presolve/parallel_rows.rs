//! Joins parallel rows: those whose sums are the same, or each other's negation.

use std::collections::HashMap;

use crate::solve::constraint::{Constraint, Infeasible};
use crate::solve::program::Program;
use crate::solve::terms::Term;

/// The multiplier of Fibonacci hashing: 2^64 over the golden ratio.
const HASH_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Keeps the first of each set of parallel rows, with the tightest sides of them all.
pub fn join_parallel_rows(program: &mut Program) -> Result<(), Infeasible> {
    let mut first_by_hash: HashMap<u64, usize> = HashMap::with_capacity(program.rows.len());
    for row in std::mem::take(&mut program.rows) {
        // A new hash gets the index that this row is about to have, where there is no row yet.
        let first = *first_by_hash
            .entry(hash_terms(&row))
            .or_insert(program.rows.len());
        match program.rows.get_mut(first) {
            Some(kept) if oriented_terms(kept).eq(oriented_terms(&row)) => tighten(kept, &row)?,
            _ => program.rows.push(row),
        }
    }
    Ok(())
}

/// Narrows the sides of `kept` to those of the parallel `row`.
fn tighten(kept: &mut Constraint, row: &Constraint) -> Result<(), Infeasible> {
    if leading_sign(kept) == leading_sign(row) {
        kept.least = kept.least.max(row.least);
        kept.most = kept.most.min(row.most);
    } else {
        kept.least = kept.least.max(-row.most);
        kept.most = kept.most.min(-row.least);
    }

    if kept.least > kept.most {
        return Err(Infeasible);
    }
    Ok(())
}

fn leading_sign(row: &Constraint) -> i64 {
    let (_, coefficient) = row.terms[0];
    coefficient.signum()
}

/// The terms, negated if that makes the first coefficient positive.
fn oriented_terms(row: &Constraint) -> impl Iterator<Item = Term> {
    let sign = leading_sign(row);
    row.terms
        .iter()
        .map(move |&(var, coefficient)| (var, coefficient * sign))
}

/// A hash that is the same for parallel rows.
fn hash_terms(row: &Constraint) -> u64 {
    let mut hash: u64 = 1;
    for (var, coefficient) in oriented_terms(row) {
        let term = u64::from(var.0) ^ ((coefficient as u64) << 32);
        hash = (hash.rotate_left(23) ^ term).wrapping_mul(HASH_MULTIPLIER);
    }
    hash
}
