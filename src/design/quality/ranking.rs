//! Orders variants by the designer's weights, and says why the winner wins.
//!
//! This is a weighted sum with min-max normalisation. On each figure the worst of the variants gets
//! 0, the best gets 1, and the others lie in proportion between. A variant's points are the
//! weighted mean of these, out of 100. So units do not matter, and a variant never has more points
//! than one that dominates it.

use std::cmp::Reverse;

use super::criterion::{Criterion, criteria};
use super::profile::Profile;
use crate::catalog::{Amount, Amounts, Mistake};
use crate::printable::{counted, listed};

/// The most figures that the sentence on the winner names for either variant.
const MAX_FIGURES_NAMED: usize = 3;
/// Weighted means are compared in this many steps from 0 to 1. That is far finer than what is
/// shown, but coarse enough that rounding error does not separate equal sums.
const COMPARISON_STEPS: f64 = 1e12;

/// The order of the compared variants.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    /// The penalty, each resource and each indicator. One that does not count has weight 0.
    pub criteria: Vec<Criterion>,
    /// The winner first.
    pub places: Vec<Place>,
    /// Why the first wins. Empty when there is only one variant.
    pub why: String,
}

/// Where one variant comes in a ranking.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// Its number among the compared profiles.
    pub variant: usize,
    /// From 1. Variants with nothing to choose between them share a rank.
    pub rank: usize,
    /// Out of 100, to one decimal place.
    pub points: Amount,
    /// A valid variant that is no worse on any figure and better on some.
    pub dominated_by: Option<usize>,
}

impl Ranking {
    pub(super) fn new(profiles: &[Profile], weights: &Amounts) -> Result<Ranking, Mistake> {
        let criteria = criteria(profiles, weights)?;
        let ranker = Ranker {
            profiles,
            criteria: &criteria,
        };

        let places = ranker.places();
        let why = ranker.explain(&places);
        Ok(Ranking {
            criteria,
            places,
            why,
        })
    }

    /// The place of the profile with this number.
    pub fn place_of(&self, variant: usize) -> Option<&Place> {
        self.places.iter().find(|place| place.variant == variant)
    }
}

/// What decides a variant's rank. The fields are compared in order, and greater is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankKey {
    is_valid: bool,
    /// In [`COMPARISON_STEPS`].
    weighted_mean: i64,
    /// How many variants dominate it.
    dominators: Reverse<usize>,
}

/// Compares variants, which it knows by their numbers among the profiles.
struct Ranker<'a> {
    profiles: &'a [Profile],
    criteria: &'a [Criterion],
}

impl Ranker<'_> {
    /// The place of every variant, the winner first.
    fn places(&self) -> Vec<Place> {
        let mut order: Vec<usize> = (0..self.profiles.len()).collect();
        let keys: Vec<RankKey> = order.iter().map(|&variant| self.key(variant)).collect();
        order.sort_by_key(|&variant| Reverse(keys[variant]));

        let mut places = Vec::new();
        for &variant in &order {
            let ahead = keys.iter().filter(|&&key| key > keys[variant]).count();
            let mut best_first = order.iter().copied();
            places.push(Place {
                variant,
                rank: ahead + 1,
                points: self.points(variant),
                dominated_by: best_first.find(|&other| self.dominates(other, variant)),
            });
        }
        places
    }

    fn key(&self, variant: usize) -> RankKey {
        let dominators = (0..self.profiles.len()).filter(|&other| self.dominates(other, variant));
        RankKey {
            is_valid: self.profiles[variant].is_valid(),
            weighted_mean: (self.weighted_mean(variant) * COMPARISON_STEPS).round() as i64,
            dominators: Reverse(dominators.count()),
        }
    }

    fn points(&self, variant: usize) -> Amount {
        const MILLIONTHS_PER_TENTH: i64 = 100_000;
        let tenths_of_points = (self.weighted_mean(variant) * 1000.0).round() as i64;
        Amount::from_millionths(tenths_of_points * MILLIONTHS_PER_TENTH)
    }

    /// From 0 to 1. When no figure has any weight, every variant gets 1.
    fn weighted_mean(&self, variant: usize) -> f64 {
        let total_weight: f64 = self.criteria.iter().map(|c| c.weight.to_f64()).sum();
        if total_weight > 0.0 {
            let earned: f64 = self.criteria.iter().map(|c| c.earned(variant)).sum();
            earned / total_weight
        } else {
            1.0
        }
    }

    /// Whether `variant` is valid, no worse than `other` on any figure, and better on some.
    fn dominates(&self, variant: usize, other: usize) -> bool {
        self.profiles[variant].is_valid()
            && !self.criteria.iter().any(|c| c.prefers(other, variant))
            && self.criteria.iter().any(|c| c.prefers(variant, other))
    }

    /// A sentence that sets the winner against the runner-up.
    fn explain(&self, places: &[Place]) -> String {
        let [first, second, ..] = places else {
            return String::new();
        };
        let winner = &self.profiles[first.variant].name;
        let rival = &self.profiles[second.variant].name;

        let is_only_valid =
            self.profiles[first.variant].is_valid() && !self.profiles[second.variant].is_valid();
        if is_only_valid {
            return format!(
                "{winner} ranks first: it alone keeps everything that its brief requires."
            );
        }

        let won = self.advantages(first.variant, second.variant);
        let lost = self.advantages(second.variant, first.variant);

        if second.rank == 1 {
            let tied = places.iter().filter(|place| place.rank == 1);
            let tied = listed(tied.map(|place| &self.profiles[place.variant].name));
            let reason = if won.is_empty() {
                "they are equal on every figure that counts".to_owned()
            } else {
                format!("{winner} leads on {won}, and {rival} on {lost}")
            };
            return format!("{tied} share first place: {reason}.");
        }

        let reason = if won.is_empty() {
            format!("it is level with {rival} on what counts, and fewer variants dominate it")
        } else if lost.is_empty() {
            format!("it beats {rival} on {won}, and trails it on nothing that counts")
        } else {
            format!("it beats {rival} on {won}, which outweighs that one's lead on {lost}")
        };
        format!("{winner} ranks first: {reason}.")
    }

    /// Lists the figures that count on which `variant` beats `other`, its greatest lead first.
    fn advantages(&self, variant: usize, other: usize) -> String {
        let mut ahead: Vec<&Criterion> = self
            .criteria
            .iter()
            .filter(|criterion| criterion.prefers(variant, other) && !criterion.weight.is_zero())
            .collect();
        ahead.sort_by(|a, b| b.lead(variant, other).total_cmp(&a.lead(variant, other)));

        let mut named: Vec<String> = ahead
            .iter()
            .take(MAX_FIGURES_NAMED)
            .map(|criterion| criterion.describe(variant, other))
            .collect();
        if ahead.len() > MAX_FIGURES_NAMED {
            named.push(counted(ahead.len() - MAX_FIGURES_NAMED, "other figure"));
        }
        listed(&named)
    }
}
