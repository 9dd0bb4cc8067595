//! The one way in which drawing fails. A faulty script only leaves layers out of a sketch.

use crate::catalog::Id;

/// The catalog has no drawing of what was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("nothing to draw: the knowledge base has no drawing of {0}")]
pub struct NothingToDraw(String);

impl NothingToDraw {
    pub(super) fn garments(garments: &[Id]) -> Self {
        if garments.is_empty() {
            return Self("an empty outfit".into());
        }
        let names: Vec<_> = garments.iter().map(|id| format!("`{id}`")).collect();
        Self(names.join(" or "))
    }

    pub(super) fn measure(measure: &str) -> Self {
        Self(format!("the measure `{measure}`"))
    }

    pub(super) fn figure() -> Self {
        Self("the figure".into())
    }
}
