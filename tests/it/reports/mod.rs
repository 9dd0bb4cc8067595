//! `croquis report`: each format is read back, and held against `croquis solve`.

mod read;

use std::io::{Cursor, Read};

use calamine::Data;
use serde_json::Value;

use self::read::{csv_rows, pdf_images, sheet_rows, visible};
use crate::support::{SMALL, Studio};

const FORMATS: [&str; 6] = ["txt", "md", "html", "pdf", "csv", "xlsx"];
const HIKE: &str = "hike --kb kb.toml --variants 3";

/// A price times a length, so that totals have five places.
const PRICED: &str = r#"format = 1
resource.cost = { name = "Cost", unit = "EUR", price_of = "cloth", rates = { minutes = 0.375 } }
resource.cloth = { name = "Cloth", unit = "m" }
resource.minutes = { name = "Time", unit = "min" }
assortment.bag = { name = "Bag", groups = ["size", "cloth", "strap"] }
group = { size = { role = "shape" }, cloth = {}, strap = {} }
component.size.large = { uses = { cloth = 0.875, minutes = 12.25 } }
component.cloth.canvas = { name = "Canvas", price = 7.35 }
component.strap.long = { uses = { cost = 1.2, cloth = 0.111, minutes = 3 } }
component.strap.short = { uses = { cost = -0.15, minutes = 2 } }
brief.tote = { garments = ["bag"], pin = ["bag.strap.long"] }
"#;

/// Saved when the boxy cut was cheaper.
const ROOMY: &str = r#"
[variant.roomy]
name = "Roomy"
components = ["vest.cut.boxy", "vest.neck.crew"]
penalty = 5
resources = { cost = 4.75, minutes = 10 }
"#;

fn studio(kb: &str) -> Studio {
    let studio = Studio::new();
    studio.write("kb.toml", kb);
    studio
}

fn written(studio: &Studio, line: &str, format: &str) -> Vec<u8> {
    studio.ok(&format!("report {line} -o out.{format}"));
    studio.read(&format!("out.{format}"))
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ')
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// The cells after the first that says `label`, in the first row that has one.
fn after<'a>(rows: &'a [Vec<String>], label: &str) -> Vec<&'a str> {
    let row = rows
        .iter()
        .find(|row| row.iter().any(|cell| cell == label))
        .unwrap_or_else(|| panic!("no {label}"));
    row.iter()
        .map(String::as_str)
        .skip_while(|&cell| cell != label)
        .skip(1)
        .filter(|cell| !cell.is_empty())
        .collect()
}

/// Checks each total against the rows above it, and counts the sums.
fn checked_sums(rows: &[Vec<String>]) -> usize {
    let millionths = |cell: &str| cell.parse::<f64>().ok().map(|n| (n * 1e6).round() as i64);
    let mut count = 0;
    for table in rows.split(|row| row.iter().all(String::is_empty)) {
        let is_total = |row: &Vec<String>| {
            row.iter().any(|cell| cell == "Total")
                && row.iter().any(|cell| millionths(cell).is_some())
        };
        let Some(at) = table.iter().position(is_total) else {
            continue;
        };
        for (column, total) in table[at]
            .iter()
            .enumerate()
            .filter_map(|(n, cell)| Some((n, millionths(cell)?)))
        {
            assert_eq!(
                table[..at]
                    .iter()
                    .filter_map(|row| millionths(&row[column]))
                    .sum::<i64>(),
                total,
                "{table:?}"
            );
            count += 1;
        }
    }
    count
}

#[test]
fn every_format_has_the_evaluators_figures_in_order() {
    let studio = studio(SMALL);
    let solved = studio.json(&format!("solve {HIKE}"));
    let row = |pointer: &str| -> Vec<f64> {
        solved["variants"]
            .as_array()
            .unwrap()
            .iter()
            .map(|v| v.pointer(pointer).and_then(Value::as_f64).unwrap())
            .collect()
    };
    // Which of several equally good variants come back is the solver's affair.
    let report = studio.json(&format!("report {HIKE}"));
    let (verdict, _) = report["ranking"]["why"]
        .as_str()
        .unwrap()
        .split_once(':')
        .unwrap();
    assert!(verdict.contains(" first"), "{verdict}");
    for format in FORMATS {
        let text = visible(&written(&studio, HIKE, format), format);
        for pointer in [
            "/penalty",
            "/resources/cost",
            "/resources/minutes",
            "/indicators/warmth",
        ] {
            assert!(
                numbers(&text).windows(3).any(|run| run == row(pointer)),
                "{format} lacks {pointer}: {text}"
            );
        }
        for words in [
            "Hike",
            "Variant 3",
            verdict,
            "Zipped pocket",
            "Keys have to go somewhere.",
            "Trimmings",
        ] {
            assert!(text.contains(words), "{format} lacks `{words}`: {text}");
        }
    }
}

#[test]
fn no_figure_is_rounded_and_parts_add_up_to_totals() {
    let studio = studio(PRICED);
    // 7.35 × 0.986 m + 0.375 × 15.25 min + 1.2
    for format in FORMATS {
        let text = visible(
            &written(&studio, "tote --kb kb.toml --spec", format),
            format,
        );
        assert!(text.contains("14.16585"), "{format}: {text}");
    }
    let rows = csv_rows(&studio.read("out.csv"));
    assert_eq!(
        after(&rows, "Bag: Canvas"),
        ["0.986", "m", "7.35", "7.2471"]
    );
    assert_eq!(checked_sums(&rows), 4);
}

#[test]
fn a_workbook_holds_numbers_as_numbers() {
    let rows = sheet_rows(&written(&studio(SMALL), HIKE, "xlsx"));
    let cost = rows.iter().find(|row| row[0] == "Cost, EUR").unwrap();
    assert_eq!(cost[1], Data::Float(11.3));
    assert!(cost[2..5].iter().all(|cell| matches!(cell, Data::Float(_))));
    assert!(
        !rows
            .concat()
            .iter()
            .any(|cell| matches!(cell, Data::String(text) if text.parse::<f64>().is_ok()))
    );
}

#[test]
fn a_line_sheet_sets_the_kernel_apart_and_totals_the_models() {
    let studio = studio(SMALL);
    let line = "vest --kb kb.toml --models 3 --distance 2";
    let series = studio.json(&format!("series {line}"));
    let rows = csv_rows(&written(&studio, line, "csv"));
    let kernel = rows.iter().position(|row| row[0] == "Kernel").unwrap();
    assert_eq!(rows[kernel + 1][0], "Slim cut");
    assert_eq!(
        after(&rows, "Total")[..2],
        [
            series["penalty"].to_string(),
            series["resources"]["cost"].to_string()
        ]
    );
    assert_eq!(
        after(&rows, "Least distance"),
        [series["shared"]["least_distance"].to_string()]
    );
    assert_eq!(checked_sums(&rows), 4);
    assert_eq!(
        studio.json(&format!("report {line}"))["kernel"],
        series["kernel"]
    );
}

#[test]
fn a_bundled_spec_sheet_has_callouts_sizes_and_colourways() {
    let studio = Studio::new();
    let line = "--saved bow-blouse-and-pencil-skirt --spec --size 164-88,164-96 --colourways 1";
    let rows = csv_rows(&written(&studio, line, "csv"));
    assert!(checked_sums(&rows) >= 10);
    let bust: Vec<f64> = after(&rows, "Bust")
        .iter()
        .map(|cm| cm.parse().unwrap())
        .collect();
    assert!(
        bust[0] > 88.0 && (bust[1] - bust[0] - 8.0).abs() < 1.0,
        "{bust:?}"
    );
    assert!(after(&rows, "Blouse, body")[0].contains('#'));

    let page = String::from_utf8(written(&studio, line, "html")).unwrap();
    let callouts = page.matches("</text>").count();
    let parts = rows
        .iter()
        .filter(|row| row[0].parse::<u32>().is_ok())
        .count();
    assert!(parts > 8);
    assert_eq!(callouts, parts);
}

#[test]
fn a_catalog_without_drawings_bodies_or_colours_gets_no_empty_section() {
    let text = studio(SMALL).ok("report vest --kb kb.toml --spec");
    let lines: Vec<_> = text.lines().collect();
    let titles: Vec<_> = lines
        .windows(2)
        .filter(|pair| pair[1].starts_with('═'))
        .map(|pair| pair[0])
        .collect();
    assert_eq!(
        titles,
        [
            "Spec sheet: vest",
            "Vest",
            "Quality profile",
            "What the figures mean"
        ]
    );
}

#[test]
fn a_pdf_has_its_paper_page_numbers_fonts_and_cyrillic() {
    let studio = studio(&SMALL.replace("Slim cut", "Прилегающий"));
    for (paper, size) in [("a4", [595.0, 842.0]), ("letter", [612.0, 792.0])] {
        let bytes = written(
            &studio,
            &format!("vest --kb kb.toml --variants 12 --paper {paper}"),
            "pdf",
        );
        let pdf = lopdf::Document::load_mem(&bytes).unwrap();
        let (pages, text) = (pdf.get_pages(), visible(&bytes, "pdf"));
        let media = pdf
            .get_dictionary(pages[&1])
            .unwrap()
            .get(b"MediaBox")
            .unwrap()
            .as_array()
            .unwrap();
        assert_eq!(
            [&media[2], &media[3]].map(|side| side.as_float().unwrap().round()),
            size
        );
        assert!(pages.len() > 1 && text.contains(&format!("Page 2 of {}", pages.len())));
        assert!(text.contains("Прилегающий") && text.contains("Variant 12"));
        assert!(
            pdf.objects
                .values()
                .any(|object| object.as_dict().is_ok_and(|font| font.has(b"FontFile2")))
        );
    }
}

#[test]
fn black_and_white_has_no_colour_and_drawings_stay_vectors() {
    let studio = Studio::new();
    let line = "--saved shirt-dress,wrap-dress --mono";
    let pdf = lopdf::Document::load_mem(&written(&studio, line, "pdf")).unwrap();
    let page = pdf
        .get_and_decode_page_content(pdf.get_pages()[&1])
        .unwrap();
    let inks: Vec<_> = page
        .operations
        .iter()
        .filter(|op| ["rg", "RG"].contains(&op.operator.as_str()))
        .collect();
    assert!(
        inks.len() > 20
            && inks
                .iter()
                .all(|op| op.operands.iter().all(|level| *level == op.operands[0]))
    );
    assert!(
        page.operations
            .iter()
            .filter(|op| op.operator == "c")
            .count()
            > 100
    );
    assert_eq!(pdf_images(&studio.read("out.pdf")), 0);
}

#[test]
fn a_users_picture_comes_in_as_pixels_and_never_as_markup() {
    let studio = Studio::new();
    let picture = r#"picture.neck = { name = "From the archive", component = "neck.crew", file = "neck.svg" }"#;
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30" onload="alert(1)"><circle r="20"/></svg>"#;
    studio
        .write("kb/kb.toml", format!("{picture}\n{SMALL}"))
        .write("kb/neck.svg", drawing);
    let line = "vest --kb kb --spec --pin vest.neck.crew";
    assert!(pdf_images(&written(&studio, line, "pdf")) > 0);
    let page = String::from_utf8(written(&studio, line, "html")).unwrap();
    assert!(
        page.contains("From the archive")
            && page.contains("data:image/png")
            && !page.contains("alert")
    );
}

#[test]
fn hostile_text_stays_text() {
    let hostile = SMALL
        .replace("Hike", r#"<script>alert(1)</script> & \"q\""#)
        .replace("Slim cut", "=HYPERLINK(1);@SUM(2)")
        .replace(
            "Crew neck",
            r"a|b [x](http://e.test) `c` \u001b[2J\u0000\uffff",
        )
        .replace("Keys have to go somewhere.", r"-1+1\n# title")
        .replace("\"Vest\"", "\"'[Vest]:/\\\\*?'\"");
    let studio = studio(&hostile);
    for line in [
        HIKE,
        "hike --kb kb.toml --spec",
        "hike --kb kb.toml --models 2 --distance 1",
    ] {
        for format in FORMATS {
            let text = visible(&written(&studio, line, format), format);
            assert!(text.contains("=HYPERLINK(1);"), "{format}: {text}");
            assert!(!text.contains(['\u{1b}', '\0']), "{format}");
            assert!(
                format == "md" || text.contains("<script>alert(1)</script> & \"q\""),
                "{format}: {text}"
            );
        }
        let text = |format: &str| String::from_utf8(studio.read(&format!("out.{format}"))).unwrap();
        assert!(!text("html").contains("<script"));
        assert!(
            ["<script", "a|b", "[x](", "`c`", "\n# title"]
                .iter()
                .all(|markup| !text("md").contains(markup))
        );
        for cell in csv_rows(&studio.read("out.csv"))
            .concat()
            .iter()
            .filter(|cell| cell.parse::<f64>().is_err())
        {
            assert!(
                cell.split(';')
                    .all(|piece| !piece.starts_with(['=', '+', '-', '@'])),
                "{cell}"
            );
        }
        let mut book = zip::ZipArchive::new(Cursor::new(studio.read("out.xlsx"))).unwrap();
        for index in 0..book.len() {
            let mut part = String::new();
            book.by_index(index)
                .unwrap()
                .read_to_string(&mut part)
                .unwrap();
            assert!(
                roxmltree::Document::parse(&part)
                    .unwrap()
                    .descendants()
                    .all(|node| !node.has_tag_name("f"))
            );
        }
    }
}

#[test]
fn differences_weights_and_saved_variants_shape_the_comparison() {
    let studio = studio(&format!("{SMALL}{ROOMY}"));
    let all = studio.ok("report vest --kb kb.toml --saved roomy");
    let differences = studio.ok("report vest --kb kb.toml --saved roomy --differences");
    assert!(
        all.contains("Roomy")
            && differences.contains("Boxy cut")
            && !differences.contains("Common to all")
    );
    for (weight, winner) in [("penalty=1", 0), ("warmth=0 --rank minutes=5", 1)] {
        let json = studio.json(&format!(
            "report vest --kb kb.toml --pin vest.edge.binding --saved roomy --rank {weight}"
        ));
        assert_eq!(json["variants"][winner]["rank"], 1);
        assert_eq!(json["variants"][1 - winner]["rank"], 2);
    }
    assert!(all.contains("Cost was 4.75 and is now 5.3."));
    let sheet = studio.ok("report --kb kb.toml --saved roomy --spec");
    assert!(
        sheet.contains("Cost when saved") && sheet.contains("Cost now"),
        "{sheet}"
    );
    let alike = studio.ok("report vest --kb kb.toml --pin vest.cut.boxy --differences");
    let row = alike
        .lines()
        .find(|line| line.contains("Broken by all"))
        .expect(&alike);
    assert_eq!(
        row.split_whitespace().filter(|&word| word == "2").count(),
        3,
        "{alike}"
    );
    assert_eq!(
        studio.json("report --kb kb.toml --saved roomy")["variants"][0]["resources"]["cost"],
        4.75
    );
}

#[test]
fn a_wrong_request_is_refused_and_writes_nothing() {
    let studio = studio(SMALL);
    for (line, code, words) in [
        ("hike -o out.docx", 2, ".pdf, .html"),
        ("hike --variants 13 -o out.pdf", 2, "up to 12"),
        ("hike --print -o out.html", 2, "only a .pdf or .txt"),
        ("hike --rank cots=1 -o out.pdf", 1, "cost"),
        ("hike --spec --size tall -o out.pdf", 1, "tall"),
        ("--saved gone -o out.pdf", 1, "gone"),
        ("hike -o nowhere/out.pdf", 1, "cannot write nowhere"),
        ("too-cheap -o out.pdf", 3, ""),
    ] {
        let run = studio.run(&format!("report --kb kb.toml {line}"));
        assert!(
            run.code == code && run.err.contains(words),
            "{line}: {run:?}"
        );
    }
    assert_eq!(std::fs::read_dir(studio.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn printing_passes_the_name_as_one_argument_or_says_what_is_missing() {
    use std::os::unix::fs::PermissionsExt;

    let studio = studio(SMALL);
    let name = "-a $(touch x); b.pdf";
    let print = || {
        let mut command = studio.command(&format!("report {HIKE} --print '--output={name}'"));
        let output = command.env("PATH", studio.path("bin")).output().unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    let (code, message) = print();
    assert!(
        code == Some(1) && message.contains("no command to print"),
        "{message}"
    );
    assert!(studio.read(name).starts_with(b"%PDF"));

    let install = |script: &str| {
        studio.write("bin/lpr", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(
            studio.path("bin/lpr"),
            std::fs::Permissions::from_mode(0o755),
        )
        .unwrap();
    };
    install(r#"printf '%s\n' "$@" > arguments"#);
    assert_eq!(print().0, Some(0));
    let whole = studio.path(name).canonicalize().unwrap();
    assert_eq!(
        studio.read("arguments"),
        format!("{}\n", whole.display()).as_bytes()
    );
    install("echo 'no default destination' >&2; exit 1");
    assert!(print().1.contains("`lpr` failed: no default destination"));
}
