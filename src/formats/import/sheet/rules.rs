//! Sheets of rules.

use super::super::names::{Names, is_one_of, key};
use super::grid::{Row, tidy};
use super::header::Meaning;
use super::table::Table;
use crate::catalog::{Catalog, Id, Kind, Mistake, Mistakes, Rule};

pub fn import(table: &Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    let names = [Kind::Assortment, Kind::RuleSet].map(|kind| Names::new(catalog, kind));
    let mut count = 0;
    table.each_record(catalog, Kind::Rule, |row, catalog| {
        count += 1;
        let id = match (table.field(row, "id"), table.field(row, "name")) {
            (Some(id), _) => id.id()?,
            (None, name) => match name.and_then(|name| Id::slug(name.text())) {
                Some(id) => id,
                None => format!("{}-{count}", table.grid.origin.id()?)
                    .as_str()
                    .into(),
            },
        };
        let rule = updated(table, row, &id, catalog, &names)?;
        catalog.insert(id.clone(), rule);
        Ok(id)
    })
}

fn updated(
    table: &Table<'_>,
    row: &Row,
    id: &Id,
    catalog: &Catalog,
    [assortments, sets]: &[Names; 2],
) -> Result<Rule, Mistake> {
    let old = catalog.rules.get(id);
    if old.is_none() && table.field(row, "require").is_none() {
        return Err(table.wrong(row, format!("the new rule `{id}` needs a formula")));
    }
    let mut rule = old.map(|old| Rule::clone(old)).unwrap_or_default();
    if rule.weight.is_some()
        && table.column("weight").is_some()
        && table.field(row, "weight").is_none()
    {
        table.note("an empty weight left its rule soft; write `hard` to change that".into());
    }
    for entry in table
        .columns
        .iter()
        .filter_map(|column| table.entry(row, column))
    {
        let Meaning::Field(field) = entry.column.meaning else {
            continue;
        };
        match field {
            "name" => entry.set_text(&mut rule.name),
            "about" => entry.set_text(&mut rule.about),
            "why" => entry.set_text(&mut rule.why),
            "require" if tidy(rule.require.text()) != entry.text() => {
                // Spreadsheets turn a typed arrow into a single character.
                let text = entry
                    .text()
                    .replace(['→', '⇒'], " -> ")
                    .replace(['↔', '⇔'], " <-> ");
                rule.require = text.parse().map_err(|mistake| entry.blame(mistake))?;
            }
            "assortments" => {
                let ids = entry.records(catalog, Kind::Assortment, assortments)?;
                rule.assortments = Some(ids).filter(|ids| !ids.is_empty());
            }
            "weight" if entry.clears() || is_one_of(&key(entry.text()), "hard|жёсткое") => {
                rule.weight = None
            }
            "weight" => rule.weight = Some(entry.amount("")?),
            "sets" => rule.sets = entry.records(catalog, Kind::RuleSet, sets)?,
            "tie" => rule.tie = entry.tags().into_iter().next(),
            _ => {}
        }
    }
    Ok(rule)
}
