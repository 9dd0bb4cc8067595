//! The best colourway: least penalty, then greatest harmony.
//!
//! Harmony belongs to the set of colours, whichever zones they are on, and the penalty to the way
//! that they are placed. So every set is looked at, and the solver places those that could beat the
//! best so far. It is asked only once for all sets with the same [`Traits`], which are few.

use std::collections::HashMap;

use super::placing::{self, Placing, Traits};
use super::terms::Terms;
use super::{Rule, harmony};
use crate::catalog::Mistake;
use crate::solve::Stop;

/// The most sets of colours that are looked at.
const MAX_SETS: f64 = 25_000_000.0;
/// A harmony must be greater by this to be better, so that rounding error decides nothing.
const HARMONY_STEP: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Found {
    /// For each place, the number of its swatch.
    pub colours: Vec<usize>,
    /// In millionths.
    pub penalty: i64,
    pub harmony: f64,
}

pub struct Search<'a> {
    terms: &'a Terms,
    stop: &'a Stop,
    /// The swatches that every set has, since hard pins name them.
    pinned: Vec<usize>,
    /// The harmony of each swatch with each one before it.
    harmonies: Vec<Vec<f64>>,
    placings: HashMap<Traits, Option<Placing>>,
    may_lead: Vec<bool>,
    best: Option<Found>,
}

impl<'a> Search<'a> {
    pub fn new(terms: &'a Terms, stop: &'a Stop) -> Result<Search<'a>, Mistake> {
        let pins = terms
            .places
            .iter()
            .filter(|_| terms.is_hard(Rule::Pin))
            .filter_map(|p| p.pin);
        let pinned: std::collections::BTreeSet<_> = pins.collect();
        let (count, largest) = (terms.swatches.len(), terms.largest_set());
        let free = (pinned.len()..largest).zip(1..);
        let sets = free.fold(1.0, |sets, (taken, n)| {
            sets * (count - taken) as f64 / f64::from(n)
        });
        let paired = if largest > 1 { count } else { 0 };
        if sets.max((paired as f64).powi(2) / 2.0) > MAX_SETS {
            return Err(Mistake::new(format!(
                "there are too many ways to take {largest} of {count} colours; \
                 choose a smaller palette, or allow fewer colours"
            )));
        }
        let row = |own: usize| {
            let with = |other: &super::Swatch| harmony(terms.swatches[own].tone, other.tone);
            terms.swatches[..own].iter().map(with).collect()
        };
        Ok(Search {
            terms,
            stop,
            pinned: pinned.into_iter().collect(),
            harmonies: (0..paired).map(row).collect(),
            placings: HashMap::new(),
            may_lead: Vec::new(),
            best: None,
        })
    }

    /// The best colourway whose lead place has a swatch that `may_lead`.
    pub fn best(&mut self, may_lead: Vec<bool>) -> Option<Found> {
        self.may_lead = may_lead;
        self.extend(&mut Vec::new(), 0.0);
        self.best.take()
    }

    /// Looks at every set that starts with `set`, whose pairs' harmonies add up to `sum`.
    fn extend(&mut self, set: &mut Vec<usize>, sum: f64) {
        let from = set.last().map_or(0, |last| last + 1);
        let missing = &self.pinned[self.pinned.partition_point(|&pin| pin < from)..];
        let (next_pin, room) = (
            missing.first().copied(),
            self.terms.largest_set() - set.len(),
        );
        let only_pins_fit = missing.len() >= room;
        if next_pin.is_none() && !set.is_empty() {
            self.consider(set, sum);
        }
        if room == 0 || self.stop.is_due() {
            return;
        }
        let last = next_pin.map_or(self.terms.swatches.len(), |pin| pin + 1);
        for next in next_pin.filter(|_| only_pins_fit).unwrap_or(from)..last {
            let gained: f64 = set.iter().map(|&own| self.harmonies[next][own]).sum();
            set.push(next);
            self.extend(set, sum + gained);
            set.pop();
        }
    }

    fn consider(&mut self, set: &[usize], sum: f64) {
        let (terms, stop) = (self.terms, self.stop);
        let harmony = match *set {
            [only] => harmony(terms.swatches[only].tone, terms.swatches[only].tone),
            _ => sum / (set.len() * (set.len() - 1) / 2) as f64,
        };
        let beats = |penalty: i64, best: &Found| {
            penalty < best.penalty
                || penalty == best.penalty && harmony > best.harmony + HARMONY_STEP
        };
        if self.best.as_ref().is_some_and(|best| !beats(0, best)) {
            return;
        }
        let placing = (self.placings.entry(Traits::of(terms, set, &self.may_lead)))
            .or_insert_with_key(|traits| placing::best(terms, traits, stop));
        if let Some(Placing { colours, penalty }) = placing
            && self.best.as_ref().is_none_or(|best| beats(*penalty, best))
        {
            let colours = colours.iter().map(|&within| set[within]).collect();
            self.best = Some(Found {
                colours,
                penalty: *penalty,
                harmony,
            });
        }
    }
}
