//! Checks the constraints and clauses against the rows that they come from.

use fastrand::Rng;

use super::cnf::Cnf;
use super::constraint::{Constraint, Relation};
use super::names::Names;
use super::{ModelFormat, NamedModel, NamedRow, clauses};
use crate::solve::{Linear, Row, Var};
use crate::testing::subsets;

fn model(vars: usize, rows: Vec<Row>) -> NamedModel {
    let rows = rows.into_iter().map(|row| NamedRow {
        name: "row.r".into(),
        row,
        is_decimal: false,
    });
    NamedModel {
        vars: (0..vars).map(|index| format!("v.{index}")).collect(),
        rows: rows.collect(),
        ..NamedModel::default()
    }
}

/// Whether the added variables can be set so that `cnf` holds with the model's `values`.
///
/// The clauses only ever force an added variable to 1, and it is then their last literal. So it is
/// enough to start them all at 0, and set each one that a clause needs.
fn can_satisfy(cnf: &Cnf, values: &[bool]) -> bool {
    let mut all_values = values.to_vec();
    all_values.resize(cnf.vars as usize, false);

    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for clause in &cnf.clauses {
            if clause.iter().any(|lit| lit.holds(&all_values)) {
                continue;
            }
            match clause.last() {
                Some(lit) if lit.is_positive() && lit.var().index() >= values.len() => {
                    all_values[lit.var().index()] = true;
                    has_changed = true;
                }
                _ => return false,
            }
        }
    }
    true
}

fn satisfies(constraint: &Constraint<'_>, values: &[bool]) -> bool {
    let sum: i128 = constraint
        .terms
        .iter()
        .filter(|(_, var)| values[var.index()])
        .map(|(weight, _)| weight)
        .sum();
    match constraint.relation {
        Relation::AtMost => sum <= constraint.bound,
        Relation::Equal => sum == constraint.bound,
        Relation::AtLeast => sum >= constraint.bound,
    }
}

/// The count of three variables in a row.
fn three_from(first: u32) -> Linear {
    Linear::count((first..first + 3).map(|index| Var(index).lit()))
}

/// A weighted row over eight variables, with bounds near a value that its sum can take.
fn random_row(random: &mut Rng) -> Row {
    let size = 1 << random.u32(..12);
    let factor = random.i64(1..4);
    let mut sum = Linear {
        terms: Vec::new(),
        constant: 3,
    };
    for _ in 0..9 {
        let weight = factor * random.i64(-size..=size);
        let lit = Var(random.u32(..8)).is(random.bool());
        sum.terms.push((weight, lit));
    }

    let values: Vec<bool> = (0..8).map(|_| random.bool()).collect();
    let near = sum.value(&values) + random.i64(-1..2);
    let least = random.bool().then(|| near - random.i64(0..size));
    let most = random.bool().then_some(near);
    Row::Linear { sum, least, most }
}

#[test]
fn constraints_and_clauses_admit_what_the_rows_do() {
    let mut random = Rng::with_seed(5);
    let mut admitted = 0;
    for _ in 0..300 {
        // The two groups overlap in about half of the rounds.
        let rows = vec![
            Row::between(three_from(0), 1, 1),
            Row::at_most(three_from(random.u32(2..4)), 1),
            random_row(&mut random),
        ];
        let model = model(8, rows);
        let cnf = clauses::encode(&model);
        let constraints = model.constraints();

        for values in subsets(8) {
            let rows_hold = model.rows.iter().all(|named| named.row.holds(&values));
            let constraints_hold = constraints.iter().all(|row| satisfies(row, &values));
            assert_eq!(constraints_hold, rows_hold, "{model:?}");
            assert_eq!(can_satisfy(&cnf, &values), rows_hold, "{model:?}");
            if rows_hold {
                admitted += 1;
            }
        }
    }
    assert!(admitted > 3000, "{admitted}");
}

#[test]
fn long_rows_are_exact_at_their_cap() {
    let mut random = Rng::with_seed(6);
    for vars in [97, 130, 171, 600, 777] {
        let sum: Linear = (0..vars)
            .map(|index| (random.i64(1..4), Var(index).lit()))
            .collect();

        for _ in 0..4 {
            let values: Vec<_> = (0..vars).map(|_| random.bool()).collect();
            for (slack, holds) in [(0, true), (-1, false)] {
                let row = Row::at_most(sum.clone(), sum.value(&values) + slack);
                let cnf = clauses::encode(&model(vars as usize, vec![row]));
                assert_eq!(can_satisfy(&cnf, &values), holds);
            }
        }
    }
}

#[test]
fn names_are_plain_short_and_distinct() {
    let mut names = Names::new(ModelFormat::Lp);
    for (wanted, assigned) in [
        ("a.set-in", "a.set_in"),
        ("a.set_in", "a.set_in_2"),
        ("A.Set-In", "A.Set_In_3"),
        ("юбка.шлица", "yubka.shlitsa"),
        ("infant.x", "x_infant.x"),
        ("3d.襟", "x_3d.u895f"),
    ] {
        assert_eq!(names.assign(wanted), assigned);
    }

    let mut names = Names::new(ModelFormat::Gams);
    let long = format!("a.{}.end", "b".repeat(100));
    let first = names.assign(&long);
    let second = names.assign(&long);
    assert!(first.ends_with("_end"), "{first}");
    assert_ne!(first, second);
    assert!(second.len() <= 63, "{second}");
}
