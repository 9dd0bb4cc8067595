//! Changes to a catalog as values, which can be stored, checked against a newer catalog and undone.

use super::{Catalog, Key, Kind, Record};

/// One record added, replaced or removed.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub key: Key,
    pub before: Option<Record>,
    pub after: Option<Record>,
    /// Where the record stands, or stood, among those of its kind.
    pub index: usize,
}

impl Change {
    /// The changes that undo `changes`.
    pub fn reversed(changes: &[Change]) -> Vec<Change> {
        let undo = |change: &Change| Change {
            before: change.after.clone(),
            after: change.before.clone(),
            ..change.clone()
        };
        changes.iter().rev().map(undo).collect()
    }
}

impl Catalog {
    /// The changes that turn this catalog into `other`, in the order to apply them.
    pub fn changes_to(&self, other: &Catalog) -> Vec<Change> {
        let mut changes = Vec::new();
        for &kind in Kind::ALL {
            for index in (0..self.count(kind)).rev() {
                let gone = self
                    .at(kind, index)
                    .filter(|(id, _)| !other.contains(kind, id));
                changes.extend(gone.map(|(id, record)| {
                    let key = Key {
                        kind,
                        id: id.clone(),
                    };
                    Change {
                        key,
                        before: Some(record),
                        after: None,
                        index,
                    }
                }));
            }
            for (index, (id, record)) in other.records(kind).enumerate() {
                let key = Key {
                    kind,
                    id: id.clone(),
                };
                let before = self.get(&key);
                if !before.as_ref().is_some_and(|before| before.same(&record)) {
                    changes.push(Change {
                        key,
                        before,
                        after: Some(record),
                        index,
                    });
                }
            }
        }
        changes
    }

    /// Makes `changes` without checking them.
    pub fn apply(&mut self, changes: &[Change]) {
        for change in changes {
            match &change.after {
                Some(record) => self.insert_at(change.index, change.key.id.clone(), record.clone()),
                None => drop(self.remove(&change.key)),
            }
        }
    }
}
