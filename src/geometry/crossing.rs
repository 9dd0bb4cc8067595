//! Finds where a curve crosses a boundary or another curve.

use kurbo::{Line, ParamCurve, ParamCurveNearest, Point};

use super::curve::{Curve, CurvePosition};
use super::segment::{ACCURACY, TOUCH_DISTANCE, is_straight};

/// A segment is sampled so many times in the search for a change of sign.
const SAMPLES_PER_SEGMENT: u8 = 6;
const BISECTIONS: u8 = 24;

/// So many lines stand for a bent segment when two curves are compared.
const CHORDS_PER_SEGMENT: u8 = 12;

impl Curve {
    /// The curve before and after the first point where `side` changes sign.
    pub fn split(&self, side: impl Fn(Point) -> f64) -> (Self, Self) {
        let crossing = self.first_sign_change(side);
        let before = self.between(CurvePosition::START, crossing);
        let after = self.between(crossing, self.end_position());
        (before, after)
    }

    /// The first point where `side` changes sign, or else the end where it is nearer to zero.
    pub fn point_where(&self, side: impl Fn(Point) -> f64) -> Point {
        let crossing = self.first_sign_change(side);
        self.segments()[crossing.segment].eval(crossing.t)
    }

    /// Where `side` first changes sign, or else the end where it is nearer to zero.
    fn first_sign_change(&self, side: impl Fn(Point) -> f64) -> CurvePosition {
        let at_start = side(self.start());
        if at_start == 0.0 {
            return CurvePosition::START;
        }

        for (index, segment) in self.segments().iter().enumerate() {
            if let Some(t) = first_parameter_where(|t| side(segment.eval(t)) * at_start <= 0.0) {
                return CurvePosition { segment: index, t };
            }
        }

        if at_start.abs() < side(self.end()).abs() {
            CurvePosition::START
        } else {
            self.end_position()
        }
    }

    /// The fraction of the length at which the curve first crosses `other`, or else comes closest
    /// to it.
    pub fn meeting(&self, other: &Self) -> f64 {
        let targets: Vec<Line> = other.chords().collect();
        let total = self
            .chords()
            .map(Line::length)
            .sum::<f64>()
            .max(TOUCH_DISTANCE);

        let mut travelled = 0.0;
        let mut least_squared_distance = f64::INFINITY;
        let mut closest_fraction = 0.0;
        for chord in self.chords() {
            let length = chord.length().max(TOUCH_DISTANCE);
            for &target in &targets {
                if let Some(t) = crossing_parameter(chord, target) {
                    return (travelled + t * length) / total;
                }

                // Lines that do not cross come closest at an end of one of them.
                let facing_start = chord.nearest(target.p0, ACCURACY).t;
                let facing_end = chord.nearest(target.p1, ACCURACY).t;
                for t in [0.0, 1.0, facing_start, facing_end] {
                    let squared_distance = target.nearest(chord.eval(t), ACCURACY).distance_sq;
                    if squared_distance < least_squared_distance {
                        least_squared_distance = squared_distance;
                        closest_fraction = (travelled + t * length) / total;
                    }
                }
            }
            travelled += length;
        }
        closest_fraction
    }

    /// The curve as short straight lines.
    fn chords(&self) -> impl Iterator<Item = Line> {
        self.segments().iter().flat_map(|segment| {
            let count = if is_straight(segment) {
                1
            } else {
                CHORDS_PER_SEGMENT
            };
            (0..count).map(move |index| {
                let from = f64::from(index) / f64::from(count);
                let to = f64::from(index + 1) / f64::from(count);
                Line::new(segment.eval(from), segment.eval(to))
            })
        })
    }
}

/// The first parameter up to 1 for which `holds` is true. Even samples bracket it, and bisection
/// narrows the bracket.
fn first_parameter_where(holds: impl Fn(f64) -> bool) -> Option<f64> {
    let step = 1.0 / f64::from(SAMPLES_PER_SEGMENT);
    let mut samples = (1..=SAMPLES_PER_SEGMENT).map(|index| f64::from(index) * step);
    let mut high = samples.find(|&t| holds(t))?;
    let mut low = high - step;

    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(low, high);
        if holds(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    Some(high)
}

/// How far along `line` it crosses `other`, from 0 to 1, if the two cross between their ends.
fn crossing_parameter(line: Line, other: Line) -> Option<f64> {
    let along_line = line.p1 - line.p0;
    let along_other = other.p1 - other.p0;
    let gap = other.p0 - line.p0;

    // This is Cramer's rule. Parallel lines divide by zero, and so fall outside the range.
    let determinant = along_line.cross(along_other);
    let on_line = gap.cross(along_other) / determinant;
    let on_other = gap.cross(along_line) / determinant;

    let is_between_ends = (0.0..=1.0).contains(&on_line) && (0.0..=1.0).contains(&on_other);
    is_between_ends.then_some(on_line)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use kurbo::Vec2;

    use super::*;

    #[test]
    fn a_curve_that_stops_short_of_another_meets_it_at_its_end() {
        let corner = Curve::polyline(&[(0.0, 0.0), (3.0, 0.0), (3.0, 7.0)].map(Point::from));
        let beyond = Curve::polyline(&[Point::new(-30.0, 7.01), Point::new(30.0, 7.5)]);
        assert!((corner.meeting(&beyond) - 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_circle_has_its_known_length_and_crossings() {
        let circle = Curve::ellipse(Point::ZERO, Vec2::new(5.0, 5.0));
        assert!((circle.length() - 10.0 * PI).abs() < 0.02);

        let crossing = circle.point_where(|point| point.y - 3.0);
        assert!(crossing.distance(Point::new(4.0, 3.0)) < 0.01);

        let diagonal = Curve::polyline(&[Point::ZERO, Point::new(9.0, 9.0)]);
        assert!((circle.meeting(&diagonal) - 0.125).abs() < 0.002);
    }
}
