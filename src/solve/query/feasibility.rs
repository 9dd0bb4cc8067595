//! Yes-or-no questions about a problem's rows: can these literals hold, and if not, which rows
//! forbid it?
//!
//! Rows may carry a *label*, and a question switches on the labels that it is about. Each label has
//! a literal that guards its rows, known as a selector. A question assumes the selectors, so one
//! oracle answers all questions, and its cores name labels.
//!
//! A question that the oracle does not settle quickly is usually about several tight limits at
//! once. It then goes to the full solver, which has a linear relaxation.

use std::cell::OnceCell;
use std::hash::Hash;

use indexmap::IndexMap;

use super::probe::{LazyProber, Prober};
use super::verdict::Verdict;
use super::waiver::waive;
use crate::solve::problem::{Linear, Lit, Problem, Row};
use crate::solve::sat::{Answer, Oracle};
use crate::solve::stop::Stop;

/// The oracle's steps on one question, before the full solver takes over.
const FIRST_ORACLE_BUDGET: u64 = 60_000;
/// Each time that the oracle fails, its budget is divided by this, down to the minimum.
const ORACLE_BUDGET_DIVISOR: u64 = 4;
const MIN_ORACLE_BUDGET: u64 = 2_000;
/// The oracle's further steps for each variable. However large the problem is, they are enough to
/// give every variable a value.
const STEPS_PER_VAR: u64 = 4;
/// The work that the warm relaxation gets on one question while a conflict is minimised.
const PROBING_WORK: u64 = 50_000_000;
/// What the mean coefficient of a row is scaled to in the objective that steers the relaxation.
const STEERING_WEIGHT: f64 = 1000.0;

/// Answers many questions about one problem, whose rows have labels of the type `L`.
pub struct FeasibilitySolver<L> {
    problem: Problem,
    /// For each row that has a label, the position of that label in `selectors`.
    row_labels: Vec<Option<usize>>,
    /// The selector of each label. Their variables come straight after the problem's own.
    selectors: IndexMap<L, Lit>,
    oracle: Oracle,
    oracle_budget: u64,
}

impl<L: Clone + Eq + Hash> FeasibilitySolver<L> {
    /// `labelled` gives labels to rows by their numbers. These must be clauses or one-sided sums.
    /// The other rows always hold, and the objective plays no part.
    pub fn new(
        mut problem: Problem,
        labelled: impl IntoIterator<Item = (usize, L)>,
    ) -> FeasibilitySolver<L> {
        problem.objective = Linear::default();
        let mut oracle = Oracle::new(problem.vars);

        let mut row_labels = vec![None; problem.rows.len()];
        let mut selectors = IndexMap::new();
        for (row, label) in labelled {
            let entry = selectors.entry(label);
            row_labels[row] = Some(entry.index());
            entry.or_insert_with(|| oracle.new_lit());
        }

        // The groups go in first. A row that can be switched off cannot serve as one.
        let mut other_rows = Vec::new();
        for (row, &label) in problem.rows.iter().zip(&row_labels) {
            let is_group = label.is_none() && oracle.add_if_group(row);
            if !is_group {
                other_rows.push((row, label));
            }
        }
        for (row, label) in other_rows {
            oracle.add_row(row, label.map(|label| selectors[label]));
        }

        FeasibilitySolver {
            problem,
            row_labels,
            selectors,
            oracle,
            oracle_budget: FIRST_ORACLE_BUDGET,
        }
    }

    /// Every label, in the order in which it was first given.
    pub fn labels(&self) -> Vec<L> {
        self.selectors.keys().cloned().collect()
    }

    /// The value that the unlabelled rows give `lit`, as far as is known.
    pub fn fixed(&self, lit: Lit) -> Option<bool> {
        self.oracle.fixed(lit)
    }

    /// Makes `lit` hold in all later questions.
    pub fn require(&mut self, lit: Lit) {
        self.oracle.add_clause(&[lit]);
        self.problem.rows.push(Row::Clause(vec![lit]));
        self.row_labels.push(None);
    }

    /// Whether `lits` can hold with `labels` switched on. Only `stop` leaves it unknown.
    pub fn decide(&mut self, labels: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        let verdict = self.ask_oracle(labels, lits, stop);
        if needs_another_method(&verdict, stop) {
            return self.ask_full_solver(labels, lits, stop);
        }
        verdict
    }

    /// Asks only the oracle, for about `steps`, whether `lits` can hold with `labels` switched on.
    /// A witness also has as many of `preferences` as come easily.
    pub fn attempt(
        &mut self,
        labels: &[L],
        lits: &[Lit],
        preferences: &[Lit],
        steps: u64,
        stop: &Stop,
    ) -> Verdict<L> {
        // The labels that are off cannot cause a conflict, so they are assumed last.
        let (switched_on, switched_off): (Vec<Lit>, Vec<Lit>) = self
            .selector_lits(labels)
            .partition(|lit| lit.is_positive());
        let assumptions = [switched_on.as_slice(), lits, &switched_off].concat();
        let budget = steps.saturating_add(STEPS_PER_VAR * self.oracle.var_count() as u64);

        match self
            .oracle
            .solve_preferring(&assumptions, preferences, budget, stop)
        {
            Answer::Satisfied(mut values) => {
                values.truncate(self.problem.decisions);
                Verdict::Witness(values)
            }
            Answer::Core(core) => Verdict::Refuted(self.labels_in_core(labels, core)),
            Answer::Unknown => Verdict::Unknown,
        }
    }

    /// Shrinks `conflict`, labels that forbid `lits`, to a minimal unsatisfiable subset: one that
    /// no label can be left out of. Where there is a choice, earlier labels are dropped. It also
    /// says whether it got there before `stop` was due.
    ///
    /// The method is deletion. A label that is needed stays needed in any subset, so it is tested
    /// only once. Labels are dropped in batches, because the linear relaxation names no core. A
    /// batch grows after a success, and is halved after a failure.
    pub fn minimise_conflict(
        &mut self,
        mut conflict: Vec<L>,
        lits: &[Lit],
        stop: &Stop,
    ) -> (Vec<L>, bool) {
        let probe_problem = OnceCell::new();
        let mut prober = LazyProber::new(&probe_problem);
        // The first `needed` labels are known to be needed, and the batch comes straight after.
        let mut needed = 0;
        let mut batch_size = conflict.len() / 16 + 1;

        while needed < conflict.len() {
            let batch = needed..conflict.len().min(needed + batch_size);
            let rest = [&conflict[..batch.start], &conflict[batch.end..]].concat();

            // Try the methods from the cheapest to the surest.
            let mut verdict = self.ask_oracle(&rest, lits, stop);
            if needs_another_method(&verdict, stop)
                && let Some(prober) = prober.get(|| self.switchable_problem(&conflict))
            {
                verdict = self.ask_prober(prober, &rest, lits, stop);
            }
            if needs_another_method(&verdict, stop) {
                verdict = self.ask_full_solver(&rest, lits, stop);
            }

            match verdict {
                Verdict::Refuted(smaller) => {
                    batch_size = (2 * batch_size).min(smaller.len() / 4 + 1);
                    conflict = smaller;
                }
                Verdict::Witness(_) if batch.len() == 1 => needed += 1,
                Verdict::Witness(_) => batch_size = batch.len() / 2,
                Verdict::Unknown => return (conflict, false),
            }
        }
        (conflict, true)
    }

    fn ask_oracle(&mut self, labels: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        let verdict = self.attempt(labels, lits, &[], self.oracle_budget, stop);
        if verdict == Verdict::Unknown {
            // Where the oracle has failed once, it is likely to fail again.
            self.oracle_budget = MIN_ORACLE_BUDGET.max(self.oracle_budget / ORACLE_BUDGET_DIVISOR);
        }
        verdict
    }

    /// `prober` must work on a [`FeasibilitySolver::switchable_problem`] that has all of `labels`.
    fn ask_prober(
        &self,
        prober: &mut Prober,
        labels: &[L],
        lits: &[Lit],
        stop: &Stop,
    ) -> Verdict<L> {
        let mut assumptions: Vec<Lit> = self.selector_lits(labels).collect();
        assumptions.extend(lits);
        prober
            .attempt(&assumptions, PROBING_WORK, stop)
            .with_labels(labels)
    }

    fn ask_full_solver(&self, labels: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        let mut problem = Problem {
            vars: self.problem.vars,
            decisions: self.problem.decisions,
            ..Problem::default()
        };
        for (row, _) in self.rows_in_force(labels) {
            problem.rows.push(row.clone());
        }
        for &lit in lits {
            problem.rows.push(Row::Clause(vec![lit]));
        }
        Verdict::of(&problem, stop).with_labels(labels)
    }

    /// The problem with the rows of `labels`, each of which holds only while its selector does.
    /// Its objective steers away from the bounds of those rows.
    fn switchable_problem(&self, labels: &[L]) -> Problem {
        let mut problem = Problem {
            vars: self.problem.vars + self.selectors.len(),
            decisions: self.problem.decisions,
            ..Problem::default()
        };
        for (row, label) in self.rows_in_force(labels) {
            let mut row = row.clone();
            if let Some(label) = label {
                steer_away_from_bound(&row, &mut problem.objective);
                waive(&mut row, !self.selectors[label]);
            }
            problem.rows.push(row);
        }
        problem
    }

    /// The rows that have no label or one of `labels`, each with the position of its label.
    fn rows_in_force(&self, labels: &[L]) -> impl Iterator<Item = (&Row, Option<usize>)> {
        let is_on = self.switches(labels);
        let rows = self
            .problem
            .rows
            .iter()
            .zip(self.row_labels.iter().copied());
        rows.filter(move |(_, label)| label.is_none_or(|label| is_on[label]))
    }

    /// The selector of each of `labels`, and the negated selector of every other label.
    fn selector_lits(&self, labels: &[L]) -> impl Iterator<Item = Lit> {
        let selectors = self.selectors.values().zip(self.switches(labels));
        selectors.map(|(selector, is_on)| selector.var().is(is_on))
    }

    /// For each label of the problem, whether it is among `labels`.
    fn switches(&self, labels: &[L]) -> Vec<bool> {
        let mut is_on = vec![false; self.selectors.len()];
        for label in labels {
            if let Some(position) = self.selectors.get_index_of(label) {
                is_on[position] = true;
            }
        }
        is_on
    }

    /// Those of `labels` whose selectors are in `core`, in the same order.
    fn labels_in_core(&self, labels: &[L], mut core: Vec<Lit>) -> Vec<L> {
        core.sort_unstable();
        let in_core = labels.iter().filter(|&label| {
            let selector = self.selectors.get(label);
            selector.is_some_and(|selector| core.binary_search(selector).is_ok())
        });
        in_core.cloned().collect()
    }
}

/// Whether `verdict` leaves the question open, and there is still time.
fn needs_another_method<L>(verdict: &Verdict<L>, stop: &Stop) -> bool {
    matches!(verdict, Verdict::Unknown) && !stop.is_due()
}

/// Adds to `objective` a reward for slack in `row`, if that is a one-sided sum. The sum is scaled
/// so that all rows count alike, whatever their units.
fn steer_away_from_bound(row: &Row, objective: &mut Linear) {
    let Row::Linear { sum, most, .. } = row else {
        return;
    };
    let mean = sum.magnitude() as f64 / sum.terms.len().max(1) as f64;
    let signed_weight = if most.is_some() {
        STEERING_WEIGHT
    } else {
        -STEERING_WEIGHT
    };

    let factor = signed_weight / mean.max(1.0);
    for &(weight, lit) in &sum.terms {
        objective.terms.push(((weight as f64 * factor) as i64, lit));
    }
}
