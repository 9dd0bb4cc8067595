//! Fractional diving: a quick way to a good solution. It rounds one variable after another and
//! solves again each time, without keeping the other branches.

use crate::solve::lp::relaxation::{NodeStatus, Relaxation};
use crate::solve::problem::{Lit, Var};
use crate::solve::run::{Halt, Run};

/// Once there is a solution, a dive may take so many times the work that was done before it.
const MAX_WORK_RATIO: u64 = 3;
/// Less work before the dive counts as this much.
const MIN_WORK_BEFORE: u64 = 5_000_000;

/// Dives from the solved `node`, offering `run` what it finds. Then returns to the node and solves
/// it again, since a new solution may have closed it.
pub fn dive(node: &mut Relaxation, run: &mut Run) -> Result<NodeStatus, Halt> {
    let start_len = node.propagator.trail().len();
    let start_basis = node.simplex.basis();
    let work_limit = run.work() + MAX_WORK_RATIO * run.work().max(MIN_WORK_BEFORE);

    while let Some(lit) = next_to_round_up(node) {
        if run.work() > work_limit && run.pool.best().is_some() {
            break;
        }

        // If rounding up fails, round down. If that fails too, the dive is over.
        let trail_len = node.propagator.trail().len();
        if node.enter(lit, run)? == NodeStatus::Closed {
            node.propagator.backtrack(trail_len);
            if node.enter(!lit, run)? == NodeStatus::Closed {
                break;
            }
        }
    }

    node.propagator.backtrack(start_len);
    node.restore(&start_basis);
    node.solve(run)
}

/// The fractional decision that is nearest to 1, or failing that, another such variable.
fn next_to_round_up(node: &Relaxation) -> Option<Lit> {
    let fractional = node
        .program
        .variables()
        .filter(|&var| node.is_branchable(var));
    let best = fractional.max_by(|&a, &b| priority(node, a).total_cmp(&priority(node, b)));
    best.map(Var::lit)
}

fn priority(node: &Relaxation, var: Var) -> f64 {
    let bonus = if node.program.is_decision(var) {
        1.0
    } else {
        0.0
    };
    node.point[var.index()] + bonus
}
