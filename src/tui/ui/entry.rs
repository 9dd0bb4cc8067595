//! Text that is being typed, wrapped over as many lines as it needs.

use std::cell::Cell;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use tui_input::{Input, InputRequest};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Ui;
use super::theme::MISTAKEN;

#[derive(Clone, Debug, Default)]
pub struct Entry {
    input: Input,
    /// As last drawn.
    width: Cell<u16>,
}

impl Entry {
    pub fn new(text: impl Into<String>) -> Entry {
        Entry {
            input: Input::new(text.into()),
            width: Cell::default(),
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// The cursor, in bytes.
    pub fn cursor(&self) -> usize {
        let text = self.text();
        text.char_indices()
            .nth(self.input.cursor())
            .map_or(text.len(), |(at, _)| at)
    }

    pub fn set_cursor(&mut self, byte: usize) {
        let before = self
            .text()
            .char_indices()
            .take_while(|(at, _)| *at < byte)
            .count();
        self.input.handle(InputRequest::SetCursor(before));
    }

    /// The start and the end are those of the cursor's own line.
    pub fn edit(&mut self, request: InputRequest) {
        let (text, at) = (self.text(), self.cursor());
        let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
        let end = text[at..].find('\n').map_or(text.len(), |end| at + end);
        match request {
            InputRequest::GoToStart => self.set_cursor(start),
            InputRequest::GoToEnd => self.set_cursor(end),
            InputRequest::DeleteFromStart => self.replace(start..at, ""),
            InputRequest::DeleteTillEnd => self.replace(at..end, ""),
            _ => drop(self.input.handle(request)),
        }
    }

    /// Puts `new` in place of the bytes `range`, and the cursor after it.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        let mut text = self.text().to_owned();
        text.replace_range(range.clone(), new);
        self.input = Input::new(text);
        self.set_cursor(range.start + new.len());
    }

    pub fn paste(&mut self, text: &str, keeps_lines: bool) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let clean = match keeps_lines {
            true => crate::printable::lines(&text),
            false => crate::printable::line(text.trim_end_matches('\n')).into_owned(),
        };
        self.replace(self.cursor()..self.cursor(), &clean);
    }

    /// The bytes of each line at this width. One cell is left free for the cursor.
    pub fn lines(&self, width: u16) -> Vec<Range<usize>> {
        let (text, room) = (self.text(), usize::from(width).saturating_sub(1).max(2));
        let (mut lines, mut start, mut used, mut word) = (Vec::new(), 0, 0, 0);
        for (at, c) in text.char_indices() {
            if c == '\n' {
                lines.push(start..at);
                (start, used) = (at + 1, 0);
                continue;
            }
            used += c.width().unwrap_or(1);
            if used > room {
                let cut = if word > start { word } else { at };
                lines.push(start..cut);
                (start, used) = (cut, text[cut..at + c.len_utf8()].width());
            }
            if c == ' ' {
                word = at + 1;
            }
        }
        lines.push(start..text.len());
        lines
    }

    /// The cursor's line and column among `lines`.
    pub fn position(&self, lines: &[Range<usize>]) -> (usize, usize) {
        let at = self.cursor();
        let line = lines.iter().rposition(|line| line.start <= at).unwrap_or(0);
        (
            line,
            lines
                .get(line)
                .map_or(0, |line| self.text()[line.start..at].width()),
        )
    }

    /// Moves the cursor a line up or down, if there is one.
    pub fn change_line(&mut self, by: isize) -> bool {
        let lines = self.lines(if self.width.get() == 0 {
            u16::MAX
        } else {
            self.width.get()
        });
        let (line, column) = self.position(&lines);
        let Some(next) = line.checked_add_signed(by).and_then(|next| lines.get(next)) else {
            return false;
        };
        let within = self.text()[next.clone()].char_indices().nth(column);
        self.set_cursor(within.map_or(next.end, |(at, _)| next.start + at));
        true
    }
}

impl Ui<'_> {
    /// Draws the lines of `entry` that fit, with the bytes `wrong` marked. With the focus, those
    /// are the lines about the cursor.
    pub fn entry(&mut self, area: Rect, entry: &Entry, look: Look) {
        entry.width.set(area.width);
        let lines = entry.lines(area.width);
        let (line, column) = entry.position(&lines);
        let room = usize::from(area.height);
        let top = line
            .saturating_sub(room / 2)
            .min(lines.len().saturating_sub(room));
        let top = if look.has_focus { top } else { 0 };
        let text = entry.text();
        for (row, range) in area.rows().zip(&lines[top..]) {
            let cut = |at: usize| text.floor_char_boundary(at).clamp(range.start, range.end);
            let (start, end) = (
                cut(look.wrong.start),
                cut(look.wrong.end.max(look.wrong.start)),
            );
            let parts = [(range.start..start, look.style), (start..end, MISTAKEN)];
            let parts = parts.into_iter().chain([(end..range.end, look.style)]);
            self.put(
                row,
                parts
                    .map(|(at, style)| Span::styled(&text[at], style))
                    .collect::<Line>(),
            );
        }
        if look.has_focus && !area.is_empty() {
            let x = area.x + super::cells(column).min(area.width - 1);
            self.cursor = Some(Position::new(x, area.y + super::cells(line - top)));
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Look {
    pub has_focus: bool,
    pub style: Style,
    pub wrong: Range<usize>,
}

impl Look {
    pub fn focused(style: Style) -> Look {
        Look {
            has_focus: true,
            style,
            wrong: 0..0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_take_two_cells_and_words_stay_whole() {
        let entry = Entry::new("襟襟襟 collar\nя");
        let lines = entry.lines(10);
        let texts: Vec<_> = lines
            .iter()
            .map(|line| &entry.text()[line.clone()])
            .collect();
        assert_eq!(texts, ["襟襟襟 ", "collar", "я"]);
        assert_eq!(entry.position(&lines), (2, 1));
    }
}
