//! Finds the best colourway: least penalty, then greatest harmony.
//!
//! Harmony depends only on the set of colours, and the penalty on which zones they go to. So every
//! set is enumerated, depth first, and the solver assigns those that could beat the best so far. It
//! is asked only once for all sets with the same [`SetTraits`], and there are few different traits.

use std::collections::{BTreeSet, HashMap};

use super::assignment::{Assignment, SetTraits, best_assignment};
use super::harmony::{harmony, mean_over_pairs};
use super::rule::Rule;
use super::swatch::Swatch;
use super::terms::Terms;
use crate::catalog::Mistake;
use crate::solve::Stop;

/// The most sets of colours that are enumerated.
const MAX_SETS: f64 = 25_000_000.0;
/// A harmony must be greater by this much to be better, so that rounding error decides nothing.
const HARMONY_TOLERANCE: f64 = 1e-9;

/// A colour for every area, with the figures that the search gives it.
#[derive(Clone, Debug)]
pub struct Colouring {
    /// For each area, the number of its swatch.
    pub colours: Vec<usize>,
    /// In millionths.
    pub penalty: i64,
    pub harmony: f64,
}

impl Colouring {
    fn is_beaten_by(&self, penalty: i64, harmony: f64) -> bool {
        let is_more_harmonious = harmony > self.harmony + HARMONY_TOLERANCE;
        penalty < self.penalty || (penalty == self.penalty && is_more_harmonious)
    }
}

/// A search that can be run many times, and keeps what the solver has worked out between runs.
pub struct Search<'a> {
    terms: &'a Terms,
    stop: &'a Stop,
    /// The swatches that hard pins put into every set, in rising order.
    pinned: Vec<usize>,
    /// The harmony of each swatch with each one before it.
    harmonies: Vec<Vec<f64>>,
    /// The solver's answers so far. `None` means that it found no assignment.
    assignments: HashMap<SetTraits, Option<Assignment>>,
    /// Whether each swatch may be the lead colour in the current run.
    may_lead: Vec<bool>,
    /// The best of the current run.
    best: Option<Colouring>,
}

impl<'a> Search<'a> {
    /// It fails when there are too many sets to enumerate.
    pub fn new(terms: &'a Terms, stop: &'a Stop) -> Result<Search<'a>, Mistake> {
        let mut pinned = BTreeSet::new();
        if terms.is_hard(Rule::Pin) {
            pinned.extend(terms.areas.iter().filter_map(|area| area.pin));
        }

        let count = terms.swatches.len();
        let largest = terms.largest_set();
        let paired_swatches: &[Swatch] = if largest > 1 { &terms.swatches } else { &[] };
        let pairs = (paired_swatches.len() as f64).powi(2) / 2.0;
        let sets = count_sets(count, largest, pinned.len());
        if sets.max(pairs) > MAX_SETS {
            return Err(Mistake::new(format!(
                "there are too many ways to take {largest} of {count} colours; \
                 choose a smaller palette, or allow fewer colours"
            )));
        }

        Ok(Search {
            terms,
            stop,
            pinned: pinned.into_iter().collect(),
            harmonies: harmony_table(paired_swatches),
            assignments: HashMap::new(),
            may_lead: Vec::new(),
            best: None,
        })
    }

    /// The best colouring whose lead is one of the swatches that `may_lead` marks.
    pub fn best(&mut self, may_lead: Vec<bool>) -> Option<Colouring> {
        self.may_lead = may_lead;
        self.visit_sets(&mut Vec::new(), 0.0);
        self.best.take()
    }

    /// Considers every set that starts with `set`, which is in rising order. The harmonies of its
    /// pairs add up to `harmony_sum`.
    fn visit_sets(&mut self, set: &mut Vec<usize>, harmony_sum: f64) {
        let first_unused = set.last().map_or(0, |last| last + 1);
        let pins_in_set = self.pinned.partition_point(|&pin| pin < first_unused);
        let pins_missing = self.pinned.len() - pins_in_set;
        if pins_missing == 0 && !set.is_empty() {
            self.consider(set, harmony_sum);
        }

        let room = self.terms.largest_set() - set.len();
        if room == 0 || self.stop.is_due() {
            return;
        }

        // The next swatch must not pass over a pinned one, nor take the room that the pins need.
        let choices = match self.pinned.get(pins_in_set) {
            Some(&next_pin) if pins_missing >= room => next_pin..next_pin + 1,
            Some(&next_pin) => first_unused..next_pin + 1,
            None => first_unused..self.terms.swatches.len(),
        };
        for next in choices {
            let added: f64 = set.iter().map(|&member| self.harmonies[next][member]).sum();
            set.push(next);
            self.visit_sets(set, harmony_sum + added);
            set.pop();
        }
    }

    /// Makes `set` the best so far, if its best assignment is good enough.
    fn consider(&mut self, set: &[usize], harmony_sum: f64) {
        let terms = self.terms;
        let harmony = match *set {
            [only] => harmony(terms.swatches[only].tone, terms.swatches[only].tone),
            _ => mean_over_pairs(harmony_sum, set.len()),
        };

        // Most sets would lose even with no penalty, and need no assignment.
        let best = self.best.as_ref();
        if best.is_some_and(|best| !best.is_beaten_by(0, harmony)) {
            return;
        }

        let assignment = self
            .assignments
            .entry(SetTraits::of(terms, set, &self.may_lead))
            .or_insert_with_key(|traits| best_assignment(terms, traits, self.stop));
        if let Some(Assignment { colours, penalty }) = assignment
            && best.is_none_or(|best| best.is_beaten_by(*penalty, harmony))
        {
            self.best = Some(Colouring {
                colours: colours.iter().map(|&position| set[position]).collect(),
                penalty: *penalty,
                harmony,
            });
        }
    }
}

/// How many sets of `size` out of `swatches` contain the `pinned` ones: a binomial coefficient.
fn count_sets(swatches: usize, size: usize, pinned: usize) -> f64 {
    let mut sets = 1.0;
    for (taken, divisor) in (pinned..size).zip(1..) {
        sets = sets * (swatches - taken) as f64 / f64::from(divisor);
    }
    sets
}

/// The harmony of each of `swatches` with each one before it.
fn harmony_table(swatches: &[Swatch]) -> Vec<Vec<f64>> {
    let mut table = Vec::with_capacity(swatches.len());
    for (number, swatch) in swatches.iter().enumerate() {
        let earlier = swatches[..number].iter();
        table.push(
            earlier
                .map(|other| harmony(swatch.tone, other.tone))
                .collect(),
        );
    }
    table
}
