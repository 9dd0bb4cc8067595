//! The path value of the drawing language, and places along it.

use std::rc::Rc;

use kurbo::{
    Affine, BezPath, CubicBez, Line, ParamCurve, ParamCurveArclen, ParamCurveDeriv,
    ParamCurveNearest, PathSeg, Point, Vec2,
};

/// Points closer than this are the same point.
pub(super) const TOUCHING: f64 = 1e-3;
const ACCURACY: f64 = 5e-3;

/// One or more cubic segments. Where one does not start at the end of the last, the pen lifts.
#[derive(Debug, Clone)]
pub struct Curve(Rc<[CubicBez]>);

pub fn straight(from: Point, to: Point) -> CubicBez {
    CubicBez::new(from, from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to)
}

/// Whether the segment is a line that is travelled at an even pace.
pub(super) fn is_straight(segment: &CubicBez) -> bool {
    let line = straight(segment.p0, segment.p3);
    (line.p1 - segment.p1).hypot2() + (line.p2 - segment.p2).hypot2() < TOUCHING * TOUCHING
}

pub(super) fn touches(a: Point, b: Point) -> bool {
    a.distance_squared(b) < TOUCHING * TOUCHING
}

/// The unit direction of travel, which is downwards where the segment stands still.
pub(super) fn heading(segment: &CubicBez, t: f64) -> Vec2 {
    let speed = segment.deriv().eval(t.clamp(1e-6, 1.0 - 1e-6)).to_vec2();
    if speed.hypot2() > 1e-18 {
        speed.normalize()
    } else {
        Vec2::new(0.0, 1.0)
    }
}

fn length(segment: &CubicBez) -> f64 {
    if is_straight(segment) {
        segment.p0.distance(segment.p3)
    } else {
        segment.arclen(ACCURACY)
    }
}

/// A segment of a curve and a parameter on it.
type Spot = (usize, f64);

impl Curve {
    /// Segments of no length are dropped, as they have no direction, but one always stays.
    pub fn new(segments: impl IntoIterator<Item = CubicBez>) -> Self {
        let mut first = Point::ZERO;
        let mut kept: Vec<CubicBez> = segments
            .into_iter()
            .inspect(|segment| first = segment.p0)
            .filter(|s| !(touches(s.p0, s.p3) && touches(s.p0, s.p1)))
            .collect();
        if kept.is_empty() {
            kept.push(straight(first, first));
        }
        Self(kept.into())
    }

    pub fn through(points: &[Point]) -> Self {
        let dot = points.first().map(|&point| straight(point, point));
        Self::new(
            dot.into_iter()
                .chain(points.windows(2).map(|pair| straight(pair[0], pair[1]))),
        )
    }

    pub fn ellipse(centre: Point, radii: Vec2) -> Self {
        // The handle length that makes a cubic closest to a quarter circle.
        const HANDLE: f64 = 0.552_284_75;
        let quarter = CubicBez::new((1.0, 0.0), (1.0, HANDLE), (HANDLE, 1.0), (0.0, 1.0));
        let place = Affine::scale_non_uniform(radii.x, radii.y).then_translate(centre.to_vec2());
        let turns = [0.0, 90.0, 180.0, 270.0].map(|turn: f64| Affine::rotate(turn.to_radians()));
        Self::new(turns.map(|turn| place * turn * quarter))
    }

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
        self.0.iter().map(length).sum()
    }

    pub fn reversed(&self) -> Self {
        Self::new(
            self.0
                .iter()
                .rev()
                .map(|s| CubicBez::new(s.p3, s.p2, s.p1, s.p0)),
        )
    }

    pub fn transformed(&self, affine: Affine) -> Self {
        Self::new(self.0.iter().map(|&segment| affine * segment))
    }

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

    pub fn closed(&self) -> Self {
        self.then(&Self::through(&[self.start()]))
    }

    fn spot(&self, fraction: f64) -> Spot {
        let last = (self.0.len() - 1, 1.0);
        if fraction <= 0.0 || fraction >= 1.0 {
            return if fraction <= 0.0 { (0, 0.0) } else { last };
        }
        let lengths: Vec<f64> = self.0.iter().map(length).collect();
        let mut left = fraction * lengths.iter().sum::<f64>();
        for (index, (segment, &length)) in self.0.iter().zip(&lengths).enumerate() {
            if left < length {
                let even = is_straight(segment);
                return (
                    index,
                    if even {
                        left / length
                    } else {
                        segment.inv_arclen(left, ACCURACY)
                    },
                );
            }
            left -= length;
        }
        last
    }

    /// The point at a fraction of the length, and the direction there. Beyond its ends a curve
    /// runs straight on.
    pub fn at(&self, fraction: f64) -> (Point, Vec2) {
        let (index, t) = self.spot(fraction);
        let direction = heading(&self.0[index], t);
        let beyond = fraction - fraction.clamp(0.0, 1.0);
        let extra = if beyond == 0.0 {
            0.0
        } else {
            beyond * self.length()
        };
        (self.0[index].eval(t) + direction * extra, direction)
    }

    fn between(&self, from: Spot, to: Spot) -> Self {
        Self::new((from.0..=to.0).map(|index| {
            let start = if index == from.0 { from.1 } else { 0.0 };
            self.0[index].subsegment(start..if index == to.0 { to.1 } else { 1.0 })
        }))
    }

    /// The stretch between two fractions of the length, backwards if `to` comes first.
    pub fn part(&self, from: f64, to: f64) -> Self {
        if to < from {
            return self.part(to, from).reversed();
        }
        let end = |fraction: f64| Self::through(&[self.at(fraction).0]);
        if from >= 1.0 || to <= 0.0 {
            return end(from).then(&end(to));
        }
        end(from)
            .then(&self.between(self.spot(from), self.spot(to)))
            .then(&end(to))
    }

    /// Where `side` first changes sign along the curve, or else the end where it is nearer zero.
    fn crossing(&self, side: impl Fn(Point) -> f64) -> Spot {
        const STEPS: u8 = 6;
        let first = side(self.start());
        if first == 0.0 {
            return (0, 0.0);
        }
        for (index, segment) in self.0.iter().enumerate() {
            let crossed = |t: f64| side(segment.eval(t)) * first <= 0.0;
            let step = 1.0 / f64::from(STEPS);
            if let Some(mut high) = (1..=STEPS)
                .map(|n| f64::from(n) * step)
                .find(|&t| crossed(t))
            {
                let mut low = high - step;
                for _ in 0..24 {
                    let middle = f64::midpoint(low, high);
                    *(if crossed(middle) { &mut high } else { &mut low }) = middle;
                }
                return (index, high);
            }
        }
        if first.abs() < side(self.end()).abs() {
            (0, 0.0)
        } else {
            (self.0.len() - 1, 1.0)
        }
    }

    /// The curve before and after the first place where `side` changes sign.
    pub fn split(&self, side: impl Fn(Point) -> f64) -> (Self, Self) {
        let spot = self.crossing(side);
        (
            self.between((0, 0.0), spot),
            self.between(spot, (self.0.len() - 1, 1.0)),
        )
    }

    /// The first point where `side` changes sign.
    pub fn point_where(&self, side: impl Fn(Point) -> f64) -> Point {
        let (index, t) = self.crossing(side);
        self.0[index].eval(t)
    }

    fn chords(&self) -> impl Iterator<Item = Line> {
        self.0.iter().flat_map(|segment| {
            let steps: u8 = if is_straight(segment) { 1 } else { 12 };
            let point = move |step: u8| segment.eval(f64::from(step) / f64::from(steps));
            (0..steps).map(move |step| Line::new(point(step), point(step + 1)))
        })
    }

    /// The fraction of the length at which the curve first crosses `other`, or else comes
    /// closest to it.
    pub fn meeting(&self, other: &Self) -> f64 {
        let others: Vec<Line> = other.chords().collect();
        let total: f64 = self.chords().map(Line::length).sum::<f64>().max(TOUCHING);
        let (mut travelled, mut closest) = (0.0, (f64::INFINITY, 0.0));
        for chord in self.chords() {
            let (along, length) = (chord.p1 - chord.p0, chord.length().max(TOUCHING));
            for target in &others {
                let (across, gap) = (target.p1 - target.p0, target.p0 - chord.p0);
                let turn = along.cross(across);
                let (here, there) = (gap.cross(across) / turn, gap.cross(along) / turn);
                if (0.0..=1.0).contains(&here) && (0.0..=1.0).contains(&there) {
                    return (travelled + here * length) / total;
                }
                // Lines that do not cross come closest at an end of one of them.
                let foot = |end: Point| chord.nearest(end, ACCURACY).t;
                for t in [0.0, 1.0, foot(target.p0), foot(target.p1)] {
                    let distance = target.nearest(chord.eval(t), ACCURACY).distance_sq;
                    if distance < closest.0 {
                        closest = (distance, (travelled + t * length) / total);
                    }
                }
            }
            travelled += length;
        }
        closest.1
    }

    /// As a path for the writers, in which a run that returns to its start is closed.
    pub fn to_path(&self) -> BezPath {
        let mut path = BezPath::new();
        for run in self.0.chunk_by(|a, b| touches(a.p3, b.p0)) {
            path.move_to(run[0].p0);
            for segment in run {
                let line = PathSeg::Line(Line::new(segment.p0, segment.p3));
                path.push(
                    if is_straight(segment) {
                        line
                    } else {
                        (*segment).into()
                    }
                    .as_path_el(),
                );
            }
            if touches(run[0].p0, run[run.len() - 1].p3) {
                path.close_path();
            }
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn corner() -> Curve {
        Curve::through(&[(0.0, 0.0), (3.0, 0.0), (3.0, 7.0)].map(Point::from))
    }

    #[test]
    fn fractions_are_of_the_length_and_run_on_past_the_ends() {
        assert!(touches(corner().at(0.5).0, Point::new(3.0, 2.0)));
        assert!(touches(corner().at(1.2).0, Point::new(3.0, 9.0)));
        let part = corner().part(0.5, -0.1);
        assert!(touches(part.end(), Point::new(-1.0, 0.0)) && (part.length() - 6.0).abs() < 1e-6);
    }

    #[test]
    fn a_curve_that_stops_short_of_another_meets_it_at_its_end() {
        let beyond = Curve::through(&[Point::new(-30.0, 7.01), Point::new(30.0, 7.5)]);
        assert!((corner().meeting(&beyond) - 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_circle_has_its_known_length_and_crossings() {
        let circle = Curve::ellipse(Point::ZERO, Vec2::new(5.0, 5.0));
        assert!((circle.length() - 10.0 * PI).abs() < 0.02);
        assert!(
            circle
                .point_where(|p| p.y - 3.0)
                .distance(Point::new(4.0, 3.0))
                < 0.01
        );
        let diagonal = Curve::through(&[Point::ZERO, Point::new(9.0, 9.0)]);
        assert!((circle.meeting(&diagonal) - 0.125).abs() < 0.002);
    }
}
