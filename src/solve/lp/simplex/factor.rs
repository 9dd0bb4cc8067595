//! The inverse of a basis: `L D U`, followed by one update for each pivot or added row since.
//!
//! A basic variable takes the position of the row that it was eliminated on, so both solves work
//! in place on one vector. Updates are only appended, which lets a trial be undone by truncation.

use super::markowitz::Elimination;
use crate::solve::lists::Lists;

/// Smaller values count as zero.
pub const TINY: f64 = 1e-13;
/// A factorisation cannot be interrupted, so one that would take more work is given up.
const MOST_WORK: u64 = 60_000_000;

/// A unit triangular matrix, as the steps that solve with it: each subtracts multiples of one
/// element of the vector from others.
#[derive(Default)]
struct Triangle {
    targets: Lists<(u32, f64)>,
    /// The elements that have targets, in the order to take them.
    order: Vec<u32>,
}

impl Triangle {
    fn set(
        &mut self,
        size: usize,
        steps: impl Iterator<Item = (u32, u32, f64)> + Clone,
        order: impl Iterator<Item = u32>,
    ) {
        self.targets.regroup(
            size,
            steps.map(|(from, to, factor)| (from as usize, (to, factor))),
        );
        self.order.clear();
        self.order
            .extend(order.filter(|&from| !self.targets[from as usize].is_empty()));
    }

    fn solve(&self, vector: &mut [f64]) -> usize {
        let mut work = self.order.len();
        for &from in &self.order {
            let value = vector[from as usize];
            if value.abs() > TINY {
                work += 8 + subtract(vector, value, &self.targets[from as usize]);
            }
        }
        work
    }
}

/// Subtracts `factor` times the sparse `entries` from `vector`, and returns their number.
pub fn subtract(vector: &mut [f64], factor: f64, entries: &[(u32, f64)]) -> usize {
    entries
        .iter()
        .for_each(|&(index, value)| vector[index as usize] -= factor * value);
    entries.len()
}

fn dot(vector: &[f64], entries: &[(u32, f64)]) -> f64 {
    let product = |&(index, value): &(u32, f64)| vector[index as usize] * value;
    let (quads, rest) = entries.as_chunks::<4>();
    // Four sums, so that no addition waits for the one before.
    let sums = quads.iter().fold([0.0; 4], |sums, quad| {
        std::array::from_fn(|lane| sums[lane] + product(&quad[lane]))
    });
    sums.iter().sum::<f64>() + rest.iter().map(product).sum::<f64>()
}

#[derive(Clone, Copy)]
enum Update {
    /// The column at `position` was replaced; the entries are the rest of the new one, solved.
    Pivot { position: usize, inverse: f64 },
    /// A row was added with its own variable basic; the entries are its other basic coefficients.
    Row { position: usize },
}

#[derive(Default)]
pub struct Factor {
    lower: Triangle,
    lower_transposed: Triangle,
    upper: Triangle,
    upper_transposed: Triangle,
    inverse_diagonal: Vec<f64>,
    updates: Vec<Update>,
    update_entries: Lists<(u32, f64)>,
    elimination: Elimination,
    pub work: u64,
}

impl Factor {
    /// Factors the basis made of `columns` and of minus the unit column of each `loose` row.
    /// Returns the position of each of `columns`, or `None` if the basis is singular or too dense.
    pub fn rebuild(&mut self, columns: &[&[(u32, f64)]], loose: &[bool]) -> Option<Vec<u32>> {
        let size = loose.len();
        let entries: usize = columns.iter().map(|column| column.len()).sum();
        let (mut lower, mut upper) = (Vec::with_capacity(entries), Vec::with_capacity(entries));
        self.truncate(0);
        self.elimination.reset(size, columns.len());
        for (column, entries) in columns.iter().enumerate() {
            for &(row, value) in *entries {
                if loose[row as usize] {
                    upper.push((row, column as u32, -value));
                } else {
                    self.elimination.insert(row, column, value);
                }
            }
        }
        self.elimination.start();
        self.inverse_diagonal.clear();
        self.inverse_diagonal.resize(size, -1.0);
        let mut order: Vec<u32> = (0..size as u32)
            .filter(|&row| loose[row as usize])
            .collect();
        let (mut positions, mut multipliers) = (vec![0; columns.len()], Vec::new());
        for _ in columns {
            let pivot = self
                .elimination
                .choose()
                .filter(|_| self.elimination.work < MOST_WORK);
            let Some(pivot) = pivot else {
                self.work += std::mem::take(&mut self.elimination.work);
                return None;
            };
            let row = pivot.row as u32;
            self.elimination
                .eliminate(pivot, &mut multipliers, |column, value| {
                    upper.push((row, column, value / pivot.value));
                });
            lower.extend(
                multipliers
                    .iter()
                    .map(|&(below, factor)| (row, below, factor)),
            );
            self.inverse_diagonal[pivot.row] = 1.0 / pivot.value;
            positions[pivot.column] = row;
            order.push(row);
        }
        upper
            .iter_mut()
            .for_each(|entry| entry.1 = positions[entry.1 as usize]);
        let flipped = |&(from, to, factor): &(u32, u32, f64)| (to, from, factor);
        self.lower
            .set(size, lower.iter().copied(), order.iter().copied());
        self.lower_transposed
            .set(size, lower.iter().map(flipped), order.iter().rev().copied());
        self.upper
            .set(size, upper.iter().map(flipped), order.iter().rev().copied());
        self.upper_transposed
            .set(size, upper.iter().copied(), order.iter().copied());
        self.work += std::mem::take(&mut self.elimination.work)
            + 20 * (lower.len() + upper.len() + 2 * size) as u64;
        Some(positions)
    }

    /// Replaces `vector`, indexed by row, with the basis inverse times it, indexed by position.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let mut work = self.lower.solve(vector);
        vector
            .iter_mut()
            .zip(&self.inverse_diagonal)
            .for_each(|(value, inverse)| *value *= inverse);
        work += self.upper.solve(vector);
        for (update, entries) in self.updates.iter().zip(self.update_entries.iter()) {
            match *update {
                Update::Pivot { position, inverse } => {
                    vector[position] *= inverse;
                    let value = vector[position];
                    if value.abs() > TINY {
                        work += subtract(vector, value, entries);
                    }
                }
                Update::Row { position } => {
                    vector[position] = dot(vector, entries) - vector[position]
                }
            }
        }
        self.work += work as u64;
    }

    /// Replaces `vector`, indexed by position, with it times the basis inverse, indexed by row.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) {
        for (update, entries) in self.updates.iter().zip(self.update_entries.iter()).rev() {
            match *update {
                Update::Pivot { position, inverse } => {
                    vector[position] = (vector[position] - dot(vector, entries)) * inverse;
                }
                Update::Row { position } => {
                    vector[position] = -vector[position];
                    let value = vector[position];
                    if value.abs() > TINY {
                        subtract(vector, value, entries);
                    }
                }
            }
        }
        let mut work = self.update_entries.total() / 2 + self.upper_transposed.solve(vector);
        vector
            .iter_mut()
            .zip(&self.inverse_diagonal)
            .for_each(|(value, inverse)| *value *= inverse);
        work += self.lower_transposed.solve(vector);
        self.work += work as u64;
    }

    /// Records that the solved `column`, which holds `pivot` at `position`, enters there.
    pub fn replace(&mut self, position: usize, pivot: f64, column: &[(u32, f64)]) {
        self.updates.push(Update::Pivot {
            position,
            inverse: 1.0 / pivot,
        });
        self.update_entries.push(
            column
                .iter()
                .copied()
                .filter(|entry| entry.0 as usize != position),
        );
    }

    /// Records a new last row, given by its coefficients at the positions of the basic variables.
    pub fn extend(&mut self, position: usize, entries: impl Iterator<Item = (u32, f64)>) {
        self.updates.push(Update::Row { position });
        self.update_entries.push(entries);
    }

    pub fn updates(&self) -> usize {
        self.updates.len()
    }

    /// Forgets all but the first `updates`.
    pub fn truncate(&mut self, updates: usize) {
        self.updates.truncate(updates);
        self.update_entries.truncate(updates);
    }

    /// Whether the updates now cost more than factoring again would.
    pub fn is_worn(&self) -> bool {
        let factored =
            self.lower.targets.total() + self.upper.targets.total() + self.inverse_diagonal.len();
        self.updates.len() > 150
            || self.updates.len() * self.update_entries.total() > 120 * factored
    }
}
