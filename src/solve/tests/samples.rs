//! Seeded random problems.

use fastrand::Rng;

use crate::solve::problem::{Linear, Lit, Problem, Row, Var};
use crate::solve::program::Program;

/// How amounts are drawn.
#[derive(Clone, Copy, Debug)]
pub enum Scale {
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

    /// A sum with any signs, in which a variable may repeat.
    pub fn sum(self, random: &mut Rng, vars: usize) -> Linear {
        let signed =
            |random: &mut Rng| self.amount(random) * if random.u8(..4) == 0 { -1 } else { 1 };
        let terms = (0..random.usize(..=vars + 2))
            .map(|_| (signed(random), lit(random, vars)))
            .collect();
        Linear {
            terms,
            constant: signed(random),
        }
    }
}

fn lit(random: &mut Rng, vars: usize) -> Lit {
    Var(random.u32(..vars as u32)).is(random.bool())
}

/// Every valid assignment, by brute force.
pub fn all_solutions(problem: &Problem) -> Vec<Vec<bool>> {
    let values = |bits: u32| {
        (0..problem.vars)
            .map(|var| bits >> var & 1 == 1)
            .collect::<Vec<_>>()
    };
    (0..1 << problem.vars)
        .map(values)
        .filter(|values| problem.admits(values))
        .collect()
}

/// The normal form of `problem`, unless that already shows it to be infeasible.
pub fn normal_form(problem: &Problem) -> Option<Program> {
    Program::new(
        problem.vars,
        problem.decisions,
        &problem.rows,
        &problem.objective,
    )
    .ok()
}

/// A dozen variables under every kind of row, most of which a planted solution keeps.
pub fn tangle(random: &mut Rng, scale: Scale) -> Problem {
    let vars = random.usize(1..=10);
    let planted: Vec<bool> = (0..vars).map(|_| random.bool()).collect();
    let mut problem = Problem {
        vars,
        decisions: random.usize(..=vars + 3).min(vars),
        ..Problem::default()
    };
    for _ in 0..random.usize(..2 * vars) {
        let row = match random.u8(..8) {
            0..4 => Row::Clause((0..random.usize(1..5)).map(|_| lit(random, vars)).collect()),
            4 | 5 => {
                let members = (random.u32(..vars as u32)..vars as u32).take(random.usize(2..6));
                Row::between(
                    Linear::count(members.map(|var| Var(var).lit())),
                    random.i64(0..2),
                    1,
                )
            }
            _ => {
                let sum = scale.sum(random, vars);
                let value = sum.value(&planted);
                let mut side = |sign: i64| {
                    (random.u8(..3) > 0)
                        .then(|| value + sign * random.i64(0..2) * scale.amount(random))
                };
                Row::Linear {
                    least: side(-1),
                    most: side(1),
                    sum,
                }
            }
        };
        if row.holds(&planted) || random.u8(..20) == 0 {
            problem.rows.push(row);
        }
    }
    problem.objective = scale.sum(random, vars);
    for _ in 0..random.usize(..3) {
        let broken = problem.new_var().lit();
        let first = random.u32(..vars as u32);
        let members = (first..vars as u32)
            .take(random.usize(1..4))
            .map(|var| Var(var).is(random.u8(..4) > 0));
        problem
            .rows
            .push(Row::Clause(members.chain([broken]).collect()));
        problem.objective.terms.push((scale.amount(random), broken));
    }
    problem
}

/// Groups of five components under hard and soft rules, two limits and two floors.
pub fn design(random: &mut Rng, groups: usize, scale: Scale) -> Problem {
    let components = 5 * groups as u32;
    let mut problem = Problem {
        vars: 5 * groups,
        decisions: 5 * groups,
        ..Problem::default()
    };
    let mut planted = vec![false; problem.vars];
    for first in (0..components).step_by(5) {
        planted[(first + random.u32(..5)) as usize] = true;
        problem.rows.push(Row::between(
            Linear::count((first..first + 5).map(|var| Var(var).lit())),
            random.i64(0..2),
            1,
        ));
    }
    for _ in 0..8 * groups {
        let near = random.u32(..components);
        let [a, b, c] = [(); 3].map(|()| Var((near + random.u32(..30)) % components).lit());
        let clauses = match random.u8(..6) {
            0 => vec![vec![a]],
            1 => vec![vec![a, b]],
            2 => vec![vec![!a, !b]],
            3 => vec![vec![!a, b, c]],
            4 => vec![vec![!a, !b], vec![!a, !c]],
            _ => vec![vec![!a, b], vec![a, !b]],
        };
        if random.u8(..3) == 0
            && clauses
                .iter()
                .all(|clause| clause.iter().any(|lit| lit.holds(&planted)))
        {
            problem.rows.extend(clauses.into_iter().map(Row::Clause));
            continue;
        }
        let broken = problem.new_var().lit();
        problem.rows.extend(
            clauses
                .into_iter()
                .map(|clause| Row::Clause([clause, vec![broken]].concat())),
        );
        let weight = if matches!(scale, Scale::Spread) {
            scale.amount(random)
        } else {
            random.i64(1..10)
        };
        problem.objective.terms.push((weight, broken));
    }
    for is_limit in [true, true, false, false] {
        let sum: Linear = (0..components)
            .map(|var| (scale.amount(random), Var(var).lit()))
            .collect();
        let value = sum.value(&planted);
        problem.rows.push(if is_limit {
            Row::at_most(sum, value)
        } else {
            Row::at_least(sum, value)
        });
    }
    problem
}
