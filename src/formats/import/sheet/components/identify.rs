//! Tells which component a row is about: one that the catalog has, or a new one.
//!
//! A row may give a full id such as `neck.crew`, a group and a word, or only a word or a display
//! name. A row that matches nothing makes a new component, provided that its group is known.

use std::collections::HashMap;

use crate::catalog::{Catalog, Group, Id, Kind, Mistake, Remedy, nearest};
use crate::formats::import::input_file::MAX_MISTAKES_PER_FILE;
use crate::formats::import::names::{NameIndex, id_or_slug, normalise};
use crate::formats::import::sheet::table_cell::TableCell;
use crate::formats::import::sheet::table_row::TableRow;
use crate::formats::import::wording::shorten;

/// A new id is taken for a typing mistake if it is at least this like an existing one, by the
/// normalised Damerau-Levenshtein similarity.
const MIN_TYPO_SIMILARITY: f64 = 0.75;

/// A catalog's components, by the last word of their ids and by their display names.
pub struct ComponentsByName {
    by_normalised_name: HashMap<String, Vec<Id>>,
}

impl ComponentsByName {
    pub fn new(catalog: &Catalog) -> ComponentsByName {
        let mut by_normalised_name = HashMap::<String, Vec<Id>>::new();
        for (id, component) in &catalog.components {
            for name in [id.word(), &component.name] {
                let ids = by_normalised_name.entry(normalise(name)).or_default();
                // A component's word and its name are often the same.
                if ids.last() != Some(id) {
                    ids.push(id.clone());
                }
            }
        }
        by_normalised_name.remove("");
        ComponentsByName { by_normalised_name }
    }

    /// The components that `name` is some spelling of.
    pub fn get(&self, name: &str) -> &[Id] {
        let ids = self.by_normalised_name.get(&normalise(name));
        ids.map_or(&[], Vec::as_slice)
    }
}

/// What a row says about which component it is.
struct RowLabel<'a> {
    /// The `id` cell, or else the `name` cell.
    cell: TableCell<'a>,
    /// The text of that cell, without the group of a full id.
    text: &'a str,
    /// The group that the row names, in a cell of its own or in a full id.
    group: Option<Id>,
    has_id: bool,
    has_name: bool,
}

/// Identifies the rows of one sheet, from the top down.
pub struct Identifier<'a> {
    /// The catalog as it was before the first row.
    before: &'a Catalog,
    components: ComponentsByName,
    groups: NameIndex,
    /// The last group that a row named. A sheet often names a group once for several rows.
    group_above: Option<Id>,
    /// How many new ids were checked for typing mistakes. Each check is a pass over the catalog.
    typo_checks: usize,
}

impl<'a> Identifier<'a> {
    pub fn new(before: &'a Catalog, components: ComponentsByName) -> Identifier<'a> {
        Identifier {
            before,
            components,
            groups: NameIndex::new(before, Kind::Group),
            group_above: None,
            typo_checks: 0,
        }
    }

    /// The id of the row's component. A new group that the row names is added to `catalog`.
    pub fn identify(&mut self, row: TableRow<'_>, catalog: &mut Catalog) -> Result<Id, Mistake> {
        let label = self.read_label(row, catalog)?;
        if label.group.is_some() {
            self.group_above = label.group.clone();
        }

        match self.find_existing(&label)? {
            Some(id) => Ok(id),
            None => self.new_id(&label),
        }
    }

    fn read_label<'t>(
        &self,
        row: TableRow<'t>,
        catalog: &mut Catalog,
    ) -> Result<RowLabel<'t>, Mistake> {
        let id_cell = row.field("id");
        let name_cell = row.field("name");
        let Some(cell) = id_cell.or(name_cell) else {
            return Err(row.mistake("this row has no id or name"));
        };

        let full_id = id_cell.and_then(|cell| split_full_id(cell.text()));
        let group = match (row.field("group"), full_id) {
            (Some(group), _) => Some(self.find_or_add_group(group, group.text(), catalog)?),
            (None, Some((group, _))) => Some(self.find_or_add_group(cell, group, catalog)?),
            (None, None) => None,
        };

        // Beside a `group` cell, text such as `No.5` only looks like a full id, and is kept whole.
        let mut text = cell.text();
        if let (Some((id_group, word)), Some(group)) = (full_id, &group) {
            if row.field("group").is_none() || id_group == group.as_str() {
                text = word;
            } else if self.before.groups.contains_key(id_group) {
                return Err(cell.mistake(format!("is not in the row's group, `{group}`")));
            }
        }

        Ok(RowLabel {
            cell,
            text,
            group,
            has_id: id_cell.is_some(),
            has_name: name_cell.is_some(),
        })
    }

    /// The group called `name` in `cell`. An unknown one is added if the user allows it, or if the
    /// catalog had no groups at all.
    fn find_or_add_group(
        &self,
        cell: TableCell<'_>,
        name: &str,
        catalog: &mut Catalog,
    ) -> Result<Id, Mistake> {
        if let Some(id) = self.groups.find(catalog, name) {
            return Ok(id);
        }

        let may_add = cell.table.options.new_groups || self.before.groups.is_empty();
        let Some(id) = id_or_slug(name).filter(|_| may_add) else {
            let mistake = self.before.unknown(Kind::Group, &shorten(name));
            return Err(cell.locate(mistake.with_remedy(Remedy::AllowNewGroups)));
        };

        let mut group = Group::default();
        if id.as_str() != name {
            group.name = name.to_owned();
        }
        catalog.insert(id.clone(), group);
        let message = "a new group shows once it is added to an assortment's `groups`";
        cell.table.note(message);
        Ok(id)
    }

    /// The component that `label` means by its exact id, or else its word, or else its display
    /// name.
    fn find_existing(&self, label: &RowLabel<'_>) -> Result<Option<Id>, Mistake> {
        let group = label.group.as_deref();
        if let Some(group) = group {
            let exact = Id::within(group, label.text);
            if self.before.components.contains_key(&exact) {
                return Ok(Some(exact));
            }
        }

        // Slugs keep the breaks between words, so `1-2` does not match `12`.
        let slug = Id::slug(label.text);
        let candidates = self.components.get(label.text).iter();
        let candidates = candidates.filter(|id| group.is_none_or(|group| id.group() == group));
        let mut matches: Vec<_> = candidates
            .clone()
            .filter(|id| Id::slug(id.word()) == slug)
            .collect();

        // Where a row has both an id and a name, its id is not meant as a display name.
        let may_be_name = !(label.has_id && label.has_name);
        if matches.is_empty() && may_be_name {
            matches = candidates
                .filter(|id| Id::slug(self.before.title(Kind::Component, id)) == slug)
                .collect();
        }

        match matches[..] {
            [] => Ok(None),
            [only] => Ok(Some(only.clone())),
            [one, other, ..] => {
                let complaint = format!("could be `{one}` or `{other}`; write its id in full");
                Err(label.cell.mistake(complaint))
            }
        }
    }

    /// The id for a component that the catalog lacks.
    fn new_id(&mut self, label: &RowLabel<'_>) -> Result<Id, Mistake> {
        let cell = label.cell;
        let Some(group) = self.group_for_new(label) else {
            let mut mistake = self.before.unknown(Kind::Component, &shorten(cell.text()));
            mistake.message += " (a new one needs a `group` column)";
            return Err(cell.locate(mistake));
        };
        if label.group.is_none() {
            let message = "a new component with an empty `group` joined the group above it";
            cell.table.note(message);
        }

        let word = if label.has_id {
            id_or_slug(label.text)
        } else {
            Id::slug(label.text)
        };
        let word = match word {
            Some(word) if !cell.is_dash() => word,
            _ => cell.id()?,
        };
        let id = Id::within(group, &word);

        if !label.has_name {
            self.refuse_typo(cell, &id)?;
        }
        Ok(id)
    }

    /// The group of a new component, if the row may add one.
    ///
    /// A sheet without a `group` column is usually a list of prices. A row of it adds a component
    /// only if it has both a full id and a name.
    fn group_for_new<'s>(&'s self, label: &'s RowLabel<'_>) -> Option<&'s Id> {
        if label.cell.table.has_column("group") {
            label.group.as_ref().or(self.group_above.as_ref())
        } else if label.has_name {
            label.group.as_ref()
        } else {
            None
        }
    }

    /// Refuses a new `id` that is nearly an existing one. In a row without a name, that is far more
    /// likely a typing mistake than a new component.
    fn refuse_typo(&mut self, cell: TableCell<'_>, id: &Id) -> Result<(), Mistake> {
        self.typo_checks += 1;
        if self.typo_checks > MAX_MISTAKES_PER_FILE {
            return Ok(());
        }

        let all = self.before.components.keys();
        let siblings = all.filter(|other| other.group() == id.group());
        match nearest(id.word(), siblings.map(Id::word)) {
            Some(existing) if is_typo_of(id.word(), &existing) => {
                let message = format!("unknown component `{id}` (to add it, give it a `name`)");
                Err(cell.locate(Mistake::new(message).with_suggestion(Some(existing))))
            }
            _ => Ok(()),
        }
    }
}

/// The group and the word of `text`, if it is a component's full id.
fn split_full_id(text: &str) -> Option<(&str, &str)> {
    Id::parse(text, 2).ok()?;
    text.split_once('.')
}

/// Whether `word` looks like `existing` mistyped. Words that differ only in digits are a series.
fn is_typo_of(word: &str, existing: &str) -> bool {
    let is_series = without_digits(word) == without_digits(existing);
    !is_series && strsim::normalized_damerau_levenshtein(existing, word) >= MIN_TYPO_SIMILARITY
}

fn without_digits(word: &str) -> String {
    word.replace(|c: char| c.is_ascii_digit(), "")
}
