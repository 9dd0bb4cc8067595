//! What keys do on the catalog screen.

use super::detail::describe;
use crate::catalog::{Id, Key, Kind, Record};
use crate::printable::capitalised;
use crate::tui::action::{Action, Move, Screen};
use crate::tui::app::{App, Tone};
use crate::tui::dialog::{Choice, Form, Item, Page, Prompt};
use crate::tui::flows::{briefs, editor, import, quality, records};
use crate::tui::state::catalog::{KINDS, Sort};
use crate::tui::state::columns::Column;
use crate::tui::words::plural_noun;

const FILTER_HELP: &str =
    "A text that it must hold, or a comparison such as > 2.5. Leave it empty for no filter.";

/// Whether `action` means anything for the kind that is listed, and so belongs in the footer.
pub fn applies(app: &App, action: Action) -> bool {
    let kind = app.screens.catalog.kind();
    match action {
        Action::Compose => matches!(
            kind,
            Kind::Brief | Kind::Variant | Kind::Kernel | Kind::Body
        ),
        Action::Toggle | Action::SaveReport => kind == Kind::Variant,
        Action::Drawing => kind == Kind::Component,
        _ => true,
    }
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let browser = &mut app.screens.catalog;
    match action {
        Action::NextPane | Action::Move(Move::Right) => browser.show_next_kind(),
        Action::PreviousPane | Action::Move(Move::Left) => browser.show_previous_kind(),
        Action::Move(step) => browser.cursor.step(step, browser.rows.len()),
        Action::View => browser.preview_turn += 1,
        Action::Kinds => choose_kind(app),
        Action::Search => start_search(app),
        Action::Sort => choose_sort(app),
        Action::Filter => choose_filter(app),
        Action::Add => {
            let kind = browser.kind();
            let neighbour = browser.current().map(|(key, _)| key);
            records::create(app, kind, neighbour.as_ref());
        }
        _ => {
            let Some((key, record)) = browser.current() else {
                return Err("There is no record here: n creates one".into());
            };
            act_on_record(app, action, key, &record)?;
        }
    }
    Ok(())
}

fn act_on_record(app: &mut App, action: Action, key: Key, record: &Record) -> Result<(), String> {
    match (action, key.kind) {
        (Action::Edit, _) => app.open(Form::of(&app.history.catalog, key, None)),
        (Action::EditText, _) => editor::edit(app, &key)?,
        (Action::Copy, _) => records::copy(app, &key, record)?,
        (Action::Rename, _) => records::rename(app, key),
        (Action::Remove, _) => records::delete(app, key),
        (Action::Why, _) => records::show_users(app, &key),
        (Action::Compose, _) => compose_with(app, key.id, record)?,
        (Action::Toggle, Kind::Variant) => toggle_in_comparison(app, key.id)?,

        (Action::Quality, Kind::Variant) => quality::show(app)?,
        (Action::Quality, _) => app.open(Page::new(key.to_string(), describe(app, &key, record))),

        (Action::Attach, Kind::Component | Kind::Variant) => import::attach(app, &key),
        (Action::Attach, _) => {
            return Err("A picture goes with a component or a saved variant".into());
        }

        (Action::Drawing, Kind::Component | Kind::Drawing) => records::edit_drawing(app, &key.id),
        (Action::Drawing, _) => return Err("Only a component has a drawing".into()),

        _ => {}
    }
    Ok(())
}

/// Opens a brief, starts one from a saved variant or a kernel, or designs for a body.
fn compose_with(app: &mut App, id: Id, record: &Record) -> Result<(), String> {
    match record {
        Record::Brief(_) => briefs::open(app, id),
        Record::Variant(saved) => briefs::start_from_saved(app, &id, saved),
        Record::Kernel(kernel) => briefs::start_from_kernel(app, &id, kernel),
        Record::Body(_) => {
            briefs::design_for(app, id);
            app.go(Screen::Compose);
        }
        _ => return Err("A brief starts from a saved variant or a kernel".into()),
    }
    Ok(())
}

/// Puts the saved variant `id` in the comparison, or takes it out.
fn toggle_in_comparison(app: &mut App, id: Id) -> Result<(), String> {
    let mut compared = app.screens.compare.saved.clone();
    if let Some(index) = compared.iter().position(|other| *other == id) {
        compared.remove(index);
    } else {
        compared.push(id);
    }

    let message = format!("{} in the comparison: 2 shows it", compared.len());
    app.screens.compare.set_saved(compared)?;
    app.say(Tone::Done, message);
    Ok(())
}

fn choose_kind(app: &mut App) {
    let current = app.screens.catalog.kind();
    let items = KINDS.map(|kind| {
        let label = capitalised(plural_noun(kind));
        let count = app.history.catalog.count(kind).to_string();
        Item::new(kind, label, count).ticked(kind == current)
    });

    app.open(Choice::one("Kinds of record", items.into(), |app, kind| {
        app.screens.catalog.show_kind(kind);
    }));
}

fn start_search(app: &mut App) {
    app.open(Prompt::search(&app.screens.catalog.query, |app, query| {
        app.screens.catalog.set_query(query);
    }));
}

fn choose_sort(app: &mut App) {
    let browser = &app.screens.catalog;

    let mut items = Vec::new();
    for column in &browser.columns {
        let current = browser.sort_on(column);
        let sort = Sort {
            column: column.clone(),
            is_descending: current.is_some_and(|sort| !sort.is_descending),
        };
        let note = match current {
            Some(_) => "choose it again to reverse the order",
            None => "",
        };
        items.push(Item::new(Some(sort), &column.title, note).ticked(current.is_some()));
    }
    items.push(Item::new(None, "As written", ""));

    app.open(Choice::one("Sort by", items, |app, sort| {
        app.screens.catalog.set_sort(sort);
    }));
}

fn choose_filter(app: &mut App) {
    let columns = app.screens.catalog.columns.iter();
    let items = columns
        .map(|column| Item::new(column.clone(), &column.title, condition_on(app, column)))
        .collect();
    app.open(Choice::one("Filter by", items, ask_for_condition));
}

fn ask_for_condition(app: &mut App, column: Column) {
    let title = column.title.clone();
    let current = condition_on(app, &column);
    app.open(Prompt::new(
        title,
        FILTER_HELP,
        current,
        move |app, text| {
            app.screens.catalog.set_filter(&column, text);
            Ok(())
        },
    ));
}

/// The condition of the filter on `column`, which is empty if there is none.
fn condition_on(app: &App, column: &Column) -> String {
    let filter = app.screens.catalog.filter_on(column);
    filter.map_or_else(String::new, |filter| filter.condition.clone())
}
