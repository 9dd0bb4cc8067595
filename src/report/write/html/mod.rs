//! A document as one web page that needs no other file and runs no script.
//!
//! The classes that the elements carry are defined in `report.css`.

mod cards;
mod inline;
mod table;

use self::inline::escape;
use super::style::{ACCENT, BAR, HAIRLINE, INK, Paper, QUIET, Style, TINT, WARNING};
use crate::catalog::Mistake;
use crate::report::document::{Block, Document, Fact, Section};

const STYLE_SHEET: &str = include_str!("report.css");

pub fn write(document: &Document, style: Style) -> Result<String, Mistake> {
    let mut page = opening(document, style);
    for section in &document.sections {
        page += &section_element(section, style)?;
    }
    Ok(page + "</body>\n</html>\n")
}

/// The page up to its first section.
fn opening(document: &Document, style: Style) -> String {
    let kind = document.kind;
    let title = escape(&document.title);
    let subtitle = escape(&document.subtitle);
    let colours = colour_variables(style);
    let paper = match style.paper {
        Paper::A4 => "A4",
        Paper::Letter => "letter",
    };

    format!(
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
{STYLE_SHEET}</style>
</head>
<body>
<header><p class="kind">{kind}</p><h1>{title}</h1><p>{subtitle}</p></header>
"#
    )
}

/// The inks as the CSS variables that the style sheet uses.
fn colour_variables(style: Style) -> String {
    let inks = [
        ("ink", INK),
        ("quiet", QUIET),
        ("hairline", HAIRLINE),
        ("accent", ACCENT),
        ("tint", TINT),
        ("bar", BAR),
        ("warning", WARNING),
    ];
    inks.map(|(name, colour)| format!("--{name}: {};", style.ink(colour)))
        .join(" ")
}

fn section_element(section: &Section, style: Style) -> Result<String, Mistake> {
    // Print keeps whatever is "short" on one page.
    let class = if section.is_illustrated() {
        r#" class="short""#
    } else {
        ""
    };

    let mut html = format!("<section{class}>\n");
    if !section.title.is_empty() {
        html += &format!("<h2>{}</h2>\n", escape(&section.title));
    }
    for block in &section.blocks {
        html += &block_elements(block, style)?;
        html.push('\n');
    }
    Ok(html + "</section>\n")
}

fn block_elements(block: &Block, style: Style) -> Result<String, Mistake> {
    Ok(match block {
        Block::Lead(text) => format!(r#"<p class="lead">{}</p>"#, escape(text)),
        Block::Note(text) => format!(r#"<p class="note">{}</p>"#, escape(text)),
        Block::Facts(facts) => fact_list(facts),
        Block::Table(table) => table::tables(table, style),
        Block::Gallery(gallery) => cards::gallery(gallery, style)?,
        Block::Panel(card) => cards::panel(card, style)?,
    })
}

fn fact_list(facts: &[Fact]) -> String {
    let mut items = String::new();
    for fact in facts {
        let label = escape(&fact.label);
        let quantity = escape(&fact.quantity());
        items += &format!("<div><dt>{label}</dt><dd>{quantity}</dd></div>");
    }
    format!("<dl>{items}</dl>")
}
