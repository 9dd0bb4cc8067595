//! The open nodes, and the order to take them in: best-first search with plunging.
//!
//! The search plunges depth first while the bound stays near the best one, since the simplex then
//! needs few pivots from one node to the next. Otherwise it takes the node of least bound.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::branch::Child;
use crate::solve::lp::Basis;
use crate::solve::problem::Lit;

/// With more memory than this in open nodes, the search stays depth first, which needs no more.
const MAX_BYTES: usize = 120 << 20;
const MAX_BACKTRACKS_PER_PLUNGE: usize = 40;
/// A plunge may always rise this far above the least level, which allows for the perturbation.
const MIN_PLUNGE_RISE: f64 = 0.1;

/// A node that was split. Its two children share it.
pub struct Parent {
    /// The literals that hold there, beyond those of the root.
    pub trail: Vec<Lit>,
    pub basis: Basis,
    /// The objective of its relaxation.
    pub objective: f64,
    /// A proved lower bound on the level of the objective.
    pub level: i64,
    /// The number of nodes that were split before it.
    pub number: u64,
}

/// A node that is still to be solved.
pub struct Node {
    pub parent: Rc<Parent>,
    pub child: Child,
}

impl Node {
    /// A cautious guess at the node's objective, to order nodes of the same level by.
    fn estimate(&self) -> f64 {
        self.parent.objective + self.child.rise / 2.0
    }

    /// The memory that the node keeps in use.
    fn bytes(&self) -> usize {
        self.parent.basis.bytes() + size_of_val(&self.parent.trail[..]) + size_of::<Parent>()
    }
}

impl Ord for Node {
    /// A heap gives its greatest item first, so the node of lower level is the greater.
    fn cmp(&self, other: &Node) -> Ordering {
        let by_level = other.parent.level.cmp(&self.parent.level);
        by_level.then(other.estimate().total_cmp(&self.estimate()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Node) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

/// All open nodes of a tree.
#[derive(Default)]
pub struct Frontier {
    /// The stack of the current plunge. Levels never fall towards its top.
    plunge: Vec<Node>,
    /// The nodes that earlier plunges left behind.
    waiting: BinaryHeap<Node>,
    /// How often the current plunge has met a closed node.
    backtracks: usize,
    bytes: usize,
}

impl Frontier {
    /// Adds both children of `parent` to the plunge, so that the first is taken next.
    pub fn push(&mut self, parent: Parent, children: [Child; 2]) {
        let parent = Rc::new(parent);
        for child in children.into_iter().rev() {
            let node = Node {
                parent: Rc::clone(&parent),
                child,
            };
            self.bytes += node.bytes();
            self.plunge.push(node);
        }
    }

    /// The least level of any open node.
    pub fn least_level(&self) -> Option<i64> {
        let lowest_nodes = [self.plunge.first(), self.waiting.peek()];
        lowest_nodes
            .into_iter()
            .flatten()
            .map(|node| node.parent.level)
            .min()
    }

    /// Records that the last node was closed, so that the next is no child of it.
    pub fn count_backtrack(&mut self) {
        self.backtracks += 1;
    }

    /// Takes the next node. A plunge may rise half way from the least level to `target_level`.
    pub fn pop(&mut self, target_level: i64) -> Option<Node> {
        let least = self.least_level()? as f64;
        if self.bytes < MAX_BYTES {
            let max_objective = least
                .midpoint(target_level as f64)
                .max(least + MIN_PLUNGE_RISE);
            self.shorten_plunge(max_objective);
        }

        let node = match self.plunge.pop() {
            Some(node) => node,
            None => {
                // The best waiting node starts a new plunge.
                self.backtracks = 0;
                self.waiting.pop()?
            }
        };
        self.bytes -= node.bytes();
        Some(node)
    }

    /// Sets aside the nodes at the top of the plunge that lie above `max_objective`, or all of them
    /// if the plunge has backtracked too often.
    fn shorten_plunge(&mut self, max_objective: f64) {
        let last_kept = self
            .plunge
            .iter()
            .rposition(|node| node.parent.objective <= max_objective);
        let kept = match last_kept {
            Some(index) if self.backtracks <= MAX_BACKTRACKS_PER_PLUNGE => index + 1,
            _ => 0,
        };
        self.waiting.extend(self.plunge.drain(kept..));
    }
}
