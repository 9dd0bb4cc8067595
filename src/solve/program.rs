//! A problem in the normal form that the engines work on, and fractional points in it.

use super::constraint::{Constraint, Infeasible};
use super::objective::Objective;
use super::problem::{Linear, Lit, Problem, Row, Var};

/// A value within this distance of 0 or 1 counts as whole.
pub const INTEGRALITY_TOLERANCE: f64 = 1e-6;

/// A [`Problem`] in normal form: a 0-1 linear program.
#[derive(Clone, Debug)]
pub struct Program {
    /// The number of the caller's decision variables, which come first.
    pub decisions: usize,
    /// Presolve must not lose any valid assignment of the decisions, even a poor one.
    pub keeps_decisions: bool,
    pub rows: Vec<Constraint>,
    pub objective: Objective,
}

impl Program {
    /// Puts the parts of a problem in normal form. Rows that always hold are left out.
    pub fn new<'a>(
        vars: usize,
        decisions: usize,
        rows: impl IntoIterator<Item = &'a Row>,
        objective: &Linear,
    ) -> Result<Program, Infeasible> {
        let mut constraints = Vec::new();
        for row in rows {
            constraints.extend(Constraint::from_row(row)?);
        }
        Ok(Program {
            decisions,
            keeps_decisions: true,
            rows: constraints,
            objective: Objective::new(vars, objective),
        })
    }

    pub fn from_problem(problem: &Problem) -> Result<Program, Infeasible> {
        Program::new(
            problem.vars,
            problem.decisions,
            &problem.rows,
            &problem.objective,
        )
    }

    /// The same rows as a [`Problem`], whose cost is the number of levels above the lowest.
    pub fn to_problem(&self) -> Problem {
        Problem {
            vars: self.vars(),
            decisions: self.decisions,
            rows: self.rows.iter().map(Constraint::to_row).collect(),
            objective: self.objective.costly_lits().collect(),
        }
    }

    /// The number of variables.
    pub fn vars(&self) -> usize {
        self.objective.weights.len()
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + Clone + use<> {
        (0..self.vars() as u32).map(Var)
    }

    pub fn is_decision(&self, var: Var) -> bool {
        var.index() < self.decisions
    }

    /// The number of coefficients and variables. Most passes take time in proportion to it.
    pub fn size(&self) -> u64 {
        let coefficients: usize = self.rows.iter().map(|row| row.terms.len()).sum();
        (self.vars() + coefficients) as u64
    }

    /// Whether `values` satisfies every row.
    pub fn admits(&self, values: &[bool]) -> bool {
        self.rows.iter().all(|row| row.holds(values))
    }
}

/// The value of `lit` at a fractional point.
pub fn value_at(lit: Lit, point: &[f64]) -> f64 {
    let value = point[lit.var().index()];
    if lit.is_positive() {
        value
    } else {
        1.0 - value
    }
}

/// Whether `value` lies between 0 and 1 by more than rounding error.
pub fn is_fractional(value: f64) -> bool {
    value > INTEGRALITY_TOLERANCE && value < 1.0 - INTEGRALITY_TOLERANCE
}
