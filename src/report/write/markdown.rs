//! A document as Markdown. Pictures are embedded at the end, so the text stays easy to read.

use super::markup::data_url;
use super::style::{Style, TEXT_WIDTH};
use super::text::bar;
use crate::catalog::Mistake;
use crate::printable;
use crate::report::document::{Block, Card, Cell, Document, Gallery, Row, Table, Tone};

const PIXELS_PER_POINT: f32 = 1.5;

/// What the line under a table's head holds for each alignment of a column.
const ALIGN_LEFT: &str = ":--";
const ALIGN_CENTRE: &str = ":-:";
const ALIGN_RIGHT: &str = "--:";

pub fn write(document: &Document, style: Style) -> Result<String, Mistake> {
    let mut writer = Writer {
        style,
        picture_definitions: Vec::new(),
    };
    let mut paragraphs = vec![
        format!("# {}: {}", document.kind, escape(&document.title)),
        escape(&document.subtitle),
    ];

    for section in &document.sections {
        if !section.title.is_empty() {
            paragraphs.push(format!("## {}", escape(&section.title)));
        }
        for block in &section.blocks {
            paragraphs.push(writer.block(block)?);
        }
    }

    paragraphs.extend(writer.picture_definitions);
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    Ok(paragraphs.join("\n\n") + "\n")
}

/// Turns blocks into Markdown, and keeps their pictures for the end of the file.
struct Writer {
    style: Style,
    /// The link definition of each picture so far.
    picture_definitions: Vec<String>,
}

impl Writer {
    fn block(&mut self, block: &Block) -> Result<String, Mistake> {
        Ok(match block {
            Block::Lead(text) => format!("> {}", escape(text)),
            Block::Note(text) => escape(text),
            Block::Facts(facts) => bullet_list(&Table::of_facts(facts)),
            Block::Table(table) if table.has_head() => pipe_table(table),
            // Markdown has no table without a head.
            Block::Table(table) => bullet_list(table),
            Block::Gallery(gallery) => self.gallery(gallery)?,
            Block::Panel(card) => self.panel(card)?,
        })
    }

    /// The card as a block quote.
    fn panel(&mut self, card: &Card) -> Result<String, Mistake> {
        let mut paragraphs = vec![
            bold(&escape(&card.title)),
            self.embed_pictures(card, card.panel_scale())?,
        ];
        paragraphs.extend(card.lines.iter().map(|line| escape(line)));

        let quoted: Vec<_> = paragraphs
            .iter()
            .filter(|paragraph| !paragraph.is_empty())
            .map(|paragraph| format!("> {paragraph}"))
            .collect();
        Ok(quoted.join("\n>\n"))
    }

    /// One table for each row of cards, with the titles over the pictures and the captions below.
    fn gallery(&mut self, gallery: &Gallery) -> Result<String, Mistake> {
        let card_width = TEXT_WIDTH / gallery.across as f32;

        let mut tables = Vec::new();
        for cards in gallery.rows() {
            let mut pictures = Vec::new();
            for card in cards {
                pictures.push(self.embed_pictures(card, gallery.scale(card, card_width))?);
            }

            let mut lines = vec![
                table_line(cards.iter().map(|card| escape(&card.title))),
                table_line(cards.iter().map(|_| ALIGN_CENTRE)),
                table_line(pictures),
            ];
            let has_captions = cards.iter().any(|card| !card.caption().is_empty());
            if has_captions {
                let captions = cards.iter().map(|card| escape(&card.caption().join(" · ")));
                lines.push(table_line(captions));
            }
            tables.push(lines.join("\n"));
        }
        Ok(tables.join("\n\n"))
    }

    /// Defines a link for each of the card's pictures, and returns the images that refer to them.
    fn embed_pictures(&mut self, card: &Card, scale: f32) -> Result<String, Mistake> {
        let mut images = String::new();
        for art in &card.art {
            let label = format!("picture-{}", self.picture_definitions.len() + 1);
            let url = data_url(art, scale * PIXELS_PER_POINT, self.style)?;
            self.picture_definitions.push(format!("[{label}]: {url}"));
            images += &format!("![{}][{label}]", escape(&card.title));
        }
        Ok(images)
    }
}

/// One item for each row, with colons between its cells.
fn bullet_list(table: &Table) -> String {
    let mut items = Vec::new();
    for row in &table.rows {
        let mut cells: Vec<_> = row.cells().iter().map(plain_cell).collect();
        cells.retain(|cell| !cell.is_empty());
        items.push(format!("- {}", cells.join(": ")));
    }
    items.join("\n")
}

fn pipe_table(table: &Table) -> String {
    let titles = table.columns.iter().map(|column| escape(&column.title));
    let alignments = table.columns.iter().map(|column| {
        if column.numeric {
            ALIGN_RIGHT
        } else {
            ALIGN_LEFT
        }
    });
    let mut lines = vec![table_line(titles), table_line(alignments)];

    for row in &table.rows {
        let cells = match row {
            Row::Heading(text) => {
                let mut cells = vec![bold(&escape(text))];
                cells.resize(table.columns.len(), String::new());
                cells
            }
            Row::Cells(cells) => cells.iter().map(plain_cell).collect(),
            Row::Total(cells) => cells.iter().map(bold_cell).collect(),
        };
        lines.push(table_line(cells));
    }
    lines.join("\n")
}

fn table_line(cells: impl IntoIterator<Item = impl Into<String>>) -> String {
    let cells: Vec<String> = cells.into_iter().map(Into::into).collect();
    format!("| {} |", cells.join(" | "))
}

/// The cell in ordinary type, unless its tone makes it stand out.
fn plain_cell(cell: &Cell) -> String {
    match cell.tone {
        Tone::Plain | Tone::Quiet => after_bar(cell, escape(&cell.text_with_note())),
        Tone::Strong | Tone::Best | Tone::Warning => bold_cell(cell),
    }
}

fn bold_cell(cell: &Cell) -> String {
    let text = format!("{}{}", cell.star(), escape(&cell.text_with_note()));
    after_bar(cell, bold(&text))
}

/// Puts the cell's bar, if it has one, before `markup`.
fn after_bar(cell: &Cell, markup: String) -> String {
    match cell.bar {
        Some(share) => format!("{} {markup}", bar(share)),
        None => markup,
    }
}

fn bold(markup: &str) -> String {
    if markup.is_empty() {
        String::new()
    } else {
        format!("**{markup}**")
    }
}

/// Text that is read as no markup, link or list, wherever it stands.
fn escape(text: &str) -> String {
    let line = printable::line(text);
    let text = line.trim();

    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let before = &text[..at];
        let after = &text[at + character.len_utf8()..];
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            _ if is_syntax(before, character, after) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Whether `character` would act as Markdown between the texts `before` and `after`.
fn is_syntax(before: &str, character: char, after: &str) -> bool {
    const ALWAYS_SYNTAX: &str = r"\`*_[]|#~$";

    // A list starts with "- " or "12. ", and a rule with "---".
    let starts_list = matches!(character, '-' | '+' | '.' | ')')
        && before.chars().all(|earlier| earlier.is_ascii_digit())
        && (after.is_empty() || after.starts_with([' ', '-']));
    // Viewers turn a bare address into a link.
    let makes_link = (character == ':' && after.starts_with("//"))
        || (character == '.' && before.ends_with("www"));

    ALWAYS_SYNTAX.contains(character) || starts_list || makes_link
}
