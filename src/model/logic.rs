//! Turns formulas into clauses, that is, into conjunctive normal form.
//!
//! A short formula is multiplied out, which gives the paper's rows (17)-(20) as they stand. Where
//! that would grow too long, a part of the formula gets a *name*: a new literal that implies the
//! part. This is the Plaisted-Greenbaum encoding, the one-way form of Tseitin's. A name may always
//! be false, so its rows constrain nothing until a rule's own clauses ask for it.

use std::collections::HashMap;

use super::rule::Expr;
use crate::solve::{Linear, Lit, Problem, Row, Var};

/// The most literals that multiplying out may give. Beyond that, a part is named.
const MAX_LITERALS: usize = 200;

/// Clauses that must all hold. With no clause it is true, and with an empty clause it is false.
pub type Cnf = Vec<Vec<Lit>>;

/// Encodes the formulas of one product. A part that occurs several times is named only once.
pub struct CnfEncoder<'a> {
    /// The variable of each component.
    vars: &'a [Var],
    /// The literal that implies that a formula has a value, for those that have been named.
    names: HashMap<(&'a Expr, bool), Lit>,
}

/// One side of an "or": `expr` has `value`, which `clauses` say.
struct Alternative<'a> {
    expr: &'a Expr,
    value: bool,
    clauses: Cnf,
}

impl<'a> CnfEncoder<'a> {
    pub fn new(vars: &'a [Var]) -> CnfEncoder<'a> {
        CnfEncoder {
            vars,
            names: HashMap::new(),
        }
    }

    /// Clauses that can be kept exactly when `expr` has `value`. The variables and rows of any
    /// names that they use are added to `problem`.
    pub fn clauses(&mut self, problem: &mut Problem, expr: &'a Expr, value: bool) -> Cnf {
        // By De Morgan's laws, a false `Or` is an "and" and a false `And` is an "or".
        match (expr, value) {
            (Expr::Has(component), _) => vec![vec![self.vars[*component].is(value)]],
            (Expr::Not(inner), _) => self.clauses(problem, inner, !value),
            (Expr::And(parts), true) | (Expr::Or(parts), false) => parts
                .iter()
                .flat_map(|part| self.clauses(problem, part, value))
                .collect(),
            (Expr::Or(parts), true) | (Expr::And(parts), false) => {
                let alternatives = parts
                    .iter()
                    .map(|expr| Alternative {
                        expr,
                        value,
                        clauses: self.clauses(problem, expr, value),
                    })
                    .collect();
                self.any_of(problem, alternatives)
            }
            (Expr::Iff(left, right), _) => self.equivalence(problem, left, right, value),
            (Expr::Count { least, most, items }, true) => {
                self.count_within(problem, items, *least as i64, *most as i64)
            }
            (Expr::Count { least, most, items }, false) => {
                self.count_outside(problem, items, *least as i64, *most as i64)
            }
        }
    }

    /// The clauses for "`left <-> right` has `value`".
    ///
    /// When it is true they say `left or not right` and `not left or right`. When it is false,
    /// `right` has the other sign in both.
    fn equivalence(
        &mut self,
        problem: &mut Problem,
        left: &'a Expr,
        right: &'a Expr,
        value: bool,
    ) -> Cnf {
        let mut clauses = Vec::new();
        for left_value in [true, false] {
            let right_value = left_value != value;
            let alternatives = vec![
                self.equivalence_side(problem, left, left_value),
                self.equivalence_side(problem, right, right_value),
            ];
            clauses.extend(self.any_of(problem, alternatives));
        }
        clauses
    }

    /// One side of `<->`, which is encoded once as true and once as false. A side that does the
    /// same to its own parts is named, or the work would double at each level.
    fn equivalence_side(
        &mut self,
        problem: &mut Problem,
        expr: &'a Expr,
        value: bool,
    ) -> Alternative<'a> {
        let clauses = if encodes_parts_both_ways(expr) {
            vec![vec![self.literal(problem, expr, value)]]
        } else {
            self.clauses(problem, expr, value)
        };
        Alternative {
            expr,
            value,
            clauses,
        }
    }

    /// The clauses for "one of `alternatives` holds". The shortest are multiplied out first, so
    /// that the long ones are those that get names.
    fn any_of(&mut self, problem: &mut Problem, mut alternatives: Vec<Alternative<'a>>) -> Cnf {
        alternatives.sort_by_key(|alternative| alternative.clauses.len());

        let mut result: Cnf = vec![Vec::new()];
        for Alternative {
            expr,
            value,
            clauses,
        } in alternatives
        {
            if let [only] = clauses.as_slice() {
                for clause in &mut result {
                    clause.extend(only);
                }
            } else if clauses.is_empty() || multiplied_size(&result, &clauses) <= MAX_LITERALS {
                result = multiply(&result, &clauses);
            } else {
                let name = self.name(problem, expr, value, clauses);
                for clause in &mut result {
                    clause.push(name);
                }
            }
        }
        result
    }

    /// The clauses for "between `least` and `most` of `items` hold".
    fn count_within(
        &mut self,
        problem: &mut Problem,
        items: &'a [Expr],
        least: i64,
        most: i64,
    ) -> Cnf {
        // "At most m of n hold" is "at least n - m fail".
        let failing = items.len() as i64 - most;
        let mut clauses = self.at_least(problem, items, true, least);
        clauses.extend(self.at_least(problem, items, false, failing));
        clauses
    }

    /// The clauses for "fewer than `least` of `items` hold, or more than `most` do".
    fn count_outside(
        &mut self,
        problem: &mut Problem,
        items: &'a [Expr],
        least: i64,
        most: i64,
    ) -> Cnf {
        let size = items.len() as i64;
        let too_few = self.at_least(problem, items, false, size - least + 1);
        let too_many = self.at_least(problem, items, true, most + 1);
        multiply(&too_few, &too_many)
    }

    /// At most one clause, for "at least `count` of `items` have `value`".
    fn at_least(
        &mut self,
        problem: &mut Problem,
        items: &'a [Expr],
        value: bool,
        count: i64,
    ) -> Cnf {
        if count <= 0 {
            return Vec::new();
        }
        if count > items.len() as i64 {
            return vec![Vec::new()];
        }

        let lits: Vec<_> = items
            .iter()
            .map(|item| self.literal(problem, item, value))
            .collect();
        if count == 1 {
            return vec![lits];
        }

        // A greater count is one linear row. While its name is false, that term alone keeps it.
        let name = problem.new_var().lit();
        let mut sum = Linear::count(lits);
        sum.terms.push((count, !name));
        problem.rows.push(Row::at_least(sum, count));
        vec![vec![name]]
    }

    /// A literal that can hold exactly when `expr` has `value`.
    fn literal(&mut self, problem: &mut Problem, expr: &'a Expr, value: bool) -> Lit {
        if let Some(&name) = self.names.get(&(expr, value)) {
            return name;
        }
        let clauses = self.clauses(problem, expr, value);
        self.name(problem, expr, value, clauses)
    }

    /// As [`CnfEncoder::literal`], for a caller that has the `clauses` already.
    fn name(&mut self, problem: &mut Problem, expr: &'a Expr, value: bool, clauses: Cnf) -> Lit {
        *self
            .names
            .entry((expr, value))
            .or_insert_with(|| implying(problem, clauses))
    }
}

/// A literal that can hold exactly when all `clauses` do.
pub fn implying(problem: &mut Problem, clauses: Cnf) -> Lit {
    if let [clause] = clauses.as_slice()
        && let [only] = clause.as_slice()
    {
        return *only;
    }

    let broken = problem.new_var().lit();
    for mut clause in clauses {
        clause.push(broken);
        problem.rows.push(Row::Clause(clause));
    }
    !broken
}

/// Whether `expr` has a `<->` or a count in it, whose parts are needed both true and false.
fn encodes_parts_both_ways(expr: &Expr) -> bool {
    match expr {
        Expr::Has(_) => false,
        Expr::Not(inner) => encodes_parts_both_ways(inner),
        Expr::And(parts) | Expr::Or(parts) => parts.iter().any(encodes_parts_both_ways),
        Expr::Iff(..) | Expr::Count { .. } => true,
    }
}

/// The clauses of "`left` or `right`", by the distributive law.
fn multiply(left: &Cnf, right: &Cnf) -> Cnf {
    let mut product = Vec::new();
    for first in left {
        for second in right {
            product.push([first.as_slice(), second].concat());
        }
    }
    product
}

/// How many literals [`multiply`] would give.
fn multiplied_size(left: &Cnf, right: &Cnf) -> usize {
    literal_count(left) * right.len() + literal_count(right) * left.len()
}

fn literal_count(clauses: &Cnf) -> usize {
    clauses.iter().map(Vec::len).sum()
}
