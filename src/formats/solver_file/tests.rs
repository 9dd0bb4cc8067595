use std::fmt::Write;

use fastrand::Rng;

use super::{Dialect, SolverFile};
use crate::testing::subsets;

fn parse(text: &str, dialect: Dialect) -> SolverFile {
    SolverFile::parse("f", text, dialect, 64).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The file's objective at `values` of its variables, or `None` when a hard constraint fails.
fn cost(file: &SolverFile, values: &[bool]) -> Option<i64> {
    let mut values = values.to_vec();
    values.resize(file.problem.vars, true);
    file.problem.admits(&values).then(|| file.cost(&values))
}

#[test]
fn random_clauses_mean_what_they_say_in_both_forms() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let (vars, is_old) = (random.i32(1..6), random.bool());
        let mut clauses = vec![(Some(0), vec![vars])];
        for _ in 0..random.usize(..8) {
            let lit = |random: &mut Rng| random.i32(1..=vars) * [1, -1][random.usize(..2)];
            let lits = (0..random.usize(..4)).map(|_| lit(&mut random)).collect();
            clauses.push(((random.u8(..4) > 0).then(|| random.i64(0..1 << 59)), lits));
        }
        let top = "99999999999999999999";
        let header = format!("p wcnf {vars} {} {top}\n", clauses.len());
        let mut text = format!("c a comment\n{}", if is_old { &header } else { "" });
        for (weight, lits) in &clauses {
            text += &weight.map_or(if is_old { top } else { "h" }.to_owned(), |w| w.to_string());
            for lit in lits.iter().chain(&[0]) {
                write!(
                    text,
                    "{}{lit}",
                    [" ", "\t", "\n", " \n\nc between\n"][random.usize(..4)]
                )
                .unwrap();
            }
            text += ["\n", " "][random.usize(..2)];
        }
        let file = parse(&text, Dialect::Wcnf);
        for values in subsets(vars as usize) {
            let holds = |lit: &i32| values[lit.unsigned_abs() as usize - 1] == (*lit > 0);
            let broken = clauses.iter().filter(|(_, lits)| !lits.iter().any(holds));
            assert_eq!(
                cost(&file, &values),
                broken.map(|clause| clause.0).sum(),
                "{text}"
            );
        }
    }
}

#[test]
fn random_programs_mean_what_they_say() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let mut text = "* #variable= 4 #constraint= 2\nmin:".to_owned();
        let mut sums = Vec::new();
        for line in 0..3 {
            let term = |random: &mut Rng| (random.i64(-5..6), random.usize(..4), random.bool());
            let terms: Vec<_> = (0..random.usize(..5)).map(|_| term(&mut random)).collect();
            for (weight, var, value) in &terms {
                let times = [" ", "*", " * "][random.usize(..3)];
                write!(
                    text,
                    "{weight:+}{times}{}x{} ",
                    if *value { "" } else { "~" },
                    var + 1
                )
                .unwrap();
            }
            let (relation, bound) = ([">=", "<=", "="][random.usize(..3)], random.i64(-3..4));
            let gap = ["", " ", "\n"][random.usize(..3)];
            text += &if line == 0 {
                ";".to_owned()
            } else {
                format!("{relation}{gap}{bound}{gap};\n")
            };
            sums.push((terms, relation, bound));
        }
        let file = parse(&text, Dialect::Opb);
        for values in subsets(4) {
            let sum = |terms: &[(i64, usize, bool)]| -> i64 {
                terms
                    .iter()
                    .filter(|term| values[term.1] == term.2)
                    .map(|term| term.0)
                    .sum()
            };
            let is_kept = sums[1..]
                .iter()
                .all(|(terms, relation, bound)| match *relation {
                    ">=" => sum(terms) >= *bound,
                    "<=" => sum(terms) <= *bound,
                    _ => sum(terms) == *bound,
                });
            assert_eq!(
                cost(&file, &values),
                is_kept.then(|| sum(&sums[0].0)),
                "{text}"
            );
        }
    }
}

#[test]
fn only_used_variables_take_room() {
    let file = SolverFile::parse(
        "f",
        "p cnf 10000000 1\n9999999 -7 0\n%\n0\n",
        Dialect::Cnf,
        1,
    )
    .unwrap();
    assert_eq!(
        (file.numbers, file.variables),
        (vec![1, 7, 9_999_999], 10_000_000)
    );
}

#[test]
fn mistakes_name_their_place_and_cause() {
    use Dialect::{Cnf, Opb, Wcnf};
    for (dialect, text, expected) in [
        (
            Cnf,
            "p cnf 2 1\n1 two 0",
            "f:2:3: expected the number of a variable",
        ),
        (
            Cnf,
            "p cnf 2 1\n1 -2",
            "f:2:3: the last clause does not end with 0",
        ),
        (Cnf, "p cnf 2 3\n1 -2 0", "f:1:9: the file is cut short"),
        (
            Cnf,
            "p cnf 4000000000 0",
            "f:1:7: variables are numbered up to 10000000",
        ),
        (
            Cnf,
            "1 0\np cnf 1 1",
            "f:2:1: there can be only one `p` line",
        ),
        (Cnf, "", "f holds no `p cnf` line"),
        (Wcnf, "h 1 0\n-3 1 0", "f:2:1: expected a weight"),
        (Wcnf, "1.5 1 0", "f:1:1: expected a weight"),
        (
            Wcnf,
            "9223372036854775808 1 0",
            "f:1:1: a weight must lie within",
        ),
        (
            Wcnf,
            "9223372036854775807 1 0\n1 2 0",
            "f:2:1: the soft weights add up to more than",
        ),
        (Opb, "+1 x1 x2 >= 1;", "f:1:7: products of variables"),
        (Opb, "+1 x0 >= 1;", "f:1:4: expected a variable"),
        (Opb, "* c\n+1 x1 > 1;", "f:2:7: expected `>=`"),
        (Opb, "+1 x1 >= 1", "f:1:10: the file ends here"),
        (Opb, "+0.5 x1 >= 1;", "f:1:1: expected a coefficient"),
        (
            Opb,
            "min: -9223372036854775807 x1 +1 x2;",
            "f:1:30: the sizes of the coefficients",
        ),
    ] {
        let error = SolverFile::parse("f", text, dialect, 0)
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(expected), "{text}: {error}");
    }
}

#[test]
fn no_text_panics() {
    let pieces = [
        "p",
        "cnf",
        "wcnf",
        "h",
        "c",
        "%",
        "*",
        "min:",
        ";",
        ">=",
        "=",
        "~",
        "x",
        "-",
        "0",
        "1",
        "7",
        "99999999999999999999",
        "я",
        ":",
        "#variable=",
        " ",
        " ",
        " ",
        "\n",
        "\u{a0}",
        "\u{1a}",
    ];
    let mut random = Rng::with_seed(0);
    let mut read = 0;
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..14))
            .filter_map(|_| random.choice(pieces))
            .collect();
        for dialect in [Dialect::Cnf, Dialect::Wcnf, Dialect::Opb] {
            read += usize::from(SolverFile::parse("f", &text, dialect, 2).is_ok());
        }
    }
    assert!(read > 100);
}
