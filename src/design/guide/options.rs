//! Which components are in every variant, in none, or open.

use super::availability::Options;
use super::hard_part;
use super::survey::{REMEMBERED, Survey};
use crate::catalog::ComponentName;
use crate::model::{Task, Variant};
use crate::solve::Stop;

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
