//! Reads a drawing script: one statement a line, with blocks shown by indentation.

use super::expression::{Cursor, Parsed, binary};
use super::syntax::{Expr, Operator, Pen, Setting, Statement, StatementKind};

const LONGEST_LINE: usize = 1500;
const DEEPEST_BLOCK: usize = 12;

/// A mistake in a script, on a line counted from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line} of the script: {message}")]
pub struct SyntaxError {
    pub line: u32,
    pub message: String,
}

pub(super) fn parse(text: &str) -> Result<Vec<Statement>, SyntaxError> {
    let lines = logical_lines(text)?;
    let mut parser = Parser {
        lines: &lines,
        depth: 0,
    };
    let statements = parser.block(Nesting::Top)?;
    match parser.lines.first() {
        Some(line) => Err(line.error("this line is indented less than the first")),
        None => Ok(statements),
    }
}

struct Line {
    number: u32,
    indent: usize,
    text: String,
}

impl Line {
    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError {
            line: self.number,
            message: message.into(),
        }
    }
}

/// A comment is a line that starts with `#`, or the rest of a line from a `#` and a space.
pub(super) fn without_comment(line: &str) -> &str {
    let code = line.split_once("# ").map_or(line, |(code, _)| code);
    if code.trim_start().starts_with('#') {
        ""
    } else {
        code
    }
}

/// Drops comments, and joins to a line those that continue it.
fn logical_lines(text: &str) -> Result<Vec<Line>, SyntaxError> {
    let mut lines: Vec<Line> = Vec::new();
    for (number, raw) in (1..).zip(text.lines()) {
        let code = without_comment(raw).trim();
        if code.is_empty() {
            continue;
        }
        let indent = raw.chars().take_while(|c| c.is_whitespace()).count();
        let continues = |last: &Line| {
            let open = last.text.matches('(').count() > last.text.matches(')').count();
            (open && indent > last.indent)
                || ["--", "..", "&"].iter().any(|join| code.starts_with(join))
        };
        match lines.last_mut().filter(|last| continues(last)) {
            Some(last) => last.text.extend([" ", code]),
            None => lines.push(Line {
                number,
                indent,
                text: code.to_owned(),
            }),
        }
        if let Some(last) = lines.last().filter(|last| last.text.len() > LONGEST_LINE) {
            return Err(last.error("the statement is too long: give a part of it a name"));
        }
    }
    Ok(lines)
}

/// Where a statement stands, which decides what it may be.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Nesting {
    Top,
    /// Under conditions alone, where definitions still make sense.
    Conditional,
    Drawing,
}

struct Parser<'a> {
    lines: &'a [Line],
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The statements that are indented like the next line.
    fn block(&mut self, nesting: Nesting) -> Result<Vec<Statement>, SyntaxError> {
        let indent = self.lines.first().map_or(0, |line| line.indent);
        let mut statements = Vec::new();
        while let [line, rest @ ..] = self.lines
            && line.indent >= indent
        {
            if line.indent > indent {
                return Err(line.error("this line is indented, but no `:` opens a block for it"));
            }
            self.lines = rest;
            statements.push(self.statement(line, Cursor::new(&line.text), nesting)?);
        }
        Ok(statements)
    }

    /// What follows a `:`, on the same line or indented below it.
    fn body(
        &mut self,
        line: &'a Line,
        mut cursor: Cursor<'a>,
        nesting: Nesting,
    ) -> Result<Vec<Statement>, SyntaxError> {
        cursor.need(":").map_err(|message| line.error(message))?;
        if self.depth == DEEPEST_BLOCK {
            return Err(line.error("blocks are nested too deeply"));
        }
        self.depth += 1;
        let body = if !cursor.at_end() {
            vec![self.statement(line, cursor, nesting)?]
        } else if self
            .lines
            .first()
            .is_some_and(|next| next.indent > line.indent)
        {
            self.block(nesting)?
        } else {
            return Err(line.error("expected indented lines after `:`"));
        };
        self.depth -= 1;
        Ok(body)
    }

    fn statement(
        &mut self,
        line: &'a Line,
        mut cursor: Cursor<'a>,
        nesting: Nesting,
    ) -> Result<Statement, SyntaxError> {
        let mut kind = head(&mut cursor).map_err(|message| line.error(message))?;
        match kind {
            StatementKind::Use(_) if nesting > Nesting::Top => {
                return Err(line.error("`use` cannot stand inside a block"));
            }
            StatementKind::Define { .. }
            | StatementKind::Measure { .. }
            | StatementKind::Motif { .. }
                if nesting > Nesting::Conditional =>
            {
                return Err(line.error("a name cannot be defined for the garment here: use `let`"));
            }
            _ => {}
        }
        match &mut kind {
            StatementKind::If {
                then, otherwise, ..
            } => {
                let nesting = if nesting == Nesting::Top {
                    Nesting::Conditional
                } else {
                    nesting
                };
                *then = self.body(line, cursor, nesting)?;
                if let [next, rest @ ..] = self.lines
                    && next.indent == line.indent
                    && let mut cursor = Cursor::new(&next.text)
                    && cursor.eat("else")
                {
                    self.lines = rest;
                    *otherwise = self.body(next, cursor, nesting)?;
                }
            }
            StatementKind::Motif { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::With { body, .. }
            | StatementKind::Weave { body, .. } => {
                *body = self.body(line, cursor, Nesting::Drawing)?
            }
            _ if cursor.at_end() => {}
            _ => cursor
                .expected("the end of the line")
                .map_err(|message| line.error(message))?,
        }
        Ok(Statement {
            line: line.number,
            kind,
        })
    }
}

/// A statement up to its `:`, with any body left empty.
fn head(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let word = cursor.name().or_else(|_| cursor.expected("a statement"))?;
    if cursor.eat("=") {
        return Ok(StatementKind::Define {
            name: word,
            params: Vec::new(),
            value: cursor.expression()?,
        });
    }
    if cursor.eat("+=") {
        let value = binary(
            Operator::Add,
            Expr::Name("old".into()),
            cursor.expression()?,
        );
        return Ok(StatementKind::Define {
            name: word,
            params: Vec::new(),
            value,
        });
    }
    if let Some(&(_, pen)) = Pen::WORDS.iter().find(|(known, _)| *known == word) {
        return Ok(StatementKind::Layer {
            pen,
            path: cursor.expression()?,
            settings: settings(cursor)?,
        });
    }
    let body = Vec::new();
    Ok(match word.as_str() {
        "use" => StatementKind::Use(cursor.id()?),
        "measure" => {
            let id = cursor.id()?;
            StatementKind::Measure {
                name: id.replace('-', "_"),
                id,
                estimate: assigned(cursor)?,
            }
        }
        "finished" => StatementKind::Finished {
            label: cursor.quoted()?.to_owned(),
            value: assigned(cursor)?,
        },
        "let" => StatementKind::Let {
            name: cursor.name()?,
            value: assigned(cursor)?,
        },
        "motif" => {
            let name = cursor.name()?;
            cursor.need("(")?;
            StatementKind::Motif {
                name,
                params: cursor.list(Cursor::name)?,
                body,
            }
        }
        "if" => StatementKind::If {
            test: cursor.expression()?,
            then: body,
            otherwise: Vec::new(),
        },
        "else" => return Err("`else` has no `if` above it at the same indentation".into()),
        "for" => {
            let fraction = cursor.name()?;
            let index = cursor.eat(",").then(|| cursor.name()).transpose()?;
            cursor.need("in")?;
            StatementKind::For {
                fraction,
                index,
                count: cursor.expression()?,
                body,
            }
        }
        "with" => {
            let mut all = vec![setting(cursor)?];
            all.extend(settings(cursor)?);
            StatementKind::With {
                settings: all,
                body,
            }
        }
        "weave" => StatementKind::Weave {
            size: cursor.expression()?,
            settings: settings(cursor)?,
            body,
        },
        _ => return call_or_function(word, cursor),
    })
}

fn call_or_function(name: String, cursor: &mut Cursor) -> Parsed<StatementKind> {
    if !cursor.eat("(") {
        let pens = Pen::WORDS.map(|(word, _)| word).join(", ");
        return Err(format!(
            "`{name}` is not a layer ({pens}), and no `=` or `(` follows it"
        ));
    }
    let mut ahead = cursor.clone();
    if let Ok(params) = ahead.list(Cursor::name)
        && ahead.eat("=")
    {
        *cursor = ahead;
        return Ok(StatementKind::Define {
            name,
            params,
            value: cursor.expression()?,
        });
    }
    let args = cursor.list(Cursor::expression)?;
    Ok(StatementKind::Call {
        motif: name,
        args,
        settings: settings(cursor)?,
    })
}

fn assigned(cursor: &mut Cursor) -> Parsed<Expr> {
    cursor.need("=")?;
    cursor.expression()
}

fn settings(cursor: &mut Cursor) -> Parsed<Vec<Setting>> {
    let mut settings = Vec::new();
    while cursor.eat(",") {
        settings.push(setting(cursor)?);
    }
    Ok(settings)
}

fn setting(cursor: &mut Cursor) -> Parsed<Setting> {
    type Make = fn(Expr) -> Setting;
    let valued: [(&str, Make); 5] = [
        ("colour", Setting::Colour),
        ("at", Setting::Level),
        ("in", Setting::Inside),
        ("width", Setting::Width),
        ("opacity", Setting::Opacity),
    ];
    if let Some((_, make)) = valued.into_iter().find(|(word, _)| cursor.eat(word)) {
        return cursor.expression().map(make);
    }
    if cursor.eat("of") {
        return cursor.id().map(Setting::Of);
    }
    cursor.expected("`colour`, `at`, `in`, `width`, `opacity` or `of`")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_name_their_line_and_cause() {
        let cases = [
            ("a = 1\n\nseam (0, 0) -- ", 3, "expected a number"),
            ("seem a -- b", 1, "`seem` is not a layer"),
            ("a = (1, 2\nb = 3", 1, "expected `)`"),
            ("a = 1\n  b = 2", 2, "indented"),
            ("if front:\nseam a", 1, "indented lines"),
            ("for t in 3:\n  a = t", 2, "use `let`"),
            ("seam a, color trim", 1, "expected `colour`"),
            ("a = \"#12\"", 1, "not a colour"),
            ("else: seam a", 1, "no `if`"),
            ("a = b {90}", 1, "`..`"),
        ];
        for (text, line, cause) in cases {
            let error = parse(text).unwrap_err();
            assert!(
                error.line == line && error.message.contains(cause),
                "{text}: {error}"
            );
        }
    }

    #[test]
    fn a_statement_runs_on_over_joins_and_open_parentheses() {
        let text = "a = (0, 0)  # start\n  -- (1, 1)\n  .. mix(b,\n    c, 0.5)\nif has(#x): seam a";
        let lines: Vec<u32> = parse(text).unwrap().iter().map(|s| s.line).collect();
        assert_eq!(lines, [1, 5]);
    }

    #[test]
    fn endless_nesting_is_refused() {
        for opener in ["(", "- ", "not ", "f("] {
            assert!(parse(&format!("a = {}1", opener.repeat(300))).is_err());
        }
        assert!(parse(&format!("{}seam a", "if a: ".repeat(100))).is_err());
        assert!(parse(&format!("a = 1{}", "+1".repeat(100_000))).is_err());
    }
}
