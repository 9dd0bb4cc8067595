//! Reads reports back, with other parsers than wrote them.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use lopdf::Object;

pub fn csv_rows(bytes: &[u8]) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(bytes);
    reader
        .into_records()
        .map(|row| row.unwrap().iter().map(String::from).collect())
        .collect()
}

pub fn sheet_rows(bytes: &[u8]) -> Vec<Vec<Data>> {
    let sheets = Xlsx::new(Cursor::new(bytes)).unwrap().worksheets();
    sheets
        .iter()
        .flat_map(|(_, range)| range.rows().map(<[Data]>::to_vec))
        .collect()
}

/// What a reader of the file sees, with single spaces between words and cells.
pub fn visible(bytes: &[u8], format: &str) -> String {
    let text = match format {
        "pdf" => pdf_text(bytes),
        "csv" => csv_rows(bytes).concat().join(" "),
        "xlsx" => sheet_rows(bytes)
            .concat()
            .iter()
            .map(|cell| format!("{cell} "))
            .collect(),
        "html" => {
            let page = std::str::from_utf8(bytes).unwrap();
            let body = &page[page.find("<body>").unwrap()..page.find("</html>").unwrap()];
            let tree = roxmltree::Document::parse(body).unwrap();
            tree.descendants()
                .filter(|n| n.is_text())
                .filter_map(|n| n.text())
                .collect::<Vec<_>>()
                .join(" ")
        }
        _ => String::from_utf8(bytes.to_vec())
            .unwrap()
            .replace(['|', '*'], " "),
    };
    text.replace(['★', '█', '░'], " ")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// The letters of each glyph, from the lines `<0001> <0041>` of a font's ToUnicode map.
fn letters(pdf: &lopdf::Document, font: &lopdf::Dictionary) -> HashMap<u16, String> {
    let map = font
        .get_deref(b"ToUnicode", pdf)
        .and_then(Object::as_stream)
        .unwrap();
    let map = String::from_utf8_lossy(&map.get_plain_content().unwrap()).into_owned();
    let units = |hex: &str| -> Vec<u16> {
        (0..hex.len())
            .step_by(4)
            .map(|at| u16::from_str_radix(&hex[at..at + 4], 16).unwrap())
            .collect()
    };
    let entry = |line: &str| {
        let (glyph, text) = line
            .strip_prefix('<')?
            .strip_suffix('>')?
            .split_once("> <")?;
        Some((units(glyph)[0], String::from_utf16_lossy(&units(text))))
    };
    map.lines()
        .skip_while(|line| !line.ends_with("beginbfchar"))
        .filter_map(entry)
        .collect()
}

/// The parser's own extraction does not read maps with comments in them.
fn pdf_text(bytes: &[u8]) -> String {
    let (pdf, mut text) = (lopdf::Document::load_mem(bytes).unwrap(), String::new());
    for page in pdf.page_iter() {
        let fonts = pdf.get_page_fonts(page).unwrap();
        let maps: HashMap<_, _> = fonts
            .iter()
            .map(|(name, font)| (&name[..], letters(&pdf, font)))
            .collect();
        let mut map = &HashMap::new();
        for operation in pdf.get_and_decode_page_content(page).unwrap().operations {
            match (operation.operator.as_str(), &operation.operands[..]) {
                ("Tf", [name, _]) => map = &maps[name.as_name().unwrap()],
                ("ET", _) => text.push(' '),
                ("TJ" | "Tj", [shown]) => {
                    let pieces = shown
                        .as_array()
                        .map_or(std::slice::from_ref(shown), Vec::as_slice);
                    let glyphs = pieces
                        .iter()
                        .filter_map(|piece| piece.as_str().ok())
                        .flat_map(|codes| codes.chunks(2));
                    text.extend(glyphs.filter_map(|code| {
                        map.get(&u16::from_be_bytes([code[0], code[1]])).cloned()
                    }));
                }
                _ => {}
            }
        }
    }
    text
}

/// How many pixel images a PDF holds.
pub fn pdf_images(bytes: &[u8]) -> usize {
    let pdf = lopdf::Document::load_mem(bytes).unwrap();
    let kinds = pdf
        .objects
        .values()
        .filter_map(|object| object.as_stream().ok()?.dict.get(b"Subtype").ok());
    kinds
        .filter(|kind| kind.as_name().is_ok_and(|name| name == b"Image"))
        .count()
}
