//! Kernels: taking one from a variant, suggesting some for a brief, and the details that fit one.

use crate::catalog::{Amount, Kernel, Mistake, Role};
use crate::design::checked;
use crate::model::{GroupSlot, Model, Task, Variant};
use crate::solve::{self, Linear, Lit, Row, Settings, Status, Stop, Var};

/// Suggested kernels differ in this many shape groups, for as long as any do.
const SUGGESTED_APART: i64 = 3;
/// The most details that are tried in one variant.
const MOST_NEIGHBOURS: usize = 300;

pub(super) fn is_shape(group: &GroupSlot) -> bool {
    group.role == Role::Shape
}

/// The components of all shape groups.
pub(super) fn numbers(task: &Task) -> impl Iterator<Item = usize> {
    task.groups
        .iter()
        .filter(|group| is_shape(group))
        .flat_map(|group| group.components.clone())
}

/// For each shape group, literals of which one holds exactly when `vars` and `chosen` differ there.
pub(super) fn changes<'a>(
    task: &'a Task,
    vars: &'a [Var],
    chosen: &'a [bool],
) -> impl Iterator<Item = Vec<Lit>> + 'a {
    task.groups
        .iter()
        .filter(|group| is_shape(group))
        .map(|group| {
            let is_full = group.choose.most.is_some_and(|most| {
                group.components.clone().filter(|&n| chosen[n]).count() == most
            });
            let open = group.components.clone().filter(|&n| chosen[n] || !is_full);
            open.map(|n| vars[n].is(!chosen[n])).collect()
        })
}

/// The kernel of `variant`, as a record called `name`.
pub fn of(task: &Task, variant: &Variant, name: &str) -> Kernel {
    let chosen = numbers(task).filter(|&n| variant.chosen[n]);
    let components = chosen.map(|n| task.components[n].name.clone()).collect();
    Kernel {
        name: name.to_owned(),
        components,
        ..Kernel::default()
    }
}

#[derive(Clone, Debug)]
pub struct Suggestions {
    pub status: Status,
    /// The best variant on each suggested kernel, least penalty first.
    pub variants: Vec<Variant>,
}

/// Up to `count` kernels. Each is the best that differs from those before it in three shape groups
/// or, when none does, in as many as any does. Among equals it repeats them least.
pub fn suggest(
    task: &Task,
    count: usize,
    stop: &Stop,
    on_found: &mut dyn FnMut(&Variant),
) -> Result<Suggestions, Mistake> {
    let mut model = Model::new(task);
    let goals = model.goals(task);
    let mut repeats = Linear::default();
    let Model {
        mut problem,
        product,
    } = model;
    let (mut variants, mut distances) = (Vec::new(), Vec::<Linear>::new());
    let (mut apart, mut is_proved) = (SUGGESTED_APART, true);
    while variants.len() < count && apart > 0 && is_proved {
        let mut spread = problem.clone();
        spread.rows.extend(
            distances
                .iter()
                .map(|sum| Row::at_least(sum.clone(), apart)),
        );
        let unlike = (!variants.is_empty()).then(|| repeats.clone());
        let goals = unlike.into_iter().chain(goals.iter().cloned()).collect();
        let settings = Settings {
            goals,
            ..Settings::default()
        };
        let outcome = solve::solve(&spread, &settings, stop, &mut |_| {});
        is_proved = matches!(outcome.status, Status::Optimal | Status::Infeasible);
        let Some(found) = outcome.solutions.first() else {
            apart = if variants.is_empty() { 0 } else { apart - 1 };
            continue;
        };
        let variant = checked(task, &product.chosen(&found.values), found.cost)?;
        let differing = changes(task, &product.vars, &variant.chosen).map(|mut reasons| {
            let differs = problem.new_var().lit();
            reasons.push(!differs);
            problem.rows.push(Row::Clause(reasons));
            differs
        });
        distances.push(Linear::count(differing));
        let own = numbers(task).filter(|&n| variant.chosen[n]);
        repeats
            .terms
            .extend(own.map(|n| (1, product.vars[n].lit())));
        on_found(&variant);
        variants.push(variant);
    }
    variants.sort_by_key(|variant| variant.penalty);
    Ok(Suggestions {
        status: Status::of(is_proved, !variants.is_empty()),
        variants,
    })
}

/// How well a detail goes with the rest of a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// The least penalty of a variant that has it.
    From(Amount),
    /// No variant has it.
    Never,
    /// The search was stopped.
    Undecided,
}

#[derive(Clone, Debug)]
pub struct Details {
    pub status: Status,
    /// The number of each component of a detail group, with its fit.
    pub fits: Vec<(usize, Fit)>,
}

/// The fit of every detail of `task`, whose brief names the kernel.
///
/// The best variant with any detail still undecided has a penalty that none of them can go below.
/// So it decides each one that it has, and each that some variant met on the way has at that penalty.
pub fn details(task: &Task, stop: &Stop) -> Result<Details, Mistake> {
    let Model { problem, product } = Model::new(task);
    let groups = task.groups.iter().filter(|group| !is_shape(group));
    let mut fits: Vec<_> = groups
        .flat_map(|group| group.components.clone())
        .map(|n| (n, Fit::Undecided))
        .collect();
    let mut met = Met {
        task,
        least: vec![None; task.components.len()],
    };
    let mut has_variant = false;
    loop {
        let open = fits.iter().filter(|(_, fit)| *fit == Fit::Undecided);
        let open: Vec<_> = open.map(|&(number, _)| number).collect();
        let mut next = problem.clone();
        let any = open
            .iter()
            .map(|&number| product.vars[number].lit())
            .collect();
        next.rows.extend(has_variant.then_some(Row::Clause(any)));
        let outcome = solve::solve(&next, &Settings::default(), stop, &mut |_| {});
        let undecided = fits.iter_mut().filter(|(_, fit)| *fit == Fit::Undecided);
        match (outcome.status, outcome.solutions.first()) {
            (Status::Optimal, Some(found)) => {
                let variant = checked(task, &product.chosen(&found.values), found.cost)?;
                met.note_with_neighbours(&variant, &open, stop);
                let decided = undecided.filter(|(n, _)| met.least[*n] == Some(variant.penalty));
                decided.for_each(|(_, fit)| *fit = Fit::From(variant.penalty));
                has_variant = true;
            }
            (Status::Infeasible, _) => {
                undecided.for_each(|(_, fit)| *fit = Fit::Never);
                return Ok(Details {
                    status: Status::of(true, has_variant),
                    fits,
                });
            }
            _ => {
                return Ok(Details {
                    status: Status::of(false, has_variant),
                    fits,
                });
            }
        }
    }
}

/// For each component, the least penalty of any variant met so far that has it.
struct Met<'a> {
    task: &'a Task,
    least: Vec<Option<Amount>>,
}

impl Met<'_> {
    fn note(&mut self, variant: &Variant) {
        for (least, _) in self
            .least
            .iter_mut()
            .zip(&variant.chosen)
            .filter(|(_, has)| **has)
        {
            *least = Some(least.map_or(variant.penalty, |least| least.min(variant.penalty)));
        }
    }

    /// Also tries each of the components `open` in the variant, in place of one of its group or
    /// beside them. That costs far less than a search, and often saves one.
    fn note_with_neighbours(&mut self, variant: &Variant, open: &[usize], stop: &Stop) {
        self.note(variant);
        let lacking = open.iter().filter(|&&number| !variant.chosen[number]);
        for &number in lacking.take(MOST_NEIGHBOURS).take_while(|_| !stop.is_due()) {
            let group = &self.task.groups[self.task.components[number].group];
            let own: Vec<_> = group
                .components
                .clone()
                .filter(|&n| variant.chosen[n])
                .collect();
            let beside = group.choose.allows(own.len() + 1).then_some(number);
            for replaced in own.into_iter().chain(beside) {
                let mut chosen = variant.chosen.clone();
                (chosen[replaced], chosen[number]) = (false, true);
                let neighbour = self.task.evaluate(&chosen);
                if neighbour.faults.is_empty() {
                    self.note(&neighbour);
                }
            }
        }
    }
}
