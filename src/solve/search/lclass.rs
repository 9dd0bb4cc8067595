//! L-class enumeration, after Kolokolov.
//!
//! Fix an order of the variables, and for each the value that counts as 1. Two points of the
//! relaxation are in one L-class when no whole point lies between them lexicographically: they
//! agree up to their first fractional coordinate. The method walks down through the classes. It
//! takes the lexicographically greatest point that beats the *record*, the best solution so far. If
//! that point is whole, it is the new record. Otherwise, rounding its first fractional coordinate
//! down gives the next class. When no class is left under a prefix, the method steps back to the
//! last 1 and makes that 0.
//!
//! The greatest point is found coordinate by coordinate: each is 1 exactly when the relaxation with
//! the prefix and that 1 still beats the record. An allowed deviation only lowers the cutoff.

use super::dive::dive;
use super::score::product_score;
use crate::solve::lp::cuts::{self, MAX_CUT_ROUNDS};
use crate::solve::lp::relaxation::{NodeStatus, Relaxation};
use crate::solve::postsolve::Reduced;
use crate::solve::problem::{Lit, Var};
use crate::solve::run::{Halt, Run};

/// Puts the fractional variables before the whole ones, whose priority is their value.
const FRACTIONAL_PRIORITY: f64 = 2.0;

/// Enumerates until `run` is finished or halts.
pub fn search(reduced: &Reduced, run: &mut Run) -> Result<(), Halt> {
    let mut node = Relaxation::new(reduced);
    let is_root_open = node.solve(run)? == NodeStatus::Open
        && cuts::strengthen(&mut node, MAX_CUT_ROUNDS, run)? == NodeStatus::Open
        && dive(&mut node, run)? == NodeStatus::Open;

    if is_root_open {
        let order = choose_order(&mut node, run)?;
        enumerate(&mut node, &order, run)?;
    }
    run.finish();
    Ok(())
}

/// A variable, with what decides its place in the order.
struct Coordinate {
    /// The literal that counts as 1.
    one: Lit,
    is_decision: bool,
    priority: f64,
}

/// The literals that count as 1, in order: decisions first, and among them first those that move
/// the root's bound most.
fn choose_order(root: &mut Relaxation, run: &mut Run) -> Result<Vec<Lit>, Halt> {
    root.start_trials();
    let mut coordinates = Vec::new();
    for var in root.program.variables() {
        coordinates.push(rate_coordinate(root, var, run)?);
    }

    coordinates.sort_by(|a, b| {
        let decisions_first = b.is_decision.cmp(&a.is_decision);
        decisions_first.then(b.priority.total_cmp(&a.priority))
    });
    Ok(coordinates
        .into_iter()
        .map(|coordinate| coordinate.one)
        .collect())
}

/// Rates `var`, by strong branching if it is fractional. Its more promising value counts as 1.
fn rate_coordinate(root: &mut Relaxation, var: Var, run: &mut Run) -> Result<Coordinate, Halt> {
    let is_decision = root.program.is_decision(var);
    if !root.is_branchable(var) {
        let value = root.point[var.index()];
        return Ok(Coordinate {
            one: var.is(value > 0.5),
            is_decision,
            priority: value,
        });
    }

    let cutoff = root.cutoff(run);
    let down_rise = trial_rise(root, var.is(false), cutoff);
    let up_rise = trial_rise(root, var.is(true), cutoff);
    root.report_work(run)?;
    Ok(Coordinate {
        one: var.is(up_rise <= down_rise),
        is_decision,
        priority: FRACTIONAL_PRIORITY + product_score(down_rise, up_rise),
    })
}

/// How far `lit` raises the objective in a trial. It is infinite if no wanted solution has `lit`.
fn trial_rise(root: &mut Relaxation, lit: Lit, cutoff: i64) -> f64 {
    let before = root.simplex.objective();
    root.trial(lit, cutoff)
        .map_or(f64::INFINITY, |after| after - before)
}

/// A coordinate that is 1 in the current prefix, and is still to be tried as 0.
struct ChoicePoint {
    /// Its place in the order.
    place: usize,
    /// The length of the trail before it.
    trail_len: usize,
    /// A bound on the level of all points with the prefix before it.
    level: i64,
}

/// Walks down through the classes from the open root, until none is left.
fn enumerate(node: &mut Relaxation, order: &[Lit], run: &mut Run) -> Result<(), Halt> {
    let mut choices: Vec<ChoicePoint> = Vec::new();
    let mut place = 0;
    let mut status = NodeStatus::Open;
    loop {
        // Extend the prefix by ones for as long as it can beat the record. An open node has a free
        // variable, and all before `place` are fixed.
        while status == NodeStatus::Open {
            while !node.propagator.is_free(order[place].var()) {
                place += 1;
            }
            let trail_len = node.propagator.trail().len();
            choices.push(ChoicePoint {
                place,
                trail_len,
                level: node.level(),
            });
            status = node.descend(order[place], run)?;
        }

        // All that is left lies under the oldest choice, so its level bounds the whole search.
        let Some(last) = choices.pop() else {
            return Ok(());
        };
        let oldest = choices.first().unwrap_or(&last);
        run.prove(node.program.objective.cost(oldest.level));

        // Step back to the last 1, and make it 0.
        node.propagator.backtrack(last.trail_len);
        node.retire_idle_rows();
        place = last.place;
        if last.level <= node.cutoff(run) {
            status = node.enter(!order[place], run)?;
        }
    }
}
