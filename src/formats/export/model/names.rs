//! Makes names that every LP, MPS and GAMS reader takes.

use std::collections::{HashMap, HashSet};

use super::named::ModelFormat;

/// The longest name, before a number is added to tell it from another.
const MAX_STEM_LENGTH: usize = 200;

/// GAMS allows 63 characters, and this leaves room for the number.
const MAX_GAMS_STEM_LENGTH: usize = 55;

/// The Latin spelling of each Russian letter from `а` to `я`.
const RUSSIAN_IN_LATIN: [&str; 32] = [
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t",
    "u", "f", "kh", "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
];

/// Gives out ASCII names, which differ from each other even if case is ignored.
pub struct Names {
    format: ModelFormat,
    /// The names given so far, in lower case.
    taken: HashSet<String>,
    /// The last number that was tried for each stem, so that the search does not start over.
    last_numbers: HashMap<String, usize>,
}

impl Names {
    pub fn new(format: ModelFormat) -> Names {
        Names {
            format,
            taken: HashSet::new(),
            last_numbers: HashMap::new(),
        }
    }

    /// A new name that is as close to `wanted` as the format allows.
    pub fn assign(&mut self, wanted: &str) -> String {
        let mut stem: String = wanted.chars().map(|c| self.transliterate(c)).collect();
        if !has_safe_start(&stem) {
            stem.insert_str(0, "x_");
        }
        self.shorten(&mut stem);

        let number = self.last_numbers.entry(stem.clone()).or_insert(1);
        let mut name = stem.clone();
        while !self.taken.insert(name.to_ascii_lowercase()) {
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }

    fn transliterate(&self, c: char) -> String {
        let is_allowed_dot = c == '.' && self.format != ModelFormat::Gams;
        if c.is_ascii_alphanumeric() || is_allowed_dot {
            return c.to_string();
        }
        if c.is_ascii() {
            return "_".to_owned();
        }

        match c.to_lowercase().next().unwrap_or(c) {
            'ё' => "e".to_owned(),
            letter @ 'а'..='я' => RUSSIAN_IN_LATIN[letter as usize - 'а' as usize].to_owned(),
            _ => format!("u{:x}", u32::from(c)),
        }
    }

    /// Cuts the middle out of a stem that is too long. Most of what stays is its end, since that
    /// names the component.
    fn shorten(&self, stem: &mut String) {
        let max_length = match self.format {
            ModelFormat::Gams => MAX_GAMS_STEM_LENGTH,
            _ => MAX_STEM_LENGTH,
        };
        if stem.len() > max_length {
            let start_length = max_length / 4;
            let end_length = max_length - start_length - 1;
            stem.replace_range(start_length..stem.len() - end_length, "_");
        }
    }
}

/// Whether `name` starts with a letter, and not in a way that an LP reader takes for a number.
fn has_safe_start(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let is_exponent = matches!(name.as_bytes(), [b'e', digit, ..] if digit.is_ascii_digit());
    let is_number = is_exponent || name.starts_with("inf") || name.starts_with("nan");
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_number
}
