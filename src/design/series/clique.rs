//! Chooses the cheapest few of some models such that any two are far enough apart: a clique.
//!
//! The search is depth first. It takes or leaves the cheapest candidate, and taking it drops every
//! candidate too near it. For a bound, the candidates are dealt, cheapest first, into classes
//! whose members are all too near each other. A choice has at most one model of each class, so it
//! costs no less than the first members of the first classes.

use std::cell::OnceCell;

use crate::solve::Stop;

pub struct Graph {
    /// Of each model, in rising order.
    pub charges: Vec<i64>,
    /// For each group, what each model has there.
    pub looks: Vec<Vec<u16>>,
    pub distance: usize,
}

pub struct Goal<'a> {
    pub wanted: usize,
    /// What a place costs when it is left empty, if it may be. No model costs more.
    pub level: Option<i64>,
    /// The greatest total that is of use.
    pub cutoff: Option<i64>,
    /// Whether these models can be chosen together. If they cannot, nor can more.
    pub fits: &'a dyn Fn(&[usize]) -> bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Choice {
    /// The models of the best choice found, if any was.
    pub picks: Option<Vec<usize>>,
    /// No choice within the cutoff costs less; `None` when there is no such choice.
    pub bound: Option<i64>,
}

/// `effort` is about the number of 64-model words that the search may read.
pub fn cheapest(graph: &Graph, goal: &Goal, effort: u64, stop: &Stop) -> Choice {
    let count = graph.charges.len();
    let mut search = Search {
        graph,
        goal,
        stop,
        far: &vec![OnceCell::new(); count],
        picks: Vec::new(),
        best: None,
        effort,
        unsearched: None,
    };
    let mut all = vec![0; count.div_ceil(64)];
    (0..count).for_each(|model| all[model / 64] |= 1 << (model % 64));
    search.descend(all, 0);
    let (total, picks) = search.best.unzip();
    let bound = total.into_iter().chain(search.unsearched).min();
    Choice { picks, bound }
}

type Set = Vec<u64>;

fn first(set: &[u64]) -> Option<usize> {
    let word = set.iter().position(|&word| word != 0)?;
    Some(word * 64 + set[word].trailing_zeros() as usize)
}

fn remove(set: &mut [u64], model: usize) {
    set[model / 64] &= !(1 << (model % 64));
}

struct Search<'a> {
    graph: &'a Graph,
    goal: &'a Goal<'a>,
    stop: &'a Stop,
    /// For each model, those far enough from it.
    far: &'a [OnceCell<Set>],
    picks: Vec<usize>,
    best: Option<(i64, Vec<usize>)>,
    effort: u64,
    /// The least bound of any branch that there was no effort left for.
    unsearched: Option<i64>,
}

impl<'a> Search<'a> {
    fn far_from(&self, model: usize) -> &'a [u64] {
        self.far[model].get_or_init(|| {
            let mut apart = vec![0u16; self.far.len()];
            for group in &self.graph.looks {
                let own = group[model];
                for (apart, &look) in apart.iter_mut().zip(group) {
                    *apart = apart.saturating_add(u16::from(look != own));
                }
            }
            let is_far = |apart: &u16| u64::from(usize::from(*apart) >= self.graph.distance);
            let word =
                |models: &[u16]| models.iter().rev().fold(0, |word, m| word << 1 | is_far(m));
            apart.chunks(64).map(word).collect()
        })
    }

    fn is_of_use(&self, total: i64) -> bool {
        self.goal.cutoff.is_none_or(|cutoff| total <= cutoff)
            && self.best.as_ref().is_none_or(|(best, _)| total < *best)
    }

    fn descend(&mut self, mut candidates: Set, total: i64) {
        let places = self.goal.wanted - self.picks.len();
        let rest = if places == 0 {
            Some(0)
        } else {
            self.goal.level.map(|l| l * places as i64)
        };
        if let Some(total) = rest
            .map(|rest| total + rest)
            .filter(|&total| self.is_of_use(total))
        {
            self.best = Some((total, self.picks.clone()));
        }
        while places > 0
            && let Some(model) = first(&candidates)
            && let Some(bound) = self.least(&candidates, total, places)
        {
            if self.effort == 0 || self.stop.is_due() {
                self.unsearched = Some(self.unsearched.map_or(bound, |other| other.min(bound)));
                return;
            }
            self.picks.push(model);
            if (self.goal.fits)(&self.picks) {
                let far = candidates
                    .iter()
                    .zip(self.far_from(model))
                    .map(|(a, b)| a & b)
                    .collect();
                self.descend(far, total + self.graph.charges[model]);
            }
            self.picks.pop();
            remove(&mut candidates, model);
        }
    }

    /// A bound on `total` plus `places` more of `candidates`; `None` when that is of no use.
    fn least(&mut self, candidates: &[u64], mut total: i64, places: usize) -> Option<i64> {
        let mut undealt = candidates.to_vec();
        self.effort = self.effort.saturating_sub(candidates.len() as u64 + 16);
        for left in (1..=places as i64).rev() {
            let cheapest = first(&undealt);
            let charge = cheapest
                .map(|model| self.graph.charges[model])
                .or(self.goal.level)?;
            if !self.is_of_use(total + left * charge) {
                return None;
            } else if left == 1 || cheapest.is_none() || self.graph.distance == 0 {
                return Some(total + left * charge);
            }
            total += charge;
            let mut near = undealt.clone();
            while let Some(model) = first(&near) {
                near.iter_mut()
                    .zip(self.far_from(model))
                    .for_each(|(near, far)| *near &= !far);
                remove(&mut near, model);
                remove(&mut undealt, model);
                self.effort = self.effort.saturating_sub(near.len() as u64);
            }
        }
        Some(total)
    }
}
