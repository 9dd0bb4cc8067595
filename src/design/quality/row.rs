//! One row of a comparison, with a cell for each variant.

use super::criterion::Better;
use super::profile::Profile;
use crate::catalog::{Amount, Id, Role};

/// The text of a cell when the garment has nothing from the row's group.
pub const NO_COMPONENT: &str = "none";

/// What a row is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Topic {
    /// The penalty, the score and the colour harmony.
    Quality,
    Resource,
    Indicator,
    /// How many rules of one kind of tie an outfit keeps.
    Tie,
    /// What this garment has from one group.
    Group(Id, Role),
    /// The weight that a soft rule costs.
    Breach,
}

/// One figure, group or rule across all the compared variants.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub topic: Topic,
    pub label: String,
    /// A resource's unit, or a rule's reason.
    pub detail: String,
    /// In the order of the profiles.
    pub cells: Vec<Cell>,
    /// Whether it is about a group of inner work, which does not show on the garment.
    pub hidden: bool,
}

/// What one variant has in one row. It is empty where the row does not apply to the variant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// Its words, or its amount with as many decimal places as the rest of the row.
    pub text: String,
    pub amount: Option<Amount>,
    /// The limit or floor on the amount.
    pub bound: Option<Amount>,
    /// Whether the bound holds the variant back.
    pub binds: bool,
    /// Whether the amount is on the wrong side of the bound.
    pub missed: bool,
    /// Whether no valid variant does better in this row, while some variant does worse.
    pub best: bool,
    /// The length of its bar, from 0 to 1. Only indicators and ties have bars.
    pub bar: Option<f64>,
}

impl Cell {
    pub(super) fn of_amount(amount: Option<Amount>) -> Cell {
        Cell {
            amount,
            ..Cell::default()
        }
    }

    /// Its amount, signed so that greater is better.
    fn merit(&self, better: Better) -> Option<Amount> {
        self.amount.map(|amount| better.merit(amount))
    }
}

impl Row {
    /// Whether it belongs in a view of the differences only.
    pub fn differs(&self) -> bool {
        self.cells
            .windows(2)
            .any(|pair| pair[0].text != pair[1].text)
    }

    /// The limit or floor, if all variants have the same one.
    pub fn common_bound(&self) -> Option<Amount> {
        let bound = self.cells.first()?.bound?;
        let is_common = self.cells.iter().all(|cell| cell.bound == Some(bound));
        is_common.then_some(bound)
    }

    /// The most decimal places among its amounts.
    pub fn places(&self) -> usize {
        self.cells
            .iter()
            .filter_map(|cell| cell.amount)
            .map(Amount::places)
            .max()
            .unwrap_or(0)
    }

    /// A row whose cells get their text from their amounts.
    pub(super) fn of_amounts(topic: Topic, label: &str, detail: &str, cells: Vec<Cell>) -> Row {
        let mut row = Row {
            topic,
            label: label.to_owned(),
            detail: detail.to_owned(),
            cells,
            hidden: false,
        };

        let places = row.places();
        for cell in &mut row.cells {
            if let Some(amount) = cell.amount {
                cell.text = format!("{amount:.places$}");
            }
        }
        row
    }

    /// Marks the valid variants with the best amount, unless no variant does worse.
    pub(super) fn mark_best(&mut self, profiles: &[Profile], better: Better) {
        let columns = self.cells.iter().zip(profiles);
        let best = columns
            .filter(|(_, profile)| profile.is_valid())
            .filter_map(|(cell, _)| cell.merit(better))
            .max();
        let Some(best) = best else {
            return;
        };

        let mut merits = self.cells.iter().filter_map(|cell| cell.merit(better));
        if merits.any(|merit| merit < best) {
            for (cell, profile) in self.cells.iter_mut().zip(profiles) {
                cell.best = profile.is_valid() && cell.merit(better) == Some(best);
            }
        }
    }

    /// Gives each amount a bar, on a scale that takes in zero and all amounts and bounds.
    pub(super) fn add_bars(&mut self) {
        let on_scale = self
            .cells
            .iter()
            .flat_map(|cell| [cell.amount, cell.bound])
            .flatten();
        let low = on_scale.clone().fold(Amount::ZERO, Amount::min).to_f64();
        let high = on_scale.fold(Amount::ZERO, Amount::max).to_f64();
        let span = high - low;

        for cell in &mut self.cells {
            cell.bar = cell.amount.map(|amount| {
                if span > 0.0 {
                    (amount.to_f64() - low) / span
                } else {
                    0.0
                }
            });
        }
    }
}
