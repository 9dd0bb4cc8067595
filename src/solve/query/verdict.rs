//! The answer to a yes-or-no question about a problem.

use crate::solve;
use crate::solve::problem::Problem;
use crate::solve::request::{Settings, Status};
use crate::solve::stop::Stop;

/// Whether something can hold. `L` is the type of the labels on the problem's rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<L> {
    /// It holds under these values of the decision variables.
    Witness(Vec<bool>),
    /// It cannot hold, even with only these labels switched on.
    Refuted(Vec<L>),
    /// The search stopped first.
    Unknown,
}

impl<L> Verdict<L> {
    /// Whether `problem`, which has no objective, has a solution. It asks the full solver, so a
    /// refusal names no labels.
    pub fn of(problem: &Problem, stop: &Stop) -> Verdict<L> {
        let outcome = solve::solve(problem, &Settings::default(), stop, &mut |_| {});
        match outcome.solutions.first() {
            Some(solution) => Verdict::Witness(solution.values[..problem.decisions].to_vec()),
            None if outcome.status == Status::Infeasible => Verdict::Refuted(Vec::new()),
            None => Verdict::Unknown,
        }
    }
}

impl Verdict<()> {
    /// This verdict of a method that finds no cores, with a refusal put down to all of `labels`.
    pub(super) fn with_labels<L: Clone>(self, labels: &[L]) -> Verdict<L> {
        match self {
            Verdict::Witness(values) => Verdict::Witness(values),
            Verdict::Refuted(_) => Verdict::Refuted(labels.to_vec()),
            Verdict::Unknown => Verdict::Unknown,
        }
    }
}
