//! Plane curves, in centimetres, with y pointing down.
//!
//! A [`Curve`] is a list of cubic Bézier segments. This module knows nothing of garments or scripts.

mod crossing;
mod curve;
mod offset;
mod segment;
mod spline;

pub use curve::Curve;
pub use segment::straight;
pub use spline::{Knot, join};
