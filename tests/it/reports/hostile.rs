//! Nothing that a user writes or attaches can act as markup, a script or a formula in a report.

use std::io::{self, Cursor};

use super::fixtures::{FORMATS, HIKE, sandbox_with, write_report};
use super::read::{csv_rows, pdf_image_count, visible_text};
use crate::support::{SMALL, Sandbox};

#[test]
fn a_users_picture_comes_in_as_pixels_and_never_as_markup() {
    let picture = r#"picture.neck = { name = "From the archive", component = "neck.crew", file = "neck.svg" }"#;
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30" onload="alert(1)"><circle r="20"/></svg>"#;
    let sandbox = Sandbox::new();
    sandbox.write("kb/kb.toml", format!("{picture}\n{SMALL}"));
    sandbox.write("kb/neck.svg", drawing);
    let arguments = "vest --kb kb --spec --pin vest.neck.crew";

    assert!(pdf_image_count(&write_report(&sandbox, arguments, "pdf")) > 0);

    let page = String::from_utf8(write_report(&sandbox, arguments, "html")).unwrap();
    assert!(page.contains("From the archive"));
    assert!(page.contains("data:image/png"));
    assert!(!page.contains("alert"));
}

#[test]
fn hostile_text_stays_text() {
    let sandbox = sandbox_with(&hostile_catalog());
    let documents = [
        HIKE,
        "hike --kb kb.toml --spec",
        "hike --kb kb.toml --models 2 --distance 1",
    ];

    for arguments in documents {
        for format in FORMATS {
            let file = write_report(&sandbox, arguments, format);
            assert_shown_as_written(&visible_text(&file, format), format);
        }
        assert_html_has_no_script(&sandbox.read("out.html"));
        assert_markdown_is_escaped(&sandbox.read("out.md"));
        assert_csv_has_no_formula(&sandbox.read("out.csv"));
        assert_workbook_has_no_formula(&sandbox.read("out.xlsx"));
    }
}

/// The small catalog, with names that mean something in HTML, Markdown, spreadsheets or terminals.
fn hostile_catalog() -> String {
    SMALL
        .replace("Hike", r#"<script>alert(1)</script> & \"q\""#)
        .replace("Slim cut", "=HYPERLINK(1);@SUM(2)")
        .replace(
            "Crew neck",
            r"a|b [x](http://e.test) `c` \u001b[2J\u0000\uffff",
        )
        .replace("Keys have to go somewhere.", r"-1+1\n# title")
        .replace("\"Vest\"", "\"'[Vest]:/\\\\*?'\"")
}

fn assert_shown_as_written(text: &str, format: &str) {
    assert!(text.contains("=HYPERLINK(1);"), "{format}: {text}");
    assert!(!text.contains(['\u{1b}', '\0']), "{format}");

    // Markdown is read back as its source, in which the title is escaped.
    if format != "md" {
        let title = "<script>alert(1)</script> & \"q\"";
        assert!(text.contains(title), "{format}: {text}");
    }
}

fn assert_html_has_no_script(file: &[u8]) {
    let source = std::str::from_utf8(file).unwrap();
    assert!(!source.contains("<script"));
}

fn assert_markdown_is_escaped(file: &[u8]) {
    let source = std::str::from_utf8(file).unwrap();
    for markup in ["<script", "a|b", "[x](", "`c`", "\n# title"] {
        assert!(!source.contains(markup), "{markup}");
    }
}

fn assert_csv_has_no_formula(file: &[u8]) {
    for cell in csv_rows(file).concat() {
        let is_number = cell.parse::<f64>().is_ok();
        // Some spreadsheets split a field at its semicolons.
        let has_formula = cell
            .split(';')
            .any(|part| part.starts_with(['=', '+', '-', '@']));
        assert!(is_number || !has_formula, "{cell}");
    }
}

/// A workbook is an archive of XML files, in which a formula is an element `<f>`.
fn assert_workbook_has_no_formula(file: &[u8]) {
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).unwrap();
    for index in 0..archive.len() {
        let xml = io::read_to_string(archive.by_index(index).unwrap()).unwrap();
        let tree = roxmltree::Document::parse(&xml).unwrap();
        assert!(tree.descendants().all(|node| !node.has_tag_name("f")));
    }
}
