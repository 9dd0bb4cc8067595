//! Small random problems for tests, and their solutions by brute force.

use fastrand::Rng;

use crate::solve::problem::{Linear, Lit, Problem, Row, Var};

fn random_lit(random: &mut Rng, vars: usize) -> Lit {
    Var(random.u32(..vars as u32)).is(random.bool())
}

/// A sum that may repeat variables. One in four has weights too large for a float to hold exactly.
fn random_sum(random: &mut Rng, vars: usize) -> Linear {
    let scale = [1, 1, 1, 1 << 54][random.usize(..4)];
    let mut terms = Vec::new();
    for _ in 0..random.usize(..2 * vars) {
        let weight = random.i64(-4..9) * scale + random.i64(0..2);
        terms.push((weight, random_lit(random, vars)));
    }
    Linear {
        terms,
        constant: random.i64(-3..4),
    }
}

/// A count over a run of variables, which is often a group.
fn random_count_row(random: &mut Rng, vars: usize) -> Row {
    let first = random.u32(..vars as u32);
    let members = (first..vars as u32).take(random.usize(1..15));
    let sum = Linear::count(members.map(|var| Var(var).is(random.u8(..9) > 0)));
    Row::between(sum, random.i64(0..2), random.i64(2..5) / 2)
}

/// A row whose bounds lie near its value at `point`.
fn random_linear_row(random: &mut Rng, point: &[bool]) -> Row {
    let sum = random_sum(random, point.len());
    let value = sum.value(point);
    let least = random.bool().then(|| value - random.i64(0..6));
    let most = random.bool().then(|| value + random.i64(-1..6));
    Row::Linear { sum, least, most }
}

fn random_clause(random: &mut Rng, vars: usize) -> Row {
    let length = random.usize(2..5);
    Row::Clause((0..length).map(|_| random_lit(random, vars)).collect())
}

/// Clauses, overlapping groups and linear rows, over at most `max_vars` variables.
pub fn random_problem(random: &mut Rng, max_vars: usize) -> Problem {
    let vars = random.usize(1..=max_vars);
    let point: Vec<bool> = (0..vars).map(|_| random.u8(..3) == 0).collect();

    let mut rows = Vec::new();
    for _ in 0..random.usize(..2 * vars) {
        rows.push(match random.u8(..10) {
            0 | 1 => random_count_row(random, vars),
            2 | 3 => random_linear_row(random, &point),
            _ => random_clause(random, vars),
        });
    }

    Problem {
        vars,
        decisions: vars,
        rows,
        objective: random_sum(random, vars),
    }
}

/// Every solution of `problem`, by brute force.
pub fn all_solutions(problem: &Problem) -> Vec<Vec<bool>> {
    let mut solutions = Vec::new();
    for bits in 0..1u32 << problem.vars {
        let point: Vec<bool> = (0..problem.vars).map(|var| bits >> var & 1 == 1).collect();
        if problem.admits(&point) {
            solutions.push(point);
        }
    }
    solutions
}
