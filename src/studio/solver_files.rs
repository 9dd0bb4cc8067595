//! Solving a SAT, MaxSAT or pseudo-Boolean file.

use std::path::Path;

use super::error::Error;
use super::note::Note;
use crate::catalog::{Amount, FileNote, Mistake};
use crate::design::Request;
use crate::formats::solver_file::SolverFile;
use crate::solve::{self, Event, Outcome, Settings, Solution, Stop};

/// What a search has reached, in the file's own costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub best: Option<i64>,
    pub bound: Option<i64>,
}

impl Progress {
    fn take_in(&mut self, file: &SolverFile, solution: &Solution) {
        let cost = file.cost(&solution.values);
        self.best = Some(self.best.map_or(cost, |best| best.min(cost)));
    }
}

/// Reads the file `path`, ready to give as many solutions as `request` asks for.
pub fn read(path: &Path, request: &Request) -> Result<(SolverFile, Vec<Note>), Error> {
    // Solutions may differ only in variables that no row uses. The reader drops those, but for
    // enough of them to count up to the number of solutions wanted.
    let spare_variables = usize::BITS - request.variants.saturating_sub(1).leading_zeros();
    let file = SolverFile::read(path, spare_variables as usize)?;

    // The 2022 form of MaxSAT allows an empty file, but a failed export leaves one too.
    let mut notes = Vec::new();
    if file.variables == 0 && file.problem.rows.is_empty() {
        let text = format!("{} has no variables", path.display());
        notes.push(Note::File(FileNote::new("", text)));
    }
    Ok((file, notes))
}

/// The best solutions of `file`, cheapest first. The last progress has the least of their costs.
pub fn solve(
    file: &SolverFile,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Error> {
    let settings = Settings {
        engine: request.engine,
        gap: request.deviation.gap(Amount::ONE.millionths()),
        count: request.variants,
        only_optima: request.only_optima,
        ..Settings::default()
    };

    let mut progress = Progress::default();
    let mut outcome = solve::solve(&file.problem, &settings, stop, &mut |event| {
        match event {
            Event::Improved(solution) => progress.take_in(file, solution),
            Event::Bound(bound) => progress.bound = Some(bound),
            Event::Settled(_) => {}
        }
        on_progress(progress);
    });

    for solution in &mut outcome.solutions {
        if !file.problem.admits(&solution.values) {
            return Err(Mistake::new("internal error: the solver broke a hard constraint").into());
        }
        solution.cost = file.cost(&solution.values);
        progress.take_in(file, solution);
        on_progress(progress);
    }
    outcome.solutions.sort_by_key(|solution| solution.cost);
    Ok(outcome)
}
