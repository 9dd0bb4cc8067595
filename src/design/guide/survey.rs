//! Decides the availability of every component of one task.
//!
//! A component is open once one variant has it and another lacks it, so each variant is a witness
//! for all components at once, and earlier witnesses that still hold answer most of a new question.
//! For each component that is left, something must show what no witness does, or prove that no
//! variant can. The cheap means come first, over all components, so that a hard one never holds up
//! the rest: splr on the rules alone with a [`Walk`] into the limits, then the linear
//! relaxation and longer walks in turn, and at last the full search.

use std::time::{Duration, Instant};

use super::availability::{Availability, Options};
use super::walk::Walk;
use crate::model::{Fixing, Model, Origin, Task};
use crate::solve::sat::{Ground, Inquiry, Prober, Verdict};
use crate::solve::{Lit, Row, Stop, Var};

/// The most witnesses that are kept for later questions.
pub(super) const REMEMBERED: usize = 1000;

/// The solver's steps on a question about the rules alone.
const LOGIC: u64 = 10_000;
/// The steps of the walk to the first witness.
const FIRST_WALK: usize = 300;
/// The steps of each component's first walk.
const SHORT_WALK: usize = 10;
/// What each later round gives one component: the relaxation's work, then the steps of a walk.
const ROUNDS: [(u64, usize); 3] = [(200_000, 60), (3_000_000, 500), (100_000_000, 2000)];
/// The least time between two reports of progress.
const NEWS: Duration = Duration::from_millis(30);

pub(super) struct Survey<'a> {
    task: &'a Task,
    stop: &'a Stop,
    on_progress: &'a mut dyn FnMut(&Options),
    told: Instant,
    pub witnesses: Vec<Vec<bool>>,
    availabilities: Vec<Availability>,
    is_infeasible: bool,
    walk: Walk<'a>,
    /// The rules, groups, pins and bans.
    logic: Inquiry<()>,
    /// How many more undecided components the next witness is asked to show.
    greed: usize,
}

impl<'a> Survey<'a> {
    /// `task` has no soft rules.
    pub fn new(task: &'a Task, stop: &'a Stop, on_progress: &'a mut dyn FnMut(&Options)) -> Self {
        let mut unbounded = task.clone();
        unbounded.bounds.clear();
        Survey {
            task,
            stop,
            on_progress,
            told: Instant::now(),
            witnesses: Vec::new(),
            availabilities: vec![Availability::Undecided; task.components.len()],
            is_infeasible: false,
            walk: Walk::new(task, |_| true),
            logic: Inquiry::new(Model::new(&unbounded).problem, []),
            greed: task.components.len(),
        }
    }

    pub fn options(&self) -> Options {
        let is_known = self.is_infeasible || !self.witnesses.is_empty();
        let feasible = is_known.then_some(!self.is_infeasible);
        Options {
            availabilities: self.availabilities.clone(),
            feasible,
        }
    }

    /// Takes `chosen` as a witness if it is a variant and shows something new, and says so.
    pub fn recall(&mut self, chosen: &[bool]) -> bool {
        let is_new = |first: &Vec<bool>| self.undecided(0).any(|n| first[n] != chosen[n]);
        let is_useful = self
            .task
            .fixings
            .iter()
            .all(|f| chosen[f.component] == f.chosen)
            && self.witnesses.first().is_none_or(is_new)
            && !self.stop.is_due();
        let is_taken = is_useful && {
            self.walk.go_to(chosen);
            self.walk.is_variant()
        };
        if is_taken {
            self.witness(chosen.to_vec());
        }
        is_taken
    }

    pub fn complete(&mut self) {
        if self.witnesses.is_empty() {
            let verdict = match self.walk_to(None, FIRST_WALK) {
                Verdict::Unknown => self.search(None),
                verdict => verdict,
            };
            match verdict {
                Verdict::Witness(chosen) => self.witness(chosen),
                Verdict::Refuted(_) => {
                    self.is_infeasible = true;
                    return self.availabilities.fill(Availability::Excluded);
                }
                Verdict::Unknown => return,
            }
        }
        self.pass(|survey, lit| survey.walk_to(Some(lit), SHORT_WALK));
        if !self.task.bounds.is_empty() && self.undecided(0).next().is_some() && !self.stop.is_due()
        {
            self.probe();
        }
        self.pass(|survey, lit| survey.search(Some(lit)));
    }

    /// Puts what is undecided to the linear relaxation, with longer walks between.
    fn probe(&mut self) {
        let Model {
            mut problem,
            mut product,
        } = Model::new(&self.settled());
        // Steering away from the bounds that walks fail on leads to solutions and proofs alike.
        for (bound, pull) in self.task.bounds.iter().zip(self.walk.pulls()) {
            let total = product.total(self.task, &mut problem, bound.figure, bound.garment);
            let pull = 1000.0 * if bound.is_limit() { pull } else { -pull };
            let terms = total
                .terms
                .iter()
                .map(|&(amount, lit)| ((amount as f64 * pull) as i64, lit));
            problem.objective.terms.extend(terms);
        }
        let Some(ground) = Ground::new(&problem) else {
            return;
        };
        let mut prober = Prober::new(&ground);
        for (work, steps) in ROUNDS {
            self.pass(|survey, lit| {
                let verdict = prober.attempt(&[lit], work, survey.stop);
                if let Verdict::Refuted(_) = verdict {
                    prober.require(!lit);
                }
                verdict
            });
            self.pass(|survey, lit| survey.walk_to(Some(lit), steps));
        }
    }

    /// The task with what is known to be forced and excluded as pins and bans.
    fn settled(&self) -> Task {
        let mut task = self.task.clone();
        for (component, slot) in self.task.components.iter().enumerate() {
            let (chosen, origin) = match self.availabilities[component] {
                Availability::Forced => (true, Origin::Pin(slot.name.clone())),
                Availability::Excluded => (false, Origin::Ban(slot.name.clone())),
                Availability::Open | Availability::Undecided => continue,
            };
            task.fixings.push(Fixing {
                component,
                chosen,
                origin,
            });
        }
        task
    }

    /// Settles whether a variant exists in which `wanted` holds, or any, however long it takes.
    fn search(&mut self, wanted: Option<Lit>) -> Verdict<()> {
        if self.task.bounds.is_empty() {
            return self.logic.decide(&[], wanted.as_slice(), self.stop);
        }
        let mut problem = Model::new(&self.settled()).problem;
        problem
            .rows
            .extend(wanted.map(|lit| Row::Clause(vec![lit])));
        Verdict::of(&problem, self.stop)
    }

    fn undecided(&self, from: usize) -> impl Iterator<Item = usize> {
        (from..self.availabilities.len())
            .filter(|&n| self.availabilities[n] == Availability::Undecided)
    }

    /// What no witness shows of an undecided component. There must be a witness.
    fn unseen(&self, component: usize) -> Lit {
        Var(component as u32).is(!self.witnesses[0][component])
    }

    fn witness(&mut self, chosen: Vec<bool>) {
        debug_assert!(self.task.evaluate(&chosen).faults.is_empty());
        let first = self.witnesses.first().unwrap_or(&chosen);
        for n in (0..chosen.len()).filter(|&n| first[n] != chosen[n]) {
            self.availabilities[n] = Availability::Open;
        }
        self.witnesses.truncate(REMEMBERED);
        self.witnesses.push(chosen);
    }

    /// Puts to `ask` what is unseen of each component that is still undecided.
    fn pass(&mut self, mut ask: impl FnMut(&mut Self, Lit) -> Verdict<()>) {
        for component in 0..self.availabilities.len() {
            self.take_if_fixed(component);
        }
        for component in 0..self.availabilities.len() {
            self.take_if_fixed(component);
            if self.availabilities[component] != Availability::Undecided || self.stop.is_due() {
                continue;
            }
            match ask(self, self.unseen(component)) {
                Verdict::Witness(chosen) => self.witness(chosen),
                Verdict::Refuted(_) => self.close(component),
                Verdict::Unknown => {}
            }
            if self.told.elapsed() >= NEWS {
                let options = self.options();
                (self.on_progress)(&options);
                self.told = Instant::now();
            }
        }
    }

    fn take_if_fixed(&mut self, component: usize) {
        let unseen = self.unseen(component);
        if self.availabilities[component] == Availability::Undecided
            && self.logic.fixed(unseen) == Some(false)
        {
            self.close(component);
        }
    }

    /// Notes that no variant differs from the witnesses in `component`.
    fn close(&mut self, component: usize) {
        let seen = !self.unseen(component);
        self.availabilities[component] = if seen.is_positive() {
            Availability::Forced
        } else {
            Availability::Excluded
        };
        self.walk.locked[component] = true;
        self.logic.require(seen);
    }

    /// Keeps the rules with as little change to the last witness as comes easily, then walks.
    fn walk_to(&mut self, wanted: Option<Lit>, steps: usize) -> Verdict<()> {
        let component = wanted.map(|lit| lit.var().index());
        let others = component.into_iter().flat_map(|n| self.undecided(n + 1));
        let mut wishes: Vec<Lit> = others.take(self.greed).map(|n| self.unseen(n)).collect();
        let greed = wishes.len();
        let last = self.witnesses.last().map_or(&[][..], Vec::as_slice);
        for value in [true, false] {
            wishes.extend(
                (0..)
                    .zip(last)
                    .filter(|(_, is)| **is == value)
                    .map(|(n, _)| Var(n).is(value)),
            );
        }
        let mut verdict = self
            .logic
            .attempt(&[], wanted.as_slice(), &wishes, LOGIC, self.stop);
        if let Verdict::Witness(start) = &verdict {
            self.walk.go_to(start);
            verdict = match self.walk.mend(component, steps) {
                true => Verdict::Witness(self.walk.chosen.clone()),
                false => Verdict::Unknown,
            };
        }
        match verdict {
            Verdict::Witness(_) => self.greed = greed + greed / 4 + 1,
            Verdict::Unknown => self.greed = greed / 4,
            Verdict::Refuted(_) => {}
        }
        verdict
    }
}
