//! Cutting planes: rows that every wanted solution keeps and the relaxation's point does not.
//!
//! Floating point only suggests which rows to combine. Each cut is then derived in integers, so it
//! is as trustworthy as a row of the problem.

mod clique;
mod round;
mod zero_half;

use super::relaxation::{NodeStatus, Relaxation};
use crate::solve::program::{Constraint, is_fractional};
use crate::solve::run::{Halt, Run};
use clique::Conflicts;
use round::Rounder;

pub const CUT_ROUNDS: usize = 30;
/// So many rounds without effect end a cut, or the cutting.
const IDLE_ROUNDS: u32 = 2;
/// A round pays if it adds this share of what all rounds have added to the bound.
const LEAST_GAIN: f64 = 0.02;
/// The most terms of a cut, beside a twentieth of the variables. Long cuts slow every pivot.
const LONGEST: usize = 100;
const TABLEAU_ROWS: usize = 100;
const LEAST_DEPTH: f64 = 0.01;
const MOST_COSINE: f64 = 0.8;
/// A multiple of every number up to 16, so that the usual multipliers are rounded without loss.
const DENOMINATOR: i64 = 720_720 << 10;

pub struct Separator {
    conflicts: Conflicts,
    random: fastrand::Rng,
}

impl Separator {
    pub fn new(vars: usize) -> Separator {
        Separator {
            conflicts: Conflicts::new(vars),
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Adds cuts to the solved root until they stop paying, in at most `rounds` rounds.
    pub fn strengthen(
        &mut self,
        root: &mut Relaxation,
        rounds: usize,
        run: &mut Run,
    ) -> Result<NodeStatus, Halt> {
        let (start, mut stalled) = (root.simplex.objective(), 0);
        for _ in 0..rounds {
            let before = root.simplex.objective();
            let cuts = self.separate(root, run)?;
            if cuts.is_empty() {
                break;
            }
            cuts.into_iter().for_each(|cut| root.add_cut(cut));
            if root.solve(run)? == NodeStatus::Closed {
                return Ok(NodeStatus::Closed);
            }
            run.prove(root.program.objective.cost(root.level()));
            root.drop_idle_cuts(IDLE_ROUNDS);
            let after = root.simplex.objective();
            let paid = after - before > LEAST_GAIN * (after - start) + root.simplex.noise();
            stalled = if paid { 0 } else { stalled + 1 };
            if stalled >= IDLE_ROUNDS {
                break;
            }
        }
        Ok(NodeStatus::Open)
    }

    fn separate(&mut self, root: &mut Relaxation, run: &mut Run) -> Result<Vec<Constraint>, Halt> {
        let mut fractional: Vec<usize> = (0..root.point.len())
            .filter(|&var| is_fractional(root.point[var]))
            .collect();
        let most = 20 + fractional.len() / 2;
        let mut cuts = self
            .conflicts
            .separate(&root.point, &mut root.propagator, &mut self.random);
        run.spend(std::mem::take(&mut self.conflicts.work))?;
        let mut rounder = Rounder::new(&root.rows, &root.point, root.propagator.values());
        cuts.extend(zero_half::separate(
            &mut rounder,
            root.live_rows(),
            3 * most,
            &mut self.random,
        ));
        let longest = LONGEST + root.point.len() / 20;
        for (id, _) in root
            .simplex
            .rows()
            .filter(|&(id, binds)| binds && id < root.program.rows.len())
        {
            if root.rows[id].largest > 1 && root.rows[id].terms.len() <= longest {
                cuts.extend(round_knapsack(&mut rounder, id));
            }
        }
        self.random.shuffle(&mut fractional);
        for &var in fractional.iter().take(TABLEAU_ROWS) {
            run.spend(std::mem::take(&mut rounder.work) + root.simplex.take_work())?;
            cuts.extend(round_tableau_row(
                &mut rounder,
                &root.simplex.tableau_row(var),
                longest,
            ));
        }
        cuts.retain(|cut| cut.terms.len() <= longest);
        run.spend(rounder.work + 100 * cuts.iter().map(|cut| cut.terms.len() as u64).sum::<u64>())?;
        Ok(select(cuts, &root.point, most))
    }
}

/// The deepest rounding of one row by the coefficient of one of its fractional variables.
fn round_knapsack(rounder: &mut Rounder, id: usize) -> Option<Constraint> {
    let (row, point) = (&rounder.rows[id], rounder.point);
    let divisors = row
        .terms
        .iter()
        .filter(|term| is_fractional(point[term.0.index()]))
        .map(|term| term.1.abs());
    let cuts = divisors
        .take(4)
        .chain([row.largest])
        .filter_map(|divisor| rounder.round(&[(id, 1)], divisor));
    cuts.max_by(|a, b| depth(a, point).total_cmp(&depth(b, point)))
}

/// Gomory's cut, unless the rows are so long that it would be too.
fn round_tableau_row(
    rounder: &mut Rounder,
    multipliers: &[(usize, f64)],
    longest: usize,
) -> Option<Constraint> {
    let whole = multipliers.iter().filter_map(|&(id, multiplier)| {
        let signed = multiplier * rounder.sides[id].sign as f64;
        let fraction = ((signed - signed.round()) * DENOMINATOR as f64).round() as i64;
        (fraction != 0).then_some((id, fraction))
    });
    let whole: Vec<_> = whole.collect();
    let length: usize = whole
        .iter()
        .map(|&(id, _)| rounder.rows[id].terms.len())
        .sum();
    if length > 4 * longest {
        None
    } else {
        rounder.round(&whole, DENOMINATOR)
    }
}

fn norm(cut: &Constraint) -> f64 {
    cut.terms
        .iter()
        .map(|term| term.1 as f64 * term.1 as f64)
        .sum::<f64>()
        .sqrt()
}

/// The distance from the point to the cut.
fn depth(cut: &Constraint, point: &[f64]) -> f64 {
    cut.violation(point) / norm(cut)
}

/// The deepest cuts, leaving out those nearly parallel to a deeper one.
fn select(cuts: Vec<Constraint>, point: &[f64], most: usize) -> Vec<Constraint> {
    let mut ranked: Vec<(f64, Constraint)> = cuts
        .into_iter()
        .map(|cut| (depth(&cut, point), cut))
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut chosen = Vec::new();
    // For each variable, its share in the unit normal of each chosen cut.
    let mut normals: Vec<Vec<(usize, f64)>> = vec![Vec::new(); point.len()];
    for (_, cut) in ranked
        .into_iter()
        .take_while(|(depth, _)| *depth > LEAST_DEPTH)
    {
        let (scale, mut cosines) = (1.0 / norm(&cut), vec![0.0; chosen.len()]);
        for &(var, a) in &cut.terms {
            normals[var.index()]
                .iter()
                .for_each(|&(other, share)| cosines[other] += share * a as f64 * scale);
        }
        if cosines.iter().all(|cosine| cosine.abs() < MOST_COSINE) {
            cut.terms
                .iter()
                .for_each(|&(var, a)| normals[var.index()].push((chosen.len(), a as f64 * scale)));
            chosen.push(cut);
        }
        if chosen.len() == most {
            break;
        }
    }
    chosen
}
