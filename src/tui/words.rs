//! Records and their fields in the words that the screens use.

use super::ui::capitalised;
use crate::catalog::{Catalog, Id, Key, Kind, Value};

/// A value as a person would type it.
pub fn plain(value: &Value) -> String {
    let parts: Vec<_> = match value {
        Value::Flag(flag) => return if *flag { "yes" } else { "no" }.to_owned(),
        Value::Number(amount) => return amount.to_string(),
        Value::Text(text) => return text.clone(),
        Value::Bytes(bytes) => return format!("{} kB", bytes.len().div_ceil(1000)),
        Value::List(items) => items.iter().map(nested).collect(),
        Value::Table(entries) => entries
            .iter()
            .map(|(key, entry)| format!("{key} {}", nested(entry)))
            .collect(),
    };
    parts.join(", ")
}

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

pub fn field_label(name: &str) -> String {
    capitalised(&name.replace('_', " "))
}

pub fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::RuleSet => "rule set",
        Kind::Variant => "saved variant",
        _ => kind.word(),
    }
}

pub fn nouns(kind: Kind) -> &'static str {
    match kind {
        Kind::RuleSet => "rule sets",
        Kind::Variant => "saved variants",
        _ => kind.plural(),
    }
}

/// "rule has-a-pocket", "component Stand collar".
pub fn record(catalog: &Catalog, key: &Key) -> String {
    format!("{} {}", noun(key.kind), catalog.title(key.kind, &key.id))
}

/// A rule's name, or else its id as words.
pub fn rule_title(catalog: &Catalog, id: &Id) -> String {
    match catalog.title(Kind::Rule, id) {
        title if title == id.as_str() => capitalised(&id.replace(['-', '_'], " ")),
        title => title.to_owned(),
    }
}

/// The titles of some records, or "none".
pub fn titles<'a>(catalog: &Catalog, kind: Kind, ids: impl IntoIterator<Item = &'a Id>) -> String {
    let titles: Vec<_> = ids.into_iter().map(|id| catalog.title(kind, id)).collect();
    if titles.is_empty() {
        "none".to_owned()
    } else {
        titles.join(", ")
    }
}
