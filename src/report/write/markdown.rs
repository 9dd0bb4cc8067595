//! A document as Markdown. Pictures are embedded at the end, so the text stays easy to read.

use super::style::{MEASURE, Style};
use crate::catalog::Mistake;
use crate::printable;
use crate::report::art::Art;
use crate::report::document::{Block, Card, Cell, Document, Gallery, Row, Table, Tone};

const PIXELS_PER_POINT: f32 = 1.5;

pub fn write(document: &Document, style: Style) -> Result<String, Mistake> {
    let mut writer = Writer {
        style,
        paragraphs: Vec::new(),
        pictures: Vec::new(),
    };
    writer
        .paragraphs
        .push(format!("# {}: {}", document.kind, escaped(&document.title)));
    writer.paragraphs.push(escaped(&document.subtitle));
    for section in &document.sections {
        if !section.title.is_empty() {
            writer
                .paragraphs
                .push(format!("## {}", escaped(&section.title)));
        }
        section
            .blocks
            .iter()
            .try_for_each(|block| writer.block(block))?;
    }
    let all = writer
        .paragraphs
        .into_iter()
        .chain(writer.pictures)
        .filter(|text| !text.is_empty());
    Ok(all.collect::<Vec<_>>().join("\n\n") + "\n")
}

/// Text that is no markup, link or list, wherever it stands.
fn escaped(text: &str) -> String {
    let text = printable::line(text);
    let text = text.trim();
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        let starts_list = at == text.len() - after_digits.len()
            && (after.is_empty() || after.starts_with([' ', '-']));
        let starts_link =
            (c == ':' && after.starts_with("//")) || (c == '.' && before.ends_with("www"));
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => out.extend(['\\', c]),
            '-' | '+' | '.' | ')' if starts_list => out.extend(['\\', c]),
            _ if starts_link => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

fn strong(markup: &str) -> String {
    if markup.is_empty() {
        String::new()
    } else {
        format!("**{markup}**")
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
}

fn cell(cell: &Cell, is_total: bool) -> String {
    let text = escaped(&cell.flat());
    let text = match cell.tone {
        Tone::Best => strong(&format!("★ {text}")),
        Tone::Strong | Tone::Warning => strong(&text),
        Tone::Plain | Tone::Quiet if is_total => strong(&text),
        Tone::Plain | Tone::Quiet => text,
    };
    cell.bar.map_or(text.clone(), |share| {
        format!("{} {text}", super::text::bar(share))
    })
}

fn table(table: &Table) -> String {
    if !table.has_head() {
        let item = |own: &Row| {
            let cells = own
                .cells()
                .iter()
                .map(|own| cell(own, false))
                .filter(|text| !text.is_empty());
            format!("- {}", cells.collect::<Vec<_>>().join(": "))
        };
        return table.rows.iter().map(item).collect::<Vec<_>>().join("\n");
    }
    let mut lines = vec![
        row(table.columns.iter().map(|column| escaped(&column.title))),
        row(table
            .columns
            .iter()
            .map(|column| if column.numeric { "--:" } else { ":--" }.to_owned())),
    ];
    lines.extend(table.rows.iter().map(|own| {
        match own {
            Row::Heading(text) => {
                let blanks = std::iter::repeat(String::new());
                row([strong(&escaped(text))]
                    .into_iter()
                    .chain(blanks)
                    .take(table.columns.len()))
            }
            _ => row(own
                .cells()
                .iter()
                .map(|c| cell(c, matches!(own, Row::Total(_))))),
        }
    }));
    lines.join("\n")
}

struct Writer {
    style: Style,
    paragraphs: Vec<String>,
    /// The link definition of each picture.
    pictures: Vec<String>,
}

impl Writer {
    fn block(&mut self, block: &Block) -> Result<(), Mistake> {
        let paragraph = match block {
            Block::Lead(text) => format!("> {}", escaped(text)),
            Block::Note(text) => escaped(text),
            Block::Facts(facts) => table(&Table::of_facts(facts)),
            Block::Table(own) => table(own),
            Block::Gallery(gallery) => self.gallery(gallery)?,
            Block::Panel(card) => {
                let head = [
                    strong(&escaped(&card.title)),
                    self.art(card, card.panel_scale())?,
                ];
                let lines = head
                    .into_iter()
                    .chain(card.lines.iter().map(|line| escaped(line)));
                lines
                    .filter(|line| !line.is_empty())
                    .map(|line| format!("> {line}"))
                    .collect::<Vec<_>>()
                    .join("\n>\n")
            }
        };
        self.paragraphs.push(paragraph);
        Ok(())
    }

    fn art(&mut self, card: &Card, scale: f32) -> Result<String, Mistake> {
        let link = |art: &Art| {
            let label = format!("picture-{}", self.pictures.len() + 1);
            self.pictures.push(format!(
                "[{label}]: {}",
                self.style.embedded(art, scale * PIXELS_PER_POINT)?
            ));
            Ok(format!("![{}][{label}]", escaped(&card.title)))
        };
        card.art.iter().map(link).collect()
    }

    fn gallery(&mut self, gallery: &Gallery) -> Result<String, Mistake> {
        let scale = |card| gallery.scale(card, MEASURE / gallery.across as f32);
        let mut tables = Vec::new();
        for cards in gallery.cards.chunks(gallery.across) {
            let art: Vec<_> = cards
                .iter()
                .map(|card| self.art(card, scale(card)))
                .collect::<Result<_, _>>()?;
            let caption = |card: &Card| escaped(&card.caption().join(" · "));
            let mut lines = vec![
                row(cards.iter().map(|card| escaped(&card.title))),
                row(cards.iter().map(|_| ":-:".to_owned())),
                row(art.into_iter()),
            ];
            lines.extend(
                cards
                    .iter()
                    .any(|card| !card.caption().is_empty())
                    .then(|| row(cards.iter().map(caption))),
            );
            tables.push(lines.join("\n"));
        }
        Ok(tables.join("\n\n"))
    }
}
