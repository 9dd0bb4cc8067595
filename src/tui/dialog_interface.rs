//! What the workspace asks of every dialog.

use ratatui::layout::Rect;
use tui_input::InputRequest;

use super::action::{Action, KeyContext};
use super::ui::Ui;
use crate::catalog::Value;

/// Something that the user does in a dialog.
#[derive(Clone, Debug)]
pub enum Input {
    /// A key that is bound in one of the dialog's contexts.
    Action(Action),
    /// Any other key that types or edits text.
    Edit(InputRequest),
    Paste(String),
    /// A click on the row with this index.
    Click(usize),
}

impl Input {
    /// Whether it adds text, as opposed to deleting some or moving.
    pub fn inserts_text(&self) -> bool {
        matches!(
            self,
            Input::Edit(InputRequest::InsertChar(_)) | Input::Paste(_)
        )
    }
}

/// An action, and the label that the footer shows beside its key.
pub type Hint = (Action, &'static str);

/// A dialog over a `Host`. That is always the app, which holds its dialogs and so lies above this.
pub trait Dialog<Host> {
    /// Where its keys are looked up, in order.
    fn key_contexts(&self) -> &'static [KeyContext];

    /// Whether the space bar is a command at the moment, and does not type a space.
    fn takes_space(&self) -> bool {
        false
    }

    /// Whether it takes only one line, and leaves the screen in full view.
    fn is_inline(&self) -> bool {
        false
    }

    /// What has been typed in it, if a crash must not lose that.
    fn unsaved(&self) -> Option<Value> {
        None
    }

    fn hints(&self) -> Vec<Hint>;

    /// Handles `input`.
    ///
    /// The dialog has been taken off the stack, so that it is free to change `app`. To stay open,
    /// it must push itself back.
    fn handle(self: Box<Self>, input: Input, app: &mut Host);

    /// Draws it within `area`, which is the screen between the tabs and the footer.
    fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &Host);
}
