//! Plain text as the commands print it.

use crate::design::guide::words::Explanation;

const WIDTH: usize = 100;

/// Rows of a label and a text, the texts aligned and wrapped.
pub fn labelled(rows: &[(&str, String)], indent: &str) -> String {
    let width = |label: &str| textwrap::core::display_width(label);
    let column = rows
        .iter()
        .map(|(label, _)| width(label))
        .max()
        .unwrap_or(0)
        .min(WIDTH / 2)
        + 2;
    let hanging = format!("{indent}{}", " ".repeat(column));
    let row = |(label, text): &(&str, String)| {
        let first = format!(
            "{indent}{label}{}",
            " ".repeat(column.saturating_sub(width(label)).max(2))
        );
        let options = textwrap::Options::new(WIDTH)
            .initial_indent(&first)
            .subsequent_indent(&hanging)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        format!(
            "{}\n",
            textwrap::fill(&crate::printable::line(text), options).trim_end()
        )
    };
    rows.iter().map(row).collect()
}

pub fn explanation_text(explanation: &Explanation) -> String {
    let points: Vec<_> = explanation
        .points
        .iter()
        .map(|point| ("-", point.clone()))
        .collect();
    format!("{}\n{}", explanation.headline, labelled(&points, "  "))
}
