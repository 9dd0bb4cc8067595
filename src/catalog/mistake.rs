//! What is wrong with some input, and where.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::kinds::Key;
use super::remedy::Remedy;
use super::value::Step;
use crate::printable;

/// The most mistakes that get a suggestion, which costs a pass over all known names.
pub const MAX_SUGGESTIONS: usize = 200;

/// The most mistakes that one reading reports. A file with more is probably of another format.
pub const MAX_MISTAKES: usize = 1000;

/// How many characters each part of an excerpt keeps before it is cut short.
const EXCERPT_CHARS: usize = 60;

/// Longer names are never compared, since edit distance takes quadratic time.
const MAX_COMPARED_BYTES: usize = 200;

/// How alike two names must be, from 0 to 1, for one to be suggested for the other.
const MIN_SIMILARITY: f64 = 0.4;

/// One thing that is wrong with some input.
///
/// It is the error of most results in the crate, so its rarer parts are boxed to keep those small.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mistake {
    pub message: String,
    /// The nearest known name.
    pub suggestion: Option<Box<str>>,
    /// What the user can do about it. The message leaves this for the front to word.
    pub remedy: Option<Remedy>,
    /// The record that it is in.
    pub record: Option<Key>,
    /// The path from that record to the wrong value.
    pub path: Box<[Step]>,
    /// Which part of that value to point at.
    pub focus: Focus,
    /// Where it stands in a file, once that is known.
    pub place: Option<Box<Place>>,
}

/// Which part of the entry at a path is meant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Focus {
    #[default]
    Value,
    Key,
    /// These bytes of a text value.
    Bytes(Range<usize>),
}

/// A stretch of one line of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    /// Counted from 1, as is the column.
    pub line: usize,
    pub column: usize,
    /// The line's text before, in and after the stretch, shortened to fit a terminal.
    pub excerpt: [String; 3],
}

impl Place {
    /// The place of the bytes `range` of `text`, which is line number `line` of `file`.
    pub fn on_line(file: &str, line: usize, text: &str, range: Range<usize>) -> Place {
        let start = text.floor_char_boundary(range.start);
        let end = text.ceil_char_boundary(range.end).max(start);
        let before = &text[..start];
        let within = &text[start..end];
        let after = text[end..].trim_end();

        Place {
            file: file.to_owned(),
            line,
            column: before.chars().count() + 1,
            excerpt: [keep_end(before), keep_start(within), keep_start(after)],
        }
    }

    /// The place of the bytes `range` of a file's whole `text`, as far as they are on one line.
    pub fn in_text(file: &str, text: &str, range: Range<usize>) -> Place {
        let start = text.floor_char_boundary(range.start);
        let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
        let line = text[line_start..].lines().next().unwrap_or_default();
        let number = text[..line_start].matches('\n').count() + 1;
        let within = start - line_start..range.end.saturating_sub(line_start);
        Place::on_line(file, number, line, within)
    }

    /// Writes `cause` after the position, then the line with `^` marks under the stretch.
    fn write_with_cause(&self, f: &mut fmt::Formatter<'_>, cause: &str) -> fmt::Result {
        let Place { line, column, .. } = self;
        let file = printable::line(&self.file);
        let [before, within, after] = self.excerpt.each_ref().map(|part| printable::line(part));
        let indent = " ".repeat(before.width());
        let marks = "^".repeat(within.width().max(1));

        writeln!(f, "{file}:{line}:{column}: {cause}")?;
        writeln!(f, "{line:>5} | {before}{within}{after}")?;
        write!(f, "{:>5} | {indent}{marks}", "")
    }
}

/// `text`, cut short at its end if it is too long for an excerpt.
fn keep_start(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_CHARS) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// `text`, cut short at its start if it is too long for an excerpt.
fn keep_end(text: &str) -> String {
    match text.char_indices().nth_back(EXCERPT_CHARS) {
        Some((cut, _)) => format!("…{}", &text[cut..]),
        None => text.to_owned(),
    }
}

impl Mistake {
    pub fn new(message: impl Into<String>) -> Mistake {
        Mistake {
            message: message.into(),
            ..Mistake::default()
        }
    }

    /// "unknown `what` `name`", with the nearest of `known` as the suggestion.
    pub fn unknown<S: AsRef<str>>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Mistake {
        Mistake::new(format!("unknown {what} `{name}`")).with_suggestion(nearest(name, known))
    }

    #[must_use]
    pub fn with_suggestion(self, suggestion: Option<String>) -> Mistake {
        Mistake {
            suggestion: suggestion.map(String::into_boxed_str),
            ..self
        }
    }

    /// Says which record the mistake is in.
    #[must_use]
    pub fn in_record(self, key: &Key) -> Mistake {
        Mistake {
            record: Some(key.clone()),
            ..self
        }
    }

    /// Says where in its record the mistake is.
    #[must_use]
    pub fn at(self, path: Vec<Step>, focus: Focus) -> Mistake {
        Mistake {
            path: path.into(),
            focus,
            ..self
        }
    }

    /// Says where in its file the mistake is.
    #[must_use]
    pub fn placed(self, place: Place) -> Mistake {
        Mistake {
            place: Some(Box::new(place)),
            ..self
        }
    }

    #[must_use]
    pub fn with_remedy(self, remedy: Remedy) -> Mistake {
        Mistake {
            remedy: Some(remedy),
            ..self
        }
    }

    /// The cause and the suggestion on one line, without the place.
    pub fn cause(&self) -> String {
        let message = &self.message;
        let text = match &self.suggestion {
            Some(name) => &format!("{message}; did you mean `{name}`?"),
            None => message,
        };
        printable::line(text).into_owned()
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = self.cause();
        if let Some(place) = &self.place {
            return place.write_with_cause(f, &cause);
        }
        let Some(record) = &self.record else {
            return f.write_str(&cause);
        };
        let path: String = self.path.iter().map(Step::to_string).collect();
        let location = format!("{record}{path}");
        write!(f, "{}: {cause}", printable::line(&location))
    }
}

impl std::error::Error for Mistake {}

/// Everything that is wrong with some input; never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistakes(pub Vec<Mistake>);

impl Mistakes {
    /// An error unless `mistakes` is empty.
    pub fn check(mistakes: Vec<Mistake>) -> Result<(), Mistakes> {
        if mistakes.is_empty() {
            Ok(())
        } else {
            Err(Mistakes(mistakes))
        }
    }
}

impl From<Mistake> for Mistakes {
    fn from(mistake: Mistake) -> Mistakes {
        Mistakes(vec![mistake])
    }
}

impl fmt::Display for Mistakes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = self.0.as_slice() {
            return only.fmt(f);
        }
        write!(f, "{} mistakes", self.0.len())?;
        for mistake in &self.0 {
            write!(f, "\n\n{mistake}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Mistakes {}

/// The one of `known` that is most like `name`, unless none is much like it.
pub fn nearest<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    if name.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let name = name.to_lowercase();

    // The order is reversed because `min_by` keeps the first of equals, and `max_by` the last.
    let (score, best) = known
        .into_iter()
        .filter(|other| other.as_ref().len() <= MAX_COMPARED_BYTES)
        .map(|other| (similarity(&name, &other.as_ref().to_lowercase()), other))
        .min_by(|(a, _), (b, _)| b.total_cmp(a))?;

    (score >= MIN_SIMILARITY).then(|| best.as_ref().to_owned())
}

/// How alike two lower-case names are, from 0 to 1, by their Damerau-Levenshtein distance.
/// A name that contains the other is always alike enough to be suggested.
fn similarity(name: &str, other: &str) -> f64 {
    let by_edits = strsim::normalized_damerau_levenshtein(name, other);
    let one_contains_other = name.len() > 2 && (other.contains(name) || name.contains(other));
    if one_contains_other {
        MIN_SIMILARITY + (1.0 - MIN_SIMILARITY) * by_edits
    } else {
        by_edits
    }
}
