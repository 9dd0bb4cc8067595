//! Reads the tables of parsed TOML files as records.

use std::collections::HashMap;
use std::sync::Arc;

use toml::de::{DeTable, DeValue};

use super::source::Source;
use super::write::FORMAT;
use crate::catalog::{
    Amount, AmountError, Catalog, Focus, Id, Key, Kind, Mistake, Reader, Record, Step, Value,
};

/// The position of a file among the sources.
pub type FileIndex = usize;

/// Adds the records of one file after another to a catalog. A record with a mistake is added too,
/// as far as it could be read, so that the records that name it are not reported as well.
pub struct Merger<'a> {
    sources: &'a [Source],
    pub catalog: Catalog,
    /// The file that each record was read from.
    pub origins: HashMap<Key, FileIndex>,
    /// The mistakes so far. The path of one that has no record starts at the top of its file.
    pub mistakes: Vec<(FileIndex, Mistake)>,
}

impl<'a> Merger<'a> {
    pub fn new(sources: &'a [Source], base: Catalog) -> Merger<'a> {
        Merger {
            sources,
            catalog: base,
            origins: HashMap::new(),
            mistakes: Vec::new(),
        }
    }

    /// Reads all the records under `root`, which is the top of `file`.
    pub fn read_file(&mut self, file: FileIndex, root: &DeTable<'_>) {
        for (name, value) in root {
            let name: &str = name.get_ref();
            let value = value.get_ref();
            if let Some(&kind) = Kind::ALL.iter().find(|kind| kind.word() == name) {
                self.read_tables(file, kind, &mut vec![name], value);
            } else if name == "format" {
                self.check_format(file, value);
            } else {
                let known = Kind::ALL.iter().map(|kind| kind.word()).chain(["format"]);
                self.note(file, &[name], Mistake::unknown("table", name, known));
            }
        }
    }

    /// Notes a mistake at the key that `path` leads to from the top of `file`.
    fn note(&mut self, file: FileIndex, path: &[&str], mistake: Mistake) {
        let path = path.iter().map(|key| Step::key(key)).collect();
        self.mistakes.push((file, mistake.at(path, Focus::Key)));
    }

    fn check_format(&mut self, file: FileIndex, value: &DeValue<'_>) {
        let message = match convert(value, &mut Reader::default()) {
            Some(Value::Number(format)) if format == FORMAT.into() => return,
            Some(Value::Number(format)) if format > FORMAT.into() => {
                format!("format {format} is from a newer Croquis; this one reads format {FORMAT}")
            }
            _ => format!("expected `format = {FORMAT}`"),
        };
        self.note(file, &["format"], Mistake::new(message));
    }

    /// Descends from a kind's table to its records, by one word of the id at a time. `path` is the
    /// kind's name and the words so far.
    fn read_tables<'v>(
        &mut self,
        file: FileIndex,
        kind: Kind,
        path: &mut Vec<&'v str>,
        value: &'v DeValue<'_>,
    ) {
        let id_words = &path[1..];
        if id_words.len() == kind.id_words() {
            self.read_record(file, Key::new(kind, &id_words.join(".")), value);
            return;
        }

        let DeValue::Table(table) = value else {
            self.note(file, path, expected_tables(kind, value));
            return;
        };
        for (word, inner) in table {
            path.push(word.get_ref());
            match Id::parse(word.get_ref(), 1) {
                Ok(_) => self.read_tables(file, kind, path, inner.get_ref()),
                Err(message) => self.note(file, path, Mistake::new(message)),
            }
            path.pop();
        }
    }

    fn read_record(&mut self, file: FileIndex, key: Key, value: &DeValue<'_>) {
        let mut reader = Reader::default();
        if let Some(earlier) = self.origins.insert(key.clone(), file) {
            let message = format!(
                "`{key}` is already defined in {}",
                self.sources[earlier].name
            );
            reader.add(Mistake::new(message), Focus::Key);
        }

        let mut value = convert(value, &mut reader).unwrap_or(Value::Table(Vec::new()));
        if key.kind == Kind::Picture {
            self.attach_picture(file, &key.id, &mut value, &mut reader);
        }
        let record = Record::read_with(key.kind, &value, &mut reader);

        for mistake in reader.mistakes {
            self.mistakes.push((file, mistake.in_record(&key)));
        }
        self.catalog.insert(key.id, record);
    }

    /// Replaces the name in a picture's `file` field by that file's content.
    fn attach_picture(&self, file: FileIndex, id: &Id, picture: &mut Value, reader: &mut Reader) {
        let Some(field) = picture.at_mut(&[Step::key("file")]) else {
            return;
        };
        let Value::Text(name) = field else {
            return;
        };

        let bytes = match self.picture_content(file, id, name) {
            Ok(bytes) => bytes,
            Err(mistake) => {
                reader.inside(Step::key("file"), |reader| {
                    reader.add(mistake, Focus::Value)
                });
                Arc::default()
            }
        };
        *field = Value::Bytes(bytes);
    }

    /// The content of the picture `id`, which `file` says is in the file `name`. Text that is not
    /// on the disk, as when one record is edited, keeps the content that the picture already has.
    fn picture_content(&self, file: FileIndex, id: &Id, name: &str) -> Result<Arc<[u8]>, Mistake> {
        if let Some(content) = self.sources[file].read_picture(name) {
            return content;
        }
        match self.catalog.pictures.get(id) {
            Some(existing) => Ok(Arc::clone(&existing.file)),
            None => Err(Mistake::new("import the picture's file to add it")),
        }
    }
}

/// The mistake of a value that stands where the tables of `kind` should.
fn expected_tables(kind: Kind, found: &DeValue<'_>) -> Mistake {
    let id = if kind.id_words() == 2 {
        "GROUP.ID"
    } else {
        "ID"
    };
    Mistake::new(format!(
        "expected tables such as `[{}.{id}]`, found {}",
        kind.word(),
        found.type_str()
    ))
}

/// Converts TOML to a [`Value`]. A part that has no counterpart is noted and left out.
fn convert(value: &DeValue<'_>, reader: &mut Reader) -> Option<Value> {
    match value {
        DeValue::String(text) => Some(Value::text(text)),
        DeValue::Boolean(flag) => Some(Value::Flag(*flag)),
        DeValue::Datetime(_) => reader.refuse("no field takes a date; put text in quotes"),
        DeValue::Float(float) => {
            let amount = Amount::parse_figure(float.as_str());
            reader.accept(amount).map(Value::Number)
        }
        DeValue::Integer(integer) => {
            let amount = whole_amount(integer.as_str(), integer.radix());
            reader.accept(amount).map(Value::Number)
        }
        DeValue::Array(array) => {
            let mut items = Vec::new();
            for (index, item) in array.iter().enumerate() {
                let step = Step::Index(index);
                items.extend(reader.inside(step, |reader| convert(item.get_ref(), reader)));
            }
            Some(Value::List(items))
        }
        DeValue::Table(table) => {
            let mut entries = Vec::new();
            for (key, entry) in table {
                let key: &str = key.get_ref();
                let step = Step::key(key);
                if let Some(entry) = reader.inside(step, |reader| convert(entry.get_ref(), reader))
                {
                    entries.push((key.to_owned(), entry));
                }
            }
            Some(Value::Table(entries))
        }
    }
}

fn whole_amount(digits: &str, radix: u32) -> Result<Amount, AmountError> {
    let whole = i64::from_str_radix(digits, radix).map_err(|_| AmountError::TooLarge)?;
    let millionths = whole.checked_mul(Amount::ONE.millionths());
    millionths
        .map(Amount::from_millionths)
        .ok_or(AmountError::TooLarge)
}
