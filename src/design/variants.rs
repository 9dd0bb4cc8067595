//! Finds the best variants of a brief, and checks each before it is passed on.

use std::str::FromStr;

use crate::catalog::{Amount, ComponentName, Mistake};
use crate::model::{Model, Task, Variant};
use crate::solve::{self, Engine, Event, Gap, Row, Settings, Solution, Status, Stop};

/// How far from the least penalty an answer may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Deviation {
    /// By this much weight.
    Weight(Amount),
    /// By this percentage of the answer's penalty.
    Percent(Amount),
}

impl Deviation {
    /// The solver's gap for an objective in which 1 stands for `unit` millionths of weight.
    pub(crate) fn gap(self, unit: i64) -> Gap {
        match self {
            Deviation::Weight(amount) | Deviation::Percent(amount) if amount <= Amount::ZERO => {
                Gap::None
            }
            Deviation::Weight(weight) => Gap::Absolute(weight.millionths() / unit),
            Deviation::Percent(percent) => {
                let share = percent.millionths() / 100;
                Gap::Millionths(u32::try_from(share).unwrap_or(u32::MAX))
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
        match Amount::parse_typed(percent.unwrap_or(text)) {
            Ok(amount) if amount < Amount::ZERO => Err("a gap cannot be negative".to_owned()),
            Ok(amount) if percent.is_some() => Ok(Deviation::Percent(amount)),
            Ok(amount) => Ok(Deviation::Weight(amount)),
            Err(error) => Err(format!(
                "{error}; write a share such as 5% or a weight such as 3"
            )),
        }
    }
}

/// Which variants of a brief are wanted, and how to search for them.
#[derive(Clone, Debug)]
pub struct Request {
    /// How many variants are wanted, at most.
    pub variants: usize,
    /// Each variant is the best that differs from all before it in at least this many detail
    /// groups.
    pub distance: usize,
    /// Whether to leave out variants with a higher penalty than the first.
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
    /// This many of the wanted variants are final.
    Settled(usize),
}

/// The result of a search for variants.
#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    /// Least penalty first.
    pub variants: Vec<Variant>,
    /// No variant has a penalty below this. It means nothing when there is no variant at all.
    pub bound: Amount,
}

/// Evaluates `chosen`, which a solver claims is a variant with a penalty of at most `cost`
/// millionths. An error is a fault in this program, and keeps a wrong variant from being shown.
pub fn checked_variant(task: &Task, chosen: &[bool], cost: i64) -> Result<Variant, Mistake> {
    let variant = task.evaluate(chosen);
    let cause = if let Some(fault) = variant.faults.first() {
        format!("breaks {}", fault.origin)
    } else if variant.penalty.millionths() > cost {
        "has a higher penalty than it claimed".to_owned()
    } else {
        return Ok(variant);
    };

    Err(Mistake::new(format!(
        "internal error: the solver gave a variant that {cause}"
    )))
}

/// The [`checked_variant`] for a solution of `model`, whose objective must be the penalty.
pub(super) fn checked_solution(
    task: &Task,
    model: &Model,
    solution: &Solution,
) -> Result<Variant, Mistake> {
    checked_variant(task, &model.product.chosen(&solution.values), solution.cost)
}

/// The best variants of `task`, or the best that are found before `stop`.
pub fn solve(
    task: &Task,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Mistake> {
    let mut model = Model::new(task);

    // Variants at a distance are found one at a time, since each depends on those before it.
    let is_spread = request.distance > 0;
    let count = if is_spread {
        1
    } else {
        request.variants.max(1)
    };
    let mut settings = Settings {
        engine: request.engine,
        gap: request.deviation.gap(1),
        count,
        only_optima: request.only_optima,
        goals: model.goals(task),
        hint: request.hint.as_ref().map(|names| task.set_of(names)),
        ..Settings::default()
    };

    tracing::info!(
        vars = model.problem.vars,
        rows = model.problem.rows.len(),
        "solving"
    );
    let mut answer = search(task, &model, &settings, stop, on_progress)?;

    settings.hint = None;
    while is_spread
        && answer.variants.len() < request.variants
        && let Some(last) = answer.variants.last()
    {
        on_progress(Progress::Settled(answer.variants.len()));
        require_distance(task, &mut model, last, request.distance);
        let next = search(task, &model, &settings, stop, &mut |_| {})?;

        let is_unproved = matches!(next.status, Status::Feasible | Status::Unknown);
        if is_unproved {
            answer.status = Status::Feasible;
        }

        let mut found = next.variants.into_iter();
        match found.find(|variant| !request.only_optima || variant.penalty <= last.penalty) {
            Some(variant) => answer.variants.push(variant),
            None => break,
        }
    }

    answer.variants.sort_by_key(|variant| variant.penalty);
    tracing::info!(
        status = answer.status.word(),
        variants = answer.variants.len(),
        bound = %answer.bound,
        "solved"
    );
    Ok(answer)
}

/// Makes every solution of `model` differ from `variant` in at least `distance` detail groups.
fn require_distance(task: &Task, model: &mut Model, variant: &Variant, distance: usize) {
    let Model { problem, product } = model;
    let differing_groups = product.distance_from(task, problem, &variant.chosen);
    let least = i64::try_from(distance).unwrap_or(i64::MAX);
    problem.rows.push(Row::at_least(differing_groups, least));
}

/// Runs the solver once, and restates its events and solutions as variants.
fn search(
    task: &Task,
    model: &Model,
    settings: &Settings,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Mistake> {
    let mut least_penalty = None;
    let outcome = solve::solve(&model.problem, settings, stop, &mut |event| match event {
        Event::Improved(solution) => {
            if let Ok(variant) = checked_solution(task, model, solution)
                && least_penalty.is_none_or(|least| variant.penalty < least)
            {
                tracing::debug!(penalty = %variant.penalty, "found a better variant");
                least_penalty = Some(variant.penalty);
                on_progress(Progress::Improved(Box::new(variant)));
            }
        }
        Event::Bound(millionths) => {
            let bound = penalty_bound(millionths);
            tracing::debug!(%bound, "raised the bound");
            on_progress(Progress::Bound(bound));
        }
        Event::Settled(count) => on_progress(Progress::Settled(count)),
    });

    let variants = outcome
        .solutions
        .iter()
        .map(|solution| checked_solution(task, model, solution))
        .collect::<Result<_, _>>()?;
    Ok(Answer {
        status: outcome.status,
        variants,
        bound: penalty_bound(outcome.bound),
    })
}

/// The solver's bound as a penalty, which is never negative.
fn penalty_bound(millionths: i64) -> Amount {
    Amount::from_millionths(millionths.max(0))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::model::Figure;
    use crate::testing::{Sample, all_variants, catalog, small, subsets};

    const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Relax, Engine::LClass];

    fn answer(task: &Task, request: &Request) -> Answer {
        solve(task, request, &Stop::new(), &mut |_| {}).unwrap()
    }

    #[test]
    fn the_n_best_equal_brute_force() {
        let mut infeasible = 0;
        for seed in 0..450 {
            let sample = Sample::new(seed);
            let task = sample.task();
            let request = Request {
                variants: 1 + seed as usize % 7,
                engine: ENGINES[seed as usize % 3],
                ..Request::default()
            };

            let mut expected: Vec<_> = subsets(task.components.len())
                .filter_map(|set| sample.penalty(&set))
                .collect();
            expected.sort_unstable();
            expected.truncate(request.variants);

            let found = answer(&task, &request);
            let sets = found.variants.iter().map(|variant| &variant.chosen);
            let penalties: Vec<_> = sets.clone().filter_map(|set| sample.penalty(set)).collect();
            assert_eq!(penalties, expected, "seed {seed}\n{}", sample.text);
            let distinct: HashSet<_> = sets.collect();
            assert_eq!(distinct.len(), expected.len(), "seed {seed}");

            if let Some(&least) = expected.first() {
                assert_eq!(found.status, Status::Optimal, "seed {seed}");
                assert_eq!(found.bound.millionths(), least, "seed {seed}");
            } else {
                assert_eq!(found.status, Status::Infeasible, "seed {seed}");
                infeasible += 1;
            }
        }

        assert!(
            (50..300).contains(&infeasible),
            "the samples must mix both kinds: {infeasible}"
        );
    }

    #[test]
    fn all_optima_are_listed() {
        let request = Request {
            variants: usize::MAX,
            only_optima: true,
            ..Request::default()
        };

        for seed in 500..600 {
            let task = Sample::new(seed).task();
            let all = all_variants(&task);
            let optima = all.iter().filter(|v| v.penalty == all[0].penalty).count();

            let found = answer(&task, &request);
            assert_eq!(found.variants.len(), optima, "seed {seed}");
        }
    }

    /// What is minimised, in order, under the goals of most warmth and then least signed cost.
    fn goal_order(variant: &Variant, cost_sign: i64) -> [i64; 3] {
        let warmth = variant.figure(Figure::Indicator(0)).millionths();
        let cost = variant.figure(Figure::Resource(0)).millionths();
        [variant.penalty.millionths(), -warmth, cost_sign * cost]
    }

    #[test]
    fn goals_decide_between_equal_penalties() {
        for seed in 600..750 {
            let wants_least_cost = seed % 2 == 0;
            let way = if wants_least_cost { "least" } else { "most" };
            let cost_sign = if wants_least_cost { 1 } else { -1 };
            let sample = Sample::new(seed);
            let text = format!("{}goals = [\"most warmth\", \"{way} cost\"]", sample.text);
            let task = Task::named(&catalog(&text), "main").unwrap();

            let all = all_variants(&task);
            let expected = all.iter().map(|v| goal_order(v, cost_sign)).min();

            let found = answer(&task, &Request::default()).variants;
            let best = found.first().map(|v| goal_order(v, cost_sign));
            assert_eq!(best, expected, "seed {seed}");
        }
    }

    #[test]
    fn each_spread_variant_is_the_best_at_its_distance() {
        for seed in 800..950 {
            let task = Sample::new(seed).task();
            let request = Request {
                variants: 4,
                distance: 1 + seed as usize % 3,
                ..Request::default()
            };
            let found = answer(&task, &request).variants;

            let mut far_enough = all_variants(&task);
            for variant in &found {
                assert!(far_enough.contains(variant), "seed {seed}");
                assert_eq!(variant.penalty, far_enough[0].penalty, "seed {seed}");
                far_enough.retain(|other| {
                    task.distance(&variant.chosen, &other.chosen) >= request.distance
                });
            }
            assert!(found.len() == 4 || far_enough.is_empty(), "seed {seed}");
        }
    }

    #[test]
    fn progress_only_improves_and_never_passes_the_answer() {
        for seed in 1000..1100 {
            let task = Sample::new(seed).task();
            let request = Request::default();

            let mut penalties = Vec::new();
            let mut bounds = Vec::new();
            let found = solve(&task, &request, &Stop::new(), &mut |news| match news {
                Progress::Improved(variant) => penalties.push(variant.penalty),
                Progress::Bound(bound) => bounds.push(bound),
                Progress::Settled(_) => {}
            });

            if let Some(best) = found.unwrap().variants.first() {
                assert!(penalties.is_sorted_by(|a, b| a > b), "seed {seed}");
                assert_eq!(penalties.last(), Some(&best.penalty), "seed {seed}");
                assert!(bounds.is_sorted(), "seed {seed}");
                assert!(bounds.iter().all(|&b| b <= best.penalty), "seed {seed}");
            }
        }
    }

    #[test]
    fn a_wrong_solution_is_never_passed_on() {
        let task = Task::named(&small(), "vest").unwrap();

        let nothing = vec![false; task.components.len()];
        let refusal = checked_variant(&task, &nothing, i64::MAX).unwrap_err();
        assert!(refusal.message.contains("breaks group.vest.cut"));

        let worst = all_variants(&task).pop().unwrap();
        assert!(checked_variant(&task, &worst.chosen, 0).is_err());
    }
}
