//! Turns a form into a value and back, so that what was typed in it survives a crash.
//!
//! The value is kept on disk, and a later release may be the one to read it. So the names of its
//! entries must not change.

use super::rows;
use super::state::Form;
use crate::catalog::{Catalog, Key, Kind, Record, Value};
use crate::tui::ui::text_box::TextBox;
use crate::tui::words::plain;

impl Form {
    /// Everything in the form as it was typed, mistakes included.
    pub(super) fn to_value(&self) -> Value {
        let (key_rows, field_rows) = self.rows.split_at(self.key_rows);
        let key_texts = key_rows.iter().map(|row| Value::text(row.text()));
        let key_texts = (!key_rows.is_empty()).then(|| Value::List(key_texts.collect()));

        let entries = [
            ("kind", Some(Value::text(self.key.kind.word()))),
            ("id", Some(Value::text(&self.key.id))),
            ("title", Some(Value::text(&self.title))),
            ("before", self.original.as_ref().map(Record::write)),
            ("drawn_like", self.drawn_like.as_ref().map(Value::text)),
            ("naming", key_texts),
            ("typed", Some(Value::Table(rows::as_typed(field_rows)))),
            ("unshown", Some(Value::Table(self.hidden_fields.clone()))),
            ("row", Some(Value::text(self.cursor.at))),
        ];
        let present = entries
            .into_iter()
            .filter_map(|(name, value)| Some((name.to_owned(), value?)));
        Value::Table(present.collect())
    }

    /// The form that gave `value`. Saving it asks first if its record has changed since.
    pub fn from_value(catalog: &Catalog, value: &Value) -> Option<Form> {
        let kind = Kind::named(&text_of(value, "kind")?)?;
        let key = Key::new(kind, &text_of(value, "id")?);
        let original = value.get("before");
        let original = original.and_then(|original| Record::read(&key, original).ok());

        // Only the form for a new record has key rows.
        let mut form = match value.get("naming") {
            Some(Value::List(key_texts)) => {
                let mut form = Form::new(catalog, kind, "", None);
                for (row, text) in form.rows[..form.key_rows].iter_mut().zip(key_texts) {
                    row.text_box = TextBox::new(plain(text));
                }
                form
            }
            _ => Form::of(catalog, key, None),
        };

        // The rows of the fields are replaced with those that were typed.
        let field_rows = rows::from_typed(kind.fields(), value.get("typed")?, catalog);
        form.rows.truncate(form.key_rows);
        form.rows.extend(field_rows);
        let cursor = text_of(value, "row")?.parse().ok()?;
        form.cursor.set(cursor, form.rows.len());

        form.title = text_of(value, "title")?;
        form.original = original;
        form.drawn_like = text_of(value, "drawn_like").map(|id| id.as_str().into());
        form.hidden_fields = value.get("unshown")?.entries().to_vec();
        form.is_touched = true;
        form.check(catalog);
        Some(form)
    }
}

fn text_of(table: &Value, name: &str) -> Option<String> {
    table.get(name).map(plain)
}
