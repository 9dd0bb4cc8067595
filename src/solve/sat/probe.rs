//! Many questions of the form "can this literal hold?", put to one warm linear relaxation.
//!
//! Clauses are poor at proving that a sum cannot be small enough, which the relaxation often shows
//! in a few pivots. Each question is a depth-first search from the same root, so the basis and the
//! branching records carry over. The objective only steers: the first solution answers.

use super::Verdict;
use crate::solve::lp::relaxation::{NodeStatus, Relaxation};
use crate::solve::pool::{Pool, UNBOUNDED, Wanted};
use crate::solve::postsolve::{Postsolve, Reduced};
use crate::solve::problem::{Lit, Problem, Var};
use crate::solve::program::{Program, is_fractional};
use crate::solve::run::{Halt, Run};
use crate::solve::stop::Stop;

/// A problem in the form that a [`Prober`] works on.
pub struct Ground(Reduced);

impl Ground {
    /// `None` when a row can never hold.
    pub fn new(problem: &Problem) -> Option<Ground> {
        let Problem {
            vars,
            decisions,
            rows,
            objective,
        } = problem;
        let program = Program::new(*vars, *decisions, rows, objective).ok()?;
        Some(Ground(Reduced {
            program,
            postsolve: Postsolve::default(),
        }))
    }
}

pub struct Prober<'a> {
    node: Relaxation<'a>,
    /// How often each variable was the last choice before a dead end.
    failures: Vec<f64>,
    is_refuted: bool,
}

impl<'a> Prober<'a> {
    pub fn new(ground: &'a Ground) -> Prober<'a> {
        let mut node = Relaxation::new(&ground.0);
        let is_refuted = node.propagator.propagate().is_err();
        Prober {
            failures: vec![0.0; node.program.vars()],
            node,
            is_refuted,
        }
    }

    /// Makes `lit` hold in all later questions.
    pub fn require(&mut self, lit: Lit) {
        self.is_refuted = self.is_refuted || self.node.propagator.assume(lit).is_err();
    }

    /// Whether `lits` can hold, if about `work` nanoseconds of search, counted, can tell.
    pub fn attempt(&mut self, lits: &[Lit], work: u64, stop: &Stop) -> Verdict<()> {
        if self.is_refuted {
            return Verdict::Refuted(Vec::new());
        }
        let decisions = self.node.program.decisions;
        // A full pool would lower the cutoff, which the relaxation keeps for good.
        let wanted = Wanted {
            count: usize::MAX,
            ..Wanted::BEST
        };
        let mut run = Run::new(Pool::new(wanted, decisions, UNBOUNDED), stop, None);
        run.work_limit = work;
        let root = self.node.propagator.trail().len();
        let ending = match lits
            .iter()
            .try_for_each(|&lit| self.node.propagator.assume(lit))
        {
            Ok(()) => self.descend(&mut run),
            Err(_) => Ok(()),
        };
        self.node.propagator.backtrack(root);
        self.node.retire_idle_rows();
        match (run.pool.best(), ending) {
            (Some(found), _) => Verdict::Witness(found.values[..decisions].to_vec()),
            (None, Ok(())) => Verdict::Refuted(Vec::new()),
            (None, Err(Halt)) => Verdict::Unknown,
        }
    }

    /// Searches below the current assignment until the pool has a solution or nothing is left.
    fn descend(&mut self, run: &mut Run) -> Result<(), Halt> {
        let mut is_open = self.node.solve(run)? == NodeStatus::Open;
        let mut waiting = Vec::new();
        while run.pool.best().is_none() {
            if is_open {
                let (known, var) = (
                    self.node.propagator.trail().len(),
                    self.branch().ok_or(Halt)?,
                );
                waiting.extend([(known, var.is(false)), (known, var.is(true))]);
            }
            let Some((known, lit)) = waiting.pop() else {
                break;
            };
            self.node.propagator.backtrack(known);
            is_open = self.node.enter(lit, run)? == NodeStatus::Open;
            self.failures[lit.var().index()] += f64::from(!is_open);
        }
        Ok(())
    }

    /// A fractional decision, the more so and the more often fatal the better.
    fn branch(&self) -> Option<Var> {
        let node = &self.node;
        let rank = |var: &Var| {
            let value = node.point[var.index()];
            let doubt = value.min(1.0 - value) * (1.0 + self.failures[var.index()]).sqrt();
            (
                is_fractional(value),
                var.index() < node.program.decisions,
                (doubt * 1e6) as u64,
            )
        };
        node.program
            .variables()
            .filter(|&var| node.propagator.is_free(var))
            .max_by_key(rank)
    }
}
