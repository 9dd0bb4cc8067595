//! The names that a form offers for the word that is being typed.

use std::ops::Range;

use indexmap::IndexMap;

use super::rows::Row;
use crate::catalog::{Catalog, Id, Kind, Shape, is_word_char};
use crate::tui::ui::list::search;

const KEYWORDS: [&str; 8] = ["not", "and", "or", "at", "least", "most", "exactly", "of"];
const MOST_OFFERED: usize = 40;

#[derive(Clone, Debug, Default)]
pub struct Offer {
    /// The bytes of the word that a name would replace.
    pub word: Range<usize>,
    pub names: Vec<String>,
    /// The name that Tab takes.
    pub chosen: Option<usize>,
}

/// Each name with its title, which a search looks through too.
type Names<'a> = IndexMap<String, &'a str>;

/// The names for the word at the cursor of `row`, which is one of `rows`.
pub fn offer(catalog: &Catalog, rows: &[Row], row: &Row) -> Offer {
    let (text, at) = (row.entry.text(), row.entry.cursor());
    let is_goal = matches!(row.info.shape, Shape::List(Shape::Goal));
    let in_word = |c: char| is_word_char(c) || ".#*$".contains(c) || is_goal && c == ' ';
    let start = text[..at].trim_end_matches(in_word).len();
    let end = text.len() - text[at..].trim_start_matches(in_word).len();
    let word = end - text[start..end].trim_start().len()..end;
    let typed = &text[word.clone()];
    let names = names(catalog, rows, row);
    let is_operator = typed.starts_with('-') || typed.parse::<u32>().is_ok();
    if names.contains_key(typed) || is_operator && matches!(row.info.shape, Shape::Formula) {
        return Offer::default();
    }
    let texts: Vec<_> = names
        .iter()
        .map(|(name, title)| format!("{name} {title}"))
        .collect();
    let found = search(typed, &texts).into_iter().take(MOST_OFFERED);
    let names: Vec<_> = found
        .filter_map(|n| Some(names.get_index(n)?.0.clone()))
        .collect();
    Offer {
        word,
        chosen: (!typed.is_empty() && !names.is_empty()).then_some(0),
        names,
    }
}

fn names<'a>(catalog: &'a Catalog, rows: &[Row], row: &Row) -> Names<'a> {
    let records = |kind| {
        let name = move |(id, _): (&'a Id, _)| (id.to_string(), catalog.title(kind, id));
        catalog.records(kind).map(name)
    };
    let listed = |field: &str| -> Vec<&str> {
        let row = rows.iter().find(|row| row.depth == 0 && row.key == field);
        row.map_or_else(Vec::new, |row| words(row.entry.text()))
    };
    let or_all = |garments: Vec<&str>| -> Vec<(String, String)> {
        let all = || catalog.assortments.keys().map(Id::as_str).collect();
        let garments = if garments.is_empty() { all() } else { garments };
        garments
            .into_iter()
            .map(|id| (format!("{id}."), id.to_owned()))
            .collect()
    };
    let shape = if let Shape::List(&item) = row.info.shape {
        item
    } else {
        row.info.shape
    };
    match (shape, row.info.keys, row.info.ids) {
        (Shape::Map(_), Some(kind), _) | (Shape::Id, _, Some(kind)) => records(kind).collect(),
        (Shape::Id, ..) if row.key == "tags" => {
            let tags = catalog
                .components
                .values()
                .flat_map(|component| &component.tags);
            tags.map(|tag| (tag.to_string(), "")).collect()
        }
        (Shape::Choice(words), ..) => words.iter().map(|&word| (word.to_owned(), "")).collect(),
        (Shape::Goal, ..) => {
            let least = catalog
                .resources
                .keys()
                .map(|id| (format!("least {id}"), ""));
            least
                .chain(
                    catalog
                        .indicators
                        .keys()
                        .map(|id| (format!("most {id}"), "")),
                )
                .collect()
        }
        (Shape::ComponentName, ..) => components(catalog, &or_all(listed("garments")), false),
        (Shape::Formula, ..) => {
            let roles = rows
                .iter()
                .filter(|row| row.is_member && row.info.name == "between");
            let mut garments: Vec<_> = roles
                .flat_map(|row| words(row.entry.text()).into_iter().map(move |id| (row, id)))
                .map(|(row, id)| (format!("{}.", row.key), id.to_owned()))
                .collect();
            garments.extend(
                listed("assortments")
                    .into_iter()
                    .map(|id| (String::new(), id.into())),
            );
            let garments = if garments.is_empty() {
                or_all(Vec::new())
            } else {
                garments
            };
            let mut names = components(catalog, &garments, true);
            names.extend(
                listed("params")
                    .into_iter()
                    .map(|param| (format!("${param}"), "")),
            );
            names.extend(records(Kind::Template).chain(KEYWORDS.map(|word| (word.into(), ""))));
            names
        }
        _ => Names::new(),
    }
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c| !is_word_char(c))
        .filter(|word| !word.is_empty())
        .collect()
}

/// What each of `garments` offers, after the prefix that goes with it.
fn components<'a>(
    catalog: &'a Catalog,
    garments: &[(String, String)],
    with_selectors: bool,
) -> Names<'a> {
    let (members, mut names, mut selectors) = (catalog.members(), Names::new(), Names::new());
    for (prefix, garment) in garments {
        let groups = catalog
            .assortments
            .get(garment.as_str())
            .into_iter()
            .flat_map(|a| &a.groups);
        for group in groups {
            let all = members.get(group.as_str()).into_iter().flatten();
            for &(id, component) in all.filter(|(_, component)| component.is_offered_on(garment)) {
                names.insert(format!("{prefix}{id}"), &component.name);
                let tags = component.tags.iter().filter(|_| with_selectors);
                let tagged = |tag| [format!("{prefix}#{tag}"), format!("{prefix}{group}.#{tag}")];
                selectors.extend(tags.flat_map(tagged).map(|name| (name, "")));
            }
            selectors.extend(with_selectors.then(|| (format!("{prefix}{group}.*"), "")));
        }
    }
    names.extend(selectors);
    names
}
