//! Which components are in every variant, in none, or open.
//!
//! A component is open once one variant has it and another lacks it, so each variant found is a
//! witness for all components at once, and the witnesses of the last question that still hold
//! answer most of the next. For the rest the solver is asked for a variant that differs from all
//! witnesses there. When it proves that there is none, the component is forced or excluded.

use std::time::{Duration, Instant};

use super::hard_part;
use crate::catalog::ComponentName;
use crate::model::{Model, Origin, Task, Variant};
use crate::solve::sat::{Inquiry, Verdict};
use crate::solve::{Lit, Stop, Var};

/// The most witnesses that are kept for later questions.
const REMEMBERED: usize = 1000;
/// The solver's steps on a witness for many components, and then on one for a single component.
const GREEDY: u64 = 10_000;
const BRIEF: u64 = 30_000;
/// The least time between two reports of progress.
const NEWS: Duration = Duration::from_millis(30);

/// Where a component stands among all variants of a brief. A pin is forced and a ban excluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Every variant has it.
    Forced,
    /// No variant has it.
    Excluded,
    /// Some variants have it and some do not.
    Open,
    /// The search has not got that far.
    Undecided,
}

impl Standing {
    pub const ALL: [Standing; 4] =
        [Standing::Forced, Standing::Excluded, Standing::Open, Standing::Undecided];

    pub fn word(self) -> &'static str {
        match self {
            Standing::Forced => "forced",
            Standing::Excluded => "excluded",
            Standing::Open => "open",
            Standing::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// In the order of the task's components. All are excluded when there is no variant.
    pub standings: Vec<Standing>,
    /// Whether the brief has a variant, once that is known.
    pub feasible: Option<bool>,
}

impl Options {
    /// The numbers of the components that stand so.
    pub fn with(&self, standing: Standing) -> impl Iterator<Item = usize> {
        (0..self.standings.len()).filter(move |&n| self.standings[n] == standing)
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

    /// The standing of every component of `task`. `on_progress` gets what is known so far, now and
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
        let mut spare = Vec::new();
        for witness in std::mem::take(&mut self.witnesses) {
            if survey.would_learn_from(&witness) && !stop.is_due() && admits(&task, &witness) {
                survey.witness(witness);
            } else {
                spare.push(witness);
            }
        }
        survey.complete();
        let options = survey.options();
        self.witnesses = survey.witnesses.into_iter().chain(spare).take(REMEMBERED).collect();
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
            let kept = numbers.iter().zip(old).filter_map(|(number, was)| number.filter(|_| was));
            kept.for_each(|number| witness[number] = true);
        }
        self.names = names().cloned().collect();
    }
}

fn admits(task: &Task, chosen: &[bool]) -> bool {
    task.fixings.iter().all(|fixing| chosen[fixing.component] == fixing.chosen)
        && task.evaluate(chosen).faults.is_empty()
}

/// One question about options, under way.
struct Survey<'a> {
    task: &'a Task,
    stop: &'a Stop,
    on_progress: &'a mut dyn FnMut(&Options),
    told: Instant,
    witnesses: Vec<Vec<bool>>,
    standings: Vec<Standing>,
    is_infeasible: bool,
}

impl<'a> Survey<'a> {
    fn new(task: &'a Task, stop: &'a Stop, on_progress: &'a mut dyn FnMut(&Options)) -> Self {
        let standings = vec![Standing::Undecided; task.components.len()];
        let (told, witnesses) = (Instant::now(), Vec::new());
        Survey { task, stop, on_progress, told, witnesses, standings, is_infeasible: false }
    }

    fn options(&self) -> Options {
        let is_known = self.is_infeasible || !self.witnesses.is_empty();
        Options {
            standings: self.standings.clone(),
            feasible: is_known.then_some(!self.is_infeasible),
        }
    }

    fn undecided(&self) -> impl Iterator<Item = usize> {
        (0..self.standings.len()).filter(|&n| self.standings[n] == Standing::Undecided)
    }

    /// What no witness shows of an undecided component. There must be a witness.
    fn unseen(&self, component: usize) -> Lit {
        Var(component as u32).is(!self.witnesses[0][component])
    }

    fn would_learn_from(&self, chosen: &[bool]) -> bool {
        self.witnesses.first().is_none_or(|first| self.undecided().any(|n| first[n] != chosen[n]))
    }

    fn witness(&mut self, chosen: Vec<bool>) {
        let first = self.witnesses.first().unwrap_or(&chosen);
        for n in (0..chosen.len()).filter(|&n| first[n] != chosen[n]) {
            self.standings[n] = Standing::Open;
        }
        self.witnesses.push(chosen);
    }

    fn complete(&mut self) {
        let mut inquiry = Inquiry::<Origin>::new(Model::new(self.task).problem, []);
        if self.witnesses.is_empty() {
            match inquiry.decide(&[], &[], self.stop) {
                Verdict::Witness(chosen) => self.witness(chosen),
                Verdict::Refuted(_) => {
                    self.is_infeasible = true;
                    return self.standings.fill(Standing::Excluded);
                }
                Verdict::Unknown => return,
            }
        }
        // Each pass spends more on a component, so a hard one does not hold up the easy ones.
        let mut wished = self.standings.len();
        self.pass(&mut inquiry, |survey, inquiry, lit| {
            let others = survey.undecided().filter(|&n| n > lit.var().index());
            let wishes: Vec<Lit> = others.take(wished).map(|n| survey.unseen(n)).collect();
            let verdict = inquiry.attempt(&[], &[lit], &wishes, GREEDY, survey.stop);
            wished = match verdict {
                Verdict::Unknown => wishes.len() / 4,
                _ => wishes.len() + wishes.len() / 4 + 1,
            };
            verdict
        });
        self.pass(&mut inquiry, |survey, inquiry, lit| {
            inquiry.attempt(&[], &[lit], &[], BRIEF, survey.stop)
        });
        self.pass(&mut inquiry, |survey, inquiry, lit| inquiry.decide(&[], &[lit], survey.stop));
    }

    /// Puts to `ask` what is unseen of each component that is still undecided.
    fn pass(
        &mut self,
        inquiry: &mut Inquiry<Origin>,
        mut ask: impl FnMut(&Self, &mut Inquiry<Origin>, Lit) -> Verdict<Origin>,
    ) {
        for component in 0..self.standings.len() {
            if self.standings[component] != Standing::Undecided {
                continue;
            }
            let unseen = self.unseen(component);
            if inquiry.fixed(unseen).is_none() && !self.stop.is_due() {
                match ask(self, inquiry, unseen) {
                    Verdict::Witness(chosen) => self.witness(chosen),
                    Verdict::Refuted(_) => inquiry.require(!unseen),
                    Verdict::Unknown => {}
                }
            }
            if inquiry.fixed(unseen) == Some(false) {
                self.standings[component] =
                    if unseen.is_positive() { Standing::Excluded } else { Standing::Forced };
            }
            if self.told.elapsed() >= NEWS {
                let options = self.options();
                (self.on_progress)(&options);
                self.told = Instant::now();
            }
        }
    }
}
