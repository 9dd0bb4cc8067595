//! A 0-1 problem in the formats of other solvers. It knows numbers and names, and nothing of what
//! they stand for.

mod algebra;
mod boolean;
mod clauses;
mod constraint;
mod named;
mod names;

pub use named::{ModelFormat, NamedModel, NamedRow};

impl NamedModel {
    pub fn write(&self, format: ModelFormat) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = match format {
            ModelFormat::Lp => algebra::lp(self, &mut text),
            ModelFormat::Mps => algebra::mps(self, &mut text),
            ModelFormat::Gams => algebra::gams(self, &mut text),
            ModelFormat::Opb => self.opb(&mut text),
            ModelFormat::Wcnf => self.wcnf(&mut text),
        };
        text
    }
}

#[cfg(test)]
mod tests;
