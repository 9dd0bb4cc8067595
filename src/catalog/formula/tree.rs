//! The syntax tree of a formula.

use std::fmt;
use std::ops::Range;

use crate::catalog::{Component, Id};

/// How deeply a formula may nest. Even an unoptimised build reads that on a thread's usual stack.
pub const MAX_DEPTH: usize = 128;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Name(Selector),
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
    Implies(Box<Node>, Box<Node>),
    Iff(Box<Node>, Box<Node>),
    /// `at most 2 of (…)`.
    Count(Relation, usize, Vec<Node>),
    /// A template with its arguments.
    Call(Word, Vec<Node>),
    /// `$part`, in a template.
    Param(Word),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Exactly,
}

/// A word of a formula, and the bytes of the text that it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub id: Id,
    pub range: Range<usize>,
}

/// Components by name, tag or group: `blouse.collar.stand`, `fabric.#sheer`, `collar.*`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    /// The words before the last: a garment, a group, both or neither.
    pub path: Vec<Word>,
    pub pick: Pick,
    pub range: Range<usize>,
}

/// The last word of a [`Selector`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pick {
    Component(Word),
    Tag(Word),
    Any,
}

impl Selector {
    /// The garment and the group that it names. In a `local` formula it names no garment.
    /// `None` when it has too many or too few words.
    pub fn scope(&self, local: bool) -> Option<(Option<&Word>, Option<&Word>)> {
        let needs_group = matches!(self.pick, Pick::Component(_));
        match (self.path.as_slice(), local) {
            ([], true) if !needs_group => Some((None, None)),
            ([group], true) => Some((None, Some(group))),
            ([garment], false) if !needs_group => Some((Some(garment), None)),
            ([garment, group], false) => Some((Some(garment), Some(group))),
            _ => None,
        }
    }
}

impl Pick {
    /// Whether it selects the component `id`, supposing that the garment and group fit.
    pub fn takes(&self, id: &Id, component: &Component) -> bool {
        match self {
            Pick::Component(word) => id.word() == &*word.id,
            Pick::Tag(tag) => component.has_tag(&tag.id),
            Pick::Any => true,
        }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path
            .iter()
            .try_for_each(|word| write!(f, "{}.", word.id))?;
        match &self.pick {
            Pick::Component(word) => write!(f, "{}", word.id),
            Pick::Tag(tag) => write!(f, "#{}", tag.id),
            Pick::Any => f.write_str("*"),
        }
    }
}

/// The formula that always holds.
impl Default for Node {
    fn default() -> Node {
        Node::And(Vec::new())
    }
}

impl Node {
    /// Calls `visit` on this node and all below it, in reading order.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        match self {
            Node::Name(_) | Node::Param(_) => {}
            Node::Not(inner) => inner.visit(visit),
            Node::Implies(a, b) | Node::Iff(a, b) => [a, b].iter().for_each(|n| n.visit(visit)),
            Node::And(all) | Node::Or(all) | Node::Count(_, _, all) | Node::Call(_, all) => {
                all.iter().for_each(|node| node.visit(visit));
            }
        }
    }

    pub fn selectors(&self) -> Vec<&Selector> {
        let mut selectors = Vec::new();
        self.visit(&mut |node| {
            if let Node::Name(selector) = node {
                selectors.push(selector);
            }
        });
        selectors
    }
}
