//! One design.

use std::fmt;

use super::colourway::{Colourway, Colourways};
use super::error::Error;
use super::search::Search;
use crate::catalog::Amount;
use crate::studio::{Design, DesignSet, Label, SetKind};

/// A set of components that keeps everything that its brief requires, with a name and any
/// colourways.
#[derive(Clone)]
pub struct Variant {
    pub(super) design: Design,
    /// The names of the components as text, which [`Variant::components`] lends.
    components: Vec<String>,
}

impl Variant {
    pub(super) fn new(design: Design) -> Variant {
        let names = design.variant.components.iter();
        Variant {
            components: names.map(ToString::to_string).collect(),
            design,
        }
    }

    pub(super) fn all(set: DesignSet) -> Vec<Variant> {
        set.designs.into_iter().map(Variant::new).collect()
    }

    pub(super) fn set(kind: SetKind, variants: &[Variant]) -> DesignSet {
        let designs = variants.iter().map(|variant| variant.design.clone());
        DesignSet {
            kind,
            designs: designs.collect(),
        }
    }

    /// What reports and sheets call it: "Variant 1", "Model 2", or a name that it was given.
    pub fn name(&self) -> String {
        self.design.name()
    }

    /// The same variant under another name.
    #[must_use]
    pub fn named(mut self, name: &str) -> Variant {
        self.design.label = Label::Named(name.to_owned());
        self
    }

    /// Its id, if it was taken from a catalog's saved variants.
    pub fn saved_id(&self) -> Option<&str> {
        self.design.saved.as_deref()
    }

    /// Its components, as `assortment.group.component`.
    pub fn components(&self) -> impl Iterator<Item = &str> {
        self.components.iter().map(String::as_str)
    }

    /// The total weight of the soft rules that it breaks.
    pub fn penalty(&self) -> Amount {
        self.design.variant.penalty
    }

    /// The id of each soft rule that it breaks, once for each time that it does.
    pub fn broken(&self) -> impl Iterator<Item = &str> {
        let broken = self.design.variant.broken.iter();
        broken.map(|broken| broken.rule.as_str())
    }

    /// What it takes of a resource. `None` when the catalog has no such resource.
    pub fn resource(&self, id: &str) -> Option<Amount> {
        self.design.variant.totals.resources.get(id).copied()
    }

    /// What it reaches on an indicator. `None` when the catalog has no such indicator.
    pub fn indicator(&self, id: &str) -> Option<Amount> {
        self.design.variant.totals.indicators.get(id).copied()
    }

    /// The colourways that it has been given, or was saved with. It is drawn in the first.
    pub fn colourways(&self) -> Vec<Colourway> {
        let catalog = &self.design.task.catalog;
        let records = self.design.colourways.iter();
        records
            .map(|record| Colourway::new(catalog, record.clone()))
            .collect()
    }

    /// Up to `count` colourways for it, under its brief's colour rules.
    pub fn find_colourways(&self, count: usize, search: &Search) -> Result<Colourways, Error> {
        Colourways::find(std::slice::from_ref(&self.design), count, search)
    }

    /// The same variant in these colourways, which its sketches, reports and saved record get.
    #[must_use]
    pub fn in_colourways(mut self, colourways: &[Colourway]) -> Variant {
        let records = colourways.iter().map(|colourway| colourway.record.clone());
        self.design.colourways = records.collect();
        self
    }
}

/// Leaves out the task, which holds the whole catalog.
impl fmt::Debug for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Variant")
            .field("penalty", &self.penalty())
            .field("components", &self.components)
            .finish_non_exhaustive()
    }
}
