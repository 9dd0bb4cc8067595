//! Chooses the variable that enters the basis, by the bound-flipping (long-step) ratio test.
//!
//! As the dual step grows, the reduced costs of the candidates reach zero one after another. The
//! textbook test stops at the first. But a column can instead be flipped to its other bound, which
//! takes up part of the leaving variable's violation. So the step goes on until the flips would
//! take up all of it. Among near ties there, Harris's rule prefers the largest pivot element.

use super::sparse::indices_where;
use super::state::{Candidate, Scratch, Simplex};

/// A basic variable that lies no further beyond a bound counts as within it.
pub const PRIMAL_TOLERANCE: f64 = 1e-8;
/// A smaller entry of the pivot row is taken for rounding error.
const MIN_PIVOT: f64 = 1e-8;
/// A pivot below this share of an earlier candidate's size would ruin the factors.
const MIN_RELATIVE_PIVOT: f64 = 1e-3;

impl Simplex {
    /// Returns the entering variable for a leaving one that lies `violation` beyond its bound, and
    /// flips the columns that the step passes. `None` means that the rows are infeasible.
    pub(super) fn ratio_test(&mut self, violation: f64) -> Option<usize> {
        let mut candidates = std::mem::take(&mut self.scratch.candidates);
        self.find_candidates(violation, &mut candidates);
        let entering = self.choose_entering(&candidates, violation);
        if let Some(entering) = entering {
            self.flip_passed_columns(&candidates, entering.ratio);
        }
        self.scratch.candidates = candidates;

        self.apply_pending_moves();
        entering.map(|entering| entering.var as usize)
    }

    /// Lists the variables that the dual step could reach, nearest first.
    fn find_candidates(&mut self, violation: f64, candidates: &mut Vec<Candidate>) {
        let first_row_var = self.first_row_var();
        let tolerance = self.dual_tolerance;
        let directions = &self.vertex.direction;
        let Scratch {
            pivot_row,
            indices,
            sign,
            ..
        } = &mut self.scratch;

        // A variable is eligible if moving it brings the leaving variable nearer to its bound.
        let is_eligible = pivot_row
            .iter()
            .zip(directions)
            .map(|(entry, direction)| *sign * entry * direction > MIN_PIVOT);
        let eligible = indices_where(indices, is_eligible);
        self.work += (pivot_row.len() + 4 * eligible.len()) as u64;

        // No step goes past a variable that cannot be flipped, so the ones beyond need no sorting.
        let mut max_step = f64::INFINITY;
        candidates.clear();
        for &var in eligible {
            let size = pivot_row[var as usize].abs();
            let slack = self.vertex.reduced_cost[var as usize] * directions[var as usize];
            if slack <= max_step * size {
                candidates.push(Candidate {
                    var,
                    size,
                    ratio: slack / size,
                });
                let ends_step = size >= violation || var as usize >= first_row_var;
                if ends_step {
                    max_step = max_step.min((slack.max(0.0) + tolerance) / size);
                }
            }
        }

        candidates.retain(|candidate| candidate.ratio <= max_step);
        candidates.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
        self.work += 30 * candidates.len() as u64;
    }

    /// Chooses among the sorted `candidates`. `None` if flipping them all leaves some `violation`.
    fn choose_entering(&self, candidates: &[Candidate], violation: f64) -> Option<Candidate> {
        // Pass candidates until one would use up the violation, or is a row and cannot be flipped.
        let mut violation_left = violation - PRIMAL_TOLERANCE;
        let passed_count = candidates.iter().position(|candidate| {
            violation_left -= candidate.size;
            violation_left <= 0.0 || candidate.var as usize >= self.first_row_var()
        })?;
        let (passed, rest) = candidates.split_at(passed_count);

        // Harris's rule: take the largest pivot whose step keeps all others within the tolerance.
        let mut best = rest[0];
        let mut max_step = f64::INFINITY;
        for candidate in rest {
            if candidate.ratio > max_step {
                break;
            }
            max_step =
                max_step.min(candidate.ratio.max(0.0) + self.dual_tolerance / candidate.size);
            if candidate.size > best.size {
                best = *candidate;
            }
        }

        // A shorter step is better than a tiny pivot.
        let much_larger = passed
            .iter()
            .rfind(|candidate| candidate.size * MIN_RELATIVE_PIVOT > best.size);
        Some(much_larger.copied().unwrap_or(best))
    }

    /// Moves each column that `step` passes to its other bound.
    fn flip_passed_columns(&mut self, candidates: &[Candidate], step: f64) {
        for candidate in candidates {
            let var = candidate.var as usize;
            // Flipping a column that is passed only within the tolerance could cause cycling.
            let is_passed = (step - candidate.ratio) * candidate.size > self.dual_tolerance;
            if is_passed && var < self.first_row_var() {
                self.move_to(var, 1.0 - self.vertex.value[var]);
            }
        }
    }
}
