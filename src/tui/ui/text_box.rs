//! Text that is being typed, wrapped over as many lines as it needs.
//!
//! `tui_input` counts its cursor in characters. Everything here is counted in bytes, as the places
//! of mistakes are.

use std::cell::Cell;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use tui_input::{Input, InputRequest};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::canvas::Ui;
use super::layout::cells;
use super::theme::MISTAKEN;
use crate::printable;

/// A line must have room for at least one wide character.
const MIN_LINE_WIDTH: usize = 2;

/// An editable text with a cursor.
#[derive(Clone, Debug, Default)]
pub struct TextBox {
    input: Input,
    /// The width at which it was last drawn, or 0 if it has not been drawn.
    drawn_width: Cell<u16>,
}

impl TextBox {
    /// A box that holds `text`, with the cursor at its end.
    pub fn new(text: impl Into<String>) -> TextBox {
        TextBox {
            input: Input::new(text.into()),
            drawn_width: Cell::default(),
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// The byte offset of the cursor.
    pub fn cursor(&self) -> usize {
        byte_offset(self.text(), self.input.cursor())
    }

    pub fn set_cursor(&mut self, offset: usize) {
        let characters = self.text().char_indices();
        let before = characters.take_while(|&(start, _)| start < offset).count();
        self.input.handle(InputRequest::SetCursor(before));
    }

    /// Applies an editing key. Keys for the start and the end act on the cursor's line alone.
    pub fn edit(&mut self, request: InputRequest) {
        let cursor = self.cursor();
        let (before, after) = self.text().split_at(cursor);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = cursor + after.find('\n').unwrap_or(after.len());

        match request {
            InputRequest::GoToStart => self.set_cursor(line_start),
            InputRequest::GoToEnd => self.set_cursor(line_end),
            InputRequest::DeleteFromStart => self.replace(line_start..cursor, ""),
            InputRequest::DeleteTillEnd => self.replace(cursor..line_end, ""),
            _ => {
                self.input.handle(request);
            }
        }
    }

    /// Puts `new` in place of the bytes `range`, and the cursor after it.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        let mut text = self.text().to_owned();
        text.replace_range(range.clone(), new);
        self.input = Input::new(text);
        self.set_cursor(range.start + new.len());
    }

    /// Inserts `text` at the cursor as it is.
    pub fn insert(&mut self, text: &str) {
        let cursor = self.cursor();
        self.replace(cursor..cursor, text);
    }

    /// Inserts pasted text as one line, without its control characters.
    pub fn paste_line(&mut self, text: &str) {
        let text = normalise_newlines(text);
        self.insert(&printable::line(text.trim_end_matches('\n')));
    }

    /// Inserts pasted text with its line breaks, but without other control characters.
    pub fn paste_lines(&mut self, text: &str) {
        self.insert(&printable::lines(&normalise_newlines(text)));
    }

    /// The bytes of each line when the text is wrapped to `width`, less one cell for the cursor.
    pub fn lines(&self, width: u16) -> Vec<Range<usize>> {
        let text = self.text();
        let max_width = usize::from(width).saturating_sub(1).max(MIN_LINE_WIDTH);

        let mut lines = Vec::new();
        let mut line_start = 0;
        let mut line_width = 0;
        let mut word_start = 0;
        for (offset, character) in text.char_indices() {
            let next_offset = offset + character.len_utf8();
            if character == '\n' {
                lines.push(line_start..offset);
                line_start = next_offset;
                line_width = 0;
                continue;
            }

            line_width += character.width().unwrap_or(1);
            if line_width > max_width {
                // Break before the current word, or within it if it fills the whole line.
                let line_end = if word_start > line_start {
                    word_start
                } else {
                    offset
                };
                lines.push(line_start..line_end);
                line_start = line_end;
                line_width = text[line_start..next_offset].width();
            }

            if character == ' ' {
                word_start = next_offset;
            }
        }

        lines.push(line_start..text.len());
        lines
    }

    /// The cursor's line and column among the wrapped `lines`.
    fn cursor_position(&self, lines: &[Range<usize>]) -> (usize, usize) {
        let cursor = self.cursor();
        let Some(line) = lines.iter().rposition(|line| line.start <= cursor) else {
            return (0, 0);
        };
        let column = self.text()[lines[line].start..cursor].width();
        (line, column)
    }

    /// Moves the cursor down by `offset` wrapped lines, and returns whether there was such a line.
    pub fn move_by_lines(&mut self, offset: isize) -> bool {
        let width = match self.drawn_width.get() {
            0 => u16::MAX,
            width => width,
        };
        let lines = self.lines(width);
        let (line, column) = self.cursor_position(&lines);

        let target = line.checked_add_signed(offset);
        let Some(target) = target.and_then(|index| lines.get(index)) else {
            return false;
        };
        let within_line = byte_offset(&self.text()[target.clone()], column);
        self.set_cursor(target.start + within_line);
        true
    }
}

/// Where the character number `index` starts, or the end of `text` if it has no such character.
fn byte_offset(text: &str, index: usize) -> usize {
    let character = text.char_indices().nth(index);
    character.map_or(text.len(), |(offset, _)| offset)
}

fn normalise_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// How a [`TextBox`] is drawn.
#[derive(Clone, Debug)]
pub struct Appearance {
    pub has_focus: bool,
    pub style: Style,
    /// The bytes to mark as a mistake.
    pub mistake: Range<usize>,
}

impl Appearance {
    pub fn focused(style: Style) -> Appearance {
        Appearance {
            has_focus: true,
            style,
            mistake: 0..0,
        }
    }

    /// The bytes `line` of `text`, with their part of the mistake marked.
    fn styled_line<'a>(&self, text: &'a str, line: &Range<usize>) -> Line<'a> {
        let start = text.floor_char_boundary(self.mistake.start);
        let start = start.clamp(line.start, line.end);
        let end = text.floor_char_boundary(self.mistake.end);
        let end = end.clamp(start, line.end);

        Line::from(vec![
            Span::styled(&text[line.start..start], self.style),
            Span::styled(&text[start..end], MISTAKEN),
            Span::styled(&text[end..line.end], self.style),
        ])
    }
}

impl Ui<'_> {
    /// Draws the lines of `text_box` that fit: those around the cursor if it has the focus, and
    /// otherwise the first ones.
    pub fn text_box(&mut self, area: Rect, text_box: &TextBox, appearance: Appearance) {
        text_box.drawn_width.set(area.width);
        let lines = text_box.lines(area.width);
        let (cursor_line, cursor_column) = text_box.cursor_position(&lines);

        let height = usize::from(area.height);
        let top = if appearance.has_focus {
            let centred = cursor_line.saturating_sub(height / 2);
            centred.min(lines.len().saturating_sub(height))
        } else {
            0
        };
        for (row, line) in area.rows().zip(&lines[top..]) {
            self.put(row, appearance.styled_line(text_box.text(), line));
        }

        if appearance.has_focus && !area.is_empty() {
            let x = area.x + cells(cursor_column).min(area.width - 1);
            let y = area.y + cells(cursor_line - top);
            self.cursor = Some(Position::new(x, y));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_take_two_cells_and_words_stay_whole() {
        let text_box = TextBox::new("襟襟襟 collar\nя");
        let lines = text_box.lines(10);

        let texts: Vec<_> = lines
            .iter()
            .map(|line| &text_box.text()[line.clone()])
            .collect();
        assert_eq!(texts, ["襟襟襟 ", "collar", "я"]);
        assert_eq!(text_box.cursor_position(&lines), (2, 1));
    }
}
