//! Hands a written report to a viewer or to the printer.
//!
//! No shell is involved. The file's absolute path is one argument, so no name can act as a command
//! or an option.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::write::Format;
use crate::catalog::Mistake;
use crate::printable;

/// A program that has not failed within this time is taken to be working, and is left to run.
const STARTUP_TIMEOUT: Duration = Duration::from_millis(1500);
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// How much of a failed program's error output is read.
const MAX_ERROR_BYTES: u64 = 4096;

/// A program that takes a file as its last argument.
struct Program {
    name: &'static str,
    /// The arguments that go before the file.
    arguments: &'static [&'static str],
}

impl Program {
    const fn new(name: &'static str, arguments: &'static [&'static str]) -> Program {
        Program { name, arguments }
    }
}

const OPENERS: &[Program] = if cfg!(windows) {
    &[Program::new("rundll32", &["url.dll,FileProtocolHandler"])]
} else if cfg!(target_os = "macos") {
    &[Program::new("open", &[])]
} else {
    &[
        Program::new("xdg-open", &[]),
        Program::new("gio", &["open"]),
        Program::new("wslview", &[]),
    ]
};

const PRINTERS: &[Program] = &[Program::new("lp", &[]), Program::new("lpr", &[])];

/// How a program fared in its first moments.
enum Launch {
    /// It succeeded, or is still running.
    Accepted,
    /// It failed, for this reason.
    Failed(String),
}

/// Opens the file in the system's viewer for its kind. It waits a second or two at most.
pub fn open(path: &Path) -> Result<(), Mistake> {
    hand_over(path, OPENERS, "open")
}

/// Sends a PDF or text file to the default printer. It waits a second or two at most.
pub fn print(path: &Path) -> Result<(), Mistake> {
    Format::of(path)?.check_printable()?;
    hand_over(path, PRINTERS, "print")
}

/// Gives the file to one of `programs`. `verb` says in a message what they would do with it.
fn hand_over(path: &Path, programs: &[Program], verb: &str) -> Result<(), Mistake> {
    run_first_installed(path, programs, verb)
        .map_err(|cause| Mistake::new(format!("cannot {verb} {}: {cause}", path.display())))
}

/// Runs the first of `programs` that this system has. The error is the cause of a failure.
fn run_first_installed(path: &Path, programs: &[Program], verb: &str) -> Result<(), String> {
    let file = existing_absolute_path(path).map_err(|error| error.to_string())?;

    for Program { name, arguments } in programs {
        match launch(Command::new(name).args(*arguments).arg(&file)) {
            Ok(Launch::Accepted) => return Ok(()),
            Ok(Launch::Failed(reason)) => return Err(format!("`{name}` failed: {reason}")),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(format!("`{name}` did not start: {error}")),
        }
    }

    let tried: Vec<_> = programs
        .iter()
        .map(|program| format!("`{}`", program.name))
        .collect();
    Err(format!(
        "this system has no command to {verb} files ({}); the file is saved",
        tried.join(", ")
    ))
}

fn existing_absolute_path(path: &Path) -> io::Result<PathBuf> {
    path.metadata()?;
    std::path::absolute(path)
}

/// Starts `command`, and watches it until it ends or [`STARTUP_TIMEOUT`] has passed.
fn launch(command: &mut Command) -> io::Result<Launch> {
    // A file, unlike a pipe, neither fills up nor closes on a viewer that outlives this program.
    let error_output = tempfile::tempfile()?;
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(error_output.try_clone()?)
        .spawn()?;

    let start = Instant::now();
    while start.elapsed() < STARTUP_TIMEOUT {
        match child.try_wait()? {
            None => thread::sleep(POLL_INTERVAL),
            Some(status) if status.success() => return Ok(Launch::Accepted),
            Some(status) => return failure_reason(error_output, status).map(Launch::Failed),
        }
    }

    // The child must be waited for, or it stays a zombie process after it ends.
    thread::Builder::new().spawn(move || child.wait())?;
    Ok(Launch::Accepted)
}

/// The last line of a failed program's error output, or its exit status if it wrote none.
fn failure_reason(mut error_output: File, status: ExitStatus) -> io::Result<String> {
    let mut bytes = Vec::new();
    error_output.rewind()?;
    error_output.take(MAX_ERROR_BYTES).read_to_end(&mut bytes)?;

    let text = String::from_utf8_lossy(&bytes);
    match text.lines().rfind(|line| !line.trim().is_empty()) {
        Some(last_line) => Ok(printable::line(last_line).into_owned()),
        None => Ok(status.to_string()),
    }
}
