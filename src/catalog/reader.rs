//! Tracks the path and the mistakes while a record is read from a [`Value`].

use super::mistake::{Focus, MAX_MISTAKES, Mistake};
use super::shape::FieldInfo;
use super::value::{Step, Value};

/// Collects the mistakes of one record, each with the path to it.
#[derive(Debug, Default)]
pub struct Reader {
    path: Vec<Step>,
    pub mistakes: Vec<Mistake>,
}

impl Reader {
    /// Notes `mistake` at the value being read. Always `None`.
    pub fn note<T>(&mut self, mistake: Mistake, focus: Focus) -> Option<T> {
        if self.mistakes.len() <= MAX_MISTAKES {
            self.mistakes.push(mistake.at(self.path.clone(), focus));
        }
        None
    }

    /// Notes that the value being read is wrong. Always `None`.
    pub fn refuse<T>(&mut self, message: impl Into<String>) -> Option<T> {
        self.note(Mistake::new(message), Focus::Value)
    }

    pub fn expected<T>(&mut self, wanted: &str, found: &Value) -> Option<T> {
        self.refuse(format!("expected {wanted}, found {}", found.sort()))
    }

    /// Runs `read` on the part at `step`.
    pub fn inside<T>(&mut self, step: Step, read: impl FnOnce(&mut Reader) -> T) -> T {
        self.path.push(step);
        let result = read(self);
        self.path.pop();
        result
    }

    /// Reads text and hands it to `parse`.
    pub fn parsed<T, E: ToString>(
        &mut self,
        value: &Value,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Option<T> {
        match value {
            Value::Text(text) => parse(text).map_or_else(|e| self.refuse(e.to_string()), Some),
            _ => self.expected("text in quotes", value),
        }
    }

    /// Reads a table of `fields`, giving each known entry to `read`.
    pub fn table(
        &mut self,
        value: &Value,
        fields: &[FieldInfo],
        mut read: impl FnMut(&str, &Value, &mut Reader),
    ) -> Option<()> {
        let Value::Table(entries) = value else {
            return self.expected("a table", value);
        };
        let mut meant = Vec::new();
        for (key, entry) in entries {
            self.inside(Step::key(key), |reader| {
                if fields.iter().any(|field| field.name == key) {
                    read(key, entry, reader);
                } else {
                    let mistake = Mistake::unknown("field", key, fields.iter().map(|f| f.name));
                    meant.extend(mistake.suggestion.clone());
                    reader.note::<()>(mistake, Focus::Key);
                }
            });
        }
        for field in fields.iter().filter(|field| field.is_required) {
            if value.get(field.name).is_none() && !meant.iter().any(|name| name == field.name) {
                self.note::<()>(
                    Mistake::new(format!("`{}` is missing", field.name)),
                    Focus::Key,
                );
            }
        }
        Some(())
    }
}
