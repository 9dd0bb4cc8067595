//! Bodies and their measures.

use std::fmt;
use std::str::FromStr;

use super::Amounts;
use crate::catalog::{Amount, Id, Kind, Shape, record, text_field};

record! {
    /// Something measured on a body.
    pub struct Measure {
        /// What to call it.
        pub name: String,
        /// Where and how it is taken.
        pub about: String,
        /// Other names that files and sheets know it by.
        pub aliases: Vec<String>,
    }
}

record! {
    /// A figure to design for.
    pub struct Body {
        /// What to call it.
        pub name: String,
        /// A note on it.
        pub about: String,
        /// Its measures, in millimetres.
        pub mm: Amounts => keyed(Kind::Measure).loose(),
        /// Where the figures come from.
        pub source: String,
    }
}

impl Body {
    /// The measure in millimetres, unless it was not taken.
    pub fn measure(&self, id: &Id) -> Option<Amount> {
        self.mm.get(id).copied().filter(|&mm| mm > Amount::ZERO)
    }
}

/// The amounts between two ends, both included; a missing end is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub least: Option<Amount>,
    pub most: Option<Amount>,
}

impl Interval {
    pub fn contains(self, amount: Amount) -> bool {
        self.least.is_none_or(|least| least <= amount)
            && self.most.is_none_or(|most| amount <= most)
    }
}

impl FromStr for Interval {
    type Err = String;

    fn from_str(text: &str) -> Result<Interval, String> {
        let wrong =
            || format!("`{text}` is not a range such as \"1040..\", \"..1600\" or \"880..960\"");
        let end = |end: &str| match end.trim() {
            "" => Ok(None),
            end => end.parse().map(Some).map_err(|_| wrong()),
        };
        let (least, most) = text.split_once("..").ok_or_else(wrong)?;
        match (end(least)?, end(most)?) {
            (Some(least), Some(most)) if most < least => Err(format!("`{text}` runs backwards")),
            (least, most) => Ok(Interval { least, most }),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |end: Option<Amount>| end.map(|amount| amount.to_string()).unwrap_or_default();
        write!(f, "{}..{}", end(self.least), end(self.most))
    }
}

text_field!(Interval, Shape::Text);
