//! Runs drawing scripts.
//!
//! A garment's scripts, blocks first and components after, make one [`Program`]. Its definitions
//! are lazy and the last one whose conditions hold wins, so a component can move a landmark that
//! a block, or another component, has already drawn from. The drawing statements then run in
//! order, once for each side of the body, and the two runs are paired into [`Layer`]s. Every step
//! burns fuel and every value is checked, so a faulty script costs its own layers and no more.

mod builtins;
mod evaluate;
mod layers;
mod program;
mod value;

pub(super) use builtins::is_builtin;
pub(super) use evaluate::{Evaluator, Facts, Side, given};
pub(super) use layers::{Layer, trace};
pub(super) use program::{Program, Signature, Source, SourceLine};
pub(super) use value::{BaseColour, Paint, ScriptValue};
