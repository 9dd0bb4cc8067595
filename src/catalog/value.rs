//! A record as a plain tree. The text format, the store, JSON and edit forms all go through it.

use std::fmt;
use std::sync::Arc;

use super::amount::Amount;

/// A record, or a part of one, with its fields known by name and not by type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Flag(bool),
    Number(Amount),
    Text(String),
    List(Vec<Value>),
    /// Entries in their written order; keys are unique.
    Table(Vec<(String, Value)>),
    /// The content of a picture's file.
    Bytes(Arc<[u8]>),
}

/// One step from a [`Value`] to a part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Key(String),
    Index(usize),
}

impl Step {
    pub fn key(key: &str) -> Step {
        Step::Key(key.to_owned())
    }
}

/// Shows `.key` or `[1]`. People count items from 1.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Key(key) => write!(f, ".{key}"),
            Step::Index(index) => write!(f, "[{}]", index + 1),
        }
    }
}

impl Value {
    pub fn text(text: impl ToString) -> Value {
        Value::Text(text.to_string())
    }

    /// A table's entries; none for anything else.
    pub fn entries(&self) -> &[(String, Value)] {
        match self {
            Value::Table(entries) => entries,
            _ => &[],
        }
    }

    /// A table's entry under `key`.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entries()
            .iter()
            .find(|(name, _)| name == key)
            .map(|(_, value)| value)
    }

    /// The part that `path` leads to.
    pub fn at_mut(&mut self, path: &[Step]) -> Option<&mut Value> {
        path.iter().try_fold(self, Value::child_mut)
    }

    fn child_mut(&mut self, step: &Step) -> Option<&mut Value> {
        match (self, step) {
            (Value::Table(entries), Step::Key(key)) => {
                let (_, value) = entries.iter_mut().find(|(name, _)| name == key)?;
                Some(value)
            }
            (Value::List(items), Step::Index(index)) => items.get_mut(*index),
            _ => None,
        }
    }

    /// What type of value this is, in words for a message.
    pub fn type_name(&self) -> &'static str {
        match self {
            Value::Flag(_) => "true or false",
            Value::Number(_) => "a number",
            Value::Text(_) => "text",
            Value::List(_) => "a list",
            Value::Table(_) => "a table",
            Value::Bytes(_) => "a file",
        }
    }

    /// The value as JSON. A file's content is shown only as its size.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Value::Flag(flag) => (*flag).into(),
            Value::Number(amount) => (*amount).into(),
            Value::Text(text) => text.as_str().into(),
            Value::List(items) => items.iter().map(Value::to_json).collect(),
            Value::Table(entries) => entries
                .iter()
                .map(|(key, value)| (key.as_str(), value.to_json()))
                .collect(),
            Value::Bytes(bytes) => serde_json::json!({ "bytes": bytes.len() }),
        }
    }
}
