//! The figures that variants are ranked by, with their weights.

use super::gauge::Gauge;
use super::profile::Profile;
use crate::catalog::{Amount, Amounts, Id, Mistake, with_unit};

/// The weight of the penalty when the designer has set no weights. Other figures weigh 1 or 0.
const DEFAULT_PENALTY_WEIGHT: i32 = 2;

/// Which way a figure is better.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Better {
    Higher,
    Lower,
}

impl Better {
    /// A resource is better lower and an indicator higher, unless the goals of every profile's
    /// brief ask for the opposite.
    pub fn for_gauge(profiles: &[Profile], gauge: &Gauge) -> Better {
        let is_reversed = profiles
            .iter()
            .all(|profile| has_reversed_goal(profile, gauge));
        match (gauge.is_resource(), is_reversed) {
            (true, false) | (false, true) => Better::Lower,
            (true, true) | (false, false) => Better::Higher,
        }
    }

    /// `amount`, signed so that greater is better.
    pub fn merit(self, amount: Amount) -> Amount {
        match self {
            Better::Higher => amount,
            Better::Lower => -amount,
        }
    }
}

/// Whether the profile's brief asks for the most of this resource, or the least of this indicator.
fn has_reversed_goal(profile: &Profile, gauge: &Gauge) -> bool {
    let task = &profile.task;
    task.brief.goals.iter().any(|goal| {
        let is_for_gauge = goal.id == gauge.id && goal.kind(&task.catalog) == gauge.kind();
        is_for_gauge && goal.most == gauge.is_resource()
    })
}

/// A figure that variants are ranked by.
#[derive(Clone, Debug, PartialEq)]
pub struct Criterion {
    /// Its key in a brief's `ranking`.
    pub id: Id,
    pub title: String,
    pub weight: Amount,
    unit: String,
    better: Better,
    /// The figure of each variant, in the order of the profiles.
    amounts: Vec<Amount>,
}

impl Criterion {
    /// Whether `variant` is strictly better than `other` on this figure.
    pub(super) fn prefers(&self, variant: usize, other: usize) -> bool {
        self.merit(variant) > self.merit(other)
    }

    /// The part of its weight that a variant earns: none for the worst, and all for the best.
    pub(super) fn earned(&self, variant: usize) -> f64 {
        let merits = (0..self.amounts.len()).map(|other| self.merit(other));
        let worst = merits.clone().min().unwrap_or_default();
        let best = merits.max().unwrap_or_default();

        let share = if best == worst {
            1.0
        } else {
            (self.merit(variant) - worst).to_f64() / (best - worst).to_f64()
        };
        share * self.weight.to_f64()
    }

    /// How much more of its weight `variant` earns than `other`.
    pub(super) fn lead(&self, variant: usize, other: usize) -> f64 {
        self.earned(variant) - self.earned(other)
    }

    /// The figures of two variants in words: "Cost (52.0 against 54.5 EUR)".
    pub(super) fn describe(&self, variant: usize, other: usize) -> String {
        let first = self.amounts[variant];
        let second = self.amounts[other];
        let places = first.places().max(second.places());
        let figures = format!("{first:.places$} against {second:.places$}");
        format!("{} ({})", self.title, with_unit(&figures, &self.unit))
    }

    fn merit(&self, variant: usize) -> Amount {
        self.better.merit(self.amounts[variant])
    }
}

/// The penalty, and each resource and indicator that all `profiles` have.
///
/// If there are any `weights`, a figure without one weighs 0. If there are none, the figures that
/// count are those that a brief has a bound or a goal on, or all of them if no brief has any.
pub(super) fn criteria(profiles: &[Profile], weights: &Amounts) -> Result<Vec<Criterion>, Mistake> {
    let Some(first) = profiles.first() else {
        return Err(Mistake::new("there is no variant to compare"));
    };
    check_weights(first, weights)?;

    let penalty = Id::from("penalty");
    let mut criteria = vec![Criterion {
        weight: weight_of(&penalty, weights, Amount::from(DEFAULT_PENALTY_WEIGHT)),
        id: penalty,
        title: "Penalty".to_owned(),
        unit: String::new(),
        better: Better::Lower,
        amounts: profiles.iter().map(|profile| profile.penalty).collect(),
    }];

    let none_is_asked = !first.totals().any(|gauge| is_asked(profiles, &gauge.id));
    for gauge in first.totals() {
        let Some(amounts) = totals_of(profiles, gauge) else {
            continue;
        };
        let default_weight = if none_is_asked || is_asked(profiles, &gauge.id) {
            Amount::ONE
        } else {
            Amount::ZERO
        };
        criteria.push(Criterion {
            id: gauge.id.clone(),
            title: gauge.title.clone(),
            weight: weight_of(&gauge.id, weights, default_weight),
            unit: gauge.unit.clone(),
            better: Better::for_gauge(profiles, gauge),
            amounts,
        });
    }
    Ok(criteria)
}

/// Refuses a weight that is negative, or is for a figure that `profile` does not have.
fn check_weights(profile: &Profile, weights: &Amounts) -> Result<(), Mistake> {
    for (id, weight) in weights {
        profile.task.figure(id)?;
        if *weight < Amount::ZERO {
            return Err(Mistake::new(format!(
                "the ranking weight of `{id}` cannot be negative"
            )));
        }
    }
    Ok(())
}

fn weight_of(id: &Id, weights: &Amounts, default: Amount) -> Amount {
    if weights.is_empty() {
        default
    } else {
        weights.get(id).copied().unwrap_or_default()
    }
}

/// Whether the brief of any profile has a bound or a goal on the figure `id`.
fn is_asked(profiles: &[Profile], id: &Id) -> bool {
    profiles.iter().any(|profile| {
        let mut gauges = profile.gauges.iter();
        let has_bound = gauges.any(|gauge| gauge.id == *id && gauge.bound.is_some());
        has_bound || profile.task.brief.goals.iter().any(|goal| goal.id == *id)
    })
}

/// Each profile's total of the figure that `gauge` shows, unless some profile lacks that figure.
fn totals_of(profiles: &[Profile], gauge: &Gauge) -> Option<Vec<Amount>> {
    let mut amounts = Vec::new();
    for profile in profiles {
        let total = profile
            .totals()
            .find(|total| total.id == gauge.id && total.kind() == gauge.kind())?;
        amounts.push(total.amount);
    }
    Some(amounts)
}
