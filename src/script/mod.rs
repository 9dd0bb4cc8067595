//! Runs the scripts of the catalog. `docs/drawing.md` describes their language.
//!
//! The catalog parses a script when it reads the record, as it does a formula. This module gives
//! the statements their meaning:
//!
//! 1. The scripts of one garment, blocks first and components after, make one [`Program`].
//! 2. An [`Evaluator`] works out its definitions lazily. The last definition whose conditions hold
//!    wins, so a component can move a landmark that an earlier script draws from.
//! 3. [`run`] carries out the other statements in order, and hands what they make to an [`Output`].
//!
//! Steps are counted and every value is checked, so a faulty script can neither hang nor crash.

mod builtins;
mod evaluate;
mod facts;
mod program;
mod run;
mod source;
mod value;

pub use builtins::{Flags, is_built_in};
pub use evaluate::{Evaluator, RunError, RunResult};
pub use facts::{ChosenComponent, Facts};
pub use program::{Program, Signature, SourceLine};
pub use run::{Output, RunPosition, run};
pub use source::{Source, with_used_blocks};
pub use value::{BaseColour, Paint, ScriptValue};
