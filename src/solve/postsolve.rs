//! The way back from a presolved program to the one it came from.

use std::sync::Arc;

use super::problem::{Lit, Var};
use super::program::Program;

/// A program, and how its solutions become those of the program that it stands for.
#[derive(Debug)]
pub struct Reduced {
    pub program: Program,
    pub postsolve: Postsolve,
}

/// What became of a variable in one pass.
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

#[derive(Debug)]
pub struct Pass {
    pub images: Vec<Image>,
    /// For each variable of the smaller program, the one that it stands for.
    pub origins: Vec<Var>,
}

/// A sequence of passes.
#[derive(Clone, Debug, Default)]
pub struct Postsolve(Vec<Arc<Pass>>);

impl Postsolve {
    pub fn push(&mut self, pass: Pass) {
        self.0.push(Arc::new(pass));
    }

    /// These passes, and then those of `later`.
    pub fn then(&self, later: &Postsolve) -> Postsolve {
        Postsolve(self.0.iter().chain(&later.0).cloned().collect())
    }

    /// The solution of the first program that a solution of the last one stands for.
    pub fn raise(&self, values: &[bool]) -> Vec<bool> {
        self.0.iter().rev().fold(values.to_vec(), |values, pass| {
            let direct = pass.images.iter().map(|image| match image {
                Image::Fixed(value) => *value,
                Image::Same(lit) => lit.holds(&values),
                Image::Unless { .. } => false,
            });
            let mut raised: Vec<bool> = direct.collect();
            for (index, image) in pass.images.iter().enumerate() {
                if let Image::Unless { lits, then } = image {
                    raised[index] = lits.iter().any(|lit| lit.holds(&raised)) != *then;
                }
            }
            raised
        })
    }

    /// Of one item for each variable of the first program, those of the variables that are left.
    pub fn lower<T: Clone>(&self, items: &[T]) -> Vec<T> {
        let pick = |items: Vec<T>, pass: &Arc<Pass>| {
            pass.origins
                .iter()
                .map(|var| items[var.index()].clone())
                .collect()
        };
        self.0.iter().fold(items.to_vec(), pick)
    }
}
