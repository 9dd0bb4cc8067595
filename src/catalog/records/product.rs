//! Assortments, groups and components, and the resources and indicators that they count in.

use std::fmt;
use std::str::FromStr;

use indexmap::IndexMap;

use crate::catalog::{Amount, Field, Id, Kind, Reader, Shape, Value, choice, record};

/// Amounts by the id of a resource, an indicator or a measure.
pub type Amounts = IndexMap<Id, Amount>;

record! {
    /// What components use up.
    pub struct Resource {
        /// What to call it.
        pub name: String,
        /// What it counts.
        pub about: String,
        /// Shown after amounts, such as EUR or m.
        pub unit: String,
        /// What each unit of other resources adds to this one.
        pub rates: Amounts => keyed(Kind::Resource),
        /// The resource whose units are bought at the components' prices.
        pub price_of: Option<Id> => names(Kind::Resource),
        /// The measures, in mm, that amounts are given for; they scale with the body.
        pub graded: Amounts => keyed(Kind::Measure),
        /// Graded amounts are rounded to a multiple of this.
        pub step: Option<Amount>,
    }
}

impl Resource {
    /// Whether its total depends on other resources.
    pub fn is_derived(&self) -> bool {
        !self.rates.is_empty() || self.price_of.is_some()
    }
}

record! {
    /// What components contribute to.
    pub struct Indicator {
        /// What to call it.
        pub name: String,
        /// What it measures.
        pub about: String,
        /// What its scores mean.
        pub scale: String,
    }
}

record! {
    /// A kind of product.
    pub struct Assortment {
        /// What to call it.
        pub name: String,
        /// What it is.
        pub about: String,
        /// Its groups, in the order to show them.
        pub groups: Vec<Id> => required().names(Kind::Group),
        /// Wearing order: a higher number is worn over a lower one.
        pub layer: Amount,
    }
}

choice! {
    /// What a group does for the product.
    pub enum Role {
        /// It varies the look.
        Detail = "detail",
        /// It forms the product, and is part of the kernel.
        Shape = "shape",
    }
}

record! {
    /// Components to choose among.
    pub struct Group {
        /// What to call it.
        pub name: String,
        /// What its components have in common.
        pub about: String,
        /// A shape group forms the product; a detail group varies its look.
        pub role: Role,
        /// How many of its components a garment has: 1, 0..1, 1..3 or 0..
        pub choose: Choose,
        /// Inner work, which needs no drawing and does not count towards distance.
        pub hidden: bool,
    }
}

/// How many components of a group a garment has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choose {
    pub least: usize,
    /// `None` sets no upper limit.
    pub most: Option<usize>,
}

impl Choose {
    pub fn allows(self, count: usize) -> bool {
        self.least <= count && self.most.is_none_or(|most| count <= most)
    }

    /// Reads `1`, `0..` or `1..3`, without checking the order of the ends.
    fn from_ends(text: &str) -> Option<Choose> {
        let text = text.trim();
        // A single count is both ends.
        let (least, most) = text.split_once("..").unwrap_or((text, text));
        let least = parse_count(least)?;
        let most = match most {
            "" => None,
            _ => Some(parse_count(most)?),
        };
        Some(Choose { least, most })
    }
}

fn parse_count(text: &str) -> Option<usize> {
    let count: u32 = text.trim().parse().ok()?;
    Some(count as usize)
}

impl Default for Choose {
    fn default() -> Choose {
        Choose {
            least: 1,
            most: Some(1),
        }
    }
}

impl FromStr for Choose {
    type Err = String;

    fn from_str(text: &str) -> Result<Choose, String> {
        let Some(choose) = Choose::from_ends(text) else {
            return Err(format!(
                "`{text}` is not a count such as \"1\", \"0..1\", \"1..3\" or \"0..\""
            ));
        };
        if choose.most.is_some_and(|most| most < choose.least) {
            return Err(format!(
                "`{text}` runs backwards: the smaller count comes first"
            ));
        }
        Ok(choose)
    }
}

impl fmt::Display for Choose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.most {
            Some(most) if most == self.least => write!(f, "{most}"),
            Some(most) => write!(f, "{}..{most}", self.least),
            None => write!(f, "{}..", self.least),
        }
    }
}

impl Field for Choose {
    const SHAPE: Shape = Shape::Text;

    fn read(value: &Value, reader: &mut Reader) -> Option<Choose> {
        match value {
            // A single count may be written without quotes.
            Value::Number(count) => reader.parse_text(&Value::text(count), str::parse),
            _ => reader.parse_text(value, str::parse),
        }
    }

    fn write(&self) -> Value {
        Value::text(self)
    }
}

record! {
    /// A part or characteristic that a product has or lacks.
    pub struct Component {
        /// What to call it.
        pub name: String,
        /// What it is and where it sits.
        pub about: String,
        /// Words that rules select it by.
        pub tags: Vec<Id>,
        /// The only assortments that offer it; all that have its group if empty.
        pub assortments: Vec<Id> => names(Kind::Assortment),
        /// For a material: paid on each unit that the whole garment takes, such as a metre of cloth. A part's own cost goes under uses.
        pub price: Amount,
        /// The resources that it takes.
        pub uses: Amounts => keyed(Kind::Resource),
        /// What it adds to each indicator.
        pub scores: Amounts => keyed(Kind::Indicator),
        /// Amounts that replace the general ones on one assortment.
        pub on: IndexMap<Id, AmountsOn> => keyed(Kind::Assortment),
    }
}

record! {
    /// A component's amounts on one assortment.
    pub struct AmountsOn {
        /// The resources that it takes there.
        pub uses: Amounts => keyed(Kind::Resource),
        /// What it adds to each indicator there.
        pub scores: Amounts => keyed(Kind::Indicator),
    }
}

impl Component {
    /// Whether `assortment` may have it, supposing that the assortment has its group.
    pub fn is_offered_on(&self, assortment: &str) -> bool {
        self.assortments.is_empty() || self.assortments.iter().any(|id| id.as_str() == assortment)
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags.iter().any(|id| id.as_str() == tag)
    }

    /// What it takes of `resource` on `assortment`, before grading, rates and prices.
    pub fn use_on(&self, assortment: &str, resource: &str) -> Amount {
        let specific = self.on.get(assortment).and_then(|on| on.uses.get(resource));
        let amount = specific.or_else(|| self.uses.get(resource));
        amount.copied().unwrap_or_default()
    }

    /// What it adds to `indicator` on `assortment`.
    pub fn score_on(&self, assortment: &str, indicator: &str) -> Amount {
        let amounts_on = self.on.get(assortment);
        let specific = amounts_on.and_then(|on| on.scores.get(indicator));
        let amount = specific.or_else(|| self.scores.get(indicator));
        amount.copied().unwrap_or_default()
    }
}
