//! The language of rules.

mod parse;
pub mod words;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use super::{Catalog, Field, Focus, Id, Kind, Mistake, Reader, Shape, Value};

/// How deeply a formula may nest. Even an unoptimised build reads that on a thread's usual stack.
pub const MAX_DEPTH: usize = 128;
/// How many names and operators a formula may have once its templates are filled in.
const MAX_SIZE: usize = 1_000_000;

/// A formula with the text that it was read from.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    text: Arc<str>,
    tree: Arc<Node>,
}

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
    pub fn takes(&self, id: &Id, component: &super::Component) -> bool {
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

impl Formula {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn tree(&self) -> &Node {
        &self.tree
    }

    /// The tree with every template filled in. A selector that comes from a template takes the
    /// range of the template's name.
    pub fn expand(&self, catalog: &Catalog) -> Result<Cow<'_, Node>, Mistake> {
        let mut is_plain = true;
        self.tree
            .visit(&mut |node| is_plain &= !matches!(node, Node::Call(..) | Node::Param(_)));
        if is_plain {
            return Ok(Cow::Borrowed(&self.tree));
        }
        Expansion { catalog, size: 0 }
            .fill(&self.tree, None, 0)
            .map(Cow::Owned)
    }
}

struct Expansion<'a> {
    catalog: &'a Catalog,
    size: usize,
}

/// The use of a template whose formula is being filled in.
#[derive(Clone, Copy)]
struct Use<'a> {
    name: &'a Word,
    params: &'a [Id],
    arguments: &'a [Node],
}

impl Expansion<'_> {
    fn fill(
        &mut self,
        node: &Node,
        within: Option<Use<'_>>,
        depth: usize,
    ) -> Result<Node, Mistake> {
        self.size += 1;
        if self.size > MAX_SIZE || depth > 2 * MAX_DEPTH {
            return Err(Mistake::new(
                "the formula is too large once its templates are filled in",
            ));
        }
        let blame = |word: &Word, mistake: Mistake| {
            let range = within.map_or(word, |call| call.name).range.clone();
            mistake.at(Vec::new(), Focus::Bytes(range))
        };
        let mut one = |node: &Node| self.fill(node, within, depth + 1);
        Ok(match node {
            Node::Name(selector) => {
                let range = within
                    .map_or(&selector.range, |call| &call.name.range)
                    .clone();
                Node::Name(Selector {
                    range,
                    ..selector.clone()
                })
            }
            Node::Not(inner) => Node::Not(one(inner)?.into()),
            Node::Implies(a, b) => Node::Implies(one(a)?.into(), one(b)?.into()),
            Node::Iff(a, b) => Node::Iff(one(a)?.into(), one(b)?.into()),
            Node::And(all) => Node::And(all.iter().map(one).collect::<Result<_, _>>()?),
            Node::Or(all) => Node::Or(all.iter().map(one).collect::<Result<_, _>>()?),
            Node::Count(relation, number, all) => Node::Count(
                *relation,
                *number,
                all.iter().map(one).collect::<Result<_, _>>()?,
            ),
            Node::Param(word) => {
                let bound = within
                    .iter()
                    .flat_map(|call| call.params.iter().zip(call.arguments));
                let argument = bound.into_iter().find(|(param, _)| **param == word.id);
                let message = format!("`${}` is not a parameter of a template", word.id);
                let (_, argument) = argument.ok_or_else(|| blame(word, Mistake::new(message)))?;
                self.fill(argument, None, depth + 1)?
            }
            Node::Call(name, _) if within.is_some() => {
                return Err(blame(
                    name,
                    Mistake::new("a template cannot use another template"),
                ));
            }
            Node::Call(name, arguments) => {
                let unknown = || blame(name, self.catalog.unknown(Kind::Template, &name.id));
                let template = self.catalog.templates.get(&name.id).ok_or_else(unknown)?;
                if template.params.len() != arguments.len() {
                    let wanted = crate::printable::counted(template.params.len(), "formula");
                    let message = format!("`{}` takes {wanted}, not {}", name.id, arguments.len());
                    return Err(blame(name, Mistake::new(message)));
                }
                let call = Use {
                    name,
                    params: &template.params,
                    arguments,
                };
                self.fill(template.require.tree(), Some(call), depth + 1)?
            }
        })
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        self.text == other.text
    }
}

/// The mistake's focus is on bytes of the text.
impl FromStr for Formula {
    type Err = Mistake;

    fn from_str(text: &str) -> Result<Formula, Mistake> {
        Ok(Formula {
            tree: Arc::new(parse::parse(text)?),
            text: text.into(),
        })
    }
}

impl Field for Formula {
    const SHAPE: Shape = Shape::Formula;

    fn read(value: &Value, reader: &mut Reader) -> Option<Formula> {
        let Value::Text(text) = value else {
            return reader.expected("a formula in quotes", value);
        };
        text.parse()
            .map_or_else(|e: Mistake| reader.note(e.clone(), e.focus), Some)
    }

    fn write(&self) -> Value {
        Value::text(&self.text)
    }
}
