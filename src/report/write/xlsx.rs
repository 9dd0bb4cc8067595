//! A document as a workbook, with a sheet for each section. Text is only ever written as a
//! string, so it cannot become a formula.

use std::collections::HashSet;

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Image, Workbook, Worksheet};

use super::style::{ACCENT, MEASURE, Paper, QUIET, Style, TINT, WARNING};
use crate::catalog::{Mistake, Rgb};

use crate::report::document::{Block, Card, Cell, Document, Gallery, Row, Section, Table, Tone};

type Written = Result<(), Box<dyn std::error::Error>>;

/// In letters.
const WIDEST_COLUMN: usize = 48;
const LONGEST_TEXT: usize = 16_000;
const LONGEST_SHEET_NAME: usize = 26;
/// In pixels.
const ROW_HEIGHT: f32 = 20.0;
const PIXELS_PER_POINT: f32 = 1.6;

pub fn write(document: &Document, style: Style) -> Result<Vec<u8>, Mistake> {
    workbook(document, style)
        .map_err(|error| Mistake::new(format!("cannot write the workbook: {error}")))
}

fn workbook(document: &Document, style: Style) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut book = Workbook::new();
    // Excel keeps this name for itself.
    let mut names = HashSet::from(["history".to_owned()]);
    let mut sections = document.sections.iter().peekable();
    let mut is_first = true;
    while let Some(section) = sections.next() {
        // What opens the document shares the first sheet with the section after it.
        let following = sections.next_if(|_| section.title.is_empty());
        let name = sheet_name(&following.unwrap_or(section).title, &mut names);
        let mut sheet = Sheet {
            cells: book.add_worksheet(),
            style,
            row: 0,
            widths: Vec::new(),
        };
        sheet.cells.set_name(name)?;
        if std::mem::take(&mut is_first) {
            let title = format!("{}: {}", document.kind, document.title);
            sheet.line(&title, &Format::new().set_bold().set_font_size(16))?;
            sheet.line(
                &document.subtitle,
                &Format::new().set_font_color(sheet.colour(QUIET)),
            )?;
            sheet.row += 1;
        }
        [section]
            .into_iter()
            .chain(following)
            .try_for_each(|own| sheet.section(own))?;
        sheet.finish()?;
    }
    Ok(book.save_to_buffer()?)
}

fn clean(text: &str) -> String {
    super::markup::for_markup(text)
        .chars()
        .take(LONGEST_TEXT)
        .collect()
}

/// A name that Excel allows, and that is not among those `taken`.
fn sheet_name(title: &str, taken: &mut HashSet<String>) -> String {
    let mut stem = String::new();
    for word in clean(title)
        .split(|c: char| !c.is_alphanumeric() && c != '-')
        .filter(|word| !word.is_empty())
    {
        stem.extend([if stem.is_empty() { "" } else { " " }, word]);
    }
    while stem.encode_utf16().count() > LONGEST_SHEET_NAME + 1 {
        stem.pop();
    }
    let stem = if stem.is_empty() {
        "Report"
    } else {
        stem.trim_end()
    };
    let mut names = [stem.to_owned()]
        .into_iter()
        .chain((2..).map(|number: u32| format!("{stem} {number}")));
    names
        .find(|name| taken.insert(name.to_lowercase()))
        .unwrap_or_default()
}

struct Sheet<'a> {
    cells: &'a mut Worksheet,
    style: Style,
    row: u32,
    /// The longest text of each column of its tables.
    widths: Vec<usize>,
}

impl Sheet<'_> {
    fn colour(&self, colour: Rgb) -> Color {
        let Rgb(red, green, blue) = self.style.ink(colour);
        Color::RGB(u32::from_be_bytes([0, red, green, blue]))
    }

    fn line(&mut self, text: &str, format: &Format) -> Written {
        self.cells
            .write_string_with_format(self.row, 0, clean(text), format)?;
        self.row += 1;
        Ok(())
    }

    fn paragraph(&mut self, text: &str, format: &Format) -> Written {
        textwrap::wrap(&clean(text), 110)
            .iter()
            .try_for_each(|line| self.line(line, format))
    }

    fn section(&mut self, section: &Section) -> Written {
        if !section.title.is_empty() {
            self.line(&section.title, &Format::new().set_bold().set_font_size(13))?;
        }
        for block in &section.blocks {
            match block {
                Block::Lead(text) => self.paragraph(text, &Format::new().set_bold())?,
                Block::Note(text) => {
                    self.paragraph(text, &Format::new().set_font_color(self.colour(QUIET)))?
                }
                Block::Facts(facts) => {
                    let mut table = Table::new(vec![Default::default(); 3]);
                    facts.iter().for_each(|f| {
                        table.push([Cell::words(&f.label), f.value.clone(), Cell::words(&f.unit)])
                    });
                    self.table(&table)?;
                }
                Block::Table(table) => self.table(table)?,
                Block::Panel(card) => {
                    self.line(&card.title, &Format::new().set_bold())?;
                    card.lines
                        .iter()
                        .try_for_each(|line| self.paragraph(line, &Format::new()))?;
                }
                Block::Gallery(gallery) => {
                    gallery
                        .cards
                        .chunks(gallery.across)
                        .try_for_each(|row| self.pictures(gallery, row))?;
                }
            }
            self.row += 1;
        }
        Ok(())
    }

    /// A row of cards under a line of their titles.
    fn pictures(&mut self, gallery: &Gallery, cards: &[Card]) -> Written {
        let titles: Vec<_> = cards.iter().map(|card| card.title.as_str()).collect();
        let lead = if cards.len() > 1 {
            "From the left: "
        } else {
            ""
        };
        self.paragraph(
            &format!("{lead}{}", titles.join(", ")),
            &Format::new().set_italic(),
        )?;
        let (room, mut height) = (MEASURE / gallery.across as f32, 0.0_f32);
        for (number, card) in cards.iter().enumerate() {
            let scale = gallery.scale(card, room - 10.0) * PIXELS_PER_POINT;
            let mut left = number as f32 * room * PIXELS_PER_POINT;
            for art in &card.art {
                let image = Image::new_from_buffer(&art.png(scale, self.style.mono)?)?
                    .set_alt_text(clean(&card.title).chars().take(200).collect::<String>());
                self.cells
                    .insert_image_with_offset(self.row, 0, &image, left as u32, 0)?;
                left += art.size().0 * scale;
                height = height.max(art.size().1 * scale);
            }
        }
        self.row += (height / ROW_HEIGHT).ceil() as u32;
        Ok(())
    }

    fn table(&mut self, table: &Table) -> Written {
        let plain = Format::new().set_text_wrap().set_align(FormatAlign::Top);
        let strong = plain.clone().set_bold().set_font_color(self.colour(ACCENT));
        if table.has_head() {
            let head: Vec<_> = table
                .columns
                .iter()
                .map(|column| Cell::words(&column.title))
                .collect();
            self.cells_row(
                table,
                &head,
                &strong.clone().set_border_bottom(FormatBorder::Thin),
            )?;
        }
        table.rows.iter().try_for_each(|row| match row {
            Row::Heading(text) => self.line(text, &strong.clone().unset_text_wrap()),
            Row::Cells(cells) => self.cells_row(table, cells, &plain),
            Row::Total(cells) => self.cells_row(
                table,
                cells,
                &plain.clone().set_bold().set_border_top(FormatBorder::Thin),
            ),
        })
    }

    fn cells_row(&mut self, table: &Table, cells: &[Cell], base: &Format) -> Written {
        self.widths.resize(self.widths.len().max(cells.len()), 0);
        for (number, (cell, column)) in cells.iter().zip(&table.columns).enumerate() {
            let format = base.clone().set_align(if column.numeric {
                FormatAlign::Right
            } else {
                FormatAlign::Left
            });
            let format = match cell.tone {
                Tone::Plain => format,
                Tone::Quiet => format.set_font_color(self.colour(QUIET)),
                Tone::Strong => format.set_bold(),
                Tone::Best => format.set_bold().set_background_color(self.colour(TINT)),
                Tone::Warning => format.set_bold().set_font_color(self.colour(WARNING)),
            };
            let (star, at) = (
                if cell.tone == Tone::Best { "★ " } else { "" },
                u16::try_from(number)?,
            );
            let text = clean(&format!("{star}{}", cell.flat()));
            self.widths[number] = self.widths[number].max(text.chars().count());
            match cell.amount {
                Some(amount) => {
                    let places = cell
                        .text
                        .split_once('.')
                        .map(|(_, digits)| format!(".{}", "0".repeat(digits.len())));
                    let digits = format!("0{}", places.unwrap_or_default());
                    let shown = if star.is_empty() {
                        digits
                    } else {
                        format!("\"{star}\"{digits};\"{star}\"-{digits}")
                    };
                    self.cells.write_number_with_format(
                        self.row,
                        at,
                        amount.to_f64(),
                        &format.set_num_format(shown),
                    )?
                }
                None => self
                    .cells
                    .write_string_with_format(self.row, at, text, &format)?,
            };
        }
        self.row += 1;
        Ok(())
    }

    fn finish(self) -> Written {
        for (column, width) in (0..).zip(&self.widths) {
            self.cells
                .set_column_width(column, (*width.min(&WIDEST_COLUMN) + 3) as f64)?;
        }
        // Excel's codes for the two papers.
        let paper = if self.style.paper == Paper::Letter {
            1
        } else {
            9
        };
        self.cells
            .set_paper_size(paper)
            .set_landscape()
            .set_print_fit_to_pages(1, 0)
            .set_screen_gridlines(false);
        Ok(())
    }
}
