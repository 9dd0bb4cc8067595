//! A form for any record, made from its kind's fields and checked after every key.

mod complete;
mod rows;
mod unsaved;
mod view;

use std::sync::Arc;

use ratatui::layout::Rect;
use tui_input::InputRequest;

use self::complete::Offer;
use self::rows::Row;
use super::prompt::complete_file;
use super::{Dialog, Hint, Input, Page, hints};
use crate::catalog::{
    Catalog, FieldInfo, Focus, Id, Key, Kind, Mistake, Record, Shape, Step, Value, is_word_char,
};
use crate::tui::action::{Action, Move, Place};
use crate::tui::app::App;
use crate::tui::ui::Ui;
use crate::tui::ui::entry::Entry;
use crate::tui::ui::list::Cursor;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;
use crate::tui::words;

const ID_HELP: &str = "What rules and files call it. Made from the name if left empty.";
const ID: FieldInfo = FieldInfo::new("id", ID_HELP, Shape::Id);
const GROUP: FieldInfo = FieldInfo::new("group", "The group that it is chosen from.", Shape::Id);
const PAGE: usize = 8;

#[derive(Clone)]
pub struct Form {
    title: String,
    /// For a new record, only its kind and perhaps its group are settled.
    key: Key,
    /// The record as it was when the form opened.
    before: Option<Record>,
    /// The component whose drawing a new component starts with.
    drawn_like: Option<Id>,
    /// The rows that name a new record come first; there are so many.
    naming: usize,
    rows: Vec<Row>,
    /// The record's fields that have no rows.
    unshown: Vec<(String, Value)>,
    cursor: Cursor,
    offer: Offer,
    mistakes: Vec<Mistake>,
    /// The record as typed, in a catalog of its own, if it can be read.
    draft: Option<(Key, Record, Arc<Catalog>)>,
    is_touched: bool,
    /// The row that was last typed in, until the cursor leaves it.
    typing_at: Option<usize>,
    /// Stands for the draft, to tell its previews apart.
    stamp: u64,
}

impl Form {
    /// A form for the record `key`. It starts from `value` if there is no such record yet.
    pub fn of(catalog: &Catalog, key: Key, value: Option<Value>) -> Form {
        let before = catalog.get(&key);
        let value = before.as_ref().map(Record::write).or(value);
        let mut form = Form {
            title: format!("Edit {}", words::record(catalog, &key)),
            rows: rows::table(key.kind.fields(), value.as_ref(), 0, catalog),
            key,
            before,
            drawn_like: None,
            naming: 0,
            unshown: Vec::new(),
            cursor: Cursor::default(),
            offer: Offer::default(),
            mistakes: Vec::new(),
            draft: None,
            is_touched: false,
            typing_at: None,
            stamp: 0,
        };
        form.check(catalog);
        form
    }

    /// A form for a new record that starts from `value`; a component starts in `group`.
    pub fn new(catalog: &Catalog, kind: Kind, group: &str, value: Option<Value>) -> Form {
        let mut form = Form::of(catalog, Key::new(kind, ""), value);
        form.title = format!("New {}", words::noun(kind));
        let mut naming = vec![Row::new(0, ID)];
        if kind == Kind::Component {
            let group =
                Row::new(0, GROUP.names(Kind::Group)).filled(Some(&Value::text(group)), catalog);
            naming.splice(0..0, group);
        }
        (form.naming, form.cursor.at) = (naming.len(), naming.len());
        form.rows.splice(0..0, naming);
        form.check(catalog);
        form
    }

    pub fn drawn_like(self, catalog: &Catalog, component: Id) -> Form {
        let mut form = Form {
            drawn_like: Some(component),
            ..self
        };
        form.check(catalog);
        form
    }

    /// Shows only the field `name` of a record that exists.
    pub fn only(mut self, catalog: &Catalog, name: &str, title: &str) -> Form {
        let value = self.before.as_ref().map(Record::write);
        self.unshown = value
            .map(|value| value.entries().to_vec())
            .unwrap_or_default();
        self.unshown.retain(|(field, _)| field != name);
        self.rows
            .retain(|row| row.path.first() == Some(&Step::key(name)));
        (self.title, self.cursor.at) = (title.to_owned(), usize::from(self.rows.len() > 1));
        self.check(catalog);
        self
    }

    /// Starts on the field `name`.
    pub fn at(mut self, name: &str) -> Form {
        self.cursor.at = self
            .rows
            .iter()
            .position(|row| row.key == name)
            .unwrap_or(self.cursor.at);
        if let Some(row) = self
            .rows
            .get_mut(self.cursor.at)
            .filter(|row| row.is_script())
        {
            row.entry.set_cursor(0);
        }
        self
    }

    /// The id that a new record would get from its name.
    fn made_id(&self) -> Option<Id> {
        Id::slug(self.rows.iter().find(|row| row.key == "name")?.entry.text())
    }

    fn typed_key(&self, catalog: &Catalog) -> Result<Key, Mistake> {
        let Some((word, groups)) = self.rows[..self.naming].split_last() else {
            return Ok(self.key.clone());
        };
        let at = |row: &Row, mistake: Mistake| mistake.at(row.path.clone(), Focus::Value);
        let kind = self.key.kind;
        let whole = |word: &str| match groups.first().map(|row| (row, row.entry.text().trim())) {
            Some((_, group)) if catalog.contains(Kind::Group, group) => Ok(Id::within(group, word)),
            Some((row, group)) => Err(at(row, catalog.unknown(Kind::Group, group))),
            None => Ok(Id::from(word)),
        };
        let refuse = |message: String| at(word, Mistake::new(message));
        let id = match (word.entry.text().trim(), self.made_id()) {
            ("", Some(made)) => catalog.free_id(kind, &whole(&made)?),
            ("", None) => return Err(refuse("give it a name or an id".to_owned())),
            (typed, _) => whole(&Id::parse(typed, 1).map_err(refuse)?)?,
        };
        match catalog.contains(kind, &id) {
            true => Err(refuse(format!(
                "there is already a {} `{id}`",
                words::noun(kind)
            ))),
            false => Ok(Key { kind, id }),
        }
    }

    fn check(&mut self, catalog: &Catalog) {
        let mut mistakes = Vec::new();
        let (naming, fields) = self.rows.split_at_mut(self.naming);
        naming
            .iter_mut()
            .for_each(|row| row.path = vec![Step::key(&row.key)]);
        let entries = rows::read(fields, &[], &mut mistakes);
        let value = Value::Table([self.unshown.as_slice(), &entries].concat());
        let key = self.typed_key(catalog).unwrap_or_else(|mistake| {
            mistakes.push(mistake);
            self.key.clone()
        });
        (self.draft, self.stamp) = (None, fastrand::u64(..));
        // A mistake in no field would only echo one that a row already has.
        let has_own = !mistakes.is_empty();
        let is_news = |mistake: &Mistake| !has_own || !mistake.path.is_empty();
        match Record::read(&key, &value) {
            Ok(record) => {
                let draft = self.with(catalog, &key, &record);
                mistakes.extend(draft.mistakes_of(&key, &record).into_iter().filter(is_news));
                self.draft = Some((key, record, Arc::new(draft)));
            }
            Err(unread) => mistakes.extend(unread.0.into_iter().filter(is_news)),
        }
        self.mistakes = mistakes;
        self.look_up(catalog);
    }

    fn with(&self, catalog: &Catalog, key: &Key, record: &Record) -> Catalog {
        let mut changed = catalog.clone();
        let mut siblings = catalog
            .components
            .keys()
            .filter(|_| key.kind == Kind::Component);
        let has_group = siblings.any(|id| id.group() == key.id.group());
        let last = catalog
            .components
            .keys()
            .rposition(|id| id.group() == key.id.group());
        let index = last
            .filter(|_| has_group)
            .map_or(usize::MAX, |last| last + 1);
        changed.insert_at(index, key.id.clone(), record.clone());
        if let Some(drawing) = self
            .drawn_like
            .as_ref()
            .and_then(|id| catalog.drawings.get(id))
        {
            changed.insert(key.id.clone(), Record::Drawing(Arc::clone(drawing)));
        }
        changed
    }

    fn look_up(&mut self, catalog: &Catalog) {
        self.typing_at.take_if(|at| *at != self.cursor.at);
        let row = self.rows.get(self.cursor.at).filter(|row| row.takes_text());
        self.offer = row
            .map(|row| complete::offer(catalog, &self.rows, row))
            .unwrap_or_default();
    }

    /// Whether typing now replaces the text under the cursor: a number, a group, or the name of a copy.
    fn is_offer(&self) -> bool {
        let is_name = self.naming > 0 && self.cursor.at == self.naming && !self.is_touched;
        let is_group = self.cursor.at + 1 < self.naming;
        let row = self
            .rows
            .get(self.cursor.at)
            .filter(|_| self.typing_at != Some(self.cursor.at));
        row.is_some_and(|row| is_name || is_group || matches!(row.info.shape, Shape::Number))
    }

    /// The row that shows `mistake`.
    fn row_of(&self, mistake: &Mistake) -> Option<usize> {
        let rows = self
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| mistake.path.starts_with(&row.path));
        rows.max_by_key(|(_, row)| row.path.len())
            .map(|(index, _)| index)
    }

    fn step(&mut self, step: Move) {
        let (at, count) = (self.cursor.at, self.rows.len());
        let mut change_line = |by| {
            self.rows
                .get_mut(at)
                .is_some_and(|row| row.entry.change_line(by))
        };
        match step {
            Move::Up if change_line(-1) => {}
            Move::Down if change_line(1) => {}
            Move::PageUp => self.cursor.set(at.saturating_sub(PAGE), count),
            Move::PageDown => self.cursor.set(at + PAGE, count),
            _ => self.cursor.step(step, count),
        }
    }

    fn next_field(&mut self) {
        let count = self.rows.len().max(1);
        let mut after = (1..=count).map(|by| (self.cursor.at + by) % count);
        let stops = |&at: &usize| {
            self.rows
                .get(at)
                .is_some_and(|r| r.is_leaf() || r.takes_members)
        };
        self.cursor.at = after.find(stops).unwrap_or(0);
    }

    fn take_offer(&mut self) -> bool {
        let name = self
            .offer
            .chosen
            .and_then(|chosen| self.offer.names.get(chosen));
        let Some((name, row)) = name.zip(self.rows.get_mut(self.cursor.at)) else {
            return false;
        };
        row.entry.replace(self.offer.word.clone(), name);
        true
    }

    /// Adds a member to the list or map under the cursor, and goes to it.
    fn add_member(&mut self, catalog: &Catalog) {
        self.take_offer();
        let at = self.cursor.at;
        let key = std::mem::take(&mut self.rows[at].entry)
            .text()
            .trim()
            .to_owned();
        let (depth, end) = (self.rows[at].depth, at + rows::extent(&self.rows[at..]));
        let is_same = |&n: &usize| self.rows[n].depth == depth + 1 && self.rows[n].key == key;
        let same = (at + 1..end).find(is_same).filter(|_| !key.is_empty());
        self.cursor.at = same.unwrap_or_else(|| {
            let member = self.rows[at].member(&key, None, catalog);
            self.rows.splice(end..end, member);
            end
        });
    }

    /// Gives `input` to the row under the cursor, and returns whether that may have changed it.
    fn edit(&mut self, input: Input, catalog: &Catalog) -> bool {
        let (at, is_offer) = (self.cursor.at, self.is_offer());
        let Some(row) = self.rows.get_mut(at) else {
            return false;
        };
        if is_offer
            && matches!(
                input,
                Input::Edit(InputRequest::InsertChar(_)) | Input::Paste(_)
            )
        {
            row.entry = Entry::default();
        }
        let starts_word =
            matches!(input, Input::Edit(InputRequest::InsertChar(c)) if is_word_char(c));
        if starts_word && self.typing_at != Some(at) {
            row.start_item();
        }
        self.typing_at = Some(at);
        let (choices, has_text) = (row.choices(), !row.entry.text().trim().is_empty());
        match input {
            Input::Action(Action::Toggle) | Input::Edit(_) if !choices.is_empty() => {
                let is_back = matches!(input, Input::Edit(InputRequest::GoToPrevChar));
                let now = choices
                    .iter()
                    .position(|word| *word == row.entry.text())
                    .unwrap_or(0);
                let next = (now + if is_back { choices.len() - 1 } else { 1 }) % choices.len();
                row.entry = Entry::new(choices[next]);
            }
            Input::Edit(request) if row.takes_text() => row.entry.edit(request),
            Input::Paste(text) if row.takes_text() => row.entry.paste(&text, row.is_script()),
            Input::Action(Action::Open) if row.is_script() => row.entry.paste("\n", true),
            Input::Action(Action::Open) if row.takes_members && (has_text || !row.takes_text()) => {
                self.add_member(catalog);
            }
            Input::Action(Action::Complete)
                if matches!(row.info.shape, Shape::Bytes) && has_text =>
            {
                complete_file(&mut row.entry);
            }
            Input::Action(action @ (Action::Complete | Action::Open)) => {
                let has_taken = self.take_offer();
                if !has_taken || action == Action::Open {
                    self.next_field();
                }
                return has_taken;
            }
            Input::Action(Action::Remove) if row.is_member && !(row.is_leaf() && has_text) => {
                self.rows.drain(at..at + rows::extent(&self.rows[at..]));
                self.cursor.set(at, self.rows.len());
            }
            Input::Action(Action::Remove) => row.entry = Entry::default(),
            _ => return false,
        }
        true
    }

    fn save(mut self: Box<Self>, app: &mut App) {
        self.check(&app.library.catalog);
        let Some((key, record, draft)) = self.draft.take_if(|_| self.mistakes.is_empty()) else {
            let first = self.mistakes.first();
            app.warn(format!(
                "Not saved: {}",
                first.map(Mistake::cause).unwrap_or_default()
            ));
            self.cursor.at = first
                .and_then(|first| self.row_of(first))
                .unwrap_or(self.cursor.at);
            self.is_touched = true;
            self.look_up(&app.library.catalog);
            return app.dialogs.push(self);
        };
        let (now, title) = (app.library.catalog.get(&key), words::record(&draft, &key));
        if now != self.before && now != Some(record) {
            let text = format!("The {title} was changed in another terminal while you edited it.");
            let mut again = self.clone();
            again.before = now;
            self.check(&app.library.catalog);
            app.dialogs.push(self);
            let page = Page::new("Replace the other change?", Prose::of(text, PLAIN));
            return app.open(page.asking(["replace", "go back"], |app| {
                app.dialogs.pop();
                again.save(app);
            }));
        }
        let said = format!(
            "{} {title}",
            if now.is_some() { "Changed" } else { "Added" }
        );
        match app.commit(said, Arc::unwrap_or_clone(draft)) {
            Ok(()) if now.is_none() => app.added(&key),
            Ok(()) => {}
            Err(mistakes) => {
                self.check(&app.library.catalog);
                app.dialogs.push(self);
                app.open(Page::new(
                    "Other records would break",
                    Prose::of(mistakes, PLAIN),
                ));
            }
        }
    }
}

impl Dialog for Form {
    fn places(&self) -> &'static [Place] {
        &[Place::Form]
    }

    fn takes_space(&self) -> bool {
        self.rows
            .get(self.cursor.at)
            .is_some_and(|row| !row.choices().is_empty())
    }

    fn unsaved(&self) -> Option<Value> {
        self.is_touched.then(|| self.to_value())
    }

    fn hints(&self) -> Vec<Hint> {
        let when = |applies: bool, label| if applies { label } else { "" };
        let row = self.rows.get(self.cursor.at);
        hints([
            (Action::Save, "save"),
            (Action::Back, "cancel"),
            (
                Action::Complete,
                if self.offer.chosen.is_some() {
                    "complete"
                } else {
                    "next field"
                },
            ),
            (
                Action::Next,
                when(!self.offer.names.is_empty(), "next name"),
            ),
            (Action::Toggle, when(self.takes_space(), "change")),
            (
                Action::Open,
                when(row.is_some_and(|row| row.takes_members), "add"),
            ),
            (Action::Remove, "clear"),
        ])
    }

    fn take(mut self: Box<Self>, input: Input, app: &mut App) {
        let catalog = Arc::clone(&app.library.catalog);
        match input {
            Input::Action(Action::Save) => return self.save(app),
            Input::Action(Action::Back) if !self.is_touched => return,
            Input::Action(Action::Back) => {
                app.dialogs.push(self);
                let text = Prose::of("What you typed in this form has not been saved.", PLAIN);
                let page = Page::new("Discard the changes?", text);
                return app.open(
                    page.asking(["discard", "go on editing"], |app| drop(app.dialogs.pop())),
                );
            }
            Input::Action(action @ (Action::Next | Action::Previous)) => {
                let Offer { names, chosen, .. } = &mut self.offer;
                let by = if action == Action::Next {
                    1
                } else {
                    names.len().saturating_sub(1)
                };
                *chosen = chosen
                    .map_or(0, |chosen| chosen + by)
                    .checked_rem(names.len());
            }
            Input::Action(Action::Move(step)) => {
                self.step(step);
                self.look_up(&catalog);
            }
            Input::Click(index) => {
                self.cursor.set(index, self.rows.len());
                self.look_up(&catalog);
            }
            input => {
                let texts = |form: &Form| -> Vec<String> {
                    form.rows
                        .iter()
                        .map(|row| row.entry.text().to_owned())
                        .collect()
                };
                let before = texts(&self);
                if self.edit(input, &catalog) && texts(&self) != before {
                    self.is_touched = true;
                    self.check(&catalog);
                } else {
                    self.look_up(&catalog);
                }
            }
        }
        app.dialogs.push(self);
    }

    fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &App) {
        view::draw(self, ui, area, app);
    }
}
