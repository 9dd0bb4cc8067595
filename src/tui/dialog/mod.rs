//! What opens over a screen: a page to read, a list to choose from, a line to type, or a form.
//!
//! The top dialog is taken off the stack to be given an input. It puts itself back unless it is
//! done, in which case it runs what it was opened for.

mod choice;
mod form;
mod page;
mod prompt;

use ratatui::layout::Rect;
use tui_input::InputRequest;

pub use self::choice::{Choice, Item};
pub use self::form::Form;
pub use self::page::Page;
pub use self::prompt::{Prompt, expanded};
use super::action::{Action, Place};
use super::app::App;
use super::ui::Ui;
use crate::catalog::Value;

#[derive(Clone, Debug)]
pub enum Input {
    Action(Action),
    Edit(InputRequest),
    Paste(String),
    Click(usize),
}

/// A key as the footer shows it.
pub type Hint = (Action, String);

pub trait Dialog {
    /// Where its keys are listed, the first place first.
    fn places(&self) -> &'static [Place];

    /// Whether the space bar is a key of its own now, and not text.
    fn takes_space(&self) -> bool {
        false
    }

    /// Whether the screen behind it stays in full view.
    fn is_inline(&self) -> bool {
        false
    }

    /// The work in it that a crash must not lose.
    fn unsaved(&self) -> Option<Value> {
        None
    }

    fn hints(&self) -> Vec<Hint>;

    fn take(self: Box<Self>, input: Input, app: &mut App);

    /// `area` is the screen between the tabs and the footer.
    fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &App);
}

fn hints<const N: usize>(hints: [(Action, &str); N]) -> Vec<Hint> {
    let shown = hints.into_iter().filter(|(_, label)| !label.is_empty());
    shown
        .map(|(action, label)| (action, label.to_owned()))
        .collect()
}
