//! Neighbourhood search: frees some decisions, holds the others as in the best solution, and gives
//! what is left to branch and bound for a short while.
//!
//! The freed decisions grow along short rows, from places where the best solution departs from the
//! root relaxation, since that is where it loses against the bound. Each shape of neighbourhood
//! grows while its problems are finished in time and shrinks when they are not.

use std::collections::VecDeque;
use std::sync::Arc;

use super::tree::{self, Effort};
use crate::solve::pool::{Pool, Wanted};
use crate::solve::postsolve::Reduced;
use crate::solve::presolve::presolve;
use crate::solve::problem::{Lit, Var};
use crate::solve::program::{Program, is_fractional};
use crate::solve::propagate::Propagator;
use crate::solve::root_point::Guide;
use crate::solve::run::{Halt, Run};

/// The first neighbourhood frees so many decisions, or this share of them if that is less.
const FIRST_SIZE: f64 = 200.0;
const FIRST_SHARE: f64 = 0.3;
const SMALLEST_SIZE: f64 = 10.0;
/// The work that one neighbourhood may take, for each coefficient of the program and in all.
const WORK_PER_COEFFICIENT: u64 = 2000;
const MOST_WORK: u64 = 30_000_000;

#[derive(Clone, Copy, Debug)]
enum Shape {
    /// Only decisions on which the relaxation and the best solution differ.
    Disputed,
    /// So many patches of decisions that rows link.
    Patches(usize),
}

struct Strategy {
    shape: Shape,
    /// How many decisions it frees.
    size: f64,
    work: u64,
    successes: u64,
}

impl Strategy {
    /// Adapts the size to how the search of one neighbourhood went.
    fn resize(&mut self, search: &Run, decisions: usize) {
        let factor = match search.is_finished() {
            true if 4 * search.work() < search.work_limit => 1.3,
            true => 1.05,
            false => 0.8,
        };
        self.size =
            (self.size * factor).clamp(SMALLEST_SIZE, SMALLEST_SIZE + 0.7 * decisions as f64);
    }
}

pub struct Improver {
    strategies: [Strategy; 3],
    random: fastrand::Rng,
    /// The work of all tries since the last success.
    wasted: u64,
    /// The work of the run at which the next turn is due.
    next_turn: u64,
}

impl Improver {
    pub fn new(seed: u64) -> Improver {
        let strategy = |shape| Strategy {
            shape,
            size: FIRST_SIZE,
            work: 0,
            successes: 0,
        };
        let strategies = [Shape::Disputed, Shape::Patches(2), Shape::Patches(12)].map(strategy);
        Improver {
            strategies,
            random: fastrand::Rng::with_seed(seed),
            wasted: 0,
            next_turn: 0,
        }
    }

    /// Tries one neighbourhood if that is due. Turns get rarer as they fail.
    pub fn take_turn(&mut self, run: &mut Run) -> Result<(), Halt> {
        let Some(size) = run.guide.as_ref().map(|guide| guide.reduced.program.size()) else {
            return Ok(());
        };
        if run.work() >= self.next_turn {
            let patience = size * WORK_PER_COEFFICIENT;
            let work = self.improve(run, patience)?;
            self.next_turn = run.work() + work * (self.wasted / patience.max(1)).min(30);
        }
        Ok(())
    }

    /// Searches one neighbourhood for `budget` work at most, and returns the work that it took.
    pub fn improve(&mut self, run: &mut Run, budget: u64) -> Result<u64, Halt> {
        let Some(guide) = run.guide.clone() else {
            return Ok(0);
        };
        let program = &guide.reduced.program;
        let best = run
            .pool
            .best()
            .map(|best| guide.reduced.postsolve.lower(&best.values));
        let Some(strategy) = self
            .strategies
            .iter_mut()
            .min_by_key(|each| each.work / (1 + each.successes))
        else {
            return Ok(0);
        };
        if strategy.work == 0 {
            strategy.size = strategy
                .size
                .min(SMALLEST_SIZE + FIRST_SHARE * program.decisions as f64);
        }
        let held = match &best {
            Some(best) => Selection::new(&guide, best, &mut self.random).hold_all_but(strategy),
            None => whole_decisions(&guide, &mut self.random),
        };
        let mut inner = Run::new(
            Pool::new(Wanted::BEST, 0, run.pool.ceiling()),
            run.stop,
            None,
        );
        inner.work_limit = budget.min(MOST_WORK);
        match presolve(program, &consistent(program, &held), run.stop) {
            Ok(part) => {
                let part = Reduced {
                    postsolve: guide.reduced.postsolve.then(&part.postsolve),
                    ..part
                };
                // A halt of the inner search ends only this try.
                let _ = inner.spend(200 * part.program.size()).and_then(|()| {
                    tree::search(Arc::new(part), Effort::Light, &mut |_| Ok(()), &mut inner)
                });
            }
            Err(_) => inner.exhaust(),
        }
        let work = inner.work() + 60 * program.size() + 1000;
        strategy.resize(&inner, program.decisions);
        let least = |run: &Run| run.pool.best().map(|best| best.cost);
        let before = least(run);
        inner
            .pool
            .into_solutions()
            .into_iter()
            .for_each(|solution| run.offer(solution));
        // The later places of a large pool are filled more cheaply by the tree.
        let improved = least(run) != before;
        strategy.work += work;
        strategy.successes += u64::from(improved);
        self.wasted = if improved { 0 } else { self.wasted + work };
        run.spend(work).map(|()| work)
    }
}

/// Most of the decisions that are whole at the relaxation's point.
fn whole_decisions(guide: &Guide, random: &mut fastrand::Rng) -> Vec<Lit> {
    let share = 0.6 + 0.4 * random.f64();
    let decisions = guide
        .point
        .iter()
        .zip(0..)
        .take(guide.reduced.program.decisions);
    let whole = decisions.filter(|(value, _)| !is_fractional(**value) && random.f64() < share);
    whole
        .map(|(&value, index)| Var(index).is(value > 0.5))
        .collect()
}

/// All that follows from `held`, leaving out each literal that conflicts with those before it.
fn consistent(program: &Program, held: &[Lit]) -> Vec<Lit> {
    let mut propagator = Propagator::new(program);
    for &lit in held {
        let known = propagator.trail().len();
        if propagator.assume(lit).is_err() {
            propagator.backtrack(known);
        }
    }
    propagator.trail().to_vec()
}

/// The choice of one neighbourhood.
struct Selection<'a> {
    guide: &'a Guide,
    best: &'a [bool],
    random: &'a mut fastrand::Rng,
    free: Vec<bool>,
    freed_decisions: usize,
}

impl<'a> Selection<'a> {
    fn new(guide: &'a Guide, best: &'a [bool], random: &'a mut fastrand::Rng) -> Selection<'a> {
        Selection {
            guide,
            best,
            random,
            free: vec![false; best.len()],
            freed_decisions: 0,
        }
    }

    fn is_disputed(&self, var: usize) -> bool {
        (self.guide.point[var] - f64::from(self.best[var])).abs() > 0.05
    }

    fn hold_all_but(mut self, strategy: &Strategy) -> Vec<Lit> {
        let (decisions, size) = (self.guide.reduced.program.decisions, strategy.size as usize);
        let mut seeds: Vec<usize> = (0..decisions).collect();
        self.random.shuffle(&mut seeds);
        let (patches, only_disputed) = match strategy.shape {
            Shape::Disputed => (1, true),
            Shape::Patches(patches) => (patches, false),
        };
        seeds.sort_by_key(|&var| !self.is_disputed(var));
        let mut reached = vec![false; self.best.len()];
        for seed in seeds {
            if self.freed_decisions < size && !reached[seed] {
                let goal = size.min(self.freed_decisions + size.div_ceil(patches));
                self.grow(
                    seed,
                    goal,
                    only_disputed && self.is_disputed(seed),
                    &mut reached,
                );
                if only_disputed {
                    reached.clone_from(&self.free);
                }
            }
        }
        let held = (0..decisions).filter(|&var| !self.free[var]);
        held.map(|var| Var(var as u32).is(self.best[var])).collect()
    }

    /// Frees variables breadth first from `seed` until `goal` decisions are free.
    fn grow(&mut self, seed: usize, goal: usize, only_disputed: bool, reached: &mut [bool]) {
        let (program, links) = (&self.guide.reduced.program, self.guide.links());
        let mut queue = VecDeque::from([seed]);
        while let Some(var) = queue.pop_front().filter(|_| self.freed_decisions < goal) {
            if std::mem::replace(&mut reached[var], true) {
                continue;
            }
            if !self.free[var] && (!only_disputed || self.is_disputed(var)) {
                self.free[var] = true;
                self.freed_decisions += usize::from(var < program.decisions);
            }
            for row in links[var].iter().map(|&row| &program.rows[row as usize]) {
                // A decision can seldom change without the others of its group.
                let is_group = row.most == 1 && row.least >= 0 && row.terms.len() > 2;
                for other in row
                    .terms
                    .iter()
                    .map(|term| term.0.index())
                    .filter(|&other| !reached[other])
                {
                    if is_group {
                        queue.push_front(other)
                    } else {
                        queue.push_back(other)
                    }
                }
            }
        }
    }
}
