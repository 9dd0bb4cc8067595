//! `croquis sketch`.

use crate::support::{SMALL, Studio};

fn svg(studio: &Studio, line: &str) -> String {
    studio.ok(&format!("sketch {line} -o out.svg"));
    String::from_utf8(studio.read("out.svg")).unwrap()
}

#[test]
fn a_brief_is_drawn_as_svg_png_or_braille() {
    let studio = Studio::new();
    let keyed = svg(&studio, "first-blouse --callouts --colour body=#123456");
    assert!(roxmltree::Document::parse(&keyed).is_ok());
    assert!(keyed.contains("fill=\"#123456\"") && keyed.contains(">1</text>"));
    studio.ok("sketch first-blouse --figure --width 120 -o out.PNG");
    let picture = image::load_from_memory(&studio.read("out.PNG")).unwrap();
    assert!(picture.width() == 120 && picture.height() > 240);
    assert!(
        studio
            .ok("sketch first-blouse")
            .contains(|c| ('\u{2801}'..='\u{28ff}').contains(&c))
    );
}

#[test]
fn the_manuals_collar_is_imported_and_drawn() {
    let manual = include_str!("../../docs/drawing.md");
    let record = manual
        .split("```toml\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let studio = Studio::new();
    studio.write("collar.toml", record).ok("import collar.toml");
    let run = studio.run("sketch --components blouse --group collar -o out.svg");
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    assert!(
        String::from_utf8(studio.read("out.svg"))
            .unwrap()
            .contains("collar.puritan")
    );
}

#[test]
fn random_variants_differ_and_come_out_the_same_each_time() {
    let script = "[block.any]\nassortments = ['thing']\nscript = 'seam (0, 0) -- (size, 9)'\n";
    let mut kb = format!("{script}[assortment.thing]\ngroups = ['size']\n[group.size]\n");
    for n in 1..=9 {
        kb += &format!("[component.size.s{n}]\n[drawing.size.s{n}]\nscript = 'size = {n}00'\n");
    }
    kb += "[rule.small]\nassortments = ['thing']\nrequire = 'size.s1 or size.s2'\n";
    let studio = Studio::new();
    studio.write("kb.toml", kb);
    let sheet = svg(
        &studio,
        "thing --random 12 --front --columns 1 --kb kb.toml",
    );
    assert_eq!(
        sheet,
        svg(
            &studio,
            "thing --random 12 --front --columns 1 --kb kb.toml"
        )
    );
    // Centred on a sheet as wide as the larger size, the two valid sizes end at these places.
    assert!(
        sheet.contains("viewBox=\"0 0 406 ") && sheet.contains("L303 ") && sheet.contains("L403 ")
    );
}

#[test]
fn an_estimated_measure_is_marked_on_the_sheet() {
    let studio = Studio::new();
    studio
        .write(
            "anna.toml",
            "[body.anna]\nmm = { height = 1700, bust = 900 }",
        )
        .ok("import anna.toml");
    let line = "--components skirt --group rise --body anna";
    assert!(svg(&studio, line).contains("Drawn from estimates of"));
    let estimated = studio.json(&format!("sketch {line}"))["estimated"].to_string();
    assert!(
        estimated.contains("\"hip\"") && !estimated.contains("\"bust\""),
        "{estimated}"
    );
}

#[test]
fn what_cannot_be_drawn_is_refused_and_writes_nothing() {
    let studio = Studio::new();
    studio.write("small.toml", SMALL);
    let brief = studio.json("list briefs --kb small.toml")[0]["id"]
        .as_str()
        .unwrap()
        .to_owned();
    let cases = [
        (
            &*format!("{brief} --kb small.toml -o out.svg"),
            1,
            "nothing to draw",
        ),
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
    for (line, code, cause) in cases {
        let run = studio.run(&format!("sketch {line}"));
        assert!(
            run.code == code && run.err.contains(cause),
            "{line}: {run:?}"
        );
        assert!(!studio.path("out.svg").exists());
    }
}
