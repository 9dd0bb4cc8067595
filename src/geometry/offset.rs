//! Curves made from other curves: parallels, ribbons, waves, blends and rounded corners.

use std::f64::consts::TAU;

use kurbo::{CubicBez, Line, ParamCurve, Point, Vec2};

use super::curve::{TOUCHING, heading, is_straight, straight, touches};
use super::{Curve, Knot, join};

/// To the left of travel as seen on the page: outwards for a curve that runs down.
fn left_of(direction: Vec2) -> Vec2 {
    Vec2::new(direction.y, -direction.x)
}

fn smooth(points: impl Iterator<Item = Point>) -> Curve {
    let stop = |point| Knot {
        curved: true,
        arriving: None,
        place: Curve::through(&[point]),
        leaving: None,
    };
    join(&points.map(stop).collect::<Vec<_>>())
}

fn fractions(steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| f64::from(step) / f64::from(steps))
}

/// A gently bent segment, moved sideways by one distance at its start and another at its end.
fn shifted(segment: &CubicBez, start: f64, end: f64) -> CubicBez {
    let from = segment.p0 + left_of(heading(segment, 0.0)) * start;
    let to = segment.p3 + left_of(heading(segment, 1.0)) * end;
    if is_straight(segment) {
        return straight(from, to);
    }
    // The handles turn and stretch as the chord does.
    let (old, new) = (segment.p3 - segment.p0, to - from);
    let change = Vec2::new(old.dot(new), old.cross(new)) / old.hypot2().max(TOUCHING * TOUCHING);
    let carry = |handle: Vec2| handle.rotate_scale(change);
    CubicBez::new(
        from,
        from + carry(segment.p1 - segment.p0),
        to + carry(segment.p2 - segment.p3),
        to,
    )
}

/// Makes two segments meet where their tangents do, unless that is far off.
fn mitre(before: &mut CubicBez, after: &mut CubicBez) {
    let tangent = |point: Point, direction: Vec2| Line::new(point, point + direction);
    let reach = 2.0 * before.p3.distance(after.p0);
    let corner = tangent(before.p3, heading(before, 1.0))
        .crossing_point(tangent(after.p0, heading(after, 0.0)))
        .filter(|corner| corner.distance(before.p3) < reach)
        .unwrap_or(before.p3.midpoint(after.p0));
    *before = match is_straight(before) {
        true => straight(before.p0, corner),
        false => CubicBez {
            p2: before.p2 + (corner - before.p3),
            p3: corner,
            ..*before
        },
    };
    *after = match is_straight(after) {
        true => straight(corner, after.p3),
        false => CubicBez {
            p0: corner,
            p1: after.p1 + (corner - after.p0),
            ..*after
        },
    };
}

impl Curve {
    /// The point at a fraction of the length, moved to the left of travel.
    pub fn aside(&self, fraction: f64, distance: f64) -> Point {
        let (point, direction) = self.at(fraction);
        point + left_of(direction) * distance
    }

    /// The parallel to the left of travel, at a distance that goes evenly from `start` to `end`.
    pub fn offset(&self, start: f64, end: f64) -> Self {
        let mut pieces = Vec::new();
        for segment in self.segments() {
            let middle = heading(segment, 0.5);
            let gentle = [0.0, 1.0]
                .iter()
                .all(|&t| heading(segment, t).dot(middle) > 0.96);
            let cuts: Vec<f64> = fractions(if gentle { 1 } else { 3 }).collect();
            pieces.extend(
                cuts.windows(2)
                    .map(|cut| segment.subsegment(cut[0]..cut[1])),
            );
        }
        let chord = |piece: &CubicBez| piece.p0.distance(piece.p3);
        let slope = (end - start) / pieces.iter().map(chord).sum::<f64>().max(TOUCHING);
        let mut distance = start;
        let mut moved = Vec::new();
        for piece in &pieces {
            let next = distance + slope * chord(piece);
            moved.push(shifted(piece, distance, next));
            distance = next;
        }
        for index in 0..pieces.len() {
            let next = (index + 1) % pieces.len();
            if touches(pieces[index].p3, pieces[next].p0)
                && let Ok([before, after]) = moved.get_disjoint_mut([index, next])
                && !touches(before.p3, after.p0)
            {
                mitre(before, after);
            }
        }
        Self::new(moved)
    }

    /// The outline of a stroke along the curve, of these widths at its start, middle and end.
    pub fn ribbon(&self, widths: [f64; 3]) -> Self {
        let [start, middle, end] = widths.map(|width| width / 2.0);
        let bulge = middle - f64::midpoint(start, end);
        let side = |sign: f64| {
            if bulge.abs() < TOUCHING {
                return self.offset(sign * start, sign * end);
            }
            let half = |t: f64| start + (end - start) * t + 4.0 * bulge * t * (1.0 - t);
            smooth(fractions(4).map(|t| self.aside(t, sign * half(t))))
        };
        side(1.0).then(&side(-1.0).reversed()).closed()
    }

    /// `count` waves that swing by `depth` to either side, first to the left.
    pub fn wave(&self, count: u32, depth: f64) -> Self {
        let swing = |t: f64| depth * (t * f64::from(count) * TAU).sin();
        smooth(fractions(count * 4).map(|t| self.aside(t, swing(t))))
    }

    /// `count` arches that stand out by `depth` to the left.
    pub fn scallop(&self, count: u32, depth: f64) -> Self {
        let feet: Vec<Point> = fractions(count).map(|t| self.at(t).0).collect();
        Self::new(feet.windows(2).map(|pair| {
            let (from, to) = (pair[0], pair[1]);
            let rise = left_of(heading(&straight(from, to), 0.5)) * (depth * 4.0 / 3.0);
            CubicBez::new(
                from,
                from.lerp(to, 0.1) + rise,
                from.lerp(to, 0.9) + rise,
                to,
            )
        }))
    }

    /// The curve that lies a fraction of the way from this one to `other`.
    pub fn blend(&self, other: &Self, share: f64) -> Self {
        smooth(fractions(10).map(|t| self.at(t).0.lerp(other.at(t).0, share)))
    }

    /// Each corner cut off by an arc that starts `radius` before it.
    pub fn rounded(&self, radius: f64) -> Self {
        let segments = self.segments();
        let next = |index: usize| (index + 1) % segments.len();
        let is_corner = |index: usize| {
            let (before, after) = (&segments[index], &segments[next(index)]);
            touches(before.p3, after.p0) && heading(before, 1.0).dot(heading(after, 0.0)) < 0.98
        };
        let trim = |index: usize| {
            let segment = &segments[index];
            let share = (radius / segment.p0.distance(segment.p3).max(TOUCHING)).clamp(0.0, 0.5);
            let cut = |corner: usize| if is_corner(corner) { share } else { 0.0 };
            let last = (index + segments.len() - 1) % segments.len();
            segment.subsegment(cut(last)..1.0 - cut(index))
        };
        Self::new((0..segments.len()).flat_map(|index| {
            let (kept, corner) = (trim(index), segments[index].p3);
            let arc = is_corner(index).then(|| {
                let to = trim(next(index)).p0;
                CubicBez::new(
                    kept.p3,
                    kept.p3.lerp(corner, 0.58),
                    to.lerp(corner, 0.58),
                    to,
                )
            });
            [kept].into_iter().chain(arc)
        }))
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;

    #[test]
    fn the_parallel_of_a_circle_is_a_circle() {
        let outer = Curve::ellipse(Point::ZERO, Vec2::new(5.0, 5.0)).offset(2.0, 2.0);
        for t in fractions(30) {
            assert!((outer.at(t).0.to_vec2().hypot() - 7.0).abs() < 0.01);
        }
    }

    #[test]
    fn a_square_keeps_its_corners_when_offset_and_loses_them_when_rounded() {
        let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)].map(Point::from);
        let square = Curve::through(&corners).closed();
        assert!((square.offset(-1.0, -1.0).to_path().area().abs() - 64.0).abs() < 1e-6);
        let lost = 100.0 - square.rounded(2.0).to_path().area().abs();
        assert!((lost - (16.0 - 2.0 * TAU)).abs() < 0.4, "{lost}");
    }
}
