//! `croquis list`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::catalog::{Id, Kind, Record, Value};
use crate::cli::ending::{Exit, Outcome};
use crate::cli::flags::Context;
use crate::cli::show::layout::labelled;
use crate::cli::show::output::{print, print_json};
use crate::formats::text::inline;
use crate::printable::dotted;

/// Text fields that hold a code or an id, and so mean little without their name in front.
const NAMED_TEXT_FIELDS: [&str; 3] = ["role", "choose", "brief"];

/// List the records of one kind
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  croquis list briefs\n  croquis list components --json")]
pub struct Args {
    /// The kind of record
    #[arg(value_parser = kinds())]
    kind: Kind,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    let names = Kind::ALL
        .iter()
        .map(|kind| PossibleValue::new(kind.plural()).alias(kind.word()));
    PossibleValuesParser::new(names)
        .try_map(|name| Kind::named(&name).ok_or("not a kind of record"))
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let catalog = context.catalog()?;
    let records = catalog.records(args.kind);

    if context.json {
        let entries = records.map(|(id, record)| record_json(id, &record));
        print_json(&entries.collect())?;
    } else if catalog.count(args.kind) == 0 {
        print(&format!("There are no {}.", args.kind.plural()))?;
    } else {
        let rows: Vec<_> = records
            .map(|(id, record)| (id.as_str(), summary(&record)))
            .collect();
        print(&labelled(&rows, ""))?;
    }
    Ok(Exit::Done)
}

fn record_json(id: &Id, record: &Record) -> serde_json::Value {
    let mut fields = vec![("id".to_owned(), Value::text(id))];
    fields.extend_from_slice(record.write().entries());
    Value::Table(fields).to_json()
}

/// The record's name, and the fields that tell records of its kind apart.
fn summary(record: &Record) -> String {
    let mut items = Vec::new();
    if !record.name().is_empty() {
        items.push(record.name().to_owned());
    }

    let fields = record.write();
    for name in telling_fields(record.kind()) {
        match fields.get(name) {
            Some(Value::Text(text)) if !NAMED_TEXT_FIELDS.contains(name) => {
                items.push(text.clone());
            }
            Some(value) => items.push(format!("{name} {}", plain(value))),
            None => {}
        }
    }
    dotted(items)
}

fn telling_fields(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Assortment => &["groups"],
        Kind::Group => &["role", "choose"],
        Kind::Component => &["price", "uses"],
        Kind::Rule => &["require", "weight"],
        Kind::Template => &["params", "require"],
        Kind::Resource => &["unit"],
        Kind::Indicator => &["scale"],
        Kind::Brief => &["garments", "limit", "floor"],
        Kind::Kernel => &["components"],
        Kind::Variant => &["brief", "penalty", "resources"],
        Kind::Picture => &["component", "variant"],
        Kind::Body => &["mm"],
        Kind::Colour => &["hex", "tags"],
        Kind::Palette => &["colours"],
        Kind::RuleSet | Kind::Measure | Kind::Block | Kind::Drawing => &["about"],
    }
}

/// A value without the quotes and brackets of the text format.
fn plain(value: &Value) -> String {
    let items: Vec<String> = match value {
        Value::Text(text) => return text.clone(),
        Value::List(items) => items.iter().map(plain).collect(),
        Value::Table(entries) => entries
            .iter()
            .map(|(key, entry)| format!("{key} {}", plain(entry)))
            .collect(),
        _ => return inline(value),
    };
    items.join(", ")
}
