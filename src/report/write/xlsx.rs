//! A document as a workbook, with a sheet for each section.
//!
//! Text is only ever written as a string, so it cannot become a formula.

use std::collections::HashSet;
use std::error::Error;

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Image, Workbook, Worksheet};

use super::markup::xml_line;
use super::style::{ACCENT, Paper, QUIET, Style, TEXT_WIDTH, TINT, WARNING};
use crate::catalog::{Mistake, Rgb};
use crate::report::document::{
    Block, Card, Cell, Column, Document, Fact, Gallery, Row, Section, Table, Tone,
};

/// A failure of the workbook's library, or of a picture.
type Failure = Box<dyn Error>;

/// A text with more letters than this wraps within its column.
const MAX_COLUMN_LETTERS: usize = 48;
const COLUMN_PADDING_LETTERS: usize = 3;
/// A paragraph is cut into lines of this length, with one row for each.
const PARAGRAPH_LETTERS: usize = 110;
/// Excel takes 32,767 UTF-16 units in a cell, and a letter may need two.
const MAX_CELL_LETTERS: usize = 16_000;
const MAX_ALT_TEXT_LETTERS: usize = 200;
/// Excel takes 31 UTF-16 units in a sheet's name. This leaves room for a number after it.
const MAX_SHEET_NAME_UNITS: usize = 27;
/// Excel keeps this name for a sheet of its own.
const RESERVED_SHEET_NAME: &str = "history";

const DOCUMENT_TITLE_SIZE: u8 = 16;
const SECTION_TITLE_SIZE: u8 = 13;
const ROW_HEIGHT_PIXELS: f32 = 20.0;
const PIXELS_PER_POINT: f32 = 1.6;
/// The space between the cards of a gallery, in points.
const CARD_GAP: f32 = 10.0;

/// Excel's codes for the sizes of paper.
const LETTER_PAPER_CODE: u8 = 1;
const A4_PAPER_CODE: u8 = 9;

pub fn write(document: &Document, style: Style) -> Result<Vec<u8>, Mistake> {
    write_workbook(document, style)
        .map_err(|error| Mistake::new(format!("cannot write the workbook: {error}")))
}

fn write_workbook(document: &Document, style: Style) -> Result<Vec<u8>, Failure> {
    let mut workbook = Workbook::new();
    let mut taken_names = HashSet::from([RESERVED_SHEET_NAME.to_owned()]);
    let mut is_first_sheet = true;

    let mut sections = document.sections.iter();
    while let Some(section) = sections.next() {
        // A section without a title shares a sheet with the next one, which gives the name.
        let next_section = if section.title.is_empty() {
            sections.next()
        } else {
            None
        };
        let title = &next_section.unwrap_or(section).title;
        let worksheet = workbook.add_worksheet();
        worksheet.set_name(claim_sheet_name(title, &mut taken_names))?;

        let mut sheet = SheetWriter::new(worksheet, style);
        if is_first_sheet {
            sheet.write_document_title(document)?;
            is_first_sheet = false;
        }
        sheet.write_section(section)?;
        if let Some(next_section) = next_section {
            sheet.write_section(next_section)?;
        }
        sheet.finish()?;
    }
    Ok(workbook.save_to_buffer()?)
}

/// Finds a name for the sheet of this title that is not `taken`, and adds it to those.
///
/// Excel ignores case in names, so `taken` holds them in lower case.
fn claim_sheet_name(title: &str, taken: &mut HashSet<String>) -> String {
    let stem = allowed_sheet_name(title);
    let mut name = stem.clone();
    let mut number = 1;
    while !taken.insert(name.to_lowercase()) {
        number += 1;
        name = format!("{stem} {number}");
    }
    name
}

/// The words of `title`, cut down to a name that Excel allows.
fn allowed_sheet_name(title: &str) -> String {
    let title = cell_text(title);
    let words: Vec<_> = title
        .split(|letter: char| !letter.is_alphanumeric() && letter != '-')
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        return "Report".to_owned();
    }

    let mut name = words.join(" ");
    while name.encode_utf16().count() > MAX_SHEET_NAME_UNITS {
        name.pop();
    }
    name.trim_end().to_owned()
}

/// As much of `text` as a cell can hold.
fn cell_text(text: &str) -> String {
    xml_line(text).chars().take(MAX_CELL_LETTERS).collect()
}

/// The number format that shows the cell's amount with its star and its decimal places.
fn number_format(cell: &Cell) -> String {
    let digits = match cell.text.split_once('.') {
        Some((_, decimals)) => format!("0.{}", "0".repeat(decimals.len())),
        None => "0".to_owned(),
    };

    let star = cell.star();
    if star.is_empty() {
        digits
    } else {
        // The part after the semicolon is for negative numbers, whose sign goes after the star.
        format!("\"{star}\"{digits};\"{star}\"-{digits}")
    }
}

/// A table of facts in which each value has a cell to itself, so that it stays a number.
fn fact_table(facts: &[Fact]) -> Table {
    let mut table = Table::headless(3);
    for fact in facts {
        table.push([
            Cell::words(&fact.label),
            fact.value.clone(),
            Cell::words(&fact.unit),
        ]);
    }
    table
}

/// Fills one sheet from the top down.
struct SheetWriter<'a> {
    worksheet: &'a mut Worksheet,
    style: Style,
    /// The first row that is still free.
    row: u32,
    /// For each column, the letters in the longest text that a table has put there.
    longest_texts: Vec<usize>,
}

impl<'a> SheetWriter<'a> {
    fn new(worksheet: &'a mut Worksheet, style: Style) -> SheetWriter<'a> {
        SheetWriter {
            worksheet,
            style,
            row: 0,
            longest_texts: Vec::new(),
        }
    }

    fn write_document_title(&mut self, document: &Document) -> Result<(), Failure> {
        let title_format = Format::new().set_bold().set_font_size(DOCUMENT_TITLE_SIZE);
        self.write_line(&document.full_title(), &title_format)?;
        self.write_line(&document.subtitle, &self.quiet_format())?;
        self.row += 1;
        Ok(())
    }

    fn write_section(&mut self, section: &Section) -> Result<(), Failure> {
        if !section.title.is_empty() {
            let title_format = Format::new().set_bold().set_font_size(SECTION_TITLE_SIZE);
            self.write_line(&section.title, &title_format)?;
        }
        for block in &section.blocks {
            self.write_block(block)?;
            self.row += 1;
        }
        Ok(())
    }

    fn write_block(&mut self, block: &Block) -> Result<(), Failure> {
        match block {
            Block::Lead(text) => self.write_paragraph(text, &Format::new().set_bold())?,
            Block::Note(text) => self.write_paragraph(text, &self.quiet_format())?,
            Block::Facts(facts) => self.write_table(&fact_table(facts))?,
            Block::Table(table) => self.write_table(table)?,
            Block::Panel(card) => {
                self.write_line(&card.title, &Format::new().set_bold())?;
                for line in &card.lines {
                    self.write_paragraph(line, &Format::new())?;
                }
            }
            Block::Gallery(gallery) => {
                for cards in gallery.rows() {
                    self.write_card_titles(cards)?;
                    self.insert_pictures(gallery, cards)?;
                }
            }
        }
        Ok(())
    }

    fn write_paragraph(&mut self, text: &str, format: &Format) -> Result<(), Failure> {
        for line in textwrap::wrap(&cell_text(text), PARAGRAPH_LETTERS) {
            self.write_line(&line, format)?;
        }
        Ok(())
    }

    /// Writes `text` in the first column of a row of its own.
    fn write_line(&mut self, text: &str, format: &Format) -> Result<(), Failure> {
        self.worksheet
            .write_string_with_format(self.row, 0, cell_text(text), format)?;
        self.row += 1;
        Ok(())
    }

    /// Pictures float free of the columns, so their titles go together on a line above them.
    fn write_card_titles(&mut self, cards: &[Card]) -> Result<(), Failure> {
        let titles: Vec<_> = cards.iter().map(|card| card.title.as_str()).collect();
        let mut text = titles.join(", ");
        if cards.len() > 1 {
            text.insert_str(0, "From the left: ");
        }
        self.write_paragraph(&text, &Format::new().set_italic())
    }

    /// Inserts the pictures of one row of `gallery`, and skips the rows that they cover.
    fn insert_pictures(&mut self, gallery: &Gallery, cards: &[Card]) -> Result<(), Failure> {
        let card_width = TEXT_WIDTH / gallery.across as f32;
        let mut tallest = 0.0_f32;

        for (index, card) in cards.iter().enumerate() {
            let pixels_per_cm = gallery.scale(card, card_width - CARD_GAP) * PIXELS_PER_POINT;
            let title = cell_text(&card.title);
            let alt_text: String = title.chars().take(MAX_ALT_TEXT_LETTERS).collect();

            let mut left = index as f32 * card_width * PIXELS_PER_POINT;
            for art in &card.art {
                let png = art.png(pixels_per_cm, self.style.mono)?;
                let image = Image::new_from_buffer(&png)?.set_alt_text(&alt_text);
                self.worksheet
                    .insert_image_with_offset(self.row, 0, &image, left as u32, 0)?;

                let (width_cm, height_cm) = art.size();
                left += width_cm * pixels_per_cm;
                tallest = tallest.max(height_cm * pixels_per_cm);
            }
        }

        self.row += (tallest / ROW_HEIGHT_PIXELS).ceil() as u32;
        Ok(())
    }

    fn write_table(&mut self, table: &Table) -> Result<(), Failure> {
        let plain = Format::new().set_text_wrap().set_align(FormatAlign::Top);
        let accented = plain.clone().set_bold().set_font_color(self.colour(ACCENT));
        let head = accented.clone().set_border_bottom(FormatBorder::Thin);
        let heading = accented.unset_text_wrap();
        let total = plain.clone().set_bold().set_border_top(FormatBorder::Thin);

        if table.has_head() {
            self.write_row(table, &table.head(), &head)?;
        }
        for row in &table.rows {
            match row {
                Row::Heading(text) => self.write_line(text, &heading)?,
                Row::Cells(cells) => self.write_row(table, cells, &plain)?,
                Row::Total(cells) => self.write_row(table, cells, &total)?,
            }
        }
        Ok(())
    }

    fn write_row(&mut self, table: &Table, cells: &[Cell], base: &Format) -> Result<(), Failure> {
        if self.longest_texts.len() < cells.len() {
            self.longest_texts.resize(cells.len(), 0);
        }
        for (number, (cell, column)) in cells.iter().zip(&table.columns).enumerate() {
            let format = self.cell_format(base, column, cell.tone);
            self.write_cell(number, cell, format)?;
        }
        self.row += 1;
        Ok(())
    }

    fn write_cell(&mut self, column: usize, cell: &Cell, format: Format) -> Result<(), Failure> {
        let text = cell_text(&format!("{}{}", cell.star(), cell.text_with_note()));
        self.longest_texts[column] = self.longest_texts[column].max(text.chars().count());

        let column = u16::try_from(column)?;
        if let Some(amount) = cell.amount {
            let format = format.set_num_format(number_format(cell));
            self.worksheet
                .write_number_with_format(self.row, column, amount.to_f64(), &format)?;
        } else {
            self.worksheet
                .write_string_with_format(self.row, column, text, &format)?;
        }
        Ok(())
    }

    /// Sizes the columns to their texts, and sets the sheet up to print one page wide.
    fn finish(self) -> Result<(), Failure> {
        for (column, &longest) in (0..).zip(&self.longest_texts) {
            let letters = longest.min(MAX_COLUMN_LETTERS) + COLUMN_PADDING_LETTERS;
            self.worksheet.set_column_width(column, letters as f64)?;
        }

        let paper_code = match self.style.paper {
            Paper::A4 => A4_PAPER_CODE,
            Paper::Letter => LETTER_PAPER_CODE,
        };
        self.worksheet
            .set_paper_size(paper_code)
            .set_landscape()
            .set_print_fit_to_pages(1, 0)
            .set_screen_gridlines(false);
        Ok(())
    }

    /// The format of a row, with the alignment of `column` and the look of `tone` added.
    fn cell_format(&self, base: &Format, column: &Column, tone: Tone) -> Format {
        let align = if column.numeric {
            FormatAlign::Right
        } else {
            FormatAlign::Left
        };
        let format = base.clone().set_align(align);

        match tone {
            Tone::Plain => format,
            Tone::Quiet => format.set_font_color(self.colour(QUIET)),
            Tone::Strong => format.set_bold(),
            Tone::Best => format.set_bold().set_background_color(self.colour(TINT)),
            Tone::Warning => format.set_bold().set_font_color(self.colour(WARNING)),
        }
    }

    fn quiet_format(&self) -> Format {
        Format::new().set_font_color(self.colour(QUIET))
    }

    fn colour(&self, colour: Rgb) -> Color {
        let Rgb(red, green, blue) = self.style.ink(colour);
        Color::RGB(u32::from_be_bytes([0, red, green, blue]))
    }
}
