//! Many questions of the form "can these literals hold?", put to one warm linear relaxation.
//!
//! Clauses are poor at proving that a sum cannot be small enough, which the relaxation often shows
//! in a few pivots. Each question is a depth-first branch and bound from the same root, so the
//! simplex basis and the branching history carry over. The objective only steers the search: the
//! first solution answers the question.

use std::cell::OnceCell;

use super::verdict::Verdict;
use crate::solve::lp::relaxation::{NodeStatus, Relaxation};
use crate::solve::pool::{Pool, UNBOUNDED, Wanted};
use crate::solve::postsolve::{Postsolve, Reduced};
use crate::solve::problem::{Lit, Problem, Var};
use crate::solve::program::{Program, is_fractional};
use crate::solve::run::{Halt, Run};
use crate::solve::stop::Stop;

/// Branching scores are compared as whole numbers, after they are multiplied by this.
const SCORE_SCALE: f64 = 1e6;

/// A problem in the form that a [`Prober`] borrows. It is not presolved, since presolve may drop
/// solutions that a question asks about.
pub struct ProbeProblem(Reduced);

impl ProbeProblem {
    /// It is `None` when a row of `problem` can never hold.
    pub fn new(problem: &Problem) -> Option<ProbeProblem> {
        let Problem {
            vars,
            decisions,
            rows,
            objective,
        } = problem;
        let program = Program::new(*vars, *decisions, rows, objective).ok()?;
        Some(ProbeProblem(Reduced {
            program,
            postsolve: Postsolve::default(),
        }))
    }
}

/// Answers questions about one [`ProbeProblem`].
pub struct Prober<'a> {
    relaxation: Relaxation<'a>,
    /// For each variable, how often branching on it has led straight to a dead end.
    dead_ends: Vec<f64>,
    /// Whether the problem is known to have no solution at all.
    is_refuted: bool,
}

/// A node that is yet to be searched.
struct OpenNode {
    /// The length of the trail at its parent.
    parent_trail: usize,
    /// The literal that it adds.
    lit: Lit,
}

impl<'a> Prober<'a> {
    pub fn new(problem: &'a ProbeProblem) -> Prober<'a> {
        let mut relaxation = Relaxation::new(&problem.0);
        let is_refuted = relaxation.propagator.propagate().is_err();
        Prober {
            dead_ends: vec![0.0; relaxation.program.vars()],
            relaxation,
            is_refuted,
        }
    }

    /// Makes `lit` hold in all later questions.
    pub fn require(&mut self, lit: Lit) {
        if !self.is_refuted {
            self.is_refuted = self.relaxation.propagator.assume(lit).is_err();
        }
    }

    /// Whether `lits` can hold. It gives up after about `work` nanoseconds, counted and not timed.
    pub fn attempt(&mut self, lits: &[Lit], work: u64, stop: &Stop) -> Verdict<()> {
        if self.is_refuted {
            return Verdict::Refuted(Vec::new());
        }

        // The pool must never be full. That would lower the cutoff, which the relaxation would keep
        // for all later questions.
        let wanted = Wanted {
            count: usize::MAX,
            ..Wanted::BEST
        };
        let decisions = self.relaxation.program.decisions;
        let mut run = Run::new(Pool::new(wanted, decisions, UNBOUNDED), stop, None);
        run.work_limit = work;

        let root_trail = self.relaxation.propagator.trail().len();
        let ending = self.search_under(lits, &mut run);
        self.relaxation.propagator.backtrack(root_trail);
        self.relaxation.retire_idle_rows();

        match (run.pool.best(), ending) {
            (Some(solution), _) => Verdict::Witness(solution.values[..decisions].to_vec()),
            (None, Ok(())) => Verdict::Refuted(Vec::new()),
            (None, Err(Halt)) => Verdict::Unknown,
        }
    }

    /// Assumes `lits`, and searches until the pool of `run` has a solution or no node is left.
    fn search_under(&mut self, lits: &[Lit], run: &mut Run) -> Result<(), Halt> {
        for &lit in lits {
            if self.relaxation.propagator.assume(lit).is_err() {
                return Ok(());
            }
        }

        let mut status = self.relaxation.solve(run)?;
        let mut stack = Vec::new();
        while run.pool.best().is_none() {
            // The child that sets the variable to 1 goes on top, to be searched first.
            if status == NodeStatus::Open {
                let parent_trail = self.relaxation.propagator.trail().len();
                let var = self.branching_variable().ok_or(Halt)?;
                for lit in [var.is(false), var.is(true)] {
                    stack.push(OpenNode { parent_trail, lit });
                }
            }

            let Some(node) = stack.pop() else {
                break;
            };
            self.relaxation.propagator.backtrack(node.parent_trail);
            status = self.relaxation.enter(node.lit, run)?;
            if status != NodeStatus::Open {
                self.dead_ends[node.lit.var().index()] += 1.0;
            }
        }
        Ok(())
    }

    /// The free variable to branch on. Fractional variables come first, and among them decisions.
    /// After that it is the furthest from a whole number, weighted by its dead ends.
    fn branching_variable(&self) -> Option<Var> {
        let relaxation = &self.relaxation;
        let variables = relaxation.program.variables();
        let free = variables.filter(|&var| relaxation.propagator.is_free(var));

        free.max_by_key(|var| {
            let value = relaxation.point[var.index()];
            let is_decision = var.index() < relaxation.program.decisions;
            let score = value.min(1.0 - value) * (1.0 + self.dead_ends[var.index()]).sqrt();
            (
                is_fractional(value),
                is_decision,
                (score * SCORE_SCALE) as u64,
            )
        })
    }
}

/// A [`Prober`] that is not built until it is needed.
pub(super) struct LazyProber<'a> {
    /// A prober borrows its problem, so the caller provides the place for that.
    problem: &'a OnceCell<Option<ProbeProblem>>,
    prober: Option<Prober<'a>>,
}

impl<'a> LazyProber<'a> {
    pub fn new(problem: &'a OnceCell<Option<ProbeProblem>>) -> LazyProber<'a> {
        LazyProber {
            problem,
            prober: None,
        }
    }

    /// The prober of the problem that `build` gave the first time. It is `None` if a row of that
    /// problem can never hold.
    pub fn get(&mut self, build: impl FnOnce() -> Problem) -> Option<&mut Prober<'a>> {
        let problem = self
            .problem
            .get_or_init(|| ProbeProblem::new(&build()))
            .as_ref()?;
        Some(self.prober.get_or_insert_with(|| Prober::new(problem)))
    }
}
