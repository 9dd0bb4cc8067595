//! The values of the script language, and its operators.
//!
//! An error here is only a message. The evaluator adds the line that it belongs to.

use kurbo::{Affine, CubicBez, Point, Vec2};

use crate::catalog::Rgb;
use crate::catalog::colourway::Zone;
use crate::catalog::drawing::syntax::Operator;
use crate::geometry::Curve;

/// Numbers and coordinates stay below this.
const MAX_MAGNITUDE: f64 = 1e7;
const MAX_SEGMENTS_PER_PATH: usize = 4000;
const MAX_REPEATS: f64 = 500.0;
/// Numbers that differ by less than this are equal.
const EQUALITY_TOLERANCE: f64 = 1e-9;

/// What an expression gives. Lengths are in centimetres, and angles in degrees.
#[derive(Debug, Clone)]
pub enum ScriptValue {
    /// As a truth value, 0 is false and any other number is true.
    Number(f64),
    Point(Point),
    Path(Curve),
    Paint(Paint),
}

/// A colour as a script gives it, before the colours of the zones are known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Paint {
    pub base: BaseColour,
    /// How much darker or lighter than its base it is, from -1 for black to 1 for white.
    pub tone: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BaseColour {
    /// Whatever colour this zone has in the design.
    Zone(Zone),
    Fixed(Rgb),
}

impl From<BaseColour> for ScriptValue {
    fn from(base: BaseColour) -> Self {
        Self::Paint(Paint { base, tone: 0.0 })
    }
}

impl From<bool> for ScriptValue {
    fn from(truth: bool) -> Self {
        Self::Number(f64::from(truth))
    }
}

impl ScriptValue {
    /// Its type, as messages word it.
    fn type_name(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Point(_) => "a point",
            Self::Path(_) => "a path",
            Self::Paint(_) => "a colour",
        }
    }

    fn type_error(&self, wanted: &str) -> String {
        format!("expected {wanted}, but this is {}", self.type_name())
    }

    pub fn number(&self) -> Result<f64, String> {
        match self {
            Self::Number(number) => Ok(*number),
            _ => Err(self.type_error("a number")),
        }
    }

    pub fn truth(&self) -> Result<bool, String> {
        self.number().map(|number| number != 0.0)
    }

    /// A number of repeats, rounded. A negative number gives none.
    pub fn count(&self) -> Result<u32, String> {
        let count = self.number()?.round();
        if count <= MAX_REPEATS {
            Ok(count as u32)
        } else {
            Err(format!(
                "{count} repeats are too many: the most is {MAX_REPEATS}"
            ))
        }
    }

    pub fn point(&self) -> Result<Point, String> {
        match self {
            Self::Point(point) => Ok(*point),
            _ => Err(self.type_error("a point")),
        }
    }

    /// A point counts as a path of no length.
    pub fn path(&self) -> Result<Curve, String> {
        match self {
            Self::Path(curve) => Ok(curve.clone()),
            Self::Point(point) => Ok(Curve::point(*point)),
            _ => Err(self.type_error("a path")),
        }
    }

    pub fn paint(&self) -> Result<Paint, String> {
        match self {
            Self::Paint(paint) => Ok(*paint),
            _ => Err(self.type_error("a colour")),
        }
    }

    /// A direction, given as an angle or as a step.
    pub fn heading(&self) -> Result<Vec2, String> {
        match self {
            Self::Number(degrees) => Ok(Vec2::from_angle(degrees.to_radians())),
            Self::Point(point) => Ok(point.to_vec2()),
            _ => Err(self.type_error("an angle")),
        }
    }

    /// A point or path, moved, scaled or turned.
    pub(super) fn transformed(&self, affine: Affine) -> Result<Self, String> {
        match self {
            Self::Point(point) => Ok(Self::Point(affine * *point)),
            Self::Path(curve) => Ok(Self::Path(curve.transformed(affine))),
            _ => Err(self.type_error("a point or a path")),
        }
    }

    /// How many steps it takes to go over the value.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Path(curve) => curve.segments().len(),
            _ => 1,
        }
    }

    /// The value, if it is finite and small enough to work on.
    pub(super) fn checked(self) -> Result<Self, String> {
        if self.size() > MAX_SEGMENTS_PER_PATH {
            return Err(format!(
                "the path has more than {MAX_SEGMENTS_PER_PATH} segments"
            ));
        }

        let is_in_range = match &self {
            Self::Number(number) => is_number_in_range(*number),
            Self::Point(point) => is_point_in_range(*point),
            Self::Path(curve) => curve.segments().iter().all(is_segment_in_range),
            Self::Paint(_) => true,
        };
        if is_in_range {
            Ok(self)
        } else {
            Err("the result is undefined or far too large".into())
        }
    }

    /// Applies a binary operator, with this value on its left.
    pub(super) fn combine(&self, operator: Operator, right: &Self) -> Result<Self, String> {
        use Operator::{Add, Beside, Divide, Multiply, Subtract};

        match (self, operator, right) {
            (_, Beside, _) => Ok(Self::Path(self.path()?.beside(&right.path()?))),
            (_, Divide, &Self::Number(0.0)) => Err("division by zero".into()),
            (&Self::Number(a), _, &Self::Number(b)) => Ok(combine_numbers(a, operator, b)),

            // Adding or subtracting a point moves the other side.
            (Self::Point(_) | Self::Path(_), Add, Self::Point(step)) => {
                self.transformed(Affine::translate(step.to_vec2()))
            }
            (Self::Point(step), Add, Self::Path(_)) => {
                right.transformed(Affine::translate(step.to_vec2()))
            }
            (_, Subtract, Self::Point(step)) => {
                self.transformed(Affine::translate(-step.to_vec2()))
            }

            // Multiplying or dividing scales it about the origin.
            (_, Multiply, &Self::Number(factor)) => self.transformed(Affine::scale(factor)),
            (&Self::Number(factor), Multiply, _) => right.transformed(Affine::scale(factor)),
            (_, Multiply, Self::Point(factors)) => {
                self.transformed(Affine::scale_non_uniform(factors.x, factors.y))
            }
            (_, Divide, &Self::Number(divisor)) => self.transformed(Affine::scale(1.0 / divisor)),

            _ => Err(format!(
                "{} and {} cannot be combined this way",
                self.type_name(),
                right.type_name()
            )),
        }
    }
}

fn combine_numbers(left: f64, operator: Operator, right: f64) -> ScriptValue {
    match operator {
        Operator::Add => ScriptValue::Number(left + right),
        Operator::Subtract => ScriptValue::Number(left - right),
        Operator::Multiply => ScriptValue::Number(left * right),
        Operator::Divide => ScriptValue::Number(left / right),
        Operator::Less => (left < right).into(),
        Operator::AtMost => (left <= right).into(),
        Operator::Greater => (left > right).into(),
        Operator::AtLeast => (left >= right).into(),
        Operator::Equal => ((left - right).abs() < EQUALITY_TOLERANCE).into(),
        // These do not get here: the evaluator deals with `and` and `or`, and `&` takes paths.
        Operator::And | Operator::Or | Operator::Beside => (right != 0.0).into(),
    }
}

/// A number that is undefined is out of range too.
fn is_number_in_range(number: f64) -> bool {
    number.abs() < MAX_MAGNITUDE
}

fn is_point_in_range(point: Point) -> bool {
    is_number_in_range(point.x) && is_number_in_range(point.y)
}

fn is_segment_in_range(segment: &CubicBez) -> bool {
    let points = [segment.p0, segment.p1, segment.p2, segment.p3];
    points.into_iter().all(is_point_in_range)
}
