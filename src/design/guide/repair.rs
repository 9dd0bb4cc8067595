//! The cheapest changes that give an impossible brief a variant.
//!
//! A repair must touch every conflict, so one change that is enough alone is among the causes of
//! any one conflict, and each cause is tried. When no single change to what the brief asks is
//! enough, the solver finds the smallest sets of changes. A limit or floor is moved only as far as
//! it must be, which is an optimisation of its own.

use super::Conflict;
use crate::catalog::{Amount, Amounts, Brief, Id, Mistake};
use crate::model::{Bound, Model, Origin, Product, Task, Variant};
use crate::solve::sat::{Inquiry, Verdict, waive};
use crate::solve::{self, Linear, Lit, Problem, Row, Settings, Status, Stop};

/// The most repairs of several changes that are looked for.
const COMPOUND: usize = 3;
/// Among more rules than this none stands out, so none is offered in place of a change to the brief.
const FEW_RULES: usize = 5;

/// One change to a brief.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amendment {
    pub origin: Origin,
    /// The new amount of a limit or floor. Without one the constraint is dropped.
    pub to: Option<Amount>,
}

/// Changes that together give a brief a variant, though no fewer of them do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub amendments: Vec<Amendment>,
    /// The penalty that it reaches, if it goes further than it must for the sake of that.
    pub penalty: Option<Amount>,
}

impl Repair {
    pub fn apply(&self, brief: &mut Brief) {
        for Amendment { origin, to } in &self.amendments {
            let set = |amounts: &mut Amounts, id: &Id| match to {
                Some(amount) => amounts.insert(id.clone(), *amount),
                None => amounts.shift_remove(id),
            };
            match origin {
                Origin::Pin(name) => brief.pin.retain(|pinned| pinned != name),
                Origin::Ban(name) => brief.ban.retain(|banned| banned != name),
                Origin::Kernel(_) => brief.kernel = None,
                Origin::Hold(garment) => drop(brief.hold.shift_remove(garment)),
                Origin::Rule(id) if !brief.off.contains(id) => brief.off.push(id.clone()),
                Origin::Limit { garment, resource } => {
                    let own = garment
                        .as_ref()
                        .and_then(|garment| brief.per.get_mut(garment));
                    set(own.map_or(&mut brief.limit, |own| &mut own.limit), resource);
                }
                Origin::Floor { garment, indicator } => {
                    let own = garment
                        .as_ref()
                        .and_then(|garment| brief.per.get_mut(garment));
                    set(
                        own.map_or(&mut brief.floor, |own| &mut own.floor),
                        indicator,
                    );
                }
                Origin::Rule(_) | Origin::Group { .. } => {}
            }
        }
    }

    /// Rules switched off, then changes, then how much is given up: a pin or ban counts 1, and a
    /// limit or floor the share by which it moves.
    fn price(&self, task: &Task) -> (usize, usize, Amount) {
        let size = |Amendment { origin, to }: &Amendment| match task
            .bounds
            .iter()
            .find(|bound| bound.origin == *origin)
            .zip(*to)
        {
            Some((bound, to)) => {
                let (old, new) = (bound.amount.to_f64(), to.to_f64());
                Amount::from_millionths((1e6 * (new - old).abs() / old.abs().max(new.abs())) as i64)
            }
            None => {
                let freed = task
                    .fixings
                    .iter()
                    .filter(|f| f.chosen && f.origin == *origin);
                Amount::from(freed.count().max(1) as i32)
            }
        };
        let rules = self
            .amendments
            .iter()
            .filter(|change| is_rule(&change.origin))
            .count();
        (
            rules,
            self.amendments.len(),
            self.amendments.iter().map(size).sum(),
        )
    }
}

fn is_rule(origin: &Origin) -> bool {
    matches!(origin, Origin::Rule(_))
}

/// The repairs found before `stop`, cheapest first. `task` has no soft rules.
pub(super) fn cheapest(
    task: &Task,
    inquiry: &mut Inquiry<Origin>,
    conflict: &Conflict,
    stop: &Stop,
) -> Result<Vec<Repair>, Mistake> {
    if matches!(conflict.causes[..], [] | [Origin::Group { .. }]) {
        return Ok(Vec::new());
    }
    let all = inquiry.labels();
    let mut found: Vec<(Vec<Origin>, Vec<bool>)> = Vec::new();
    let (rules, terms): (Vec<_>, Vec<_>) = conflict.causes.iter().partition(|cause| is_rule(cause));
    let rules = if terms.is_empty() || rules.len() <= FEW_RULES {
        rules
    } else {
        Vec::new()
    };
    for cause in terms.into_iter().chain(rules) {
        let others: Vec<Origin> = all
            .iter()
            .filter(|origin| *origin != cause)
            .cloned()
            .collect();
        if let Verdict::Witness(chosen) = inquiry.decide(&others, &[], stop) {
            found.push((vec![cause.clone()], chosen));
        }
    }
    let blames_brief = !conflict.causes.iter().all(is_rule);
    if found.is_empty() || (blames_brief && found.iter().all(|(only, _)| is_rule(&only[0]))) {
        compound(task, &all, &mut found, stop);
    }
    let mut repairs = Vec::new();
    for (changed, chosen) in found {
        repairs.push(least_moves(task, &changed, chosen, stop)?);
    }
    repairs.sort_by_cached_key(|repair| repair.price(task));
    Ok(repairs)
}

/// Adds the smallest sets of constraints to give up that contain none found already, each with a
/// variant of the rest. All that the brief asks goes before any rule does.
fn compound(task: &Task, all: &[Origin], found: &mut Vec<(Vec<Origin>, Vec<bool>)>, stop: &Stop) {
    let Model {
        mut problem,
        product,
    } = Model::new(task);
    let waivers: indexmap::IndexMap<&Origin, Lit> = all
        .iter()
        .map(|origin| (origin, problem.new_var().lit()))
        .collect();
    for (row, origin) in &product.origins {
        if let Some(&waiver) = waivers.get(origin) {
            waive(&mut problem.rows[*row], waiver);
        }
    }
    let rule_weight = all.iter().filter(|origin| !is_rule(origin)).count() as i64 + 1;
    let weight = |origin| if is_rule(origin) { rule_weight } else { 1 };
    problem.objective = waivers
        .iter()
        .map(|(origin, &waiver)| (weight(origin), waiver))
        .collect();
    let not_all =
        |set: &[Origin]| Row::Clause(set.iter().map(|origin| !waivers[&origin]).collect());
    problem
        .rows
        .extend(found.iter().map(|(set, _)| not_all(set)));
    let mut most = i64::MAX;
    for _ in 0..COMPOUND {
        let Some(best) = optimum(&problem, None, stop).filter(|best| best.cost <= most) else {
            break;
        };
        // A far larger repair is no alternative worth reading.
        most = most.min(best.cost + 1);
        let chosen = product.chosen(&best.values);
        let unkept: Vec<Origin> = task
            .evaluate(&chosen)
            .faults
            .into_iter()
            .map(|f| f.origin)
            .collect();
        problem.rows.push(not_all(&unkept));
        found.push((unkept, chosen));
    }
}

fn optimum(problem: &Problem, hint: Option<Vec<bool>>, stop: &Stop) -> Option<solve::Solution> {
    let settings = Settings {
        hint,
        ..Settings::default()
    };
    solve::solve(problem, &settings, stop, &mut |_| {})
        .solutions
        .into_iter()
        .next()
}

/// Gives up `changed`, as the variant `chosen` does, and moves each limit and floor among them in
/// turn no further than it must.
fn least_moves(
    task: &Task,
    changed: &[Origin],
    mut chosen: Vec<bool>,
    stop: &Stop,
) -> Result<Repair, Mistake> {
    let mut mended = task.clone();
    mended
        .rules
        .retain(|rule| !changed.contains(&Origin::Rule(rule.id.clone())));
    mended
        .fixings
        .retain(|fixing| !changed.contains(&fixing.origin));
    mended
        .bounds
        .retain(|bound| !changed.contains(&bound.origin));
    let mut amendments = Vec::new();
    for origin in changed {
        let mut to = None;
        if let Some(mut bound) = task.bounds.iter().find(|b| b.origin == *origin).cloned() {
            let Model {
                mut problem,
                mut product,
            } = Model::new(&mended);
            problem.objective = strain(&mended, &bound, &mut product, &mut problem);
            if let Some(best) = optimum(&problem, Some(chosen.clone()), stop) {
                chosen = product.chosen(&best.values);
            }
            bound.amount = just_kept(&bound, &task.evaluate(&chosen));
            to = bound.amount.writable().ok();
            mended.bounds.push(bound);
        }
        amendments.push(Amendment {
            origin: origin.clone(),
            to,
        });
    }
    crate::design::checked(&mended, &chosen, 0)?;
    Ok(Repair {
        amendments,
        penalty: None,
    })
}

/// The tightest amount for `bound` that `variant` keeps.
fn just_kept(bound: &Bound, variant: &Variant) -> Amount {
    let round = if bound.is_limit() {
        Amount::ceil_to
    } else {
        Amount::floor_to
    };
    round(variant.figure_of(bound.figure, bound.garment), Amount::STEP)
}

/// The least move of a limit or floor allows only the barest variants. If `repair` is such a move,
/// this is the least one after which that limit or floor no longer adds to the penalty.
pub fn generous(task: &Task, repair: &Repair, stop: &Stop) -> Option<Repair> {
    let [
        Amendment {
            origin,
            to: Some(least),
        },
    ] = &repair.amendments[..]
    else {
        return None;
    };
    let mut freed = task.clone();
    let bound = freed
        .bounds
        .remove(task.bounds.iter().position(|b| b.origin == *origin)?);
    let Model {
        mut problem,
        mut product,
    } = Model::new(&freed);
    let goals = vec![strain(&freed, &bound, &mut product, &mut problem)];
    let outcome = solve::solve(
        &problem,
        &Settings {
            goals,
            ..Settings::default()
        },
        stop,
        &mut |_| {},
    );
    let best = outcome
        .solutions
        .first()
        .filter(|_| outcome.status == Status::Optimal)?;
    let variant = crate::design::checked(&freed, &product.chosen(&best.values), best.cost).ok()?;
    let to = just_kept(&bound, &variant)
        .writable()
        .ok()
        .filter(|to| to != least)?;
    let amendments = vec![Amendment {
        origin: origin.clone(),
        to: Some(to),
    }];
    Some(Repair {
        amendments,
        penalty: Some(variant.penalty),
    })
}

/// The sum that is least where `bound` is easiest to keep.
fn strain(task: &Task, bound: &Bound, product: &mut Product, problem: &mut Problem) -> Linear {
    let total = product.total(task, problem, bound.figure, bound.garment);
    if bound.is_limit() {
        total
    } else {
        total.negated()
    }
}
