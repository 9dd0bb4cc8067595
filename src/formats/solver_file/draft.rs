//! What a solver file states, before its variables are renumbered.

use crate::solve::{Linear, Lit, Row, Var};

/// The kinds of solver file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// DIMACS clauses, for SAT.
    Cnf,
    /// DIMACS clauses with weights, for MAX-SAT.
    Wcnf,
    /// Linear pseudo-Boolean constraints, for 0-1 programming.
    Opb,
}

/// A file's problem, in which each variable still has the number that the file gives it.
pub struct Draft {
    pub dialect: Dialect,
    /// The number of variables that the header states, or 0.
    pub stated_variables: u32,
    /// The hard clauses and constraints.
    pub rows: Vec<Row>,
    pub soft: Vec<SoftClause>,
    pub objective: Option<Linear>,
}

/// A clause that may be broken, at the cost of its weight.
pub struct SoftClause {
    pub weight: i64,
    pub lits: Vec<Lit>,
}

impl Draft {
    pub fn new(dialect: Dialect) -> Draft {
        Draft {
            dialect,
            stated_variables: 0,
            rows: Vec::new(),
            soft: Vec::new(),
            objective: None,
        }
    }

    /// The numbers of the variables that are used, in rising order.
    pub fn used_numbers(&mut self) -> Vec<u32> {
        let mut numbers = Vec::new();
        self.visit_lits(&mut |lit| numbers.push(lit.var().0));
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }

    /// Gives each variable its position among `numbers`, which are in rising order.
    pub fn renumber(&mut self, numbers: &[u32]) {
        self.visit_lits(&mut |lit| {
            let position = numbers.partition_point(|&number| number < lit.var().0);
            *lit = Var(position as u32).is(lit.is_positive());
        });
    }

    fn visit_lits(&mut self, visit: &mut dyn FnMut(&mut Lit)) {
        for row in &mut self.rows {
            match row {
                Row::Clause(lits) => visit_clause(lits, visit),
                Row::Linear { sum, .. } => visit_sum(sum, visit),
            }
        }
        for clause in &mut self.soft {
            visit_clause(&mut clause.lits, visit);
        }
        if let Some(objective) = &mut self.objective {
            visit_sum(objective, visit);
        }
    }
}

fn visit_clause(lits: &mut [Lit], visit: &mut dyn FnMut(&mut Lit)) {
    for lit in lits {
        visit(lit);
    }
}

fn visit_sum(sum: &mut Linear, visit: &mut dyn FnMut(&mut Lit)) {
    for (_, lit) in &mut sum.terms {
        visit(lit);
    }
}
