//! A UVL file's feature tree, and its constraints as tokens.

use super::lexer::{Slip, Sort, Statement, Token, reference};

const MAX_FEATURES: usize = 200_000;

#[derive(Default)]
pub struct Model<'t, 'a> {
    pub namespace: String,
    /// The root first, and every feature before its children.
    pub features: Vec<Feature>,
    pub blocks: Vec<Block>,
    /// None is empty.
    pub constraints: Vec<&'t [Token<'a>]>,
}

pub struct Feature {
    pub name: String,
    pub at: std::ops::Range<usize>,
    /// The block that it is a child in; none for the root.
    pub block: Option<usize>,
    /// Each with its value as written, which may be empty.
    pub attributes: Vec<(String, String)>,
}

/// The children under one group keyword.
pub struct Block {
    pub parent: usize,
    pub demand: Demand,
    pub children: Vec<usize>,
}

/// What a chosen parent asks of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Mandatory,
    Optional,
    Between(usize, Option<usize>),
}

#[derive(Clone, Copy)]
enum Open {
    Feature(usize),
    Block(usize),
}

pub fn parse<'t, 'a>(text: &str, statements: &'t [Statement<'a>]) -> Result<Model<'t, 'a>, Slip> {
    let mut model = Model::default();
    let margin = statements.first().map_or(0, |first| first.indent);
    for section in statements.chunk_by(|_, next| next.indent > margin) {
        let (head, body) = (&section[0].tokens, &section[1..]);
        match head.as_slice() {
            [word, rest @ ..] if word.is("namespace") => {
                model.namespace = reference(rest).map(|(name, _)| name).unwrap_or_default();
                if let Some(stray) = body.first() {
                    return Err(stray.tokens[0].unexpected("`features` at the start of its line"));
                }
            }
            [word] if word.is("features") => model.tree(text, body)?,
            [word] if word.is("constraints") => {
                model
                    .constraints
                    .extend(body.iter().map(|statement| statement.tokens.as_slice()));
            }
            // It only announces constructs; those not supported are refused where they are used.
            [word] if word.is("include") => {}
            [word] if word.is("imports") && body.is_empty() => {}
            [word] if word.is("imports") => {
                return Err(word.wrong("`imports` is not supported; put the models in one file"));
            }
            _ => return Err(head[0].unexpected("`namespace`, `features` or `constraints`")),
        }
    }
    match model.features.is_empty() {
        true => Err(Slip(
            0..0,
            "a UVL model needs `features`, with a root below it".to_owned(),
        )),
        false => Ok(model),
    }
}

impl<'t, 'a> Model<'t, 'a> {
    fn tree(&mut self, text: &str, statements: &'t [Statement<'a>]) -> Result<(), Slip> {
        let mut open: Vec<(usize, Open)> = Vec::new();
        for Statement { indent, tokens } in statements {
            let kept = open.partition_point(|(outer, _)| outer < indent);
            if open.get(kept).is_some_and(|(sibling, _)| sibling != indent) {
                return Err(tokens[0].wrong("this line is not indented like any above it"));
            }
            open.truncate(kept);
            let opened = match open.last() {
                Some(&(_, Open::Feature(parent))) => {
                    self.blocks.push(Block {
                        parent,
                        demand: demand(tokens)?,
                        children: Vec::new(),
                    });
                    Open::Block(self.blocks.len() - 1)
                }
                Some(&(_, Open::Block(block))) => self.feature(text, tokens, Some(block))?,
                None if self.features.is_empty() => self.feature(text, tokens, None)?,
                None => return Err(tokens[0].wrong("a model has one root feature")),
            };
            open.push((*indent, opened));
        }
        Ok(())
    }

    fn feature(
        &mut self,
        text: &str,
        tokens: &'t [Token<'a>],
        block: Option<usize>,
    ) -> Result<Open, Slip> {
        let first = &tokens[0];
        let is_typed = tokens.get(1).is_some_and(|next| next.sort != Sort::Sign);
        if is_typed
            && ["Integer", "Real", "String"]
                .iter()
                .any(|sort| first.is(sort))
        {
            return Err(first.wrong(format!(
                "`{}` features are not supported, only Boolean ones",
                first.text
            )));
        } else if demand(tokens).is_ok() {
            return Err(first.unexpected("a feature"));
        } else if self.features.len() == MAX_FEATURES {
            return Err(first.wrong(format!("a model has at most {MAX_FEATURES} features")));
        }
        let tokens = if is_typed && first.is("Boolean") {
            &tokens[1..]
        } else {
            tokens
        };
        let (name, rest) = reference(tokens).ok_or_else(|| tokens[0].unexpected("a feature"))?;
        let attributes = match rest {
            [] => Vec::new(),
            [word, ..] if word.is("cardinality") => {
                return Err(word.wrong("feature cardinality is not supported: a component is chosen once or not at all"));
            }
            [open, inside @ .., close] if open.is("{") && close.is("}") => {
                self.attributes(text, inside)?
            }
            [other, ..] => {
                return Err(other
                    .unexpected("`{` or the end of the line (a name with spaces takes quotes)"));
            }
        };
        let number = self.features.len();
        self.features.push(Feature {
            name,
            at: tokens[0].range.clone(),
            block,
            attributes,
        });
        if let Some(block) = block {
            self.blocks[block].children.push(number);
        }
        Ok(Open::Feature(number))
    }

    fn attributes(
        &mut self,
        text: &str,
        tokens: &'t [Token<'a>],
    ) -> Result<Vec<(String, String)>, Slip> {
        let mut attributes = Vec::new();
        for item in items(tokens) {
            let value = match item {
                [key, constraint @ ..] if key.is("constraint") && !constraint.is_empty() => {
                    self.constraints.push(constraint);
                    continue;
                }
                [key, open, list @ .., _] if key.is("constraints") && open.is("[") => {
                    self.constraints.extend(items(list));
                    continue;
                }
                [key, ..] if key.sort == Sort::Sign => {
                    return Err(key.unexpected("an attribute's name"));
                }
                [_, only] => only.text,
                [_, first, .., last] => &text[first.range.start..last.range.end],
                _ => "",
            };
            attributes.push((item[0].text.to_owned(), value.to_owned()));
        }
        Ok(attributes)
    }
}

/// The parts of a list between its own commas; none is empty.
fn items<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    let mut depth = 0_i64;
    let parts = tokens.split(move |token| {
        let count = |signs: [&str; 3]| i64::from(signs.iter().any(|sign| token.is(sign)));
        depth += count(["(", "[", "{"]) - count([")", "]", "}"]);
        depth == 0 && token.is(",")
    });
    parts.filter(|part| !part.is_empty())
}

fn demand(tokens: &[Token<'_>]) -> Result<Demand, Slip> {
    let is_bare = tokens.len() <= 5
        && tokens
            .iter()
            .all(|t| matches!(t.sort, Sort::Word | Sort::Sign));
    let words: Vec<_> = tokens
        .iter()
        .filter(|_| is_bare)
        .map(|token| token.text)
        .collect();
    let count = |word: &str| word.parse::<u32>().ok().map(|count| count as usize);
    let between = |least, most| Some(Demand::Between(count(least)?, Some(count(most)?)));
    let demand = match words[..] {
        ["mandatory"] => Some(Demand::Mandatory),
        ["optional"] => Some(Demand::Optional),
        ["alternative"] => Some(Demand::Between(1, Some(1))),
        ["or"] => Some(Demand::Between(1, None)),
        ["[", exactly, "]"] => between(exactly, exactly),
        ["[", least, "..", "*", "]"] => count(least).map(|least| Demand::Between(least, None)),
        ["[", least, "..", most, "]"] if count(least) <= count(most) => between(least, most),
        _ => None,
    };
    let wanted = "`mandatory`, `optional`, `alternative`, `or` or a count such as `[1..2]`";
    demand.ok_or_else(|| tokens[0].unexpected(wanted))
}
