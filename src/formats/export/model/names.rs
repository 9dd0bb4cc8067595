//! Names that every LP, MPS and GAMS reader takes.

use std::collections::{HashMap, HashSet};

/// GAMS allows 63 characters; this leaves room for a number.
const LONGEST_IN_GAMS: usize = 55;
const LONGEST: usize = 200;
const CYRILLIC: &str = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch  y  e yu ya";

/// Gives out ASCII names that differ even without case.
pub struct Names {
    is_gams: bool,
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Names {
    pub fn new(is_gams: bool) -> Names {
        Names {
            is_gams,
            taken: HashSet::new(),
            repeats: HashMap::new(),
        }
    }

    pub fn next(&mut self, wanted: &str) -> String {
        let mut stem: String = wanted.chars().map(|c| self.spelled(c)).collect();
        // LP readers take these for the start of a number.
        let start = stem.to_ascii_lowercase();
        let is_exponent = start
            .strip_prefix('e')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        if is_exponent
            || start.starts_with("inf")
            || start.starts_with("nan")
            || !start.starts_with(|c: char| c.is_ascii_alphabetic())
        {
            stem.insert_str(0, "x_");
        }
        let longest = if self.is_gams {
            LONGEST_IN_GAMS
        } else {
            LONGEST
        };
        if stem.len() > longest {
            // The end names the component, so the middle goes.
            stem.replace_range(longest / 4..stem.len() - (longest - longest / 4 - 1), "_");
        }
        let (mut name, count) = (stem.clone(), self.repeats.entry(stem.clone()).or_insert(1));
        while !self.taken.insert(name.to_ascii_lowercase()) {
            *count += 1;
            name = format!("{stem}_{count}");
        }
        name
    }

    fn spelled(&self, c: char) -> String {
        match c.to_lowercase().next().unwrap_or(c) {
            _ if c.is_ascii_alphanumeric() || c == '.' && !self.is_gams => c.to_string(),
            _ if c.is_ascii() => "_".to_owned(),
            'ё' => "e".to_owned(),
            letter @ 'а'..='я' => CYRILLIC
                .split(' ')
                .nth(letter as usize - 'а' as usize)
                .unwrap_or_default()
                .to_owned(),
            _ => format!("u{:x}", u32::from(c)),
        }
    }
}
