//! Quotes text from a user's file in a message, at a length that can be read.

const MAX_QUOTED_CHARS: usize = 60;
const MAX_LISTED_NAMES: usize = 40;

/// `text`, cut off with an ellipsis if it is long.
pub fn shorten(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The names in backquotes, with commas between. A very long list ends in "and 7 more".
pub fn quoted_list(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> = names
        .iter()
        .take(MAX_LISTED_NAMES)
        .map(|name| format!("`{}`", shorten(name.as_ref())))
        .collect();
    let list = shown.join(", ");
    match names.len() - shown.len() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
