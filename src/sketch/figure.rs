//! The figure: its pose, and the diagrams of where measures are taken on it.
//!
//! Figure and garments are all drawn standing square. The pose then bends the whole picture at
//! once, by the figure's `pose` function, so whatever fitted before still fits. That function may
//! shift, stretch and tilt each level of the body, which two points a level are enough to tell.

use kurbo::{BezPath, ParamCurve, PathEl, PathSeg, Point, Vec2};

use super::garment::Drawable;
use super::ink::Inker;
use super::picture::Mark;
use super::view::{Side, script_flags};
use super::{NothingToDraw, Sketch, View};
use crate::catalog::{Body, Catalog};
use crate::geometry::straight;
use crate::script::{Evaluator, ScriptValue};

const LEVELS: u8 = 120;

/// The figure with a tape where the measure is taken.
pub fn measure_diagram(
    catalog: &Catalog,
    measure: &str,
    body: Option<&Body>,
) -> Result<Sketch, NothingToDraw> {
    let nothing = || NothingToDraw(format!("the measure `{measure}`"));
    if !catalog
        .blocks
        .values()
        .any(|block| block.measure.as_deref() == Some(measure))
    {
        return Err(nothing());
    }
    standing(catalog, Some(measure), body).ok_or_else(nothing)
}

/// The figure of a body, standing square.
pub fn bare_figure(catalog: &Catalog, body: Option<&Body>) -> Result<Sketch, NothingToDraw> {
    standing(catalog, None, body).ok_or_else(|| NothingToDraw("the figure".into()))
}

fn standing(catalog: &Catalog, measure: Option<&str>, body: Option<&Body>) -> Option<Sketch> {
    let drawable = Drawable::figure(catalog, measure, body);
    let from_behind = drawable
        .value("from_behind")
        .is_some_and(|value| value.truth() == Ok(true));
    let view = if from_behind { View::Back } else { View::Front };
    let (layers, caveats) = drawable.trace(view);
    let marks = Inker::new(&drawable, None, measure).marks(&layers);
    Sketch::of(marks.into_iter().map(|(_, mark)| mark).collect(), caveats)
}

/// Bends the marks into the figure's pose, if it has one.
pub(super) fn pose(figure: &Drawable<'_>, marks: &mut [Mark]) {
    let Some(bend) = Bend::sample(figure, marks) else {
        return;
    };
    for path in marks.iter_mut().flat_map(Mark::paths_mut) {
        *path = bend.path(path);
    }
}

struct Bend {
    top: f64,
    step: f64,
    /// Where each level's middle goes, and a step of one centimetre across it.
    levels: Vec<(Point, Vec2)>,
}

impl Bend {
    fn sample(figure: &Drawable<'_>, marks: &[Mark]) -> Option<Self> {
        let mut scripts = Evaluator::new(
            &figure.program,
            &figure.facts,
            script_flags(View::Front, Side::Left, figure.presentation),
        );
        let bounds = marks
            .iter()
            .map(Mark::bounds)
            .reduce(|a, b| a.union(b))?
            .inflate(1.0, 1.0);
        let (top, step) = (bounds.y0, bounds.height() / f64::from(LEVELS));
        let mut posed = |x: f64, level: u8| {
            let point = ScriptValue::Point(Point::new(x, top + step * f64::from(level)));
            scripts.call("pose", vec![point]).ok()?.point().ok()
        };
        let levels = (0..=LEVELS).map(|level| {
            let middle = posed(0.0, level)?;
            Some((middle, posed(1.0, level)? - middle))
        });
        Some(Self {
            top,
            step,
            levels: levels.collect::<Option<_>>()?,
        })
    }

    fn point(&self, point: Point) -> Point {
        let place = (point.y - self.top) / self.step;
        let level = (place as usize).min(self.levels.len() - 2);
        let at = |(middle, across): (Point, Vec2)| middle + across * point.x;
        at(self.levels[level]).lerp(at(self.levels[level + 1]), place - level as f64)
    }

    /// Long segments are cut up first, so that they can follow the bend.
    fn path(&self, path: &BezPath) -> BezPath {
        let mut bent = BezPath::new();
        for (index, element) in path.iter().enumerate() {
            if let PathEl::MoveTo(point) = element {
                bent.move_to(self.point(point));
            } else if let Some(segment) = path.get_seg(index) {
                let (from, to) = (segment.start(), segment.end());
                let cubic = match segment {
                    PathSeg::Line(_) => straight(from, to),
                    _ => segment.to_cubic(),
                };
                let parts = ((to.y - from.y).abs() / 12.0).ceil().clamp(1.0, 16.0);
                for part in (0..parts as u8).map(f64::from) {
                    let c = cubic.subsegment(part / parts..(part + 1.0) / parts);
                    bent.curve_to(self.point(c.p1), self.point(c.p2), self.point(c.p3));
                }
            }
            if element == PathEl::ClosePath {
                bent.close_path();
            }
        }
        bent
    }
}
