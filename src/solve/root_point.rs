//! The optimum of the root relaxation, as branch and bound hands it to neighbourhood search.

use std::sync::{Arc, OnceLock};

use super::lists::Lists;
use super::postsolve::Reduced;

/// Longer rows, such as limits, say nothing about which variables belong together.
const MAX_SHORT_ROW_TERMS: usize = 60;

/// A program with the optimal point of its linear relaxation. Both threads share it.
pub struct RootPoint {
    pub reduced: Arc<Reduced>,
    /// The value of each variable, from 0 to 1.
    pub values: Vec<f64>,
    short_rows: OnceLock<Lists<u32>>,
}

impl RootPoint {
    pub fn new(reduced: Arc<Reduced>, values: Vec<f64>) -> RootPoint {
        RootPoint {
            reduced,
            values,
            short_rows: OnceLock::new(),
        }
    }

    /// For each variable, the short rows that it occurs in. They are listed on first use.
    pub fn short_rows(&self) -> &Lists<u32> {
        self.short_rows.get_or_init(|| {
            let rows = self.reduced.program.rows.iter().zip(0..);
            let occurrences = rows
                .filter(|(row, _)| row.terms.len() <= MAX_SHORT_ROW_TERMS)
                .flat_map(|(row, id)| row.terms.iter().map(move |(var, _)| (var.index(), id)));
            Lists::grouped(self.values.len(), occurrences)
        })
    }
}
