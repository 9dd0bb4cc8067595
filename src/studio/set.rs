//! Designs that belong together.

use std::sync::Arc;

use super::design::{Design, Label};
use crate::catalog::Amount;
use crate::catalog::colourway::Colourway;
use crate::model::{Figure, Task, Variant};

/// What the designs of a set have to do with each other. It decides which document they make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SetKind {
    /// They are alternatives to choose between, and may be of different briefs.
    #[default]
    Alternatives,
    /// They are the models of a series, and share a task, a kernel and colourways.
    Series {
        /// No such series has a total penalty below this.
        bound: Amount,
    },
    /// They are the points of a trade-off between two figures, in order along it.
    Tradeoff { figures: [Figure; 2] },
}

/// Designs in order.
#[derive(Clone, Debug, Default)]
pub struct DesignSet {
    pub kind: SetKind,
    pub designs: Vec<Design>,
}

impl DesignSet {
    pub fn alternatives(designs: Vec<Design>) -> DesignSet {
        DesignSet {
            kind: SetKind::Alternatives,
            designs,
        }
    }

    /// Variants of one task. `label` names each after its place, counted from 1.
    pub(super) fn numbered(
        kind: SetKind,
        label: fn(usize) -> Label,
        task: &Arc<Task>,
        variants: &[Variant],
    ) -> DesignSet {
        let designs = (1..)
            .zip(variants)
            .map(|(number, variant)| Design::new(label(number), task, variant.clone()))
            .collect();
        DesignSet { kind, designs }
    }

    /// The same designs, each in these colourways.
    #[must_use]
    pub fn in_colourways(mut self, colourways: &[Colourway]) -> DesignSet {
        for design in &mut self.designs {
            design.colourways = colourways.to_vec();
        }
        self
    }

    /// The same designs as variants of `task`, which must differ from their own only in what no
    /// search depends on, such as the brief's name or its colour rules.
    #[must_use]
    pub fn under(mut self, task: &Arc<Task>) -> DesignSet {
        for design in &mut self.designs {
            design.task = Arc::clone(task);
        }
        self
    }

    pub fn variants(&self) -> Vec<Variant> {
        self.designs
            .iter()
            .map(|design| design.variant.clone())
            .collect()
    }
}

impl From<Design> for DesignSet {
    fn from(design: Design) -> DesignSet {
        DesignSet::alternatives(vec![design])
    }
}
