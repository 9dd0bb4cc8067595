//! L-class enumeration, after Kolokolov.
//!
//! Fix an order of the variables, and for each the value that counts as 1. Two points of the
//! relaxation are in one L-class when no whole point lies between them lexicographically: they
//! agree up to their first fractional coordinate. The method walks down through the classes. It
//! takes the lexicographically greatest point that beats the record; if that is whole it is the new
//! record, and otherwise rounding its first fractional coordinate down gives the next class. When
//! none is left under a prefix, it steps back to the last 1 and makes that 0.
//!
//! The greatest point is found coordinate by coordinate: each is 1 exactly when the relaxation with
//! the prefix and that 1 still beats the record. An allowed deviation only deepens the record's cut.

use super::dive::dive;
use crate::solve::lp::cuts::{CUT_ROUNDS, Separator};
use crate::solve::lp::relaxation::{NodeStatus, Relaxation, SMALLEST_RISE};
use crate::solve::postsolve::Reduced;
use crate::solve::problem::Lit;
use crate::solve::program::is_fractional;
use crate::solve::run::{Halt, Run};

/// A coordinate that is 1 in the current prefix.
struct One {
    /// Its place in the order.
    place: usize,
    /// The length of the trail before it.
    known: usize,
    /// A bound on the level of all points with the prefix before it.
    level: i64,
}

/// Enumerates until `run` is finished or halts.
pub fn search(reduced: &Reduced, run: &mut Run) -> Result<(), Halt> {
    let mut node = Relaxation::new(reduced);
    if node.solve(run)? == NodeStatus::Open
        && Separator::new(reduced.program.vars()).strengthen(&mut node, CUT_ROUNDS, run)?
            == NodeStatus::Open
        && dive(&mut node, run)? == NodeStatus::Open
    {
        let order = order(&mut node, run)?;
        enumerate(&mut node, &order, run)?;
    }
    run.exhaust();
    Ok(())
}

/// The literals that count as 1, those that move the root's bound most first.
fn order(root: &mut Relaxation, run: &mut Run) -> Result<Vec<Lit>, Halt> {
    root.start_trials();
    let (objective, mut ranked) = (root.simplex.objective(), Vec::new());
    for var in root.program.variables() {
        let value = root.point[var.index()];
        let (mut lit, mut weight) = (var.is(value > 0.5), value);
        if is_fractional(value) && root.propagator.is_free(var) {
            let cutoff = root.cutoff(run);
            let [down, up] = [false, true].map(|value| {
                root.try_out(var.is(value), cutoff)
                    .map_or(f64::INFINITY, |reached| reached - objective)
            });
            (lit, weight) = (
                var.is(up <= down),
                2.0 + down.max(SMALLEST_RISE) * up.max(SMALLEST_RISE),
            );
            root.report_work(run)?;
        }
        ranked.push((var.index() < root.program.decisions, weight, lit));
    }
    ranked.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    Ok(ranked.into_iter().map(|(.., lit)| lit).collect())
}

fn enumerate(node: &mut Relaxation, order: &[Lit], run: &mut Run) -> Result<(), Halt> {
    let (mut ones, mut place, mut open) = (Vec::<One>::new(), 0, true);
    loop {
        if !open {
            let Some(one) = ones.pop() else { return Ok(()) };
            run.prove(
                node.program
                    .objective
                    .cost(ones.first().unwrap_or(&one).level),
            );
            node.propagator.backtrack(one.known);
            node.retire_idle_rows();
            place = one.place;
            open = one.level <= node.cutoff(run)
                && node.enter(!order[place], run)? == NodeStatus::Open;
            continue;
        }
        // An open node has a free variable, and all before `place` are fixed.
        place += order[place..]
            .iter()
            .take_while(|lit| !node.propagator.is_free(lit.var()))
            .count();
        let (known, level) = (node.propagator.trail().len(), node.level());
        ones.push(One {
            place,
            known,
            level,
        });
        open = node.descend(order[place], run)? == NodeStatus::Open;
    }
}
