//! The satisfiability oracle: conflict-driven search under assumptions, within a work budget.
//!
//! splr propagates the clauses and orders the variables, [`Sums`] propagates the linear rows, and
//! each conflict is learnt as a clause. Assumptions are the first decisions, so what is learnt
//! holds without them and serves every later question. Work is counted in steps, never in time,
//! so equal questions get equal answers.

use super::analysis::Analysis;
use super::clauses::{Clauses, LONGEST};
use super::groups::Groups;
use super::sums::Sums;
use crate::solve::problem::{Lit, Var};
use crate::solve::stop::Stop;

/// The steps between two looks at the clock.
const PATIENCE: u64 = 20_000;

pub(super) enum Answer {
    /// A value for every variable, which keeps every row and assumption.
    Model(Vec<bool>),
    /// Assumptions that cannot all hold; none when the rows themselves cannot.
    Core(Vec<Lit>),
    /// The budget or the time ran out.
    Unknown,
}

pub(super) struct Oracle {
    pub(super) clauses: Clauses,
    pub(super) sums: Sums,
    pub(super) groups: Groups,
    analysis: Analysis,
    conflict: Vec<Lit>,
    /// The assumptions that hold on the trail, each with the level reached once it held.
    assumed: Vec<(Lit, usize)>,
    restarts: Restarts,
    most_learnt: usize,
    refuted: bool,
    work: u64,
}

/// Restarts when recent learnt clauses span more levels than usual.
#[derive(Default)]
struct Restarts {
    recent: f64,
    usual: f64,
    conflicts: u32,
    since: u32,
}

impl Restarts {
    fn is_due_after(&mut self, levels: u16) -> bool {
        self.conflicts = (self.conflicts + 1).min(4096);
        self.since += 1;
        self.recent += (f64::from(levels) - self.recent) / f64::from(self.conflicts.min(32));
        self.usual += (f64::from(levels) - self.usual) / f64::from(self.conflicts);
        let due = self.since >= 32 && self.recent > 1.1 * self.usual || self.since >= 2048;
        if due {
            self.since = 0;
        }
        due
    }
}

impl Oracle {
    pub fn new(vars: usize) -> Oracle {
        let mut oracle = Oracle {
            clauses: Clauses::new(vars),
            sums: Sums::default(),
            groups: Groups::default(),
            analysis: Analysis::default(),
            conflict: Vec::new(),
            assumed: Vec::new(),
            restarts: Restarts::default(),
            most_learnt: 4000,
            refuted: false,
            work: 0,
        };
        oracle.grow();
        oracle
    }

    fn grow(&mut self) {
        self.sums.grow(self.clauses.vars());
        self.analysis.grow(self.clauses.vars());
    }

    pub fn new_lit(&mut self) -> Lit {
        self.backjump(0);
        let var = self.clauses.new_var();
        self.grow();
        self.work += 4;
        var.lit()
    }

    /// The steps taken so far. One is about one propagated literal.
    pub fn work(&self) -> u64 {
        self.work + self.sums.work + self.analysis.work
    }

    pub fn charge(&mut self, steps: usize) {
        self.work += steps as u64;
    }

    /// The value that the rows give `lit` whatever is assumed, as far as is known.
    pub fn fixed(&self, lit: Lit) -> Option<bool> {
        self.clauses
            .value(lit)
            .filter(|_| self.clauses.level_of(lit.var()) == 0)
    }

    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// Makes the search try `lits` first, until it has reason not to.
    pub fn prefer(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.backjump(0);
        lits.into_iter().for_each(|lit| self.clauses.set_phase(lit));
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.backjump(0);
        self.work += 4 + lits.len() as u64;
        if lits
            .iter()
            .any(|&lit| self.clauses.value(lit) == Some(true))
        {
            return;
        }
        let mut lits: Vec<Lit> = lits
            .iter()
            .copied()
            .filter(|&l| !self.clauses.is_false(l))
            .collect();
        lits.sort_unstable();
        lits.dedup();
        if lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        while lits.len() > LONGEST {
            let link = self.new_lit();
            let mut tail = lits.split_off(lits.len() - LONGEST / 2);
            tail.push(!link);
            self.clauses.add(&tail);
            lits.push(link);
        }
        match lits[..] {
            [] => self.refuted = true,
            [lit] => {
                self.clauses.imply(lit);
                self.settle();
            }
            _ => self.clauses.add(&lits),
        }
    }

    /// Returns to the root and draws every consequence there.
    pub fn settle(&mut self) {
        self.backjump(0);
        self.refuted = self.refuted || !self.propagate();
    }

    pub fn backjump(&mut self, level: usize) {
        if level < self.clauses.level() {
            self.leave(level);
            self.clauses.backjump(level);
        }
    }

    fn leave(&mut self, level: usize) {
        self.sums.undo(self.clauses.assigned_through(level));
        while self.assumed.pop_if(|assumed| assumed.1 > level).is_some() {}
    }

    fn propagate(&mut self) -> bool {
        loop {
            if !self.clauses.propagate(&mut self.conflict) {
                self.sums.read_trail(&self.clauses);
                return false;
            }
            if !self.sums.propagate(&mut self.clauses, &mut self.conflict) {
                return false;
            }
            if self.sums.is_settled(&self.clauses) {
                return true;
            }
        }
    }

    /// Looks for a model of `assumptions` in about `budget` steps.
    pub fn solve(&mut self, assumptions: &[Lit], budget: u64, stop: &Stop) -> Answer {
        self.solve_towards(assumptions, &[], budget, stop)
    }

    /// As [`Oracle::solve`], but decides on `wishes` next, in order, wherever it still can.
    pub fn solve_towards(
        &mut self,
        assumptions: &[Lit],
        wishes: &[Lit],
        budget: u64,
        stop: &Stop,
    ) -> Answer {
        let shared = self
            .assumed
            .iter()
            .zip(assumptions)
            .take_while(|(old, new)| old.0 == **new);
        let shared = shared.count();
        // The same question goes on from where it stopped, so small budgets add up.
        if shared < self.assumed.len().max(assumptions.len()) || !wishes.is_empty() {
            self.assumed.truncate(shared);
            self.backjump(self.assumed.last().map_or(0, |assumed| assumed.1));
        }
        let end = self.work().saturating_add(budget);
        let (mut look, mut wish) = (0, 0);
        while !self.refuted {
            if !self.propagate() {
                self.resolve();
                wish = 0;
                continue;
            }
            let work = self.work();
            if work > end || (work >= look && stop.is_due()) {
                return Answer::Unknown;
            }
            if work >= look {
                look = work + PATIENCE;
            }
            self.work += 2;
            if let Some(&lit) = assumptions.get(self.assumed.len()) {
                match self.clauses.value(lit) {
                    Some(true) => {}
                    Some(false) => {
                        return Answer::Core(self.analysis.core(
                            &self.clauses,
                            &mut self.sums,
                            lit,
                        ));
                    }
                    None => self.clauses.decide(lit),
                }
                self.assumed.push((lit, self.clauses.level()));
            } else if self.clauses.assigned() == self.clauses.vars() {
                let vars = 0..self.clauses.vars() as u32;
                return Answer::Model(vars.map(|v| !self.clauses.is_false(Var(v).lit())).collect());
            } else {
                wish += wishes[wish..]
                    .iter()
                    .take_while(|&&l| self.clauses.value(l).is_some())
                    .count();
                let lit = wishes
                    .get(wish)
                    .copied()
                    .unwrap_or_else(|| self.clauses.pick());
                self.clauses.decide(lit);
            }
        }
        Answer::Core(Vec::new())
    }

    /// Learns from the conflict at hand and backjumps.
    fn resolve(&mut self) {
        let levels = self
            .conflict
            .iter()
            .map(|lit| self.clauses.level_of(lit.var()));
        let level = levels.max().unwrap_or(0);
        if level == 0 {
            self.refuted = true;
            return;
        }
        self.backjump(level);
        self.work += 30 + self.clauses.learnt() as u64 / 64;
        let learnt = self
            .analysis
            .clause(&mut self.clauses, &mut self.sums, &self.conflict);
        // splr does not count the clauses that it visits, and long ones take most of its time.
        self.work += 6 * learnt.len() as u64;
        if learnt.len() == 1 {
            self.backjump(0);
            self.clauses.imply(learnt[0]);
            return;
        }
        if learnt.len() > LONGEST {
            // The clause follows from the rows, so it may be kept for good, in pieces.
            self.add_clause(&learnt);
            return;
        }
        let level = self.clauses.level_of(learnt[1].var());
        self.leave(level);
        let rank = self.clauses.learn(&learnt, level);
        if self.clauses.learnt() > self.most_learnt {
            self.backjump(0);
            self.clauses.forget();
            self.most_learnt += 300;
        } else if self.restarts.is_due_after(rank) {
            self.backjump(self.assumed.last().map_or(0, |assumed| assumed.1));
        }
    }
}
