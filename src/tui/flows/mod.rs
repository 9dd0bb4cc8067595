//! What takes a dialog or two and can start from more than one screen.

pub mod briefs;
pub mod editor;
pub mod help;
pub mod import;
pub mod records;
pub mod reports;
pub mod variants;

use serde_json::json;

use super::preview::View;
use crate::catalog::Id;
use crate::report::{Paper, Style};
use crate::store::Store;

/// Preferences, which outlast a run but are no part of the catalog.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub view: View,
    pub style: Style,
}

impl Settings {
    /// The settings of the last run, and the brief that it was on.
    pub fn recall(store: &Store) -> (Settings, Option<Id>) {
        let state: serde_json::Value =
            serde_json::from_str(&store.remembered()).unwrap_or_default();
        let view = state["view"]
            .as_str()
            .and_then(|word| word.parse().ok())
            .unwrap_or_default();
        let paper = if state["letter"] == true {
            Paper::Letter
        } else {
            Paper::A4
        };
        let style = Style {
            paper,
            mono: state["mono"] == true,
        };
        (
            Settings { view, style },
            state["brief"].as_str().map(Id::from),
        )
    }

    pub fn remember(self, store: &Store, brief: Option<&Id>) {
        let (view, Style { paper, mono }) = (self.view.word(), self.style);
        let state =
            json!({ "brief": brief, "view": view, "letter": paper == Paper::Letter, "mono": mono });
        store.remember(&state.to_string());
    }
}
