//! Where a component stands, as the designer sees it.

use ratatui::style::Style;

use crate::design::guide::Availability;
use crate::model::Task;
use crate::tui::open_brief::OpenBrief;
use crate::tui::ui::theme::{ACCENT, BAD, GOOD, INFO, MUTED, PLAIN};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartStatus {
    Pinned,
    Forced,
    Chosen,
    Open,
    Undecided,
    Excluded,
    Banned,
}

/// How a [`PartStatus`] is shown and explained.
pub struct Legend {
    pub mark: &'static str,
    pub word: &'static str,
    pub meaning: &'static str,
    pub style: Style,
}

impl PartStatus {
    pub const ALL: [PartStatus; 7] = {
        use PartStatus::*;
        [Pinned, Forced, Chosen, Open, Undecided, Excluded, Banned]
    };

    /// The status of the task's component number `component`.
    pub fn of(open_brief: &OpenBrief, task: &Task, component: usize) -> PartStatus {
        let name = &task.components[component].name;
        if task.brief.pin.contains(name) {
            return PartStatus::Pinned;
        }
        if task.brief.ban.contains(name) {
            return PartStatus::Banned;
        }

        let options = open_brief.options.value();
        match options.and_then(|options| options.availabilities.get(component)) {
            Some(Availability::Forced) => PartStatus::Forced,
            Some(Availability::Excluded) => PartStatus::Excluded,
            _ if is_in_shown_variant(open_brief, task, component) => PartStatus::Chosen,
            Some(Availability::Open) => PartStatus::Open,
            Some(Availability::Undecided) | None => PartStatus::Undecided,
        }
    }

    pub fn legend(self) -> Legend {
        match self {
            PartStatus::Pinned => Legend::new("◆", "pinned", "you asked for it", ACCENT),
            PartStatus::Forced => Legend::new("■", "forced", "every variant has it", INFO),
            PartStatus::Chosen => {
                let meaning = "this variant has it, and others need not";
                Legend::new("●", "chosen", meaning, GOOD)
            }
            PartStatus::Open => Legend::new("○", "open", "some other variant has it", PLAIN),
            PartStatus::Undecided => Legend::new("?", "undecided", "still being worked out", MUTED),
            PartStatus::Excluded => Legend::new("×", "excluded", "no variant can have it", MUTED),
            PartStatus::Banned => Legend::new("⊘", "banned", "you ruled it out", BAD),
        }
    }
}

impl Legend {
    fn new(mark: &'static str, word: &'static str, meaning: &'static str, style: Style) -> Legend {
        Legend {
            mark,
            word,
            meaning,
            style,
        }
    }
}

/// Whether the shown variant has the task's component number `component`.
pub fn is_in_shown_variant(open_brief: &OpenBrief, task: &Task, component: usize) -> bool {
    let Some((shown_task, variant)) = open_brief.shown_variant() else {
        return false;
    };

    // The variant may be of an earlier task, which numbers its components differently.
    let number = shown_task.number_of(&task.components[component].name);
    number.is_some_and(|number| variant.chosen[number])
}
