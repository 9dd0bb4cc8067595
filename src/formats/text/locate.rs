//! Turns the path of a mistake into a line and column of its file.

use std::cell::OnceCell;
use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::source::Source;
use crate::catalog::{Focus, Mistake, Place, Step};

pub struct Locator<'a> {
    source: &'a Source,
    root: &'a DeTable<'a>,
    line_starts: OnceCell<Vec<usize>>,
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
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0)
                .chain(text.match_indices('\n').map(|(at, _)| at + 1))
                .collect()
        });
        let number = starts.partition_point(|&start| start <= range.start);
        let start = starts[number - 1];
        let line = &text[start..starts.get(number).map_or(text.len(), |next| next - 1)];
        let within = range.start - start..range.end.saturating_sub(start);
        Place::on_line(&self.source.name, number, line, within)
    }

    pub fn locate(&self, mistake: Mistake) -> Mistake {
        let record = mistake.record.iter().flat_map(|key| {
            std::iter::once(key.kind.word())
                .chain(key.id.split('.'))
                .map(Step::key)
        });
        let (mut key_range, mut value_range) = (0..0, 0..0);
        let mut current: Option<&DeValue<'_>> = None;
        for step in record.chain(mistake.path.iter().cloned()) {
            let table = current.map_or(Some(self.root), DeValue::as_table);
            let found = match &step {
                Step::Key(key) => table
                    .and_then(|table| table.get_key_value(key.as_str()))
                    .map(|(key, value)| (key.span(), value)),
                Step::Index(index) => current
                    .and_then(|value| value.as_array()?.get(*index))
                    .map(|value| (value.span(), value)),
            };
            let Some((span, value)) = found else { break };
            (key_range, value_range, current) = (span, value.span(), Some(value.get_ref()));
        }
        let range = match (&mistake.focus, current.and_then(DeValue::as_str)) {
            (Focus::Key, _) => key_range,
            (Focus::Bytes(bytes), Some(text)) => self.within_string(value_range, text, bytes),
            _ => value_range,
        };
        mistake.placed(self.place(range))
    }

    /// Where `bytes` of the string `text` are written, given that all of it takes `literal`.
    fn within_string(
        &self,
        literal: Range<usize>,
        text: &str,
        bytes: &Range<usize>,
    ) -> Range<usize> {
        let written = self.source.text.get(literal.clone()).unwrap_or_default();
        let unescaped = written.find(text).map(|at| at + bytes.start);
        let by_word = || written.find(text.get(bytes.clone()).filter(|word| !word.is_empty())?);
        match unescaped.or_else(by_word) {
            Some(at) => literal.start + at..literal.start + at + bytes.len(),
            None => literal,
        }
    }
}
