//! What each screen remembers, and the background work that it needs.
//!
//! Nothing here opens a dialog or draws. A screen's state follows the open brief and the catalog,
//! and `screens` acts on it and shows it.

pub mod cards;
pub mod catalog;
pub mod check;
mod colouring;
pub mod colours;
pub mod columns;
pub mod compare;
pub mod compose;
pub mod series;
pub mod tradeoff;

use super::action::Screen;
use super::history::History;
use super::open_brief::OpenBrief;
use super::ui::list::Cursor;
use super::work::PollStatus;
use crate::studio::Design;

/// The state of every screen.
#[derive(Default)]
pub struct Screens {
    pub compose: compose::Compose,
    pub compare: compare::Compare,
    pub series: series::SeriesScreen,
    pub colours: colours::Colours,
    pub tradeoff: tradeoff::TradeoffScreen,
    pub catalog: catalog::Browser,
    pub check: check::Check,
}

impl Screens {
    /// Brings `in_view` up to date, and returns any new warning. No other screen has work done.
    pub fn refresh(
        &mut self,
        in_view: Screen,
        open_brief: &OpenBrief,
        history: &History,
        poll_status: &PollStatus,
    ) -> Option<String> {
        for screen in Screen::ALL {
            if screen != in_view {
                self.cancel_search(screen);
            }
        }

        match in_view {
            Screen::Compose => self.compose.refresh(open_brief, poll_status),
            Screen::Compare => self.compare.refresh(open_brief, history, poll_status),
            Screen::Series => return self.series.refresh(open_brief, history, poll_status),
            Screen::Colours => self.colours.refresh(open_brief, poll_status),
            Screen::Tradeoff => self.tradeoff.refresh(open_brief, poll_status),
            Screen::Catalog => self.catalog.refresh(history, poll_status),
            Screen::Check => self.check.refresh(history, poll_status),
        }
        None
    }

    fn cancel_search(&mut self, screen: Screen) {
        match screen {
            Screen::Compose => self.compose.parts.why.cancel_if_running(),
            Screen::Series => self.series.work.cancel_if_running(),
            Screen::Colours => self.colours.work.cancel_if_running(),
            Screen::Tradeoff => self.tradeoff.work.cancel_if_running(),
            Screen::Check => self.check.work.cancel_if_running(),
            Screen::Compare | Screen::Catalog => {}
        }
    }

    pub fn cursor_mut(&mut self, screen: Screen) -> &mut Cursor {
        match screen {
            Screen::Compose => self.compose.cursor_mut(),
            Screen::Compare => &mut self.compare.cursor,
            Screen::Series => &mut self.series.cards.cursor,
            Screen::Colours => &mut self.colours.cards.cursor,
            Screen::Tradeoff => &mut self.tradeoff.cursor,
            Screen::Catalog => &mut self.catalog.cursor,
            Screen::Check => &mut self.check.cursor,
        }
    }

    /// The design under the cursor of `screen`.
    pub fn selected_design(
        &self,
        screen: Screen,
        open_brief: &OpenBrief,
        history: &History,
    ) -> Option<Design> {
        match screen {
            Screen::Compose | Screen::Check => open_brief.shown_design(),
            Screen::Compare => self.compare.selected_design(),
            Screen::Series => self.series.selected_design(open_brief),
            Screen::Colours => self.colours.selected_design(open_brief),
            Screen::Tradeoff => self.tradeoff.selected_design(open_brief),
            Screen::Catalog => self.catalog.selected_design(&history.catalog),
        }
    }
}
