//! Postsolve: the way back from a presolved program to the one that it came from.

use std::sync::Arc;

use super::problem::{Lit, Var};
use super::program::Program;

/// A program, and how its solutions become those of the program that it stands for.
#[derive(Debug)]
pub struct Reduced {
    pub program: Program,
    pub postsolve: Postsolve,
}

impl Reduced {
    /// Takes `smaller`, which was presolved from this program, and makes its postsolve lead all the
    /// way back to this program's original.
    pub fn compose(&self, smaller: Reduced) -> Reduced {
        let passes = self
            .postsolve
            .passes
            .iter()
            .chain(&smaller.postsolve.passes);
        Reduced {
            postsolve: Postsolve {
                passes: passes.cloned().collect(),
            },
            program: smaller.program,
        }
    }
}

/// What became of a variable in one pass of presolve.
#[derive(Clone, Debug)]
pub enum Image {
    Fixed(bool),
    /// It has the value of this literal of the smaller program.
    Same(Lit),
    /// It has the value `then` exactly when none of `lits` holds. They belong to the larger
    /// program, and none has an image of this kind.
    Unless {
        lits: Vec<Lit>,
        then: bool,
    },
}

/// How one pass of presolve turned a larger program into a smaller one.
#[derive(Debug)]
pub struct Pass {
    /// One for each variable of the larger program.
    pub images: Vec<Image>,
    /// For each variable of the smaller program, the one that it stands for.
    pub origins: Vec<Var>,
}

impl Pass {
    /// The solution of the larger program that `values` stands for.
    fn restore(&self, values: &[bool]) -> Vec<bool> {
        let mut restored: Vec<bool> = self
            .images
            .iter()
            .map(|image| match image {
                Image::Fixed(value) => *value,
                Image::Same(lit) => lit.holds(values),
                Image::Unless { .. } => false,
            })
            .collect();

        // These depend on the other variables, so they come second.
        for (index, image) in self.images.iter().enumerate() {
            if let Image::Unless { lits, then } = image {
                let any_holds = lits.iter().any(|lit| lit.holds(&restored));
                restored[index] = if any_holds { !then } else { *then };
            }
        }
        restored
    }
}

/// The passes that led from an original program to a presolved one, in order.
#[derive(Clone, Debug, Default)]
pub struct Postsolve {
    passes: Vec<Arc<Pass>>,
}

impl Postsolve {
    pub fn push(&mut self, pass: Pass) {
        self.passes.push(Arc::new(pass));
    }

    /// Turns a solution of the presolved program into one of the original.
    pub fn restore(&self, values: &[bool]) -> Vec<bool> {
        let mut values = values.to_vec();
        for pass in self.passes.iter().rev() {
            values = pass.restore(&values);
        }
        values
    }

    /// Given an item for each variable of the original, picks those of the variables that are left.
    pub fn project<T: Clone>(&self, items: &[T]) -> Vec<T> {
        let mut items = items.to_vec();
        for pass in &self.passes {
            items = pass
                .origins
                .iter()
                .map(|var| items[var.index()].clone())
                .collect();
        }
        items
    }
}
