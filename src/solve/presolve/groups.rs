//! Groups: sets of literals of which a row allows at most one to be true.

use crate::solve::constraint::Constraint;
use crate::solve::problem::Lit;
use crate::solve::program::Program;

/// A group as one of its literals sees it. The larger group is the greater, and then the later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Membership {
    size: usize,
    group: u32,
}

/// For each literal, the largest group that it belongs to.
pub struct Groups(Vec<Option<u32>>);

impl Groups {
    /// Finds the at-most-one rows of three or more literals.
    pub fn of(program: &Program) -> Groups {
        let at_most_ones = program
            .rows
            .iter()
            .filter(|row| row.largest == 1 && row.terms.len() > 2)
            .flat_map(Constraint::knapsacks)
            .filter(|knapsack| knapsack.capacity == 1);

        let mut largest: Vec<Option<Membership>> = vec![None; 2 * program.vars()];
        for (knapsack, group) in at_most_ones.zip(0..) {
            let membership = Some(Membership {
                size: knapsack.items.len(),
                group,
            });
            for (_, lit) in &knapsack.items {
                largest[lit.index()] = largest[lit.index()].max(membership);
            }
        }

        let groups = largest
            .into_iter()
            .map(|membership| Some(membership?.group));
        Groups(groups.collect())
    }

    /// The number of the group that `lit` is counted in, if any.
    pub fn group(&self, lit: Lit) -> Option<u32> {
        self.0[lit.index()]
    }

    pub fn share_group(&self, first: Lit, second: Lit) -> bool {
        self.group(first).is_some() && self.group(first) == self.group(second)
    }

    /// Whether the groups show that at most one of `lits` can be true.
    pub fn are_exclusive(&self, lits: &[Lit]) -> bool {
        lits.windows(2)
            .all(|pair| self.share_group(pair[0], pair[1]))
    }
}
