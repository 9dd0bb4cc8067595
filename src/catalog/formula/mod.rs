//! The language of rules.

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

    pub fn tree(&self) -> &Node {
        &self.tree
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        self.text == other.text
    }
}

/// The mistake's focus is on bytes of the text.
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
        text.parse()
            .map_or_else(|e: Mistake| reader.note(e.clone(), e.focus), Some)
    }

    fn write(&self) -> Value {
        Value::text(&self.text)
    }
}
