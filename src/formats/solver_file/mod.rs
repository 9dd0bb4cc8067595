//! The standard files of SAT, MAX-SAT and 0-1 programming: `.cnf`, `.wcnf` and `.opb`.

mod dimacs;
mod draft;
mod opb;
mod tokens;

#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::draft::Dialect;
use self::draft::Draft;
use super::{decode, read_file};
use crate::catalog::Mistake;
use crate::solve::{Problem, Row, Var};

/// A file's problem. Its decision variables are those that the file uses, so a few variables with
/// high numbers make a small problem.
#[derive(Clone, Debug)]
pub struct SolverFile {
    pub dialect: Dialect,
    pub problem: Problem,
    /// The file's number for each decision variable, rising.
    pub numbers: Vec<u32>,
    /// The highest number of a variable, stated or used.
    pub variables: u32,
    /// False when the file only asks whether there is a solution.
    pub has_objective: bool,
}

impl SolverFile {
    /// Reads the file by its extension, with decision variables for up to `spare` of the variables
    /// that it does not use, which can tell solutions apart.
    pub fn read(path: &Path, spare: usize) -> Result<SolverFile, Mistake> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let dialect = match extension.as_str() {
            "cnf" => Dialect::Cnf,
            "wcnf" => Dialect::Wcnf,
            "opb" => Dialect::Opb,
            _ => {
                return Err(Mistake::new(format!(
                    "{} is neither a brief's id nor a .cnf, .wcnf or .opb file",
                    path.display()
                )));
            }
        };
        let text = decode(&read_file(path)?, None).text;
        SolverFile::parse(&path.display().to_string(), &text, dialect, spare)
    }

    fn parse(
        name: &str,
        text: &str,
        dialect: Dialect,
        spare: usize,
    ) -> Result<SolverFile, Mistake> {
        let draft = match dialect {
            Dialect::Cnf | Dialect::Wcnf => dimacs::parse(name, text, dialect)?,
            Dialect::Opb => opb::parse(name, text)?,
        };
        Ok(draft.finish(spare))
    }
}

impl Draft {
    fn finish(mut self, spare: usize) -> SolverFile {
        let mut numbers = Vec::new();
        self.visit(&mut |lit| numbers.push(lit.var().0));
        numbers.sort_unstable();
        numbers.dedup();
        let variables = self.stated.max(numbers.last().copied().unwrap_or(0));
        let unused = (1..=variables).filter(|number| numbers.binary_search(number).is_err());
        numbers.extend(unused.take(spare).collect::<Vec<_>>());
        numbers.sort_unstable();
        self.visit(&mut |lit| {
            let dense = numbers.partition_point(|&number| number < lit.var().0);
            *lit = Var(dense as u32).is(lit.is_positive());
        });
        let Draft {
            dialect,
            rows,
            soft,
            objective,
            ..
        } = self;
        let has_objective = objective.is_some() || dialect == Dialect::Wcnf;
        let (vars, objective) = (numbers.len(), objective.unwrap_or_default());
        let mut problem = Problem {
            vars,
            decisions: vars,
            rows,
            objective,
        };
        for (weight, mut lits) in soft.into_iter().filter(|(weight, _)| *weight > 0) {
            match lits[..] {
                [] => problem.objective.constant += weight,
                [only] => problem.objective.terms.push((weight, !only)),
                _ => {
                    let broken = problem.new_var().lit();
                    lits.push(broken);
                    problem.rows.push(Row::Clause(lits));
                    problem.objective.terms.push((weight, broken));
                }
            }
        }
        SolverFile {
            dialect,
            problem,
            numbers,
            variables,
            has_objective,
        }
    }
}

impl SolverFile {
    /// The file's objective at `values`, a solution of the problem. A solution that is not proved
    /// best may pay for a soft clause that it keeps, which this does not.
    pub fn cost(&self, values: &[bool]) -> i64 {
        let mut values = values.to_vec();
        for row in &self.problem.rows {
            if let Row::Clause(lits) = row
                && let Some((broken, soft)) = lits.split_last()
                && broken.var().index() >= self.problem.decisions
            {
                values[broken.var().index()] = !soft.iter().any(|lit| lit.holds(&values));
            }
        }
        self.problem.objective.value(&values)
    }

    /// The numbers of the variables that `values` sets.
    pub fn chosen(&self, values: &[bool]) -> impl Iterator<Item = u32> {
        self.numbers
            .iter()
            .zip(values)
            .filter(|(_, set)| **set)
            .map(|(&number, _)| number)
    }
}
