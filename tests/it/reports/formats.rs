//! What each format of file holds.

use calamine::Data;
use lopdf::content::Operation;
use serde_json::Value;

use super::fixtures::{FORMATS, HIKE, sandbox_with, write_report};
use super::read::{pdf_image_count, sheet_rows, visible_text};
use crate::support::{SMALL, Sandbox};

/// The words of `text` that are numbers.
fn numbers_in(text: &str) -> Vec<f64> {
    text.split(' ')
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// The figure at this JSON pointer in each variant of an answer.
fn figure_of_each_variant(answer: &Value, pointer: &str) -> Vec<f64> {
    let variants = answer["variants"].as_array().unwrap();
    variants
        .iter()
        .map(|variant| variant.pointer(pointer).and_then(Value::as_f64).unwrap())
        .collect()
}

#[test]
fn every_format_has_the_evaluators_figures_in_order() {
    let sandbox = sandbox_with(SMALL);
    let solved = sandbox.json(&format!("solve {HIKE}"));
    let pointers = [
        "/penalty",
        "/resources/cost",
        "/resources/minutes",
        "/indicators/warmth",
    ];

    // The solver may return any of several equally good variants, so the verdict is not fixed.
    let report = sandbox.json(&format!("report {HIKE}"));
    let why = report["ranking"]["why"].as_str().unwrap();
    let (verdict, _) = why.split_once(':').unwrap();
    assert!(verdict.contains(" first"), "{verdict}");
    let phrases = [
        "Hike",
        "Variant 3",
        verdict,
        "Zipped pocket",
        "Keys have to go somewhere.",
        "Trimmings",
    ];

    for format in FORMATS {
        let text = visible_text(&write_report(&sandbox, HIKE, format), format);
        let numbers = numbers_in(&text);
        for pointer in pointers {
            let row = figure_of_each_variant(&solved, pointer);
            let has_row = numbers.windows(3).any(|run| run == row);
            assert!(has_row, "{format} lacks {pointer}: {text}");
        }
        for phrase in phrases {
            assert!(text.contains(phrase), "{format} lacks `{phrase}`: {text}");
        }
    }
}

#[test]
fn a_workbook_holds_numbers_as_numbers() {
    let rows = sheet_rows(&write_report(&sandbox_with(SMALL), HIKE, "xlsx"));

    let cost = rows.iter().find(|row| row[0] == "Cost, EUR").unwrap();
    assert_eq!(cost[1], Data::Float(11.3));
    assert!(cost[2..5].iter().all(|cell| matches!(cell, Data::Float(_))));

    for cell in rows.concat() {
        if let Data::String(text) = cell {
            assert!(text.parse::<f64>().is_err(), "{text} is stored as text");
        }
    }
}

/// The width and height of the first page, to the nearest point.
fn page_size(pdf: &lopdf::Document) -> [f32; 2] {
    let page = pdf.get_dictionary(pdf.get_pages()[&1]).unwrap();
    let media_box = page.get(b"MediaBox").unwrap().as_array().unwrap();
    [&media_box[2], &media_box[3]].map(|side| side.as_float().unwrap().round())
}

fn embeds_a_font(pdf: &lopdf::Document) -> bool {
    pdf.objects
        .values()
        .any(|object| object.as_dict().is_ok_and(|font| font.has(b"FontFile2")))
}

#[test]
fn a_pdf_has_its_paper_page_numbers_fonts_and_cyrillic() {
    let sandbox = sandbox_with(&SMALL.replace("Slim cut", "Прилегающий"));
    for (paper, size) in [("a4", [595.0, 842.0]), ("letter", [612.0, 792.0])] {
        let arguments = format!("vest --kb kb.toml --variants 12 --paper {paper}");
        let file = write_report(&sandbox, &arguments, "pdf");

        let pdf = lopdf::Document::load_mem(&file).unwrap();
        let page_count = pdf.get_pages().len();
        assert_eq!(page_size(&pdf), size);
        assert!(page_count > 1);
        assert!(embeds_a_font(&pdf));

        let text = visible_text(&file, "pdf");
        assert!(text.contains(&format!("Page 2 of {page_count}")));
        assert!(text.contains("Прилегающий"));
        assert!(text.contains("Variant 12"));
    }
}

/// Whether an operation that sets a colour gives red, green and blue the same level.
fn sets_a_grey(operation: &Operation) -> bool {
    let levels = &operation.operands;
    levels.iter().all(|level| *level == levels[0])
}

#[test]
fn black_and_white_has_no_colour_and_drawings_stay_vectors() {
    let sandbox = Sandbox::new();
    let file = write_report(&sandbox, "--saved shirt-dress,wrap-dress --mono", "pdf");
    let pdf = lopdf::Document::load_mem(&file).unwrap();
    let first_page = pdf.get_pages()[&1];
    let content = pdf.get_and_decode_page_content(first_page).unwrap();

    // In a PDF, `rg` sets the colour of fills, `RG` that of strokes, and `c` draws a curve.
    let mut colours = 0;
    let mut curves = 0;
    for operation in &content.operations {
        match operation.operator.as_str() {
            "rg" | "RG" => {
                assert!(sets_a_grey(operation), "{operation:?}");
                colours += 1;
            }
            "c" => curves += 1,
            _ => {}
        }
    }

    assert!(colours > 20);
    assert!(curves > 100);
    assert_eq!(pdf_image_count(&file), 0);
}
