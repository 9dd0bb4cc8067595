//! What a solver file states, before its variables are renumbered.

use crate::solve::{Linear, Lit, Row};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Cnf,
    Wcnf,
    Opb,
}

/// What a file states, with each variable under its own number.
pub struct Draft {
    pub dialect: Dialect,
    /// The number of variables that the header states, or 0.
    pub stated: u32,
    pub rows: Vec<Row>,
    pub soft: Vec<(i64, Vec<Lit>)>,
    pub objective: Option<Linear>,
}

impl Draft {
    pub fn new(dialect: Dialect) -> Draft {
        Draft {
            dialect,
            stated: 0,
            rows: Vec::new(),
            soft: Vec::new(),
            objective: None,
        }
    }

    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Lit)) {
        for row in &mut self.rows {
            match row {
                Row::Clause(lits) => lits.iter_mut().for_each(&mut *visit),
                Row::Linear { sum, .. } => sum.terms.iter_mut().for_each(|term| visit(&mut term.1)),
            }
        }
        self.soft
            .iter_mut()
            .flat_map(|(_, lits)| lits)
            .for_each(&mut *visit);
        self.objective
            .iter_mut()
            .flat_map(|sum| &mut sum.terms)
            .for_each(|term| visit(&mut term.1));
    }
}
