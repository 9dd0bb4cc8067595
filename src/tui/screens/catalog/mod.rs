//! Catalog: every record, kind by kind, with its detail and its preview.

mod columns;
mod view;

use std::collections::HashMap;
use std::sync::Arc;

use self::columns::Column;
pub use self::view::draw;
use crate::catalog::{Catalog, Id, Key, Kind, Record};
use crate::design::Recalled;
use crate::design::quality::Profile;
use crate::tui::action::{Action, Move, Screen};
use crate::tui::app::{App, Tone};
use crate::tui::desk::Piece;
use crate::tui::dialog::{Choice, Form, Item, Page, Prompt};
use crate::tui::flows::{briefs, editor, import, records, variants};
use crate::tui::ui::capitalised;
use crate::tui::ui::list::{Cursor, search};
use crate::tui::words;
use crate::tui::work::{Job, Pulse, Work};

/// What a designer looks for most comes first.
const KINDS: [Kind; 18] = {
    use Kind::*;
    [
        Component, Rule, Brief, Variant, Kernel, Group, Assortment, Body, Measure, Colour, Palette,
        RuleSet, Resource, Indicator, Template, Picture, Drawing, Block,
    ]
};

#[derive(Default)]
pub struct Browser {
    turned_to: Option<Kind>,
    pub cursor: Cursor,
    query: String,
    /// The column, and whether the largest come first.
    sort: Option<(Column, bool)>,
    filters: Vec<(Column, String)>,
    columns: Vec<Column>,
    /// The positions in the catalog of the records that pass the filters, sorted.
    passed: Vec<usize>,
    /// What a search looks through, for each of `passed`; made when it is first needed.
    texts: Vec<String>,
    rows: Vec<usize>,
    /// The catalog that the positions are for; `None` when they must be found anew.
    catalog: Option<Arc<Catalog>>,
    /// Where the cursor was in each kind.
    left_at: HashMap<Kind, Id>,
    /// How often the preview was turned.
    turn: usize,
    /// Why saved variants are out of date.
    marks: Work<u64, HashMap<Id, Vec<String>>>,
}

impl Browser {
    pub fn kind(&self) -> Kind {
        self.turned_to.unwrap_or(KINDS[0])
    }

    fn current(&self) -> Option<(Key, Record)> {
        let (id, record) = self
            .catalog
            .as_ref()?
            .at(self.kind(), *self.rows.get(self.cursor.at)?)?;
        Some((
            Key {
                kind: self.kind(),
                id: id.clone(),
            },
            record,
        ))
    }

    fn marks_of(&self, id: &Id) -> &[String] {
        let marks = self.marks.latest().filter(|_| self.kind() == Kind::Variant);
        marks
            .and_then(|marks| marks.get(id))
            .map_or(&[], Vec::as_slice)
    }

    /// Has the rows found anew, with the cursor on the same record if that is still among them.
    fn unsettle(&mut self) {
        self.left_at
            .extend(self.current().map(|(key, _)| (key.kind, key.id)));
        self.catalog = None;
    }

    pub fn turn_to(&mut self, kind: Kind) {
        self.unsettle();
        (self.turned_to, self.cursor, self.turn) = (Some(kind), Cursor::default(), 0);
        (self.query, self.sort, self.filters) = Default::default();
    }

    /// Returns whether there was a search or a filter.
    pub fn clear_search(&mut self) -> bool {
        self.unsettle();
        !std::mem::take(&mut self.query).is_empty() || self.filters.pop().is_some()
    }

    fn settle(&mut self, catalog: &Arc<Catalog>) {
        let kind = self.kind();
        let entry = |column: &Column, at| {
            catalog
                .at(kind, at)
                .map(|(id, r)| column.entry(catalog, id, &r))
        };
        let passes = |&at: &usize| {
            self.filters
                .iter()
                .all(|(column, filter)| entry(column, at).is_some_and(|e| e.passes(filter)))
        };
        self.passed = (0..catalog.count(kind)).filter(passes).collect();
        if let Some((column, is_descending)) = &self.sort {
            self.passed
                .sort_by_cached_key(|&at| entry(column, at).map(columns::Entry::folded));
            if *is_descending {
                self.passed.reverse();
            }
        }
        (self.columns, self.texts) = (columns::of(catalog, kind), Vec::new());
        self.catalog = Some(Arc::clone(catalog));
        self.narrow();
        let left_at = self
            .left_at
            .get(&kind)
            .and_then(|id| catalog.index_of(kind, id));
        let same = self.rows.iter().position(|&at| Some(at) == left_at);
        self.cursor
            .set(same.unwrap_or(self.cursor.at), self.rows.len());
    }

    fn narrow(&mut self) {
        let Some(catalog) = self
            .catalog
            .as_ref()
            .filter(|_| !self.query.trim().is_empty())
        else {
            return self.rows.clone_from(&self.passed);
        };
        if self.texts.is_empty() {
            let kind = self.kind();
            let records = self.passed.iter().filter_map(|&at| catalog.at(kind, at));
            self.texts.extend(records.map(|(id, record)| match &record {
                Record::Rule(rule) => {
                    [&rule.name, id.as_str(), &rule.why, rule.require.text()].join(" ")
                }
                _ => [record.name(), id].join(" "),
            }));
        }
        self.rows = search(&self.query, &self.texts)
            .into_iter()
            .map(|index| self.passed[index])
            .collect();
    }
}

pub fn refresh(app: &mut App, pulse: &Pulse) {
    let (browser, catalog) = (&mut app.screens.catalog, &app.library.catalog);
    if !browser
        .catalog
        .as_ref()
        .is_some_and(|own| Arc::ptr_eq(own, catalog))
    {
        browser.unsettle();
        browser.settle(catalog);
    }
    if browser.kind() != Kind::Variant {
        return browser.marks.rest();
    }
    browser.marks.want(app.library.revision, pulse, || {
        let catalog = Arc::clone(catalog);
        move |job: &Job<_>| {
            let saved = catalog.variants.iter().take_while(|_| !job.stop.is_due());
            let marks = |saved| {
                Recalled::new(&catalog, saved).map_or_else(|all| vec![all.to_string()], |r| r.marks)
            };
            Ok(saved
                .map(|(id, saved)| (id.clone(), marks(saved)))
                .collect())
        }
    });
}

/// Goes to the catalog, with the cursor on `key`.
pub fn reveal(app: &mut App, key: &Key) {
    let browser = &mut app.screens.catalog;
    browser.turn_to(key.kind);
    browser.left_at.insert(key.kind, key.id.clone());
    app.go(Screen::Catalog);
}

pub fn piece(app: &App) -> Option<Piece> {
    let (key, _) = app
        .screens
        .catalog
        .current()
        .filter(|(key, _)| key.kind == Kind::Variant)?;
    Profile::saved(&app.library.catalog, &key.id)
        .ok()
        .as_ref()
        .map(Piece::from)
}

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
    let (browser, catalog) = (&mut app.screens.catalog, Arc::clone(&app.library.catalog));
    let (kind, current) = (browser.kind(), browser.current());
    let place = KINDS.iter().position(|&other| other == kind).unwrap_or(0);
    match action {
        Action::NextPane | Action::Move(Move::Right) => {
            browser.turn_to(KINDS[(place + 1) % KINDS.len()])
        }
        Action::PreviousPane | Action::Move(Move::Left) => {
            browser.turn_to(KINDS[(place + KINDS.len() - 1) % KINDS.len()]);
        }
        Action::Move(step) => browser.cursor.step(step, browser.rows.len()),
        Action::View => browser.turn += 1,
        Action::Kinds => {
            let item = |own| {
                Item::new(
                    own,
                    capitalised(words::nouns(own)),
                    catalog.count(own).to_string(),
                )
            };
            let items = KINDS.map(|own| item(own).ticked(own == kind)).into();
            app.open(Choice::one("Kinds of record", items, |app, kind| {
                app.screens.catalog.turn_to(kind)
            }));
        }
        Action::Search => {
            let prompt = Prompt::search(&browser.query, |app, query| {
                let browser = &mut app.screens.catalog;
                (browser.query, browser.cursor.at) = (query.to_owned(), 0);
                browser.narrow();
            });
            app.open(prompt);
        }
        Action::Sort => choose_sort(app),
        Action::Filter => choose_filter(app),
        Action::Add => records::create(app, kind, current.map(|(key, _)| key).as_ref()),
        _ => {
            let (key, record) = current.ok_or("There is no record here: n creates one")?;
            act_on(app, action, key, &record)?;
        }
    }
    Ok(())
}

fn act_on(app: &mut App, action: Action, key: Key, record: &Record) -> Result<(), String> {
    let catalog = Arc::clone(&app.library.catalog);
    match (action, record) {
        (Action::Edit, _) => app.open(Form::of(&catalog, key, None)),
        (Action::EditText, _) => editor::edit(app, &key)?,
        (Action::Copy, _) => records::copy(app, &key, record)?,
        (Action::Rename, _) => records::rename(app, key),
        (Action::Remove, _) => records::delete(app, key),
        (Action::Why, _) => records::show_users(app, &key),
        (Action::Quality, Record::Variant(_)) => variants::show_quality(app)?,
        (Action::Quality, _) => {
            app.open(Page::new(key.to_string(), view::detail(app, &key, record)))
        }
        (Action::Attach, Record::Component(_) | Record::Variant(_)) => import::attach(app, key),
        (Action::Attach, _) => {
            return Err("A picture goes with a component or a saved variant".into());
        }
        (Action::Drawing, Record::Component(_) | Record::Drawing(_)) => records::draw(app, &key.id),
        (Action::Drawing, _) => return Err("Only a component has a drawing".into()),
        (Action::Compose, Record::Brief(_)) => briefs::take_up(app, key.id),
        (Action::Compose, Record::Variant(saved)) => briefs::start_from_saved(app, &key.id, saved),
        (Action::Compose, Record::Kernel(kernel)) => {
            briefs::start_from_kernel(app, &key.id, kernel)
        }
        (Action::Compose, Record::Body(_)) => {
            briefs::design_for(app, key.id);
            app.go(Screen::Compose);
        }
        (Action::Compose, _) => {
            return Err("A brief starts from a saved variant or a kernel".into());
        }
        (Action::Toggle, Record::Variant(_)) => {
            let mut saved = app.screens.compare.saved.clone();
            match saved.iter().position(|id| *id == key.id) {
                Some(index) => drop(saved.remove(index)),
                None => saved.push(key.id),
            }
            let said = format!("{} in the comparison: 2 shows it", saved.len());
            app.screens.compare.set_saved(saved)?;
            app.say(Tone::Done, said);
        }
        _ => {}
    }
    Ok(())
}

fn choose_sort(app: &mut App) {
    let browser = &app.screens.catalog;
    let item = |column: &Column| {
        let is_rising = browser.sort == Some((column.clone(), false));
        let is_sorted = browser.sort.as_ref().is_some_and(|(own, _)| own == column);
        let note = if is_sorted {
            "choose it again to reverse the order"
        } else {
            ""
        };
        Item::new(Some((column.clone(), is_rising)), &column.title, note).ticked(is_sorted)
    };
    let items = browser
        .columns
        .iter()
        .map(item)
        .chain([Item::new(None, "As written", "")])
        .collect();
    app.open(Choice::one("Sort by", items, |app, sort| {
        let browser = &mut app.screens.catalog;
        browser.left_at.remove(&browser.kind());
        (browser.sort, browser.catalog, browser.cursor.at) = (sort, None, 0);
    }));
}

fn choose_filter(app: &mut App) {
    let browser = &app.screens.catalog;
    let item = |column: &Column| {
        let filter = browser.filters.iter().find(|(own, _)| own == column);
        let filter = filter.map(|(_, filter)| filter.clone()).unwrap_or_default();
        Item::new((column.clone(), filter.clone()), &column.title, filter)
    };
    let items = browser.columns.iter().map(item).collect();
    app.open(Choice::one("Filter by", items, |app, (column, offer): (Column, String)| {
        let help = "A text that it must hold, or a comparison such as > 2.5. Leave it empty for \
                    no filter.";
        app.open(Prompt::new(column.title.clone(), help, offer, move |app, text| {
            let browser = &mut app.screens.catalog;
            browser.unsettle();
            browser.filters.retain(|(own, _)| *own != column);
            browser.filters.extend((!text.is_empty()).then(|| (column.clone(), text.to_owned())));
            Ok(())
        }));
    }));
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_kind_can_be_browsed() {
        let mut kinds = super::KINDS;
        kinds.sort();
        assert_eq!(kinds, super::Kind::ALL);
    }
}
