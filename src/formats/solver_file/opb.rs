//! Reads linear pseudo-Boolean programs: an optional `min:` and constraints, each ending in `;`.

use std::iter::Peekable;

use super::draft::{Dialect, Draft};
use super::tokens::{Source, lines};
use crate::catalog::Mistake;
use crate::solve::{Linear, Lit, Row, Var};

pub fn parse(name: &str, text: &str) -> Result<Draft, Mistake> {
    let source = Source { name, text };
    let mut draft = Draft::new(Dialect::Opb);
    let header = lines(text)
        .next()
        .filter(|line| line.starts_with('*'))
        .unwrap_or_default();
    let stated = |key| header.split_once(key)?.1.split_whitespace().next();
    draft.stated = stated("#variable=").map_or(Ok(0), |count| source.variable(count))?;

    let words = lines(text)
        .filter(|line| !line.starts_with('*'))
        .flat_map(words);
    let mut reader = Reader {
        source,
        words: words.peekable(),
        last: &text[..0],
    };
    while let Some(&first) = reader.words.peek() {
        match first {
            "min:" if draft.objective.is_none() => {
                reader.next()?;
                draft.objective = Some(reader.sum()?);
            }
            "min:" => return Err(source.mistake(first, "there can be only one objective")),
            "max:" => return Err(source.mistake(first, "write `min:` and negate the coefficients")),
            "soft:" => {
                return Err(source.mistake(first, "soft constraints (WBO) are not supported"));
            }
            _ => draft.rows.push(reader.constraint()?),
        }
        match reader.next()? {
            ";" => {}
            other => return Err(source.mistake(other, "expected `;`")),
        }
    }
    let read = draft.rows.len();
    match stated("#constraint=") {
        Some(word) if source.integer(word, "the count of constraints")? > read as i64 => {
            Err(source.mistake(
                word,
                format!("the file is cut short: it holds {read} of these {word} constraints"),
            ))
        }
        None if read == 0 && draft.objective.is_none() => Err(Mistake::new(format!(
            "{name} holds no objective and no constraint"
        ))),
        _ => Ok(draft),
    }
}

/// Splits at white space and at the `*` of `+1*x1`, and also around `;` and a relation, and after `:`.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_relation = |c: char| matches!(c, '<' | '>' | '=');
    let is_gap = |c: char| c.is_whitespace() || c == '*';
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_gap);
        let end = match rest.chars().next()? {
            ';' => Some(1),
            first if is_relation(first) => rest.find(|c| !is_relation(c)),
            _ => rest
                .find(|c: char| is_gap(c) || is_relation(c) || matches!(c, ';' | ':'))
                .map(|end| end + usize::from(rest[end..].starts_with(':'))),
        };
        let word;
        (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
        Some(word)
    })
}

struct Reader<'a, I: Iterator<Item = &'a str>> {
    source: Source<'a>,
    words: Peekable<I>,
    last: &'a str,
}

impl<'a, I: Iterator<Item = &'a str>> Reader<'a, I> {
    fn next(&mut self) -> Result<&'a str, Mistake> {
        let unfinished = || {
            self.source
                .mistake(self.last, "the file ends here, before the `;`")
        };
        self.last = self.words.next().ok_or_else(unfinished)?;
        Ok(self.last)
    }

    fn sum(&mut self) -> Result<Linear, Mistake> {
        let (mut sum, mut size) = (Linear::default(), 0);
        while self
            .words
            .peek()
            .is_some_and(|word| !word.starts_with(['<', '>', '=', ';']))
        {
            let word = self.next()?;
            if word.starts_with(['x', '~']) && !sum.terms.is_empty() {
                return Err(self
                    .source
                    .mistake(word, "products of variables are not supported"));
            }
            let coefficient = self.source.integer(word, "a coefficient")?;
            self.source.tally(
                &mut size,
                coefficient,
                word,
                "the sizes of the coefficients",
            )?;
            sum.terms.push((coefficient, self.literal()?));
        }
        Ok(sum)
    }

    fn literal(&mut self) -> Result<Lit, Mistake> {
        let word = self.next()?;
        let plain = word.strip_prefix('~').unwrap_or(word);
        match plain
            .strip_prefix('x')
            .map(|digits| self.source.variable(digits))
            .transpose()?
        {
            Some(number) if number > 0 => Ok(Var(number).is(plain.len() == word.len())),
            _ => Err(self
                .source
                .mistake(word, "expected a variable, such as x1 or ~x1")),
        }
    }

    fn constraint(&mut self) -> Result<Row, Mistake> {
        let sum = self.sum()?;
        let (has_least, has_most) = match self.next()? {
            ">=" => (true, false),
            "<=" => (false, true),
            "=" => (true, true),
            other => return Err(self.source.mistake(other, "expected `>=`, `<=` or `=`")),
        };
        let word = self.next()?;
        let bound = self.source.integer(word, "a bound")?;
        Ok(Row::Linear {
            sum,
            least: has_least.then_some(bound),
            most: has_most.then_some(bound),
        })
    }
}
