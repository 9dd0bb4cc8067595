//! Plane curves, in centimetres, with y pointing down.

mod curve;
mod offset;
mod spline;

pub use curve::{Curve, straight};
pub use spline::{Knot, join};
