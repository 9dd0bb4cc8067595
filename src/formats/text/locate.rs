//! Turns the path of a mistake into a line and column of its file.

use std::cell::OnceCell;
use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::source::Source;
use crate::catalog::{Focus, Mistake, Place, Step};

/// Finds places in one parsed file.
pub struct Locator<'a> {
    source: &'a Source,
    root: &'a DeTable<'a>,
    /// The offset of each line. It is worked out for the first mistake, since most files have none.
    line_starts: OnceCell<Vec<usize>>,
}

/// A key and its value, as they are written in the file.
struct Entry<'a> {
    /// For an item of a list, which has no key, this is the same as `value_range`.
    key_range: Range<usize>,
    value_range: Range<usize>,
    value: &'a DeValue<'a>,
}

impl<'a> Locator<'a> {
    pub fn new(source: &'a Source, root: &'a DeTable<'a>) -> Locator<'a> {
        Locator {
            source,
            root,
            line_starts: OnceCell::new(),
        }
    }

    /// The place of the bytes `range`, as far as they are on one line.
    pub fn place(&self, range: Range<usize>) -> Place {
        let text = &self.source.text;
        let starts = self.line_starts.get_or_init(|| line_starts(text));

        let number = starts.partition_point(|&start| start <= range.start);
        let line_start = starts[number - 1];
        let line_end = starts.get(number).map_or(text.len(), |next| next - 1);
        let within = range.start - line_start..range.end.saturating_sub(line_start);
        Place::on_line(
            &self.source.name,
            number,
            &text[line_start..line_end],
            within,
        )
    }

    /// Gives `mistake` the place that its record, path and focus point at.
    pub fn locate(&self, mistake: Mistake) -> Mistake {
        let Some(entry) = self.find(&path_in_file(&mistake)) else {
            return mistake.placed(self.place(0..0));
        };
        let range = match (&mistake.focus, entry.value.as_str()) {
            (Focus::Key, _) => entry.key_range,
            (Focus::Bytes(bytes), Some(text)) => self.within_string(entry.value_range, text, bytes),
            _ => entry.value_range,
        };
        mistake.placed(self.place(range))
    }

    /// The entry at `path`, or else the last one on the way there that is in the file.
    fn find(&self, path: &[Step]) -> Option<Entry<'a>> {
        let (Step::Key(first), rest) = path.split_first()? else {
            return None;
        };
        let mut entry = Entry::in_table(self.root, first)?;
        for step in rest {
            match entry.child(step) {
                Some(child) => entry = child,
                None => break,
            }
        }
        Some(entry)
    }

    /// Where `bytes` of the string `text` are in the file, given that the string with its quotes
    /// is written at `literal`.
    fn within_string(
        &self,
        literal: Range<usize>,
        text: &str,
        bytes: &Range<usize>,
    ) -> Range<usize> {
        let written = self.source.text.get(literal.clone()).unwrap_or_default();

        // A string with escapes is not written as it reads, so there the word is searched for.
        let offset = match written.find(text) {
            Some(text_start) => Some(text_start + bytes.start),
            None => text
                .get(bytes.clone())
                .filter(|word| !word.is_empty())
                .and_then(|word| written.find(word)),
        };

        match offset {
            Some(offset) => {
                let start = literal.start + offset;
                start..start + bytes.len()
            }
            None => literal,
        }
    }
}

impl<'a> Entry<'a> {
    fn in_table(table: &'a DeTable<'a>, key: &str) -> Option<Entry<'a>> {
        let (key, value) = table.get_key_value(key)?;
        Some(Entry {
            key_range: key.span(),
            value_range: value.span(),
            value: value.get_ref(),
        })
    }

    fn child(&self, step: &Step) -> Option<Entry<'a>> {
        match step {
            Step::Key(key) => Entry::in_table(self.value.as_table()?, key),
            Step::Index(index) => {
                let item = self.value.as_array()?.get(*index)?;
                Some(Entry {
                    key_range: item.span(),
                    value_range: item.span(),
                    value: item.get_ref(),
                })
            }
        }
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let mut starts = vec![0];
    starts.extend(text.match_indices('\n').map(|(end, _)| end + 1));
    starts
}

/// The path from the top of the file to the value that `mistake` is about.
fn path_in_file(mistake: &Mistake) -> Vec<Step> {
    let mut path = Vec::new();
    if let Some(key) = &mistake.record {
        path.push(Step::key(key.kind.word()));
        path.extend(key.id.split('.').map(Step::key));
    }
    path.extend_from_slice(&mistake.path);
    path
}
