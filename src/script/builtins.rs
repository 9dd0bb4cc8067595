//! The functions that every script has. docs/drawing.md lists them.

use kurbo::{Affine, Point, Vec2};

use super::value::{Paint, ScriptValue};
use crate::geometry::Curve;

type Function = fn(&[ScriptValue]) -> Result<ScriptValue, String>;

fn number(value: f64) -> Result<ScriptValue, String> {
    Ok(ScriptValue::Number(value))
}

fn point(value: Point) -> Result<ScriptValue, String> {
    Ok(ScriptValue::Point(value))
}

fn path(value: Curve) -> Result<ScriptValue, String> {
    Ok(ScriptValue::Path(value))
}

fn mix(from: &ScriptValue, to: &ScriptValue, share: f64) -> Result<ScriptValue, String> {
    match from {
        ScriptValue::Number(from) => number(from + (to.number()? - from) * share),
        ScriptValue::Point(from) => point(from.lerp(to.point()?, share)),
        _ => path(from.path()?.blend(&to.path()?, share)),
    }
}

/// The stretch of a path that lies above a level, or below it.
fn cut(args: &[ScriptValue], above: bool) -> Result<ScriptValue, String> {
    let (curve, level) = (args[0].path()?, args[1].number()?);
    let (before, after) = curve.split(|p| p.y - level);
    path(if (curve.start().y <= curve.end().y) == above {
        before
    } else {
        after
    })
}

/// The function of this name that takes exactly `arity` values.
pub(super) fn builtin(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        ("min", 2) => |a| number(a[0].number()?.min(a[1].number()?)),
        ("max", 2) => |a| number(a[0].number()?.max(a[1].number()?)),
        ("clamp", 3) => |a| number(a[0].number()?.max(a[1].number()?).min(a[2].number()?)),
        ("abs", 1) => |a| number(a[0].number()?.abs()),
        ("sqrt", 1) => |a| number(a[0].number()?.sqrt()),
        ("round", 1) => |a| number(a[0].number()?.round()),
        ("mod", 2) => |a| number(a[0].number()?.rem_euclid(a[1].number()?)),
        ("sin", 1) => |a| number(a[0].number()?.to_radians().sin()),
        ("cos", 1) => |a| number(a[0].number()?.to_radians().cos()),
        ("mix", 3) => |a| mix(&a[0], &a[1], a[2].number()?),
        ("tone", 2) => |a| {
            let paint = a[0].paint()?;
            Ok(ScriptValue::Paint(Paint {
                tone: (paint.tone + a[1].number()?).clamp(-1.0, 1.0),
                ..paint
            }))
        },
        ("dir", 1) => |a| point(Vec2::from_angle(a[0].number()?.to_radians()).to_point()),
        ("angle", 1) => |a| number(a[0].point()?.to_vec2().atan2().to_degrees()),
        ("len", 1) => |a| match &a[0] {
            ScriptValue::Point(step) => number(step.to_vec2().hypot()),
            other => number(other.path()?.length()),
        },
        ("turn", 2) => |a| a[0].transformed(Affine::rotate(a[1].number()?.to_radians())),
        ("mirror", 1) => |a| a[0].transformed(Affine::FLIP_X),
        ("start", 1) => |a| point(a[0].path()?.start()),
        ("end", 1) => |a| point(a[0].path()?.end()),
        ("at", 2) => |a| point(a[0].path()?.point_and_direction_at(a[1].number()?).0),
        ("at", 3) => |a| point(a[0].path()?.point_aside(a[1].number()?, a[2].number()?)),
        ("heading", 2) => |a| {
            number(
                a[0].path()?
                    .point_and_direction_at(a[1].number()?)
                    .1
                    .atan2()
                    .to_degrees(),
            )
        },
        ("at_x", 2) => |a| {
            let x = a[1].number()?;
            point(a[0].path()?.point_where(|p| p.x - x))
        },
        ("at_y", 2) => |a| {
            let y = a[1].number()?;
            point(a[0].path()?.point_where(|p| p.y - y))
        },
        ("meet", 2) => |a| number(a[0].path()?.meeting(&a[1].path()?)),
        ("above", 2) => |a| cut(a, true),
        ("below", 2) => |a| cut(a, false),
        ("part", 3) => |a| path(a[0].path()?.part(a[1].number()?, a[2].number()?)),
        ("rev", 1) => |a| path(a[0].path()?.reversed()),
        ("close", 1) => |a| path(a[0].path()?.closed()),
        ("offset", 2) => |a| path(a[0].path()?.offset(a[1].number()?, a[1].number()?)),
        ("offset", 3) => |a| path(a[0].path()?.offset(a[1].number()?, a[2].number()?)),
        ("rounded", 2) => |a| path(a[0].path()?.rounded(a[1].number()?)),
        ("ribbon", 2) => |a| path(a[0].path()?.ribbon([a[1].number()?; 3])),
        ("ribbon", 4) => |a| {
            path(
                a[0].path()?
                    .ribbon([a[1].number()?, a[2].number()?, a[3].number()?]),
            )
        },
        ("wave", 3) => |a| path(a[0].path()?.wave(a[1].count()?.max(1), a[2].number()?)),
        ("scallop", 3) => |a| path(a[0].path()?.scallop(a[1].count()?.max(1), a[2].number()?)),
        ("circle", 2) => |a| path(Curve::ellipse(a[0].point()?, Vec2::splat(a[1].number()?))),
        ("ellipse", 3) => |a| {
            path(Curve::ellipse(
                a[0].point()?,
                Vec2::new(a[1].number()?, a[2].number()?),
            ))
        },
        ("box", 2) => |a| {
            let (p, q) = (a[0].point()?, a[1].point()?);
            path(Curve::polyline(&[
                p,
                Point::new(q.x, p.y),
                q,
                Point::new(p.x, q.y),
                p,
            ]))
        },
        _ => return None,
    })
}

/// Whether the language itself has this function.
pub fn is_builtin(name: &str, arity: usize) -> bool {
    (name, arity) == ("if", 3) || builtin(name, arity).is_some()
}
