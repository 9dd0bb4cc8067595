//! Curves made from other curves: parallels, ribbons, waves, blends and rounded corners.
//!
//! "Left" is to the left of travel as seen on the page, which is outwards for a curve that runs
//! down.

use std::f64::consts::TAU;

use kurbo::{CubicBez, Line, ParamCurve, Point, Vec2};

use super::curve::Curve;
use super::segment::{TOUCH_DISTANCE, chord_length, direction, is_straight, straight, touches};
use super::spline::smooth_through;

/// A segment that turns by less than this cosine, about 16°, from its middle to each end can be
/// offset whole. One that turns more is first cut into [`PARTS_OF_SHARP_BEND`].
const GENTLE_BEND_COSINE: f64 = 0.96;
const PARTS_OF_SHARP_BEND: u32 = 3;

/// Segments that meet at a smaller cosine than this, about 11°, make a corner.
const CORNER_COSINE: f64 = 0.98;
/// The handles of a rounded corner reach this share of the way to the corner.
const CORNER_HANDLE_SHARE: f64 = 0.58;

// Shapes with no exact form are sampled at so many even steps, and a spline joins the samples.
const STEPS_PER_RIBBON: u32 = 4;
const STEPS_PER_WAVE: u32 = 4;
const STEPS_PER_BLEND: u32 = 10;

impl Curve {
    /// The point at a fraction of the length, moved to the left by `distance`.
    pub fn point_aside(&self, fraction: f64, distance: f64) -> Point {
        let (point, direction) = self.point_and_direction_at(fraction);
        point + left_of(direction) * distance
    }

    /// The parallel to the left, at a distance that goes evenly from `start` to `end`.
    pub fn offset(&self, start: f64, end: f64) -> Self {
        let parts = self.gentle_parts();
        let total = parts.iter().map(chord_length).sum::<f64>();
        let slope = (end - start) / total.max(TOUCH_DISTANCE);

        // Move each part by itself.
        let mut distance = start;
        let mut moved = Vec::new();
        for part in &parts {
            let next_distance = distance + slope * chord_length(part);
            moved.push(shifted(part, distance, next_distance));
            distance = next_distance;
        }

        // Close the gaps that opened at corners, including the one where a loop ends.
        for index in 0..parts.len() {
            let next = (index + 1) % parts.len();
            let were_joined = touches(parts[index].p3, parts[next].p0);
            if were_joined
                && let Ok([before, after]) = moved.get_disjoint_mut([index, next])
                && !touches(before.p3, after.p0)
            {
                mitre(before, after);
            }
        }
        Self::new(moved)
    }

    /// The segments, with each sharply bent one cut into parts.
    fn gentle_parts(&self) -> Vec<CubicBez> {
        let mut parts = Vec::new();
        for segment in self.segments() {
            let middle = direction(segment, 0.5);
            let is_gentle = direction(segment, 0.0).dot(middle) > GENTLE_BEND_COSINE
                && direction(segment, 1.0).dot(middle) > GENTLE_BEND_COSINE;
            let count = if is_gentle { 1 } else { PARTS_OF_SHARP_BEND };

            for (from, to) in fractions(count).zip(fractions(count).skip(1)) {
                parts.push(segment.subsegment(from..to));
            }
        }
        parts
    }

    /// The outline of a strip along the curve, with these widths at its start, middle and end.
    pub fn ribbon(&self, widths: [f64; 3]) -> Self {
        let half_widths = widths.map(|width| width / 2.0);
        let left = self.ribbon_edge(half_widths, 1.0);
        let right = self.ribbon_edge(half_widths, -1.0);
        left.then(&right.reversed()).closed()
    }

    /// One edge of a ribbon. `sign` is 1 for the left edge and -1 for the right.
    fn ribbon_edge(&self, [start, middle, end]: [f64; 3], sign: f64) -> Self {
        let bulge = middle - f64::midpoint(start, end);
        if bulge.abs() < TOUCH_DISTANCE {
            return self.offset(sign * start, sign * end);
        }

        smooth_through(fractions(STEPS_PER_RIBBON).map(|t| {
            // This is the parabola through the three half widths.
            let half_width = start + (end - start) * t + 4.0 * bulge * t * (1.0 - t);
            self.point_aside(t, sign * half_width)
        }))
    }

    /// `count` waves that swing by `depth` to either side, first to the left.
    pub fn wave(&self, count: u32, depth: f64) -> Self {
        smooth_through(fractions(count * STEPS_PER_WAVE).map(|t| {
            let swing = depth * (t * f64::from(count) * TAU).sin();
            self.point_aside(t, swing)
        }))
    }

    /// `count` arches that stand out by `depth` to the left.
    pub fn scallop(&self, count: u32, depth: f64) -> Self {
        let feet: Vec<Point> = fractions(count).map(|t| self.point_at(t)).collect();
        Self::new(feet.windows(2).map(|pair| arch(pair[0], pair[1], depth)))
    }

    /// The curve that lies `share` of the way from this one to `other`.
    pub fn blend(&self, other: &Self, share: f64) -> Self {
        let samples = fractions(STEPS_PER_BLEND);
        smooth_through(samples.map(|t| self.point_at(t).lerp(other.point_at(t), share)))
    }

    /// With each corner cut off by an arc that starts `radius` before it.
    pub fn rounded(&self, radius: f64) -> Self {
        let segments = self.segments();
        let mut rounded = Vec::new();

        for (index, segment) in segments.iter().enumerate() {
            let kept = self.trimmed_at_corners(index, radius);
            rounded.push(kept);

            if self.has_corner_after(index) {
                let corner = segment.p3;
                let from = kept.p3;
                let to = self
                    .trimmed_at_corners((index + 1) % segments.len(), radius)
                    .p0;
                rounded.push(CubicBez::new(
                    from,
                    from.lerp(corner, CORNER_HANDLE_SHARE),
                    to.lerp(corner, CORNER_HANDLE_SHARE),
                    to,
                ));
            }
        }
        Self::new(rounded)
    }

    /// Whether a segment makes a corner with the next. The first segment follows the last.
    fn has_corner_after(&self, index: usize) -> bool {
        let segments = self.segments();
        let before = &segments[index];
        let after = &segments[(index + 1) % segments.len()];
        touches(before.p3, after.p0)
            && direction(before, 1.0).dot(direction(after, 0.0)) < CORNER_COSINE
    }

    /// A segment that is shorter by `radius`, but by no more than half, at each end with a corner.
    fn trimmed_at_corners(&self, index: usize, radius: f64) -> CubicBez {
        let segments = self.segments();
        let segment = &segments[index];
        let previous = (index + segments.len() - 1) % segments.len();

        let share = (radius / chord_length(segment).max(TOUCH_DISTANCE)).clamp(0.0, 0.5);
        let start = if self.has_corner_after(previous) {
            share
        } else {
            0.0
        };
        let end = if self.has_corner_after(index) {
            1.0 - share
        } else {
            1.0
        };
        segment.subsegment(start..end)
    }
}

fn left_of(direction: Vec2) -> Vec2 {
    Vec2::new(direction.y, -direction.x)
}

/// The fractions from 0 to 1, both included, in so many even steps.
fn fractions(steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| f64::from(step) / f64::from(steps))
}

/// A gently bent segment, moved to the left by one distance at its start and another at its end.
fn shifted(segment: &CubicBez, start: f64, end: f64) -> CubicBez {
    let from = segment.p0 + left_of(direction(segment, 0.0)) * start;
    let to = segment.p3 + left_of(direction(segment, 1.0)) * end;
    if is_straight(segment) {
        return straight(from, to);
    }

    // The handles turn and stretch as the chord does: by the complex quotient of the two chords.
    let old_chord = segment.p3 - segment.p0;
    let new_chord = to - from;
    let squared_length = old_chord.hypot2().max(TOUCH_DISTANCE * TOUCH_DISTANCE);
    let change = Vec2::new(old_chord.dot(new_chord), old_chord.cross(new_chord)) / squared_length;

    let first_handle = (segment.p1 - segment.p0).rotate_scale(change);
    let second_handle = (segment.p2 - segment.p3).rotate_scale(change);
    CubicBez::new(from, from + first_handle, to + second_handle, to)
}

/// Makes two segments meet where their tangents cross or, if that is far off, halfway between
/// their ends.
fn mitre(before: &mut CubicBez, after: &mut CubicBez) {
    let tangent_before = Line::new(before.p3, before.p3 + direction(before, 1.0));
    let tangent_after = Line::new(after.p0, after.p0 + direction(after, 0.0));
    let mitre_limit = 2.0 * before.p3.distance(after.p0);
    let corner = tangent_before
        .crossing_point(tangent_after)
        .filter(|corner| corner.distance(before.p3) < mitre_limit)
        .unwrap_or(before.p3.midpoint(after.p0));

    if is_straight(before) {
        *before = straight(before.p0, corner);
    } else {
        before.p2 += corner - before.p3;
        before.p3 = corner;
    }

    if is_straight(after) {
        *after = straight(corner, after.p3);
    } else {
        after.p1 += corner - after.p0;
        after.p0 = corner;
    }
}

/// One arch of a scallop, which stands out by `depth` to the left.
fn arch(from: Point, to: Point, depth: f64) -> CubicBez {
    // The middle of a cubic rises three quarters as far as its handles.
    let rise = left_of(direction(&straight(from, to), 0.5)) * (depth * 4.0 / 3.0);
    CubicBez::new(
        from,
        from.lerp(to, 0.1) + rise,
        from.lerp(to, 0.9) + rise,
        to,
    )
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;

    fn area(curve: &Curve) -> f64 {
        curve.to_path().area().abs()
    }

    #[test]
    fn the_parallel_of_a_circle_is_a_circle() {
        let outer = Curve::ellipse(Point::ZERO, Vec2::new(5.0, 5.0)).offset(2.0, 2.0);
        for fraction in fractions(30) {
            let radius = outer.point_at(fraction).to_vec2().hypot();
            assert!((radius - 7.0).abs() < 0.01);
        }
    }

    #[test]
    fn a_square_keeps_its_corners_when_offset_and_loses_them_when_rounded() {
        let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)].map(Point::from);
        let square = Curve::polyline(&corners).closed();
        assert!((area(&square.offset(-1.0, -1.0)) - 64.0).abs() < 1e-6);

        let lost = 100.0 - area(&square.rounded(2.0));
        assert!((lost - (16.0 - 2.0 * TAU)).abs() < 0.4, "{lost}");
    }
}
