//! Smooth curves through points, by Hobby's method, the one that METAFONT uses.
//!
//! The direction at each point is chosen so that, to first order, the curvature is the same on
//! both sides of it. That is a tridiagonal system in the angles between directions and chords.
//! Handle lengths then follow from the two angles of a segment, and make a circular arc when
//! these are equal. So an author gives only points, and a heading where one matters.

use kurbo::{CubicBez, Point, Vec2};

use super::curve::Curve;
use super::segment::{direction, straight, touches};

/// The longest handle, in chords. Hobby's formula grows without bound as a segment doubles back.
const MAX_HANDLE_LENGTH: f64 = 4.0;

/// A point or curve that a path passes through.
pub struct Knot {
    /// Whether a curve leads here from the last knot, and not a line.
    pub curved: bool,
    /// The direction in which the path must arrive.
    pub arriving: Option<Vec2>,
    pub through: Curve,
    /// The direction in which the path must leave.
    pub leaving: Option<Vec2>,
}

/// The path through the knots. A curve flows smoothly into a knot that is itself a curve.
pub fn join(knots: &[Knot]) -> Curve {
    let mut segments = Vec::new();
    // The points that are not yet joined, and the direction in which to leave the first of them.
    let mut pending: Vec<Point> = Vec::new();
    let mut leaving = None;

    for (index, knot) in knots.iter().enumerate() {
        let knot_segments = knot.through.segments();
        let first = &knot_segments[0];
        let last = &knot_segments[knot_segments.len() - 1];
        if pending
            .last()
            .is_none_or(|&point| !touches(point, first.p0))
        {
            pending.push(first.p0);
        }

        // A point between two curves, with no heading, is solved together with its neighbours.
        let is_point = knot_segments.len() == 1 && touches(first.p0, first.p3);
        let curves_on = knots.get(index + 1).is_some_and(|next| next.curved);
        let heading = knot.arriving.or(knot.leaving);
        if is_point && knot.curved && curves_on && heading.is_none() {
            continue;
        }

        // Any other knot ends a spline. A point's one heading serves for both of its sides.
        let arriving = if is_point {
            heading
        } else {
            knot.arriving.or(Some(direction(first, 0.0)))
        };
        match pending[..] {
            [from, to] if !knot.curved => segments.push(straight(from, to)),
            _ => push_spline(&pending, leaving, arriving, &mut segments),
        }
        segments.extend_from_slice(knot_segments);

        pending = vec![last.p3];
        leaving = if is_point {
            knot.leaving.or(heading)
        } else {
            knot.leaving.or(Some(direction(last, 1.0)))
        };
    }
    Curve::new(segments)
}

/// The smooth curve through points that have no headings.
pub(super) fn smooth_through(points: impl Iterator<Item = Point>) -> Curve {
    let knots = points.map(|point| Knot {
        curved: true,
        arriving: None,
        through: Curve::point(point),
        leaving: None,
    });
    join(&knots.collect::<Vec<_>>())
}

/// Adds the segments of one spline, which leaves its first point and arrives at its last in the
/// directions given.
fn push_spline(
    points: &[Point],
    leaving: Option<Vec2>,
    arriving: Option<Vec2>,
    segments: &mut Vec<CubicBez>,
) {
    let chords: Vec<Vec2> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    if chords.is_empty() {
        return;
    }
    if chords.len() == 1 && leaving.is_none() && arriving.is_none() {
        segments.push(straight(points[0], points[1]));
        return;
    }

    // The chords turn by these angles at the points, and by none at the two ends.
    let mut turns = vec![0.0; points.len()];
    for index in 1..chords.len() {
        turns[index] = angle_between(chords[index - 1], chords[index]);
    }
    let angles = solve_angles(&chords, &turns, leaving, arriving);

    // `theta` and `phi` are Hobby's names for the angles at the two ends of a chord.
    for (index, &chord) in chords.iter().enumerate() {
        let theta = angles[index];
        let phi = -turns[index + 1] - angles[index + 1];
        let first_handle = turned(chord, theta) * handle_length(theta, phi);
        let second_handle = turned(chord, -phi) * handle_length(phi, theta);

        let from = points[index];
        let to = points[index + 1];
        segments.push(CubicBez::new(
            from,
            from + first_handle,
            to - second_handle,
            to,
        ));
    }
}

/// One equation after forward elimination: an angle is `constant - factor * the next angle`.
#[derive(Clone, Copy)]
struct Equation {
    factor: f64,
    constant: f64,
}

/// For each point, the angle from its chord to the curve's direction. The tridiagonal system is
/// solved by the Thomas algorithm. At an end with no heading, the segment is a circular arc.
fn solve_angles(
    chords: &[Vec2],
    turns: &[f64],
    leaving: Option<Vec2>,
    arriving: Option<Vec2>,
) -> Vec<f64> {
    let count = chords.len();

    // Eliminate forwards.
    let mut equations = vec![match leaving {
        Some(heading) => Equation {
            factor: 0.0,
            constant: angle_between(chords[0], heading),
        },
        None => Equation {
            factor: 1.0,
            constant: -turns[1],
        },
    }];
    for index in 1..count {
        let previous = equations[index - 1];
        let before = 1.0 / chords[index - 1].hypot();
        let after = 1.0 / chords[index].hypot();
        let pivot = 2.0 * (before + after) - before * previous.factor;
        let right_side =
            -2.0 * before * turns[index] - after * turns[index + 1] - before * previous.constant;
        equations.push(Equation {
            factor: after / pivot,
            constant: right_side / pivot,
        });
    }

    // Substitute backwards.
    let mut angles = vec![0.0; count + 1];
    let last = equations[count - 1];
    angles[count] = match arriving {
        Some(heading) => angle_between(chords[count - 1], heading),
        None => -last.constant / (1.0 - last.factor),
    };
    for index in (0..count).rev() {
        angles[index] = equations[index].constant - equations[index].factor * angles[index + 1];
    }
    angles
}

/// Hobby's handle length, as a share of the chord, for the angles at this end and the other.
fn handle_length(here: f64, there: f64) -> f64 {
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let bulge = (here.sin() - there.sin() / 16.0) * (there.sin() - here.sin() / 16.0);
    let numerator = 2.0 + 2f64.sqrt() * bulge * (here.cos() - there.cos());
    let denominator = 3.0 * (1.0 + golden * here.cos() + (1.0 - golden) * there.cos());
    (numerator / denominator).min(MAX_HANDLE_LENGTH)
}

/// In radians, from -π to π.
fn angle_between(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

fn turned(vector: Vec2, radians: f64) -> Vec2 {
    Vec2::from_angle(vector.atan2() + radians) * vector.hypot()
}

#[cfg(test)]
mod tests {
    use super::*;

    const RADIUS: f64 = 10.0;

    fn on_circle(degrees: f64, leaving: Option<Vec2>) -> Knot {
        let point = (Vec2::from_angle(degrees.to_radians()) * RADIUS).to_point();
        Knot {
            curved: true,
            arriving: None,
            through: Curve::point(point),
            leaving,
        }
    }

    #[test]
    fn points_of_a_circle_give_that_circle() {
        let free = [0.0, 60.0, 120.0, 180.0].map(|degrees| on_circle(degrees, None));
        let downwards = Vec2::new(0.0, 1.0);
        let headed = [on_circle(0.0, Some(downwards)), on_circle(90.0, None)];

        for curve in [join(&free), join(&headed)] {
            for step in 0..=20 {
                let radius = curve.point_at(f64::from(step) / 20.0).to_vec2().hypot();
                assert!((radius - RADIUS).abs() < 0.01, "{radius}");
            }
        }
    }
}
