//! The jobs that a designer asks for, each written once for the command line, the workspace and
//! the library.
//!
//! A front parses its input, calls a job, and shows the result. The job owns its defaults, and
//! ends early when its [`Stop`](crate::solve::Stop) is due. It prints nothing and names no flag or
//! key: what the user should know comes back as a [`Note`], what went wrong as an [`Error`], and
//! what to do about either as a [`Remedy`](crate::catalog::Remedy) that the front words.
//!
//! Searches give a [`DesignSet`]. Its [`Design`]s are what the other jobs colour, draw, report
//! and save.

pub mod backups;
pub mod briefs;
pub mod catalogs;
pub mod colourways;
mod design;
pub mod documents;
mod error;
pub mod exporting;
pub mod guidance;
pub mod importing;
pub mod kernels;
mod named_model;
mod note;
pub mod saving;
pub mod series;
mod set;
pub mod sheets;
pub mod solver_files;
#[cfg(test)]
mod tests;
pub mod tradeoff;
pub mod variants;

pub use design::{Design, Label};
pub use error::Error;
pub use note::Note;
pub use set::{DesignSet, SetKind};
