//! One move of the local search.

/// A component to drop and one to take, both of the same group. Either may be missing.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub dropped: Option<usize>,
    pub taken: Option<usize>,
}

impl Swap {
    /// The swap that changes nothing.
    pub const NONE: Swap = Swap {
        dropped: None,
        taken: None,
    };

    pub fn dropping(component: usize) -> Swap {
        Swap {
            dropped: Some(component),
            taken: None,
        }
    }

    pub fn taking(component: usize) -> Swap {
        Swap {
            dropped: None,
            taken: Some(component),
        }
    }

    pub fn replacing(dropped: usize, taken: usize) -> Swap {
        Swap {
            dropped: Some(dropped),
            taken: Some(taken),
        }
    }

    /// The components that it changes, the dropped one first.
    pub fn components(self) -> impl Iterator<Item = usize> {
        [self.dropped, self.taken].into_iter().flatten()
    }
}
