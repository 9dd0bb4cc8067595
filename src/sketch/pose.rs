//! Bends a drawing into the figure's pose.
//!
//! The figure and its garments are all drawn standing square. The pose then bends the whole picture
//! at once, so whatever fitted before still fits. The figure's `pose` function may shift, stretch
//! and tilt each level of the body. Two points of a level are enough to tell all three, so the
//! function is sampled at a fixed number of levels, and the rest is interpolated.

use kurbo::{BezPath, ParamCurve, PathEl, PathSeg, Point, Vec2};

use super::drawable::Drawable;
use super::mark::{Mark, bounds_of};
use crate::geometry::straight;
use crate::script::{Evaluator, ScriptValue};

/// The height of the drawing is sampled in so many even steps.
const SAMPLE_STEPS: u8 = 120;
/// The samples reach so many centimetres above and below the drawing.
const SAMPLE_MARGIN: f64 = 1.0;

/// A segment is cut into parts of about so many centimetres in height, to follow the bend.
const PART_HEIGHT: f64 = 12.0;
const MAX_PARTS_PER_SEGMENT: f64 = 16.0;

/// Bends the marks into the figure's pose, if it has one.
pub(super) fn apply_pose(figure: &Drawable<'_>, marks: &mut [Mark]) {
    let Some(pose) = Pose::sample(figure, marks) else {
        return;
    };
    for path in marks.iter_mut().flat_map(Mark::paths_mut) {
        *path = pose.bend_path(path);
    }
}

/// The `pose` function, sampled at evenly spaced levels.
struct Pose {
    /// The height of the first level.
    top: f64,
    /// The distance from one level to the next.
    spacing: f64,
    levels: Vec<PosedLevel>,
}

/// Where the pose puts one horizontal line.
struct PosedLevel {
    /// Where its point on the centre line goes.
    centre: Point,
    /// What a step of one centimetre along it becomes.
    across: Vec2,
}

impl PosedLevel {
    fn point_at(&self, x: f64) -> Point {
        self.centre + self.across * x
    }
}

impl Pose {
    /// Samples over the height of the marks. None if the figure has no `pose`, or if it fails.
    fn sample(figure: &Drawable<'_>, marks: &[Mark]) -> Option<Self> {
        let bounds = bounds_of(marks)?.inflate(SAMPLE_MARGIN, SAMPLE_MARGIN);
        let top = bounds.y0;
        let spacing = bounds.height() / f64::from(SAMPLE_STEPS);

        let mut evaluator = figure.evaluator();
        let mut levels = Vec::new();
        for step in 0..=SAMPLE_STEPS {
            let y = top + spacing * f64::from(step);
            let centre = call_pose(&mut evaluator, Point::new(0.0, y))?;
            let across = call_pose(&mut evaluator, Point::new(1.0, y))? - centre;
            levels.push(PosedLevel { centre, across });
        }
        Some(Self {
            top,
            spacing,
            levels,
        })
    }

    /// Interpolates between the levels above and below the point.
    fn bend_point(&self, point: Point) -> Point {
        let steps_down = (point.y - self.top) / self.spacing;
        let index = (steps_down as usize).min(self.levels.len() - 2);

        let above = self.levels[index].point_at(point.x);
        let below = self.levels[index + 1].point_at(point.x);
        above.lerp(below, steps_down - index as f64)
    }

    fn bend_path(&self, path: &BezPath) -> BezPath {
        let mut bent = BezPath::new();
        for (index, element) in path.iter().enumerate() {
            if let PathEl::MoveTo(point) = element {
                bent.move_to(self.bend_point(point));
            } else if let Some(segment) = path.get_seg(index) {
                self.push_bent_segment(segment, &mut bent);
            }

            // The line that closes a path was bent above, like any other segment.
            if element == PathEl::ClosePath {
                bent.close_path();
            }
        }
        bent
    }

    fn push_bent_segment(&self, segment: PathSeg, bent: &mut BezPath) {
        let cubic = match segment {
            PathSeg::Line(line) => straight(line.p0, line.p1),
            _ => segment.to_cubic(),
        };
        let height = (segment.end().y - segment.start().y).abs();
        let parts = (height / PART_HEIGHT)
            .ceil()
            .clamp(1.0, MAX_PARTS_PER_SEGMENT);

        for index in (0..parts as u8).map(f64::from) {
            let part = cubic.subsegment(index / parts..(index + 1.0) / parts);
            bent.curve_to(
                self.bend_point(part.p1),
                self.bend_point(part.p2),
                self.bend_point(part.p3),
            );
        }
    }
}

fn call_pose(evaluator: &mut Evaluator<'_>, point: Point) -> Option<Point> {
    let posed = evaluator
        .call("pose", vec![ScriptValue::Point(point)])
        .ok()?;
    posed.point().ok()
}
