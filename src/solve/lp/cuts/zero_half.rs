//! Zero-half cuts: the Chvátal-Gomory cuts whose multipliers are all 0 or 1/2.
//!
//! Take a sum of rows with an odd bound and nearly only even coefficients. Half of it, rounded
//! down, cuts off the point if its *loss* is less than 1. The loss is the slacks of the rows, plus
//! the values of the variables with odd coefficients. Odd cycles of rules are the usual case.
//!
//! Such sums are found by Gaussian elimination modulo two.

use std::cmp::Ordering;

use super::rounding::Rounder;
use crate::solve::constraint::Constraint;
use crate::solve::problem::Var;
use crate::solve::program::is_fractional;

/// A sum that loses more is not violated by enough to matter.
const MAX_LOSS: f64 = 0.9;
/// Rows with larger coefficients are left out.
const MAX_COEFFICIENT: i64 = 4;
const MAX_ROWS_PER_SUM: usize = 60;
/// Values and slacks are compared in steps of one over these, so that near ties are ties.
const DISTANCE_STEPS: f64 = 20.0;
const SLACK_STEPS: f64 = 100.0;

/// Returns the cuts from the best `max_tries` sums of the rows `ids`.
pub fn separate(
    rounder: &mut Rounder,
    ids: &[usize],
    max_tries: usize,
    random: &mut fastrand::Rng,
) -> Vec<Constraint> {
    let mut elimination = Elimination::new(rounder, ids);
    for var in elimination.order(random) {
        elimination.eliminate(var);
    }
    let Elimination {
        mut violated, work, ..
    } = elimination;
    rounder.work += work as u64;

    violated.sort_unstable();
    violated.dedup();
    let mut cuts = Vec::new();
    for sum in violated.iter().take(max_tries) {
        let numerators: Vec<_> = sum.rows.iter().map(|&id| (id as usize, 1)).collect();
        cuts.extend(rounder.round(&numerators, 2));
    }
    cuts
}

/// A sum of rows, modulo two. The default is the empty sum.
#[derive(Default)]
struct ParitySum {
    /// The fractional variables with an odd coefficient, in order.
    vars: Vec<u32>,
    /// The ids of the rows, in order.
    rows: Vec<u32>,
    has_odd_bound: bool,
    slack: f64,
}

impl ParitySum {
    /// The sum of one row, unless that is of no use for a cut.
    fn of_row(rounder: &Rounder, id: usize) -> Option<ParitySum> {
        let row = &rounder.rows[id];
        let side = rounder.sides[id];
        if side.slack > MAX_LOSS || row.largest > MAX_COEFFICIENT {
            return None;
        }

        let mut vars = Vec::new();
        let mut has_odd_bound = side.bound % 2 != 0;
        for &(var, coefficient) in &row.terms {
            if coefficient % 2 == 0 {
                continue;
            }
            if is_fractional(rounder.point[var.index()]) {
                vars.push(var.0);
            }
            // Complementing a variable moves its coefficient into the bound.
            has_odd_bound ^= rounder.is_complemented(var);
        }

        if vars.is_empty() {
            return None;
        }
        Some(ParitySum {
            vars,
            rows: vec![id as u32],
            has_odd_bound,
            slack: side.slack,
        })
    }

    fn size(&self) -> usize {
        self.vars.len() + self.rows.len()
    }

    /// Orders sums by what they would add to others as a pivot: slack first, and then size.
    fn pivot_cost(&self) -> (u32, usize) {
        ((self.slack * SLACK_STEPS) as u32, self.size())
    }

    fn loss(&self, rounder: &Rounder) -> f64 {
        let distances = self.vars.iter().map(|&var| rounder.distance(Var(var)));
        self.slack + distances.sum::<f64>()
    }
}

/// A sum whose half cuts off the point. Sorting puts the short and much violated ones first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ViolatedSum {
    rank: u32,
    rows: Vec<u32>,
}

/// Gaussian elimination modulo two, which notes each violated sum that it meets.
struct Elimination<'a> {
    rounder: &'a Rounder<'a>,
    sums: Vec<ParitySum>,
    /// For each variable, the indices of the sums that have it or once had it.
    occurrences: Vec<Vec<usize>>,
    violated: Vec<ViolatedSum>,
    work: usize,
}

impl<'a> Elimination<'a> {
    fn new(rounder: &'a Rounder<'a>, ids: &[usize]) -> Elimination<'a> {
        let sums: Vec<ParitySum> = ids
            .iter()
            .filter_map(|&id| ParitySum::of_row(rounder, id))
            .collect();
        let mut occurrences = vec![Vec::new(); rounder.point.len()];
        for (index, sum) in sums.iter().enumerate() {
            for &var in &sum.vars {
                occurrences[var as usize].push(index);
            }
        }

        let work = 30 * ids.len() + 200 * sums.len();
        Elimination {
            rounder,
            sums,
            occurrences,
            violated: Vec::new(),
            work,
        }
    }

    /// The variables to eliminate: those that would lose most come first, and ties fall at random.
    fn order(&self, random: &mut fastrand::Rng) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.occurrences.len() as u32)
            .filter(|&var| !self.occurrences[var as usize].is_empty())
            .collect();
        random.shuffle(&mut order);
        order
            .sort_by_key(|&var| (self.rounder.distance(Var(var)) * -DISTANCE_STEPS).round() as i32);
        order
    }

    /// Takes one sum that has `var` as the pivot, and adds it to all the others that have it.
    fn eliminate(&mut self, var: u32) {
        let mut with_var = std::mem::take(&mut self.occurrences[var as usize]);
        with_var.sort_unstable();
        with_var.dedup();
        with_var.retain(|&index| self.sums[index].vars.binary_search(&var).is_ok());

        let cheapest = with_var
            .iter()
            .min_by_key(|&&index| self.sums[index].pivot_cost());
        let Some(&pivot_index) = cheapest else {
            return;
        };
        let pivot = std::mem::take(&mut self.sums[pivot_index]);
        for index in with_var {
            if index != pivot_index {
                self.add_pivot(&pivot, index);
            }
        }
    }

    /// Adds `pivot` to the sum at `index`, and notes the result if it is violated.
    fn add_pivot(&mut self, pivot: &ParitySum, index: usize) {
        let sum = &mut self.sums[index];
        self.work += 100 + 8 * (sum.size() + pivot.size());

        // Give up on a sum that has grown too slack or too long.
        sum.rows = symmetric_difference(&sum.rows, &pivot.rows);
        sum.slack = sum
            .rows
            .iter()
            .map(|&id| self.rounder.sides[id as usize].slack)
            .sum();
        if sum.slack > MAX_LOSS || sum.rows.len() > MAX_ROWS_PER_SUM {
            *sum = ParitySum::default();
            return;
        }

        sum.vars = symmetric_difference(&sum.vars, &pivot.vars);
        sum.has_odd_bound ^= pivot.has_odd_bound;
        for &var in &pivot.vars {
            self.occurrences[var as usize].push(index);
        }

        let loss = sum.loss(self.rounder);
        if sum.has_odd_bound && loss < MAX_LOSS {
            let rank = ((1.0 + sum.rows.len() as f64) / (1.0 - loss).powi(2)) as u32;
            self.violated.push(ViolatedSum {
                rank,
                rows: sum.rows.clone(),
            });
        }
    }
}

/// The items that are in just one of two sorted lists, which is their sum modulo two.
fn symmetric_difference(mut left: &[u32], mut right: &[u32]) -> Vec<u32> {
    let mut result = Vec::with_capacity(left.len() + right.len());
    while let [left_first, left_rest @ ..] = left
        && let [right_first, right_rest @ ..] = right
    {
        match left_first.cmp(right_first) {
            Ordering::Less => {
                result.push(*left_first);
                left = left_rest;
            }
            Ordering::Greater => {
                result.push(*right_first);
                right = right_rest;
            }
            Ordering::Equal => {
                left = left_rest;
                right = right_rest;
            }
        }
    }

    result.extend_from_slice(left);
    result.extend_from_slice(right);
    result
}
