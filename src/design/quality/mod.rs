//! How good a variant is, and which of several is best. `docs/reports.md` defines each figure.

mod binding;
mod comparison;
mod gauge;
mod profile;
mod ranking;

pub use comparison::{Cell, Comparison, MOST_COMPARED, NONE, Row, Topic};
pub use gauge::{Gauge, Tightness, largest};
pub use profile::{Breach, Profile, Tie, harmony};
pub use ranking::{Criterion, Place};

use crate::catalog::Kind;
use crate::model::Task;

fn garment_title(task: &Task, garment: usize) -> &str {
    task.catalog
        .title(Kind::Assortment, &task.garments[garment].id)
}

/// `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

#[cfg(test)]
mod tests;
