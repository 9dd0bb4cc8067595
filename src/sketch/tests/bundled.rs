//! The bundled drawings, checked as a whole.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::catalog::{Amount, Body, Catalog, ComponentName, Id, Mistake};
use crate::formats::text::{Sources, load};
use crate::sketch::check::DrawingChecker;
use crate::sketch::sketcher::Finished;
use crate::sketch::view::Presentation;
use crate::sketch::{Sketcher, View, measure_diagram, mistakes, offered, undrawn};

static BUNDLED: LazyLock<Catalog> = LazyLock::new(|| load(&Sources::bundled()).unwrap());

fn assert_no_mistakes(mistakes: &[Mistake]) {
    let messages: Vec<_> = mistakes.iter().map(ToString::to_string).collect();
    assert!(messages.is_empty(), "{}", messages.join("\n"));
}

/// A plain garment with this component.
fn showing(name: &str) -> Sketcher<'static> {
    Sketcher::showing(&BUNDLED, &name.parse().unwrap())
}

#[test]
fn every_visible_component_has_a_drawing_without_mistakes() {
    assert_eq!(undrawn(&BUNDLED), []);
    assert_no_mistakes(&mistakes(&BUNDLED));
}

fn component_name(garment: &Id, component: &Id) -> ComponentName {
    ComponentName {
        garment: garment.clone(),
        component: component.clone(),
    }
}

/// What to compare a component with, if even a plain garment has one of its group. That is the
/// next one of the group, where the first follows the last.
fn replacement_for(garment: &Id, component: &Id) -> Option<ComponentName> {
    let is_required = BUNDLED.groups[component.group()].choose.least > 0;
    let is_plain = BUNDLED
        .blocks
        .values()
        .any(|block| block.shown_with.contains(component));
    if !is_required && !is_plain {
        return None;
    }

    let group: Vec<&Id> = offered(&BUNDLED, garment)
        .filter(|id| id.group() == component.group())
        .collect();
    let index = group.iter().position(|&id| id == component).unwrap();
    Some(component_name(garment, group[(index + 1) % group.len()]))
}

fn flat_svg(garment: &Id, components: &[ComponentName], view: View) -> String {
    let sketcher = Sketcher::new(&BUNDLED, &[], components);
    sketcher.flat(garment, view).unwrap().svg()
}

#[test]
fn each_visible_component_changes_the_drawing() {
    let mut seen = HashSet::new();
    for garment in BUNDLED.assortments.keys() {
        for id in offered(&BUNDLED, garment) {
            let is_new = seen.insert(id);
            if !is_new || BUNDLED.groups[id.group()].hidden {
                continue;
            }

            // The component that a design shows is its last.
            let with = Sketcher::showing(&BUNDLED, &component_name(garment, id)).components;
            let mut without = with.clone();
            without.pop();
            without.extend(replacement_for(garment, id));

            let differs = View::BOTH
                .into_iter()
                .any(|view| flat_svg(garment, &with, view) != flat_svg(garment, &without, view));
            assert!(differs, "{garment}.{id} changes nothing");
        }
    }
}

#[test]
fn layers_stay_inside_the_frame_for_every_body() {
    let saved: Vec<_> = BUNDLED.variants.values().collect();
    assert!(saved.len() >= 12);

    let mut checker = DrawingChecker::default();
    for (index, body) in BUNDLED.bodies.values().enumerate() {
        // Each body takes a different third of the saved designs.
        for variant in saved.iter().skip(index % 3).step_by(3) {
            let garments = variant.garments();
            let sketcher = Sketcher::new(&BUNDLED, &garments, &variant.components).body(Some(body));
            for garment in &garments {
                let mut drawable = sketcher.drawable(garment);
                checker.check_both_views(&drawable);
                drawable.presentation = Presentation::Worn;
                checker.check_view(&drawable, View::Front);
            }
        }
    }
    assert_no_mistakes(&checker.into_mistakes());
}

fn height_of_dress(length: &str) -> f64 {
    let sketcher = showing(&format!("dress.length.{length}"));
    sketcher.together(View::Front).unwrap().frame.height()
}

fn width_of_skirt(body: &str) -> f64 {
    let sketcher = showing("skirt.length.knee").body(Some(&BUNDLED.bodies[body]));
    sketcher.together(View::Front).unwrap().frame.width()
}

#[test]
fn a_longer_length_draws_a_longer_garment_and_a_larger_body_a_wider_one() {
    let heights = ["mini", "above-knee", "knee", "midi", "maxi", "floor"].map(height_of_dress);
    assert!(heights.is_sorted_by(|a, b| a + 3.0 < *b), "{heights:?}");

    let widths = ["164-84", "164-96", "164-112"].map(width_of_skirt);
    assert!(widths.is_sorted_by(|a, b| a + 1.0 < *b), "{widths:?}");
}

#[test]
fn finished_measurements_are_the_body_plus_ease() {
    let sketcher = showing("blouse.fit.close").body(Some(&BUNDLED.bodies["164-96"]));
    let bust = Finished {
        name: "Bust".into(),
        mm: 1000,
    };
    assert!(sketcher.finished(&"blouse".into()).contains(&bust));
}

/// The measures that are estimated to draw a blouse on the figure of this body.
fn estimated_measures(body: Option<&Body>) -> Vec<String> {
    let sketch = showing("blouse.fit.semi").body(body).figure().unwrap();
    assert_no_mistakes(sketch.mistakes());
    sketch.estimated().map(Id::to_string).collect()
}

#[test]
fn missing_measures_are_estimated_and_marked() {
    let mut body = Body::clone(&BUNDLED.bodies["164-96"]);
    assert!(estimated_measures(None).is_empty());
    assert!(estimated_measures(Some(&body)).is_empty());

    // A measure of zero counts as missing.
    body.mm.shift_remove("hip");
    body.mm.insert("wrist".into(), Amount::ZERO);
    assert_eq!(estimated_measures(Some(&body)), ["hip", "wrist"]);
}

#[test]
fn absurd_bodies_still_draw() {
    for mm in ["0.001", "1000000000"] {
        let mm: Amount = mm.parse().unwrap();
        let body = Body {
            mm: [("bust".into(), mm), ("height".into(), mm)].into(),
            ..Body::default()
        };

        if let Ok(sketch) = showing("coat.collar.storm").body(Some(&body)).figure() {
            assert!(roxmltree::Document::parse(&sketch.svg()).is_ok());
            assert_eq!(sketch.braille(20, 10).rows.len(), 10);
        }
    }
}

#[test]
fn every_measure_has_its_own_diagram_with_a_tape() {
    let mut earlier = Vec::new();
    for measure in BUNDLED.measures.keys() {
        let diagram = measure_diagram(&BUNDLED, measure, None)
            .unwrap()
            .braille(60, 40);
        assert!(diagram.rows.iter().flatten().any(|cell| cell.highlighted));
        assert!(!earlier.contains(&diagram));
        earlier.push(diagram);
    }
}

#[test]
fn a_preview_takes_the_side_that_shows_the_component() {
    let cases = [
        ("blouse.collar.bow", View::Front),
        ("coat.back.half-belt", View::Back),
    ];
    for (name, view) in cases {
        let sketcher = showing(name);
        assert_eq!(
            sketcher.preview(),
            sketcher.flat(&sketcher.garments()[0], view)
        );
    }
}
