//! The text format of a knowledge base, as `docs/format.md` describes it.

mod locate;
mod merger;
mod read;
mod source;
#[cfg(test)]
mod tests;
mod write;

pub use read::{load, merge};
pub use source::Sources;
pub use write::{folder, inline, record_text};
