//! Users' text in the formats that are made of XML.

use crate::printable;

/// Text on one line, without the characters that XML forbids.
pub fn for_markup(text: &str) -> String {
    printable::line(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
