//! The command line: one module a command, each a thin front on the library.

mod backups;
mod check;
mod colouring;
mod colourways;
mod common;
mod diagnosis;
mod export;
mod import;
mod kernels;
mod layout;
mod list;
mod manual;
mod options;
mod pages;
mod progress;
mod report;
mod series;
mod sketch;
mod solve;
mod solve_file;
mod tradeoff;
mod workspace;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::common::{Context, Failure, Outcome};
use crate::printable;

const EXAMPLES: &str = "\
Examples:
  croquis                                     open the workspace
  croquis solve office-outfit --variants 3    the three best outfits
  croquis series day-dress --models 6 --distance 3
  croquis report office-outfit --variants 3 -o outfits.pdf
  croquis import prices.csv --dry-run

Exit status: 0 done, 1 error, 2 wrong usage, 3 proved infeasible, 4 out of time with no variant.";

/// A terminal studio for designing garments, outfits and series.
///
/// Without a command it opens the workspace.
#[derive(Parser)]
#[command(name = "croquis", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    context: Context,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Series(series::Args),
    Kernels(kernels::Args),
    Tradeoff(tradeoff::Args),
    #[command(alias = "colorways")]
    Colourways(colourways::Args),
    Options(options::Args),
    Check(check::Args),
    Sketch(sketch::Args),
    Report(report::Args),
    List(list::Args),
    Import(import::Args),
    Export(export::Args),
    Backups(backups::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let Cli { command, context } = Cli::parse();
    let result = match command {
        None => workspace::run(&context),
        Some(command) => {
            context.log_to_stderr();
            run(command, &context)
        }
    };
    let (code, message) = match result {
        Ok(exit) => return ExitCode::from(exit as u8),
        Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Error(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    // With standard error closed too there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "error: {}", printable::lines(&message));
    ExitCode::from(code)
}

fn run(command: Command, context: &Context) -> Outcome {
    match command {
        Command::Solve(args) => solve::run(&args, context),
        Command::Series(args) => series::run(&args, context),
        Command::Kernels(args) => kernels::run(&args, context),
        Command::Tradeoff(args) => tradeoff::run(&args, context),
        Command::Colourways(args) => colourways::run(&args, context),
        Command::Options(args) => options::run(&args, context),
        Command::Check(args) => check::run(&args, context),
        Command::Sketch(args) => sketch::run(&args, context),
        Command::Report(args) => report::run(&args, context),
        Command::List(args) => list::run(&args, context),
        Command::Import(args) => import::run(&args, context),
        Command::Export(args) => export::run(&args, context),
        Command::Backups(args) => backups::run(&args, context),
        Command::Completions(args) => manual::completions(&args),
        Command::Man(args) => manual::man(&args),
    }
}
