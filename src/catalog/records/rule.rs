//! Rules, rule sets and templates.

use indexmap::IndexMap;

use super::body::Interval;
use crate::catalog::{Amount, Formula, Id, Kind, record};

record! {
    /// A logical formula; hard, or soft with a weight.
    pub struct Rule {
        /// What to call it.
        pub name: String,
        /// A note on it.
        pub about: String,
        /// The garments that it applies to, one by one. Without them it names its garments itself.
        pub assortments: Option<Vec<Id>> => names(Kind::Assortment),
        /// Words that stand for any of several garments, such as top and bottom.
        pub between: IndexMap<Id, Vec<Id>> => names(Kind::Assortment),
        /// The formula that must hold.
        pub require: Formula => required(),
        /// The penalty for breaking it. Without a weight it is hard.
        pub weight: Option<Amount>,
        /// The reason, shown wherever the rule is blamed.
        pub why: String,
        /// It applies only when the brief switches on one of these rule sets.
        pub sets: Vec<Id> => names(Kind::RuleSet),
        /// It applies only to bodies with these measures, in mm, such as 1040..
        pub bodies: IndexMap<Id, Interval> => keyed(Kind::Measure),
        /// What it keeps together in an outfit, such as style or proportion.
        pub tie: Option<Id>,
    }
}

record! {
    /// Rules that a brief switches on together.
    pub struct RuleSet {
        /// What to call it.
        pub name: String,
        /// What its rules ask for.
        pub about: String,
    }
}

record! {
    /// A formula with parameters, which rules use by name.
    pub struct Template {
        /// What to call it.
        pub name: String,
        /// What it says.
        pub about: String,
        /// Its parameters, which the formula writes with a $.
        pub params: Vec<Id>,
        /// The formula.
        pub require: Formula => required(),
    }
}
