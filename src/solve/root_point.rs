//! The point of the root relaxation, which neighbourhoods are chosen by.

use std::sync::{Arc, OnceLock};

use super::lists::Lists;
use super::postsolve::Reduced;

/// Longer rows, such as limits, say nothing about which variables belong together.
const LONGEST_LINK: usize = 60;

/// A program with the point of its root relaxation.
pub struct Guide {
    pub reduced: Arc<Reduced>,
    pub point: Vec<f64>,
    /// For each variable, its short rows.
    links: OnceLock<Lists<u32>>,
}

impl Guide {
    pub fn new(reduced: Arc<Reduced>, point: Vec<f64>) -> Guide {
        Guide {
            reduced,
            point,
            links: OnceLock::new(),
        }
    }

    pub fn links(&self) -> &Lists<u32> {
        self.links.get_or_init(|| {
            let rows = self.reduced.program.rows.iter().zip(0..);
            let short = rows.filter(|(row, _)| row.terms.len() <= LONGEST_LINK);
            let pairs = short
                .flat_map(|(row, index)| row.terms.iter().map(move |term| (term.0.index(), index)));
            Lists::grouped(self.point.len(), pairs)
        })
    }
}
