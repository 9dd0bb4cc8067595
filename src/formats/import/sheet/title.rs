//! What the rows above a sheet's header say about its figures, as in "All prices in USD per yard".

use super::grid::Row;
use crate::formats::import::unit::{Rate, is_length, is_money};

/// The rows above the header.
pub struct Title<'a> {
    rows: &'a [Row],
    /// The currency that they name.
    pub currency: Option<&'a str>,
    /// The length that they say prices are for.
    pub priced_per: Option<&'a str>,
}

impl<'a> Title<'a> {
    pub fn new(rows: &'a [Row]) -> Title<'a> {
        Title {
            rows,
            currency: texts(rows).find_map(currency_in),
            priced_per: texts(rows).find_map(length_after_per),
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        texts(self.rows)
    }
}

fn texts(rows: &[Row]) -> impl Iterator<Item = &str> {
    rows.iter().flat_map(Row::texts)
}

/// The first word of `text` that is a currency.
fn currency_in(text: &str) -> Option<&str> {
    /// A code has three letters, and signs such as `€` take as many bytes.
    const MIN_BYTES: usize = 3;
    text.split([' ', ',', '(', ')']).find(|word| {
        // Several codes, such as TRY, are also words, so only capitals and signs count.
        let is_code = word.len() >= MIN_BYTES && !word.chars().any(char::is_lowercase);
        is_code && is_money(word)
    })
}

/// The word after "per" in `text`, if that is a length.
fn length_after_per(text: &str) -> Option<&str> {
    let word = Rate::parse(text).per?.split([' ', ',', ')']).next()?;
    is_length(word).then_some(word)
}
