//! Finds the names that could complete the word that is being typed in a form.

use std::ops::Range;

use indexmap::IndexMap;

use super::rows::Row;
use crate::catalog::{Catalog, Component, Id, Kind, Shape, is_word_char};
use crate::tui::ui::list::search;

const FORMULA_KEYWORDS: [&str; 8] = ["not", "and", "or", "at", "least", "most", "exactly", "of"];
/// The marks that can be part of a name in a formula, as in `neck.#stiff`, `neck.*` and `$part`.
const NAME_MARKS: &str = ".#*$";
const MAX_COMPLETIONS: usize = 40;

/// The names that could replace the word at the cursor.
#[derive(Clone, Debug, Default)]
pub struct Completions {
    /// The bytes of that word in its row's text.
    pub word: Range<usize>,
    /// The best match is first.
    pub names: Vec<String>,
    /// The index of the name that Tab takes.
    pub selected: Option<usize>,
}

impl Completions {
    /// The completions for the word at the cursor of `row`, which is one of the form's `rows`.
    pub fn at_cursor(catalog: &Catalog, rows: &[Row], row: &Row) -> Completions {
        let word = word_at_cursor(row);
        let typed = &row.text()[word.clone()];
        let candidates = candidates(catalog, rows, row);

        // A whole name needs no completing, and neither does an arrow or a count in a formula.
        let is_formula = matches!(row.info.shape, Shape::Formula);
        let is_arrow_or_count = typed.starts_with('-') || typed.parse::<u32>().is_ok();
        if candidates.contains_key(typed) || (is_formula && is_arrow_or_count) {
            return Completions::default();
        }

        let search_texts: Vec<_> = candidates
            .iter()
            .map(|(name, title)| format!("{name} {title}"))
            .collect();
        let names: Vec<_> = search(typed, &search_texts)
            .into_iter()
            .take(MAX_COMPLETIONS)
            .filter_map(|index| candidates.get_index(index))
            .map(|(name, _)| name.clone())
            .collect();

        // Until something is typed no name is selected, so that Tab can leave the row empty.
        let selects_best = !typed.is_empty() && !names.is_empty();
        Completions {
            word,
            names,
            selected: selects_best.then_some(0),
        }
    }

    pub fn selected_name(&self) -> Option<&str> {
        self.names.get(self.selected?).map(String::as_str)
    }

    pub fn select_next(&mut self) {
        self.skip(1);
    }

    pub fn select_previous(&mut self) {
        self.skip(self.names.len().saturating_sub(1));
    }

    /// Moves the selection on by `count` names, wrapping round, or else selects the first name.
    fn skip(&mut self, count: usize) {
        if self.names.is_empty() {
            return;
        }
        let next = self.selected.map_or(0, |index| index + count);
        self.selected = Some(next % self.names.len());
    }
}

/// The bytes of the word that the cursor of `row` is in or beside.
fn word_at_cursor(row: &Row) -> Range<usize> {
    // A goal such as `least cost` is completed as one word, with its space.
    let allows_spaces = matches!(row.info.shape, Shape::List(Shape::Goal));
    let is_in_word = |c| is_word_char(c) || NAME_MARKS.contains(c) || (allows_spaces && c == ' ');

    let text = row.text();
    let (before, after) = text.split_at(row.text_box.cursor());
    let start = before.trim_end_matches(is_in_word).len();
    let end = text.len() - after.trim_start_matches(is_in_word).len();

    let without_leading_spaces = text[start..end].trim_start();
    end - without_leading_spaces.len()..end
}

/// Names that a row could hold. Each has the title of what it names, which is searched too.
type Candidates<'a> = IndexMap<String, &'a str>;

fn candidates<'a>(catalog: &'a Catalog, rows: &[Row], row: &Row) -> Candidates<'a> {
    let shape = match row.info.shape {
        Shape::List(&item) => item,
        shape => shape,
    };

    match (shape, row.info.keys, row.info.ids) {
        (Shape::Map(_), Some(kind), _) | (Shape::Id, _, Some(kind)) => record_ids(catalog, kind),
        (Shape::Id, ..) if row.key == "tags" => {
            let components = catalog.components.values();
            untitled(components.flat_map(|component| &component.tags))
        }
        (Shape::Choice(words), ..) => untitled(words),
        (Shape::Goal, ..) => {
            let least = catalog.resources.keys().map(|id| format!("least {id}"));
            let most = catalog.indicators.keys().map(|id| format!("most {id}"));
            untitled(least.chain(most))
        }
        (Shape::ComponentName, ..) => {
            let scopes = qualified_scopes(catalog, words_in_field(rows, "garments"));
            component_names(&groups_in(catalog, &scopes))
        }
        (Shape::Formula, ..) => formula_names(catalog, rows),
        _ => Candidates::new(),
    }
}

fn untitled<'a>(names: impl IntoIterator<Item = impl ToString>) -> Candidates<'a> {
    let names = names.into_iter();
    names.map(|name| (name.to_string(), "")).collect()
}

fn record_ids(catalog: &Catalog, kind: Kind) -> Candidates<'_> {
    catalog
        .records(kind)
        .map(|(id, _)| (id.to_string(), catalog.title(kind, id)))
        .collect()
}

/// Everything that a formula can name, given what the form's other rows say.
fn formula_names<'a>(catalog: &'a Catalog, rows: &[Row]) -> Candidates<'a> {
    let scopes = formula_scopes(catalog, rows);
    let groups = groups_in(catalog, &scopes);
    let params = words_in_field(rows, "params");

    let mut names = component_names(&groups);
    names.extend(untitled(selectors(&groups)));
    names.extend(untitled(params.iter().map(|param| format!("${param}"))));
    names.extend(record_ids(catalog, Kind::Template));
    names.extend(untitled(FORMULA_KEYWORDS));
    names
}

/// The words that are typed in the record's field `name`.
fn words_in_field<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    let row = rows.iter().find(|row| row.depth == 0 && row.key == name);
    row.map(words_in_row).unwrap_or_default()
}

fn words_in_row(row: &Row) -> Vec<&str> {
    let parts = row.text().split(|c| !is_word_char(c));
    parts.filter(|word| !word.is_empty()).collect()
}

/// A garment whose components can be named, and what such a name starts with.
struct Scope<'a> {
    garment: &'a str,
    prefix: String,
}

/// Scopes whose names start with the garment's id: for `garments`, or for all if that is empty.
fn qualified_scopes<'a>(catalog: &'a Catalog, mut garments: Vec<&'a str>) -> Vec<Scope<'a>> {
    if garments.is_empty() {
        garments.extend(catalog.assortments.keys().map(Id::as_str));
    }

    let scopes = garments.into_iter().map(|garment| Scope {
        garment,
        prefix: format!("{garment}."),
    });
    scopes.collect()
}

/// The garments that a rule's formula can speak of.
fn formula_scopes<'a>(catalog: &'a Catalog, rows: &'a [Row]) -> Vec<Scope<'a>> {
    let mut scopes = Vec::new();

    // In a rule between garments, a name starts with its garment's role.
    for row in rows {
        let is_role = row.is_member && row.info.name == "between";
        if is_role {
            scopes.extend(words_in_row(row).into_iter().map(|garment| Scope {
                garment,
                prefix: format!("{}.", row.key),
            }));
        }
    }

    // In a rule on given assortments, a name needs no prefix.
    for garment in words_in_field(rows, "assortments") {
        scopes.push(Scope {
            garment,
            prefix: String::new(),
        });
    }

    if scopes.is_empty() {
        return qualified_scopes(catalog, Vec::new());
    }
    scopes
}

/// A group of the garment of a [`Scope`], with the components that it offers on that garment.
struct ScopedGroup<'a, 's> {
    prefix: &'s str,
    id: &'a Id,
    components: Vec<(&'a Id, &'a Component)>,
}

fn groups_in<'a, 's>(catalog: &'a Catalog, scopes: &'s [Scope<'_>]) -> Vec<ScopedGroup<'a, 's>> {
    let members = catalog.members();

    let mut groups = Vec::new();
    for scope in scopes {
        let Some(assortment) = catalog.assortments.get(scope.garment) else {
            continue;
        };
        for id in &assortment.groups {
            let mut components = members.get(id.as_str()).cloned().unwrap_or_default();
            components.retain(|(_, component)| component.is_offered_on(scope.garment));
            groups.push(ScopedGroup {
                prefix: &scope.prefix,
                id,
                components,
            });
        }
    }
    groups
}

fn component_names<'a>(groups: &[ScopedGroup<'a, '_>]) -> Candidates<'a> {
    let mut names = Candidates::new();
    for group in groups {
        for &(id, component) in &group.components {
            names.insert(format!("{}{id}", group.prefix), &component.name);
        }
    }
    names
}

/// The names that stand for several components: those with a tag, or all those of a group.
fn selectors(groups: &[ScopedGroup<'_, '_>]) -> Vec<String> {
    let mut selectors = Vec::new();
    for group in groups {
        let ScopedGroup { prefix, id, .. } = group;
        for (_, component) in &group.components {
            for tag in &component.tags {
                selectors.push(format!("{prefix}#{tag}"));
                selectors.push(format!("{prefix}{id}.#{tag}"));
            }
        }
        selectors.push(format!("{prefix}{id}.*"));
    }
    selectors
}
