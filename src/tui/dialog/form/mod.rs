//! A form for any record. It is made from the fields of the record's kind, and is checked after
//! every key.
//!
//! `rows` turns a record into rows of text and back, and `state` holds those rows and checks them.
//! This file passes each input on to `editing` or `save`.

mod complete;
mod editing;
mod rows;
mod save;
mod state;
mod unsaved;
mod view;

use ratatui::layout::Rect;

pub use self::state::Form;
use crate::catalog::Value;
use crate::tui::action::{Action, KeyContext};
use crate::tui::app::App;
use crate::tui::dialog_interface::{Dialog, Hint, Input};
use crate::tui::ui::Ui;

impl Dialog<App> for Form {
    fn key_contexts(&self) -> &'static [KeyContext] {
        &[KeyContext::Form]
    }

    fn takes_space(&self) -> bool {
        self.current_row().is_some_and(|row| row.has_choices())
    }

    fn unsaved(&self) -> Option<Value> {
        self.is_touched.then(|| self.to_value())
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![(Action::Save, "save"), (Action::Back, "cancel")];

        if self.completions.selected.is_some() {
            hints.push((Action::Complete, "complete"));
        } else {
            hints.push((Action::Complete, "next field"));
        }
        if !self.completions.names.is_empty() {
            hints.push((Action::Next, "next name"));
        }
        if self.takes_space() {
            hints.push((Action::Toggle, "change"));
        }
        if self.current_row().is_some_and(|row| row.takes_members) {
            hints.push((Action::Open, "add"));
        }

        hints.push((Action::Remove, "clear"));
        hints
    }

    fn handle(mut self: Box<Self>, input: Input, app: &mut App) {
        let catalog = &app.history.catalog;
        match input {
            Input::Action(Action::Save) => return self.save(app),
            Input::Action(Action::Back) => return self.cancel(app),
            Input::Action(Action::Next) => self.completions.select_next(),
            Input::Action(Action::Previous) => self.completions.select_previous(),
            Input::Action(Action::Move(step)) => self.move_cursor(step, catalog),
            Input::Click(index) => self.go_to_row(index, catalog),
            input => self.edit(input, catalog),
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        view::draw(self, ui, area, app);
    }
}
