//! Wraps and pads lines of text, and sets them side by side.

use textwrap::core::display_width;
use textwrap::{Options, WordSeparator, WrapAlgorithm};

use crate::printable;

/// The space between two columns of a table, or two cards of a gallery.
pub const GAP: usize = 2;

/// Lines of text from the top down, without their line ends.
pub type Lines = Vec<String>;

/// The side of its width that a line keeps to.
#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Lines in a fixed width, to be set beside others.
pub struct TextBox {
    pub lines: Lines,
    pub width: usize,
    pub align: Align,
}

impl TextBox {
    pub fn left_aligned(lines: Lines, width: usize) -> TextBox {
        TextBox {
            lines,
            width,
            align: Align::Left,
        }
    }

    /// The line at `index` padded to the width. Below the last line it is all spaces.
    fn padded_line(&self, index: usize) -> String {
        let line = self.lines.get(index).map_or("", String::as_str);
        pad(line, self.width, self.align)
    }
}

/// Breaks `text` into printable lines of at most `width`. An empty text gives no line.
pub fn wrap(text: &str, width: usize) -> Lines {
    let options = Options::new(width.max(1))
        .word_separator(WordSeparator::AsciiSpace)
        .wrap_algorithm(WrapAlgorithm::FirstFit);
    let text = printable::line(text);
    textwrap::wrap(&text, options)
        .into_iter()
        .filter(|line| !line.is_empty())
        .map(String::from)
        .collect()
}

/// Fills `text` up to `width` with spaces.
pub fn pad(text: &str, width: usize, align: Align) -> String {
    let spaces = " ".repeat(width.saturating_sub(display_width(text)));
    match align {
        Align::Left => format!("{text}{spaces}"),
        Align::Right => format!("{spaces}{text}"),
    }
}

/// Sets `boxes` beside each other, level at the top and `gap` apart.
pub fn side_by_side(boxes: &[TextBox], gap: usize) -> Lines {
    let height = boxes.iter().map(|text| text.lines.len()).max().unwrap_or(0);
    let gap = " ".repeat(gap);

    let mut lines = Lines::new();
    for index in 0..height {
        let parts: Vec<_> = boxes.iter().map(|text| text.padded_line(index)).collect();
        lines.push(parts.join(&gap));
    }
    lines
}
