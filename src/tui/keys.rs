//! Translates the terminal's key events into key names and into edits of a text.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_input::InputRequest;

/// The characters of the Russian keyboard layout.
const RUSSIAN: &str = "йцукенгшщзхъфывапролджэячсмитьЙЦУКЕНГШЩЗФЫВАПРОЛДЖЯЧСМИТЬ.,";
/// For each character of [`RUSSIAN`], the one that the same key types in the Latin layout.
const LATIN: &str = "qwertyuiop[]asdfghjkl;'zxcvbnmQWERTYUIOPASDFGHJKL:ZXCVBNM/?";

/// Commands go by the position of their key, so that they work without a change of layout.
fn to_latin(typed: char) -> char {
    let mut pairs = RUSSIAN.chars().zip(LATIN.chars());
    let pair = pairs.find(|&(russian, _)| russian == typed);
    pair.map_or(typed, |(_, latin)| latin)
}

/// Whether `modifier`, which is Ctrl or Alt, is held without the other.
///
/// Both together are no shortcut: that is how Windows reports AltGr, which types characters.
fn has_only(key: KeyEvent, modifier: KeyModifiers) -> bool {
    key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT) == modifier
}

/// The name that the table of bindings would give `key`, if it is a key that can be bound.
pub fn name(key: KeyEvent) -> Option<String> {
    let name = match key.code {
        KeyCode::Char(_) if has_only(key, KeyModifiers::ALT) => return None,
        KeyCode::Char(c) if has_only(key, KeyModifiers::CONTROL) => {
            return Some(format!("Ctrl-{}", to_latin(c).to_ascii_uppercase()));
        }
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(c) => return Some(to_latin(c).to_string()),
        KeyCode::F(number) => return Some(format!("F{number}")),
        KeyCode::Enter => "Enter",
        KeyCode::Esc => "Esc",
        KeyCode::Tab => "Tab",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Delete => "Delete",
        KeyCode::Up => "↑",
        KeyCode::Down => "↓",
        KeyCode::Left => "←",
        KeyCode::Right => "→",
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        _ => return None,
    };
    Some(name.to_owned())
}

/// What the key does to text that is being typed, as in a shell.
pub fn edit(key: KeyEvent) -> Option<InputRequest> {
    let ctrl = has_only(key, KeyModifiers::CONTROL);
    let alt = has_only(key, KeyModifiers::ALT);

    let request = match key.code {
        KeyCode::Char(c) if ctrl => match to_latin(c) {
            'a' => InputRequest::GoToStart,
            'e' => InputRequest::GoToEnd,
            'h' => InputRequest::DeletePrevChar,
            'k' => InputRequest::DeleteTillEnd,
            'u' => InputRequest::DeleteFromStart,
            'w' => InputRequest::DeletePrevWord,
            _ => return None,
        },
        KeyCode::Char(c) if !alt && !c.is_control() => InputRequest::InsertChar(c),
        KeyCode::Backspace if ctrl || alt => InputRequest::DeletePrevWord,
        KeyCode::Backspace => InputRequest::DeletePrevChar,
        KeyCode::Delete => InputRequest::DeleteNextChar,
        KeyCode::Left if ctrl || alt => InputRequest::GoToPrevWord,
        KeyCode::Right if ctrl || alt => InputRequest::GoToNextWord,
        KeyCode::Left => InputRequest::GoToPrevChar,
        KeyCode::Right => InputRequest::GoToNextChar,
        KeyCode::Home => InputRequest::GoToStart,
        KeyCode::End => InputRequest::GoToEnd,
        _ => return None,
    };
    Some(request)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name_of(character: char, modifiers: KeyModifiers) -> String {
        name(KeyEvent::new(KeyCode::Char(character), modifiers)).unwrap()
    }

    #[test]
    fn russian_keys_go_by_their_position() {
        assert_eq!(RUSSIAN.chars().count(), LATIN.chars().count());

        let plain: String = "йолЖъ,Г"
            .chars()
            .map(|c| name_of(c, KeyModifiers::NONE))
            .collect();
        assert_eq!(plain, "qjk:]?U");
        assert_eq!(name_of('ы', KeyModifiers::CONTROL), "Ctrl-S");
    }

    #[test]
    fn typed_text_keeps_its_layout() {
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        for (c, modifiers) in [('й', KeyModifiers::NONE), ('€', alt_gr)] {
            let typed = edit(KeyEvent::new(KeyCode::Char(c), modifiers));
            assert_eq!(typed, Some(InputRequest::InsertChar(c)));
        }
    }
}
