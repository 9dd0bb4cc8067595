//! Changes to a catalog as values, which can be stored, checked against a newer catalog and undone.

use super::{Catalog, Key, Kind, Record};

/// One record added, replaced or removed.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub key: Key,
    /// `None` for a record that is added.
    pub before: Option<Record>,
    /// `None` for a record that is removed.
    pub after: Option<Record>,
    /// Where the record stands, or stood, among those of its kind.
    pub index: usize,
}

impl Change {
    /// The changes that undo `changes`.
    pub fn reversed(changes: &[Change]) -> Vec<Change> {
        changes.iter().rev().map(Change::inverse).collect()
    }

    fn inverse(&self) -> Change {
        Change {
            key: self.key.clone(),
            before: self.after.clone(),
            after: self.before.clone(),
            index: self.index,
        }
    }
}

impl Catalog {
    /// The changes that turn this catalog into `other`, in the order to apply them.
    pub fn changes_to(&self, other: &Catalog) -> Vec<Change> {
        let mut changes = Vec::new();
        for &kind in Kind::ALL {
            self.push_removals(other, kind, &mut changes);
            self.push_insertions(other, kind, &mut changes);
        }
        changes
    }

    /// Adds a change for each record of `kind` that `other` lacks. The last comes first, so that
    /// no removal shifts the index of a later one.
    fn push_removals(&self, other: &Catalog, kind: Kind, changes: &mut Vec<Change>) {
        for index in (0..self.count(kind)).rev() {
            if let Some((id, record)) = self.at(kind, index)
                && !other.contains(kind, id)
            {
                changes.push(Change {
                    key: Key::of(kind, id),
                    before: Some(record),
                    after: None,
                    index,
                });
            }
        }
    }

    /// Adds a change for each record of `kind` that is new or different in `other`.
    fn push_insertions(&self, other: &Catalog, kind: Kind, changes: &mut Vec<Change>) {
        for (index, (id, record)) in other.records(kind).enumerate() {
            let key = Key::of(kind, id);
            let before = self.get(&key);
            let is_unchanged = before.as_ref().is_some_and(|old| old.equals(&record));
            if !is_unchanged {
                changes.push(Change {
                    key,
                    before,
                    after: Some(record),
                    index,
                });
            }
        }
    }

    /// Makes `changes` without checking them.
    pub fn apply(&mut self, changes: &[Change]) {
        for change in changes {
            if let Some(record) = &change.after {
                self.insert_at(change.index, change.key.id.clone(), record.clone());
            } else {
                self.remove(&change.key);
            }
        }
    }
}
