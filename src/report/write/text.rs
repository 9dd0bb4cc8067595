//! A document as plain text for a terminal.

use textwrap::core::display_width;

use super::columns::{self, Need};
use super::style::MEASURE;
use crate::printable;
use crate::report::art::Art;
use crate::report::document::{Block, Card, Cell, Document, Gallery, Row, Table, Tone};

pub const USUAL_WIDTH: usize = 100;
const GAP: usize = 2;
const BAR: usize = 5;
/// A word longer than this may be broken.
const LONG_WORD: usize = 18;

impl Document {
    /// In lines of at most `width` cells, free of control characters.
    pub fn text(&self, width: usize) -> String {
        let width = width.max(40);
        let mut lines = wrapped(&format!("{}: {}", self.kind, self.title), width);
        lines.push("═".repeat(widest(&lines)));
        lines.extend(wrapped(&self.subtitle, width));
        for section in &self.sections {
            if !section.title.is_empty() {
                let title = wrapped(&section.title, width);
                let rule = "═".repeat(widest(&title));
                lines.extend([String::new()].into_iter().chain(title).chain([rule]));
            }
            for (number, part) in section
                .blocks
                .iter()
                .flat_map(|b| block(b, width))
                .enumerate()
            {
                lines.extend((number > 0 || section.title.is_empty()).then(String::new));
                lines.extend(part);
            }
        }
        lines
            .iter()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect()
    }
}

/// The lines of each of the block's parts.
fn block(block: &Block, width: usize) -> Vec<Vec<String>> {
    match block {
        Block::Lead(text) => vec![wrapped(text, width)],
        Block::Note(text) => vec![wrapped(&text.replace('★', "*"), width)],
        Block::Facts(facts) => vec![table(&Table::of_facts(facts), width)],
        Block::Panel(card) => {
            let lines = [&card.title]
                .into_iter()
                .chain(&card.lines)
                .flat_map(|line| wrapped(line, width - 2));
            vec![lines.map(|line| format!("┃ {line}")).collect()]
        }
        Block::Table(whole) => {
            let parts = whole.split(|part| columns::fit(&needs(part), room(part, width)));
            parts.iter().map(|part| table(part, width)).collect()
        }
        Block::Gallery(all) => gallery(all, width),
    }
}

fn widest(lines: &[String]) -> usize {
    lines
        .iter()
        .map(|line| display_width(line))
        .max()
        .unwrap_or(0)
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let options = textwrap::Options::new(width.max(1))
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit);
    let text = printable::line(text);
    textwrap::wrap(&text, options)
        .into_iter()
        .filter(|line| !line.is_empty())
        .map(String::from)
        .collect()
}

fn padded(text: &str, width: usize, right: bool) -> String {
    let space = " ".repeat(width.saturating_sub(display_width(text)));
    if right {
        format!("{space}{text}")
    } else {
        format!("{text}{space}")
    }
}

/// Sets runs of lines beside each other, each in its width and to the left or the right.
fn abreast(cells: &[(Vec<String>, usize, bool)], gap: usize) -> Vec<String> {
    let height = cells
        .iter()
        .map(|(lines, ..)| lines.len())
        .max()
        .unwrap_or(0);
    let line = |number: usize| {
        let own = cells.iter().map(|(lines, width, right)| {
            padded(lines.get(number).map_or("", |l| l), *width, *right)
        });
        own.collect::<Vec<_>>().join(&" ".repeat(gap))
    };
    (0..height).map(line).collect()
}

fn room(table: &Table, width: usize) -> f32 {
    width.saturating_sub(GAP * table.columns.len().saturating_sub(1)) as f32
}

/// What the cell shows above its note.
fn shown(cell: &Cell) -> String {
    let mark = match cell.tone {
        Tone::Best => "*",
        Tone::Warning if !cell.text.is_empty() => "! ",
        _ => "",
    };
    format!("{mark}{}", printable::line(&cell.text))
}

fn needs(table: &Table) -> Vec<Need> {
    let of_words = |text: &str| {
        let text = printable::line(text);
        let word = text.split(' ').map(display_width).max().unwrap_or(0);
        Need {
            least: word.min(LONG_WORD) as f32,
            most: display_width(&text) as f32,
        }
    };
    let of_cell = |cell: &Cell, column: usize| {
        let mut need = of_words(&shown(cell)).at_ease(table, column, 1.0);
        if cell.amount.is_some() || cell.bar.is_some() {
            need.most += cell.bar.map_or(0.0, |_| BAR as f32 + 1.0);
            need.least = need.most;
        }
        need.covering(of_words(&cell.note))
    };
    columns::needs(table, |n| {
        table
            .column(n)
            .map(|cell| of_cell(cell, n))
            .fold(of_words(&table.columns[n].title), Need::covering)
    })
}

/// A bar that is filled to `share`.
pub fn bar(share: f64) -> String {
    let full = ((share * BAR as f64).round() as usize).min(BAR);
    "█".repeat(full) + &"░".repeat(BAR - full)
}

fn cell_lines(cell: &Cell, width: usize) -> Vec<String> {
    let mut lines = wrapped(&shown(cell), width);
    if let (Some(share), [line]) = (cell.bar, &mut lines[..])
        && display_width(line) + BAR < width
    {
        *line = format!("{}{}", bar(share), padded(line, width - BAR, true));
    }
    lines.extend(wrapped(&cell.note, width));
    lines
}

fn table(table: &Table, width: usize) -> Vec<String> {
    let widths = columns::widths(&needs(table), room(table, width));
    let widths: Vec<usize> = widths
        .iter()
        .map(|&width| ((width + 0.01) as usize).max(1))
        .collect();
    let whole = widths
        .iter()
        .map(|width| width + GAP)
        .sum::<usize>()
        .saturating_sub(GAP);
    let row = |cells: &[Cell]| {
        let set = cells.iter().zip(&widths).zip(&table.columns);
        let set =
            set.map(|((cell, &width), column)| (cell_lines(cell, width), width, column.numeric));
        abreast(&set.collect::<Vec<_>>(), GAP)
    };
    let mut lines = Vec::new();
    if table.has_head() {
        lines.extend(row(&table
            .columns
            .iter()
            .map(|c| Cell::words(&c.title))
            .collect::<Vec<_>>()));
        lines.push("─".repeat(whole));
    }
    for (number, own) in table.rows.iter().enumerate() {
        match own {
            Row::Heading(text) => {
                lines.extend((number > 0).then(String::new));
                lines.extend(wrapped(&format!("{text}:"), width));
            }
            Row::Cells(cells) => lines.extend(row(cells)),
            Row::Total(cells) => lines.extend(["─".repeat(whole)].into_iter().chain(row(cells))),
        }
    }
    lines
}

/// Sketches in braille, whose dots are square: two across a cell and four down.
fn gallery(gallery: &Gallery, width: usize) -> Vec<Vec<String>> {
    let each = (width + GAP) / gallery.across - GAP;
    let dots_per_point = 2.0 * width as f32 / MEASURE;

    let sketch = |card: &Card, art: &Art| {
        let scale = gallery.scale(card, 2.0 * each as f32 / dots_per_point) * dots_per_point;
        let Art::Sketch(sketch) = art else {
            return None;
        };
        let (columns, rows) = (
            (art.size().0 * scale / 2.0) as u16,
            (art.size().1 * scale / 4.0).ceil() as u16,
        );
        let lines = sketch
            .braille(columns, rows)
            .to_string()
            .lines()
            .map(String::from)
            .collect();
        Some((lines, usize::from(columns), false))
    };
    let row = |cards: &[Card]| {
        let art = |card: &Card| {
            (
                abreast(
                    &card
                        .art
                        .iter()
                        .filter_map(|art| sketch(card, art))
                        .collect::<Vec<_>>(),
                    0,
                ),
                each,
                false,
            )
        };
        let caption = |card: &Card| {
            let texts = [card.title.as_str()].into_iter().chain(card.caption());
            (
                texts.flat_map(|text| wrapped(text, each)).collect(),
                each,
                false,
            )
        };
        let mut lines = abreast(&cards.iter().map(art).collect::<Vec<_>>(), GAP);
        lines.extend(abreast(&cards.iter().map(caption).collect::<Vec<_>>(), GAP));
        lines
    };
    gallery.cards.chunks(gallery.across).map(row).collect()
}

#[cfg(test)]
mod tests {
    use crate::report::samples;

    #[test]
    fn lines_keep_to_the_width() {
        for (document, width) in samples::documents()
            .iter()
            .zip([40, 80, 100].into_iter().cycle())
        {
            let text = document.text(width);
            assert_eq!(
                text.lines().find(|line| super::display_width(line) > width),
                None
            );
        }
    }
}
