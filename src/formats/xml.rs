//! Parses XML that may be hostile. Its depth and size are bounded, and no other file is read.

use roxmltree::{Document, ParsingOptions, TextPos};

use crate::catalog::{Mistake, Place};

const MAX_DEPTH: usize = 200;
const MAX_NODES: u32 = 500_000;

/// The parser compares each attribute of an element with every other, which takes quadratic time.
const MAX_ATTRIBUTES: usize = 200;

/// Drawing programs declare a few short entities, so entities are allowed. Their length and the
/// number of their uses bound what they can expand to.
const MAX_ENTITY_BYTES: usize = 500;
const MAX_ENTITY_USES: usize = 100_000;

/// The opening and closing marks of the sections in which a `<` starts no tag.
const RAW_SECTIONS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];

/// Parses `text`, which mistakes call `file`.
pub fn parse<'a>(file: &str, text: &'a str) -> Result<Document<'a>, Mistake> {
    check_limits(file, text)?;

    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: MAX_NODES,
        ..Default::default()
    };
    match Document::parse_with_options(text, options) {
        Ok(document) => Ok(document),
        Err(roxmltree::Error::NodesLimitReached) => {
            let message = format!("it has more than the limit of {MAX_NODES} XML nodes");
            Err(mistake_at(file, text, 0, message))
        }
        Err(error) => {
            let message = format!("this is not well-formed XML: {error}");
            Err(mistake_at(
                file,
                text,
                offset_of(text, error.pos()),
                message,
            ))
        }
    }
}

fn mistake_at(file: &str, text: &str, offset: usize, message: impl Into<String>) -> Mistake {
    Mistake::new(message).placed(Place::in_text(file, text, offset..offset))
}

/// The byte offset of a row and column, which the parser counts from 1.
fn offset_of(text: &str, position: TextPos) -> usize {
    let lines_before = text.split_inclusive('\n').take(position.row as usize - 1);
    let line_start: usize = lines_before.map(str::len).sum();
    let character = text[line_start..]
        .char_indices()
        .nth(position.col as usize - 1);
    line_start + character.map_or(0, |(offset, _)| offset)
}

/// The parser recurses on elements and expands entities, so both are measured before it runs.
fn check_limits(file: &str, text: &str) -> Result<(), Mistake> {
    let mut position = 0;
    let mut depth = 0_usize;
    let mut has_entities = false;

    while let Some(offset) = text[position..].find('<') {
        let start = position + offset;
        if let Some(length) = raw_section_length(&text[start..]) {
            position = start + length;
            continue;
        }

        let tag = Tag::at_start_of(&text[start..]);
        has_entities |= tag.declares_entity();
        if tag.closes_element() {
            depth = depth.saturating_sub(1);
        } else if tag.opens_element() {
            depth += 1;
        }

        tag.check(depth)
            .map_err(|message| mistake_at(file, text, start, message))?;
        position = start + tag.text.len();
    }

    if has_entities && text.matches('&').count() > MAX_ENTITY_USES {
        let message = format!("XML entities may be used at most {MAX_ENTITY_USES} times");
        return Err(mistake_at(file, text, 0, message));
    }
    Ok(())
}

/// If `text` starts with one of [`RAW_SECTIONS`], the number of bytes before its closing mark.
fn raw_section_length(text: &str) -> Option<usize> {
    let (open, close) = RAW_SECTIONS
        .iter()
        .find(|(open, _)| text.starts_with(open))?;
    match text[open.len()..].find(close) {
        Some(inside) => Some(open.len() + inside),
        None => Some(text.len()),
    }
}

/// A tag or a declaration, scanned just well enough to measure it.
struct Tag<'a> {
    /// From the `<` up to the first `>` or `[` outside quotes, which is left out.
    text: &'a str,
    attributes: usize,
}

impl<'a> Tag<'a> {
    fn at_start_of(text: &'a str) -> Tag<'a> {
        let mut open_quote = None;
        let mut attributes = 0;
        for (index, byte) in text.bytes().enumerate() {
            match (open_quote, byte) {
                (None, b'>' | b'[') => {
                    let text = &text[..index];
                    return Tag { text, attributes };
                }
                (None, b'=') => attributes += 1,
                (None, b'"' | b'\'') => open_quote = Some(byte),
                (Some(quote), _) if quote == byte => open_quote = None,
                _ => {}
            }
        }
        Tag { text, attributes }
    }

    fn declares_entity(&self) -> bool {
        self.text.starts_with("<!ENTITY")
    }

    fn closes_element(&self) -> bool {
        self.text.starts_with("</")
    }

    fn opens_element(&self) -> bool {
        let is_declaration = self.text.starts_with("<!");
        let is_self_closing = self.text.ends_with('/');
        !is_declaration && !is_self_closing && !self.closes_element()
    }

    /// Checks the limits on a single tag, after which `depth` elements are open.
    fn check(&self, depth: usize) -> Result<(), String> {
        if self.attributes > MAX_ATTRIBUTES {
            return Err(format!(
                "an XML element has at most {MAX_ATTRIBUTES} attributes"
            ));
        }

        if self.declares_entity() {
            let has_markup = self.text[1..].contains(['&', '<']);
            if has_markup || self.text.len() > MAX_ENTITY_BYTES {
                return Err("an XML entity must be short, plain text".to_owned());
            }
        }

        if depth > MAX_DEPTH {
            return Err(format!("XML elements nest at most {MAX_DEPTH} deep"));
        }
        Ok(())
    }
}
