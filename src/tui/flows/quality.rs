//! The page with a design's quality profile.

use ratatui::text::Span;

use crate::catalog::Kind;
use crate::design::colour::harmony_of;
use crate::design::quality::{Gauge, Profile, Tightness};
use crate::model::Task;
use crate::printable::capitalised;
use crate::tui::app::App;
use crate::tui::dialog::Page;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::rounded;
use crate::tui::ui::theme::{BAD, MUTED, PLAIN, WARN};

const MIN_LABEL_WIDTH: usize = 8;
const MAX_LABEL_WIDTH: usize = 20;

/// Works out the profile of the selected design in the background, and then shows it.
pub fn show(app: &mut App) -> Result<(), String> {
    let design = app.selected_design()?;
    app.run_in_background("Working out the quality profile", move |_| {
        let title = format!("Quality of {}", design.name());
        let text = describe(&design.profile());
        Ok(move |app: &mut App| app.open(Page::new(title, text)))
    });
    Ok(())
}

fn describe(profile: &Profile) -> Prose {
    let title_widths = profile
        .gauges
        .iter()
        .map(|gauge| Span::raw(&gauge.title).width());
    let label_width = title_widths
        .max()
        .unwrap_or(0)
        .clamp(MIN_LABEL_WIDTH, MAX_LABEL_WIDTH);

    let mut prose = Prose::default();
    for caveat in &profile.caveats {
        prose.item(Span::styled("! ", WARN), capitalised(caveat), WARN);
    }
    add_scores(&mut prose, profile, label_width);
    add_breaches(&mut prose, profile);

    prose.heading("Resources and indicators");
    for gauge in &profile.gauges {
        add_gauge(&mut prose, &profile.task, gauge, label_width);
    }

    if !profile.ties.is_empty() {
        prose.heading("Coherence of the outfit");
    }
    for tie in &profile.ties {
        let text = format!("keeps {} of {} rules", tie.kept, tie.rules);
        prose.labelled(&capitalised(&tie.kind), label_width, text);
    }
    prose
}

/// The penalty, the score, and the harmony of each colourway.
fn add_scores(prose: &mut Prose, profile: &Profile, label_width: usize) {
    let penalty = match profile.proof() {
        Some(proof) => format!("{}, {proof}", profile.penalty),
        None => profile.penalty.to_string(),
    };
    prose.labelled("Penalty", label_width, penalty);

    if let Some(score) = profile.score {
        let total = profile.task.total_weight();
        let text = format!("{score} of {total}, the weight of the soft rules kept");
        prose.labelled("Score", label_width, text);
    }

    for colourway in &profile.colourways {
        if let Some(harmony) = harmony_of(&profile.task.catalog, colourway) {
            let text = format!("{harmony:.2}, {}", colourway.name);
            prose.labelled("Harmony", label_width, text);
        }
    }
}

fn add_breaches(prose: &mut Prose, profile: &Profile) {
    if !profile.breaches.is_empty() {
        prose.heading("Broken soft rules");
    }

    for breach in &profile.breaches {
        let mut text = breach.why.clone();
        if let Some(garment) = &breach.garment {
            let garment = profile.task.catalog.title(Kind::Assortment, garment);
            text += &format!(" ({garment})");
        }
        let weight = Span::styled(format!("✗ {:<3} ", breach.weight), WARN);
        prose.item(weight, text, PLAIN);
    }
}

/// A figure against its bound. Below it go any remark, and the parts that add most to it.
fn add_gauge(prose: &mut Prose, task: &Task, gauge: &Gauge, label_width: usize) {
    let mut text = gauge.quantity(gauge.amount).to_string();
    if let Some(bound) = gauge.bound {
        let noun = if gauge.is_resource() {
            "limit"
        } else {
            "floor"
        };
        text += &format!(", {noun} {bound}");
    }
    prose.labelled(&gauge.title, label_width, text);

    let indent = Span::raw(" ".repeat(label_width + 1));
    if let Some(remark) = gauge.remark(task) {
        let is_missed = gauge.tightness == Tightness::Missed;
        prose.item(indent.clone(), remark, if is_missed { BAD } else { WARN });
    }

    let shares: Vec<_> = gauge
        .largest
        .iter()
        .map(|share| format!("{} {}", share.title, rounded(share.amount)))
        .collect();
    if !shares.is_empty() {
        prose.item(indent, shares.join(" · "), MUTED);
    }
}
