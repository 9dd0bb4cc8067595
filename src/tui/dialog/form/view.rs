//! Draws a form: its rows, a preview beside them, and notes on the current row below them.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::complete::Completions;
use super::rows::Row;
use super::state::Form;
use crate::catalog::formula::words::in_words;
use crate::catalog::{Focus, Kind, Mistake, Record, Shape};
use crate::printable::capitalised;
use crate::tui::app::App;
use crate::tui::preview;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::text_box::Appearance;
use crate::tui::ui::theme::{BAD, GOOD, INFO, MUTED, PLAIN, REPLACEABLE, SELECTED, STRONG};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_left, cut_right, cut_top, percent_of};
use crate::tui::words::noun;

const SCRIPT_HELP: &str = "Lengths are in cm; x runs out from the centre and y down. The preview \
                           follows as you type, and docs/drawing.md describes the language.";
const FORMULA_HELP: &str =
    "A formula joins names with not, and, or, -> (needs) and <-> (goes with).";

/// The width of the popup without a preview.
const WIDTH: u16 = 100;
/// The height of the notes, with the rule above them.
const NOTES_HEIGHT: u16 = 5;
/// Height for the border, and for a few texts that wrap.
const SPARE_HEIGHT: u16 = 6;
/// On a short screen, the notes give way to keep this many lines for the rows.
const MIN_ROWS_HEIGHT: u16 = 3;
/// A text that is not under the cursor shows at most this many lines.
const MAX_UNFOCUSED_LINES: u16 = 3;

const MIN_WIDTH_FOR_PREVIEW: u16 = 120;
/// A script is hard to write blind, so it gets its preview on a narrower screen.
const MIN_WIDTH_FOR_SCRIPT_PREVIEW: u16 = 70;
const PREVIEW_PERCENT: usize = 30;
const MAX_LABELS_PERCENT: usize = 40;
const INDENT: &str = "  ";
/// The room after a label for the mark of a mistake.
const MARK_WIDTH: u16 = 2;

pub fn draw(form: &Form, ui: &mut Ui<'_>, area: Rect, app: &App) {
    let preview_width = preview_width(form, area.width);
    let height = if preview_width > 0 {
        area.height
    } else {
        cells(form.rows.len()).saturating_add(NOTES_HEIGHT + SPARE_HEIGHT)
    };
    let mut inside = ui.popup(area, &form.title, WIDTH + preview_width, height);

    // The rows and the preview share the upper part.
    let upper_height = inside.height.saturating_sub(NOTES_HEIGHT);
    let mut rows_area = cut_top(&mut inside, upper_height.max(MIN_ROWS_HEIGHT));
    let preview_area = cut_right(&mut rows_area, preview_width);
    let upper_area = Rect {
        width: rows_area.width + preview_width,
        ..rows_area
    };

    if preview_width > 0
        && let Some(parsed) = &form.parsed
    {
        let padded = preview_area.inner(Margin::new(1, 0));
        let version = form.preview_key;
        preview::record(ui, padded, &parsed.catalog, version, &parsed.key, 0, app);
    }
    let visible_rows = draw_rows(form, ui, rows_area);
    ui.scrollbar(upper_area, visible_rows, form.rows.len());

    let rule = Span::styled("─".repeat(upper_area.width.into()), MUTED);
    ui.put(cut_top(&mut inside, 1), rule);
    if !form.completions.names.is_empty() {
        let last_row = cut_bottom(&mut inside, 1);
        ui.put(last_row, completions_line(&form.completions));
    }
    ui.prose(inside, &notes(form));
}

/// The width of the preview on a screen of `screen_width`, or 0 if there is to be none.
fn preview_width(form: &Form, screen_width: u16) -> u16 {
    let shows_whole_record = form.hidden_fields.is_empty();
    let is_drawn = preview::is_drawn(form.key.kind) && shows_whole_record;
    let has_script = form.rows.iter().any(Row::is_script);

    let has_preview = (is_drawn && screen_width >= MIN_WIDTH_FOR_PREVIEW)
        || (has_script && screen_width >= MIN_WIDTH_FOR_SCRIPT_PREVIEW);
    if has_preview {
        percent_of(screen_width, PREVIEW_PERCENT)
    } else {
        0
    }
}

/// The sizes of a form's rows, which differ in height as their texts wrap.
struct RowLayout<'a> {
    form: &'a Form,
    area: Rect,
    label_width: u16,
}

impl<'a> RowLayout<'a> {
    fn new(form: &'a Form, area: Rect) -> RowLayout<'a> {
        let labels = form.rows.iter().map(indented_label);
        let widest = labels.map(|label| Span::raw(label).width()).max();
        let wanted = cells(widest.unwrap_or(0) + 1).saturating_add(MARK_WIDTH);
        RowLayout {
            form,
            area,
            label_width: wanted.min(percent_of(area.width, MAX_LABELS_PERCENT)),
        }
    }

    fn height(&self, index: usize) -> u16 {
        let row = &self.form.rows[index];

        // A script takes the whole width, and starts on the line below its label.
        if row.is_script() {
            let lines = row.text_box.lines(self.area.width).len();
            return cells(lines + 1).min(self.area.height);
        }

        let lines = row.text_box.lines(self.area.width - self.label_width).len();
        let max_height = if index == self.form.cursor.at {
            self.area.height
        } else {
            MAX_UNFOCUSED_LINES
        };
        cells(lines).min(max_height)
    }

    /// The first row to draw, such that the whole of the current row is in view.
    fn first_visible(&self) -> usize {
        let cursor = &self.form.cursor;
        let room = usize::from(self.area.height);

        // The cursor's window counts one line a row, so taller rows may need it moved down.
        let mut first = cursor.window(self.form.rows.len(), room).start;
        while first < cursor.at {
            let heights = (first..=cursor.at).map(|index| usize::from(self.height(index)));
            if heights.sum::<usize>() <= room {
                break;
            }
            first += 1;
        }
        first
    }
}

fn indented_label(row: &Row) -> String {
    INDENT.repeat(row.depth) + &row.label
}

/// Draws the rows that fit, and returns which they were.
fn draw_rows(form: &Form, ui: &mut Ui<'_>, mut area: Rect) -> Range<usize> {
    let layout = RowLayout::new(form, area);
    let first = layout.first_visible();

    let mut index = first;
    while index < form.rows.len() && area.height > 0 {
        let mut row_area = cut_top(&mut area, layout.height(index));
        ui.hits.push((row_area, Hit::Item(index)));

        let label_area = if form.rows[index].is_script() {
            let mut first_line = cut_top(&mut row_area, 1);
            cut_left(&mut first_line, layout.label_width)
        } else {
            cut_left(&mut row_area, layout.label_width)
        };
        draw_label(form, ui, label_area, index);
        draw_value(form, ui, row_area, index);
        index += 1;
    }
    first..index
}

/// The first mistake to show in the row `index` or, for `None`, the first that is in no row.
fn shown_mistake(form: &Form, index: Option<usize>) -> Option<&Mistake> {
    if !form.is_touched {
        return None;
    }
    let mut mistakes = form.mistakes.iter();
    mistakes.find(|mistake| form.row_of(mistake) == index)
}

fn draw_label(form: &Form, ui: &mut Ui<'_>, mut area: Rect, index: usize) {
    let row = &form.rows[index];
    let has_mistake = shown_mistake(form, Some(index)).is_some();

    let mark_area = cut_right(&mut area, MARK_WIDTH);
    if has_mistake {
        ui.put(mark_area, Span::styled("!", BAD));
    }

    let style = if has_mistake {
        BAD
    } else if row.is_leaf() {
        MUTED
    } else {
        STRONG
    };
    ui.put(area, Span::styled(indented_label(row), style));
    if index == form.cursor.at {
        ui.select(cut_top(&mut area, 1));
    }
}

fn draw_value(form: &Form, ui: &mut Ui<'_>, area: Rect, index: usize) {
    let row = &form.rows[index];
    if row.has_choices() {
        let choice = match (row.text(), row.info.shape) {
            ("", Shape::Flag) => "no",
            ("", _) => "not set",
            (text, _) => text,
        };
        ui.put(area, format!("‹ {choice} ›"));
        return;
    }

    if row.text().is_empty() {
        ui.put(area, Span::styled(placeholder(form, index), MUTED));
    }

    // In a list, a mistake's bytes count from the start of one item, so they cannot be marked.
    let mistake = match shown_mistake(form, Some(index)).map(|mistake| &mistake.focus) {
        Some(Focus::Bytes(bytes)) if !row.is_list() => bytes.clone(),
        _ => 0..0,
    };
    let has_focus = index == form.cursor.at && row.takes_text();
    let is_replaceable = has_focus && form.typing_replaces_text();
    let appearance = Appearance {
        has_focus,
        style: if is_replaceable { REPLACEABLE } else { PLAIN },
        mistake,
    };
    ui.text_box(area, &row.text_box, appearance);
}

/// What the row `index` shows while it is empty.
fn placeholder(form: &Form, index: usize) -> String {
    let row = &form.rows[index];
    let is_current = index == form.cursor.at;

    let is_id_row = row.key == "id" && row.depth == 0;
    if is_id_row {
        return form.id_from_name().unwrap_or_default().to_string();
    }

    let awaits_key = is_current && row.takes_members && row.takes_text();
    if awaits_key {
        let key = row.info.keys.map_or("name", noun);
        return format!("type which {key}, then Enter");
    }

    let text = if row.takes_members {
        "+ add"
    } else if row.is_required() {
        "needed"
    } else if row.is_list() && is_current {
        "separated by commas"
    } else if matches!(row.info.shape, Shape::Bytes) {
        "the path of a file"
    } else if row.is_leaf() && !is_current {
        "·"
    } else {
        ""
    };
    text.to_owned()
}

/// A mistake in the current row or in the record as a whole, or else help with the current row.
fn notes(form: &Form) -> Prose {
    let mut notes = Prose::default();

    let mistake = shown_mistake(form, Some(form.cursor.at)).or_else(|| shown_mistake(form, None));
    if let Some(mistake) = mistake {
        notes.item(Span::styled("! ", BAD), capitalised(&mistake.cause()), BAD);
        return notes;
    }

    if let Some(row) = form.current_row() {
        notes.muted(row.info.help());
        if row.is_script() {
            notes.muted(SCRIPT_HELP);
        }
    }

    // A rule is read back in words, so that the user can see whether it says what was meant.
    if let Some(parsed) = &form.parsed {
        if let Record::Rule(rule) = &parsed.record {
            let reading = in_words(&parsed.catalog, rule);
            notes.item(Span::styled("Reads: ", MUTED), reading, GOOD);
        }
    } else if form.key.kind == Kind::Rule {
        notes.muted(FORMULA_HELP);
    }
    notes
}

/// The completions in a row. It starts just before the selected one, to keep that in view.
fn completions_line(completions: &Completions) -> Line<'_> {
    let first = completions.selected.unwrap_or(0).saturating_sub(1);

    let mut line = Line::default();
    for (index, name) in completions.names.iter().enumerate().skip(first) {
        let is_selected = completions.selected == Some(index);
        let style = if is_selected { SELECTED } else { INFO };
        line.push_span(Span::styled(name, style));
        line.push_span("  ");
    }
    line
}
