//! A request for a series with its names looked up and its sizes checked.

use indexmap::IndexMap;

use super::encode::Part;
use super::{Request, family};
use crate::catalog::{Amount, ComponentName, Id, Kind, Mistake};
use crate::design::Deviation;
use crate::model::{Figure, Task, Variant};
use crate::solve::{self, Engine, MAX_MAGNITUDE, Outcome, Problem, Settings, Status, Stop};

/// The most models that a series may have.
pub const MAX_MODELS: usize = 100;
/// The solver's effort in one step of a heuristic, for each component.
const STEP_EFFORT: u64 = 150_000;
/// A task with fewer components gets the steps of one with so many.
const SMALL_TASK: usize = 150;

#[derive(Clone)]
pub struct Plan<'a> {
    pub task: &'a Task,
    pub models: usize,
    pub distance: usize,
    pub kept: Vec<Variant>,
    /// Sets that each model to be found keeps its distance from.
    pub avoided: Vec<Vec<bool>>,
    pub budgets: Vec<Budget>,
    pub caps: Vec<Cap>,
    pub engine: Engine,
    pub deviation: Deviation,
    /// Every penalty is a multiple of this many millionths.
    pub grain: i64,
    /// The problem of one model, to copy.
    pub single: Part,
}

/// A limit or a floor on a total of the series, in millionths. A floor is a limit on the negative.
#[derive(Clone, Debug)]
pub struct Budget {
    pub figure: Figure,
    /// 1 for a limit and -1 for a floor.
    pub sign: i64,
    pub amount: i64,
    /// No model spends less.
    pub least: i64,
}

impl Budget {
    pub fn spent_by(&self, model: &Variant) -> i64 {
        self.sign * model.figure(self.figure).millionths()
    }

    pub fn left_by(&self, models: &[Variant]) -> i64 {
        self.amount - models.iter().map(|model| self.spent_by(model)).sum::<i64>()
    }
}

/// The most different components that the series may use, of one group or of all.
#[derive(Clone, Debug)]
pub struct Cap {
    pub most: usize,
    /// For each component record, its numbers on the task's garments. It counts once.
    pub records: Vec<Vec<usize>>,
}

impl<'a> Plan<'a> {
    pub fn new(task: &'a Task, request: &Request, stop: &Stop) -> Result<Plan<'a>, Mistake> {
        if !(1..=MAX_MODELS).contains(&request.models) {
            let asked = request.models;
            return Err(Mistake::new(format!(
                "a series has 1 to {MAX_MODELS} models, not {asked}"
            )));
        }
        let weights = task
            .rules
            .iter()
            .filter_map(|rule| rule.weight)
            .map(Amount::millionths);
        let budgets = budgets(task);
        let mut plan = Plan {
            task,
            models: request.models,
            // No two models are further apart than this, and a smaller number cannot overflow.
            distance: request.distance.min(task.groups.len() + 1),
            kept: kept(task, request)?,
            avoided: request
                .avoid
                .iter()
                .map(|names| task.set_of(names))
                .collect(),
            caps: caps(task)?,
            engine: request.engine,
            deviation: request.deviation,
            grain: weights.fold(0, gcd).max(1),
            single: Part::new(task, &budgets, 1),
            budgets,
        };
        plan.check_sizes()?;
        for (number, spent) in plan.single.spent.iter().enumerate() {
            let problem = Problem {
                objective: spent.clone(),
                ..plan.single.problem.clone()
            };
            let outcome = plan.run(&problem, Settings::default(), stop);
            plan.budgets[number].least = match outcome.status {
                Status::Optimal => outcome.bound,
                _ => spent.terms.iter().map(|term| term.0.min(0)).sum::<i64>() + spent.constant,
            };
        }
        Ok(plan)
    }

    /// The plan of a series of so many `models`, whose penalty does not matter.
    pub fn any_of(&self, models: usize) -> Plan<'a> {
        Plan {
            models,
            deviation: Deviation::Percent(100.into()),
            ..self.clone()
        }
    }

    /// How many models are to be found.
    pub fn wanted(&self) -> usize {
        self.models - self.kept.len()
    }

    pub fn kept_penalty(&self) -> i64 {
        self.kept
            .iter()
            .map(|model| model.penalty.millionths())
            .sum()
    }

    /// Whether a series that loses a model is sure to stay within its budgets.
    pub fn holds_for_fewer(&self) -> bool {
        self.budgets.iter().all(|budget| budget.least >= 0)
    }

    /// Whether the detail groups are too few or too small, whatever the rules allow.
    ///
    /// Two models still differ when any `distance - 1` groups are covered up, so there are no more
    /// models than ways to fill the others (the Singleton bound).
    pub fn lacks_room(&self) -> bool {
        let visible = self
            .task
            .groups
            .iter()
            .filter(|group| group.counts_for_distance());
        let mut ways: Vec<usize> = visible
            .map(
                |group| match (group.takes_at_most_one(), group.components.len()) {
                    (true, size) => size + usize::from(group.choose.least == 0),
                    (false, size) => 2usize.saturating_pow(size.try_into().unwrap_or(u32::MAX)),
                },
            )
            .collect();
        ways.sort_unstable_by(|a, b| b.cmp(a));
        let Some(covered) = self.distance.checked_sub(1) else {
            return false;
        };
        ways.into_iter()
            .skip(covered)
            .fold(1, usize::saturating_mul)
            < self.models
    }

    /// Whether the distance takes most of the groups, so that one model can spoil it for the next.
    pub fn is_crowded(&self) -> bool {
        let visible = self
            .task
            .groups
            .iter()
            .filter(|group| group.counts_for_distance());
        3 * self.distance > 2 * visible.count()
    }

    /// The least multiple of the grain that is not below `millionths`.
    pub fn rounded_up(&self, millionths: i64) -> i64 {
        millionths.saturating_add((-millionths).rem_euclid(self.grain))
    }

    pub fn run(&self, problem: &Problem, settings: Settings, stop: &Stop) -> Outcome {
        solve::solve(
            problem,
            &Settings {
                engine: self.engine,
                ..settings
            },
            stop,
            &mut |_| {},
        )
    }

    /// As [`Plan::run`], for a heuristic: it ends after so many `steps` of work, which grow with
    /// the task.
    pub fn step(&self, problem: &Problem, settings: Settings, steps: u64, stop: &Stop) -> Outcome {
        let effort = STEP_EFFORT * steps * self.task.components.len().max(SMALL_TASK) as u64;
        self.run(
            problem,
            Settings {
                effort: Some(effort),
                ..settings
            },
            stop,
        )
    }

    /// Refuses totals that could overflow, with room for one total to be taken from another.
    fn check_sizes(&self) -> Result<(), Mistake> {
        let figures = std::iter::once(Figure::Penalty).chain(self.budgets.iter().map(|b| b.figure));
        let sums = std::iter::once(&self.single.problem.objective).chain(&self.single.spent);
        match figures
            .zip(sums)
            .find(|(_, sum)| sum.magnitude() * self.models as i128 > MAX_MAGNITUDE / 4)
        {
            Some((figure, _)) => Err(Mistake::new(format!(
                "the amounts of `{}` are too large to add up over {} models",
                self.task.figure_id(figure),
                self.models
            ))),
            None => Ok(()),
        }
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn budgets(task: &Task) -> Vec<Budget> {
    let (terms, catalog) = (&task.brief.series, &task.catalog);
    let budget = |figure, sign, amount: &Amount| Budget {
        figure,
        sign,
        amount: sign * amount.millionths(),
        least: 0,
    };
    let limits = terms.limit.iter().filter_map(|(id, amount)| {
        Some(budget(
            Figure::Resource(catalog.index_of(Kind::Resource, id)?),
            1,
            amount,
        ))
    });
    let floors = terms.floor.iter().filter_map(|(id, amount)| {
        Some(budget(
            Figure::Indicator(catalog.index_of(Kind::Indicator, id)?),
            -1,
            amount,
        ))
    });
    limits.chain(floors).collect()
}

fn caps(task: &Task) -> Result<Vec<Cap>, Mistake> {
    let terms = &task.brief.series;
    let cap = |group: Option<&Id>, most: u32| {
        let mut records = IndexMap::<_, Vec<_>>::new();
        for (number, slot) in task.components.iter().enumerate() {
            if group.is_none_or(|group| slot.name.group() == group.as_str()) {
                records
                    .entry(&slot.name.component)
                    .or_default()
                    .push(number);
            }
        }
        Cap {
            most: most as usize,
            records: records.into_values().collect(),
        }
    };
    if let Some(id) = terms
        .cap
        .keys()
        .find(|&id| !task.groups.iter().any(|group| group.id == *id))
    {
        return Err(Mistake::new(format!(
            "no garment of the brief has the capped group `{id}`"
        )));
    }
    let of_groups = terms
        .cap
        .iter()
        .map(|(group, &most)| cap(Some(group), most));
    Ok(terms
        .components
        .map(|most| cap(None, most))
        .into_iter()
        .chain(of_groups)
        .collect())
}

fn kept(task: &Task, request: &Request) -> Result<Vec<Variant>, Mistake> {
    if request.keep.len() > request.models {
        let (kept, models) = (request.keep.len(), request.models);
        return Err(Mistake::new(format!(
            "{kept} models cannot be kept in a series of {models}"
        )));
    }
    let model = |(names, number): (&Vec<ComponentName>, usize)| {
        if let Some(name) = names.iter().find(|name| task.number_of(name).is_none()) {
            return Err(format!(
                "kept model {number} has `{name}`, which the brief does not offer"
            ));
        }
        let variant = task.evaluate(&task.set_of(names));
        match variant.faults.first() {
            Some(fault) => Err(format!("kept model {number} breaks {}", fault.origin)),
            None => Ok(variant),
        }
    };
    let kept: Vec<_> = request
        .keep
        .iter()
        .zip(1..)
        .map(model)
        .collect::<Result<_, _>>()
        .map_err(Mistake::new)?;
    match family::misfit(task, &kept, request.distance) {
        Some(cause) => Err(Mistake::new(format!("kept {cause}"))),
        None => Ok(kept),
    }
}
