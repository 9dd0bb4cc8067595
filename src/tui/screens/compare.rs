//! Compare: fresh and saved variants in columns, ranked.

use std::cell::Cell;
use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{catalog, draw_wait};
use crate::catalog::{Amount, Amounts, Id, Key, Kind};
use crate::design::quality::{self, Comparison, MOST_COMPARED, Profile, Tightness, Topic};
use crate::solve::Status;
use crate::studio::{Design, DesignSet, documents, variants};
use crate::tui::action::{Action, Move, Screen};
use crate::tui::advice;
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item, Prompt, typed};
use crate::tui::flows::briefs;
use crate::tui::preview::Subject;
use crate::tui::ui::list::{Cursor, Scroll};
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, HEADING, INFO, MUTED, PLAIN, STRONG, WARN};
use crate::tui::ui::{
    Hit, Ui, bar, capitalised, cells, cut_bottom, cut_left, cut_right, cut_top, percent_of, rounded,
};
use crate::tui::work::{Job, PollStatus, Work};

const LEAST_COLUMN: u16 = 18;
/// Below this height the sketches make way when the table is scrolled.
const ROOMY: u16 = 34;

pub struct Compare {
    pub cursor: Cursor,
    /// How many of the brief's variants are compared.
    fresh: usize,
    pub saved: Vec<Id>,
    pub differences_only: bool,
    pub work: Work<(u64, u64, usize, Vec<Id>, String), Compared>,
    scroll: Scroll,
    is_scrolled: bool,
    /// As last drawn.
    is_roomy: Cell<bool>,
}

pub struct Compared {
    designs: Vec<Design>,
    pub comparison: Comparison,
}

impl Default for Compare {
    fn default() -> Compare {
        let (cursor, saved, work, scroll, is_roomy) = Default::default();
        let (fresh, differences_only, is_scrolled) = (variants::USUAL_COUNT, true, false);
        Compare {
            cursor,
            fresh,
            saved,
            differences_only,
            work,
            scroll,
            is_scrolled,
            is_roomy,
        }
    }
}

impl Compare {
    pub fn designs(&self) -> DesignSet {
        DesignSet::alternatives(
            self.work
                .value()
                .map_or(Vec::new(), |compared| compared.designs.clone()),
        )
    }

    /// Fresh variants make room for saved ones.
    pub fn set_saved(&mut self, saved: Vec<Id>) -> Result<(), String> {
        let room = MOST_COMPARED.checked_sub(saved.len());
        self.fresh = self.fresh.min(room.ok_or(format!(
            "A comparison holds {MOST_COMPARED} variants at most"
        ))?);
        self.saved = saved;
        Ok(())
    }
}

pub fn refresh(app: &mut App, poll_status: &PollStatus) {
    let (compare, open_brief, catalog) = (
        &mut app.screens.compare,
        &app.open_brief,
        &app.history.catalog,
    );
    compare
        .saved
        .retain(|id| catalog.contains(Kind::Variant, id));
    let is_awaited =
        compare.fresh > 0 && open_brief.search.is_running() && open_brief.search.value().is_none();
    if is_awaited {
        return compare.work.invalidate();
    }
    let fresh = open_brief
        .search
        .value()
        .map_or(0, |found| found.variants.len())
        .min(compare.fresh);
    if fresh + compare.saved.len() == 0 {
        return compare.work = Work::default();
    }
    let colours = format!("{:?}", open_brief.colourways);
    let key = (
        app.history.revision,
        open_brief.search_revision,
        fresh,
        compare.saved.clone(),
        colours,
    );
    compare.work.want(key, poll_status, || {
        let (mut designs, saved, catalog) = (
            open_brief.designs().designs,
            compare.saved.clone(),
            Arc::clone(catalog),
        );
        let weights = open_brief
            .task()
            .map(|task| task.brief.ranking.clone())
            .unwrap_or_default();
        move |_: &Job<_>| {
            designs.truncate(fresh);
            for id in &saved {
                designs.push(Design::saved(&catalog, id).map_err(advice::error_text)?);
            }
            let comparison =
                documents::compare(&designs, Some(&weights)).map_err(advice::error_text)?;
            Ok(Compared {
                designs,
                comparison,
            })
        }
    });
    let count = compare
        .work
        .latest()
        .map_or(0, |compared| compared.designs.len());
    compare.cursor.set(compare.cursor.at, count);
}

pub fn selected_design(app: &App) -> Option<Design> {
    let compare = &app.screens.compare;
    compare
        .work
        .value()?
        .designs
        .get(compare.cursor.at)
        .cloned()
}

pub fn act(app: &mut App, action: Action) -> Result<(), String> {
    let (design, compare) = (app.selected_design(), &mut app.screens.compare);
    match action {
        Action::Move(step @ (Move::Left | Move::Right)) => {
            compare
                .cursor
                .step(step, compare.work.latest().map_or(0, |c| c.designs.len()));
        }
        Action::Move(Move::Down) if !compare.is_scrolled && !compare.is_roomy.get() => {
            compare.is_scrolled = true
        }
        Action::Move(step) => {
            compare.is_scrolled = step != Move::First
                && !(compare.scroll.is_at_top() && matches!(step, Move::Up | Move::PageUp));
            compare.scroll.step(step);
        }
        Action::Differences => compare.differences_only ^= true,
        Action::More if compare.fresh + compare.saved.len() >= MOST_COMPARED => {
            return Err(format!(
                "A comparison holds {MOST_COMPARED} variants at most"
            ));
        }
        Action::More | Action::Fewer => {
            let least = usize::from(compare.saved.is_empty());
            compare.fresh = if action == Action::More {
                compare.fresh + 1
            } else {
                compare.fresh.saturating_sub(1)
            };
            compare.fresh = compare.fresh.max(least);
            app.open_brief.count = compare.fresh.max(variants::USUAL_COUNT);
        }
        Action::Distance => {
            let help = "0 gives the least penalties, however alike the variants look.";
            let title = "In how many details must variants differ?";
            app.open(Prompt::new(
                title,
                help,
                app.open_brief.distance.to_string(),
                |app, text| {
                    app.open_brief.distance = typed::parse_count(text, 0..=100)?;
                    Ok(())
                },
            ));
        }
        Action::Add => {
            let items = Item::records(&app.history.catalog, Kind::Variant, |id| {
                compare.saved.contains(id)
            });
            if items.is_empty() {
                return Err("No variant is saved yet: s saves one".to_owned());
            }
            app.open(Choice::many(
                "Saved variants to compare",
                items,
                |app, ids| {
                    app.screens
                        .compare
                        .set_saved(ids)
                        .unwrap_or_else(|cause| app.warn(cause));
                },
            ));
        }
        Action::Remove => {
            let id = design?
                .saved
                .ok_or("This is a fresh variant: - compares fewer of them")?;
            compare.saved.retain(|other| *other != id);
            compare.fresh = compare.fresh.max(usize::from(compare.saved.is_empty()));
        }
        Action::Open => match design?.saved {
            Some(id) => catalog::reveal(
                app,
                &Key {
                    kind: Kind::Variant,
                    id,
                },
            ),
            None => {
                (app.open_brief.shown, app.open_brief.opened_design) = (compare.cursor.at, None);
                app.go(Screen::Compose);
            }
        },
        Action::Weights => choose_weight(app)?,
        _ => {}
    }
    Ok(())
}

fn choose_weight(app: &mut App) -> Result<(), String> {
    briefs::key(app)?;
    let criteria = &app
        .screens
        .compare
        .work
        .latest()
        .ok_or("There is nothing to rank")?
        .comparison
        .ranking
        .criteria;
    let all: Amounts = criteria.iter().map(|c| (c.id.clone(), c.weight)).collect();
    let items = criteria
        .iter()
        .map(|c| Item::new(c.clone(), &c.title, format!("counts {}", c.weight)));
    let items = items.collect();
    app.open(Choice::one(
        "Ranking: change which weight?",
        items,
        |app, chosen: quality::Criterion| {
            let title = format!("How much does {} count?", chosen.title);
            let help =
                "Only the proportions of the weights matter. 0 leaves a figure out of the ranking.";
            app.open(Prompt::new(
                title,
                help,
                chosen.weight.to_string(),
                move |app, text| {
                    let weight = typed::parse_amount(text)?.unwrap_or_default();
                    if weight < Amount::ZERO {
                        return Err("a weight cannot be negative".to_owned());
                    }
                    briefs::edit(
                        app,
                        format!("{} counts {weight} in the ranking", chosen.title),
                        |brief| {
                            brief.ranking = all.clone();
                            brief.ranking.insert(chosen.id.clone(), weight);
                        },
                    );
                    Ok(())
                },
            ));
        },
    ));
    Ok(())
}

/// One line of the table.
enum Strip<'a> {
    Heading(&'a str),
    /// A broken rule, whose words need the whole width.
    Reason(&'a quality::Row),
    Cells(&'a quality::Row),
}

pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App) {
    let compare = &app.screens.compare;
    let mut inside = ui.panel(area, briefs::title(app), true);
    let Some(Compared { comparison, .. }) = compare.work.latest() else {
        return draw_wait(ui, inside, app, &compare.work, "Solving");
    };
    let (profiles, ranking) = (&comparison.profiles, &comparison.ranking);
    let why = Prose::of(&ranking.why, INFO);
    let height = cells(why.lines(inside.width).count()).min(inside.height / 6);
    ui.prose(cut_bottom(&mut inside, height), &why);

    let labels = percent_of(inside.width, 24).min(34);
    let room = inside.width - labels;
    let shown = compare
        .cursor
        .window(profiles.len(), usize::from(room / LEAST_COLUMN).max(1));
    let width = (room / cells(shown.len().max(1))).min(44);
    let columns = |mut row: Rect| {
        cut_left(&mut row, labels);
        shown.clone().map(move |index| {
            let mut place = cut_left(&mut row, width);
            cut_left(&mut place, 1);
            (index, place)
        })
    };
    ui.hits
        .extend(columns(inside).map(|(index, place)| (place, Hit::Item(index))));
    compare.is_roomy.set(area.height >= ROOMY);
    let has_sketches = area.height >= ROOMY || !compare.is_scrolled && area.height >= 16;
    let height = if has_sketches && !app.history.catalog.blocks.is_empty() {
        percent_of(inside.height, 44)
    } else {
        0
    };
    let head = cut_top(&mut inside, 2 + height);
    for (index, mut place) in columns(head) {
        let (profile, title) = (&profiles[index], cut_top(&mut place, 1));
        let mark = Span::styled(if profile.marks.is_empty() { "" } else { "! " }, WARN);
        ui.put(
            title,
            Line::from(vec![mark, Span::styled(&profile.name, STRONG)]),
        );
        if index == compare.cursor.at {
            ui.select(title);
        }
        if let Some(rank) = ranking.place_of(index) {
            ui.put(cut_bottom(&mut place, 1), standing(rank, profile));
        }
        Subject::new(&profile.task, &profile.variant, profile.colourways.first())
            .draw(ui, place, app);
    }
    draw_legend(
        ui,
        Rect {
            width: labels,
            ..head
        },
        app,
        comparison,
    );

    let mut rows = Vec::new();
    let mut last = "";
    // The penalty, which comes first, is worth knowing even when all have the same.
    let is_shown = |&(index, row): &(usize, &quality::Row)| {
        index == 0 || row.differs() || !compare.differences_only || profiles.len() == 1
    };
    for (_, row) in comparison.rows.iter().enumerate().filter(is_shown) {
        let heading = comparison.heading(&row.topic);
        if std::mem::replace(&mut last, heading) != heading && !is_figure(&row.topic) {
            rows.push(Strip::Heading(heading));
        }
        if row.topic == Topic::Breach {
            rows.push(Strip::Reason(row));
        }
        rows.push(Strip::Cells(row));
    }
    for (place, index) in ui.scrolled(inside, &compare.scroll, rows.len()) {
        match rows[index] {
            Strip::Heading(heading) => ui.put(place, Span::styled(heading, HEADING)),
            Strip::Reason(row) => {
                let title = Span::raw(capitalised(&row.label.replace('-', " ")));
                ui.put(
                    place,
                    vec![title, Span::styled(format!(" · {}", row.detail), MUTED)],
                );
            }
            Strip::Cells(row) => {
                let unit = if row.topic == Topic::Resource {
                    &row.detail
                } else {
                    ""
                };
                let title = if row.topic == Topic::Breach {
                    "  penalty"
                } else {
                    &row.label
                };
                let label = Line::from(vec![
                    Span::raw(title),
                    Span::styled(format!(" {unit}"), MUTED),
                ]);
                ui.put(
                    Rect {
                        width: labels,
                        ..place
                    },
                    label,
                );
                columns(place)
                    .for_each(|(index, place)| draw_cell(ui, place, row, &row.cells[index]));
            }
        }
    }
    let busy = if app.open_brief.search.is_running() {
        ui.spinner
    } else {
        ""
    };
    let view = if compare.differences_only {
        "differences only"
    } else {
        "everything"
    };
    let span = format!("{}–{} of {} · ", shown.start + 1, shown.end, profiles.len());
    let span = if shown.len() < profiles.len() {
        &span
    } else {
        ""
    };
    ui.note(
        area,
        format!("{busy} {span}{view} · ★ best in its row").trim_start(),
        MUTED,
    );
}

fn is_figure(topic: &Topic) -> bool {
    matches!(topic, Topic::Quality | Topic::Resource | Topic::Indicator)
}

fn standing(place: &quality::Place, profile: &Profile) -> Line<'static> {
    let rank = Span::styled(
        format!("#{} ", place.rank),
        if place.rank == 1 { HEADING } else { STRONG },
    );
    let remark = match place.dominated_by {
        _ if !profile.is_valid() => Span::styled("no longer valid", BAD),
        Some(_) => Span::styled("dominated", WARN),
        None => Span::styled(format!("{} points", place.points), MUTED),
    };
    Line::from(vec![rank, remark])
}

/// What is to be known of the variant under the cursor, beside the sketches.
fn draw_legend(ui: &mut Ui<'_>, area: Rect, app: &App, comparison: &Comparison) {
    let (at, mut prose) = (app.screens.compare.cursor.at, Prose::default());
    let Some(profile) = comparison.profiles.get(at) else {
        return;
    };
    if let Some(better) = comparison
        .ranking
        .place_of(at)
        .and_then(|place| place.dominated_by)
    {
        prose.styled(
            format!(
                "{} is as good or better on every figure.",
                comparison.profiles[better].name
            ),
            WARN,
        );
    }
    profile
        .marks
        .iter()
        .for_each(|mark| _ = prose.item(Span::styled("! ", WARN), mark, WARN));
    let (found, wanted) = (app.open_brief.search.value(), app.screens.compare.fresh);
    let is_all =
        found.is_some_and(|found| found.status == Status::Optimal && found.variants.len() < wanted);
    match found.map(|found| found.distance) {
        _ if profile.saved.is_some() => {
            prose.muted("A saved variant, with the figures that it was saved with.")
        }
        _ if is_all => prose.styled(
            "The brief has no more variants. Loosen a limit to get some.",
            WARN,
        ),
        Some(distance @ 1..) => prose.muted(format!(
            "Fresh variants differ in {distance} or more details."
        )),
        _ => prose.muted("The variants of least penalty."),
    };
    let binding = profile
        .gauges
        .iter()
        .filter(|g| matches!(g.tightness, Tightness::Binds(_)));
    for (gauge, remark) in binding.filter_map(|gauge| Some((gauge, gauge.remark(&profile.task)?))) {
        prose
            .gap()
            .muted(format!("{} binds. {remark}", gauge.title));
    }
    if area.height > 2 {
        ui.prose(area, &prose);
    }
}

fn draw_cell(ui: &mut Ui<'_>, mut place: Rect, row: &quality::Row, cell: &quality::Cell) {
    let style = match cell {
        quality::Cell { missed: true, .. } => BAD,
        quality::Cell { best: true, .. } => GOOD,
        _ if cell.text == quality::NONE => MUTED,
        _ => PLAIN,
    };
    if matches!(row.topic, Topic::Group(..)) {
        return ui.put(place, Span::styled(&cell.text, style));
    }
    let text = cell
        .amount
        .filter(|_| row.places() > 2)
        .map_or_else(|| cell.text.clone(), rounded);
    ui.put_right(
        cut_left(&mut place, cells(text.len()).max(7)),
        Span::styled(text, style),
    );
    let mark = if cell.missed {
        " ✗"
    } else if cell.best {
        " ★"
    } else {
        ""
    };
    ui.put(cut_left(&mut place, 3), Span::styled(mark, style));
    cut_right(&mut place, 1);
    match cell.bar {
        Some(part) => ui.put(
            place,
            bar(part, place.width, if cell.best { GOOD } else { INFO }),
        ),
        None if cell.binds => ui.put(place, Span::styled("binds", MUTED)),
        None => {}
    }
}
