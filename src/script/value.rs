//! The values of the drawing language, and its operators.

use kurbo::{Affine, Point, Vec2};

use crate::catalog::Rgb;
use crate::catalog::colourway::Zone;
use crate::catalog::drawing::syntax::Operator;
use crate::geometry::Curve;

const LARGEST: f64 = 1e7;
const MOST_SEGMENTS: usize = 4000;

/// Lengths are in centimetres, angles in degrees; 0 is false and any other number true.
#[derive(Debug, Clone)]
pub enum ScriptValue {
    Number(f64),
    Point(Point),
    Path(Curve),
    Paint(Paint),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Paint {
    pub base: BaseColour,
    /// From -1, black, to 1, white.
    pub tone: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BaseColour {
    Zone(Zone),
    Fixed(Rgb),
}

impl From<BaseColour> for Paint {
    fn from(base: BaseColour) -> Self {
        Self { base, tone: 0.0 }
    }
}

impl From<bool> for ScriptValue {
    fn from(truth: bool) -> Self {
        Self::Number(f64::from(truth))
    }
}

impl ScriptValue {
    fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Point(_) => "a point",
            Self::Path(_) => "a path",
            Self::Paint(_) => "a colour",
        }
    }

    fn is_not<T>(&self, wanted: &str) -> Result<T, String> {
        Err(format!("expected {wanted}, but this is {}", self.kind()))
    }

    pub fn number(&self) -> Result<f64, String> {
        if let Self::Number(number) = self {
            Ok(*number)
        } else {
            self.is_not("a number")
        }
    }

    pub fn truth(&self) -> Result<bool, String> {
        self.number().map(|number| number != 0.0)
    }

    /// A number of repeats, rounded.
    pub fn count(&self) -> Result<u32, String> {
        match self.number()?.round() {
            count if count <= 500.0 => Ok(count as u32),
            count => Err(format!("{count} repeats are too many: the most is 500")),
        }
    }

    pub fn point(&self) -> Result<Point, String> {
        if let Self::Point(point) = self {
            Ok(*point)
        } else {
            self.is_not("a point")
        }
    }

    /// A point counts as a path of no length.
    pub fn path(&self) -> Result<Curve, String> {
        match self {
            Self::Path(curve) => Ok(curve.clone()),
            Self::Point(point) => Ok(Curve::polyline(&[*point])),
            _ => self.is_not("a path"),
        }
    }

    pub fn paint(&self) -> Result<Paint, String> {
        if let Self::Paint(paint) = self {
            Ok(*paint)
        } else {
            self.is_not("a colour")
        }
    }

    /// A direction, given as an angle or as a step.
    pub fn heading(&self) -> Result<Vec2, String> {
        match self {
            Self::Number(degrees) => Ok(Vec2::from_angle(degrees.to_radians())),
            Self::Point(point) => Ok(point.to_vec2()),
            _ => self.is_not("an angle"),
        }
    }

    /// A point or path, moved.
    pub fn transformed(&self, affine: Affine) -> Result<Self, String> {
        match self {
            Self::Point(point) => Ok(Self::Point(affine * *point)),
            Self::Path(curve) => Ok(Self::Path(curve.transformed(affine))),
            _ => self.is_not("a point or a path"),
        }
    }

    /// How much work it is to go over the value.
    pub fn size(&self) -> usize {
        if let Self::Path(curve) = self {
            curve.segments().len()
        } else {
            1
        }
    }

    /// The value, if it is finite and small enough to work on.
    pub fn checked(self) -> Result<Self, String> {
        let near = |point: &Point| point.x.abs() < LARGEST && point.y.abs() < LARGEST;
        let sound = match &self {
            Self::Number(number) => number.abs() < LARGEST,
            Self::Point(point) => near(point),
            Self::Path(_) if self.size() > MOST_SEGMENTS => {
                return Err(format!("the path has more than {MOST_SEGMENTS} segments"));
            }
            Self::Path(curve) => curve
                .segments()
                .iter()
                .all(|s| [s.p0, s.p1, s.p2, s.p3].iter().all(near)),
            Self::Paint(_) => true,
        };
        sound
            .then_some(self)
            .ok_or_else(|| "the result is undefined or far too large".into())
    }

    pub fn combine(&self, operator: Operator, other: &Self) -> Result<Self, String> {
        use Operator::*;
        let shift = |sign: f64, by: &Point| Affine::translate(by.to_vec2() * sign);
        match (self, operator, other) {
            (_, Beside, _) => Ok(Self::Path(self.path()?.beside(&other.path()?))),
            (_, Divide, &Self::Number(0.0)) => Err("division by zero".into()),
            (&Self::Number(a), _, &Self::Number(b)) => Ok(match operator {
                Add => Self::Number(a + b),
                Subtract => Self::Number(a - b),
                Multiply => Self::Number(a * b),
                Divide => Self::Number(a / b),
                Less => (a < b).into(),
                AtMost => (a <= b).into(),
                Greater => (a > b).into(),
                AtLeast => (a >= b).into(),
                Equal => ((a - b).abs() < 1e-9).into(),
                And | Or | Beside => (b != 0.0).into(),
            }),
            (Self::Point(_) | Self::Path(_), Add, Self::Point(by)) => {
                self.transformed(shift(1.0, by))
            }
            (Self::Point(by), Add, Self::Path(_)) => other.transformed(shift(1.0, by)),
            (_, Subtract, Self::Point(by)) => self.transformed(shift(-1.0, by)),
            (_, Multiply, &Self::Number(factor)) => self.transformed(Affine::scale(factor)),
            (&Self::Number(factor), Multiply, _) => other.transformed(Affine::scale(factor)),
            (_, Multiply, Self::Point(by)) => {
                self.transformed(Affine::scale_non_uniform(by.x, by.y))
            }
            (_, Divide, &Self::Number(divisor)) => self.transformed(Affine::scale(1.0 / divisor)),
            _ => Err(format!(
                "{} and {} cannot be combined this way",
                self.kind(),
                other.kind()
            )),
        }
    }
}
