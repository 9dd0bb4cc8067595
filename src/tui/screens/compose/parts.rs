//! What keys do in the parts pane: moving through its tree, and pinning and banning components.

use super::parts_view::detail;
use crate::catalog::{ComponentName, Key, Kind};
use crate::model::Task;
use crate::tui::action::{Action, Move};
use crate::tui::app::App;
use crate::tui::dialog::{Page, Prompt};
use crate::tui::flows::briefs;
use crate::tui::state::compose::parts::Row;
use crate::tui::ui::prose::Prose;

pub fn act(app: &mut App, task: &Task, action: Action) -> Result<(), String> {
    let parts = &mut app.screens.compose.parts;
    match (action, parts.current_row()) {
        (Action::Move(Move::Left), _) => parts.move_left(task),
        (Action::Move(Move::Right), _) => parts.move_right(&app.open_brief, task),
        (Action::Move(step), _) => parts.cursor.step(step, parts.rows.len()),

        (Action::Open, Some(Row::Garment(garment))) => parts.toggle_garment(task, garment),
        (Action::Open, Some(Row::Group(group))) if parts.is_open(task, group) => {
            parts.close_group(task, group)
        }
        (Action::Open, Some(Row::Group(_))) => parts.move_right(&app.open_brief, task),

        (Action::Search, _) => start_search(app),
        (Action::Why, _) => show_reason(app, task),
        (Action::Clear, _) => lift_all(app),
        _ => act_on_component(app, task, action)?,
    }
    Ok(())
}

fn act_on_component(app: &mut App, task: &Task, action: Action) -> Result<(), String> {
    let parts = &mut app.screens.compose.parts;
    let Some(component) = parts.current_component(&app.open_brief, task) else {
        // The variant has nothing of this group to pin or ban, so the group opens instead.
        if parts.is_on_group() && action != Action::ShowInCatalog {
            parts.move_right(&app.open_brief, task);
            return Ok(());
        }
        return Err("Move to a part first".to_owned());
    };

    match action {
        Action::ShowInCatalog => {
            let id = &task.components[component].name.component;
            app.show_in_catalog(&Key::new(Kind::Component, id));
        }
        Action::Remove => toggle_ban(app, task, component),
        _ => toggle_pin(app, task, component),
    }
    Ok(())
}

fn start_search(app: &mut App) {
    let query = &app.screens.compose.parts.query;
    app.open(Prompt::search(query, |app, query| {
        if let Some(task) = app.open_brief.task() {
            app.screens.compose.parts.set_query(task, query);
        }
    }));
}

/// Opens the detail as a page. It follows the search for the reason, which may still be running.
fn show_reason(app: &mut App, task: &Task) {
    let title = detail(app, task).title;
    app.open(Page::live(title, |app| match app.open_brief.task() {
        Some(task) => detail(app, task).text,
        None => Prose::default(),
    }));
}

fn lift_all(app: &mut App) {
    briefs::edit(app, "Lifted all pins and bans".to_owned(), |brief| {
        brief.pin.clear();
        brief.ban.clear();
    });
}

/// Pins `component`, or unpins it if it is pinned. Any ban on it is lifted.
fn toggle_pin(app: &mut App, task: &Task, component: usize) {
    let name = &task.components[component].name;
    let was_pinned = task.brief.pin.contains(name);
    if !was_pinned {
        prefer_previewed_variant(app, |chosen| chosen[component]);
    }

    let verb = if was_pinned { "Unpinned" } else { "Pinned" };
    briefs::edit(app, describe(verb, task, component), |brief| {
        brief
            .pin
            .retain(|pin| pin != name && !are_rivals(task, component, pin));
        brief.ban.retain(|ban| ban != name);
        if !was_pinned {
            brief.pin.push(name.clone());
        }
    });
}

/// Bans `component`, or lifts the ban if it is banned. Any pin on it is lifted.
fn toggle_ban(app: &mut App, task: &Task, component: usize) {
    let name = &task.components[component].name;
    let was_banned = task.brief.ban.contains(name);
    if !was_banned {
        prefer_previewed_variant(app, |chosen| !chosen[component]);
    }

    let verb = if was_banned {
        "Lifted the ban on"
    } else {
        "Banned"
    };
    briefs::edit(app, describe(verb, task, component), |brief| {
        brief.pin.retain(|pin| pin != name);
        brief.ban.retain(|ban| ban != name);
        if !was_banned {
            brief.ban.push(name.clone());
        }
    });
}

/// Whether `other` is in the group of `component`, and that group has room for only one of them.
fn are_rivals(task: &Task, component: usize, other: &ComponentName) -> bool {
    let group = &task.groups[task.components[component].group];
    group.takes_at_most_one()
        && task
            .number_of(other)
            .is_some_and(|other| group.components.contains(&other))
}

/// Has the next search prefer the variant that the detail has just described, if the components
/// that it chooses fit the change.
fn prefer_previewed_variant(app: &mut App, fits_change: impl Fn(&[bool]) -> bool) {
    let reason = app.screens.compose.parts.why.value();
    let previewed = reason.and_then(|reason| reason.alternative.as_ref());
    app.open_brief.previewed = previewed
        .filter(|variant| fits_change(&variant.chosen))
        .cloned();
}

/// Says what was done to `component`, and in an outfit on which garment.
fn describe(verb: &str, task: &Task, component: usize) -> String {
    let slot = &task.components[component];
    let mut description = format!("{verb} {}", slot.title());
    if task.garments.len() > 1 {
        description += &format!(" ({})", task.garment_title(slot.garment));
    }
    description
}
