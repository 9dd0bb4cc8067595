//! The objective as the relaxation loop rewrites it: a proved bound plus charges on literals.
//!
//! Every rewriting keeps this true: each solution extends to the added variables so that its cost
//! is at least `bound` plus the charges of its true literals. Of a core, one literal is true in any
//! solution, so its least charge moves into the bound, and a counter charges that much again for
//! each further true literal. Of literals among which at most one is false, all but one are paid.

use std::collections::BTreeMap;

use super::groups::Terms;
use super::oracle::Oracle;
use super::totalizer::Totalizer;
use crate::solve::problem::Lit;

/// The steps that the search for at-most-one structure may take.
const CLIQUE_WORK: usize = 2_000_000;

pub(super) struct Charges {
    pub bound: i128,
    /// What each literal costs when it holds; always positive.
    charges: BTreeMap<Lit, i128>,
    /// Counters, each with its charge for one more true input.
    counters: Vec<(Totalizer, i128)>,
    /// The counter and count of each counter's last charged output.
    frontier: BTreeMap<Lit, (usize, usize)>,
    /// Outputs that wait to be charged, as counter and count.
    waiting: Vec<(usize, usize)>,
}

impl Charges {
    /// Pays at once for the cheapest member of each group.
    pub fn new(objective: &Terms, oracle: &mut Oracle) -> Charges {
        let (choices, mut bound) = oracle.choices(objective);
        let mut charges = BTreeMap::new();
        for mut choice in choices {
            choice.retain(|member| oracle.fixed(member.1) != Some(false));
            let least = choice.iter().map(|member| member.0).min().unwrap_or(0);
            bound += least;
            for (amount, lit) in choice.into_iter().filter(|member| member.0 > least) {
                *charges.entry(lit).or_default() += amount - least;
            }
        }
        let (counters, frontier, waiting) = Default::default();
        let mut charges = Charges {
            bound,
            charges,
            counters,
            frontier,
            waiting,
        };
        charges.pay_cliques(oracle);
        charges
    }

    /// Finds charged literals of which at most one can be false, greedily, fewest rivals first.
    fn pay_cliques(&mut self, oracle: &mut Oracle) {
        let mut rivals = BTreeMap::new();
        for &lit in self
            .charges
            .keys()
            .filter(|&&lit| oracle.fixed(lit).is_none())
        {
            let implied = oracle.clauses.implied_by(!lit);
            let mut others: Vec<Lit> = implied.filter(|l| self.charges.contains_key(l)).collect();
            others.sort_unstable();
            if !others.is_empty() {
                rivals.insert(lit, others);
            }
        }
        let degree = |lit: &Lit| rivals.get(lit).map_or(0, Vec::len);
        let mut seeds: Vec<Lit> = rivals.keys().copied().collect();
        seeds.sort_by_key(degree);
        let mut work = 0;
        for seed in seeds {
            while self.charges.contains_key(&seed) && work < CLIQUE_WORK {
                let mut fitting = rivals[&seed].clone();
                work += fitting.len();
                fitting.retain(|lit| self.charges.contains_key(lit) && rivals.contains_key(lit));
                fitting.sort_by_key(|lit| std::cmp::Reverse(degree(lit)));
                let mut clique = vec![seed];
                while let Some(next) = fitting.pop() {
                    clique.push(next);
                    work += fitting.len();
                    fitting.retain(|lit| rivals[&next].binary_search(lit).is_ok());
                }
                if clique.len() == 1 {
                    break;
                }
                let weight = self.take_least(&clique);
                self.bound += weight * (clique.len() as i128 - 1);
                let all = oracle.new_lit();
                oracle.add_clause(
                    &clique
                        .iter()
                        .map(|&lit| !lit)
                        .chain([all])
                        .collect::<Vec<_>>(),
                );
                self.charges.insert(all, weight);
            }
        }
        oracle.charge(work);
    }

    pub fn of(&self, lit: Lit) -> i128 {
        self.charges.get(&lit).copied().unwrap_or(0)
    }

    pub fn iter(&self) -> impl Iterator<Item = (i128, Lit)> {
        self.charges.iter().map(|(&lit, &charge)| (charge, lit))
    }

    fn take_least(&mut self, lits: &[Lit]) -> i128 {
        let least = lits.iter().map(|&lit| self.of(lit)).min().unwrap_or(0);
        for &lit in lits {
            match self.charges.get_mut(&lit) {
                Some(charge) if *charge > least => *charge -= least,
                _ => drop(self.charges.remove(&lit)),
            }
        }
        least
    }

    /// Pays for charged literals of which one must hold. Their counter waits for
    /// [`Charges::charge_waiting`], so that further cores come first and stay simple.
    pub fn pay(&mut self, core: &[Lit]) {
        let weight = self.take_least(core);
        self.bound += weight;
        for lit in core {
            if let Some((counter, count)) = self.frontier.remove(lit) {
                self.waiting.push((counter, count + 1));
            }
        }
        if core.len() > 1 {
            self.waiting.push((self.counters.len(), 1));
            self.counters.push((Totalizer::new(core), weight));
        }
    }

    /// Charges the counters' waiting outputs, and says whether there were any.
    pub fn charge_waiting(&mut self, oracle: &mut Oracle) -> bool {
        let any = !self.waiting.is_empty();
        for (counter, count) in self.waiting.drain(..) {
            let (totalizer, weight) = &mut self.counters[counter];
            if let Some(output) = totalizer.more_than(count, oracle) {
                self.charges.insert(output, *weight);
                self.frontier.insert(output, (counter, count));
            }
        }
        any
    }

    /// Pays for literals that are known to hold, and forbids those that would take the cost
    /// beyond `cutoff`.
    pub fn harden(&mut self, cutoff: i128, oracle: &mut Oracle) {
        oracle.charge(self.charges.len());
        for (charge, lit) in self.iter().collect::<Vec<_>>() {
            match oracle.fixed(lit) {
                Some(true) => self.pay(&[lit]),
                None if self.bound + charge <= cutoff => {}
                _ => {
                    oracle.add_clause(&[!lit]);
                    self.charges.remove(&lit);
                }
            }
        }
    }
}
