//! Kernels: taking one from a variant, suggesting some for a brief, and the details that fit one.
//!
//! The kernel of a variant is what it has chosen in all its shape groups.

mod fit;
mod shape;
mod suggestions;

pub use fit::{Details, Fit, details};
pub use shape::of;
pub(super) use shape::{differences, shape_components};
pub use suggestions::suggest;
