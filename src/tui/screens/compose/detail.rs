//! What a pane says about its row under the cursor.

use crate::tui::ui::prose::Prose;

/// The contents of the panel that explains the row under the cursor.
#[derive(Default)]
pub struct Detail {
    pub title: String,
    pub text: Prose,
}
