//! Words counts and lists for people, and makes users' text safe to print on a terminal.

use std::borrow::Cow;

/// `text` on one line: white space of any kind becomes a space, and other control characters
/// become U+FFFD. Each character stays one character.
pub fn line(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unsafe) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.chars().map(safe_char).collect())
}

/// [`line`] for each line of `text`.
pub fn lines(text: &str) -> String {
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// Whether `c` could act on a terminal: a control character, or one that changes the direction
/// of the text after it.
fn is_unsafe(c: char) -> bool {
    let changes_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || changes_direction
}

fn safe_char(c: char) -> char {
    if !is_unsafe(c) {
        c
    } else if c.is_whitespace() {
        ' '
    } else {
        char::REPLACEMENT_CHARACTER
    }
}

/// A count with its noun: "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// A list in words: "a", "a and b", "a, b and c".
pub fn listed(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Those of `phrases` that are not empty, on one line with dots between them.
pub fn dotted(phrases: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut line = String::new();
    for phrase in phrases {
        let phrase = phrase.as_ref();
        if !line.is_empty() && !phrase.is_empty() {
            line.push_str(" · ");
        }
        line.push_str(phrase);
    }
    line
}

/// `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn control_sequences_are_defused() {
        assert_eq!(
            super::line("a\u{1b}[2Jb\tc\n\u{9b}я"),
            "a\u{fffd}[2Jb c \u{fffd}я"
        );
        assert_eq!(super::lines("a\u{7}\nb"), "a\u{fffd}\nb");
    }
}
