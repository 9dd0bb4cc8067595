//! Reads the amounts, counts and names that are typed into prompts.

use std::ops::RangeInclusive;

use crate::catalog::{Amount, Catalog, Id, Kind};

/// The greatest distance between designs that can be asked for.
const MAX_DISTANCE: usize = 100;

/// An amount with a decimal comma or point, or `None` if `text` is empty.
pub fn parse_amount(text: &str) -> Result<Option<Amount>, String> {
    if text.is_empty() {
        return Ok(None);
    }
    let amount = Amount::parse_typed(text).map_err(|error| error.to_string())?;
    Ok(Some(amount))
}

/// As [`parse_amount`], for an amount that may not be negative.
pub fn parse_weight(text: &str) -> Result<Option<Amount>, String> {
    match parse_amount(text)? {
        Some(weight) if weight < Amount::ZERO => Err("a weight cannot be negative".to_owned()),
        weight => Ok(weight),
    }
}

/// In how many details designs must differ.
pub fn parse_distance(text: &str) -> Result<usize, String> {
    parse_count(text, 0..=MAX_DISTANCE)
}

/// A whole number within `range`.
pub fn parse_count(text: &str, range: RangeInclusive<usize>) -> Result<usize, String> {
    match text.parse() {
        Ok(count) if range.contains(&count) => Ok(count),
        _ => Err(format!(
            "expected a whole number from {} to {}",
            range.start(),
            range.end()
        )),
    }
}

/// Refuses a name that no id can be made from.
pub fn check_name(name: &str) -> Result<(), String> {
    id_of(name).map(drop)
}

fn id_of(name: &str) -> Result<Id, String> {
    Id::slug(name).ok_or_else(|| "a name needs a letter or a digit".to_owned())
}

/// An id that is not taken yet, for a new record called `name`.
pub fn id_for(catalog: &Catalog, kind: Kind, name: &str) -> Result<Id, String> {
    Ok(catalog.free_id(kind, &id_of(name)?))
}
