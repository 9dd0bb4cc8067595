//! What a form holds, how it opens, and how what is typed in it is checked.

use std::sync::Arc;

use super::complete::Completions;
use super::rows::{self, Row};
use crate::catalog::{
    Catalog, FieldInfo, Focus, Id, Key, Kind, Mistake, Record, Shape, Step, Value,
};
use crate::tui::ui::list::Cursor;
use crate::tui::words;

const ID_HELP: &str = "What rules and files call it. Made from the name if left empty.";
const ID_FIELD: FieldInfo = FieldInfo::new("id", ID_HELP, Shape::Id);
const GROUP_HELP: &str = "The group that it is chosen from.";
const GROUP_FIELD: FieldInfo = FieldInfo::new("group", GROUP_HELP, Shape::Id);

/// A record that is being edited or created.
#[derive(Clone)]
pub struct Form {
    pub(super) title: String,
    /// The record's key. A new record has an empty id here, and takes its id from the key rows.
    pub(super) key: Key,
    /// The record as it was when the form opened, to notice a change from another terminal.
    pub(super) original: Option<Record>,
    /// The component whose drawing a new component starts with.
    pub(super) drawn_like: Option<Id>,
    /// How many of the first rows give a new record its key: the id, after a component's group.
    /// It is 0 for a record that has a key already.
    pub(super) key_rows: usize,
    pub(super) rows: Vec<Row>,
    /// The fields that the form does not show. They are saved as they were.
    pub(super) hidden_fields: Vec<(String, Value)>,
    pub(super) cursor: Cursor,
    pub(super) completions: Completions,
    pub(super) mistakes: Vec<Mistake>,
    /// Present if the rows can be read as a record, even one with mistakes.
    pub(super) parsed: Option<Parsed>,
    /// Whether the user has changed anything or tried to save. Mistakes are hidden until then.
    pub(super) is_touched: bool,
    /// The row that was last typed in, until the cursor leaves it.
    pub(super) typing_row: Option<usize>,
    /// A random number that changes with `parsed`. Previews are cached under it.
    pub(super) preview_key: u64,
}

/// The record that the rows describe.
#[derive(Clone)]
pub(super) struct Parsed {
    pub key: Key,
    pub record: Record,
    /// The catalog as it would be if the form were saved.
    pub catalog: Arc<Catalog>,
}

/// Opening a form.
impl Form {
    /// A form for the record `key`. It starts from `value` if there is no such record yet.
    pub fn of(catalog: &Catalog, key: Key, value: Option<Value>) -> Form {
        let original = catalog.get(&key);
        let value = original.as_ref().map(Record::write).or(value);

        let mut form = Form {
            title: format!("Edit {}", words::record(catalog, &key)),
            rows: rows::for_fields(key.kind.fields(), value.as_ref(), 0, catalog),
            key,
            original,
            drawn_like: None,
            key_rows: 0,
            hidden_fields: Vec::new(),
            cursor: Cursor::default(),
            completions: Completions::default(),
            mistakes: Vec::new(),
            parsed: None,
            is_touched: false,
            typing_row: None,
            preview_key: 0,
        };
        form.check(catalog);
        form
    }

    /// A form for a new record that starts from `value`. A component starts in `group`.
    pub fn new(catalog: &Catalog, kind: Kind, group: &str, value: Option<Value>) -> Form {
        let mut key_rows = Vec::new();
        if kind == Kind::Component {
            let group_row = Row::new(0, GROUP_FIELD.names(Kind::Group));
            key_rows.extend(group_row.expand(Some(&Value::text(group)), catalog));
        }
        key_rows.push(Row::new(0, ID_FIELD));

        // The cursor starts below the key rows, since the id is usually made from the name.
        let mut form = Form::of(catalog, Key::new(kind, ""), value);
        form.title = format!("New {}", words::noun(kind));
        form.key_rows = key_rows.len();
        form.cursor.at = key_rows.len();
        form.rows.splice(0..0, key_rows);
        form.check(catalog);
        form
    }

    /// Gives a new component a copy of the drawing of `component`.
    pub fn drawn_like(mut self, catalog: &Catalog, component: Id) -> Form {
        self.drawn_like = Some(component);
        self.check(catalog);
        self
    }

    /// Shows only the field `name` of a record that exists.
    pub fn only(mut self, catalog: &Catalog, name: &str, title: &str) -> Form {
        if let Some(original) = &self.original {
            self.hidden_fields = original.write().entries().to_vec();
            self.hidden_fields.retain(|(field, _)| field != name);
        }
        let field = Step::key(name);
        self.rows.retain(|row| row.path.first() == Some(&field));

        // A field with parts starts with a row that is only its heading.
        self.cursor.at = if self.rows.len() > 1 { 1 } else { 0 };
        self.title = title.to_owned();
        self.check(catalog);
        self
    }

    /// Starts with the cursor on the field `name`, and at the top of it if it is a script.
    pub fn starting_on(mut self, name: &str) -> Form {
        if let Some(index) = self.rows.iter().position(|row| row.key == name) {
            self.cursor.at = index;
        }
        if let Some(row) = self.rows.get_mut(self.cursor.at)
            && row.is_script()
        {
            row.text_box.set_cursor(0);
        }
        self
    }
}

/// Reading and checking a form.
impl Form {
    pub(super) fn current_row(&self) -> Option<&Row> {
        self.rows.get(self.cursor.at)
    }

    /// Reads the rows again, to bring the record, its mistakes and the completions up to date.
    pub(super) fn check(&mut self, catalog: &Catalog) {
        let mut mistakes = Vec::new();
        let value = self.read_rows(&mut mistakes);
        let key = self.typed_key(catalog).unwrap_or_else(|mistake| {
            mistakes.push(mistake);
            self.key.clone()
        });

        self.parsed = None;
        self.preview_key = fastrand::u64(..);
        let mut record_mistakes = match Record::read(&key, &value) {
            Ok(record) => {
                let catalog = Arc::new(self.catalog_with(catalog, &key, &record));
                let found = catalog.mistakes_of(&key, &record);
                self.parsed = Some(Parsed {
                    key,
                    record,
                    catalog,
                });
                found
            }
            Err(unreadable) => unreadable.0,
        };

        // Once a row has a mistake, one about the record as a whole would only repeat it.
        if !mistakes.is_empty() {
            record_mistakes.retain(|mistake| !mistake.path.is_empty());
        }
        mistakes.extend(record_mistakes);
        self.mistakes = mistakes;
        self.update_completions(catalog);
    }

    /// The value of the whole record, without the rows that cannot be read.
    fn read_rows(&mut self, mistakes: &mut Vec<Mistake>) -> Value {
        // The key rows are no part of the value, but need paths for mistakes to point at.
        let (key_rows, field_rows) = self.rows.split_at_mut(self.key_rows);
        for row in key_rows {
            row.path = vec![Step::key(&row.key)];
        }

        let mut entries = self.hidden_fields.clone();
        entries.extend(rows::read(field_rows, &[], mistakes));
        Value::Table(entries)
    }

    /// The key that the record would be saved under.
    fn typed_key(&self, catalog: &Catalog) -> Result<Key, Mistake> {
        let Some(id_row) = self.rows[..self.key_rows].last() else {
            return Ok(self.key.clone());
        };
        let kind = self.key.kind;

        // An id that is made from the name steps aside for one that is taken. A typed one does not.
        let typed = id_row.text().trim();
        let id = if typed.is_empty() {
            let word = self.id_from_name();
            let word = word.ok_or_else(|| id_row.mistake("give it a name or an id"))?;
            catalog.free_id(kind, &self.full_id(catalog, &word)?)
        } else {
            let word = Id::parse(typed, 1).map_err(|message| id_row.mistake(message))?;
            self.full_id(catalog, &word)?
        };

        if catalog.contains(kind, &id) {
            let noun = words::noun(kind);
            return Err(id_row.mistake(format!("there is already a {noun} `{id}`")));
        }
        Ok(Key { kind, id })
    }

    /// The id that a new record would get from its name.
    pub(super) fn id_from_name(&self) -> Option<Id> {
        let name_row = self.rows.iter().find(|row| row.key == "name")?;
        Id::slug(name_row.text())
    }

    /// `word` as a new record's whole id, which for a component starts with the typed group.
    fn full_id(&self, catalog: &Catalog, word: &str) -> Result<Id, Mistake> {
        let [group_row, _id_row] = &self.rows[..self.key_rows] else {
            return Ok(Id::from(word));
        };

        let group = group_row.text().trim();
        if !catalog.contains(Kind::Group, group) {
            let mistake = catalog.unknown(Kind::Group, group);
            return Err(mistake.at(group_row.path.clone(), Focus::Value));
        }
        Ok(Id::within(group, word))
    }

    /// A copy of `catalog` with `record` saved in it.
    fn catalog_with(&self, catalog: &Catalog, key: &Key, record: &Record) -> Catalog {
        let mut changed = catalog.clone();

        // A new component goes after the others of its group, and any other new record last.
        let last_of_group = if key.kind == Kind::Component {
            let mut ids = catalog.components.keys();
            ids.rposition(|id| id.group() == key.id.group())
        } else {
            None
        };
        let index = last_of_group.map_or(usize::MAX, |last| last + 1);
        changed.insert_at(index, key.id.clone(), record.clone());

        if let Some(component) = &self.drawn_like
            && let Some(drawing) = catalog.drawings.get(component)
        {
            changed.insert(key.id.clone(), Record::Drawing(Arc::clone(drawing)));
        }
        changed
    }

    /// Must follow every move of the cursor and every edit.
    pub(super) fn update_completions(&mut self, catalog: &Catalog) {
        if !self.is_typing() {
            self.typing_row = None;
        }

        self.completions = match self.current_row() {
            Some(row) if row.takes_text() => Completions::at_cursor(catalog, &self.rows, row),
            _ => Completions::default(),
        };
    }

    /// Whether the user has typed in the current row since the cursor came to it.
    pub(super) fn is_typing(&self) -> bool {
        self.typing_row == Some(self.cursor.at)
    }

    /// Whether the next key that types will replace the text of the current row. That is so on
    /// arriving at a number, at a new component's group, or at the name of a copy.
    pub(super) fn typing_replaces_text(&self) -> bool {
        let Some(row) = self.current_row() else {
            return false;
        };

        let is_number = matches!(row.info.shape, Shape::Number);
        let is_group = self.cursor.at + 1 < self.key_rows;
        let is_new_record = self.key_rows > 0;
        let is_initial_name = is_new_record && self.cursor.at == self.key_rows && !self.is_touched;
        !self.is_typing() && (is_number || is_group || is_initial_name)
    }

    /// The index of the row that shows `mistake`: the deepest one on the path to it.
    pub(super) fn row_of(&self, mistake: &Mistake) -> Option<usize> {
        let rows = self.rows.iter().enumerate();
        let on_path = rows.filter(|(_, row)| mistake.path.starts_with(&row.path));
        let (index, _) = on_path.max_by_key(|(_, row)| row.path.len())?;
        Some(index)
    }
}
