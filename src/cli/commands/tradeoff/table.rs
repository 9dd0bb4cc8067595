//! A trade-off as a table: a line for each point, with how it differs from the point before.

use textwrap::core::display_width;

use crate::catalog::ComponentName;
use crate::cli::show::layout::WIDTH;
use crate::cli::show::variants::{figure_heading, parts_text};
use crate::model::{Figure, Task, Variant};
use crate::printable;
use crate::studio::tradeoff::Tradeoff;

/// The last column keeps this width, however wide the figures before it are.
const MIN_CHANGE_WIDTH: usize = 30;

struct Row {
    /// The point's number and its figures, which are set flush right.
    figures: Vec<String>,
    change: String,
}

pub fn table(found: &Tradeoff) -> String {
    let rows = rows(found);
    let widths: Vec<usize> = (0..rows[0].figures.len())
        .filter_map(|column| {
            let cells = rows.iter().map(|row| display_width(&row.figures[column]));
            cells.max()
        })
        .collect();
    rows.iter().map(|row| line(row, &widths)).collect()
}

/// The row of headings, and then one for each point.
fn rows(found: &Tradeoff) -> Vec<Row> {
    let task = &*found.task;
    let mut shown = found.figures.to_vec();
    if !shown.contains(&Figure::Penalty) {
        shown.push(Figure::Penalty);
    }

    let mut headings = vec!["Point".to_owned()];
    headings.extend(shown.iter().map(|&figure| figure_heading(task, figure)));
    let mut rows = vec![Row {
        figures: headings,
        change: "Against the point before".to_owned(),
    }];

    let mut previous = None;
    for (number, point) in (1_usize..).zip(&found.points) {
        let mut figures = vec![number.to_string()];
        figures.extend(shown.iter().map(|&figure| point.figure(figure).to_string()));
        let change = previous.map(|previous| change_text(task, previous, point));
        rows.push(Row {
            figures,
            change: change.unwrap_or_default(),
        });
        previous = Some(point);
    }
    rows
}

fn line(row: &Row, widths: &[usize]) -> String {
    let mut head = String::new();
    for (cell, width) in row.figures.iter().zip(widths) {
        head += &" ".repeat(width + 2 - display_width(cell));
        head += cell;
    }
    if row.change.is_empty() {
        return format!("{}\n", head.trim_end());
    }

    head += "  ";
    let hanging = " ".repeat(display_width(&head));
    let wrapping = textwrap::Options::new(WIDTH.max(hanging.len() + MIN_CHANGE_WIDTH))
        .initial_indent(&head)
        .subsequent_indent(&hanging)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(&printable::line(&row.change), wrapping) + "\n"
}

/// "with Silk; without Belt". A part that another of its group replaces is not named as lost.
fn change_text(task: &Task, before: &Variant, after: &Variant) -> String {
    let gained = only_in(after, before);
    let mut lost = only_in(before, after);
    lost.retain(|old| {
        let mut gained = gained.iter();
        !gained.any(|new| new.garment == old.garment && new.group() == old.group())
    });

    let mut clauses = Vec::new();
    if !gained.is_empty() {
        clauses.push(format!("with {}", parts_text(task, gained)));
    }
    if !lost.is_empty() {
        clauses.push(format!("without {}", parts_text(task, lost)));
    }
    clauses.join("; ")
}

fn only_in<'a>(one: &'a Variant, other: &Variant) -> Vec<&'a ComponentName> {
    one.components
        .iter()
        .filter(|name| !other.components.contains(name))
        .collect()
}
