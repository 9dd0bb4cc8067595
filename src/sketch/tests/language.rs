//! What scripts draw, and how their mistakes are reported.

use kurbo::Rect;

use super::fixture::{SQUARE, Scripts, outfit};
use crate::sketch::{Sketch, View, mistakes};

/// The box around each mark that a script drew, in whole centimetres.
fn bounds(sketch: &Sketch) -> Vec<Rect> {
    sketch
        .marks
        .iter()
        .filter(|mark| mark.pen.is_some() && mark.is_drawn())
        .map(|mark| mark.bounds().round())
        .collect()
}

#[test]
fn later_definitions_win_everywhere_if_their_conditions_hold() {
    let sketch = Scripts::base("drop = 10\nwide(n) = n\npiece (0, 0) -- (wide(5), 0) -- (0, drop)")
        .first("drop += 5\nwide(n) = old(n) * 2")
        .second("if has(part.first): drop = old * 2\nif back or on(lid): drop = 1")
        .front();
    assert_eq!(bounds(&sketch), [Rect::new(-10.0, 0.0, 10.0, 30.0)]);
}

#[test]
fn a_name_that_no_block_defines_is_the_drawings_own() {
    let sketch = Scripts::base("")
        .first("tip = (3, 1)\nif left: seam (0, 0) -- tip")
        .second("tip = (7, 1)\nif left: seam (0, 0) -- tip")
        .front();
    let right_ends: Vec<_> = bounds(&sketch).iter().map(|seam| seam.x1).collect();
    assert_eq!(right_ends, [3.0, 7.0]);
}

#[test]
fn the_wearers_left_is_on_the_right_of_a_front_and_the_left_of_a_back() {
    let catalog = Scripts::base("if left: seam (2, 0) -- (4, 9)").catalog();
    let front = outfit(&catalog).together(View::Front).unwrap();
    let back = outfit(&catalog).together(View::Back).unwrap();
    assert_eq!(bounds(&front)[0].x0, 2.0);
    assert_eq!(bounds(&back)[0].x1, -2.0);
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
        let sketch = Scripts::base(SQUARE).first(script).front();
        let message = sketch.mistakes()[0].to_string();
        assert!(message.starts_with("drawing.part.first"), "{message}");
        assert!(message.contains(cause), "{message}");
        assert_eq!(bounds(&sketch).len(), 1, "{script}");
    }
}

#[test]
fn checking_finds_what_no_preview_reaches() {
    let base = format!("hem_y = 20\nframe = box((-12, -1), (12, 21))\n{SQUARE}");
    let catalog = Scripts::base(&base)
        .first("if has(part.second): seam (0, hem_x)\nif has(part.secnod): seam (0, 0)")
        .second("if on(box): seam (0, 0) -- (0, 40)")
        .lid("hem_y = 1")
        .catalog();

    let messages: Vec<_> = mistakes(&catalog).iter().map(ToString::to_string).collect();
    assert_eq!(
        messages,
        [
            "drawing.part.first.script: unknown component `part.secnod`; did you mean `part.second`?",
            "drawing.part.first.script: line 1 of the script: `hem_x` is not defined; did you mean `hem_y`?",
            "drawing.part.second.script: line 1 of the script: the layer leaves the `frame`",
        ]
    );
}

#[test]
fn a_syntax_mistake_names_the_line_of_its_file() {
    let mistakes = Scripts::base("a = 1\nseam a --").load().unwrap_err();
    let message = mistakes.to_string();
    assert!(message.starts_with("kb.toml:13:1:"), "{message}");
    assert!(message.contains("seam a --"), "{message}");
}

#[test]
fn damaged_scripts_never_panic() {
    let whole = "p = (3, 4) {90} .. (5, 9) .. (0, 12) -- (0, 0)\n\
        w(n) = wave(p, n, 0.5) & scallop(p, 3, 1)\n\
        for t, i in 3: piece ribbon(part(p, t, 2), 1, i, 0), in rounded(close(p), 2), at i\n\
        stitch offset(mix(p, w(2), 0.5), 1) -- at(p, meet(p, mirror(p)), 1) .. above(p, 5)\n\
        weave (1, 2): fold below(p * 0, 0)";
    let letters: Vec<char> = "0919(),.-{}:= \nя\"#&".chars().collect();
    let mut random = fastrand::Rng::with_seed(4);
    let mut drawn = 0;

    for _ in 0..400 {
        // Insert or replace one character.
        let mut script: Vec<char> = whole.chars().collect();
        let start = random.usize(..script.len());
        let end = start + random.usize(..2);
        script.splice(start..end, random.choice(&letters).copied());

        let Ok(catalog) = Scripts::base(&String::from_iter(script)).load() else {
            continue;
        };
        if let Ok(sketch) = outfit(&catalog).flats() {
            assert!(roxmltree::Document::parse(&sketch.svg()).is_ok());
            drawn += sketch.braille(10, 1).rows.len();
        }
    }
    assert!(drawn > 50, "{drawn}");
}
