//! Finding the best variants of a brief.

use std::sync::Arc;

use super::design::Label;
use super::error::Error;
use super::guidance;
use super::note::Note;
use super::set::{DesignSet, SetKind};
use crate::catalog::Amount;
use crate::design::guide::Diagnosis;
use crate::design::{self, Request};
use crate::model::{Task, Variant};
use crate::sketch;
use crate::solve::{Status, Stop};

/// How many variants a designer is offered to choose between, unless she asks for another number.
pub const USUAL_COUNT: usize = 3;
/// In how many details variants must differ to look like different designs.
pub const USUAL_DISTANCE: usize = 3;

/// The variants of a task: the best ones, or the best so far.
#[derive(Clone, Debug)]
pub struct Variants {
    pub task: Arc<Task>,
    pub status: Status,
    /// Least penalty first.
    pub variants: Vec<Variant>,
    /// No variant has a penalty below this. It means nothing when there is no variant at all.
    pub bound: Amount,
    /// In how many details any two of them differ, at least.
    pub distance: usize,
    /// How many of them are known to be final, while the search runs.
    pub settled: usize,
    /// Why there is no variant, if that was asked and found in time.
    pub diagnosis: Option<Diagnosis>,
}

impl Variants {
    /// What is known before a search begins.
    fn none_yet(task: &Arc<Task>, distance: usize) -> Variants {
        Variants {
            task: Arc::clone(task),
            status: Status::Unknown,
            variants: Vec::new(),
            bound: Amount::ZERO,
            distance,
            settled: 0,
            diagnosis: None,
        }
    }

    pub fn designs(&self) -> DesignSet {
        let kind = SetKind::Alternatives;
        let mut set = DesignSet::numbered(kind, Label::Variant, &self.task, &self.variants);
        for design in &mut set.designs {
            design.bound = Some(self.bound);
        }
        set
    }

    /// A note for a document or a sheet, if it will hold fewer variants than `wanted`.
    pub fn shortage(&self, wanted: usize) -> Option<Note> {
        let found = self.variants.len();
        (found < wanted).then_some(Note::FewerVariants { found, wanted })
    }

    /// A note for a result that does not show the status, if better variants may exist.
    pub fn doubt(&self) -> Option<Note> {
        (self.status != Status::Optimal).then_some(Note::NotProvedBest)
    }

    fn follow(&mut self, progress: design::Progress) {
        match progress {
            design::Progress::Improved(variant) => {
                self.status = Status::Feasible;
                self.variants = vec![*variant];
            }
            design::Progress::Bound(bound) => self.bound = bound,
            design::Progress::Settled(count) => self.settled = count,
        }
    }
}

/// The variants that `request` asks for or, if there is none, the conflict and its repairs.
///
/// `on_progress` is given the best variant and the bound so far, whenever there is news.
pub fn find(
    task: &Arc<Task>,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&Variants),
) -> Result<Variants, Error> {
    let mut found = search(task, request, stop, on_progress)?;
    found.diagnosis = guidance::diagnose_if_infeasible(task, found.status, stop)?;
    Ok(found)
}

/// As many variants as `request` asks for, as far apart as can be had.
///
/// Where too few keep the request's distance, it is halved until there are enough or it is 0.
/// There is no diagnosis, so that a front can show at once that the brief is impossible.
pub fn find_spread(
    task: &Arc<Task>,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&Variants),
) -> Result<Variants, Error> {
    let mut request = request.clone();
    let mut most = search(task, &request, stop, on_progress)?;
    let mut is_proved = most.status == Status::Optimal;

    while is_proved && most.variants.len() < request.variants && request.distance > 0 {
        request.distance /= 2;
        let nearer = search(task, &request, stop, &mut |_| {})?;
        is_proved = nearer.status == Status::Optimal;
        if nearer.variants.len() > most.variants.len() {
            most = nearer;
        }
    }
    Ok(most)
}

/// Up to `count` valid variants that ignore the soft rules. A task always gives the same ones.
pub fn random(task: &Arc<Task>, count: usize, stop: &Stop) -> DesignSet {
    let variants: Vec<Variant> = (0..count as u64)
        .map_while(|seed| sketch::random_variant(task, seed, stop))
        .collect();
    DesignSet::numbered(SetKind::Alternatives, Label::Random, task, &variants)
}

fn search(
    task: &Arc<Task>,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&Variants),
) -> Result<Variants, Error> {
    let mut so_far = Variants::none_yet(task, request.distance);
    let answer = design::solve(task, request, stop, &mut |progress| {
        so_far.follow(progress);
        on_progress(&so_far);
    })?;

    Ok(Variants {
        status: answer.status,
        settled: answer.variants.len(),
        variants: answer.variants,
        bound: answer.bound,
        ..so_far
    })
}
