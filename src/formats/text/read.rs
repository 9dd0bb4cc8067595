//! Reads TOML into a catalog, finding all mistakes in one pass.

use std::collections::{HashMap, HashSet};

use toml::de::{DeTable, DeValue};

use super::FORMAT;
use super::locate::Locator;
use super::source::{Source, Sources};
use crate::catalog::{
    Amount, AmountError, Catalog, Focus, Id, Key, Kind, MAX_MISTAKES, Mistake, Mistakes, Reader,
    Record, Remedy, Step, Value,
};

/// The catalog that `sources` hold.
pub fn load(sources: &Sources) -> Result<Catalog, Mistakes> {
    merge(&Catalog::default(), sources)
}

/// `base` with the records of `sources` added, each replacing any record with its id.
pub fn merge(base: &Catalog, sources: &Sources) -> Result<Catalog, Mistakes> {
    let mut merger = Merger {
        sources: &sources.files,
        catalog: base.clone(),
        origins: HashMap::new(),
        mistakes: Vec::new(),
    };
    let parsed: Vec<_> = sources
        .files
        .iter()
        .map(|f| DeTable::parse_recoverable(&f.text))
        .collect();
    let locators: Vec<_> = (sources.files.iter().zip(&parsed))
        .map(|(source, (root, _))| Locator::new(source, root.get_ref()))
        .collect();
    let mut placed = Vec::new();
    for (file, (root, errors)) in parsed.iter().enumerate() {
        let text = &sources.files[file].text;
        let syntax = errors
            .iter()
            .filter(|error| !is_bare_id(error, text))
            .map(|error| {
                let place = locators[file].place(error.span().unwrap_or_default());
                (Some(file), Mistake::new(error.message()).placed(place))
            });
        placed.extend(syntax.take(MAX_MISTAKES + 1));
        merger.file(file, root.get_ref());
    }
    // What follows a slip in the syntax on its line is only an echo of it.
    let line_of = |file, mistake: &Mistake| (file, mistake.place.as_ref().map(|place| place.line));
    let mut slips = HashSet::new();
    placed.retain(|(file, mistake)| slips.insert(line_of(*file, mistake)));

    let Merger {
        catalog,
        origins,
        mistakes,
        ..
    } = merger;
    let unread: HashSet<_> = mistakes
        .iter()
        .map(|(_, m)| (m.record.clone(), m.path.first().cloned()))
        .collect();
    let between = catalog.mistakes().into_iter().filter_map(|mistake| {
        let file = mistake
            .record
            .as_ref()
            .and_then(|key| origins.get(key))
            .copied();
        // A rule whose `assortments` could not be read would seem to misname every component.
        let is_echo = unread.contains(&(mistake.record.clone(), Some(Step::key("assortments"))));
        (!is_echo).then_some((file, mistake))
    });
    let within = mistakes
        .into_iter()
        .map(|(file, mistake)| (Some(file), mistake));
    for (file, mistake) in within.chain(between).take(MAX_MISTAKES + 1) {
        let mistake = match file {
            Some(file) => locators[file].locate(mistake),
            None => mistake,
        };
        if !slips.contains(&line_of(file, &mistake)) {
            placed.push((file, mistake));
        }
    }
    placed.sort_by_key(|(file, mistake)| (file.is_none(), line_of(*file, mistake)));
    placed.dedup_by(|a, b| {
        a.1.place.is_some() && (&a.1.place, &a.1.message) == (&b.1.place, &b.1.message)
    });
    let strays = placed.split_off(placed.partition_point(|(file, _)| file.is_some()));
    placed.extend(
        upset(strays.into_iter().map(|(_, mistake)| mistake))
            .into_iter()
            .map(|mistake| (None, mistake)),
    );
    if placed.len() > MAX_MISTAKES {
        placed.truncate(MAX_MISTAKES);
        placed.push((None, Mistake::new("there are more; mend these first")));
    }
    Mistakes::check(placed.into_iter().map(|(_, mistake)| mistake).collect())?;
    Ok(catalog)
}

/// The mistakes that a merge would leave in records from before it. Of many, a few are given,
/// since they mean that the two knowledge bases do not belong together.
fn upset(mistakes: impl Iterator<Item = Mistake>) -> Vec<Mistake> {
    const SHOWN: usize = 5;
    let mut mistakes: Vec<_> = mistakes.collect();
    mistakes.dedup_by(|a, b| (&a.record, &a.message) == (&b.record, &b.message));
    if mistakes.len() > SHOWN {
        let mut causes = HashSet::new();
        mistakes.retain(|mistake| causes.insert(mistake.message.clone()));
        mistakes.truncate(SHOWN);
        mistakes.push(
            Mistake::new(
                "these records are already in the store, and more would break too, because the \
             import replaces what they rest on",
            )
            .with_remedy(Remedy::UseSeparateStore),
        );
    }
    mistakes
}

/// Whether `error` is only that an id in another script has no quotes. TOML wants them, but the
/// parser reads on as if they were there, and a designer should not have to care.
fn is_bare_id(error: &toml::de::Error, text: &str) -> bool {
    let blamed = error
        .span()
        .and_then(|span| text.get(span))
        .unwrap_or_default();
    error.message().starts_with("invalid unquoted key") && Id::parse(blamed, 1).is_ok()
}

struct Merger<'a> {
    sources: &'a [Source],
    catalog: Catalog,
    /// The file that each record was read from.
    origins: HashMap<Key, usize>,
    /// Each with its file. The path of one that has no record starts at the file's top.
    mistakes: Vec<(usize, Mistake)>,
}

impl Merger<'_> {
    fn file(&mut self, file: usize, root: &DeTable<'_>) {
        for (name, value) in root {
            let (name, value) = (name.get_ref().as_ref(), value.get_ref());
            match Kind::ALL.iter().find(|kind| kind.word() == name) {
                Some(&kind) => self.tables(file, kind, &mut vec![name], value),
                None if name == "format" => self.format(file, value),
                None => {
                    let known = Kind::ALL.iter().map(|kind| kind.word()).chain(["format"]);
                    self.note(file, &[name], Mistake::unknown("table", name, known));
                }
            }
        }
    }

    fn note(&mut self, file: usize, path: &[&str], mistake: Mistake) {
        let path = path.iter().map(|key| Step::key(key)).collect();
        self.mistakes.push((file, mistake.at(path, Focus::Key)));
    }

    fn format(&mut self, file: usize, value: &DeValue<'_>) {
        let message = match convert(value, &mut Reader::default()) {
            Some(Value::Number(format)) if format == FORMAT.into() => return,
            Some(Value::Number(format)) if format > FORMAT.into() => {
                format!("format {format} is from a newer Croquis; this one reads format {FORMAT}")
            }
            _ => format!("expected `format = {FORMAT}`"),
        };
        self.note(file, &["format"], Mistake::new(message));
    }

    /// Descends from a kind's table, a word of the id at a time, to its records.
    fn tables<'v>(
        &mut self,
        file: usize,
        kind: Kind,
        path: &mut Vec<&'v str>,
        value: &'v DeValue<'_>,
    ) {
        if path.len() > kind.id_words() {
            return self.record(file, Key::new(kind, &path[1..].join(".")), value);
        }
        let DeValue::Table(table) = value else {
            let example = [kind.word(), "GROUP", "ID"];
            let example = if kind.id_words() == 2 {
                example.join(".")
            } else {
                format!("{}.ID", kind.word())
            };
            let message = format!(
                "expected tables such as `[{example}]`, found {}",
                value.type_str()
            );
            return self.note(file, path, Mistake::new(message));
        };
        for (word, inner) in table {
            path.push(word.get_ref());
            match Id::parse(word.get_ref(), 1) {
                Ok(_) => self.tables(file, kind, path, inner.get_ref()),
                Err(message) => self.note(file, path, Mistake::new(message)),
            }
            path.pop();
        }
    }

    fn record(&mut self, file: usize, key: Key, value: &DeValue<'_>) {
        let mut reader = Reader::default();
        if let Some(first) = self.origins.insert(key.clone(), file) {
            let message = format!("`{key}` is already defined in {}", self.sources[first].name);
            reader.note::<()>(Mistake::new(message), Focus::Key);
        }
        let mut value = convert(value, &mut reader).unwrap_or(Value::Table(Vec::new()));
        if key.kind == Kind::Picture {
            reader.inside(Step::key("file"), |reader| {
                self.attach(file, &key, &mut value, reader)
            });
        }
        let record = Record::read_with(key.kind, &value, &mut reader);
        let owned = |mistake| {
            (
                file,
                Mistake {
                    record: Some(key.clone()),
                    ..mistake
                },
            )
        };
        self.mistakes.extend(reader.mistakes.into_iter().map(owned));
        self.catalog.insert(key.id, record);
    }

    /// Puts a picture's content in place of its file's name. Text that is not on disk, as when one
    /// record is edited, keeps the content that the picture already has.
    fn attach(
        &self,
        file: usize,
        key: &Key,
        picture: &mut Value,
        reader: &mut Reader,
    ) -> Option<()> {
        let field = picture.at_mut(&[Step::key("file")])?;
        let Value::Text(name) = field else {
            return None;
        };
        let kept = || {
            self.catalog
                .pictures
                .get(&key.id)
                .map(|old| Ok(old.file.clone()))
        };
        let bytes = match self.sources[file].picture(name).or_else(kept) {
            Some(Ok(bytes)) => Some(bytes),
            Some(Err(mistake)) => reader.note(mistake, Focus::Value),
            None => reader.refuse("import the picture's file to add it"),
        };
        *field = Value::Bytes(bytes.unwrap_or_default());
        Some(())
    }
}

fn convert(value: &DeValue<'_>, reader: &mut Reader) -> Option<Value> {
    let number = match value {
        DeValue::String(text) => return Some(Value::text(text)),
        DeValue::Boolean(flag) => return Some(Value::Flag(*flag)),
        DeValue::Datetime(_) => return reader.refuse("no field takes a date; put text in quotes"),
        DeValue::Array(items) => {
            let items = items.iter().enumerate().filter_map(|(index, item)| {
                reader.inside(Step::Index(index), |reader| convert(item.get_ref(), reader))
            });
            return Some(Value::List(items.collect()));
        }
        DeValue::Table(table) => {
            let entries = table.iter().filter_map(|(key, entry)| {
                let key = key.get_ref().as_ref();
                let entry =
                    reader.inside(Step::key(key), |reader| convert(entry.get_ref(), reader));
                Some((key.to_owned(), entry?))
            });
            return Some(Value::Table(entries.collect()));
        }
        DeValue::Float(float) => Amount::parse_figure(float.as_str()),
        DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
            .ok()
            .and_then(|whole| whole.checked_mul(Amount::ONE.millionths()))
            .map(Amount::from_millionths)
            .ok_or(AmountError::TooLarge),
    };
    number.map_or_else(
        |error| reader.refuse(error.to_string()),
        |n| Some(Value::Number(n)),
    )
}
