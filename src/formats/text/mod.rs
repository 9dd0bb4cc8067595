//! The text format of a knowledge base, as `docs/format.md` describes it.

mod locate;
mod read;
mod source;
#[cfg(test)]
mod tests;
mod write;

pub use read::{load, merge};
pub use source::Sources;
pub use write::{folder, inline, record_text};

/// The version of the text format.
const FORMAT: i32 = 1;
