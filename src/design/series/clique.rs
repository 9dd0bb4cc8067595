//! Selects the cheapest few of some models such that any two are far enough apart.
//!
//! In the graph that joins the models that are far enough apart, this is a minimum-weight clique of
//! a given size. The search is a depth-first branch and bound on bit sets. It takes or leaves the
//! cheapest candidate, and taking it drops every candidate that is too near it.
//!
//! The bound comes from a greedy colouring. The candidates are dealt, cheapest first, into *colour
//! classes* whose members are all too near each other. A clique has at most one model of each
//! class, so it costs no less than the cheapest members of the first classes.

use std::cell::OnceCell;

use crate::solve::Stop;

const WORD_BITS: usize = u64::BITS as usize;
/// The effort of working out a bound, beside that of the words that it reads.
const EFFORT_PER_BOUND: u64 = 16;

/// The models to select from, numbered in rising order of charge.
pub struct Graph {
    pub charges: Vec<i64>,
    /// For each group, a number for each model. Two models have the same number when they fill the
    /// group with the same components.
    pub fillings: Vec<Vec<u16>>,
    /// In how many groups two selected models must differ.
    pub distance: usize,
}

/// What is to be selected.
pub struct Query<'a> {
    /// How many models are wanted.
    pub places: usize,
    /// What a place costs when it is left empty, if it may be. No model costs more.
    pub empty_place_charge: Option<i64>,
    /// The greatest total that is of use.
    pub cutoff: Option<i64>,
    /// Whether these models can be selected together. If they cannot, nor can they with others.
    pub fits: &'a dyn Fn(&[usize]) -> bool,
}

/// What a search found, and what it proved.
#[derive(Debug, PartialEq, Eq)]
pub struct Selection {
    /// The models of the cheapest selection found, if any was.
    pub picks: Option<Vec<usize>>,
    /// No selection within the cutoff costs less. It is `None` when there is no such selection.
    pub bound: Option<i64>,
}

/// The cheapest selection that can be found by reading about `effort` words of bit sets.
pub fn cheapest(graph: &Graph, query: &Query, effort: u64, stop: &Stop) -> Selection {
    let models = graph.charges.len();
    let mut search = CliqueSearch {
        graph,
        query,
        stop,
        neighbours: &vec![OnceCell::new(); models],
        picks: Vec::new(),
        best_total: None,
        best_picks: None,
        effort_left: effort,
        unsearched_bound: None,
    };
    search.descend(full_set(models), 0);

    let bounds = [search.best_total, search.unsearched_bound];
    Selection {
        picks: search.best_picks,
        bound: bounds.into_iter().flatten().min(),
    }
}

struct CliqueSearch<'a> {
    graph: &'a Graph,
    query: &'a Query<'a>,
    stop: &'a Stop,
    /// For each model, those far enough from it. A set is worked out when it is first needed.
    neighbours: &'a [OnceCell<BitSet>],
    /// The models taken on the way to the present node.
    picks: Vec<usize>,
    best_total: Option<i64>,
    best_picks: Option<Vec<usize>>,
    effort_left: u64,
    /// The least bound of any node that there was no effort or time left for.
    unsearched_bound: Option<i64>,
}

impl<'a> CliqueSearch<'a> {
    /// Searches all ways to extend the picks, which cost `total`, by some of `candidates`.
    fn descend(&mut self, mut candidates: BitSet, total: i64) {
        let places = self.query.places - self.picks.len();
        if places == 0 {
            self.record(total);
            return;
        }
        if let Some(charge) = self.query.empty_place_charge {
            self.record(total + charge * places as i64);
        }

        while let Some(model) = first(&candidates)
            && let Some(bound) = self.colouring_bound(&candidates, total, places)
        {
            if self.effort_left == 0 || self.stop.is_due() {
                let least = self
                    .unsearched_bound
                    .map_or(bound, |other| other.min(bound));
                self.unsearched_bound = Some(least);
                return;
            }

            // Take the cheapest candidate.
            self.picks.push(model);
            if (self.query.fits)(&self.picks) {
                let remaining = intersection(&candidates, self.far_from(model));
                self.descend(remaining, total + self.graph.charges[model]);
            }

            // Then leave it.
            self.picks.pop();
            remove(&mut candidates, model);
        }
    }

    /// Keeps the present picks as the best selection, if their `total` is of use.
    fn record(&mut self, total: i64) {
        if self.is_of_use(total) {
            self.best_total = Some(total);
            self.best_picks = Some(self.picks.clone());
        }
    }

    /// Whether `total` is within the cutoff, and below that of the best selection so far.
    fn is_of_use(&self, total: i64) -> bool {
        self.query.cutoff.is_none_or(|cutoff| total <= cutoff)
            && self.best_total.is_none_or(|best| total < best)
    }

    /// A lower bound on `total` plus the charge of `places` more places, filled from `candidates`.
    /// It is `None` when no way to fill them is of use.
    fn colouring_bound(
        &mut self,
        candidates: &[u64],
        mut total: i64,
        places: usize,
    ) -> Option<i64> {
        let mut uncoloured = candidates.to_vec();
        self.spend(candidates.len() as u64 + EFFORT_PER_BOUND);

        for places_left in (1..=places as i64).rev() {
            // No later class starts with a cheaper model, so each place left costs this or more.
            let cheapest = first(&uncoloured);
            let charge = match cheapest {
                Some(model) => self.graph.charges[model],
                None => self.query.empty_place_charge?,
            };
            let bound = total + places_left * charge;
            if !self.is_of_use(bound) {
                return None;
            }

            // At distance 0 a model may be taken again, so there are no classes to remove.
            let cannot_rise = places_left == 1 || cheapest.is_none() || self.graph.distance == 0;
            if cannot_rise {
                return Some(bound);
            }
            total += charge;
            self.remove_colour_class(&mut uncoloured);
        }
        Some(total)
    }

    /// Takes out of `uncoloured` its cheapest model, and then each next model that is too near all
    /// those taken so far.
    fn remove_colour_class(&mut self, uncoloured: &mut [u64]) {
        let mut near_all = uncoloured.to_vec();
        while let Some(model) = first(&near_all) {
            remove_all(&mut near_all, self.far_from(model));
            remove(&mut near_all, model);
            remove(uncoloured, model);
            self.spend(near_all.len() as u64);
        }
    }

    fn spend(&mut self, effort: u64) {
        self.effort_left = self.effort_left.saturating_sub(effort);
    }

    /// The models that are far enough from `model`.
    fn far_from(&self, model: usize) -> &'a [u64] {
        self.neighbours[model].get_or_init(|| self.graph.neighbours_of(model))
    }
}

impl Graph {
    /// The set of the models at [`Graph::distance`] or more from `model`.
    fn neighbours_of(&self, model: usize) -> BitSet {
        // Counting group by group, without branches, lets the compiler vectorise the inner loop.
        let mut distances = vec![0u16; self.charges.len()];
        for group in &self.fillings {
            let filling = group[model];
            for (distance, &other) in distances.iter_mut().zip(group) {
                *distance = distance.saturating_add(u16::from(other != filling));
            }
        }

        let words = distances.chunks(WORD_BITS).map(|chunk| {
            let mut word = 0;
            for &distance in chunk.iter().rev() {
                let is_far = usize::from(distance) >= self.distance;
                word = word << 1 | u64::from(is_far);
            }
            word
        });
        words.collect()
    }
}

/// A set of models, with one bit for each.
type BitSet = Vec<u64>;

/// The set of all models below `count`.
fn full_set(count: usize) -> BitSet {
    let mut set = vec![0; count.div_ceil(WORD_BITS)];
    for model in 0..count {
        set[model / WORD_BITS] |= 1 << (model % WORD_BITS);
    }
    set
}

/// The model with the lowest number, which is the cheapest.
fn first(set: &[u64]) -> Option<usize> {
    let word = set.iter().position(|&word| word != 0)?;
    Some(word * WORD_BITS + set[word].trailing_zeros() as usize)
}

fn intersection(left: &[u64], right: &[u64]) -> BitSet {
    left.iter().zip(right).map(|(a, b)| a & b).collect()
}

fn remove(set: &mut [u64], model: usize) {
    set[model / WORD_BITS] &= !(1 << (model % WORD_BITS));
}

fn remove_all(set: &mut [u64], models: &[u64]) {
    for (word, removed) in set.iter_mut().zip(models) {
        *word &= !removed;
    }
}
