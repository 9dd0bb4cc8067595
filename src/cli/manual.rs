//! `croquis completions` and `croquis man`.

use std::path::PathBuf;

use clap::CommandFactory;

use super::Cli;
use super::common::{Exit, Failure, Outcome, print_bytes};

/// Print a script that completes commands in a shell
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis completions bash > ~/.local/share/bash-completion/completions/croquis
  croquis completions fish > ~/.config/fish/completions/croquis.fish")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// Print the man page
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Examples:\n  croquis man | man -l -\n  croquis man -o ~/.local/share/man/man1"
)]
pub struct Man {
    /// Write it into this folder, with a page for each command
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub fn completions(args: &Completions) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "croquis", &mut script);
    print_bytes(&script)?;
    Ok(Exit::Done)
}

pub fn man(args: &Man) -> Outcome {
    if let Some(folder) = &args.output {
        std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), folder))
            .map_err(|error| {
                Failure::Error(format!("cannot write to {}: {error}", folder.display()))
            })?;
    } else {
        let mut page = Vec::new();
        clap_mangen::Man::new(Cli::command()).render(&mut page)?;
        print_bytes(&page)?;
    }
    Ok(Exit::Done)
}
