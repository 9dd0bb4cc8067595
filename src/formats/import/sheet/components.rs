//! Sheets of components, whole or of prices alone. Only cells that hold something change anything.

use std::collections::{HashMap, HashSet};

use super::super::input_file::MAX_MISTAKES;
use super::super::names::{Names, brief, key};
use super::super::number::Written;
use super::entry::{Entry, word};
use super::grid::Row;
use super::header::Meaning;
use super::table::Table;
use crate::catalog::{
    Amounts, Catalog, Component, Group, Id, Indicator, Kind, Mistake, Mistakes, Remedy, Resource,
    nearest,
};

struct Sheet<'a> {
    table: &'a Table<'a>,
    /// The catalog as the sheet found it.
    old: Catalog,
    groups: Names,
    assortments: Names,
    /// The components that there were, by the key of their last word and of their name.
    known: HashMap<String, Vec<Id>>,
    priced_groups: HashSet<String>,
    /// Merged cells name a group once for several rows.
    group_above: Option<Id>,
    unnamed: usize,
}

pub fn import(table: &mut Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    prepare(table, catalog);
    let mut known = HashMap::<_, Vec<_>>::new();
    for (id, component) in &catalog.components {
        for key in HashSet::from([key(id.word()), key(&component.name)]) {
            known.entry(key).or_default().push(id.clone());
        }
    }
    known.remove("");
    drop_subheadings(table, &known);
    let priced = catalog
        .components
        .iter()
        .filter(|(_, component)| !component.price.is_zero());
    let mut sheet = Sheet {
        table,
        old: catalog.clone(),
        groups: Names::new(catalog, Kind::Group),
        assortments: Names::new(catalog, Kind::Assortment),
        known,
        priced_groups: priced.map(|(id, _)| id.group().to_owned()).collect(),
        group_above: None,
        unnamed: 0,
    };
    table.each_record(catalog, Kind::Component, |row, catalog| {
        let id = sheet.identify(row, catalog)?;
        let component = sheet.updated(row, &id, catalog)?;
        catalog.insert(id.clone(), component);
        Ok(id)
    })
}

/// Rows such as `COTTONS`, which hold words alone and name no component.
fn drop_subheadings(table: &mut Table<'_>, known: &HashMap<String, Vec<Id>>) {
    if table.column("id").is_some() || table.column("group").is_some() {
        return;
    }
    table.drop_rows(|table, row| {
        let [only] = &row.cells[..] else { return false };
        let is_subheading =
            Written::read(&only.text).is_none() && !known.contains_key(&key(&only.text));
        if is_subheading {
            table.note(format!(
                "`{}` is no component, and was ignored",
                brief(&only.text)
            ));
        }
        is_subheading
    });
}

/// Adds the resources and indicators that the header asks for, and settles what `price` means.
fn prepare(table: &mut Table<'_>, catalog: &mut Catalog) {
    let cost = Meaning::Amount {
        kind: Kind::Resource,
        id: "cost".into(),
        on: None,
    };
    let buys = catalog.pricing().is_some();
    let has_cost = catalog.resources.is_empty() || catalog.resources.contains_key("cost");
    let price = table
        .columns
        .iter()
        .position(|column| column.meaning == Meaning::Field("price"));
    if let Some(price) =
        price.filter(|_| has_cost && !buys && table.columns.iter().all(|c| c.meaning != cost))
    {
        table.note(format!(
            "column `{}` was read as `cost`",
            table.columns[price].heading
        ));
        table.columns[price].meaning = cost;
    }
    if let Some(unit) = table
        .column("unit")
        .filter(|_| table.column("price").is_none())
    {
        table.note(format!("ignored the column `{}`", unit.heading));
    }
    for column in &table.columns {
        let Meaning::Amount { kind, id, .. } = &column.meaning else {
            continue;
        };
        match (catalog.contains(*kind, id), kind) {
            (true, _) => {}
            (false, Kind::Resource) => catalog.insert(
                id.clone(),
                Resource {
                    unit: column.unit.clone(),
                    ..Resource::default()
                },
            ),
            (false, _) => catalog.insert(id.clone(), Indicator::default()),
        }
    }
    // Amounts are kept in the catalog's order, whatever the sheet's.
    table.columns.sort_by_key(|column| match &column.meaning {
        Meaning::Amount { kind, id, .. } => catalog.index_of(*kind, id),
        _ => None,
    });
}

impl<'a> Sheet<'a> {
    fn identify(&mut self, row: &'a Row, catalog: &mut Catalog) -> Result<Id, Mistake> {
        let (by_id, by_name) = (self.table.field(row, "id"), self.table.field(row, "name"));
        let entry = by_id
            .or(by_name)
            .ok_or_else(|| self.table.wrong(row, "this row has no id or name"))?;
        let stated = self.table.field(row, "group");
        let dotted = by_id.and_then(|entry| Id::parse(entry.text(), 2).ok());
        let group = match (stated, &dotted) {
            (Some(stated), _) => Some(self.group(stated, stated.text(), catalog)?),
            (None, Some(id)) => Some(self.group(entry, id.group(), catalog)?),
            (None, None) => None,
        };
        let text = match (&dotted, &group) {
            (Some(id), Some(group)) if stated.is_none() || id.group() == &**group => id.word(),
            (Some(id), Some(group)) if self.old.groups.contains_key(id.group()) => {
                return Err(entry.wrong(format_args!("is not in the row's group, `{group}`")));
            }
            _ => entry.text(),
        };
        self.group_above = group.clone().or(self.group_above.take());
        let may_be_name = by_id.is_none() || by_name.is_none();
        if let Some(id) = self.existing(entry, group.as_ref(), text, may_be_name)? {
            return Ok(id);
        }
        let has_groups = self.table.column("group").is_some();
        let Some(group) = group
            .clone()
            .or(self.group_above.clone().filter(|_| has_groups))
            .filter(|_| has_groups || by_name.is_some())
        else {
            let mistake = self.old.unknown(Kind::Component, &brief(entry.text()));
            let message = format!("{} (a new one needs a `group` column)", mistake.message);
            return Err(entry.blame(Mistake { message, ..mistake }));
        };
        if stated.is_none() && dotted.is_none() {
            self.table
                .note("a new component with an empty `group` joined the group above it".into());
        }
        let word = if by_id.is_some() {
            word(text)
        } else {
            Id::slug(text)
        };
        let id = Id::within(
            &group,
            &word
                .filter(|_| !entry.clears())
                .map_or_else(|| entry.id(), Ok)?,
        );
        if by_name.is_none() {
            self.refuse_near_miss(entry, &id)?;
        }
        Ok(id)
    }

    fn group(&self, entry: Entry<'_>, name: &str, catalog: &mut Catalog) -> Result<Id, Mistake> {
        if let Some(id) = self.groups.find(catalog, name) {
            return Ok(id);
        }
        let is_allowed = self.table.options.new_groups || self.old.groups.is_empty();
        let Some(id) = word(name).filter(|_| is_allowed) else {
            let mistake = self.old.unknown(Kind::Group, &brief(name));
            return Err(entry.blame(mistake.with_remedy(Remedy::AllowNewGroups)));
        };
        let name = if *id == *name {
            String::new()
        } else {
            name.to_owned()
        };
        catalog.insert(
            id.clone(),
            Group {
                name,
                ..Group::default()
            },
        );
        self.table
            .note("a new group shows once it is added to an assortment's `groups`".into());
        Ok(id)
    }

    fn existing(
        &self,
        entry: Entry<'_>,
        group: Option<&Id>,
        text: &str,
        may_be_name: bool,
    ) -> Result<Option<Id>, Mistake> {
        let exact = group.map(|group| Id::within(group, text));
        if exact
            .as_ref()
            .is_some_and(|id| self.old.components.contains_key(id))
        {
            return Ok(exact);
        }
        let alike = self.known.get(&key(text)).into_iter().flatten();
        let alike: Vec<_> = alike
            .filter(|id| group.is_none_or(|group| id.group() == &**group))
            .collect();
        let slug = Id::slug(text);
        let by_word: Vec<_> = alike
            .iter()
            .copied()
            .filter(|id| Id::slug(id.word()) == slug)
            .collect();
        let is_named =
            |id: &&Id| may_be_name && Id::slug(self.old.title(Kind::Component, id)) == slug;
        let by_name = || alike.iter().copied().filter(is_named).collect();
        match (if by_word.is_empty() {
            by_name()
        } else {
            by_word
        })
        .as_slice()
        {
            [] => Ok(None),
            [only] => Ok(Some((*only).clone())),
            [one, other, ..] => Err(entry.wrong(format_args!(
                "could be `{one}` or `{other}`; write its id in full"
            ))),
        }
    }

    /// In a list of prices, an id that nearly exists is far likelier a slip than a new component.
    fn refuse_near_miss(&mut self, entry: Entry<'_>, id: &Id) -> Result<(), Mistake> {
        self.unnamed += 1;
        if self.unnamed > MAX_MISTAKES {
            return Ok(());
        }
        let letters = |word: &str| word.replace(|c: char| c.is_ascii_digit(), "");
        let members = self
            .old
            .components
            .keys()
            .filter(|other| other.group() == id.group());
        let is_slip = |near: &String| {
            letters(near) != letters(id.word())
                && strsim::normalized_damerau_levenshtein(near, id.word()) >= 0.75
        };
        nearest(id.word(), members.map(Id::word))
            .filter(is_slip)
            .map_or(Ok(()), |near| {
                let message = format!("unknown component `{id}` (to add it, give it a `name`)");
                Err(entry.blame(Mistake {
                    suggestion: Some(near),
                    ..Mistake::new(message)
                }))
            })
    }

    fn updated(&self, row: &'a Row, id: &Id, catalog: &Catalog) -> Result<Component, Mistake> {
        let old = catalog.components.get(id);
        let mut component = old.map(|old| Component::clone(old)).unwrap_or_default();
        let is_found_by_name = old.is_some() && self.table.field(row, "id").is_none();
        let is_words =
            |id: Entry<'_>| id.text().contains(' ') && self.table.field(row, "name").is_none();
        for column in &self.table.columns {
            let entry = self.table.entry(row, column);
            match (&column.meaning, entry) {
                (Meaning::Amount { kind, id, on }, _) => {
                    let unit = catalog
                        .resources
                        .get(id)
                        .filter(|_| *kind == Kind::Resource);
                    let amounts = amounts(&mut component, *kind, on.as_ref());
                    match entry {
                        None if amounts.get(id).is_some_and(|amount| !amount.is_zero()) => {
                            self.table.note("empty cells left their amounts as they were; write - to remove one".into());
                        }
                        None => {}
                        Some(entry) if entry.clears() => drop(amounts.shift_remove(id)),
                        Some(entry) => {
                            let amount = entry.amount(unit.map_or("", |r| &r.unit))?;
                            let is_new = amounts.insert(id.clone(), amount) != Some(amount);
                            if let Some(resource) = unit.filter(|r| is_new && r.is_derived()) {
                                let others = resource.price_of.iter().chain(resource.rates.keys());
                                let others: Vec<_> = others.map(Id::as_str).collect();
                                self.table.note(format!(
                                    "a component's own `{id}` comes on top of what its {} cost",
                                    others.join(" and ")
                                ));
                            }
                        }
                    }
                }
                (Meaning::Field("id"), Some(entry)) if old.is_none() && is_words(entry) => {
                    entry.set_text(&mut component.name);
                }
                (Meaning::Field("name"), Some(entry)) if !is_found_by_name => {
                    entry.set_text(&mut component.name)
                }
                (Meaning::Field("about"), Some(entry)) => entry.set_text(&mut component.about),
                (Meaning::Field("tags"), Some(entry)) => component.tags = entry.tags(),
                (Meaning::Field("assortments"), Some(entry)) => {
                    component.assortments =
                        entry.records(catalog, Kind::Assortment, &self.assortments)?;
                }
                (Meaning::Field("price"), Some(entry)) => {
                    component.price = self.price(entry, id)?
                }
                _ => {}
            }
        }
        let was_there = |on: &Id| {
            old.and_then(|old| old.on.get(on))
                .is_some_and(|own| *own == Default::default())
        };
        component
            .on
            .retain(|on, own| *own != Default::default() || was_there(on));
        Ok(component)
    }

    fn price(&self, entry: Entry<'_>, id: &Id) -> Result<crate::catalog::Amount, Mistake> {
        let bought = self.old.pricing();
        let unit = |id: Option<&Id>| {
            id.and_then(|id| self.old.resources.get(id))
                .map_or("", |r| &r.unit)
        };
        let price = match entry.clears() {
            true => Default::default(),
            false => entry.price(unit(bought.map(|b| b.0)), unit(bought.map(|b| b.1)))?,
        };
        if let Some((cost, bought)) =
            bought.filter(|_| !price.is_zero() && !self.priced_groups.contains(id.group()))
        {
            self.table.note(format!(
                "`price` is paid for each unit of {bought}, and nothing in the group `{}` had one; what a piece costs goes in a column `{cost}`",
                id.group()
            ));
        }
        Ok(price)
    }
}

fn amounts<'c>(component: &'c mut Component, kind: Kind, on: Option<&Id>) -> &'c mut Amounts {
    let (uses, scores) = match on {
        None => (&mut component.uses, &mut component.scores),
        Some(on) => {
            let own = component.on.entry(on.clone()).or_default();
            (&mut own.uses, &mut own.scores)
        }
    };
    if kind == Kind::Resource { uses } else { scores }
}
