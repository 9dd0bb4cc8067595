//! The weighted-relaxation loop around splr.
//!
//! It asks the oracle for a solution that pays none of the heaviest charges. A refusal names a
//! core, which is shrunk and paid for ([`Charges`]): the bound rises and the question is relaxed
//! by that much. A solution is reported, and the next lighter stratum of charges joins the
//! question. A solution that pays no charge at all costs exactly the bound, so it is optimal.
//! While cores are hard to find, a share of the work goes to improving the best solution.

use super::groups::Terms;
use super::oracle::{Answer, Oracle};
use super::reformulation::Charges;
use crate::solve::problem::{Lit, Problem, Row, Solution, Var};
use crate::solve::stop::Stop;

/// The callers' units of work, about nanoseconds, in one step of the oracle.
const STEP: u64 = 50;
/// The steps that one attempt to drop a literal from a core may take.
const SHRINK: u64 = 30_000;
/// The steps spent on cores before the first attempt at improving.
const FIRST_TURN: u64 = 400_000;

/// What one call of [`Relaxation::step`] established.
#[derive(Clone, Debug)]
pub struct Step {
    /// Solutions within the cutoff, each cheaper than the one before.
    pub solutions: Vec<Solution>,
    /// No solution within the cutoff that is not excluded costs less; `i64::MAX` if there is none.
    pub bound: i64,
}

/// A resumable search for the cheapest solution.
pub struct Relaxation {
    problem: Problem,
    oracle: Oracle,
    /// How many rows have been offered as groups, and then how many of `plain` were added.
    loaded: (usize, usize),
    plain: Vec<usize>,
    charges: Option<Charges>,
    /// Charges below this are not asked about yet.
    stratum: i128,
    /// The negations of the stratum's charged literals, heaviest first.
    assumptions: Vec<Lit>,
    /// A core being shrunk, of which so many leading literals have been tried.
    core: Option<(Vec<Lit>, usize)>,
    cutoff: i128,
    /// A bound proved by failing to improve, apart from the charges.
    floor: i128,
    /// The cheapest solution found that is not excluded.
    best: Option<Solution>,
    /// A literal that keeps the cost within this cap.
    cap: Option<(Lit, i128)>,
    /// When, in the oracle's steps, the next attempt at improving starts and ends.
    turn: (u64, u64),
    random: fastrand::Rng,
}

impl Relaxation {
    pub fn new(problem: &Problem) -> Relaxation {
        Relaxation {
            problem: problem.clone(),
            oracle: Oracle::new(problem.vars),
            loaded: (0, 0),
            plain: Vec::new(),
            charges: None,
            stratum: i128::MAX,
            assumptions: Vec::new(),
            core: None,
            cutoff: i128::from(i64::MAX),
            floor: i128::MIN,
            best: None,
            cap: None,
            turn: (FIRST_TURN, FIRST_TURN * 3 / 2),
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Forbids these values of the decision variables from now on.
    pub fn exclude(&mut self, values: &[bool]) {
        let values = &values[..self.problem.decisions];
        let differs: Vec<Lit> = holding(values).map(|lit| !lit).collect();
        self.oracle.add_clause(&differs);
        self.best.take_if(|best| best.values.starts_with(values));
    }

    /// Searches for about `work` nanoseconds, counted and not timed, among solutions that cost at
    /// most `cutoff`, which must never rise. It returns early with a solution at the bound.
    pub fn step(&mut self, work: u64, cutoff: Option<i64>, stop: &Stop) -> Step {
        let end = self.oracle.work().saturating_add(work / STEP + 1);
        let cutoff = cutoff.map_or(self.cutoff, i128::from);
        let is_tighter = cutoff < self.cutoff;
        self.cutoff = self.cutoff.min(cutoff);
        let mut solutions = Vec::new();
        let Some(mut charges) = self.charges.take().or_else(|| self.load(end, stop)) else {
            return Step {
                solutions,
                bound: i64::MIN,
            };
        };
        if is_tighter && self.core.is_none() {
            self.restate(&mut charges);
        }
        while !self.is_exhausted(&charges) && self.oracle.work() < end && !stop.is_due() {
            let bound = self.bound(&charges);
            if let Some(best) = self
                .best
                .as_ref()
                .filter(|best| i128::from(best.cost) <= bound)
            {
                if solutions.is_empty() {
                    solutions.push(best.clone());
                }
                break;
            }
            let now = self.oracle.work();
            if now >= self.turn.1 {
                self.turn = (now + now / 2, now + now / 2 + now / 6);
            }
            let model = if self.core.is_some() {
                self.shrink(&mut charges, stop)
            } else if now >= self.turn.0 && self.best.is_some() {
                self.improve(end.min(self.turn.1) - now, stop)
            } else {
                let until = if now < self.turn.0 {
                    self.turn.0
                } else {
                    self.turn.1
                };
                self.relax(&mut charges, end.min(until) - now, stop)
            };
            solutions.extend(model.and_then(|model| self.record(model)));
        }
        let bound = if self.is_exhausted(&charges) {
            i64::MAX
        } else {
            self.bound(&charges) as i64
        };
        self.charges = Some(charges);
        Step { solutions, bound }
    }

    fn is_exhausted(&self, charges: &Charges) -> bool {
        self.oracle.is_refuted() || self.bound(charges) > self.cutoff
    }

    fn bound(&self, charges: &Charges) -> i128 {
        charges.bound.max(self.floor)
    }

    /// Gives the oracle as many rows as the budget allows, and the objective after the last.
    fn load(&mut self, end: u64, stop: &Stop) -> Option<Charges> {
        let rows: &[Row] = &self.problem.rows;
        loop {
            let (offered, added) = self.loaded;
            if self.oracle.work() >= end || ((offered + added) % 64 == 0 && stop.is_due()) {
                return None;
            }
            if let Some(row) = rows.get(offered) {
                self.plain
                    .extend((!self.oracle.add_group(row)).then_some(offered));
                self.loaded.0 += 1;
            } else if let Some(&index) = self.plain.get(added) {
                self.oracle.add_row(&rows[index], None);
                self.loaded.1 += 1;
            } else {
                break;
            }
        }
        self.problem.rows = Vec::new();
        let charges = Charges::new(&Terms::of(&self.problem.objective, 1), &mut self.oracle);
        self.oracle.prefer(charges.iter().map(|(_, lit)| !lit));
        Some(charges)
    }

    /// Hardens the charges and asks about those of the stratum.
    fn restate(&mut self, charges: &mut Charges) {
        charges.harden(self.cutoff, &mut self.oracle);
        let mut asked: Vec<_> = charges
            .iter()
            .filter(|charge| charge.0 >= self.stratum)
            .collect();
        asked.sort_by_key(|charge| -charge.0);
        self.assumptions = asked.into_iter().map(|(_, lit)| !lit).collect();
    }

    fn relax(&mut self, charges: &mut Charges, budget: u64, stop: &Stop) -> Option<Vec<bool>> {
        match self.oracle.solve(&self.assumptions, budget, stop) {
            Answer::Unknown => None,
            Answer::Core(core) => {
                self.begin_core(core, charges);
                None
            }
            Answer::Model(model) => {
                if !charges.charge_waiting(&mut self.oracle) {
                    // Skips the strata that this solution keeps anyway.
                    let paid = charges.iter().filter(|(_, lit)| lit.holds(&model));
                    let heaviest = paid.map(|(charge, _)| charge).max().unwrap_or(1);
                    self.stratum = self.stratum.min(heaviest / 2 + 1);
                }
                self.restate(charges);
                Some(model)
            }
        }
    }

    fn begin_core(&mut self, mut core: Vec<Lit>, charges: &Charges) {
        core.sort_by_key(|&lit| (charges.of(!lit), lit));
        self.core = Some((core, 0));
    }

    /// Tries to drop one literal from the core, lightest first, or pays for the finished core.
    fn shrink(&mut self, charges: &mut Charges, stop: &Stop) -> Option<Vec<bool>> {
        let (mut core, mut tried) = self.core.take()?;
        // Shrinking takes work quadratic in the size, which a very large core does not repay.
        if tried >= core.len() || core.len() == 1 || tried * core.len() > 20_000 {
            let paid: Vec<Lit> = core.iter().map(|&lit| !lit).collect();
            self.oracle.add_clause(&paid);
            charges.pay(&paid);
            self.oracle.charge(self.assumptions.len() / 2);
            self.assumptions
                .retain(|&lit| charges.of(!lit) >= self.stratum);
            return None;
        }
        let rest = core[..tried].iter().chain(core[tried + 1..].iter().rev());
        let mut model = None;
        match self
            .oracle
            .solve(&rest.copied().collect::<Vec<_>>(), SHRINK, stop)
        {
            Answer::Core(mut smaller) => {
                smaller.sort_unstable();
                let stays = |lit: &Lit| smaller.binary_search(lit).is_ok();
                tried = core[..tried].iter().filter(|lit| stays(lit)).count();
                core.retain(stays);
            }
            Answer::Model(found) => (model, tried) = (Some(found), tried + 1),
            Answer::Unknown => tried += 1,
        }
        self.core = Some((core, tried));
        model
    }

    /// Looks for a cheaper solution that keeps a random part of what the best one has for free.
    fn improve(&mut self, budget: u64, stop: &Stop) -> Option<Vec<bool>> {
        let best = self.best.as_ref()?;
        let most = self.cutoff.min(i128::from(best.cost) - 1);
        let mut objective = Terms::of(&self.problem.objective, 1);
        let mut wishes: Vec<Lit> = objective
            .weights
            .iter()
            .map(|&(v, w)| v.is(w < 0))
            .collect();
        self.random.shuffle(&mut wishes);
        let gained = wishes
            .iter()
            .copied()
            .filter(|lit| !lit.holds(&best.values));
        let gained: Vec<Lit> = gained.take(self.random.usize(1..=3)).collect();
        wishes.sort_by_key(|lit| (!gained.contains(lit), !lit.holds(&best.values)));
        self.oracle.charge(4 * wishes.len());
        self.oracle.prefer(holding(&best.values));
        let guard = match self.cap {
            Some((guard, cap)) if cap == most => guard,
            old => {
                old.into_iter()
                    .for_each(|(guard, _)| self.oracle.add_clause(&[!guard]));
                let guard = self.oracle.new_lit();
                objective.constant -= most;
                self.oracle.add_side(&objective, Some(guard));
                self.cap = Some((guard, most));
                guard
            }
        };
        // A greedy dive is cheap and often enough; the capped search is complete.
        let answer = if self.random.u8(..8) > 0 {
            self.oracle
                .solve_towards(&[], &wishes, budget.min(4 * SHRINK), stop)
        } else {
            self.oracle.solve(&[guard], budget.min(4 * SHRINK), stop)
        };
        self.oracle.prefer([!guard]);
        match answer {
            Answer::Model(model) => return Some(model),
            Answer::Core(_) => self.floor = most + 1,
            Answer::Unknown => {}
        }
        None
    }

    /// The solution in `model`, if it is wanted and the cheapest so far.
    fn record(&mut self, mut model: Vec<bool>) -> Option<Solution> {
        model.truncate(self.problem.vars);
        self.oracle.charge(self.problem.objective.terms.len() / 8);
        let cost = self.problem.objective.value(&model);
        if self.best.as_ref().is_some_and(|best| best.cost <= cost) {
            return None;
        }
        self.best = Some(Solution {
            values: model,
            cost,
        });
        self.best
            .clone()
            .filter(|_| i128::from(cost) <= self.cutoff)
    }
}

/// The literals that `values` makes true.
pub(super) fn holding(values: &[bool]) -> impl Iterator<Item = Lit> {
    (0..).zip(values).map(|(var, &value)| Var(var).is(value))
}
