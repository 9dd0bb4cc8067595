//! A parsed script, as a field of a record.

use std::str::FromStr;
use std::sync::Arc;

use super::lines::SyntaxError;
use super::mentions::{ScriptMention, find_mentions};
use super::parse::parse;
use super::syntax::Statement;
use crate::catalog::{Field, Focus, Mistake, Reader, Shape, Value};

/// The text of a script, which is known to be well formed, and its statements.
#[derive(Clone, Debug, Default)]
pub struct Script {
    text: Arc<str>,
    statements: Arc<[Statement]>,
}

impl Script {
    pub(crate) fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The blocks, groups, components, assortments and measures that the script names.
    pub fn mentions(&self) -> Vec<ScriptMention<'_>> {
        find_mentions(&self.text)
    }

    /// As [`Script::mentions`], for a text that has not been parsed.
    pub fn mentions_in(text: &str) -> Vec<ScriptMention<'_>> {
        find_mentions(text)
    }

    /// Points at a line, counted from 1.
    pub(crate) fn focus_on_line(&self, line: u32) -> Focus {
        focus_on_line(&self.text, line)
    }
}

/// Points at a line of `text`, counted from 1, without the spaces around it.
fn focus_on_line(text: &str, line: u32) -> Focus {
    let mut lines = text.split_inclusive('\n');
    let lines_before = line.saturating_sub(1) as usize;
    let start: usize = lines.by_ref().take(lines_before).map(str::len).sum();

    let content = lines.next().unwrap_or_default().trim_end();
    let indent = content.len() - content.trim_start().len();
    Focus::Bytes(start + indent..start + content.len())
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
            statements: parse(text)?.into(),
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
        match text.parse::<Script>() {
            Ok(script) => Some(script),
            Err(error) => {
                let focus = focus_on_line(text, error.line);
                reader.note(Mistake::new(error.to_string()), focus)
            }
        }
    }

    fn write(&self) -> Value {
        Value::text(&self.text)
    }
}
