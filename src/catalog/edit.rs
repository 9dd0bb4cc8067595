//! Changes to a catalog as values, which can be stored, checked against a newer catalog and undone.

use super::formula::Pick;
use super::mention::{Reach, parent};
use super::{Catalog, Focus, Id, Key, Kind, Mistake, Mistakes, Record, Step, Value};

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

    /// The catalog without `key` and its parts, and without the records that could not stand
    /// without them, which are listed.
    pub fn without(&self, key: &Key) -> (Catalog, Vec<Key>) {
        let (mut rest, mut dependents, mut next) = (self.clone(), Vec::new(), vec![key.clone()]);
        while !next.is_empty() {
            next.iter().for_each(|key| rest.remove_with_parts(key));
            let broken = rest
                .mistakes()
                .into_iter()
                .filter_map(|mistake| mistake.record);
            next = broken
                .collect::<indexmap::IndexSet<_>>()
                .into_iter()
                .collect();
            dependents.extend(next.iter().cloned());
        }
        (rest, dependents)
    }

    /// The records that name `key`, belong to it, or select it by a tag or a `*`.
    pub fn users(&self, key: &Key) -> Vec<Key> {
        let component = self
            .components
            .get(&key.id)
            .filter(|_| key.kind == Kind::Component);
        let selects = |record: &Record| {
            let (Record::Rule(rule), Some(component)) = (record, component) else {
                return false;
            };
            rule.require.tree().selectors().iter().any(|selector| {
                let group = selector
                    .scope(rule.assortments.is_some())
                    .and_then(|(_, group)| group);
                let fits = group.map_or(selector.pick != Pick::Any, |g| *g.id == *key.id.group());
                fits && selector.pick.takes(&key.id, component)
            })
        };
        let uses = |(user, record): &(Key, Record)| {
            let mut found = parent(user).as_ref() == Some(key) || selects(record);
            self.mentions(record, Reach::All, &mut |mention| {
                found |= mention.kind == key.kind && mention.id == key.id.as_str();
            });
            found
        };
        self.all().filter(uses).map(|(user, _)| user).collect()
    }

    /// The records whose ids are made from `key`'s: a group's components, and their drawings.
    pub fn parts(&self, key: &Key) -> Vec<Key> {
        let is_part = |part: &Key| std::iter::successors(parent(part), parent).any(|p| p == *key);
        let keys = |kind| {
            self.records(kind).map(move |(id, _)| Key {
                kind,
                id: id.clone(),
            })
        };
        keys(Kind::Component)
            .chain(keys(Kind::Drawing))
            .filter(is_part)
            .collect()
    }

    /// Removes `key` and its [parts](Catalog::parts).
    pub fn remove_with_parts(&mut self, key: &Key) {
        for doomed in self.parts(key).iter().rev().chain([key]) {
            self.remove(doomed);
        }
    }

    /// The catalog with the last word of `key`'s id changed to `word`, everywhere.
    pub fn renamed(&self, key: &Key, word: &str) -> Result<Catalog, Mistakes> {
        let word = Id::parse(word, 1).map_err(Mistake::new)?;
        let new_id = |other: &Key| match (key.kind, other.kind) {
            (Kind::Group, Kind::Component | Kind::Drawing) => Id::within(&word, other.id.word()),
            (_, Kind::Component | Kind::Drawing) => Id::within(other.id.group(), &word),
            _ => word.clone(),
        };
        if !self.contains(key.kind, &key.id) {
            return Err(self.unknown(key.kind, &key.id).into());
        }
        if new_id(key) != key.id && self.contains(key.kind, &new_id(key)) {
            let message = format!("there is already a {} `{}`", key.kind.word(), new_id(key));
            return Err(Mistake::new(message).into());
        }
        let parts: std::collections::HashSet<Key> = self.parts(key).into_iter().collect();
        let mut renamed = Catalog::default();
        for (other, record) in self.all() {
            let record = self.with_mentions_renamed(&other, record, key, &word)?;
            let moves = other == *key || parts.contains(&other);
            renamed.insert(if moves { new_id(&other) } else { other.id }, record);
        }
        Mistakes::check(renamed.mistakes())?;
        Ok(renamed)
    }

    fn with_mentions_renamed(
        &self,
        holder: &Key,
        record: Record,
        key: &Key,
        word: &str,
    ) -> Result<Record, Mistakes> {
        let mut places = Vec::new();
        self.mentions(&record, Reach::All, &mut |mention| {
            if mention.kind == key.kind && mention.id == key.id.as_str() {
                places.push((mention.path.to_vec(), mention.focus.clone()));
            }
        });
        if places.is_empty() {
            return Ok(record);
        }
        let mut value = record.write();
        // Backwards, so that an edit moves none of the places still to come.
        for (path, focus) in places.into_iter().rev() {
            overwrite(&mut value, &path, focus, word);
        }
        Record::read(holder, &value)
    }
}

fn overwrite(value: &mut Value, path: &[Step], focus: Focus, word: &str) -> Option<()> {
    if focus == Focus::Key {
        let (Step::Key(key), above) = path.split_last()? else {
            return None;
        };
        let Value::Table(entries) = value.at_mut(above)? else {
            return None;
        };
        word.clone_into(&mut entries.iter_mut().find(|(name, _)| name == key)?.0);
    } else if let Value::Text(text) = value.at_mut(path)? {
        let range = if let Focus::Bytes(range) = focus {
            range
        } else {
            0..text.len()
        };
        text.replace_range(range, word);
    }
    Some(())
}
