//! What keys do in a form: moving between rows, typing, and adding and removing members.

use tui_input::InputRequest;

use super::rows::{self, Row};
use super::state::Form;
use crate::catalog::{Catalog, Shape, is_word_char};
use crate::tui::action::{Action, Move};
use crate::tui::dialog::paths::complete_path;
use crate::tui::dialog_interface::Input;

/// How many rows a page key moves.
const PAGE_ROWS: usize = 8;

impl Form {
    pub(super) fn go_to_row(&mut self, index: usize, catalog: &Catalog) {
        self.cursor.set(index, self.rows.len());
        self.update_completions(catalog);
    }

    /// Up and down pass through the lines of a long text before they leave its row.
    pub(super) fn move_cursor(&mut self, step: Move, catalog: &Catalog) {
        let has_moved_in_text = match (step, self.rows.get_mut(self.cursor.at)) {
            (Move::Up, Some(row)) => row.text_box.move_by_lines(-1),
            (Move::Down, Some(row)) => row.text_box.move_by_lines(1),
            _ => false,
        };

        if !has_moved_in_text {
            let index = self.cursor.at;
            let count = self.rows.len();
            match step {
                Move::PageUp => self.cursor.set(index.saturating_sub(PAGE_ROWS), count),
                Move::PageDown => self.cursor.set(index + PAGE_ROWS, count),
                _ => self.cursor.step(step, count),
            }
        }
        self.update_completions(catalog);
    }

    /// Gives `input` to the current row, and checks the form again if any text changed.
    pub(super) fn edit(&mut self, input: Input, catalog: &Catalog) {
        let texts_before: Vec<_> = self.rows.iter().map(|row| row.text().to_owned()).collect();
        self.begin_typing(&input);
        self.edit_current_row(input, catalog);

        let is_unchanged = self.rows.iter().map(Row::text).eq(&texts_before);
        if is_unchanged {
            self.update_completions(catalog);
        } else {
            self.is_touched = true;
            self.check(catalog);
        }
    }

    /// Prepares the current row for the first key after the cursor has come to it. That key may
    /// replace the row's text, or start a new item of its list.
    fn begin_typing(&mut self, input: &Input) {
        if self.is_typing() {
            return;
        }
        let replaces_text = self.typing_replaces_text() && input.inserts_text();
        let Some(row) = self.rows.get_mut(self.cursor.at) else {
            return;
        };

        if replaces_text {
            row.clear();
        }
        if let Input::Edit(InputRequest::InsertChar(character)) = *input
            && is_word_char(character)
        {
            row.start_list_item();
        }
        self.typing_row = Some(self.cursor.at);
    }

    fn edit_current_row(&mut self, input: Input, catalog: &Catalog) {
        let Some(row) = self.rows.get_mut(self.cursor.at) else {
            return;
        };
        let has_text = !row.text().trim().is_empty();
        let is_path = matches!(row.info.shape, Shape::Bytes);
        // A list can always take a member, but a map needs the new key to be typed first.
        let can_add_member = row.takes_members && (has_text || !row.takes_text());
        // A member that holds text is emptied first, and removed only by a second press.
        let can_remove_row = row.is_member && !(row.is_leaf() && has_text);

        match input {
            // In a row with a few fixed values, ← steps back and any other key steps on.
            Input::Edit(InputRequest::GoToPrevChar) if row.has_choices() => row.choose_previous(),
            Input::Edit(_) | Input::Action(Action::Toggle) if row.has_choices() => {
                row.choose_next();
            }

            Input::Edit(request) if row.takes_text() => row.text_box.edit(request),
            Input::Paste(text) if row.is_script() => row.text_box.paste_lines(&text),
            Input::Paste(text) if row.takes_text() => row.text_box.paste_line(&text),

            Input::Action(Action::Open) if row.is_script() => row.text_box.insert("\n"),
            Input::Action(Action::Open) if can_add_member => self.add_member(catalog),
            Input::Action(Action::Open) => {
                self.accept_completion();
                self.go_to_next_field();
            }

            Input::Action(Action::Complete) if is_path && has_text => {
                complete_path(&mut row.text_box);
            }
            Input::Action(Action::Complete) if self.completions.selected.is_some() => {
                self.accept_completion();
            }
            Input::Action(Action::Complete) => self.go_to_next_field(),

            Input::Action(Action::Remove) if can_remove_row => self.remove_member(),
            Input::Action(Action::Remove) => row.clear(),
            _ => {}
        }
    }

    /// Goes to the next row that is more than a heading, and from the last back to the first.
    fn go_to_next_field(&mut self) {
        let count = self.rows.len();
        let mut following = (1..=count).map(|offset| (self.cursor.at + offset) % count);
        let next = following.find(|&index| !self.rows[index].is_heading());
        self.cursor.at = next.unwrap_or(0);
    }

    /// Replaces the word at the cursor with the selected completion, if there is one.
    fn accept_completion(&mut self) {
        if let Some(name) = self.completions.selected_name()
            && let Some(row) = self.rows.get_mut(self.cursor.at)
        {
            row.text_box.replace(self.completions.word.clone(), name);
        }
    }

    /// Adds a member to the list or map under the cursor, and goes to it.
    fn add_member(&mut self, catalog: &Catalog) {
        self.accept_completion();
        let parent = self.cursor.at;
        let key = self.rows[parent].text().trim().to_owned();
        self.rows[parent].clear();

        // If the map has this key already, the cursor only goes there.
        let member_depth = self.rows[parent].depth + 1;
        let end = parent + rows::subtree_len(&self.rows[parent..]);
        let existing = (parent + 1..end).find(|&index| {
            let row = &self.rows[index];
            !key.is_empty() && row.depth == member_depth && row.key == key
        });
        if let Some(existing) = existing {
            self.cursor.at = existing;
            return;
        }

        let member = self.rows[parent].member_rows(&key, None, catalog);
        self.rows.splice(end..end, member);
        self.cursor.at = end;
    }

    /// Removes the member under the cursor, with all its rows.
    fn remove_member(&mut self) {
        let start = self.cursor.at;
        let end = start + rows::subtree_len(&self.rows[start..]);
        self.rows.drain(start..end);
        self.cursor.set(start, self.rows.len());
    }
}
