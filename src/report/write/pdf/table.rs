//! Sets a table as strips, one for each row.

use std::rc::Rc;

use super::fonts::Type;
use super::strip::{Area, Item, Strip};
use crate::report::document::{Cell, Row, Table, Tone};
use crate::report::write::columns::{self, Need};
use crate::report::write::{ACCENT, BAR, HAIRLINE, INK, QUIET, TINT, WARNING};
use crate::typeset::Face;

/// Between a cell's edge and its text, across and down.
const PAD: (f32, f32) = (5.5, 2.5);
const BAR_WIDTHS: Need = Need {
    least: 14.0,
    most: 84.0,
};
const SWATCH: f32 = 8.5;
const HEAD: Type = Type::new(Face::Bold, 7.8, ACCENT);
const NOTE: Type = Type::new(Face::Regular, 7.0, QUIET);
const MOST_HEAD_LINES: usize = 8;
/// A row of more lines goes on in another strip, so that no strip is higher than a page.
const MOST_LINES: usize = 24;
/// A table up to this height is never split between pages.
const SHORT: f32 = 150.0;
/// One up to this height is split only to fill a page that is half empty.
const MIDDLING: f32 = 250.0;

pub fn strips<'a>(table: &Table, room: f32) -> Vec<Strip<'a>> {
    let parts = table.split(|part| columns::fit(&needs(part), room));
    parts
        .iter()
        .flat_map(|part| Setter::new(part, room).strips())
        .collect()
}

fn type_of(table: &Table, cell: &Cell, is_total: bool) -> Type {
    let size = if table.small { 7.3 } else { 8.3 };
    match cell.tone {
        Tone::Best => Type::new(Face::Bold, size, ACCENT),
        Tone::Warning => Type::new(Face::Bold, size, WARNING),
        Tone::Strong => Type::new(Face::Bold, size, INK),
        _ if is_total => Type::new(Face::Bold, size, INK),
        Tone::Plain => Type::new(Face::Regular, size, INK),
        Tone::Quiet => Type::new(Face::Regular, size, QUIET),
    }
}

fn shown(cell: &Cell) -> String {
    format!(
        "{}{}",
        if cell.tone == Tone::Best { "★ " } else { "" },
        cell.text
    )
}

/// What the text beside a bar takes. It is the same throughout, so that bars line up.
fn beside_bar(table: &Table) -> f32 {
    let barred = table
        .rows
        .iter()
        .flat_map(Row::cells)
        .filter(|cell| cell.bar.is_some());
    barred
        .map(|cell| type_of(table, cell, false).width(&shown(cell)))
        .fold(0.0, f32::max)
        + 5.0
}

fn needs(table: &Table) -> Vec<Need> {
    let beside_bar = beside_bar(table);
    let of_cell = |cell: &Cell, column: usize, is_total: bool| {
        let set = type_of(table, cell, is_total);
        let Need { least, most } = set
            .need(&shown(cell))
            .at_ease(table, column, set.size / 2.0);
        let swatch = cell.swatch.map_or(0.0, |_| SWATCH + 4.0);
        let need = match (cell.bar, cell.amount) {
            (Some(_), _) => Need {
                least: beside_bar + BAR_WIDTHS.least,
                most: beside_bar + BAR_WIDTHS.most,
            },
            (_, Some(_)) => Need { least: most, most },
            _ => Need {
                least: least + swatch,
                most: most + swatch,
            },
        };
        need.covering(NOTE.need(&cell.note))
    };
    columns::needs(table, |number| {
        let own = |row: &Row| {
            Some(of_cell(
                row.cells().get(number)?,
                number,
                matches!(row, Row::Total(_)),
            ))
        };
        let cells = table
            .rows
            .iter()
            .filter_map(own)
            .fold(Need::default(), Need::covering);
        let head = HEAD.need(&table.columns[number].title);
        // A long title wraps rather than take room from the other columns' words.
        let need = cells.covering(Need {
            most: head
                .most
                .min(head.least.max(if table.alike { 52.0 } else { 90.0 })),
            ..head
        });
        Need {
            least: need.least + 2.0 * PAD.0,
            most: need.most + 2.0 * PAD.0,
        }
    })
}

/// A column's title, broken after a comma if that takes no more lines.
fn head_lines(title: &str, room: f32) -> Vec<String> {
    let lines = HEAD.clip(title, room, MOST_HEAD_LINES);
    let clauses: Vec<_> = title
        .split_inclusive(", ")
        .flat_map(|own| HEAD.wrap(own, room))
        .collect();
    if clauses.len() <= lines.len() {
        clauses
    } else {
        lines
    }
}

struct Setter<'t> {
    table: &'t Table,
    room: f32,
    /// The left edge and the width of each column.
    columns: Vec<(f32, f32)>,
    beside_bar: f32,
}

impl<'t> Setter<'t> {
    fn new(table: &'t Table, room: f32) -> Setter<'t> {
        let widths = columns::widths(&needs(table), room);
        let last = widths.len().saturating_sub(1);
        let grows = |number: usize| match table.alike {
            true => number >= table.keys || (number == 0 && table.columns[last].numeric),
            false if table.has_head() => !table.columns[number].numeric || number >= table.keys,
            false => number == last,
        };
        let spare = (room - widths.iter().sum::<f32>())
            / (0..=last).filter(|&n| grows(n)).count().max(1) as f32;
        let mut left = 0.0;
        let column = |(number, width): (usize, f32)| {
            let width = if grows(number) { width + spare } else { width };
            left += width;
            (left - width, width)
        };
        let columns = widths.into_iter().enumerate().map(column).collect();
        Setter {
            table,
            room,
            columns,
            beside_bar: beside_bar(table),
        }
    }

    fn strips<'a>(&self) -> Vec<Strip<'a>> {
        let head = self.table.has_head().then(|| Rc::new(self.head()));
        let mut strips: Vec<Strip> = Vec::new();
        for row in &self.table.rows {
            match row {
                Row::Heading(text) => strips.push(self.heading(text)),
                _ => strips.extend(self.row(row.cells(), matches!(row, Row::Total(_)))),
            }
        }
        let (count, height) = (
            strips.len(),
            strips.iter().map(|strip| strip.height).sum::<f32>(),
        );
        for (number, strip) in strips.iter_mut().enumerate() {
            // No page gets fewer than three of a table's rows.
            strip.sticks |=
                number + 1 < count && (height <= SHORT || number < 2 || number + 3 >= count);
            strip.head.clone_from(&head);
        }
        strips.splice(..0, head.as_deref().cloned());
        let whole: f32 = strips.iter().map(|strip| strip.height).sum();
        if let Some(first) = strips.first_mut() {
            first.gap = 9.0;
            first.wish = if height <= MIDDLING {
                first.gap + whole
            } else {
                0.0
            };
        }
        strips
    }

    fn put(&self, strip: &mut Strip, column: usize, indent: f32, y: f32, text: String, set: Type) {
        let (left, width) = self.columns[column];
        let x = match self.table.columns[column].numeric {
            true => left + width - PAD.0 - set.width(&text),
            false => left + PAD.0 + indent,
        };
        strip.items.push(Item::Text { x, y, text, set });
    }

    fn head<'a>(&self) -> Strip<'a> {
        let titles = self.table.columns.iter().zip(&self.columns);
        let titles: Vec<_> = titles
            .map(|(c, (_, width))| head_lines(&c.title, width - 2.0 * PAD.0))
            .collect();
        let foot = titles.iter().map(Vec::len).max().unwrap_or(0) as f32 * HEAD.leading();
        let mut strip = Strip {
            height: foot + 4.0,
            sticks: true,
            ..Strip::default()
        };
        for (column, lines) in titles.into_iter().enumerate() {
            for (up, line) in lines.into_iter().rev().enumerate() {
                self.put(
                    &mut strip,
                    column,
                    0.0,
                    foot - (up + 1) as f32 * HEAD.leading(),
                    line,
                    HEAD,
                );
            }
        }
        strip.rule(strip.height, self.room, 0.9, ACCENT);
        strip
    }

    fn heading<'a>(&self, text: &str) -> Strip<'a> {
        let mut strip = Strip {
            sticks: true,
            ..Strip::default()
        };
        let lines = HEAD.clip(text, self.room - 2.0 * PAD.0, MOST_HEAD_LINES);
        strip.height = strip.write(lines, HEAD, PAD.0, 6.0) + PAD.1;
        strip.rule(strip.height, self.room, 0.4, HAIRLINE);
        strip
    }

    fn row<'a>(&self, cells: &[Cell], is_total: bool) -> Vec<Strip<'a>> {
        let indent = |cell: &Cell| cell.swatch.map_or(0.0, |_| SWATCH + 4.0);
        let lines = |(cell, (_, width)): (&Cell, &(f32, f32))| {
            let wrapped = |text: &str, set: Type| {
                set.wrap(text, width - 2.0 * PAD.0 - indent(cell))
                    .into_iter()
                    .map(move |line| (line, set))
            };
            let text = wrapped(&shown(cell), type_of(self.table, cell, is_total));
            text.chain(wrapped(&cell.note, NOTE)).collect::<Vec<_>>()
        };
        let lines: Vec<_> = cells.iter().zip(&self.columns).map(lines).collect();
        let count = lines
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(0)
            .div_ceil(MOST_LINES)
            .max(1);
        let strip = |part: usize| {
            let own = |column: usize| {
                lines[column]
                    .iter()
                    .skip(part * MOST_LINES)
                    .take(MOST_LINES)
            };
            let depths =
                (0..lines.len()).map(|column| own(column).map(|(_, set)| set.leading()).sum());
            let mut strip = Strip {
                height: depths.fold(0.0, f32::max) + 2.0 * PAD.1,
                ..Strip::default()
            };
            for (column, cell) in cells.iter().enumerate().take(lines.len()) {
                if part == 0 {
                    self.decorate(&mut strip, column, cell);
                }
                let mut y = PAD.1;
                for (line, set) in own(column) {
                    self.put(&mut strip, column, indent(cell), y, line.clone(), *set);
                    y += set.leading();
                }
            }
            match is_total {
                true if part == 0 => strip.rule(0.3, self.room, 0.8, INK),
                false if part + 1 == count => strip.rule(strip.height, self.room, 0.4, HAIRLINE),
                _ => {}
            }
            strip
        };
        (0..count).map(strip).collect()
    }

    /// The tint, the bar and the swatch of a cell.
    fn decorate(&self, strip: &mut Strip, column: usize, cell: &Cell) {
        let (left, width) = self.columns[column];
        if cell.tone == Tone::Best {
            strip
                .items
                .push(Item::Fill(Area::new(left, 0.0, width, strip.height), TINT));
        }
        let track = (width - 2.0 * PAD.0 - self.beside_bar).min(BAR_WIDTHS.most);
        if let Some(share) = cell.bar.filter(|_| track > 1.0) {
            let area = Area::new(
                left + width - PAD.0 - self.beside_bar - track,
                PAD.1 + 3.4,
                track,
                4.2,
            );
            let filled = Area {
                width: track * share.clamp(0.0, 1.0) as f32,
                ..area
            };
            strip
                .items
                .extend([Item::Fill(area, HAIRLINE), Item::Fill(filled, BAR)]);
        }
        if let Some(colour) = cell.swatch {
            strip.swatch(left + PAD.0, PAD.1 + 1.1, SWATCH, colour);
        }
    }
}
