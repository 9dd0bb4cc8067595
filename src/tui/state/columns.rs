//! The columns of each kind's table, and the values by which rows are sorted and filtered.

use std::cmp::Ordering;

use unicode_width::UnicodeWidthStr;

use crate::catalog::{Amount, Catalog, Id, Kind, Record, Value};
use crate::tui::ui::rounded;
use crate::tui::words::{field_label, one_line, plain, rule_title};

/// Columns are sized from at most this many records, spread evenly over the table.
const MAX_MEASURED_RECORDS: usize = 100;

/// Where in a record a column finds its value.
#[derive(Clone, Debug, PartialEq)]
enum Source {
    Name,
    Id,
    /// The group of a component, or of the component that a drawing is for.
    Group,
    Field(&'static str),
    /// One entry of a field that is a map.
    Entry(&'static str, Id),
}

#[derive(Clone, Debug)]
pub struct Column {
    pub title: String,
    source: Source,
    /// Whether it holds amounts, which are set flush right.
    pub is_number: bool,
    /// The width of its widest value.
    pub width: usize,
    /// Whether any of its amounts is not whole.
    has_fractions: bool,
}

/// A column is measured again when the catalog changes, and must still count as the same column.
impl PartialEq for Column {
    fn eq(&self, other: &Column) -> bool {
        self.source == other.source
    }
}

/// The columns for records of `kind`: the name, what best tells them apart, and the id.
pub fn for_kind(catalog: &Catalog, kind: Kind) -> Vec<Column> {
    let mut columns = vec![Column::of_texts("Name", Source::Name)];
    columns.extend(telling_columns(catalog, kind));
    columns.push(Column::of_texts("Id", Source::Id));

    let step = catalog.count(kind).div_ceil(MAX_MEASURED_RECORDS).max(1);
    let sample: Vec<_> = catalog.records(kind).step_by(step).collect();
    for column in &mut columns {
        column.measure(catalog, &sample);
    }
    columns
}

/// The columns between the name and the id. Those at the end are the first to be left out.
fn telling_columns(catalog: &Catalog, kind: Kind) -> Vec<Column> {
    let group = Column::of_texts("Group", Source::Group);
    match kind {
        Kind::Assortment => vec![number("layer"), text("groups")],
        Kind::Group => vec![text("role"), text("choose"), text("hidden")],
        Kind::Component => {
            let mut columns = vec![group];
            columns.extend(entries(catalog, "uses", Kind::Resource));
            columns.push(number("price"));
            columns.extend(entries(catalog, "scores", Kind::Indicator));
            columns.extend([text("tags"), text("assortments")]);
            columns
        }
        Kind::Rule => vec![
            number("weight"),
            text("sets"),
            text("require"),
            text("assortments"),
            text("tie"),
        ],
        Kind::Template => vec![text("params"), text("require")],
        Kind::Resource => vec![text("unit")],
        Kind::Indicator => vec![text("scale")],
        Kind::Brief => {
            let mut columns = vec![text("garments")];
            columns.extend(entries(catalog, "limit", Kind::Resource));
            columns.extend([text("sets"), text("body")]);
            columns
        }
        Kind::Variant => {
            let mut columns = vec![number("penalty")];
            columns.extend(entries(catalog, "resources", Kind::Resource));
            columns.push(text("brief"));
            columns
        }
        Kind::Picture => vec![text("component"), text("variant")],
        Kind::Body => entries(catalog, "mm", Kind::Measure),
        Kind::Colour => vec![text("hex"), text("tags")],
        Kind::Palette => vec![text("colours")],
        Kind::Block => vec![text("role"), text("assortments")],
        Kind::Drawing => vec![group],
        Kind::RuleSet | Kind::Kernel | Kind::Measure => vec![text("about")],
    }
}

fn text(field: &'static str) -> Column {
    Column::of_texts(&field_label(field), Source::Field(field))
}

fn number(field: &'static str) -> Column {
    Column::of_numbers(&field_label(field), Source::Field(field))
}

/// A column for each possible key of the map `field`, whose keys are the records of `key_kind`.
fn entries(catalog: &Catalog, field: &'static str, key_kind: Kind) -> Vec<Column> {
    let mut columns = Vec::new();
    for (id, _) in catalog.records(key_kind) {
        let source = Source::Entry(field, id.clone());
        columns.push(Column::of_numbers(catalog.title(key_kind, id), source));
    }
    columns
}

/// What the table calls a record. A drawing without a name goes by its component's.
pub fn record_title(catalog: &Catalog, id: &Id, record: &Record) -> String {
    match (record.kind(), record.name()) {
        (Kind::Rule, _) => rule_title(catalog, id),
        (Kind::Drawing, "") => catalog.title(Kind::Component, id).to_owned(),
        (_, "") => id.to_string(),
        (_, name) => name.to_owned(),
    }
}

impl Column {
    fn of_texts(title: &str, source: Source) -> Column {
        Column {
            title: title.to_owned(),
            source,
            is_number: false,
            width: 0,
            has_fractions: false,
        }
    }

    fn of_numbers(title: &str, source: Source) -> Column {
        Column {
            is_number: true,
            ..Column::of_texts(title, source)
        }
    }

    /// Whether it is the first column, which names the record.
    pub fn is_name(&self) -> bool {
        self.source == Source::Name
    }

    fn measure(&mut self, catalog: &Catalog, sample: &[(&Id, Record)]) {
        let values: Vec<_> = sample
            .iter()
            .map(|(id, record)| self.value(catalog, id, record))
            .collect();

        // This comes first, since it decides how whole amounts are written.
        self.has_fractions = values.iter().any(CellValue::is_fraction);
        let widths = values.iter().map(|value| self.format(value).width());
        self.width = widths.max().unwrap_or(0);
    }

    /// `value` as it is shown. Among fractions a whole amount gets zeros, to line up the points.
    pub fn format(&self, value: &CellValue) -> String {
        match value {
            CellValue::Number(amount) if self.has_fractions && !value.is_fraction() => {
                format!("{amount:.2}")
            }
            _ => value.text(),
        }
    }

    /// What `record` has in this column.
    pub fn value(&self, catalog: &Catalog, id: &Id, record: &Record) -> CellValue {
        match &self.source {
            Source::Name => CellValue::Text(record_title(catalog, id, record)),
            Source::Id => CellValue::Text(id.to_string()),
            Source::Group => CellValue::Text(catalog.title(Kind::Group, id.group()).to_owned()),
            Source::Field(field) => match record.write().get(field) {
                Some(value) => CellValue::from(value),
                None => omitted_field(record, field),
            },
            Source::Entry(field, key) => {
                let fields = record.write();
                let entry = fields.get(field).and_then(|map| map.get(key));
                entry.map_or(CellValue::Blank, CellValue::from)
            }
        }
    }
}

/// What to show for a field that `record` leaves out. A few of their defaults are worth seeing.
fn omitted_field(record: &Record, field: &str) -> CellValue {
    match (record, field) {
        (Record::Rule(_), "weight") => CellValue::Text("hard".to_owned()),
        (Record::Group(group), "role") => CellValue::Text(group.role.word().to_owned()),
        (Record::Group(group), "choose") => CellValue::Text(group.choose.to_string()),
        (Record::Variant(_), "penalty") => CellValue::Number(Amount::ZERO),
        _ => CellValue::Blank,
    }
}

/// What a record has in a column. Blanks sort first, then numbers, then texts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellValue {
    Blank,
    Number(Amount),
    Text(String),
}

impl From<&Value> for CellValue {
    fn from(value: &Value) -> CellValue {
        match value {
            Value::Number(amount) => CellValue::Number(*amount),
            _ => CellValue::Text(one_line(&plain(value))),
        }
    }
}

impl CellValue {
    fn is_fraction(&self) -> bool {
        matches!(self, CellValue::Number(amount) if amount.whole().is_none())
    }

    fn text(&self) -> String {
        match self {
            CellValue::Blank => String::new(),
            CellValue::Number(amount) => rounded(*amount),
            CellValue::Text(text) => text.clone(),
        }
    }

    /// The value to sort by, so that texts sort without regard to case.
    pub fn into_sort_key(self) -> CellValue {
        match self {
            CellValue::Text(text) => CellValue::Text(text.to_lowercase()),
            other => other,
        }
    }

    /// Whether it meets `condition`: a comparison such as `> 2,5`, or a text that it must contain.
    pub fn passes(&self, condition: &str) -> bool {
        self.passes_comparison(condition).unwrap_or_else(|| {
            let text = self.text().to_lowercase();
            text.contains(&condition.to_lowercase())
        })
    }

    /// Gives `None` if `condition` is no comparison, or if the value is a text.
    fn passes_comparison(&self, condition: &str) -> Option<bool> {
        let amount = match self {
            CellValue::Number(amount) => *amount,
            CellValue::Blank => Amount::ZERO,
            CellValue::Text(_) => return None,
        };

        let operand = condition.trim_start_matches(['<', '>', '=']);
        let operator = condition.strip_suffix(operand)?;
        let operand = Amount::parse_typed(operand).ok()?;

        // A bare number asks for equality.
        Some(match amount.cmp(&operand) {
            Ordering::Less => operator.contains('<'),
            Ordering::Equal => operator.contains('=') || operator.is_empty(),
            Ordering::Greater => operator.contains('>'),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn filters_compare_numbers_and_search_text() {
        let amount = CellValue::Number("2.5".parse().unwrap());
        let conditions = [">2", ">= 2,5", "2.50", "<2.5", "<=2", "2"];
        let passed = conditions.map(|condition| amount.passes(condition));
        assert_eq!(passed, [true, true, true, false, false, false]);

        assert!(CellValue::Text("Воротник".into()).passes("ВОРОТ"));
        assert!(CellValue::Blank.passes("<1"));
        assert!(!CellValue::Blank.passes("metal"));
    }
}
