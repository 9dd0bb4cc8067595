//! Edits a record's text in the user's own editor.
//!
//! The text goes through a temporary file. If it cannot be saved, the file is kept, and editing
//! the same record again carries on from it.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::catalog::{Key, Record};
use crate::formats::text::{Sources, merge, record_text};
use crate::formats::{decode, read_file, write_file};
use crate::tui::app::{App, Effect, Tone};
use crate::tui::dialog::Page;
use crate::tui::terminal::env_var;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;
use crate::tui::{advice, words};

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// A record's text in a temporary file.
#[derive(Clone, Debug)]
pub struct Draft {
    key: Key,
    pub path: PathBuf,
    /// The record that the text was made from, to notice a change from elsewhere.
    original: Option<Record>,
}

/// Asks the event loop to open the editor on the record `key`, or on the draft that is kept for it.
pub fn edit(app: &mut App, key: &Key) -> Result<(), String> {
    let draft = match app.drafts.remove(key) {
        Some(kept) if kept.path.exists() => kept,
        _ => Draft::create(key, app.history.catalog.get(key))?,
    };
    app.effect = Some(Effect::Edit(draft));
    Ok(())
}

impl Draft {
    fn create(key: &Key, original: Option<Record>) -> Result<Draft, String> {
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

    fn original_text(&self) -> Option<String> {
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

    /// Reads the file once the editor has ended with `editor_result`, and saves any change.
    pub fn read_back(self, app: &mut App, editor_result: Result<(), String>) {
        // Another terminal may have changed the catalog while the editor was open.
        app.catch_up();
        let text = match read_file(&self.path) {
            Ok(bytes) => Ok(decode(&bytes, None).text),
            Err(mistake) => Err(mistake.cause()),
        };

        let is_unchanged = text.as_ref().ok() == self.original_text().as_ref();
        if is_unchanged {
            self.discard();
            match editor_result {
                Ok(()) => app.say(Tone::Hint, "Nothing was changed"),
                Err(cause) => app.warn(cause),
            }
            return;
        }

        match editor_result.and(text) {
            Ok(text) => self.save(app, text),
            Err(cause) => self.keep_for_later(app, "The text was not taken", &cause),
        }
    }

    fn save(self, app: &mut App, text: String) {
        let catalog = &app.history.catalog;
        let title = words::record(catalog, &self.key);
        let stored = catalog.get(&self.key);
        if stored != self.original {
            self.ask_to_replace(app, stored, &title, text);
            return;
        }

        let sources = Sources::text(&self.key.to_string(), &text);
        let saved = match merge(catalog, &sources) {
            Ok(merged) => app.commit(format!("Changed the {title}"), merged),
            Err(mistakes) => Err(advice::error_text(mistakes)),
        };
        match saved {
            Ok(()) => self.discard(),
            Err(mistakes) => self.keep_for_later(app, "The text has mistakes", &mistakes),
        }
    }

    /// Asks whether to save `text` over `stored`, which is what the record has become meanwhile.
    fn ask_to_replace(mut self, app: &mut App, stored: Option<Record>, title: &str, text: String) {
        app.drafts.insert(self.key.clone(), self.clone());

        let cause = format!("The {title} has been changed since this text was made from it.");
        let page = Page::new("Replace the other change?", self.explain(&cause));
        let answers = ["replace", "keep the text for later"];
        app.open(page.asking(answers, move |app| {
            app.drafts.remove(&self.key);
            self.original = stored;
            self.save(app, text);
        }));
    }

    /// Keeps the file, says why it was not saved, and offers to edit it again.
    fn keep_for_later(self, app: &mut App, title: &str, cause: &str) {
        let page = Page::new(title, self.explain(cause));
        let key = self.key.clone();
        app.drafts.insert(key.clone(), self);

        app.open(page.asking(["edit again", "later"], move |app| {
            if let Err(cause) = edit(app, &key) {
                app.warn(cause);
            }
        }));
    }

    /// `cause`, followed by where the text is kept.
    fn explain(&self, cause: &str) -> Prose {
        let path = self.path.display();
        let whereabouts = format!("Your text is kept in {path}, and e takes it up again.");

        let mut prose = Prose::of(cause, PLAIN);
        prose.gap().muted(whereabouts);
        prose
    }

    fn discard(self) {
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
