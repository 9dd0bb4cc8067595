//! Single cubic Bézier segments. A straight line is one too, so a curve needs only one kind.

use kurbo::{CubicBez, ParamCurve, ParamCurveArclen, ParamCurveDeriv, Point, Vec2};

/// Points closer than this are the same point.
pub(super) const TOUCH_DISTANCE: f64 = 1e-3;

/// The error that is allowed in a length along a segment, and in a nearest point.
pub(super) const ACCURACY: f64 = 5e-3;

/// A line, as a segment that is travelled at an even pace.
pub fn straight(from: Point, to: Point) -> CubicBez {
    CubicBez::new(from, from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to)
}

/// Whether the segment is a line that is travelled at an even pace.
pub(super) fn is_straight(segment: &CubicBez) -> bool {
    let line = straight(segment.p0, segment.p3);
    let squared_error = (line.p1 - segment.p1).hypot2() + (line.p2 - segment.p2).hypot2();
    squared_error < TOUCH_DISTANCE * TOUCH_DISTANCE
}

pub(super) fn touches(a: Point, b: Point) -> bool {
    a.distance_squared(b) < TOUCH_DISTANCE * TOUCH_DISTANCE
}

/// The unit direction of travel at the parameter `t`. It is downwards where the segment stands
/// still.
pub(super) fn direction(segment: &CubicBez, t: f64) -> Vec2 {
    // The derivative is zero at an end whose handle has no length, so it is taken just inside.
    const INSET: f64 = 1e-6;
    const MIN_SQUARED_SPEED: f64 = 1e-18;

    let velocity = segment.deriv().eval(t.clamp(INSET, 1.0 - INSET)).to_vec2();
    if velocity.hypot2() > MIN_SQUARED_SPEED {
        velocity.normalize()
    } else {
        Vec2::new(0.0, 1.0)
    }
}

/// The straight distance from the start to the end.
pub(super) fn chord_length(segment: &CubicBez) -> f64 {
    segment.p0.distance(segment.p3)
}

pub(super) fn arc_length(segment: &CubicBez) -> f64 {
    if is_straight(segment) {
        chord_length(segment)
    } else {
        segment.arclen(ACCURACY)
    }
}
