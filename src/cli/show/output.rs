//! Writing to standard output and standard error, with users' text kept from acting on a terminal.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::cli::advice::advise;
use crate::cli::ending::Failure;
use crate::printable;
use crate::studio::Note;
use crate::studio::sheets::Sheet;

/// Writes `bytes` to standard output as they are.
pub fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(bytes)
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Error(format!("cannot write the output: {error}")),
        })
}

/// Writes `text` and a line end to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    let safe = printable::lines(text.trim_end_matches('\n'));
    print_bytes(format!("{safe}\n").as_bytes())
}

pub fn print_json(value: &Value) -> Result<(), Failure> {
    let mut text = format!("{value:#}\n");

    // JSON leaves DEL and the C1 controls as they are, and a terminal may obey them.
    if let Some(start) = text.find(is_del_or_c1) {
        for letter in text.split_off(start).chars() {
            if is_del_or_c1(letter) {
                let _ = write!(text, "\\u{:04x}", u32::from(letter));
            } else {
                text.push(letter);
            }
        }
    }
    print_bytes(text.as_bytes())
}

fn is_del_or_c1(letter: char) -> bool {
    ('\u{7f}'..='\u{9f}').contains(&letter)
}

/// Tells the user something on standard error, apart from the command's result.
pub fn remark(text: &str) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(io::stderr(), "note: {}", printable::lines(text));
}

/// Gives a job's notes on standard error.
pub fn tell<'a>(notes: impl IntoIterator<Item = &'a Note>) {
    for note in notes {
        remark(&note.worded(advise));
    }
}

/// Writes `sheet` at its usual size, and gives the notes of drawing it and of writing it.
pub fn write_sheet(sheet: &Sheet, path: &Path) -> Result<(), Failure> {
    tell(&sheet.notes);
    tell(&sheet.write(path, None)?);
    Ok(())
}

/// Adds to both forms of a command's result that it wrote the file `path`.
pub fn mention_file(text: &mut String, json: &mut Value, path: &Path) {
    json["file"] = json!(path.to_string_lossy());
    let _ = write!(text, "\nWrote {}", path.display());
}
