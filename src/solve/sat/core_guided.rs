//! Core-guided search for the cheapest solution: the OLL algorithm of MaxSAT, with stratification.
//! The manual calls it the relaxation loop.
//!
//! It asks the oracle for a solution that pays none of the heaviest weights. These make up the
//! present *stratum*. There are two outcomes:
//!
//! - A refusal names a *core*: weighted literals of which one must hold. The core is shrunk and
//!   then relaxed (see [`Reformulation`]), which raises the bound and loosens the question.
//! - A solution is reported, and the next lighter weights join the stratum.
//!
//! A solution that pays no weight at all costs exactly the bound, so it is optimal. While cores are
//! hard to find, a share of the work goes to improving the best solution (see [`Improver`]).

use std::cmp::Reverse;
use std::ops::Range;

use super::improve::Improver;
use super::loader::RowLoader;
use super::normal_sum::NormalSum;
use super::oracle::{Answer, Oracle, true_lits};
use super::reformulation::Reformulation;
use super::shrink::ShrinkingCore;
use crate::solve::problem::{Lit, Problem, Solution};
use crate::solve::stop::Stop;

/// The callers' units of work, which are about nanoseconds, in one step of the oracle.
const WORK_PER_ORACLE_STEP: u64 = 50;
/// The oracle's steps, from its start, that make the first turn of improving.
const FIRST_IMPROVING_TURN: Range<u64> = 400_000..600_000;
/// How many terms of the objective can be added up in one step of the oracle.
const TERMS_PER_STEP: usize = 8;

/// What one call of [`CoreGuidedSearch::step`] established.
#[derive(Clone, Debug)]
pub struct Step {
    /// Solutions within the cutoff, each cheaper than the one before.
    pub solutions: Vec<Solution>,
    /// No solution that is within the cutoff and not excluded costs less than this. It is
    /// `i64::MAX` when there is no such solution.
    pub bound: i64,
}

/// A search for the cheapest solution that can be paused and resumed.
pub struct CoreGuidedSearch {
    /// Its rows are dropped once the oracle has them.
    problem: Problem,
    oracle: Oracle,
    loader: RowLoader,
    /// It is `None` until all rows are loaded, and while [`CoreGuidedSearch::step`] holds it.
    objective: Option<Reformulation>,
    /// The least weight in the stratum. Lighter literals are not asked about yet.
    stratum: i128,
    /// The negations of the stratum's literals, heaviest first.
    assumptions: Vec<Lit>,
    /// The last core, until it has been shrunk and relaxed.
    core: Option<ShrinkingCore>,
    /// The greatest cost that is still of use.
    cutoff: i128,
    /// The cheapest solution found that is not excluded.
    best: Option<Solution>,
    improver: Improver,
    /// The oracle's steps that make the present or the next turn of improving.
    improving_turn: Range<u64>,
    /// A lower bound that was proved by failing to improve.
    improving_bound: i128,
}

impl CoreGuidedSearch {
    pub fn new(problem: &Problem) -> CoreGuidedSearch {
        CoreGuidedSearch {
            problem: problem.clone(),
            oracle: Oracle::new(problem.vars),
            loader: RowLoader::default(),
            objective: None,
            stratum: i128::MAX,
            assumptions: Vec::new(),
            core: None,
            cutoff: i128::from(i64::MAX),
            best: None,
            improver: Improver::new(),
            improving_turn: FIRST_IMPROVING_TURN,
            improving_bound: i128::MIN,
        }
    }

    /// Forbids these values of the decision variables from now on, by a blocking clause.
    pub fn exclude(&mut self, values: &[bool]) {
        let decisions = &values[..self.problem.decisions];
        let blocking_clause: Vec<Lit> = true_lits(decisions).map(|lit| !lit).collect();
        self.oracle.add_clause(&blocking_clause);
        self.best.take_if(|best| best.values.starts_with(decisions));
    }

    /// Searches among the solutions that cost at most `cutoff`, which must never rise.
    ///
    /// It goes on for about `work` nanoseconds, which are counted and not timed. It returns early
    /// once it has a solution at the bound.
    pub fn step(&mut self, work: u64, cutoff: Option<i64>, stop: &Stop) -> Step {
        let budget = work / WORK_PER_ORACLE_STEP + 1;
        let work_limit = self.oracle.work().saturating_add(budget);
        let cutoff = cutoff.map_or(self.cutoff, i128::from);
        let is_tighter = cutoff < self.cutoff;
        self.cutoff = self.cutoff.min(cutoff);

        let loaded = self
            .objective
            .take()
            .or_else(|| self.load(work_limit, stop));
        let Some(mut objective) = loaded else {
            return Step {
                solutions: Vec::new(),
                bound: i64::MIN,
            };
        };

        // Hardening changes the weights, which must wait while a core over them is being shrunk.
        if is_tighter && self.core.is_none() {
            self.renew_assumptions(&mut objective);
        }
        let solutions = self.search(&mut objective, work_limit, stop);

        let bound = if self.is_exhausted(&objective) {
            i64::MAX
        } else {
            self.bound(&objective) as i64
        };
        self.objective = Some(objective);
        Step { solutions, bound }
    }

    /// Goes on loading the rows. Once all are loaded, it returns the objective to start from.
    fn load(&mut self, work_limit: u64, stop: &Stop) -> Option<Reformulation> {
        let is_loaded = self
            .loader
            .load(&self.problem.rows, &mut self.oracle, work_limit, stop);
        if !is_loaded {
            return None;
        }
        self.problem.rows = Vec::new();

        let sum = NormalSum::of(&self.problem.objective);
        let objective = Reformulation::new(&sum, &mut self.oracle);
        self.oracle
            .set_phases(objective.weighted_lits().map(|(lit, _)| !lit));
        Some(objective)
    }

    fn bound(&self, objective: &Reformulation) -> i128 {
        objective.bound.max(self.improving_bound)
    }

    /// Whether no solution within the cutoff is left.
    fn is_exhausted(&self, objective: &Reformulation) -> bool {
        self.oracle.is_refuted() || self.bound(objective) > self.cutoff
    }

    /// The main loop. It returns the solutions to report.
    fn search(
        &mut self,
        objective: &mut Reformulation,
        work_limit: u64,
        stop: &Stop,
    ) -> Vec<Solution> {
        let mut solutions = Vec::new();
        while !self.is_exhausted(objective) && self.oracle.work() < work_limit && !stop.is_due() {
            // An optimal solution is reported again if an earlier step found it.
            if let Some(best) = &self.best
                && i128::from(best.cost) <= self.bound(objective)
            {
                if solutions.is_empty() {
                    solutions.push(best.clone());
                }
                break;
            }

            if let Some(values) = self.advance(objective, work_limit, stop)
                && let Some(solution) = self.record(values)
            {
                solutions.push(solution);
            }
        }
        solutions
    }

    /// Makes the next move of the search, and returns any values that the oracle found on the way.
    fn advance(
        &mut self,
        objective: &mut Reformulation,
        work_limit: u64,
        stop: &Stop,
    ) -> Option<Vec<bool>> {
        // The turns grow with the work so far, and improving gets a quarter of each.
        let now = self.oracle.work();
        if now >= self.improving_turn.end {
            let start = now + now / 2;
            self.improving_turn = start..start + now / 6;
        }
        let is_improving_turn = now >= self.improving_turn.start;
        let turn_end = if is_improving_turn {
            self.improving_turn.end
        } else {
            self.improving_turn.start
        };
        let budget = work_limit.min(turn_end) - now;

        if let Some(core) = self.core.take() {
            self.work_on_core(core, objective, stop)
        } else if is_improving_turn && self.best.is_some() {
            self.improve(budget, stop)
        } else {
            self.solve_stratum(objective, budget, stop)
        }
    }

    /// Asks for a solution that pays no weight of the stratum.
    fn solve_stratum(
        &mut self,
        objective: &mut Reformulation,
        budget: u64,
        stop: &Stop,
    ) -> Option<Vec<bool>> {
        match self.oracle.solve(&self.assumptions, budget, stop) {
            Answer::Unknown => None,
            Answer::Core(mut core) => {
                // The lightest literal limits how far the bound rises, so it is dropped first.
                core.sort_by_key(|&lit| (objective.weight_of(!lit), lit));
                self.core = Some(ShrinkingCore::new(core));
                None
            }
            Answer::Satisfied(values) => {
                if objective.has_delayed_outputs() {
                    objective.add_delayed_outputs(&mut self.oracle);
                } else {
                    self.lower_stratum(objective, &values);
                }
                self.renew_assumptions(objective);
                Some(values)
            }
        }
    }

    /// Takes into the stratum all weights above half of the heaviest that `values` pays. That skips
    /// the strata which this solution keeps anyway.
    fn lower_stratum(&mut self, objective: &Reformulation, values: &[bool]) {
        let paid = objective
            .weighted_lits()
            .filter(|(lit, _)| lit.holds(values));
        let heaviest = paid.map(|(_, weight)| weight).max().unwrap_or(1);
        self.stratum = self.stratum.min(heaviest / 2 + 1);
    }

    /// Hardens the objective, and assumes that no weight of the stratum is paid.
    fn renew_assumptions(&mut self, objective: &mut Reformulation) {
        objective.harden(self.cutoff, &mut self.oracle);

        let mut in_stratum: Vec<_> = objective
            .weighted_lits()
            .filter(|&(_, weight)| weight >= self.stratum)
            .collect();
        in_stratum.sort_by_key(|&(_, weight)| Reverse(weight));
        self.assumptions = in_stratum.into_iter().map(|(lit, _)| !lit).collect();
    }

    /// Tries to drop one more literal from `core`, or relaxes it if it is as small as it will get.
    fn work_on_core(
        &mut self,
        mut core: ShrinkingCore,
        objective: &mut Reformulation,
        stop: &Stop,
    ) -> Option<Vec<bool>> {
        if !core.is_finished() {
            let values = core.try_next(&mut self.oracle, stop);
            self.core = Some(core);
            return values;
        }

        let clause = core.to_clause();
        self.oracle.add_clause(&clause);
        objective.relax_core(&clause);

        // The core's literals are now lighter, and some have left the stratum.
        self.oracle.count_work(self.assumptions.len() / 2);
        self.assumptions
            .retain(|&lit| objective.weight_of(!lit) >= self.stratum);
        None
    }

    /// Makes one attempt at a solution that is cheaper than the best.
    fn improve(&mut self, budget: u64, stop: &Stop) -> Option<Vec<bool>> {
        let best = self.best.as_ref()?;
        let max_cost = self.cutoff.min(i128::from(best.cost) - 1);
        let answer = self.improver.attempt(
            &mut self.oracle,
            &self.problem.objective,
            &best.values,
            max_cost,
            budget,
            stop,
        );

        match answer {
            Answer::Satisfied(values) => Some(values),
            Answer::Core(_) => {
                self.improving_bound = max_cost + 1;
                None
            }
            Answer::Unknown => None,
        }
    }

    /// Keeps the oracle's `values` if they are the cheapest solution so far. It then returns that
    /// solution, unless it is above the cutoff.
    fn record(&mut self, mut values: Vec<bool>) -> Option<Solution> {
        values.truncate(self.problem.vars);
        self.oracle
            .count_work(self.problem.objective.terms.len() / TERMS_PER_STEP);
        let cost = self.problem.objective.value(&values);
        if self.best.as_ref().is_some_and(|best| best.cost <= cost) {
            return None;
        }

        let best = self.best.insert(Solution { values, cost });
        let is_of_use = i128::from(cost) <= self.cutoff;
        is_of_use.then(|| best.clone())
    }
}
