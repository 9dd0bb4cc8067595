//! Colourways: a colour for each zone of each garment, under hard and soft rules.
//!
//! [`colourways`] is the entry point. `terms` resolves what the brief asks. `search` goes through
//! the sets of colours, and `assignment` gives the colours of one set to the zones. `check` then
//! tests each result against the rules. `docs/colour.md` describes the rules for users.

mod answer;
mod assignment;
mod check;
mod harmony;
mod offer;
mod rule;
mod scheme;
mod search;
mod swatch;
mod terms;
#[cfg(test)]
mod tests;

pub use answer::{MAX_COLOURWAYS, colourways};
pub use harmony::harmony_of;
pub use offer::Offer;
pub use rule::{Broken, Rule};
pub use terms::{Zones, check_terms, terms_of};
