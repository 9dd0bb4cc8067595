//! Plain text as the commands print it.

use textwrap::core::display_width;

use crate::design::guide::words::Explanation;
use crate::printable;

/// The width that text is wrapped to.
pub const WIDTH: usize = 100;
/// The least space between a label and its text.
const GAP: usize = 2;

/// Rows of a label and a text, with the texts aligned and wrapped.
pub fn labelled(rows: &[(&str, String)], indent: &str) -> String {
    // A very long label pushes its own text along, and not everyone's.
    let widest = rows.iter().map(|(label, _)| display_width(label)).max();
    let column = widest.unwrap_or(0).min(WIDTH / 2) + GAP;
    let hanging = format!("{indent}{}", " ".repeat(column));

    let mut lines = String::new();
    for (label, text) in rows {
        let padding = column.saturating_sub(display_width(label)).max(GAP);
        let head = format!("{indent}{label}{}", " ".repeat(padding));
        let wrapping = textwrap::Options::new(WIDTH)
            .initial_indent(&head)
            .subsequent_indent(&hanging)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);

        lines.push_str(textwrap::fill(&printable::line(text), wrapping).trim_end());
        lines.push('\n');
    }
    lines
}

/// A headline over a list of its points.
pub fn explanation_text(explanation: &Explanation) -> String {
    let points: Vec<_> = explanation
        .points
        .iter()
        .map(|point| ("-", point.clone()))
        .collect();
    format!("{}\n{}", explanation.headline, labelled(&points, "  "))
}

/// Rows under one `heading`, which labels only the first of them.
pub fn under_heading(
    heading: &str,
    texts: impl IntoIterator<Item = String>,
) -> impl Iterator<Item = (&str, String)> {
    let labels = std::iter::once(heading).chain(std::iter::repeat(""));
    labels.zip(texts)
}
