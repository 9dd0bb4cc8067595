//! Merges a newer bundled knowledge base into the user's catalog.
//!
//! The store remembers the bundled records as it last took them, which tells the user's edits from
//! ours. What only we changed is taken, field by field; what the user changed or deleted stays so.
//! Where the result would have a mistake, such as a new rule on a deleted component, our side of
//! it is held back, and offered again at the next merge.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::catalog::{Catalog, Key, Kind, Record, Value};

/// Whether to blame a record, given whether the upgrade removes it.
type Blame<'a> = &'a dyn Fn(&Key, bool) -> bool;

#[derive(Clone, Debug)]
pub struct Upgrade {
    pub catalog: Catalog,
    /// Changed on both sides; the user's side stays.
    pub kept: Vec<Key>,
    /// Changes of ours that do not fit the user's catalog.
    pub held_back: Vec<Key>,
    /// What the next merge starts from.
    pub(super) base: Catalog,
}

pub fn merge(base: &Catalog, mine: &Catalog, new: &Catalog) -> Upgrade {
    let (mut kept, mut wanted) = (Vec::new(), Vec::new());
    for change in base.changes_to(new) {
        let own = mine.get(&change.key);
        let mut clashes = false;
        let sides =
            [&change.before, &own, &change.after].map(|side| side.as_ref().map(Record::write));
        let merged = combine(sides.each_ref().map(Option::as_ref), &mut clashes);
        match merged
            .map(|value| Record::read(&change.key, &value))
            .transpose()
        {
            Ok(merged) if merged != own => wanted.push((change.key.clone(), merged)),
            Ok(_) => {}
            Err(_) => clashes = true,
        }
        kept.extend(clashes.then_some(change.key));
    }
    let mut held_back = IndexSet::new();
    let catalog = loop {
        let mut catalog = mine.clone();
        for (key, record) in wanted.iter().filter(|(key, _)| !held_back.contains(key)) {
            match record {
                Some(record) => {
                    catalog.insert_at(position(&catalog, new, key), key.id.clone(), record.clone())
                }
                None => drop(catalog.remove(key)),
            }
        }
        let faulty: HashSet<_> = catalog
            .mistakes()
            .into_iter()
            .filter_map(|m| m.record)
            .collect();
        let pending: Vec<_> = wanted
            .iter()
            .filter(|(key, _)| !held_back.contains(key))
            .collect();
        if faulty.is_empty() || pending.is_empty() {
            break catalog;
        }
        // Blame our own faulty records, else what the user's faulty ones rest on, else everything.
        let is_needed = |key: &Key| mine.users(key).iter().any(|user| faulty.contains(user));
        let tests: [Blame<'_>; 4] = [
            &|key, _| faulty.contains(key),
            &|key, is_removed| is_removed && is_needed(key),
            &|key, _| is_needed(key),
            &|_, _| true,
        ];
        let blamed = tests.iter().map(|test| -> Vec<_> {
            pending
                .iter()
                .filter(|(key, record)| test(key, record.is_none()))
                .map(|(key, _)| key.clone())
                .collect()
        });
        held_back.extend(
            blamed
                .into_iter()
                .find(|keys| !keys.is_empty())
                .unwrap_or_default(),
        );
    };
    let mut next = new.clone();
    for key in &held_back {
        match base.get(key) {
            Some(record) => next.insert(key.id.clone(), record),
            None => drop(next.remove(key)),
        }
    }
    Upgrade {
        catalog,
        kept,
        held_back: held_back.into_iter().collect(),
        base: next,
    }
}

/// Just after the record that it follows in `new`, for components and groups show in order.
fn position(catalog: &Catalog, new: &Catalog, Key { kind, id }: &Key) -> usize {
    let earlier = (0..new.index_of(*kind, id).unwrap_or(0)).rev();
    let place = |index, kind: Kind| catalog.index_of(kind, new.at(kind, index)?.0);
    earlier
        .into_iter()
        .find_map(|index| place(index, *kind))
        .map_or(0, |index| index + 1)
}

fn combine([base, mine, new]: [Option<&Value>; 3], clashes: &mut bool) -> Option<Value> {
    match (base, mine, new) {
        _ if mine == base => new.cloned(),
        _ if new == base || new == mine => mine.cloned(),
        (
            Some(base @ Value::Table(_)),
            Some(mine @ Value::Table(_)),
            Some(new @ Value::Table(_)),
        ) => {
            let names: IndexSet<_> = mine
                .entries()
                .iter()
                .chain(new.entries())
                .map(|(name, _)| name)
                .collect();
            let entry = |name: &String| {
                Some((
                    name.clone(),
                    combine([base, mine, new].map(|side| side.get(name)), clashes)?,
                ))
            };
            Some(Value::Table(names.into_iter().filter_map(entry).collect()))
        }
        _ => {
            *clashes = true;
            mine.cloned()
        }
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

    fn names(keys: &[Key]) -> Vec<String> {
        keys.iter().map(Key::to_string).collect()
    }

    #[test]
    fn the_users_edits_and_deletions_stay_and_the_rest_is_taken() {
        let mine = BASE
            .replace("cost = 5", "cost = 7")
            .replace(r#"paper = { name = "Paper" }"#, "");
        let new = (BASE
            .replace("cost = 5", "cost = 6")
            .replace("Silk", "Habotai")
            .replace("Paper", "Washi"))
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
        let rule = |id, word| format!("[rule.{id}]\nrequire = 'not kite.sail.{word}'\n");
        let mine = BASE.replace(r#"paper = { name = "Paper" }"#, "") + &rule("own", "foil");
        let new = BASE
            .replace(r#"foil = { name = "Foil" }"#, "")
            .replace("Mesh", "Net")
            + &rule("ours", "paper");
        let upgrade = merged(&mine, &new);
        assert_eq!(upgrade.catalog, *catalog(&mine.replace("Mesh", "Net")));
        assert_eq!(
            names(&upgrade.held_back),
            ["rule.ours", "component.sail.foil"]
        );
        assert_eq!(
            merge(&upgrade.base, &catalog(BASE), &catalog(&new))
                .catalog
                .rules
                .len(),
            1
        );
    }
}
