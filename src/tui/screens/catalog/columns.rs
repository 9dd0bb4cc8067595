//! The columns of each kind's table, and how rows are sorted and filtered by them.

use unicode_width::UnicodeWidthStr;

use crate::catalog::{Amount, Catalog, Id, Kind, Record, Value};
use crate::tui::words::{field_label, one_line, plain, rule_title};

/// Columns are as wide as so many rows from all over the table need.
const MEASURED_ROWS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
enum Source {
    Name,
    Id,
    Group,
    /// A field, and perhaps an entry of it.
    Field(&'static str, Option<Id>),
}

#[derive(Clone, Debug)]
pub struct Column {
    pub title: String,
    source: Source,
    pub is_number: bool,
    /// What its entries need.
    pub width: usize,
    has_fractions: bool,
}

impl PartialEq for Column {
    fn eq(&self, other: &Column) -> bool {
        self.source == other.source
    }
}

/// What a row has in a column. Blanks sort first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    Blank,
    Number(Amount),
    Text(String),
}

/// The name, then what best tells records of the kind apart.
pub fn of(catalog: &Catalog, kind: Kind) -> Vec<Column> {
    let column = |title: &str, source, is_number| Column {
        title: title.to_owned(),
        source,
        is_number,
        width: 0,
        has_fractions: false,
    };
    let field = |name, is_number| {
        vec![column(
            &field_label(name),
            Source::Field(name, None),
            is_number,
        )]
    };
    let (text, number) = (|name| field(name, false), |name| field(name, true));
    let each = |name, kind| -> Vec<_> {
        let entry = |(id, _): (&Id, _)| {
            column(
                catalog.title(kind, id),
                Source::Field(name, Some(id.clone())),
                true,
            )
        };
        catalog.records(kind).map(entry).collect()
    };
    let group = vec![column("Group", Source::Group, false)];
    let own = match kind {
        Kind::Assortment => vec![number("layer"), text("groups")],
        Kind::Group => vec![text("role"), text("choose"), text("hidden")],
        Kind::Component => {
            let (uses, scores) = (
                each("uses", Kind::Resource),
                each("scores", Kind::Indicator),
            );
            vec![
                group,
                uses,
                number("price"),
                scores,
                text("tags"),
                text("assortments"),
            ]
        }
        Kind::Rule => {
            vec![
                number("weight"),
                text("sets"),
                text("require"),
                text("assortments"),
                text("tie"),
            ]
        }
        Kind::Template => vec![text("params"), text("require")],
        Kind::Resource => vec![text("unit")],
        Kind::Indicator => vec![text("scale")],
        Kind::Brief => {
            vec![
                text("garments"),
                each("limit", Kind::Resource),
                text("sets"),
                text("body"),
            ]
        }
        Kind::Variant => vec![
            number("penalty"),
            each("resources", Kind::Resource),
            text("brief"),
        ],
        Kind::Picture => vec![text("component"), text("variant")],
        Kind::Body => vec![each("mm", Kind::Measure)],
        Kind::Colour => vec![text("hex"), text("tags")],
        Kind::Palette => vec![text("colours")],
        Kind::Block => vec![text("role"), text("assortments")],
        Kind::Drawing => vec![group],
        Kind::RuleSet | Kind::Kernel | Kind::Measure => vec![text("about")],
    };
    let name = column("Name", Source::Name, false);
    let all = [name]
        .into_iter()
        .chain(own.concat())
        .chain([column("Id", Source::Id, false)]);
    let step = catalog.count(kind).div_ceil(MEASURED_ROWS).max(1);
    let sample: Vec<_> = catalog.records(kind).step_by(step).collect();
    let measured = |mut column: Column| {
        let entries: Vec<_> = sample
            .iter()
            .map(|(id, record)| column.entry(catalog, id, record))
            .collect();
        column.has_fractions = entries
            .iter()
            .any(|entry| matches!(entry, Entry::Number(amount) if amount.whole().is_none()));
        column.width = entries
            .iter()
            .map(|entry| column.text(entry).width())
            .max()
            .unwrap_or(0);
        column
    };
    all.map(measured).collect()
}

pub fn title(catalog: &Catalog, id: &Id, record: &Record) -> String {
    match (record.kind(), record.name()) {
        (Kind::Rule, _) => rule_title(catalog, id),
        (Kind::Drawing, "") => catalog.title(Kind::Component, id).to_owned(),
        (_, "") => id.to_string(),
        (_, name) => name.to_owned(),
    }
}

impl Column {
    /// Numbers have their points in line.
    pub fn text(&self, entry: &Entry) -> String {
        match entry {
            Entry::Number(amount) if self.has_fractions && amount.whole().is_some() => {
                format!("{amount:.2}")
            }
            _ => entry.text(),
        }
    }

    pub fn entry(&self, catalog: &Catalog, id: &Id, record: &Record) -> Entry {
        let (name, key) = match &self.source {
            Source::Name => return Entry::Text(title(catalog, id, record)),
            Source::Id => return Entry::Text(id.to_string()),
            Source::Group => return Entry::Text(catalog.title(Kind::Group, id.group()).to_owned()),
            Source::Field(name, key) => (name, key),
        };
        let value = record.write();
        let entry = |field| {
            key.as_ref()
                .map_or(Some(field), |key| Value::get(field, key))
        };
        match (value.get(name).and_then(entry), record) {
            (Some(Value::Number(amount)), _) => Entry::Number(*amount),
            (Some(value), _) => Entry::Text(one_line(&plain(value))),
            (None, Record::Rule(_)) if *name == "weight" => Entry::Text("hard".to_owned()),
            (None, Record::Group(group)) if *name == "role" => {
                Entry::Text(group.role.word().to_owned())
            }
            (None, Record::Group(group)) if *name == "choose" => {
                Entry::Text(group.choose.to_string())
            }
            (None, Record::Variant(_)) if *name == "penalty" => Entry::Number(Amount::ZERO),
            (None, _) => Entry::Blank,
        }
    }
}

impl Entry {
    fn text(&self) -> String {
        match self {
            Entry::Blank => String::new(),
            Entry::Number(amount) => crate::tui::ui::rounded(*amount),
            Entry::Text(text) => text.clone(),
        }
    }

    /// Text sorts without regard to case.
    pub fn folded(self) -> Entry {
        if let Entry::Text(text) = self {
            Entry::Text(text.to_lowercase())
        } else {
            self
        }
    }

    /// Whether it passes `filter`: a comparison such as `> 2,5`, or a text that it must hold.
    pub fn passes(&self, filter: &str) -> bool {
        let (sign, rest) =
            filter.split_at(filter.len() - filter.trim_start_matches(['<', '>', '=']).len());
        let own = match self {
            Entry::Number(amount) => Some(*amount),
            Entry::Blank => Some(Amount::ZERO),
            Entry::Text(_) => None,
        };
        match own
            .zip(Amount::typed(rest).ok())
            .map(|(own, other)| own.cmp(&other))
        {
            Some(order) if sign.is_empty() => order.is_eq(),
            Some(order) => sign.contains(['<', '=', '>'][(order as i8 + 1) as usize]),
            None => self.text().to_lowercase().contains(&filter.to_lowercase()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn filters_compare_numbers_and_search_text() {
        let amount = Entry::Number("2.5".parse().unwrap());
        let passed =
            [">2", ">= 2,5", "2.50", "<2.5", "<=2", "2"].map(|filter| amount.passes(filter));
        assert_eq!(passed, [true, true, true, false, false, false]);
        assert!(Entry::Text("Воротник".into()).passes("ВОРОТ"));
        assert!(Entry::Blank.passes("<1") && !Entry::Blank.passes("metal"));
    }
}
