//! What can be done with the variant under the cursor.

use ratatui::text::Span;

use super::briefs;
use crate::catalog::{Catalog, Kind, SavedVariant};
use crate::design::colour::harmony_of;
use crate::design::quality::{Profile, Tightness};
use crate::design::series::kernels;
use crate::tui::app::App;
use crate::tui::dialog::{Page, Prompt, typed};
use crate::tui::open_brief::Piece;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, MUTED, PLAIN, WARN};
use crate::tui::ui::{capitalised, rounded};

pub fn save(app: &mut App) -> Result<(), String> {
    match app.piece()? {
        Piece {
            saved: Some(_),
            name,
            ..
        } => return Err(format!("{name} is already saved")),
        piece => save_all(app, vec![piece]),
    }
    Ok(())
}

/// A name that says what the variant is away from its screen: "Day dress, variant 1".
pub fn full_name(app: &App, piece: &Piece) -> String {
    match piece.saved {
        Some(_) => piece.name.clone(),
        None => format!("{}, {}", briefs::title(app), piece.name.to_lowercase()),
    }
}

/// Asks for one name; several variants are numbered after it.
pub fn save_all(app: &mut App, pieces: Vec<Piece>) {
    let (title, offer) = match pieces.as_slice() {
        [only] => ("Save the variant as", full_name(app, only)),
        _ => ("Save the models as", briefs::title(app).to_owned()),
    };
    let help = "Saved variants are in the catalog, and can be compared, held and reported.";
    app.open(Prompt::new(title, help, offer, move |app, name| {
        let mut catalog = Catalog::clone(&app.history.catalog);
        for (piece, number) in pieces.iter().zip(1..) {
            let name = if pieces.len() > 1 {
                format!("{name} {number}")
            } else {
                name.to_owned()
            };
            let saved = piece
                .variant
                .saved(&piece.task, app.open_brief.id.clone(), &name);
            let id = typed::id_for(&catalog, Kind::Variant, &name)?;
            catalog.insert(
                id,
                SavedVariant {
                    colourways: piece.colourways.clone(),
                    ..saved
                },
            );
        }
        app.commit(format!("Saved {name}"), catalog)
    }));
}

pub fn name_kernel(app: &mut App) -> Result<(), String> {
    let Piece { task, variant, .. } = app.piece()?;
    let kernel = kernels::of(&task, &variant, "");
    if kernel.components.is_empty() {
        return Err("The variant has no shape groups to make a kernel of".to_owned());
    }
    briefs::name_kernel(app, kernel, briefs::AfterSaving::LeaveBrief);
    Ok(())
}

pub fn show_quality(app: &mut App) -> Result<(), String> {
    let piece = app.piece()?;
    app.run_in_background("Working out the quality profile", move |_| {
        let prose = quality(&piece.profile()?);
        Ok(move |app: &mut App| app.open(Page::new(format!("Quality of {}", piece.name), prose)))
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
