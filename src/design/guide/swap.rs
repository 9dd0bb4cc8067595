//! One move of the local search.

/// A component to drop and one to take, of one group.
pub(super) type Swap = [Option<usize>; 2];
