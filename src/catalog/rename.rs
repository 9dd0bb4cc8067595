//! Renames a record everywhere that it is named.

use super::mention::Reach;
use super::{Catalog, Focus, Id, Key, Kind, Mistake, Mistakes, Record, Step, Value};

impl Catalog {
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
