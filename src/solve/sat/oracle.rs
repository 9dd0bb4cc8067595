//! The satisfiability oracle: conflict-driven clause learning (CDCL) under assumptions, within a
//! budget of work.
//!
//! splr propagates the clauses and orders the variables, [`Sums`] propagates the linear rows, and
//! each conflict is learnt as a clause. Assumptions are the first decisions, so what is learnt
//! holds without them and serves every later question.
//!
//! Work is counted in *steps*, never in time, so equal questions get equal answers. One step is
//! about the work of propagating one literal.

use super::analysis::Analysis;
use super::clauses::{Clauses, Conflict, MAX_CLAUSE_LENGTH};
use super::groups::Groups;
use super::restarts::Restarts;
use super::sums::Sums;
use crate::solve::problem::{Lit, Var};
use crate::solve::stop::Stop;

/// The steps between two checks of whether to stop.
const STOP_CHECK_INTERVAL: u64 = 20_000;
/// How many learnt clauses are kept at first, and how many more after each time half are dropped.
const FIRST_LEARNT_LIMIT: usize = 4000;
const LEARNT_LIMIT_INCREMENT: usize = 300;

// What the operations inside splr are taken to cost, since it does not count its own work.
const STEPS_PER_NEW_VAR: u64 = 4;
const STEPS_PER_NEW_CLAUSE: u64 = 4;
const STEPS_PER_DECISION: u64 = 2;
const STEPS_PER_CONFLICT: u64 = 30;
/// A conflict costs one more step for each so many learnt clauses, as they slow propagation.
const LEARNT_CLAUSES_PER_STEP: u64 = 64;
/// Long learnt clauses take most of splr's time, so each of their literals is charged.
const STEPS_PER_LEARNT_LITERAL: u64 = 6;

/// The oracle's answer to one question.
pub enum Answer {
    /// A value for every variable, which keeps every row and assumption.
    Satisfied(Vec<bool>),
    /// An unsatisfiable core: assumptions that cannot all hold. It is empty when the rows
    /// themselves cannot.
    Core(Vec<Lit>),
    /// The budget or the time ran out.
    Unknown,
}

/// An assumption that holds on the trail.
struct Assumption {
    lit: Lit,
    /// The decision level once it held.
    level: usize,
}

/// An incremental SAT solver that also takes linear rows. `rows` has the methods that add those.
pub struct Oracle {
    pub(super) clauses: Clauses,
    pub(super) sums: Sums,
    pub(super) groups: Groups,
    analysis: Analysis,
    /// The clause that the last conflict made false.
    false_clause: Vec<Lit>,
    assumed: Vec<Assumption>,
    restarts: Restarts,
    learnt_limit: usize,
    /// Whether the rows are proved to have no solution.
    is_refuted: bool,
    /// The steps taken so far, other than those that `sums` and `analysis` count.
    work: u64,
}

impl Oracle {
    pub fn new(vars: usize) -> Oracle {
        let mut oracle = Oracle {
            clauses: Clauses::new(vars),
            sums: Sums::default(),
            groups: Groups::default(),
            analysis: Analysis::default(),
            false_clause: Vec::new(),
            assumed: Vec::new(),
            restarts: Restarts::default(),
            learnt_limit: FIRST_LEARNT_LIMIT,
            is_refuted: false,
            work: 0,
        };
        oracle.grow_tables();
        oracle
    }

    fn grow_tables(&mut self) {
        self.sums.grow(self.clauses.var_count());
        self.analysis.grow(self.clauses.var_count());
    }

    /// Adds a variable, and returns its positive literal.
    pub fn new_lit(&mut self) -> Lit {
        self.backjump(0);
        let var = self.clauses.new_var();
        self.grow_tables();
        self.work += STEPS_PER_NEW_VAR;
        var.lit()
    }

    /// The number of variables, with those that [`Oracle::new_lit`] added.
    pub fn var_count(&self) -> usize {
        self.clauses.var_count()
    }

    /// The steps taken so far.
    pub fn work(&self) -> u64 {
        self.work + self.sums.work + self.analysis.work
    }

    /// Counts work that a caller did, so that it comes out of the same budget.
    pub fn count_work(&mut self, steps: usize) {
        self.work += steps as u64;
    }

    /// The value that the rows give `lit` whatever is assumed, as far as is known.
    pub fn fixed(&self, lit: Lit) -> Option<bool> {
        let value = self.clauses.value(lit)?;
        let is_at_root = self.clauses.level_of(lit.var()) == 0;
        is_at_root.then_some(value)
    }

    /// Whether the rows are proved to have no solution.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// Makes the search try `lits` before their negations, until it has reason not to.
    pub fn set_phases(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.backjump(0);
        for lit in lits {
            self.clauses.set_phase(lit);
        }
    }

    /// Adds any clause. It may be empty or very long, repeat a literal, or always hold.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.backjump(0);
        self.work += STEPS_PER_NEW_CLAUSE + lits.len() as u64;
        let Some(mut lits) = self.simplified(lits) else {
            return;
        };

        // A clause that is too long for splr becomes a chain of clauses, joined by new literals.
        while lits.len() > MAX_CLAUSE_LENGTH {
            let link = self.new_lit();
            let mut tail = lits.split_off(lits.len() - MAX_CLAUSE_LENGTH / 2);
            tail.push(!link);
            self.clauses.add(&tail);
            lits.push(link);
        }

        match lits[..] {
            [] => self.is_refuted = true,
            [lit] => {
                self.clauses.imply(lit);
                self.propagate_at_root();
            }
            _ => self.clauses.add(&lits),
        }
    }

    /// The clause `lits` without its false and repeated literals, or `None` if it always holds.
    fn simplified(&self, lits: &[Lit]) -> Option<Vec<Lit>> {
        let is_satisfied = lits
            .iter()
            .any(|&lit| self.clauses.value(lit) == Some(true));
        if is_satisfied {
            return None;
        }

        let mut open = lits.to_vec();
        open.retain(|&lit| !self.clauses.is_false(lit));
        open.sort_unstable();
        open.dedup();

        // Sorting has put each literal next to its negation.
        let is_tautology = open.windows(2).any(|pair| pair[0] == !pair[1]);
        (!is_tautology).then_some(open)
    }

    /// Returns to the root, and draws every consequence there.
    pub fn propagate_at_root(&mut self) {
        self.backjump(0);
        if !self.is_refuted {
            self.is_refuted = self.propagate().is_err();
        }
    }

    /// Propagates the clauses and the rows by turns, until nothing more follows from either.
    fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            if self.clauses.propagate(&mut self.false_clause).is_err() {
                // The rows' explanations need the trail position of every literal.
                self.sums.read_trail(&self.clauses);
                return Err(Conflict);
            }
            self.sums
                .propagate(&mut self.clauses, &mut self.false_clause)?;
            if self.sums.is_at_fixpoint(&self.clauses) {
                return Ok(());
            }
        }
    }

    /// Undoes all levels above `level`.
    fn backjump(&mut self, level: usize) {
        if level < self.clauses.level() {
            self.prepare_backjump(level);
            self.clauses.backjump(level);
        }
    }

    /// Takes everything but the clauses' own trail back to `level`.
    fn prepare_backjump(&mut self, level: usize) {
        self.sums.undo(self.clauses.trail_len_at(level));
        while self.assumed.last().is_some_and(|last| last.level > level) {
            self.assumed.pop();
        }
    }

    /// Undoes every decision that is not an assumption.
    fn backjump_to_assumptions(&mut self) {
        self.backjump(self.assumed.last().map_or(0, |last| last.level));
    }

    /// Looks for values that keep the rows and `assumptions`, in about `budget` steps.
    pub fn solve(&mut self, assumptions: &[Lit], budget: u64, stop: &Stop) -> Answer {
        self.solve_preferring(assumptions, &[], budget, stop)
    }

    /// As [`Oracle::solve`], but after the assumptions it decides on `preferences`, in order,
    /// wherever they have no value yet.
    pub fn solve_preferring(
        &mut self,
        assumptions: &[Lit],
        preferences: &[Lit],
        budget: u64,
        stop: &Stop,
    ) -> Answer {
        self.keep_reusable_trail(assumptions, preferences);
        let work_limit = self.work().saturating_add(budget);
        let mut next_stop_check = 0;
        let mut untried = preferences;

        while !self.is_refuted {
            if self.propagate().is_err() {
                self.learn_from_conflict();
                // The backjump may have freed preferences that were passed over.
                untried = preferences;
                continue;
            }

            let work = self.work();
            if work > work_limit {
                return Answer::Unknown;
            }
            if work >= next_stop_check {
                if stop.is_due() {
                    return Answer::Unknown;
                }
                next_stop_check = work + STOP_CHECK_INTERVAL;
            }

            self.work += STEPS_PER_DECISION;
            if let Some(&lit) = assumptions.get(self.assumed.len()) {
                if self.clauses.is_false(lit) {
                    return Answer::Core(self.analysis.core(&self.clauses, &mut self.sums, lit));
                }
                self.assume(lit);
            } else if self.clauses.trail_len() == self.clauses.var_count() {
                return Answer::Satisfied(self.values());
            } else {
                self.decide_next(&mut untried);
            }
        }
        Answer::Core(Vec::new())
    }

    /// Keeps the part of the trail that comes from assumptions that this question shares with the
    /// last. The very same question goes on from where it stopped, so that small budgets add up.
    fn keep_reusable_trail(&mut self, assumptions: &[Lit], preferences: &[Lit]) {
        let pairs = self.assumed.iter().zip(assumptions);
        let shared = pairs.take_while(|(old, new)| old.lit == **new).count();

        let has_same_assumptions = shared == self.assumed.len() && shared == assumptions.len();
        if !has_same_assumptions || !preferences.is_empty() {
            self.assumed.truncate(shared);
            self.backjump_to_assumptions();
        }
    }

    /// Makes `lit`, which is not false, the next assumption.
    fn assume(&mut self, lit: Lit) {
        if self.clauses.value(lit).is_none() {
            self.clauses.decide(lit);
        }
        self.assumed.push(Assumption {
            lit,
            level: self.clauses.level(),
        });
    }

    /// Decides on the first of `preferences` that has no value, or else on splr's pick. It drops
    /// from `preferences` those that it looked at.
    fn decide_next(&mut self, preferences: &mut &[Lit]) {
        while let Some(&lit) = preferences.split_off_first() {
            if self.clauses.value(lit).is_none() {
                self.clauses.decide(lit);
                return;
            }
        }
        let lit = self.clauses.pick_decision();
        self.clauses.decide(lit);
    }

    /// The value of each variable, once all have one.
    fn values(&self) -> Vec<bool> {
        let vars = (0..self.clauses.var_count() as u32).map(Var);
        vars.map(|var| !self.clauses.is_false(var.lit())).collect()
    }

    /// Learns a clause from the last conflict, and backjumps to where that clause sets a literal.
    fn learn_from_conflict(&mut self) {
        // A row's explanation may have no literal of the present level, which the analysis needs.
        let levels = self
            .false_clause
            .iter()
            .map(|lit| self.clauses.level_of(lit.var()));
        let conflict_level = levels.max().unwrap_or(0);
        if conflict_level == 0 {
            self.is_refuted = true;
            return;
        }
        self.backjump(conflict_level);

        let learnt =
            self.analysis
                .learnt_clause(&mut self.clauses, &mut self.sums, &self.false_clause);
        self.work += STEPS_PER_CONFLICT;
        self.work += self.clauses.learnt_count() as u64 / LEARNT_CLAUSES_PER_STEP;
        self.work += STEPS_PER_LEARNT_LITERAL * learnt.len() as u64;

        if let [unit] = learnt[..] {
            self.backjump(0);
            self.clauses.imply(unit);
        } else if learnt.len() > MAX_CLAUSE_LENGTH {
            // The clause follows from the rows, so it may be split up and kept for good.
            self.add_clause(&learnt);
        } else {
            let level = self.clauses.level_of(learnt[1].var());
            self.prepare_backjump(level);
            let lbd = self.clauses.learn(&learnt, level);
            self.forget_or_restart(lbd);
        }
    }

    /// Drops learnt clauses if there are too many, or else restarts if that is due. `lbd` is that
    /// of the clause just learnt.
    fn forget_or_restart(&mut self, lbd: u16) {
        if self.clauses.learnt_count() > self.learnt_limit {
            self.backjump(0);
            self.clauses.forget_worse_half();
            self.learnt_limit += LEARNT_LIMIT_INCREMENT;
        } else if self.restarts.is_due_after(lbd) {
            self.backjump_to_assumptions();
        }
    }
}

/// The literals that `values` makes true.
pub(super) fn true_lits(values: &[bool]) -> impl Iterator<Item = Lit> {
    (0..).zip(values).map(|(var, &value)| Var(var).is(value))
}
