//! Presolve: makes a program smaller and its relaxation tighter.
//!
//! Each pass finds variables to remove and applies those [`reductions`]. It finds them by
//! propagation, by [`probing`] and by [`dominance`]. After the last pass, [`clause_merging`] and
//! [`parallel_rows`] join rows.
//!
//! Dominance keeps only some cheapest solution, so it leaves the decisions alone when the caller
//! wants more than that. The other steps keep every solution.

mod clause_merging;
mod dominance;
mod groups;
mod parallel_rows;
mod probing;
mod reductions;

use crate::solve::constraint::Infeasible;
use crate::solve::postsolve::{Postsolve, Reduced};
use crate::solve::problem::Lit;
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;
use crate::solve::stop::Stop;
use reductions::Reductions;

const MAX_PASSES: usize = 4;
/// Another pass follows only one that removed more than one variable for so many that are left.
const MAX_VARS_PER_REMOVAL: usize = 10;

/// Presolves `program` with the `assumed` literals true. Once `stop` is due it returns what it has.
pub fn presolve(program: &Program, assumed: &[Lit], stop: &Stop) -> Result<Reduced, Infeasible> {
    let mut postsolve = Postsolve::default();
    let mut program = if assumed.is_empty() {
        program.clone()
    } else {
        Reductions::assuming(assumed, program.vars()).apply(program, &mut postsolve)?
    };

    for pass in 0..MAX_PASSES {
        if stop.is_due() {
            break;
        }
        let reductions = find_reductions(&program, pass)?;
        let removed = reductions.count();
        if removed > 0 && !stop.is_due() {
            program = reductions.apply(&program, &mut postsolve)?;
        }
        if removed * MAX_VARS_PER_REMOVAL <= program.vars() {
            break;
        }
    }

    if !stop.is_due() {
        clause_merging::merge_clauses(&mut program)?;
    }
    if !stop.is_due() {
        parallel_rows::join_parallel_rows(&mut program)?;
    }
    Ok(Reduced { program, postsolve })
}

/// Finds the variables that one pass can remove. Probing is slow, so only the first pass probes.
fn find_reductions(program: &Program, pass: usize) -> Result<Reductions, Infeasible> {
    let mut propagator = Propagator::new(program);
    propagator.propagate()?;
    let equivalents = if pass == 0 {
        probing::probe(program, &mut propagator)?
    } else {
        vec![None; program.vars()]
    };

    let mut reductions = Reductions {
        fixed: propagator.values().to_vec(),
        equivalents,
        soft_clauses: Vec::new(),
    };
    dominance::remove_dominated(program, &mut reductions);
    Ok(reductions)
}
