//! Finds the records that depend on a record, and removes them with it.

use indexmap::IndexSet;

use super::formula::{Pick, Selector};
use super::mention::{Reach, parent};
use super::{Catalog, Component, Id, Key, Kind, Record, Rule};

impl Catalog {
    /// Removes `key` with its [parts](Catalog::parts), and then every record that this leaves
    /// with a mistake. It returns what remains, and the keys of those broken records.
    pub fn without(&self, key: &Key) -> (Catalog, Vec<Key>) {
        let mut rest = self.clone();
        let mut dependents = Vec::new();

        // Removing a broken record can break others, so this repeats until none is broken.
        let mut to_remove = IndexSet::from([key.clone()]);
        while !to_remove.is_empty() {
            for key in &to_remove {
                rest.remove_with_parts(key);
            }
            let mistakes = rest.mistakes().into_iter();
            to_remove = mistakes.filter_map(|mistake| mistake.record).collect();
            dependents.extend(to_remove.iter().cloned());
        }

        (rest, dependents)
    }

    /// The records that name `key`, belong to it, or select it by a tag or a `*`.
    pub fn users(&self, key: &Key) -> Vec<Key> {
        let mut users = Vec::new();
        for (user, record) in self.all() {
            let belongs = parent(&user).as_ref() == Some(key);
            if belongs || self.is_selected_by(key, &record) || self.is_named_by(key, &record) {
                users.push(user);
            }
        }
        users
    }

    fn is_named_by(&self, key: &Key, record: &Record) -> bool {
        let mut is_named = false;
        self.mentions(record, Reach::All, &mut |mention| {
            is_named |= mention.names(key);
        });
        is_named
    }

    /// Whether `key` is a component, and `record` is a rule that selects it.
    fn is_selected_by(&self, key: &Key, record: &Record) -> bool {
        if key.kind == Kind::Component
            && let Record::Rule(rule) = record
            && let Some(component) = self.components.get(&key.id)
        {
            let selectors = rule.require.tree().selectors();
            selectors
                .iter()
                .any(|selector| selects(rule, selector, &key.id, component))
        } else {
            false
        }
    }

    /// The records whose ids are made from `key`'s: a group's components, and their drawings.
    pub fn parts(&self, key: &Key) -> Vec<Key> {
        let mut parts = Vec::new();
        for kind in [Kind::Component, Kind::Drawing] {
            for (id, _) in self.records(kind) {
                let part = Key::of(kind, id);
                let mut ancestors = std::iter::successors(parent(&part), parent);
                if ancestors.any(|ancestor| ancestor == *key) {
                    parts.push(part);
                }
            }
        }
        parts
    }

    /// Removes `key` and its [parts](Catalog::parts).
    fn remove_with_parts(&mut self, key: &Key) {
        for part in self.parts(key).iter().rev() {
            self.remove(part);
        }
        self.remove(key);
    }
}

/// Whether `selector`, which stands in `rule`, selects the component `id`. A `*` without a group
/// does not count, since it would make the rule a user of every component.
fn selects(rule: &Rule, selector: &Selector, id: &Id, component: &Component) -> bool {
    let is_in_scope = match selector.scope(rule.assortments.is_some()) {
        Some((_, Some(group))) => group.id.as_str() == id.group(),
        _ => selector.pick != Pick::Any,
    };
    is_in_scope && selector.pick.selects(id, component)
}
