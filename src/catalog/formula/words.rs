//! Reads a rule back in plain words.

use super::tree::{Node, Pick, Relation, Selector};
use crate::catalog::{Catalog, Id, Kind, Rule};

/// What `rule` requires, as a sentence: "If it has Shoulder tab, then it has no Raglan sleeve."
pub fn in_words(catalog: &Catalog, rule: &Rule) -> String {
    let expanded = rule.require.expand(catalog);
    let tree = expanded.as_deref().unwrap_or(rule.require.tree());
    let clause = Teller {
        catalog,
        is_local: rule.assortments.is_some(),
    }
    .clause(tree, true);
    let mut letters = clause.chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    capital.chain(letters).chain(['.']).collect()
}

struct Teller<'a> {
    catalog: &'a Catalog,
    is_local: bool,
}

impl Teller<'_> {
    /// Says that `node` has `value`.
    fn clause(&self, node: &Node, value: bool) -> String {
        match (node, value) {
            (Node::Not(inner), _) => self.clause(inner, !value),
            (Node::Name(name), true) => {
                format!("{} has {}", self.subject(name), self.thing(name, "some "))
            }
            (Node::Name(name), false) => {
                format!("{} has no {}", self.subject(name), self.thing(name, ""))
            }
            (Node::And(all), _) if all.is_empty() => if value {
                "anything goes"
            } else {
                "nothing will do"
            }
            .into(),
            (Node::And(all) | Node::Or(all), _) => {
                self.list(all, matches!(node, Node::And(_)), value)
            }
            (Node::Implies(a, b), true) => {
                format!("if {}, then {}", self.side(a, true), self.side(b, true))
            }
            (Node::Implies(a, b), false) => {
                format!("{} and yet {}", self.part(a, true), self.part(b, false))
            }
            (Node::Iff(a, b), _) => {
                format!(
                    "{} exactly when {}",
                    self.side(a, true),
                    self.side(b, value)
                )
            }
            (Node::Count(relation, number, items), _) => {
                let how = match (relation, value) {
                    (Relation::AtMost, true) => "at most",
                    (Relation::AtMost, false) => "more than",
                    (Relation::AtLeast, true) => "at least",
                    (Relation::AtLeast, false) => "fewer than",
                    (Relation::Exactly, true) => "exactly",
                    (Relation::Exactly, false) => "other than",
                };
                match self.things(items, "any ") {
                    Some((subject, things)) => {
                        format!("{subject} has {how} {number} of {}", join(&things, "and"))
                    }
                    None => {
                        let parts: Vec<_> =
                            items.iter().map(|item| self.part(item, true)).collect();
                        format!("{how} {number} of these hold ({})", parts.join("; "))
                    }
                }
            }
            (Node::Call(word, _) | Node::Param(word), _) => {
                format!(
                    "{} {}",
                    word.id,
                    if value { "holds" } else { "does not hold" }
                )
            }
        }
    }

    fn list(&self, items: &[Node], is_and: bool, value: bool) -> String {
        let Some((subject, things)) =
            self.things(items, if value || is_and { "some " } else { "" })
        else {
            let parts: Vec<_> = items.iter().map(|item| self.part(item, value)).collect();
            return join(&parts, if is_and == value { "and" } else { "or" });
        };
        match (is_and, value) {
            (true, true) => format!("{subject} has {}", join(&things, "and")),
            (false, true) => format!("{subject} has {}", join(&things, "or")),
            (true, false) => format!("{subject} does not have {} together", join(&things, "and")),
            (false, false) => format!("{subject} has no {}", join(&things, "or")),
        }
    }

    /// A side of `->` or `<->`, in brackets if it holds another.
    fn side(&self, node: &Node, value: bool) -> String {
        match node {
            Node::Not(inner) => self.side(inner, !value),
            Node::Implies(..) | Node::Iff(..) => format!("({})", self.clause(node, value)),
            _ => self.clause(node, value),
        }
    }

    /// An item of a list, in brackets if it is a list of clauses itself.
    fn part(&self, node: &Node, value: bool) -> String {
        match node {
            Node::Not(inner) => self.part(inner, !value),
            Node::And(all) | Node::Or(all) if self.things(all, "").is_none() => {
                format!("({})", self.clause(node, value))
            }
            _ => self.side(node, value),
        }
    }

    /// The subject and objects of `items`, if they are all names on one garment.
    fn things(&self, items: &[Node], article: &str) -> Option<(String, Vec<String>)> {
        let names = items.iter().map(|item| {
            if let Node::Name(name) = item {
                Some(name)
            } else {
                None
            }
        });
        let names: Vec<_> = names.collect::<Option<_>>()?;
        let subject = self.subject(names.first()?);
        let is_shared = names.iter().all(|name| self.subject(name) == subject);
        is_shared.then(|| {
            (
                subject,
                names.iter().map(|name| self.thing(name, article)).collect(),
            )
        })
    }

    fn subject(&self, name: &Selector) -> String {
        match name.scope(self.is_local) {
            Some((Some(garment), _)) => {
                format!(
                    "the {}",
                    self.catalog
                        .title(Kind::Assortment, &garment.id)
                        .to_lowercase()
                )
            }
            _ => "it".to_owned(),
        }
    }

    /// A component's name, or a description of several after `article`.
    fn thing(&self, name: &Selector, article: &str) -> String {
        let Some((_, group)) = name.scope(self.is_local) else {
            return name.to_string();
        };
        let sort = group.map_or("component".into(), |g| {
            self.catalog.title(Kind::Group, &g.id).to_lowercase()
        });
        match (&name.pick, group) {
            (Pick::Component(word), Some(group)) => self
                .catalog
                .title(Kind::Component, &Id::within(&group.id, &word.id))
                .to_owned(),
            (Pick::Tag(tag), _) => format!("{article}{sort} tagged {}", tag.id),
            _ => format!("{article}{sort}"),
        }
    }
}

/// "a, b and c".
fn join(items: &[String], last: &str) -> String {
    match items {
        [] => "nothing".to_owned(),
        [only] => only.clone(),
        [first @ .., end] => format!("{} {last} {end}", first.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::small;

    #[test]
    fn rules_read_back_as_sentences() {
        let catalog = small();
        for (formula, words) in [
            (
                "pocket.pouch -> not cut.slim",
                "If it has Pouch pocket, then it has no Slim cut.",
            ),
            (
                "not (edge.studs and pocket.*)",
                "It does not have Studs and some pocket together.",
            ),
            (
                "not (edge.studs or #metal)",
                "It has no Studs or component tagged metal.",
            ),
            (
                "cut.slim and (neck.crew or neck.deep)",
                "It has Slim cut and it has Crew neck or Deep neck.",
            ),
            (
                "not at most 1 of (edge.*, pocket.zipped)",
                "It has more than 1 of any edges and Zipped pocket.",
            ),
            (
                "not (cut.slim and not neck.crew)",
                "It has no Slim cut or it has Crew neck.",
            ),
        ] {
            let rule = Rule {
                assortments: Some(vec![]),
                require: formula.parse().unwrap(),
                ..Rule::default()
            };
            assert_eq!(in_words(&catalog, &rule), words);
        }
        assert_eq!(
            in_words(&catalog, &catalog.rules["metal-matches"]),
            "The vest has some component tagged metal exactly when the shorts has some component tagged metal."
        );
    }
}
