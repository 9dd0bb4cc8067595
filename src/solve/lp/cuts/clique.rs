//! Finds literals that exclude each other in pairs and yet sum to more than 1 at the point. Two
//! literals exclude each other when propagating one makes the other false.

use crate::solve::problem::{Lit, Var};
use crate::solve::program::{Constraint, is_fractional, share};
use crate::solve::propagate::Propagator;

/// The work that one round may take.
const BUDGET: u64 = 5_000_000;

pub struct Conflicts {
    /// For each literal that has been probed, the literals that it excludes, in order.
    excluded: Vec<Option<Vec<Lit>>>,
    pub work: u64,
}

impl Conflicts {
    pub fn new(vars: usize) -> Conflicts {
        Conflicts {
            excluded: vec![None; 2 * vars],
            work: 0,
        }
    }

    fn excluded_by(&mut self, lit: Lit, root: &mut Propagator) -> &[Lit] {
        self.excluded[lit.index()].get_or_insert_with(|| {
            let known = root.trail().len();
            // What was derived before a conflict follows all the same.
            let _ = root.assume(lit);
            let mut excluded: Vec<Lit> = root.trail()[known..]
                .iter()
                .skip(1)
                .map(|&implied| !implied)
                .collect();
            root.backtrack(known);
            excluded.sort_unstable();
            self.work += 2 * root.take_work();
            excluded
        })
    }

    /// Grows a clique greedily from each fractional literal. `root` holds what is true everywhere.
    pub fn separate(
        &mut self,
        point: &[f64],
        root: &mut Propagator,
        random: &mut fastrand::Rng,
    ) -> Vec<Constraint> {
        let fractional = (0..point.len())
            .filter(|&index| is_fractional(point[index]))
            .map(|index| Var(index as u32));
        let mut seeds: Vec<Lit> = fractional.flat_map(|var| [var.lit(), !var.lit()]).collect();
        random.shuffle(&mut seeds);
        let (mut cuts, limit) = (Vec::new(), self.work + BUDGET);
        for seed in seeds {
            if self.work > limit {
                break;
            }
            let mut candidates = self.excluded_by(seed, root).to_vec();
            self.work += 50 + 20 * candidates.len() as u64;
            candidates.retain(|lit| root.is_free(lit.var()));
            candidates.sort_by(|&a, &b| share(a, point).total_cmp(&share(b, point)));
            let (mut members, mut total) = (vec![seed], share(seed, point));
            while let Some(next) = candidates
                .pop()
                .filter(|&next| total > 1.02 || share(next, point) > 1e-6)
            {
                let excluded = self.excluded_by(next, root);
                candidates.retain(|lit| excluded.binary_search(lit).is_ok());
                self.work += 50 + 20 * candidates.len() as u64;
                total += share(next, point);
                members.push(next);
            }
            if total > 1.02 {
                cuts.extend(
                    Constraint::at_most(members.into_iter().map(|lit| (1, lit)), 1)
                        .ok()
                        .flatten(),
                );
            }
        }
        cuts
    }
}
