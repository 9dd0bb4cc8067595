//! The syntax tree of a formula.

use std::fmt;
use std::ops::Range;

use crate::catalog::{Component, Focus, Id};

/// How deeply a formula may nest. The parser recurses, and this depth fits a thread's usual stack
/// even in an unoptimised build.
pub const MAX_DEPTH: usize = 128;

/// A formula, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// Holds when any component that it selects is chosen.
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

/// How a [`Node::Count`] compares the items that hold with its number.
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
    /// The bytes of the text that it takes.
    pub range: Range<usize>,
}

/// The last word of a [`Selector`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pick {
    Component(Word),
    Tag(Word),
    Any,
}

impl Word {
    /// Points a mistake or a rename at this word.
    pub fn focus(&self) -> Focus {
        Focus::Bytes(self.range.clone())
    }
}

impl Selector {
    /// The garment and the group that it names, or `None` if it has too many or too few words.
    ///
    /// A formula is local when its rule lists `assortments`. It then applies to each of them in
    /// turn, and its selectors name no garment.
    pub fn scope(&self, is_local: bool) -> Option<(Option<&Word>, Option<&Word>)> {
        let needs_group = matches!(self.pick, Pick::Component(_));
        match (self.path.as_slice(), is_local) {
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
    pub fn selects(&self, id: &Id, component: &Component) -> bool {
        match self {
            Pick::Component(word) => id.word() == &*word.id,
            Pick::Tag(tag) => component.has_tag(&tag.id),
            Pick::Any => true,
        }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for word in &self.path {
            write!(f, "{}.", word.id)?;
        }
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
            Node::Implies(left, right) | Node::Iff(left, right) => {
                left.visit(visit);
                right.visit(visit);
            }
            Node::And(items)
            | Node::Or(items)
            | Node::Count(_, _, items)
            | Node::Call(_, items) => {
                for item in items {
                    item.visit(visit);
                }
            }
        }
    }

    /// All the selectors in the tree, in reading order.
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
