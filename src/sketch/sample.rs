//! Random valid variants, for contact sheets that show how the drawings combine.
//!
//! Components are decided one at a time, in random order. A random choice stands if some variant
//! keeps it together with all the earlier ones, and is reversed otherwise. The solver's work is
//! counted and not timed, so the same seed always gives the same variant.

use crate::model::{Model, Task, Variant};
use crate::solve::{self, Engine, Linear, Row, Settings, Stop};

/// A choice that takes more work than this to keep, about 50 ms, is reversed.
const MAX_EFFORT_PER_CHOICE: u64 = 50_000_000;

/// A group is asked for at most so many more components than it must have.
const MAX_EXTRA_COMPONENTS: usize = 2;

/// None if the task has no variant, or if `stop` came before one was found.
pub fn random_variant(task: &Task, seed: u64, stop: &Stop) -> Option<Variant> {
    let mut sampler = Sampler::new(task, stop);
    // This is always a variant that keeps every choice made so far.
    let mut witness = sampler.find_variant(None)?;

    let mut random = fastrand::Rng::with_seed(seed);
    let mut groups: Vec<_> = task.groups.iter().filter(|group| !group.hidden).collect();
    random.shuffle(&mut groups);

    for group in groups {
        let mut components: Vec<usize> = group.components.clone().collect();
        random.shuffle(&mut components);

        let least = group.choose.least;
        let limit = least + MAX_EXTRA_COMPONENTS;
        let most = group.choose.most.unwrap_or(limit).min(limit);
        let mut still_wanted = random.usize(least..=most);

        for component in components {
            let is_wanted = still_wanted > 0;
            if witness[component] != is_wanted
                && let Some(found) = sampler.try_choice(component, is_wanted)
            {
                witness = found;
            }

            sampler.fix_choice(component, witness[component]);
            if witness[component] {
                still_wanted = still_wanted.saturating_sub(1);
            }
        }
    }
    Some(task.evaluate(&witness))
}

/// A task's problem without its objective, and with a row for each choice that is fixed.
struct Sampler<'a> {
    model: Model,
    engine: Engine,
    stop: &'a Stop,
}

impl<'a> Sampler<'a> {
    fn new(task: &Task, stop: &'a Stop) -> Self {
        let mut model = Model::new(task);
        model.problem.objective = Linear::default();

        // Clauses alone are quickest, but cannot carry limits and floors.
        let engine = if task.bounds.is_empty() {
            Engine::Relax
        } else {
            Engine::Auto
        };
        Self {
            model,
            engine,
            stop,
        }
    }

    /// Any variant that keeps the fixed choices, as whether each component is chosen.
    fn find_variant(&self, effort: Option<u64>) -> Option<Vec<bool>> {
        let settings = Settings {
            engine: self.engine,
            effort,
            ..Settings::default()
        };
        let outcome = solve::solve(&self.model.problem, &settings, self.stop, &mut |_| {});
        let solution = outcome.solutions.first()?;
        Some(self.model.product.chosen(&solution.values))
    }

    /// Looks for a variant that keeps one more choice, without fixing that choice.
    fn try_choice(&mut self, component: usize, is_chosen: bool) -> Option<Vec<bool>> {
        self.fix_choice(component, is_chosen);
        let found = self.find_variant(Some(MAX_EFFORT_PER_CHOICE));
        self.model.problem.rows.pop();
        found
    }

    fn fix_choice(&mut self, component: usize, is_chosen: bool) {
        let literal = self.model.product.vars[component].is(is_chosen);
        self.model.problem.rows.push(Row::Clause(vec![literal]));
    }
}
