//! Works out expressions for one side of one view.

use std::collections::BTreeSet;

use kurbo::Point;

use super::builtins::builtin;
use super::program::{Key, Place, Program};
use super::value::{Base, Value};
use crate::catalog::drawing::syntax::{Action, Expr, Knot, Operator, Question};
use crate::geometry::{Stop, join};
use crate::sketch::View;

/// The steps that one side of one view may take.
const FUEL: usize = 300_000;
const DEEPEST: usize = 250;

/// The wearer's side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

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
    pub worn: bool,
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
pub fn given(name: &str, view: View, side: Side, worn: bool) -> Option<Value> {
    Some(match name {
        "front" => (view == View::Front).into(),
        "back" => (view == View::Back).into(),
        "left" => (side == Side::Left).into(),
        "right" => (side == Side::Right).into(),
        "worn" => worn.into(),
        _ => Value::Paint(Base::Zone(name.parse().ok()?).into()),
    })
}

/// Why a statement could not be carried out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    pub place: Place,
    pub message: String,
}

pub(super) type Outcome<T> = Result<T, Failure>;

#[derive(Clone)]
enum Memo {
    Unseen,
    Busy,
    Done(Outcome<Value>),
}

/// The definition or statement being worked on.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub place: Place,
    /// Where its own local names start.
    base: usize,
    old: Option<usize>,
}

pub struct Evaluator<'p> {
    pub(super) program: &'p Program<'p>,
    pub(super) facts: &'p Facts<'p>,
    view: View,
    side: Side,
    memos: Vec<Memo>,
    pub(super) locals: Vec<(&'p str, Value)>,
    pub(super) frame: Frame,
    fuel: usize,
    depth: usize,
    /// The measures that the body lacked and the drawing needed.
    pub estimated: BTreeSet<&'p str>,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program<'p>, facts: &'p Facts<'p>, view: View, side: Side) -> Self {
        Self {
            program,
            facts,
            view,
            side,
            memos: vec![Memo::Unseen; program.definitions.len()],
            locals: Vec::new(),
            frame: Frame::default(),
            fuel: FUEL,
            depth: 0,
            estimated: BTreeSet::new(),
        }
    }

    pub(super) fn placed<T>(&self, result: Result<T, String>) -> Outcome<T> {
        result.map_err(|message| Failure {
            place: self.frame.place,
            message,
        })
    }

    pub(super) fn exhausted(&self) -> bool {
        self.fuel == 0
    }

    pub(super) fn burn(&mut self, fuel: usize) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub(fuel);
        self.placed(match self.exhausted() {
            true => Err("the drawing takes too many steps".into()),
            false => Ok(()),
        })
    }

    /// Counts a level of nesting, so that endless recursion ends before the stack does.
    pub(super) fn descend(&mut self, levels: usize) -> Outcome<()> {
        if self.depth + levels > DEEPEST {
            return self.placed(Err("definitions refer to one another too deeply".into()));
        }
        self.depth += levels;
        Ok(())
    }

    pub(super) fn ascend(&mut self, levels: usize) {
        self.depth -= levels;
    }

    /// An expression's value, as the kind that `convert` asks for.
    pub(super) fn get<T>(
        &mut self,
        expr: &'p Expr,
        convert: fn(&Value) -> Result<T, String>,
    ) -> Outcome<T> {
        let value = self.evaluate(expr)?;
        self.placed(convert(&value))
    }

    pub(super) fn evaluate(&mut self, expr: &'p Expr) -> Outcome<Value> {
        self.descend(1)?;
        let value = self.compute(expr);
        self.ascend(1);
        let value = value?;
        self.burn(value.size())?;
        self.placed(value.checked())
    }

    pub(super) fn evaluate_all(&mut self, exprs: &'p [Expr]) -> Outcome<Vec<Value>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    fn compute(&mut self, expr: &'p Expr) -> Outcome<Value> {
        Ok(match expr {
            Expr::Number(number) => Value::Number(*number),
            Expr::Colour(rgb) => Value::Paint(Base::Fixed(*rgb).into()),
            Expr::Name(name) => self.name(name)?,
            Expr::Point(pair) => {
                let x = self.get(&pair[0], Value::number)?;
                Value::Point(Point::new(x, self.get(&pair[1], Value::number)?))
            }
            Expr::X(point) => Value::Number(self.get(point, Value::point)?.x),
            Expr::Y(point) => Value::Number(self.get(point, Value::point)?.y),
            Expr::Not(test) => (!self.get(test, Value::truth)?).into(),
            Expr::Binary(operator @ (Operator::And | Operator::Or), pair) => {
                let first = self.get(&pair[0], Value::truth)?;
                let decided = first == (*operator == Operator::Or);
                if decided {
                    first
                } else {
                    self.get(&pair[1], Value::truth)?
                }
                .into()
            }
            Expr::Binary(operator, pair) => {
                let (left, right) = (self.evaluate(&pair[0])?, self.evaluate(&pair[1])?);
                self.placed(left.combine(*operator, &right))?
            }
            Expr::Call(name, args) if name == "if" && args.len() == 3 => {
                let chosen = if self.get(&args[0], Value::truth)? {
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

    fn path(&mut self, knots: &'p [Knot]) -> Outcome<Value> {
        let mut stops = Vec::with_capacity(knots.len());
        for knot in knots {
            let mut heading = |expr: &'p Option<Expr>| {
                expr.as_ref()
                    .map(|expr| self.get(expr, Value::heading))
                    .transpose()
            };
            let (arriving, leaving) = (heading(&knot.arriving)?, heading(&knot.leaving)?);
            let place = self.get(&knot.place, Value::path)?;
            stops.push(Stop {
                curved: knot.curved,
                arriving,
                place,
                leaving,
            });
        }
        Ok(Value::Path(join(&stops)))
    }

    /// The value of a plain name.
    pub fn name(&mut self, name: &str) -> Outcome<Value> {
        let locals = &self.locals[self.frame.base..];
        if let Some((_, value)) = locals.iter().rev().find(|(local, _)| *local == name) {
            return Ok(value.clone());
        }
        let key = Key::value(name, 0);
        match self.first_candidate(key) {
            Some(index) => self.remembered(index),
            None => {
                let value = given(name, self.view, self.side, self.facts.worn);
                self.placed(value.ok_or_else(|| key.undefined()))
            }
        }
    }

    fn first_candidate(&self, key: Key<'_>) -> Option<usize> {
        if key.name != "old" {
            return self.program.latest(key, self.frame.place.source);
        }
        self.frame.old.filter(|&old| {
            Key {
                name: key.name,
                ..self.program.definitions[old].key
            } == key
        })
    }

    fn remembered(&mut self, index: usize) -> Outcome<Value> {
        let key = self.program.definitions[index].key;
        match &self.memos[index] {
            Memo::Done(outcome) => return outcome.clone(),
            Memo::Busy => {
                let hint = "`old` stands for its earlier definition";
                return self.placed(Err(format!("`{}` depends on itself; {hint}", key.name)));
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
    pub fn call(&mut self, name: &str, args: Vec<Value>) -> Outcome<Value> {
        if let Some(function) = builtin(name, args.len()) {
            // No function does more work than to compare its values' parts in pairs.
            self.burn(args.iter().map(Value::size).product())?;
            return self.placed(function(&args).map_err(|cause| format!("in `{name}`: {cause}")));
        }
        let index = self.resolve(Key::value(name, args.len()))?;
        self.apply(index, args)
    }

    pub(super) fn resolve(&mut self, key: Key<'_>) -> Outcome<usize> {
        self.in_force(self.first_candidate(key), key)
    }

    /// The latest definition, from `candidate` back, whose conditions hold.
    fn in_force(&mut self, mut candidate: Option<usize>, key: Key<'_>) -> Outcome<usize> {
        while let Some(index) = candidate {
            let definition = &self.program.definitions[index];
            let outer = self.enter(index, Vec::new());
            let holds = definition
                .guards
                .iter()
                .try_fold(true, |holds, &(test, wanted)| {
                    Ok(holds && self.get(test, Value::truth)? == wanted)
                });
            self.leave(outer);
            if holds? {
                return Ok(index);
            }
            candidate = definition.old;
        }
        self.placed(Err(key.undefined()))
    }

    /// Steps into a definition with its parameters bound, and returns the frame to go back to.
    pub(super) fn enter(&mut self, index: usize, args: Vec<Value>) -> Frame {
        let definition = &self.program.definitions[index];
        let inner = Frame {
            place: definition.place,
            base: self.locals.len(),
            old: definition.old,
        };
        if let Action::Define { params, .. } | Action::Motif { params, .. } = definition.action {
            self.locals
                .extend(params.iter().map(String::as_str).zip(args));
        }
        std::mem::replace(&mut self.frame, inner)
    }

    pub(super) fn leave(&mut self, outer: Frame) {
        self.locals.truncate(self.frame.base);
        self.frame = outer;
    }

    fn apply(&mut self, index: usize, args: Vec<Value>) -> Outcome<Value> {
        let definition = &self.program.definitions[index];
        let expr = match definition.action {
            Action::Define { value, .. } => value,
            Action::Measure { id, estimate, .. } => {
                if let Some(known) = self.facts.measure(id) {
                    return Ok(Value::Number(known));
                }
                self.estimated.insert(id);
                estimate
            }
            _ => return self.placed(Err(definition.key.undefined())),
        };
        let outer = self.enter(index, args);
        let value = self.evaluate(expr);
        self.leave(outer);
        value
    }
}
