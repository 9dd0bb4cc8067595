//! Clique cuts: at most one of a set of literals holds, if they exclude each other in pairs.
//!
//! Two literals exclude each other when propagating one makes the other false. Such pairs are the
//! edges of the conflict graph. A clique in it gives a cut if its values at the point add up to
//! more than 1.

use crate::solve::constraint::Constraint;
use crate::solve::problem::{Lit, Var};
use crate::solve::program::{INTEGRALITY_TOLERANCE, is_fractional, value_at};
use crate::solve::propagate::Propagator;

const MAX_WORK_PER_ROUND: u64 = 5_000_000;
/// A clique is violated enough to be a cut if its values add up to more than this.
const MIN_CLIQUE_VALUE: f64 = 1.02;

/// The conflict graph, whose edges are found when they are first asked for.
pub struct ConflictGraph {
    /// For each literal that has been probed, the literals that it excludes, in order.
    neighbours: Vec<Option<Vec<Lit>>>,
    pub work: u64,
}

impl ConflictGraph {
    pub fn new(vars: usize) -> ConflictGraph {
        ConflictGraph {
            neighbours: vec![None; 2 * vars],
            work: 0,
        }
    }

    /// Grows a clique from each fractional literal, and returns the cuts among them. `root` holds
    /// what is true in the whole search.
    pub fn separate(
        &mut self,
        point: &[f64],
        root: &mut Propagator,
        random: &mut fastrand::Rng,
    ) -> Vec<Constraint> {
        let mut seeds = Vec::new();
        for (index, &value) in point.iter().enumerate() {
            if is_fractional(value) {
                let lit = Var::from_index(index).lit();
                seeds.extend([lit, !lit]);
            }
        }
        random.shuffle(&mut seeds);

        let work_limit = self.work + MAX_WORK_PER_ROUND;
        let mut cuts = Vec::new();
        for seed in seeds {
            if self.work > work_limit {
                break;
            }
            let Some(clique) = self.violated_clique(seed, point, root) else {
                continue;
            };
            if let Ok(Some(cut)) = Constraint::at_most(clique.into_iter().map(|lit| (1, lit)), 1) {
                cuts.push(cut);
            }
        }
        cuts
    }

    /// Grows a clique from `seed`, always by the literal of greatest value. Returns it if `point`
    /// violates it.
    fn violated_clique(
        &mut self,
        seed: Lit,
        point: &[f64],
        root: &mut Propagator,
    ) -> Option<Vec<Lit>> {
        let mut candidates = self.neighbours(seed, root).to_vec();
        self.work += 50 + 20 * candidates.len() as u64;
        candidates.retain(|lit| root.is_free(lit.var()));
        candidates.sort_by(|&a, &b| value_at(a, point).total_cmp(&value_at(b, point)));

        let mut clique = vec![seed];
        let mut total = value_at(seed, point);
        while let Some(next) = candidates.pop() {
            // Literals of value 0 make a cut stronger, but cannot make a clique a cut.
            let value = value_at(next, point);
            let is_useful = total > MIN_CLIQUE_VALUE || value > INTEGRALITY_TOLERANCE;
            if !is_useful {
                break;
            }

            let neighbours = self.neighbours(next, root);
            candidates.retain(|lit| neighbours.binary_search(lit).is_ok());
            self.work += 50 + 20 * candidates.len() as u64;
            total += value;
            clique.push(next);
        }
        (total > MIN_CLIQUE_VALUE).then_some(clique)
    }

    /// The literals that `lit` excludes, in order.
    fn neighbours(&mut self, lit: Lit, root: &mut Propagator) -> &[Lit] {
        self.neighbours[lit.index()].get_or_insert_with(|| {
            let excluded = probe_exclusions(lit, root);
            self.work += 2 * root.take_work();
            excluded
        })
    }
}

/// The literals that become false when `lit` is assumed, in order.
fn probe_exclusions(lit: Lit, root: &mut Propagator) -> Vec<Lit> {
    let trail_len = root.trail().len();
    // A conflict does not matter here: what was derived before it follows all the same.
    root.assume(lit).ok();
    let implied = root.trail()[trail_len..].iter().skip(1);
    let mut excluded: Vec<Lit> = implied.map(|&implied| !implied).collect();
    root.backtrack(trail_len);

    excluded.sort_unstable();
    excluded
}
