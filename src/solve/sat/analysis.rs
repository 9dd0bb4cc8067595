//! Conflict analysis: the clause to learn from a conflict, and the assumptions behind a failure.
//!
//! Both walk the implication graph backwards, from a literal to its *antecedents*: the false
//! literals of the clause or row that set it.

use super::clauses::{Clauses, Reason};
use super::sums::Sums;
use crate::solve::problem::{Lit, Var};

/// How deep a literal's antecedents are followed to show that a learnt clause can do without it.
const MAX_MINIMISATION_DEPTH: usize = 24;

/// What the present analysis knows of a variable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Unseen,
    /// It is in the clause, or is implied by the clause's literals.
    Seen,
    /// Minimisation could not show that the clause's literals imply it.
    NotImplied,
}

/// The working memory of conflict analysis, which is kept so that it is not allocated each time.
#[derive(Default)]
pub(super) struct Analysis {
    marks: Vec<Mark>,
    /// The variables that have a mark, in the order that they got it.
    marked: Vec<Var>,
    /// Antecedents that have yet to be looked at.
    pending: Vec<Lit>,
    /// The steps taken so far.
    pub work: u64,
}

impl Analysis {
    /// Makes room for `vars` variables.
    pub fn grow(&mut self, vars: usize) {
        self.marks.resize(vars, Mark::Unseen);
    }

    /// The clause to learn from `conflict`, which must have a literal of the present level.
    ///
    /// The literal that it asserts comes first, and the latest of the others second.
    pub fn learnt_clause(
        &mut self,
        clauses: &mut Clauses,
        sums: &mut Sums,
        conflict: &[Lit],
    ) -> Vec<Lit> {
        let mut learnt = self.first_uip_clause(clauses, sums, conflict);

        // Recursive clause minimisation: drop each literal that the others imply.
        let asserted = learnt[0];
        learnt.retain(|&lit| {
            lit == asserted || !self.is_implied(clauses, lit.var(), MAX_MINIMISATION_DEPTH)
        });

        let latest = (1..learnt.len()).max_by_key(|&index| clauses.level_of(learnt[index].var()));
        if let Some(latest) = latest {
            learnt.swap(1, latest);
        }
        self.clear_marks();
        learnt
    }

    /// Replaces the literals of the present level by their antecedents, latest first, until just
    /// one is left. That one is the first unique implication point (UIP), and leads the clause.
    fn first_uip_clause(
        &mut self,
        clauses: &mut Clauses,
        sums: &mut Sums,
        conflict: &[Lit],
    ) -> Vec<Lit> {
        let level = clauses.level();
        // The first place is kept for the UIP.
        let mut learnt = vec![conflict[0]];
        let mut unresolved = 0;
        let mut position = clauses.trail_len();
        self.pending.clear();
        self.pending.extend(conflict);

        loop {
            // Literals of earlier levels go into the clause. Those of this level are counted.
            self.work += self.pending.len() as u64 / 2;
            while let Some(lit) = self.pending.pop() {
                if !self.visit(clauses, lit.var()) {
                    continue;
                }
                clauses.bump_activity(lit.var());
                if clauses.level_of(lit.var()) == level {
                    unresolved += 1;
                } else {
                    learnt.push(lit);
                }
            }

            // Step back along the trail to the latest of the counted literals.
            position -= 1;
            while self.marks[clauses.trail(position).var().index()] == Mark::Unseen {
                position -= 1;
            }
            let latest = clauses.trail(position);

            unresolved -= 1;
            if unresolved == 0 {
                learnt[0] = !latest;
                return learnt;
            }
            self.push_antecedents(clauses, sums, latest.var());
        }
    }

    /// The assumption `failed`, which is false, with the earlier assumptions that made it so.
    /// Every decision on the trail must be an assumption.
    pub fn core(&mut self, clauses: &Clauses, sums: &mut Sums, failed: Lit) -> Vec<Lit> {
        let mut core = vec![failed];
        self.pending.clear();
        self.visit(clauses, failed.var());

        // This is a breadth-first search, with the marked variables as its queue.
        let mut next = 0;
        while let Some(&var) = self.marked.get(next) {
            next += 1;
            if self.push_antecedents(clauses, sums, var) == Reason::Decision {
                let value = !clauses.is_false(var.lit());
                core.push(var.is(value));
            }
            self.work += self.pending.len() as u64 / 2;
            while let Some(lit) = self.pending.pop() {
                self.visit(clauses, lit.var());
            }
        }

        self.clear_marks();
        core
    }

    /// Adds the antecedents of `var` to the pending ones, and returns what kind of reason it has.
    fn push_antecedents(&mut self, clauses: &Clauses, sums: &mut Sums, var: Var) -> Reason {
        let reason = clauses.reason(var, &mut self.pending);
        if reason == Reason::Row {
            sums.explain(clauses, var, &mut self.pending);
        }
        reason
    }

    /// Whether clauses alone lead from the learnt clause's literals to `var`, within `depth` steps.
    /// Rows are not followed, as their explanations cost more than they would save.
    fn is_implied(&mut self, clauses: &Clauses, var: Var, depth: usize) -> bool {
        self.work += 1;
        // What is pending below `start` belongs to the calls above this one.
        let start = self.pending.len();
        if depth == 0 || clauses.reason(var, &mut self.pending) != Reason::Clause {
            return false;
        }

        while self.pending.len() > start
            && let Some(antecedent) = self.pending.pop()
        {
            let cause = antecedent.var();
            if clauses.level_of(cause) == 0 {
                continue;
            }
            if self.marks[cause.index()] == Mark::Unseen {
                let is_implied = self.is_implied(clauses, cause, depth - 1);
                self.mark(
                    cause,
                    if is_implied {
                        Mark::Seen
                    } else {
                        Mark::NotImplied
                    },
                );
            }
            if self.marks[cause.index()] == Mark::NotImplied {
                self.pending.truncate(start);
                return false;
            }
        }
        true
    }

    /// Marks `var` as seen, unless it is marked or fixed at the root. It says whether it did.
    fn visit(&mut self, clauses: &Clauses, var: Var) -> bool {
        let is_new = self.marks[var.index()] == Mark::Unseen && clauses.level_of(var) > 0;
        if is_new {
            self.mark(var, Mark::Seen);
        }
        is_new
    }

    fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    fn clear_marks(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var.index()] = Mark::Unseen;
        }
    }
}
