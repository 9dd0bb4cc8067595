//! Checks the readers against random files whose meaning is worked out separately.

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

fn pick<T: Copy, const N: usize>(random: &mut Rng, options: [T; N]) -> T {
    options[random.usize(..N)]
}

/// A clause as DIMACS writes it: a negative number is a negated variable.
struct Clause {
    /// `None` for a hard clause.
    weight: Option<i64>,
    lits: Vec<i32>,
}

impl Clause {
    fn random(random: &mut Rng, vars: i32) -> Clause {
        let lits = (0..random.usize(..4))
            .map(|_| random.i32(1..=vars) * pick(random, [1, -1]))
            .collect();
        let is_soft = random.u8(..4) > 0;
        let weight = is_soft.then(|| random.i64(0..1 << 59));
        Clause { weight, lits }
    }

    fn holds(&self, values: &[bool]) -> bool {
        let mut lits = self.lits.iter();
        lits.any(|&lit| values[lit.unsigned_abs() as usize - 1] == (lit > 0))
    }

    /// The clause with random gaps between its words, and `hard_mark` as a hard clause's weight.
    fn text(&self, hard_mark: &str, random: &mut Rng) -> String {
        let mut text = match self.weight {
            Some(weight) => weight.to_string(),
            None => hard_mark.to_owned(),
        };
        for lit in self.lits.iter().chain(&[0]) {
            text += pick(random, [" ", "\t", "\n", " \n\nc between\n"]);
            text += &lit.to_string();
        }
        text + pick(random, ["\n", " "])
    }
}

#[test]
fn random_clauses_mean_what_they_say_in_both_forms() {
    const TOP: &str = "99999999999999999999";

    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let vars = random.i32(1..6);
        let has_header = random.bool();

        // The first clause names the highest variable, so that a file without a header has it too.
        let mut clauses = vec![Clause {
            weight: Some(0),
            lits: vec![vars],
        }];
        for _ in 0..random.usize(..8) {
            clauses.push(Clause::random(&mut random, vars));
        }

        let mut text = "c a comment\n".to_owned();
        if has_header {
            text += &format!("p wcnf {vars} {} {TOP}\n", clauses.len());
        }
        let hard_mark = if has_header { TOP } else { "h" };
        for clause in &clauses {
            text += &clause.text(hard_mark, &mut random);
        }

        let file = parse(&text, Dialect::Wcnf);
        for values in subsets(vars as usize) {
            // A broken hard clause makes the whole sum `None`.
            let broken = clauses.iter().filter(|clause| !clause.holds(&values));
            let expected: Option<i64> = broken.map(|clause| clause.weight).sum();
            assert_eq!(cost(&file, &values), expected, "{text}");
        }
    }
}

/// A weight that counts when the variable `var` has `value`.
struct Term {
    weight: i64,
    var: usize,
    value: bool,
}

/// A statement of an OPB file. The objective is one whose relation and bound are not used.
struct Statement {
    terms: Vec<Term>,
    relation: &'static str,
    bound: i64,
}

impl Statement {
    /// Makes a statement over four variables, and writes its terms to `text`.
    fn random(random: &mut Rng, text: &mut String) -> Statement {
        let terms: Vec<Term> = (0..random.usize(..5))
            .map(|_| Term {
                weight: random.i64(-5..6),
                var: random.usize(..4),
                value: random.bool(),
            })
            .collect();

        for term in &terms {
            let times = pick(random, [" ", "*", " * "]);
            let negation = if term.value { "" } else { "~" };
            *text += &format!("{:+}{times}{negation}x{} ", term.weight, term.var + 1);
        }

        Statement {
            terms,
            relation: pick(random, [">=", "<=", "="]),
            bound: random.i64(-3..4),
        }
    }

    fn sum(&self, values: &[bool]) -> i64 {
        self.terms
            .iter()
            .filter(|term| values[term.var] == term.value)
            .map(|term| term.weight)
            .sum()
    }

    fn holds(&self, values: &[bool]) -> bool {
        match self.relation {
            ">=" => self.sum(values) >= self.bound,
            "<=" => self.sum(values) <= self.bound,
            _ => self.sum(values) == self.bound,
        }
    }
}

#[test]
fn random_programs_mean_what_they_say() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let mut text = "* #variable= 4 #constraint= 2\nmin:".to_owned();
        let mut statements = Vec::new();
        for _ in 0..3 {
            let statement = Statement::random(&mut random, &mut text);
            let gap = pick(&mut random, ["", " ", "\n"]);
            let is_objective = statements.is_empty();
            if is_objective {
                text += ";";
            } else {
                text += &format!("{}{gap}{}{gap};\n", statement.relation, statement.bound);
            }
            statements.push(statement);
        }

        let file = parse(&text, Dialect::Opb);
        let (objective, constraints) = statements.split_first().unwrap();
        for values in subsets(4) {
            let is_kept = constraints
                .iter()
                .all(|constraint| constraint.holds(&values));
            let expected = is_kept.then(|| objective.sum(&values));
            assert_eq!(cost(&file, &values), expected, "{text}");
        }
    }
}

#[test]
fn only_used_variables_take_room() {
    let text = "p cnf 10000000 1\n9999999 -7 0\n%\n0\n";
    let file = SolverFile::parse("f", text, Dialect::Cnf, 1).unwrap();
    assert_eq!(file.numbers, [1, 7, 9_999_999]);
    assert_eq!(file.variables, 10_000_000);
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
    let fragments = [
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
            .filter_map(|_| random.choice(fragments))
            .collect();
        for dialect in [Dialect::Cnf, Dialect::Wcnf, Dialect::Opb] {
            if SolverFile::parse("f", &text, dialect, 2).is_ok() {
                read += 1;
            }
        }
    }
    assert!(read > 100);
}
