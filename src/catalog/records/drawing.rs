//! Drawings as data: scripts in the language of `docs/drawing.md`.

mod expression;
mod parse;
pub(crate) mod syntax;

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

pub use parse::SyntaxError;
use syntax::{Question, Statement};

use crate::catalog::{
    Field, Focus, Id, Kind, Mistake, Reader, Shape, Value, choice, is_word_char, record,
};

record! {
    /// Landmarks, motifs and layers that do not belong to one component.
    pub struct Block {
        /// What to call it.
        pub name: String,
        /// What it draws or defines.
        pub about: String,
        /// A part is drawn wherever it is used; the figure wears outfits and shows measures.
        pub role: BlockRole,
        /// The assortments whose drawings start from it.
        pub assortments: Vec<Id> => names(Kind::Assortment),
        /// The measure that it shows on the figure.
        pub measure: Option<Id> => names(Kind::Measure),
        /// The components, as group.component, of the plain garment that previews start from.
        pub shown_with: Vec<Id> => names(Kind::Component).loose(),
        /// Its definitions and layers.
        pub script: Script,
    }
}

choice! {
    /// What a block is for.
    pub enum BlockRole {
        Part = "part",
        Figure = "figure",
    }
}

record! {
    /// What a component adds to a sketch, or changes in it.
    pub struct Drawing {
        /// What to call it.
        pub name: String,
        /// Other components, as group.component, that its preview needs.
        pub shown_with: Vec<Id> => names(Kind::Component).loose(),
        /// Its definitions and layers.
        pub script: Script,
    }
}

/// The text of a drawing, which is known to be well formed.
#[derive(Clone, Debug, Default)]
pub struct Script {
    text: Arc<str>,
    statements: Arc<[Statement]>,
}

/// A place where a script names a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptMention<'a> {
    pub kind: Kind,
    pub id: &'a str,
    /// The bytes of the id's last word.
    pub word: Range<usize>,
}

impl Script {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn statements(&self) -> &[Statement] {
        &self.statements
    }

    pub fn mentions(&self) -> Vec<ScriptMention<'_>> {
        Script::mentions_in(&self.text)
    }

    /// The blocks, groups, components, assortments and measures that `text` names.
    pub fn mentions_in(text: &str) -> Vec<ScriptMention<'_>> {
        let mut found = Vec::new();
        let mut asked = None;
        let words = words(text);
        for (index, range) in words.iter().enumerate() {
            let back = |steps| {
                index
                    .checked_sub(steps)
                    .map_or("", |at| &text[words[at].clone()])
            };
            let word = &text[range.clone()];
            match word {
                "(" => {
                    asked = Question::WORDS
                        .iter()
                        .find(|(w, _)| *w == back(1))
                        .map(|q| q.1)
                }
                ")" => asked = None,
                _ => {}
            }
            let starts_statement = matches!(back(2), "" | "\n" | ":");
            let kind = match (asked, back(1)) {
                _ if !word.starts_with(is_word_char) => continue,
                (Some(Question::Has), _) => Kind::Group,
                (Some(Question::Known), _) => Kind::Measure,
                (Some(_), _) => Kind::Assortment,
                (None, "use") if starts_statement => Kind::Block,
                (None, "measure") if starts_statement => Kind::Measure,
                (None, "of") if matches!(back(2), "," | "with") => Kind::Group,
                _ => continue,
            };
            let (first, member) = word.split_once('.').unwrap_or((word, ""));
            found.push(ScriptMention {
                kind,
                id: first,
                word: range.start..range.start + first.len(),
            });
            if member.starts_with(is_word_char) {
                let last = range.end - member.len()..range.end;
                found.push(ScriptMention {
                    kind: Kind::Component,
                    id: word,
                    word: last,
                });
            }
        }
        found
    }
}

/// The ids, line ends and single marks of a script, without its comments.
fn words(text: &str) -> Vec<Range<usize>> {
    let in_id = |c: char| is_word_char(c) || ".*#".contains(c);
    let mut words = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let code = parse::without_comment(line).trim_end();
        let mut at = 0;
        while let Some(first) = code[at..].chars().next() {
            let run = code[at..].find(|c| !in_id(c)).unwrap_or(code.len() - at);
            let end = at + run.max(first.len_utf8());
            if !first.is_whitespace() {
                words.push(start + at..start + end);
            }
            at = end;
        }
        start += line.len();
        words.extend(line.ends_with('\n').then_some(start - 1..start));
    }
    words
}

/// Points at a line of a script, counted from 1.
pub(crate) fn line_focus(text: &str, line: u32) -> Focus {
    let mut lines = text.split_inclusive('\n');
    let start: usize = lines
        .by_ref()
        .take(line.saturating_sub(1) as usize)
        .map(str::len)
        .sum();
    let own = lines.next().unwrap_or_default().trim_end();
    Focus::Bytes(start + own.len() - own.trim_start().len()..start + own.len())
}

impl PartialEq for Script {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl FromStr for Script {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Ok(Self {
            statements: parse::parse(text)?.into(),
            text: text.into(),
        })
    }
}

impl Field for Script {
    const SHAPE: Shape = Shape::Script;

    fn read(value: &Value, reader: &mut Reader) -> Option<Self> {
        let Value::Text(text) = value else {
            return reader.expected("text in quotes", value);
        };
        text.parse().map(Some).unwrap_or_else(|error: SyntaxError| {
            reader.note(
                Mistake::new(error.to_string()),
                line_focus(text, error.line),
            )
        })
    }

    fn write(&self) -> Value {
        Value::text(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mentions_are_found_with_their_last_words() {
        let text = "use base # has(not.this)\nif has(a.b-c, #tag, d.*) and on(e): seam p, of f\n";
        let found = Script::mentions_in(text)
            .into_iter()
            .map(|m| (m.kind, m.id, &text[m.word]));
        let expected = [
            (Kind::Block, "base", "base"),
            (Kind::Group, "a", "a"),
            (Kind::Component, "a.b-c", "b-c"),
            (Kind::Group, "d", "d"),
            (Kind::Assortment, "e", "e"),
            (Kind::Group, "f", "f"),
        ];
        assert_eq!(found.collect::<Vec<_>>(), expected);
    }
}
