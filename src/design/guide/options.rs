//! Works out the options of a brief as it is edited, reusing the variants found for earlier edits.

use super::availability::Options;
use super::constraints::hard_part;
use super::survey::{MAX_WITNESSES, Survey};
use crate::catalog::ComponentName;
use crate::model::{Task, Variant};
use crate::solve::Stop;

/// Works out options, and keeps the variants that it meets as witnesses for the next time.
#[derive(Clone, Debug, Default)]
pub struct Guide {
    /// The component that each position of a witness stands for.
    names: Vec<ComponentName>,
    /// Those that were useful most recently come first. Each is checked again before it is used.
    witnesses: Vec<Vec<bool>>,
}

impl Guide {
    /// Keeps as a witness a variant of `task` that was found elsewhere.
    pub fn remember(&mut self, task: &Task, variant: &Variant) {
        self.renumber(task);
        self.witnesses.insert(0, variant.chosen.clone());
        self.witnesses.truncate(MAX_WITNESSES);
    }

    /// The availability of every component of `task`. Only `stop` leaves anything undecided.
    ///
    /// From time to time, `on_progress` gets what is known so far.
    pub fn options(
        &mut self,
        task: &Task,
        stop: &Stop,
        on_progress: &mut dyn FnMut(&Options),
    ) -> Options {
        self.renumber(task);
        let task = hard_part(task);

        // The survey takes the witnesses that help it. The rest stay here for later briefs.
        let mut survey = Survey::new(&task, stop, on_progress);
        self.witnesses
            .retain(|witness| !survey.try_witness(witness));
        survey.complete();
        let options = survey.options();

        self.witnesses.splice(..0, survey.into_witnesses());
        self.witnesses.truncate(MAX_WITNESSES);
        options
    }

    /// Restates the witnesses over the components of `task`, which may be of another brief.
    fn renumber(&mut self, task: &Task) {
        let new_names = task.components.iter().map(|slot| &slot.name);
        if new_names.clone().eq(&self.names) {
            return;
        }

        let new_numbers: Vec<_> = self.names.iter().map(|name| task.number_of(name)).collect();
        for witness in &mut self.witnesses {
            let old = std::mem::replace(witness, vec![false; task.components.len()]);
            for (&new_number, was_chosen) in new_numbers.iter().zip(old) {
                if was_chosen && let Some(number) = new_number {
                    witness[number] = true;
                }
            }
        }
        self.names = new_names.cloned().collect();
    }
}
