//! A record's text in the user's own editor. Text that cannot be taken stays in its file.

use std::path::PathBuf;
use std::process::Command;

use crate::catalog::{Key, Record};
use crate::formats::text::{Sources, merge, record_text};
use crate::formats::{decode, read_file, write_file};
use crate::tui::app::{App, Effect, Tone};
use crate::tui::dialog::Page;
use crate::tui::terminal::env_var;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;
use crate::tui::words;

#[derive(Clone, Debug)]
pub struct Draft {
    key: Key,
    pub path: PathBuf,
    /// The record that the text was made from.
    before: Option<Record>,
}

/// Takes up a text that was left with mistakes, if there is one.
pub fn edit(app: &mut App, key: &Key) -> Result<(), String> {
    if let Some(draft) = app.drafts.remove(key).filter(|draft| draft.path.exists()) {
        app.effect = Some(Effect::Edit(draft));
        return Ok(());
    }
    let before = app.library.catalog.get(key);
    let text = before
        .as_ref()
        .map(|record| record_text(key, record))
        .unwrap_or_default();
    let file = tempfile::Builder::new()
        .prefix("croquis-")
        .suffix(".toml")
        .tempfile();
    let path = file
        .and_then(|file| Ok(file.keep()?.1))
        .map_err(|error| format!("cannot make a file to edit: {error}"))?;
    write_file(&path, text.as_bytes()).map_err(|mistake| mistake.cause())?;
    app.effect = Some(Effect::Edit(Draft {
        key: key.clone(),
        path,
        before,
    }));
    Ok(())
}

impl Draft {
    pub fn run_editor(&self) -> Result<(), String> {
        let usual = if cfg!(windows) { "notepad" } else { "vi" };
        let line = env_var("VISUAL")
            .or_else(|| env_var("EDITOR"))
            .unwrap_or(usual.to_owned());
        // A path with spaces or backslashes in it is not a command line.
        let words = if std::path::Path::new(&line).is_file() {
            Some(vec![line.clone()])
        } else {
            shlex::split(&line)
        };
        let words = words.unwrap_or_default();
        let (program, arguments) = words
            .split_first()
            .ok_or(format!("cannot read the editor's command `{line}`"))?;
        match Command::new(program)
            .args(arguments)
            .arg(&self.path)
            .status()
        {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(format!(
                "the editor `{program}` ended with {status}; nothing is changed"
            )),
            Err(error) => Err(format!(
                "cannot run the editor `{program}`: {error}. Set $VISUAL or $EDITOR."
            )),
        }
    }

    pub fn read_back(self, app: &mut App, ran: Result<(), String>) {
        app.catch_up();
        let text = read_file(&self.path)
            .map(|bytes| decode(&bytes, None).text)
            .map_err(|m| m.cause());
        let first = self
            .before
            .as_ref()
            .map(|record| record_text(&self.key, record));
        if text.as_ref().ok() == first.as_ref() {
            self.discard();
            return match ran {
                Ok(()) => app.say(Tone::Hint, "Nothing was changed"),
                Err(cause) => app.warn(cause),
            };
        }
        match ran.and(text) {
            Ok(text) => self.take(app, text),
            Err(cause) => self.keep(app, "The text was not taken", &cause),
        }
    }

    fn take(self, app: &mut App, text: String) {
        let now = app.library.catalog.get(&self.key);
        let title = words::record(&app.library.catalog, &self.key);
        if now != self.before {
            let said = format!("The {title} has been changed since this text was made from it.");
            app.drafts.insert(self.key.clone(), self.clone());
            let page = Page::new("Replace the other change?", self.noted(&said));
            return app.open(page.asking(["replace", "keep the text for later"], |app| {
                app.drafts.remove(&self.key);
                Draft {
                    before: now,
                    ..self
                }
                .take(app, text);
            }));
        }
        let merged = merge(
            &app.library.catalog,
            &Sources::text(&self.key.to_string(), &text),
        );
        match merged
            .map_err(|all| all.to_string())
            .and_then(|all| app.commit(format!("Changed the {title}"), all))
        {
            Ok(()) => self.discard(),
            Err(mistakes) => self.keep(app, "The text has mistakes", &mistakes),
        }
    }

    fn noted(&self, text: &str) -> Prose {
        let mut prose = Prose::of(text, PLAIN);
        prose.gap().muted(format!(
            "Your text is kept in {}, and e takes it up again.",
            self.path.display()
        ));
        prose
    }

    fn keep(self, app: &mut App, title: &str, cause: &str) {
        let (page, key) = (Page::new(title, self.noted(cause)), self.key.clone());
        app.drafts.insert(key.clone(), self);
        app.open(page.asking(["edit again", "later"], move |app| {
            edit(app, &key).unwrap_or_else(|cause| app.warn(cause));
        }));
    }

    fn discard(self) {
        // A file left in the temporary folder does no harm.
        let _ = std::fs::remove_file(self.path);
    }
}
