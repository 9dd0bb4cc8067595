//! What stands within a line of HTML: users' text, and patches of colour.

use crate::catalog::Rgb;
use crate::report::write::markup::xml_line;
use crate::report::write::style::Style;

/// Text that is safe both between tags and in a double-quoted attribute.
pub fn escape(text: &str) -> String {
    xml_line(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// A small square of `colour`.
pub fn swatch(colour: Rgb, style: Style) -> String {
    let ink = style.ink(colour);
    format!(r#"<span class="swatch" style="background:{ink}"></span>"#)
}
