//! Notices when two files or sheets of one import give different values for the same field.

use std::collections::HashMap;

use crate::catalog::{Catalog, Key, Kind, Mistake, Record, Value};

/// The file that set each field of each record.
#[derive(Default)]
pub struct Claims(HashMap<(Key, String), String>);

impl Claims {
    /// Records what `file` changed, and gives a note if it replaced another file's values. For a
    /// body that is a mistake, since one id is then likely to stand for two people.
    pub fn take(
        &mut self,
        file: &str,
        before: &Catalog,
        after: &Catalog,
    ) -> Result<Option<String>, Mistake> {
        let mut replaced = Vec::new();
        for change in before.changes_to(after) {
            let [old, new] = [&change.before, &change.after].map(|record| fields(record.as_ref()));
            let mut changed: Vec<_> = old
                .keys()
                .chain(new.keys())
                .filter(|f| old.get(*f) != new.get(*f))
                .collect();
            changed.sort();
            changed.dedup();
            for field in changed {
                match self
                    .0
                    .insert((change.key.clone(), field.clone()), file.to_owned())
                {
                    Some(other) if change.key.kind == Kind::Body => {
                        return Err(Mistake::new(format!(
                            "{other} and {file} give different figures for the body `{}`; rename one",
                            change.key.id
                        )));
                    }
                    Some(other) => replaced.push(format!("{}{field} of {other}", change.key)),
                    None => {}
                }
            }
        }
        Ok((!replaced.is_empty())
            .then(|| format!("it replaces {}", super::names::listed(&replaced))))
    }
}

/// Each value of `record` that is not a table, by its path.
fn fields(record: Option<&Record>) -> HashMap<String, Value> {
    let mut fields = HashMap::new();
    let mut pending: Vec<_> = record
        .map(|record| (String::new(), record.write()))
        .into_iter()
        .collect();
    while let Some((path, value)) = pending.pop() {
        match value {
            Value::Table(entries) => pending.extend(
                entries
                    .into_iter()
                    .map(|(key, inner)| (format!("{path}.{key}"), inner)),
            ),
            value => drop(fields.insert(path, value)),
        }
    }
    fields
}
