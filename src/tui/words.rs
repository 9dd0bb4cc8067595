//! Records and their fields in the words that the screens use.

use crate::catalog::{Catalog, Id, Key, Kind, Value};
use crate::model::Task;
use crate::printable::capitalised;

/// A value as a person would type it.
pub fn plain(value: &Value) -> String {
    match value {
        Value::Flag(true) => "yes".to_owned(),
        Value::Flag(false) => "no".to_owned(),
        Value::Number(amount) => amount.to_string(),
        Value::Text(text) => text.clone(),
        Value::Bytes(bytes) => format!("{} kB", bytes.len().div_ceil(1000)),
        Value::List(items) => {
            let items: Vec<_> = items.iter().map(nested).collect();
            items.join(", ")
        }
        Value::Table(entries) => {
            let entries: Vec<_> = entries
                .iter()
                .map(|(key, value)| format!("{key} {}", nested(value)))
                .collect();
            entries.join(", ")
        }
    }
}

/// A value within a list or table. Brackets keep its commas apart from those around it.
fn nested(value: &Value) -> String {
    match value {
        Value::List(_) | Value::Table(_) => format!("({})", plain(value)),
        _ => plain(value),
    }
}

/// `text` with each run of white space as one space.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The name of a field as a label, with a capital and with spaces for underscores.
pub fn field_label(name: &str) -> String {
    capitalised(&name.replace('_', " "))
}

/// What one record of `kind` is called.
pub fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::RuleSet => "rule set",
        Kind::Variant => "saved variant",
        _ => kind.word(),
    }
}

/// What several records of `kind` are called.
pub fn plural_noun(kind: Kind) -> &'static str {
    match kind {
        Kind::RuleSet => "rule sets",
        Kind::Variant => "saved variants",
        _ => kind.plural(),
    }
}

/// A record's kind and title, such as "component Stand collar".
pub fn record(catalog: &Catalog, key: &Key) -> String {
    format!("{} {}", noun(key.kind), catalog.title(key.kind, &key.id))
}

/// A rule's name, or else its id as words: `has-a-pocket` becomes "Has a pocket".
pub fn rule_title(catalog: &Catalog, id: &Id) -> String {
    let title = catalog.title(Kind::Rule, id);
    if title == id.as_str() {
        capitalised(&id.replace(['-', '_'], " "))
    } else {
        title.to_owned()
    }
}

/// The titles of some records, separated by commas, or "none".
pub fn titles<'a>(catalog: &Catalog, kind: Kind, ids: impl IntoIterator<Item = &'a Id>) -> String {
    let titles: Vec<_> = ids.into_iter().map(|id| catalog.title(kind, id)).collect();
    if titles.is_empty() {
        "none".to_owned()
    } else {
        titles.join(", ")
    }
}

/// The title of the task's group number `group`.
pub fn group_title(task: &Task, group: usize) -> &str {
    task.catalog.title(Kind::Group, &task.groups[group].id)
}
