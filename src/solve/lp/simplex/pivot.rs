//! One step of the dual simplex: steepest-edge pricing, and a ratio test that flips bounds as long
//! as that pays and prefers large pivots among near ties.

use super::factor::{TINY, subtract};
use super::state::{Basic, Candidate, Ending, NONBASIC, Scratch, Simplex};

const PRIMAL_TOLERANCE: f64 = 1e-8;
const SMALLEST_PIVOT: f64 = 1e-8;

/// The indices at which `test` holds, found without a branch that could be mispredicted.
fn select(indices: &mut Vec<u32>, tests: impl ExactSizeIterator<Item = bool>) -> &[u32] {
    indices.resize(indices.len().max(tests.len()), 0);
    let (slots, mut count) = (&mut indices[..], 0);
    for (test, index) in tests.zip(0..) {
        slots[count] = index;
        count += usize::from(test);
    }
    &indices[..count]
}

fn zero(vector: &mut Vec<f64>, length: usize) {
    vector.clear();
    vector.resize(length, 0.0);
}

impl Simplex {
    /// Pivots until the objective passes `limit`, at most `pivots` times.
    pub fn iterate(&mut self, limit: f64, pivots: usize) -> Ending {
        self.run(limit, pivots, true)
    }

    /// Like [`Simplex::iterate`], but keeps the factors that a checkpoint relies on.
    pub fn try_out(&mut self, limit: f64, pivots: usize) -> Ending {
        self.run(limit, pivots, false)
    }

    fn run(&mut self, limit: f64, pivots: usize, may_refactor: bool) -> Ending {
        if self.stale {
            self.refactor();
        }
        self.absorb_moves();
        for _ in 0..pivots {
            if self.vertex.objective > limit {
                return Ending::Exceeded;
            }
            let Some((position, excess)) = self.price() else {
                return Ending::Optimal;
            };
            self.compute_pivot_row(position, excess.signum());
            let Some(entering) = self.ratio_test(excess.abs()) else {
                return Ending::Infeasible;
            };
            let accurate = self.pivot(position, entering);
            if !accurate && !may_refactor {
                break;
            }
            if may_refactor && (!accurate || self.factor.is_worn()) {
                self.refactor();
            }
        }
        Ending::Paused
    }

    /// The position that leaves, and how far its value lies beyond its bound.
    fn price(&mut self) -> Option<(usize, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        for (position, basic) in self.vertex.basics.iter().enumerate() {
            let (above, below) = (basic.value - basic.upper, basic.lower - basic.value);
            let excess = if above > below { above } else { below };
            if excess > PRIMAL_TOLERANCE {
                let weight = self.vertex.weight[basic.var as usize];
                if excess * excess > best_score * weight {
                    best_score = excess * excess / weight;
                    best = Some((position, if above > below { above } else { -below }));
                }
            }
        }
        self.work += self.lines.len() as u64;
        best
    }

    fn compute_pivot_row(&mut self, position: usize, sign: f64) {
        let Scratch {
            inverse_row,
            pivot_row,
            indices,
            ..
        } = &mut self.scratch;
        zero(inverse_row, self.lines.len());
        inverse_row[position] = 1.0;
        self.factor.solve_transposed(inverse_row);
        zero(pivot_row, self.lower.len());
        let mut norm = 0.0;
        for &row in select(indices, inverse_row.iter().map(|value| value.abs() > TINY)) {
            let value = inverse_row[row as usize];
            norm += value * value;
            self.work += self.lines[row as usize].add_to(pivot_row, value) as u64;
            pivot_row[self.columns.len() + row as usize] = -value;
        }
        self.vertex.weight[self.vertex.basics[position].var as usize] = norm;
        self.scratch.sign = sign;
    }

    /// Flips the columns that the dual step passes, and returns the variable at which it ends.
    fn ratio_test(&mut self, excess: f64) -> Option<usize> {
        let mut candidates = std::mem::take(&mut self.scratch.candidates);
        let Scratch {
            pivot_row,
            indices,
            sign,
            ..
        } = &mut self.scratch;
        let (direction, first, tolerance) = (
            &self.vertex.direction,
            self.columns.len(),
            self.dual_tolerance,
        );
        let eligible = pivot_row
            .iter()
            .zip(direction.iter())
            .map(|(entry, way)| *sign * entry * way > SMALLEST_PIVOT);
        let eligible = select(indices, eligible);
        self.work += (pivot_row.len() + 4 * eligible.len()) as u64;
        // No step goes past a variable that cannot be flipped, so the ones beyond need no sorting.
        let mut wall = f64::INFINITY;
        candidates.clear();
        for &var in eligible {
            let size = pivot_row[var as usize].abs();
            let slack = self.vertex.reduced[var as usize] * direction[var as usize];
            if slack <= wall * size {
                candidates.push(Candidate {
                    var,
                    size,
                    ratio: slack / size,
                });
                if size >= excess || var as usize >= first {
                    wall = wall.min((slack.max(0.0) + tolerance) / size);
                }
            }
        }
        candidates.retain(|candidate| candidate.ratio <= wall);
        candidates.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
        self.work += 30 * candidates.len() as u64;
        let entering = self.last_step(&candidates, excess);
        let step = entering.map_or(f64::NEG_INFINITY, |entering| entering.ratio);
        // To flip what the step passes by no more than the tolerance would make the method cycle.
        for passed in candidates
            .iter()
            .filter(|each| (step - each.ratio) * each.size > tolerance)
        {
            let var = passed.var as usize;
            if var < first {
                self.move_to(var, 1.0 - self.vertex.value[var]);
            }
        }
        self.scratch.candidates = candidates;
        self.absorb_moves();
        entering.map(|entering| entering.var as usize)
    }

    /// Of the sorted candidates, the one that enters.
    fn last_step(&self, candidates: &[Candidate], excess: f64) -> Option<Candidate> {
        let mut slope = excess - PRIMAL_TOLERANCE;
        let stop = candidates.iter().position(|candidate| {
            slope -= candidate.size;
            slope <= 0.0 || candidate.var as usize >= self.columns.len()
        })?;
        let (mut best, mut reach) = (candidates[stop], f64::INFINITY);
        for candidate in &candidates[stop..] {
            if candidate.ratio > reach {
                break;
            }
            reach = reach.min(candidate.ratio.max(0.0) + self.dual_tolerance / candidate.size);
            if candidate.size > best.size {
                best = *candidate;
            }
        }
        // A shorter step is better than a pivot that would ruin the factors.
        let sound = candidates[..stop]
            .iter()
            .rposition(|candidate| candidate.size * 1e-3 > best.size);
        Some(sound.map_or(best, |earlier| candidates[earlier]))
    }

    /// Exchanges the variable at `position` for `entering`. Returns whether row and column agreed
    /// on the pivot; if they are far apart nothing is exchanged.
    fn pivot(&mut self, position: usize, entering: usize) -> bool {
        let Scratch {
            inverse_row,
            pivot_row,
            column,
            column_entries,
            indices,
            sign,
            ..
        } = &mut self.scratch;
        zero(column, self.lines.len());
        match self.columns.get(entering) {
            Some(entries) => _ = subtract(column, -1.0, entries),
            None => column[entering - self.columns.len()] = -1.0,
        }
        self.factor.solve(column);
        let pivot = column[position];
        let error = ((pivot - pivot_row[entering]) / pivot_row[entering]).abs();
        if error.is_nan() || error > 1e-3 {
            return false;
        }
        let filled = select(indices, column.iter().map(|value| value.abs() > TINY));
        column_entries.clear();
        column_entries.extend(filled.iter().map(|&place| (place, column[place as usize])));

        let vertex = &mut self.vertex;
        if vertex.reduced[entering] * vertex.direction[entering] < 0.0 {
            let shift = std::mem::take(&mut vertex.reduced[entering]);
            vertex.cost[entering] -= shift;
            vertex.objective -= shift * vertex.value[entering];
        }
        let leaving = vertex.basics[position];
        let bound = if *sign > 0.0 {
            leaving.upper
        } else {
            leaving.lower
        };
        let (step, dual_step) = (
            (leaving.value - bound) / pivot,
            vertex.reduced[entering] / pivot,
        );
        vertex.objective += vertex.reduced[entering] * step;
        if dual_step != 0.0 {
            vertex
                .reduced
                .iter_mut()
                .zip(&*pivot_row)
                .for_each(|(reduced, entry)| *reduced -= dual_step * entry);
        }

        self.factor.solve(inverse_row);
        let (left, inverse) = (leaving.var as usize, 1.0 / pivot);
        let norm = vertex.weight[left];
        for &(place, entry) in column_entries.iter() {
            let (basic, ratio) = (&mut vertex.basics[place as usize], entry * inverse);
            basic.value -= step * entry;
            let weight = &mut vertex.weight[basic.var as usize];
            *weight =
                (*weight + ratio * (ratio * norm - 2.0 * inverse_row[place as usize])).max(1e-3);
        }
        let (lower, upper) = (self.lower[entering], self.upper[entering]);
        vertex.basics[position] = Basic {
            var: entering as u32,
            value: vertex.value[entering] + step,
            lower,
            upper,
        };
        vertex.weight[entering] = (norm * inverse * inverse).max(1e-3);
        (
            vertex.position[entering],
            vertex.reduced[entering],
            vertex.direction[entering],
        ) = (position as u32, 0.0, 0.0);
        (
            vertex.position[left],
            vertex.reduced[left],
            vertex.value[left],
        ) = (NONBASIC, -dual_step, bound);
        self.factor.replace(position, pivot, column_entries);
        self.work +=
            (200 + pivot_row.len() / 2 + 2 * column.len() + 5 * column_entries.len()) as u64;
        self.vertex.direction[left] = self.direction_from(left, bound);
        error < 1e-7
    }
}
