//! Finding, creating, copying, renaming and deleting records of any kind.

use crate::catalog::{Catalog, Id, Key, Kind, Record, Step, Value};
use crate::printable::counted;
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Choice, Form, Item, Page, Prompt};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::WARN;
use crate::tui::words::{self, noun};

/// The question before a deletion names at most this many records under each heading.
const MAX_LISTED_RECORDS: usize = 200;

/// Lists every record, to show the chosen one in the catalog.
pub fn find(app: &mut App) {
    let keys = app.history.catalog.all().map(|(key, _)| key).collect();
    choose_and_show(app, "Find any record", keys);
}

/// Lists the records that refer to `key`, to show the chosen one in the catalog.
pub fn show_users(app: &mut App, key: &Key) {
    let users = app.history.catalog.users(key);
    let title = words::record(&app.history.catalog, key);
    if users.is_empty() {
        app.say(Tone::Hint, format!("Nothing uses the {title}"));
    } else {
        choose_and_show(app, &format!("Where the {title} is used"), users);
    }
}

fn choose_and_show(app: &mut App, title: &str, keys: Vec<Key>) {
    let catalog = &app.history.catalog;

    let mut items = Vec::new();
    for key in keys {
        let label = match key.kind {
            Kind::Rule => words::rule_title(catalog, &key.id),
            _ => catalog.title(key.kind, &key.id).to_owned(),
        };
        let note = [noun(key.kind), &key.id].join(" ");
        items.push(Item::new(key, label, note));
    }

    app.open(Choice::one(title, items, |app, key| {
        app.show_in_catalog(&key)
    }));
}

/// Opens a form for a new record. A component starts in the group of its `neighbour`.
pub fn create(app: &mut App, kind: Kind, neighbour: Option<&Key>) {
    if kind == Kind::Drawing {
        choose_component_to_draw(app);
        return;
    }

    let initial = match kind {
        Kind::Rule => rule_for_open_brief(app),
        _ => None,
    };
    let group = neighbour.map_or("", |key| key.id.group());
    app.open(Form::new(&app.history.catalog, kind, group, initial));
}

/// The fields of a new rule that applies to the first garment of the open brief.
fn rule_for_open_brief(app: &App) -> Option<Value> {
    let garment = app.open_brief.task()?.brief.garments.first()?;
    let assortments = Value::List(vec![Value::text(garment)]);
    Some(Value::Table(vec![("assortments".to_owned(), assortments)]))
}

fn choose_component_to_draw(app: &mut App) {
    let catalog = &app.history.catalog;
    let mut items = Item::records(catalog, Kind::Component, |_| false);
    items.retain(|item| !catalog.contains(Kind::Drawing, &item.value));

    let title = "A drawing of which component?";
    app.open(Choice::one(title, items, |app, id| edit_drawing(app, &id)));
}

/// Edits the drawing of `component`. A new one may start as a copy of another in the same group.
pub fn edit_drawing(app: &mut App, component: &Id) {
    let catalog = &app.history.catalog;
    let key = Key::new(Kind::Drawing, component);
    if catalog.contains(Kind::Drawing, component) {
        open_drawing_form(app, key, None);
        return;
    }

    let mut items = Vec::new();
    for (other, drawing) in catalog.records(Kind::Drawing) {
        if other.group() == component.group() {
            let label = catalog.title(Kind::Component, other);
            items.push(Item::new(Some(drawing.write()), label, ""));
        }
    }
    items.push(Item::new(None, "Nothing", "an empty script"));

    let title = "Start from the drawing of";
    app.open(Choice::one(title, items, |app, initial| {
        open_drawing_form(app, key, initial);
    }));
}

fn open_drawing_form(app: &mut App, key: Key, initial: Option<Value>) {
    app.open(Form::of(&app.history.catalog, key, initial).starting_on("script"));
}

/// Opens a form for a new record that starts as a copy of `record`.
pub fn copy(app: &mut App, key: &Key, record: &Record) -> Result<(), String> {
    if key.kind == Kind::Drawing {
        return Err(
            "A drawing is copied with its component, or by D on a component that has none".into(),
        );
    }

    let catalog = &app.history.catalog;
    let name = format!("{} copy", catalog.title(key.kind, &key.id));
    let fields = with_name(record.write(), name);

    let mut form = Form::new(catalog, key.kind, key.id.group(), Some(fields));
    if key.kind == Kind::Component {
        form = form.drawn_like(catalog, key.id.clone());
    }
    app.open(form);
    Ok(())
}

/// The `fields` of a record, with its name replaced or added.
fn with_name(mut fields: Value, name: String) -> Value {
    if let Some(old_name) = fields.at_mut(&[Step::key("name")]) {
        *old_name = Value::Text(name);
        return fields;
    }

    let mut entries = vec![("name".to_owned(), Value::Text(name))];
    entries.extend_from_slice(fields.entries());
    Value::Table(entries)
}

/// Asks for a new id for the record `key`, and changes every reference to it.
pub fn rename(app: &mut App, mut key: Key) {
    // A drawing has its component's id, so it is the component that is renamed.
    if key.kind == Kind::Drawing {
        key.kind = Kind::Component;
    }

    let title = format!("New id of {key}");
    let help = "Every rule, brief and record that names it follows. Its shown name is in its form.";
    let old_word = key.id.word().to_owned();
    app.open(Prompt::new(title, help, old_word, move |app, word| {
        commit_rename(app, &key, word)
    }));
}

fn commit_rename(app: &mut App, key: &Key, word: &str) -> Result<(), String> {
    let renamed = app.history.catalog.renamed(key, word);
    let renamed = renamed.map_err(|mistakes| mistakes.to_string())?;
    app.commit(format!("Renamed {key} to {word}"), renamed)?;

    let id = match key.kind {
        Kind::Component => Id::within(key.id.group(), word),
        _ => Id::from(word),
    };
    app.show_in_catalog(&Key { kind: key.kind, id });
    Ok(())
}

/// Says what deleting the record `key` would do to the others, and asks whether to go ahead.
pub fn delete(app: &mut App, key: Key) {
    let catalog = &app.history.catalog;
    let title = words::record(catalog, &key);
    let (_, dependants) = catalog.without(&key);
    let consequences = describe_deletion(catalog, &key, &dependants);

    let yes_label = if dependants.is_empty() {
        "delete"
    } else {
        "delete them all"
    };
    let page = Page::new(format!("Delete the {title}?"), consequences);
    app.open(page.asking([yes_label, "keep"], move |app| {
        commit_deletion(app, key, &title, &dependants);
    }));
}

/// Deletes `key` with its dependants, provided that they are still the ones in `agreed`.
fn commit_deletion(app: &mut App, key: Key, title: &str, agreed: &[Key]) {
    let (remaining, dependants) = app.history.catalog.without(&key);
    if dependants != agreed {
        // Another terminal has changed what depends on it, so the question is put again.
        delete(app, key);
        return;
    }

    let description = match dependants.len() {
        0 => format!("Deleted the {title}"),
        count => format!("Deleted the {title} and {count} more"),
    };
    if let Err(cause) = app.commit(description, remaining) {
        app.warn(cause);
    }
}

/// What happens to other records if `key` goes. Its `dependants` cannot exist without it.
fn describe_deletion(catalog: &Catalog, key: &Key, dependants: &[Key]) -> Prose {
    let parts = catalog.parts(key);

    // Saved variants and drawing scripts may go on naming a record that has gone.
    let mut saved_variants = Vec::new();
    let mut scripts = Vec::new();
    for user in catalog.users(key) {
        let stays = !parts.contains(&user) && !dependants.contains(&user);
        match user.kind {
            Kind::Variant if stays => saved_variants.push(user),
            Kind::Block | Kind::Drawing if stays => scripts.push(user),
            _ => {}
        }
    }

    let mut prose = Prose::default();
    if !dependants.is_empty() {
        let count = counted(dependants.len(), "record");
        let warning = format!("{count} cannot stand without it, and would be deleted too:");
        prose.styled(warning, WARN);
        list_records(&mut prose, catalog, dependants);
    }

    let sections = [
        ("These belong to it, and go with it:", parts),
        ("These name it, and stay:", saved_variants),
        (
            "These draw differently for it. They stay, and Check shows the lines to mend:",
            scripts,
        ),
    ];
    for (heading, keys) in sections {
        if !keys.is_empty() {
            prose.gap().plain(heading);
            list_records(&mut prose, catalog, &keys);
        }
    }

    if dependants.is_empty() {
        prose.gap().plain("Nothing else depends on it.");
    }
    prose.muted("u undoes a deletion.");
    prose
}

fn list_records(prose: &mut Prose, catalog: &Catalog, keys: &[Key]) {
    for key in keys.iter().take(MAX_LISTED_RECORDS) {
        prose.bullet(words::record(catalog, key));
    }
    if keys.len() > MAX_LISTED_RECORDS {
        prose.muted(format!("and {} more", keys.len() - MAX_LISTED_RECORDS));
    }
}
