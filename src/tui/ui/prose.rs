//! Paragraphs that are wrapped when their width is known.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::theme::{HEADING, MUTED, PLAIN};
use crate::design::guide::words::Explanation;
use crate::printable;

#[derive(Clone, Debug, Default)]
pub struct Prose(Vec<Paragraph>);

#[derive(Clone, Debug)]
struct Paragraph {
    /// A mark or label that the text hangs from.
    lead: Span<'static>,
    text: String,
    style: Style,
}

impl Prose {
    pub fn of(text: impl Into<String>, style: Style) -> Prose {
        let mut prose = Prose::default();
        prose.styled(text, style);
        prose
    }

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

    /// Adds nothing for an empty text.
    pub fn styled(&mut self, text: impl Into<String>, style: Style) -> &mut Self {
        let text = text.into();
        if text.is_empty() {
            self
        } else {
            self.item(Span::default(), text, style)
        }
    }

    pub fn plain(&mut self, text: impl Into<String>) -> &mut Self {
        self.styled(text, PLAIN)
    }

    pub fn muted(&mut self, text: impl Into<String>) -> &mut Self {
        self.styled(text, MUTED)
    }

    pub fn bullet(&mut self, text: impl Into<String>) -> &mut Self {
        self.item(Span::styled("• ", MUTED), text, PLAIN)
    }

    pub fn explanation(&mut self, explanation: &Explanation, style: Style) -> &mut Self {
        self.styled(&explanation.headline, style);
        for point in &explanation.points {
            self.item(Span::styled("• ", MUTED), point, style);
        }
        self
    }

    /// A text after a label that is padded to `width`.
    pub fn labelled(&mut self, label: &str, width: usize, text: impl Into<String>) -> &mut Self {
        let padding = width.saturating_sub(Span::raw(label).width()) + 1;
        self.item(
            Span::styled(format!("{label}{:padding$}", ""), MUTED),
            text,
            PLAIN,
        )
    }

    /// An empty line, unless nothing is above it.
    pub fn gap(&mut self) -> &mut Self {
        if self.0.is_empty() {
            self
        } else {
            self.item(Span::default(), "", PLAIN)
        }
    }

    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.gap().styled(text, HEADING)
    }

    /// The width that it would take without wrapping.
    pub fn width(&self) -> usize {
        let widest = |text: &str| text.lines().map(textwrap::core::display_width).max();
        self.0
            .iter()
            .map(|p| p.lead.width() + widest(&p.text).unwrap_or(0))
            .max()
            .unwrap_or(0)
    }

    pub fn lines(&self, width: u16) -> impl Iterator<Item = Line<'static>> {
        self.0
            .iter()
            .flat_map(move |Paragraph { lead, text, style }| {
                let indent = lead.width();
                let options =
                    textwrap::Options::new(usize::from(width).saturating_sub(indent).max(8))
                        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
                        .word_splitter(textwrap::WordSplitter::NoHyphenation)
                        .word_separator(textwrap::WordSeparator::AsciiSpace);
                let text = printable::lines(text);
                let line = |(index, text): (usize, std::borrow::Cow<'_, str>)| {
                    let lead = if index == 0 {
                        lead.clone()
                    } else {
                        Span::raw(" ".repeat(indent))
                    };
                    Line::from(vec![lead, Span::styled(text.into_owned(), *style)])
                };
                textwrap::wrap(&text, options)
                    .into_iter()
                    .enumerate()
                    .map(line)
                    .collect::<Vec<_>>()
            })
    }
}
