use super::constraint::Constraint;
use super::*;
use crate::solve::{Linear, Row, Var};
use crate::testing::subsets;

fn model(vars: usize, rows: Vec<Row>) -> NamedModel {
    let rows = rows.into_iter().map(|row| NamedRow {
        name: "row.r".into(),
        row,
        is_decimal: false,
    });
    let vars = (0..vars).map(|n| format!("v.{n}")).collect();
    NamedModel {
        vars,
        rows: rows.collect(),
        ..NamedModel::default()
    }
}

/// Whether the clauses can be kept with `values`. Every added variable only ever has to be set, so
/// setting the last of each clause that needs it decides it.
fn extends(cnf: &clauses::Cnf, values: &[bool]) -> bool {
    let mut all = values.to_vec();
    all.resize(cnf.vars as usize, false);
    loop {
        let mut is_settled = true;
        for clause in &cnf.clauses {
            if !clause.iter().any(|lit| lit.holds(&all)) {
                let free = clause
                    .last()
                    .filter(|lit| lit.is_positive() && lit.var().index() >= values.len());
                let Some(lit) = free else { return false };
                (all[lit.var().index()], is_settled) = (true, false);
            }
        }
        if is_settled {
            return true;
        }
    }
}

fn keeps(
    Constraint {
        terms,
        relation,
        bound,
        ..
    }: &Constraint<'_>,
    values: &[bool],
) -> bool {
    let sum: i128 = terms
        .iter()
        .filter(|(_, var)| values[var.index()])
        .map(|term| term.0)
        .sum();
    [sum <= *bound, sum == *bound, sum >= *bound][*relation as usize]
}

#[test]
fn constraints_and_clauses_admit_what_the_rows_do() {
    let (mut random, mut admitted) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..300 {
        let group = |from: u32| Linear::count((from..from + 3).map(|n| Var(n).lit()));
        let mut rows = vec![
            Row::between(group(0), 1, 1),
            Row::at_most(group(random.u32(2..4)), 1),
        ];
        let (size, factor) = (1 << random.u32(..12), random.i64(1..4));
        let term = |_| {
            (
                factor * random.i64(-size..=size),
                Var(random.u32(..8)).is(random.bool()),
            )
        };
        let sum = Linear {
            terms: (0..9).map(term).collect(),
            constant: 3,
        };
        let near = sum.value(&[(); 8].map(|()| random.bool())) + random.i64(-1..2);
        let (least, most) = (
            random.bool().then(|| near - random.i64(0..size)),
            random.bool().then_some(near),
        );
        rows.push(Row::Linear { sum, least, most });
        let model = model(8, rows);
        let (cnf, constraints) = (clauses::of(&model), model.constraints());
        for values in subsets(8) {
            let holds = model.rows.iter().all(|row| row.row.holds(&values));
            assert_eq!(
                constraints.iter().all(|row| keeps(row, &values)),
                holds,
                "{model:?}"
            );
            assert_eq!(extends(&cnf, &values), holds, "{model:?}");
            admitted += usize::from(holds);
        }
    }
    assert!(admitted > 3000, "{admitted}");
}

#[test]
fn long_rows_are_exact_at_their_cap() {
    let mut random = fastrand::Rng::with_seed(6);
    for vars in [97, 130, 171, 600, 777] {
        let sum: Linear = (0..vars)
            .map(|n| (random.i64(1..4), Var(n).lit()))
            .collect();
        for _ in 0..4 {
            let values: Vec<_> = (0..vars).map(|_| random.bool()).collect();
            for (slack, holds) in [(0, true), (-1, false)] {
                let row = Row::at_most(sum.clone(), sum.value(&values) + slack);
                assert_eq!(
                    extends(&clauses::of(&model(vars as usize, vec![row])), &values),
                    holds
                );
            }
        }
    }
}

#[test]
fn names_are_plain_short_and_distinct() {
    let mut names = names::Names::new(false);
    let spelled = [
        "a.set-in",
        "a.set_in",
        "A.Set-In",
        "юбка.шлица",
        "infant.x",
        "3d.襟",
    ]
    .map(|name| names.next(name));
    assert_eq!(
        spelled,
        [
            "a.set_in",
            "a.set_in_2",
            "A.Set_In_3",
            "yubka.shlitsa",
            "x_infant.x",
            "x_3d.u895f"
        ]
    );
    let mut names = names::Names::new(true);
    let long = format!("a.{}.end", "b".repeat(100));
    let [first, second] = [(); 2].map(|()| names.next(&long));
    assert!(
        first.ends_with("_end") && first != second && second.len() <= 63,
        "{second}"
    );
}
