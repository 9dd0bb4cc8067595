//! A branch of the search: the series on one kernel, or on all kernels that have not been seen.

use super::pool::HiddenGroups;

/// The series that a branch stands for, and what is known of them. Amounts are in millionths.
pub struct Branch {
    /// A set of components that has the branch's kernel. It is `None` for the one branch of all
    /// kernels not yet seen.
    pub kernel: Option<Vec<bool>>,
    /// No new model on this branch has a lower charge. It is `None` until a pool has shown it.
    pub least_charge: Option<i64>,
    /// No series on this branch that is within the cutoff has a lower total penalty.
    pub bound: i64,
    /// How many models its next pool will have.
    pub pool_size: usize,
    /// How its next pool will treat hidden groups.
    pub hidden_groups: HiddenGroups,
}

impl Branch {
    /// The branch that a search starts with, which stands for every kernel.
    pub fn root(bound: i64) -> Branch {
        Branch {
            kernel: None,
            least_charge: None,
            bound,
            pool_size: 1,
            hidden_groups: HiddenGroups::Merged,
        }
    }

    pub fn raise_bound(&mut self, bound: i64) {
        self.bound = self.bound.max(bound);
    }

    /// Whether it may still hold a series whose total penalty is at most `cutoff`.
    pub fn can_reach(&self, cutoff: Option<i64>) -> bool {
        cutoff.is_none_or(|cutoff| self.bound <= cutoff)
    }
}
