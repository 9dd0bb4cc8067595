//! Opens another brief, or starts a new one from garments, a saved variant or a kernel.

use indexmap::IndexSet;

use super::current::open;
use super::terms::NEEDS_GARMENT;
use crate::catalog::{Brief, Catalog, ComponentName, Id, Kernel, Kind, Role, SavedVariant};
use crate::tui::action::Screen;
use crate::tui::app::App;
use crate::tui::dialog::typed::id_for;
use crate::tui::dialog::{Choice, Item, Prompt};
use crate::tui::words::titles;

/// Lists the briefs to open, with an offer to start a new one.
pub fn choose(app: &mut App) {
    let briefs = Item::records(&app.history.catalog, Kind::Brief, |id| {
        app.open_brief.has_id(id)
    });
    let mut items: Vec<_> = briefs.into_iter().map(|item| item.map(Some)).collect();
    let note = "Start from nothing but the garments.";
    items.push(Item::new(None, "New brief", note));

    app.open(Choice::one("Briefs", items, |app, id| match id {
        Some(id) => open(app, id),
        None => create(app),
    }));
}

/// Starts a brief by asking for its garments.
pub fn create(app: &mut App) {
    let items = Item::records(&app.history.catalog, Kind::Assortment, |_| false);
    if items.is_empty() {
        app.warn("There is nothing to design yet: i imports a knowledge base");
        return;
    }

    let title = "New brief: which garments?";
    app.open(Choice::many(title, items, start_from_garments));
}

fn start_from_garments(app: &mut App, garments: Vec<Id>) {
    if garments.is_empty() {
        app.warn(NEEDS_GARMENT);
        return;
    }

    let suggested_name = titles(&app.history.catalog, Kind::Assortment, &garments);
    let brief = Brief {
        garments,
        body: current_body(app),
        ..Brief::default()
    };
    ask_for_name(app, suggested_name, brief);
}

/// Starts a brief on the terms of `saved`, after asking how much of its design to pin.
pub fn start_from_saved(app: &mut App, id: &Id, saved: &SavedVariant) {
    let catalog = &app.history.catalog;

    // A component that the catalog no longer offers cannot be pinned.
    let mut every_part = saved.components.clone();
    every_part.retain(|name| catalog.mistake_in_name(name).is_none());
    let mut shape = every_part.clone();
    shape.retain(|name| is_part_of_shape(catalog, name));

    let items = vec![
        Item::new(
            every_part,
            "Every part",
            "pinned; unpin what you want to change",
        ),
        Item::new(shape, "Its shape", "pinned, with the details left open"),
        Item::new(
            Vec::new(),
            "Only its terms",
            "garments, body, limits and floors",
        ),
    ];

    let brief = saved.brief_in(catalog);
    let suggested_name = format!("After {}", catalog.title(Kind::Variant, id));
    let title = "Start a brief from what?";
    app.open(Choice::one(title, items, move |app, pin| {
        ask_for_name(app, suggested_name, Brief { pin, ..brief });
    }));
}

fn is_part_of_shape(catalog: &Catalog, name: &ComponentName) -> bool {
    let group = catalog.groups.get(name.group());
    group.is_some_and(|group| group.role == Role::Shape)
}

/// Starts a brief for the garments of `kernel`, with that kernel pinned.
pub fn start_from_kernel(app: &mut App, id: &Id, kernel: &Kernel) {
    let components = kernel.components.iter();
    let garments: IndexSet<_> = components.map(|name| name.garment.clone()).collect();
    let brief = Brief {
        garments: garments.into_iter().collect(),
        kernel: Some(id.clone()),
        body: current_body(app),
        ..Brief::default()
    };

    let suggested_name = app.history.catalog.title(Kind::Kernel, id).to_owned();
    ask_for_name(app, suggested_name, brief);
}

/// The body of the open brief. A new brief is most likely for the same person.
fn current_body(app: &App) -> Option<Id> {
    app.open_brief.task()?.brief.body.clone()
}

fn ask_for_name(app: &mut App, suggested_name: String, brief: Brief) {
    let title = "Name of the new brief";
    app.open(Prompt::new(title, "", suggested_name, move |app, name| {
        save_and_open(app, name, brief.clone())
    }));
}

fn save_and_open(app: &mut App, name: &str, mut brief: Brief) -> Result<(), String> {
    let mut catalog = Catalog::clone(&app.history.catalog);
    let id = id_for(&catalog, Kind::Brief, name)?;
    name.clone_into(&mut brief.name);
    catalog.insert(id.clone(), brief);
    app.commit(format!("Started the brief {name}"), catalog)?;

    open(app, id);
    app.go(Screen::Compose);
    Ok(())
}
