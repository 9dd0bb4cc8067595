//! Prepares text and pictures to stand inside markup.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::style::Style;
use crate::catalog::Mistake;
use crate::printable;
use crate::report::art::Art;

/// `text` on one line, without the characters that XML forbids even when they are escaped.
pub fn xml_line(text: &str) -> String {
    printable::line(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// A `data:` URL that holds `art` as a PNG file, so that the report needs no file beside it.
pub fn data_url(art: &Art, pixels_per_cm: f32, style: Style) -> Result<String, Mistake> {
    let png = art.png(pixels_per_cm, style.mono)?;
    Ok(format!("data:image/png;base64,{}", STANDARD.encode(png)))
}
