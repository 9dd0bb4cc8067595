//! Reads expressions by recursive descent.
//!
//! There is one function for each level of precedence, from the loosest to the tightest.

use super::cursor::{Cursor, Parsed};
use super::syntax::{Expr, KnotExpr, Operator, Question};

/// A mark comes before any that it starts with, so that `<=` is not read as `<`.
const COMPARISONS: [(&str, Operator); 5] = [
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("==", Operator::Equal),
    ("<", Operator::Less),
    (">", Operator::Greater),
];

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    cursor.nested(disjunction)
}

/// Operands joined by any of `operators`, grouped from the left.
fn left_associative(
    cursor: &mut Cursor,
    operators: &[(&str, Operator)],
    operand: fn(&mut Cursor) -> Parsed<Expr>,
) -> Parsed<Expr> {
    let mut left = operand(cursor)?;
    while let Some(&(_, operator)) = operators.iter().find(|(token, _)| cursor.eat(token)) {
        left = Expr::binary(operator, left, operand(cursor)?);
    }
    Ok(left)
}

fn disjunction(cursor: &mut Cursor) -> Parsed<Expr> {
    left_associative(cursor, &[("or", Operator::Or)], conjunction)
}

fn conjunction(cursor: &mut Cursor) -> Parsed<Expr> {
    left_associative(cursor, &[("and", Operator::And)], comparison)
}

/// A comparison, with any `not` before it.
fn comparison(cursor: &mut Cursor) -> Parsed<Expr> {
    if cursor.eat("not") {
        let negated = cursor.nested(comparison)?;
        return Ok(Expr::Not(Box::new(negated)));
    }
    left_associative(cursor, &COMPARISONS, separate_paths)
}

fn separate_paths(cursor: &mut Cursor) -> Parsed<Expr> {
    left_associative(cursor, &[("&", Operator::Beside)], path)
}

/// Knots joined by `--` and `..`.
fn path(cursor: &mut Cursor) -> Parsed<Expr> {
    let mut knots = Vec::new();
    let mut curved = false;
    loop {
        knots.push(KnotExpr {
            curved,
            arriving: heading(cursor)?,
            through: sum(cursor)?,
            leaving: heading(cursor)?,
        });
        curved = cursor.eat("..");
        if !curved && !cursor.eat("--") {
            break;
        }
    }
    if knots.len() > 1 {
        return Ok(Expr::Path(knots));
    }

    // A lone knot is no path, but an expression of any other kind.
    let only = knots.remove(0);
    if only.arriving.is_some() || only.leaving.is_some() {
        return cursor.expected("`..` to go with the heading in braces");
    }
    Ok(only.through)
}

/// A heading in braces, if one comes next.
fn heading(cursor: &mut Cursor) -> Parsed<Option<Expr>> {
    if !cursor.eat("{") {
        return Ok(None);
    }
    let heading = expression(cursor)?;
    cursor.require("}")?;
    Ok(Some(heading))
}

fn sum(cursor: &mut Cursor) -> Parsed<Expr> {
    let operators = [("+", Operator::Add), ("-", Operator::Subtract)];
    left_associative(cursor, &operators, product)
}

fn product(cursor: &mut Cursor) -> Parsed<Expr> {
    let operators = [("*", Operator::Multiply), ("/", Operator::Divide)];
    left_associative(cursor, &operators, factor)
}

/// An atom, with any minus sign before it and any `.x` or `.y` after it.
fn factor(cursor: &mut Cursor) -> Parsed<Expr> {
    if cursor.eat("-") {
        return Ok(match cursor.nested(factor)? {
            Expr::Number(number) => Expr::Number(-number),
            other => Expr::binary(Operator::Multiply, other, Expr::Number(-1.0)),
        });
    }

    let atom = atom(cursor)?;
    if cursor.eat(".x") {
        Ok(Expr::X(Box::new(atom)))
    } else if cursor.eat(".y") {
        Ok(Expr::Y(Box::new(atom)))
    } else {
        Ok(atom)
    }
}

fn atom(cursor: &mut Cursor) -> Parsed<Expr> {
    if cursor.eat("(") {
        return point_or_group(cursor);
    }
    match cursor.peek() {
        Some('"') => cursor.quoted()?.parse().map(Expr::Colour),
        Some('0'..='9') => cursor.number().map(Expr::Number),
        _ => name_or_call(cursor),
    }
}

/// What follows an opening parenthesis: `x, y)` or `expression)`.
fn point_or_group(cursor: &mut Cursor) -> Parsed<Expr> {
    let first = expression(cursor)?;
    let inner = if cursor.eat(",") {
        Expr::Point(Box::new([first, expression(cursor)?]))
    } else {
        first
    };
    cursor.require(")")?;
    Ok(inner)
}

fn name_or_call(cursor: &mut Cursor) -> Parsed<Expr> {
    let Ok(name) = cursor.name() else {
        return cursor.expected("a number, a point or a name");
    };
    if !cursor.eat("(") {
        return Ok(Expr::Name(name));
    }

    // A question takes ids of the catalog, where a function takes expressions.
    match Question::from_word(&name) {
        Some(question) => Ok(Expr::Ask(question, cursor.list(Cursor::id)?)),
        None => Ok(Expr::Call(name, cursor.list(expression)?)),
    }
}
