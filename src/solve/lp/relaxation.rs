//! The linear relaxation under a partial assignment: the step that every LP-bounded search repeats.
//!
//! A partial assignment is called a *node*. The simplex's answers steer the search, but a node is
//! pruned or a variable fixed only by exact propagation or by a [`Certificate`]. A point counts as
//! a solution only after a check of every row in integers.

use super::certificate::Certificate;
use super::lazy_rows::LazyRows;
use super::simplex::{Basis, Checkpoint, Simplex, Termination};
use crate::solve::constraint::Infeasible;
use crate::solve::postsolve::{Postsolve, Reduced};
use crate::solve::problem::{Lit, Solution, Var};
use crate::solve::program::{INTEGRALITY_TOLERANCE, Program, is_fractional, value_at};
use crate::solve::propagate::{Propagator, common_prefix_len};
use crate::solve::run::{Halt, Run};

/// The pivots between two reports of work.
const PIVOTS_PER_BATCH: usize = 20;
/// One solve may take so many batches, and one more for every two rows or variables.
const BASE_BATCHES_PER_SOLVE: usize = 200;
const MAX_PIVOTS_PER_TRIAL: usize = 20;

/// What is known of the solutions under the current assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStatus {
    /// The pool needs no more of them.
    Closed,
    /// Some variable is free, and [`Relaxation::point`] suggests values.
    Open,
}

/// The current node of a search, with its linear relaxation.
///
/// A search moves to another node by changing the assignment in `propagator`. The simplex catches
/// up at the next solve.
pub struct Relaxation<'a> {
    pub program: &'a Program,
    /// Turns a solution of `program` into one for the pool.
    postsolve: &'a Postsolve,
    pub propagator: Propagator,
    pub simplex: Simplex,
    pub rows: LazyRows,
    /// The value of each variable at the last solve, from 0 to 1.
    pub point: Vec<f64>,
    /// The bound that the last solve proved.
    pub certificate: Certificate,
    /// The trail as the simplex last saw it.
    fixed_in_simplex: Vec<Lit>,
    /// What each trial of strong branching returns to.
    checkpoint: Checkpoint,
    work: u64,
}

impl<'a> Relaxation<'a> {
    /// Starts at the root, where every variable is free.
    pub fn new(reduced: &'a Reduced) -> Relaxation<'a> {
        let program = &reduced.program;
        Relaxation {
            program,
            postsolve: &reduced.postsolve,
            propagator: Propagator::new(program),
            simplex: Simplex::new(&program.objective.weights),
            rows: LazyRows::new(&program.rows),
            point: vec![0.0; program.vars()],
            certificate: Certificate::default(),
            fixed_in_simplex: Vec::new(),
            checkpoint: Checkpoint::default(),
            work: 20 * program.size(),
        }
    }

    /// The highest level of the objective that is worth a search.
    pub fn cutoff(&self, run: &Run) -> i64 {
        self.program.objective.level_within(run.pool.cutoff())
    }

    /// At an open node, a proved lower bound on the level of the objective.
    pub fn level(&self) -> i64 {
        self.certificate.level().max(self.propagator.least_level())
    }

    /// The same bound as a cost.
    pub fn cost_bound(&self) -> i128 {
        self.program.objective.cost(self.level())
    }

    /// Whether `var` is free and the point gives it no whole value.
    pub fn is_branchable(&self, var: Var) -> bool {
        is_fractional(self.point[var.index()]) && self.propagator.is_free(var)
    }

    /// Passes the work done since the last call on to `run`.
    pub fn report_work(&mut self, run: &mut Run) -> Result<(), Halt> {
        let work = std::mem::take(&mut self.work)
            + std::mem::take(&mut self.rows.work)
            + self.propagator.take_work()
            + self.simplex.take_work();
        run.spend(work)
    }

    /// Bounds the current assignment, and extends it by what the bound implies. Any solution met on
    /// the way is offered to `run`.
    pub fn solve(&mut self, run: &mut Run) -> Result<NodeStatus, Halt> {
        self.rows.count_solve();
        loop {
            self.report_work(run)?;

            // Propagation is cheap, and may settle the node by itself.
            let cutoff = self.cutoff(run);
            if self.propagator.propagate_cutoff(cutoff).is_err() {
                return Ok(NodeStatus::Closed);
            }
            if self.propagator.is_complete() {
                self.offer(self.propagator.complete_values(), run);
                return Ok(NodeStatus::Closed);
            }

            self.sync_simplex();
            if self.optimise(run)? == NodeStatus::Closed {
                return Ok(NodeStatus::Closed);
            }

            // A solution at the point may lower the cutoff. If it meets the bound and no decision
            // is free, the node holds nothing else that the pool could want.
            let solution_level = self.offer_point(run);
            let cutoff = self.cutoff(run);
            let meets_bound = solution_level.is_some_and(|level| level <= self.level());
            if self.level() > cutoff || (meets_bound && self.are_decisions_fixed()) {
                return Ok(NodeStatus::Closed);
            }

            // Fix variables by their reduced costs, and solve again if that cuts off the point.
            let trail_len = self.propagator.trail().len();
            if self
                .certificate
                .fix_variables(&mut self.propagator, cutoff)
                .is_err()
            {
                return Ok(NodeStatus::Closed);
            }
            if !self.propagator.is_complete() && self.point_agrees_after(trail_len) {
                return Ok(NodeStatus::Open);
            }
        }
    }

    /// Makes `lit` true and solves.
    pub fn enter(&mut self, lit: Lit, run: &mut Run) -> Result<NodeStatus, Halt> {
        if self.propagator.assign(lit).is_err() {
            return Ok(NodeStatus::Closed);
        }
        self.solve(run)
    }

    /// Like [`Relaxation::enter`], from a node that is solved and open. If the point lies in the
    /// child too, no solve is needed.
    pub fn descend(&mut self, lit: Lit, run: &mut Run) -> Result<NodeStatus, Halt> {
        let trail_len = self.propagator.trail().len();
        if self.propagator.assume(lit).is_err() {
            return Ok(NodeStatus::Closed);
        }

        let is_still_open = self.point_agrees_after(trail_len)
            && !self.are_decisions_fixed()
            && self.level() <= self.cutoff(run);
        if is_still_open {
            return Ok(NodeStatus::Open);
        }
        self.solve(run)
    }

    /// Whether the point agrees with the trail after its first `trail_len` literals.
    fn point_agrees_after(&self, trail_len: usize) -> bool {
        let new_lits = &self.propagator.trail()[trail_len..];
        new_lits
            .iter()
            .all(|&lit| value_at(lit, &self.point) > 1.0 - INTEGRALITY_TOLERANCE)
    }

    fn are_decisions_fixed(&self) -> bool {
        self.propagator.values()[..self.program.decisions]
            .iter()
            .all(Option::is_some)
    }

    /// Gives the simplex the current assignment, by changing only what differs from its last one.
    fn sync_simplex(&mut self) {
        let trail = self.propagator.trail();
        let common = common_prefix_len(&self.fixed_in_simplex, trail);
        let changes = self.fixed_in_simplex.len() + trail.len() - 2 * common;
        self.work += (common + 10 * changes) as u64;

        let undone = self.fixed_in_simplex.drain(common..);
        let added = &trail[common..];
        for lit in undone.chain(added.iter().copied()) {
            self.simplex
                .fix(lit.var().index(), self.propagator.value(lit.var()));
        }
        self.fixed_in_simplex.extend(added);
    }

    /// The objective at which the simplex may stop, because a certificate should then prune.
    fn objective_limit(&self, cutoff: i64) -> f64 {
        cutoff as f64 + self.simplex.perturbation_error()
    }

    /// Solves the simplex, adding violated rows as it goes. Leaves the point and the certificate.
    fn optimise(&mut self, run: &mut Run) -> Result<NodeStatus, Halt> {
        // Should rounding error make the simplex stall, any point will do to branch on.
        let max_batches = BASE_BATCHES_PER_SOLVE + (self.rows.all().len() + self.point.len()) / 2;
        let mut stops_at_cutoff = true;
        for _ in 0..max_batches {
            let cutoff = self.cutoff(run);
            let limit = if stops_at_cutoff {
                self.objective_limit(cutoff)
            } else {
                f64::INFINITY
            };
            let termination = self.simplex.iterate(limit, PIVOTS_PER_BATCH);
            self.report_work(run)?;

            match termination {
                Termination::PivotLimit => {}
                Termination::ObjectiveLimit => {
                    if self.prove_above(cutoff) {
                        return Ok(NodeStatus::Closed);
                    }
                    // The exact bound fell short, so go on to the optimum.
                    stops_at_cutoff = false;
                }
                Termination::Infeasible => {
                    if self.prove_infeasible() {
                        return Ok(NodeStatus::Closed);
                    }
                    break;
                }
                Termination::Optimal => {
                    self.simplex.read_point(&mut self.point);
                    let added = self.rows.activate_violated(&self.point, &mut self.simplex);
                    if added == 0 {
                        break;
                    }
                }
            }
        }

        self.simplex.read_point(&mut self.point);
        self.rows.mark_binding(&self.simplex);
        if self.prove_above(self.cutoff(run)) {
            return Ok(NodeStatus::Closed);
        }
        Ok(NodeStatus::Open)
    }

    /// Derives the certificate from the dual values, and returns whether it exceeds `cutoff`.
    fn prove_above(&mut self, cutoff: i64) -> bool {
        let weights = &self.program.objective.weights;
        let duals = self.simplex.duals();
        let values = self.propagator.values();
        self.work += 2 * self
            .certificate
            .derive(Some(weights), self.rows.all(), &duals, values);
        self.certificate.level() > cutoff
    }

    /// Derives the certificate from the Farkas ray, and returns whether it is a contradiction.
    fn prove_infeasible(&mut self) -> bool {
        let ray = self.simplex.farkas_ray();
        let values = self.propagator.values();
        self.work += 2 * self.certificate.derive(None, self.rows.all(), &ray, values);
        self.certificate.level() > 0
    }

    /// Takes out of the simplex the rows that have not bound lately, if there are enough of them.
    pub fn retire_idle_rows(&mut self) {
        self.rows.retire_idle(&mut self.simplex);
    }

    /// Makes the next solve start from `basis`, and brings back the rows that bind in it.
    pub fn restore(&mut self, basis: &Basis) {
        self.simplex.invalidate();
        for id in basis.row_ids() {
            self.rows.activate(id, &mut self.simplex);
        }
        self.simplex.restore(basis);
    }

    /// If the point is a solution, offers it and returns its level.
    fn offer_point(&mut self, run: &mut Run) -> Option<i64> {
        if self.point.iter().copied().any(is_fractional) {
            return None;
        }
        let values = self.propagator.values().iter().zip(&self.point);
        let rounded = values
            .map(|(fixed, &value)| fixed.unwrap_or(value > 0.5))
            .collect();
        self.offer(rounded, run)
    }

    /// If `values` satisfies every row, offers it and returns its level.
    fn offer(&mut self, values: Vec<bool>, run: &mut Run) -> Option<i64> {
        self.work += 2 * self.program.size();
        if !self.program.admits(&values) {
            return None;
        }

        let level = self.program.objective.level(&values);
        let cost = i64::try_from(self.program.objective.cost(level)).ok()?;
        run.offer(Solution {
            values: self.postsolve.restore(&values),
            cost,
        });
        Some(level)
    }

    /// Prepares for any number of calls of [`Relaxation::trial`] from the current node.
    pub fn start_trials(&mut self) {
        self.sync_simplex();
        self.simplex.save(&mut self.checkpoint);
    }

    /// One trial of strong branching: estimates the objective with `lit` true from a few pivots, or
    /// proves that no wanted solution has it. The node is left as it was.
    pub fn trial(&mut self, lit: Lit, cutoff: i64) -> Result<f64, Infeasible> {
        let trail_len = self.propagator.trail().len();
        if !self.propagator.try_assume(lit) {
            return Err(Infeasible);
        }

        self.sync_simplex();
        let limit = self.objective_limit(cutoff);
        let termination = self.simplex.iterate_reversibly(limit, MAX_PIVOTS_PER_TRIAL);
        let objective = self.simplex.objective();

        // The node's own certificate must outlast the trial.
        let node_certificate = std::mem::take(&mut self.certificate);
        let is_closed = match termination {
            Termination::ObjectiveLimit => self.prove_above(cutoff),
            Termination::Infeasible => self.prove_infeasible(),
            Termination::Optimal | Termination::PivotLimit => false,
        };
        self.certificate = node_certificate;

        let fixed_lits = self.fixed_in_simplex.drain(trail_len..);
        self.simplex
            .roll_back(&self.checkpoint, fixed_lits.map(|lit| lit.var().index()));
        self.propagator.backtrack(trail_len);
        if is_closed {
            Err(Infeasible)
        } else {
            Ok(objective)
        }
    }
}
