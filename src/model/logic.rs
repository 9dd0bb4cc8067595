//! Turns formulas into clauses.
//!
//! A short formula is multiplied out, which gives the paper's rows (17)-(20) as they stand. Where
//! that would grow, a part is named by a new variable that implies it. Such a variable may always
//! be 0, so its rows constrain nothing until a rule's own clauses ask for it.

use std::collections::HashMap;

use super::Expr;
use crate::solve::{Linear, Lit, Problem, Row, Var};

/// Multiplying out stops before it gives more literals than this.
const MAX_LITERALS: usize = 200;

pub type Clauses = Vec<Vec<Lit>>;

pub struct Logic<'a> {
    vars: &'a [Var],
    named: HashMap<(&'a Expr, bool), Lit>,
}

impl<'a> Logic<'a> {
    /// `vars` stand for the components.
    pub fn new(vars: &'a [Var]) -> Logic<'a> {
        Logic {
            vars,
            named: HashMap::new(),
        }
    }

    /// Clauses that can be kept exactly when `expr` has `value`.
    pub fn clauses(&mut self, problem: &mut Problem, expr: &'a Expr, value: bool) -> Clauses {
        match (expr, value) {
            (Expr::Has(component), _) => vec![vec![self.vars[*component].is(value)]],
            (Expr::Not(inner), _) => self.clauses(problem, inner, !value),
            (Expr::And(all), true) | (Expr::Or(all), false) => all
                .iter()
                .flat_map(|part| self.clauses(problem, part, value))
                .collect(),
            (Expr::Or(any), true) | (Expr::And(any), false) => {
                let parts = any
                    .iter()
                    .map(|part| (part, value, self.clauses(problem, part, value)));
                let parts = parts.collect();
                self.either(problem, parts)
            }
            (Expr::Iff(a, b), _) => {
                let mut clauses = Vec::new();
                for side in [true, false] {
                    let parts = [(&**a, side), (&**b, side != value)];
                    let parts = parts
                        .map(|(part, value)| (part, value, self.operand(problem, part, value)));
                    clauses.extend(self.either(problem, parts.into()));
                }
                clauses
            }
            (Expr::Count { least, most, items }, _) => {
                // "At most m of n hold" is "at least n - m fail".
                let n = items.len() as i64;
                let (least, most) = (*least as i64, *most as i64);
                if value {
                    let sides = [(true, least), (false, n - most)];
                    sides
                        .into_iter()
                        .flat_map(|(v, k)| self.at_least(problem, items, v, k))
                        .collect()
                } else {
                    let sides = [(false, n - least + 1), (true, most + 1)];
                    let sides =
                        sides.map(|(v, k)| (k <= n).then(|| self.at_least(problem, items, v, k)));
                    let sides: Vec<Clauses> = sides.into_iter().flatten().collect();
                    sides
                        .iter()
                        .fold(vec![Vec::new()], |so_far, side| multiply(&so_far, side))
                }
            }
        }
    }

    /// The clauses of a side of `<->`. Each side is needed both ways, so one that does the same to
    /// its own parts is named, or the work would double at each level.
    fn operand(&mut self, problem: &mut Problem, expr: &'a Expr, value: bool) -> Clauses {
        fn is_plain(expr: &Expr) -> bool {
            match expr {
                Expr::Has(_) => true,
                Expr::Not(inner) => is_plain(inner),
                Expr::And(all) | Expr::Or(all) => all.iter().all(is_plain),
                Expr::Iff(..) | Expr::Count { .. } => false,
            }
        }
        match is_plain(expr) {
            true => self.clauses(problem, expr, value),
            false => vec![vec![self.literal(problem, expr, value)]],
        }
    }

    /// The clauses for "one of `parts` has its value", given each part's own clauses.
    fn either(
        &mut self,
        problem: &mut Problem,
        mut parts: Vec<(&'a Expr, bool, Clauses)>,
    ) -> Clauses {
        parts.sort_by_key(|(_, _, clauses)| clauses.len());
        let mut so_far = vec![Vec::new()];
        let size = |clauses: &Clauses| clauses.iter().map(Vec::len).sum::<usize>();
        for (expr, value, clauses) in parts {
            if let [only] = clauses.as_slice() {
                so_far.iter_mut().for_each(|clause| clause.extend(only));
            } else if size(&so_far) * clauses.len() + size(&clauses) * so_far.len() <= MAX_LITERALS
                || clauses.is_empty()
            {
                so_far = multiply(&so_far, &clauses);
            } else {
                let name = self.name(problem, expr, value, clauses);
                so_far.iter_mut().for_each(|clause| clause.push(name));
            }
        }
        so_far
    }

    /// The clauses, none or one, for "at least `k` of `items` have `value`".
    fn at_least(
        &mut self,
        problem: &mut Problem,
        items: &'a [Expr],
        value: bool,
        k: i64,
    ) -> Clauses {
        if k <= 0 {
            return Vec::new();
        } else if k > items.len() as i64 {
            return vec![Vec::new()];
        }
        let lits: Vec<_> = items
            .iter()
            .map(|item| self.literal(problem, item, value))
            .collect();
        if k == 1 {
            return vec![lits];
        }
        let name = problem.new_var().lit();
        let mut sum = Linear::count(lits);
        sum.terms.push((k, !name));
        problem.rows.push(Row::at_least(sum, k));
        vec![vec![name]]
    }

    /// A literal that can hold exactly when `expr` has `value`.
    fn literal(&mut self, problem: &mut Problem, expr: &'a Expr, value: bool) -> Lit {
        if let Some(&name) = self.named.get(&(expr, value)) {
            return name;
        }
        let clauses = self.clauses(problem, expr, value);
        self.name(problem, expr, value, clauses)
    }

    fn name(
        &mut self,
        problem: &mut Problem,
        expr: &'a Expr,
        value: bool,
        clauses: Clauses,
    ) -> Lit {
        *self
            .named
            .entry((expr, value))
            .or_insert_with(|| implying(problem, clauses))
    }
}

/// A literal that can hold exactly when all `clauses` do.
pub fn implying(problem: &mut Problem, clauses: Clauses) -> Lit {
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

fn multiply(a: &Clauses, b: &Clauses) -> Clauses {
    a.iter()
        .flat_map(|a| b.iter().map(move |b| [a.as_slice(), b].concat()))
        .collect()
}
