//! Styled paragraphs, which are wrapped only when their width is known.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use textwrap::core::display_width;
use textwrap::{WordSeparator, WordSplitter, WrapAlgorithm};

use super::theme::{HEADING, MUTED, PLAIN};
use crate::design::guide::words::Explanation;
use crate::printable;

/// Text is never wrapped to fewer columns than this, however little room there is.
const MIN_WRAP_WIDTH: usize = 8;

/// A text that is built up paragraph by paragraph.
#[derive(Clone, Debug, Default)]
pub struct Prose(Vec<Paragraph>);

#[derive(Clone, Debug)]
struct Paragraph {
    /// A bullet or label before the first line. Later lines are indented by its width.
    lead: Span<'static>,
    text: String,
    style: Style,
}

impl Prose {
    /// A text that starts with one paragraph.
    pub fn of(text: impl Into<String>, style: Style) -> Prose {
        let mut prose = Prose::default();
        prose.styled(text, style);
        prose
    }

    /// Adds a paragraph with a hanging indent after `lead`.
    pub fn item(
        &mut self,
        lead: Span<'static>,
        text: impl Into<String>,
        style: Style,
    ) -> &mut Self {
        self.0.push(Paragraph {
            lead,
            text: text.into(),
            style,
        });
        self
    }

    /// Adds a paragraph, unless `text` is empty.
    pub fn styled(&mut self, text: impl Into<String>, style: Style) -> &mut Self {
        let text = text.into();
        if !text.is_empty() {
            self.item(Span::default(), text, style);
        }
        self
    }

    pub fn plain(&mut self, text: impl Into<String>) -> &mut Self {
        self.styled(text, PLAIN)
    }

    pub fn muted(&mut self, text: impl Into<String>) -> &mut Self {
        self.styled(text, MUTED)
    }

    pub fn bullet(&mut self, text: impl Into<String>) -> &mut Self {
        self.styled_bullet(text, PLAIN)
    }

    fn styled_bullet(&mut self, text: impl Into<String>, style: Style) -> &mut Self {
        self.item(Span::styled("• ", MUTED), text, style)
    }

    /// Adds the headline of `explanation`, and a bullet for each of its points.
    pub fn explanation(&mut self, explanation: &Explanation, style: Style) -> &mut Self {
        self.styled(&explanation.headline, style);
        for point in &explanation.points {
            self.styled_bullet(point, style);
        }
        self
    }

    /// Adds a paragraph after a label that is padded to `width`.
    pub fn labelled(&mut self, label: &str, width: usize, text: impl Into<String>) -> &mut Self {
        let padding = width.saturating_sub(Span::raw(label).width()) + 1;
        let lead = Span::styled(format!("{label}{:padding$}", ""), MUTED);
        self.item(lead, text, PLAIN)
    }

    /// Adds an empty line, unless it would be the first line.
    pub fn gap(&mut self) -> &mut Self {
        if !self.0.is_empty() {
            self.item(Span::default(), "", PLAIN);
        }
        self
    }

    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.gap().styled(text, HEADING)
    }

    /// The width that it would take without wrapping.
    pub fn width(&self) -> usize {
        self.0.iter().map(Paragraph::width).max().unwrap_or(0)
    }

    /// Its lines when wrapped to `width`. A paragraph is wrapped only once it is reached.
    pub fn lines(&self, width: u16) -> impl Iterator<Item = Line<'static>> {
        self.0
            .iter()
            .flat_map(move |paragraph| paragraph.wrap(width))
    }
}

impl Paragraph {
    fn width(&self) -> usize {
        let widest_line = self.text.lines().map(display_width).max();
        self.lead.width() + widest_line.unwrap_or(0)
    }

    fn wrap(&self, width: u16) -> Vec<Line<'static>> {
        let indent = self.lead.width();
        let text_width = usize::from(width).saturating_sub(indent);

        // Lines break only at spaces, so an id with hyphens in it stays whole.
        let options = textwrap::Options::new(text_width.max(MIN_WRAP_WIDTH))
            .wrap_algorithm(WrapAlgorithm::FirstFit)
            .word_splitter(WordSplitter::NoHyphenation)
            .word_separator(WordSeparator::AsciiSpace);
        let text = printable::lines(&self.text);

        let mut lines = Vec::new();
        for line in textwrap::wrap(&text, options) {
            let lead = if lines.is_empty() {
                self.lead.clone()
            } else {
                Span::raw(" ".repeat(indent))
            };
            let line = Span::styled(line.into_owned(), self.style);
            lines.push(Line::from(vec![lead, line]));
        }
        lines
    }
}
