//! `croquis solve` on a solver file, with the `s`, `o` and `v` lines of the solver competitions.

use std::fmt::Write;
use std::path::Path;

use serde_json::json;

use super::common::{Context, Failure, Outcome, note, print, print_json};
use super::progress::Meter;
use super::solve::Args;
use crate::catalog::{Amount, Mistake};
use crate::formats::solver_file::{Dialect, SolverFile};
use crate::solve::{self, Event, Settings, Solution, Status, Stop};

/// Enough unused variables to tell apart as many solutions as can be asked for.
const SPARE: usize = usize::BITS as usize;

pub fn run(args: &Args, context: &Context, stop: &Stop) -> Outcome {
    refuse_brief_flags(args)?;
    let request = args.request();
    let spare = SPARE - (request.variants - 1).leading_zeros() as usize;
    let file = SolverFile::read(Path::new(&args.target), spare)?;
    if file.variables == 0 && file.problem.rows.is_empty() {
        // The 2022 form allows an empty file, but a failed export leaves one too.
        note(&format!("{} has no variables", args.target));
    }
    let settings = Settings {
        engine: request.engine,
        gap: request.deviation.gap(Amount::ONE.millionths()),
        count: request.variants,
        only_optima: request.only_optima,
        ..Settings::default()
    };
    let mut outcome = search(&file, &settings, !context.json, stop)?;
    if !outcome
        .solutions
        .iter()
        .all(|found| file.problem.admits(&found.values))
    {
        return Err(Mistake::new("internal error: the solver broke a hard constraint").into());
    }
    outcome
        .solutions
        .iter_mut()
        .for_each(|found| found.cost = file.cost(&found.values));
    outcome.solutions.sort_by_key(|found| found.cost);
    if context.json {
        print_json(&outcome_json(&file, &outcome))?;
    } else {
        print(&outcome_text(&file, &outcome))?;
    }
    Ok(outcome.status.into())
}

fn refuse_brief_flags(args: &Args) -> Result<(), Failure> {
    let terms = &args.terms;
    let given = [
        ("distance", args.distance > 0),
        ("save", args.save.is_some()),
        ("pin", !terms.pin.is_empty()),
        ("ban", !terms.ban.is_empty()),
        ("limit", !terms.limit.is_empty()),
        ("floor", !terms.floor.is_empty()),
        ("weight", !terms.weight.is_empty()),
        ("body", terms.body.is_some()),
        ("kernel", terms.kernel.is_some()),
        ("hold", !terms.hold.is_empty()),
    ];
    match given.into_iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => Err(Failure::Usage(format!(
            "--{flag} is for a brief, not a solver file"
        ))),
        None => Ok(()),
    }
}

/// Solves the file. With `is_told`, each better cost is printed as it is found.
fn search(
    file: &SolverFile,
    settings: &Settings,
    is_told: bool,
    stop: &Stop,
) -> Result<solve::Outcome, Failure> {
    let is_told = is_told && file.has_objective;
    // A progress line would be torn by `o` lines on the same terminal.
    let is_on_screen = is_told && std::io::IsTerminal::is_terminal(&std::io::stdout());
    let meter = if is_on_screen {
        Meter::default()
    } else {
        Meter::start()
    };
    let (mut best, mut bound, mut printed) = (None, None, Ok(()));
    let mut improve = |best: &mut Option<i64>, found: &Solution| {
        let cost = file.cost(&found.values);
        if best.is_none_or(|best| cost < best) {
            *best = Some(cost);
            if is_told && printed.is_ok() {
                printed = print(&format!("o {cost}")).inspect_err(|_| stop.cancel());
            }
        }
    };
    let outcome = solve::solve(&file.problem, settings, stop, &mut |event| {
        match event {
            Event::Improved(found) => improve(&mut best, found),
            Event::Bound(raised) => bound = Some(raised),
            Event::Settled(_) => {}
        }
        let shown = |figure: Option<i64>| figure.map_or("none yet".to_owned(), |n| n.to_string());
        meter.say(format!("cost {}, bound {}", shown(best), shown(bound)));
    });
    outcome
        .solutions
        .iter()
        .for_each(|found| improve(&mut best, found));
    printed.map(|()| outcome)
}

fn outcome_json(file: &SolverFile, outcome: &solve::Outcome) -> serde_json::Value {
    let variant = |found: &Solution| {
        let components: Vec<_> = file
            .chosen(&found.values)
            .map(|n| format!("x{n}"))
            .collect();
        json!({
            "penalty": found.cost, "components": components,
            "resources": {}, "indicators": {}, "broken": [],
        })
    };
    json!({
        "status": outcome.status.word(),
        "penalty": outcome.solutions.first().map(|found| found.cost),
        "bound": (outcome.status != Status::Infeasible).then_some(outcome.bound),
        "variants": outcome.solutions.iter().map(variant).collect::<Vec<_>>(),
        "conflict": [],
    })
}

fn outcome_text(file: &SolverFile, outcome: &solve::Outcome) -> String {
    let mut text = match outcome.status {
        Status::Optimal if file.has_objective => "s OPTIMUM FOUND\n".to_owned(),
        Status::Feasible if file.has_objective => {
            format!("c bound {}\ns SATISFIABLE\n", outcome.bound)
        }
        Status::Optimal | Status::Feasible => "s SATISFIABLE\n".to_owned(),
        Status::Infeasible => "s UNSATISFIABLE\n".to_owned(),
        Status::Unknown => "s UNKNOWN\n".to_owned(),
    };
    for (index, found) in outcome.solutions.iter().enumerate() {
        if outcome.solutions.len() > 1 {
            let _ = writeln!(text, "c variant {}, penalty {}", index + 1, found.cost);
        }
        let (prefix, end) = match file.dialect {
            Dialect::Cnf => ("", " 0"),
            Dialect::Wcnf => ("", ""),
            Dialect::Opb => ("x", ""),
        };
        let mut chosen = file.chosen(&found.values).peekable();
        text.push('v');
        for number in 1..=file.variables {
            let sign = if chosen.next_if_eq(&number).is_some() {
                ""
            } else {
                "-"
            };
            let _ = write!(text, " {sign}{prefix}{number}");
        }
        let _ = writeln!(text, "{end}");
    }
    text
}
