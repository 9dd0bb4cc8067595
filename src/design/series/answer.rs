//! A series as a value, and what a search for one reports.

use super::kernels;
use crate::catalog::{Amount, Amounts, ComponentName};
use crate::model::{Task, Totals, Variant};
use crate::solve::Status;

/// Models on one kernel, with their figures added up.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// The kept models, then the others by rising penalty.
    pub models: Vec<Variant>,
    pub kernel: Vec<ComponentName>,
    /// The sum of the models' penalties.
    pub penalty: Amount,
    /// The sums of the models' resources and indicators.
    pub totals: Totals,
}

impl Series {
    /// `models`, which are variants of `task`, as a series. Their kernel is the first one's.
    pub fn new(task: &Task, models: Vec<Variant>) -> Series {
        let mut totals = Totals::default();
        for model in &models {
            add_saturating(&mut totals.resources, &model.totals.resources);
            add_saturating(&mut totals.indicators, &model.totals.indicators);
        }

        let kernel = match models.first() {
            Some(first) => kernels::of(task, first, "").components,
            None => Vec::new(),
        };
        Series {
            penalty: models.iter().map(|model| model.penalty).sum(),
            models,
            kernel,
            totals,
        }
    }
}

/// Adds `amounts` to `sums`. A plan checks only the figures that it bounds, so the sum of another
/// figure could overflow.
fn add_saturating(sums: &mut Amounts, amounts: &Amounts) {
    for (id, amount) in amounts {
        let sum = sums.entry(id.clone()).or_default();
        *sum = Amount::from_millionths(sum.millionths().saturating_add(amount.millionths()));
    }
}

/// News from a running search.
#[derive(Clone, Debug)]
pub enum Progress {
    /// A series with a lower total penalty than any before it.
    Improved(Box<Series>),
    /// No series has a total penalty below this.
    Bound(Amount),
    /// The series cannot exist. One of this many models can, and larger ones are being tried.
    AtLeast(usize),
}

/// What a search for a series found, and how much it proved.
#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    pub series: Option<Series>,
    /// No series has a total penalty below this. It means nothing when the status is infeasible.
    pub bound: Amount,
    /// How many models can exist, when the status is infeasible.
    pub most: Option<LargestSize>,
}

/// The size of the largest series that can exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LargestSize {
    /// It is 0 when not even one model can exist.
    pub models: usize,
    /// It is false when the search was stopped, so that more models may be possible.
    pub is_proved: bool,
}
