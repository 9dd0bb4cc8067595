//! `croquis sketch`: what it draws, in which formats, and what it refuses.

use std::ops::RangeInclusive;

use crate::support::Sandbox;

/// The braille characters that have at least one dot.
const BRAILLE: RangeInclusive<char> = '\u{2801}'..='\u{28ff}';

/// The SVG that `croquis sketch` draws with these arguments.
fn sketch_svg(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.ok(&format!("sketch {arguments} -o out.svg"));
    sandbox.read_text("out.svg")
}

#[test]
fn a_brief_is_drawn_as_svg_png_or_braille() {
    let sandbox = Sandbox::new();

    let svg = sketch_svg(&sandbox, "first-blouse --callouts --colour body=#123456");
    assert!(roxmltree::Document::parse(&svg).is_ok());
    assert!(svg.contains("fill=\"#123456\""));
    assert!(svg.contains(">1</text>"), "the first callout is missing");

    sandbox.ok("sketch first-blouse --figure --width 120 -o out.PNG");
    let png = image::load_from_memory(&sandbox.read("out.PNG")).unwrap();
    assert_eq!(png.width(), 120);
    assert!(png.height() > 240);

    let text = sandbox.ok("sketch first-blouse");
    assert!(text.contains(|c| BRAILLE.contains(&c)));
}

#[test]
fn the_manuals_collar_is_imported_and_drawn() {
    // The collar is the manual's first block of TOML.
    let manual = include_str!("../../docs/drawing.md");
    let (_, from_collar) = manual.split_once("```toml\n").unwrap();
    let (collar, _) = from_collar.split_once("```").unwrap();

    let sandbox = Sandbox::new();
    sandbox.write("collar.toml", collar);
    sandbox.ok("import collar.toml");

    let run = sandbox.run("sketch --components blouse --group collar -o out.svg");
    assert_eq!(run.code, 0);
    assert_eq!(run.err, "");
    assert!(sandbox.read_text("out.svg").contains("collar.puritan"));
}

/// A knowledge base whose `thing` is one seam, 100 to 900 wide. A rule allows only 100 and 200.
fn seam_in_nine_sizes() -> String {
    let mut kb = String::new();
    kb += "[block.any]\nassortments = ['thing']\nscript = 'seam (0, 0) -- (size, 9)'\n";
    kb += "[assortment.thing]\ngroups = ['size']\n[group.size]\n";
    for size in 1..=9 {
        kb += &format!("[component.size.s{size}]\n");
        kb += &format!("[drawing.size.s{size}]\nscript = 'size = {size}00'\n");
    }
    kb += "[rule.small]\nassortments = ['thing']\nrequire = 'size.s1 or size.s2'\n";
    kb
}

#[test]
fn random_variants_differ_and_come_out_the_same_each_time() {
    let sandbox = Sandbox::new();
    sandbox.write("kb.toml", seam_in_nine_sizes());

    let arguments = "thing --random 12 --front --columns 1 --kb kb.toml";
    let sheet = sketch_svg(&sandbox, arguments);
    assert_eq!(sheet, sketch_svg(&sandbox, arguments));

    // Centred on a sheet as wide as the larger size, the two valid sizes end at these places.
    assert!(sheet.contains("viewBox=\"0 0 406 "));
    assert!(sheet.contains("L303 "));
    assert!(sheet.contains("L403 "));
}

#[test]
fn an_estimated_measure_is_marked_on_the_sheet() {
    let sandbox = Sandbox::new();
    let body = "[body.anna]\nmm = { height = 1700, bust = 900 }";
    sandbox.write("anna.toml", body);
    sandbox.ok("import anna.toml");

    let arguments = "--components skirt --group rise --body anna";
    assert!(sketch_svg(&sandbox, arguments).contains("Drawn from estimates of"));

    let estimated = sandbox.json(&format!("sketch {arguments}"))["estimated"].to_string();
    assert!(estimated.contains("\"hip\""), "{estimated}");
    assert!(!estimated.contains("\"bust\""), "{estimated}");
}

#[test]
fn what_cannot_be_drawn_is_refused_and_writes_nothing() {
    // The small knowledge base has no drawings.
    let sandbox = Sandbox::with_small_file();
    let briefs = sandbox.json("list briefs --kb small.toml");
    let brief = briefs[0]["id"].as_str().unwrap();
    let without_drawings = format!("{brief} --kb small.toml -o out.svg");

    let cases = [
        (without_drawings.as_str(), 1, "nothing to draw"),
        (
            "--measures --kb small.toml -o out.svg",
            1,
            "nothing to draw",
        ),
        ("first-blouse -o out.gif", 2, ".svg or .png"),
        ("first-blouse --limit cost=1 -o out.svg", 3, ""),
        (
            "--components blouse --group colar -o out.svg",
            1,
            "did you mean `collar`",
        ),
        (
            "--components blouse --colour bodi=#123456 -o out.svg",
            1,
            "did you mean `body`",
        ),
    ];
    for (arguments, code, cause) in cases {
        let run = sandbox.run(&format!("sketch {arguments}"));
        run.assert_failed(code, cause);
        assert!(!sandbox.path("out.svg").exists());
    }
}
