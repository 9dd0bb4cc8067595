//! Why a component is forced or excluded, or what choosing it would do.

use super::conflict::{self, Conflict};
use super::hard_part;
use crate::catalog::Mistake;
use crate::design::checked;
use crate::model::{Model, Task, Variant};
use crate::solve::sat::Verdict;
use crate::solve::{self, Linear, Row, Settings, Status, Stop, Var};

#[derive(Clone, Debug, PartialEq)]
pub enum Why {
    /// These causes leave no variant without it.
    Forced(Conflict),
    /// These causes leave no variant with it.
    Excluded(Conflict),
    Open(Box<Effect>),
    /// The brief has no variant at all.
    Infeasible(Conflict),
    /// The search stopped first.
    Undecided,
}

/// The best variants with and without an open component. One of them is the brief's best, and of
/// equally good ones the other is the most like it.
#[derive(Clone, Debug, PartialEq)]
pub struct Effect {
    pub with: Variant,
    pub without: Variant,
    /// Whether the brief's best variant is the one with it.
    pub is_in_best: bool,
    /// False when the search stopped before it proved them best.
    pub is_proved: bool,
}

/// Explains the task's component number `component`. `best` is the task's best variant, if the
/// caller has it.
pub fn why(
    task: &Task,
    component: usize,
    best: Option<&Variant>,
    stop: &Stop,
) -> Result<Why, Mistake> {
    let hard = hard_part(task);
    let mut inquiry = conflict::inquire(&hard);
    let is_current = |best: &&Variant| {
        best.chosen.len() == task.components.len() && task.evaluate(&best.chosen) == **best
    };
    let best = best
        .filter(is_current)
        .filter(|best| best.faults.is_empty());
    if best.is_none()
        && let Some(conflict) = conflict::of_brief(&hard, &mut inquiry, stop)
    {
        return Ok(Why::Infeasible(conflict));
    }
    let all = inquiry.labels();
    for (value, because) in [
        (true, Why::Excluded as fn(Conflict) -> Why),
        (false, Why::Forced),
    ] {
        let lits = [Var(component as u32).is(value)];
        if best.is_some_and(|best| best.chosen[component] == value) {
            continue;
        }
        match inquiry.decide(&all, &lits, stop) {
            Verdict::Witness(_) => {}
            Verdict::Refuted(blamed) => {
                // A pin or ban of the component itself is the plainest cause.
                let own = task
                    .fixings
                    .iter()
                    .find(|f| f.component == component && f.chosen != value);
                let blamed = own.map_or(blamed, |fixing| vec![fixing.origin.clone()]);
                return Ok(because(conflict::minimal(
                    &mut inquiry,
                    blamed,
                    &lits,
                    stop,
                )));
            }
            Verdict::Unknown => return Ok(Why::Undecided),
        }
    }
    Ok(effect(task, component, best, stop)?.map_or(Why::Undecided, |e| Why::Open(Box::new(e))))
}

fn effect(
    task: &Task,
    component: usize,
    best: Option<&Variant>,
    stop: &Stop,
) -> Result<Option<Effect>, Mistake> {
    let mut model = Model::new(task);
    let mut settings = Settings {
        goals: model.goals(task),
        ..Settings::default()
    };
    let mut is_proved = true;
    let mut search = |model: &Model, settings: &Settings| {
        let outcome = solve::solve(&model.problem, settings, stop, &mut |_| {});
        is_proved &= outcome.status == Status::Optimal;
        let found = outcome.solutions.first();
        found
            .map(|found| checked(task, &model.product.chosen(&found.values), found.cost))
            .transpose()
    };
    let best = if best.is_some() {
        best.cloned()
    } else {
        search(&model, &settings)?
    };
    let Some(best) = best else { return Ok(None) };
    let changes: Vec<_> = (0..)
        .zip(&best.chosen)
        .map(|(n, &chosen)| Var(n).is(!chosen))
        .collect();
    model
        .problem
        .rows
        .push(Row::Clause(vec![changes[component]]));
    settings.goals.push(Linear::count(changes));
    settings.hint = Some(best.chosen.clone());
    let Some(other) = search(&model, &settings)? else {
        return Ok(None);
    };
    let is_in_best = best.chosen[component];
    let (with, without) = if is_in_best {
        (best, other)
    } else {
        (other, best)
    };
    Ok(Some(Effect {
        with,
        without,
        is_in_best,
        is_proved,
    }))
}
