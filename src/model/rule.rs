//! A rule as a task holds it: tied to particular garments, and stated over numbered components.

use std::sync::Arc;

use crate::catalog::{Amount, Id, Rule};

/// One application of a rule. A rule for several assortments has an instance for each garment.
#[derive(Clone, Debug)]
pub struct RuleInstance {
    pub id: Id,
    pub record: Arc<Rule>,
    /// The garment that it applies to, or those that a rule across garments names.
    pub garments: Vec<usize>,
    pub formula: Expr,
    /// Its weight in this brief; `None` when it is hard.
    pub weight: Option<Amount>,
}

/// A formula over numbered components. An empty `And` always holds, and an empty `Or` never does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// The component with this number is chosen.
    Has(usize),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Iff(Box<Expr>, Box<Expr>),
    /// Between `least` and `most` of `items` hold.
    Count {
        least: usize,
        most: usize,
        items: Vec<Expr>,
    },
}
