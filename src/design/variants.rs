//! The best variants of a brief.

use std::str::FromStr;

use crate::catalog::{Amount, ComponentName, Mistake};
use crate::model::{Model, Task, Variant};
use crate::solve::{self, Engine, Event, Gap, Row, Settings, Status, Stop};

/// How far from the least penalty an answer may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Deviation {
    /// So much weight.
    Weight(Amount),
    /// So many percent of the answer's penalty.
    Percent(Amount),
}

impl Deviation {
    /// The gap of an objective that counts `unit` millionths as 1.
    pub(crate) fn gap(self, unit: i64) -> Gap {
        match self {
            Deviation::Weight(amount) | Deviation::Percent(amount) if amount <= Amount::ZERO => {
                Gap::None
            }
            Deviation::Weight(weight) => Gap::Absolute(weight.millionths() / unit),
            Deviation::Percent(percent) => {
                Gap::Millionths(u32::try_from(percent.millionths() / 100).unwrap_or(u32::MAX))
            }
        }
    }
}

impl Default for Deviation {
    fn default() -> Deviation {
        Deviation::Weight(Amount::ZERO)
    }
}

/// Reads `5%` or `3`.
impl FromStr for Deviation {
    type Err = String;

    fn from_str(text: &str) -> Result<Deviation, String> {
        let percent = text.trim().strip_suffix('%');
        match Amount::typed(percent.unwrap_or(text)) {
            Ok(amount) if amount < Amount::ZERO => Err("a gap cannot be negative".to_owned()),
            Ok(amount) if percent.is_some() => Ok(Deviation::Percent(amount)),
            Ok(amount) => Ok(Deviation::Weight(amount)),
            Err(error) => Err(format!("{error}; write a share such as 5% or a weight such as 3")),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Request {
    /// How many variants are wanted, at most.
    pub variants: usize,
    /// Each variant is the best that differs from all before it in so many detail groups.
    pub distance: usize,
    /// Give no variant whose penalty is above the first's.
    pub only_optima: bool,
    pub engine: Engine,
    pub deviation: Deviation,
    /// Components to try first, such as the last answer's.
    pub hint: Option<Vec<ComponentName>>,
}

impl Default for Request {
    fn default() -> Request {
        Request {
            variants: 1,
            distance: 0,
            only_optima: false,
            engine: Engine::Auto,
            deviation: Deviation::default(),
            hint: None,
        }
    }
}

/// News from a running search.
#[derive(Clone, Debug)]
pub enum Progress {
    /// A variant with a lower penalty than any before it.
    Improved(Box<Variant>),
    /// No variant has a penalty below this.
    Bound(Amount),
    /// So many of the wanted variants are settled.
    Settled(usize),
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    /// Least penalty first.
    pub variants: Vec<Variant>,
    /// No variant has a penalty below this. It means nothing when there is no variant at all.
    pub bound: Amount,
}

/// The variant `chosen`, which a solver claims to be valid with a penalty of at most `cost`
/// millionths. An error is a fault in this program, and keeps a wrong variant from being shown.
pub fn checked(task: &Task, chosen: &[bool], cost: i64) -> Result<Variant, Mistake> {
    let variant = task.evaluate(chosen);
    let cause = match variant.faults.first() {
        Some(fault) => format!("breaks {}", fault.origin),
        None if variant.penalty.millionths() > cost => {
            "has a higher penalty than it claimed".to_owned()
        }
        None => return Ok(variant),
    };
    Err(Mistake::new(format!("internal error: the solver gave a variant that {cause}")))
}

pub fn solve(
    task: &Task,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Mistake> {
    let mut model = Model::new(task);
    let is_spread = request.distance > 0;
    let mut settings = Settings {
        engine: request.engine,
        gap: request.deviation.gap(1),
        count: if is_spread { 1 } else { request.variants.max(1) },
        only_optima: request.only_optima,
        goals: model.goals(task),
        hint: request.hint.as_ref().map(|names| task.set_of(names)),
    };
    tracing::info!(vars = model.problem.vars, rows = model.problem.rows.len(), "solving");
    let mut answer = search(task, &model, &settings, stop, on_progress)?;
    settings.hint = None;
    while is_spread
        && answer.variants.len() < request.variants
        && let Some(last) = answer.variants.last()
    {
        on_progress(Progress::Settled(answer.variants.len()));
        let Model { problem, product } = &mut model;
        let distance = product.distance_from(task, problem, &last.chosen);
        problem
            .rows
            .push(Row::at_least(distance, i64::try_from(request.distance).unwrap_or(i64::MAX)));
        let next = search(task, &model, &settings, stop, &mut |_| {})?;
        if matches!(next.status, Status::Feasible | Status::Unknown) {
            answer.status = Status::Feasible;
        }
        let is_wanted = |next: &Variant| !request.only_optima || next.penalty <= last.penalty;
        let Some(variant) = next.variants.into_iter().find(is_wanted) else { break };
        answer.variants.push(variant);
    }
    answer.variants.sort_by_key(|variant| variant.penalty);
    tracing::info!(status = answer.status.word(), variants = answer.variants.len(), bound = %answer.bound, "solved");
    Ok(answer)
}

fn search(
    task: &Task,
    model: &Model,
    settings: &Settings,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Mistake> {
    let variant =
        |found: &solve::Solution| checked(task, &model.product.chosen(&found.values), found.cost);
    let bound = |millionths: i64| Amount::from_millionths(millionths.max(0));
    let mut best = None;
    let outcome = solve::solve(&model.problem, settings, stop, &mut |event| match event {
        Event::Improved(found) => {
            if let Some(better) =
                variant(found).ok().filter(|v| best.is_none_or(|best| v.penalty < best))
            {
                tracing::debug!(penalty = %better.penalty, "found a better variant");
                best = Some(better.penalty);
                on_progress(Progress::Improved(Box::new(better)));
            }
        }
        Event::Bound(millionths) => {
            tracing::debug!(bound = %bound(millionths), "raised the bound");
            on_progress(Progress::Bound(bound(millionths)));
        }
        Event::Settled(count) => on_progress(Progress::Settled(count)),
    });
    let variants = outcome.solutions.iter().map(variant).collect::<Result<_, _>>()?;
    Ok(Answer { status: outcome.status, variants, bound: bound(outcome.bound) })
}
