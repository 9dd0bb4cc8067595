//! Reads the standard files of SAT, MAX-SAT and 0-1 programming: `.cnf`, `.wcnf` and `.opb`.

mod dimacs;
mod draft;
mod opb;
mod tokens;

#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::draft::Dialect;
use self::draft::{Draft, SoftClause};
use super::{decode, read_file};
use crate::catalog::Mistake;
use crate::solve::{Problem, Row};

/// A file's problem. Its decision variables are those that the file uses, so a few variables with
/// high numbers make a small problem.
#[derive(Clone, Debug)]
pub struct SolverFile {
    pub dialect: Dialect,
    pub problem: Problem,
    /// The file's number for each decision variable, in rising order.
    pub numbers: Vec<u32>,
    /// The highest number of a variable, stated or used.
    pub variables: u32,
    /// False when the file only asks whether there is a solution.
    pub has_objective: bool,
}

impl SolverFile {
    /// Reads a file in the dialect that its extension names.
    ///
    /// Up to `spare` variables that the file declares but never uses become decision variables
    /// too. They matter when several solutions are wanted, since solutions can differ in them.
    pub fn read(path: &Path, spare: usize) -> Result<SolverFile, Mistake> {
        let name = path.display().to_string();
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let dialect = match extension.to_lowercase().as_str() {
            "cnf" => Dialect::Cnf,
            "wcnf" => Dialect::Wcnf,
            "opb" => Dialect::Opb,
            _ => {
                return Err(Mistake::new(format!(
                    "{name} is neither a brief's id nor a .cnf, .wcnf or .opb file"
                )));
            }
        };

        let text = decode(&read_file(path)?, None).text;
        SolverFile::parse(&name, &text, dialect, spare)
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
        Ok(SolverFile::from_draft(draft, spare))
    }

    fn from_draft(mut draft: Draft, spare: usize) -> SolverFile {
        // Choose the decision variables, and number them from 0 without gaps.
        let mut numbers = draft.used_numbers();
        let highest_used = numbers.last().copied().unwrap_or(0);
        let variables = draft.stated_variables.max(highest_used);
        let unused: Vec<u32> = (1..=variables)
            .filter(|number| numbers.binary_search(number).is_err())
            .take(spare)
            .collect();
        numbers.extend(unused);
        numbers.sort_unstable();
        draft.renumber(&numbers);

        let has_objective = draft.objective.is_some() || draft.dialect == Dialect::Wcnf;
        let mut problem = Problem {
            vars: numbers.len(),
            decisions: numbers.len(),
            rows: draft.rows,
            objective: draft.objective.unwrap_or_default(),
        };
        for clause in draft.soft.into_iter().filter(|clause| clause.weight > 0) {
            add_soft_clause(&mut problem, clause);
        }

        SolverFile {
            dialect: draft.dialect,
            problem,
            numbers,
            variables,
            has_objective,
        }
    }

    /// The file's objective at `values`, a solution of the problem.
    ///
    /// A solution that is not proved best may set the relaxation variable of a soft clause that
    /// it keeps. So those variables are worked out again from the clauses.
    pub fn cost(&self, values: &[bool]) -> i64 {
        let mut values = values.to_vec();
        for row in &self.problem.rows {
            if let Row::Clause(lits) = row
                && let Some((relaxation, clause)) = lits.split_last()
                && relaxation.var().index() >= self.problem.decisions
            {
                let is_kept = clause.iter().any(|lit| lit.holds(&values));
                values[relaxation.var().index()] = !is_kept;
            }
        }
        self.problem.objective.value(&values)
    }

    /// The file's numbers for the variables that `values` sets.
    pub fn chosen(&self, values: &[bool]) -> impl Iterator<Item = u32> {
        self.numbers
            .iter()
            .zip(values)
            .filter(|(_, is_set)| **is_set)
            .map(|(&number, _)| number)
    }
}

/// Makes breaking a clause cost its weight. A clause of several literals gets a relaxation
/// variable as its last literal, and the weight is paid on that.
fn add_soft_clause(problem: &mut Problem, clause: SoftClause) {
    let SoftClause { weight, mut lits } = clause;
    match lits[..] {
        [] => problem.objective.constant += weight,
        [only] => problem.objective.terms.push((weight, !only)),
        _ => {
            let relaxation = problem.new_var().lit();
            lits.push(relaxation);
            problem.rows.push(Row::Clause(lits));
            problem.objective.terms.push((weight, relaxation));
        }
    }
}
