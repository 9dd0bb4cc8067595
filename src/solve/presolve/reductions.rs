//! The variables that one pass of presolve removes, and the smaller program that is left.

use crate::solve::constraint::{Constraint, Infeasible};
use crate::solve::postsolve::{Image, Pass, Postsolve};
use crate::solve::problem::{Lit, Var};
use crate::solve::program::Program;

/// A clause `penalty or others`, where `penalty` occurs in no other row and at most one of `others`
/// can hold. In a cheapest solution `penalty` is `1 - sum of others`, so that sum can replace it in
/// the objective, and the clause can go.
pub struct SoftClause {
    pub row: usize,
    pub penalty: Lit,
    pub others: Vec<Lit>,
}

/// What one pass has found.
pub struct Reductions {
    /// For each variable, its value if that is settled.
    pub fixed: Vec<Option<bool>>,
    /// For each variable, a literal of an earlier one that always has the same value.
    pub equivalents: Vec<Option<Lit>>,
    pub soft_clauses: Vec<SoftClause>,
}

impl Reductions {
    /// The reductions that make `lits` true in a program of `vars` variables, and do nothing else.
    pub fn assuming(lits: &[Lit], vars: usize) -> Reductions {
        let mut fixed = vec![None; vars];
        for lit in lits {
            fixed[lit.var().index()] = Some(lit.is_positive());
        }
        Reductions {
            fixed,
            equivalents: vec![None; vars],
            soft_clauses: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        let fixed = self.fixed.iter().flatten().count();
        let equivalent = self.equivalents.iter().flatten().count();
        fixed + equivalent + self.soft_clauses.len()
    }

    /// Rewrites `program` in the variables that are left, and adds the way back to `postsolve`.
    pub fn apply(
        &self,
        program: &Program,
        postsolve: &mut Postsolve,
    ) -> Result<Program, Infeasible> {
        let pass = self.to_pass(program);
        let rows = self.rewrite_rows(program, &pass.images)?;

        let mut sum = Vec::new();
        let mut constant = 0;
        for (var, &weight) in program.variables().zip(&program.objective.weights) {
            if weight != 0 {
                constant += substitute(&pass.images, var.lit(), weight, &mut sum);
            }
        }

        let smaller = Program {
            decisions: pass
                .origins
                .partition_point(|&var| program.is_decision(var)),
            keeps_decisions: program.keeps_decisions,
            rows,
            objective: program
                .objective
                .restated(pass.origins.len(), sum, constant),
        };
        postsolve.push(pass);
        Ok(smaller)
    }

    /// The rows in the variables that are left, without the soft clauses and those that now
    /// always hold.
    fn rewrite_rows(
        &self,
        program: &Program,
        images: &[Image],
    ) -> Result<Vec<Constraint>, Infeasible> {
        let mut is_removed = vec![false; program.rows.len()];
        for clause in &self.soft_clauses {
            is_removed[clause.row] = true;
        }

        let mut rows = Vec::new();
        let mut sum = Vec::new();
        for (row, is_removed) in program.rows.iter().zip(is_removed) {
            if is_removed {
                continue;
            }
            let mut constant = 0;
            for &(var, coefficient) in &row.terms {
                constant += substitute(images, var.lit(), coefficient, &mut sum);
            }
            let least = i128::from(row.least) - constant;
            let most = i128::from(row.most) - constant;
            rows.extend(Constraint::new(sum.drain(..), least, most)?);
        }
        Ok(rows)
    }

    /// Gives each variable its image, and numbers those that are left in their old order.
    fn to_pass(&self, program: &Program) -> Pass {
        let mut removed: Vec<Option<Image>> = self
            .fixed
            .iter()
            .map(|value| value.map(Image::Fixed))
            .collect();
        for SoftClause {
            penalty, others, ..
        } in &self.soft_clauses
        {
            let image = Image::Unless {
                lits: others.clone(),
                then: penalty.is_positive(),
            };
            removed[penalty.var().index()] = Some(image);
        }

        let mut images = Vec::with_capacity(removed.len());
        let mut origins = Vec::new();
        for (var, removed) in program.variables().zip(removed) {
            let image = if let Some(image) = removed {
                image
            } else if let Some(earlier) = self.equivalents[var.index()]
                && let Image::Same(lit) = images[earlier.var().index()]
            {
                Image::Same(if earlier.is_positive() { lit } else { !lit })
            } else {
                let renumbered = Var::from_index(origins.len());
                origins.push(var);
                Image::Same(renumbered.lit())
            };
            images.push(image);
        }
        Pass { images, origins }
    }
}

/// Adds `weight * lit` to `sum` in the variables that are left, and returns its constant part.
fn substitute(images: &[Image], lit: Lit, weight: i64, sum: &mut Vec<(i64, Lit)>) -> i128 {
    match &images[lit.var().index()] {
        Image::Fixed(value) if *value == lit.is_positive() => i128::from(weight),
        Image::Fixed(_) => 0,
        Image::Same(same) => {
            let image = if lit.is_positive() { *same } else { !*same };
            sum.push((weight, image));
            0
        }
        // At most one of `lits` holds, so `lit` is 1 minus their sum, or else that sum itself.
        Image::Unless { lits, then } if *then == lit.is_positive() => {
            i128::from(weight) + substitute_each(images, lits, -weight, sum)
        }
        Image::Unless { lits, .. } => substitute_each(images, lits, weight, sum),
    }
}

/// Like [`substitute`], for the same weight on each of `lits`.
fn substitute_each(images: &[Image], lits: &[Lit], weight: i64, sum: &mut Vec<(i64, Lit)>) -> i128 {
    lits.iter()
        .map(|&lit| substitute(images, lit, weight, sum))
        .sum()
}
