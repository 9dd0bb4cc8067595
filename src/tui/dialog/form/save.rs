//! The two ways to close a form: saving it and cancelling it.
//!
//! Neither loses work without asking. Wherever a question is put or a save is refused, the form
//! goes back on the stack of dialogs first.

use std::sync::Arc;

use super::state::{Form, Parsed};
use crate::catalog::{Key, Kind, Mistake, Record};
use crate::tui::action::Screen;
use crate::tui::app::App;
use crate::tui::dialog::page::Page;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;
use crate::tui::words;

impl Form {
    pub(super) fn save(mut self: Box<Self>, app: &mut App) {
        // The catalog may have changed since the last key.
        self.check(&app.history.catalog);
        let Some(parsed) = self.parsed.take_if(|_| self.mistakes.is_empty()) else {
            self.reopen_at_first_mistake(app);
            return;
        };
        let Parsed {
            key,
            record,
            catalog,
        } = parsed;
        let title = words::record(&catalog, &key);

        // Another terminal's change is no conflict if it is the very change that was made here.
        let stored = app.history.catalog.get(&key);
        let has_conflict = stored != self.original && stored != Some(record);
        if has_conflict {
            self.ask_to_replace(app, stored, &title);
            return;
        }

        let is_new = stored.is_none();
        let verb = if is_new { "Added" } else { "Changed" };
        match app.commit(format!("{verb} {title}"), Arc::unwrap_or_clone(catalog)) {
            Ok(()) if is_new => show_new_record(app, &key),
            Ok(()) => {}
            Err(mistakes) => {
                self.reopen(app);
                let text = Prose::of(mistakes, PLAIN);
                app.open(Page::new("Other records would break", text));
            }
        }
    }

    pub(super) fn cancel(self: Box<Self>, app: &mut App) {
        if !self.is_touched {
            return;
        }

        app.dialogs.push(self);
        let text = Prose::of("What you typed in this form has not been saved.", PLAIN);
        let page = Page::new("Discard the changes?", text);
        app.open(page.asking(["discard", "go on editing"], |app| {
            app.dialogs.pop();
        }));
    }

    /// Puts the form back on the stack, after `save` has taken its parsed record.
    fn reopen(mut self: Box<Self>, app: &mut App) {
        self.check(&app.history.catalog);
        app.dialogs.push(self);
    }

    fn reopen_at_first_mistake(mut self: Box<Self>, app: &mut App) {
        let first = self.mistakes.first();
        let cause = first.map(Mistake::cause).unwrap_or_default();
        app.warn(format!("Not saved: {cause}"));

        if let Some(index) = first.and_then(|mistake| self.row_of(mistake)) {
            self.cursor.at = index;
        }
        self.is_touched = true;
        self.update_completions(&app.history.catalog);
        app.dialogs.push(self);
    }

    /// Asks whether to save over `stored`, which is what another terminal has made of the record.
    fn ask_to_replace(self: Box<Self>, app: &mut App, stored: Option<Record>, title: &str) {
        // This copy counts the other change as its starting point, so it can be saved.
        let mut rebased = self.clone();
        rebased.original = stored;
        self.reopen(app);

        let text = format!("The {title} was changed in another terminal while you edited it.");
        let page = Page::new("Replace the other change?", Prose::of(text, PLAIN));
        app.open(page.asking(["replace", "go back"], |app| {
            app.dialogs.pop();
            rebased.save(app);
        }));
    }
}

/// Moves the catalog screen, if it is in view, to a new record. A drawing shows on its component.
fn show_new_record(app: &mut App, key: &Key) {
    if app.screen == Screen::Catalog && key.kind != Kind::Drawing {
        app.show_in_catalog(key);
    }
}
