//! Runs the drawing statements on both sides of the body, and pairs what they draw.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Vec2;

use super::evaluate::{Evaluator, Facts, RunError, RunResult, Side};
use super::program::{Program, Signature, SourceLine};
use super::value::{BaseColour, Paint, ScriptValue};
use crate::catalog::drawing::syntax::{Pen, Setting, Statement, StatementKind};
use crate::geometry::Curve;
use crate::sketch::{View, Zone};

const MOST_LAYERS: usize = 6000;
const MOST_FAILURES: usize = 20;

/// The settings that a layer takes from its own line and from those around it.
#[derive(Debug, Clone, Default)]
pub struct Style<'p> {
    pub paint: Option<Paint>,
    pub level: f64,
    pub clip: Option<Curve>,
    pub width: Option<f64>,
    pub opacity: Option<f64>,
    /// The component, as `GROUP.ID`, or the measure that it shows.
    pub component: Option<&'p str>,
    /// Set for a part of a weave: the zone to cover, and the size of the tile.
    pub tile: Option<(Zone, Vec2)>,
}

#[derive(Debug, Clone)]
pub struct Layer<'p> {
    pub pen: Pen,
    pub curve: Curve,
    pub style: Style<'p>,
    pub at: SourceLine,
}

/// What a program draws in one view.
#[derive(Default)]
pub struct Traced<'p> {
    /// From the back to the front.
    pub layers: Vec<Layer<'p>>,
    /// Finished measurements in centimetres.
    pub finished: Vec<(&'p str, f64)>,
    pub estimated: BTreeSet<&'p str>,
    pub failures: Vec<RunError>,
}

/// The statements and loop turns that led to a layer. It is the same on both sides, and sorts in
/// the order of drawing.
type Trail = Vec<usize>;

pub fn trace<'p>(program: &'p Program<'p>, facts: &'p Facts<'p>, view: View) -> Traced<'p> {
    let mut traced = Traced::default();
    let mut pairs: BTreeMap<Trail, [Option<Layer>; 2]> = BTreeMap::new();
    for (slot, side) in [Side::Left, Side::Right].into_iter().enumerate() {
        let evaluator = Evaluator::new(program, facts, view, side);
        let mut run = Run {
            evaluator,
            trail: Vec::new(),
            layers: Vec::new(),
            traced: &mut traced,
        };
        for (index, source) in program.sources.iter().enumerate() {
            run.evaluator.scope.at.source = index;
            run.trail = vec![index];
            run.block(
                source.script.statements(),
                &Style {
                    component: source.shows,
                    ..Style::default()
                },
            );
        }
        let Run {
            evaluator, layers, ..
        } = run;
        traced.estimated.extend(evaluator.estimated);
        // Seen from the front, the wearer's left is on the right of the page.
        let flipped = (side == Side::Right) == (view == View::Front);
        for (trail, mut layer) in layers {
            if layer.style.tile.is_some() && side == Side::Right {
                continue;
            }
            if flipped && layer.style.tile.is_none() {
                layer.curve = layer.curve.mirrored();
                layer.style.clip = layer.style.clip.map(|clip| clip.mirrored());
            }
            pairs.entry(trail).or_default()[slot] = Some(layer);
        }
    }
    traced.layers = pairs.into_values().flat_map(paired).flatten().collect();
    traced
        .layers
        .sort_by(|a, b| a.style.level.total_cmp(&b.style.level));
    traced
}

/// Whether the curve starts and ends on the centre line, and so is half of a shape.
fn is_half(curve: &Curve) -> bool {
    let (start, end) = (curve.start(), curve.end());
    start.x.abs() < 0.02 && end.x.abs() < 0.02 && (start.y - end.y).abs() > 0.02
}

/// Joins the halves of a shape, and of a clip, that the two sides drew.
fn paired(mut pair: [Option<Layer>; 2]) -> [Option<Layer>; 2] {
    let halves = pair
        .each_ref()
        .map(|layer| layer.as_ref()?.style.clip.clone().filter(is_half));
    for (side, layer) in pair.iter_mut().enumerate() {
        if let (Some(layer), Some(own)) = (layer, &halves[side]) {
            let other = halves[1 - side].clone().unwrap_or_else(|| own.mirrored());
            layer.style.clip = Some(own.then(&other.reversed()));
        }
    }
    if let [Some(left), Some(right)] = &mut pair
        && matches!(left.pen, Pen::Cloth | Pen::Fill | Pen::Shade | Pen::Hide)
        && is_half(&left.curve)
        && is_half(&right.curve)
    {
        left.curve = left.curve.then(&right.curve.reversed());
        pair[1] = None;
    }
    pair
}

struct Run<'p, 't> {
    evaluator: Evaluator<'p>,
    trail: Trail,
    layers: Vec<(Trail, Layer<'p>)>,
    traced: &'t mut Traced<'p>,
}

impl<'p> Run<'p, '_> {
    /// A statement that fails is noted and left out.
    fn block(&mut self, statements: &'p [Statement], style: &Style<'p>) {
        let locals = self.evaluator.locals.len();
        for (index, statement) in statements.iter().enumerate() {
            if self.evaluator.is_out_of_steps() {
                break;
            }
            self.evaluator.scope.at.line = statement.line;
            self.trail.push(index);
            let outcome = self.statement(&statement.kind, style);
            self.trail.pop();
            if let Err(failure) = outcome {
                let failures = &mut self.traced.failures;
                if failures.len() < MOST_FAILURES && !failures.contains(&failure) {
                    failures.push(failure);
                }
                if matches!(statement.kind, StatementKind::Let { .. }) {
                    break;
                }
            }
        }
        self.evaluator.locals.truncate(locals);
    }

    fn branch(&mut self, turn: usize, body: &'p [Statement], style: &Style<'p>) -> RunResult<()> {
        // A level of statements takes about as much stack as four of expressions.
        self.evaluator.descend(4)?;
        self.trail.push(turn);
        self.block(body, style);
        self.trail.pop();
        self.evaluator.ascend(4);
        Ok(())
    }

    fn statement(&mut self, kind: &'p StatementKind, style: &Style<'p>) -> RunResult<()> {
        self.evaluator.spend_steps(1)?;
        match kind {
            StatementKind::Use(_)
            | StatementKind::Define { .. }
            | StatementKind::Measure { .. }
            | StatementKind::Motif { .. } => {}
            StatementKind::Let { name, value } => {
                let value = self.evaluator.evaluate(value)?;
                self.evaluator.locals.push((name, value));
            }
            StatementKind::If {
                test,
                then,
                otherwise,
            } => match self.evaluator.evaluate_as(test, ScriptValue::truth)? {
                true => self.branch(0, then, style)?,
                false => self.branch(1, otherwise, style)?,
            },
            StatementKind::For {
                fraction,
                index,
                count,
                body,
            } => {
                let count = self.evaluator.evaluate_as(count, ScriptValue::count)?;
                let locals = self.evaluator.locals.len();
                for turn in 0..count {
                    let share = if count == 1 {
                        0.5
                    } else {
                        f64::from(turn) / f64::from(count - 1)
                    };
                    let bound = &mut self.evaluator.locals;
                    bound.push((fraction, ScriptValue::Number(share)));
                    bound.extend(
                        index
                            .as_deref()
                            .map(|name| (name, ScriptValue::Number(turn.into()))),
                    );
                    let outcome = self.branch(turn as usize, body, style);
                    self.evaluator.locals.truncate(locals);
                    outcome?;
                }
            }
            StatementKind::With { settings, body } => {
                let style = self.styled(style, settings)?;
                self.branch(0, body, &style)?;
            }
            StatementKind::Weave {
                size,
                settings,
                body,
            } => {
                let size = self
                    .evaluator
                    .evaluate_as(size, ScriptValue::point)?
                    .to_vec2();
                let outer = self.styled(style, settings)?;
                let tile = Some(self.evaluator.located(tile(outer.paint, size))?);
                self.branch(
                    0,
                    body,
                    &Style {
                        tile,
                        paint: None,
                        clip: None,
                        ..outer
                    },
                )?;
            }
            StatementKind::Layer {
                pen,
                path,
                settings,
            } => {
                let curve = self.evaluator.evaluate_as(path, ScriptValue::path)?;
                let style = self.styled(style, settings)?;
                if self.layers.len() == MOST_LAYERS {
                    return self
                        .evaluator
                        .located(Err("the drawing has too many layers".into()));
                }
                self.evaluator
                    .spend_steps(style.clip.as_ref().map_or(0, |clip| clip.segments().len()))?;
                let at = self.evaluator.scope.at;
                self.layers.push((
                    self.trail.clone(),
                    Layer {
                        pen: *pen,
                        curve,
                        style,
                        at,
                    },
                ));
            }
            StatementKind::Call {
                motif,
                args,
                settings,
            } => {
                let args = self.evaluator.evaluate_all(args)?;
                let style = self.styled(style, settings)?;
                self.motif(motif, args, &style)?;
            }
            StatementKind::Finished { label, value } => {
                let value = self.evaluator.evaluate_as(value, ScriptValue::number)?;
                match self
                    .traced
                    .finished
                    .iter_mut()
                    .find(|(known, _)| known == label)
                {
                    Some((_, earlier)) => *earlier = value,
                    None => self.traced.finished.push((label, value)),
                }
            }
        }
        Ok(())
    }

    fn motif(&mut self, name: &str, args: Vec<ScriptValue>, style: &Style<'p>) -> RunResult<()> {
        let index = self.evaluator.resolve(Signature {
            name,
            arity: args.len(),
            motif: true,
        })?;
        let StatementKind::Motif { body, .. } = self.evaluator.program.definitions[index].kind
        else {
            return Ok(());
        };
        let outer = self.evaluator.enter(index, args);
        let outcome = self.branch(index, body, style);
        self.evaluator.leave(outer);
        outcome
    }

    fn styled(&mut self, outer: &Style<'p>, settings: &'p [Setting]) -> RunResult<Style<'p>> {
        let (mut style, evaluator) = (outer.clone(), &mut self.evaluator);
        for setting in settings {
            match setting {
                Setting::Colour(expr) => {
                    style.paint = Some(evaluator.evaluate_as(expr, ScriptValue::paint)?)
                }
                Setting::Level(expr) => {
                    style.level = evaluator.evaluate_as(expr, ScriptValue::number)?
                }
                Setting::Inside(expr) => {
                    style.clip = Some(evaluator.evaluate_as(expr, ScriptValue::path)?)
                }
                Setting::Width(expr) => {
                    style.width = Some(
                        evaluator
                            .evaluate_as(expr, ScriptValue::number)?
                            .clamp(0.0, 20.0),
                    );
                }
                Setting::Opacity(expr) => {
                    style.opacity = Some(
                        evaluator
                            .evaluate_as(expr, ScriptValue::number)?
                            .clamp(0.0, 1.0),
                    );
                }
                Setting::Of(group) => style.component = evaluator.facts.selected(group).next(),
            }
        }
        Ok(style)
    }
}

fn tile(paint: Option<Paint>, size: Vec2) -> Result<(Zone, Vec2), String> {
    if ![size.x, size.y]
        .iter()
        .all(|side| (0.2..=100.0).contains(side))
    {
        return Err("each side of a weave's tile is from 0.2 to 100".into());
    }
    match paint.map_or(BaseColour::Zone(Zone::Body), |paint| paint.base) {
        BaseColour::Zone(zone) => Ok((zone, size)),
        BaseColour::Fixed(_) => Err("a weave's `colour` is the zone that it covers".into()),
    }
}
