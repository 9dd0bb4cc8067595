//! From the terminal's key events to the names that the table of actions uses.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_input::InputRequest;

/// The Russian layout, and the Latin keys in the same positions.
const RUSSIAN: &str = "йцукенгшщзхъфывапролджэячсмитьЙЦУКЕНГШЩЗФЫВАПРОЛДЖЯЧСМИТЬ.,";
const LATIN: &str = "qwertyuiop[]asdfghjkl;'zxcvbnmQWERTYUIOPASDFGHJKL:ZXCVBNM/?";

fn latin(typed: char) -> char {
    RUSSIAN
        .chars()
        .zip(LATIN.chars())
        .find(|(own, _)| *own == typed)
        .map_or(typed, |(_, key)| key)
}

/// Windows reports AltGr, which types characters, as Ctrl and Alt together.
fn has_only(key: KeyEvent, modifier: KeyModifiers) -> bool {
    key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT) == modifier
}

pub fn name(key: KeyEvent) -> Option<String> {
    let name = match key.code {
        KeyCode::Char(_) if has_only(key, KeyModifiers::ALT) => return None,
        KeyCode::Char(c) if has_only(key, KeyModifiers::CONTROL) => {
            return Some(format!("Ctrl-{}", latin(c).to_ascii_uppercase()));
        }
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(c) => return Some(latin(c).to_string()),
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
    let (ctrl, alt) = (
        has_only(key, KeyModifiers::CONTROL),
        has_only(key, KeyModifiers::ALT),
    );
    Some(match key.code {
        KeyCode::Char(c) if ctrl => match latin(c) {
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
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn russian_keys_go_by_their_position() {
        assert_eq!(RUSSIAN.chars().count(), LATIN.chars().count());
        let named = |c, modifiers| name(KeyEvent::new(KeyCode::Char(c), modifiers)).unwrap();
        let plain: String = "йолЖъ,Г"
            .chars()
            .map(|c| named(c, KeyModifiers::NONE))
            .collect();
        assert_eq!(plain, "qjk:]?U");
        assert_eq!(named('ы', KeyModifiers::CONTROL), "Ctrl-S");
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
