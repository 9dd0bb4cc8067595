//! Deletion-based core minimisation, one literal at a time so that it can be paused.
//!
//! A smaller core gives a smaller totalizer, and often a greater least weight. Each literal is left
//! out in turn. If the rest is still refused, the oracle's new core replaces the old one.

use super::oracle::{Answer, Oracle};
use crate::solve::problem::Lit;
use crate::solve::stop::Stop;

/// The most steps that one attempt to drop a literal may take.
const STEPS_PER_ATTEMPT: u64 = 30_000;
/// Shrinking ends once the number of kept literals times the size of the core passes this. Its work
/// is quadratic in the size, which a very large core does not repay.
const MAX_KEPT_TIMES_SIZE: usize = 20_000;

/// A core that is being made smaller.
pub(super) struct ShrinkingCore {
    /// Assumptions that cannot all hold, in the order in which they are tried.
    assumptions: Vec<Lit>,
    /// How many of the first assumptions have been tried, and could not be dropped.
    kept: usize,
}

impl ShrinkingCore {
    /// The `assumptions` that come first are the first to be dropped.
    pub fn new(assumptions: Vec<Lit>) -> ShrinkingCore {
        ShrinkingCore {
            assumptions,
            kept: 0,
        }
    }

    /// Whether no further attempt is worth making.
    pub fn is_finished(&self) -> bool {
        let size = self.assumptions.len();
        self.kept >= size || size == 1 || self.kept * size > MAX_KEPT_TIMES_SIZE
    }

    /// The clause that the core proves: one of its assumptions is false.
    pub fn to_clause(&self) -> Vec<Lit> {
        self.assumptions.iter().map(|&lit| !lit).collect()
    }

    /// Tries to drop the next literal. If the others turn out to have a solution, it returns that.
    pub fn try_next(&mut self, oracle: &mut Oracle, stop: &Stop) -> Option<Vec<bool>> {
        let kept = &self.assumptions[..self.kept];
        let untried = &self.assumptions[self.kept + 1..];

        // With the untried literals last to first, the oracle's core favours those to be kept.
        let others: Vec<Lit> = kept.iter().chain(untried.iter().rev()).copied().collect();
        match oracle.solve(&others, STEPS_PER_ATTEMPT, stop) {
            Answer::Core(mut smaller) => {
                smaller.sort_unstable();
                self.kept = kept
                    .iter()
                    .filter(|lit| smaller.binary_search(lit).is_ok())
                    .count();
                self.assumptions
                    .retain(|lit| smaller.binary_search(lit).is_ok());
                None
            }
            Answer::Satisfied(values) => {
                self.kept += 1;
                Some(values)
            }
            Answer::Unknown => {
                self.kept += 1;
                None
            }
        }
    }
}
