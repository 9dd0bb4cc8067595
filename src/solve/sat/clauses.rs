//! The one adapter around splr: its trail, clause store, unit propagation and variable order.
//!
//! The *trail* lists the literals that are true, in the order that they were set. Each decision
//! opens a new *level* of it. Level 0, the *root*, holds what is true without any decision.
//!
//! splr's own `solve` takes no assumptions, gives no cores and cannot be interrupted, so the
//! search in [`super::oracle`] drives these parts itself. splr does not check its arguments, and
//! stays sound only while these hold:
//! - its saved trail is dropped after every backjump, as it cannot replay a linear row's reason;
//! - clauses are removed only at the root, where none is the reason of a literal;
//! - there are never more decision levels than variables;
//! - no clause is longer than [`MAX_CLAUSE_LENGTH`].

use splr::assign::{AssignIF, PropagateIF, TrailSavingIF, VarManipulateIF, VarSelectIF};
use splr::cdb::{ClauseDBIF, ReductionType, property};
use splr::types::{
    ActivityIF, AssignReason, CNFDescription, ClauseIF, FlagIF, FlagVar, Instantiate, LitIF,
    PropertyDereference, RefClause,
};
use splr::{Config, SatSolverIF, Solver};

use crate::solve::problem::{Lit, Var};

/// The most literals in one clause. splr keeps a position within a clause in 16 bits.
pub(super) const MAX_CLAUSE_LENGTH: usize = 60_000;

/// Propagation found a clause or a row that the trail makes false.
pub(super) struct Conflict;

/// Why a literal is on the trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Decision,
    Clause,
    /// A linear row set it, through [`Clauses::imply`].
    Row,
}

/// Whether a stored clause may be forgotten again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Retention {
    Permanent,
    Learnt,
}

/// The clauses and the trail.
pub(super) struct Clauses {
    solver: Solver,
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

    pub fn var_count(&self) -> usize {
        self.solver.asg.num_vars
    }

    pub fn new_var(&mut self) -> Var {
        let var = Var(self.solver.add_var() as u32 - 1);
        // splr queues a variable for decision only when it loses a value, so give it one briefly.
        self.decide(var.is(false));
        self.backjump(self.level() - 1);
        var
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.solver.asg.assign(splr_var(lit.var()));
        value.map(|value| value == lit.is_positive())
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.value(lit) == Some(false)
    }

    /// The present decision level.
    pub fn level(&self) -> usize {
        self.solver.asg.decision_level() as usize
    }

    /// The level at which `var`, which has a value, got it.
    #[inline]
    pub fn level_of(&self, var: Var) -> usize {
        self.solver.asg.level(splr_var(var)) as usize
    }

    /// How many variables have a value.
    pub fn trail_len(&self) -> usize {
        self.solver.asg.stack_len()
    }

    /// How many variables got their value at `level` or below.
    pub fn trail_len_at(&self, level: usize) -> usize {
        if level < self.level() {
            self.solver.asg.len_upto(level as u32)
        } else {
            self.trail_len()
        }
    }

    /// The literal at `position` on the trail.
    #[inline]
    pub fn trail(&self, position: usize) -> Lit {
        from_splr(self.solver.asg.stack(position))
    }

    /// Opens a level with `lit`, which has no value.
    pub fn decide(&mut self, lit: Lit) {
        self.solver.asg.assign_by_decision(to_splr(lit));
    }

    /// Sets `lit`, which has no value, for a reason that the caller remembers.
    pub fn imply(&mut self, lit: Lit) {
        let asg = &mut self.solver.asg;
        asg.assign_by_implication(to_splr(lit), AssignReason::None);
    }

    /// The most active variable without a value, in its saved phase. There must be one.
    pub fn pick_decision(&mut self) -> Lit {
        from_splr(self.solver.asg.select_decision_literal())
    }

    /// Makes `lit` the saved phase of its variable: the value that a decision tries first.
    pub fn set_phase(&mut self, lit: Lit) {
        let var = self.solver.asg.var_mut(splr_var(lit.var()));
        var.set(FlagVar::PHASE, lit.is_positive());
    }

    /// Notes that `var` took part in a conflict, which makes it more likely to be decided on.
    pub fn bump_activity(&mut self, var: Var) {
        self.solver.asg.reward_at_analysis(splr_var(var));
    }

    /// Undoes all levels above `level`.
    pub fn backjump(&mut self, level: usize) {
        self.solver.asg.cancel_until(level as u32);
        self.solver.asg.clear_saved_trail();
    }

    /// Unit propagation. On a conflict, `false_clause` is replaced by the clause that is false.
    pub fn propagate(&mut self, false_clause: &mut Vec<Lit>) -> Result<(), Conflict> {
        let Solver { asg, cdb, .. } = &mut self.solver;
        let Err((lit, reason)) = asg.propagate_sandbox(cdb) else {
            return Ok(());
        };

        false_clause.clear();
        match reason {
            AssignReason::BinaryLink(cause) => {
                false_clause.extend([from_splr(lit), !from_splr(cause)]);
            }
            AssignReason::Implication(id) => {
                false_clause.extend(cdb[id].iter().map(|&lit| from_splr(lit)));
            }
            AssignReason::Decision(_) | AssignReason::None => {}
        }
        Err(Conflict)
    }

    /// Why `var`, which is not fixed at the root, has its value. If a clause set it, that clause's
    /// other literals are appended to `antecedents`.
    pub fn reason(&self, var: Var, antecedents: &mut Vec<Lit>) -> Reason {
        match self.solver.asg.reason(splr_var(var)) {
            AssignReason::Decision(_) => Reason::Decision,
            AssignReason::None => Reason::Row,
            AssignReason::BinaryLink(cause) => {
                antecedents.push(!from_splr(cause));
                Reason::Clause
            }
            AssignReason::Implication(id) => {
                // splr keeps the implied literal first.
                let others = self.solver.cdb[id].iter().skip(1);
                antecedents.extend(others.map(|&lit| from_splr(lit)));
                Reason::Clause
            }
        }
    }

    /// Stores for good a clause of two or more distinct variables, none of which has a value.
    pub fn add(&mut self, lits: &[Lit]) {
        self.store(lits, Retention::Permanent);
    }

    /// Stores the learnt clause `lits`, backjumps to `level`, and sets the clause's first literal.
    /// The second literal must be of that level, and the rest of no later one.
    ///
    /// It returns the clause's literal block distance (LBD): how many levels the clause spans.
    pub fn learn(&mut self, lits: &[Lit], level: usize) -> u16 {
        // The clause is stored before the backjump, while the levels for its LBD are still known.
        let stored = self.store(lits, Retention::Learnt);
        self.backjump(level);

        let asserted = to_splr(lits[0]);
        let Solver { asg, cdb, .. } = &mut self.solver;
        match stored {
            RefClause::Clause(id) if lits.len() > 2 => {
                asg.assign_by_implication(asserted, AssignReason::Implication(id));
                cdb[id].rank
            }
            _ => {
                asg.assign_by_implication(asserted, AssignReason::BinaryLink(to_splr(!lits[1])));
                1
            }
        }
    }

    fn store(&mut self, lits: &[Lit], retention: Retention) -> RefClause {
        let mut clause = lits.iter().map(|&lit| to_splr(lit)).collect();
        let Solver { asg, cdb, .. } = &mut self.solver;
        cdb.new_clause(asg, &mut clause, retention == Retention::Learnt)
    }

    pub fn learnt_count(&self) -> usize {
        self.solver.cdb.derefer(property::Tusize::NumLearnt)
    }

    /// Drops the half of the learnt clauses that has the higher LBD. Call it only at the root.
    pub fn forget_worse_half(&mut self) {
        let half = self.learnt_count() / 2;
        let Solver { asg, cdb, .. } = &mut self.solver;
        cdb.reduce(asg, ReductionType::LBDonADD(half));
    }

    /// The literals that a two-literal clause makes true once `lit` is.
    pub fn implied_by(&self, lit: Lit) -> impl Iterator<Item = Lit> {
        let links = self.solver.cdb.binary_links(to_splr(!lit));
        links.iter().map(|&(other, _)| from_splr(other))
    }
}

/// splr numbers variables from 1.
fn splr_var(var: Var) -> usize {
    var.index() + 1
}

fn to_splr(lit: Lit) -> splr::types::Lit {
    splr::types::Lit::from((splr_var(lit.var()), lit.is_positive()))
}

fn from_splr(lit: splr::types::Lit) -> Lit {
    Var(lit.vi() as u32 - 1).is(bool::from(lit))
}
