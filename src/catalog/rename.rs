//! Renames a record everywhere that it is named.

use std::collections::HashSet;

use super::mention::Reach;
use super::{Catalog, Focus, Id, Key, Kind, Mistake, Mistakes, Record, Step, Value};

impl Catalog {
    /// The catalog with the last word of `key`'s id changed to `word`, everywhere.
    pub fn renamed(&self, key: &Key, word: &str) -> Result<Catalog, Mistakes> {
        let word = Id::parse(word, 1).map_err(Mistake::new)?;
        if !self.contains(key.kind, &key.id) {
            return Err(self.unknown(key.kind, &key.id).into());
        }
        let new_id = id_after_rename(key, key.kind, &word);
        if new_id != key.id && self.contains(key.kind, &new_id) {
            let message = format!("there is already a {} `{new_id}`", key.kind.word());
            return Err(Mistake::new(message).into());
        }

        // The catalog is built anew, so that every record keeps its place in the order.
        let parts: HashSet<Key> = self.parts(key).into_iter().collect();
        let mut renamed = Catalog::default();
        for (holder, record) in self.all() {
            let record = self.rename_mentions(&holder, record, key, &word)?;
            let id = if holder == *key || parts.contains(&holder) {
                id_after_rename(&holder, key.kind, &word)
            } else {
                holder.id
            };
            renamed.insert(id, record);
        }

        Mistakes::check(renamed.mistakes())?;
        Ok(renamed)
    }

    /// `record`, whose key is `holder`, with `word` in place of each mention of `key`.
    fn rename_mentions(
        &self,
        holder: &Key,
        record: Record,
        key: &Key,
        word: &str,
    ) -> Result<Record, Mistakes> {
        let mut places = Vec::new();
        self.mentions(&record, Reach::All, &mut |mention| {
            if mention.names(key) {
                places.push((mention.path.to_vec(), mention.focus.clone()));
            }
        });
        if places.is_empty() {
            return Ok(record);
        }

        // The edits go from last to first, so that none moves a place that is still to come.
        let mut value = record.write();
        for (path, focus) in places.into_iter().rev() {
            overwrite(&mut value, &path, focus, word);
        }
        Record::read(holder, &value)
    }
}

/// The id that `key` gets when a record of `renamed_kind` is renamed to `word`. That record is
/// `key` itself, or one that it is a part of.
fn id_after_rename(key: &Key, renamed_kind: Kind, word: &Id) -> Id {
    if key.kind.id_words() == 1 {
        word.clone()
    } else if renamed_kind == Kind::Group {
        Id::within(word, key.id.word())
    } else {
        Id::within(key.id.group(), word)
    }
}

/// Puts `word` in place of what `path` and `focus` point at.
fn overwrite(record: &mut Value, path: &[Step], focus: Focus, word: &str) {
    if focus == Focus::Key {
        if let Some(key) = key_at_mut(record, path) {
            word.clone_into(key);
        }
    } else if let Some(Value::Text(text)) = record.at_mut(path) {
        match focus {
            Focus::Bytes(range) => text.replace_range(range, word),
            _ => word.clone_into(text),
        }
    }
}

/// The key of the table entry that `path` leads to.
fn key_at_mut<'a>(record: &'a mut Value, path: &[Step]) -> Option<&'a mut String> {
    let (Step::Key(wanted), table_path) = path.split_last()? else {
        return None;
    };
    let Value::Table(entries) = record.at_mut(table_path)? else {
        return None;
    };
    let (key, _) = entries.iter_mut().find(|(key, _)| key == wanted)?;
    Some(key)
}
