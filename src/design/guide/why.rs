//! Why a component is forced or excluded, or what choosing it would do.

use super::availability::Availability;
use super::conflict::{self, Conflict};
use super::constraints::{constraint_solver, hard_part};
use crate::catalog::Mistake;
use crate::design::variants::checked_solution;
use crate::model::{Model, Origin, Task, Variant};
use crate::solve::query::Verdict;
use crate::solve::{self, Linear, Row, Settings, Status, Stop, Var};

/// The answer to "why?" about one component.
#[derive(Clone, Debug, PartialEq)]
pub enum Why {
    /// These causes leave no variant without it.
    Forced(Conflict),
    /// These causes leave no variant with it.
    Excluded(Conflict),
    /// Some variants have it and some do not.
    Open(Box<Effect>),
    /// The brief has no variant at all.
    Infeasible(Conflict),
    /// The search stopped first.
    Undecided,
}

impl Why {
    /// Where the component stands. With no variant at all, every component is excluded.
    pub fn availability(&self) -> Availability {
        match self {
            Why::Forced(_) => Availability::Forced,
            Why::Excluded(_) | Why::Infeasible(_) => Availability::Excluded,
            Why::Open(_) => Availability::Open,
            Why::Undecided => Availability::Undecided,
        }
    }
}

/// The best variants with and without an open component.
///
/// One of the two is the brief's best. Where several are equally good as the other, the one that is
/// most like the brief's best is taken.
#[derive(Clone, Debug, PartialEq)]
pub struct Effect {
    pub with: Variant,
    pub without: Variant,
    /// Whether the brief's best variant is the one with the component.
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
    let mut solver = constraint_solver(&hard);

    // The caller's variant may be left over from before the brief was edited.
    let best = best.filter(|best| is_variant_of(task, best));
    if best.is_none()
        && let Some(conflict) = conflict::find(&hard, &mut solver, stop)
    {
        return Ok(Why::Infeasible(conflict));
    }

    // Ask whether the component can be chosen, and then whether it can be left out.
    let constraints = solver.labels();
    for is_chosen in [true, false] {
        let best_shows_it = best.is_some_and(|best| best.chosen[component] == is_chosen);
        if best_shows_it {
            continue;
        }

        let assumption = [Var(component as u32).is(is_chosen)];
        let core = match solver.decide(&constraints, &assumption, stop) {
            Verdict::Witness(_) => continue,
            Verdict::Unknown => return Ok(Why::Undecided),
            Verdict::Refuted(core) => core,
        };

        // A pin or ban of the component itself is the plainest cause.
        let core = match fixed_by(task, component, !is_chosen) {
            Some(origin) => vec![origin.clone()],
            None => core,
        };
        let conflict = conflict::minimise(&mut solver, core, &assumption, stop);
        return Ok(if is_chosen {
            Why::Excluded(conflict)
        } else {
            Why::Forced(conflict)
        });
    }

    let effect = effect(task, component, best, stop)?;
    Ok(effect.map_or(Why::Undecided, |effect| Why::Open(Box::new(effect))))
}

/// Whether `variant` is valid for `task`, and has the figures that `task` gives it.
fn is_variant_of(task: &Task, variant: &Variant) -> bool {
    variant.chosen.len() == task.components.len()
        && task.evaluate(&variant.chosen) == *variant
        && variant.faults.is_empty()
}

/// The part of the brief, if any, that fixes `component` at `value`.
fn fixed_by(task: &Task, component: usize, value: bool) -> Option<&Origin> {
    task.fixings
        .iter()
        .find(|fixing| fixing.component == component && fixing.chosen == value)
        .map(|fixing| &fixing.origin)
}

/// The effect of the open `component`, or `None` if `stop` came before both variants were found.
fn effect(
    task: &Task,
    component: usize,
    known_best: Option<&Variant>,
    stop: &Stop,
) -> Result<Option<Effect>, Mistake> {
    let mut model = Model::new(task);
    let mut settings = Settings {
        goals: model.goals(task),
        ..Settings::default()
    };

    let (best, best_status) = match known_best {
        Some(best) => (Some(best.clone()), Status::Optimal),
        None => best_variant(task, &model, &settings, stop)?,
    };
    let Some(best) = best else {
        return Ok(None);
    };

    // The other variant must differ in this component, and should differ in little else.
    let differences: Vec<_> = (0..)
        .zip(&best.chosen)
        .map(|(number, &is_chosen)| Var(number).is(!is_chosen))
        .collect();
    let must_differ = Row::Clause(vec![differences[component]]);
    model.problem.rows.push(must_differ);
    settings.goals.push(Linear::count(differences));
    settings.hint = Some(best.chosen.clone());
    let (Some(other), other_status) = best_variant(task, &model, &settings, stop)? else {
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
        is_proved: best_status == Status::Optimal && other_status == Status::Optimal,
    }))
}

/// The best variant that is found before `stop`, and how the search ended.
fn best_variant(
    task: &Task,
    model: &Model,
    settings: &Settings,
    stop: &Stop,
) -> Result<(Option<Variant>, Status), Mistake> {
    let outcome = solve::solve(&model.problem, settings, stop, &mut |_| {});
    let Some(found) = outcome.solutions.first() else {
        return Ok((None, outcome.status));
    };
    let variant = checked_solution(task, model, found)?;
    Ok((Some(variant), outcome.status))
}
