//! Turns a record into rows of text, and back.
//!
//! The rows are a tree in preorder: a row's children follow it, one level deeper. A leaf holds its
//! whole value as text. A leaf whose text is unchanged gives back the very value that it was made
//! from, so nothing is lost by showing a value in short.

use indexmap::IndexSet;

use crate::catalog::{
    Amount, Catalog, FieldInfo, Focus, Mistake, Shape, Step, Value, is_word_char,
};
use crate::formats::read_file;
use crate::tui::dialog::paths::typed_path;
use crate::tui::ui::text_box::TextBox;
use crate::tui::words::{field_label, plain};

/// A map of numbers gets a row for every possible key when there are no more than this many.
const MAX_LISTED_KEYS: usize = 12;

/// One row of a form: a field, or a member of a list or map.
#[derive(Clone, Debug)]
pub struct Row {
    /// How deep it is in the tree. The record's own fields are at depth 0.
    pub depth: usize,
    /// Its field's name, or its key in a map. It is empty for an item of a list.
    pub key: String,
    pub label: String,
    pub info: FieldInfo,
    /// A leaf's value. In the row of a map, this is where a new key is typed.
    pub text_box: TextBox,
    /// Whether it is an item of a list or an entry of a map, and so can be removed.
    pub is_member: bool,
    /// Whether it is a list or map to which members can be added.
    pub takes_members: bool,
    /// The path from the record to its value, as of the last [`read`].
    pub path: Vec<Step>,
    initial: Option<Initial>,
}

/// The value that a leaf started with, and the text that it was shown as.
#[derive(Clone, Debug)]
struct Initial {
    value: Value,
    text: String,
}

/// What sort of row it is.
impl Row {
    /// An empty row for the field `info`.
    pub fn new(depth: usize, info: FieldInfo) -> Row {
        Row {
            depth,
            key: info.name.to_owned(),
            label: field_label(info.name),
            info,
            text_box: TextBox::default(),
            is_member: false,
            takes_members: false,
            path: Vec::new(),
            initial: None,
        }
    }

    pub fn text(&self) -> &str {
        self.text_box.text()
    }

    /// Whether its whole value is in its text: a scalar, or a list of them with commas between.
    pub fn is_leaf(&self) -> bool {
        match self.info.shape {
            Shape::List(&item) => is_scalar(item),
            shape => is_scalar(shape),
        }
    }

    /// Whether it only names the rows below it, and takes no input.
    pub fn is_heading(&self) -> bool {
        !self.is_leaf() && !self.takes_members
    }

    pub fn is_list(&self) -> bool {
        matches!(self.info.shape, Shape::List(_))
    }

    /// Whether it holds a drawing script, in which Enter starts a new line.
    pub fn is_script(&self) -> bool {
        matches!(self.info.shape, Shape::Script)
    }

    /// Whether it steps through a few fixed values, in place of being typed in.
    pub fn has_choices(&self) -> bool {
        !self.choices().is_empty()
    }

    /// Whether it is one of the record's own fields, and may not be left empty.
    pub fn is_required(&self) -> bool {
        self.info.is_required && self.depth == 0
    }

    /// Whether it can be typed in.
    pub fn takes_text(&self) -> bool {
        let takes_new_key = self.takes_members && matches!(self.info.shape, Shape::Map(_));
        takes_new_key || (self.is_leaf() && !self.has_choices())
    }

    /// The fixed values that it can hold, the empty one first.
    fn choices(&self) -> Vec<&'static str> {
        match self.info.shape {
            Shape::Flag => vec!["", "yes"],
            Shape::Choice(words) => [&[""], words].concat(),
            _ => Vec::new(),
        }
    }
}

fn is_scalar(shape: Shape) -> bool {
    !matches!(shape, Shape::List(_) | Shape::Map(_) | Shape::Table(_))
}

/// Changing a row's text.
impl Row {
    pub fn clear(&mut self) {
        self.text_box = TextBox::default();
    }

    /// At the end of a list, adds a comma so that the next word does not run into the last item.
    pub fn start_list_item(&mut self) {
        let is_at_end = self.text_box.cursor() == self.text().len();
        if self.is_list() && is_at_end && self.text().ends_with(is_word_char) {
            self.text_box.insert(", ");
        }
    }

    pub fn choose_next(&mut self) {
        self.skip_choices(1);
    }

    pub fn choose_previous(&mut self) {
        self.skip_choices(self.choices().len() - 1);
    }

    /// Moves on by `count` choices, wrapping round. The row must have choices.
    fn skip_choices(&mut self, count: usize) {
        let choices = self.choices();
        let current = choices.iter().position(|&choice| choice == self.text());
        let next = (current.unwrap_or(0) + count) % choices.len();
        self.text_box = TextBox::new(choices[next]);
    }
}

/// The rows for the `fields` of a table that holds `value`.
pub fn for_fields(
    fields: &[FieldInfo],
    value: Option<&Value>,
    depth: usize,
    catalog: &Catalog,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for &info in fields {
        let mut row = Row::new(depth, info);

        // "Price" alone would be taken for the cost of the whole part.
        if info.name == "price"
            && let Some(unit) = priced_unit(catalog)
        {
            row.label += &format!(" per {unit}");
        }

        let field_value = value.and_then(|table| table.get(info.name));
        rows.extend(row.expand(field_value, catalog));
    }
    rows
}

/// The unit of the resource that prices are for, if the catalog has one.
fn priced_unit(catalog: &Catalog) -> Option<&str> {
    let (_, bought) = catalog.pricing()?;
    let unit = &catalog.resources.get(bought)?.unit;
    Some(if unit.is_empty() { "unit" } else { unit })
}

/// From a value to rows.
impl Row {
    /// Fills this row with `value`, and returns it followed by all the rows below it.
    pub fn expand(mut self, value: Option<&Value>, catalog: &Catalog) -> Vec<Row> {
        if self.is_leaf() {
            if let Some(value) = value {
                let text = plain(value);
                self.text_box = TextBox::new(text.clone());
                self.initial = Some(Initial {
                    value: value.clone(),
                    text,
                });
            }
            return vec![self];
        }

        let mut rows = match self.info.shape {
            Shape::Table(fields) => for_fields(fields, value, self.depth + 1, catalog),
            _ => self.expand_members(value, catalog),
        };
        rows.insert(0, self);
        rows
    }

    /// The rows of all the members of this list or map. It also settles whether more can be added.
    fn expand_members(&mut self, value: Option<&Value>, catalog: &Catalog) -> Vec<Row> {
        let listed_keys = self.listed_keys(catalog);
        self.takes_members = listed_keys.is_empty();

        let mut rows = Vec::new();
        if self.is_list()
            && let Some(Value::List(items)) = value
        {
            for item in items {
                rows.extend(self.member_rows("", Some(item), catalog));
            }
            return rows;
        }

        let entries = value.map(Value::entries).unwrap_or_default();
        let mut keys = IndexSet::<&str>::from_iter(listed_keys);
        keys.extend(entries.iter().map(|(key, _)| key.as_str()));
        for key in keys {
            let member = value.and_then(|map| map.get(key));
            rows.extend(self.member_rows(key, member, catalog));
        }
        rows
    }

    /// Every possible key of this map, if each is to have a row whether it has a value or not.
    fn listed_keys<'a>(&self, catalog: &'a Catalog) -> Vec<&'a str> {
        let (Shape::Map(Shape::Number), Some(kind)) = (self.info.shape, self.info.keys) else {
            return Vec::new();
        };

        if self.info.is_loose || catalog.count(kind) <= MAX_LISTED_KEYS {
            catalog.records(kind).map(|(id, _)| id.as_str()).collect()
        } else {
            Vec::new()
        }
    }

    /// The rows of one member of this list or map.
    pub fn member_rows(&self, key: &str, value: Option<&Value>, catalog: &Catalog) -> Vec<Row> {
        let (Shape::List(&member_shape) | Shape::Map(&member_shape)) = self.info.shape else {
            return Vec::new();
        };

        let mut info = self.info;
        info.shape = member_shape;
        info.keys = None;
        info.is_required = false;

        let label = match self.info.keys {
            _ if key.is_empty() => "•",
            Some(kind) => catalog.title(kind, key),
            None => key,
        };
        let row = Row {
            key: key.to_owned(),
            label: label.to_owned(),
            is_member: true,
            ..Row::new(self.depth + 1, info)
        };
        row.expand(value, catalog)
    }
}

/// How many of `rows` belong to the first one: itself and all that are below it.
pub fn subtree_len(rows: &[Row]) -> usize {
    let Some((root, rest)) = rows.split_first() else {
        return 0;
    };
    1 + rest.iter().take_while(|row| row.depth > root.depth).count()
}

/// Reads the trees in `rows`, whose parent is at `path`, and returns the key and value of each.
///
/// Blank rows are left out. So are those that cannot be read, which add to `mistakes`.
pub fn read(
    mut rows: &mut [Row],
    path: &[Step],
    mistakes: &mut Vec<Mistake>,
) -> Vec<(String, Value)> {
    let mut entries = Vec::new();
    while let ([row, below @ ..], rest) = rows.split_at_mut(subtree_len(rows)) {
        let step = if row.key.is_empty() {
            Step::Index(entries.len())
        } else {
            Step::key(&row.key)
        };
        row.path = [path, &[step]].concat();

        if row.is_leaf() {
            match row.read_leaf() {
                Ok(Some(value)) => entries.push((row.key.clone(), value)),
                Ok(None) => {}
                Err(message) => mistakes.push(row.mistake(message)),
            }
        } else {
            let children = read(below, &row.path, mistakes);
            if !children.is_empty() {
                entries.push((row.key.clone(), row.gather(children)));
            }
        }

        rows = rest;
    }
    entries
}

/// From rows to a value.
impl Row {
    /// A mistake in this row's value.
    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(message.into()).at(self.path.clone(), Focus::Value)
    }

    /// The value that it started with, if its text has not been changed.
    fn unchanged_value(&self) -> Option<&Value> {
        let initial = self.initial.as_ref()?;
        (initial.text == self.text()).then_some(&initial.value)
    }

    /// The value of a leaf, or `None` if it is blank.
    fn read_leaf(&self) -> Result<Option<Value>, String> {
        if let Some(value) = self.unchanged_value() {
            return Ok(Some(value.clone()));
        }

        if self.text().trim().is_empty() {
            if self.is_required() {
                return Err("this is needed".to_owned());
            }
            return Ok(None);
        }

        let value = match self.info.shape {
            Shape::List(&item) => parse_list(item, self.text())?,
            shape => parse_scalar(shape, self.text())?,
        };
        Ok(Some(value))
    }

    /// The value of a row that is not a leaf, from the keys and values of its children.
    fn gather(&self, children: Vec<(String, Value)>) -> Value {
        if self.is_list() {
            Value::List(children.into_iter().map(|(_, item)| item).collect())
        } else {
            Value::Table(children)
        }
    }
}

/// Items are separated by commas, or also by spaces if an item cannot contain one.
fn parse_list(item_shape: Shape, text: &str) -> Result<Value, String> {
    let items_are_words = matches!(
        item_shape,
        Shape::Id | Shape::ComponentName | Shape::Choice(_)
    );
    let parts = text.split(|c: char| c == ',' || (items_are_words && c.is_whitespace()));

    let mut items = Vec::new();
    for part in parts.map(str::trim) {
        if !part.is_empty() {
            items.push(parse_scalar(item_shape, part)?);
        }
    }
    Ok(Value::List(items))
}

fn parse_scalar(shape: Shape, text: &str) -> Result<Value, String> {
    match shape {
        Shape::Flag => Ok(Value::Flag(text == "yes")),
        Shape::Number => {
            let amount = Amount::parse_typed(text).map_err(|error| error.to_string())?;
            Ok(Value::Number(amount))
        }
        // Bytes are given as the path of the file that holds them.
        Shape::Bytes => {
            let bytes = read_file(&typed_path(text)).map_err(|mistake| mistake.cause())?;
            Ok(Value::Bytes(bytes.into()))
        }
        // These keep their leading space, since a mistake in them is marked by its offset.
        Shape::Formula => Ok(Value::text(text.trim_end())),
        Shape::Script => Ok(Value::text(text)),
        _ => Ok(Value::text(text.trim())),
    }
}

/// As [`read`], but every changed leaf stays as the text that was typed, whether it is valid or
/// not. [`from_typed`] makes the rows again.
pub fn as_typed(mut rows: &[Row]) -> Vec<(String, Value)> {
    let mut entries = Vec::new();
    while let ([row, below @ ..], rest) = rows.split_at(subtree_len(rows)) {
        let value = if let Some(value) = row.unchanged_value() {
            value.clone()
        } else if row.is_leaf() {
            Value::text(row.text())
        } else {
            row.gather(as_typed(below))
        };

        entries.push((row.key.clone(), value));
        rows = rest;
    }
    entries
}

/// The rows for those of `fields` that `typed` has, which comes from [`as_typed`].
pub fn from_typed(fields: &[FieldInfo], typed: &Value, catalog: &Catalog) -> Vec<Row> {
    let mut shown = fields.to_vec();
    shown.retain(|field| typed.get(field.name).is_some());
    let mut rows = for_fields(&shown, Some(typed), 0, catalog);

    // A text may be raw typing, so it must be parsed and not handed back as it is.
    for row in &mut rows {
        if matches!(row.unchanged_value(), Some(Value::Text(_))) {
            row.initial = None;
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::{Key, Record};
    use crate::formats::text::{Sources, load};

    fn assert_reads_as(rows: &mut [Row], key: &Key, record: &Record) {
        let mut mistakes = Vec::new();
        let value = Value::Table(read(rows, &[], &mut mistakes));
        assert_eq!(Record::read(key, &value), Ok(record.clone()));
        assert_eq!(mistakes, []);
    }

    /// Makes the rows that hold ids parse their text, as if it had just been typed.
    fn touch_ids(rows: &mut [Row]) {
        for row in rows {
            if let Shape::Id | Shape::List(Shape::Id | Shape::ComponentName) = row.info.shape {
                row.initial = None;
            }
        }
    }

    #[test]
    fn every_bundled_record_comes_back_from_its_rows_touched_or_not() {
        let catalog = load(&Sources::bundled()).unwrap();
        for (key, record) in catalog.all() {
            let fields = key.kind.fields();
            let mut rows = for_fields(fields, Some(&record.write()), 0, &catalog);
            assert_reads_as(&mut rows, &key, &record);

            let mut retyped = from_typed(fields, &Value::Table(as_typed(&rows)), &catalog);
            touch_ids(&mut retyped);
            assert_reads_as(&mut retyped, &key, &record);
        }
    }
}
