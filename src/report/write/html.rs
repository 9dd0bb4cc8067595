//! A document as one web page that needs no other file and runs no script.

use std::fmt::Write;

use super::style::{ACCENT, BAR, HAIRLINE, INK, MEASURE, Paper, QUIET, Style, TINT, WARNING};
use crate::catalog::{Mistake, Rgb};

use crate::report::art::{self, Art};
use crate::report::document::{
    Block, Card, Cell, Column, Document, Fact, Gallery, Row, Table, Tone,
};

const PIXELS_PER_POINT: f32 = 3.0;
/// A table of so many rows is not split between pages.
const SHORT_TABLE: usize = 10;
/// A word longer than this may be broken.
const LONG_WORD: usize = 18;

pub fn write(document: &Document, style: Style) -> Result<String, Mistake> {
    let (kind, title, subtitle) = (
        document.kind,
        escaped(&document.title),
        escaped(&document.subtitle),
    );
    let colours = [
        ("ink", INK),
        ("quiet", QUIET),
        ("hairline", HAIRLINE),
        ("accent", ACCENT),
        ("tint", TINT),
        ("bar", BAR),
        ("warning", WARNING),
    ];
    let colours = colours
        .map(|(name, colour)| format!("--{name}: {};", style.ink(colour)))
        .join(" ");
    let paper = if style.paper == Paper::Letter {
        "letter"
    } else {
        "A4"
    };
    let rules = include_str!("report.css");
    let mut page = format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{kind}: {title}</title>
<style>
:root {{ {colours} }}
@page {{ size: {paper}; margin: 15mm 15mm 18mm; @bottom-right {{ content: "Page " counter(page) " of " counter(pages); font: 7pt sans-serif; }} }}
{rules}</style>
</head>
<body>
<header><p class="kind">{kind}</p><h1>{title}</h1><p>{subtitle}</p></header>
"#
    );
    for section in &document.sections {
        page.push_str(if section.is_illustrated() {
            "<section class=\"short\">\n"
        } else {
            "<section>\n"
        });
        if !section.title.is_empty() {
            let _ = writeln!(page, "<h2>{}</h2>", escaped(&section.title));
        }
        for own in &section.blocks {
            let _ = writeln!(page, "{}", block(own, style)?);
        }
        page.push_str("</section>\n");
    }
    Ok(page + "</body>\n</html>\n")
}

fn escaped(text: &str) -> String {
    let text = super::markup::for_markup(text).replace('&', "&amp;");
    text.replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn block(block: &Block, style: Style) -> Result<String, Mistake> {
    Ok(match block {
        Block::Lead(text) => format!(r#"<p class="lead">{}</p>"#, escaped(text)),
        Block::Note(text) => format!(r#"<p class="note">{}</p>"#, escaped(text)),
        Block::Facts(facts) => {
            let fact = |f: &Fact| {
                format!(
                    "<div><dt>{}</dt><dd>{}</dd></div>",
                    escaped(&f.label),
                    escaped(&f.quantity())
                )
            };
            format!("<dl>{}</dl>", facts.iter().map(fact).collect::<String>())
        }
        Block::Table(whole) => whole
            .split(|_| true)
            .iter()
            .map(|part| table(part, style))
            .collect(),
        Block::Gallery(all) => gallery(all, style)?,
        Block::Panel(card) => {
            let (scale, width) = (card.panel_scale(), card.art_size().0 * card.panel_scale());
            let art = match card.art.is_empty() {
                true => String::new(),
                false => format!(
                    r#"<div class="art" style="width:{:.1}%">{}</div>"#,
                    100.0 * width / MEASURE,
                    pictures(card, scale, width, style)?
                ),
            };
            format!(
                r#"<div class="panel">{art}<div>{}</div></div>"#,
                caption(card, style)
            )
        }
    })
}

fn swatch(colour: Rgb, style: Style) -> String {
    format!(
        r#"<span class="swatch" style="background:{}"></span>"#,
        style.ink(colour)
    )
}

fn classes(column: &Column, cell: &Cell) -> String {
    let tone = match cell.tone {
        Tone::Plain => None,
        Tone::Quiet => Some("quiet"),
        Tone::Strong => Some("strong"),
        Tone::Best => Some("best"),
        Tone::Warning => Some("warning"),
    };
    let is_long = cell
        .flat()
        .split([' ', '-'])
        .any(|word| word.chars().count() > LONG_WORD);
    let all: Vec<_> = [
        column.numeric.then_some("number"),
        tone,
        is_long.then_some("long"),
    ]
    .into_iter()
    .flatten()
    .collect();
    if all.is_empty() {
        String::new()
    } else {
        format!(r#" class="{}""#, all.join(" "))
    }
}

fn cell((column, cell): (&Column, &Cell), style: Style) -> String {
    let star = if cell.tone == Tone::Best { "★ " } else { "" };
    let swatch = cell
        .swatch
        .map(|colour| swatch(colour, style))
        .unwrap_or_default();
    let mut content = format!("{swatch}{star}{}", escaped(&cell.text));
    if let Some(share) = cell.bar {
        let bar = format!(
            r#"<div class="bar"><i style="width:{:.0}%"></i></div>"#,
            share * 100.0
        );
        content = format!(r#"<div class="gauge">{bar}<span>{content}</span></div>"#);
    }
    if !cell.note.is_empty() {
        let _ = write!(content, "<small>{}</small>", escaped(&cell.note));
    }
    format!("<td{}>{content}</td>", classes(column, cell))
}

/// The percent of the width that each of the table's alike columns takes. Plain numbers need less
/// than bars or names.
fn alike_share(table: &Table) -> usize {
    let mut cells = table
        .rows
        .iter()
        .flat_map(|row| row.cells().iter().skip(table.keys));
    let is_plain =
        cells.all(|cell| cell.bar.is_none() && (cell.amount.is_some() || cell.text.is_empty()));
    let (together, most) = if is_plain {
        (62, 16)
    } else {
        (90 - 10 * table.keys.min(3), 40)
    };
    (together / (table.columns.len() - table.keys).max(1)).min(most)
}

fn table(table: &Table, style: Style) -> String {
    let kinds = [
        (table.small, " small"),
        (!table.has_head(), " terms"),
        (table.rows.len() <= SHORT_TABLE, " short"),
    ];
    let kinds: String = kinds
        .iter()
        .filter(|(is, _)| *is)
        .map(|(_, class)| *class)
        .collect();
    let barred = table
        .rows
        .iter()
        .flat_map(Row::cells)
        .filter(|cell| cell.bar.is_some());
    let digits = barred
        .map(|cell| cell.text.chars().count())
        .max()
        .unwrap_or(0) as f32
        * 0.7
        + 1.4;
    let mut out = format!("<div class=\"table{kinds}\" style=\"--digits:{digits:.1}em\"><table>\n");
    if table.has_head() {
        let share = alike_share(table);
        let head = |(number, column): (usize, &Column)| {
            let width = (table.alike && number >= table.keys)
                .then(|| format!(r#" style="width:{share}%""#));
            let classes = classes(column, &Cell::words(&column.title));
            format!(
                r#"<th scope="col"{classes}{}>{}</th>"#,
                width.unwrap_or_default(),
                escaped(&column.title)
            )
        };
        let _ = writeln!(
            out,
            "<thead><tr>{}</tr></thead>",
            table
                .columns
                .iter()
                .enumerate()
                .map(head)
                .collect::<String>()
        );
    }
    for row in &table.rows {
        let cells: String = table
            .columns
            .iter()
            .zip(row.cells())
            .map(|own| cell(own, style))
            .collect();
        let _ = match row {
            Row::Heading(text) => writeln!(
                out,
                r#"<tr class="heading"><th colspan="{}">{}</th></tr>"#,
                table.columns.len(),
                escaped(text)
            ),
            Row::Cells(_) => writeln!(out, "<tr>{cells}</tr>"),
            Row::Total(_) => writeln!(out, r#"<tr class="total">{cells}</tr>"#),
        };
    }
    out + "</table></div>"
}

/// The card's pictures at `scale`, as shares of `room`, so that they grow with the page.
fn pictures(card: &Card, scale: f32, room: f32, style: Style) -> Result<String, Mistake> {
    let label = escaped(if card.title.is_empty() {
        "Sketch"
    } else {
        &card.title
    });
    let picture = |own: &Art| {
        let content = match own {
            Art::Sketch(sketch) => art::svg(sketch, style.mono),
            Art::Picture(_) => {
                format!(
                    r#"<img alt="" src="{}">"#,
                    style.embedded(own, scale * PIXELS_PER_POINT)?
                )
            }
        };
        let share = 100.0 * own.size().0 * scale / room;
        Ok(format!(
            r#"<div role="img" aria-label="{label}" style="width:{share:.1}%">{content}</div>"#
        ))
    };
    card.art.iter().map(picture).collect()
}

fn caption(card: &Card, style: Style) -> String {
    let mut out = format!(
        r#"<span class="badge">{}</span><b>{}</b>"#,
        escaped(&card.badge),
        escaped(&card.title)
    );
    out.extend(
        card.lines
            .iter()
            .map(|line| format!("<p>{}</p>", escaped(line))),
    );
    if !card.swatches.is_empty() {
        let strip = |colours: &Vec<Rgb>| {
            format!(
                "<span>{}</span>",
                colours
                    .iter()
                    .map(|&c| swatch(c, style))
                    .collect::<String>()
            )
        };
        let _ = write!(
            out,
            r#"<div class="swatches">{}</div>"#,
            card.swatches.iter().map(strip).collect::<String>()
        );
    }
    out
}

/// Each row of cards is a grid of its own, so that print breaks between rows.
fn gallery(gallery: &Gallery, style: Style) -> Result<String, Mistake> {
    let room = MEASURE / gallery.across as f32 - 20.0;

    let figure = |card: &Card| -> Result<String, Mistake> {
        let class = if card.featured {
            r#" class="featured""#
        } else {
            ""
        };
        let (art, caption) = (
            pictures(card, gallery.scale(card, room), room, style)?,
            caption(card, style),
        );
        Ok(format!(
            "<figure{class}><div class=\"art\">{art}</div><figcaption>{caption}</figcaption></figure>\n"
        ))
    };
    let row = |cards: &[Card]| {
        let figures = cards.iter().map(figure).collect::<Result<String, _>>()?;
        Ok(format!(
            "<div class=\"gallery\" style=\"grid-template-columns:repeat({},1fr)\">\n{figures}</div>",
            gallery.across
        ))
    };
    gallery.cards.chunks(gallery.across).map(row).collect()
}
