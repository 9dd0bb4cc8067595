//! Writes a 0-1 problem in the formats of other solvers.
//!
//! This module knows only numbers and names, and nothing of what they stand for.

mod algebra;
mod boolean;
mod clauses;
mod cnf;
mod constraint;
mod named;
mod names;

use std::fmt;

pub use named::{ModelFormat, NamedModel, NamedRow};

impl NamedModel {
    /// The text of a file that holds the model in `format`.
    pub fn write(&self, format: ModelFormat) -> String {
        let model = self;
        ModelFile { model, format }.to_string()
    }
}

struct ModelFile<'a> {
    model: &'a NamedModel,
    format: ModelFormat,
}

impl fmt::Display for ModelFile<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            ModelFormat::Lp => algebra::write_lp(self.model, out),
            ModelFormat::Mps => algebra::write_mps(self.model, out),
            ModelFormat::Gams => algebra::write_gams(self.model, out),
            ModelFormat::Opb => boolean::write_opb(self.model, out),
            ModelFormat::Wcnf => boolean::write_wcnf(self.model, out),
        }
    }
}

#[cfg(test)]
mod tests;
