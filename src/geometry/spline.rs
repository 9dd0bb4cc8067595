//! Smooth curves through points, by Hobby's method, the one that METAFONT uses.
//!
//! The direction at each point is chosen so that, to first order, the curvature is the same on
//! both sides of it. That is a tridiagonal system in the angles between directions and chords.
//! Handle lengths then follow from the two angles of a segment, and make a circular arc when
//! these are equal. So an author gives only points, and a heading where one matters.

use kurbo::{CubicBez, Point, Vec2};

use super::Curve;
use super::curve::{heading, straight, touches};

/// A point or curve that a path passes through.
pub struct Knot {
    /// Whether a curve leads here from the last stop, and not a line.
    pub curved: bool,
    pub arriving: Option<Vec2>,
    pub place: Curve,
    pub leaving: Option<Vec2>,
}

/// The path through the stops. A curve flows smoothly into a stop that is itself a curve.
pub fn join(stops: &[Knot]) -> Curve {
    let mut segments = Vec::new();
    let mut run: Vec<Point> = Vec::new();
    let mut leaving = None;
    for (index, stop) in stops.iter().enumerate() {
        let own = stop.place.segments();
        let (first, last) = (&own[0], &own[own.len() - 1]);
        let is_point = own.len() == 1 && touches(first.p0, first.p3);
        let goes_on = stops.get(index + 1).is_some_and(|next| next.curved);
        if run.last().is_none_or(|&point| !touches(point, first.p0)) {
            run.push(first.p0);
        }
        let given = stop.arriving.or(stop.leaving);
        if is_point && stop.curved && goes_on && given.is_none() {
            continue;
        }
        let arriving = if is_point {
            given
        } else {
            stop.arriving.or(Some(heading(first, 0.0)))
        };
        match run[..] {
            [from, to] if !stop.curved => segments.push(straight(from, to)),
            _ => smooth(&run, leaving, arriving, &mut segments),
        }
        segments.extend_from_slice(own);
        run = vec![last.p3];
        leaving = stop.leaving.or(if is_point {
            given
        } else {
            Some(heading(last, 1.0))
        });
    }
    Curve::new(segments)
}

fn angle_between(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

fn smooth(
    points: &[Point],
    leaving: Option<Vec2>,
    arriving: Option<Vec2>,
    out: &mut Vec<CubicBez>,
) {
    let chords: Vec<Vec2> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let count = chords.len();
    match (count, leaving.or(arriving)) {
        (0, _) => return,
        (1, None) => return out.push(straight(points[0], points[1])),
        _ => {}
    }
    let mut turns = vec![0.0; count + 1];
    for knot in 1..count {
        turns[knot] = angle_between(chords[knot - 1], chords[knot]);
    }
    // Forward elimination leaves each angle as `value - factor * next angle`.
    let mut rows = vec![match leaving {
        Some(direction) => (0.0, angle_between(chords[0], direction)),
        None => (1.0, -turns[1]),
    }];
    for knot in 1..count {
        let (before, after) = (1.0 / chords[knot - 1].hypot(), 1.0 / chords[knot].hypot());
        let (factor, value) = rows[knot - 1];
        let pivot = 2.0 * (before + after) - before * factor;
        let right = -2.0 * before * turns[knot] - after * turns[knot + 1] - before * value;
        rows.push((after / pivot, right / pivot));
    }
    let mut angles = vec![0.0; count + 1];
    angles[count] = match (arriving, rows[count - 1]) {
        (Some(direction), _) => angle_between(chords[count - 1], direction),
        (None, (factor, value)) => -value / (1.0 - factor),
    };
    for knot in (0..count).rev() {
        angles[knot] = rows[knot].1 - rows[knot].0 * angles[knot + 1];
    }
    for (knot, &chord) in chords.iter().enumerate() {
        let (start, end) = (angles[knot], -turns[knot + 1] - angles[knot + 1]);
        let turned = |angle: f64| Vec2::from_angle(chord.atan2() + angle) * chord.hypot();
        let (from, to) = (points[knot], points[knot + 1]);
        let (first, second) = (
            turned(start) * handle(start, end),
            turned(-end) * handle(end, start),
        );
        out.push(CubicBez::new(from, from + first, to - second, to));
    }
}

/// Hobby's handle length, as a share of the chord, for the angles at this end and the other.
fn handle(here: f64, there: f64) -> f64 {
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let bulge = (here.sin() - there.sin() / 16.0) * (there.sin() - here.sin() / 16.0);
    let above = 2.0 + 2f64.sqrt() * bulge * (here.cos() - there.cos());
    (above / (3.0 * (1.0 + golden * here.cos() + (1.0 - golden) * there.cos()))).min(4.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stop(degrees: f64, heading: Option<Vec2>) -> Knot {
        let point = (Vec2::from_angle(degrees.to_radians()) * 10.0).to_point();
        Knot {
            curved: true,
            arriving: None,
            place: Curve::through(&[point]),
            leaving: heading,
        }
    }

    #[test]
    fn points_of_a_circle_give_that_circle() {
        let free = [0.0, 60.0, 120.0, 180.0].map(|degrees| stop(degrees, None));
        let headed = [stop(0.0, Some(Vec2::new(0.0, 1.0))), stop(90.0, None)];
        for curve in [join(&free), join(&headed)] {
            for step in 0..=20 {
                let radius = curve.at(f64::from(step) / 20.0).0.to_vec2().hypot();
                assert!((radius - 10.0).abs() < 0.01, "{radius}");
            }
        }
    }
}
