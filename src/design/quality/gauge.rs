//! Resources against their limits, and indicators against their floors.

use std::cmp::Reverse;

use super::binding::{Barred, barred};
use super::garment_title;
use crate::catalog::{Amount, ComponentName, Id, Quantity};
use crate::model::{Figure, Task, Variant};

/// How many of the components that contribute most a gauge names.
const LARGEST_SHARES: usize = 3;

/// A resource against its limit, or an indicator against its floor.
#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub figure: Figure,
    pub id: Id,
    /// The garment that it is for; all together if `None`.
    pub garment: Option<Id>,
    /// "Cost", or "Cost, Blouse".
    pub title: String,
    pub unit: String,
    pub amount: Amount,
    pub bound: Option<Amount>,
    pub tightness: Tightness,
    /// The components that contribute most, either way, largest first. Empty for a saved figure
    /// that today's amounts no longer add up to.
    pub largest: Vec<Share>,
}

/// How a figure stands to its limit or floor.
#[derive(Clone, Debug, PartialEq)]
pub enum Tightness {
    /// It has no bound, or one that holds nothing back.
    Free,
    /// The bound is met exactly, or bars a change that would lower the penalty.
    Binds(Option<Barred>),
    Missed,
}

/// What one component adds to a figure.
#[derive(Clone, Debug, PartialEq)]
pub struct Share {
    pub component: ComponentName,
    /// With the garment's name in an outfit.
    pub title: String,
    pub amount: Amount,
}

impl Gauge {
    pub fn is_resource(&self) -> bool {
        matches!(self.figure, Figure::Resource(_))
    }

    /// How far it is within its bound; negative when it misses it.
    pub fn spare(&self) -> Option<Amount> {
        let over = self.amount - self.bound?;
        Some(if self.is_resource() { -over } else { over })
    }

    /// `amount` with this gauge's unit.
    pub fn quantity(&self, amount: Amount) -> String {
        Quantity::new(amount, &self.unit).to_string()
    }

    /// Why its bound binds or by how much it is missed, as a sentence.
    pub fn remark(&self, task: &Task) -> Option<String> {
        let side = if self.is_resource() {
            "over the limit"
        } else {
            "under the floor"
        };
        Some(match &self.tightness {
            Tightness::Free => return None,
            Tightness::Missed => format!("It is {} {side}.", self.quantity(-self.spare()?)),
            Tightness::Binds(None) => "It is met exactly.".to_owned(),
            Tightness::Binds(Some(barred)) => format!(
                "{} would lower the penalty by {}, but comes to {}.",
                barred.change(task),
                barred.gain,
                self.quantity(barred.reached),
            ),
        })
    }

    pub(super) fn tightness_with(&self, barred: Option<Barred>) -> Tightness {
        match self.spare() {
            Some(spare) if spare < Amount::ZERO => Tightness::Missed,
            Some(spare) if spare.is_zero() || barred.is_some() => Tightness::Binds(barred),
            _ => Tightness::Free,
        }
    }
}

pub fn gauges(task: &Task, variant: &Variant) -> Vec<Gauge> {
    let barred = barred(task, variant);
    let scopes = || std::iter::once(None).chain((0..task.garments.len()).map(Some));
    let figures = task.figures().filter(|&figure| figure != Figure::Penalty);
    let gauge = |(figure, garment): (Figure, Option<usize>)| {
        let bound = task
            .bounds
            .iter()
            .position(|b| b.figure == figure && b.garment == garment);
        let title = match garment {
            None => task.figure_title(figure).to_owned(),
            Some(_) if bound.is_none() => return None,
            Some(on) => format!("{}, {}", task.figure_title(figure), garment_title(task, on)),
        };
        let mut gauge = Gauge {
            figure,
            id: task.figure_id(figure).into(),
            garment: garment.map(|number| task.garments[number].id.clone()),
            title,
            unit: task.figure_unit(figure).to_owned(),
            amount: variant.figure_of(figure, garment),
            bound: bound.map(|number| task.bounds[number].amount),
            tightness: Tightness::Free,
            largest: largest(task, variant, figure, garment),
        };
        gauge.tightness = gauge.tightness_with(bound.and_then(|number| barred[number].clone()));
        Some(gauge)
    };
    figures
        .flat_map(|figure| scopes().map(move |on| (figure, on)))
        .filter_map(gauge)
        .collect()
}

/// The components that contribute most to `figure`, either way, largest first.
pub fn largest(
    task: &Task,
    variant: &Variant,
    figure: Figure,
    garment: Option<usize>,
) -> Vec<Share> {
    let chosen = task.components_of(garment).filter(|&n| variant.chosen[n]);
    let mut shares: Vec<_> = chosen
        .map(|n| (n, task.share(&variant.chosen, n, figure)))
        .collect();
    shares.retain(|(_, amount)| !amount.is_zero());
    shares.sort_by_key(|&(_, amount)| Reverse(amount.max(-amount)));
    let share = |&(number, amount): &(usize, Amount)| {
        let slot = &task.components[number];
        let title = match garment.is_none() && task.garments.len() > 1 {
            true => format!("{} ({})", slot.title(), garment_title(task, slot.garment)),
            false => slot.title().to_owned(),
        };
        Share {
            component: slot.name.clone(),
            title,
            amount,
        }
    };
    shares.iter().take(LARGEST_SHARES).map(share).collect()
}
