//! The linear relaxation under a partial assignment: the step that every LP-bounded search repeats.
//!
//! The simplex holds only the rows that have been violated lately. Its answers steer the search,
//! but a node is pruned or a variable fixed only by exact propagation or by a [`Certificate`], and
//! a point counts as a solution only after a check of every row in integers.

use super::certificate::Certificate;
use super::simplex::{Basis, Checkpoint, Ending, Simplex};
use crate::solve::postsolve::Reduced;
use crate::solve::problem::{Lit, Solution};
use crate::solve::program::{Constraint, Infeasible, Program, is_fractional, share};
use crate::solve::propagate::Propagator;
use crate::solve::run::{Halt, Run};

/// Pivots between two reports of work, and in one trial.
const BURST: usize = 20;
/// A smaller rise of the objective may be no more than its perturbation.
pub const SMALLEST_RISE: f64 = 1e-4;
/// A row leaves the simplex after so many solves in which it did not bind.
const IDLE_SOLVES: u32 = 30;

/// What is known of the solutions under the current assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStatus {
    /// The pool needs none of them.
    Closed,
    /// Some variable is free, and [`Relaxation::point`] suggests values.
    Open,
}

#[derive(Clone, Copy, Default)]
struct RowUse {
    in_simplex: bool,
    /// The last solve in which it was added or binding.
    last_needed: u32,
}

pub struct Relaxation<'a> {
    pub program: &'a Program,
    reduced: &'a Reduced,
    pub propagator: Propagator,
    pub simplex: Simplex,
    /// The program's rows, then the cuts.
    pub rows: Vec<Constraint>,
    pub point: Vec<f64>,
    /// Of the last solve.
    pub certificate: Certificate,
    uses: Vec<RowUse>,
    /// The rows that are checked against each point.
    watched: Vec<usize>,
    /// The literals that are fixed in the simplex.
    applied: Vec<Lit>,
    checkpoint: Checkpoint,
    solves: u32,
    work: u64,
}

impl<'a> Relaxation<'a> {
    pub fn new(reduced: &'a Reduced) -> Relaxation<'a> {
        let program = &reduced.program;
        Relaxation {
            program,
            reduced,
            propagator: Propagator::new(program),
            simplex: Simplex::new(&program.objective.weights),
            rows: program.rows.clone(),
            point: vec![0.0; program.vars()],
            certificate: Certificate::default(),
            uses: vec![RowUse::default(); program.rows.len()],
            watched: (0..program.rows.len()).collect(),
            applied: Vec::new(),
            checkpoint: Checkpoint::default(),
            solves: 0,
            work: 20 * program.size(),
        }
    }

    /// The highest level of the objective that is worth a search.
    pub fn cutoff(&self, run: &Run) -> i64 {
        self.program.objective.level_within(run.pool.cutoff())
    }

    /// After an open verdict, a proved lower bound on the level of the objective.
    pub fn level(&self) -> i64 {
        self.certificate.level().max(self.propagator.least_level())
    }

    pub fn report_work(&mut self, run: &mut Run) -> Result<(), Halt> {
        run.spend(
            std::mem::take(&mut self.work) + self.propagator.take_work() + self.simplex.take_work(),
        )
    }

    /// Bounds the current assignment, and extends it by what the bound implies.
    pub fn solve(&mut self, run: &mut Run) -> Result<NodeStatus, Halt> {
        self.solves += 1;
        loop {
            self.report_work(run)?;
            let cutoff = self.cutoff(run);
            if self
                .propagator
                .cut_off(cutoff)
                .and_then(|()| self.propagator.propagate())
                .is_err()
            {
                return Ok(NodeStatus::Closed);
            }
            if self.propagator.trail().len() == self.program.vars() {
                self.offer(
                    self.propagator.values().iter().flatten().copied().collect(),
                    run,
                );
                return Ok(NodeStatus::Closed);
            }
            self.apply_assignment();
            if self.optimise(run)? == NodeStatus::Closed {
                return Ok(NodeStatus::Closed);
            }
            let reached = self.offer_point(run);
            let cutoff = self.cutoff(run);
            if self.level() > cutoff
                || reached.is_some_and(|level| level <= self.level() && self.is_decided())
            {
                return Ok(NodeStatus::Closed);
            }
            let known = self.propagator.trail().len();
            if fix_implied(&mut self.propagator, &self.certificate, cutoff).is_err() {
                return Ok(NodeStatus::Closed);
            }
            if self.propagator.trail().len() < self.program.vars() && self.point_keeps(known) {
                return Ok(NodeStatus::Open);
            }
        }
    }

    /// Whether the point agrees with the trail after its first `known` literals.
    fn point_keeps(&self, known: usize) -> bool {
        self.propagator.trail()[known..]
            .iter()
            .all(|&lit| share(lit, &self.point) > 1.0 - 1e-6)
    }

    fn is_decided(&self) -> bool {
        self.propagator.values()[..self.program.decisions]
            .iter()
            .all(Option::is_some)
    }

    /// Goes from an open node to its child in which `lit` holds. While the point at hand lies in
    /// that child too, it needs no solve.
    pub fn descend(&mut self, lit: Lit, run: &mut Run) -> Result<NodeStatus, Halt> {
        let known = self.propagator.trail().len();
        if self.propagator.assume(lit).is_err() {
            return Ok(NodeStatus::Closed);
        }
        if self.point_keeps(known) && !self.is_decided() && self.level() <= self.cutoff(run) {
            return Ok(NodeStatus::Open);
        }
        self.solve(run)
    }

    /// Makes `lit` true and solves.
    pub fn enter(&mut self, lit: Lit, run: &mut Run) -> Result<NodeStatus, Halt> {
        if self.propagator.assign(lit).is_err() {
            Ok(NodeStatus::Closed)
        } else {
            self.solve(run)
        }
    }

    fn apply_assignment(&mut self) {
        let trail = self.propagator.trail();
        let common = self
            .applied
            .iter()
            .zip(trail)
            .take_while(|(a, b)| a == b)
            .count();
        self.work += (common + 10 * (self.applied.len() + trail.len() - 2 * common)) as u64;
        for lit in self
            .applied
            .drain(common..)
            .chain(trail[common..].iter().copied())
        {
            self.simplex
                .fix(lit.var().index(), self.propagator.value(lit.var()));
        }
        self.applied.extend(&trail[common..]);
    }

    /// The objective at which the simplex may stop, because a certificate should then prune.
    fn limit(&self, cutoff: i64) -> f64 {
        cutoff as f64 + self.simplex.noise()
    }

    /// Solves the simplex, adding violated rows, and derives the certificate.
    fn optimise(&mut self, run: &mut Run) -> Result<NodeStatus, Halt> {
        let mut heeds_cutoff = true;
        // Should rounding error make the simplex stall, any point will do to branch on.
        for _ in 0..200 + (self.rows.len() + self.point.len()) / 2 {
            let cutoff = self.cutoff(run);
            let ending = self.simplex.iterate(
                if heeds_cutoff {
                    self.limit(cutoff)
                } else {
                    f64::INFINITY
                },
                BURST,
            );
            self.report_work(run)?;
            match ending {
                Ending::Paused => {}
                Ending::Exceeded | Ending::Infeasible if self.proves_closed(ending, cutoff) => {
                    return Ok(NodeStatus::Closed);
                }
                Ending::Exceeded => heeds_cutoff = false,
                Ending::Infeasible => break,
                Ending::Optimal if self.add_violated_rows() => {}
                Ending::Optimal => break,
            }
        }
        self.simplex.read_point(&mut self.point);
        self.simplex
            .rows()
            .filter(|row| row.1)
            .for_each(|(id, _)| self.uses[id].last_needed = self.solves);
        Ok(if self.proves_closed(Ending::Optimal, self.cutoff(run)) {
            NodeStatus::Closed
        } else {
            NodeStatus::Open
        })
    }

    fn proves_closed(&mut self, ending: Ending, cutoff: i64) -> bool {
        let (weights, multipliers, most) = match ending {
            Ending::Infeasible => (None, self.simplex.ray(), 0),
            _ => (
                Some(&self.program.objective.weights[..]),
                self.simplex.duals(),
                cutoff,
            ),
        };
        self.work += 2 * self.certificate.derive(
            weights,
            &self.rows,
            &multipliers,
            self.propagator.values(),
        );
        self.certificate.level() > most
    }

    fn add_violated_rows(&mut self) -> bool {
        self.simplex.read_point(&mut self.point);
        let mut violated = Vec::new();
        for &id in self.watched.iter().filter(|&&id| !self.uses[id].in_simplex) {
            let row = &self.rows[id];
            self.work += 4 + row.terms.len() as u64;
            let violation = row.violation(&self.point) / row.largest as f64;
            if violation > 1e-7 {
                violated.push((violation, id));
            }
        }
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        violated.truncate(50 + self.point.len());
        violated.iter().for_each(|&(_, id)| self.activate(id));
        !violated.is_empty()
    }

    fn activate(&mut self, id: usize) {
        if !self.uses[id].in_simplex {
            self.uses[id] = RowUse {
                in_simplex: true,
                last_needed: self.solves,
            };
            self.simplex.add_row(id, &self.rows[id]);
        }
    }

    /// Adds a row that every wanted solution keeps.
    pub fn add_cut(&mut self, cut: Constraint) {
        self.watched.push(self.rows.len());
        self.rows.push(cut);
        self.uses.push(RowUse::default());
        self.activate(self.rows.len() - 1);
    }

    /// Takes out of the simplex the rows that have not bound lately, if there are enough of them.
    pub fn retire_idle_rows(&mut self) {
        let (uses, now) = (&mut self.uses, self.solves);
        let is_idle = |row: RowUse| row.last_needed + IDLE_SOLVES < now;
        if self
            .simplex
            .rows()
            .filter(|&(id, _)| is_idle(uses[id]))
            .count()
            * 10
            > self.simplex.rows().len()
        {
            self.simplex.remove_rows(|id| {
                uses[id].in_simplex = !is_idle(uses[id]);
                !uses[id].in_simplex
            });
        }
    }

    /// Gives up the cuts that have not bound in the last `solves` solves.
    pub fn drop_idle_cuts(&mut self, solves: u32) {
        let (uses, first_cut, now) = (&mut self.uses, self.program.rows.len(), self.solves);
        self.simplex.remove_rows(|id| {
            uses[id].in_simplex = id < first_cut || uses[id].last_needed + solves > now;
            !uses[id].in_simplex
        });
        self.watched
            .retain(|&id| id < first_cut || uses[id].in_simplex);
    }

    /// The ids of the program's rows and of the cuts that are still in use.
    pub fn live_rows(&self) -> &[usize] {
        &self.watched
    }

    pub fn restore(&mut self, basis: &Basis) {
        self.simplex.invalidate();
        basis.row_ids().for_each(|id| self.activate(id));
        self.simplex.restore(basis);
    }

    /// If the point is a solution, offers it and returns its level.
    fn offer_point(&mut self, run: &mut Run) -> Option<i64> {
        if self.point.iter().copied().any(is_fractional) {
            return None;
        }
        let rounded = self
            .propagator
            .values()
            .iter()
            .zip(&self.point)
            .map(|(value, &x)| value.unwrap_or(x > 0.5));
        self.offer(rounded.collect(), run)
    }

    fn offer(&mut self, values: Vec<bool>, run: &mut Run) -> Option<i64> {
        self.work += 2 * self.program.size();
        let level = self
            .program
            .admits(&values)
            .then(|| self.program.objective.level(&values))?;
        let cost = i64::try_from(self.program.objective.cost(level)).ok()?;
        run.offer(Solution {
            values: self.reduced.postsolve.raise(&values),
            cost,
        });
        Some(level)
    }

    /// Prepares for [`Relaxation::try_out`] from the current assignment.
    pub fn start_trials(&mut self) {
        self.apply_assignment();
        self.simplex.save(&mut self.checkpoint);
    }

    /// Estimates the objective with `lit` true, or proves that no wanted solution has it.
    pub fn try_out(&mut self, lit: Lit, cutoff: i64) -> Result<f64, Infeasible> {
        let known = self.propagator.trail().len();
        let estimate = self.propagator.assume(lit).and_then(|()| {
            self.apply_assignment();
            let ending = self.simplex.try_out(self.limit(cutoff), BURST);
            let closed = matches!(ending, Ending::Exceeded | Ending::Infeasible) && {
                // The node's own certificate must outlast the trial.
                let own = std::mem::take(&mut self.certificate);
                let closed = self.proves_closed(ending, cutoff);
                self.certificate = own;
                closed
            };
            let objective = self.simplex.objective();
            self.simplex.roll_back(
                &self.checkpoint,
                self.applied.drain(known..).map(|lit| lit.var().index()),
            );
            if closed {
                Err(Infeasible)
            } else {
                Ok(objective)
            }
        });
        self.propagator.backtrack(known);
        estimate
    }
}

/// Fixes the free variables whose other value would lift `certificate` above `cutoff`. The
/// certificate must have been derived under a part of the current assignment.
pub fn fix_implied(
    propagator: &mut Propagator,
    certificate: &Certificate,
    cutoff: i64,
) -> Result<(), Infeasible> {
    for lit in certificate.implied(cutoff) {
        if propagator.is_free(lit.var()) {
            propagator.assign(lit)?;
        }
    }
    propagator.cut_off(cutoff)?;
    propagator.propagate()
}
