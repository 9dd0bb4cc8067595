//! Fills in the templates that a formula uses.

use std::borrow::Cow;

use super::Formula;
use super::tree::{MAX_DEPTH, Node, Selector, Word};
use crate::catalog::{Catalog, Id, Kind, Mistake};
use crate::printable;

/// How many names and operators a formula may have once its templates are filled in.
const MAX_EXPANDED_NODES: usize = 1_000_000;

/// How deeply a formula may nest once its templates are filled in.
const MAX_EXPANDED_DEPTH: usize = 2 * MAX_DEPTH;

impl Formula {
    /// The tree with every template filled in. A selector that comes from a template takes the
    /// range of the template's name, since its own range is in another text.
    pub fn expand(&self, catalog: &Catalog) -> Result<Cow<'_, Node>, Mistake> {
        let mut needs_expanding = false;
        self.tree().visit(&mut |node| {
            needs_expanding |= matches!(node, Node::Call(..) | Node::Param(_));
        });
        if !needs_expanding {
            return Ok(Cow::Borrowed(self.tree()));
        }

        let mut expander = Expander { catalog, nodes: 0 };
        expander.expand(self.tree(), None, 0).map(Cow::Owned)
    }
}

struct Expander<'a> {
    catalog: &'a Catalog,
    /// How many nodes have been expanded so far.
    nodes: usize,
}

/// One use of a template, whose formula is being filled in.
#[derive(Clone, Copy)]
struct Call<'a> {
    name: &'a Word,
    params: &'a [Id],
    arguments: &'a [Node],
}

impl<'a> Call<'a> {
    /// The formula that was given for the parameter `id`.
    fn argument(self, id: &Id) -> Option<&'a Node> {
        let index = self.params.iter().position(|param| param == id)?;
        self.arguments.get(index)
    }
}

impl Expander<'_> {
    /// Expands `node`. If it is part of a template's formula, `within` is the use of that template.
    fn expand(
        &mut self,
        node: &Node,
        within: Option<Call<'_>>,
        depth: usize,
    ) -> Result<Node, Mistake> {
        self.nodes += 1;
        if self.nodes > MAX_EXPANDED_NODES || depth > MAX_EXPANDED_DEPTH {
            let message = "the formula is too large once its templates are filled in";
            return Err(Mistake::new(message));
        }

        let deeper = depth + 1;
        let expanded = match node {
            Node::Name(selector) => {
                let range = within.map_or(&selector.range, |call| &call.name.range);
                Node::Name(Selector {
                    range: range.clone(),
                    ..selector.clone()
                })
            }
            Node::Not(inner) => Node::Not(self.expand(inner, within, deeper)?.into()),
            Node::Implies(left, right) => Node::Implies(
                self.expand(left, within, deeper)?.into(),
                self.expand(right, within, deeper)?.into(),
            ),
            Node::Iff(left, right) => Node::Iff(
                self.expand(left, within, deeper)?.into(),
                self.expand(right, within, deeper)?.into(),
            ),
            Node::And(items) => Node::And(self.expand_all(items, within, deeper)?),
            Node::Or(items) => Node::Or(self.expand_all(items, within, deeper)?),
            Node::Count(relation, number, items) => {
                Node::Count(*relation, *number, self.expand_all(items, within, deeper)?)
            }
            Node::Param(word) => self.expand_param(word, within, deeper)?,
            Node::Call(name, arguments) => self.expand_call(name, arguments, within, deeper)?,
        };
        Ok(expanded)
    }

    fn expand_all(
        &mut self,
        items: &[Node],
        within: Option<Call<'_>>,
        depth: usize,
    ) -> Result<Vec<Node>, Mistake> {
        items
            .iter()
            .map(|item| self.expand(item, within, depth))
            .collect()
    }

    fn expand_param(
        &mut self,
        param: &Word,
        within: Option<Call<'_>>,
        depth: usize,
    ) -> Result<Node, Mistake> {
        let Some(argument) = within.and_then(|call| call.argument(&param.id)) else {
            let message = format!("`${}` is not a parameter of a template", param.id);
            let word_in_rule = within.map_or(param, |call| call.name);
            return Err(at_word(Mistake::new(message), word_in_rule));
        };
        // The argument was written in the rule, so it is outside the template.
        self.expand(argument, None, depth)
    }

    fn expand_call(
        &mut self,
        name: &Word,
        arguments: &[Node],
        within: Option<Call<'_>>,
        depth: usize,
    ) -> Result<Node, Mistake> {
        if let Some(outer) = within {
            let mistake = Mistake::new("a template cannot use another template");
            return Err(at_word(mistake, outer.name));
        }
        let Some(template) = self.catalog.templates.get(&name.id) else {
            let mistake = self.catalog.unknown(Kind::Template, &name.id);
            return Err(at_word(mistake, name));
        };
        if template.params.len() != arguments.len() {
            let wanted = printable::counted(template.params.len(), "formula");
            let message = format!("`{}` takes {wanted}, not {}", name.id, arguments.len());
            return Err(at_word(Mistake::new(message), name));
        }

        let call = Call {
            name,
            params: &template.params,
            arguments,
        };
        self.expand(template.require.tree(), Some(call), depth)
    }
}

fn at_word(mistake: Mistake, word: &Word) -> Mistake {
    mistake.at(Vec::new(), word.focus())
}
