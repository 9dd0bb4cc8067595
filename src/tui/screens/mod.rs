//! The screens. Each has its state, says what work it wants, takes actions, and draws.

mod cards;
pub mod catalog;
mod check;
mod colours;
pub mod compare;
pub mod compose;
pub mod series;
pub mod tradeoff;

use ratatui::layout::Rect;

use super::action::{Action, Screen};
use super::advice;
use super::app::{App, Tone};
use super::flows;
use super::ui::prose::Prose;
use super::ui::theme::{BAD, INFO, MUTED, WARN};
use super::ui::{Hit, Ui, capitalised, cells, cut_bottom};
use super::work::{PollStatus, Work};
use crate::studio::{Design, Note};

#[derive(Default)]
pub struct Screens {
    pub compose: compose::Compose,
    pub compare: compare::Compare,
    pub series: series::SeriesScreen,
    colours: colours::Colours,
    pub tradeoff: tradeoff::Tradeoff,
    pub catalog: catalog::Browser,
    check: check::Check,
}

/// Only the screen in view has work done for it.
pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let Screens {
        compose,
        series,
        colours,
        tradeoff,
        check,
        ..
    } = &mut app.screens;
    for screen in Screen::ALL
        .into_iter()
        .filter(|&screen| screen != app.screen)
    {
        match screen {
            Screen::Compose => compose.parts.why.cancel_if_running(),
            Screen::Series => series.work.cancel_if_running(),
            Screen::Colours => colours.work.cancel_if_running(),
            Screen::Tradeoff => tradeoff.work.cancel_if_running(),
            Screen::Check => check.work.cancel_if_running(),
            Screen::Compare | Screen::Catalog => {}
        }
    }
    match app.screen {
        Screen::Compose => compose::refresh(app, poll_status),
        Screen::Compare => compare::refresh(app, poll_status),
        Screen::Series => series::refresh(app, poll_status),
        Screen::Colours => colours::refresh(app, poll_status),
        Screen::Tradeoff => tradeoff::refresh(app, poll_status),
        Screen::Catalog => catalog::refresh(app, poll_status),
        Screen::Check => check::refresh(app, poll_status),
    }
}

pub fn act(app: &mut App, action: Action) {
    let done = match (app.screen, action) {
        (Screen::Catalog, _) => catalog::act(app, action),
        (Screen::Check, _) => check::act(app, action),
        (Screen::Series, Action::Save | Action::Quality) => series::act(app, action),
        (_, Action::View) => {
            app.settings.view = app.settings.view.after(1);
            Ok(())
        }
        (_, Action::Save) => flows::variants::save(app),
        (_, Action::Quality) => flows::quality::show(app),
        (_, Action::Kernel) => flows::briefs::choose_kernel(app),
        (_, Action::NameKernel) => flows::variants::name_kernel(app),
        (Screen::Compose, _) => compose::act(app, action),
        (Screen::Compare, _) => compare::act(app, action),
        (Screen::Series, _) => series::act(app, action),
        (Screen::Colours, _) => colours::act(app, action),
        (Screen::Tradeoff, _) => tradeoff::act(app, action),
    };
    if let Err(cause) = done {
        app.warn(cause);
    }
}

/// A click moves the cursor, and a second one does what Enter does.
pub fn click(app: &mut App, hit: Hit) {
    let Screens {
        compose,
        compare,
        series,
        colours,
        tradeoff,
        catalog,
        check,
    } = &mut app.screens;
    let (cursor, enter) = match app.screen {
        Screen::Compose => (compose.cursor(), Action::Open),
        Screen::Compare => (&mut compare.cursor, Action::Open),
        Screen::Series => (&mut series.cards.cursor, Action::Open),
        Screen::Colours => (&mut colours.cards.cursor, Action::Toggle),
        Screen::Tradeoff => (&mut tradeoff.cursor, Action::Open),
        Screen::Catalog => (&mut catalog.cursor, Action::Edit),
        Screen::Check => (&mut check.cursor, Action::Open),
    };
    match hit {
        Hit::Item(index) if cursor.at == index => act(app, enter),
        Hit::Item(index) => cursor.at = index,
        Hit::Kind(kind) => catalog.show_kind(kind),
        _ => {}
    }
}

/// Clears a search or stops a solve, and returns whether there was one.
pub fn back(app: &mut App) -> bool {
    let Screens {
        compose,
        series,
        tradeoff,
        catalog,
        check,
        ..
    } = &mut app.screens;
    let was_cleared = match app.screen {
        Screen::Compose => {
            compose.clear_search(&app.open_brief) || app.open_brief.opened_design.take().is_some()
        }
        Screen::Catalog => catalog.clear_search(),
        _ => false,
    };
    let was_stopped = !was_cleared
        && match app.screen {
            Screen::Compose | Screen::Compare => {
                app.open_brief.search.request_stop() | app.open_brief.options.request_stop()
            }
            Screen::Series => series.work.request_stop(),
            Screen::Tradeoff => tradeoff.work.request_stop(),
            Screen::Check => check.work.request_stop(),
            Screen::Colours | Screen::Catalog => false,
        };
    if was_stopped {
        app.say(Tone::Hint, "Stopped, with what was found so far");
    }
    was_cleared || was_stopped
}

/// Whether `action` is worth a place in the footer now.
pub fn applies(app: &App, action: Action) -> bool {
    match (app.screen, action) {
        (_, Action::Undo) => app.history.can_undo(),
        (_, Action::Open | Action::Toggle | Action::Remove | Action::Why | Action::Search)
            if app.is_zoomed =>
        {
            false
        }
        (_, Action::NextPane | Action::More | Action::Fewer | Action::Add) if app.is_zoomed => {
            false
        }
        (Screen::Compose, _) => compose::applies(app, action),
        (Screen::Catalog, _) => catalog::applies(app, action),
        (Screen::Check, Action::SaveReport) => false,
        _ => true,
    }
}

/// The variant under the cursor.
pub fn selected_design(app: &App) -> Option<Design> {
    match app.screen {
        Screen::Compose | Screen::Check => app.open_brief.shown_design(),
        Screen::Compare => compare::selected_design(app),
        Screen::Series => series::designs(app)
            .designs
            .into_iter()
            .nth(app.screens.series.cards.cursor.at),
        Screen::Colours => colours::selected_design(app),
        Screen::Tradeoff => tradeoff::designs(app)
            .designs
            .into_iter()
            .nth(app.screens.tradeoff.cursor.at),
        Screen::Catalog => catalog::selected_design(app),
    }
}

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App) {
    match (app.screen, &app.open_brief.task) {
        (Screen::Catalog, _) => catalog::draw(ui, area, app),
        (Screen::Check, _) => check::draw(ui, area, app),
        (Screen::Compare, _) => compare::draw(ui, area, app),
        (_, Err(cause)) => {
            let inside = ui.panel(area, flows::briefs::title(app), true);
            ui.notice(inside, cause, MUTED);
        }
        (Screen::Compose, Ok(task)) => compose::draw(ui, area, app, task),
        (Screen::Series, Ok(task)) => series::draw(ui, area, app, task),
        (Screen::Colours, _) => colours::draw(ui, area, app),
        (Screen::Tradeoff, Ok(task)) => tradeoff::draw(ui, area, app, task),
    }
}

/// Says why there is nothing to show of `work` yet, which is `doing` something.
fn draw_wait<K, T>(ui: &mut Ui<'_>, area: Rect, app: &App, work: &Work<K, T>, doing: &str) {
    let of_brief = app.screen != Screen::Check;
    match work
        .failure()
        .or(app.open_brief.search.failure().filter(|_| of_brief))
    {
        Some(failure) => ui.notice(area, &capitalised(failure), BAD),
        None if of_brief && app.open_brief.is_impossible() => {
            ui.notice(
                area,
                "The brief has no variant.\n\nPress 1 to see why, and to repair it.",
                BAD,
            );
        }
        None if work.is_running() || app.open_brief.search.is_running() => {
            ui.notice(area, &format!("{} {doing}", ui.spinner), INFO);
        }
        None => ui.notice(area, "The search stopped before it found anything.", MUTED),
    }
}

/// Draws the notes of a search for colourways, and cuts their room off the bottom of `area`.
fn draw_colouring_notes(ui: &mut Ui<'_>, area: &mut Rect, notes: &[Note]) {
    let mut prose = Prose::default();
    for note in notes {
        prose.styled(format!("! Colourways: {}", advice::note_text(note)), WARN);
    }
    let height = cells(prose.lines(area.width).count()).min(area.height / 4);
    ui.prose(cut_bottom(area, height), &prose);
}
