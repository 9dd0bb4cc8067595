//! Rewrites a UVL constraint as the formula of a rule.
//!
//! This is the shunting-yard algorithm, which keeps a stack of operands and one of operators. A
//! recursive parser would go too deep, because exporters wrap each step of a long `|` in
//! parentheses of its own. The result has only the parentheses that a rule needs.

use super::error::UvlError;
use super::lexer::{Token, TokenKind, split_name};
use crate::catalog::formula::MAX_DEPTH;
use crate::formats::import::wording::shorten;

/// The most operators and open parentheses that may wait on the stack.
const MAX_PENDING: usize = 10_000;

const ARITHMETIC_SYMBOLS: [&str; 10] = ["==", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/"];

/// The logical operators, from the one that binds loosest to the one that binds tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    Equivalent,
    Implies,
    Or,
    And,
    Not,
}

impl Operator {
    const LOOSEST: Operator = Operator::Equivalent;

    /// The operator with two operands that `token` is in UVL.
    fn binary(token: &Token<'_>) -> Option<Operator> {
        match token.text {
            _ if token.is_quoted() => None,
            "<=>" => Some(Operator::Equivalent),
            "=>" => Some(Operator::Implies),
            "|" => Some(Operator::Or),
            "&" => Some(Operator::And),
            _ => None,
        }
    }

    /// How a rule spells it.
    fn in_rule(self) -> &'static str {
        match self {
            Operator::Equivalent => "<->",
            Operator::Implies => "->",
            Operator::Or => "or",
            Operator::And => "and",
            Operator::Not => "not",
        }
    }

    /// Whether a chain of it means the same in a rule without parentheses. A chain of arrows does
    /// not: UVL groups `=>` to the left, unlike rules.
    fn chains_freely(self) -> bool {
        matches!(self, Operator::Or | Operator::And | Operator::Not)
    }
}

/// A part of the constraint that has been rewritten.
struct Subformula {
    text: String,
    /// Its outermost operator. A name has none.
    operator: Option<Operator>,
    /// How deep its parentheses and negations nest.
    depth: usize,
}

impl Subformula {
    /// Puts it in parentheses if it needs them as an operand of `outer`.
    fn into_operand_of(self, outer: Operator) -> Subformula {
        let can_stand_bare = self
            .operator
            .is_none_or(|inner| inner > outer || (inner == outer && outer.chains_freely()));
        if can_stand_bare {
            return self;
        }

        Subformula {
            text: format!("({})", self.text),
            operator: self.operator,
            depth: self.depth + 1,
        }
    }

    fn negated(self) -> Subformula {
        let operand = self.into_operand_of(Operator::Not);
        Subformula {
            text: format!("{} {}", Operator::Not.in_rule(), operand.text),
            operator: Some(Operator::Not),
            depth: operand.depth + 1,
        }
    }

    fn joined(self, operator: Operator, right: Subformula) -> Subformula {
        let left = self.into_operand_of(operator);
        let right = right.into_operand_of(operator);

        // Appending to the left text keeps a long chain from being copied at each step.
        let mut text = left.text;
        text.extend([" ", operator.in_rule(), " ", &right.text]);
        Subformula {
            text,
            operator: Some(operator),
            depth: left.depth.max(right.depth),
        }
    }
}

/// What waits on the operator stack.
enum Pending {
    OpenParenthesis,
    Operator(Operator),
}

/// The two stacks of the algorithm.
#[derive(Default)]
struct Stacks {
    operands: Vec<Subformula>,
    pending: Vec<Pending>,
}

impl Stacks {
    /// Applies the pending operators that bind at least as tightly as `bound`, back to the nearest
    /// open parenthesis. An error points at `token`.
    fn reduce(&mut self, bound: Operator, token: &Token<'_>) -> Result<(), UvlError> {
        while let Some(&Pending::Operator(operator)) = self.pending.last()
            && operator >= bound
        {
            self.pending.pop();
            let Some(result) = self.apply(operator) else {
                break;
            };
            if result.depth > MAX_DEPTH {
                return Err(too_deep(token));
            }
            self.operands.push(result);
        }
        Ok(())
    }

    /// Takes the operands of `operator` off their stack, and combines them.
    fn apply(&mut self, operator: Operator) -> Option<Subformula> {
        let right = self.operands.pop()?;
        if operator == Operator::Not {
            return Some(right.negated());
        }
        let left = self.operands.pop()?;
        Some(left.joined(operator, right))
    }

    fn close_parenthesis(&mut self, token: &Token<'_>) -> Result<(), UvlError> {
        self.reduce(Operator::LOOSEST, token)?;
        match self.pending.pop() {
            Some(_) => Ok(()),
            None => Err(token.error("this `)` closes nothing")),
        }
    }

    /// The whole formula, once the `last` token has been read.
    fn finish(mut self, last: &Token<'_>) -> Result<String, UvlError> {
        self.reduce(Operator::LOOSEST, last)?;
        match self.operands.pop() {
            Some(whole) if self.pending.is_empty() => Ok(whole.text),
            _ => Err(last.error("a `(` is never closed")),
        }
    }
}

/// The formula for the constraint in `tokens`, of which there must be at least one.
///
/// `component_of` gives the component for a feature's name, or the reason why there is none.
pub fn to_formula(
    tokens: &[Token<'_>],
    component_of: impl Fn(&str) -> Result<String, String>,
) -> Result<String, UvlError> {
    refuse_arithmetic(tokens)?;

    let mut stacks = Stacks::default();
    let mut expects_operand = true;
    let mut rest = tokens;
    while let Some((token, mut after)) = rest.split_first() {
        if expects_operand {
            if token.is("!") {
                stacks.pending.push(Pending::Operator(Operator::Not));
            } else if token.is("(") {
                stacks.pending.push(Pending::OpenParenthesis);
            } else if let Some((name, after_name)) = split_name(rest) {
                stacks.operands.push(Subformula {
                    text: component_of(&name).map_err(|reason| token.error(reason))?,
                    operator: None,
                    depth: 0,
                });
                after = after_name;
                expects_operand = false;
            } else {
                return Err(token.unexpected("a feature"));
            }
        } else if let Some(operator) = Operator::binary(token) {
            stacks.reduce(operator, token)?;
            stacks.pending.push(Pending::Operator(operator));
            expects_operand = true;
        } else if token.is(")") {
            stacks.close_parenthesis(token)?;
        } else {
            return Err(token.unexpected("`&`, `|`, `=>` or `<=>`"));
        }

        if stacks.pending.len() > MAX_PENDING {
            return Err(too_deep(token));
        }
        rest = after;
    }

    let last = &tokens[tokens.len() - 1];
    if expects_operand {
        return Err(last.error("the constraint ends where a feature should follow"));
    }
    stacks.finish(last)
}

fn too_deep(token: &Token<'_>) -> UvlError {
    token.error(format!("a formula nests at most {MAX_DEPTH} deep"))
}

/// Refuses calls and arithmetic by name, which says more than the syntax error that they would
/// cause.
fn refuse_arithmetic(tokens: &[Token<'_>]) -> Result<(), UvlError> {
    for pair in tokens.windows(2) {
        if let [function, open] = pair
            && function.kind == TokenKind::Word
            && open.is("(")
        {
            let name = shorten(function.text);
            let message = format!("the aggregate function `{name}` is not supported");
            return Err(function.error(message));
        }
    }

    for token in tokens {
        if token.is_any(&ARITHMETIC_SYMBOLS) {
            return Err(token.error(format!(
                "arithmetic and string constraints (`{}`) are not supported",
                token.text
            )));
        }
    }
    Ok(())
}
