//! The bundled drawings, checked as a whole.

use std::collections::HashSet;
use std::sync::{Arc, LazyLock};

use super::check::Findings;
use super::design::Finished;
use super::*;
use crate::catalog::{Amount, Body, Catalog, ComponentName};
use crate::formats::text::{Sources, load};

static BUNDLED: LazyLock<Arc<Catalog>> =
    LazyLock::new(|| Arc::new(load(&Sources::bundled()).unwrap()));

fn assert_none(mistakes: &[crate::catalog::Mistake]) {
    let found: Vec<_> = mistakes.iter().map(ToString::to_string).collect();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

fn showing(name: &str) -> Design<'static> {
    Design::showing(&BUNDLED, &name.parse().unwrap())
}

#[test]
fn every_visible_component_has_a_drawing_without_mistakes() {
    assert_eq!(undrawn(&BUNDLED), []);
    assert_none(&mistakes(&BUNDLED));
}

/// Against the same garment without it or, where even a plain garment has one of its group, with
/// the next instead.
#[test]
fn each_visible_component_changes_the_drawing() {
    let mut seen = HashSet::new();
    for garment in BUNDLED.assortments.keys() {
        let drawn = |components: &[ComponentName], view| {
            Design::new(&BUNDLED, &[], components)
                .flat(garment, view)
                .unwrap()
                .svg()
        };
        for id in offered(&BUNDLED, garment).filter(|id| seen.insert(*id)) {
            let group = &BUNDLED.groups[id.group()];
            if group.hidden {
                continue;
            }
            let name = |id: &Id| ComponentName {
                garment: garment.clone(),
                component: id.clone(),
            };
            let with = Design::showing(&BUNDLED, &name(id)).components;
            let mut without = with[..with.len() - 1].to_vec();
            let is_plain = BUNDLED
                .blocks
                .values()
                .any(|block| block.shown_with.contains(id));
            if group.choose.least > 0 || is_plain {
                let siblings = || offered(&BUNDLED, garment).filter(|s| s.group() == id.group());
                let next = siblings().chain(siblings()).skip_while(|s| *s != id).nth(1);
                without.push(name(next.unwrap()));
            }
            let differs = |view| drawn(&with, view) != drawn(&without, view);
            assert!(
                View::BOTH.into_iter().any(differs),
                "{garment}.{id} changes nothing"
            );
        }
    }
}

#[test]
fn layers_stay_inside_the_frame_for_every_body() {
    let mut found = Findings::default();
    let saved: Vec<_> = BUNDLED.variants.values().collect();
    assert!(saved.len() >= 12);
    // Each body takes a different third of the library.
    for (turn, body) in BUNDLED.bodies.values().enumerate() {
        for variant in saved.iter().skip(turn % 3).step_by(3) {
            let design = Design::new(&BUNDLED, &variant.garments(), &variant.components);
            let design = design.body(Some(body));
            for garment in design.garments() {
                let mut drawable = design.drawable(garment);
                View::BOTH
                    .into_iter()
                    .for_each(|view| found.draw(&drawable, view));
                drawable.presentation = view::Presentation::Worn;
                found.draw(&drawable, View::Front);
            }
        }
    }
    assert_none(&found.into_vec());
}

#[test]
fn a_longer_length_draws_a_longer_garment_and_a_larger_body_a_wider_one() {
    let size = |design: Design<'_>| design.together(View::Front).unwrap().size();
    let lengths = ["mini", "above-knee", "knee", "midi", "maxi", "floor"];
    let heights = lengths.map(|length| size(showing(&format!("dress.length.{length}"))).1);
    assert!(heights.is_sorted_by(|a, b| a + 3.0 < *b), "{heights:?}");
    let on = |body: &str| size(showing("skirt.length.knee").body(Some(&BUNDLED.bodies[body]))).0;
    assert!(on("164-84") + 1.0 < on("164-96") && on("164-96") + 1.0 < on("164-112"));
}

#[test]
fn finished_measurements_are_the_body_plus_ease() {
    let design = showing("blouse.fit.close").body(Some(&BUNDLED.bodies["164-96"]));
    assert!(design.finished(&"blouse".into()).contains(&Finished {
        name: "Bust".into(),
        mm: 1000
    }));
}

#[test]
fn missing_measures_are_estimated_and_marked() {
    let estimated = |body: Option<&Body>| -> Vec<String> {
        let sketch = showing("blouse.fit.semi").body(body).figure().unwrap();
        assert_none(sketch.mistakes());
        sketch.estimated().map(Id::to_string).collect()
    };
    let mut body = Body::clone(&BUNDLED.bodies["164-96"]);
    assert_eq!((estimated(None), estimated(Some(&body))), (vec![], vec![]));
    body.mm.shift_remove("hip");
    body.mm.insert("wrist".into(), Amount::ZERO);
    assert_eq!(estimated(Some(&body)), ["hip", "wrist"]);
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
    let diagram = |id: &Id| measure_diagram(&BUNDLED, id, None).unwrap().braille(60, 40);
    let diagrams: Vec<_> = BUNDLED.measures.keys().map(diagram).collect();
    for (index, diagram) in diagrams.iter().enumerate() {
        assert!(diagram.rows.iter().flatten().any(|cell| cell.highlighted));
        assert!(!diagrams[..index].contains(diagram));
    }
}

#[test]
fn a_preview_takes_the_side_that_shows_the_component() {
    for (name, view) in [
        ("blouse.collar.bow", View::Front),
        ("coat.back.half-belt", View::Back),
    ] {
        let design = showing(name);
        assert_eq!(design.preview(), design.flat(&design.garments()[0], view));
    }
}
