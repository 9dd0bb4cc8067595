//! Puts changes to a catalog into words.

use indexmap::{IndexMap, IndexSet};

use super::text::inline;
use crate::catalog::{Change, Kind, Value};
use crate::printable::{self, capitalised};

/// A value is cut short past this many characters.
const MAX_VALUE_CHARS: usize = 50;

/// One change on one line: `+ rule.x  Its name`, `- rule.y`, or
/// `~ component.a.b  uses.cost 1.1 → 1.25`.
pub fn line(change: &Change) -> String {
    let key = &change.key;
    let text = match (&change.before, &change.after) {
        (Some(before), Some(after)) => {
            let mut found = Vec::new();
            find_differences("", Some(&before.write()), Some(&after.write()), &mut found);
            format!("~ {key}  {}", found.join(", "))
        }
        (Some(removed), None) => format!("- {key}  {}", removed.name()),
        (None, Some(added)) => format!("+ {key}  {}", added.name()),
        (None, None) => format!("+ {key}"),
    };
    printable::line(text.trim_end()).into_owned()
}

/// Adds `path before → after` to `found` for each value at or below `path` that differs.
fn find_differences(
    path: &str,
    before: Option<&Value>,
    after: Option<&Value>,
    found: &mut Vec<String>,
) {
    // A table that is absent on one side is compared with an empty one, entry by entry.
    let present = [before, after].into_iter().flatten();
    let are_tables = present.clone().all(|side| matches!(side, Value::Table(_)));

    if are_tables {
        let entries = present.flat_map(Value::entries);
        let names: IndexSet<&String> = entries.map(|(name, _)| name).collect();
        for name in names {
            let inner_path = format!("{path}.{name}");
            let before = before.and_then(|table| table.get(name));
            let after = after.and_then(|table| table.get(name));
            find_differences(inner_path.trim_start_matches('.'), before, after, found);
        }
    } else if before != after {
        found.push(format!(
            "{path} {} → {}",
            short_text(before),
            short_text(after)
        ));
    }
}

fn short_text(value: Option<&Value>) -> String {
    let Some(value) = value else {
        return "none".to_owned();
    };
    let text = inline(value);
    match text.char_indices().nth(MAX_VALUE_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// What a change does to its record.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Add,
    Change,
    Remove,
}

impl Effect {
    fn of(change: &Change) -> Effect {
        match (&change.before, &change.after) {
            (None, _) => Effect::Add,
            (Some(_), Some(_)) => Effect::Change,
            (Some(_), None) => Effect::Remove,
        }
    }

    fn verb(self) -> &'static str {
        match self {
            Effect::Add => "add",
            Effect::Change => "change",
            Effect::Remove => "remove",
        }
    }

    fn past_verb(self) -> &'static str {
        match self {
            Effect::Add => "added",
            Effect::Change => "changed",
            Effect::Remove => "removed",
        }
    }
}

/// Counts the changes in a sentence: "Added 3 components; changed 1 rule." A trial has not made
/// them, so it says "Would add…".
pub fn totals(changes: &[Change], is_trial: bool) -> String {
    let mut clauses = Vec::new();
    for effect in [Effect::Add, Effect::Change, Effect::Remove] {
        let counts = counts_by_kind(changes, effect);
        if !counts.is_empty() {
            let verb = if is_trial {
                effect.verb()
            } else {
                effect.past_verb()
            };
            clauses.push(format!("{verb} {}", counts.join(", ")));
        }
    }

    match clauses.join("; ").as_str() {
        "" if is_trial => "Nothing would change.".to_owned(),
        "" => "Nothing changed.".to_owned(),
        text if is_trial => format!("Would {text}."),
        text => format!("{}.", capitalised(text)),
    }
}

/// "3 components", "1 rule" and so on, for the changes that have `effect`.
fn counts_by_kind(changes: &[Change], effect: Effect) -> Vec<String> {
    let mut counts = IndexMap::<Kind, usize>::new();
    for change in changes.iter().filter(|change| Effect::of(change) == effect) {
        *counts.entry(change.key.kind).or_default() += 1;
    }

    let mut phrases = Vec::new();
    for (kind, count) in counts {
        let noun = if count == 1 {
            kind.word()
        } else {
            kind.plural()
        };
        phrases.push(format!("{count} {noun}"));
    }
    phrases
}
