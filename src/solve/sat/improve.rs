//! Solution-improving search, for the times when cores are slow to come.
//!
//! Most attempts are greedy dives near the best solution, which are cheap and often enough. Now
//! and then an attempt assumes a cap on the cost instead, as in linear SAT-UNSAT search. That one
//! is complete: if it is refused, nothing cheaper exists.

use super::normal_sum::NormalSum;
use super::oracle::{Answer, Oracle, true_lits};
use crate::solve::problem::{Linear, Lit};
use crate::solve::stop::Stop;

/// The most steps that one attempt may take.
const MAX_STEPS_PER_ATTEMPT: u64 = 120_000;
/// The steps of work to prepare an attempt, for each variable of the objective.
const STEPS_PER_PREFERENCE: usize = 4;
/// The most costs of the best solution that one dive sets out to save.
const MAX_SAVINGS_PER_DIVE: usize = 3;
/// One attempt in this many, at random, assumes the cap.
const CAPPED_ATTEMPT_ODDS: u8 = 8;

/// A row in the oracle that allows no cost above `max_cost` while `guard` holds.
#[derive(Clone, Copy)]
struct CostCap {
    guard: Lit,
    max_cost: i128,
}

/// The state that attempts at improving share.
pub(super) struct Improver {
    cap: Option<CostCap>,
    random: fastrand::Rng,
}

impl Improver {
    pub fn new() -> Improver {
        Improver {
            cap: None,
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Makes one attempt to get from the solution `best` to one that costs at most `max_cost`.
    ///
    /// A core proves that there is none. A solution is valid, but need not be that cheap.
    pub fn attempt(
        &mut self,
        oracle: &mut Oracle,
        objective: &Linear,
        best: &[bool],
        max_cost: i128,
        budget: u64,
        stop: &Stop,
    ) -> Answer {
        let objective = NormalSum::of(objective);
        let preferences = self.draw_preferences(&objective, best);
        oracle.count_work(STEPS_PER_PREFERENCE * preferences.len());
        oracle.set_phases(true_lits(best));
        let guard = self.cap_guard(oracle, objective, max_cost);

        let budget = budget.min(MAX_STEPS_PER_ATTEMPT);
        let is_capped = self.random.u8(..CAPPED_ATTEMPT_ODDS) == 0;
        let answer = if is_capped {
            oracle.solve(&[guard], budget, stop)
        } else {
            oracle.solve_preferring(&[], &preferences, budget, stop)
        };

        // The search for cores should not switch the cap on by chance.
        oracle.set_phases([!guard]);
        answer
    }

    /// The cheap literal of each variable in the objective, in the order that a dive tries them:
    /// a few that `best` lacks, then those that it has, and then the rest.
    fn draw_preferences(&mut self, objective: &NormalSum, best: &[bool]) -> Vec<Lit> {
        let mut cheap_lits: Vec<Lit> = objective.raising_lits().map(|lit| !lit).collect();
        self.random.shuffle(&mut cheap_lits);

        let count = self.random.usize(1..=MAX_SAVINGS_PER_DIVE);
        let lacking = cheap_lits.iter().copied().filter(|lit| !lit.holds(best));
        let savings: Vec<Lit> = lacking.take(count).collect();

        cheap_lits.sort_by_key(|lit| (!savings.contains(lit), !lit.holds(best)));
        cheap_lits
    }

    /// The guard of a cap at `max_cost`. An earlier cap at another cost is switched off for good.
    fn cap_guard(&mut self, oracle: &mut Oracle, mut objective: NormalSum, max_cost: i128) -> Lit {
        if let Some(cap) = self.cap {
            if cap.max_cost == max_cost {
                return cap.guard;
            }
            oracle.add_clause(&[!cap.guard]);
        }

        let guard = oracle.new_lit();
        objective.constant -= max_cost;
        oracle.add_side(&objective, Some(guard));
        self.cap = Some(CostCap { guard, max_cost });
        guard
    }
}
