//! The names and functions that every script has. `docs/drawing.md` lists them.

use kurbo::{Affine, Point, Vec2};

use super::program::Signature;
use super::value::{BaseColour, ScriptValue};
use crate::geometry::Curve;

/// Names that are true or false for a whole run, such as `front`. The caller of a run gives them.
pub type Flags = Vec<(&'static str, bool)>;

/// What a built-in function gives, or else what is wrong with its arguments.
type Returned = Result<ScriptValue, String>;

/// A built-in function. It is only ever called with the number of arguments that it was found by.
type Function = fn(&[ScriptValue]) -> Returned;

/// Whether the language itself has this name or function.
pub fn is_built_in(signature: Signature<'_>, flags: &Flags) -> bool {
    let Signature {
        name,
        arity,
        is_motif,
    } = signature;
    if is_motif {
        false
    } else if arity == 0 {
        built_in_name(name, flags).is_some()
    } else {
        is_conditional(name, arity) || built_in_function(name, arity).is_some()
    }
}

/// The value of a flag, or of a zone's name as a colour.
pub(super) fn built_in_name(name: &str, flags: &Flags) -> Option<ScriptValue> {
    if let Some(&(_, truth)) = flags.iter().find(|(flag, _)| *flag == name) {
        return Some(truth.into());
    }
    let zone = name.parse().ok()?;
    Some(BaseColour::Zone(zone).into())
}

/// Whether a call is `if(test, a, b)`. The evaluator works that out itself, since only one of `a`
/// and `b` may be evaluated.
pub(super) fn is_conditional(name: &str, arity: usize) -> bool {
    name == "if" && arity == 3
}

/// The function of this name that takes exactly `arity` arguments.
pub(super) fn built_in_function(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        // Numbers.
        ("min", 2) => |args| number(args[0].number()?.min(args[1].number()?)),
        ("max", 2) => |args| number(args[0].number()?.max(args[1].number()?)),
        ("clamp", 3) => clamp,
        ("abs", 1) => |args| number(args[0].number()?.abs()),
        ("sqrt", 1) => |args| number(args[0].number()?.sqrt()),
        ("round", 1) => |args| number(args[0].number()?.round()),
        ("mod", 2) => |args| number(args[0].number()?.rem_euclid(args[1].number()?)),
        ("sin", 1) => |args| number(radians(&args[0])?.sin()),
        ("cos", 1) => |args| number(radians(&args[0])?.cos()),

        // Colours, steps, and values of several types.
        ("mix", 3) => mix,
        ("tone", 2) => tone,
        ("dir", 1) => |args| point(Vec2::from_angle(radians(&args[0])?).to_point()),
        ("angle", 1) => |args| degrees(args[0].point()?.to_vec2()),
        ("len", 1) => length,
        ("turn", 2) => |args| args[0].transformed(Affine::rotate(radians(&args[1])?)),
        ("mirror", 1) => |args| args[0].transformed(Affine::FLIP_X),

        // Places on a path.
        ("start", 1) => |args| point(args[0].path()?.start()),
        ("end", 1) => |args| point(args[0].path()?.end()),
        ("at", 2) => |args| point(args[0].path()?.point_at(args[1].number()?)),
        ("at", 3) => point_aside,
        ("heading", 2) => heading,
        ("at_x", 2) => at_x,
        ("at_y", 2) => at_y,
        ("meet", 2) => |args| number(args[0].path()?.meeting(&args[1].path()?)),

        // Paths made from a path.
        ("above", 2) => |args| path(split_at_level(args)?.above),
        ("below", 2) => |args| path(split_at_level(args)?.below),
        ("part", 3) => |args| path(args[0].path()?.part(args[1].number()?, args[2].number()?)),
        ("rev", 1) => |args| path(args[0].path()?.reversed()),
        ("close", 1) => |args| path(args[0].path()?.closed()),
        ("offset", 2) => |args| offset(&args[0], &args[1], &args[1]),
        ("offset", 3) => |args| offset(&args[0], &args[1], &args[2]),
        ("rounded", 2) => |args| path(args[0].path()?.rounded(args[1].number()?)),
        ("ribbon", 2) => |args| ribbon(&args[0], &args[1], &args[1], &args[1]),
        ("ribbon", 4) => |args| ribbon(&args[0], &args[1], &args[2], &args[3]),
        ("wave", 3) => |args| repeat_along(args, Curve::wave),
        ("scallop", 3) => |args| repeat_along(args, Curve::scallop),

        // Shapes.
        ("circle", 2) => |args| ellipse(&args[0], &args[1], &args[1]),
        ("ellipse", 3) => |args| ellipse(&args[0], &args[1], &args[2]),
        ("box", 2) => rectangle,

        _ => return None,
    })
}

fn number(number: f64) -> Returned {
    Ok(ScriptValue::Number(number))
}

fn point(point: Point) -> Returned {
    Ok(ScriptValue::Point(point))
}

fn path(curve: Curve) -> Returned {
    Ok(ScriptValue::Path(curve))
}

/// The angle of a direction, as scripts give angles.
fn degrees(direction: Vec2) -> Returned {
    number(direction.atan2().to_degrees())
}

fn radians(degrees: &ScriptValue) -> Result<f64, String> {
    Ok(degrees.number()?.to_radians())
}

/// `clamp(n, low, high)`. It avoids `f64::clamp`, which panics if `low` is above `high`.
fn clamp(args: &[ScriptValue]) -> Returned {
    let value = args[0].number()?;
    let low = args[1].number()?;
    let high = args[2].number()?;
    number(value.max(low).min(high))
}

/// `mix(from, to, share)`, of numbers, points or paths.
fn mix(args: &[ScriptValue]) -> Returned {
    let share = args[2].number()?;
    let to = &args[1];
    match &args[0] {
        ScriptValue::Number(from) => number(from + (to.number()? - from) * share),
        ScriptValue::Point(from) => point(from.lerp(to.point()?, share)),
        from => path(from.path()?.blend(&to.path()?, share)),
    }
}

/// `tone(colour, change)`
fn tone(args: &[ScriptValue]) -> Returned {
    let mut paint = args[0].paint()?;
    paint.tone = (paint.tone + args[1].number()?).clamp(-1.0, 1.0);
    Ok(ScriptValue::Paint(paint))
}

/// `len(step)` or `len(path)`
fn length(args: &[ScriptValue]) -> Returned {
    match &args[0] {
        ScriptValue::Point(step) => number(step.to_vec2().hypot()),
        other => number(other.path()?.length()),
    }
}

/// `at(path, fraction, distance)`
fn point_aside(args: &[ScriptValue]) -> Returned {
    let curve = args[0].path()?;
    point(curve.point_aside(args[1].number()?, args[2].number()?))
}

/// `heading(path, fraction)`
fn heading(args: &[ScriptValue]) -> Returned {
    let (_, direction) = args[0].path()?.point_and_direction_at(args[1].number()?);
    degrees(direction)
}

/// `at_x(path, x)`
fn at_x(args: &[ScriptValue]) -> Returned {
    let x = args[1].number()?;
    point(args[0].path()?.point_where(|point| point.x - x))
}

/// `at_y(path, y)`
fn at_y(args: &[ScriptValue]) -> Returned {
    let y = args[1].number()?;
    point(args[0].path()?.point_where(|point| point.y - y))
}

/// The two stretches of a path on either side of a level.
struct Stretches {
    above: Curve,
    below: Curve,
}

/// Cuts the path of `above(path, y)` or `below(path, y)` where it first reaches `y`.
fn split_at_level(args: &[ScriptValue]) -> Result<Stretches, String> {
    let curve = args[0].path()?;
    let level = args[1].number()?;
    let (before, after) = curve.split(|point| point.y - level);

    let runs_down = curve.start().y <= curve.end().y;
    if runs_down {
        Ok(Stretches {
            above: before,
            below: after,
        })
    } else {
        Ok(Stretches {
            above: after,
            below: before,
        })
    }
}

fn offset(curve: &ScriptValue, start: &ScriptValue, end: &ScriptValue) -> Returned {
    path(curve.path()?.offset(start.number()?, end.number()?))
}

fn ribbon(
    curve: &ScriptValue,
    start: &ScriptValue,
    middle: &ScriptValue,
    end: &ScriptValue,
) -> Returned {
    let curve = curve.path()?;
    let widths = [start.number()?, middle.number()?, end.number()?];
    path(curve.ribbon(widths))
}

/// `wave(path, count, depth)` or `scallop(path, count, depth)`, with a count of at least one.
fn repeat_along(args: &[ScriptValue], repeat: fn(&Curve, u32, f64) -> Curve) -> Returned {
    let curve = args[0].path()?;
    let count = args[1].count()?.max(1);
    let depth = args[2].number()?;
    path(repeat(&curve, count, depth))
}

fn ellipse(centre: &ScriptValue, radius_x: &ScriptValue, radius_y: &ScriptValue) -> Returned {
    let centre = centre.point()?;
    let radii = Vec2::new(radius_x.number()?, radius_y.number()?);
    path(Curve::ellipse(centre, radii))
}

/// `box(corner, opposite)`
fn rectangle(args: &[ScriptValue]) -> Returned {
    let corner = args[0].point()?;
    let opposite = args[1].point()?;
    path(Curve::polyline(&[
        corner,
        Point::new(opposite.x, corner.y),
        opposite,
        Point::new(corner.x, opposite.y),
        corner,
    ]))
}
