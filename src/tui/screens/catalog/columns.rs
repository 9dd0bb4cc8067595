//! The columns of each kind's table, and how rows are sorted and filtered by them.

use crate::catalog::{Amount, Catalog, Id, Kind, Record, Value};
use crate::tui::words::{field_label, one_line, plain, rule_title};

#[derive(Clone, Debug, PartialEq)]
enum Source {
    Name,
    Id,
    Group,
    /// A field, and perhaps an entry of it.
    Field(&'static str, Option<Id>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub title: String,
    source: Source,
    pub is_number: bool,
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
    let column =
        |title: &str, source, is_number| Column { title: title.to_owned(), source, is_number };
    let field =
        |name, is_number| vec![column(&field_label(name), Source::Field(name, None), is_number)];
    let (text, number) = (|name| field(name, false), |name| field(name, true));
    let each = |name, kind| -> Vec<_> {
        let entry = |(id, _): (&Id, _)| {
            column(catalog.title(kind, id), Source::Field(name, Some(id.clone())), true)
        };
        catalog.records(kind).map(entry).collect()
    };
    let group = vec![column("Group", Source::Group, false)];
    let own = match kind {
        Kind::Assortment => vec![number("layer"), text("groups")],
        Kind::Group => vec![text("role"), text("choose"), text("hidden")],
        Kind::Component => {
            let (uses, scores) = (each("uses", Kind::Resource), each("scores", Kind::Indicator));
            vec![group, uses, number("price"), scores, text("tags"), text("assortments")]
        }
        Kind::Rule => {
            vec![number("weight"), text("sets"), text("require"), text("assortments"), text("tie")]
        }
        Kind::Template => vec![text("params"), text("require")],
        Kind::Resource => vec![text("unit")],
        Kind::Indicator => vec![text("scale")],
        Kind::Brief => {
            vec![text("garments"), each("limit", Kind::Resource), text("sets"), text("body")]
        }
        Kind::Variant => vec![number("penalty"), each("resources", Kind::Resource), text("brief")],
        Kind::Picture => vec![text("component"), text("variant")],
        Kind::Body => vec![each("mm", Kind::Measure)],
        Kind::Colour => vec![text("hex"), text("tags")],
        Kind::Palette => vec![text("colours")],
        Kind::Block => vec![text("role"), text("assortments")],
        Kind::Drawing => vec![group],
        Kind::RuleSet | Kind::Kernel | Kind::Measure => vec![text("about")],
    };
    let name = column("Name", Source::Name, false);
    [name].into_iter().chain(own.concat()).chain([column("Id", Source::Id, false)]).collect()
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
    pub fn entry(&self, catalog: &Catalog, id: &Id, record: &Record) -> Entry {
        let (name, key) = match &self.source {
            Source::Name => return Entry::Text(title(catalog, id, record)),
            Source::Id => return Entry::Text(id.to_string()),
            Source::Group => return Entry::Text(catalog.title(Kind::Group, id.group()).to_owned()),
            Source::Field(name, key) => (name, key),
        };
        let value = record.write();
        match (
            value
                .get(name)
                .and_then(|field| key.as_ref().map_or(Some(field), |key| field.get(key))),
            record,
        ) {
            (Some(Value::Number(amount)), _) => Entry::Number(*amount),
            (Some(value), _) => Entry::Text(one_line(&plain(value))),
            (None, Record::Rule(_)) if *name == "weight" => Entry::Text("hard".to_owned()),
            (None, Record::Group(group)) if *name == "role" => {
                Entry::Text(group.role.word().to_owned())
            }
            (None, Record::Group(group)) if *name == "choose" => {
                Entry::Text(group.choose.to_string())
            }
            (None, _) => Entry::Blank,
        }
    }
}

impl Entry {
    pub fn text(&self) -> String {
        match self {
            Entry::Blank => String::new(),
            Entry::Number(amount) => crate::tui::ui::rounded(*amount),
            Entry::Text(text) => text.clone(),
        }
    }

    /// Text sorts without regard to case.
    pub fn folded(self) -> Entry {
        if let Entry::Text(text) = self { Entry::Text(text.to_lowercase()) } else { self }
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
        match own.zip(Amount::typed(rest).ok()).map(|(own, other)| own.cmp(&other)) {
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
