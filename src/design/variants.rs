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
            Err(error) => Err(format!(
                "{error}; write a share such as 5% or a weight such as 3"
            )),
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
    Err(Mistake::new(format!(
        "internal error: the solver gave a variant that {cause}"
    )))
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
        count: if is_spread {
            1
        } else {
            request.variants.max(1)
        },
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
        let Model { problem, product } = &mut model;
        let distance = product.distance_from(task, problem, &last.chosen);
        problem.rows.push(Row::at_least(
            distance,
            i64::try_from(request.distance).unwrap_or(i64::MAX),
        ));
        let next = search(task, &model, &settings, stop, &mut |_| {})?;
        if matches!(next.status, Status::Feasible | Status::Unknown) {
            answer.status = Status::Feasible;
        }
        let is_wanted = |next: &Variant| !request.only_optima || next.penalty <= last.penalty;
        let Some(variant) = next.variants.into_iter().find(is_wanted) else {
            break;
        };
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
            if let Some(better) = variant(found)
                .ok()
                .filter(|v| best.is_none_or(|best| v.penalty < best))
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
    let variants = outcome
        .solutions
        .iter()
        .map(variant)
        .collect::<Result<_, _>>()?;
    Ok(Answer {
        status: outcome.status,
        variants,
        bound: bound(outcome.bound),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Figure;
    use crate::testing::{Sample, all_variants, catalog, subsets};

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
            let mut penalties: Vec<_> = subsets(task.components.len())
                .filter_map(|set| sample.penalty(&set))
                .collect();
            penalties.sort_unstable();
            let request = Request {
                variants: 1 + seed as usize % 7,
                engine: ENGINES[seed as usize % 3],
                ..Request::default()
            };
            penalties.truncate(request.variants);
            let found = answer(&task, &request);
            let found_penalties: Vec<_> = found
                .variants
                .iter()
                .filter_map(|v| sample.penalty(&v.chosen))
                .collect();
            assert_eq!(found_penalties, penalties, "seed {seed}\n{}", sample.text);
            let distinct: std::collections::HashSet<_> =
                found.variants.iter().map(|v| &v.chosen).collect();
            assert_eq!(distinct.len(), penalties.len(), "seed {seed}");
            match penalties.first() {
                Some(&least) => assert_eq!(
                    (found.status, found.bound.millionths()),
                    (Status::Optimal, least),
                    "seed {seed}"
                ),
                None => assert_eq!(found.status, Status::Infeasible, "seed {seed}"),
            }
            infeasible += usize::from(penalties.is_empty());
        }
        assert!(
            (50..300).contains(&infeasible),
            "the samples must mix both kinds: {infeasible}"
        );
    }

    #[test]
    fn all_optima_are_listed() {
        for seed in 500..600 {
            let task = Sample::new(seed).task();
            let all = all_variants(&task);
            let request = Request {
                variants: usize::MAX,
                only_optima: true,
                ..Request::default()
            };
            let optima = all
                .iter()
                .filter(|variant| variant.penalty == all[0].penalty);
            assert_eq!(
                answer(&task, &request).variants.len(),
                optima.count(),
                "seed {seed}"
            );
        }
    }

    #[test]
    fn goals_decide_between_equal_penalties() {
        for seed in 600..750 {
            let (goals, sign) = if seed % 2 == 0 {
                ("least cost", 1)
            } else {
                ("most cost", -1)
            };
            let text = format!(
                "{}goals = [\"most warmth\", \"{goals}\"]",
                Sample::new(seed).text
            );
            let task = Task::named(&catalog(&text), "main").unwrap();
            let order = |v: &Variant| {
                (
                    v.penalty,
                    -v.figure(Figure::Indicator(0)),
                    sign * v.figure(Figure::Resource(0)).millionths(),
                )
            };
            let best = all_variants(&task).iter().map(order).min();
            assert_eq!(
                answer(&task, &Request::default())
                    .variants
                    .first()
                    .map(order),
                best,
                "seed {seed}"
            );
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
            let mut open = all_variants(&task);
            let found = answer(&task, &request).variants;
            for variant in &found {
                assert!(
                    open.contains(variant) && variant.penalty == open[0].penalty,
                    "seed {seed}"
                );
                open.retain(|other| {
                    task.distance(&variant.chosen, &other.chosen) >= request.distance
                });
            }
            assert!(found.len() == 4 || open.is_empty(), "seed {seed}");
        }
    }

    #[test]
    fn progress_only_improves_and_never_passes_the_answer() {
        for seed in 1000..1100 {
            let (mut penalties, mut bounds) = (Vec::new(), Vec::new());
            let found = solve(
                &Sample::new(seed).task(),
                &Request::default(),
                &Stop::new(),
                &mut |news| match news {
                    Progress::Improved(variant) => penalties.push(variant.penalty),
                    Progress::Bound(bound) => bounds.push(bound),
                    Progress::Settled(_) => {}
                },
            );
            if let Some(best) = found.unwrap().variants.first() {
                assert!(
                    penalties.is_sorted_by(|a, b| a > b) && penalties.last() == Some(&best.penalty),
                    "seed {seed}"
                );
                assert!(
                    bounds.is_sorted() && bounds.iter().all(|&bound| bound <= best.penalty),
                    "seed {seed}"
                );
            }
        }
    }

    #[test]
    fn a_wrong_solution_is_never_passed_on() {
        let task = Task::named(&crate::testing::small(), "vest").unwrap();
        let nothing = vec![false; task.components.len()];
        assert!(
            checked(&task, &nothing, i64::MAX)
                .unwrap_err()
                .message
                .contains("breaks group.vest.cut")
        );
        let worst = all_variants(&task).pop().unwrap();
        assert!(checked(&task, &worst.chosen, 0).is_err());
    }
}
