//! Works out expressions.
//!
//! Names are evaluated by need: a definition is worked out when it is first used, and its value is
//! kept for the rest of the run.

use std::collections::BTreeSet;

use kurbo::{Point, Vec2};

use super::builtins::{Flags, built_in_function, built_in_name, is_conditional};
use super::facts::Facts;
use super::program::{Condition, Program, Signature, SourceLine};
use super::value::{BaseColour, ScriptValue};
use crate::catalog::drawing::syntax::{Expr, KnotExpr, OVERRIDDEN, Operator, StatementKind};
use crate::geometry::{Knot, join};

const MAX_STEPS_PER_RUN: usize = 300_000;
/// How deeply expressions may nest, through all the definitions that they use.
const MAX_DEPTH: usize = 250;

/// Why a statement could not be carried out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RunError {
    pub at: SourceLine,
    pub message: String,
}

pub type RunResult<T> = Result<T, RunError>;

/// What is known so far of the value of a plain name.
#[derive(Clone)]
enum Memo {
    NotStarted,
    /// To need the value in this state is to have found a circular definition.
    InProgress,
    Done(RunResult<ScriptValue>),
}

/// The definition or statement that is being worked on.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub at: SourceLine,
    /// Where its locals start. Those before belong to its callers, and are hidden from it.
    first_local: usize,
    /// The definition that `old` stands for.
    overridden: Option<usize>,
}

/// The state of one run of a program.
pub struct Evaluator<'p> {
    pub(super) program: &'p Program<'p>,
    pub facts: &'p Facts<'p>,
    flags: Flags,
    /// One for each of the program's definitions.
    memos: Vec<Memo>,
    /// A stack of parameters, loop variables and `let` names.
    pub(super) locals: Vec<(&'p str, ScriptValue)>,
    pub(super) scope: Scope,
    steps_left: usize,
    depth: usize,
    /// The measures that the scripts needed and the body lacked.
    pub estimated: BTreeSet<&'p str>,
}

// Errors, and the limits on work and depth.
impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program<'p>, facts: &'p Facts<'p>, flags: Flags) -> Self {
        Self {
            program,
            facts,
            flags,
            memos: vec![Memo::NotStarted; program.definitions.len()],
            locals: Vec::new(),
            scope: Scope::default(),
            steps_left: MAX_STEPS_PER_RUN,
            depth: 0,
            estimated: BTreeSet::new(),
        }
    }

    /// The line that is being worked on.
    pub fn current_line(&self) -> SourceLine {
        self.scope.at
    }

    /// An error on the current line.
    pub fn error(&self, message: impl Into<String>) -> RunError {
        RunError {
            at: self.scope.at,
            message: message.into(),
        }
    }

    /// Puts the error of `result`, if it has one, on the current line.
    pub(super) fn located<T>(&self, result: Result<T, String>) -> RunResult<T> {
        result.map_err(|message| self.error(message))
    }

    pub(super) fn is_out_of_steps(&self) -> bool {
        self.steps_left == 0
    }

    /// Counts work, so that no script runs for long.
    pub fn spend_steps(&mut self, steps: usize) -> RunResult<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        if self.is_out_of_steps() {
            return Err(self.error("the drawing takes too many steps"));
        }
        Ok(())
    }

    /// Counts levels of nesting, so that endless recursion ends before the stack does.
    pub(super) fn descend(&mut self, levels: usize) -> RunResult<()> {
        if self.depth + levels > MAX_DEPTH {
            return Err(self.error("definitions refer to one another too deeply"));
        }
        self.depth += levels;
        Ok(())
    }

    /// Undoes a [`Self::descend`] that succeeded.
    pub(super) fn ascend(&mut self, levels: usize) {
        self.depth -= levels;
    }
}

// Expressions.
impl<'p> Evaluator<'p> {
    /// An expression's value, counted against the limits and checked.
    pub(super) fn evaluate(&mut self, expr: &'p Expr) -> RunResult<ScriptValue> {
        self.descend(1)?;
        let result = self.evaluate_unchecked(expr);
        self.ascend(1);

        let value = result?;
        self.spend_steps(value.size())?;
        self.located(value.checked())
    }

    /// An expression's value, as the type that `convert` asks for.
    pub fn evaluate_as<T>(
        &mut self,
        expr: &'p Expr,
        convert: fn(&ScriptValue) -> Result<T, String>,
    ) -> RunResult<T> {
        let value = self.evaluate(expr)?;
        self.located(convert(&value))
    }

    pub(super) fn evaluate_all(&mut self, exprs: &'p [Expr]) -> RunResult<Vec<ScriptValue>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    pub(super) fn is_true(&mut self, test: &'p Expr) -> RunResult<bool> {
        self.evaluate_as(test, ScriptValue::truth)
    }

    fn evaluate_unchecked(&mut self, expr: &'p Expr) -> RunResult<ScriptValue> {
        match expr {
            Expr::Number(number) => Ok(ScriptValue::Number(*number)),
            Expr::Colour(rgb) => Ok(BaseColour::Fixed(*rgb).into()),
            Expr::Name(name) => self.value_of(name),
            Expr::Point(pair) => {
                let x = self.evaluate_as(&pair[0], ScriptValue::number)?;
                let y = self.evaluate_as(&pair[1], ScriptValue::number)?;
                Ok(ScriptValue::Point(Point::new(x, y)))
            }
            Expr::X(point) => {
                let point = self.evaluate_as(point, ScriptValue::point)?;
                Ok(ScriptValue::Number(point.x))
            }
            Expr::Y(point) => {
                let point = self.evaluate_as(point, ScriptValue::point)?;
                Ok(ScriptValue::Number(point.y))
            }
            Expr::Not(test) => Ok((!self.is_true(test)?).into()),
            Expr::Binary(operator, pair) => self.evaluate_binary(*operator, &pair[0], &pair[1]),
            Expr::Call(name, args) if is_conditional(name, args.len()) => {
                let branch = if self.is_true(&args[0])? {
                    &args[1]
                } else {
                    &args[2]
                };
                self.evaluate(branch)
            }
            Expr::Call(name, args) => {
                let args = self.evaluate_all(args)?;
                self.call(name, args)
            }
            Expr::Ask(question, ids) => {
                let holds = ids.iter().any(|id| self.facts.answer(*question, id));
                Ok(holds.into())
            }
            Expr::Path(knots) => self.evaluate_path(knots),
        }
    }

    /// `and` and `or` leave their right side alone when the left one decides.
    fn evaluate_binary(
        &mut self,
        operator: Operator,
        left: &'p Expr,
        right: &'p Expr,
    ) -> RunResult<ScriptValue> {
        match operator {
            Operator::And => Ok((self.is_true(left)? && self.is_true(right)?).into()),
            Operator::Or => Ok((self.is_true(left)? || self.is_true(right)?).into()),
            _ => {
                let left = self.evaluate(left)?;
                let right = self.evaluate(right)?;
                self.located(left.combine(operator, &right))
            }
        }
    }

    fn evaluate_path(&mut self, exprs: &'p [KnotExpr]) -> RunResult<ScriptValue> {
        let mut knots = Vec::with_capacity(exprs.len());
        for knot in exprs {
            knots.push(Knot {
                curved: knot.curved,
                arriving: self.evaluate_heading(knot.arriving.as_ref())?,
                leaving: self.evaluate_heading(knot.leaving.as_ref())?,
                through: self.evaluate_as(&knot.through, ScriptValue::path)?,
            });
        }
        Ok(ScriptValue::Path(join(&knots)))
    }

    fn evaluate_heading(&mut self, heading: Option<&'p Expr>) -> RunResult<Option<Vec2>> {
        match heading {
            Some(expr) => self.evaluate_as(expr, ScriptValue::heading).map(Some),
            None => Ok(None),
        }
    }
}

// Names, functions and the definitions behind them.
impl Evaluator<'_> {
    /// The value of a plain name: a local one, or else a defined one, or else a built-in one.
    pub fn value_of(&mut self, name: &str) -> RunResult<ScriptValue> {
        let visible = &self.locals[self.scope.first_local..];
        if let Some((_, value)) = visible.iter().rev().find(|(local, _)| *local == name) {
            return Ok(value.clone());
        }

        let signature = Signature::plain_name(name);
        if let Some(index) = self.first_candidate(signature) {
            return self.memoised_value(index);
        }
        built_in_name(name, &self.flags).ok_or_else(|| self.error(signature.undefined_message()))
    }

    /// The value of a function: a built-in one, or else a defined one.
    pub fn call(&mut self, name: &str, args: Vec<ScriptValue>) -> RunResult<ScriptValue> {
        if let Some(function) = built_in_function(name, args.len()) {
            // No function does more work than to compare its arguments' segments in pairs.
            self.spend_steps(args.iter().map(ScriptValue::size).product())?;
            return function(&args).map_err(|cause| self.error(format!("in `{name}`: {cause}")));
        }

        let index = self.resolve(Signature::function(name, args.len()))?;
        self.evaluate_definition(index, args)
    }

    /// The index of the definition that `signature` stands for here.
    pub(super) fn resolve(&mut self, signature: Signature<'_>) -> RunResult<usize> {
        self.definition_in_force(self.first_candidate(signature), signature)
    }

    /// The index of the definition to try first for `signature`, whatever its conditions.
    fn first_candidate(&self, signature: Signature<'_>) -> Option<usize> {
        if signature.name != OVERRIDDEN {
            return self
                .program
                .first_candidate(signature, self.scope.at.source);
        }

        let index = self.scope.overridden?;
        let overridden = self.program.definitions[index].signature;
        overridden.is_called_like(signature).then_some(index)
    }

    /// The value of the plain name whose first candidate is the definition at `index`.
    fn memoised_value(&mut self, index: usize) -> RunResult<ScriptValue> {
        let signature = self.program.definitions[index].signature;
        match &self.memos[index] {
            Memo::Done(result) => return result.clone(),
            Memo::InProgress => {
                return Err(self.error(format!(
                    "`{}` depends on itself; `{OVERRIDDEN}` stands for its earlier definition",
                    signature.name
                )));
            }
            Memo::NotStarted => {}
        }

        self.memos[index] = Memo::InProgress;
        let result = self
            .definition_in_force(Some(index), signature)
            .and_then(|in_force| self.evaluate_definition(in_force, Vec::new()));
        self.memos[index] = Memo::Done(result.clone());
        result
    }

    /// The index of the latest definition, from `candidate` back, whose conditions hold.
    fn definition_in_force(
        &mut self,
        mut candidate: Option<usize>,
        signature: Signature<'_>,
    ) -> RunResult<usize> {
        while let Some(index) = candidate {
            let outer = self.enter(index, Vec::new());
            let holds = self.conditions_hold(index);
            self.leave(outer);

            if holds? {
                return Ok(index);
            }
            candidate = self.program.definitions[index].overridden;
        }
        Err(self.error(signature.undefined_message()))
    }

    /// Tries a definition's conditions from the outermost in, and stops at the first that fails.
    fn conditions_hold(&mut self, index: usize) -> RunResult<bool> {
        for &Condition { test, expected } in &self.program.definitions[index].conditions {
            if self.is_true(test)? != expected {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn evaluate_definition(
        &mut self,
        index: usize,
        args: Vec<ScriptValue>,
    ) -> RunResult<ScriptValue> {
        let definition = &self.program.definitions[index];
        let expr = match definition.statement {
            StatementKind::Define { value, .. } => value,
            StatementKind::Measure { id, estimate, .. } => {
                if let Some(measured) = self.facts.measure(id) {
                    return Ok(ScriptValue::Number(measured));
                }
                self.estimated.insert(id);
                estimate
            }
            _ => return Err(self.error(definition.signature.undefined_message())),
        };

        let outer = self.enter(index, args);
        let result = self.evaluate(expr);
        self.leave(outer);
        result
    }

    /// Steps into a definition with its parameters bound. Returns the scope for [`Self::leave`].
    pub(super) fn enter(&mut self, index: usize, args: Vec<ScriptValue>) -> Scope {
        let definition = &self.program.definitions[index];
        let inner = Scope {
            at: definition.at,
            first_local: self.locals.len(),
            overridden: definition.overridden,
        };

        if let StatementKind::Define { params, .. } | StatementKind::Motif { params, .. } =
            definition.statement
        {
            self.locals
                .extend(params.iter().map(String::as_str).zip(args));
        }
        std::mem::replace(&mut self.scope, inner)
    }

    /// Steps out of a definition, and drops its locals.
    pub(super) fn leave(&mut self, outer: Scope) {
        self.locals.truncate(self.scope.first_local);
        self.scope = outer;
    }
}
