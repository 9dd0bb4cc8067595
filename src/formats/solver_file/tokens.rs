//! Reads the numbers of a solver file, and places its mistakes.
//!
//! Every word is a slice of the file's text, so its address says where in the file it stands.

use std::num::IntErrorKind;

use crate::catalog::{Mistake, Place};

/// The highest number that a variable may have.
const MAX_VARIABLE: u32 = 10_000_000;

/// The character with which DOS ends a file.
const DOS_END_OF_FILE: char = '\u{1a}';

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
        let place = Place::in_text(self.name, self.text, start..start + word.len());
        Mistake::new(message).placed(place)
    }

    /// The mistake of a file that holds only `read` of the `stated` clauses or constraints.
    /// `word` is where the header states them.
    pub fn cut_short(&self, word: &str, read: usize, stated: &str) -> Mistake {
        let message = format!("the file is cut short: it holds {read} of these {stated}");
        self.mistake(word, message)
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
        if !is_digits(digits) {
            return Err(self.mistake(digits, "expected the number of a variable"));
        }
        match digits.parse() {
            Ok(number) if number <= MAX_VARIABLE => Ok(number),
            _ => {
                let message = format!("variables are numbered up to {MAX_VARIABLE}");
                Err(self.mistake(digits, message))
            }
        }
    }

    /// `total` plus the size of `number`, which was read from `word`. It is a mistake if the total
    /// of `what` no longer fits an `i64`, since the solver's sums could then overflow.
    pub fn add_size(
        &self,
        total: i64,
        number: i64,
        word: &str,
        what: &str,
    ) -> Result<i64, Mistake> {
        total
            .checked_add(number.abs())
            .ok_or_else(|| self.mistake(word, format!("{what} add up to more than {}", i64::MAX)))
    }
}

/// Whether `text` is one or more decimal digits.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The lines of `text` that are not blank, without their margins.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_end().trim_end_matches(DOS_END_OF_FILE);
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}
