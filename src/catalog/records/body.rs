//! Bodies and their measures.

use std::fmt;
use std::str::FromStr;

use super::product::Amounts;
use crate::catalog::{Amount, AmountError, Id, Kind, Shape, record, text_field};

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
        let reaches_least = self.least.is_none_or(|least| least <= amount);
        reaches_least && self.most.is_none_or(|most| amount <= most)
    }

    /// Reads `least..most`, without checking the order of the ends.
    fn from_ends(text: &str) -> Option<Interval> {
        let (least, most) = text.split_once("..")?;
        Some(Interval {
            least: parse_end(least).ok()?,
            most: parse_end(most).ok()?,
        })
    }
}

/// Reads one end of an interval. Blank text is an open end.
fn parse_end(text: &str) -> Result<Option<Amount>, AmountError> {
    match text.trim() {
        "" => Ok(None),
        number => number.parse().map(Some),
    }
}

impl FromStr for Interval {
    type Err = String;

    fn from_str(text: &str) -> Result<Interval, String> {
        let Some(interval) = Interval::from_ends(text) else {
            return Err(format!(
                "`{text}` is not a range such as \"1040..\", \"..1600\" or \"880..960\""
            ));
        };
        if let Some(least) = interval.least
            && let Some(most) = interval.most
            && most < least
        {
            return Err(format!("`{text}` runs backwards"));
        }
        Ok(interval)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(least) = self.least {
            write!(f, "{least}")?;
        }
        f.write_str("..")?;
        if let Some(most) = self.most {
            write!(f, "{most}")?;
        }
        Ok(())
    }
}

text_field!(Interval, Shape::Text);
