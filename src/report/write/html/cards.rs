//! Galleries and panels as HTML.
//!
//! Pictures are sized in points as for a page, and then given as shares of their container, so
//! that they grow with the window.

use super::inline::{escape, swatch};
use crate::catalog::Mistake;
use crate::report::art::{self, Art};
use crate::report::document::{Card, Gallery};
use crate::report::write::markup::data_url;
use crate::report::write::style::{Style, TEXT_WIDTH};

/// How finely users' own pictures are embedded.
const PIXELS_PER_POINT: f32 = 3.0;
/// What a card's padding and the gap beside it take from its width, in points.
const CARD_MARGINS: f32 = 20.0;

/// Each row of cards is a grid of its own, so that print breaks between rows.
pub fn gallery(gallery: &Gallery, style: Style) -> Result<String, Mistake> {
    let across = gallery.across;
    let room = TEXT_WIDTH / across as f32 - CARD_MARGINS;

    let mut html = String::new();
    for cards in gallery.rows() {
        html += &format!(
            "<div class=\"gallery\" style=\"grid-template-columns:repeat({across},1fr)\">\n"
        );
        for card in cards {
            html += &figure_element(card, gallery.scale(card, room), room, style)?;
            html.push('\n');
        }
        html += "</div>";
    }
    Ok(html)
}

/// The card with its caption beside its pictures.
pub fn panel(card: &Card, style: Style) -> Result<String, Mistake> {
    let mut html = String::from(r#"<div class="panel">"#);
    if !card.art.is_empty() {
        let scale = card.panel_scale();
        let (width_cm, _) = card.art_size();
        let width = width_cm * scale;

        let percent = 100.0 * width / TEXT_WIDTH;
        let pictures = pictures(card, scale, width, style)?;
        html += &format!(r#"<div class="art" style="width:{percent:.1}%">{pictures}</div>"#);
    }
    html += &format!("<div>{}</div>", caption(card, style));
    Ok(html + "</div>")
}

/// The card with its caption under its pictures.
fn figure_element(card: &Card, scale: f32, room: f32, style: Style) -> Result<String, Mistake> {
    let class = if card.featured {
        r#" class="featured""#
    } else {
        ""
    };
    let pictures = pictures(card, scale, room, style)?;
    let caption = caption(card, style);
    Ok(format!(
        r#"<figure{class}><div class="art">{pictures}</div><figcaption>{caption}</figcaption></figure>"#
    ))
}

/// The card's pictures at `scale`, for a container that is `room` points wide.
fn pictures(card: &Card, scale: f32, room: f32, style: Style) -> Result<String, Mistake> {
    let label = if card.title.is_empty() {
        "Sketch".to_owned()
    } else {
        escape(&card.title)
    };

    let mut html = String::new();
    for picture in &card.art {
        let content = match picture {
            Art::Sketch(sketch) => art::svg(sketch, style.mono),
            Art::Picture(_) => {
                let url = data_url(picture, scale * PIXELS_PER_POINT, style)?;
                format!(r#"<img alt="" src="{url}">"#)
            }
        };
        let (width_cm, _) = picture.size();
        let percent = 100.0 * width_cm * scale / room;
        html += &format!(
            r#"<div role="img" aria-label="{label}" style="width:{percent:.1}%">{content}</div>"#
        );
    }
    Ok(html)
}

fn caption(card: &Card, style: Style) -> String {
    let badge = escape(&card.badge);
    let title = escape(&card.title);
    let mut html = format!(r#"<span class="badge">{badge}</span><b>{title}</b>"#);
    for line in &card.lines {
        html += &format!("<p>{}</p>", escape(line));
    }

    if !card.swatches.is_empty() {
        html += r#"<div class="swatches">"#;
        for colourway in &card.swatches {
            html += "<span>";
            html.extend(colourway.iter().map(|&colour| swatch(colour, style)));
            html += "</span>";
        }
        html += "</div>";
    }
    html
}
