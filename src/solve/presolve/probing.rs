//! Probing: tries both values of each variable, and compares what propagation makes of them.
//!
//! - If one value gives a conflict (a failed literal), the variable has the other.
//! - A literal that follows from both values is true.
//! - If a literal follows from one value and its negation from the other, the two variables are
//!   equivalent.

use crate::solve::constraint::Infeasible;
use crate::solve::problem::{Lit, Var};
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;

/// The work that probing may take, for each coefficient of the program and in all.
const MAX_WORK_PER_COEFFICIENT: u64 = 300;
const MAX_WORK: u64 = 20_000_000;

/// Leaves the literals that must be true assigned in `propagator`. Returns, for each variable, an
/// equivalent literal of an earlier variable if it found one.
pub fn probe(
    program: &Program,
    propagator: &mut Propagator,
) -> Result<Vec<Option<Lit>>, Infeasible> {
    let mut implications = Implications {
        implied_by: vec![None; 2 * program.vars()],
        equivalents: vec![None; program.vars()],
    };

    let mut work_left = MAX_WORK.min(MAX_WORK_PER_COEFFICIENT * program.size());
    for var in program.variables() {
        work_left = work_left.saturating_sub(propagator.take_work());
        if work_left > 0 && propagator.is_free(var) {
            let forced = implications.probe_both_values(var, propagator);
            propagator.assume_all(forced)?;
        }
    }
    Ok(implications.equivalents)
}

/// What the probes so far have shown.
struct Implications {
    /// For each literal, the latest variable whose value 1 made it true.
    implied_by: Vec<Option<Var>>,
    equivalents: Vec<Option<Lit>>,
}

impl Implications {
    /// Returns the literals that must be true whichever value `var` has.
    fn probe_both_values(&mut self, var: Var, propagator: &mut Propagator) -> Vec<Lit> {
        let root_len = propagator.trail().len();

        if !propagator.try_assume(var.is(true)) {
            return vec![var.is(false)];
        }
        for implied in &propagator.trail()[root_len + 1..] {
            self.implied_by[implied.index()] = Some(var);
        }
        propagator.backtrack(root_len);

        if !propagator.try_assume(var.is(false)) {
            return vec![var.is(true)];
        }
        let mut forced = Vec::new();
        for &implied in &propagator.trail()[root_len + 1..] {
            if self.implied_by[implied.index()] == Some(var) {
                forced.push(implied);
            } else if self.implied_by[(!implied).index()] == Some(var) {
                self.record_equivalence(var, !implied);
            }
        }
        propagator.backtrack(root_len);
        forced
    }

    /// Records that `var` always has the value of `lit`, so that the later of the two can go.
    fn record_equivalence(&mut self, var: Var, lit: Lit) {
        let earlier = var.min(lit.var());
        let later = var.max(lit.var());
        self.equivalents[later.index()].get_or_insert(earlier.is(lit.is_positive()));
    }
}
