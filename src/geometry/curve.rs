//! The curve type: how one is built, measured, and cut by fractions of its length.

use std::rc::Rc;

use kurbo::{Affine, BezPath, CubicBez, ParamCurve, ParamCurveArclen, Point, Vec2};

use super::segment::{ACCURACY, arc_length, direction, is_straight, straight, touches};

/// One or more cubic segments. Where one does not start at the end of the last, the pen lifts.
///
/// A clone shares its segments, so it is cheap.
#[derive(Debug, Clone)]
pub struct Curve(Rc<[CubicBez]>);

/// A position on a curve.
#[derive(Clone, Copy)]
pub(super) struct CurvePosition {
    /// The index of a segment.
    pub segment: usize,
    /// The Bézier parameter on that segment, from 0 to 1.
    pub t: f64,
}

impl CurvePosition {
    pub const START: Self = Self { segment: 0, t: 0.0 };
}

impl Curve {
    /// Segments of no length are dropped, as they have no direction. If all are, the curve is a
    /// single point.
    pub fn new(segments: impl IntoIterator<Item = CubicBez>) -> Self {
        let segments = segments.into_iter();
        let mut kept = Vec::with_capacity(segments.size_hint().0);
        let mut last_start = Point::ZERO;
        for segment in segments {
            last_start = segment.p0;
            let is_point = touches(segment.p0, segment.p3) && touches(segment.p0, segment.p1);
            if !is_point {
                kept.push(segment);
            }
        }

        if kept.is_empty() {
            kept.push(straight(last_start, last_start));
        }
        Self(kept.into())
    }

    /// A curve of no length.
    pub fn point(point: Point) -> Self {
        Self::new([straight(point, point)])
    }

    /// Straight lines from each point to the next.
    pub fn polyline(points: &[Point]) -> Self {
        match *points {
            [only] => Self::point(only),
            _ => Self::new(points.windows(2).map(|pair| straight(pair[0], pair[1]))),
        }
    }

    /// It starts on the right, and runs clockwise on the page.
    pub fn ellipse(centre: Point, radii: Vec2) -> Self {
        // The handle length that makes a cubic closest to a quarter circle.
        const HANDLE: f64 = 0.552_284_75;

        let quarter = CubicBez::new((1.0, 0.0), (1.0, HANDLE), (HANDLE, 1.0), (0.0, 1.0));
        let fit = Affine::scale_non_uniform(radii.x, radii.y).then_translate(centre.to_vec2());
        let turns = [0.0, 90.0, 180.0, 270.0].map(|turn: f64| Affine::rotate(turn.to_radians()));
        Self::new(turns.map(|turn| fit * turn * quarter))
    }

    /// There is always at least one.
    pub fn segments(&self) -> &[CubicBez] {
        &self.0
    }

    pub fn start(&self) -> Point {
        self.0[0].p0
    }

    pub fn end(&self) -> Point {
        self.0[self.0.len() - 1].p3
    }

    pub fn length(&self) -> f64 {
        self.0.iter().map(arc_length).sum()
    }

    pub fn reversed(&self) -> Self {
        let backwards = self.0.iter().rev();
        Self::new(backwards.map(|s| CubicBez::new(s.p3, s.p2, s.p1, s.p0)))
    }

    pub fn transformed(&self, affine: Affine) -> Self {
        Self::new(self.0.iter().map(|&segment| affine * segment))
    }

    /// Reflected in the line x = 0.
    pub fn mirrored(&self) -> Self {
        self.transformed(Affine::FLIP_X)
    }

    /// Both curves, with the pen lifted between them.
    pub fn beside(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(other.0.iter()).copied())
    }

    /// Both curves, with a line between them.
    pub fn then(&self, other: &Self) -> Self {
        let link = straight(self.end(), other.start());
        Self::new(self.0.iter().chain([&link]).chain(other.0.iter()).copied())
    }

    /// With a line from its end back to its start.
    pub fn closed(&self) -> Self {
        self.then(&Self::point(self.start()))
    }

    pub(super) fn end_position(&self) -> CurvePosition {
        CurvePosition {
            segment: self.0.len() - 1,
            t: 1.0,
        }
    }

    /// The position at a fraction of the length, or the nearer end if that is beyond the curve.
    fn position_at(&self, fraction: f64) -> CurvePosition {
        if fraction <= 0.0 {
            return CurvePosition::START;
        }
        if fraction >= 1.0 {
            return self.end_position();
        }

        let lengths: Vec<f64> = self.0.iter().map(arc_length).collect();
        let mut remaining = fraction * lengths.iter().sum::<f64>();
        for (index, (segment, &length)) in self.0.iter().zip(&lengths).enumerate() {
            if remaining < length {
                let t = if is_straight(segment) {
                    remaining / length
                } else {
                    segment.inv_arclen(remaining, ACCURACY)
                };
                return CurvePosition { segment: index, t };
            }
            remaining -= length;
        }
        self.end_position()
    }

    /// The point at a fraction of the length, and the unit direction of travel there. Beyond its
    /// ends a curve runs straight on.
    pub fn point_and_direction_at(&self, fraction: f64) -> (Point, Vec2) {
        let position = self.position_at(fraction);
        let segment = &self.0[position.segment];
        let direction = direction(segment, position.t);

        let fraction_beyond = fraction - fraction.clamp(0.0, 1.0);
        let distance_beyond = if fraction_beyond == 0.0 {
            0.0
        } else {
            fraction_beyond * self.length()
        };
        let point = segment.eval(position.t) + direction * distance_beyond;
        (point, direction)
    }

    /// The point at a fraction of the length. Beyond its ends a curve runs straight on.
    pub fn point_at(&self, fraction: f64) -> Point {
        let (point, _) = self.point_and_direction_at(fraction);
        point
    }

    /// The stretch between two positions, of which `from` must come first.
    pub(super) fn between(&self, from: CurvePosition, to: CurvePosition) -> Self {
        Self::new((from.segment..=to.segment).map(|index| {
            let start = if index == from.segment { from.t } else { 0.0 };
            let end = if index == to.segment { to.t } else { 1.0 };
            self.0[index].subsegment(start..end)
        }))
    }

    /// The stretch between two fractions of the length, backwards if `to` comes first. It runs
    /// straight on where a fraction is beyond the curve.
    pub fn part(&self, from: f64, to: f64) -> Self {
        if to < from {
            return self.part(to, from).reversed();
        }

        let start = Self::point(self.point_at(from));
        let end = Self::point(self.point_at(to));
        let is_wholly_beyond = from >= 1.0 || to <= 0.0;
        if is_wholly_beyond {
            return start.then(&end);
        }

        let within = self.between(self.position_at(from), self.position_at(to));
        start.then(&within).then(&end)
    }

    /// As a path for the writers. A run of segments that returns to its start is closed.
    pub fn to_path(&self) -> BezPath {
        let mut path = BezPath::new();
        for run in self.0.chunk_by(|a, b| touches(a.p3, b.p0)) {
            let start = run[0].p0;
            let end = run[run.len() - 1].p3;

            path.move_to(start);
            for segment in run {
                if is_straight(segment) {
                    path.line_to(segment.p3);
                } else {
                    path.curve_to(segment.p1, segment.p2, segment.p3);
                }
            }
            if touches(start, end) {
                path.close_path();
            }
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_are_of_the_length_and_run_on_past_the_ends() {
        let corner = Curve::polyline(&[(0.0, 0.0), (3.0, 0.0), (3.0, 7.0)].map(Point::from));
        assert!(touches(corner.point_at(0.5), Point::new(3.0, 2.0)));
        assert!(touches(corner.point_at(1.2), Point::new(3.0, 9.0)));

        let part = corner.part(0.5, -0.1);
        assert!(touches(part.end(), Point::new(-1.0, 0.0)));
        assert!((part.length() - 6.0).abs() < 1e-6);
    }
}
