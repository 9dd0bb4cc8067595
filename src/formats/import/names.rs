//! Matches names as people write them, and makes ids for new records.

use std::collections::HashMap;

use crate::catalog::{Catalog, Id, Kind};

/// The ASCII form of a character that East Asian keyboards type at full width. Others are kept.
pub fn to_half_width(c: char) -> char {
    /// How far Unicode's full-width forms lie above their ASCII twins.
    const FULL_WIDTH_OFFSET: u32 = 0xfee0;
    match c {
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        _ => c,
    }
}

/// `name` without case, spaces and punctuation, so that two spellings of it compare equal.
pub fn normalise(name: &str) -> String {
    name.chars()
        .map(to_half_width)
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        // Russian is often written without the dots on this letter.
        .map(|c| if c == 'ё' { 'е' } else { c })
        .collect()
}

/// Whether `text` is some spelling of one of `names`.
pub fn is_one_of(text: &str, names: &[&str]) -> bool {
    let text = normalise(text);
    names.iter().any(|name| normalise(name) == text)
}

/// `text` itself if it is a one-word id, or else an id made from it.
pub fn id_or_slug(text: &str) -> Option<Id> {
    Id::parse(text, 1).ok().or_else(|| Id::slug(text))
}

/// Finds the records of one kind by any spelling of their ids or display names.
pub struct NameIndex {
    kind: Kind,
    by_normalised_name: HashMap<String, Id>,
}

impl NameIndex {
    pub fn new(catalog: &Catalog, kind: Kind) -> NameIndex {
        // The last insertion wins. So an id beats a display name, and an earlier record a later
        // one.
        let mut by_normalised_name = HashMap::new();
        for (id, record) in catalog.records(kind).rev() {
            by_normalised_name.insert(normalise(record.name()), id.clone());
        }
        for (id, _) in catalog.records(kind).rev() {
            by_normalised_name.insert(normalise(id), id.clone());
        }
        by_normalised_name.remove("");

        NameIndex {
            kind,
            by_normalised_name,
        }
    }

    /// The record that `name` means. One that `catalog` has gained since the index was made is
    /// found by its exact id only.
    pub fn find(&self, catalog: &Catalog, name: &str) -> Option<Id> {
        if catalog.contains(self.kind, name) {
            return Some(Id::from(name));
        }
        self.by_normalised_name.get(&normalise(name)).cloned()
    }
}

/// Hands out ids that all differ: `red`, `red-2`, `red-3`.
#[derive(Default)]
pub struct UniqueIds {
    /// Each id that was handed out or asked for, with the last number that was put after it.
    last_suffix: HashMap<Id, usize>,
}

impl UniqueIds {
    /// `wanted`, with a number after it if it was handed out before or `is_taken` says so.
    pub fn allocate(&mut self, wanted: &str, is_taken: impl Fn(&str) -> bool) -> Id {
        let mut id = Id::from(wanted);
        while self.last_suffix.contains_key(&id) || is_taken(&id) {
            let suffix = self.last_suffix.entry(wanted.into()).or_insert(1);
            *suffix += 1;
            id = Id::from(format!("{wanted}-{suffix}").as_str());
        }
        self.last_suffix.insert(id.clone(), 1);
        id
    }
}
