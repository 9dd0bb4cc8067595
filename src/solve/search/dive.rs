//! A quick way to a good solution: fix variables one after another, without keeping the other sides.

use crate::solve::lp::relaxation::{NodeStatus, Relaxation};
use crate::solve::problem::{Lit, Var};
use crate::solve::program::is_fractional;
use crate::solve::run::{Halt, Run};

/// Once there is a solution, a dive may take so many times the work done before it.
const PATIENCE: u64 = 3;
/// Less work than this counts as this much.
const SHORT: u64 = 5_000_000;

/// From a solved node, keeps rounding up the decision that is nearest to 1. Leaves the node solved.
pub fn dive(node: &mut Relaxation, run: &mut Run) -> Result<NodeStatus, Halt> {
    let (known, basis) = (node.propagator.trail().len(), node.simplex.basis());
    let patience = run.work() + PATIENCE * run.work().max(SHORT);
    while let Some(lit) = nearest_to_one(node) {
        if run.work() > patience && run.pool.best().is_some() {
            break;
        }
        let before = node.propagator.trail().len();
        if node.enter(lit, run)? == NodeStatus::Closed {
            node.propagator.backtrack(before);
            if node.enter(!lit, run)? == NodeStatus::Closed {
                break;
            }
        }
    }
    node.propagator.backtrack(known);
    node.restore(&basis);
    node.solve(run)
}

fn nearest_to_one(node: &Relaxation) -> Option<Lit> {
    let value = |var: &Var| node.point[var.index()];
    let rank = |var: &Var| value(var) + f64::from(var.index() < node.program.decisions);
    let fractional = node
        .program
        .variables()
        .filter(|var| is_fractional(value(var)) && node.propagator.is_free(*var));
    fractional
        .max_by(|a, b| rank(a).total_cmp(&rank(b)))
        .map(Var::lit)
}
