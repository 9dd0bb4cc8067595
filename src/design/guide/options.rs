//! Which components are in every variant, in none, or open.

use super::hard_part;
use super::survey::Survey;
use crate::catalog::ComponentName;
use crate::model::{Task, Variant};
use crate::solve::Stop;

/// The most witnesses that are kept for later questions.
pub(super) const REMEMBERED: usize = 1000;

/// Where a component stands among all variants of a brief. A pin is forced and a ban excluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    /// Every variant has it.
    Forced,
    /// No variant has it.
    Excluded,
    /// Some variants have it and some do not.
    Open,
    /// The search has not got that far.
    Undecided,
}

impl Availability {
    pub const ALL: [Availability; 4] = [
        Availability::Forced,
        Availability::Excluded,
        Availability::Open,
        Availability::Undecided,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Availability::Forced => "forced",
            Availability::Excluded => "excluded",
            Availability::Open => "open",
            Availability::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// In the order of the task's components. All are excluded when there is no variant.
    pub availabilities: Vec<Availability>,
    /// Whether the brief has a variant, once that is known.
    pub feasible: Option<bool>,
}

impl Options {
    /// The numbers of the components that stand so.
    pub fn with(&self, availability: Availability) -> impl Iterator<Item = usize> {
        (0..self.availabilities.len()).filter(move |&n| self.availabilities[n] == availability)
    }
}

/// Works out options, and keeps the variants that it meets for the next time.
#[derive(Clone, Debug, Default)]
pub struct Guide {
    /// The components that the witnesses are sets of.
    names: Vec<ComponentName>,
    /// The most lately useful first.
    witnesses: Vec<Vec<bool>>,
}

impl Guide {
    /// Keeps a variant of `task` that was found elsewhere as a witness.
    pub fn remember(&mut self, task: &Task, variant: &Variant) {
        self.renumber(task);
        self.witnesses.insert(0, variant.chosen.clone());
        self.witnesses.truncate(REMEMBERED);
    }

    /// The availability of every component of `task`. `on_progress` gets what is known so far, now and
    /// then. Only `stop` leaves anything undecided.
    pub fn options(
        &mut self,
        task: &Task,
        stop: &Stop,
        on_progress: &mut dyn FnMut(&Options),
    ) -> Options {
        self.renumber(task);
        let task = hard_part(task);
        let mut survey = Survey::new(&task, stop, on_progress);
        self.witnesses.retain(|witness| !survey.recall(witness));
        survey.complete();
        let options = survey.options();
        self.witnesses.splice(..0, survey.witnesses);
        self.witnesses.truncate(REMEMBERED);
        options
    }

    /// Restates the witnesses over the components of `task`, which may be of another brief.
    fn renumber(&mut self, task: &Task) {
        let names = || task.components.iter().map(|slot| &slot.name);
        if names().eq(&self.names) {
            return;
        }
        let numbers: Vec<_> = self.names.iter().map(|name| task.number_of(name)).collect();
        for witness in &mut self.witnesses {
            let old = std::mem::replace(witness, vec![false; task.components.len()]);
            let kept = numbers
                .iter()
                .zip(old)
                .filter_map(|(number, was)| number.filter(|_| was));
            kept.for_each(|number| witness[number] = true);
        }
        self.names = names().cloned().collect();
    }
}
