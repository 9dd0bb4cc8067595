//! A record as rows of text, and back.
//!
//! The rows are a tree laid flat: a row's children follow it, one level deeper. A row that was not
//! touched gives back the very value that it was made from.

use crate::catalog::{
    Amount, Catalog, FieldInfo, Focus, Mistake, Shape, Step, Value, is_word_char,
};
use crate::formats::read_file;
use crate::tui::dialog::expanded;
use crate::tui::ui::entry::Entry;
use crate::tui::words::{field_label, plain};

/// A map of numbers gets a row for every possible key when there are no more than this.
const FEW_KEYS: usize = 12;

#[derive(Clone, Debug)]
pub struct Row {
    pub depth: usize,
    /// Its field's name, or its key in a map; empty in a list.
    pub key: String,
    pub label: String,
    pub info: FieldInfo,
    pub entry: Entry,
    /// An item of a list or an entry of a map, which can be removed.
    pub is_member: bool,
    /// A map or list to which members can be added. A map's `entry` holds the new key.
    pub takes_members: bool,
    /// The way from the record to its value, as last read.
    pub path: Vec<Step>,
    first: Option<(String, Value)>,
}

fn is_scalar(shape: Shape) -> bool {
    !matches!(shape, Shape::List(_) | Shape::Map(_) | Shape::Table(_))
}

impl Row {
    pub fn new(depth: usize, info: FieldInfo) -> Row {
        Row {
            depth,
            key: info.name.to_owned(),
            label: field_label(info.name),
            info,
            entry: Entry::default(),
            is_member: false,
            takes_members: false,
            path: Vec::new(),
            first: None,
        }
    }

    /// Whether its whole value is typed as text.
    pub fn is_leaf(&self) -> bool {
        match self.info.shape {
            Shape::List(&item) => is_scalar(item),
            shape => is_scalar(shape),
        }
    }

    pub fn takes_text(&self) -> bool {
        let takes_key = self.takes_members && matches!(self.info.shape, Shape::Map(_));
        takes_key || self.is_leaf() && self.choices().is_empty()
    }

    /// Has what is typed next follow a list's last item, and not run into it.
    pub fn start_item(&mut self) {
        let (text, at) = (self.entry.text(), self.entry.cursor());
        if matches!(self.info.shape, Shape::List(_))
            && at == text.len()
            && text.ends_with(is_word_char)
        {
            self.entry.replace(at..at, ", ");
        }
    }

    /// Whether Enter starts a new line in it.
    pub fn is_script(&self) -> bool {
        matches!(self.info.shape, Shape::Script)
    }

    /// The few texts that it can hold, the empty one first.
    pub fn choices(&self) -> Vec<&'static str> {
        match self.info.shape {
            Shape::Flag => vec!["", "yes"],
            Shape::Choice(words) => [&[""], words].concat(),
            _ => Vec::new(),
        }
    }

    /// The rows of this one with `value`: itself, then its children.
    pub fn filled(mut self, value: Option<&Value>, catalog: &Catalog) -> Vec<Row> {
        if self.is_leaf() {
            self.first = value.map(|value| (plain(value), value.clone()));
            self.entry = Entry::new(value.map(plain).unwrap_or_default());
            return vec![self];
        }
        let entries = value.map_or(&[][..], Value::entries);
        let children = match (self.info.shape, value) {
            (Shape::Table(fields), _) => table(fields, value, self.depth + 1, catalog),
            (Shape::List(_), Some(Value::List(items))) => items
                .iter()
                .flat_map(|item| self.member("", Some(item), catalog))
                .collect(),
            _ => {
                let all = self.all_keys(catalog);
                self.takes_members = all.is_empty();
                let given = entries.iter().map(|(key, _)| key.as_str());
                let keys: indexmap::IndexSet<_> = all.into_iter().chain(given).collect();
                let member = |key| self.member(key, value.and_then(|v| v.get(key)), catalog);
                keys.into_iter().flat_map(member).collect()
            }
        };
        self.takes_members |= matches!(self.info.shape, Shape::List(_));
        std::iter::once(self).chain(children).collect()
    }

    fn all_keys<'a>(&self, catalog: &'a Catalog) -> Vec<&'a str> {
        match (self.info.shape, self.info.keys) {
            (Shape::Map(Shape::Number), Some(kind))
                if self.info.is_loose || catalog.count(kind) <= FEW_KEYS =>
            {
                catalog.records(kind).map(|(id, _)| id.as_str()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The rows of a member of this list or map.
    pub fn member(&self, key: &str, value: Option<&Value>, catalog: &Catalog) -> Vec<Row> {
        let (Shape::List(&shape) | Shape::Map(&shape)) = self.info.shape else {
            return Vec::new();
        };
        let mut info = self.info;
        (info.shape, info.keys, info.is_required) = (shape, None, false);
        let label = match self.info.keys {
            _ if key.is_empty() => "•".to_owned(),
            Some(kind) => catalog.title(kind, key).to_owned(),
            None => key.to_owned(),
        };
        let row = Row::new(self.depth + 1, info);
        Row {
            key: key.to_owned(),
            label,
            is_member: true,
            ..row
        }
        .filled(value, catalog)
    }

    fn typed(&self) -> Result<Option<Value>, String> {
        let text = self.entry.text();
        match &self.first {
            Some((first, value)) if first == text => return Ok(Some(value.clone())),
            _ if text.trim().is_empty() && self.info.is_required && self.depth == 0 => {
                return Err("this is needed".to_owned());
            }
            _ if text.trim().is_empty() => return Ok(None),
            _ => {}
        }
        let Shape::List(&item) = self.info.shape else {
            return scalar(self.info.shape, text).map(Some);
        };
        let is_word = matches!(item, Shape::Id | Shape::ComponentName | Shape::Choice(_));
        let items = text
            .split(|c: char| c == ',' || is_word && c.is_whitespace())
            .map(str::trim);
        let items = items
            .filter(|item| !item.is_empty())
            .map(|text| scalar(item, text));
        items
            .collect::<Result<_, _>>()
            .map(|items| Some(Value::List(items)))
    }
}

fn scalar(shape: Shape, text: &str) -> Result<Value, String> {
    Ok(match shape {
        Shape::Flag => Value::Flag(text == "yes"),
        Shape::Number => Value::Number(Amount::typed(text).map_err(|error| error.to_string())?),
        Shape::Bytes => Value::Bytes(read_file(&expanded(text)).map_err(|m| m.cause())?.into()),
        // The places of mistakes in these are counted from the start of what was typed.
        Shape::Formula => Value::text(text.trim_end()),
        Shape::Script => Value::text(text),
        _ => Value::text(text.trim()),
    })
}

/// The rows of a table's fields.
pub fn table(
    fields: &[FieldInfo],
    value: Option<&Value>,
    depth: usize,
    catalog: &Catalog,
) -> Vec<Row> {
    let rows = |info: &FieldInfo| {
        let mut row = Row::new(depth, *info);
        // "Price" alone would be taken for what the part costs.
        if info.name == "price"
            && let Some(bought) = catalog
                .pricing()
                .and_then(|(_, id)| catalog.resources.get(id))
        {
            let unit = &bought.unit;
            row.label += &format!(" per {}", if unit.is_empty() { "unit" } else { unit });
        }
        row.filled(value.and_then(|value| value.get(info.name)), catalog)
    };
    fields.iter().flat_map(rows).collect()
}

/// The keys and texts of sibling `rows`, right or wrong. [`retyped`] makes the rows again.
pub fn as_typed(mut rows: &[Row]) -> Vec<(String, Value)> {
    let mut entries = Vec::new();
    while let Some(row) = rows.first() {
        let (own, rest) = rows.split_at(extent(rows));
        let children = as_typed(&own[1..]);
        let value = match (&row.first, row.info.shape) {
            (Some((first, value)), _) if first == row.entry.text() => value.clone(),
            _ if row.is_leaf() => Value::text(row.entry.text()),
            (_, Shape::List(_)) => Value::List(children.into_iter().map(|(_, v)| v).collect()),
            _ => Value::Table(children),
        };
        entries.push((row.key.clone(), value));
        rows = rest;
    }
    entries
}

/// The rows of those `fields` that `typed` has, with each text to be read as if just typed.
pub fn retyped(fields: &[FieldInfo], typed: &Value, catalog: &Catalog) -> Vec<Row> {
    let shown: Vec<_> = fields
        .iter()
        .copied()
        .filter(|f| typed.get(f.name).is_some())
        .collect();
    let mut rows = table(&shown, Some(typed), 0, catalog);
    for row in &mut rows {
        row.first
            .take_if(|(_, value)| matches!(value, Value::Text(_)));
    }
    rows
}

/// How many rows the first of `rows` takes with its children.
pub fn extent(rows: &[Row]) -> usize {
    let depth = rows.first().map_or(0, |row| row.depth);
    1 + rows
        .iter()
        .skip(1)
        .take_while(|row| row.depth > depth)
        .count()
}

/// The keys and values of sibling `rows` under `path`. Blank rows give nothing.
pub fn read(
    mut rows: &mut [Row],
    path: &[Step],
    mistakes: &mut Vec<Mistake>,
) -> Vec<(String, Value)> {
    let mut entries = Vec::new();
    while !rows.is_empty() {
        let (own, rest) = rows.split_at_mut(extent(rows));
        rows = rest;
        let Some((row, children)) = own.split_first_mut() else {
            break;
        };
        let step = if row.key.is_empty() {
            Step::Index(entries.len())
        } else {
            Step::key(&row.key)
        };
        row.path = [path, &[step]].concat();
        let value = if row.is_leaf() {
            row.typed().unwrap_or_else(|message| {
                mistakes.push(Mistake::new(message).at(row.path.clone(), Focus::Value));
                None
            })
        } else {
            Some(read(children, &row.path, mistakes))
                .filter(|all| !all.is_empty())
                .map(|all| match row.info.shape {
                    Shape::List(_) => Value::List(all.into_iter().map(|(_, item)| item).collect()),
                    _ => Value::Table(all),
                })
        };
        entries.extend(value.map(|value| (row.key.clone(), value)));
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::Record;
    use crate::formats::text::{Sources, load};

    #[test]
    fn every_bundled_record_comes_back_from_its_rows_touched_or_not() {
        let catalog = load(&Sources::bundled()).unwrap();
        for (key, record) in catalog.all() {
            let mut rows = table(key.kind.fields(), Some(&record.write()), 0, &catalog);
            for is_retyped in [false, true] {
                let is_exact = |row: &&mut Row| {
                    matches!(
                        row.info.shape,
                        Shape::Id | Shape::List(Shape::Id | Shape::ComponentName)
                    )
                };
                rows.iter_mut()
                    .filter(is_exact)
                    .for_each(|row| drop(row.first.take_if(|_| is_retyped)));
                let mut mistakes = Vec::new();
                let value = Value::Table(read(&mut rows, &[], &mut mistakes));
                assert_eq!(
                    (Record::read(&key, &value), mistakes),
                    (Ok(record.clone()), vec![])
                );
                rows = retyped(key.kind.fields(), &Value::Table(as_typed(&rows)), &catalog);
            }
        }
    }
}
