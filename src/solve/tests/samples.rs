//! Seeded random problems.

use fastrand::Rng;

use crate::solve::problem::{Linear, Lit, Problem, Row, Var};

/// The number of components in each group of a [`design_problem`].
const GROUP_SIZE: u32 = 5;

/// How amounts are drawn.
#[derive(Clone, Copy, Debug)]
pub enum Scale {
    /// Single digits.
    Plain,
    /// Anything from 1 to 10^12 in one row.
    Spread,
    /// Multiples of 10^15 that differ in the last digit.
    Close,
}

impl Scale {
    pub fn pick(random: &mut Rng) -> Scale {
        [Scale::Plain, Scale::Plain, Scale::Spread, Scale::Close][random.usize(..4)]
    }

    fn amount(self, random: &mut Rng) -> i64 {
        match self {
            Scale::Plain => random.i64(0..10),
            Scale::Spread => random.i64(1..1000) * 1000_i64.pow(random.u32(..4)),
            Scale::Close => random.i64(0..10) * 10_i64.pow(15) + random.i64(0..3),
        }
    }

    fn signed_amount(self, random: &mut Rng) -> i64 {
        let amount = self.amount(random);
        if one_in(4, random) { -amount } else { amount }
    }

    /// A sum with any signs, in which a variable may repeat.
    pub fn sum(self, random: &mut Rng, vars: usize) -> Linear {
        let terms = (0..random.usize(..=vars + 2))
            .map(|_| (self.signed_amount(random), random_lit(random, vars)))
            .collect();
        Linear {
            terms,
            constant: self.signed_amount(random),
        }
    }
}

/// True with a chance of one in `odds`.
pub fn one_in(odds: u8, random: &mut Rng) -> bool {
    random.u8(..odds) == 0
}

fn random_lit(random: &mut Rng, vars: usize) -> Lit {
    Var(random.u32(..vars as u32)).is(random.bool())
}

/// Every valid assignment, by brute force.
pub fn all_solutions(problem: &Problem) -> Vec<Vec<bool>> {
    let mut solutions = Vec::new();
    for bits in 0..1_u32 << problem.vars {
        let values: Vec<bool> = (0..problem.vars)
            .map(|var| (bits >> var) & 1 == 1)
            .collect();
        if problem.admits(&values) {
            solutions.push(values);
        }
    }
    solutions
}

/// Up to a dozen variables under every kind of row. A planted solution satisfies most rows, so most
/// of these problems are feasible.
pub fn small_problem(random: &mut Rng, scale: Scale) -> Problem {
    let vars = random.usize(1..=10);
    let planted: Vec<bool> = (0..vars).map(|_| random.bool()).collect();
    let decisions = random.usize(..=vars + 3).min(vars);
    let mut problem = Problem {
        vars,
        decisions,
        ..Problem::default()
    };

    for _ in 0..random.usize(..2 * vars) {
        let row = random_row(random, scale, &planted);
        if row.holds(&planted) || one_in(20, random) {
            problem.rows.push(row);
        }
    }
    problem.objective = scale.sum(random, vars);

    // Soft clauses over neighbouring variables, which may well share a group.
    for _ in 0..random.usize(..3) {
        let broken = problem.new_var().lit();
        let first = random.u32(..vars as u32);
        let members = (first..vars as u32).take(random.usize(1..4));
        let lits = members.map(|var| Var(var).is(!one_in(4, random)));
        problem
            .rows
            .push(Row::Clause(lits.chain([broken]).collect()));
        problem.objective.terms.push((scale.amount(random), broken));
    }
    problem
}

/// A clause, a group, or a linear row whose sides lie near its value at `planted`.
fn random_row(random: &mut Rng, scale: Scale, planted: &[bool]) -> Row {
    let vars = planted.len();
    match random.u8(..8) {
        0..4 => Row::Clause(
            (0..random.usize(1..5))
                .map(|_| random_lit(random, vars))
                .collect(),
        ),
        4 | 5 => {
            let first = random.u32(..vars as u32);
            let members = (first..vars as u32).take(random.usize(2..6));
            group_row(random, members)
        }
        _ => {
            let sum = scale.sum(random, vars);
            let value = sum.value(planted);
            let least = random_margin(random, scale).map(|margin| value - margin);
            let most = random_margin(random, scale).map(|margin| value + margin);
            Row::Linear { sum, least, most }
        }
    }
}

/// How far a side lies from the planted solution, or `None` for a missing side.
fn random_margin(random: &mut Rng, scale: Scale) -> Option<i64> {
    if one_in(3, random) {
        return None;
    }
    Some(random.i64(0..2) * scale.amount(random))
}

/// Asks for at most one of `members`, or for exactly one.
fn group_row(random: &mut Rng, members: impl Iterator<Item = u32>) -> Row {
    let chosen = Linear::count(members.map(|var| Var(var).lit()));
    Row::between(chosen, random.i64(0..2), 1)
}

/// A problem like a brief's: groups of components under hard and soft rules, two limits and two
/// floors. A planted solution satisfies every row.
pub fn design_problem(random: &mut Rng, groups: usize, scale: Scale) -> Problem {
    let components = GROUP_SIZE * groups as u32;
    let vars = components as usize;
    let mut problem = Problem {
        vars,
        decisions: vars,
        ..Problem::default()
    };

    let mut planted = vec![false; vars];
    for first in (0..components).step_by(GROUP_SIZE as usize) {
        planted[(first + random.u32(..GROUP_SIZE)) as usize] = true;
        problem
            .rows
            .push(group_row(random, first..first + GROUP_SIZE));
    }

    for _ in 0..8 * groups {
        let clauses = random_rule(random, components);
        let is_hard = one_in(3, random)
            && clauses
                .iter()
                .all(|clause| clause.iter().any(|lit| lit.holds(&planted)));
        if is_hard {
            problem.rows.extend(clauses.into_iter().map(Row::Clause));
        } else {
            let weight = match scale {
                Scale::Spread => scale.amount(random),
                Scale::Plain | Scale::Close => random.i64(1..10),
            };
            add_soft_rule(&mut problem, clauses, weight);
        }
    }

    // The limits and floors are as tight as the planted solution allows.
    for make_row in [Row::at_most, Row::at_most, Row::at_least, Row::at_least] {
        let sum: Linear = (0..components)
            .map(|var| (scale.amount(random), Var(var).lit()))
            .collect();
        let value = sum.value(&planted);
        problem.rows.push(make_row(sum, value));
    }
    problem
}

/// The clauses of a rule over up to three components that lie near each other.
fn random_rule(random: &mut Rng, components: u32) -> Vec<Vec<Lit>> {
    let near = random.u32(..components);
    let [a, b, c] = std::array::from_fn(|_| Var((near + random.u32(..30)) % components).lit());
    match random.u8(..6) {
        0 => vec![vec![a]],
        1 => vec![vec![a, b]],
        2 => vec![vec![!a, !b]],
        3 => vec![vec![!a, b, c]],
        4 => vec![vec![!a, !b], vec![!a, !c]],
        _ => vec![vec![!a, b], vec![a, !b]],
    }
}

fn add_soft_rule(problem: &mut Problem, clauses: Vec<Vec<Lit>>, weight: i64) {
    let broken = problem.new_var().lit();
    for mut clause in clauses {
        clause.push(broken);
        problem.rows.push(Row::Clause(clause));
    }
    problem.objective.terms.push((weight, broken));
}
