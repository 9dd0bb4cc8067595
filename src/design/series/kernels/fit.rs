//! Finds how well each detail goes with a kernel: the least penalty of a variant that has it.
//!
//! One search for each detail would be slow. Instead, each search asks for the best variant with
//! *any* detail that is still undecided. None of those details can go below that variant's penalty.
//! So it decides each detail that it has, and each that another known variant has at that penalty.

use crate::catalog::{Amount, Mistake};
use crate::design::checked_variant;
use crate::model::{Model, Task, Variant};
use crate::solve::{self, Row, Settings, Status, Stop};

/// The most details that are tried in one variant without a search.
const MAX_DETAILS_TRIED: usize = 300;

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

/// The fits of all details of a task.
#[derive(Clone, Debug)]
pub struct Details {
    pub status: Status,
    /// The number of each component of a detail group, with its fit.
    pub fits: Vec<(usize, Fit)>,
}

/// The fit of every detail of `task`, whose brief names the kernel.
pub fn details(task: &Task, stop: &Stop) -> Result<Details, Mistake> {
    let Model { problem, product } = Model::new(task);
    let groups = task.groups.iter().filter(|group| !group.is_shape());
    let all_details: Vec<usize> = groups.flat_map(|group| group.components.clone()).collect();

    let mut undecided = all_details.clone();
    let mut fits = vec![Fit::Undecided; task.components.len()];
    let mut known = KnownPenalties::new(task);
    let mut has_variant = false;

    let is_proved = loop {
        // The first search is free, so that it finds a variant even if that has no details.
        let mut next = problem.clone();
        if has_variant {
            let lits = undecided.iter().map(|&number| product.vars[number].lit());
            next.rows.push(Row::Clause(lits.collect()));
        }

        let outcome = solve::solve(&next, &Settings::default(), stop, &mut |_| {});
        let solution = match outcome.solutions.first() {
            Some(solution) if outcome.status == Status::Optimal => solution,
            _ => break outcome.status == Status::Infeasible,
        };
        let variant = checked_variant(task, &product.chosen(&solution.values), solution.cost)?;
        has_variant = true;

        known.note_with_neighbours(&variant, &undecided, stop);
        for &number in &undecided {
            if known.least[number] == Some(variant.penalty) {
                fits[number] = Fit::From(variant.penalty);
            }
        }
        undecided.retain(|&number| fits[number] == Fit::Undecided);
    };

    if is_proved {
        for number in undecided {
            fits[number] = Fit::Never;
        }
    }
    Ok(Details {
        status: Status::of(is_proved, has_variant),
        fits: all_details.iter().map(|&n| (n, fits[n])).collect(),
    })
}

/// What the variants that have been seen so far say about each component.
struct KnownPenalties<'a> {
    task: &'a Task,
    /// For each component, the least penalty of a known variant that has it.
    least: Vec<Option<Amount>>,
}

impl<'a> KnownPenalties<'a> {
    fn new(task: &'a Task) -> KnownPenalties<'a> {
        KnownPenalties {
            task,
            least: vec![None; task.components.len()],
        }
    }

    fn note(&mut self, variant: &Variant) {
        for (least, &is_chosen) in self.least.iter_mut().zip(&variant.chosen) {
            if is_chosen && least.is_none_or(|least| variant.penalty < least) {
                *least = Some(variant.penalty);
            }
        }
    }

    /// Notes `variant`, and the variants that come of putting one of `details` into it. That costs
    /// far less than a search, and often saves one.
    fn note_with_neighbours(&mut self, variant: &Variant, details: &[usize], stop: &Stop) {
        self.note(variant);

        let lacking = details.iter().filter(|&&detail| !variant.chosen[detail]);
        for &detail in lacking.take(MAX_DETAILS_TRIED) {
            if stop.is_due() {
                break;
            }

            // Try it in place of each component of its group, and then beside them all.
            let group = &self.task.groups[self.task.components[detail].group];
            let members = group.components.clone();
            let present: Vec<usize> = members.filter(|&n| variant.chosen[n]).collect();
            for &replaced in &present {
                self.try_adding(variant, detail, Some(replaced));
            }
            if group.choose.allows(present.len() + 1) {
                self.try_adding(variant, detail, None);
            }
        }
    }

    /// Notes `variant` with `added` and without `removed`, if that is a variant too.
    fn try_adding(&mut self, variant: &Variant, added: usize, removed: Option<usize>) {
        let mut chosen = variant.chosen.clone();
        chosen[added] = true;
        if let Some(removed) = removed {
            chosen[removed] = false;
        }

        let neighbour = self.task.evaluate(&chosen);
        if neighbour.faults.is_empty() {
            self.note(&neighbour);
        }
    }
}
