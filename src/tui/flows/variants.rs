//! What can be done with the variant under the cursor.

use ratatui::text::Span;

use super::briefs::{self, AfterSaving};
use crate::catalog::{Catalog, Kind};
use crate::design::colour::harmony_of;
use crate::design::quality::{Profile, Tightness};
use crate::studio::{Design, DesignSet, kernels, saving};
use crate::tui::app::App;
use crate::tui::dialog::{Page, Prompt, typed};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, MUTED, PLAIN, WARN};
use crate::tui::ui::{capitalised, rounded};

const SAVING_HELP: &str =
    "Saved variants are in the catalog, and can be compared, held and reported.";

/// Asks for a name, and saves the selected design under it.
pub fn save(app: &mut App) -> Result<(), String> {
    let design = app.selected_design()?;
    if design.saved.is_some() {
        return Err(format!("{} is already saved", design.name()));
    }
    save_design(app, design);
    Ok(())
}

fn save_design(app: &mut App, design: Design) {
    let title = "Save the variant as";
    let prompt = Prompt::new(title, SAVING_HELP, design.full_name(), move |app, name| {
        typed::check_name(name)?;
        let mut catalog = Catalog::clone(&app.history.catalog);
        saving::add_design(&mut catalog, &design, name);
        app.commit(format!("Saved {name}"), catalog)
    });
    app.open(prompt);
}

/// Asks for one name, and saves the models numbered after it. A single model gets no number.
pub fn save_models(app: &mut App, models: DesignSet) {
    if let [only] = models.designs.as_slice() {
        save_design(app, only.clone());
        return;
    }

    let title = "Save the models as";
    let prompt = Prompt::new(title, SAVING_HELP, briefs::title(app), move |app, name| {
        let mut catalog = Catalog::clone(&app.history.catalog);
        saving::add_set(&mut catalog, &models, name);
        app.commit(format!("Saved {name}"), catalog)
    });
    app.open(prompt);
}

/// Asks for a name, and saves the kernel of the selected design under it.
pub fn name_kernel(app: &mut App) -> Result<(), String> {
    let kernel = kernels::kernel_of(&app.selected_design()?);
    if kernel.components.is_empty() {
        return Err("The variant has no shape groups to make a kernel of".to_owned());
    }
    briefs::name_kernel(app, kernel, AfterSaving::LeaveBrief);
    Ok(())
}

pub fn show_quality(app: &mut App) -> Result<(), String> {
    let design = app.selected_design()?;
    app.run_in_background("Working out the quality profile", move |_| {
        let prose = quality(&design.profile());
        Ok(
            move |app: &mut App| {
                app.open(Page::new(format!("Quality of {}", design.name()), prose))
            },
        )
    });
    Ok(())
}

fn quality(profile: &Profile) -> Prose {
    let (task, mut prose) = (&profile.task, Prose::default());
    let width = profile
        .gauges
        .iter()
        .map(|gauge| Span::raw(&gauge.title).width())
        .fold(8, usize::max)
        .min(20);
    for mark in &profile.marks {
        prose.item(Span::styled("! ", WARN), capitalised(mark), WARN);
    }
    let proof = profile
        .proof()
        .map(|proof| format!(", {proof}"))
        .unwrap_or_default();
    prose.labelled("Penalty", width, format!("{}{proof}", profile.penalty));
    if let Some(score) = profile.score {
        prose.labelled(
            "Score",
            width,
            format!(
                "{score} of {}, the weight of the soft rules kept",
                task.total_weight()
            ),
        );
    }
    for colourway in &profile.colourways {
        if let Some(harmony) = harmony_of(&task.catalog, colourway) {
            prose.labelled(
                "Harmony",
                width,
                format!("{harmony:.2}, {}", colourway.name),
            );
        }
    }
    if !profile.breaches.is_empty() {
        prose.heading("Broken soft rules");
    }
    for breach in &profile.breaches {
        let on = breach
            .garment
            .as_ref()
            .map(|id| format!(" ({})", task.catalog.title(Kind::Assortment, id)));
        let weight = Span::styled(format!("✗ {:<3} ", breach.weight), WARN);
        prose.item(
            weight,
            format!("{}{}", breach.why, on.unwrap_or_default()),
            PLAIN,
        );
    }
    prose.heading("Resources and indicators");
    let indent = || Span::raw(" ".repeat(width + 1));
    for gauge in &profile.gauges {
        let word = if gauge.is_resource() {
            "limit"
        } else {
            "floor"
        };
        let bound = gauge
            .bound
            .map(|bound| format!(", {word} {bound}"))
            .unwrap_or_default();
        prose.labelled(
            &gauge.title,
            width,
            format!("{}{bound}", gauge.quantity(gauge.amount)),
        );
        if let Some(remark) = gauge.remark(task) {
            prose.item(
                indent(),
                remark,
                if gauge.tightness == Tightness::Missed {
                    BAD
                } else {
                    WARN
                },
            );
        }
        let shares: Vec<_> = gauge
            .largest
            .iter()
            .map(|share| format!("{} {}", share.title, rounded(share.amount)))
            .collect();
        if !shares.is_empty() {
            prose.item(indent(), shares.join(" · "), MUTED);
        }
    }
    if !profile.ties.is_empty() {
        prose.heading("Coherence of the outfit");
    }
    for tie in &profile.ties {
        prose.labelled(
            &capitalised(&tie.kind),
            width,
            format!("keeps {} of {} rules", tie.kept, tie.rules),
        );
    }
    prose
}
