//! The language of rules: propositional logic over components, with counts and templates.
//!
//! `parse` reads a formula into a `tree`, `expand` fills in its templates, and `words` says it
//! back as a sentence.

mod expand;
mod parse;
mod tree;
pub mod words;

use std::str::FromStr;
use std::sync::Arc;

pub use self::tree::{MAX_DEPTH, Node, Pick, Relation, Selector, Word};
use super::{Field, Mistake, Reader, Shape, Value};

/// A formula with the text that it was read from.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    text: Arc<str>,
    tree: Arc<Node>,
}

impl Formula {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The tree as it was written, with its templates not yet filled in.
    pub fn tree(&self) -> &Node {
        &self.tree
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        self.text == other.text
    }
}

/// A mistake has the bytes of the text that are wrong as its focus.
impl FromStr for Formula {
    type Err = Mistake;

    fn from_str(text: &str) -> Result<Formula, Mistake> {
        Ok(Formula {
            tree: Arc::new(parse::parse(text)?),
            text: text.into(),
        })
    }
}

impl Field for Formula {
    const SHAPE: Shape = Shape::Formula;

    fn read(value: &Value, reader: &mut Reader) -> Option<Formula> {
        let Value::Text(text) = value else {
            return reader.expected("a formula in quotes", value);
        };
        match text.parse::<Formula>() {
            Ok(formula) => Some(formula),
            Err(mistake) => {
                let focus = mistake.focus.clone();
                reader.note(mistake, focus)
            }
        }
    }

    fn write(&self) -> Value {
        Value::text(&self.text)
    }
}
