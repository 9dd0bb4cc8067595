//! What a check of the catalog finds.

use crate::catalog::{Id, Key, Mistake};
use crate::model::Origin;

/// How serious a finding is. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Something cannot be read or designed.
    Error,
    /// Something is probably not what its author meant.
    Warning,
}

impl Severity {
    /// The word that messages and the JSON output use.
    pub fn word(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// The kinds of thing that can be wrong with a catalog.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// An unknown name, or anything else that keeps a record from being used.
    Mistake(Box<Mistake>),
    /// Hard rules, or the size of a group, leave the garments no variant in any brief.
    Contradiction,
    /// The brief has no variant.
    InfeasibleBrief,
    /// No assortment has the component.
    NeverOffered,
    /// Hard rules keep the component out of every variant of the garments.
    NeverChosen,
    /// The rule has no garment to apply to.
    NoGarment,
    /// No body has the measures that the rule is for.
    NoBody,
    /// The condition before the rule's arrow never holds.
    NeverApplies,
    /// The rule holds anyway, by hard rules or the sizes of groups.
    Redundant,
    /// The soft rule asks the same as another, so both weights are charged together.
    Repeated,
    /// The soft rule is broken in every variant of the garments.
    NeverKept,
    /// The component is visible, but has no drawing.
    MissingDrawing,
    /// The component is the only one in its group with a price for each unit of a resource.
    LonePrice,
}

impl Flaw {
    pub fn severity(&self) -> Severity {
        match self {
            Flaw::Mistake(_) | Flaw::Contradiction | Flaw::InfeasibleBrief => Severity::Error,
            _ => Severity::Warning,
        }
    }

    /// The word that the JSON output uses.
    pub fn word(&self) -> &'static str {
        match self {
            Flaw::Mistake(_) => "mistake",
            Flaw::Contradiction => "contradiction",
            Flaw::InfeasibleBrief => "infeasible-brief",
            Flaw::NeverOffered => "never-offered",
            Flaw::NeverChosen => "never-chosen",
            Flaw::NoGarment | Flaw::NoBody | Flaw::NeverApplies => "never-applies",
            Flaw::Redundant => "redundant",
            Flaw::Repeated => "repeated",
            Flaw::NeverKept => "never-kept",
            Flaw::MissingDrawing => "missing-drawing",
            Flaw::LonePrice => "lone-price",
        }
    }
}

/// One flaw, with where it shows and what causes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub flaw: Flaw,
    /// The record to look at. It is `None` only for a mistake outside any record.
    pub subject: Option<Key>,
    /// The garments on which it shows.
    pub garments: Vec<Id>,
    /// The constraints that bring it about.
    pub causes: Vec<Origin>,
}

impl Finding {
    /// A finding with no garments and no causes.
    pub(super) fn new(flaw: Flaw, subject: Key) -> Finding {
        Finding {
            flaw,
            subject: Some(subject),
            garments: Vec::new(),
            causes: Vec::new(),
        }
    }
}

impl From<Mistake> for Finding {
    fn from(mistake: Mistake) -> Finding {
        let subject = mistake.record.clone();
        let flaw = Flaw::Mistake(Box::new(mistake));
        Finding {
            flaw,
            subject,
            garments: Vec::new(),
            causes: Vec::new(),
        }
    }
}

/// The result of checking a whole catalog.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckResult {
    /// Errors first.
    pub findings: Vec<Finding>,
    /// False when the check was stopped, and may have missed something.
    pub is_complete: bool,
}

impl CheckResult {
    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.flaw.severity() == severity)
            .count()
    }
}
