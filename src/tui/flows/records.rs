//! Finding, making, renaming and deleting records of any kind.

use std::sync::Arc;

use crate::catalog::{Catalog, Id, Key, Kind, Record, Step, Value};
use crate::printable::counted;
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Choice, Form, Item, Page, Prompt};
use crate::tui::screens::catalog::reveal;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::WARN;
use crate::tui::words::{self, noun};

const MOST_LISTED: usize = 200;

fn item(catalog: &Catalog, key: Key) -> Item<Key> {
    let label = match key.kind {
        Kind::Rule => words::rule_title(catalog, &key.id),
        _ => catalog.title(key.kind, &key.id).to_owned(),
    };
    let note = [noun(key.kind), &key.id].join(" ");
    Item::new(key, label, note)
}

fn choose_to_show(app: &mut App, title: String, keys: impl Iterator<Item = Key>) {
    let items = keys.map(|key| item(&app.library.catalog, key)).collect();
    app.open(Choice::one(title, items, |app, key| reveal(app, &key)));
}

pub fn find(app: &mut App) {
    let catalog = Arc::clone(&app.library.catalog);
    choose_to_show(
        app,
        "Find any record".to_owned(),
        catalog.all().map(|(key, _)| key),
    );
}

pub fn show_users(app: &mut App, key: &Key) {
    let (users, title) = (
        app.library.catalog.users(key),
        words::record(&app.library.catalog, key),
    );
    if users.is_empty() {
        return app.say(Tone::Hint, format!("Nothing uses the {title}"));
    }
    choose_to_show(app, format!("Where the {title} is used"), users.into_iter());
}

/// A new component starts in the group of the one `near` it.
pub fn create(app: &mut App, kind: Kind, near: Option<&Key>) {
    let catalog = Arc::clone(&app.library.catalog);
    if kind == Kind::Drawing {
        let mut items = Item::records(&catalog, Kind::Component, |_| false);
        items.retain(|item| !catalog.contains(Kind::Drawing, &item.value));
        return app.open(Choice::one(
            "A drawing of which component?",
            items,
            |app, id| draw(app, &id),
        ));
    }
    let garment = app
        .desk
        .task()
        .and_then(|task| task.brief.garments.first())
        .filter(|_| kind == Kind::Rule);
    let value = garment.map(|id| {
        Value::Table(vec![(
            "assortments".to_owned(),
            Value::List(vec![Value::text(id)]),
        )])
    });
    app.open(Form::new(
        &catalog,
        kind,
        near.map_or("", |key| key.id.group()),
        value,
    ));
}

pub fn copy(app: &mut App, key: &Key, record: &Record) -> Result<(), String> {
    if key.kind == Kind::Drawing {
        return Err(
            "A drawing is copied with its component, or by D on a component that has none".into(),
        );
    }
    let (catalog, mut value) = (&app.library.catalog, record.write());
    let name = Value::Text(format!("{} copy", catalog.title(key.kind, &key.id)));
    match (value.at_mut(&[Step::key("name")]), name) {
        (Some(own), name) => *own = name,
        (None, name) => {
            value = Value::Table([&[("name".to_owned(), name)], value.entries()].concat())
        }
    }
    let form = Form::new(catalog, key.kind, key.id.group(), Some(value));
    let form = if key.kind == Kind::Component {
        form.drawn_like(catalog, key.id.clone())
    } else {
        form
    };
    app.open(form);
    Ok(())
}

/// Edits the drawing of the component `id`. A new one may start as a copy of another.
pub fn draw(app: &mut App, id: &Id) {
    let (catalog, key) = (
        Arc::clone(&app.library.catalog),
        Key::new(Kind::Drawing, id),
    );
    if catalog.contains(Kind::Drawing, id) {
        return app.open(Form::of(&catalog, key, None).starting_on("script"));
    }
    let siblings = catalog
        .records(Kind::Drawing)
        .filter(|(other, _)| other.group() == id.group());
    let item = |(other, record): (&Id, Record)| {
        Item::new(
            Some(record.write()),
            catalog.title(Kind::Component, other),
            "",
        )
    };
    let items = siblings
        .map(item)
        .chain([Item::new(None, "Nothing", "an empty script")])
        .collect();
    app.open(Choice::one(
        "Start from the drawing of",
        items,
        |app, value| {
            app.open(Form::of(&app.library.catalog, key, value).starting_on("script"));
        },
    ));
}

pub fn rename(app: &mut App, key: Key) {
    // A drawing goes by its component's id.
    let key = if key.kind == Kind::Drawing {
        Key {
            kind: Kind::Component,
            ..key
        }
    } else {
        key
    };
    let help = "Every rule, brief and record that names it follows. Its shown name is in its form.";
    let (title, offer) = (format!("New id of {key}"), key.id.word().to_owned());
    app.open(Prompt::new(title, help, offer, move |app, word| {
        let renamed = app
            .library
            .catalog
            .renamed(&key, word)
            .map_err(|all| all.to_string())?;
        app.commit(format!("Renamed {key} to {word}"), renamed)?;
        let id = if key.kind == Kind::Component {
            Id::within(key.id.group(), word)
        } else {
            word.into()
        };
        reveal(app, &Key { kind: key.kind, id });
        Ok(())
    }));
}

fn list(prose: &mut Prose, catalog: &Catalog, keys: &[Key]) {
    keys.iter()
        .take(MOST_LISTED)
        .for_each(|key| _ = prose.bullet(words::record(catalog, key)));
    if keys.len() > MOST_LISTED {
        prose.muted(format!("and {} more", keys.len() - MOST_LISTED));
    }
}

pub fn delete(app: &mut App, key: Key) {
    let (catalog, mut prose) = (Arc::clone(&app.library.catalog), Prose::default());
    let (title, parts, (_, doomed)) = (
        words::record(&catalog, &key),
        catalog.parts(&key),
        catalog.without(&key),
    );
    let mut users = catalog.users(&key);
    users.retain(|user| !parts.contains(user) && !doomed.contains(user));
    let staying = |kinds: &[Kind]| -> Vec<Key> {
        users
            .iter()
            .filter(|user| kinds.contains(&user.kind))
            .cloned()
            .collect()
    };
    let (saved, scripts) = (
        staying(&[Kind::Variant]),
        staying(&[Kind::Block, Kind::Drawing]),
    );
    if !doomed.is_empty() {
        let count = counted(doomed.len(), "record");
        prose.styled(
            format!("{count} cannot stand without it, and would be deleted too:"),
            WARN,
        );
        list(&mut prose, &catalog, &doomed);
    }
    for (keys, heading) in [
        (&parts, "These belong to it, and go with it:"),
        (&saved, "These name it, and stay:"),
        (
            &scripts,
            "These draw differently for it. They stay, and Check shows the lines to mend:",
        ),
    ] {
        if !keys.is_empty() {
            list(prose.gap().plain(heading), &catalog, keys);
        }
    }
    if doomed.is_empty() {
        prose.gap().plain("Nothing else depends on it.");
    }
    prose.muted("u undoes a deletion.");
    let yes = if doomed.is_empty() {
        "delete"
    } else {
        "delete them all"
    };
    app.open(
        Page::new(format!("Delete the {title}?"), prose).asking([yes, "keep"], move |app| {
            match app.library.catalog.without(&key) {
                (rest, now) if now == doomed => {
                    let more = Some(doomed.len())
                        .filter(|&more| more > 0)
                        .map(|more| format!(" and {more} more"));
                    let said = format!("Deleted the {title}{}", more.unwrap_or_default());
                    app.commit(said, rest)
                        .unwrap_or_else(|cause| app.warn(cause));
                }
                // Another terminal has changed what depends on it.
                _ => delete(app, key),
            }
        }),
    );
}
