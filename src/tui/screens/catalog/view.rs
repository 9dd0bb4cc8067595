//! How the catalog looks: the kinds, a table, and the record under the cursor.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::columns::{self, Column};
use super::{Browser, KINDS};
use crate::catalog::formula::words::in_words;
use crate::catalog::{Catalog, ComponentName, FieldInfo, Key, Kind, Record, Shape, Value};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::preview;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::{self, ACCENT, GOOD, HEADING, MUTED, PLAIN, STRONG, WARN};
use crate::tui::ui::{Hit, Ui, capitalised, cells, cut_left, cut_top, share};
use crate::tui::words::{field_label, nouns, one_line, plain};

/// From this width the kinds have a pane of their own.
const WIDE: u16 = 130;
const MOST_LINES: usize = 200;

pub fn draw(ui: &mut Ui<'_>, mut area: Rect, app: &App) {
    let (browser, catalog) = (&app.screens.catalog, &app.library.catalog);
    let current = browser.current();
    if !(app.is_zoomed && current.is_some()) {
        let is_wide = area.width >= WIDE;
        if is_wide {
            draw_kinds(ui, cut_left(&mut area, 24), browser.kind(), catalog);
        }
        let width = if area.width < 60 {
            area.width
        } else {
            share(area.width, if is_wide { 62 } else { 56 })
        };
        let table = cut_left(&mut area, width);
        let inside = ui.panel(
            table,
            if is_wide {
                capitalised(nouns(browser.kind()))
            } else {
                String::new()
            },
            true,
        );
        if !is_wide {
            draw_strip(ui, table.inner(Margin::new(1, 0)), browser.kind());
        }
        draw_table(ui, inside, app, browser);
        ui.note(table, &note(browser, catalog), MUTED);
    }
    let Some((key, record)) = current else {
        ui.panel(area, "", false);
        return;
    };
    let title = columns::title(catalog, &key.id, &record);
    let has_sketches = !catalog.blocks.is_empty() || !preview::pictures(catalog, &key).is_empty();
    let is_colour = matches!(key.kind, Kind::Colour | Kind::Palette);
    let is_drawn = is_colour || preview::is_drawn(key.kind) && has_sketches;
    if is_drawn {
        let height = share(
            area.height,
            if app.is_zoomed {
                100
            } else if is_colour {
                35
            } else {
                60
            },
        );
        let place = cut_top(&mut area, height);
        let inside = ui.panel(place, title.as_str(), false);
        ui.hits.push((inside, Hit::Action(Action::Zoom)));
        let state = match key.kind {
            Kind::Component | Kind::Drawing if catalog.pictures.is_empty() => {
                (app.library.basis, 0)
            }
            _ => (0, app.library.revision),
        };
        let caption = preview::record(ui, inside, (catalog, state), &key, browser.turn, app);
        ui.note(
            place,
            &if caption.is_empty() {
                caption
            } else {
                format!("v {caption}")
            },
            MUTED,
        );
    }
    let inside = ui.panel(area, if is_drawn { key.id.as_str() } else { &title }, false);
    if !ui.prose(inside, &detail(app, &key, &record)) {
        ui.note(area, "Q more", MUTED);
    }
}

fn note(browser: &Browser, catalog: &Catalog) -> String {
    let query = Some(format!("/{}", browser.query)).filter(|_| !browser.query.is_empty());
    let filters = browser
        .filters
        .iter()
        .map(|(column, filter)| format!("{} {filter}", column.title));
    let count = match catalog.count(browser.kind()) {
        all if all == browser.rows.len() => format!("{} of {all}", all.min(browser.cursor.at + 1)),
        all => format!("{} of {all} match", browser.rows.len()),
    };
    query
        .into_iter()
        .chain(filters)
        .chain([count])
        .collect::<Vec<_>>()
        .join(" · ")
}

fn draw_kinds(ui: &mut Ui<'_>, area: Rect, current: Kind, catalog: &Catalog) {
    let inside = ui.panel(area, "Kinds", false);
    let place = KINDS.iter().position(|&kind| kind == current).unwrap_or(0);
    let first = (place + 1).saturating_sub(inside.height.into());
    for (row, &kind) in inside.rows().zip(&KINDS[first..]) {
        let (mark, style) = if kind == current {
            ("▸", HEADING)
        } else {
            (" ", PLAIN)
        };
        ui.hits.push((row, Hit::Kind(kind)));
        let title = Span::styled(format!("{mark} {}", capitalised(nouns(kind))), style);
        ui.spread(
            row,
            title,
            Span::styled(catalog.count(kind).to_string(), MUTED),
        );
    }
    ui.note(area, "← →", MUTED);
}

/// The kind in view and those about it, along the table's upper border.
fn draw_strip(ui: &mut Ui<'_>, area: Rect, current: Kind) {
    let mut area = Rect {
        height: area.height.min(1),
        ..area
    };
    let place = KINDS.iter().position(|&kind| kind == current).unwrap_or(0);
    for &kind in &KINDS[place.saturating_sub(1)..] {
        let tab = match capitalised(nouns(kind)) {
            title if kind == current => Span::styled(format!("[{title}]"), HEADING),
            title => Span::styled(format!(" {title} "), MUTED),
        };
        let place = cut_left(&mut area, cells(tab.width()));
        ui.hits.push((place, Hit::Kind(kind)));
        ui.put(place, tab);
    }
}

/// The columns that fit in `room`, each with its width. Those that sort or filter have first call.
fn fitted(browser: &Browser, room: u16) -> Vec<(&Column, u16)> {
    let is_asked = |column: &Column| {
        let sorted = browser.sort.iter().map(|(own, _)| own);
        sorted
            .chain(browser.filters.iter().map(|(own, _)| own))
            .any(|own| own == column)
    };
    let mut columns: Vec<_> = browser.columns.iter().enumerate().collect();
    columns.sort_by_key(|&(index, column)| (index > 0, !is_asked(column)));
    let (mut left, mut fitted) = (room, Vec::new());
    for (index, column) in columns {
        let heading = Span::raw(&column.title).width() + 2 * usize::from(is_asked(column));
        let (wanted, least) = match index {
            0 => (
                cells(column.width + 1).clamp(18, 44).min(share(room, 78)),
                0,
            ),
            _ if column.is_number => (cells(heading.min(16).max(column.width)) + 2, 7),
            _ => (
                cells(column.width.max(heading)).min(share(room, 30)) + 2,
                10,
            ),
        };
        if left < wanted.min(least) {
            break;
        }
        fitted.push((index, column, wanted.min(left)));
        left = left.saturating_sub(wanted);
    }
    fitted.sort_by_key(|&(index, ..)| index);
    fitted
        .into_iter()
        .map(|(index, column, width)| (column, width + if index == 0 { left.min(10) } else { 0 }))
        .collect()
}

fn draw_table(ui: &mut Ui<'_>, mut area: Rect, app: &App, browser: &Browser) {
    let catalog = &app.library.catalog;
    if browser.rows.is_empty() {
        let text = match catalog.count(browser.kind()) {
            0 => format!("There are no {} yet. n creates one.", nouns(browser.kind())),
            _ => "Nothing matches. Esc shows them all.".to_owned(),
        };
        return ui.notice(area, &text, MUTED);
    }
    let columns = fitted(browser, area.width);
    let draw_row =
        |ui: &mut Ui<'_>, mut row: Rect, cell: &dyn Fn(usize, &Column) -> Line<'static>| {
            for (index, &(column, width)) in columns.iter().enumerate() {
                let mut place = cut_left(&mut row, width);
                cut_left(&mut place, if index == 0 { 0 } else { 2 });
                if column.is_number {
                    ui.put_right(place, cell(index, column))
                } else {
                    ui.put(place, cell(index, column))
                }
            }
        };
    draw_row(
        ui,
        cut_top(&mut area, 1),
        &|_, column| match &browser.sort {
            Some((own, is_descending)) if own == column => Line::styled(
                format!(
                    "{} {}",
                    if *is_descending { "▼" } else { "▲" },
                    column.title
                ),
                HEADING,
            ),
            _ => Line::styled(column.title.clone(), STRONG),
        },
    );
    ui.list(
        area,
        (&browser.cursor, browser.rows.len()),
        true,
        |ui, row, index| {
            let Some((id, record)) = catalog.at(browser.kind(), browser.rows[index]) else {
                return;
            };
            let mark = match &record {
                Record::Colour(colour) => Span::styled("██ ", theme::colour(colour.rgb())),
                Record::Brief(_) if app.desk.has(id) => Span::styled("● ", ACCENT),
                Record::Variant(_) if app.screens.compare.saved.contains(id) => {
                    Span::styled("◆ ", ACCENT)
                }
                _ => Span::default(),
            };
            let warning = Span::styled(
                if browser.marks_of(id).is_empty() {
                    ""
                } else {
                    "! "
                },
                WARN,
            );
            draw_row(ui, row, &|index, column| match column
                .text(&column.entry(catalog, id, &record))
            {
                name if index == 0 => {
                    Line::from(vec![mark.clone(), warning.clone(), Span::raw(name)])
                }
                text => Line::styled(text, if column.is_number { PLAIN } else { MUTED }),
            });
        },
    );
}

pub fn detail(app: &App, key: &Key, record: &Record) -> Prose {
    let (catalog, value, mut prose) = (&app.library.catalog, record.write(), Prose::default());
    for mark in app.screens.catalog.marks_of(&key.id) {
        prose.item(Span::styled("! ", WARN), capitalised(mark), WARN);
    }
    for field in ["about", "why"] {
        prose.plain(value.get(field).map(plain).unwrap_or_default());
    }
    if let Record::Rule(rule) = record {
        prose.styled(in_words(catalog, rule), GOOD);
    }
    let is_listed = |field: &&FieldInfo| !["name", "about", "why", "terms"].contains(&field.name);
    let fields = key.kind.fields().iter().filter(is_listed);
    let fields: Vec<_> = fields
        .filter_map(|field| Some((field, value.get(field.name)?)))
        .collect();
    let width = fields
        .iter()
        .map(|(field, _)| field.name.len())
        .max()
        .unwrap_or(0)
        .min(11);
    for (field, value) in fields {
        match value {
            Value::Text(script) if matches!(field.shape, Shape::Script) => prose.muted(
                script
                    .lines()
                    .take(MOST_LINES)
                    .collect::<Vec<_>>()
                    .join("\n"),
            ),
            _ => prose.labelled(
                &field_label(field.name),
                width,
                worded(catalog, field, value),
            ),
        };
    }
    prose
}

/// A field with titles in place of ids, and units.
fn worded(catalog: &Catalog, field: &FieldInfo, value: &Value) -> String {
    let parts: Vec<_> = match (value, field.keys) {
        (Value::Text(text), _) => {
            let component = text
                .parse::<ComponentName>()
                .ok()
                .filter(|_| field.name == "components");
            return match (component, field.ids) {
                (Some(name), _) => catalog.title(Kind::Component, &name.component).to_owned(),
                (None, Some(kind)) => catalog.title(kind, text).to_owned(),
                (None, None) => one_line(text),
            };
        }
        (Value::List(items), _) if field.name == "colourways" => items
            .iter()
            .filter_map(|item| item.get("name"))
            .map(plain)
            .collect(),
        (Value::List(items), _) => items
            .iter()
            .take(MOST_LINES)
            .map(|item| worded(catalog, field, item))
            .collect(),
        (Value::Table(entries), Some(kind)) => {
            let entry = |(id, entry): &(String, Value)| {
                let resource = catalog
                    .resources
                    .get(id.as_str())
                    .filter(|_| kind == Kind::Resource && field.name != "rates");
                let text = format!(
                    "{} {} {}",
                    catalog.title(kind, id),
                    plain(entry),
                    resource.map_or("", |r| &r.unit)
                );
                text.trim_end().to_owned()
            };
            return entries.iter().map(entry).collect::<Vec<_>>().join(" · ");
        }
        _ => return plain(value),
    };
    parts.join(", ")
}
