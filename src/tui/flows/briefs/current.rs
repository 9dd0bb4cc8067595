//! The open brief: which one it is, and how it is changed.

use std::sync::Arc;

use crate::catalog::{Brief, Catalog, Id, Key, Kind};
use crate::tui::action::Screen;
use crate::tui::app::App;

/// The key of the open brief, or a message that says how to get one.
pub fn key(app: &App) -> Result<Key, String> {
    match &app.open_brief.id {
        Some(id) => Ok(Key::new(Kind::Brief, id)),
        None => Err("There is no brief yet: N starts one".to_owned()),
    }
}

pub fn title(app: &App) -> &str {
    match &app.open_brief.id {
        Some(id) => app.history.catalog.title(Kind::Brief, id),
        None => "No brief",
    }
}

/// Opens the brief `id`, and leaves a screen on which that could not be seen.
pub fn open(app: &mut App, id: Id) {
    app.settings.remember(&app.history.store, Some(&id));
    app.open_brief.id = Some(id);
    if matches!(app.screen, Screen::Catalog | Screen::Check) {
        app.go(Screen::Compose);
    }
}

/// Changes the open brief, as one step that can be undone.
pub fn edit(app: &mut App, description: String, change: impl FnOnce(&mut Brief)) {
    let id = app.open_brief.id.clone();
    app.edit(description, |catalog| {
        if let Some(brief) = brief_mut(catalog, id.as_ref()) {
            change(brief);
        }
    });
}

pub(super) fn brief_mut<'a>(catalog: &'a mut Catalog, id: Option<&Id>) -> Option<&'a mut Brief> {
    catalog.briefs.get_mut(id?).map(Arc::make_mut)
}

/// Makes `body` the body of the open brief.
pub fn design_for(app: &mut App, body: Id) {
    let name = app.history.catalog.title(Kind::Body, &body);
    let description = format!("Designing for {name}");
    edit(app, description, |brief| brief.body = Some(body));
}
