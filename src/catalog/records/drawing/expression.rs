//! Reads the expressions of one line of a drawing script, by recursive descent.

use super::syntax::{Expr, KnotExpr, Operator, Question};
use crate::catalog::is_word_char;

const DEEPEST: usize = 24;

/// What is wrong with a line.
pub(super) type Parsed<T> = Result<T, String>;

/// The unread rest of a line.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    rest: &'a str,
    depth: usize,
}

fn in_name(c: char) -> bool {
    c != '-' && is_word_char(c)
}

pub(super) fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    Expr::Binary(operator, Box::new([left, right]))
}

impl<'a> Cursor<'a> {
    pub fn new(line: &'a str) -> Self {
        Self {
            rest: line.trim_start(),
            depth: 0,
        }
    }

    pub fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        if self.at_end() {
            return Err(format!("expected {what} before the end of the line"));
        }
        let found: String = self.rest.chars().take(20).collect();
        Err(format!("expected {what} at `{found}`"))
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len());
        self.take(end)
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    /// Reads `token` if it comes next, but neither the start of a name nor half of `--`.
    pub fn eat(&mut self, token: &str) -> bool {
        let Some(after) = self.rest.strip_prefix(token) else {
            return false;
        };
        let runs_on = (token.ends_with(in_name) && after.starts_with(in_name))
            || (matches!(token, "-" | "=") && after.starts_with(token));
        if !runs_on {
            self.take(token.len());
        }
        !runs_on
    }

    pub fn need(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) {
            Ok(())
        } else {
            self.expected(&format!("`{token}`"))
        }
    }

    pub fn name(&mut self) -> Parsed<String> {
        if !self
            .rest
            .starts_with(|c: char| in_name(c) && !c.is_numeric())
        {
            return self.expected("a name");
        }
        Ok(self.take_while(in_name).to_owned())
    }

    /// An id of the catalog, which unlike a name may hold `-`, or a selector such as `collar.*`.
    pub fn id(&mut self) -> Parsed<String> {
        match self.take_while(|c| is_word_char(c) || ".*#".contains(c)) {
            "" => self.expected("an id"),
            id => Ok(id.to_owned()),
        }
    }

    pub fn quoted(&mut self) -> Parsed<&'a str> {
        match self
            .rest
            .strip_prefix('"')
            .and_then(|rest| rest.split_once('"'))
        {
            Some((text, _)) => {
                self.take(text.len() + 2);
                Ok(text)
            }
            None => self.expected("text in double quotes"),
        }
    }

    /// Items parted by commas, up to a closing parenthesis.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(")") {
            if !items.is_empty() && !self.eat(",") {
                return self.expected("`,` or `)`");
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|cursor| cursor.chain(&[("or", Operator::Or)], Self::conjunction))
    }

    fn nested(&mut self, read: impl Fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        if self.depth == DEEPEST {
            return Err("the expression is nested too deeply: give a part of it a name".into());
        }
        self.depth += 1;
        let expr = read(self);
        self.depth -= 1;
        expr
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(token, _)| self.eat(token)) {
            left = binary(operator, left, operand(self)?);
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Parsed<Expr> {
        self.chain(&[("and", Operator::And)], Self::comparison)
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        if self.eat("not") {
            return Ok(Expr::Not(Box::new(self.nested(Self::comparison)?)));
        }
        let operators = [
            ("<=", Operator::AtMost),
            (">=", Operator::AtLeast),
            ("==", Operator::Equal),
            ("<", Operator::Less),
            (">", Operator::Greater),
        ];
        self.chain(&operators, |cursor| {
            cursor.chain(&[("&", Operator::Beside)], Self::path)
        })
    }

    fn path(&mut self) -> Parsed<Expr> {
        let mut knots = Vec::new();
        let mut curved = false;
        loop {
            let (arriving, place, leaving) = (self.heading()?, self.sum()?, self.heading()?);
            knots.push(KnotExpr {
                curved,
                arriving,
                place,
                leaving,
            });
            curved = self.eat("..");
            if !curved && !self.eat("--") {
                break;
            }
        }
        match <[KnotExpr; 1]>::try_from(knots) {
            Ok(
                [
                    KnotExpr {
                        arriving: None,
                        place,
                        leaving: None,
                        ..
                    },
                ],
            ) => Ok(place),
            Ok(_) => self.expected("`..` to go with the heading in braces"),
            Err(knots) => Ok(Expr::Path(knots)),
        }
    }

    fn heading(&mut self) -> Parsed<Option<Expr>> {
        if !self.eat("{") {
            return Ok(None);
        }
        let heading = self.expression()?;
        self.need("}")?;
        Ok(Some(heading))
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.chain(
            &[("+", Operator::Add), ("-", Operator::Subtract)],
            |cursor| {
                cursor.chain(
                    &[("*", Operator::Multiply), ("/", Operator::Divide)],
                    Self::factor,
                )
            },
        )
    }

    fn factor(&mut self) -> Parsed<Expr> {
        if self.eat("-") {
            return Ok(match self.nested(Self::factor)? {
                Expr::Number(number) => Expr::Number(-number),
                other => binary(Operator::Multiply, other, Expr::Number(-1.0)),
            });
        }
        let atom = self.atom()?;
        Ok(if self.eat(".x") {
            Expr::X(Box::new(atom))
        } else if self.eat(".y") {
            Expr::Y(Box::new(atom))
        } else {
            atom
        })
    }

    fn atom(&mut self) -> Parsed<Expr> {
        if self.eat("(") {
            let first = self.expression()?;
            let inner = match self.eat(",") {
                true => Expr::Point(Box::new([first, self.expression()?])),
                false => first,
            };
            return self.need(")").map(|()| inner);
        }
        if self.rest.starts_with('"') {
            return self.quoted()?.parse().map(Expr::Colour);
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return self.number();
        }
        let name = self
            .name()
            .or_else(|_| self.expected("a number, a point or a name"))?;
        if !self.eat("(") {
            return Ok(Expr::Name(name));
        }
        Ok(
            match Question::WORDS.iter().find(|(word, _)| *word == name) {
                Some(&(_, question)) => Expr::Ask(question, self.list(Self::id)?),
                None => Expr::Call(name, self.list(Self::expression)?),
            },
        )
    }

    fn number(&mut self) -> Parsed<Expr> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = digits(self.rest);
        let decimals = self.rest[whole..].strip_prefix('.').map_or(0, digits);
        let text = self.take(if decimals == 0 {
            whole
        } else {
            whole + 1 + decimals
        });
        match text.parse() {
            Ok(number) if number <= 1e6 => Ok(Expr::Number(number)),
            _ => Err(format!("{text} is too large: numbers go up to 1000000")),
        }
    }
}
