//! `croquis list`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::common::{Context, Exit, Outcome, print, print_json};
use super::layout::labelled;
use crate::catalog::{Id, Kind, Record, Value};
use crate::formats::text::inline;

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
    if context.json {
        print_json(
            &catalog
                .records(args.kind)
                .map(|(id, record)| record_json(id, &record))
                .collect(),
        )?;
    } else if catalog.count(args.kind) == 0 {
        print(&format!("There are no {}.", args.kind.plural()))?;
    } else {
        let rows = catalog
            .records(args.kind)
            .map(|(id, record)| (id.as_str(), summary(&record)));
        print(&labelled(&rows.collect::<Vec<_>>(), ""))?;
    }
    Ok(Exit::Done)
}

fn record_json(id: &Id, record: &Record) -> serde_json::Value {
    let mut fields = vec![("id".to_owned(), Value::text(id))];
    fields.extend_from_slice(record.write().entries());
    Value::Table(fields).to_json()
}

/// The name, and the fields that tell records of its kind apart.
fn summary(record: &Record) -> String {
    let fields: &[&str] = match record.kind() {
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
    };
    let value = record.write();
    let field = |name: &&str| {
        value.get(name).map(|field| match field {
            Value::Text(text) if !["role", "choose", "brief"].contains(name) => text.clone(),
            _ => format!("{name} {}", plain(field)),
        })
    };
    let name = Some(record.name().to_owned()).filter(|name| !name.is_empty());
    name.into_iter()
        .chain(fields.iter().filter_map(field))
        .collect::<Vec<_>>()
        .join(" · ")
}

fn plain(value: &Value) -> String {
    let parts: Vec<_> = match value {
        Value::Text(text) => return text.clone(),
        Value::List(items) => items.iter().map(plain).collect(),
        Value::Table(entries) => entries
            .iter()
            .map(|(key, entry)| format!("{key} {}", plain(entry)))
            .collect(),
        _ => return inline(value),
    };
    parts.join(", ")
}
