//! Splits UVL into statements: a line, or several while a bracket is open.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// A keyword, a bare name or a number.
    Word,
    /// In double quotes: a name, or an attribute's text.
    Name,
    /// In single quotes.
    Text,
    Sign,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub sort: Sort,
    /// Without quotes.
    pub text: &'a str,
    pub range: Range<usize>,
}

impl Token<'_> {
    /// Whether it is this keyword or sign, unquoted.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.sort, Sort::Word | Sort::Sign) && self.text == text
    }

    pub fn wrong(&self, message: impl Into<String>) -> Slip {
        Slip(self.range.clone(), message.into())
    }

    pub fn unexpected(&self, wanted: &str) -> Slip {
        self.wrong(format!(
            "expected {wanted}, found `{}`",
            super::super::names::brief(self.text)
        ))
    }
}

/// A mistake, at these bytes of the file.
#[derive(Debug)]
pub struct Slip(pub Range<usize>, pub String);

pub struct Statement<'a> {
    pub indent: usize,
    /// Never empty.
    pub tokens: Vec<Token<'a>>,
}

const MAX_TOKENS: usize = 3_000_000;
const TAB_STOP: usize = 8;
/// A sign stands before any that it starts with.
const SIGNS: [&str; 23] = [
    "<=>", "=>", "==", "!=", "<=", ">=", "..", "<", ">", "!", "&", "|", "(", ")", "[", "]", "{",
    "}", ",", ".", "*", "+", "/",
];

pub fn statements(text: &str) -> Result<Vec<Statement<'_>>, Slip> {
    let (mut statements, mut open) = (Vec::<Statement<'_>>::new(), Vec::new());
    let (mut at, mut count) = (0, 0);
    // Known until the line's first token is read.
    let mut indent = Some(0);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        if c.is_whitespace() {
            indent = match c {
                '\n' => open.is_empty().then_some(0),
                '\t' => indent.map(|width| width / TAB_STOP * TAB_STOP + TAB_STOP),
                _ => indent.map(|width| width + 1),
            };
            at += c.len_utf8();
        } else if rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let unclosed = || Slip(at..at + 2, "this comment is never closed".to_owned());
            at += comment.find("*/").ok_or_else(unclosed)? + 4;
            // What follows a comment is as far indented as the comment was.
            at = text.len() - text[at..].trim_start_matches([' ', '\t']).len();
        } else {
            let token = token(text, at, c)?;
            (at, count) = (token.range.end, count + 1);
            if count > MAX_TOKENS {
                return Err(
                    token.wrong(format!("a model has at most {MAX_TOKENS} words and signs"))
                );
            } else if ["(", "[", "{"].iter().any(|sign| token.is(sign)) {
                open.push(token.clone());
            } else if [")", "]", "}"].iter().any(|sign| token.is(sign)) && open.pop().is_none() {
                return Err(token.wrong(format!("this `{c}` closes nothing")));
            }
            match (indent.take(), statements.last_mut()) {
                (None, Some(statement)) => statement.tokens.push(token),
                (indent, _) => statements.push(Statement {
                    indent: indent.unwrap_or(0),
                    tokens: vec![token],
                }),
            }
        }
    }
    open.pop().map_or(Ok(statements), |token| {
        Err(token.wrong("this bracket is never closed"))
    })
}

fn token(text: &str, at: usize, first: char) -> Result<Token<'_>, Slip> {
    let rest = &text[at..];
    if let '"' | '\'' = first {
        let end = rest[1..]
            .find([first, '\n'])
            .filter(|&end| rest[1 + end..].starts_with(first));
        let end = end.ok_or_else(|| Slip(at..at + 1, "this quote is never closed".to_owned()))?;
        let sort = if first == '"' { Sort::Name } else { Sort::Text };
        return Ok(Token {
            sort,
            text: &rest[1..=end],
            range: at..at + end + 2,
        });
    }
    let (sort, length) = match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
        Some(sign) => (Sort::Sign, sign.len()),
        None if first == '=' => (Sort::Sign, 1),
        None => {
            let ends = |c: char| c.is_whitespace() || "<>=!&|()[]{},.*+/\"".contains(c);
            (Sort::Word, rest.find(ends).unwrap_or(rest.len()))
        }
    };
    Ok(Token {
        sort,
        text: &rest[..length],
        range: at..at + length,
    })
}

/// The name, perhaps dotted, that `tokens` start with, and the tokens after it.
pub fn reference<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(String, &'t [Token<'a>])> {
    let is_name = |token: &Token<'_>| matches!(token.sort, Sort::Word | Sort::Name);
    let (first, mut rest) = tokens.split_first().filter(|(first, _)| is_name(first))?;
    let mut name = first.text.to_owned();
    while let [dot, next, after @ ..] = rest
        && dot.is(".")
        && is_name(next)
    {
        name.extend([".", next.text]);
        rest = after;
    }
    Some((name, rest))
}
