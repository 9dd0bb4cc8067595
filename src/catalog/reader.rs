//! Tracks the path and the mistakes while a record is read from a [`Value`].

use super::mistake::{Focus, MAX_MISTAKES, Mistake};
use super::shape::FieldInfo;
use super::value::{Step, Value};

/// Collects the mistakes of one record, each with the path to it.
///
/// The methods that note a mistake return `None`, so that [`Field::read`](super::Field::read) can
/// note it and give up in one expression.
#[derive(Debug, Default)]
pub struct Reader {
    /// The path from the record to the value being read.
    path: Vec<Step>,
    pub mistakes: Vec<Mistake>,
}

impl Reader {
    /// Adds `mistake` at the value being read.
    pub fn add(&mut self, mistake: Mistake, focus: Focus) {
        // One more than the limit is kept, which tells the caller that there were too many.
        if self.mistakes.len() <= MAX_MISTAKES {
            self.mistakes.push(mistake.at(self.path.clone(), focus));
        }
    }

    /// As [`Reader::add`], and returns `None`.
    pub fn note<T>(&mut self, mistake: Mistake, focus: Focus) -> Option<T> {
        self.add(mistake, focus);
        None
    }

    /// Notes that the value being read is wrong.
    pub fn refuse<T>(&mut self, message: impl Into<String>) -> Option<T> {
        self.note(Mistake::new(message), Focus::Value)
    }

    /// Notes that the value being read is of the wrong type.
    pub fn expected<T>(&mut self, wanted: &str, found: &Value) -> Option<T> {
        self.refuse(format!("expected {wanted}, found {}", found.type_name()))
    }

    /// Gives the value of `result`, or notes its error.
    pub fn accept<T, E: ToString>(&mut self, result: Result<T, E>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) => self.refuse(error.to_string()),
        }
    }

    /// Runs `read` on the part at `step`.
    pub fn inside<T>(&mut self, step: Step, read: impl FnOnce(&mut Reader) -> T) -> T {
        self.path.push(step);
        let result = read(self);
        self.path.pop();
        result
    }

    /// Reads text and hands it to `parse`.
    pub fn parse_text<T, E: ToString>(
        &mut self,
        value: &Value,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Option<T> {
        match value {
            Value::Text(text) => self.accept(parse(text)),
            _ => self.expected("text in quotes", value),
        }
    }

    /// Reads a table of `fields`, giving each known entry to `read`. Unknown and missing fields
    /// are noted. It returns `None` only if `value` is not a table.
    pub fn read_table(
        &mut self,
        value: &Value,
        fields: &[FieldInfo],
        mut read: impl FnMut(&str, &Value, &mut Reader),
    ) -> Option<()> {
        let Value::Table(entries) = value else {
            return self.expected("a table", value);
        };

        let mut suggested = Vec::new();
        for (key, entry) in entries {
            self.inside(Step::key(key), |reader| {
                if fields.iter().any(|field| field.name == key) {
                    read(key, entry, reader);
                } else {
                    let known = fields.iter().map(|field| field.name);
                    let mistake = Mistake::unknown("field", key, known);
                    suggested.extend(mistake.suggestion.as_deref().map(str::to_owned));
                    reader.add(mistake, Focus::Key);
                }
            });
        }

        // A misspelt field has been reported as unknown, so it is not reported again as missing.
        for field in fields.iter().filter(|field| field.is_required) {
            let is_misspelt = suggested.iter().any(|name| name == field.name);
            if value.get(field.name).is_none() && !is_misspelt {
                let message = format!("`{}` is missing", field.name);
                self.add(Mistake::new(message), Focus::Key);
            }
        }
        Some(())
    }
}
