//! A mistake in a UVL file, before it is given its line and column.

use std::ops::Range;

use crate::catalog::{Mistake, Place};
use crate::formats::import::input_file::InputFile;

/// What is wrong with some bytes of a UVL file.
#[derive(Debug)]
pub struct UvlError {
    range: Range<usize>,
    message: String,
}

impl UvlError {
    pub fn new(range: Range<usize>, message: impl Into<String>) -> UvlError {
        UvlError {
            range,
            message: message.into(),
        }
    }

    /// Places the error in `text`, which is the whole of `file`.
    pub fn into_mistake(self, file: &InputFile, text: &str) -> Mistake {
        Mistake::new(self.message).placed(Place::in_text(&file.path, text, self.range))
    }
}
