//! Matching names as people write them.

use std::collections::HashMap;

use crate::catalog::{Catalog, Id, Kind};

/// The plain form of a character that East Asian keyboards type at full width.
pub fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

/// What is left of a name without case, spaces and punctuation.
pub fn key(name: &str) -> String {
    let letters = name.chars().map(narrow).filter(|c| c.is_alphanumeric());
    letters
        .flat_map(char::to_lowercase)
        .map(|c| if c == 'ё' { 'е' } else { c })
        .collect()
}

/// Whether `key` is that of one of `names`, which are split at `|`.
pub fn is_one_of(key: &str, names: &str) -> bool {
    names.split('|').any(|name| self::key(name) == key)
}

/// The start of a long text, for a message.
pub fn brief(text: &str) -> String {
    const LONGEST: usize = 60;
    text.char_indices()
        .nth(LONGEST)
        .map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// "`a`, `b`, `c`", shortened when there are very many.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 40;
    let shown: Vec<_> = names
        .iter()
        .take(SHOWN)
        .map(|n| format!("`{}`", brief(n.as_ref())))
        .collect();
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Finds the records of one kind by id or display name, in any case.
pub struct Names {
    kind: Kind,
    ids: HashMap<String, Id>,
}

impl Names {
    pub fn new(catalog: &Catalog, kind: Kind) -> Names {
        let names = catalog
            .records(kind)
            .rev()
            .map(|(id, record)| (key(record.name()), id.clone()));
        let ids = catalog
            .records(kind)
            .rev()
            .map(|(id, _)| (key(id), id.clone()));
        Names {
            kind,
            ids: names
                .chain(ids)
                .filter(|(key, _)| !key.is_empty())
                .collect(),
        }
    }

    pub fn find(&self, catalog: &Catalog, name: &str) -> Option<Id> {
        let exact = catalog.contains(self.kind, name).then(|| name.into());
        exact.or_else(|| self.ids.get(&key(name)).cloned())
    }
}

/// Hands out ids that differ: `red`, `red-2`, `red-3`.
#[derive(Default)]
pub struct Numbering(HashMap<Id, usize>);

impl Numbering {
    pub fn next(&mut self, wanted: &str, is_taken: impl Fn(&str) -> bool) -> Id {
        let mut id = Id::from(wanted);
        while self.0.contains_key(&id) || is_taken(&id) {
            let count = self.0.entry(wanted.into()).or_insert(1);
            *count += 1;
            id = format!("{wanted}-{count}").as_str().into();
        }
        self.0.insert(id.clone(), 1);
        id
    }
}
