//! The state of the compose screen and of its three panes.

pub mod part_status;
pub mod parts;
pub mod rules;
pub mod terms;

use self::parts::Parts;
use self::rules::Rules;
use crate::tui::action::Pane;
use crate::tui::open_brief::OpenBrief;
use crate::tui::ui::list::Cursor;
use crate::tui::work::PollStatus;

pub struct Compose {
    /// The pane that has the focus.
    pub pane: Pane,
    pub parts: Parts,
    /// The cursor of the brief pane. Its rows are [`terms::of`] the task.
    pub terms_cursor: Cursor,
    pub rules: Rules,
}

impl Default for Compose {
    fn default() -> Compose {
        Compose {
            pane: Pane::Parts,
            parts: Parts::default(),
            terms_cursor: Cursor::default(),
            rules: Rules::default(),
        }
    }
}

impl Compose {
    /// The cursor of the pane that has the focus.
    pub fn cursor_mut(&mut self) -> &mut Cursor {
        match self.pane {
            Pane::Parts => &mut self.parts.cursor,
            Pane::Brief => &mut self.terms_cursor,
            Pane::Rules => &mut self.rules.cursor,
        }
    }

    pub fn focus_next_pane(&mut self) {
        self.pane = match self.pane {
            Pane::Parts => Pane::Brief,
            Pane::Brief => Pane::Rules,
            Pane::Rules => Pane::Parts,
        };
    }

    pub fn focus_previous_pane(&mut self) {
        self.pane = match self.pane {
            Pane::Parts => Pane::Rules,
            Pane::Brief => Pane::Parts,
            Pane::Rules => Pane::Brief,
        };
    }

    /// Clears the search of the pane that has the focus, and returns whether there was one.
    pub fn clear_search(&mut self, open_brief: &OpenBrief) -> bool {
        match (self.pane, open_brief.task()) {
            (Pane::Parts, Some(task)) => self.parts.clear_search(task),
            (Pane::Rules, _) => self.rules.clear_search(),
            _ => false,
        }
    }

    pub fn refresh(&mut self, open_brief: &OpenBrief, poll_status: &PollStatus) {
        let Some(task) = open_brief.task() else {
            return;
        };

        self.parts.refresh(open_brief, task, self.pane, poll_status);
        self.rules.refresh(open_brief, task, self.pane);
        self.terms_cursor.keep_within(terms::of(task).len());
    }
}
