//! Notices when two files or sheets of one import give different values for the same field.

use std::collections::{BTreeSet, HashMap};

use crate::catalog::{Change, Key, Kind, Mistake, Record, Value};

/// Remembers which file of an import last set each field.
#[derive(Default)]
pub struct FieldSources {
    /// The file's path, by the record and the path of the field in it.
    files: HashMap<(Key, String), String>,
}

impl FieldSources {
    /// Records that `file` made `changes`, and names each field that another file had set before.
    ///
    /// Overwriting a field of a body is a mistake, since one id then probably stands for two
    /// people.
    pub fn record(&mut self, file: &str, changes: &[Change]) -> Result<Vec<String>, Mistake> {
        let mut overwritten = Vec::new();
        for change in changes {
            let key = &change.key;
            for field in changed_fields(change) {
                let place = (key.clone(), field.clone());
                let Some(earlier) = self.files.insert(place, file.to_owned()) else {
                    continue;
                };
                if key.kind == Kind::Body {
                    return Err(Mistake::new(format!(
                        "{earlier} and {file} give different figures for the body `{}`; rename one",
                        key.id
                    )));
                }
                overwritten.push(format!("{key}{field} of {earlier}"));
            }
        }
        Ok(overwritten)
    }
}

/// The paths of the fields that `change` adds, alters or removes.
fn changed_fields(change: &Change) -> BTreeSet<String> {
    let old = change.before.as_ref().map(fields).unwrap_or_default();
    let new = change.after.as_ref().map(fields).unwrap_or_default();
    old.keys()
        .chain(new.keys())
        .filter(|path| old.get(*path) != new.get(*path))
        .cloned()
        .collect()
}

/// Each value of `record` that is not a table, by a path such as `.uses.cost`.
fn fields(record: &Record) -> HashMap<String, Value> {
    let mut fields = HashMap::new();
    let mut pending = vec![(String::new(), record.write())];
    while let Some((path, value)) = pending.pop() {
        if let Value::Table(entries) = value {
            for (key, inner) in entries {
                pending.push((format!("{path}.{key}"), inner));
            }
        } else {
            fields.insert(path, value);
        }
    }
    fields
}
