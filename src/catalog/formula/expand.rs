//! Fills in the templates that a formula uses.

use std::borrow::Cow;

use super::Formula;
use super::tree::{MAX_DEPTH, Node, Selector, Word};
use crate::catalog::{Catalog, Focus, Id, Kind, Mistake};

/// How many names and operators a formula may have once its templates are filled in.
const MAX_SIZE: usize = 1_000_000;

impl Formula {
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
