//! The trade-off: a Pareto front as a chart, and a comparison of its points.

use super::comparison::comparison;
use crate::catalog::heading_with_unit;
use crate::design::quality::Comparison;
use crate::model::{Figure, Variant};
use crate::report::art::Art;
use crate::report::document::{Block, Card, Document, Gallery, Section};
use crate::sketch::Sketch;

/// `front` runs from left to right, and `compared` holds some or all of its points.
pub fn tradeoff(
    front: &[Variant],
    figures: [Figure; 2],
    compared: &Comparison,
    differences_only: bool,
) -> Document {
    let (profiles, task) = (&compared.profiles, &compared.profiles[0].task);
    let point = |(point, number): (&Variant, usize)| {
        let is_compared = profiles.iter().any(|profile| profile.variant == *point);
        let label = if is_compared {
            number.to_string()
        } else {
            String::new()
        };
        (figures.map(|figure| point.figure(figure).to_f64()), label)
    };
    let points: Vec<_> = front.iter().zip(1..).map(point).collect();
    let [across, up] =
        figures.map(|own| heading_with_unit(task.figure_title(own), task.figure_unit(own)));
    // Plain text shows the chart without its scales.
    let [wide, high] = figures.map(|figure| {
        let all = || front.iter().map(|point| point.figure(figure));
        let (least, most) = (
            all().min().unwrap_or_default(),
            all().max().unwrap_or_default(),
        );
        let places = least.places().max(most.places());
        format!(
            "{} from {least:.places$} to {most:.places$}",
            task.figure_title(figure)
        )
    });
    let mut lines = vec![format!(
        "{wide} across, and {high} up. No variant beats a point on both."
    )];
    if profiles.len() < front.len() {
        let (some, all) = (profiles.len(), front.len());
        lines[0] += &format!(" The {some} numbered points of the {all} are compared below.");
    }
    let card = Card {
        art: vec![Art::Sketch(Sketch::chart([&across, &up], &points))],
        title: format!(
            "{} against {}",
            task.figure_title(figures[0]),
            task.figure_title(figures[1])
        ),
        lines,
        ..Card::default()
    };
    let chart = Gallery {
        cards: vec![card],
        across: 1,
        height: 200.0,
        one_scale: false,
    };
    let mut document = Document {
        kind: "Trade-off",
        ..comparison(compared, differences_only)
    };
    document.sections.insert(
        0,
        Section {
            title: String::new(),
            blocks: vec![Block::Gallery(chart)],
        },
    );
    document
}
