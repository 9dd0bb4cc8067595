//! Parses UVL statements into a feature tree. The constraints are collected, but left as tokens.

use std::ops::Range;

use super::error::UvlError;
use super::lexer::{Statement, Token, TokenKind, split_name};
use crate::catalog::Choose;

const MAX_FEATURES: usize = 200_000;

/// The index of the root in [`FeatureModel::features`].
pub const ROOT: usize = 0;

/// A parsed UVL file. Features and groups refer to each other by their indices here.
#[derive(Default)]
pub struct FeatureModel<'a> {
    pub namespace: String,
    /// The root comes first, and every feature before its children.
    pub features: Vec<Feature>,
    pub groups: Vec<FeatureGroup>,
    /// The tokens of each constraint, of which there is at least one.
    pub constraints: Vec<&'a [Token<'a>]>,
}

pub struct Feature {
    pub name: String,
    /// The bytes of the file that an error about the feature points at.
    pub range: Range<usize>,
    /// The group that it is a child in. The root is in none.
    pub group: Option<usize>,
    /// Each attribute's name and its value as written, which may be empty.
    pub attributes: Vec<(String, String)>,
}

/// The children that a feature lists under one keyword, such as `optional`.
pub struct FeatureGroup {
    pub parent: usize,
    pub kind: GroupKind,
    pub children: Vec<usize>,
}

/// Which children of a group must be chosen when their parent is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupKind {
    Mandatory,
    Optional,
    /// `alternative`, `or`, or a range such as `[1..2]`.
    Cardinality(Choose),
}

/// A line of the tree that more deeply indented lines belong to.
struct Ancestor {
    indent: usize,
    node: TreeNode,
}

/// The levels of the tree are features and groups by turns.
#[derive(Clone, Copy)]
enum TreeNode {
    Feature(usize),
    Group(usize),
}

/// Parses the `statements` of the file `text`.
pub fn parse<'a>(
    text: &str,
    statements: &'a [Statement<'a>],
) -> Result<FeatureModel<'a>, UvlError> {
    // A section is a statement at the margin, with all that is indented below it.
    let margin = statements.first().map_or(0, |first| first.indent);
    let mut model = FeatureModel::default();
    for section in statements.chunk_by(|_, next| next.indent > margin) {
        model.add_section(text, &section[0].tokens, &section[1..])?;
    }

    if model.features.is_empty() {
        let message = "a UVL model needs `features`, with a root below it";
        return Err(UvlError::new(0..0, message));
    }
    Ok(model)
}

impl<'a> FeatureModel<'a> {
    /// The group that `feature` is a child in.
    pub fn group_of(&self, feature: usize) -> Option<&FeatureGroup> {
        Some(&self.groups[self.features[feature].group?])
    }

    fn add_section(
        &mut self,
        text: &str,
        head: &[Token<'_>],
        body: &'a [Statement<'a>],
    ) -> Result<(), UvlError> {
        match head {
            [word, rest @ ..] if word.is("namespace") => {
                self.namespace = split_name(rest).map(|(name, _)| name).unwrap_or_default();
                if let Some(stray) = body.first() {
                    return Err(stray.tokens[0].unexpected("`features` at the start of its line"));
                }
            }
            [word] if word.is("features") => self.add_tree(text, body)?,
            [word] if word.is("constraints") => {
                let constraints = body.iter().map(|statement| statement.tokens.as_slice());
                self.constraints.extend(constraints);
            }
            // This only announces constructs. Any that is not supported is refused where it is
            // used.
            [word] if word.is("include") => {}
            [word] if word.is("imports") && body.is_empty() => {}
            [word] if word.is("imports") => {
                return Err(word.error("`imports` is not supported; put the models in one file"));
            }
            _ => return Err(head[0].unexpected("`namespace`, `features` or `constraints`")),
        }
        Ok(())
    }

    /// Reads the lines under `features`, whose indentation gives the shape of the tree.
    fn add_tree(&mut self, text: &str, statements: &'a [Statement<'a>]) -> Result<(), UvlError> {
        let mut ancestors: Vec<Ancestor> = Vec::new();
        for statement in statements {
            let indent = statement.indent;
            let tokens = statement.tokens.as_slice();

            // Go back up to this line's parent. A sibling must be indented as this line is.
            let depth = ancestors.partition_point(|ancestor| ancestor.indent < indent);
            let sibling = ancestors.get(depth);
            if sibling.is_some_and(|sibling| sibling.indent != indent) {
                return Err(tokens[0].error("this line is not indented like any above it"));
            }
            ancestors.truncate(depth);

            let node = match ancestors.last().map(|parent| parent.node) {
                Some(TreeNode::Feature(parent)) => self.add_group(tokens, parent)?,
                Some(TreeNode::Group(group)) => self.add_feature(text, tokens, Some(group))?,
                None if self.features.is_empty() => self.add_feature(text, tokens, None)?,
                None => return Err(tokens[0].error("a model has one root feature")),
            };
            ancestors.push(Ancestor { indent, node });
        }
        Ok(())
    }

    fn add_group(&mut self, tokens: &[Token<'_>], parent: usize) -> Result<TreeNode, UvlError> {
        let Some(kind) = group_kind(tokens) else {
            let wanted = "`mandatory`, `optional`, `alternative`, `or` or a count such as `[1..2]`";
            return Err(tokens[0].unexpected(wanted));
        };

        let index = self.groups.len();
        self.groups.push(FeatureGroup {
            parent,
            kind,
            children: Vec::new(),
        });
        Ok(TreeNode::Group(index))
    }

    /// Reads a line of the form `Boolean Name {attributes}`, of which only the name is required.
    fn add_feature(
        &mut self,
        text: &str,
        line: &'a [Token<'a>],
        group: Option<usize>,
    ) -> Result<TreeNode, UvlError> {
        let tokens = strip_type(line)?;
        if group_kind(line).is_some() {
            return Err(line[0].unexpected("a feature"));
        }
        if self.features.len() == MAX_FEATURES {
            return Err(line[0].error(format!("a model has at most {MAX_FEATURES} features")));
        }

        let (name, rest) = split_name(tokens).ok_or_else(|| tokens[0].unexpected("a feature"))?;
        let attributes = match rest {
            [] => Vec::new(),
            [word, ..] if word.is("cardinality") => {
                let message = "feature cardinality is not supported: a component is chosen once \
                    or not at all";
                return Err(word.error(message));
            }
            [open, inside @ .., close] if open.is("{") && close.is("}") => {
                self.read_attributes(text, inside)?
            }
            [other, ..] => {
                let wanted = "`{` or the end of the line (a name with spaces takes quotes)";
                return Err(other.unexpected(wanted));
            }
        };

        let index = self.features.len();
        self.features.push(Feature {
            name,
            range: tokens[0].range.clone(),
            group,
            attributes,
        });
        if let Some(group) = group {
            self.groups[group].children.push(index);
        }
        Ok(TreeNode::Feature(index))
    }

    /// Reads what stands between a feature's braces. Any constraints there join the model's.
    fn read_attributes(
        &mut self,
        text: &str,
        tokens: &'a [Token<'a>],
    ) -> Result<Vec<(String, String)>, UvlError> {
        let mut attributes = Vec::new();
        for item in list_items(tokens) {
            match item {
                [name, constraint @ ..] if name.is("constraint") && !constraint.is_empty() => {
                    self.constraints.push(constraint);
                }
                [name, open, list @ .., _close] if name.is("constraints") && open.is("[") => {
                    self.constraints.extend(list_items(list));
                }
                [name, ..] if name.kind == TokenKind::Symbol => {
                    return Err(name.unexpected("an attribute's name"));
                }
                [name, value @ ..] => {
                    let value = attribute_value(text, value);
                    attributes.push((name.text.to_owned(), value.to_owned()));
                }
                [] => {}
            }
        }
        Ok(attributes)
    }
}

/// A feature's line without the `Boolean` before its name. Any other type is refused.
fn strip_type<'a>(line: &'a [Token<'a>]) -> Result<&'a [Token<'a>], UvlError> {
    // Without a name after it, `Integer` is itself the feature's name.
    let first = &line[0];
    let has_type = matches!(line, [_, next, ..] if next.kind != TokenKind::Symbol);
    if has_type && first.is_any(&["Integer", "Real", "String"]) {
        let name = first.text;
        let message = format!("`{name}` features are not supported, only Boolean ones");
        return Err(first.error(message));
    }

    if has_type && first.is("Boolean") {
        Ok(&line[1..])
    } else {
        Ok(line)
    }
}

/// The text of one token without its quotes, or that of several just as the file has it.
fn attribute_value<'a>(text: &'a str, tokens: &[Token<'a>]) -> &'a str {
    match tokens {
        [] => "",
        [only] => only.text,
        [first, .., last] => &text[first.range.start..last.range.end],
    }
}

/// Splits `tokens` at the commas that are not inside brackets, and leaves out empty items.
fn list_items<'a>(tokens: &'a [Token<'a>]) -> impl Iterator<Item = &'a [Token<'a>]> {
    let mut depth = 0_i64;
    let items = tokens.split(move |token| {
        if token.opens_bracket() {
            depth += 1;
        } else if token.closes_bracket() {
            depth -= 1;
        }
        depth == 0 && token.is(",")
    });
    items.filter(|item| !item.is_empty())
}

/// The kind of group that a line opens, if it opens one.
fn group_kind(line: &[Token<'_>]) -> Option<GroupKind> {
    /// The longest such line is `[1..2]`.
    const MAX_LINE_TOKENS: usize = 5;
    if line.len() > MAX_LINE_TOKENS || line.iter().any(Token::is_quoted) {
        return None;
    }

    let words: Vec<_> = line.iter().map(|token| token.text).collect();
    let (least, most) = match words[..] {
        ["mandatory"] => return Some(GroupKind::Mandatory),
        ["optional"] => return Some(GroupKind::Optional),
        ["alternative"] => (1, Some(1)),
        ["or"] => (1, None),
        ["[", exactly, "]"] => (parse_count(exactly)?, Some(parse_count(exactly)?)),
        ["[", least, "..", "*", "]"] => (parse_count(least)?, None),
        ["[", least, "..", most, "]"] => (parse_count(least)?, Some(parse_count(most)?)),
        _ => return None,
    };
    let is_ordered = most.is_none_or(|most| least <= most);
    is_ordered.then_some(GroupKind::Cardinality(Choose { least, most }))
}

fn parse_count(word: &str) -> Option<usize> {
    word.parse::<u32>().ok().map(|count| count as usize)
}
