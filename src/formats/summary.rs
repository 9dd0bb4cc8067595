//! Changes to a catalog, in words.

use indexmap::{IndexMap, IndexSet};

use super::text::inline;
use crate::catalog::{Change, Kind, Value};

/// A value is cut short past this many characters.
const LONGEST: usize = 50;

/// `+ rule.x  Its name`, `- rule.y`, or `~ component.a.b  uses.cost 1.1 → 1.25`.
pub fn line(change: &Change) -> String {
    let (sign, detail) = match (&change.before, &change.after) {
        (Some(before), Some(after)) => {
            let mut found = Vec::new();
            differences("", Some(&before.write()), Some(&after.write()), &mut found);
            ('~', found.join(", "))
        }
        (Some(gone), None) => ('-', gone.name().to_owned()),
        (None, new) => ('+', new.as_ref().map_or("", |new| new.name()).to_owned()),
    };
    crate::printable::line(format!("{sign} {}  {detail}", change.key).trim_end()).into_owned()
}

fn differences(path: &str, before: Option<&Value>, after: Option<&Value>, found: &mut Vec<String>) {
    let sides = [before, after];
    if sides
        .iter()
        .flatten()
        .all(|side| matches!(side, Value::Table(_)))
    {
        let entries = sides.into_iter().flatten().flat_map(Value::entries);
        for name in entries.map(|(name, _)| name).collect::<IndexSet<_>>() {
            let [before, after] = sides.map(|side| side?.get(name));
            differences(
                format!("{path}.{name}").trim_start_matches('.'),
                before,
                after,
                found,
            );
        }
    } else if before != after {
        let [before, after] = sides.map(|side| {
            let text = side.map_or("none".to_owned(), inline);
            text.char_indices()
                .nth(LONGEST)
                .map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
        });
        found.push(format!("{path} {before} → {after}"));
    }
}

/// "Added 3 components; changed 1 rule.", or "Would add…" for changes that are not made yet.
pub fn totals(changes: &[Change], is_trial: bool) -> String {
    let verbs = match is_trial {
        true => ["add", "change", "remove"],
        false => ["added", "changed", "removed"],
    };
    let mut counts: [IndexMap<Kind, usize>; 3] = Default::default();
    for change in changes {
        let verb = if change.before.is_none() {
            0
        } else {
            1 + usize::from(change.after.is_none())
        };
        *counts[verb].entry(change.key.kind).or_default() += 1;
    }
    let counted = |(kind, &count): (&Kind, &usize)| {
        format!(
            "{count} {}",
            if count == 1 {
                kind.word()
            } else {
                kind.plural()
            }
        )
    };
    let parts = verbs
        .iter()
        .zip(&counts)
        .filter(|(_, counts)| !counts.is_empty());
    let parts = parts.map(|(verb, counts)| {
        format!(
            "{verb} {}",
            counts.iter().map(counted).collect::<Vec<_>>().join(", ")
        )
    });
    match (parts.collect::<Vec<_>>().join("; ").as_str(), is_trial) {
        ("", true) => "Nothing would change.".to_owned(),
        ("", false) => "Nothing changed.".to_owned(),
        (text, true) => format!("Would {text}."),
        (text, false) => format!("{}{}.", text[..1].to_uppercase(), &text[1..]),
    }
}
