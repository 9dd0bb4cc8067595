//! Dual reductions: removes variables whose value in some cheapest solution is known in advance.
//!
//! A row *locks* a literal if making the literal true can break the row. If the cheaper value of a
//! variable has no lock, the variable takes it: this is dual fixing. If its only lock is one clause
//! over exclusive literals, the variable is the penalty of a [`SoftClause`].

use super::groups::Groups;
use super::reductions::{Reductions, SoftClause};
use crate::solve::problem::{Lit, Var};
use crate::solve::program::Program;

/// The rows that lock one literal.
#[derive(Clone, Copy, Default)]
struct Locks {
    count: u32,
    last_row: usize,
}

/// Adds the dual reductions of `program` to those found so far.
pub fn remove_dominated(program: &Program, reductions: &mut Reductions) {
    let locks = count_locks(program, &reductions.fixed);
    let has_equivalent = mark_equivalents(&reductions.equivalents);
    // Removing a soft clause copies its weight onto each of its other literals.
    let groups = program
        .objective
        .is_far_from_overflow()
        .then(|| Groups::of(program));
    let mut is_row_removed = vec![false; program.rows.len()];

    let protected = if program.keeps_decisions {
        program.decisions
    } else {
        0
    };
    for var in program.variables().skip(protected) {
        if reductions.fixed[var.index()].is_some() || has_equivalent[var.index()] {
            continue;
        }

        let preferred = preferred_lit(program, &locks, var);
        let Locks { count, last_row } = locks[preferred.index()];
        if count == 0 {
            reductions.fixed[var.index()] = Some(preferred.is_positive());
            continue;
        }

        let occurs_once = count == 1 && locks[(!preferred).index()].count == 0;
        if occurs_once
            && !is_row_removed[last_row]
            && let Some(groups) = &groups
            && let Some(clause) = as_soft_clause(program, last_row, !preferred, groups, &locks)
        {
            is_row_removed[last_row] = true;
            reductions.soft_clauses.push(clause);
        }
    }
}

/// The locks of each literal, given the values that are `fixed`.
fn count_locks(program: &Program, fixed: &[Option<bool>]) -> Vec<Locks> {
    let mut locks = vec![Locks::default(); 2 * program.vars()];
    for (index, row) in program.rows.iter().enumerate() {
        for knapsack in row.knapsacks() {
            let not_false = knapsack
                .items
                .iter()
                .filter(|(_, lit)| fixed[lit.var().index()] != Some(!lit.is_positive()));
            let max_load: i64 = not_false.clone().map(|&(weight, _)| weight).sum();
            if max_load <= knapsack.capacity {
                continue;
            }

            for (_, lit) in not_false {
                locks[lit.index()].count += 1;
                locks[lit.index()].last_row = index;
            }
        }
    }
    locks
}

/// Marks both variables of each equivalence. Their own locks no longer tell the whole story.
fn mark_equivalents(equivalents: &[Option<Lit>]) -> Vec<bool> {
    let mut has_equivalent = vec![false; equivalents.len()];
    for (index, equivalent) in equivalents.iter().enumerate() {
        if let Some(earlier) = equivalent {
            has_equivalent[index] = true;
            has_equivalent[earlier.var().index()] = true;
        }
    }
    has_equivalent
}

/// The cheaper literal of `var`. If neither costs anything, one without locks is preferred.
fn preferred_lit(program: &Program, locks: &[Locks], var: Var) -> Lit {
    let costs_nothing = program.objective.weights[var.index()] == 0;
    if costs_nothing {
        var.is(locks[var.lit().index()].count == 0)
    } else {
        program.objective.cheaper_lit(var)
    }
}

/// Reads `row` as a clause of `penalty` and of other literals that exclude each other.
fn as_soft_clause(
    program: &Program,
    row: usize,
    penalty: Lit,
    groups: &Groups,
    locks: &[Locks],
) -> Option<SoftClause> {
    let clause = program.rows[row].as_nogood()?.map(|lit| !lit);
    let others: Vec<Lit> = clause.filter(|&lit| lit != penalty).collect();

    // A literal that no row locks might itself be removed as the penalty of a clause.
    let is_removable =
        groups.are_exclusive(&others) && others.iter().all(|lit| locks[lit.index()].count > 0);
    is_removable.then_some(SoftClause {
        row,
        penalty,
        others,
    })
}
