//! Reads linear pseudo-Boolean programs: an optional `min:` and constraints, each ending in `;`.

use std::iter::Peekable;

use super::draft::{Dialect, Draft};
use super::tokens::{Source, lines};
use crate::catalog::Mistake;
use crate::solve::{Linear, Lit, Row, Var};

pub fn parse(name: &str, text: &str) -> Result<Draft, Mistake> {
    let source = Source { name, text };
    let mut draft = Draft::new(Dialect::Opb);
    if let Some(count) = header_value(text, "#variable=") {
        draft.stated_variables = source.variable(count)?;
    }

    let words = lines(text).filter(|line| !is_comment(line)).flat_map(words);
    let mut parser = Parser {
        source,
        words: words.peekable(),
        last_word: &text[..0],
    };
    while let Some(&first_word) = parser.words.peek() {
        parser.statement(first_word, &mut draft)?;
    }

    let read = draft.rows.len();
    if let Some(word) = header_value(text, "#constraint=") {
        let stated = source.integer(word, "the count of constraints")?;
        if (read as i64) < stated {
            return Err(source.cut_short(word, read, &format!("{word} constraints")));
        }
    } else if read == 0 && draft.objective.is_none() {
        let message = format!("{name} holds no objective and no constraint");
        return Err(Mistake::new(message));
    }
    Ok(draft)
}

fn is_comment(line: &str) -> bool {
    line.starts_with('*')
}

/// The word after `key` in the header, which is a comment on the first line.
fn header_value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let header = lines(text).next().filter(|line| is_comment(line))?;
    let (_, after_key) = header.split_once(key)?;
    after_key.split_whitespace().next()
}

/// The words of a line. Files differ in where they put spaces, so a `;` and a relation are words
/// even without spaces round them, and a word ends after a `:`.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        let text = rest.trim_start_matches(is_separator);
        let (word, after) = text.split_at(word_length(text)?);
        rest = after;
        Some(word)
    })
}

/// The length in bytes of the word that `text` starts with, or `None` if `text` is empty.
fn word_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    if first == ';' {
        return Some(1);
    }
    if is_relation(first) {
        return Some(text.find(|c| !is_relation(c)).unwrap_or(text.len()));
    }

    match text.find(|c| is_separator(c) || is_relation(c) || matches!(c, ';' | ':')) {
        Some(end) if text[end..].starts_with(':') => Some(end + 1),
        Some(end) => Some(end),
        None => Some(text.len()),
    }
}

/// Whether `c` is white space, or the `*` of `+1*x1`.
fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == '*'
}

fn is_relation(c: char) -> bool {
    matches!(c, '<' | '>' | '=')
}

struct Parser<'a, I: Iterator<Item = &'a str>> {
    source: Source<'a>,
    words: Peekable<I>,
    /// Where to point if the file ends too early.
    last_word: &'a str,
}

impl<'a, I: Iterator<Item = &'a str>> Parser<'a, I> {
    fn next_word(&mut self) -> Result<&'a str, Mistake> {
        let Some(word) = self.words.next() else {
            let message = "the file ends here, before the `;`";
            return Err(self.source.mistake(self.last_word, message));
        };
        self.last_word = word;
        Ok(word)
    }

    /// Reads the objective or a constraint into `draft`. `first_word` is the word that comes next.
    fn statement(&mut self, first_word: &str, draft: &mut Draft) -> Result<(), Mistake> {
        let refusal = match first_word {
            "min:" if draft.objective.is_some() => Some("there can be only one objective"),
            "max:" => Some("write `min:` and negate the coefficients"),
            "soft:" => Some("soft constraints (WBO) are not supported"),
            _ => None,
        };
        if let Some(message) = refusal {
            return Err(self.source.mistake(first_word, message));
        }

        if first_word == "min:" {
            self.next_word()?;
            draft.objective = Some(self.sum()?);
        } else {
            draft.rows.push(self.constraint()?);
        }

        match self.next_word()? {
            ";" => Ok(()),
            other => Err(self.source.mistake(other, "expected `;`")),
        }
    }

    fn constraint(&mut self) -> Result<Row, Mistake> {
        let sum = self.sum()?;

        let relation = self.next_word()?;
        if !matches!(relation, ">=" | "<=" | "=") {
            return Err(self.source.mistake(relation, "expected `>=`, `<=` or `=`"));
        }

        let word = self.next_word()?;
        let bound = self.source.integer(word, "a bound")?;
        Ok(Row::Linear {
            sum,
            least: matches!(relation, ">=" | "=").then_some(bound),
            most: matches!(relation, "<=" | "=").then_some(bound),
        })
    }

    /// Reads terms such as `+2 x1`, up to a relation or a `;`.
    fn sum(&mut self) -> Result<Linear, Mistake> {
        let mut sum = Linear::default();
        let mut size = 0;
        while self.is_at_term() {
            let word = self.next_word()?;
            let is_second_variable = word.starts_with(['x', '~']) && !sum.terms.is_empty();
            if is_second_variable {
                let message = "products of variables are not supported";
                return Err(self.source.mistake(word, message));
            }

            let coefficient = self.source.integer(word, "a coefficient")?;
            let what = "the sizes of the coefficients";
            size = self.source.add_size(size, coefficient, word, what)?;
            sum.terms.push((coefficient, self.literal()?));
        }
        Ok(sum)
    }

    fn is_at_term(&mut self) -> bool {
        let next = self.words.peek();
        next.is_some_and(|word| !word.starts_with(|c| is_relation(c) || c == ';'))
    }

    /// Reads `x1` or `~x1`.
    fn literal(&mut self) -> Result<Lit, Mistake> {
        let word = self.next_word()?;
        let variable = word.strip_prefix('~').unwrap_or(word);
        if let Some(digits) = variable.strip_prefix('x') {
            let number = self.source.variable(digits)?;
            if number > 0 {
                return Ok(Var(number).is(!word.starts_with('~')));
            }
        }
        let message = "expected a variable, such as x1 or ~x1";
        Err(self.source.mistake(word, message))
    }
}
