//! The incremental totalizer: clauses that count, in unary, how many of some literals hold.
//!
//! It is a binary tree with the inputs at its leaves. Each node has an output literal for each
//! count, which the outputs of its two halves imply. An output is encoded only when it is first
//! asked for, since core-guided search seldom needs more than the first few.

use super::oracle::Oracle;
use crate::solve::problem::Lit;

/// A node of the tree.
pub(super) struct Totalizer {
    /// `outputs[k]` holds when more than `k` inputs do.
    outputs: Vec<Lit>,
    input_count: usize,
    /// A leaf has no halves, and its one input is its output.
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    /// A counter over `inputs`. It adds no clauses yet.
    pub fn new(inputs: &[Lit]) -> Totalizer {
        if inputs.len() <= 1 {
            return Totalizer {
                outputs: inputs.to_vec(),
                input_count: inputs.len(),
                halves: None,
            };
        }

        let (left, right) = inputs.split_at(inputs.len() / 2);
        Totalizer {
            outputs: Vec::new(),
            input_count: inputs.len(),
            halves: Some(Box::new([Totalizer::new(left), Totalizer::new(right)])),
        }
    }

    /// A literal that holds when more than `count` inputs do, or `None` if there are too few.
    pub fn more_than(&mut self, count: usize, oracle: &mut Oracle) -> Option<Lit> {
        self.encode_up_to(count + 1, oracle);
        self.outputs.get(count).copied()
    }

    /// Encodes the missing outputs for "at least 1" up to "at least `most`".
    fn encode_up_to(&mut self, most: usize, oracle: &mut Oracle) {
        let Some([left, right]) = self.halves.as_deref_mut() else {
            return;
        };

        for total in self.outputs.len() + 1..=most.min(self.input_count) {
            left.encode_up_to(total, oracle);
            right.encode_up_to(total, oracle);

            // Each way to make up the total from the two halves implies the output.
            let output = oracle.new_lit();
            for from_left in total.saturating_sub(right.input_count)..=total.min(left.input_count) {
                let from_right = total - from_left;
                let mut clause = vec![output];
                if from_left > 0 {
                    clause.push(!left.outputs[from_left - 1]);
                }
                if from_right > 0 {
                    clause.push(!right.outputs[from_right - 1]);
                }
                oracle.add_clause(&clause);
            }
            self.outputs.push(output);
        }
    }
}
