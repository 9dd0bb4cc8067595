//! Finds sets of rows whose sum has an odd bound and nearly only even coefficients, by Gaussian
//! elimination modulo two. Half of such a sum, rounded down, cuts off the point as long as the
//! slacks and the odd coefficients lose less than 1 together. Odd cycles of rules are the usual case.

use std::cmp::Ordering;

use super::round::Rounder;
use crate::solve::problem::Var;
use crate::solve::program::{Constraint, is_fractional};

/// A sum that loses more is not violated by enough to matter.
const MOST_LOSS: f64 = 0.9;
const LARGEST_COEFFICIENT: i64 = 4;
const MOST_ROWS: usize = 60;

/// A sum of rows, modulo two.
#[derive(Default)]
struct Parity {
    /// The fractional variables with an odd coefficient, in order.
    vars: Vec<u32>,
    rows: Vec<u32>,
    odd: bool,
    slack: f64,
}

fn symmetric_difference(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (mut result, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while i < a.len() && j < b.len() {
        match a[i].cmp(&b[j]) {
            Ordering::Less => result.push(a[i]),
            Ordering::Greater => result.push(b[j]),
            Ordering::Equal => {}
        }
        (i, j) = (i + usize::from(a[i] <= b[j]), j + usize::from(b[j] <= a[i]));
    }
    result.extend(a[i..].iter().chain(&b[j..]));
    result
}

fn parity(rounder: &Rounder, id: usize) -> Option<Parity> {
    let (row, side) = (&rounder.rows[id], rounder.sides[id]);
    if side.slack > MOST_LOSS || row.largest > LARGEST_COEFFICIENT {
        return None;
    }
    let odd_terms = || {
        row.terms
            .iter()
            .filter(|term| term.1 % 2 != 0)
            .map(|term| term.0)
    };
    let vars: Vec<u32> = odd_terms()
        .filter(|var| is_fractional(rounder.point[var.index()]))
        .map(|var| var.0)
        .collect();
    let odd =
        (side.bound + odd_terms().filter(|&var| rounder.is_high(var)).count() as i64) % 2 != 0;
    (!vars.is_empty()).then(|| Parity {
        vars,
        rows: vec![id as u32],
        odd,
        slack: side.slack,
    })
}

/// Cuts from the rows `ids`, at most `most` of them.
pub fn separate(
    rounder: &mut Rounder,
    ids: &[usize],
    most: usize,
    random: &mut fastrand::Rng,
) -> Vec<Constraint> {
    let mut sums: Vec<Parity> = ids.iter().filter_map(|&id| parity(rounder, id)).collect();
    let mut holders = vec![Vec::new(); rounder.point.len()];
    for (index, sum) in sums.iter().enumerate() {
        sum.vars
            .iter()
            .for_each(|&var| holders[var as usize].push(index));
    }
    let mut order: Vec<u32> = (0..holders.len() as u32)
        .filter(|&var| !holders[var as usize].is_empty())
        .collect();
    random.shuffle(&mut order);
    order.sort_by_key(|&var| (rounder.distance(Var(var)) * -20.0).round() as i32);
    let (mut found, mut work) = (Vec::new(), 30 * ids.len() + 200 * sums.len());
    for var in order {
        let mut holding = std::mem::take(&mut holders[var as usize]);
        holding.sort_unstable();
        holding.dedup();
        holding.retain(|&index| sums[index].vars.binary_search(&var).is_ok());
        let burden = |sum: &Parity| ((sum.slack * 100.0) as u32, sum.vars.len() + sum.rows.len());
        let Some(chosen) = holding
            .iter()
            .copied()
            .min_by_key(|&index| burden(&sums[index]))
        else {
            continue;
        };
        let pivot = std::mem::take(&mut sums[chosen]);
        for index in holding.into_iter().filter(|&index| index != chosen) {
            let sum = &mut sums[index];
            work +=
                100 + 8 * (sum.vars.len() + sum.rows.len() + pivot.vars.len() + pivot.rows.len());
            sum.rows = symmetric_difference(&sum.rows, &pivot.rows);
            sum.slack = sum
                .rows
                .iter()
                .map(|&id| rounder.sides[id as usize].slack)
                .sum();
            if sum.slack > MOST_LOSS || sum.rows.len() > MOST_ROWS {
                *sum = Parity::default();
                continue;
            }
            sum.vars = symmetric_difference(&sum.vars, &pivot.vars);
            sum.odd ^= pivot.odd;
            pivot
                .vars
                .iter()
                .for_each(|&other| holders[other as usize].push(index));
            let loss = sum.slack
                + sum
                    .vars
                    .iter()
                    .map(|&var| rounder.distance(Var(var)))
                    .sum::<f64>();
            if sum.odd && loss < MOST_LOSS {
                found.push((
                    ((1.0 + sum.rows.len() as f64) / (1.0 - loss).powi(2)) as u32,
                    sum.rows.clone(),
                ));
            }
        }
    }
    rounder.work += work as u64;
    found.sort_unstable();
    found.dedup();
    let halves = |rows: &[u32]| rows.iter().map(|&id| (id as usize, 1)).collect::<Vec<_>>();
    found
        .iter()
        .take(most)
        .filter_map(|(_, rows)| rounder.round(&halves(rows), 2))
        .collect()
}
