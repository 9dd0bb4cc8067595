//! What is wrong with some input, and where.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::{Key, Remedy, Step};
use crate::printable;

/// The most mistakes that get a suggestion, which costs a pass over all known names.
pub const SUGGESTED_MISTAKES: usize = 200;

/// The most mistakes that one reading reports. More would mean that it is not this kind of file.
pub const MAX_MISTAKES: usize = 1000;

/// One thing that is wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mistake {
    pub message: String,
    /// The nearest known name.
    pub suggestion: Option<String>,
    /// What the user can do about it. The message leaves this for the front to word.
    pub remedy: Option<Remedy>,
    /// The record that it is in.
    pub record: Option<Key>,
    /// The way from that record to the wrong value.
    pub path: Box<[Step]>,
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
        const CONTEXT: usize = 60;
        let start = text.floor_char_boundary(range.start);
        let end = text.ceil_char_boundary(range.end).max(start);
        let head = |text: &str| match text.char_indices().nth(CONTEXT) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text.to_owned(),
        };
        let before = match text[..start].char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", &text[cut..start]),
            None => text[..start].to_owned(),
        };
        Place {
            file: file.to_owned(),
            line,
            column: text[..start].chars().count() + 1,
            excerpt: [
                before,
                head(&text[start..end]),
                head(text[end..].trim_end()),
            ],
        }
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
        let suggestion = nearest(name, known);
        Mistake {
            suggestion,
            ..Mistake::new(format!("unknown {what} `{name}`"))
        }
    }

    #[must_use]
    pub fn at(self, path: Vec<Step>, focus: Focus) -> Mistake {
        Mistake {
            path: path.into(),
            focus,
            ..self
        }
    }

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
        let hint = self
            .suggestion
            .as_ref()
            .map(|name| format!("; did you mean `{name}`?"));
        printable::line(&format!("{}{}", self.message, hint.unwrap_or_default())).into_owned()
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.place.as_deref(), &self.record) {
            (
                Some(Place {
                    file,
                    line,
                    column,
                    excerpt,
                }),
                _,
            ) => {
                let [before, within, after] = excerpt.each_ref().map(|part| printable::line(part));
                writeln!(
                    f,
                    "{}:{line}:{column}: {}",
                    printable::line(file),
                    self.cause()
                )?;
                writeln!(f, "{line:>5} | {before}{within}{after}")?;
                let marks = "^".repeat(within.width().max(1));
                write!(f, "{:>5} | {}{marks}", "", " ".repeat(before.width()))
            }
            (None, Some(record)) => {
                let path: String = self.path.iter().map(Step::to_string).collect();
                write!(
                    f,
                    "{}: {}",
                    printable::line(&format!("{record}{path}")),
                    self.cause()
                )
            }
            (None, None) => f.write_str(&self.cause()),
        }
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
        self.0
            .iter()
            .try_for_each(|mistake| write!(f, "\n\n{mistake}"))
    }
}

impl std::error::Error for Mistakes {}

/// The one of `known` that is most like `name`, unless none is much like it.
pub fn nearest<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    const LONGEST_COMPARED: usize = 200;
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let name = name.to_lowercase();
    let likeness = |other: &str| {
        let other = other.to_lowercase();
        let contained = name.len() > 2 && (other.contains(&name) || name.contains(&other));
        let edits = strsim::normalized_damerau_levenshtein(&name, &other);
        if contained { 0.4 + 0.6 * edits } else { edits }
    };
    let comparable = known
        .into_iter()
        .filter(|other| other.as_ref().len() <= LONGEST_COMPARED);
    let rated = comparable.map(|other| (likeness(other.as_ref()), other));
    let (likeness, best) = rated.min_by(|a, b| b.0.total_cmp(&a.0))?;
    (likeness >= 0.4).then(|| best.as_ref().to_owned())
}
