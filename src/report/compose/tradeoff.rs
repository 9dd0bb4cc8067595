//! The trade-off: a Pareto front as a chart, and a comparison of its points.

use super::comparison::comparison;
use crate::design::quality::{Comparison, Profile};
use crate::model::{Figure, Task, Variant};
use crate::report::art::Art;
use crate::report::document::{Block, Card, Document, Gallery, Section};
use crate::sketch::Sketch;

/// In points.
const CHART_HEIGHT: f32 = 200.0;

/// The comparison of `compared`, under a chart of `front`.
///
/// `figures` are the one that runs across the chart and the one that runs up. `front` is in order
/// from left to right, and `compared` holds some or all of its points.
pub fn tradeoff(
    front: &[Variant],
    figures: [Figure; 2],
    compared: &Comparison,
    differences_only: bool,
) -> Document {
    let gallery = Gallery {
        cards: vec![chart_card(front, figures, &compared.profiles)],
        across: 1,
        height: CHART_HEIGHT,
        one_scale: false,
    };
    let opening = Section {
        title: String::new(),
        blocks: vec![Block::Gallery(gallery)],
    };

    let mut document = comparison(compared, differences_only);
    document.kind = "Trade-off";
    document.sections.insert(0, opening);
    document
}

fn chart_card(front: &[Variant], figures: [Figure; 2], compared: &[Profile]) -> Card {
    let task = &compared[0].task;
    let [across, up] = figures;
    let title = format!(
        "{} against {}",
        task.figure_title(across),
        task.figure_title(up)
    );

    // Plain text shows the chart without its scales, so the caption gives their ranges.
    let mut caption = format!(
        "{} across, and {} up. No variant beats a point on both.",
        range_in_words(task, front, across),
        range_in_words(task, front, up)
    );
    if compared.len() < front.len() {
        caption += &format!(
            " The {} numbered points of the {} are compared below.",
            compared.len(),
            front.len()
        );
    }

    let art = vec![Art::Sketch(chart(front, figures, compared))];
    Card {
        lines: vec![caption],
        ..Card::new(title, art)
    }
}

/// The front as a chart, in which the points that are `compared` carry their numbers.
fn chart(front: &[Variant], figures: [Figure; 2], compared: &[Profile]) -> Sketch {
    let mut points = Vec::new();
    for (index, variant) in front.iter().enumerate() {
        let position = figures.map(|figure| variant.figure(figure).to_f64());
        let is_compared = compared.iter().any(|profile| profile.variant == *variant);
        let label = if is_compared {
            (index + 1).to_string()
        } else {
            String::new()
        };
        points.push((position, label));
    }

    let [across, up] = figures.map(|figure| compared[0].task.figure_heading(figure));
    Sketch::chart([&across, &up], &points)
}

/// Such as "Cost from 9.50 to 14.25".
fn range_in_words(task: &Task, front: &[Variant], figure: Figure) -> String {
    let amounts = front.iter().map(|variant| variant.figure(figure));
    let least = amounts.clone().min().unwrap_or_default();
    let most = amounts.max().unwrap_or_default();

    let title = task.figure_title(figure);
    let places = least.places().max(most.places());
    format!("{title} from {least:.places$} to {most:.places$}")
}
