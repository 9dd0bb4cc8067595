//! Reads XML from strangers: bounded in depth and size, and never from another file.

use roxmltree::{Document, ParsingOptions};

use crate::catalog::{Mistake, Place};

const MAX_DEPTH: usize = 200;
/// The parser compares each attribute of an element with every other.
const MAX_ATTRIBUTES: usize = 200;
const MAX_NODES: u32 = 500_000;
/// Drawing programs declare a few short entities. These bound what they can expand to.
const MAX_ENTITY_BYTES: usize = 500;
const MAX_ENTITY_USES: usize = 100_000;

pub fn parse<'a>(file: &str, text: &'a str) -> Result<Document<'a>, Mistake> {
    let wrong =
        |at: usize, message: String| Mistake::new(message).placed(place(file, text, at..at));
    check_markup(text).map_err(|(at, message)| wrong(at, message))?;
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: MAX_NODES,
        ..Default::default()
    };
    Document::parse_with_options(text, options).map_err(|error| {
        let (row, column) = (error.pos().row as usize, error.pos().col as usize);
        let line: usize = text.split_inclusive('\n').take(row - 1).map(str::len).sum();
        let within = text[line..]
            .char_indices()
            .nth(column - 1)
            .map_or(0, |(at, _)| at);
        match error {
            roxmltree::Error::NodesLimitReached => wrong(
                0,
                format!("it has more than the limit of {MAX_NODES} XML nodes"),
            ),
            error => wrong(
                line + within,
                format!("this is not well-formed XML: {error}"),
            ),
        }
    })
}

/// The place of the bytes `range` of a file's whole `text`.
pub fn place(file: &str, text: &str, range: std::ops::Range<usize>) -> Place {
    let at = text.floor_char_boundary(range.start);
    let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let number = text[..start].matches('\n').count() + 1;
    Place::on_line(
        file,
        number,
        line,
        at - start..range.end.saturating_sub(start),
    )
}

/// The parser recurses on elements and expands entities, so both are measured before it runs.
fn check_markup(text: &str) -> Result<(), (usize, String)> {
    let (mut at, mut depth, mut has_entities) = (0, 0_usize, false);
    while let Some(start) = text[at..].find('<').map(|offset| at + offset) {
        let rest = &text[start..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = opaque.iter().find(|(open, _)| rest.starts_with(open)) {
            let end = rest[open.len()..].find(close);
            at = end.map_or(text.len(), |end| start + open.len() + end);
            continue;
        }
        let (tag, attributes) = tag(rest);
        if attributes > MAX_ATTRIBUTES {
            return Err((
                start,
                format!("an XML element has at most {MAX_ATTRIBUTES} attributes"),
            ));
        }
        if tag.starts_with("<!ENTITY") {
            has_entities = true;
            if tag.len() > MAX_ENTITY_BYTES || tag[1..].contains(['&', '<']) {
                return Err((start, "an XML entity must be short, plain text".to_owned()));
            }
        } else if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err((start, format!("XML elements nest at most {MAX_DEPTH} deep")));
        }
        at = start + tag.len();
    }
    if has_entities && text.matches('&').count() > MAX_ENTITY_USES {
        return Err((
            0,
            format!("XML entities may be used at most {MAX_ENTITY_USES} times"),
        ));
    }
    Ok(())
}

/// `text` up to the first `>` or `[` outside quotes, and how many attributes that has.
fn tag(text: &str) -> (&str, usize) {
    let (mut quote, mut attributes) = (None, 0);
    let ends = |byte: u8| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'>' | b'[') => return true,
            (None, b'=') => attributes += 1,
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        false
    };
    (
        &text[..text.bytes().position(ends).unwrap_or(text.len())],
        attributes,
    )
}
