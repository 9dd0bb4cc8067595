//! Documents for a meeting: the comparison, the spec sheet and the line sheet.
//!
//! `compose` builds each once, as a [`Document`] of tables and pictures that knows no format.
//! `write` has one writer for each [`Format`], and it alone escapes users' text.

mod art;
mod compose;
mod document;
mod launch;
#[cfg(test)]
mod samples;
mod write;

pub use compose::{comparison, line_sheet, spec_sheet, tradeoff};
pub use document::Document;
pub use launch::{open, print};
pub use write::{Format, Paper, Style, USUAL_WIDTH};
