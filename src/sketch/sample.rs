//! Random valid variants, for contact sheets that show how the drawings combine.
//!
//! Components are decided one at a time, in random order. A wish is granted if some variant still
//! keeps all that is decided, so the same seed always gives the same variant.

use crate::model::{Model, Task, Variant};
use crate::solve::{self, Engine, Linear, Problem, Row, Settings, Stop};

/// A wish that takes more work than this to grant, about 50 ms, is refused.
const EFFORT: u64 = 50_000_000;

/// None if the task has no variant, or if `stop` came before one was found.
pub fn random_variant(task: &Task, seed: u64, stop: &Stop) -> Option<Variant> {
    let Model {
        mut problem,
        product,
    } = Model::new(task);
    problem.objective = Linear::default();
    // Clauses alone are quickest, but cannot carry limits and floors.
    let engine = if task.bounds.is_empty() {
        Engine::Relax
    } else {
        Engine::Auto
    };
    let any = |problem: &Problem, effort| {
        let settings = Settings {
            engine,
            effort,
            ..Settings::default()
        };
        let found = solve::solve(problem, &settings, stop, &mut |_| {}).solutions;
        found
            .first()
            .map(|solution| product.chosen(&solution.values))
    };
    let mut witness = any(&problem, None)?;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut groups: Vec<_> = task.groups.iter().filter(|group| !group.hidden).collect();
    random.shuffle(&mut groups);
    for group in groups {
        let mut members: Vec<usize> = group.components.clone().collect();
        random.shuffle(&mut members);
        let least = group.choose.least;
        let mut wanted =
            random.usize(least..=group.choose.most.unwrap_or(least + 2).min(least + 2));
        for member in members {
            let decided = |chosen: bool| Row::Clause(vec![product.vars[member].is(chosen)]);
            if witness[member] != (wanted > 0) {
                problem.rows.push(decided(wanted > 0));
                witness = any(&problem, Some(EFFORT)).unwrap_or(witness);
                problem.rows.pop();
            }
            problem.rows.push(decided(witness[member]));
            wanted = wanted.saturating_sub(witness[member].into());
        }
    }
    Some(task.evaluate(&witness))
}
