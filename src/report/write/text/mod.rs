//! A document as plain text for a terminal. Widths are in the terminal's cells.

mod gallery;
mod lines;
mod table;

use textwrap::core::display_width;

use self::lines::{Lines, wrap};
pub use self::table::bar;
use crate::report::document::{Block, Card, Document, Section, Table};

/// The width of a text that goes to a file or a pipe.
pub const USUAL_WIDTH: usize = 100;
/// Tables cannot be read in less, so a narrower terminal gets lines of this width.
const MIN_WIDTH: usize = 40;
/// What stands before each line of a panel.
const PANEL_EDGE: &str = "┃ ";

impl Document {
    /// The document in lines of at most `width` cells, free of control characters.
    pub fn text(&self, width: usize) -> String {
        let width = width.max(MIN_WIDTH);

        let mut lines = underlined(&self.full_title(), width);
        lines.extend(wrap(&self.subtitle, width));
        for section in &self.sections {
            add_section(&mut lines, section, width);
        }

        lines
            .iter()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect()
    }
}

fn add_section(lines: &mut Lines, section: &Section, width: usize) {
    let has_title = !section.title.is_empty();
    if has_title {
        lines.push(String::new());
        lines.extend(underlined(&section.title, width));
    }

    let paragraphs = section
        .blocks
        .iter()
        .flat_map(|block| paragraphs(block, width));
    for (index, paragraph) in paragraphs.enumerate() {
        let follows_title = has_title && index == 0;
        if !follows_title {
            lines.push(String::new());
        }
        lines.extend(paragraph);
    }
}

/// The block as runs of lines, which are to have blank lines between them.
fn paragraphs(block: &Block, width: usize) -> Vec<Lines> {
    match block {
        Block::Lead(text) => vec![wrap(text, width)],
        // A legend must show the mark that the tables of this format use.
        Block::Note(text) => vec![wrap(&text.replace('★', "*"), width)],
        Block::Facts(facts) => vec![table::lines(&Table::of_facts(facts), width)],
        Block::Panel(card) => vec![panel(card, width)],
        Block::Table(whole) => whole
            .split(|part| table::fits(part, width))
            .iter()
            .map(|part| table::lines(part, width))
            .collect(),
        Block::Gallery(gallery) => gallery::rows(gallery, width),
    }
}

fn underlined(title: &str, width: usize) -> Lines {
    let mut lines = wrap(title, width);
    let widest = lines.iter().map(|line| display_width(line)).max();
    lines.push("═".repeat(widest.unwrap_or(0)));
    lines
}

/// The card's words behind a heavy edge. Its pictures are left out.
fn panel(card: &Card, width: usize) -> Lines {
    let room = width - PANEL_EDGE.chars().count();
    let mut lines = wrap(&card.title, room);
    for text in &card.lines {
        lines.extend(wrap(text, room));
    }

    for line in &mut lines {
        line.insert_str(0, PANEL_EDGE);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::display_width;
    use crate::report::samples;

    #[test]
    fn lines_keep_to_the_width() {
        let widths = [40, 80, 100].into_iter().cycle();
        for (document, width) in samples::documents().iter().zip(widths) {
            let text = document.text(width);
            let too_wide = text.lines().find(|line| display_width(line) > width);
            assert_eq!(too_wide, None);
        }
    }
}
