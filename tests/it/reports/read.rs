//! Reads reports back, with other libraries than wrote them.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use lopdf::{Dictionary, Object, ObjectId};

/// The text that each glyph of a PDF's font stands for.
type GlyphTexts = HashMap<u16, String>;

pub fn csv_rows(file: &[u8]) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(file);
    reader
        .into_records()
        .map(|row| row.unwrap().iter().map(String::from).collect())
        .collect()
}

/// The rows of a workbook, one sheet after another.
pub fn sheet_rows(file: &[u8]) -> Vec<Vec<Data>> {
    let sheets = Xlsx::new(Cursor::new(file)).unwrap().worksheets();
    sheets
        .iter()
        .flat_map(|(_, range)| range.rows().map(<[Data]>::to_vec))
        .collect()
}

/// What a reader of the file sees, without stars and bars, and with single spaces between words
/// and cells.
pub fn visible_text(file: &[u8], format: &str) -> String {
    let text = match format {
        "pdf" => pdf_text(file),
        "csv" => csv_rows(file).concat().join(" "),
        "xlsx" => workbook_text(file),
        "html" => html_text(file),
        _ => std::str::from_utf8(file).unwrap().replace(['|', '*'], " "),
    };

    let text = text.replace(['★', '█', '░'], " ");
    let words: Vec<_> = text.split_whitespace().collect();
    words.join(" ")
}

/// How many pixel images a PDF holds.
pub fn pdf_image_count(file: &[u8]) -> usize {
    let pdf = lopdf::Document::load_mem(file).unwrap();
    pdf.objects
        .values()
        .filter_map(|object| object.as_stream().ok()?.dict.get(b"Subtype").ok())
        .filter(|subtype| subtype.as_name().is_ok_and(|name| name == b"Image"))
        .count()
}

fn workbook_text(file: &[u8]) -> String {
    let cells = sheet_rows(file).concat();
    cells.iter().map(|cell| format!("{cell} ")).collect()
}

/// The text of the page's body. Unlike the head, the body is well-formed XML.
fn html_text(file: &[u8]) -> String {
    let page = std::str::from_utf8(file).unwrap();
    let start = page.find("<body>").unwrap();
    let end = page.find("</html>").unwrap();

    let body = roxmltree::Document::parse(&page[start..end]).unwrap();
    let texts: Vec<_> = body
        .descendants()
        .filter(|node| node.is_text())
        .filter_map(|node| node.text())
        .collect();
    texts.join(" ")
}

/// The text of all pages. `lopdf` can extract text itself, but not when a font's map has comments.
fn pdf_text(file: &[u8]) -> String {
    let pdf = lopdf::Document::load_mem(file).unwrap();
    pdf.page_iter().map(|page| page_text(&pdf, page)).collect()
}

fn page_text(pdf: &lopdf::Document, page: ObjectId) -> String {
    let mut fonts = HashMap::new();
    for (name, font) in pdf.get_page_fonts(page).unwrap() {
        fonts.insert(name, glyph_texts(pdf, font));
    }

    // `Tf` selects a font, `TJ` and `Tj` show glyphs, and `ET` ends a run of text.
    let mut text = String::new();
    let mut font = &GlyphTexts::new();
    for operation in pdf.get_and_decode_page_content(page).unwrap().operations {
        match (operation.operator.as_str(), &operation.operands[..]) {
            ("Tf", [name, _]) => font = &fonts[name.as_name().unwrap()],
            ("TJ" | "Tj", [shown]) => text += &shown_text(shown, font),
            ("ET", _) => text.push(' '),
            _ => {}
        }
    }
    text
}

/// The text of a string of glyphs, or of an array of such strings with kerning between them.
fn shown_text(shown: &Object, font: &GlyphTexts) -> String {
    let items = match shown {
        Object::Array(items) => items.as_slice(),
        _ => std::slice::from_ref(shown),
    };

    let mut text = String::new();
    for glyphs in items.iter().filter_map(|item| item.as_str().ok()) {
        for bytes in glyphs.chunks(2) {
            let glyph = u16::from_be_bytes([bytes[0], bytes[1]]);
            if let Some(letters) = font.get(&glyph) {
                text += letters;
            }
        }
    }
    text
}

/// Reads a font's ToUnicode map.
fn glyph_texts(pdf: &lopdf::Document, font: &Dictionary) -> GlyphTexts {
    let stream = font
        .get_deref(b"ToUnicode", pdf)
        .and_then(Object::as_stream)
        .unwrap();
    let map = stream.get_plain_content().unwrap();

    String::from_utf8_lossy(&map)
        .lines()
        .skip_while(|line| !line.ends_with("beginbfchar"))
        .filter_map(parse_map_entry)
        .collect()
}

/// Reads a line such as `<0001> <0041>`, which is a glyph and its text in UTF-16.
fn parse_map_entry(line: &str) -> Option<(u16, String)> {
    let entry = line.strip_prefix('<')?.strip_suffix('>')?;
    let (glyph, text) = entry.split_once("> <")?;
    let text = String::from_utf16_lossy(&parse_hex_units(text));
    Some((parse_hex_units(glyph)[0], text))
}

/// The 16-bit numbers that `hex` gives in four digits each.
fn parse_hex_units(hex: &str) -> Vec<u16> {
    (0..hex.len())
        .step_by(4)
        .map(|at| u16::from_str_radix(&hex[at..at + 4], 16).unwrap())
        .collect()
}
