//! The command line: it parses arguments, calls the studio's jobs, and prints their results.
//!
//! `commands` has a file for each command, and those share nothing with each other. What several
//! need is in `flags`, for the way in, and `show`, for the way out.

mod advice;
mod commands;
mod ending;
mod flags;
mod saving;
mod show;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::commands::{
    backups, check, colourways, export, import, kernels, list, manual, options, report, series,
    sketch, solve, tradeoff, workspace,
};
use self::ending::{Exit, Failure, Outcome};
use self::flags::Context;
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
    let outcome = match command {
        None => workspace::run(&context),
        Some(command) => {
            context.log_to_stderr();
            run(command, &context)
        }
    };

    let exit = match outcome {
        Ok(exit) => exit,
        Err(Failure::ClosedPipe) => Exit::Done,
        Err(Failure::Error(message)) => complain(&message, Exit::Error),
        Err(Failure::Usage(message)) => complain(&message, Exit::WrongUsage),
    };
    ExitCode::from(exit as u8)
}

fn complain(message: &str, exit: Exit) -> Exit {
    // With standard error closed too there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "error: {}", printable::lines(message));
    exit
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
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man(args) => manual::man(&args, Cli::command()),
    }
}
