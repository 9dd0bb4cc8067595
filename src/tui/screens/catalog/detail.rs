//! Describes one record in full, with titles in place of ids.

use ratatui::text::Span;

use crate::catalog::formula::words::in_words;
use crate::catalog::{
    Catalog, ComponentName, FieldInfo, Key, Kind, Quantity, Record, Shape, Value,
};
use crate::printable::capitalised;
use crate::tui::app::App;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{GOOD, WARN};
use crate::tui::words::{field_label, one_line, plain};

/// The fields that are shown as paragraphs, above the others.
const PARAGRAPH_FIELDS: [&str; 2] = ["about", "why"];
/// The name is the title already, and a saved variant's terms are a whole brief.
const OMITTED_FIELDS: [&str; 2] = ["name", "terms"];

const MAX_LABEL_WIDTH: usize = 11;
const MAX_SCRIPT_LINES: usize = 200;
const MAX_LIST_ITEMS: usize = 200;

/// Any warnings about `record`, then what it is for, and then its other fields.
pub fn describe(app: &App, key: &Key, record: &Record) -> Prose {
    let catalog = &app.history.catalog;
    let values = record.write();
    let mut prose = Prose::default();

    for warning in app.screens.catalog.warnings_for(&key.id) {
        prose.item(Span::styled("! ", WARN), capitalised(warning), WARN);
    }
    for field in PARAGRAPH_FIELDS {
        if let Some(value) = values.get(field) {
            prose.plain(plain(value));
        }
    }
    if let Record::Rule(rule) = record {
        prose.styled(in_words(catalog, rule), GOOD);
    }

    add_labelled_fields(&mut prose, catalog, key.kind, &values);
    prose
}

fn add_labelled_fields(prose: &mut Prose, catalog: &Catalog, kind: Kind, values: &Value) {
    let mut fields = Vec::new();
    for field in kind.fields() {
        let name = field.name;
        let is_labelled = !PARAGRAPH_FIELDS.contains(&name) && !OMITTED_FIELDS.contains(&name);
        if is_labelled && let Some(value) = values.get(name) {
            fields.push((field, value));
        }
    }

    let longest_name = fields.iter().map(|(field, _)| field.name.len()).max();
    let label_width = longest_name.unwrap_or(0).min(MAX_LABEL_WIDTH);

    for (field, value) in fields {
        // A script needs the whole width, so it has no label.
        if let (Shape::Script, Value::Text(script)) = (field.shape, value) {
            let lines: Vec<_> = script.lines().take(MAX_SCRIPT_LINES).collect();
            prose.muted(lines.join("\n"));
        } else {
            let text = describe_value(catalog, field, value);
            prose.labelled(&field_label(field.name), label_width, text);
        }
    }
}

/// Describes `value`, which is the whole of `field` or one of its items.
fn describe_value(catalog: &Catalog, field: &FieldInfo, value: &Value) -> String {
    match (value, field.keys) {
        (Value::Text(text), _) => describe_text(catalog, field, text),
        (Value::List(colourways), _) if field.name == "colourways" => {
            let names = colourways.iter().filter_map(|item| item.get("name"));
            names.map(plain).collect::<Vec<_>>().join(", ")
        }
        (Value::List(items), _) => {
            let items = items.iter().take(MAX_LIST_ITEMS);
            let texts = items.map(|item| describe_value(catalog, field, item));
            texts.collect::<Vec<_>>().join(", ")
        }
        (Value::Table(entries), Some(key_kind)) => describe_map(catalog, field, key_kind, entries),
        _ => plain(value),
    }
}

/// The title of the record that `text` names, if it names one.
fn describe_text(catalog: &Catalog, field: &FieldInfo, text: &str) -> String {
    if field.name == "components"
        && let Ok(name) = text.parse::<ComponentName>()
    {
        return catalog.title(Kind::Component, &name.component).to_owned();
    }

    match field.ids {
        Some(kind) => catalog.title(kind, text).to_owned(),
        None => one_line(text),
    }
}

/// A map whose keys are records of `key_kind`, such as "Cost 4.1 EUR · Fabric 1.2 m".
fn describe_map(
    catalog: &Catalog,
    field: &FieldInfo,
    key_kind: Kind,
    entries: &[(String, Value)],
) -> String {
    // A rate says what one unit of its key adds to another resource, so the key's unit is wrong.
    let has_units = key_kind == Kind::Resource && field.name != "rates";

    let mut texts = Vec::new();
    for (id, value) in entries {
        let value = match (value, catalog.resources.get(id.as_str())) {
            (Value::Number(amount), Some(resource)) if has_units => {
                Quantity::new(*amount, &resource.unit).to_string()
            }
            _ => plain(value),
        };
        let text = format!("{} {value}", catalog.title(key_kind, id));
        texts.push(text.trim_end().to_owned());
    }
    texts.join(" · ")
}
