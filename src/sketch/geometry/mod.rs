//! Plane curves, in centimetres, with y pointing down.

mod curve;
mod offset;
mod spline;

pub(super) use curve::{Curve, straight};
pub(super) use spline::{Stop, join};
