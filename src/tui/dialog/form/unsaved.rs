//! A form as a value and back, so that what was typed in it outlasts a crash, mistakes and all.

use super::{Form, rows};
use crate::catalog::{Catalog, Key, Kind, Record, Value};
use crate::tui::ui::entry::Entry;
use crate::tui::words::plain;

impl Form {
    pub(super) fn to_value(&self) -> Value {
        let (naming, fields) = self.rows.split_at(self.naming);
        let naming = naming
            .iter()
            .map(|row| Value::text(row.entry.text()))
            .collect();
        let entries = [
            ("kind", Some(Value::text(self.key.kind.word()))),
            ("id", Some(Value::text(&self.key.id))),
            ("title", Some(Value::text(&self.title))),
            ("before", self.before.as_ref().map(Record::write)),
            ("drawn_like", self.drawn_like.as_ref().map(Value::text)),
            ("naming", (self.naming > 0).then_some(Value::List(naming))),
            ("typed", Some(Value::Table(rows::as_typed(fields)))),
            ("unshown", Some(Value::Table(self.unshown.clone()))),
            ("row", Some(Value::text(self.cursor.at))),
        ];
        let given = entries
            .into_iter()
            .filter_map(|(name, value)| Some((name.into(), value?)));
        Value::Table(given.collect())
    }

    /// The form that gave `value`. Saving it asks first if its record has changed since.
    pub fn from_value(catalog: &Catalog, value: &Value) -> Option<Form> {
        let text = |name| value.get(name).map(plain);
        let key = Key::new(Kind::named(&text("kind")?)?, &text("id")?);
        let before = value
            .get("before")
            .and_then(|before| Record::read(&key, before).ok());
        let (mut form, naming) = match value.get("naming") {
            Some(Value::List(texts)) => (Form::new(catalog, key.kind, "", None), texts.as_slice()),
            _ => (Form::of(catalog, key, None), [].as_slice()),
        };
        form.rows.truncate(form.naming);
        for (row, text) in form.rows.iter_mut().zip(naming) {
            row.entry = Entry::new(plain(text));
        }
        form.rows.extend(rows::retyped(
            form.key.kind.fields(),
            value.get("typed")?,
            catalog,
        ));
        form.unshown = value.get("unshown")?.entries().to_vec();
        form.drawn_like = text("drawn_like").map(|id| id.as_str().into());
        form.cursor.set(text("row")?.parse().ok()?, form.rows.len());
        (form.title, form.before, form.is_touched) = (text("title")?, before, true);
        form.check(catalog);
        Some(form)
    }
}
