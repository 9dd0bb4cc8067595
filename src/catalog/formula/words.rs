//! Reads a rule back in plain words.
//!
//! Negations are pushed down to the names by De Morgan's laws, so that the sentence says "has no"
//! instead of "it is not the case that".

use super::tree::{Node, Pick, Relation, Selector};
use crate::catalog::{Catalog, Id, Kind, Rule};
use crate::printable::capitalised;

/// What `rule` requires, as a sentence: "If it has Shoulder tab, then it has no Raglan sleeve."
pub fn in_words(catalog: &Catalog, rule: &Rule) -> String {
    // A rule whose templates cannot be filled in is worded as it is written.
    let expanded = rule.require.expand(catalog);
    let tree = expanded.as_deref().unwrap_or(rule.require.tree());

    let writer = SentenceWriter {
        catalog,
        is_local: rule.assortments.is_some(),
    };
    let clause = writer.clause(tree, Truth::Holds);
    format!("{}.", capitalised(&clause))
}

/// What a clause is to say about its formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Truth {
    Holds,
    Fails,
}

impl Truth {
    fn opposite(self) -> Truth {
        match self {
            Truth::Holds => Truth::Fails,
            Truth::Fails => Truth::Holds,
        }
    }
}

/// Names that are all about one garment, so that one clause can list them.
struct SharedSubject {
    subject: String,
    objects: Vec<String>,
}

struct SentenceWriter<'a> {
    catalog: &'a Catalog,
    /// Whether the rule's selectors leave out their garment.
    is_local: bool,
}

impl SentenceWriter<'_> {
    /// Says that `node` holds, or that it fails.
    fn clause(&self, node: &Node, truth: Truth) -> String {
        match node {
            Node::Not(inner) => self.clause(inner, truth.opposite()),
            Node::Name(selector) => self.name_clause(selector, truth),
            Node::And(items) => self.and_clause(items, truth),
            Node::Or(items) => self.or_clause(items, truth),
            Node::Implies(condition, result) => self.implies_clause(condition, result, truth),
            Node::Iff(left, right) => {
                let left = self.arrow_side(left, Truth::Holds);
                let right = self.arrow_side(right, truth);
                format!("{left} exactly when {right}")
            }
            Node::Count(relation, number, items) => {
                self.count_clause(comparison(*relation, truth), *number, items)
            }
            Node::Call(word, _) | Node::Param(word) => match truth {
                Truth::Holds => format!("{} holds", word.id),
                Truth::Fails => format!("{} does not hold", word.id),
            },
        }
    }

    fn name_clause(&self, selector: &Selector, truth: Truth) -> String {
        let subject = self.subject(selector);
        match truth {
            Truth::Holds => format!("{subject} has {}", self.object(selector, "some ")),
            Truth::Fails => format!("{subject} has no {}", self.object(selector, "")),
        }
    }

    fn and_clause(&self, items: &[Node], truth: Truth) -> String {
        if items.is_empty() {
            return match truth {
                Truth::Holds => "anything goes".to_owned(),
                Truth::Fails => "nothing will do".to_owned(),
            };
        }

        let Some(SharedSubject { subject, objects }) = self.shared_subject(items, "some ") else {
            let conjunction = if truth == Truth::Holds { "and" } else { "or" };
            return join(&self.list_items(items, truth), conjunction);
        };

        let objects = join(&objects, "and");
        match truth {
            Truth::Holds => format!("{subject} has {objects}"),
            Truth::Fails => format!("{subject} does not have {objects} together"),
        }
    }

    fn or_clause(&self, items: &[Node], truth: Truth) -> String {
        let article = if truth == Truth::Holds { "some " } else { "" };
        let Some(SharedSubject { subject, objects }) = self.shared_subject(items, article) else {
            let conjunction = if truth == Truth::Holds { "or" } else { "and" };
            return join(&self.list_items(items, truth), conjunction);
        };

        let objects = join(&objects, "or");
        match truth {
            Truth::Holds => format!("{subject} has {objects}"),
            Truth::Fails => format!("{subject} has no {objects}"),
        }
    }

    fn implies_clause(&self, condition: &Node, result: &Node, truth: Truth) -> String {
        match truth {
            Truth::Holds => {
                let condition = self.arrow_side(condition, Truth::Holds);
                let result = self.arrow_side(result, Truth::Holds);
                format!("if {condition}, then {result}")
            }
            Truth::Fails => {
                let condition = self.list_item(condition, Truth::Holds);
                let result = self.list_item(result, Truth::Fails);
                format!("{condition} and yet {result}")
            }
        }
    }

    fn count_clause(&self, comparison: &str, number: usize, items: &[Node]) -> String {
        if let Some(SharedSubject { subject, objects }) = self.shared_subject(items, "any ") {
            let objects = join(&objects, "and");
            format!("{subject} has {comparison} {number} of {objects}")
        } else {
            let clauses = self.list_items(items, Truth::Holds).join("; ");
            format!("{comparison} {number} of these hold ({clauses})")
        }
    }

    /// A side of `->` or `<->`. It is in brackets if it has such an arrow itself.
    fn arrow_side(&self, node: &Node, truth: Truth) -> String {
        match node {
            Node::Not(inner) => self.arrow_side(inner, truth.opposite()),
            Node::Implies(..) | Node::Iff(..) => format!("({})", self.clause(node, truth)),
            _ => self.clause(node, truth),
        }
    }

    /// An item of a list. It is in brackets if it has an arrow or is a list of clauses itself.
    fn list_item(&self, node: &Node, truth: Truth) -> String {
        match node {
            Node::Not(inner) => self.list_item(inner, truth.opposite()),
            Node::And(items) | Node::Or(items) if self.shared_subject(items, "").is_none() => {
                format!("({})", self.clause(node, truth))
            }
            _ => self.arrow_side(node, truth),
        }
    }

    fn list_items(&self, items: &[Node], truth: Truth) -> Vec<String> {
        items
            .iter()
            .map(|item| self.list_item(item, truth))
            .collect()
    }

    /// The subject and objects of `items`, if they are all names on one garment.
    fn shared_subject(&self, items: &[Node], article: &str) -> Option<SharedSubject> {
        let Node::Name(first) = items.first()? else {
            return None;
        };
        let subject = self.subject(first);

        let mut objects = Vec::new();
        for item in items {
            match item {
                Node::Name(selector) if self.subject(selector) == subject => {
                    objects.push(self.object(selector, article));
                }
                _ => return None,
            }
        }
        Some(SharedSubject { subject, objects })
    }

    /// The garment that `selector` is about: "the blouse", or "it" when it names none.
    fn subject(&self, selector: &Selector) -> String {
        let Some((Some(garment), _)) = selector.scope(self.is_local) else {
            return "it".to_owned();
        };
        let title = self.catalog.title(Kind::Assortment, &garment.id);
        format!("the {}", title.to_lowercase())
    }

    /// What `selector` selects: one component's name, or a description of several after `article`.
    fn object(&self, selector: &Selector, article: &str) -> String {
        let Some((_, group)) = selector.scope(self.is_local) else {
            return selector.to_string();
        };

        if let Some(group) = group
            && let Pick::Component(word) = &selector.pick
        {
            let id = Id::within(&group.id, &word.id);
            return self.catalog.title(Kind::Component, &id).to_owned();
        }

        let noun = match group {
            Some(group) => self.catalog.title(Kind::Group, &group.id).to_lowercase(),
            None => "component".to_owned(),
        };
        match &selector.pick {
            Pick::Tag(tag) => format!("{article}{noun} tagged {}", tag.id),
            _ => format!("{article}{noun}"),
        }
    }
}

/// The words before the number of a count.
fn comparison(relation: Relation, truth: Truth) -> &'static str {
    match (relation, truth) {
        (Relation::AtMost, Truth::Holds) => "at most",
        (Relation::AtMost, Truth::Fails) => "more than",
        (Relation::AtLeast, Truth::Holds) => "at least",
        (Relation::AtLeast, Truth::Fails) => "fewer than",
        (Relation::Exactly, Truth::Holds) => "exactly",
        (Relation::Exactly, Truth::Fails) => "other than",
    }
}

/// A list with `conjunction` before its last item: "a, b and c".
fn join(items: &[String], conjunction: &str) -> String {
    match items {
        [] => "nothing".to_owned(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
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
