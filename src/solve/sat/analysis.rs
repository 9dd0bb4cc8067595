//! Conflict analysis: the clause to learn from a conflict, and the assumptions behind a failure.

use super::clauses::{Clauses, Reason};
use super::sums::Sums;
use crate::solve::problem::{Lit, Var};

/// How deep a literal's reasons are followed to show that a learnt clause can do without it.
const DEPTH: usize = 24;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Clear,
    /// In the clause, or implied by its literals.
    Covered,
    Needed,
}

#[derive(Default)]
pub(super) struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<Var>,
    reasons: Vec<Lit>,
    pub work: u64,
}

impl Analysis {
    pub fn grow(&mut self, vars: usize) {
        self.marks.resize(vars, Mark::Clear);
    }

    /// The first-UIP clause of `conflict`, which has a literal of the current level. The literal
    /// to assert comes first, and the latest of the others second.
    pub fn clause(&mut self, clauses: &mut Clauses, sums: &mut Sums, conflict: &[Lit]) -> Vec<Lit> {
        let level = clauses.level();
        let mut learnt = vec![conflict[0]];
        let (mut open, mut position) = (0, clauses.assigned());
        self.reasons.clear();
        self.reasons.extend(conflict);
        loop {
            self.work += self.reasons.len() as u64 / 2;
            while let Some(lit) = self.reasons.pop() {
                if self.cover(clauses, lit.var()) {
                    clauses.reward(lit.var());
                    if clauses.level_of(lit.var()) == level {
                        open += 1;
                    } else {
                        learnt.push(lit);
                    }
                }
            }
            position -= 1;
            while self.marks[clauses.trail(position).var().index()] == Mark::Clear {
                position -= 1;
            }
            let lit = clauses.trail(position);
            open -= 1;
            if open == 0 {
                learnt[0] = !lit;
                break;
            }
            self.load_reason(clauses, sums, lit.var());
        }
        let asserted = learnt[0];
        learnt.retain(|&lit| lit == asserted || !self.is_implied(clauses, lit.var(), DEPTH));
        let latest = (1..learnt.len()).max_by_key(|&i| clauses.level_of(learnt[i].var()));
        learnt.swap(latest.map_or(0, |_| 1), latest.unwrap_or(0));
        self.clear();
        learnt
    }

    /// The decisions that made `failed` false, with `failed` itself.
    pub fn core(&mut self, clauses: &Clauses, sums: &mut Sums, failed: Lit) -> Vec<Lit> {
        let mut core = vec![failed];
        self.reasons.clear();
        self.cover(clauses, failed.var());
        let mut next = 0;
        while let Some(&var) = self.marked.get(next) {
            next += 1;
            if self.load_reason(clauses, sums, var) == Reason::Decision {
                core.push(var.is(!clauses.is_false(var.lit())));
            }
            self.work += self.reasons.len() as u64 / 2;
            while let Some(lit) = self.reasons.pop() {
                self.cover(clauses, lit.var());
            }
        }
        self.clear();
        core
    }

    fn load_reason(&mut self, clauses: &Clauses, sums: &mut Sums, var: Var) -> Reason {
        let reason = clauses.reason(var, &mut self.reasons);
        if reason == Reason::Row {
            sums.explain(clauses, var, &mut self.reasons);
        }
        reason
    }

    /// Marks `var` unless it is marked or fixed at the root, and says whether it did.
    fn cover(&mut self, clauses: &Clauses, var: Var) -> bool {
        let is_new = self.marks[var.index()] == Mark::Clear && clauses.level_of(var) > 0;
        if is_new {
            self.mark(var, Mark::Covered);
        }
        is_new
    }

    fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    /// Whether clauses alone lead from covered literals to `var`. A row's explanation costs more
    /// than it would save.
    fn is_implied(&mut self, clauses: &Clauses, var: Var, depth: usize) -> bool {
        let start = self.reasons.len();
        let mut implied = depth > 0 && clauses.reason(var, &mut self.reasons) == Reason::Clause;
        self.work += 1;
        while implied && self.reasons.len() > start {
            let Some(cause) = self.reasons.pop().map(Lit::var) else {
                break;
            };
            if clauses.level_of(cause) == 0 {
                continue;
            }
            if self.marks[cause.index()] == Mark::Clear {
                let covered = self.is_implied(clauses, cause, depth - 1);
                self.mark(cause, if covered { Mark::Covered } else { Mark::Needed });
            }
            implied = self.marks[cause.index()] == Mark::Covered;
        }
        self.reasons.truncate(start);
        implied
    }

    fn clear(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var.index()] = Mark::Clear;
        }
    }
}
