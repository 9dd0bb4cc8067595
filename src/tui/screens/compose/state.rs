//! Where a component stands, as the designer sees it.

use ratatui::style::Style;

use crate::design::guide::Availability;
use crate::model::Task;
use crate::tui::open_brief::OpenBrief;
use crate::tui::ui::theme::{ACCENT, BAD, GOOD, INFO, MUTED, PLAIN};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Pinned,
    Forced,
    Chosen,
    Open,
    Undecided,
    Excluded,
    Banned,
}

impl State {
    pub const ALL: [State; 7] = {
        use State::*;
        [Pinned, Forced, Chosen, Open, Undecided, Excluded, Banned]
    };

    /// Its mark, word, meaning and style.
    pub fn look(self) -> (&'static str, &'static str, &'static str, Style) {
        match self {
            State::Pinned => ("◆", "pinned", "you asked for it", ACCENT),
            State::Forced => ("■", "forced", "every variant has it", INFO),
            State::Chosen => (
                "●",
                "chosen",
                "this variant has it, and others need not",
                GOOD,
            ),
            State::Open => ("○", "open", "some other variant has it", PLAIN),
            State::Undecided => ("?", "undecided", "still being worked out", MUTED),
            State::Excluded => ("×", "excluded", "no variant can have it", MUTED),
            State::Banned => ("⊘", "banned", "you ruled it out", BAD),
        }
    }
}

/// Whether the variant on show has the component.
pub fn is_in(open_brief: &OpenBrief, task: &Task, number: usize) -> bool {
    let name = &task.components[number].name;
    open_brief
        .shown_variant()
        .is_some_and(|(own, variant)| own.number_of(name).is_some_and(|n| variant.chosen[n]))
}

pub fn state(open_brief: &OpenBrief, task: &Task, number: usize) -> State {
    let name = &task.components[number].name;
    let availability = open_brief
        .options
        .value()
        .and_then(|options| options.availabilities.get(number));
    match availability {
        _ if task.brief.pin.contains(name) => State::Pinned,
        _ if task.brief.ban.contains(name) => State::Banned,
        Some(Availability::Forced) => State::Forced,
        Some(Availability::Excluded) => State::Excluded,
        _ if is_in(open_brief, task, number) => State::Chosen,
        Some(Availability::Open) => State::Open,
        Some(Availability::Undecided) | None => State::Undecided,
    }
}
