//! Preferences, which outlast a run but are no part of the catalog.

use serde_json::{Value, json};

use crate::catalog::{Id, choice};
use crate::report::{Paper, Style};
use crate::store::Store;

choice! {
    /// How a variant is drawn.
    pub enum View {
        Front = "front",
        Flats = "front and back",
        Figure = "figure",
    }
}

impl View {
    /// The view that comes `steps` after this one, wrapping round.
    pub fn after(self, steps: usize) -> View {
        View::ALL[(self as usize + steps) % View::ALL.len()]
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub view: View,
    /// The pages of reports.
    pub style: Style,
}

impl Settings {
    /// The settings of the last run, and the brief that was open in it.
    pub fn recall(store: &Store) -> (Settings, Option<Id>) {
        // Whatever is missing or cannot be read gets its default.
        let remembered: Value = serde_json::from_str(&store.remembered()).unwrap_or_default();
        let view = remembered["view"]
            .as_str()
            .and_then(|word| word.parse().ok());
        let is_letter = remembered["letter"] == true;

        let settings = Settings {
            view: view.unwrap_or_default(),
            style: Style {
                paper: if is_letter { Paper::Letter } else { Paper::A4 },
                mono: remembered["mono"] == true,
            },
        };
        (settings, remembered["brief"].as_str().map(Id::from))
    }

    /// Keeps these settings and the open `brief` for the next run.
    pub fn remember(self, store: &Store, brief: Option<&Id>) {
        let remembered = json!({
            "brief": brief,
            "view": self.view.word(),
            "letter": self.style.paper == Paper::Letter,
            "mono": self.style.mono,
        });
        store.remember(&remembered.to_string());
    }
}
