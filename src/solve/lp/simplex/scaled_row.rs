//! A row as the simplex stores it.

use super::sparse::{Entry, subtract};
use crate::solve::constraint::Constraint;

/// A row gets a dense copy if it has at least so many entries, and they are not too far apart.
const MIN_DENSE_ENTRIES: usize = 16;
const MAX_DENSE_COLUMNS_PER_ENTRY: usize = 3;

/// A row divided by its largest coefficient, so that one tolerance suits all rows.
pub struct ScaledRow {
    /// What the caller knows the row by.
    pub id: usize,
    /// What the caller's row was multiplied by.
    pub scale: f64,
    /// The coefficients, in the order of the columns.
    pub entries: Vec<Entry>,
    /// The coefficients of all columns from the first entry to the last, which are faster to add
    /// up. It is empty if too many of them would be zero.
    dense: Vec<f64>,
}

impl ScaledRow {
    pub fn new(id: usize, row: &Constraint) -> ScaledRow {
        let scale = 1.0 / row.largest as f64;
        let entries: Vec<Entry> = row
            .terms
            .iter()
            .map(|&(var, coefficient)| (var.0, coefficient as f64 * scale))
            .collect();
        ScaledRow {
            id,
            scale,
            dense: dense_copy(&entries),
            entries,
        }
    }

    /// Adds `factor` times the row to `sum`, and returns the work.
    #[inline]
    pub fn add_to(&self, sum: &mut [f64], factor: f64) -> u64 {
        if self.dense.is_empty() {
            subtract(sum, -factor, &self.entries);
            return 8 + self.entries.len() as u64;
        }

        let (first_column, _) = self.entries[0];
        for (total, value) in sum[first_column as usize..].iter_mut().zip(&self.dense) {
            *total += factor * value;
        }
        self.dense.len() as u64 / 4
    }

    /// Adds the entries to the lists of their `columns`, as those of the row at `index`.
    pub fn add_to_columns(&self, index: usize, columns: &mut [Vec<Entry>]) {
        for &(column, value) in &self.entries {
            columns[column as usize].push((index as u32, value));
        }
    }
}

fn dense_copy(entries: &[Entry]) -> Vec<f64> {
    let [(first, _), .., (last, _)] = *entries else {
        return Vec::new();
    };
    let span = (last - first) as usize + 1;
    if entries.len() < MIN_DENSE_ENTRIES || span > MAX_DENSE_COLUMNS_PER_ENTRY * entries.len() {
        return Vec::new();
    }

    let mut dense = vec![0.0; span];
    for &(column, value) in entries {
        dense[(column - first) as usize] = value;
    }
    dense
}
