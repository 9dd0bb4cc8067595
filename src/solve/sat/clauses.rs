//! The one adapter around splr: its trail, clause store, unit propagation and variable order.
//!
//! splr's own `solve` takes no assumptions, gives no cores and cannot be interrupted, so the
//! search in [`super::oracle`] drives these parts itself. splr does not check its arguments, and
//! stays sound only while these hold:
//! - its saved trail is dropped after every backjump, as it cannot replay a linear row's reason;
//! - clauses are removed only at the root, where none is the reason of a literal;
//! - there are never more decision levels than variables;
//! - no clause is longer than [`LONGEST`].

use splr::assign::{AssignIF, PropagateIF, TrailSavingIF, VarManipulateIF, VarSelectIF};
use splr::cdb::{ClauseDBIF, ReductionType, property};
use splr::types::{
    ActivityIF, AssignReason, CNFDescription, ClauseIF, FlagIF, FlagVar, Instantiate, LitIF,
    PropertyDereference, RefClause,
};
use splr::{Config, SatSolverIF, Solver};

use crate::solve::problem::{Lit, Var};

/// splr keeps a position within a clause in 16 bits.
pub(super) const LONGEST: usize = 60_000;

/// Why a literal is on the trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Decision,
    Clause,
    /// It was given to [`Clauses::imply`].
    Row,
}

pub(super) struct Clauses {
    solver: Solver,
}

fn inward(lit: Lit) -> splr::types::Lit {
    splr::types::Lit::from((slot(lit.var()), lit.is_positive()))
}

fn outward(lit: splr::types::Lit) -> Lit {
    Var(lit.vi() as u32 - 1).is(bool::from(lit))
}

/// splr numbers variables from 1.
fn slot(var: Var) -> usize {
    var.index() + 1
}

impl Clauses {
    pub fn new(vars: usize) -> Clauses {
        let size = CNFDescription {
            num_of_variables: vars,
            ..CNFDescription::default()
        };
        Clauses {
            solver: Solver::instantiate(&Config::default(), &size),
        }
    }

    pub fn vars(&self) -> usize {
        self.solver.asg.num_vars
    }

    pub fn new_var(&mut self) -> Var {
        let var = Var(self.solver.add_var() as u32 - 1);
        // splr queues a variable for decision only when it is unassigned, which a new one never was.
        self.decide(var.is(false));
        self.backjump(self.level() - 1);
        var
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.solver
            .asg
            .assign(slot(lit.var()))
            .map(|value| value == lit.is_positive())
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.value(lit) == Some(false)
    }

    pub fn level(&self) -> usize {
        self.solver.asg.decision_level() as usize
    }

    #[inline]
    pub fn level_of(&self, var: Var) -> usize {
        self.solver.asg.level(slot(var)) as usize
    }

    /// How many variables have a value.
    pub fn assigned(&self) -> usize {
        self.solver.asg.stack_len()
    }

    /// The length of the trail when the level above `level` was opened.
    pub fn assigned_through(&self, level: usize) -> usize {
        if level < self.level() {
            self.solver.asg.len_upto(level as u32)
        } else {
            self.assigned()
        }
    }

    #[inline]
    pub fn trail(&self, position: usize) -> Lit {
        outward(self.solver.asg.stack(position))
    }

    /// Opens a level with `lit`, which has no value.
    pub fn decide(&mut self, lit: Lit) {
        self.solver.asg.assign_by_decision(inward(lit));
    }

    /// Sets `lit`, which has no value, for a reason that the caller remembers.
    pub fn imply(&mut self, lit: Lit) {
        self.solver
            .asg
            .assign_by_implication(inward(lit), AssignReason::None);
    }

    /// The most active variable without a value, in its saved phase. There must be one.
    pub fn pick(&mut self) -> Lit {
        outward(self.solver.asg.select_decision_literal())
    }

    pub fn set_phase(&mut self, lit: Lit) {
        self.solver
            .asg
            .var_mut(slot(lit.var()))
            .set(FlagVar::PHASE, lit.is_positive());
    }

    /// Notes that `var` took part in a conflict.
    pub fn reward(&mut self, var: Var) {
        self.solver.asg.reward_at_analysis(slot(var));
    }

    pub fn backjump(&mut self, level: usize) {
        self.solver.asg.cancel_until(level as u32);
        self.solver.asg.clear_saved_trail();
    }

    /// Unit propagation. On a conflict it returns false, with the false clause in `conflict`.
    pub fn propagate(&mut self, conflict: &mut Vec<Lit>) -> bool {
        let Solver { asg, cdb, .. } = &mut self.solver;
        let Err((lit, reason)) = asg.propagate_sandbox(cdb) else {
            return true;
        };
        conflict.clear();
        match reason {
            AssignReason::BinaryLink(from) => conflict.extend([outward(lit), !outward(from)]),
            AssignReason::Implication(id) => conflict.extend(cdb[id].iter().map(|&l| outward(l))),
            AssignReason::Decision(_) | AssignReason::None => {}
        }
        false
    }

    /// Why `var` has its value above the root. A clause's other literals go to `others`.
    pub fn reason(&self, var: Var, others: &mut Vec<Lit>) -> Reason {
        match self.solver.asg.reason(slot(var)) {
            AssignReason::Decision(_) => return Reason::Decision,
            AssignReason::None => return Reason::Row,
            AssignReason::BinaryLink(from) => others.push(!outward(from)),
            AssignReason::Implication(id) => {
                others.extend(self.solver.cdb[id].iter().skip(1).map(|&lit| outward(lit)));
            }
        }
        Reason::Clause
    }

    /// Stores for good a clause of two or more distinct variables, none with a value.
    pub fn add(&mut self, lits: &[Lit]) {
        self.store(lits, false);
    }

    /// Backjumps to `level` and sets the first literal by the learnt clause `lits`, whose second
    /// literal is of that level and the rest no later. Returns how many levels the clause spans.
    pub fn learn(&mut self, lits: &[Lit], level: usize) -> u16 {
        // Stored before the backjump, while the levels that rank it are still known.
        let stored = self.store(lits, true);
        self.backjump(level);
        let (reason, rank) = match stored {
            RefClause::Clause(id) if lits.len() > 2 => {
                (AssignReason::Implication(id), self.solver.cdb[id].rank)
            }
            _ => (AssignReason::BinaryLink(inward(!lits[1])), 1),
        };
        self.solver
            .asg
            .assign_by_implication(inward(lits[0]), reason);
        rank
    }

    fn store(&mut self, lits: &[Lit], learnt: bool) -> RefClause {
        let Solver { asg, cdb, .. } = &mut self.solver;
        cdb.new_clause(
            asg,
            &mut lits.iter().map(|&lit| inward(lit)).collect(),
            learnt,
        )
    }

    pub fn learnt(&self) -> usize {
        self.solver.cdb.derefer(property::Tusize::NumLearnt)
    }

    /// Drops the worse half of the learnt clauses. Only at the root.
    pub fn forget(&mut self) {
        let half = self.learnt() / 2;
        let Solver { asg, cdb, .. } = &mut self.solver;
        cdb.reduce(asg, ReductionType::LBDonADD(half));
    }

    /// The literals that a two-literal clause makes true once `lit` is.
    pub fn implied_by(&self, lit: Lit) -> impl Iterator<Item = Lit> {
        self.solver
            .cdb
            .binary_links(inward(!lit))
            .iter()
            .map(|&(other, _)| outward(other))
    }
}
