//! Finds the records that a script names, so that checks and renames can follow them.
//!
//! This reads the text and not the syntax tree, because a rename needs the bytes of each id.

use std::ops::Range;

use super::cursor::is_selector_char;
use super::lines::without_comment;
use super::syntax::Question;
use crate::catalog::{Kind, is_word_char};

/// A place where a script names a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptMention<'a> {
    pub kind: Kind,
    pub id: &'a str,
    /// The bytes of the id's last word.
    pub word: Range<usize>,
}

/// The blocks, groups, components, assortments and measures that `text` names.
pub(super) fn find_mentions(text: &str) -> Vec<ScriptMention<'_>> {
    let mut mentions = Vec::new();
    // The question, such as `has`, whose parentheses are open.
    let mut question = None;
    let mut previous = "";
    let mut before_previous = "";

    for range in tokens(text) {
        let token = &text[range.clone()];
        match token {
            "(" => question = Question::from_word(previous),
            ")" => question = None,
            _ => {}
        }

        if token.starts_with(is_word_char)
            && let Some(kind) = kind_named(question, before_previous, previous)
        {
            push_mentions(kind, token, range, &mut mentions);
        }

        before_previous = previous;
        previous = token;
    }
    mentions
}

/// The kind of record that an id names, by the question around it or the two tokens before it.
fn kind_named(question: Option<Question>, before_previous: &str, previous: &str) -> Option<Kind> {
    if let Some(question) = question {
        return Some(match question {
            Question::Has => Kind::Group,
            Question::Known => Kind::Measure,
            Question::On | Question::Under | Question::Over => Kind::Assortment,
        });
    }

    let starts_statement = matches!(before_previous, "" | "\n" | ":");
    let starts_setting = matches!(before_previous, "," | "with");
    match previous {
        "use" if starts_statement => Some(Kind::Block),
        "measure" if starts_statement => Some(Kind::Measure),
        "of" if starts_setting => Some(Kind::Group),
        _ => None,
    }
}

/// Adds the record of `kind` that an id starts with, and the component if it is `group.component`.
fn push_mentions<'a>(
    kind: Kind,
    id: &'a str,
    range: Range<usize>,
    mentions: &mut Vec<ScriptMention<'a>>,
) {
    let (first, member) = id.split_once('.').unwrap_or((id, ""));
    mentions.push(ScriptMention {
        kind,
        id: first,
        word: range.start..range.start + first.len(),
    });

    // A member such as `*` or `#tag` is no component.
    if member.starts_with(is_word_char) {
        mentions.push(ScriptMention {
            kind: Kind::Component,
            id,
            word: range.end - member.len()..range.end,
        });
    }
}

/// The bytes of each id, line end and other single character, without spaces and comments.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    let mut line_start = 0;

    for line in text.split_inclusive('\n') {
        let mut rest = without_comment(line).trim_end();
        let mut start = line_start;
        while let Some(first) = rest.chars().next() {
            let id_length = rest.find(|c| !is_selector_char(c)).unwrap_or(rest.len());
            let length = id_length.max(first.len_utf8());
            if !first.is_whitespace() {
                tokens.push(start..start + length);
            }
            rest = &rest[length..];
            start += length;
        }

        line_start += line.len();
        if line.ends_with('\n') {
            tokens.push(line_start - 1..line_start);
        }
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mentions_are_found_with_their_last_words() {
        let text = "use base # has(not.this)\nif has(a.b-c, #tag, d.*) and on(e): seam p, of f\n";
        let found: Vec<_> = find_mentions(text)
            .into_iter()
            .map(|mention| (mention.kind, mention.id, &text[mention.word]))
            .collect();

        let expected = [
            (Kind::Block, "base", "base"),
            (Kind::Group, "a", "a"),
            (Kind::Component, "a.b-c", "b-c"),
            (Kind::Group, "d", "d"),
            (Kind::Assortment, "e", "e"),
            (Kind::Group, "f", "f"),
        ];
        assert_eq!(found, expected);
    }
}
