//! Decides the availability of every component of one task.
//!
//! In the SAT literature this is computing the *backbone*. A component is open once one variant has
//! it and another lacks it. So each variant is a *witness* for all components at once, and earlier
//! witnesses that still hold answer most of a new question.
//!
//! All witnesses agree on a component that is still undecided. It is decided by finding a variant
//! with the opposite value, or by proving that there is none. Each method is tried on all
//! components before a dearer one is, so that one hard component never holds up the rest:
//!
//! 1. clause learning on the rules alone, followed by a short [`Walk`] into the limits and floors;
//! 2. the linear relaxation and longer walks, in turns;
//! 3. the full search.

use std::time::{Duration, Instant};

use super::availability::{Availability, Options};
use super::walk::Walk;
use crate::model::{Fixing, Model, Origin, Task};
use crate::solve::query::{FeasibilitySolver, ProbeProblem, Prober, Verdict};
use crate::solve::{Lit, Problem, Row, Stop, Var};

/// The most witnesses that are kept for later questions.
pub(super) const MAX_WITNESSES: usize = 1000;
/// The most steps that clause learning takes to find where a walk starts.
const CLAUSE_STEPS: u64 = 10_000;
/// The most steps of the walk to the first witness.
const FIRST_WALK_STEPS: usize = 300;
/// The most steps of each component's first walk.
const SHORT_WALK_STEPS: usize = 10;
/// What the steering objective is multiplied by, before its coefficients are cut to integers.
const STEERING_SCALE: f64 = 1000.0;
/// The least time between two reports of progress.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(30);

/// The effort that one round spends on each undecided component.
struct Round {
    relaxation_work: u64,
    walk_steps: usize,
}

const ROUNDS: [Round; 3] = [
    Round {
        relaxation_work: 200_000,
        walk_steps: 60,
    },
    Round {
        relaxation_work: 3_000_000,
        walk_steps: 500,
    },
    Round {
        relaxation_work: 100_000_000,
        walk_steps: 2000,
    },
];

/// What is known so far about the components of one task.
pub(super) struct Survey<'a> {
    task: &'a Task,
    stop: &'a Stop,
    on_progress: &'a mut dyn FnMut(&Options),
    last_report: Instant,
    /// Variants of the task. Later ones are compared with the first, which never changes.
    witnesses: Vec<Vec<bool>>,
    availabilities: Vec<Availability>,
    is_infeasible: bool,
    walk: Walk<'a>,
    /// Knows the rules, groups, pins and bans, but not the limits and floors.
    clause_solver: FeasibilitySolver<()>,
    /// How many further undecided components the next witness is asked to decide. It grows while
    /// walks succeed, and shrinks when one fails.
    batch_size: usize,
}

impl<'a> Survey<'a> {
    /// `task` must have no soft rules.
    pub fn new(task: &'a Task, stop: &'a Stop, on_progress: &'a mut dyn FnMut(&Options)) -> Self {
        let mut unbounded = task.clone();
        unbounded.bounds.clear();

        Survey {
            task,
            stop,
            on_progress,
            last_report: Instant::now(),
            witnesses: Vec::new(),
            availabilities: vec![Availability::Undecided; task.components.len()],
            is_infeasible: false,
            walk: Walk::new(task, |_| true),
            clause_solver: FeasibilitySolver::new(Model::new(&unbounded).problem, []),
            batch_size: task.components.len(),
        }
    }

    /// What has been decided so far.
    pub fn options(&self) -> Options {
        let is_known = self.is_infeasible || !self.witnesses.is_empty();
        Options {
            availabilities: self.availabilities.clone(),
            feasible: is_known.then_some(!self.is_infeasible),
        }
    }

    pub fn into_witnesses(self) -> Vec<Vec<bool>> {
        self.witnesses
    }

    /// Takes `chosen` as a witness if it is a variant and decides something. Says whether it did.
    pub fn try_witness(&mut self, chosen: &[bool]) -> bool {
        // The cheap tests come first, since moving the walk means evaluating rules.
        let mut fixings = self.task.fixings.iter();
        let keeps_fixings = fixings.all(|fixing| chosen[fixing.component] == fixing.chosen);
        if !keeps_fixings || !self.would_decide_something(chosen) || self.stop.is_due() {
            return false;
        }

        self.walk.go_to(chosen);
        if !self.walk.is_variant() {
            return false;
        }
        self.add_witness(chosen.to_vec());
        true
    }

    /// Decides every component that is still undecided, unless it is stopped first.
    pub fn complete(&mut self) {
        if self.witnesses.is_empty() {
            match self.find_first_witness() {
                Verdict::Witness(chosen) => self.add_witness(chosen),
                Verdict::Refuted(_) => {
                    self.is_infeasible = true;
                    self.availabilities.fill(Availability::Excluded);
                    return;
                }
                Verdict::Unknown => return,
            }
        }

        self.try_each_undecided(|survey, wanted| survey.walk_to(Some(wanted), SHORT_WALK_STEPS));

        let has_bounds = !self.task.bounds.is_empty();
        if has_bounds && self.undecided_from(0).next().is_some() && !self.stop.is_due() {
            self.alternate_relaxation_and_walks();
        }

        self.try_each_undecided(|survey, wanted| survey.search(Some(wanted)));
    }

    fn would_decide_something(&self, chosen: &[bool]) -> bool {
        let Some(first) = self.witnesses.first() else {
            return true;
        };
        self.undecided_from(0).any(|n| first[n] != chosen[n])
    }

    fn find_first_witness(&mut self) -> Verdict<()> {
        match self.walk_to(None, FIRST_WALK_STEPS) {
            Verdict::Unknown => self.search(None),
            verdict => verdict,
        }
    }

    /// Tries the linear relaxation and a walk on each undecided component, in ever longer rounds.
    fn alternate_relaxation_and_walks(&mut self) {
        let problem = self.steered_problem();
        let Some(probe_problem) = ProbeProblem::new(&problem) else {
            return;
        };

        let mut prober = Prober::new(&probe_problem);
        for round in ROUNDS {
            self.try_each_undecided(|survey, wanted| {
                let verdict = prober.attempt(&[wanted], round.relaxation_work, survey.stop);
                if let Verdict::Refuted(_) = verdict {
                    prober.require(!wanted);
                }
                verdict
            });
            self.try_each_undecided(|survey, wanted| {
                survey.walk_to(Some(wanted), round.walk_steps)
            });
        }
    }

    /// The task as a problem whose objective steers away from the bounds that walks fail on. That
    /// leads the relaxation to witnesses and to proofs alike.
    fn steered_problem(&self) -> Problem {
        let Model {
            mut problem,
            mut product,
        } = Model::new(&self.narrowed_task());

        for (bound, priority) in self.task.bounds.iter().zip(self.walk.bound_priorities()) {
            let total = product.total(self.task, &mut problem, bound.figure, bound.garment);
            let direction = if bound.is_limit() { 1.0 } else { -1.0 };
            let factor = direction * STEERING_SCALE * priority;
            let terms = total
                .terms
                .iter()
                .map(|&(amount, lit)| ((amount as f64 * factor) as i64, lit));
            problem.objective.terms.extend(terms);
        }
        problem
    }

    /// The task with each component that is known to be forced pinned, and each excluded banned.
    fn narrowed_task(&self) -> Task {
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

    /// Decides whether there is a variant in which `wanted` holds, however long that takes.
    fn search(&mut self, wanted: Option<Lit>) -> Verdict<()> {
        if self.task.bounds.is_empty() {
            return self.clause_solver.decide(&[], wanted.as_slice(), self.stop);
        }

        let mut problem = Model::new(&self.narrowed_task()).problem;
        if let Some(lit) = wanted {
            problem.rows.push(Row::Clause(vec![lit]));
        }
        Verdict::of(&problem, self.stop)
    }

    /// The undecided components from number `start` on.
    fn undecided_from(&self, start: usize) -> impl Iterator<Item = usize> {
        (start..self.availabilities.len()).filter(|&component| self.is_undecided(component))
    }

    fn is_undecided(&self, component: usize) -> bool {
        self.availabilities[component] == Availability::Undecided
    }

    /// The literal that gives an undecided component the value that no witness gives it. There must
    /// be a witness.
    fn unseen_value(&self, component: usize) -> Lit {
        Var(component as u32).is(!self.witnesses[0][component])
    }

    /// Keeps the variant `chosen`, and marks as open whatever it does not share with the first.
    fn add_witness(&mut self, chosen: Vec<bool>) {
        debug_assert!(self.task.evaluate(&chosen).faults.is_empty());

        let first = self.witnesses.first().unwrap_or(&chosen);
        for component in (0..chosen.len()).filter(|&n| first[n] != chosen[n]) {
            self.availabilities[component] = Availability::Open;
        }

        self.witnesses.truncate(MAX_WITNESSES);
        self.witnesses.push(chosen);
    }

    /// Asks `method` for a variant with the unseen value of each undecided component in turn.
    fn try_each_undecided(&mut self, mut method: impl FnMut(&mut Self, Lit) -> Verdict<()>) {
        for component in 0..self.availabilities.len() {
            self.decide_by_propagation(component);
        }

        for component in 0..self.availabilities.len() {
            // The proofs for earlier components may have fixed this one by now.
            self.decide_by_propagation(component);
            if !self.is_undecided(component) || self.stop.is_due() {
                continue;
            }

            match method(self, self.unseen_value(component)) {
                Verdict::Witness(chosen) => self.add_witness(chosen),
                Verdict::Refuted(_) => self.rule_out_unseen_value(component),
                Verdict::Unknown => {}
            }
            self.report_progress_if_due();
        }
    }

    fn report_progress_if_due(&mut self) {
        if self.last_report.elapsed() >= PROGRESS_INTERVAL {
            let options = self.options();
            (self.on_progress)(&options);
            self.last_report = Instant::now();
        }
    }

    /// Decides `component` if the clause solver already knows that it cannot change.
    fn decide_by_propagation(&mut self, component: usize) {
        let unseen = self.unseen_value(component);
        if self.is_undecided(component) && self.clause_solver.fixed(unseen) == Some(false) {
            self.rule_out_unseen_value(component);
        }
    }

    /// Records that every variant agrees with the witnesses on `component`.
    fn rule_out_unseen_value(&mut self, component: usize) {
        let seen = !self.unseen_value(component);
        self.availabilities[component] = if seen.is_positive() {
            Availability::Forced
        } else {
            Availability::Excluded
        };
        self.walk.lock(component);
        self.clause_solver.require(seen);
    }

    /// Looks for a variant in which `wanted` holds. Clause learning finds a set that keeps the
    /// rules, and a walk of up to `max_steps` then brings it within the bounds.
    fn walk_to(&mut self, wanted: Option<Lit>, max_steps: usize) -> Verdict<()> {
        let component = wanted.map(|lit| lit.var().index());

        // The set should decide later components too, and otherwise stay near the last witness.
        let mut preferred = self.next_batch(component);
        let batch_size = preferred.len();
        self.prefer_last_witness(&mut preferred);

        let required = wanted.as_slice();
        let mut verdict =
            self.clause_solver
                .attempt(&[], required, &preferred, CLAUSE_STEPS, self.stop);
        if let Verdict::Witness(start) = &verdict {
            self.walk.go_to(start);
            verdict = if self.walk.seek_variant(component, max_steps) {
                Verdict::Witness(self.walk.chosen().to_vec())
            } else {
                Verdict::Unknown
            };
        }

        match verdict {
            Verdict::Witness(_) => self.batch_size = batch_size + batch_size / 4 + 1,
            Verdict::Unknown => self.batch_size = batch_size / 4,
            Verdict::Refuted(_) => {}
        }
        verdict
    }

    /// The unseen values of the next few undecided components after `component`.
    fn next_batch(&self, component: Option<usize>) -> Vec<Lit> {
        let Some(component) = component else {
            return Vec::new();
        };
        self.undecided_from(component + 1)
            .take(self.batch_size)
            .map(|later| self.unseen_value(later))
            .collect()
    }

    /// Adds the values of the last witness to `preferred`, its chosen components first.
    fn prefer_last_witness(&self, preferred: &mut Vec<Lit>) {
        let Some(last) = self.witnesses.last() else {
            return;
        };
        for value in [true, false] {
            let components = (0..last.len()).filter(|&n| last[n] == value);
            preferred.extend(components.map(|n| Var(n as u32).is(value)));
        }
    }
}
