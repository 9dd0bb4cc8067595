//! Finds the cheapest repairs of an impossible brief.
//!
//! A repair gives up what the literature calls a *minimal correction set* of constraints. Such a
//! set touches every conflict. So a constraint that is enough on its own is among the causes of any
//! one conflict, and each cause is tried. When no single change to what the brief asks is enough,
//! the solver finds the smallest sets of several.
//!
//! A limit or floor is not dropped but moved, and only as far as it must be. That is an
//! optimisation of its own.

use indexmap::IndexMap;

use super::conflict::Conflict;
use super::constraints::is_rule;
use super::repair::{Amendment, Repair};
use crate::catalog::{Amount, Mistake};
use crate::design::tradeoff::sum_to_minimise;
use crate::design::variants::{checked_solution, checked_variant};
use crate::model::{Bound, Model, Origin, Task, Variant};
use crate::solve::query::{FeasibilitySolver, Verdict, waive};
use crate::solve::{self, Linear, Lit, Problem, Row, Settings, Solution, Status, Stop};

/// The most repairs of several changes that are looked for.
const MAX_COMPOUND_REPAIRS: usize = 3;
/// The most rules in a conflict that are each offered in place of a change to the brief. Among
/// more than this, none stands out as the one to switch off.
const MAX_RULES_OFFERED: usize = 5;

/// Constraints without which the brief has a variant.
struct CorrectionSet {
    dropped: Vec<Origin>,
    /// A variant that keeps all the other constraints.
    witness: Vec<bool>,
}

/// How much a repair gives up. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RepairCost {
    rules_switched_off: usize,
    changes: usize,
    /// The sum of [`amendment_size`] over the changes.
    size: Amount,
}

/// The repairs found before `stop`, cheapest first. `task` must have no soft rules.
pub(super) fn cheapest_repairs(
    task: &Task,
    solver: &mut FeasibilitySolver<Origin>,
    conflict: &Conflict,
    stop: &Stop,
) -> Result<Vec<Repair>, Mistake> {
    let is_caused_by_groups = matches!(conflict.causes[..], [] | [Origin::Group { .. }]);
    if is_caused_by_groups {
        return Ok(Vec::new());
    }

    let constraints = solver.labels();
    let mut corrections = single_corrections(solver, &constraints, conflict, stop);

    // A designer would rather change the brief in several places than switch off a rule.
    let brief_is_a_cause = !conflict.causes.iter().all(is_rule);
    let only_rules_found = corrections.iter().all(|set| is_rule(&set.dropped[0]));
    if corrections.is_empty() || (brief_is_a_cause && only_rules_found) {
        add_compound_corrections(task, &constraints, &mut corrections, stop);
    }

    let mut repairs = Vec::new();
    for correction in corrections {
        repairs.push(smallest_repair(task, correction, stop)?);
    }
    repairs.sort_by_cached_key(|repair| repair_cost(task, repair));
    Ok(repairs)
}

/// The causes of `conflict` that are each enough to give up alone.
fn single_corrections(
    solver: &mut FeasibilitySolver<Origin>,
    constraints: &[Origin],
    conflict: &Conflict,
    stop: &Stop,
) -> Vec<CorrectionSet> {
    let (rules, mut candidates): (Vec<_>, Vec<_>) =
        conflict.causes.iter().partition(|cause| is_rule(cause));
    if candidates.is_empty() || rules.len() <= MAX_RULES_OFFERED {
        candidates.extend(rules);
    }

    let mut corrections = Vec::new();
    for candidate in candidates {
        let others: Vec<Origin> = constraints
            .iter()
            .filter(|&origin| origin != candidate)
            .cloned()
            .collect();
        if let Verdict::Witness(witness) = solver.decide(&others, &[], stop) {
            let dropped = vec![candidate.clone()];
            corrections.push(CorrectionSet { dropped, witness });
        }
    }
    corrections
}

/// Adds the smallest correction sets that contain none of those found already.
///
/// This is weighted MaxSAT: each constraint gets a literal that waives it, and the solver
/// minimises the weight of the waivers.
fn add_compound_corrections(
    task: &Task,
    constraints: &[Origin],
    corrections: &mut Vec<CorrectionSet>,
    stop: &Stop,
) {
    let Model {
        mut problem,
        product,
    } = Model::new(task);
    let waivers: IndexMap<&Origin, Lit> = constraints
        .iter()
        .map(|origin| (origin, problem.new_var().lit()))
        .collect();
    for (row, origin) in &product.origins {
        if let Some(&waiver) = waivers.get(origin) {
            waive(&mut problem.rows[*row], waiver);
        }
    }
    problem.objective = waived_weight(&waivers);
    for correction in corrections.iter() {
        let row = blocking_clause(&waivers, &correction.dropped);
        problem.rows.push(row);
    }

    let mut max_cost = i64::MAX;
    for _ in 0..MAX_COMPOUND_REPAIRS {
        let best = best_solution(&problem, None, stop);
        let Some(best) = best.filter(|best| best.cost <= max_cost) else {
            break;
        };
        // A repair that is far larger than the first is no alternative worth reading.
        max_cost = max_cost.min(best.cost + 1);

        let witness = product.chosen(&best.values);
        let faults = task.evaluate(&witness).faults;
        let dropped: Vec<Origin> = faults.into_iter().map(|fault| fault.origin).collect();
        problem.rows.push(blocking_clause(&waivers, &dropped));
        corrections.push(CorrectionSet { dropped, witness });
    }
}

/// The weight of the waived constraints. One rule outweighs all that the brief asks.
fn waived_weight(waivers: &IndexMap<&Origin, Lit>) -> Linear {
    let asked_by_brief = waivers.keys().filter(|origin| !is_rule(origin)).count();
    let rule_weight = asked_by_brief as i64 + 1;
    waivers
        .iter()
        .map(|(origin, &waiver)| {
            let weight = if is_rule(origin) { rule_weight } else { 1 };
            (weight, waiver)
        })
        .collect()
}

/// The clause that forbids waiving all of `dropped` together.
fn blocking_clause(waivers: &IndexMap<&Origin, Lit>, dropped: &[Origin]) -> Row {
    Row::Clause(dropped.iter().map(|origin| !waivers[&origin]).collect())
}

/// The best solution that is found before `stop`.
fn best_solution(problem: &Problem, hint: Option<Vec<bool>>, stop: &Stop) -> Option<Solution> {
    let settings = Settings {
        hint,
        ..Settings::default()
    };
    let outcome = solve::solve(problem, &settings, stop, &mut |_| {});
    outcome.solutions.into_iter().next()
}

/// The repair that gives up `correction`, with each limit and floor in it moved no further than it
/// must be.
fn smallest_repair(task: &Task, correction: CorrectionSet, stop: &Stop) -> Result<Repair, Mistake> {
    let CorrectionSet {
        dropped,
        mut witness,
    } = correction;
    let mut repaired = without_constraints(task, &dropped);

    // Each moved bound goes back into the task, so that the later ones must respect it.
    let mut amendments = Vec::new();
    for origin in dropped {
        let mut to = None;
        if let Some(mut bound) = bound_of(task, &origin).cloned() {
            witness = nearest_to_bound(&repaired, &bound, witness, stop);
            bound.amount = tightest_amount(&bound, &task.evaluate(&witness));
            to = bound.amount.writable().ok();
            repaired.bounds.push(bound);
        }
        amendments.push(Amendment { origin, to });
    }

    checked_variant(&repaired, &witness, 0)?;
    Ok(Repair {
        amendments,
        penalty: None,
    })
}

fn without_constraints(task: &Task, dropped: &[Origin]) -> Task {
    let mut task = task.clone();
    task.rules
        .retain(|rule| !dropped.contains(&Origin::Rule(rule.id.clone())));
    task.fixings
        .retain(|fixing| !dropped.contains(&fixing.origin));
    task.bounds.retain(|bound| !dropped.contains(&bound.origin));
    task
}

/// The limit or floor that `origin` stands for, if it is one.
fn bound_of<'a>(task: &'a Task, origin: &Origin) -> Option<&'a Bound> {
    task.bounds.iter().find(|bound| bound.origin == *origin)
}

/// The variant of `task` that comes nearest to keeping `bound`. The search starts from the variant
/// `start`, which is also the answer if it is stopped at once.
fn nearest_to_bound(task: &Task, bound: &Bound, start: Vec<bool>, stop: &Stop) -> Vec<bool> {
    let mut model = Model::new(task);
    model.problem.objective = sum_to_minimise(task, &mut model, bound.figure, bound.garment);
    match best_solution(&model.problem, Some(start.clone()), stop) {
        Some(best) => model.product.chosen(&best.values),
        None => start,
    }
}

/// The tightest amount for `bound` that `variant` keeps.
fn tightest_amount(bound: &Bound, variant: &Variant) -> Amount {
    let reached = variant.figure_of(bound.figure, bound.garment);
    if bound.is_limit() {
        reached.ceil_to(Amount::STEP)
    } else {
        reached.floor_to(Amount::STEP)
    }
}

fn repair_cost(task: &Task, repair: &Repair) -> RepairCost {
    let amendments = repair.amendments.iter();
    let rules = amendments.clone().filter(|change| is_rule(&change.origin));
    RepairCost {
        rules_switched_off: rules.count(),
        changes: repair.amendments.len(),
        size: amendments.map(|change| amendment_size(task, change)).sum(),
    }
}

/// A moved limit or floor counts the share by which it moves. Anything else counts the components
/// that it no longer forces, and at least 1.
fn amendment_size(task: &Task, amendment: &Amendment) -> Amount {
    if let Some(bound) = bound_of(task, &amendment.origin)
        && let Some(to) = amendment.to
    {
        let old = bound.amount.to_f64();
        let new = to.to_f64();
        let millionths = 1e6 * (new - old).abs() / old.abs().max(new.abs());
        return Amount::from_millionths(millionths as i64);
    }

    let freed = task
        .fixings
        .iter()
        .filter(|fixing| fixing.chosen && fixing.origin == amendment.origin);
    Amount::from(freed.count().max(1) as i32)
}

/// A larger move of the one limit or floor that `repair` moves, if that allows a better design.
///
/// The least move allows only the barest variants. This one is the least after which the bound no
/// longer adds to the penalty.
pub fn generous_repair(task: &Task, repair: &Repair, stop: &Stop) -> Option<Repair> {
    let [amendment] = &repair.amendments[..] else {
        return None;
    };
    let least_move = amendment.to?;
    let mut bounds = task.bounds.iter();
    let position = bounds.position(|bound| bound.origin == amendment.origin)?;

    // Of the best variants without the bound, take the one that comes nearest to keeping it.
    let mut unbounded = task.clone();
    let bound = unbounded.bounds.remove(position);
    let mut model = Model::new(&unbounded);
    let goal = sum_to_minimise(&unbounded, &mut model, bound.figure, bound.garment);
    let settings = Settings {
        goals: vec![goal],
        ..Settings::default()
    };
    let outcome = solve::solve(&model.problem, &settings, stop, &mut |_| {});
    if outcome.status != Status::Optimal {
        return None;
    }
    let best = outcome.solutions.first()?;
    let variant = checked_solution(&unbounded, &model, best).ok()?;

    let to = tightest_amount(&bound, &variant).writable().ok()?;
    if to == least_move {
        return None;
    }
    Some(Repair {
        amendments: vec![Amendment {
            origin: bound.origin,
            to: Some(to),
        }],
        penalty: Some(variant.penalty),
    })
}
