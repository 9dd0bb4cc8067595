//! Runs a program for both sides of the wearer, and pairs what the two runs draw into layers.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Vec2;

use super::view::{Presentation, Side, View, script_flags};
use crate::catalog::colourway::Zone;
use crate::catalog::drawing::syntax::{Pen, Setting};
use crate::geometry::Curve;
use crate::script::{
    self, BaseColour, Evaluator, Facts, Output, Paint, Program, RunError, RunPosition, RunResult,
    ScriptValue, Source, SourceLine,
};

const MAX_LAYERS_PER_SIDE: usize = 6000;
const MAX_ERRORS: usize = 20;

/// In centimetres, as are the other lengths here.
const MAX_LINE_WIDTH: f64 = 20.0;
const MIN_TILE_SIDE: f64 = 0.2;
const MAX_TILE_SIDE: f64 = 100.0;
/// A point that is nearer than this to the centre line lies on it.
const CENTRE_LINE_TOLERANCE: f64 = 0.02;

/// A path that a script has drawn, before it has a colour or a line weight.
#[derive(Debug, Clone)]
pub(super) struct Layer<'p> {
    pub pen: Pen,
    pub curve: Curve,
    pub style: Style<'p>,
    /// The statement that drew it.
    pub at: SourceLine,
}

/// The settings that a layer takes from its own line and from those around it.
#[derive(Debug, Clone, Default)]
pub(super) struct Style<'p> {
    pub paint: Option<Paint>,
    /// Higher levels are nearer to the viewer.
    pub level: f64,
    /// The layer shows only inside this.
    pub clip: Option<Curve>,
    pub width: Option<f64>,
    pub opacity: Option<f64>,
    /// The component, as `GROUP.ID`, or the measure that the layer shows.
    pub component: Option<&'p str>,
    /// Set when the layer is part of a weave.
    pub tile: Option<Tile>,
}

/// The rectangle that a weave repeats, and the zone that it covers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Tile {
    pub zone: Zone,
    pub size: Vec2,
}

/// What a program draws in one view.
#[derive(Default)]
pub(super) struct Traced<'p> {
    /// From the back to the front.
    pub layers: Vec<Layer<'p>>,
    /// Finished measurements in centimetres, each with its label.
    pub finished: Vec<(&'p str, f64)>,
    /// The measures that the body lacked and the scripts estimated.
    pub estimated: BTreeSet<&'p str>,
    pub errors: Vec<RunError>,
}

/// Draws both sides of one view.
pub(super) fn trace<'p>(
    program: &'p Program<'p>,
    facts: &'p Facts<'p>,
    view: View,
    presentation: Presentation,
) -> Traced<'p> {
    let mut traced = Traced::default();
    let mut pairs: BTreeMap<RunPosition, Pair<'p>> = BTreeMap::new();

    for side in [Side::Left, Side::Right] {
        let mut evaluator = Evaluator::new(program, facts, script_flags(view, side, presentation));
        let mut output = SideOutput {
            layers: Vec::new(),
            traced: &mut traced,
        };
        script::run(&mut evaluator, &mut output);

        for (position, layer) in output.layers {
            let Some(layer) = layer.placed_on(side, view) else {
                continue;
            };
            let pair = pairs.entry(position).or_default();
            match side {
                Side::Left => pair.left = Some(layer),
                Side::Right => pair.right = Some(layer),
            }
        }
        traced.estimated.extend(evaluator.estimated);
    }

    for mut pair in pairs.into_values() {
        pair.join_clips();
        pair.join_shapes();
        traced.layers.extend(pair.left);
        traced.layers.extend(pair.right);
    }

    // The sort is stable, so layers of one level stay in the order in which they were drawn.
    traced
        .layers
        .sort_by(|a, b| a.style.level.total_cmp(&b.style.level));
    traced
}

impl Layer<'_> {
    /// The layer on the half of the page where `side` is seen. A weave covers both sides, so only
    /// the left side's is kept, and it is never mirrored.
    fn placed_on(mut self, side: Side, view: View) -> Option<Self> {
        if self.style.tile.is_some() {
            return (side == Side::Left).then_some(self);
        }

        // Scripts draw on the right of the page, where the front shows the wearer's left.
        let is_on_left_of_page = matches!(
            (view, side),
            (View::Front, Side::Right) | (View::Back, Side::Left)
        );
        if is_on_left_of_page {
            self.curve = self.curve.mirrored();
            self.style.clip = self.style.clip.map(|clip| clip.mirrored());
        }
        Some(self)
    }

    /// Its clip, if that is half of a shape.
    fn half_clip(&self) -> Option<Curve> {
        self.style.clip.clone().filter(is_half)
    }

    /// Completes a half clip with the other side's half, or else with its own mirror image.
    fn complete_clip(&mut self, half: &Curve, other_half: Option<&Curve>) {
        let other_half = other_half.cloned().unwrap_or_else(|| half.mirrored());
        self.style.clip = Some(half.then(&other_half.reversed()));
    }
}

/// Whether the curve starts and ends on the centre line, and so is half of a shape.
fn is_half(curve: &Curve) -> bool {
    let start = curve.start();
    let end = curve.end();
    start.x.abs() < CENTRE_LINE_TOLERANCE
        && end.x.abs() < CENTRE_LINE_TOLERANCE
        && (start.y - end.y).abs() > CENTRE_LINE_TOLERANCE
}

/// What one statement drew for each side of the wearer.
#[derive(Default)]
struct Pair<'p> {
    left: Option<Layer<'p>>,
    right: Option<Layer<'p>>,
}

impl Pair<'_> {
    /// Makes a whole clip of each half one.
    fn join_clips(&mut self) {
        let left_half = self.left.as_ref().and_then(Layer::half_clip);
        let right_half = self.right.as_ref().and_then(Layer::half_clip);

        if let (Some(left), Some(half)) = (&mut self.left, &left_half) {
            left.complete_clip(half, right_half.as_ref());
        }
        if let (Some(right), Some(half)) = (&mut self.right, &right_half) {
            right.complete_clip(half, left_half.as_ref());
        }
    }

    /// Makes one layer of the two halves of an area, so that no edge runs down its middle.
    fn join_shapes(&mut self) {
        let (Some(left), Some(right)) = (&mut self.left, &self.right) else {
            return;
        };

        let is_area = matches!(left.pen, Pen::Cloth | Pen::Fill | Pen::Shade | Pen::Hide);
        if is_area && is_half(&left.curve) && is_half(&right.curve) {
            left.curve = left.curve.then(&right.curve.reversed());
            self.right = None;
        }
    }
}

/// Collects what the run for one side makes.
struct SideOutput<'p, 't> {
    layers: Vec<(RunPosition, Layer<'p>)>,
    /// Takes the measurements and the errors, which both sides share.
    traced: &'t mut Traced<'p>,
}

impl<'p> Output<'p> for SideOutput<'p, '_> {
    type Style = Style<'p>;

    fn initial_style(source: &Source<'p>) -> Style<'p> {
        Style {
            component: source.shows,
            ..Style::default()
        }
    }

    fn apply_settings(
        evaluator: &mut Evaluator<'p>,
        outer: &Style<'p>,
        settings: &'p [Setting],
    ) -> RunResult<Style<'p>> {
        let mut style = outer.clone();
        for setting in settings {
            match setting {
                Setting::Colour(expr) => {
                    style.paint = Some(evaluator.evaluate_as(expr, ScriptValue::paint)?);
                }
                Setting::Level(expr) => {
                    style.level = evaluator.evaluate_as(expr, ScriptValue::number)?;
                }
                Setting::Inside(expr) => {
                    style.clip = Some(evaluator.evaluate_as(expr, ScriptValue::path)?);
                }
                Setting::Width(expr) => {
                    let width = evaluator.evaluate_as(expr, ScriptValue::number)?;
                    style.width = Some(width.clamp(0.0, MAX_LINE_WIDTH));
                }
                Setting::Opacity(expr) => {
                    let opacity = evaluator.evaluate_as(expr, ScriptValue::number)?;
                    style.opacity = Some(opacity.clamp(0.0, 1.0));
                }
                Setting::Of(group) => style.component = evaluator.facts.first_selected(group),
            }
        }
        Ok(style)
    }

    fn weave_style(outer: Style<'p>, size: Vec2) -> Result<Style<'p>, String> {
        let allowed = MIN_TILE_SIDE..=MAX_TILE_SIDE;
        if !allowed.contains(&size.x) || !allowed.contains(&size.y) {
            return Err(format!(
                "each side of a weave's tile is from {MIN_TILE_SIDE} to {MAX_TILE_SIDE}"
            ));
        }

        let zone = match outer.paint.map(|paint| paint.base) {
            None => Zone::Body,
            Some(BaseColour::Zone(zone)) => zone,
            Some(BaseColour::Fixed(_)) => {
                return Err("a weave's `colour` is the zone that it covers".into());
            }
        };
        Ok(Style {
            tile: Some(Tile { zone, size }),
            paint: None,
            clip: None,
            ..outer
        })
    }

    fn add_layer(
        &mut self,
        evaluator: &mut Evaluator<'p>,
        position: &RunPosition,
        pen: Pen,
        curve: Curve,
        style: Style<'p>,
    ) -> RunResult<()> {
        if self.layers.len() == MAX_LAYERS_PER_SIDE {
            return Err(evaluator.error("the drawing has too many layers"));
        }

        // An inherited clip was paid for only once, but is copied for every layer.
        let clip_segments = style.clip.as_ref().map_or(0, |clip| clip.segments().len());
        evaluator.spend_steps(clip_segments)?;

        let at = evaluator.current_line();
        self.layers.push((
            position.clone(),
            Layer {
                pen,
                curve,
                style,
                at,
            },
        ));
        Ok(())
    }

    fn set_finished(&mut self, label: &'p str, centimetres: f64) {
        let finished = &mut self.traced.finished;
        match finished.iter_mut().find(|(known, _)| *known == label) {
            Some((_, earlier)) => *earlier = centimetres,
            None => finished.push((label, centimetres)),
        }
    }

    fn add_error(&mut self, error: RunError) {
        let errors = &mut self.traced.errors;
        if errors.len() < MAX_ERRORS && !errors.contains(&error) {
            errors.push(error);
        }
    }
}
