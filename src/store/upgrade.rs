//! Merges a newer bundled knowledge base into the user's catalog.
//!
//! This is a three-way merge. Its base is the bundled knowledge base as the store last took it,
//! which tells the user's edits from the bundled changes. A field that only the bundle changed is
//! taken, and what the user changed or deleted stays so. Where the result would have a mistake,
//! such as a new rule on a deleted component, the bundled change is held back. It is offered again
//! at the next merge.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::catalog::{Catalog, Change, Key, Record, Value};

/// The outcome of a merge.
#[derive(Clone, Debug)]
pub struct Upgrade {
    pub catalog: Catalog,
    /// The records that both sides changed in ways that clash. The user's side of a clash stays.
    pub kept: Vec<Key>,
    /// The records whose bundled changes do not fit the user's catalog.
    pub held_back: Vec<Key>,
    /// The base of the next merge.
    pub(super) base: Catalog,
}

/// A record that the merge would add, replace or remove in the user's catalog.
struct Update {
    key: Key,
    /// `None` removes the record.
    record: Option<Record>,
}

/// Merges the changes from `base` to `new`, two versions of the bundle, into the user's `mine`.
pub fn merge(base: &Catalog, mine: &Catalog, new: &Catalog) -> Upgrade {
    // Merge each record by itself.
    let mut updates = Vec::new();
    let mut kept = Vec::new();
    for change in base.changes_to(new) {
        let mut merger = RecordMerger::default();
        updates.extend(merger.merge_record(&change, mine.get(&change.key)));
        if merger.has_clash {
            kept.push(change.key);
        }
    }

    // Hold updates back until the records agree with each other.
    let mut held_back = IndexSet::new();
    let catalog = loop {
        let catalog = with_updates(mine, &updates, new);
        let mistakes = catalog.mistakes().into_iter();
        let broken: HashSet<Key> = mistakes.filter_map(|mistake| mistake.record).collect();
        if broken.is_empty() || updates.is_empty() {
            break catalog;
        }
        held_back.extend(likely_causes(&updates, &broken, mine));
        updates.retain(|update| !held_back.contains(&update.key));
    };

    Upgrade {
        catalog,
        kept,
        base: next_base(base, new, &held_back),
        held_back: held_back.into_iter().collect(),
    }
}

/// `mine` with `updates` made. An added record takes its place in the order from `new`.
fn with_updates(mine: &Catalog, updates: &[Update], new: &Catalog) -> Catalog {
    let mut catalog = mine.clone();
    for Update { key, record } in updates {
        if let Some(record) = record {
            let index = insertion_index(&catalog, new, key);
            catalog.insert_at(index, key.id.clone(), record.clone());
        } else {
            catalog.remove(key);
        }
    }
    catalog
}

/// Where `key` goes in `catalog`: just after the nearest record that it follows in `new`. The order
/// matters, since groups and components are shown in it.
fn insertion_index(catalog: &Catalog, new: &Catalog, key: &Key) -> usize {
    let index_in_new = new.index_of(key.kind, &key.id).unwrap_or(0);
    for earlier in (0..index_in_new).rev() {
        if let Some((id, _)) = new.at(key.kind, earlier)
            && let Some(index) = catalog.index_of(key.kind, id)
        {
            return index + 1;
        }
    }
    0
}

/// The updates that most likely caused the mistakes in the `broken` records. It tries ever wider
/// guesses and ends with all of `updates`, so the merge always makes progress.
fn likely_causes(updates: &[Update], broken: &HashSet<Key>, mine: &Catalog) -> Vec<Key> {
    let broken_themselves = keys_where(updates, |update| broken.contains(&update.key));
    if !broken_themselves.is_empty() {
        return broken_themselves;
    }

    let removed_while_used = keys_where(updates, |update| {
        update.record.is_none() && is_used_by_any(mine, &update.key, broken)
    });
    if !removed_while_used.is_empty() {
        return removed_while_used;
    }

    let changed_while_used =
        keys_where(updates, |update| is_used_by_any(mine, &update.key, broken));
    if !changed_while_used.is_empty() {
        return changed_while_used;
    }

    keys_where(updates, |_| true)
}

fn keys_where(updates: &[Update], test: impl Fn(&Update) -> bool) -> Vec<Key> {
    updates
        .iter()
        .filter(|update| test(update))
        .map(|update| update.key.clone())
        .collect()
}

fn is_used_by_any(catalog: &Catalog, key: &Key, records: &HashSet<Key>) -> bool {
    let users = catalog.users(key);
    users.iter().any(|user| records.contains(user))
}

/// `new`, with the `held_back` records as they are in `base`. The next merge then sees their
/// changes again.
fn next_base(base: &Catalog, new: &Catalog, held_back: &IndexSet<Key>) -> Catalog {
    let mut next = new.clone();
    for key in held_back {
        if let Some(record) = base.get(key) {
            next.insert(key.id.clone(), record);
        } else {
            next.remove(key);
        }
    }
    next
}

/// Merges the three versions of one record, field by field.
#[derive(Default)]
struct RecordMerger {
    /// Whether some bundled change had to give way to the user's.
    has_clash: bool,
}

impl RecordMerger {
    /// What the bundled `change` makes of the user's record, or `None` if the record stays.
    fn merge_record(&mut self, change: &Change, mine: Option<Record>) -> Option<Update> {
        let merged = self.merge_values(
            change.before.as_ref().map(Record::write).as_ref(),
            mine.as_ref().map(Record::write).as_ref(),
            change.after.as_ref().map(Record::write).as_ref(),
        );

        // Fields from the two sides may not make a valid record together.
        let record = merged.map(|value| Record::read(&change.key, &value));
        let Ok(record) = record.transpose() else {
            self.has_clash = true;
            return None;
        };

        (record != mine).then(|| Update {
            key: change.key.clone(),
            record,
        })
    }

    /// Merges one value. `None` stands for a value that is absent.
    fn merge_values(
        &mut self,
        base: Option<&Value>,
        mine: Option<&Value>,
        new: Option<&Value>,
    ) -> Option<Value> {
        if mine == base {
            return new.cloned();
        }
        if new == base || new == mine {
            return mine.cloned();
        }

        // Both sides changed it, so only a table can still be merged.
        if let Some(base @ Value::Table(_)) = base
            && let Some(mine @ Value::Table(_)) = mine
            && let Some(new @ Value::Table(_)) = new
        {
            return Some(self.merge_tables(base, mine, new));
        }
        self.has_clash = true;
        mine.cloned()
    }

    fn merge_tables(&mut self, base: &Value, mine: &Value, new: &Value) -> Value {
        let all_entries = mine.entries().iter().chain(new.entries());
        let names: IndexSet<&String> = all_entries.map(|(name, _)| name).collect();

        let mut entries = Vec::new();
        for name in names {
            if let Some(value) = self.merge_values(base.get(name), mine.get(name), new.get(name)) {
                entries.push((name.clone(), value));
            }
        }
        Value::Table(entries)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::catalog;

    const BASE: &str = r#"
        resource.cost = {}
        assortment.kite = { groups = ["sail"] }
        group.sail = {}
        [component.sail]
        silk = { name = "Silk", uses = { cost = 5 } }
        paper = { name = "Paper" }
        foil = { name = "Foil" }
        mesh = { name = "Mesh" }
    "#;

    fn merged(mine: &str, new: &str) -> Upgrade {
        merge(&catalog(BASE), &catalog(mine), &catalog(new))
    }

    fn rule_against(id: &str, sail: &str) -> String {
        format!("[rule.{id}]\nrequire = 'not kite.sail.{sail}'\n")
    }

    fn names(keys: &[Key]) -> Vec<String> {
        keys.iter().map(Key::to_string).collect()
    }

    #[test]
    fn the_users_edits_and_deletions_stay_and_the_rest_is_taken() {
        let mine = BASE
            .replace("cost = 5", "cost = 7")
            .replace(r#"paper = { name = "Paper" }"#, "");
        let new = BASE
            .replace("cost = 5", "cost = 6")
            .replace("Silk", "Habotai")
            .replace("Paper", "Washi")
            .replace(r#"foil = { name = "Foil" }"#, "nylon = {}");

        let upgrade = merged(&mine, &new);
        let expected = mine
            .replace("Silk", "Habotai")
            .replace(r#"foil = { name = "Foil" }"#, "nylon = {}");
        assert!(upgrade.catalog.all().eq(catalog(&expected).all()));
        assert_eq!(
            names(&upgrade.kept),
            ["component.sail.silk", "component.sail.paper"]
        );

        let again = merge(&upgrade.base, &upgrade.catalog, &catalog(&new));
        assert_eq!((again.catalog, again.kept), (upgrade.catalog, Vec::new()));
    }

    #[test]
    fn what_would_break_the_users_catalog_is_held_back_and_offered_again() {
        let mine = BASE.replace(r#"paper = { name = "Paper" }"#, "") + &rule_against("own", "foil");
        let new = BASE
            .replace(r#"foil = { name = "Foil" }"#, "")
            .replace("Mesh", "Net")
            + &rule_against("ours", "paper");

        let upgrade = merged(&mine, &new);
        assert_eq!(upgrade.catalog, *catalog(&mine.replace("Mesh", "Net")));
        assert_eq!(
            names(&upgrade.held_back),
            ["rule.ours", "component.sail.foil"]
        );

        let again = merge(&upgrade.base, &catalog(BASE), &catalog(&new));
        assert_eq!(again.catalog.rules.len(), 1);
    }
}
