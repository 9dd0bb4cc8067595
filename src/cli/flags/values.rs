//! Parsers for the values of flags. Clap puts the flag's name in front of their errors.

use std::convert::Infallible;
use std::time::Duration;

use crate::catalog::{Amount, Id};
use crate::design::colour::MAX_COLOURWAYS;
use crate::design::series::MAX_MODELS;

/// A brief's id, or the stem of the file that it was imported from, such as `busybox-1.18.0`.
pub fn brief_id(text: &str) -> Result<String, Infallible> {
    let is_id = Id::parse(text, 1).is_ok();
    Ok(match Id::slug(text) {
        Some(slug) if !is_id => slug.to_string(),
        _ => text.to_owned(),
    })
}

/// Ids as they were typed. The job that looks them up refuses those that it does not know.
pub fn ids(texts: &[String]) -> Vec<Id> {
    texts.iter().map(|text| Id::from(text.as_str())).collect()
}

/// Reads `name=value`.
pub fn pair(text: &str) -> Result<(Id, Id), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("expected a name, `=` and a value")?;
    Ok((Id::parse(name.trim(), 1)?, value.trim().into()))
}

/// Reads `name=amount`.
pub fn setting(text: &str) -> Result<(Id, Amount), String> {
    let (name, value) = pair(text)?;
    let amount = Amount::parse_typed(&value).map_err(|error| error.to_string())?;
    Ok((name, amount))
}

/// Splits `garment.zone` into its garment and its zone. A bare zone is of every garment.
pub fn garment_and_zone(text: &str) -> (Option<&str>, &str) {
    match text.split_once('.') {
        Some((garment, zone)) => (Some(garment), zone),
        None => (None, text),
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.replace(',', ".").parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, 0 or more".to_owned()),
    }
}

/// Reads a count of 1 or more.
pub fn positive(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(count) if count > 0 => Ok(count),
        _ => Err("expected a whole number, 1 or more".to_owned()),
    }
}

pub fn model_count(text: &str) -> Result<usize, String> {
    match positive(text)? {
        count if count <= MAX_MODELS => Ok(count),
        _ => Err(format!("a series has at most {MAX_MODELS} models")),
    }
}

pub fn colourway_count(text: &str) -> Result<usize, String> {
    match positive(text)? {
        count if count <= MAX_COLOURWAYS => Ok(count),
        _ => Err(format!("at most {MAX_COLOURWAYS} can be asked for")),
    }
}

/// Reads a number of colourways for a document, where 0 asks for line drawings.
pub fn colourway_count_or_zero(text: &str) -> Result<usize, String> {
    if text == "0" {
        return Ok(0);
    }
    colourway_count(text)
}
