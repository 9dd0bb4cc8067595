//! The open nodes. The search plunges depth first while the bound stays near the best one, since
//! the simplex is then warm, and otherwise takes the node of least bound.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::branch::Child;
use crate::solve::lp::Basis;
use crate::solve::problem::Lit;

/// With more memory in open nodes the search stays depth first, which needs no more.
const MOST_BYTES: usize = 120 << 20;
/// A plunge ends after so many steps back.
const MOST_RETREATS: usize = 40;

/// A node that was split.
pub struct Parent {
    /// The literals that hold there, beyond those of the root.
    pub trail: Vec<Lit>,
    pub basis: Basis,
    pub objective: f64,
    /// A proved lower bound on the level of the objective.
    pub level: i64,
    /// The number of nodes split before it.
    pub number: u64,
}

pub struct Node {
    pub parent: Rc<Parent>,
    pub child: Child,
}

impl Node {
    fn estimate(&self) -> f64 {
        self.parent.objective + self.child.rise / 2.0
    }

    fn bytes(&self) -> usize {
        self.parent.basis.bytes() + size_of_val(&self.parent.trail[..]) + size_of::<Parent>()
    }
}

impl Ord for Node {
    /// The greatest node is the one to take first.
    fn cmp(&self, other: &Node) -> Ordering {
        other
            .parent
            .level
            .cmp(&self.parent.level)
            .then(other.estimate().total_cmp(&self.estimate()))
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

#[derive(Default)]
pub struct Frontier {
    /// Levels never fall towards the top.
    plunge: Vec<Node>,
    waiting: BinaryHeap<Node>,
    /// The nodes taken in this plunge without a step down.
    retreats: usize,
    bytes: usize,
}

impl Frontier {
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
    pub fn level(&self) -> Option<i64> {
        self.plunge
            .first()
            .into_iter()
            .chain(self.waiting.peek())
            .map(|node| node.parent.level)
            .min()
    }

    /// The next node. A plunge may rise half way from the least level to `highest`.
    pub fn pop(&mut self, highest: i64, retreating: bool) -> Option<Node> {
        self.retreats += usize::from(retreating);
        let least = self.level()? as f64;
        let reach = least.midpoint(highest as f64).max(least + 0.1);
        if self.bytes < MOST_BYTES {
            let near = self
                .plunge
                .iter()
                .rposition(|node| node.parent.objective <= reach);
            let kept = near
                .filter(|_| self.retreats <= MOST_RETREATS)
                .map_or(0, |place| place + 1);
            self.waiting.extend(self.plunge.drain(kept..));
        }
        let node = self.plunge.pop().or_else(|| {
            self.retreats = 0;
            self.waiting.pop()
        })?;
        self.bytes -= node.bytes();
        Some(node)
    }
}
