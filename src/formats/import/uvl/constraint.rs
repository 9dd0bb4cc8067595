//! Rewrites a UVL constraint as a rule's formula.
//!
//! It works with two stacks instead of recursion, because exporters wrap each step of a long `|`
//! in parentheses of its own. Those are dropped. UVL groups `=>` to the left, unlike rules, so
//! parentheses are added there.

use super::lexer::{Slip, Sort, Token, reference};
use crate::catalog::formula::MAX_DEPTH;

/// Each UVL operator with ours, loosest first.
const OPERATORS: [(&str, &str); 5] = [
    ("<=>", "<->"),
    ("=>", "->"),
    ("|", "or"),
    ("&", "and"),
    ("!", "not"),
];
const OR: usize = 2;
const NOT: usize = 4;
const MAX_PENDING: usize = 10_000;

struct Piece {
    text: String,
    /// The index of its outermost operator; past them all for a name.
    level: usize,
    depth: usize,
}

impl Piece {
    /// As an operand of the operator `level`.
    fn under(self, level: usize) -> Piece {
        match self.level > level || self.level == level && level >= OR {
            true => self,
            false => Piece {
                text: format!("({})", self.text),
                depth: self.depth + 1,
                ..self
            },
        }
    }
}

/// `tokens` is not empty. `component` gives what a feature's name becomes.
pub fn formula(
    tokens: &[Token<'_>],
    component: impl Fn(&str) -> Result<String, String>,
) -> Result<String, Slip> {
    refuse_arithmetic(tokens)?;
    // `None` is an open parenthesis.
    let (mut pieces, mut pending) = (Vec::new(), Vec::<Option<usize>>::new());
    let (mut rest, mut wants_operand) = (tokens, true);
    while let Some((token, after)) = rest.split_first() {
        let level = OPERATORS.iter().position(|(sign, _)| token.is(sign));
        let name = reference(rest);
        rest = after;
        match (wants_operand, level, name) {
            (true, Some(NOT), _) => pending.push(level),
            (true, ..) if token.is("(") => pending.push(None),
            (true, _, Some((name, after))) => {
                let text = component(&name).map_err(|why| token.wrong(why))?;
                pieces.push(Piece {
                    text,
                    level: OPERATORS.len(),
                    depth: 0,
                });
                (rest, wants_operand) = (after, false);
            }
            (true, ..) => return Err(token.unexpected("a feature")),
            (false, Some(level @ ..NOT), _) => {
                reduce(&mut pieces, &mut pending, level, token)?;
                pending.push(Some(level));
                wants_operand = true;
            }
            (false, ..) if token.is(")") => {
                reduce(&mut pieces, &mut pending, 0, token)?;
                pending
                    .pop()
                    .ok_or_else(|| token.wrong("this `)` closes nothing"))?;
            }
            (false, ..) => return Err(token.unexpected("`&`, `|`, `=>` or `<=>`")),
        }
        if pending.len() > MAX_PENDING {
            return Err(too_deep(token));
        }
    }
    let last = &tokens[tokens.len() - 1];
    if wants_operand {
        return Err(last.wrong("the constraint ends where a feature should follow"));
    }
    reduce(&mut pieces, &mut pending, 0, last)?;
    let whole = pieces.pop().filter(|_| pending.is_empty());
    whole
        .map(|piece| piece.text)
        .ok_or_else(|| last.wrong("a `(` is never closed"))
}

/// Applies the pending operators that bind at least as tightly as `least`.
fn reduce(
    pieces: &mut Vec<Piece>,
    pending: &mut Vec<Option<usize>>,
    least: usize,
    at: &Token<'_>,
) -> Result<(), Slip> {
    while let Some(Some(level)) = pending.pop_if(|top| top.is_some_and(|level| level >= least))
        && let Some(right) = pieces.pop()
    {
        let (word, right) = (OPERATORS[level].1, right.under(level));
        let piece = match pieces
            .pop_if(|_| level != NOT)
            .map(|left| left.under(level))
        {
            None => Piece {
                text: format!("{word} {}", right.text),
                level,
                depth: right.depth + 1,
            },
            Some(Piece {
                mut text, depth, ..
            }) => {
                text.extend([" ", word, " ", &right.text]);
                Piece {
                    text,
                    level,
                    depth: depth.max(right.depth),
                }
            }
        };
        if piece.depth > MAX_DEPTH {
            return Err(too_deep(at));
        }
        pieces.push(piece);
    }
    Ok(())
}

fn too_deep(at: &Token<'_>) -> Slip {
    at.wrong(format!("a formula nests at most {MAX_DEPTH} deep"))
}

fn refuse_arithmetic(tokens: &[Token<'_>]) -> Result<(), Slip> {
    if let Some(call) = tokens
        .windows(2)
        .find(|pair| pair[0].sort == Sort::Word && pair[1].is("("))
    {
        let name = super::super::names::brief(call[0].text);
        return Err(call[0].wrong(format!("the aggregate function `{name}` is not supported")));
    }
    let signs = ["==", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/"];
    tokens
        .iter()
        .find(|token| signs.iter().any(|sign| token.is(sign)))
        .map_or(Ok(()), |sign| {
            Err(sign.wrong(format!(
                "arithmetic and string constraints (`{}`) are not supported",
                sign.text
            )))
        })
}
