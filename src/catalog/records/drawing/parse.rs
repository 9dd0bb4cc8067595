//! Reads the statements of a script. Each takes one logical line, and indentation shows its body.

use super::cursor::{Cursor, Parsed};
use super::expression::expression;
use super::lines::{LogicalLine, SyntaxError, logical_lines};
use super::syntax::{Expr, OVERRIDDEN, Operator, Pen, Setting, Statement, StatementKind};

const MAX_BODY_DEPTH: usize = 12;

pub(super) fn parse(text: &str) -> Result<Vec<Statement>, SyntaxError> {
    let lines = logical_lines(text)?;
    let mut parser = Parser {
        lines: &lines,
        depth: 0,
    };

    let statements = parser.statements(Nesting::Top)?;
    match parser.lines.first() {
        Some(line) => Err(line.error("this line is indented less than the first")),
        None => Ok(statements),
    }
}

/// What a statement stands inside, which decides what it may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    Top,
    /// Inside `if` and `else` alone, where definitions still make sense.
    Conditional,
    /// Inside a motif, a loop, a `with` or a weave.
    Drawing,
}

impl Nesting {
    /// The nesting of the branches of an `if` that stands here.
    fn inside_if(self) -> Nesting {
        match self {
            Nesting::Top | Nesting::Conditional => Nesting::Conditional,
            Nesting::Drawing => Nesting::Drawing,
        }
    }

    /// Refuses a statement that cannot stand here.
    fn admit(self, kind: &StatementKind) -> Parsed<()> {
        match kind {
            StatementKind::Use(_) if self != Nesting::Top => {
                Err("`use` cannot stand inside a block".into())
            }
            StatementKind::Define { .. }
            | StatementKind::Measure { .. }
            | StatementKind::Motif { .. }
                if self == Nesting::Drawing =>
            {
                Err("a name cannot be defined for the garment here: use `let`".into())
            }
            _ => Ok(()),
        }
    }
}

/// Groups lines into statements and their bodies.
struct Parser<'a> {
    /// The lines that are not yet read.
    lines: &'a [LogicalLine],
    /// How many bodies are open.
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The statements that are indented like the next line.
    fn statements(&mut self, nesting: Nesting) -> Result<Vec<Statement>, SyntaxError> {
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

    /// The statement that starts at `cursor` on `line`, with its bodies.
    fn statement(
        &mut self,
        line: &'a LogicalLine,
        mut cursor: Cursor<'a>,
        nesting: Nesting,
    ) -> Result<Statement, SyntaxError> {
        let mut kind = head(&mut cursor).map_err(|message| line.error(message))?;
        nesting
            .admit(&kind)
            .map_err(|message| line.error(message))?;

        match &mut kind {
            StatementKind::If {
                then, otherwise, ..
            } => {
                *then = self.body(line, cursor, nesting.inside_if())?;
                *otherwise = self.else_body(line, nesting.inside_if())?;
            }
            StatementKind::Motif { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::With { body, .. }
            | StatementKind::Weave { body, .. } => {
                *body = self.body(line, cursor, Nesting::Drawing)?;
            }
            _ if cursor.is_at_end() => {}
            _ => {
                let error = cursor.expected("the end of the line");
                return error.map_err(|message| line.error(message));
            }
        }

        Ok(Statement {
            line: line.number,
            kind,
        })
    }

    /// A `:` and what follows it, on the same line or indented below.
    fn body(
        &mut self,
        line: &'a LogicalLine,
        mut cursor: Cursor<'a>,
        nesting: Nesting,
    ) -> Result<Vec<Statement>, SyntaxError> {
        cursor.require(":").map_err(|message| line.error(message))?;
        if self.depth == MAX_BODY_DEPTH {
            return Err(line.error("blocks are nested too deeply"));
        }

        let is_next_indented = self
            .lines
            .first()
            .is_some_and(|next| next.indent > line.indent);
        self.depth += 1;
        let body = if !cursor.is_at_end() {
            vec![self.statement(line, cursor, nesting)?]
        } else if is_next_indented {
            self.statements(nesting)?
        } else {
            return Err(line.error("expected indented lines after `:`"));
        };
        self.depth -= 1;
        Ok(body)
    }

    /// The body of the `else` that belongs to the `if` on `if_line`. It is empty if there is none.
    fn else_body(
        &mut self,
        if_line: &LogicalLine,
        nesting: Nesting,
    ) -> Result<Vec<Statement>, SyntaxError> {
        let [next, rest @ ..] = self.lines else {
            return Ok(Vec::new());
        };

        let mut cursor = Cursor::new(&next.text);
        let is_else = next.indent == if_line.indent && cursor.eat("else");
        if !is_else {
            return Ok(Vec::new());
        }

        self.lines = rest;
        self.body(next, cursor, nesting)
    }
}

/// A statement up to its `:`, with any body left empty.
fn head(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let Ok(word) = cursor.name() else {
        return cursor.expected("a statement");
    };

    // Definitions are tried first, so a keyword can also be a name.
    if cursor.eat("=") {
        return Ok(plain_definition(word, expression(cursor)?));
    }
    if cursor.eat("+=") {
        let old = Expr::Name(OVERRIDDEN.into());
        let sum = Expr::binary(Operator::Add, old, expression(cursor)?);
        return Ok(plain_definition(word, sum));
    }

    if let Some(pen) = Pen::from_word(&word) {
        return Ok(StatementKind::Layer {
            pen,
            path: expression(cursor)?,
            settings: trailing_settings(cursor)?,
        });
    }

    match word.as_str() {
        "use" => Ok(StatementKind::Use(cursor.id()?)),
        "measure" => measure(cursor),
        "finished" => Ok(StatementKind::Finished {
            label: cursor.quoted()?.to_owned(),
            value: assigned_value(cursor)?,
        }),
        "let" => Ok(StatementKind::Let {
            name: cursor.name()?,
            value: assigned_value(cursor)?,
        }),
        "motif" => motif_head(cursor),
        "if" => Ok(StatementKind::If {
            test: expression(cursor)?,
            then: Vec::new(),
            otherwise: Vec::new(),
        }),
        "else" => Err("`else` has no `if` above it at the same indentation".into()),
        "for" => for_head(cursor),
        "with" => with_head(cursor),
        "weave" => Ok(StatementKind::Weave {
            size: expression(cursor)?,
            settings: trailing_settings(cursor)?,
            body: Vec::new(),
        }),
        _ => function_or_motif_call(word, cursor),
    }
}

fn plain_definition(name: String, value: Expr) -> StatementKind {
    StatementKind::Define {
        name,
        params: Vec::new(),
        value,
    }
}

/// The rest of `measure upper-arm = 30`, which defines `upper_arm`.
fn measure(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let id = cursor.id()?;
    Ok(StatementKind::Measure {
        name: id.replace('-', "_"),
        id,
        estimate: assigned_value(cursor)?,
    })
}

/// The rest of `motif button(p)`.
fn motif_head(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let name = cursor.name()?;
    cursor.require("(")?;
    Ok(StatementKind::Motif {
        name,
        params: cursor.list(Cursor::name)?,
        body: Vec::new(),
    })
}

/// The rest of `for t in 5` or `for t, i in 5`.
fn for_head(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let fraction = cursor.name()?;
    let index = if cursor.eat(",") {
        Some(cursor.name()?)
    } else {
        None
    };

    cursor.require("in")?;
    Ok(StatementKind::For {
        fraction,
        index,
        count: expression(cursor)?,
        body: Vec::new(),
    })
}

/// The rest of `with colour trim, at 45`.
fn with_head(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let mut settings = vec![setting(cursor)?];
    settings.extend(trailing_settings(cursor)?);
    Ok(StatementKind::With {
        settings,
        body: Vec::new(),
    })
}

/// The rest of `ring(y) = ...`, which defines a function, or of `button(p)`, which calls a motif.
fn function_or_motif_call(name: String, cursor: &mut Cursor) -> Parsed<StatementKind> {
    if !cursor.eat("(") {
        let pens = Pen::WORDS.map(|(word, _)| word).join(", ");
        return Err(format!(
            "`{name}` is not a layer ({pens}), and no `=` or `(` follows it"
        ));
    }

    // Only the `=` tells the two apart, so a copy of the cursor looks ahead for it.
    let mut ahead = cursor.clone();
    if let Ok(params) = ahead.list(Cursor::name)
        && ahead.eat("=")
    {
        *cursor = ahead;
        return Ok(StatementKind::Define {
            name,
            params,
            value: expression(cursor)?,
        });
    }

    Ok(StatementKind::Call {
        motif: name,
        args: cursor.list(expression)?,
        settings: trailing_settings(cursor)?,
    })
}

/// An `=` and the expression after it.
fn assigned_value(cursor: &mut Cursor) -> Parsed<Expr> {
    cursor.require("=")?;
    expression(cursor)
}

/// Any number of settings, each after a comma.
fn trailing_settings(cursor: &mut Cursor) -> Parsed<Vec<Setting>> {
    let mut settings = Vec::new();
    while cursor.eat(",") {
        settings.push(setting(cursor)?);
    }
    Ok(settings)
}

fn setting(cursor: &mut Cursor) -> Parsed<Setting> {
    if cursor.eat("colour") {
        expression(cursor).map(Setting::Colour)
    } else if cursor.eat("at") {
        expression(cursor).map(Setting::Level)
    } else if cursor.eat("in") {
        expression(cursor).map(Setting::Inside)
    } else if cursor.eat("width") {
        expression(cursor).map(Setting::Width)
    } else if cursor.eat("opacity") {
        expression(cursor).map(Setting::Opacity)
    } else if cursor.eat("of") {
        cursor.id().map(Setting::Of)
    } else {
        cursor.expected("`colour`, `at`, `in`, `width`, `opacity` or `of`")
    }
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
            assert_eq!(error.line, line, "{text}: {error}");
            assert!(error.message.contains(cause), "{text}: {error}");
        }
    }

    #[test]
    fn a_statement_runs_on_over_joins_and_open_parentheses() {
        let text = "a = (0, 0)  # start\n  -- (1, 1)\n  .. mix(b,\n    c, 0.5)\nif has(#x): seam a";
        let statements = parse(text).unwrap();
        let lines: Vec<u32> = statements.iter().map(|statement| statement.line).collect();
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
