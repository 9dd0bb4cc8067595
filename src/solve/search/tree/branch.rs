//! Chooses the variable to branch on, by pseudo-costs that are initialised by strong branching.
//!
//! The pseudo-cost of a literal is how far the objective rose, on average, for each unit that its
//! value had to move when it was made true. It predicts the rise at other nodes. While a variable
//! has no such record, strong branching measures its rises with a few trial pivots.

use crate::solve::lp::relaxation::Relaxation;
use crate::solve::postsolve::Postsolve;
use crate::solve::problem::{Lit, Var};
use crate::solve::program::value_at;
use crate::solve::run::{Halt, Run};
use crate::solve::search::score::product_score;

/// The choice is made once so many candidates in a row were no better than the best.
const LOOKAHEAD: usize = 4;
/// A smaller move says too little about the rise for each unit.
const MIN_DISTANCE: f64 = 1e-3;
/// A child that was closed counts as having risen at most so many times as far as expected.
const MAX_CLOSED_RISE_RATIO: f64 = 4.0;

/// One way to go on from a node.
#[derive(Clone, Copy)]
pub struct Child {
    pub lit: Lit,
    /// How far the point is from making `lit` true.
    pub distance: f64,
    /// The rise of the objective that is expected.
    pub rise: f64,
}

/// How to go on from an open node.
pub enum Branching {
    /// Search both children, the more promising one first.
    Split([Child; 2]),
    /// Every wanted solution under this node has the literal.
    Implied(Lit),
}

/// The rises that one literal gave, for each unit that its value moved.
#[derive(Clone, Copy, Default)]
struct PseudoCost {
    total: f64,
    count: u32,
}

impl PseudoCost {
    fn mean(self) -> Option<f64> {
        (self.count > 0).then(|| self.total / f64::from(self.count))
    }
}

/// The pseudo-costs of making a variable 0 and of making it 1.
#[derive(Clone, Copy, Default)]
struct PseudoCosts {
    down: PseudoCost,
    up: PseudoCost,
}

impl PseudoCosts {
    /// The mean rise in the direction of `lit`, if there has been any.
    fn mean(&self, lit: Lit) -> Option<f64> {
        if lit.is_positive() {
            self.up.mean()
        } else {
            self.down.mean()
        }
    }

    fn record(&mut self, lit: Lit, rise_per_unit: f64) {
        let cost = if lit.is_positive() {
            &mut self.up
        } else {
            &mut self.down
        };
        cost.total += rise_per_unit;
        cost.count += 1;
    }

    fn are_initialised(&self) -> bool {
        self.down.count > 0 && self.up.count > 0
    }
}

/// Makes the branching decisions of one search, and learns from their results.
pub struct Brancher {
    by_var: Vec<PseudoCosts>,
    /// Over all variables. It stands in for a variable that has no record yet.
    overall: PseudoCosts,
}

impl Brancher {
    pub fn new(vars: usize) -> Brancher {
        Brancher {
            by_var: vec![PseudoCosts::default(); vars],
            overall: PseudoCosts::default(),
        }
    }

    /// Carries the pseudo-costs over to the variables that another presolve has left.
    pub fn project(&mut self, postsolve: &Postsolve) {
        self.by_var = postsolve.project(&self.by_var);
    }

    /// Records that the objective rose by `rise` in `child`.
    pub fn record_rise(&mut self, child: Child, rise: f64) {
        if child.distance > MIN_DISTANCE && rise.is_finite() {
            let rise_per_unit = rise.max(0.0) / child.distance;
            self.by_var[child.lit.var().index()].record(child.lit, rise_per_unit);
            self.overall.record(child.lit, rise_per_unit);
        }
    }

    /// Records a `child` that was closed. It showed no rise of its own, so it counts as having
    /// risen to the cutoff, within limits.
    pub fn record_closed(&mut self, child: Child, parent_objective: f64, cutoff: i64) {
        let to_cutoff = cutoff as f64 - parent_objective;
        let rise = to_cutoff
            .min(MAX_CLOSED_RISE_RATIO * child.rise)
            .max(child.rise);
        self.record_rise(child, rise);
    }

    /// Decides how to go on from the open `node`.
    pub fn choose(&mut self, node: &mut Relaxation, run: &mut Run) -> Result<Branching, Halt> {
        let candidates = self.ranked_candidates(node);
        if candidates.is_empty() {
            return self.split_whole_point(node).ok_or(Halt);
        }
        run.spend(2 * node.point.len() as u64 + 100 * candidates.len() as u64)?;

        let mut best = candidates[0];
        let mut best_score = 0.0;
        let mut tried_since_best = 0;
        let mut has_started_trials = false;
        for mut children in candidates {
            let var = children[0].lit.var();
            if !self.by_var[var.index()].are_initialised() {
                if !has_started_trials {
                    node.start_trials();
                    has_started_trials = true;
                }
                if let Some(implied) = self.strong_branch(&mut children, node, node.cutoff(run)) {
                    return Ok(Branching::Implied(implied));
                }
                node.report_work(run)?;
            }

            tried_since_best += 1;
            if score(&children) > best_score {
                best = children;
                best_score = score(&children);
                tried_since_best = 0;
            }
            if tried_since_best >= LOOKAHEAD {
                break;
            }
        }

        if best[1].rise < best[0].rise {
            best.swap(0, 1);
        }
        Ok(Branching::Split(best))
    }

    /// The children of each fractional decision, the best expected score first. If no decision is
    /// fractional, those of the other fractional variables.
    fn ranked_candidates(&self, node: &Relaxation) -> Vec<[Child; 2]> {
        let fractional = node
            .program
            .variables()
            .filter(|&var| node.is_branchable(var));
        let mut candidates: Vec<[Child; 2]> = fractional
            .map(|var| self.children(var, &node.point))
            .collect();

        // The decisions are the first variables.
        let decisions =
            candidates.partition_point(|[up, _]| node.program.is_decision(up.lit.var()));
        if decisions > 0 {
            candidates.truncate(decisions);
        }

        candidates.sort_by(|a, b| score(b).total_cmp(&score(a)));
        candidates
    }

    /// Splits a node whose point is whole, as is needed when more solutions are wanted. The child
    /// that holds the point comes first. `None` if no variable is free.
    fn split_whole_point(&self, node: &Relaxation) -> Option<Branching> {
        // Other solutions differ from the point in some decision, most often in one that is 1.
        let free = node
            .program
            .variables()
            .filter(|&var| node.propagator.is_free(var));
        let var = free.min_by_key(|&var| {
            let is_auxiliary = !node.program.is_decision(var);
            let is_zero = node.point[var.index()] < 0.5;
            (is_auxiliary, is_zero)
        })?;

        let mut children = self.children(var, &node.point);
        children.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        Some(Branching::Split(children))
    }

    /// Replaces the expected rise of each child by that of a trial. If a trial closes a child,
    /// returns the opposite literal, which must then hold.
    fn strong_branch(
        &mut self,
        children: &mut [Child; 2],
        node: &mut Relaxation,
        cutoff: i64,
    ) -> Option<Lit> {
        let objective = node.simplex.objective();
        for child in children {
            let Ok(child_objective) = node.trial(child.lit, cutoff) else {
                self.record_closed(*child, objective, cutoff);
                return Some(!child.lit);
            };
            child.rise = child_objective - objective;
            self.record_rise(*child, child.rise);
        }
        None
    }

    /// The children in which `var` is 1 and 0, with the rises that the pseudo-costs predict.
    fn children(&self, var: Var, point: &[f64]) -> [Child; 2] {
        [var.is(true), var.is(false)].map(|lit| {
            let distance = 1.0 - value_at(lit, point);
            let known_mean = self.by_var[var.index()]
                .mean(lit)
                .or(self.overall.mean(lit));
            Child {
                lit,
                distance,
                rise: known_mean.unwrap_or(1.0) * distance,
            }
        })
    }
}

fn score([first, second]: &[Child; 2]) -> f64 {
    product_score(first.rise, second.rise)
}
