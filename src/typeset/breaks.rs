//! The places where a line of text may end.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

/// `text` cut wherever a line may end: after a space or a hyphen, and between the characters of
/// Chinese, Japanese and Korean. Each part keeps the space that follows it.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for (at, character) in text.char_indices() {
        let ends_word = match character {
            // The dot between two names must not start a line.
            ' ' => !text[at..].starts_with(" ·"),
            // A hyphen that starts a word is a minus sign.
            '-' => at > start,
            _ => false,
        };
        if ends_word {
            push_word(&mut words, &text[start..=at]);
            start = at + 1;
        }
    }
    push_word(&mut words, &text[start..]);
    words
}

/// Adds `word`, cut beside its wide characters wherever the Unicode line breaking algorithm
/// (UAX #14) allows. That keeps a full stop or a closing bracket from starting a line.
fn push_word<'a>(words: &mut Vec<&'a str>, word: &'a str) {
    let mut start = 0;
    if word.contains(is_wide) {
        for (at, _) in unicode_linebreak::linebreaks(word) {
            let (before, after) = word.split_at(at);
            let is_beside_wide = before.ends_with(is_wide) || after.starts_with(is_wide);
            if is_beside_wide && !after.is_empty() {
                words.push(&word[start..at]);
                start = at;
            }
        }
    }
    words.push(&word[start..]);
}

/// Whether `character` fills a square, as those of the scripts of East Asia do.
fn is_wide(character: char) -> bool {
    character.width() == Some(2)
}

/// The letters of `word`, each with its marks. A word too long for a line is broken between them.
pub fn graphemes(word: &str) -> impl DoubleEndedIterator<Item = &str> {
    word.graphemes(true)
}
