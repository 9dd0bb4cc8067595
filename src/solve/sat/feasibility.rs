//! Yes-or-no questions about a problem's rows: can these literals hold, and if not, which rows
//! forbid it?
//!
//! Rows may carry a label, and a question switches on the labels that it is about. Each label is a
//! literal that guards its rows, so one oracle answers all questions and its cores name labels. A
//! question that clauses do not settle quickly is usually about several tight limits at once, and
//! goes to the full search with its linear relaxation.

use std::cell::OnceCell;
use std::hash::Hash;

use indexmap::IndexMap;

use super::oracle::{Answer, Oracle};
use super::{Ground, Prober};
use crate::solve;
use crate::solve::problem::{Lit, Problem, Row};
use crate::solve::request::{Settings, Status};
use crate::solve::stop::Stop;

/// The oracle's steps on one question before the full search takes over: at first, and at least.
const PATIENCE: (u64, u64) = (60_000, 2_000);

/// The work that the warm relaxation gets on one question while a conflict is shrunk.
const PROBING: u64 = 50_000_000;

/// The answer to one question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<L> {
    /// Values for the decision variables under which it holds.
    Witness(Vec<bool>),
    /// It cannot hold, even with only these labels on.
    Refuted(Vec<L>),
    /// The search stopped first.
    Unknown,
}

impl<L> Verdict<L> {
    /// What the full search says of `problem`, which has no objective.
    pub fn of(problem: &Problem, stop: &Stop) -> Verdict<L> {
        let outcome = solve::solve(problem, &Settings::default(), stop, &mut |_| {});
        match outcome.solutions.first() {
            Some(solution) => Verdict::Witness(solution.values[..problem.decisions].to_vec()),
            None if outcome.status == Status::Infeasible => Verdict::Refuted(Vec::new()),
            None => Verdict::Unknown,
        }
    }
}

pub struct Inquiry<L> {
    problem: Problem,
    /// The number of each row's label.
    labels: Vec<Option<usize>>,
    guards: IndexMap<L, Lit>,
    oracle: Oracle,
    patience: u64,
}

impl<L: Clone + Eq + Hash> Inquiry<L> {
    /// `labelled` gives clauses and one-sided sums by number; the other rows always hold. The
    /// objective plays no part.
    pub fn new(mut problem: Problem, labelled: impl IntoIterator<Item = (usize, L)>) -> Inquiry<L> {
        problem.objective = solve::Linear::default();
        let mut oracle = Oracle::new(problem.vars);
        let (mut labels, mut guards) = (vec![None; problem.rows.len()], IndexMap::new());
        for (row, label) in labelled {
            let entry = guards.entry(label);
            labels[row] = Some(entry.index());
            entry.or_insert_with(|| oracle.new_lit());
        }
        let rows = problem.rows.iter().zip(&labels);
        let plain: Vec<_> = rows
            .filter(|(row, l)| l.is_some() || !oracle.add_group(row))
            .collect();
        for (row, label) in plain {
            oracle.add_row(row, label.map(|label| guards[label]));
        }
        Inquiry {
            problem,
            labels,
            guards,
            oracle,
            patience: PATIENCE.0,
        }
    }

    /// Every label, in the order of its first row.
    pub fn labels(&self) -> Vec<L> {
        self.guards.keys().cloned().collect()
    }

    /// The value that the unlabelled rows give `lit`, as far as is known.
    pub fn fixed(&self, lit: Lit) -> Option<bool> {
        self.oracle.fixed(lit)
    }

    /// Makes `lit` hold in all later questions.
    pub fn require(&mut self, lit: Lit) {
        self.oracle.add_clause(&[lit]);
        self.problem.rows.push(Row::Clause(vec![lit]));
        self.labels.push(None);
    }

    /// Tries for `steps` to make `lits` hold under the labels `on`, and with them as many of
    /// `wishes` as come easily.
    pub fn attempt(
        &mut self,
        on: &[L],
        lits: &[Lit],
        wishes: &[Lit],
        steps: u64,
        stop: &Stop,
    ) -> Verdict<L> {
        let is_on = self.switches(on);
        let guards = self.guards.values().zip(&is_on);
        let (mut assumptions, mut off) = (Vec::new(), Vec::new());
        guards.for_each(|(&guard, &is_on)| {
            if is_on {
                assumptions.push(guard)
            } else {
                off.push(!guard)
            }
        });
        assumptions.extend(lits.iter().chain(&off));
        // However large the problem, the budget is enough to give every variable a value.
        let budget = steps.saturating_add(4 * self.oracle.clauses.vars() as u64);
        match self
            .oracle
            .solve_towards(&assumptions, wishes, budget, stop)
        {
            Answer::Model(mut values) => {
                values.truncate(self.problem.decisions);
                Verdict::Witness(values)
            }
            Answer::Core(mut core) => {
                core.sort_unstable();
                let is_blamed = |label: &&L| {
                    self.guards
                        .get(*label)
                        .is_some_and(|g| core.binary_search(g).is_ok())
                };
                Verdict::Refuted(on.iter().filter(is_blamed).cloned().collect())
            }
            Answer::Unknown => Verdict::Unknown,
        }
    }

    /// Whether `lits` can hold under the labels `on`. Only `stop` leaves it unknown.
    pub fn decide(&mut self, on: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        match self.try_clauses(on, lits, stop) {
            Verdict::Unknown if !stop.is_due() => self.search(on, lits, stop),
            verdict => verdict,
        }
    }

    fn try_clauses(&mut self, on: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        let verdict = self.attempt(on, lits, &[], self.patience, stop);
        if verdict == Verdict::Unknown {
            // Where clauses failed once they are likely to fail again.
            self.patience = PATIENCE.1.max(self.patience / 4);
        }
        verdict
    }

    /// The problem with the rows of the labels `on`, each waived unless its guard holds. Its
    /// objective steers away from their bounds.
    fn guarded(&self, on: &[L]) -> Problem {
        let Problem {
            vars, decisions, ..
        } = self.problem;
        let mut problem = Problem {
            vars: vars + self.guards.len(),
            decisions,
            ..Problem::default()
        };
        let is_on = self.switches(on);
        for (row, label) in self.problem.rows.iter().zip(&self.labels) {
            let mut row = row.clone();
            match *label {
                Some(label) if !is_on[label] => continue,
                Some(label) => {
                    if let Row::Linear { sum, most, .. } = &row {
                        let mean = sum.magnitude() as f64 / sum.terms.len().max(1) as f64;
                        let pull = if most.is_some() { 1000.0 } else { -1000.0 } / mean.max(1.0);
                        let terms = sum
                            .terms
                            .iter()
                            .map(|&(a, lit)| ((a as f64 * pull) as i64, lit));
                        problem.objective.terms.extend(terms);
                    }
                    waive(&mut row, !self.guards[label]);
                }
                None => {}
            }
            problem.rows.push(row);
        }
        problem
    }

    fn probe(&self, prober: &mut Prober, on: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        let guards = self
            .guards
            .values()
            .zip(self.switches(on))
            .map(|(g, is_on)| g.var().is(is_on));
        let assumed: Vec<Lit> = guards.chain(lits.iter().copied()).collect();
        match prober.attempt(&assumed, PROBING, stop) {
            Verdict::Witness(values) => Verdict::Witness(values),
            Verdict::Refuted(_) => Verdict::Refuted(on.to_vec()),
            Verdict::Unknown => Verdict::Unknown,
        }
    }

    fn search(&self, on: &[L], lits: &[Lit], stop: &Stop) -> Verdict<L> {
        let is_on = self.switches(on);
        let rows = self.problem.rows.iter().zip(&self.labels);
        let rows = rows.filter(|(_, label)| label.is_none_or(|label| is_on[label]));
        let units = lits.iter().map(|&lit| Row::Clause(vec![lit]));
        let Problem {
            vars, decisions, ..
        } = self.problem;
        let rows = rows.map(|(row, _)| row.clone()).chain(units).collect();
        let problem = Problem {
            vars,
            decisions,
            rows,
            ..Problem::default()
        };
        match Verdict::of(&problem, stop) {
            Verdict::Refuted(_) => Verdict::Refuted(on.to_vec()),
            verdict => verdict,
        }
    }

    fn switches(&self, on: &[L]) -> Vec<bool> {
        let mut is_on = vec![false; self.guards.len()];
        on.iter()
            .filter_map(|label| self.guards.get_index_of(label))
            .for_each(|n| is_on[n] = true);
        is_on
    }

    /// Shrinks `blamed`, labels that forbid `lits`, until none can be left out, dropping earlier
    /// ones by choice. It also says whether it got there before `stop`.
    ///
    /// A label that was needed stays needed in any subset, so each is tested once. Runs of labels
    /// are dropped together, since the linear relaxation names no core.
    pub fn minimal(&mut self, mut blamed: Vec<L>, lits: &[Lit], stop: &Stop) -> (Vec<L>, bool) {
        let (mut needed, mut run) = (0, blamed.len() / 16 + 1);
        let (ground, mut prober) = (OnceCell::new(), None);
        while needed < blamed.len() {
            let end = blamed.len().min(needed + run);
            let rest = [&blamed[..needed], &blamed[end..]].concat();
            let mut verdict = self.try_clauses(&rest, lits, stop);
            if verdict == Verdict::Unknown
                && !stop.is_due()
                && let Some(ground) = ground.get_or_init(|| Ground::new(&self.guarded(&blamed)))
            {
                let prober = prober.get_or_insert_with(|| Prober::new(ground));
                verdict = self.probe(prober, &rest, lits, stop);
            }
            if verdict == Verdict::Unknown && !stop.is_due() {
                verdict = self.search(&rest, lits, stop);
            }
            match verdict {
                Verdict::Refuted(fewer) => {
                    run = (2 * run).min(fewer.len() / 4 + 1);
                    blamed = fewer;
                }
                Verdict::Witness(_) if end - needed == 1 => needed += 1,
                Verdict::Witness(_) => run = (end - needed) / 2,
                Verdict::Unknown => return (blamed, false),
            }
        }
        (blamed, true)
    }
}

/// Makes `row`, a clause or a one-sided sum, hold whenever `waiver` does.
pub fn waive(row: &mut Row, waiver: Lit) {
    match row {
        Row::Clause(lits) => lits.push(waiver),
        Row::Linear { sum, least, most } => {
            let reach = |side: fn(i64, i64) -> i64| {
                sum.constant + sum.terms.iter().map(|term| side(term.0, 0)).sum::<i64>()
            };
            let over = most.map_or(0, |most| (reach(i64::max) - most).max(0));
            let under = least.map_or(0, |least| (least - reach(i64::min)).max(0));
            sum.terms.push((under - over, waiver));
        }
    }
}
