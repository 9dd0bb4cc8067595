//! Hands a written report to another program. No shell is involved: the file's absolute path is
//! one argument, so no name can act as a command or an option.

use std::io::{ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::write::Format;
use crate::catalog::Mistake;

/// A program that has not failed by then is taken to be at work, and left to run.
const PATIENCE: Duration = Duration::from_millis(1500);

/// A program and the arguments that go before the file.
type Tool = (&'static str, &'static [&'static str]);

const OPENERS: &[Tool] = if cfg!(windows) {
    &[("rundll32", &["url.dll,FileProtocolHandler"])]
} else if cfg!(target_os = "macos") {
    &[("open", &[])]
} else {
    &[("xdg-open", &[]), ("gio", &["open"]), ("wslview", &[])]
};

const PRINTERS: &[Tool] = &[("lp", &[]), ("lpr", &[])];

/// Opens the file in the system's viewer for its kind. It waits a second or two at most.
pub fn open(path: &Path) -> Result<(), Mistake> {
    hand_over(path, OPENERS, "open")
}

/// Sends a PDF or text file to the default printer. It waits a second or two at most.
pub fn print(path: &Path) -> Result<(), Mistake> {
    Format::of(path)?.check_printable()?;
    hand_over(path, PRINTERS, "print")
}

fn hand_over(path: &Path, tools: &[Tool], verb: &str) -> Result<(), Mistake> {
    let failed = |cause: String| Mistake::new(format!("cannot {verb} {}: {cause}", path.display()));
    let file = path.metadata().and_then(|_| std::path::absolute(path));
    let file = file.map_err(|error| failed(error.to_string()))?;
    for (program, arguments) in tools {
        match run(Command::new(program).args(*arguments).arg(&file)) {
            Ok(None) => return Ok(()),
            Ok(Some(complaint)) => return Err(failed(format!("`{program}` failed: {complaint}"))),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(failed(format!("`{program}` did not start: {error}"))),
        }
    }
    let tried: Vec<_> = tools
        .iter()
        .map(|(program, _)| format!("`{program}`"))
        .collect();
    Err(failed(format!(
        "this system has no command to {verb} files ({}); the file is saved",
        tried.join(", ")
    )))
}

/// What the program complains of, if it fails in time.
fn run(command: &mut Command) -> std::io::Result<Option<String>> {
    // A file, unlike a pipe, neither fills up nor closes on a viewer that outlives this program.
    let mut errors = tempfile::tempfile()?;
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(errors.try_clone()?)
        .spawn()?;
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        match child.try_wait()? {
            None => std::thread::sleep(Duration::from_millis(10)),
            Some(status) if status.success() => return Ok(None),
            Some(status) => {
                let mut said = Vec::new();
                errors.rewind()?;
                errors.take(4096).read_to_end(&mut said)?;
                let said = String::from_utf8_lossy(&said);
                let last = said.lines().rfind(|line| !line.trim().is_empty());
                return Ok(Some(last.map_or(status.to_string(), |line| {
                    crate::printable::line(line).into_owned()
                })));
            }
        }
    }
    std::thread::Builder::new().spawn(move || child.wait())?;
    Ok(None)
}
