//! What can be seen of a drawing: in braille, in pixels, in callouts and on sheets.

use kurbo::{Point, Rect};

use super::fixture::{SQUARE, Scripts, outfit};
use crate::catalog::colourway::Zone;
use crate::catalog::{Id, Rgb};
use crate::sketch::{Sketch, Sketcher, View};

fn braille(scripts: Scripts<'_>) -> String {
    scripts.front().braille(12, 6).to_string()
}

#[test]
fn braille_leaves_out_lines_that_are_covered_clipped_or_hidden() {
    let square = Scripts::base(SQUARE);
    let plain = braille(square);
    let line = "seam (0, 10) -- (9, 10)";
    assert_ne!(braille(square.first(line)), plain);

    let behind = format!("{line}, at -1");
    assert_eq!(braille(square.first(&behind)), plain);

    let patch = "fill box((0, 5), (9.5, 15))";
    assert_eq!(braille(square.first(line).second(patch)).len(), plain.len());

    let clipped = format!("{line}, in circle((0, 4), 2)");
    assert_eq!(braille(square.first(&clipped)), plain);

    // The lid is worn over the line, and either covers it or hides it.
    assert_eq!(braille(Scripts::base(line).lid(SQUARE)), plain);
    let hiding = format!("{SQUARE}, at -1\nhide box((0, 5), (12, 15))");
    assert_eq!(braille(Scripts::base(line).lid(&hiding)), plain);
}

#[test]
fn braille_fills_any_size_of_pane() {
    let sketch = Scripts::base(SQUARE).front();
    for (columns, rows) in [(0, 0), (1, 1), (0, 5), (24, 12), (300, 2)] {
        let drawn = sketch.braille(columns, rows).rows;
        assert_eq!(drawn.len(), usize::from(rows));
        assert!(drawn.iter().all(|row| row.len() == usize::from(columns)));
    }
}

#[test]
fn only_zones_and_components_that_show_are_reported() {
    // The first component is covered, and the second shows only from behind.
    let catalog = Scripts::base(SQUARE)
        .first("piece circle((5, 5), 2), colour trim, at -1")
        .second("if back and left: piece circle((5, 12), 2), colour contrast")
        .catalog();
    let sketcher = outfit(&catalog);
    let garment = Id::from("box");
    assert_eq!(sketcher.zones(&garment), [Zone::Body, Zone::Contrast]);

    let anchors = sketcher.anchors(&garment);
    assert_eq!(anchors.len(), 1);
    assert_eq!(anchors[0].component.as_str(), "part.second");
    assert!(anchors[0].at.distance(Point::new(-5.0, 12.0)) < 1.0);

    let numbered = sketcher.with_callouts(&garment, |_| Some(17)).unwrap();
    assert_eq!(numbered.svg().matches(">17</text>").count(), 1);
}

#[test]
fn a_close_up_frames_one_of_a_pair_that_lie_far_apart() {
    let catalog = Scripts::base("piece box((0, 0), (60, 150))")
        .first("seam circle((40, 100), 2)")
        .catalog();
    let sketcher = Sketcher::showing(&catalog, &"box.part.first".parse().unwrap());

    let close_up = sketcher.preview().unwrap().close_up();
    assert_eq!(close_up.frame.round(), Rect::new(18.0, 78.0, 62.0, 122.0));
}

#[test]
fn a_zone_takes_its_colour_in_the_pixels() {
    let catalog = Scripts::base(SQUARE).catalog();
    let colours = [("box".into(), [("body".into(), Rgb(200, 30, 90))].into())].into();
    let sketcher = outfit(&catalog).colours(Some(&colours));

    let image = sketcher
        .flat(&"box".into(), View::Front)
        .unwrap()
        .image(52, 90);
    assert_eq!(image.dimensions(), (52, 52));
    assert_eq!(image[(26, 26)].0, [200, 30, 90, 255]);
    assert_eq!(image[(1, 1)].0, [255; 4]);
}

#[test]
fn captions_stay_text() {
    let caption = "<b>&\"Юбка\"\u{1b}\u{ffff}";
    let cell = (caption.into(), Scripts::base(SQUARE).front());
    let svg = Sketch::sheet(vec![cell], 3).svg();

    let document = roxmltree::Document::parse(&svg).unwrap();
    let text: String = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert_eq!(text, "<b>&\"Юбка\"\u{fffd}\u{fffd}");
}

#[test]
fn a_wide_sheets_captions_are_whole_and_of_one_size() {
    let captions = ["fit.semi", "shoulder.sleeveless", "neckline.sweetheart"].repeat(5);
    let wide = Scripts::base("piece (0, 0) -- (50, 0) -- (50, 50) -- (0, 50)").front();
    let cells = captions
        .iter()
        .map(|&caption| (caption.to_owned(), wide.clone()));
    let labels = Sketch::sheet(cells.collect(), 15).labels;

    let texts: Vec<_> = labels.iter().map(|label| &label.text).collect();
    assert_eq!(texts, captions);
    for label in &labels {
        assert!((label.size - labels[0].size).abs() < 1e-6);
    }
}
