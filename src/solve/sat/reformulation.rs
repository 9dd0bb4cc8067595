//! The objective as core-guided search rewrites it: a proved bound, plus weights on literals.
//!
//! Every rewriting keeps one thing true. Each solution can be extended to the added variables so
//! that its cost is at least `bound` plus the weights of its true literals. There are three
//! rewritings:
//!
//! - **Core relaxation**, as in the OLL algorithm. At least one literal of a core is true, so the
//!   least weight in it moves into the bound. A totalizer charges that much again for each further
//!   literal of the core that is true.
//! - **At-most-one detection.** If at most one of some weighted literals can be false, all but one
//!   are paid for in any solution, so that much moves into the bound without a search.
//! - **Hardening.** A literal whose weight would take the cost past the cutoff must be false.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::normal_sum::NormalSum;
use super::oracle::Oracle;
use super::totalizer::Totalizer;
use crate::solve::problem::Lit;

/// The most steps that at-most-one detection may take.
const MAX_AT_MOST_ONE_STEPS: usize = 2_000_000;

/// What each literal costs when it holds. Every weight is positive.
type Weights = BTreeMap<Lit, i128>;

/// A core that has been relaxed.
struct RelaxedCore {
    /// Counts the core's true literals.
    totalizer: Totalizer,
    /// What each true literal after the first costs.
    weight: i128,
}

/// The totalizer output that says that more than `count` literals of a relaxed core are true.
#[derive(Clone, Copy)]
struct Output {
    core: usize,
    count: usize,
}

/// The rewritten objective.
pub(super) struct Reformulation {
    /// No solution within the cutoff costs less.
    pub bound: i128,
    weights: Weights,
    cores: Vec<RelaxedCore>,
    /// The highest output of each relaxed core that has a weight. The next one is needed only when
    /// this one turns up in a core itself.
    highest_outputs: BTreeMap<Lit, Output>,
    /// Outputs that are due a weight, and have not been encoded yet.
    delayed_outputs: Vec<Output>,
}

impl Reformulation {
    /// Starts from `objective`, with the cheapest member of each group already in the bound.
    pub fn new(objective: &NormalSum, oracle: &mut Oracle) -> Reformulation {
        let (choices, mut bound) = oracle.split_into_choices(objective);
        let mut weights = Weights::new();
        for mut choice in choices {
            choice.retain(|member| oracle.fixed(member.lit) != Some(false));
            let cheapest = choice.iter().map(|member| member.amount).min().unwrap_or(0);
            bound += cheapest;
            for member in choice {
                if member.amount > cheapest {
                    *weights.entry(member.lit).or_default() += member.amount - cheapest;
                }
            }
        }

        let mut reformulation = Reformulation {
            bound,
            weights,
            cores: Vec::new(),
            highest_outputs: BTreeMap::new(),
            delayed_outputs: Vec::new(),
        };
        reformulation.relax_at_most_ones(oracle);
        reformulation
    }

    /// What `lit` costs when it holds.
    pub fn weight_of(&self, lit: Lit) -> i128 {
        self.weights.get(&lit).copied().unwrap_or(0)
    }

    /// Each literal that has a weight, with that weight.
    pub fn weighted_lits(&self) -> impl Iterator<Item = (Lit, i128)> {
        self.weights.iter().map(|(&lit, &weight)| (lit, weight))
    }

    /// Finds sets of weighted literals of which at most one can be false, and relaxes each.
    fn relax_at_most_ones(&mut self, oracle: &mut Oracle) {
        let graph = ExclusionGraph::new(&self.weights, oracle);
        let mut steps = 0;
        for seed in graph.lits_by_degree() {
            while self.weights.contains_key(&seed) && steps < MAX_AT_MOST_ONE_STEPS {
                let clique = graph.greedy_clique(seed, &self.weights, &mut steps);
                if clique.len() == 1 {
                    break;
                }
                self.relax_at_most_one(&clique, oracle);
            }
        }
        oracle.count_work(steps);
    }

    /// Pays for all but one of `lits`. A new literal pays for the last, in case they all hold.
    fn relax_at_most_one(&mut self, lits: &[Lit], oracle: &mut Oracle) {
        let weight = self.take_least_weight(lits);
        self.bound += weight * (lits.len() as i128 - 1);

        let all_hold = oracle.new_lit();
        let mut clause: Vec<Lit> = lits.iter().map(|&lit| !lit).collect();
        clause.push(all_hold);
        oracle.add_clause(&clause);
        self.weights.insert(all_hold, weight);
    }

    /// Relaxes `core`: weighted literals of which at least one must hold.
    ///
    /// Its totalizer gets no weight until [`Reformulation::add_delayed_outputs`], so that further
    /// cores come first and stay simple. This is known as weight-aware core extraction.
    pub fn relax_core(&mut self, core: &[Lit]) {
        let weight = self.take_least_weight(core);
        self.bound += weight;

        for lit in core {
            if let Some(output) = self.highest_outputs.remove(lit) {
                self.delayed_outputs.push(Output {
                    count: output.count + 1,
                    ..output
                });
            }
        }

        if core.len() > 1 {
            self.delayed_outputs.push(Output {
                core: self.cores.len(),
                count: 1,
            });
            self.cores.push(RelaxedCore {
                totalizer: Totalizer::new(core),
                weight,
            });
        }
    }

    pub fn has_delayed_outputs(&self) -> bool {
        !self.delayed_outputs.is_empty()
    }

    /// Encodes the delayed outputs, and gives each its weight.
    pub fn add_delayed_outputs(&mut self, oracle: &mut Oracle) {
        for output in self.delayed_outputs.drain(..) {
            let core = &mut self.cores[output.core];
            if let Some(lit) = core.totalizer.more_than(output.count, oracle) {
                self.weights.insert(lit, core.weight);
                self.highest_outputs.insert(lit, output);
            }
        }
    }

    /// Pays for the literals that are known to hold, and forbids those that would take the cost
    /// beyond `cutoff`.
    pub fn harden(&mut self, cutoff: i128, oracle: &mut Oracle) {
        oracle.count_work(self.weights.len());
        let weighted: Vec<_> = self.weighted_lits().collect();
        for (lit, weight) in weighted {
            let value = oracle.fixed(lit);
            let is_too_dear = self.bound + weight > cutoff;
            if value == Some(true) {
                self.relax_core(&[lit]);
            } else if value == Some(false) || is_too_dear {
                oracle.add_clause(&[!lit]);
                self.weights.remove(&lit);
            }
        }
    }

    /// Takes the least weight among `lits` off each of them, and returns it.
    fn take_least_weight(&mut self, lits: &[Lit]) -> i128 {
        let least = lits
            .iter()
            .map(|&lit| self.weight_of(lit))
            .min()
            .unwrap_or(0);
        for lit in lits {
            match self.weights.get_mut(lit) {
                Some(weight) if *weight > least => *weight -= least,
                _ => {
                    self.weights.remove(lit);
                }
            }
        }
        least
    }
}

/// Joins two weighted literals when a two-literal clause forbids both to be false. At most one
/// literal of a clique can then be false.
struct ExclusionGraph {
    /// The sorted neighbours of each literal that has any.
    neighbours: BTreeMap<Lit, Vec<Lit>>,
}

impl ExclusionGraph {
    fn new(weights: &Weights, oracle: &Oracle) -> ExclusionGraph {
        let mut neighbours = BTreeMap::new();
        for &lit in weights.keys() {
            if oracle.fixed(lit).is_some() {
                continue;
            }
            let implied = oracle.clauses.implied_by(!lit);
            let mut others: Vec<Lit> = implied
                .filter(|other| weights.contains_key(other))
                .collect();
            others.sort_unstable();
            if !others.is_empty() {
                neighbours.insert(lit, others);
            }
        }
        ExclusionGraph { neighbours }
    }

    fn degree(&self, lit: Lit) -> usize {
        self.neighbours.get(&lit).map_or(0, Vec::len)
    }

    /// The literals that have neighbours, those with the fewest first.
    fn lits_by_degree(&self) -> Vec<Lit> {
        let mut lits: Vec<Lit> = self.neighbours.keys().copied().collect();
        lits.sort_by_key(|&lit| self.degree(lit));
        lits
    }

    /// Grows a clique from `seed` among the literals that still have `weights`, each time by the
    /// candidate of least degree. It adds its work to `steps`.
    fn greedy_clique(&self, seed: Lit, weights: &Weights, steps: &mut usize) -> Vec<Lit> {
        let mut candidates = self.neighbours[&seed].clone();
        *steps += candidates.len();
        candidates.retain(|lit| weights.contains_key(lit) && self.neighbours.contains_key(lit));
        candidates.sort_by_key(|&lit| Reverse(self.degree(lit)));

        let mut clique = vec![seed];
        while let Some(next) = candidates.pop() {
            clique.push(next);
            *steps += candidates.len();
            let neighbours = &self.neighbours[&next];
            candidates.retain(|lit| neighbours.binary_search(lit).is_ok());
        }
        clique
    }
}
