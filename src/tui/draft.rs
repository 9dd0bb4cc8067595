//! A record's text in a temporary file, and the user's editor that is run on it.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::terminal::env_var;
use crate::catalog::{Key, Record};
use crate::formats::text::record_text;
use crate::formats::write_file;

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

#[derive(Clone, Debug)]
pub struct Draft {
    pub key: Key,
    pub path: PathBuf,
    /// The record that the text was made from, to notice a change from elsewhere.
    pub original: Option<Record>,
}

impl Draft {
    /// Writes the text of `original`, the record `key`, to a new temporary file.
    pub fn create(key: &Key, original: Option<Record>) -> Result<Draft, String> {
        let path = new_temporary_file();
        let path = path.map_err(|error| format!("cannot make a file to edit: {error}"))?;
        let draft = Draft {
            key: key.clone(),
            path,
            original,
        };

        let text = draft.original_text().unwrap_or_default();
        write_file(&draft.path, text.as_bytes()).map_err(|mistake| mistake.cause())?;
        Ok(draft)
    }

    pub fn original_text(&self) -> Option<String> {
        Some(record_text(&self.key, self.original.as_ref()?))
    }

    /// Runs the editor on the file, and waits for it to end. The terminal must be restored first.
    pub fn run_editor(&self) -> Result<(), String> {
        let command = env_var("VISUAL").or_else(|| env_var("EDITOR"));
        let command = command.as_deref().unwrap_or(DEFAULT_EDITOR);
        let words = split_command(command);
        let Some((program, arguments)) = words.split_first() else {
            return Err(format!("cannot read the editor's command `{command}`"));
        };

        let mut editor = Command::new(program);
        editor.args(arguments).arg(&self.path);
        match editor.status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!(
                "the editor `{program}` ended with {status}; nothing is changed"
            )),
            Err(error) => Err(format!(
                "cannot run the editor `{program}`: {error}. Set $VISUAL or $EDITOR."
            )),
        }
    }

    pub fn discard(self) {
        // A file left in the temporary folder does no harm.
        let _ = std::fs::remove_file(self.path);
    }
}

/// Creates an empty file that stays until it is removed, even if the program ends.
fn new_temporary_file() -> io::Result<PathBuf> {
    let file = tempfile::Builder::new()
        .prefix("croquis-")
        .suffix(".toml")
        .tempfile()?;
    let (_, path) = file.keep()?;
    Ok(path)
}

/// The program and arguments in `command`, or nothing if it cannot be read.
fn split_command(command: &str) -> Vec<String> {
    // The path of a program may have spaces or backslashes, which a shell would misread.
    if Path::new(command).is_file() {
        return vec![command.to_owned()];
    }
    shlex::split(command).unwrap_or_default()
}
