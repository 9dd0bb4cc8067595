//! Lays out the compare screen: each variant's name, sketch and rank, over the table.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::table::{self, Columns};
use crate::design::quality::{Comparison, Place, Profile, Tightness};
use crate::solve::Status;
use crate::tui::app::App;
use crate::tui::flows::briefs;
use crate::tui::preview::Subject;
use crate::tui::screens::notices::{draw_wait, with_spinner};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, HEADING, INFO, MUTED, STRONG, WARN};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_top, percent_of};

const MIN_HEIGHT_FOR_SKETCHES: u16 = 16;
/// From this height the sketches stay when the table is scrolled.
const TALL_HEIGHT: u16 = 34;
const SKETCH_PERCENT: usize = 44;
/// The rows of a column's head that its name and its rank take.
const HEAD_TEXT_ROWS: u16 = 2;

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App) {
    let state = &app.screens.compare;
    let mut inside = ui.panel(area, briefs::title(app), true);
    let Some(comparison) = state.shown() else {
        draw_wait(ui, inside, app, &state.work, "Solving");
        return;
    };

    // The reason for the ranking goes at the foot, in a sixth of the height at most.
    let why = Prose::of(&comparison.ranking.why, INFO);
    let why_height = cells(why.lines(inside.width).count()).min(inside.height / 6);
    ui.prose(cut_bottom(&mut inside, why_height), &why);

    let count = comparison.profiles.len();
    let columns = Columns::fitting(inside.width, count, &state.cursor);
    for (index, column) in columns.variants(inside) {
        ui.hits.push((column, Hit::Item(index)));
    }

    state.is_tall.set(area.height >= TALL_HEIGHT);
    let sketch_height = if shows_sketches(app, area.height) {
        percent_of(inside.height, SKETCH_PERCENT)
    } else {
        0
    };
    let heads = cut_top(&mut inside, HEAD_TEXT_ROWS + sketch_height);
    for (index, head) in columns.variants(heads) {
        draw_head(ui, head, app, comparison, index);
    }
    if heads.height > HEAD_TEXT_ROWS {
        ui.prose(columns.labels(heads), &remarks(app, comparison));
    }

    table::draw(ui, inside, state, comparison, &columns);
    let status = with_spinner(ui, &app.open_brief.search, status(app, &columns, count));
    ui.note(area, &status, MUTED);
}

fn shows_sketches(app: &App, height: u16) -> bool {
    let min_height = if app.screens.compare.is_scrolled {
        TALL_HEIGHT
    } else {
        MIN_HEIGHT_FOR_SKETCHES
    };
    height >= min_height && !app.history.catalog.blocks.is_empty()
}

/// The name, sketch and rank of the variant `index`.
fn draw_head(ui: &mut Ui<'_>, mut area: Rect, app: &App, comparison: &Comparison, index: usize) {
    let profile = &comparison.profiles[index];

    let name_row = cut_top(&mut area, 1);
    let mark = Span::styled(if profile.caveats.is_empty() { "" } else { "! " }, WARN);
    ui.put(name_row, vec![mark, Span::styled(&profile.name, STRONG)]);
    if index == app.screens.compare.cursor.at {
        ui.select(name_row);
    }

    if let Some(place) = comparison.ranking.place_of(index) {
        ui.put(cut_bottom(&mut area, 1), rank_line(place, profile));
    }
    let subject = Subject::new(&profile.task, &profile.variant, profile.colourways.first());
    subject.draw(ui, area, app);
}

fn rank_line(place: &Place, profile: &Profile) -> Line<'static> {
    let style = if place.rank == 1 { HEADING } else { STRONG };
    let rank = Span::styled(format!("#{} ", place.rank), style);

    let remark = if !profile.is_valid() {
        Span::styled("no longer valid", BAD)
    } else if place.dominated_by.is_some() {
        Span::styled("dominated", WARN)
    } else {
        Span::styled(format!("{} points", place.points), MUTED)
    };
    Line::from(vec![rank, remark])
}

/// What there is to say of the variant under the cursor.
fn remarks(app: &App, comparison: &Comparison) -> Prose {
    let index = app.screens.compare.cursor.at;
    let mut prose = Prose::default();
    let Some(profile) = comparison.profiles.get(index) else {
        return prose;
    };

    let place = comparison.ranking.place_of(index);
    if let Some(better) = place.and_then(|place| place.dominated_by) {
        let name = &comparison.profiles[better].name;
        prose.styled(
            format!("{name} is as good or better on every figure."),
            WARN,
        );
    }
    for caveat in &profile.caveats {
        prose.item(Span::styled("! ", WARN), caveat, WARN);
    }

    if profile.saved.is_some() {
        prose.muted("A saved variant, with the figures that it was saved with.");
    } else {
        describe_fresh_variants(&mut prose, app);
    }

    for gauge in &profile.gauges {
        if matches!(gauge.tightness, Tightness::Binds(_))
            && let Some(remark) = gauge.remark(&profile.task)
        {
            prose
                .gap()
                .muted(format!("{} binds. {remark}", gauge.title));
        }
    }
    prose
}

fn describe_fresh_variants(prose: &mut Prose, app: &App) {
    let wanted = app.screens.compare.fresh_count;
    match app.open_brief.search.value() {
        Some(found) if found.status == Status::Optimal && found.variants.len() < wanted => {
            let text = "The brief has no more variants. Loosen a limit to get some.";
            prose.styled(text, WARN)
        }
        Some(found) if found.distance > 0 => {
            let distance = found.distance;
            prose.muted(format!(
                "Fresh variants differ in {distance} or more details."
            ))
        }
        _ => prose.muted("The variants of least penalty."),
    };
}

/// Which of `count` variants are in view, unless all are, and which rows.
fn status(app: &App, columns: &Columns, count: usize) -> String {
    let rows = if app.screens.compare.differences_only {
        "differences only"
    } else {
        "everything"
    };
    let status = format!("{rows} · ★ best in its row");

    let shown = &columns.shown;
    if shown.len() < count {
        format!("{}–{} of {count} · {status}", shown.start + 1, shown.end)
    } else {
        status
    }
}
