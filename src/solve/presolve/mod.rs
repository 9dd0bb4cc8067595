//! Makes a program smaller and its relaxation tighter.
//!
//! Propagation, probing and the merging of rows keep every solution. Two more steps keep only a
//! cheapest one, so they leave the decisions alone when the caller wants more than that: a
//! variable that no row needs goes to its cheaper value, and the charge for breaking a clause over
//! exclusive literals moves onto those literals.

mod groups;

use crate::solve::postsolve::{Image, Pass, Postsolve, Reduced};
use crate::solve::problem::{Lit, Var};
use crate::solve::program::{Constraint, Infeasible, Program};
use crate::solve::propagate::Propagator;
use crate::solve::stop::Stop;
use groups::Groups;

const MOST_PASSES: usize = 4;
/// The work that probing may take, for each coefficient of the program and in all.
const PROBING_PER_COEFFICIENT: u64 = 300;
const MOST_PROBING: u64 = 20_000_000;

/// Presolves `program` with `assumed` true. Once `stop` is due it returns what it has.
pub fn presolve(program: &Program, assumed: &[Lit], stop: &Stop) -> Result<Reduced, Infeasible> {
    let mut postsolve = Postsolve::default();
    let mut values = vec![None; program.vars()];
    assumed
        .iter()
        .for_each(|lit| values[lit.var().index()] = Some(lit.is_positive()));
    let mut program = if assumed.is_empty() {
        program.clone()
    } else {
        Findings::new(values).apply(program, &mut postsolve)?
    };
    for pass in 0..MOST_PASSES {
        if stop.is_due() {
            break;
        }
        let findings = Findings::gather(&program, pass == 0)?;
        let removed = findings.removed();
        if removed > 0 && !stop.is_due() {
            program = findings.apply(&program, &mut postsolve)?;
        }
        if removed * 10 <= program.vars() {
            break;
        }
    }
    for tighten in [groups::merge_clauses, groups::join_parallel_rows] {
        if !stop.is_due() {
            tighten(&mut program)?;
        }
    }
    Ok(Reduced { program, postsolve })
}

/// The variables that one pass removes.
struct Findings {
    values: Vec<Option<bool>>,
    /// A literal of an earlier variable that has the same value.
    twins: Vec<Option<Lit>>,
    /// Clauses, by row, that go with their charged literal, and their other literals.
    charged: Vec<(usize, Lit, Vec<Lit>)>,
}

impl Findings {
    fn new(values: Vec<Option<bool>>) -> Findings {
        Findings {
            twins: vec![None; values.len()],
            values,
            charged: Vec::new(),
        }
    }

    fn gather(program: &Program, probe: bool) -> Result<Findings, Infeasible> {
        let mut propagator = Propagator::new(program);
        propagator.propagate()?;
        let twins = if probe {
            find_by_probing(program, &mut propagator)?
        } else {
            vec![None; program.vars()]
        };
        let mut findings = Findings {
            twins,
            ..Findings::new(propagator.values().to_vec())
        };
        findings.drop_dominated(program);
        Ok(findings)
    }

    fn removed(&self) -> usize {
        self.values.iter().flatten().count()
            + self.twins.iter().flatten().count()
            + self.charged.len()
    }

    fn drop_dominated(&mut self, program: &Program) {
        // For each literal, how many rows can break when it holds, and the last of them.
        let mut locks = vec![(0, 0); 2 * program.vars()];
        for (index, row) in program.rows.iter().enumerate() {
            for knapsack in row.knapsacks() {
                let possible = || {
                    knapsack.items.iter().filter(|(_, lit)| {
                        self.values[lit.var().index()] != Some(!lit.is_positive())
                    })
                };
                if possible().map(|item| item.0).sum::<i64>() > knapsack.capacity {
                    possible().for_each(|(_, lit)| {
                        locks[lit.index()] = (locks[lit.index()].0 + 1, index)
                    });
                }
            }
        }
        let mut tied = vec![false; program.vars()];
        for (index, twin) in self.twins.iter().enumerate() {
            if let Some(twin) = twin {
                (tied[index], tied[twin.var().index()]) = (true, true);
            }
        }
        let groups = program.objective.is_modest().then(|| Groups::of(program));
        let mut row_is_gone = vec![false; program.rows.len()];
        for var in program.variables().skip(if program.keeps_decisions {
            program.decisions
        } else {
            0
        }) {
            if self.values[var.index()].is_some() || tied[var.index()] {
                continue;
            }
            let weight = program.objective.weights[var.index()];
            let cheap = var.is(weight < 0 || weight == 0 && locks[var.lit().index()].0 == 0);
            match (locks[cheap.index()], locks[(!cheap).index()].0, &groups) {
                ((0, _), _, _) => self.values[var.index()] = Some(cheap.is_positive()),
                ((1, row), 0, Some(groups)) if !row_is_gone[row] => {
                    let Some(nogood) = program.rows[row].as_nogood() else {
                        continue;
                    };
                    let others: Vec<Lit> =
                        nogood.filter(|&lit| lit != cheap).map(|lit| !lit).collect();
                    // A literal with no other row could itself be charged for this one.
                    if groups.are_exclusive(&others)
                        && others.iter().all(|lit| locks[lit.index()].0 > 0)
                    {
                        row_is_gone[row] = true;
                        self.charged.push((row, !cheap, others));
                    }
                }
                _ => {}
            }
        }
    }

    fn apply(&self, program: &Program, postsolve: &mut Postsolve) -> Result<Program, Infeasible> {
        let pass = self.to_pass(program);
        let mut row_is_gone = vec![false; program.rows.len()];
        self.charged
            .iter()
            .for_each(|&(row, ..)| row_is_gone[row] = true);
        let (mut rows, mut sum) = (Vec::new(), Vec::new());
        for (row, _) in program
            .rows
            .iter()
            .zip(row_is_gone)
            .filter(|(_, gone)| !gone)
        {
            let constant: i128 = row
                .terms
                .iter()
                .map(|&(var, a)| substitute(&pass.images, var.lit(), a, &mut sum))
                .sum();
            rows.extend(Constraint::new(
                sum.drain(..),
                i128::from(row.least) - constant,
                i128::from(row.most) - constant,
            )?);
        }
        let weights = program
            .variables()
            .zip(&program.objective.weights)
            .filter(|(_, weight)| **weight != 0);
        let constant = weights
            .map(|(var, &weight)| substitute(&pass.images, var.lit(), weight, &mut sum))
            .sum();
        let smaller = Program {
            decisions: pass
                .origins
                .partition_point(|var| var.index() < program.decisions),
            keeps_decisions: program.keeps_decisions,
            rows,
            objective: program
                .objective
                .restated(pass.origins.len(), sum, constant),
        };
        postsolve.push(pass);
        Ok(smaller)
    }

    fn to_pass(&self, program: &Program) -> Pass {
        let mut known: Vec<Option<Image>> = self
            .values
            .iter()
            .map(|value| value.map(Image::Fixed))
            .collect();
        for (_, lit, others) in &self.charged {
            known[lit.var().index()] = Some(Image::Unless {
                lits: others.clone(),
                then: lit.is_positive(),
            });
        }
        let mut pass = Pass {
            images: Vec::with_capacity(known.len()),
            origins: Vec::new(),
        };
        for (var, known) in program.variables().zip(known) {
            let twin = self.twins[var.index()]
                .map(|twin| (twin.is_positive(), &pass.images[twin.var().index()]));
            pass.images.push(match (known, twin) {
                (Some(image), _) => image,
                (None, Some((same, &Image::Same(lit)))) => {
                    Image::Same(if same { lit } else { !lit })
                }
                (None, _) => {
                    pass.origins.push(var);
                    Image::Same(Var(pass.origins.len() as u32 - 1).lit())
                }
            });
        }
        pass
    }
}

/// Adds `weight * lit` to `sum` in the variables that are left, and returns its constant part.
fn substitute(images: &[Image], lit: Lit, weight: i64, sum: &mut Vec<(i64, Lit)>) -> i128 {
    match &images[lit.var().index()] {
        Image::Fixed(value) => i128::from(*value == lit.is_positive()) * i128::from(weight),
        Image::Same(same) => {
            sum.push((weight, if lit.is_positive() { *same } else { !*same }));
            0
        }
        Image::Unless { lits, then } => {
            let (constant, each) = if *then == lit.is_positive() {
                (weight, -weight)
            } else {
                (0, weight)
            };
            i128::from(constant)
                + lits
                    .iter()
                    .map(|&lit| substitute(images, lit, each, sum))
                    .sum::<i128>()
        }
    }
}

/// Tries both values of each variable. Fixes what fails or follows from both, and returns the
/// variables that follow an earlier one.
fn find_by_probing(
    program: &Program,
    propagator: &mut Propagator,
) -> Result<Vec<Option<Lit>>, Infeasible> {
    let mut twins = vec![None; program.vars()];
    let mut follows_from = vec![None; 2 * program.vars()];
    let mut budget = MOST_PROBING.min(PROBING_PER_COEFFICIENT * program.size());
    for var in program.variables() {
        budget = budget.saturating_sub(propagator.take_work());
        if budget == 0 || !propagator.is_free(var) {
            continue;
        }
        let (root, mut forced) = (propagator.trail().len(), Vec::new());
        for lit in [var.lit(), !var.lit()] {
            if propagator.assume(lit).is_err() {
                forced = vec![!lit];
                propagator.backtrack(root);
                break;
            }
            for &implied in &propagator.trail()[root + 1..] {
                if lit.is_positive() {
                    follows_from[implied.index()] = Some(var);
                } else if follows_from[implied.index()] == Some(var) {
                    forced.push(implied);
                } else if follows_from[(!implied).index()] == Some(var) {
                    let (earlier, later) = (var.min(implied.var()), var.max(implied.var()));
                    twins[later.index()].get_or_insert(earlier.is(!implied.is_positive()));
                }
            }
            propagator.backtrack(root);
        }
        forced
            .into_iter()
            .try_for_each(|lit| propagator.assume(lit))?;
    }
    Ok(twins)
}
