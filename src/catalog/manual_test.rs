//! Checks that `docs/format.md` describes every kind of record and every field, and no others.
//!
//! The page has a table for each kind and for each nested record. A table's first heading is the
//! path to its fields, such as `brief.ID.per.GARMENT`, and the first cell of a row names fields.

use std::collections::BTreeMap;

use super::kinds::Kind;
use super::shape::{FieldInfo, Shape};

const PAGE: &str = include_str!("../../docs/format.md");

/// The path of the table `KIND.ID`, which has the fields that the kinds have in common.
const COMMON_PATH: &str = "";

/// The rows of one table of the page, by the field that each describes.
type Rows = BTreeMap<&'static str, &'static str>;

/// The words in backticks in the first cell of a table's line.
fn quoted_in_first_cell(line: &str) -> impl Iterator<Item = &str> {
    let cell = line.split('|').nth(1).unwrap_or_default();
    cell.split('`').skip(1).step_by(2)
}

/// `brief.ID.per.GARMENT` without the words in capitals, which stand for ids: `brief.per`.
fn without_placeholders(path: &str) -> String {
    let words: Vec<_> = path
        .split('.')
        .filter(|word| *word != word.to_uppercase())
        .collect();
    words.join(".")
}

/// The page's tables of fields, by their paths without placeholders.
fn documented_tables() -> BTreeMap<String, Rows> {
    let mut tables = BTreeMap::new();
    let mut lines = PAGE.lines();
    while let Some(line) = lines.next() {
        let heading = quoted_in_first_cell(line).next();
        let Some(path) = heading.filter(|heading| heading.contains(".ID")) else {
            continue;
        };

        let mut rows = Rows::new();
        for row in lines.by_ref().take_while(|line| line.starts_with('|')) {
            rows.extend(quoted_in_first_cell(row).map(|field| (field, row)));
        }
        tables.insert(without_placeholders(path), rows);
    }
    tables
}

/// The fields of every kind and of every record nested in one, by path.
fn declared_tables() -> BTreeMap<String, &'static [FieldInfo]> {
    let mut tables = BTreeMap::new();
    let mut pending: Vec<_> = Kind::ALL
        .iter()
        .map(|kind| (kind.word().to_owned(), kind.fields()))
        .collect();

    while let Some((path, fields)) = pending.pop() {
        for field in fields {
            // A whole record within another, such as a saved variant's brief, has its kind's table.
            if let Some(nested) = nested_fields(field.shape).filter(|nested| !is_a_kind(nested)) {
                pending.push((format!("{path}.{}", field.name), nested));
            }
        }
        tables.insert(path, fields);
    }
    tables
}

fn nested_fields(shape: Shape) -> Option<&'static [FieldInfo]> {
    match shape {
        Shape::Table(fields) => Some(fields),
        Shape::List(item) | Shape::Map(item) => nested_fields(*item),
        _ => None,
    }
}

fn is_a_kind(fields: &[FieldInfo]) -> bool {
    Kind::ALL
        .iter()
        .any(|kind| names(kind.fields()) == names(fields))
}

fn names(fields: &[FieldInfo]) -> Vec<&'static str> {
    fields.iter().map(|field| field.name).collect()
}

/// Checks that `row` says whether `field` is required, and gives each word that it may hold.
fn assert_describes(row: &str, field: &FieldInfo) {
    assert_eq!(row.contains("*required*"), field.is_required, "{row}");

    if let Shape::Choice(words) = field.shape {
        for word in words {
            assert!(row.contains(&format!("`{word}`")), "no `{word}` in {row}");
        }
    }
}

#[test]
fn the_manual_has_every_kind_and_field() {
    let documented = documented_tables();
    for (path, fields) in declared_tables() {
        let Some(rows) = documented.get(&path) else {
            panic!("docs/format.md has no table for `{path}`");
        };
        let mut rows = rows.clone();
        let is_nested = path.contains('.');
        if !is_nested {
            for (&name, &row) in &documented[COMMON_PATH] {
                rows.entry(name).or_insert(row);
            }
        }

        for field in fields {
            let Some(row) = rows.get(field.name) else {
                panic!("docs/format.md has no row for `{path}.{}`", field.name);
            };
            assert_describes(row, field);
        }
    }
}

#[test]
fn the_manual_has_no_kind_or_field_that_does_not_exist() {
    let declared = declared_tables();
    let mut documented = documented_tables();
    documented.remove(COMMON_PATH);

    for (path, rows) in documented {
        let Some(fields) = declared.get(&path) else {
            panic!("there is no record `{path}`");
        };
        for name in rows.keys() {
            assert!(names(fields).contains(name), "`{path}` has no `{name}`");
        }
    }
}
