//! Imports a sheet of rules. Only the cells that hold something change an existing rule.

use super::grid::clean_text;
use super::header::Meaning;
use super::table::Table;
use super::table_cell::TableCell;
use super::table_row::TableRow;
use super::{amount, records};
use crate::catalog::{Amount, Catalog, Formula, Id, Kind, Mistake, Mistakes, Rule};
use crate::formats::import::names::{NameIndex, is_one_of};

/// The words in a `weight` cell that make a rule hard.
const HARD_WORDS: &[&str] = &["hard", "жёсткое"];

pub fn import(table: &Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    let reader = RuleReader {
        assortments: NameIndex::new(catalog, Kind::Assortment),
        rule_sets: NameIndex::new(catalog, Kind::RuleSet),
    };

    let mut row_number = 0;
    records::import_rows(table, catalog, Kind::Rule, |row, catalog| {
        row_number += 1;
        let id = rule_id(row, row_number)?;
        let rule = reader.updated_rule(row, &id, catalog)?;
        catalog.insert(id.clone(), rule);
        Ok(id)
    })
}

/// The row's id, or one made from its name, or else from the file's name and `row_number`.
fn rule_id(row: TableRow<'_>, row_number: usize) -> Result<Id, Mistake> {
    if let Some(cell) = row.field("id") {
        return cell.id();
    }
    if let Some(id) = row.field("name").and_then(|name| Id::slug(name.text())) {
        return Ok(id);
    }
    let file_id = row.table.grid.file.id()?;
    Ok(Id::from(format!("{file_id}-{row_number}").as_str()))
}

/// Reads rows into rules, and looks up the records that they name.
struct RuleReader {
    assortments: NameIndex,
    rule_sets: NameIndex,
}

impl RuleReader {
    /// The rule `id` of `catalog`, or a new one, with the cells of `row` put in.
    fn updated_rule(&self, row: TableRow<'_>, id: &Id, catalog: &Catalog) -> Result<Rule, Mistake> {
        let mut rule = match catalog.rules.get(id) {
            Some(old) => Rule::clone(old),
            None if row.field("require").is_some() => Rule::default(),
            None => return Err(row.mistake(format!("the new rule `{id}` needs a formula"))),
        };

        // The user may have emptied the cell to make the rule hard.
        let has_empty_weight = row.table.has_column("weight") && row.field("weight").is_none();
        if has_empty_weight && rule.weight.is_some() {
            let message = "an empty weight left its rule soft; write `hard` to change that";
            row.table.note(message);
        }

        for cell in row.cells() {
            self.update_field(&mut rule, cell, catalog)?;
        }
        Ok(rule)
    }

    fn update_field(
        &self,
        rule: &mut Rule,
        cell: TableCell<'_>,
        catalog: &Catalog,
    ) -> Result<(), Mistake> {
        let Meaning::Field(field) = cell.column.meaning else {
            return Ok(());
        };
        match field {
            "name" => cell.update_text(&mut rule.name),
            "about" => cell.update_text(&mut rule.about),
            "why" => cell.update_text(&mut rule.why),
            "require" if clean_text(rule.require.text()) != cell.text() => {
                rule.require = read_formula(cell)?;
            }
            "assortments" => {
                let ids = cell.records(catalog, Kind::Assortment, &self.assortments)?;
                rule.assortments = (!ids.is_empty()).then_some(ids);
            }
            "weight" => rule.weight = read_weight(cell)?,
            "sets" => rule.sets = cell.records(catalog, Kind::RuleSet, &self.rule_sets)?,
            "tie" => rule.tie = cell.tags().into_iter().next(),
            _ => {}
        }
        Ok(())
    }
}

fn read_formula(cell: TableCell<'_>) -> Result<Formula, Mistake> {
    // Spreadsheets turn a typed arrow into a single character.
    let text = cell
        .text()
        .replace(['→', '⇒'], " -> ")
        .replace(['↔', '⇔'], " <-> ");
    text.parse().map_err(|mistake| cell.locate(mistake))
}

/// The weight of a soft rule, or `None` for a hard one.
fn read_weight(cell: TableCell<'_>) -> Result<Option<Amount>, Mistake> {
    if cell.is_dash() || is_one_of(cell.text(), HARD_WORDS) {
        return Ok(None);
    }
    amount::read(cell, "").map(Some)
}
