//! Finds the records that depend on a record, and removes them with it.

use super::formula::Pick;
use super::mention::{Reach, parent};
use super::{Catalog, Key, Kind, Record};

impl Catalog {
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
}
