//! Resources against their limits, and indicators against their floors.

use std::cmp::Reverse;

use super::binding::{Barred, barred_changes};
use crate::catalog::{Amount, ComponentName, Id, Kind, Quantity};
use crate::model::{Figure, Task, Variant};

/// The most components that a gauge names as its largest shares.
const MAX_SHARES: usize = 3;

/// A resource against its limit, or an indicator against its floor.
#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub figure: Figure,
    pub id: Id,
    /// The garment that it is for, or `None` for all garments together.
    pub garment: Option<Id>,
    /// "Cost", or "Cost, Blouse".
    pub title: String,
    pub unit: String,
    pub amount: Amount,
    /// The limit or floor, if the brief has one.
    pub bound: Option<Amount>,
    pub tightness: Tightness,
    /// The components that add or take away most, largest first. It is empty for a saved figure
    /// that today's amounts no longer add up to.
    pub largest: Vec<Share>,
}

/// Whether a limit or floor holds its figure back.
#[derive(Clone, Debug, PartialEq)]
pub enum Tightness {
    /// It has no bound, or one that holds nothing back.
    Free,
    /// The bound is met exactly, or bars a change that would lower the penalty.
    Binds(Option<Barred>),
    /// The figure is over its limit or under its floor.
    Missed,
}

/// What one component adds to a figure.
#[derive(Clone, Debug, PartialEq)]
pub struct Share {
    pub component: ComponentName,
    /// The component's title. In an outfit it names the garment too.
    pub title: String,
    pub amount: Amount,
}

impl Gauge {
    pub fn is_resource(&self) -> bool {
        matches!(self.figure, Figure::Resource(_))
    }

    /// The kind of record that its id names.
    pub(super) fn kind(&self) -> Kind {
        if self.is_resource() {
            Kind::Resource
        } else {
            Kind::Indicator
        }
    }

    pub(super) fn binds(&self) -> bool {
        matches!(self.tightness, Tightness::Binds(_))
    }

    /// How far it is within its bound. This is negative when it misses the bound.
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
        match &self.tightness {
            Tightness::Free => None,
            Tightness::Missed => {
                let miss = self.quantity(-self.spare()?);
                let side = if self.is_resource() {
                    "over the limit"
                } else {
                    "under the floor"
                };
                Some(format!("It is {miss} {side}."))
            }
            Tightness::Binds(None) => Some("It is met exactly.".to_owned()),
            Tightness::Binds(Some(barred)) => Some(format!(
                "{} would lower the penalty by {}, but comes to {}.",
                barred.change(task),
                barred.gain,
                self.quantity(barred.reached),
            )),
        }
    }

    /// Shows the amount that a variant was saved with. If that differs from today's, the shares and
    /// the barred change no longer explain it, so they are dropped.
    pub(super) fn restore(&mut self, saved_amount: Amount) {
        if saved_amount != self.amount {
            self.amount = saved_amount;
            self.largest.clear();
            self.set_tightness(None);
        }
    }

    /// Works out the tightness from the amount, the bound and the change that the bound bars.
    fn set_tightness(&mut self, barred: Option<Barred>) {
        self.tightness = match self.spare() {
            Some(spare) if spare < Amount::ZERO => Tightness::Missed,
            Some(spare) if spare.is_zero() || barred.is_some() => Tightness::Binds(barred),
            _ => Tightness::Free,
        };
    }
}

/// A gauge for each resource and indicator. Each is followed by one for every garment that has a
/// bound of its own on that figure.
pub fn gauges(task: &Task, variant: &Variant) -> Vec<Gauge> {
    let barred = barred_changes(task, variant);
    let mut scopes = vec![None];
    scopes.extend((0..task.garments.len()).map(Some));

    let mut gauges = Vec::new();
    for figure in task.figures().filter(|&figure| figure != Figure::Penalty) {
        for &garment in &scopes {
            let bound = task
                .bounds
                .iter()
                .position(|bound| bound.figure == figure && bound.garment == garment);
            if garment.is_some() && bound.is_none() {
                continue;
            }

            let mut gauge = unbounded_gauge(task, variant, figure, garment);
            if let Some(number) = bound {
                gauge.bound = Some(task.bounds[number].amount);
                gauge.set_tightness(barred[number].clone());
            }
            gauges.push(gauge);
        }
    }
    gauges
}

/// The gauge of `figure` on one garment or on all, before its bound is filled in.
fn unbounded_gauge(
    task: &Task,
    variant: &Variant,
    figure: Figure,
    garment: Option<usize>,
) -> Gauge {
    let figure_title = task.figure_title(figure);
    let title = match garment {
        Some(number) => format!("{figure_title}, {}", task.garment_title(number)),
        None => figure_title.to_owned(),
    };

    Gauge {
        figure,
        id: task.figure_id(figure).into(),
        garment: garment.map(|number| task.garments[number].id.clone()),
        title,
        unit: task.figure_unit(figure).to_owned(),
        amount: variant.figure_of(figure, garment),
        bound: None,
        tightness: Tightness::Free,
        largest: largest_shares(task, variant, figure, garment),
    }
}

/// The components that add most to `figure` or take most away from it, largest first.
pub fn largest_shares(
    task: &Task,
    variant: &Variant,
    figure: Figure,
    garment: Option<usize>,
) -> Vec<Share> {
    let mut amounts: Vec<(usize, Amount)> = task
        .components_of(garment)
        .filter(|&component| variant.chosen[component])
        .map(|component| (component, task.share(&variant.chosen, component, figure)))
        .filter(|(_, amount)| !amount.is_zero())
        .collect();
    amounts.sort_by_key(|&(_, amount)| Reverse(amount.max(-amount)));
    amounts.truncate(MAX_SHARES);

    let spans_garments = garment.is_none() && task.garments.len() > 1;
    let mut shares = Vec::new();
    for (component, amount) in amounts {
        let slot = &task.components[component];
        let title = if spans_garments {
            format!("{} ({})", slot.title(), task.garment_title(slot.garment))
        } else {
            slot.title().to_owned()
        };
        shares.push(Share {
            component: slot.name.clone(),
            title,
            amount,
        });
    }
    shares
}
