//! Splits UVL into statements of tokens. A statement is one line, or several while a bracket is
//! open.

use std::ops::Range;

use super::error::UvlError;
use crate::formats::import::wording::shorten;

const MAX_TOKENS: usize = 3_000_000;
/// A tab indents to the next multiple of this many columns.
const TAB_WIDTH: usize = 8;

/// The operators and punctuation. A longer symbol stands before any that it starts with.
const SYMBOLS: [&str; 24] = [
    "<=>", "=>", "==", "!=", "<=", ">=", "..", "<", ">", "!", "&", "|", "(", ")", "[", "]", "{",
    "}", ",", ".", "*", "+", "/", "=",
];
/// The characters that end a word, as white space does.
const WORD_DELIMITERS: &str = "<>=!&|()[]{},.*+/\"";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A keyword, a bare name or a number.
    Word,
    /// A name, or an attribute's text.
    DoubleQuoted,
    /// An attribute's text.
    SingleQuoted,
    Symbol,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// The text without any quotes.
    pub text: &'a str,
    /// The token's bytes in the file, with any quotes.
    pub range: Range<usize>,
}

impl Token<'_> {
    pub fn is_quoted(&self) -> bool {
        matches!(self.kind, TokenKind::DoubleQuoted | TokenKind::SingleQuoted)
    }

    /// Whether it is this keyword or symbol. Quoted text is never one.
    pub fn is(&self, text: &str) -> bool {
        !self.is_quoted() && self.text == text
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn opens_bracket(&self) -> bool {
        self.is_any(&["(", "[", "{"])
    }

    pub fn closes_bracket(&self) -> bool {
        self.is_any(&[")", "]", "}"])
    }

    fn can_be_name(&self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::DoubleQuoted)
    }

    /// An error that points at this token.
    pub fn error(&self, message: impl Into<String>) -> UvlError {
        UvlError::new(self.range.clone(), message)
    }

    /// The error for finding this token where `wanted` should stand.
    pub fn unexpected(&self, wanted: &str) -> UvlError {
        self.error(format!("expected {wanted}, found `{}`", shorten(self.text)))
    }
}

pub struct Statement<'a> {
    /// The width of the white space before its first token.
    pub indent: usize,
    /// There is always at least one.
    pub tokens: Vec<Token<'a>>,
}

/// Splits a whole file into statements, and drops its comments.
pub fn statements(text: &str) -> Result<Vec<Statement<'_>>, UvlError> {
    let mut lexer = Lexer {
        text,
        offset: 0,
        indent: Some(0),
        open_brackets: Vec::new(),
        token_count: 0,
        statements: Vec::new(),
    };
    while let Some(next) = lexer.rest().chars().next() {
        if next.is_whitespace() {
            lexer.skip_space(next);
        } else if lexer.rest().starts_with("//") {
            lexer.skip_line_comment();
        } else if lexer.rest().starts_with("/*") {
            lexer.skip_block_comment()?;
        } else {
            let token = lexer.read_token(next)?;
            lexer.push(token)?;
        }
    }

    match lexer.open_brackets.last() {
        Some(bracket) => Err(bracket.error("this bracket is never closed")),
        None => Ok(lexer.statements),
    }
}

struct Lexer<'a> {
    text: &'a str,
    /// How many bytes have been read.
    offset: usize,
    /// The indentation so far, if the next token will start a statement.
    indent: Option<usize>,
    open_brackets: Vec<Token<'a>>,
    token_count: usize,
    statements: Vec<Statement<'a>>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// An error that points at the next `length` bytes.
    fn error(&self, length: usize, message: &str) -> UvlError {
        UvlError::new(self.offset..self.offset + length, message)
    }

    fn skip_space(&mut self, space: char) {
        self.indent = match space {
            '\n' if self.open_brackets.is_empty() => Some(0),
            '\n' => None,
            '\t' => self.indent.map(|width| (width / TAB_WIDTH + 1) * TAB_WIDTH),
            _ => self.indent.map(|width| width + 1),
        };
        self.offset += space.len_utf8();
    }

    fn skip_line_comment(&mut self) {
        let rest = self.rest();
        self.offset += rest.find('\n').unwrap_or(rest.len());
    }

    fn skip_block_comment(&mut self) -> Result<(), UvlError> {
        let opening = "/*".len();
        let Some((_, after)) = self.rest()[opening..].split_once("*/") else {
            return Err(self.error(opening, "this comment is never closed"));
        };

        // The spaces after a comment are not indentation: what follows stands where the comment
        // did.
        let after = after.trim_start_matches([' ', '\t']);
        self.offset = self.text.len() - after.len();
        Ok(())
    }

    /// Reads the token that starts with the character `first`.
    fn read_token(&mut self, first: char) -> Result<Token<'a>, UvlError> {
        match first {
            '"' => self.read_quoted(first, TokenKind::DoubleQuoted),
            '\'' => self.read_quoted(first, TokenKind::SingleQuoted),
            _ => Ok(self.read_bare()),
        }
    }

    /// Reads quoted text, which must be closed on the same line.
    fn read_quoted(&mut self, quote: char, kind: TokenKind) -> Result<Token<'a>, UvlError> {
        let inside = &self.rest()[1..];
        match inside.find([quote, '\n']) {
            Some(end) if inside[end..].starts_with(quote) => {
                let length_with_quotes = end + 2;
                Ok(self.take(kind, &inside[..end], length_with_quotes))
            }
            _ => Err(self.error(1, "this quote is never closed")),
        }
    }

    /// Reads a symbol or a word.
    fn read_bare(&mut self) -> Token<'a> {
        let rest = self.rest();
        if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
            return self.take(TokenKind::Symbol, symbol, symbol.len());
        }

        let end = rest.find(|c: char| c.is_whitespace() || WORD_DELIMITERS.contains(c));
        let word = &rest[..end.unwrap_or(rest.len())];
        self.take(TokenKind::Word, word, word.len())
    }

    /// Makes a token of the next `length` bytes, and moves past them.
    fn take(&mut self, kind: TokenKind, text: &'a str, length: usize) -> Token<'a> {
        let range = self.offset..self.offset + length;
        self.offset = range.end;
        Token { kind, text, range }
    }

    /// Adds `token` to the current statement, or starts a statement with it.
    fn push(&mut self, token: Token<'a>) -> Result<(), UvlError> {
        self.token_count += 1;
        if self.token_count > MAX_TOKENS {
            return Err(token.error(format!("a model has at most {MAX_TOKENS} words and signs")));
        }

        if token.opens_bracket() {
            self.open_brackets.push(token.clone());
        } else if token.closes_bracket() && self.open_brackets.pop().is_none() {
            return Err(token.error(format!("this `{}` closes nothing", token.text)));
        }

        match (self.indent.take(), self.statements.last_mut()) {
            (None, Some(current)) => current.tokens.push(token),
            (indent, _) => self.statements.push(Statement {
                indent: indent.unwrap_or(0),
                tokens: vec![token],
            }),
        }
        Ok(())
    }
}

/// The name that `tokens` start with, which may have dots in it, and the tokens after it.
pub fn split_name<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(String, &'t [Token<'a>])> {
    let (first, mut rest) = tokens.split_first()?;
    if !first.can_be_name() {
        return None;
    }

    let mut name = first.text.to_owned();
    while let [dot, next, after @ ..] = rest
        && dot.is(".")
        && next.can_be_name()
    {
        name.push('.');
        name.push_str(next.text);
        rest = after;
    }
    Some((name, rest))
}
