//! Carries out a program's statements in order.
//!
//! Conditions, loops, local names and motifs are dealt with here. What a statement makes, and what
//! its settings mean, is left to an [`Output`].

use kurbo::Vec2;

use super::evaluate::{Evaluator, RunError, RunResult};
use super::program::Signature;
use super::source::Source;
use super::value::ScriptValue;
use crate::catalog::drawing::syntax::{Expr, Pen, Setting, Statement, StatementKind};
use crate::geometry::Curve;

/// A level of nested statements takes about as much stack as this many levels of expressions.
const DEPTH_PER_BODY: usize = 4;

/// The source, statements, branches and loop turns that led to a statement.
///
/// Positions sort in the order of running. A statement has the same position in every run of a
/// program, so the results of two runs can be matched.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunPosition(Vec<usize>);

/// Receives what the statements of a program make.
pub trait Output<'p> {
    /// The settings that a statement inherits from those around it.
    type Style;

    /// The style that the statements of `source` start with.
    fn initial_style(source: &Source<'p>) -> Self::Style;

    /// `outer`, changed by the settings of one statement.
    fn apply_settings(
        evaluator: &mut Evaluator<'p>,
        outer: &Self::Style,
        settings: &'p [Setting],
    ) -> RunResult<Self::Style>;

    /// The style for the body of a `weave` statement whose tile has this size.
    fn weave_style(outer: Self::Style, size: Vec2) -> Result<Self::Style, String>;

    /// Takes a layer, such as a `piece` or a `seam`.
    fn add_layer(
        &mut self,
        evaluator: &mut Evaluator<'p>,
        position: &RunPosition,
        pen: Pen,
        curve: Curve,
        style: Self::Style,
    ) -> RunResult<()>;

    /// Takes the value of a `finished` statement.
    fn set_finished(&mut self, label: &'p str, centimetres: f64);

    /// Takes the error of a statement that failed. The run goes on without that statement.
    fn add_error(&mut self, error: RunError);
}

/// Runs every source of the evaluator's program, in order.
pub fn run<'p, O: Output<'p>>(evaluator: &mut Evaluator<'p>, output: &mut O) {
    let program = evaluator.program;
    let mut runner = Runner {
        evaluator,
        output,
        position: RunPosition(Vec::new()),
    };

    for (index, source) in program.sources.iter().enumerate() {
        runner.evaluator.scope.at.source = index;
        runner.position = RunPosition(vec![index]);
        runner.run_statements(source.script.statements(), &O::initial_style(source));
    }
}

/// The state of one run.
struct Runner<'p, 'r, O> {
    evaluator: &'r mut Evaluator<'p>,
    output: &'r mut O,
    position: RunPosition,
}

impl<'p, O: Output<'p>> Runner<'p, '_, O> {
    /// Runs statements that share their local names. One that fails is reported and left out.
    fn run_statements(&mut self, statements: &'p [Statement], style: &O::Style) {
        let outer_locals = self.evaluator.locals.len();

        for (index, statement) in statements.iter().enumerate() {
            if self.evaluator.is_out_of_steps() {
                break;
            }

            self.evaluator.scope.at.line = statement.line;
            self.position.0.push(index);
            let result = self.run_statement(&statement.kind, style);
            self.position.0.pop();

            if let Err(error) = result {
                self.output.add_error(error);
                // The lines after a failed `let` would only fail for want of its name.
                if matches!(statement.kind, StatementKind::Let { .. }) {
                    break;
                }
            }
        }

        self.evaluator.locals.truncate(outer_locals);
    }

    /// Runs the body of a statement. `branch` tells it from the statement's other bodies or turns.
    fn run_body(
        &mut self,
        branch: usize,
        body: &'p [Statement],
        style: &O::Style,
    ) -> RunResult<()> {
        self.evaluator.descend(DEPTH_PER_BODY)?;
        self.position.0.push(branch);
        self.run_statements(body, style);
        self.position.0.pop();
        self.evaluator.ascend(DEPTH_PER_BODY);
        Ok(())
    }

    fn run_statement(&mut self, kind: &'p StatementKind, style: &O::Style) -> RunResult<()> {
        let evaluator = &mut *self.evaluator;
        evaluator.spend_steps(1)?;

        match kind {
            // These took effect when the program was put together.
            StatementKind::Use(_)
            | StatementKind::Define { .. }
            | StatementKind::Measure { .. }
            | StatementKind::Motif { .. } => Ok(()),
            StatementKind::Let { name, value } => {
                let value = evaluator.evaluate(value)?;
                evaluator.locals.push((name, value));
                Ok(())
            }
            StatementKind::If {
                test,
                then,
                otherwise,
            } => {
                if evaluator.is_true(test)? {
                    self.run_body(0, then, style)
                } else {
                    self.run_body(1, otherwise, style)
                }
            }
            StatementKind::For {
                fraction,
                index,
                count,
                body,
            } => self.run_loop(fraction, index.as_deref(), count, body, style),
            StatementKind::With { settings, body } => {
                let style = O::apply_settings(evaluator, style, settings)?;
                self.run_body(0, body, &style)
            }
            StatementKind::Weave {
                size,
                settings,
                body,
            } => {
                let size = evaluator.evaluate_as(size, ScriptValue::point)?.to_vec2();
                let outer = O::apply_settings(evaluator, style, settings)?;
                let style = evaluator.located(O::weave_style(outer, size))?;
                self.run_body(0, body, &style)
            }
            StatementKind::Layer {
                pen,
                path,
                settings,
            } => {
                let curve = evaluator.evaluate_as(path, ScriptValue::path)?;
                let style = O::apply_settings(evaluator, style, settings)?;
                self.output
                    .add_layer(evaluator, &self.position, *pen, curve, style)
            }
            StatementKind::Call {
                motif,
                args,
                settings,
            } => {
                let args = evaluator.evaluate_all(args)?;
                let style = O::apply_settings(evaluator, style, settings)?;
                self.run_motif(motif, args, &style)
            }
            StatementKind::Finished { label, value } => {
                let centimetres = evaluator.evaluate_as(value, ScriptValue::number)?;
                self.output.set_finished(label, centimetres);
                Ok(())
            }
        }
    }

    /// Runs a `for` loop. Its fraction goes from 0 to 1, or is a half if there is only one turn.
    fn run_loop(
        &mut self,
        fraction_name: &'p str,
        index_name: Option<&'p str>,
        count: &'p Expr,
        body: &'p [Statement],
        style: &O::Style,
    ) -> RunResult<()> {
        let count = self.evaluator.evaluate_as(count, ScriptValue::count)?;
        let outer_locals = self.evaluator.locals.len();

        for turn in 0..count {
            let fraction = if count == 1 {
                0.5
            } else {
                f64::from(turn) / f64::from(count - 1)
            };
            let locals = &mut self.evaluator.locals;
            locals.push((fraction_name, ScriptValue::Number(fraction)));
            if let Some(name) = index_name {
                locals.push((name, ScriptValue::Number(turn.into())));
            }

            let result = self.run_body(turn as usize, body, style);
            self.evaluator.locals.truncate(outer_locals);
            result?;
        }
        Ok(())
    }

    fn run_motif(&mut self, name: &str, args: Vec<ScriptValue>, style: &O::Style) -> RunResult<()> {
        let index = self.evaluator.resolve(Signature::motif(name, args.len()))?;
        let definition = &self.evaluator.program.definitions[index];
        let StatementKind::Motif { body, .. } = definition.statement else {
            return Ok(());
        };

        let outer = self.evaluator.enter(index, args);
        let result = self.run_body(index, body, style);
        self.evaluator.leave(outer);
        result
    }
}
