//! Chooses which decisions a neighbourhood holds, and so which it frees.
//!
//! The best solution loses against the bound where it differs from the root relaxation, so those
//! decisions are freed first, as in relaxation induced neighbourhood search (RINS). From them the
//! neighbourhood grows along short rows, since a decision can seldom change without those that
//! rules tie to it.

use std::collections::VecDeque;

use crate::solve::constraint::Constraint;
use crate::solve::problem::{Lit, Var};
use crate::solve::program::is_fractional;
use crate::solve::root_point::RootPoint;

/// The relaxation differs from a solution in a variable if they are further apart than this.
const MIN_DIFFERENCE: f64 = 0.05;
/// Before there is a solution, a share of the whole decisions is held. It is drawn from a range
/// with this start and this width.
const MIN_HELD_SHARE: f64 = 0.6;
const HELD_SHARE_RANGE: f64 = 0.4;

/// How the freed decisions lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Only decisions in which the relaxation and the best solution differ, while there are any.
    Differing,
    /// So many patches of decisions that rows link.
    Patches(usize),
}

/// Holds most of the decisions that are whole in the relaxation, for when no solution is known.
pub fn hold_whole_decisions(root: &RootPoint, random: &mut fastrand::Rng) -> Vec<Lit> {
    let share = MIN_HELD_SHARE + HELD_SHARE_RANGE * random.f64();
    let decisions = &root.values[..root.reduced.program.decisions];

    let mut held = Vec::new();
    for (index, &value) in decisions.iter().enumerate() {
        if !is_fractional(value) && random.f64() < share {
            held.push(Var::from_index(index).is(value > 0.5));
        }
    }
    held
}

/// Holds the decisions as they are in `best`, but for `size` of them that lie in `shape`.
pub fn hold_best(
    root: &RootPoint,
    best: &[bool],
    shape: Shape,
    size: usize,
    random: &mut fastrand::Rng,
) -> Vec<Lit> {
    let decisions = root.reduced.program.decisions;
    let mut selection = Selection {
        root,
        best,
        shape,
        is_free: vec![false; best.len()],
        is_visited: vec![false; best.len()],
        free_decisions: 0,
    };

    // Patches start from the differing decisions first, in random order.
    let mut seeds: Vec<usize> = (0..decisions).collect();
    random.shuffle(&mut seeds);
    seeds.sort_by_key(|&var| !selection.differs(var));

    let patch_size = match shape {
        Shape::Differing => size,
        Shape::Patches(count) => size.div_ceil(count),
    };
    for seed in seeds {
        if selection.free_decisions < size && !selection.is_visited[seed] {
            let target = size.min(selection.free_decisions + patch_size);
            selection.grow_patch(seed, target);
        }
    }

    let held = (0..decisions).filter(|&var| !selection.is_free[var]);
    held.map(|var| Var::from_index(var).is(best[var])).collect()
}

/// A neighbourhood while it is being chosen.
struct Selection<'a> {
    root: &'a RootPoint,
    best: &'a [bool],
    shape: Shape,
    is_free: Vec<bool>,
    is_visited: Vec<bool>,
    /// How many of the free variables are decisions.
    free_decisions: usize,
}

impl Selection<'_> {
    fn differs(&self, var: usize) -> bool {
        (self.root.values[var] - f64::from(self.best[var])).abs() > MIN_DIFFERENCE
    }

    /// Frees variables breadth first from `seed`, until `target` decisions are free in all.
    fn grow_patch(&mut self, seed: usize, target: usize) {
        let frees_only_differing = self.shape == Shape::Differing && self.differs(seed);
        let mut queue = VecDeque::from([seed]);
        while self.free_decisions < target
            && let Some(var) = queue.pop_front()
        {
            if self.is_visited[var] {
                continue;
            }
            self.is_visited[var] = true;

            if !frees_only_differing || self.differs(var) {
                self.free(var);
            }
            self.enqueue_neighbours(var, &mut queue);
        }

        // The variables that were only passed through may be freed by a later patch.
        if self.shape == Shape::Differing {
            self.is_visited.clone_from(&self.is_free);
        }
    }

    fn free(&mut self, var: usize) {
        if !self.is_free[var] && var < self.root.reduced.program.decisions {
            self.free_decisions += 1;
        }
        self.is_free[var] = true;
    }

    /// Queues the variables that share a short row with `var`.
    fn enqueue_neighbours(&self, var: usize, queue: &mut VecDeque<usize>) {
        for &id in &self.root.short_rows()[var] {
            let row = &self.root.reduced.program.rows[id as usize];
            // A decision can seldom change without the others of its group, so they go first.
            let goes_first = is_group(row);
            for (other, _) in &row.terms {
                if self.is_visited[other.index()] {
                    continue;
                }
                if goes_first {
                    queue.push_front(other.index());
                } else {
                    queue.push_back(other.index());
                }
            }
        }
    }
}

/// Whether `row` looks like a choice of at most one among several.
fn is_group(row: &Constraint) -> bool {
    row.most == 1 && row.least >= 0 && row.terms.len() > 2
}
