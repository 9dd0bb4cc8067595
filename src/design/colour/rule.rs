//! The rules that a colourway is held to.

use std::fmt;

use crate::catalog::colourway::Zone;
use crate::catalog::{Amount, Id, choice};

choice! {
    /// A rule for colourways. A brief can make each one soft, or switch it off.
    pub enum Rule {
        Pin = "pin",
        Most = "most",
        Contrast = "contrast",
        Scheme = "scheme",
        Suit = "suit",
        Separates = "separates",
        Buttons = "buttons",
    }
}

impl Rule {
    /// What it asks, in words.
    pub fn why(self) -> &'static str {
        match self {
            Rule::Pin => "A pinned zone has its colour.",
            Rule::Most => "There are no more colours than allowed.",
            Rule::Contrast => "Contrast parts and trim differ from the body in lightness.",
            Rule::Scheme => "The hues follow the scheme.",
            Rule::Suit => "Garments cut from one cloth are one colour.",
            Rule::Separates => "Garments of different cloth differ in lightness.",
            Rule::Buttons => "Buttons match the body or are neutral.",
        }
    }
}

/// A rule that a colourway does not keep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Broken {
    pub rule: Rule,
    /// The garment and zone at fault, unless the rule is about the whole colourway.
    pub zone: Option<(Id, Zone)>,
    /// `None` for a hard rule. A colourway that breaks one is never offered.
    pub weight: Option<Amount>,
}

/// Shows as `contrast on dress.trim`.
impl fmt::Display for Broken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rule.word())?;
        if let Some((garment, zone)) = &self.zone {
            write!(f, " on {garment}.{}", zone.word())?;
        }
        Ok(())
    }
}
