//! What designers ask of a brief: variants, series, colourways, options, reasons and quality.

pub mod colour;
pub mod guide;
mod mentions;
pub mod quality;
mod saved;
pub mod series;
pub mod tradeoff;
mod variants;
pub mod wording;

pub use saved::RecalledVariant;
pub use variants::{Deviation, Progress, Request, checked_variant, solve};
