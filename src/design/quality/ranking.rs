//! Orders variants by the designer's weights.
//!
//! On each figure the worst of the variants gets 0, the best 1, and the others lie in proportion
//! between. A variant's points are the weighted mean of these, out of 100. So units do not matter,
//! and a variant never has more points than one that dominates it.

use std::cmp::Reverse;

use super::{Gauge, Profile};
use crate::catalog::{Amount, Amounts, Id, Kind, Mistake, with_unit};
use crate::printable::{counted, listed};

/// What the penalty counts when the designer has set no weights; other figures count 1.
const USUAL_PENALTY_WEIGHT: i32 = 2;
/// The most figures that the sentence on the winner names on either side.
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    /// The penalty, each resource and each indicator; one that does not count has weight 0.
    pub criteria: Vec<Criterion>,
    /// The winner first.
    pub places: Vec<Place>,
    /// Why the first wins. Empty when it stands alone.
    pub why: String,
}

/// A figure that variants are ranked by.
#[derive(Clone, Debug, PartialEq)]
pub struct Criterion {
    /// Its key in a brief's `ranking`.
    pub id: Id,
    pub title: String,
    pub weight: Amount,
    unit: String,
    more_is_better: bool,
    /// Of each variant.
    amounts: Vec<Amount>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// Its number among the compared profiles.
    pub variant: usize,
    /// From 1. Variants with nothing to choose between them share a rank.
    pub rank: usize,
    /// Out of 100, to one place.
    pub points: Amount,
    /// A valid variant that is no worse on any figure and better on some.
    pub dominated_by: Option<usize>,
}

impl Criterion {
    /// Greater is better.
    fn merit(&self, variant: usize) -> Amount {
        if self.more_is_better {
            self.amounts[variant]
        } else {
            -self.amounts[variant]
        }
    }

    /// The part of its weight that a variant earns.
    fn earned(&self, variant: usize) -> f64 {
        let merits = || (0..self.amounts.len()).map(|other| self.merit(other));
        let (worst, best) = (
            merits().min().unwrap_or_default(),
            merits().max().unwrap_or_default(),
        );
        let share = match best == worst {
            true => 1.0,
            false => (self.merit(variant) - worst).to_f64() / (best - worst).to_f64(),
        };
        share * self.weight.to_f64()
    }

    /// "Cost (52 against 54.5 EUR)".
    fn contrast(&self, a: usize, b: usize) -> String {
        let (a, b) = (self.amounts[a], self.amounts[b]);
        let places = a.places().max(b.places());
        let figures = format!("{a:.places$} against {b:.places$}");
        format!("{} ({})", self.title, with_unit(&figures, &self.unit))
    }
}

impl Ranking {
    pub(super) fn new(profiles: &[Profile], weights: &Amounts) -> Result<Ranking, Mistake> {
        let criteria = criteria(profiles, weights)?;
        let all = || 0..profiles.len();
        let dominates = |a: usize, b: usize| {
            profiles[a].is_valid()
                && criteria.iter().all(|c| c.merit(a) >= c.merit(b))
                && criteria.iter().any(|c| c.merit(a) > c.merit(b))
        };
        let whole: f64 = criteria
            .iter()
            .map(|criterion| criterion.weight.to_f64())
            .sum();
        let share = |variant: usize| match whole > 0.0 {
            true => criteria.iter().map(|c| c.earned(variant)).sum::<f64>() / whole,
            false => 1.0,
        };
        // Rounding far below what is shown lets equal sums compare as equal.
        let standing = |variant: usize| {
            let dominators = all().filter(|&other| dominates(other, variant)).count();
            (
                profiles[variant].is_valid(),
                (share(variant) * 1e12).round() as i64,
                Reverse(dominators),
            )
        };
        let standings: Vec<_> = all().map(standing).collect();
        let mut order: Vec<usize> = all().collect();
        order.sort_by_key(|&variant| Reverse(standings[variant]));
        let place = |&variant: &usize| Place {
            variant,
            rank: 1 + standings
                .iter()
                .filter(|&&other| other > standings[variant])
                .count(),
            points: Amount::from_millionths((share(variant) * 1000.0).round() as i64 * 100_000),
            dominated_by: order
                .iter()
                .copied()
                .find(|&other| dominates(other, variant)),
        };
        let places: Vec<_> = order.iter().map(place).collect();
        Ok(Ranking {
            why: why(profiles, &criteria, &places),
            criteria,
            places,
        })
    }

    /// The place of the profile with this number.
    pub fn place_of(&self, variant: usize) -> Option<&Place> {
        self.places.iter().find(|place| place.variant == variant)
    }
}

/// More of an indicator is better and less of a resource, unless all the briefs' goals say not.
pub(super) fn is_more_better(profiles: &[Profile], gauge: &Gauge) -> bool {
    let kind = if gauge.is_resource() {
        Kind::Resource
    } else {
        Kind::Indicator
    };
    let is_reversed = |Profile { task, .. }: &Profile| {
        let mut own = task.brief.goals.iter().filter(|goal| goal.id == gauge.id);
        own.any(|goal| goal.kind(&task.catalog) == kind && goal.most == gauge.is_resource())
    };
    gauge.is_resource() == profiles.iter().all(is_reversed)
}

fn criteria(profiles: &[Profile], weights: &Amounts) -> Result<Vec<Criterion>, Mistake> {
    let first = profiles
        .first()
        .ok_or_else(|| Mistake::new("there is no variant to compare"))?;
    for (id, weight) in weights {
        first.task.figure(id)?;
        if *weight < Amount::ZERO {
            return Err(Mistake::new(format!(
                "the ranking weight of `{id}` cannot be negative"
            )));
        }
    }
    let is_asked = |id: &Id| {
        profiles.iter().any(|profile| {
            profile
                .gauges
                .iter()
                .any(|gauge| gauge.id == *id && gauge.bound.is_some())
                || profile.task.brief.goals.iter().any(|goal| goal.id == *id)
        })
    };
    let none_is_asked = !first.totals().any(|gauge| is_asked(&gauge.id));
    let weight = |id: &Id, usual: i32| match weights.is_empty() {
        true => Amount::from(usual),
        false => weights.get(id).copied().unwrap_or_default(),
    };
    let penalty = Criterion {
        id: "penalty".into(),
        title: "Penalty".to_owned(),
        weight: weight(&"penalty".into(), USUAL_PENALTY_WEIGHT),
        unit: String::new(),
        more_is_better: false,
        amounts: profiles.iter().map(|profile| profile.penalty).collect(),
    };
    let criterion = |gauge: &Gauge| {
        let is_same = |own: &&Gauge| own.id == gauge.id && own.is_resource() == gauge.is_resource();
        let amounts = profiles
            .iter()
            .map(|p| p.totals().find(is_same).map(|own| own.amount));
        Some(Criterion {
            id: gauge.id.clone(),
            title: gauge.title.clone(),
            weight: weight(&gauge.id, (none_is_asked || is_asked(&gauge.id)).into()),
            unit: gauge.unit.clone(),
            more_is_better: is_more_better(profiles, gauge),
            amounts: amounts.collect::<Option<_>>()?,
        })
    };
    Ok(std::iter::once(penalty)
        .chain(first.totals().filter_map(criterion))
        .collect())
}

fn why(profiles: &[Profile], criteria: &[Criterion], places: &[Place]) -> String {
    let [first, second, ..] = places else {
        return String::new();
    };
    let (winner, rival) = (
        &profiles[first.variant].name,
        &profiles[second.variant].name,
    );
    if profiles[first.variant].is_valid() && !profiles[second.variant].is_valid() {
        return format!("{winner} ranks first: it alone keeps everything that its brief requires.");
    }
    let leads = |a: usize, b: usize| {
        let mut ahead: Vec<_> = criteria
            .iter()
            .filter(|c| c.merit(a) > c.merit(b))
            .collect();
        ahead.retain(|criterion| !criterion.weight.is_zero());
        ahead.sort_by(|x, y| (y.earned(a) - y.earned(b)).total_cmp(&(x.earned(a) - x.earned(b))));
        let mut named: Vec<_> = ahead
            .iter()
            .take(MOST_NAMED)
            .map(|c| c.contrast(a, b))
            .collect();
        if ahead.len() > MOST_NAMED {
            named.push(counted(ahead.len() - MOST_NAMED, "other figure"));
        }
        listed(&named)
    };
    let (won, lost) = (
        leads(first.variant, second.variant),
        leads(second.variant, first.variant),
    );
    if second.rank == 1 {
        let level = places.iter().filter(|place| place.rank == 1);
        let level = listed(level.map(|place| &profiles[place.variant].name));
        return match won.is_empty() {
            true => {
                format!("{level} share first place: they are equal on every figure that counts.")
            }
            false => format!(
                "{level} share first place: {winner} leads on {won}, and {rival} on {lost}."
            ),
        };
    }
    match (won.is_empty(), lost.is_empty()) {
        (false, true) => format!(
            "{winner} ranks first: it beats {rival} on {won}, and trails it on nothing that counts."
        ),
        (false, false) => format!(
            "{winner} ranks first: it beats {rival} on {won}, which outweighs that one's lead on {lost}."
        ),
        (true, _) => format!(
            "{winner} ranks first: it is level with {rival} on what counts, and fewer variants dominate it."
        ),
    }
}
