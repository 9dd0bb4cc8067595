//! `croquis completions` and `croquis man`. Both describe `program`, the whole command line.

use std::path::PathBuf;

use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::show::output::print_bytes;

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

pub fn completions(args: &Completions, mut program: clap::Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, "croquis", &mut script);
    print_bytes(&script)?;
    Ok(Exit::Done)
}

pub fn man(args: &Man, program: clap::Command) -> Outcome {
    let Some(folder) = &args.output else {
        let mut page = Vec::new();
        clap_mangen::Man::new(program)
            .render(&mut page)
            .map_err(|error| Failure::Error(error.to_string()))?;
        print_bytes(&page)?;
        return Ok(Exit::Done);
    };

    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(program, folder))
        .map_err(|error| {
            Failure::Error(format!("cannot write to {}: {error}", folder.display()))
        })?;
    Ok(Exit::Done)
}
