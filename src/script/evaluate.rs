//! Works out expressions.

use std::collections::BTreeSet;

use kurbo::Point;

use super::builtins::builtin;
use super::program::{Program, Signature, SourceLine};
use super::value::{BaseColour, ScriptValue};
use crate::catalog::drawing::syntax::{Expr, KnotExpr, Operator, Question, StatementKind};
use crate::geometry::{Knot, join};

/// The steps that one run may take.
const FUEL: usize = 300_000;
const DEEPEST: usize = 250;

/// Names that are true or false for a whole run, such as `front`.
pub type Flags = Vec<(&'static str, bool)>;

/// What a script may ask about the garment, the outfit and the body.
#[derive(Debug, Clone, Default)]
pub struct Facts<'a> {
    pub assortment: &'a str,
    /// Each chosen component, as `GROUP.ID`, with its tags.
    pub chosen: Vec<(&'a str, Vec<&'a str>)>,
    /// The assortments that this garment is worn under, and over.
    pub under: Vec<&'a str>,
    pub over: Vec<&'a str>,
    /// The body's measures in centimetres.
    pub measures: Vec<(&'a str, f64)>,
}

impl<'a> Facts<'a> {
    fn measure(&self, id: &str) -> Option<f64> {
        self.measures
            .iter()
            .find(|(known, _)| *known == id)
            .map(|&(_, value)| value)
    }

    /// The chosen components that `GROUP.ID`, `GROUP.*`, `GROUP`, `#TAG` or `GROUP.#TAG` selects.
    pub fn selected(&self, selector: &str) -> impl Iterator<Item = &'a str> {
        let whole_group = if selector.starts_with('#') {
            ("", selector)
        } else {
            (selector, "*")
        };
        let (group, member) = selector.split_once('.').unwrap_or(whole_group);
        self.chosen.iter().filter_map(move |(id, tags)| {
            let (own_group, own) = id.split_once('.')?;
            let matches = match member.strip_prefix('#') {
                Some(tag) => tags.contains(&tag),
                None => member == "*" || member == own,
            };
            (matches && (group.is_empty() || group == own_group)).then_some(*id)
        })
    }

    fn answer(&self, question: Question, id: &str) -> bool {
        match question {
            Question::Has => self.selected(id).next().is_some(),
            Question::On => self.assortment == id,
            Question::Under => self.under.contains(&id),
            Question::Over => self.over.contains(&id),
            Question::Known => self.measure(id).is_some(),
        }
    }
}

/// The names that every script has.
pub fn predefined(name: &str, flags: &Flags) -> Option<ScriptValue> {
    if let Some(&(_, truth)) = flags.iter().find(|(flag, _)| *flag == name) {
        return Some(truth.into());
    }
    Some(ScriptValue::Paint(
        BaseColour::Zone(name.parse().ok()?).into(),
    ))
}

/// Why a statement could not be carried out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RunError {
    pub at: SourceLine,
    pub message: String,
}

pub type RunResult<T> = Result<T, RunError>;

#[derive(Clone)]
enum Memo {
    Unseen,
    Busy,
    Done(RunResult<ScriptValue>),
}

/// The definition or statement being worked on.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub at: SourceLine,
    /// Where its own local names start.
    base: usize,
    old: Option<usize>,
}

pub struct Evaluator<'p> {
    pub(super) program: &'p Program<'p>,
    pub facts: &'p Facts<'p>,
    flags: Flags,
    memos: Vec<Memo>,
    pub(super) locals: Vec<(&'p str, ScriptValue)>,
    pub(super) scope: Scope,
    fuel: usize,
    depth: usize,
    /// The measures that the body lacked and the drawing needed.
    pub estimated: BTreeSet<&'p str>,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program<'p>, facts: &'p Facts<'p>, flags: Flags) -> Self {
        Self {
            program,
            facts,
            flags,
            memos: vec![Memo::Unseen; program.definitions.len()],
            locals: Vec::new(),
            scope: Scope::default(),
            fuel: FUEL,
            depth: 0,
            estimated: BTreeSet::new(),
        }
    }

    pub fn current_line(&self) -> SourceLine {
        self.scope.at
    }

    pub fn located<T>(&self, result: Result<T, String>) -> RunResult<T> {
        result.map_err(|message| RunError {
            at: self.scope.at,
            message,
        })
    }

    pub(super) fn is_out_of_steps(&self) -> bool {
        self.fuel == 0
    }

    pub fn spend_steps(&mut self, fuel: usize) -> RunResult<()> {
        self.fuel = self.fuel.saturating_sub(fuel);
        self.located(match self.is_out_of_steps() {
            true => Err("the drawing takes too many steps".into()),
            false => Ok(()),
        })
    }

    /// Counts a level of nesting, so that endless recursion ends before the stack does.
    pub(super) fn descend(&mut self, levels: usize) -> RunResult<()> {
        if self.depth + levels > DEEPEST {
            return self.located(Err("definitions refer to one another too deeply".into()));
        }
        self.depth += levels;
        Ok(())
    }

    pub(super) fn ascend(&mut self, levels: usize) {
        self.depth -= levels;
    }

    /// An expression's value, as the kind that `convert` asks for.
    pub fn evaluate_as<T>(
        &mut self,
        expr: &'p Expr,
        convert: fn(&ScriptValue) -> Result<T, String>,
    ) -> RunResult<T> {
        let value = self.evaluate(expr)?;
        self.located(convert(&value))
    }

    pub(super) fn evaluate(&mut self, expr: &'p Expr) -> RunResult<ScriptValue> {
        self.descend(1)?;
        let value = self.compute(expr);
        self.ascend(1);
        let value = value?;
        self.spend_steps(value.size())?;
        self.located(value.checked())
    }

    pub(super) fn evaluate_all(&mut self, exprs: &'p [Expr]) -> RunResult<Vec<ScriptValue>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    fn compute(&mut self, expr: &'p Expr) -> RunResult<ScriptValue> {
        Ok(match expr {
            Expr::Number(number) => ScriptValue::Number(*number),
            Expr::Colour(rgb) => ScriptValue::Paint(BaseColour::Fixed(*rgb).into()),
            Expr::Name(name) => self.name(name)?,
            Expr::Point(pair) => {
                let x = self.evaluate_as(&pair[0], ScriptValue::number)?;
                ScriptValue::Point(Point::new(
                    x,
                    self.evaluate_as(&pair[1], ScriptValue::number)?,
                ))
            }
            Expr::X(point) => ScriptValue::Number(self.evaluate_as(point, ScriptValue::point)?.x),
            Expr::Y(point) => ScriptValue::Number(self.evaluate_as(point, ScriptValue::point)?.y),
            Expr::Not(test) => (!self.evaluate_as(test, ScriptValue::truth)?).into(),
            Expr::Binary(operator @ (Operator::And | Operator::Or), pair) => {
                let first = self.evaluate_as(&pair[0], ScriptValue::truth)?;
                let decided = first == (*operator == Operator::Or);
                if decided {
                    first
                } else {
                    self.evaluate_as(&pair[1], ScriptValue::truth)?
                }
                .into()
            }
            Expr::Binary(operator, pair) => {
                let (left, right) = (self.evaluate(&pair[0])?, self.evaluate(&pair[1])?);
                self.located(left.combine(*operator, &right))?
            }
            Expr::Call(name, args) if name == "if" && args.len() == 3 => {
                let chosen = if self.evaluate_as(&args[0], ScriptValue::truth)? {
                    1
                } else {
                    2
                };
                self.evaluate(&args[chosen])?
            }
            Expr::Call(name, args) => {
                let args = self.evaluate_all(args)?;
                self.call(name, args)?
            }
            Expr::Ask(question, ids) => {
                ids.iter().any(|id| self.facts.answer(*question, id)).into()
            }
            Expr::Path(knots) => self.path(knots)?,
        })
    }

    fn path(&mut self, knots: &'p [KnotExpr]) -> RunResult<ScriptValue> {
        let mut stops = Vec::with_capacity(knots.len());
        for knot in knots {
            let mut heading = |expr: &'p Option<Expr>| {
                expr.as_ref()
                    .map(|expr| self.evaluate_as(expr, ScriptValue::heading))
                    .transpose()
            };
            let (arriving, leaving) = (heading(&knot.arriving)?, heading(&knot.leaving)?);
            let place = self.evaluate_as(&knot.through, ScriptValue::path)?;
            stops.push(Knot {
                curved: knot.curved,
                arriving,
                through: place,
                leaving,
            });
        }
        Ok(ScriptValue::Path(join(&stops)))
    }

    /// The value of a plain name.
    pub fn name(&mut self, name: &str) -> RunResult<ScriptValue> {
        let locals = &self.locals[self.scope.base..];
        if let Some((_, value)) = locals.iter().rev().find(|(local, _)| *local == name) {
            return Ok(value.clone());
        }
        let key = Signature::value(name, 0);
        match self.first_candidate(key) {
            Some(index) => self.remembered(index),
            None => {
                let value = predefined(name, &self.flags);
                self.located(value.ok_or_else(|| key.undefined()))
            }
        }
    }

    fn first_candidate(&self, key: Signature<'_>) -> Option<usize> {
        if key.name != "old" {
            return self.program.latest(key, self.scope.at.source);
        }
        self.scope.old.filter(|&old| {
            Signature {
                name: key.name,
                ..self.program.definitions[old].key
            } == key
        })
    }

    fn remembered(&mut self, index: usize) -> RunResult<ScriptValue> {
        let key = self.program.definitions[index].key;
        match &self.memos[index] {
            Memo::Done(outcome) => return outcome.clone(),
            Memo::Busy => {
                let hint = "`old` stands for its earlier definition";
                return self.located(Err(format!("`{}` depends on itself; {hint}", key.name)));
            }
            Memo::Unseen => self.memos[index] = Memo::Busy,
        }
        let outcome = self
            .in_force(Some(index), key)
            .and_then(|index| self.apply(index, Vec::new()));
        self.memos[index] = Memo::Done(outcome.clone());
        outcome
    }

    /// The value of a function.
    pub fn call(&mut self, name: &str, args: Vec<ScriptValue>) -> RunResult<ScriptValue> {
        if let Some(function) = builtin(name, args.len()) {
            // No function does more work than to compare its values' parts in pairs.
            self.spend_steps(args.iter().map(ScriptValue::size).product())?;
            return self.located(function(&args).map_err(|cause| format!("in `{name}`: {cause}")));
        }
        let index = self.resolve(Signature::value(name, args.len()))?;
        self.apply(index, args)
    }

    pub(super) fn resolve(&mut self, key: Signature<'_>) -> RunResult<usize> {
        self.in_force(self.first_candidate(key), key)
    }

    /// The latest definition, from `candidate` back, whose conditions hold.
    fn in_force(&mut self, mut candidate: Option<usize>, key: Signature<'_>) -> RunResult<usize> {
        while let Some(index) = candidate {
            let definition = &self.program.definitions[index];
            let outer = self.enter(index, Vec::new());
            let holds = definition
                .guards
                .iter()
                .try_fold(true, |holds, &(test, wanted)| {
                    Ok(holds && self.evaluate_as(test, ScriptValue::truth)? == wanted)
                });
            self.leave(outer);
            if holds? {
                return Ok(index);
            }
            candidate = definition.old;
        }
        self.located(Err(key.undefined()))
    }

    /// Steps into a definition with its parameters bound, and returns the frame to go back to.
    pub(super) fn enter(&mut self, index: usize, args: Vec<ScriptValue>) -> Scope {
        let definition = &self.program.definitions[index];
        let inner = Scope {
            at: definition.at,
            base: self.locals.len(),
            old: definition.old,
        };
        if let StatementKind::Define { params, .. } | StatementKind::Motif { params, .. } =
            definition.kind
        {
            self.locals
                .extend(params.iter().map(String::as_str).zip(args));
        }
        std::mem::replace(&mut self.scope, inner)
    }

    pub(super) fn leave(&mut self, outer: Scope) {
        self.locals.truncate(self.scope.base);
        self.scope = outer;
    }

    fn apply(&mut self, index: usize, args: Vec<ScriptValue>) -> RunResult<ScriptValue> {
        let definition = &self.program.definitions[index];
        let expr = match definition.kind {
            StatementKind::Define { value, .. } => value,
            StatementKind::Measure { id, estimate, .. } => {
                if let Some(known) = self.facts.measure(id) {
                    return Ok(ScriptValue::Number(known));
                }
                self.estimated.insert(id);
                estimate
            }
            _ => return self.located(Err(definition.key.undefined())),
        };
        let outer = self.enter(index, args);
        let value = self.evaluate(expr);
        self.leave(outer);
        value
    }
}
