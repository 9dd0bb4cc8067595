//! One design: a variant with all that it takes to draw, report and save it.

use std::fmt;
use std::sync::Arc;

use super::error::Error;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Amount, Catalog, Id};
use crate::design::quality::Profile;
use crate::model::{Task, Variant};

/// What a design is called. The numbers count from 1, within the design's set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    /// One of a brief's best variants.
    Variant(usize),
    /// A variant that was picked at random.
    Random(usize),
    /// A model of a series.
    Model(usize),
    /// The best variant on a suggested kernel.
    Kernel(usize),
    /// A point of a trade-off.
    Point(usize),
    /// A name that the user gave it.
    Named(String),
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Label::Variant(number) | Label::Random(number) => write!(f, "Variant {number}"),
            Label::Model(number) => write!(f, "Model {number}"),
            Label::Kernel(number) => write!(f, "Kernel {number}"),
            Label::Point(number) => write!(f, "Point {number}"),
            Label::Named(name) => f.write_str(name),
        }
    }
}

/// A named variant of a task, with its colourways.
#[derive(Clone, Debug)]
pub struct Design {
    pub label: Label,
    pub task: Arc<Task>,
    /// Its components, and what they come to in today's catalog.
    pub variant: Variant,
    /// It is drawn in the first of these.
    pub colourways: Vec<Colourway>,
    /// No variant of the task has a penalty below this.
    pub bound: Option<Amount>,
    /// Its id, if it is a saved variant.
    pub saved: Option<Id>,
    /// The figures that it was saved with, which reports show in place of today's.
    saved_profile: Option<Arc<Profile>>,
}

impl Design {
    /// A design that has just been found, and has no colourways yet.
    pub fn new(label: Label, task: &Arc<Task>, variant: Variant) -> Design {
        Design {
            label,
            task: Arc::clone(task),
            variant,
            colourways: Vec::new(),
            bound: None,
            saved: None,
            saved_profile: None,
        }
    }

    /// The catalog's saved variant `id`, under the terms that it was saved with.
    pub fn saved(catalog: &Arc<Catalog>, id: &str) -> Result<Design, Error> {
        let profile = Profile::saved(catalog, id)?;
        Ok(Design {
            label: Label::Named(profile.name.clone()),
            task: Arc::clone(&profile.task),
            variant: profile.variant.clone(),
            colourways: profile.colourways.clone(),
            bound: None,
            saved: profile.saved.clone(),
            saved_profile: Some(Arc::new(profile)),
        })
    }

    /// Its name among the other designs of its set, such as "Variant 1".
    pub fn name(&self) -> String {
        self.label.to_string()
    }

    /// A name that still says what it is away from its set, such as "Day dress, variant 1".
    pub fn full_name(&self) -> String {
        match &self.label {
            Label::Named(name) => name.clone(),
            numbered => {
                let place = numbered.to_string().to_lowercase();
                format!("{}, {place}", self.task.title())
            }
        }
    }

    /// Its quality figures.
    pub fn profile(&self) -> Profile {
        let mut profile = match &self.saved_profile {
            Some(saved) => Profile::clone(saved),
            None => Profile::new("", &self.task, &self.variant),
        };
        profile.name = self.name();
        profile.saved.clone_from(&self.saved);
        profile.bound = self.bound;
        profile.colourways.clone_from(&self.colourways);
        profile
    }
}
