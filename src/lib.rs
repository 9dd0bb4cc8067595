//! Croquis

pub mod catalog;
pub mod cli;
pub mod design;
pub mod formats;
pub mod model;
pub mod printable;
pub mod report;
pub mod sketch;
pub mod solve;
pub mod store;
#[cfg(test)]
mod testing;
pub mod tui;
