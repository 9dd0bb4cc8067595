//! What the comparison, the spec sheet and the line sheet say.

use super::fixtures::{FORMATS, sandbox_with, write_report};
use super::read::{csv_rows, visible_text};
use crate::support::{SMALL, Sandbox};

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

/// The filled cells to the right of `label`, in the first row that has it.
fn cells_after<'a>(rows: &'a [Vec<String>], label: &str) -> Vec<&'a str> {
    for row in rows {
        if let Some(at) = row.iter().position(|cell| cell == label) {
            let cells = row[at + 1..].iter().map(String::as_str);
            return cells.filter(|cell| !cell.is_empty()).collect();
        }
    }
    panic!("no {label}");
}

/// The cell's number in millionths, which add up exactly.
fn millionths(cell: &str) -> Option<i64> {
    let number: f64 = cell.parse().ok()?;
    Some((number * 1e6).round() as i64)
}

fn is_total_row(row: &[String]) -> bool {
    let has_number = row.iter().any(|cell| millionths(cell).is_some());
    has_number && row.iter().any(|cell| cell == "Total")
}

/// Checks each table's totals against the rows above them, and returns how many it checked.
fn check_totals(rows: &[Vec<String>]) -> usize {
    let mut checked = 0;
    for table in rows.split(|row| row.iter().all(String::is_empty)) {
        let Some(at) = table.iter().position(|row| is_total_row(row)) else {
            continue;
        };

        for (column, cell) in table[at].iter().enumerate() {
            if let Some(total) = millionths(cell) {
                let above = table[..at].iter();
                let sum: i64 = above.filter_map(|row| millionths(&row[column])).sum();
                assert_eq!(sum, total, "{table:?}");
                checked += 1;
            }
        }
    }
    checked
}

#[test]
fn no_figure_is_rounded_and_parts_add_up_to_totals() {
    let sandbox = sandbox_with(PRICED);
    for format in FORMATS {
        let file = write_report(&sandbox, "tote --kb kb.toml --spec", format);
        let text = visible_text(&file, format);
        // 7.35 × 0.986 m + 0.375 × 15.25 min + 1.2
        assert!(text.contains("14.16585"), "{format}: {text}");
    }

    let rows = csv_rows(&sandbox.read("out.csv"));
    let canvas = cells_after(&rows, "Bag: Canvas");
    assert_eq!(canvas, ["0.986", "m", "7.35", "7.2471"]);
    assert_eq!(check_totals(&rows), 4);
}

#[test]
fn a_line_sheet_sets_the_kernel_apart_and_totals_the_models() {
    let sandbox = sandbox_with(SMALL);
    let arguments = "vest --kb kb.toml --models 3 --distance 2";
    let series = sandbox.json(&format!("series {arguments}"));
    let rows = csv_rows(&write_report(&sandbox, arguments, "csv"));

    let kernel = rows.iter().position(|row| row[0] == "Kernel").unwrap();
    assert_eq!(rows[kernel + 1][0], "Slim cut");

    let penalty = series["penalty"].to_string();
    let cost = series["resources"]["cost"].to_string();
    let least_distance = series["shared"]["least_distance"].to_string();
    assert_eq!(cells_after(&rows, "Total")[..2], [penalty, cost]);
    assert_eq!(cells_after(&rows, "Least distance"), [least_distance]);
    assert_eq!(check_totals(&rows), 4);

    let report = sandbox.json(&format!("report {arguments}"));
    assert_eq!(report["kernel"], series["kernel"]);
}

#[test]
fn a_bundled_spec_sheet_has_callouts_sizes_and_colourways() {
    let sandbox = Sandbox::new();
    let arguments =
        "--saved bow-blouse-and-pencil-skirt --spec --size 164-88,164-96 --colourways 1";
    let rows = csv_rows(&write_report(&sandbox, arguments, "csv"));
    assert!(check_totals(&rows) >= 10);
    assert!(cells_after(&rows, "Blouse, body")[0].contains('#'));

    // The blouse has some ease, and grows as the body does.
    let bust: Vec<f64> = cells_after(&rows, "Bust")
        .iter()
        .map(|cm| cm.parse().unwrap())
        .collect();
    assert!(bust[0] > 88.0, "{bust:?}");
    assert!((bust[1] - bust[0] - 8.0).abs() < 1.0, "{bust:?}");

    // The only texts in the drawings are the callouts' numbers.
    let page = String::from_utf8(write_report(&sandbox, arguments, "html")).unwrap();
    let callouts = page.matches("</text>").count();
    let numbered_parts = rows
        .iter()
        .filter(|row| row[0].parse::<u32>().is_ok())
        .count();
    assert!(numbered_parts > 8);
    assert_eq!(callouts, numbered_parts);
}

#[test]
fn a_catalog_without_drawings_bodies_or_colours_gets_no_empty_section() {
    let text = sandbox_with(SMALL).ok("report vest --kb kb.toml --spec");
    let lines: Vec<_> = text.lines().collect();
    let underlined: Vec<_> = lines
        .windows(2)
        .filter(|pair| pair[1].starts_with('═'))
        .map(|pair| pair[0])
        .collect();

    let titles = [
        "Spec sheet: vest",
        "Vest",
        "Quality profile",
        "What the figures mean",
    ];
    assert_eq!(underlined, titles);
}

/// The small catalog with the saved variant [`ROOMY`].
fn sandbox_with_roomy() -> Sandbox {
    sandbox_with(&format!("{SMALL}{ROOMY}"))
}

#[test]
fn a_comparison_of_differences_leaves_out_what_is_common() {
    let sandbox = sandbox_with_roomy();
    let differences = sandbox.ok("report vest --kb kb.toml --saved roomy --differences");
    assert!(differences.contains("Boxy cut"));
    assert!(!differences.contains("Common to all"));

    // All three variants break the same rule, of weight 2.
    let alike = sandbox.ok("report vest --kb kb.toml --pin vest.cut.boxy --differences");
    let row = alike
        .lines()
        .find(|line| line.contains("Broken by all"))
        .expect(&alike);
    let weights = row.split_whitespace().filter(|&word| word == "2");
    assert_eq!(weights.count(), 3, "{alike}");
}

#[test]
fn weights_decide_which_variant_ranks_first() {
    let sandbox = sandbox_with_roomy();
    for (weights, ranks) in [("penalty=1", [1, 2]), ("warmth=0 --rank minutes=5", [2, 1])] {
        let json = sandbox.json(&format!(
            "report vest --kb kb.toml --pin vest.edge.binding --saved roomy --rank {weights}"
        ));
        assert_eq!(json["variants"][0]["rank"], ranks[0]);
        assert_eq!(json["variants"][1]["rank"], ranks[1]);
    }
}

#[test]
fn a_saved_variant_keeps_its_figures_and_says_how_they_have_changed() {
    let sandbox = sandbox_with_roomy();
    let comparison = sandbox.ok("report vest --kb kb.toml --saved roomy");
    assert!(comparison.contains("Roomy"));
    assert!(comparison.contains("Cost was 4.75 and is now 5.3."));

    let sheet = sandbox.ok("report --kb kb.toml --saved roomy --spec");
    assert!(sheet.contains("Cost when saved"), "{sheet}");
    assert!(sheet.contains("Cost now"), "{sheet}");

    let json = sandbox.json("report --kb kb.toml --saved roomy");
    assert_eq!(json["variants"][0]["resources"]["cost"], 4.75);
}
