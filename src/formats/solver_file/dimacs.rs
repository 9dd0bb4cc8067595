//! Reads DIMACS clauses: `.cnf`, and `.wcnf` with a `p` line or in its 2022 form without one.
//!
//! A clause ends at its `0`, wherever the lines break. The counts of the `p` line are often a
//! little off in real files, so more variables or clauses than it states are taken as they come;
//! fewer clauses mean that the file was cut short, and are refused.

use std::cmp::Ordering;

use super::draft::{Dialect, Draft};
use super::tokens::{Source, lines};
use crate::catalog::Mistake;
use crate::solve::{Lit, Row, Var};

struct Reader<'a> {
    source: Source<'a>,
    draft: Draft,
    /// The `p` line's count of clauses, as a number and as written.
    promised: Option<(i64, &'a str)>,
    /// The digits of the least weight that makes a clause hard.
    top: Option<&'a str>,
    is_weighted: bool,
    /// The clause being read, with its weight if it is soft.
    open: Option<(Option<i64>, Vec<Lit>)>,
    soft_weight: i64,
}

pub fn parse(name: &str, text: &str, dialect: Dialect) -> Result<Draft, Mistake> {
    let mut reader = Reader {
        source: Source { name, text },
        draft: Draft::new(dialect),
        promised: None,
        top: None,
        is_weighted: dialect == Dialect::Wcnf,
        open: None,
        soft_weight: 0,
    };
    let mut last = "";
    for line in lines(text).take_while(|line| !line.starts_with('%')) {
        if line.starts_with('p') {
            reader.header(line)?;
        } else if !line.starts_with('c') {
            for word in line.split_whitespace() {
                reader.word(word)?;
                last = word;
            }
        }
    }
    let read = reader.clauses();
    match reader.promised {
        _ if reader.open.is_some() => Err(reader
            .source
            .mistake(last, "the last clause does not end with 0")),
        Some((count, word)) if (read as i64) < count => Err(reader.source.mistake(
            word,
            format!("the file is cut short: it holds {read} of these {count} clauses"),
        )),
        None if read == 0 && dialect == Dialect::Cnf => Err(Mistake::new(format!(
            "{name} holds no `p cnf` line and no clause"
        ))),
        _ => Ok(reader.draft),
    }
}

impl<'a> Reader<'a> {
    fn clauses(&self) -> usize {
        self.draft.rows.len() + self.draft.soft.len()
    }

    fn header(&mut self, line: &'a str) -> Result<(), Mistake> {
        if self.promised.is_some() || self.open.is_some() || self.clauses() > 0 {
            return Err(self
                .source
                .mistake(line, "there can be only one `p` line, before the clauses"));
        }
        let (variables, clauses) = match line.split_whitespace().collect::<Vec<_>>()[..] {
            // In a .wcnf file this is plain MAX-SAT: every clause is soft and weighs 1.
            ["p", "cnf", variables, clauses] => {
                self.is_weighted = false;
                (variables, clauses)
            }
            ["p", "wcnf", variables, clauses, ref top @ ..] if top.len() <= 1 => {
                (self.is_weighted, self.draft.dialect) = (true, Dialect::Wcnf);
                self.top = top.first().map(|top| self.digits(top)).transpose()?;
                (variables, clauses)
            }
            _ => {
                let forms = "`p cnf VARIABLES CLAUSES` or `p wcnf VARIABLES CLAUSES [TOP]`";
                return Err(self.source.mistake(line, format!("expected {forms}")));
            }
        };
        self.draft.stated = self.source.variable(variables)?;
        self.promised = Some((
            self.source.integer(clauses, "the count of clauses")?,
            clauses,
        ));
        Ok(())
    }

    /// A weight's digits without leading zeros. A hard clause's weight may be of any size.
    fn digits(&self, word: &'a str) -> Result<&'a str, Mistake> {
        let digits = word.strip_prefix('+').unwrap_or(word);
        match !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            true => Ok(digits.trim_start_matches('0')),
            false => Err(self
                .source
                .mistake(word, "expected a weight: a whole number, 0 or more")),
        }
    }

    /// `None` makes the clause hard.
    fn weight(&mut self, word: &'a str) -> Result<Option<i64>, Mistake> {
        if word == "h" {
            return Ok(None);
        }
        let digits = self.digits(word)?;
        if self
            .top
            .is_some_and(|top| (digits.len(), digits).cmp(&(top.len(), top)) != Ordering::Less)
        {
            return Ok(None);
        }
        let weight = self.source.integer(word, "a weight")?;
        self.source
            .tally(&mut self.soft_weight, weight, word, "the soft weights")?;
        Ok(Some(weight))
    }

    fn word(&mut self, word: &'a str) -> Result<(), Mistake> {
        let (weight, mut lits) = match self.open.take() {
            Some(open) => open,
            None if self.is_weighted => {
                self.open = Some((self.weight(word)?, Vec::new()));
                return Ok(());
            }
            None => (
                (self.draft.dialect == Dialect::Wcnf).then_some(1),
                Vec::new(),
            ),
        };
        match (
            self.source
                .variable(word.strip_prefix(['-', '+']).unwrap_or(word))?,
            weight,
        ) {
            (0, None) => self.draft.rows.push(Row::Clause(lits)),
            (0, Some(weight)) => self.draft.soft.push((weight, lits)),
            (number, _) => {
                lits.push(Var(number).is(!word.starts_with('-')));
                self.open = Some((weight, lits));
            }
        }
        Ok(())
    }
}
