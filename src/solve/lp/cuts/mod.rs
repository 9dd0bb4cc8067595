//! Cutting planes: rows that every wanted solution satisfies and the relaxation's point does not.
//!
//! To find such a row is to *separate* the point. Each round separates it with [`clique`] cuts,
//! [`zero_half`] cuts, rounded knapsacks and Gomory cuts. It adds a [`selection`] of those to the
//! root, and solves again.
//!
//! Floating point only suggests which rows to combine. Each cut is then derived in integers, most
//! of them by [`rounding`], so it is as trustworthy as a row of the problem.

mod clique;
mod rounding;
mod selection;
mod zero_half;

use super::relaxation::{NodeStatus, Relaxation};
use super::simplex::Multiplier;
use crate::solve::constraint::Constraint;
use crate::solve::program::is_fractional;
use crate::solve::run::{Halt, Run};
use clique::ConflictGraph;
use rounding::Rounder;
use selection::{efficacy, select};

/// The most rounds at the root of a search that is to be proved.
pub const MAX_CUT_ROUNDS: usize = 30;
/// A cut is dropped after so many rounds in which it did not bind.
const MAX_IDLE_ROUNDS: u32 = 2;
/// Cutting ends after so many rounds in a row that gained too little.
const MAX_STALLED_ROUNDS: u32 = 2;
/// A round gains enough if it adds this share of what all rounds have added to the bound.
const MIN_GAIN: f64 = 0.02;
/// A round adds so many cuts at most, and one more for every two fractional variables.
const BASE_CUTS_PER_ROUND: usize = 20;
/// A cut has so many terms at most, and one more for every [`VARS_PER_EXTRA_TERM`] variables. Long
/// cuts slow every pivot.
const BASE_TERMS_PER_CUT: usize = 100;
const VARS_PER_EXTRA_TERM: usize = 20;
/// How many zero-half sums are tried for each cut that a round may add.
const ZERO_HALF_TRIES_PER_CUT: usize = 3;
/// How many of its coefficients a knapsack is divided by, beside its largest.
const MAX_KNAPSACK_DIVISORS: usize = 4;
const MAX_GOMORY_CUTS_PER_ROUND: usize = 100;
/// The rows behind a Gomory cut may together have so many times the terms allowed in a cut.
const MAX_GOMORY_LENGTH_RATIO: usize = 4;
/// A multiple of every number up to 16, so that the usual multipliers are rounded without loss.
const GOMORY_DENOMINATOR: i64 = 720_720 << 10;

/// Adds cuts to the solved `root` while they raise its bound, in at most `max_rounds` rounds.
pub fn strengthen(
    root: &mut Relaxation,
    max_rounds: usize,
    run: &mut Run,
) -> Result<NodeStatus, Halt> {
    let mut separator = Separator::new(root.program.vars());
    let start = root.simplex.objective();
    let mut stalled_rounds = 0;
    for _ in 0..max_rounds {
        let before = root.simplex.objective();
        let cuts = separator.separate(root, run)?;
        if cuts.is_empty() {
            break;
        }

        for cut in cuts {
            root.rows.add_cut(cut, &mut root.simplex);
        }
        if root.solve(run)? == NodeStatus::Closed {
            return Ok(NodeStatus::Closed);
        }
        run.prove(root.cost_bound());
        root.rows.drop_idle_cuts(MAX_IDLE_ROUNDS, &mut root.simplex);

        let after = root.simplex.objective();
        let needed_gain = MIN_GAIN * (after - start) + root.simplex.perturbation_error();
        if after - before > needed_gain {
            stalled_rounds = 0;
        } else {
            stalled_rounds += 1;
        }
        if stalled_rounds >= MAX_STALLED_ROUNDS {
            break;
        }
    }
    Ok(NodeStatus::Open)
}

/// What is kept from one round of cuts to the next.
struct Separator {
    conflict_graph: ConflictGraph,
    random: fastrand::Rng,
    max_terms: usize,
}

impl Separator {
    fn new(vars: usize) -> Separator {
        Separator {
            conflict_graph: ConflictGraph::new(vars),
            random: fastrand::Rng::with_seed(1),
            max_terms: BASE_TERMS_PER_CUT + vars / VARS_PER_EXTRA_TERM,
        }
    }

    /// The cuts that one round adds.
    fn separate(&mut self, root: &mut Relaxation, run: &mut Run) -> Result<Vec<Constraint>, Halt> {
        let point = &root.point;
        let mut fractional: Vec<usize> = (0..point.len())
            .filter(|&var| is_fractional(point[var]))
            .collect();
        let max_cuts = BASE_CUTS_PER_ROUND + fractional.len() / 2;

        // Clique cuts.
        let mut cuts = self
            .conflict_graph
            .separate(point, &mut root.propagator, &mut self.random);
        run.spend(std::mem::take(&mut self.conflict_graph.work))?;

        // Zero-half cuts.
        let mut rounder = Rounder::new(root.rows.all(), point, root.propagator.values());
        let max_tries = ZERO_HALF_TRIES_PER_CUT * max_cuts;
        let live_ids = root.rows.live_ids();
        cuts.extend(zero_half::separate(
            &mut rounder,
            live_ids,
            max_tries,
            &mut self.random,
        ));

        // Roundings of the program's own weighted rows, where they bind.
        for status in root.simplex.row_statuses() {
            if !status.binds || root.rows.is_cut(status.id) {
                continue;
            }
            let row = &root.rows.all()[status.id];
            if row.largest > 1 && row.terms.len() <= self.max_terms {
                cuts.extend(knapsack_cut(&mut rounder, status.id));
            }
        }

        // Gomory cuts, for a random sample of the fractional variables.
        self.random.shuffle(&mut fractional);
        for &var in fractional.iter().take(MAX_GOMORY_CUTS_PER_ROUND) {
            run.spend(std::mem::take(&mut rounder.work) + root.simplex.take_work())?;
            let multipliers = root.simplex.tableau_row(var);
            cuts.extend(gomory_cut(&mut rounder, &multipliers, self.max_terms));
        }

        cuts.retain(|cut| cut.terms.len() <= self.max_terms);
        let total_terms: usize = cuts.iter().map(|cut| cut.terms.len()).sum();
        run.spend(rounder.work + 100 * total_terms as u64)?;
        Ok(select(cuts, point, max_cuts))
    }
}

/// The best cut from dividing one row by one of its own coefficients and rounding.
fn knapsack_cut(rounder: &mut Rounder, id: usize) -> Option<Constraint> {
    let row = &rounder.rows[id];
    let point = rounder.point;
    let divisors = row
        .terms
        .iter()
        .filter(|(var, _)| is_fractional(point[var.index()]))
        .map(|(_, coefficient)| coefficient.abs())
        .take(MAX_KNAPSACK_DIVISORS)
        .chain([row.largest]);

    let cuts = divisors.filter_map(|divisor| rounder.round(&[(id, 1)], divisor));
    cuts.max_by(|a, b| efficacy(a, point).total_cmp(&efficacy(b, point)))
}

/// Gomory's cut from the `multipliers` of a tableau row, unless it is likely to be too long.
fn gomory_cut(
    rounder: &mut Rounder,
    multipliers: &[Multiplier],
    max_terms: usize,
) -> Option<Constraint> {
    // Only the fractional part of a multiplier matters to the cut.
    let mut numerators = Vec::new();
    let mut total_terms = 0;
    for &(id, multiplier) in multipliers {
        let signed = multiplier * rounder.sides[id].sign as f64;
        let numerator = ((signed - signed.round()) * GOMORY_DENOMINATOR as f64).round() as i64;
        if numerator != 0 {
            numerators.push((id, numerator));
            total_terms += rounder.rows[id].terms.len();
        }
    }

    if total_terms > MAX_GOMORY_LENGTH_RATIO * max_terms {
        return None;
    }
    rounder.round(&numerators, GOMORY_DENOMINATOR)
}
