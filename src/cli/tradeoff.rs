//! `croquis tradeoff`.

use std::fmt::Write;
use std::time::Duration;

use serde_json::json;
use textwrap::core::display_width;

use super::common::{Context, Outcome, Terms, interruptible, positive, print, print_json, seconds};
use super::progress::Meter;
use super::series::titles;
use super::solve::{no_variant, variant_text};
use crate::catalog::{Amount, ComponentName, Kind, Mistake};
use crate::design::tradeoff::{self, Front, Request};
use crate::model::{Figure, Task, Variant};
use crate::printable::{self, counted};
use crate::solve::Status;

const CHART_COLUMNS: usize = 64;
const CHART_ROWS: usize = 14;
const WIDTH: usize = 100;

/// Find the variants that trade one figure against another: the Pareto front
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis tradeoff day-dress cost
  croquis tradeoff office-outfit cost comfort --lift
  croquis tradeoff day-dress minutes novelty --pick 3 --save \"Quick dress\"")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(value_parser = super::common::brief_id)]
    pub brief: String,
    /// A resource, an indicator, or `penalty`
    #[arg(value_name = "X")]
    pub x: String,
    /// Another
    #[arg(value_name = "Y", default_value = "penalty")]
    pub y: String,
    /// Give at most N points, spread along the front
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = 20)]
    pub points: usize,
    /// Give every point of the front
    #[arg(long, conflicts_with = "points")]
    pub all: bool,
    /// Lift the brief's own limits and floors on the two figures
    #[arg(long)]
    pub lift: bool,
    /// Show the variant of the Nth point in full
    #[arg(long, value_name = "N", value_parser = positive)]
    pub pick: Option<usize>,
    /// Keep that variant in the store under this name
    #[arg(long, value_name = "NAME", requires = "pick")]
    pub save: Option<String>,
    /// Stop after this long, with the points so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pub terms: Terms,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    if args.save.is_some() {
        context.store()?;
    }
    let stop = interruptible(args.time_limit);
    let mut task = args.terms.task(&context.catalog()?, &args.brief)?;
    let figures = [task.figure(&args.x)?, task.figure(&args.y)?];
    if args.lift {
        task = tradeoff::lifted(&task, figures)?;
    }
    let points = if args.all { usize::MAX } else { args.points };
    let request = Request {
        points,
        ..Request::between(figures[0], figures[1])
    };
    let meter = Meter::start();
    let front = tradeoff::front(&task, &request, &stop, &mut |front| {
        meter.say(counted(front.points.len(), "point"));
    })?;
    drop(meter);
    if front.points.is_empty() {
        return no_variant(&task, front.status, Amount::ZERO, context, &stop);
    }
    let mut json = json!({
        "status": front.status.word(),
        "figures": figures.map(|figure| task.figure_id(figure)),
        "points": front.points.iter().map(|p| figures.map(|f| p.figure(f))).collect::<Vec<_>>(),
        "variants": front.points.iter().map(Variant::to_json).collect::<Vec<_>>(),
        "conflict": [],
    });
    let mut text = front_text(&task, &args.brief, figures, &front, stop.is_due());
    if let Some(number) = args.pick {
        let only = counted(front.points.len(), "point");
        let picked = (front.points.get(number - 1))
            .ok_or_else(|| Mistake::new(format!("--pick asks for more than the {only} found")))?;
        let _ = write!(text, "\nPoint {number}: {}", variant_text(&task, picked));
        if let Some(name) = &args.save {
            let saved = picked.saved(&task, Some(args.brief.as_str().into()), name);
            json["saved"] = json!(context.save(saved)?);
        }
    }
    if context.json {
        print_json(&json)
    } else {
        print(&text)
    }?;
    Ok(front.status.into())
}

fn front_text(
    task: &Task,
    brief: &str,
    figures: [Figure; 2],
    front: &Front,
    was_stopped: bool,
) -> String {
    let [x, y] = figures.map(|figure| task.figure_title(figure));
    let extent = match front.status {
        Status::Optimal => "the whole front",
        _ if was_stopped => "the search stopped before it found the others",
        _ => "spread along the front; --all gives every one",
    };
    let (title, points) = (task.catalog.title(Kind::Brief, brief), &front.points);
    let count = counted(points.len(), "point");
    let chart = if points.len() > 1 {
        chart(task, figures, points)
    } else {
        String::new()
    };
    format!(
        "{title}, {x} against {y}: {count}, {extent}\n{chart}\n{}",
        table(task, figures, points)
    )
}

fn heading(task: &Task, figure: Figure) -> String {
    let title = printable::line(task.figure_title(figure));
    match task.figure_unit(figure) {
        "" => title.into_owned(),
        unit => format!("{title}, {}", printable::line(unit)),
    }
}

/// Each point as its number, or as a dot where there is no room for that.
fn chart(task: &Task, figures: [Figure; 2], points: &[Variant]) -> String {
    let [across, up] = figures.map(|figure| {
        let values = || points.iter().map(move |point| point.figure(figure));
        (
            values().min().unwrap_or_default(),
            values().max().unwrap_or_default(),
        )
    });
    let cell = |value: Amount, (low, high): (Amount, Amount), cells: usize| {
        ((value - low).to_f64() / (high - low).to_f64() * (cells - 1) as f64).round() as usize
    };
    let place = |point: &Variant| {
        let row = CHART_ROWS - 1 - cell(point.figure(figures[1]), up, CHART_ROWS);
        (
            row,
            1 + cell(point.figure(figures[0]), across, CHART_COLUMNS),
        )
    };
    let mut grid = vec![vec![' '; CHART_COLUMNS + 12]; CHART_ROWS];
    points
        .iter()
        .map(place)
        .for_each(|(row, column)| grid[row][column] = '●');
    for ((row, column), number) in points.iter().map(place).zip(1_u32..) {
        let label = number.to_string();
        let room = &mut grid[row][column + 1..column + 2 + label.len()];
        if room.iter().all(|&cell| cell == ' ') {
            room.iter_mut()
                .zip(label.chars())
                .for_each(|(cell, digit)| *cell = digit);
        }
    }
    let (low, high) = (up.0.to_string(), up.1.to_string());
    let margin = low.len().max(high.len()) + 2;
    let mut text = format!("\n  {}\n", heading(task, figures[1]));
    for (number, row) in grid.iter().enumerate() {
        let tick = [(0, &high), (CHART_ROWS - 1, &low)]
            .into_iter()
            .find(|(at, _)| *at == number);
        let (label, axis) = tick.map_or(("", '│'), |(_, label)| (label, '┤'));
        let _ = writeln!(
            text,
            "{label:>margin$} {axis}{}",
            String::from_iter(row).trim_end()
        );
    }
    let (left, right) = (across.0.to_string(), across.1.to_string());
    let rest = CHART_COLUMNS.saturating_sub(left.len());
    let _ = writeln!(text, "{:margin$} └─┬{}┬", "", "─".repeat(CHART_COLUMNS - 2));
    let _ = writeln!(
        text,
        "{:margin$}   {left}{right:>rest$}  {}",
        "",
        heading(task, figures[0])
    );
    text
}

/// A line for each point, with what it has that the point before it lacks.
fn table(task: &Task, figures: [Figure; 2], points: &[Variant]) -> String {
    let mut shown = figures.to_vec();
    shown.extend((!figures.contains(&Figure::Penalty)).then_some(Figure::Penalty));
    let heads = shown.iter().map(|&figure| heading(task, figure));
    let mut rows = vec![
        std::iter::once("Point".to_owned())
            .chain(heads)
            .collect::<Vec<_>>(),
    ];
    let mut changes = vec!["Against the point before".to_owned()];
    for (index, point) in points.iter().enumerate() {
        let values = shown.iter().map(|&figure| point.figure(figure).to_string());
        rows.push(
            std::iter::once((index + 1).to_string())
                .chain(values)
                .collect(),
        );
        changes.push(
            points[..index]
                .last()
                .map_or(String::new(), |last| change(task, last, point)),
        );
    }
    let width = |column: usize| rows.iter().map(|row| display_width(&row[column])).max();
    let widths: Vec<_> = (0..=shown.len()).filter_map(width).collect();
    let line = |(row, change): (&Vec<String>, &String)| {
        let cell = |(text, width): (&String, &usize)| {
            format!("{}{text}", " ".repeat(width + 2 - display_width(text)))
        };
        let figures = row.iter().zip(&widths).map(cell).collect::<String>() + "  ";
        let hanging = " ".repeat(display_width(&figures));
        let options = textwrap::Options::new(WIDTH.max(hanging.len() + 30))
            .initial_indent(&figures)
            .subsequent_indent(&hanging)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        match change.is_empty() {
            true => format!("{}\n", figures.trim_end()),
            false => format!("{}\n", textwrap::fill(&printable::line(change), options)),
        }
    };
    rows.iter().zip(&changes).map(line).collect()
}

fn change(task: &Task, before: &Variant, after: &Variant) -> String {
    let gained: Vec<_> = after
        .components
        .iter()
        .filter(|n| !before.components.contains(n))
        .collect();
    let is_replaced = |name: &&ComponentName| {
        let is_beside =
            |new: &&ComponentName| new.garment == name.garment && new.group() == name.group();
        after.components.contains(name) || gained.iter().any(is_beside)
    };
    let lost: Vec<_> = before
        .components
        .iter()
        .filter(|name| !is_replaced(name))
        .collect();
    let parts = [("with", gained), ("without", lost)]
        .into_iter()
        .filter(|(_, all)| !all.is_empty());
    parts
        .map(|(word, all)| format!("{word} {}", titles(task, all)))
        .collect::<Vec<_>>()
        .join("; ")
}
