//! Answers about a brief or a catalog: options, reasons, conflicts, repairs and faults.

use std::fmt;

use crate::catalog::{Amount, Catalog};
use crate::design::guide::{self, Availability, Severity, words};
use crate::model::Task;
use crate::studio::guidance::Survey;

/// A sentence, and the points that bear it out. `Display` gives each on a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The sentence.
    pub headline: String,
    /// The rules, limits and pins that it rests on, or the effects that it has.
    pub points: Vec<String>,
}

impl Explanation {
    pub(super) fn new(inner: words::Explanation) -> Explanation {
        Explanation {
            headline: inner.headline,
            points: inner.points,
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)?;
        for point in &self.points {
            write!(f, "\n- {point}")?;
        }
        Ok(())
    }
}

/// Why a brief has no variant, and what would give it one.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    conflict: Vec<String>,
    is_minimal: bool,
    explanation: Explanation,
    repairs: Vec<Repair>,
}

impl Diagnosis {
    pub(super) fn of(task: &Task, found: Option<&guide::Diagnosis>) -> Option<Diagnosis> {
        let guide::Diagnosis { conflict, repairs } = found?;
        let repairs = repairs.iter().map(|repair| Repair {
            text: words::repair(&task.catalog, &task.brief, repair),
            inner: repair.clone(),
        });
        Some(Diagnosis {
            conflict: conflict.causes.iter().map(ToString::to_string).collect(),
            is_minimal: conflict.is_minimal,
            explanation: Explanation::new(words::conflict(task, conflict)),
            repairs: repairs.collect(),
        })
    }

    /// Constraints that cannot all be kept, such as `rule.ID`, `limit.ID` and `pin.NAME`.
    pub fn conflict(&self) -> impl Iterator<Item = &str> {
        self.conflict.iter().map(String::as_str)
    }

    /// Whether each of those was shown to be needed, which it is unless the search was stopped.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }

    /// The conflict in the catalog's own words.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    /// Cheapest first. Each is enough by itself.
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }
}

/// Changes that together give an impossible brief a variant. [`Brief::repaired`] makes them, and
/// `Display` gives them in words.
///
/// [`Brief::repaired`]: crate::Brief::repaired
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(super) inner: guide::Repair,
    text: String,
}

impl Repair {
    /// Each constraint that it changes, named as in a conflict, with the new amount of a limit or
    /// floor. One that has no amount is dropped.
    pub fn changes(&self) -> impl Iterator<Item = (String, Option<Amount>)> {
        let changes = self.inner.amendments.iter();
        changes.map(|change| (change.origin.to_string(), change.to))
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Where each component of a brief stands. Components are named `assortment.group.component`.
#[derive(Clone, Debug)]
pub struct Options {
    components: Vec<(String, Availability)>,
    is_feasible: Option<bool>,
    diagnosis: Option<Diagnosis>,
}

impl Options {
    pub(super) fn new(task: &Task, survey: Survey) -> Options {
        let names = task.components.iter().map(|slot| slot.name.to_string());
        Options {
            components: names.zip(survey.options.availabilities).collect(),
            is_feasible: survey.options.feasible,
            diagnosis: Diagnosis::of(task, survey.diagnosis.as_ref()),
        }
    }

    /// Whether the brief has a variant. `None` when the search stopped before it knew.
    pub fn is_feasible(&self) -> Option<bool> {
        self.is_feasible
    }

    /// The components that every variant has.
    pub fn forced(&self) -> impl Iterator<Item = &str> {
        self.with(Availability::Forced)
    }

    /// The components that no variant has.
    pub fn excluded(&self) -> impl Iterator<Item = &str> {
        self.with(Availability::Excluded)
    }

    /// The components that some variants have and others lack.
    pub fn open(&self) -> impl Iterator<Item = &str> {
        self.with(Availability::Open)
    }

    /// The components that the search had not got to when it was stopped.
    pub fn undecided(&self) -> impl Iterator<Item = &str> {
        self.with(Availability::Undecided)
    }

    /// For an infeasible brief, the conflict and its repairs.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    fn with(&self, wanted: Availability) -> impl Iterator<Item = &str> {
        self.components
            .iter()
            .filter(move |(_, availability)| *availability == wanted)
            .map(|(name, _)| name.as_str())
    }
}

/// The faults of a catalog.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checkup {
    /// The errors and the warnings.
    pub findings: Vec<Finding>,
    /// False when the check was stopped, and there may be more.
    pub is_complete: bool,
}

/// One fault of a catalog.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it is an error, and not just a warning.
    pub is_error: bool,
    /// What sort of fault it is, in the word that the JSON of `croquis check` has as `kind`.
    pub kind: &'static str,
    /// The record that it is about, such as `rule.snug`.
    pub record: Option<String>,
    /// What is wrong, and its causes.
    pub explanation: Explanation,
}

impl Checkup {
    pub(super) fn new(catalog: &Catalog, inner: &guide::CheckResult) -> Checkup {
        let findings = inner.findings.iter().map(|finding| Finding {
            is_error: finding.flaw.severity() == Severity::Error,
            kind: finding.flaw.word(),
            record: finding.subject.as_ref().map(ToString::to_string),
            explanation: Explanation::new(words::finding(catalog, finding)),
        });
        Checkup {
            findings: findings.collect(),
            is_complete: inner.is_complete,
        }
    }
}
