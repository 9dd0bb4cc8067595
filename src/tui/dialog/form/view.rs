//! How a form looks: its rows, what the row under the cursor needs, and a preview.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::Form;
use super::rows::Row;
use crate::catalog::formula::words::in_words;
use crate::catalog::{Focus, Kind, Mistake, Record, Shape};
use crate::tui::app::App;
use crate::tui::preview;
use crate::tui::ui::entry::Look;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{BAD, GOOD, INFO, MUTED, OFFERED, PLAIN, SELECTED, STRONG};
use crate::tui::ui::{
    Hit, Ui, capitalised, cells, cut_bottom, cut_left, cut_right, cut_top, share,
};
use crate::tui::words::noun;

const SCRIPT_HELP: &str = "Lengths are in cm; x runs out from the centre and y down. The preview follows as you type, \
     and docs/drawing.md describes the language.";
const WIDTH: u16 = 100;
const NOTES_HEIGHT: u16 = 5;
/// Lines of a text that is not under the cursor.
const RESTING_LINES: u16 = 3;

pub fn draw(form: &Form, ui: &mut Ui<'_>, area: Rect, app: &App) {
    let has_preview = preview::is_drawn(form.key.kind) && form.unshown.is_empty();
    let has_script = form.rows.iter().any(Row::is_script);
    let preview = match area.width {
        120.. if has_preview => share(area.width, 30),
        70.. if has_script => share(area.width, 30),
        _ => 0,
    };
    let rows = cells(form.rows.len()).saturating_add(NOTES_HEIGHT + 6);
    let height = if preview > 0 { area.height } else { rows };
    let mut inside = ui.popup(area, &form.title, WIDTH + preview, height);
    let rows_above = inside.height.saturating_sub(NOTES_HEIGHT).max(3);
    let mut fields = cut_top(&mut inside, rows_above);
    let (beside, whole) = (cut_right(&mut fields, preview), fields.width + preview);
    if let Some((key, _, catalog)) = form.draft.as_ref().filter(|_| preview > 0) {
        preview::record(
            ui,
            beside.inner(Margin::new(1, 0)),
            (catalog, form.stamp),
            key,
            0,
            app,
        );
    }
    let window = draw_rows(form, ui, fields);
    ui.scrollbar(
        Rect {
            width: whole,
            ..fields
        },
        window,
        form.rows.len(),
    );
    ui.put(
        cut_top(&mut inside, 1),
        Span::styled("─".repeat(whole.into()), MUTED),
    );
    draw_notes(form, ui, inside);
}

fn draw_rows(form: &Form, ui: &mut Ui<'_>, mut area: Rect) -> Range<usize> {
    let widths = form
        .rows
        .iter()
        .map(|row| 2 * row.depth + Span::raw(&row.label).width());
    let labels = cells(widths.max().unwrap_or(0) + 3).min(share(area.width, 40));
    let (room, at) = (area, form.cursor.at);
    let height = |index: usize| {
        let row = &form.rows[index];
        match row.is_script() {
            true => cells(row.entry.lines(room.width).len() + 1).min(room.height),
            false => cells(row.entry.lines(room.width - labels).len()).min(if index == at {
                room.height
            } else {
                RESTING_LINES
            }),
        }
    };
    let mut top = form
        .cursor
        .window(form.rows.len(), area.height.into())
        .start;
    while top < at && (top..=at).map(|n| usize::from(height(n))).sum::<usize>() > room.height.into()
    {
        top += 1;
    }
    let mut end = top;
    while end < form.rows.len() && area.height > 0 {
        let (row, mut place) = (&form.rows[end], cut_top(&mut area, height(end)));
        ui.hits.push((place, Hit::Item(end)));
        let is_its = |mistake: &&Mistake| form.is_touched && form.row_of(mistake) == Some(end);
        let mistake = form.mistakes.iter().find(is_its);
        // A script needs the whole width, and starts below its label.
        let mut label = match row.is_script() {
            true => Rect {
                width: labels,
                ..cut_top(&mut place, 1)
            },
            false => cut_left(&mut place, labels),
        };
        ui.put(
            cut_right(&mut label, 2),
            Span::styled(mistake.map_or("", |_| "!"), BAD),
        );
        let style = if mistake.is_some() {
            BAD
        } else if row.is_leaf() {
            MUTED
        } else {
            STRONG
        };
        ui.put(
            label,
            Span::styled(format!("{}{}", "  ".repeat(row.depth), row.label), style),
        );
        if end == at {
            ui.select(cut_top(&mut label, 1));
        }
        if !row.choices().is_empty() {
            let text = Some(row.entry.text()).filter(|text| !text.is_empty());
            let unset = if matches!(row.info.shape, Shape::Flag) {
                "no"
            } else {
                "not set"
            };
            ui.put(place, format!("‹ {} ›", text.unwrap_or(unset)));
        } else {
            if row.entry.text().is_empty() {
                ui.put(
                    place,
                    Span::styled(placeholder(form, row, end == at), MUTED),
                );
            }
            let wrong = match mistake.map(|mistake| &mistake.focus) {
                Some(Focus::Bytes(bytes)) if !matches!(row.info.shape, Shape::List(_)) => {
                    bytes.clone()
                }
                _ => 0..0,
            };
            let has_focus = end == at && row.takes_text();
            let style = if has_focus && form.is_offer() {
                OFFERED
            } else {
                PLAIN
            };
            ui.entry(
                place,
                &row.entry,
                Look {
                    has_focus,
                    style,
                    wrong,
                },
            );
        }
        end += 1;
    }
    top..end
}

fn placeholder(form: &Form, row: &Row, has_focus: bool) -> String {
    match (row.info.shape, row.info.keys) {
        _ if row.key == "id" && row.depth == 0 => form.made_id().unwrap_or_default().to_string(),
        (Shape::Map(_), kind) if row.takes_members && has_focus => {
            format!("type which {}, then Enter", kind.map_or("name", noun))
        }
        _ if row.takes_members => "+ add".to_owned(),
        _ if row.info.is_required && row.depth == 0 => "needed".to_owned(),
        (Shape::List(_), _) if has_focus => "separated by commas".to_owned(),
        (Shape::Bytes, _) => "the path of a file".to_owned(),
        _ if row.is_leaf() && !has_focus => "·".to_owned(),
        _ => String::new(),
    }
}

fn draw_notes(form: &Form, ui: &mut Ui<'_>, mut area: Rect) {
    let mut notes = Prose::default();
    let own = form
        .mistakes
        .iter()
        .find(|mistake| form.row_of(mistake) == Some(form.cursor.at));
    let loose = || {
        form.mistakes
            .iter()
            .find(|mistake| form.row_of(mistake).is_none())
    };
    let mistake = own.or_else(loose).filter(|_| form.is_touched);
    if let Some(mistake) = mistake {
        notes.item(Span::styled("! ", BAD), capitalised(&mistake.cause()), BAD);
    } else if let Some(row) = form.rows.get(form.cursor.at) {
        notes
            .muted(row.info.help())
            .muted(if row.is_script() { SCRIPT_HELP } else { "" });
    }
    if let Some((_, Record::Rule(rule), catalog)) = &form.draft
        && mistake.is_none()
    {
        notes.item(
            Span::styled("Reads: ", MUTED),
            in_words(catalog, rule),
            GOOD,
        );
    }
    if form.key.kind == Kind::Rule && form.draft.is_none() && mistake.is_none() {
        notes.muted("A formula joins names with not, and, or, -> (needs) and <-> (goes with).");
    }
    if !form.offer.names.is_empty() {
        let chosen = form.offer.chosen;
        let names = form
            .offer
            .names
            .iter()
            .enumerate()
            .skip(chosen.unwrap_or(0).saturating_sub(1));
        let chip = |(index, name): (usize, &String)| {
            let style = if chosen == Some(index) {
                SELECTED
            } else {
                INFO
            };
            [Span::styled(name.clone(), style), Span::raw("  ")]
        };
        ui.put(
            cut_bottom(&mut area, 1),
            names.flat_map(chip).collect::<Line>(),
        );
    }
    ui.prose(area, &notes);
}
