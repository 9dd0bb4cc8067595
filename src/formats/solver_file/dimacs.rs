//! Reads DIMACS clauses: `.cnf`, and `.wcnf` with a `p` line or in its 2022 form without one.
//!
//! A clause ends at its `0`, wherever the lines break. The counts of the `p` line are often a
//! little off in real files, so more variables or clauses than it states are taken as they come;
//! fewer clauses mean that the file was cut short, and are refused.

use super::draft::{Dialect, Draft, SoftClause};
use super::tokens::{Source, is_digits, lines};
use crate::catalog::Mistake;
use crate::solve::{Lit, Row, Var};

pub fn parse(name: &str, text: &str, dialect: Dialect) -> Result<Draft, Mistake> {
    let source = Source { name, text };
    let mut parser = Parser {
        source,
        draft: Draft::new(dialect),
        stated_clauses: None,
        top: None,
        is_weighted: dialect == Dialect::Wcnf,
        open_clause: None,
        total_soft_weight: 0,
    };

    // Some old benchmark files end with a `%` line, and have a stray 0 after it.
    let mut last_word = "";
    for line in lines(text).take_while(|line| !line.starts_with('%')) {
        if line.starts_with('p') {
            parser.read_header(line)?;
        } else if !line.starts_with('c') {
            for word in line.split_whitespace() {
                parser.read_word(word)?;
                last_word = word;
            }
        }
    }

    if parser.open_clause.is_some() {
        return Err(source.mistake(last_word, "the last clause does not end with 0"));
    }
    let read = parser.clauses_read();
    match parser.stated_clauses {
        Some(StatedCount { count, word }) if (read as i64) < count => {
            Err(source.cut_short(word, read, &format!("{count} clauses")))
        }
        None if read == 0 && dialect == Dialect::Cnf => Err(Mistake::new(format!(
            "{name} holds no `p cnf` line and no clause"
        ))),
        _ => Ok(parser.draft),
    }
}

struct Parser<'a> {
    source: Source<'a>,
    draft: Draft,
    /// The count of clauses on the `p` line, once that has been read.
    stated_clauses: Option<StatedCount<'a>>,
    /// The digits of the least weight that makes a clause hard.
    top: Option<&'a str>,
    /// Whether each clause starts with its weight.
    is_weighted: bool,
    open_clause: Option<OpenClause>,
    total_soft_weight: i64,
}

/// A count in the header, and the word that gives it.
struct StatedCount<'a> {
    count: i64,
    word: &'a str,
}

/// A clause whose closing 0 has not been read yet.
struct OpenClause {
    /// `None` for a hard clause.
    weight: Option<i64>,
    lits: Vec<Lit>,
}

impl OpenClause {
    fn new(weight: Option<i64>) -> OpenClause {
        OpenClause {
            weight,
            lits: Vec::new(),
        }
    }
}

impl<'a> Parser<'a> {
    fn clauses_read(&self) -> usize {
        self.draft.rows.len() + self.draft.soft.len()
    }

    /// Reads the `p` line.
    fn read_header(&mut self, line: &'a str) -> Result<(), Mistake> {
        let has_clauses = self.open_clause.is_some() || self.clauses_read() > 0;
        if has_clauses || self.stated_clauses.is_some() {
            let message = "there can be only one `p` line, before the clauses";
            return Err(self.source.mistake(line, message));
        }

        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            // In a .wcnf file this is plain MAX-SAT: every clause is soft and weighs 1.
            ["p", "cnf", variables, clauses] => {
                self.is_weighted = false;
                self.read_counts(variables, clauses)
            }
            ["p", "wcnf", variables, clauses, ref top @ ..] if top.len() <= 1 => {
                self.is_weighted = true;
                self.draft.dialect = Dialect::Wcnf;
                if let [top] = top {
                    self.top = Some(self.weight_digits(top)?);
                }
                self.read_counts(variables, clauses)
            }
            _ => {
                let forms = "`p cnf VARIABLES CLAUSES` or `p wcnf VARIABLES CLAUSES [TOP]`";
                Err(self.source.mistake(line, format!("expected {forms}")))
            }
        }
    }

    fn read_counts(&mut self, variables: &str, clauses: &'a str) -> Result<(), Mistake> {
        self.draft.stated_variables = self.source.variable(variables)?;
        self.stated_clauses = Some(StatedCount {
            count: self.source.integer(clauses, "the count of clauses")?,
            word: clauses,
        });
        Ok(())
    }

    /// Reads one word of a clause: its weight, a literal, or the closing 0.
    fn read_word(&mut self, word: &'a str) -> Result<(), Mistake> {
        let mut clause = match self.open_clause.take() {
            Some(clause) => clause,
            None if self.is_weighted => {
                self.open_clause = Some(OpenClause::new(self.read_weight(word)?));
                return Ok(());
            }
            None if self.draft.dialect == Dialect::Wcnf => OpenClause::new(Some(1)),
            None => OpenClause::new(None),
        };

        let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
        let number = self.source.variable(digits)?;
        if number == 0 {
            self.close(clause);
        } else {
            clause.lits.push(Var(number).is(!word.starts_with('-')));
            self.open_clause = Some(clause);
        }
        Ok(())
    }

    fn close(&mut self, OpenClause { weight, lits }: OpenClause) {
        match weight {
            Some(weight) => self.draft.soft.push(SoftClause { weight, lits }),
            None => self.draft.rows.push(Row::Clause(lits)),
        }
    }

    /// Reads the weight of a clause, which is `None` if the clause is hard.
    fn read_weight(&mut self, word: &'a str) -> Result<Option<i64>, Mistake> {
        if word == "h" {
            return Ok(None);
        }
        let digits = self.weight_digits(word)?;
        if self.top.is_some_and(|top| is_at_least(digits, top)) {
            return Ok(None);
        }

        let weight = self.source.integer(word, "a weight")?;
        let total = self.total_soft_weight;
        self.total_soft_weight = self
            .source
            .add_size(total, weight, word, "the soft weights")?;
        Ok(Some(weight))
    }

    /// A weight's digits without leading zeros. They stay text, since a hard clause's weight may
    /// be too large for any integer type.
    fn weight_digits(&self, word: &'a str) -> Result<&'a str, Mistake> {
        let digits = word.strip_prefix('+').unwrap_or(word);
        if !is_digits(digits) {
            let message = "expected a weight: a whole number, 0 or more";
            return Err(self.source.mistake(word, message));
        }
        Ok(digits.trim_start_matches('0'))
    }
}

/// Compares two numbers that are written without leading zeros.
fn is_at_least(digits: &str, other: &str) -> bool {
    (digits.len(), digits) >= (other.len(), other)
}
