//! The rows of the brief pane: what is to be designed, for whom, and within which bounds.

use crate::catalog::{Amount, Brief, Kind};
use crate::model::{Figure, Task};
use crate::tui::open_brief::OpenBrief;

/// One row of the brief pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Garments,
    Body,
    RuleSets,
    Total(Total),
    /// The row from which a limit or floor is added for one garment.
    NewGarmentBound,
    Kernel,
    Hold,
    Goals,
}

/// The rows for `task`. Those that the catalog has nothing to offer for are left out.
pub fn of(task: &Task) -> Vec<Term> {
    let mut terms = vec![Term::Garments];
    if task.catalog.count(Kind::Body) > 0 {
        terms.push(Term::Body);
    }
    if task.catalog.count(Kind::RuleSet) > 0 {
        terms.push(Term::RuleSets);
    }

    // Every total of the whole outfit has a row, but that of one garment only if it is bounded.
    terms.extend(Total::all(task, None).map(Term::Total));
    let of_garments = Total::bounded(task).filter(|total| total.garment.is_some());
    terms.extend(of_garments.map(Term::Total));

    let has_totals = Total::all(task, None).next().is_some();
    if task.garments.len() > 1 && has_totals {
        terms.push(Term::NewGarmentBound);
    }

    terms.extend([Term::Kernel, Term::Hold, Term::Goals]);
    terms
}

/// A resource or an indicator, summed over one garment or over all. A brief may put a limit on
/// the total of a resource, and a floor under that of an indicator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Total {
    pub figure: Figure,
    /// The garment's number in the task, or `None` for all the garments.
    pub garment: Option<usize>,
}

impl Total {
    /// The total of each resource and indicator over `garment`.
    pub fn all(task: &Task, garment: Option<usize>) -> impl Iterator<Item = Total> {
        let figures = task.figures().filter(|&figure| figure != Figure::Penalty);
        figures.map(move |figure| Total { figure, garment })
    }

    /// The totals that have a limit or a floor.
    pub fn bounded(task: &Task) -> impl Iterator<Item = Total> {
        task.bounds.iter().map(|bound| Total {
            figure: bound.figure,
            garment: bound.garment,
        })
    }

    pub fn is_resource(self) -> bool {
        matches!(self.figure, Figure::Resource(_))
    }

    /// What its bound is called.
    pub fn bound_noun(self) -> &'static str {
        if self.is_resource() { "limit" } else { "floor" }
    }

    pub fn title(self, task: &Task) -> String {
        let figure = task.figure_title(self.figure);
        match self.garment {
            Some(garment) => format!("{figure}, {}", task.garment_title(garment)),
            None => figure.to_owned(),
        }
    }

    /// Its limit or floor in `task`.
    pub fn bound(self, task: &Task) -> Option<Amount> {
        let mut bounds = task.bounds.iter();
        let bound =
            bounds.find(|bound| bound.figure == self.figure && bound.garment == self.garment)?;
        Some(bound.amount)
    }

    /// What it comes to in the shown variant.
    pub fn amount(self, task: &Task, open_brief: &OpenBrief) -> Option<Amount> {
        // The variant may be of an earlier task, so the garment and the figure are found by id.
        let (shown_task, variant) = open_brief.shown_variant()?;
        let totals = match self.garment {
            Some(garment) => {
                let id = &task.garments[garment].id;
                let number = shown_task
                    .garments
                    .iter()
                    .position(|other| other.id == *id)?;
                &variant.garments[number]
            }
            None => &variant.totals,
        };

        let amounts = if self.is_resource() {
            &totals.resources
        } else {
            &totals.indicators
        };
        amounts.get(task.figure_id(self.figure)).copied()
    }

    /// Sets its limit or floor in `brief`, or removes it if `bound` is `None`.
    pub fn set_bound(self, brief: &mut Brief, task: &Task, bound: Option<Amount>) {
        let bounds = match self.garment {
            Some(garment) => {
                let terms = brief
                    .per
                    .entry(task.garments[garment].id.clone())
                    .or_default();
                if self.is_resource() {
                    &mut terms.limit
                } else {
                    &mut terms.floor
                }
            }
            None if self.is_resource() => &mut brief.limit,
            None => &mut brief.floor,
        };

        let id = task.figure_id(self.figure);
        match bound {
            Some(bound) => bounds.insert(id.into(), bound),
            None => bounds.shift_remove(id),
        };
        brief
            .per
            .retain(|_, terms| !terms.limit.is_empty() || !terms.floor.is_empty());
    }
}
