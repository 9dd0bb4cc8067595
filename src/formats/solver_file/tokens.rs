//! The words of a solver file, each of which can say where it stands.

use std::num::IntErrorKind;

use crate::catalog::{Mistake, Place};

/// The highest number that a variable may have.
pub const MAX_VARIABLE: u32 = 10_000_000;

/// A file's name and text.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    /// A mistake at `word`, which is a slice of the text.
    pub fn mistake(&self, word: &str, message: impl Into<String>) -> Mistake {
        let start = (word.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize);
        let before = self.text.get(..start).unwrap_or_default();
        let column = before.len() - before.rfind('\n').map_or(0, |end| end + 1);
        let line = self.text[before.len() - column..]
            .lines()
            .next()
            .unwrap_or_default();
        let number = before.matches('\n').count() + 1;
        Mistake::new(message).placed(Place::on_line(
            self.name,
            number,
            line,
            column..column + word.len(),
        ))
    }

    /// Reads `word` as `what`, a whole number whose size fits an `i64`.
    pub fn integer(&self, word: &str, what: &str) -> Result<i64, Mistake> {
        match word.parse::<i64>().map_err(|error| *error.kind()) {
            Ok(i64::MIN) | Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => {
                Err(self.mistake(word, format!("{what} must lie within ±{}", i64::MAX)))
            }
            Ok(number) => Ok(number),
            Err(_) => Err(self.mistake(word, format!("expected {what}, a whole number"))),
        }
    }

    /// Reads `digits` as the number of a variable, or a count of variables.
    pub fn variable(&self, digits: &str) -> Result<u32, Mistake> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.mistake(digits, "expected the number of a variable"));
        }
        let beyond = || {
            self.mistake(
                digits,
                format!("variables are numbered up to {MAX_VARIABLE}"),
            )
        };
        digits
            .parse()
            .ok()
            .filter(|&number| number <= MAX_VARIABLE)
            .ok_or_else(beyond)
    }

    /// Adds the size of `number`, read from `word`, to the `total` size of `what`.
    pub fn tally(
        &self,
        total: &mut i64,
        number: i64,
        word: &str,
        what: &str,
    ) -> Result<(), Mistake> {
        let beyond = || self.mistake(word, format!("{what} add up to more than {}", i64::MAX));
        *total = total.checked_add(number.abs()).ok_or_else(beyond)?;
        Ok(())
    }
}

/// The lines of `text` without their margins, up to the mark with which DOS ends a file.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_end().trim_end_matches('\u{1a}');
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}
