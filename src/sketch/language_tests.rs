//! The drawing language and the writers, on scripts that are small enough to work out by hand.

use kurbo::Rect;

use super::*;
use crate::catalog::{Catalog, ComponentName};
use crate::formats::text::{Sources, load};

/// A `box` whose base block and two components have these scripts, and a `lid` worn over it.
fn catalog([base, first, second, lid]: [&str; 4]) -> Result<Catalog, crate::catalog::Mistakes> {
    let text = format!(
        "[assortment]\nlid = {{ groups = ['part'], layer = 2 }}\nbox = {{ groups = ['part'] }}\n\
         [group.part]\nchoose = '0..'\n[component.part]\nfirst = {{}}\nsecond = {{}}\n\
         [block.base]\nassortments = ['box']\nscript = '''\n{base}\n'''\n\
         [block.lid]\nassortments = ['lid']\nscript = '''\n{lid}\n'''\n\
         [drawing.part.first]\nscript = '''\n{first}\n'''\n\
         [drawing.part.second]\nscript = '''\n{second}\n'''\n"
    );
    load(&Sources::text("kb.toml", &text))
}

fn design(catalog: &Catalog) -> Design<'_> {
    let names = ["box.part.second", "box.part.first"];
    let components: [ComponentName; 2] = names.map(|name| name.parse().unwrap());
    Design::new(catalog, &["lid".into(), "box".into()], &components)
}

fn front(scripts: [&str; 4]) -> Sketch {
    design(&catalog(scripts).unwrap())
        .together(View::Front)
        .unwrap()
}

fn bounds(sketch: &Sketch) -> Vec<Rect> {
    let drawn = sketch
        .marks
        .iter()
        .filter(|mark| mark.pen.is_some() && mark.is_drawn());
    drawn.map(|mark| mark.bounds().round()).collect()
}

const SQUARE: &str = "piece (0, 0) -- (10, 0) -- (10, 20) -- (0, 20)";

#[test]
fn later_definitions_win_everywhere_if_their_conditions_hold() {
    let base = "drop = 10\nwide(n) = n\npiece (0, 0) -- (wide(5), 0) -- (0, drop)";
    let first = "drop += 5\nwide(n) = old(n) * 2";
    let second = "if has(part.first): drop = old * 2\nif back or on(lid): drop = 1";
    assert_eq!(
        bounds(&front([base, first, second, ""])),
        [Rect::new(-10.0, 0.0, 10.0, 30.0)]
    );
}

#[test]
fn a_name_that_no_block_defines_is_the_drawings_own() {
    let [first, second] = [3, 7].map(|n| format!("tip = ({n}, 1)\nif left: seam (0, 0) -- tip"));
    let reach: Vec<_> = bounds(&front(["", &first, &second, ""]))
        .iter()
        .map(|b| b.x1)
        .collect();
    assert_eq!(reach, [3.0, 7.0]);
}

#[test]
fn the_wearers_left_is_on_the_right_of_a_front_and_the_left_of_a_back() {
    let catalog = catalog(["if left: seam (2, 0) -- (4, 9)", "", "", ""]).unwrap();
    let [front, back] = View::BOTH.map(|view| bounds(&design(&catalog).together(view).unwrap())[0]);
    assert_eq!((front.x0, back.x1), (2.0, -2.0));
}

#[test]
fn braille_leaves_out_lines_that_are_covered_clipped_or_hidden() {
    let braille = |scripts: [&str; 4]| front(scripts).braille(12, 6).to_string();
    let plain = braille([SQUARE, "", "", ""]);
    let line = "seam (0, 10) -- (9, 10)";
    assert_ne!(braille([SQUARE, line, "", ""]), plain);
    assert_eq!(braille([SQUARE, &format!("{line}, at -1"), "", ""]), plain);
    assert_eq!(
        braille([SQUARE, line, "fill box((0, 5), (9.5, 15))", ""]).len(),
        plain.len()
    );
    assert_eq!(
        braille([SQUARE, &format!("{line}, in circle((0, 4), 2)"), "", ""]),
        plain
    );
    assert_eq!(braille([line, "", "", SQUARE]), plain);
    let hiding = format!("{SQUARE}, at -1\nhide box((0, 5), (12, 15))");
    assert_eq!(braille([line, "", "", &hiding]), plain);
}

#[test]
fn braille_fills_any_size_of_pane() {
    let sketch = front([SQUARE, "", "", ""]);
    for (columns, rows) in [(0, 0), (1, 1), (0, 5), (24, 12), (300, 2)] {
        let drawn = sketch.braille(columns, rows).rows;
        assert!(
            drawn.len() == usize::from(rows)
                && drawn.iter().all(|row| row.len() == usize::from(columns))
        );
    }
}

#[test]
fn only_zones_and_components_that_show_are_reported() {
    let covered = "piece circle((5, 5), 2), colour trim, at -1";
    let behind = "if back and left: piece circle((5, 12), 2), colour contrast";
    let catalog = catalog([SQUARE, covered, behind, ""]).unwrap();
    assert_eq!(
        design(&catalog).zones(&"box".into()),
        [Zone::Body, Zone::Contrast]
    );
    let [anchor] = &design(&catalog).anchors(&"box".into())[..] else {
        panic!()
    };
    assert_eq!(anchor.component.as_str(), "part.second");
    assert!((anchor.at.0 + 5.0).hypot(anchor.at.1 - 12.0) < 1.0);
    let numbered = design(&catalog)
        .numbered(&"box".into(), |_| Some(17))
        .unwrap();
    assert_eq!(numbered.svg().matches(">17</text>").count(), 1);
}

#[test]
fn a_close_up_frames_one_of_a_pair_that_lie_far_apart() {
    let catalog = catalog([
        "piece box((0, 0), (60, 150))",
        "seam circle((40, 100), 2)",
        "",
        "",
    ])
    .unwrap();
    let shown = Design::showing(&catalog, &"box.part.first".parse().unwrap());
    assert_eq!(
        shown.preview().unwrap().close_up().frame.round(),
        Rect::new(18.0, 78.0, 62.0, 122.0)
    );
}

#[test]
fn a_zone_takes_its_colour_in_the_pixels() {
    let catalog = catalog([SQUARE, "", "", ""]).unwrap();
    let colours = [("box".into(), [("body".into(), Rgb(200, 30, 90))].into())].into();
    let image = design(&catalog)
        .colours(Some(&colours))
        .flat(&"box".into(), View::Front)
        .unwrap()
        .image(52, 90);
    assert_eq!(image.dimensions(), (52, 52));
    assert_eq!(
        (image[(26, 26)].0, image[(1, 1)].0),
        ([200, 30, 90, 255], [255; 4])
    );
}

#[test]
fn captions_stay_text() {
    let caption = "<b>&\"Юбка\"\u{1b}\u{ffff}";
    let svg = Sketch::sheet(vec![(caption.into(), front([SQUARE, "", "", ""]))], 3).svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    let text: String = texts.filter_map(|node| node.text()).collect();
    assert_eq!(text, "<b>&\"Юбка\"\u{fffd}\u{fffd}");
}

#[test]
fn a_wide_sheets_captions_are_whole_and_of_one_size() {
    let captions = ["fit.semi", "shoulder.sleeveless", "neckline.sweetheart"].repeat(5);
    let square = front(["piece (0, 0) -- (50, 0) -- (50, 50) -- (0, 50)", "", "", ""]);
    let cells = captions
        .iter()
        .map(|&caption| (caption.to_owned(), square.clone()));
    let labels = Sketch::sheet(cells.collect(), 15).labels;
    assert_eq!(
        labels.iter().map(|label| &label.text).collect::<Vec<_>>(),
        captions
    );
    assert!(
        labels
            .iter()
            .all(|label| (label.size - labels[0].size).abs() < 1e-6)
    );
}

#[test]
fn a_faulty_script_costs_its_own_layers_and_is_reported_with_its_line() {
    let cases = [
        (
            "a = 1\nseam (0, 0) -- nowhere",
            "line 2 of the script: `nowhere` is not defined",
        ),
        ("a = b\nb = a\nseam (a, 0)", "depends on itself"),
        ("f(n) = f(n + 1)\nseam (f(0), 0)", "too deeply"),
        ("motif m():\n  m()\n  m()\nm()", "too deeply"),
        (
            "for a in 500: for b in 500: for c in 500: let d = a",
            "too many steps",
        ),
        (
            "for a in 500: for b in 500: callout (a, b)",
            "too many layers",
        ),
        ("seam (1 / 0, 0)", "division by zero"),
        ("seam (sqrt(-1), 0)", "undefined"),
        (
            "f(p, n) = if(n, f(p -- p + (1, 1), n - 1), p)\nseam f((0, 0), 30)",
            "segments",
        ),
        (
            "seam circle(3, 1)",
            "in `circle`: expected a point, but this is a number",
        ),
        ("weave (0, 1): seam (0, 0)", "tile"),
    ];
    for (script, cause) in cases {
        let sketch = front([SQUARE, script, "", ""]);
        let said = sketch.mistakes()[0].to_string();
        assert!(
            said.starts_with("drawing.part.first") && said.contains(cause),
            "{said}"
        );
        assert_eq!(bounds(&sketch).len(), 1, "{script}");
    }
}

#[test]
fn checking_finds_what_no_preview_reaches() {
    let base = format!("hem_y = 20\nframe = box((-12, -1), (12, 21))\n{SQUARE}");
    let first = "if has(part.second): seam (0, hem_x)\nif has(part.secnod): seam (0, 0)";
    let catalog = catalog([
        &base,
        first,
        "if on(box): seam (0, 0) -- (0, 40)",
        "hem_y = 1",
    ])
    .unwrap();
    let said: Vec<_> = mistakes(&catalog).iter().map(ToString::to_string).collect();
    assert_eq!(
        said,
        [
            "drawing.part.first.script: unknown component `part.secnod`; did you mean `part.second`?",
            "drawing.part.first.script: line 1 of the script: `hem_x` is not defined; did you mean `hem_y`?",
            "drawing.part.second.script: line 1 of the script: the layer leaves the `frame`",
        ]
    );
}

#[test]
fn a_syntax_mistake_names_the_line_of_its_file() {
    let said = catalog(["a = 1\nseam a --", "", "", ""])
        .unwrap_err()
        .to_string();
    assert!(
        said.starts_with("kb.toml:13:1:") && said.contains("seam a --"),
        "{said}"
    );
}

#[test]
fn damaged_scripts_never_panic() {
    let whole = "p = (3, 4) {90} .. (5, 9) .. (0, 12) -- (0, 0)\nw(n) = wave(p, n, 0.5) & scallop(p, 3, 1)\n\
        for t, i in 3: piece ribbon(part(p, t, 2), 1, i, 0), in rounded(close(p), 2), at i\n\
        stitch offset(mix(p, w(2), 0.5), 1) -- at(p, meet(p, mirror(p)), 1) .. above(p, 5)\n\
        weave (1, 2): fold below(p * 0, 0)";
    let letters: Vec<char> = "0919(),.-{}:= \nя\"#&".chars().collect();
    let (mut random, mut drawn) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..400 {
        let mut script: Vec<char> = whole.chars().collect();
        let at = random.usize(..script.len());
        script.splice(at..at + random.usize(..2), random.choice(&letters).copied());
        let Ok(catalog) = catalog([&String::from_iter(script), "", "", ""]) else {
            continue;
        };
        if let Ok(sketch) = design(&catalog).flats() {
            assert!(roxmltree::Document::parse(&sketch.svg()).is_ok());
            drawn += sketch.braille(10, 1).rows.len();
        }
    }
    assert!(drawn > 50, "{drawn}");
}
