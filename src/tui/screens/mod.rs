//! The screens: what keys do on each, and how each is drawn. What they remember is in `state`.
//!
//! This file passes each request on to the screen in view.

mod cards;
mod catalog;
mod check;
mod colours;
mod compare;
mod compose;
mod notices;
mod series;
mod tradeoff;

use ratatui::layout::Rect;

use super::action::{Action, Screen};
use super::app::{App, Tone};
use super::flows::{briefs, quality, variants};
use super::ui::Ui;
use super::ui::theme::MUTED;

/// Carries out an action whose meaning depends on the screen, or says why it cannot be done.
pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    match (app.screen, action) {
        (Screen::Catalog, _) => catalog::act(app, action),
        (Screen::Check, _) => check::act(app, action),
        (Screen::Series, Action::Save | Action::Quality) => series::act(app, action),

        // These mean the same on every other screen that shows designs.
        (_, Action::View) => {
            app.settings.view = app.settings.view.after(1);
            Ok(())
        }
        (_, Action::Save) => variants::save(app),
        (_, Action::Quality) => quality::show(app),
        (_, Action::Kernel) => briefs::choose_kernel(app),
        (_, Action::NameKernel) => variants::name_kernel(app),

        (Screen::Compose, _) => compose::act(app, action),
        (Screen::Compare, _) => compare::act(app, action),
        (Screen::Series, _) => series::act(app, action),
        (Screen::Colours, _) => colours::act(app, action),
        (Screen::Tradeoff, _) => tradeoff::act(app, action),
    }
}

/// A click on the item `index` moves the cursor there, and a second one does what Enter does.
pub fn click_item(app: &mut App, index: usize) -> Result<(), String> {
    let cursor = app.screens.cursor_mut(app.screen);
    if cursor.at != index {
        cursor.at = index;
        return Ok(());
    }

    let on_enter = match app.screen {
        Screen::Colours => Action::Toggle,
        Screen::Catalog => Action::Edit,
        _ => Action::Open,
    };
    act(app, on_enter)
}

/// Does what Esc does within the screen, and returns whether there was anything to do.
pub fn back(app: &mut App) -> bool {
    let has_cleared = match app.screen {
        Screen::Compose => {
            app.screens.compose.clear_search(&app.open_brief)
                || app.open_brief.opened_design.take().is_some()
        }
        Screen::Catalog => app.screens.catalog.clear_search(),
        _ => false,
    };
    if has_cleared {
        return true;
    }

    let has_stopped = stop_solving(app);
    if has_stopped {
        app.say(Tone::Hint, "Stopped, with what was found so far");
    }
    has_stopped
}

/// Asks the screen's searches to end with what they have, and returns whether any was running.
fn stop_solving(app: &App) -> bool {
    match app.screen {
        Screen::Compose | Screen::Compare => {
            let stopped_search = app.open_brief.search.request_stop();
            let stopped_survey = app.open_brief.options.request_stop();
            stopped_search || stopped_survey
        }
        Screen::Series => app.screens.series.work.request_stop(),
        Screen::Tradeoff => app.screens.tradeoff.work.request_stop(),
        Screen::Check => app.screens.check.work.request_stop(),
        Screen::Colours | Screen::Catalog => false,
    }
}

/// Whether `action` is worth a place in the footer now.
pub fn applies(app: &App, action: Action) -> bool {
    if app.is_zoomed && needs_list_in_view(action) {
        return false;
    }

    match (app.screen, action) {
        (_, Action::Undo) => app.history.can_undo(),
        (Screen::Compose, _) => compose::applies(app, action),
        (Screen::Catalog, _) => catalog::applies(app, action),
        (Screen::Check, Action::SaveReport) => false,
        _ => true,
    }
}

fn needs_list_in_view(action: Action) -> bool {
    use Action::*;
    matches!(
        action,
        Open | Toggle | Remove | Why | Search | NextPane | More | Fewer | Add
    )
}

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App) {
    match (app.screen, &app.open_brief.task) {
        // These have something to show even without a task.
        (Screen::Catalog, _) => catalog::draw(ui, area, app),
        (Screen::Check, _) => check::draw(ui, area, app),
        (Screen::Compare, _) => compare::draw(ui, area, app),

        (_, Err(cause)) => {
            let inside = ui.panel(area, briefs::title(app), true);
            ui.notice(inside, cause, MUTED);
        }
        (Screen::Compose, Ok(task)) => compose::draw(ui, area, app, task),
        (Screen::Series, Ok(task)) => series::draw(ui, area, app, task),
        (Screen::Colours, Ok(_)) => colours::draw(ui, area, app),
        (Screen::Tradeoff, Ok(task)) => tradeoff::draw(ui, area, app, task),
    }
}
