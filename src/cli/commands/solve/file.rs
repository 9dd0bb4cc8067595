//! `croquis solve` on a solver file, with the `s`, `o` and `v` lines of the solver competitions.

use std::fmt::Write;
use std::io::IsTerminal;
use std::path::Path;

use serde_json::{Value, json};

use crate::cli::ending::{Failure, Outcome};
use crate::cli::flags::Context;
use crate::cli::show::output::{print, print_json, tell};
use crate::cli::show::progress::ProgressLine;
use crate::design::Request;
use crate::formats::solver_file::{Dialect, SolverFile};
use crate::solve::{self, Solution, Status, Stop};
use crate::studio::solver_files::{self, Progress};

pub fn run(path: &Path, request: &Request, context: &Context, stop: &Stop) -> Outcome {
    let (file, notes) = solver_files::read(path, request)?;
    tell(&notes);

    let mut listener = Listener::new(file.has_objective && !context.json);
    let outcome = solver_files::solve(&file, request, stop, &mut |progress| {
        listener.hear(progress, stop);
    })?;
    listener.finish()?;

    if context.json {
        print_json(&outcome_json(&file, &outcome))?;
    } else {
        print(&outcome_text(&file, &outcome))?;
    }
    Ok(outcome.status.into())
}

/// Shows a running search on the progress line, and as an `o` line for each better cost.
struct Listener {
    line: ProgressLine,
    prints_costs: bool,
    printed_cost: Option<i64>,
    /// Why the last `o` line could not be printed.
    failure: Option<Failure>,
}

impl Listener {
    fn new(prints_costs: bool) -> Listener {
        // A progress line would be torn by `o` lines on the same terminal.
        let line = if prints_costs && std::io::stdout().is_terminal() {
            ProgressLine::hidden()
        } else {
            ProgressLine::start()
        };
        Listener {
            line,
            prints_costs,
            printed_cost: None,
            failure: None,
        }
    }

    fn hear(&mut self, progress: Progress, stop: &Stop) {
        let cost = figure_or_none(progress.best);
        let bound = figure_or_none(progress.bound);
        self.line.say(format!("cost {cost}, bound {bound}"));

        let is_news = progress.best != self.printed_cost;
        if !(is_news && self.prints_costs && self.failure.is_none()) {
            return;
        }
        self.printed_cost = progress.best;
        if let Err(failure) = print(&format!("o {cost}")) {
            // With nobody to read the answer there is no reason to go on.
            stop.cancel();
            self.failure = Some(failure);
        }
    }

    fn finish(self) -> Result<(), Failure> {
        self.failure.map_or(Ok(()), Err)
    }
}

fn figure_or_none(figure: Option<i64>) -> String {
    figure.map_or("none yet".to_owned(), |figure| figure.to_string())
}

fn outcome_json(file: &SolverFile, outcome: &solve::Outcome) -> Value {
    let solutions = outcome.solutions.iter();
    json!({
        "status": outcome.status.word(),
        "penalty": outcome.solutions.first().map(|best| best.cost),
        "bound": (outcome.status != Status::Infeasible).then_some(outcome.bound),
        "variants": solutions.map(|solution| solution_json(file, solution)).collect::<Value>(),
        "conflict": [],
    })
}

/// A solution in the shape of a variant, with its true variables as the components.
fn solution_json(file: &SolverFile, solution: &Solution) -> Value {
    let chosen = file.chosen(&solution.values);
    json!({
        "penalty": solution.cost,
        "components": chosen.map(|number| format!("x{number}")).collect::<Value>(),
        "resources": {},
        "indicators": {},
        "broken": [],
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

    for (number, solution) in (1..).zip(&outcome.solutions) {
        if outcome.solutions.len() > 1 {
            let _ = writeln!(text, "c variant {number}, penalty {}", solution.cost);
        }
        write_values(&mut text, file, solution);
    }
    text
}

/// Adds the `v` line of `solution`: a literal for each of the file's variables.
fn write_values(text: &mut String, file: &SolverFile, solution: &Solution) {
    let prefix = if file.dialect == Dialect::Opb {
        "x"
    } else {
        ""
    };
    let mut chosen = file.chosen(&solution.values).peekable();

    text.push('v');
    for number in 1..=file.variables {
        let is_true = chosen.next_if_eq(&number).is_some();
        let sign = if is_true { "" } else { "-" };
        let _ = write!(text, " {sign}{prefix}{number}");
    }
    if file.dialect == Dialect::Cnf {
        text.push_str(" 0");
    }
    text.push('\n');
}
