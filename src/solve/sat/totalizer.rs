//! A counter over literals whose outputs are encoded only as far as they are asked for.

use super::oracle::Oracle;
use crate::solve::problem::Lit;

pub(super) struct Totalizer {
    /// `outputs[k]` holds when more than `k` inputs do.
    outputs: Vec<Lit>,
    inputs: usize,
    halves: Vec<Totalizer>,
}

impl Totalizer {
    pub fn new(inputs: &[Lit]) -> Totalizer {
        if inputs.len() <= 1 {
            return Totalizer {
                outputs: inputs.to_vec(),
                inputs: inputs.len(),
                halves: Vec::new(),
            };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let halves = vec![Totalizer::new(left), Totalizer::new(right)];
        Totalizer {
            outputs: Vec::new(),
            inputs: inputs.len(),
            halves,
        }
    }

    /// A literal that holds when more than `count` inputs do, if so many can.
    pub fn more_than(&mut self, count: usize, oracle: &mut Oracle) -> Option<Lit> {
        if let [left, right] = &mut self.halves[..] {
            while self.outputs.len() <= count.min(self.inputs - 1) {
                let total = self.outputs.len() + 1;
                left.more_than(total - 1, oracle);
                right.more_than(total - 1, oracle);
                let output = oracle.new_lit();
                for taken in total.saturating_sub(right.inputs)..=total.min(left.inputs) {
                    let mut clause = vec![output];
                    clause.extend(taken.checked_sub(1).map(|k| !left.outputs[k]));
                    clause.extend((total - taken).checked_sub(1).map(|k| !right.outputs[k]));
                    oracle.add_clause(&clause);
                }
                self.outputs.push(output);
            }
        }
        self.outputs.get(count).copied()
    }
}
