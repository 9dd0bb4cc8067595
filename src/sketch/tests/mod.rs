//! Tests of whole drawings.

mod bundled;
mod fixture;
mod language;
mod output;
