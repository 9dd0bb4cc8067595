//! Finds where a record names other records, from its fields' declarations.

use super::formula::{Node, Pick, Word};
use super::records::drawing::Script;
use super::{Catalog, FieldInfo, Focus, Formula, Goal, Key, Kind, Record, Shape, Step, Value};

/// One place where a record names another.
#[derive(Clone, Copy, Debug)]
pub struct Mention<'a> {
    pub kind: Kind,
    pub id: &'a str,
    pub path: &'a [Step],
    /// Where the last word of the id stands.
    pub focus: &'a Focus,
    /// Whether the record named may be gone.
    pub is_loose: bool,
}

/// Which mentions a walk gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    All,
    /// Leaves out formulas and component names, whose words depend on each other.
    PlainIds,
}

impl Catalog {
    /// Calls `visit` on each mention in `record`.
    pub fn mentions(&self, record: &Record, reach: Reach, visit: &mut dyn FnMut(Mention<'_>)) {
        let mut walk = Walk {
            catalog: self,
            record,
            reach,
            path: Vec::new(),
            visit,
        };
        walk.table(&record.write(), record.kind().fields(), false);
        if let Record::Brief(brief) = record {
            for id in brief.ranking.keys().filter(|id| id.as_str() != "penalty") {
                let is_resource = self.contains(Kind::Resource, id);
                let kind = if is_resource {
                    Kind::Resource
                } else {
                    Kind::Indicator
                };
                walk.path = vec![Step::key("ranking"), Step::key(id)];
                walk.found(kind, id, Focus::Key, false);
            }
        }
    }
}

/// The record that `key`'s id is made from: a component's group, a drawing's component.
pub fn parent(key: &Key) -> Option<Key> {
    match key.kind {
        Kind::Component => Some(Key::new(Kind::Group, key.id.group())),
        Kind::Drawing => Some(Key::new(Kind::Component, &key.id)),
        _ => None,
    }
}

struct Walk<'a> {
    catalog: &'a Catalog,
    record: &'a Record,
    reach: Reach,
    path: Vec<Step>,
    visit: &'a mut dyn FnMut(Mention<'_>),
}

impl Walk<'_> {
    fn found(&mut self, kind: Kind, id: &str, focus: Focus, is_loose: bool) {
        (self.visit)(Mention {
            kind,
            id,
            path: &self.path,
            focus: &focus,
            is_loose,
        });
    }

    fn table(&mut self, value: &Value, fields: &[FieldInfo], is_loose: bool) {
        for field in fields {
            if let Some(entry) = value.get(field.name) {
                self.path.push(Step::key(field.name));
                let is_loose = is_loose || field.is_loose;
                self.value(entry, FieldInfo { is_loose, ..*field });
                self.path.pop();
            }
        }
    }

    fn value(&mut self, value: &Value, field: FieldInfo) {
        match (field.shape, value) {
            (Shape::Table(fields), _) => self.table(value, fields, field.is_loose),
            (Shape::List(&shape), Value::List(items)) => {
                for (index, item) in items.iter().enumerate() {
                    self.path.push(Step::Index(index));
                    self.value(item, FieldInfo { shape, ..field });
                    self.path.pop();
                }
            }
            (Shape::Map(&shape), Value::Table(entries)) => {
                for (key, entry) in entries {
                    self.path.push(Step::key(key));
                    if let Some(kind) = field.keys {
                        self.found(kind, key, Focus::Key, field.is_loose);
                    }
                    self.value(
                        entry,
                        FieldInfo {
                            shape,
                            keys: None,
                            ..field
                        },
                    );
                    self.path.pop();
                }
            }
            (_, Value::Text(text)) => self.text(text, field),
            _ => {}
        }
    }

    fn text(&mut self, text: &str, field: FieldInfo) {
        match (field.shape, field.ids) {
            (Shape::Id, Some(kind)) if kind.id_words() == 2 && self.reach == Reach::All => {
                self.dotted(text, &[Kind::Group, kind], field.is_loose);
            }
            (Shape::Id, Some(kind)) => self.found(kind, text, Focus::Value, field.is_loose),
            (Shape::Goal, _) => {
                if let Ok(goal) = text.parse::<Goal>() {
                    let focus = Focus::Bytes(text.len() - goal.id.len()..text.len());
                    self.found(goal.kind(self.catalog), &goal.id, focus, field.is_loose);
                }
            }
            (Shape::Script, _) => {
                for mention in Script::mentions_in(text) {
                    let is_loose = mention.kind != Kind::Block;
                    self.found(
                        mention.kind,
                        mention.id,
                        Focus::Bytes(mention.word),
                        is_loose,
                    );
                }
            }
            _ if self.reach == Reach::PlainIds => {}
            (Shape::ComponentName, _) => {
                self.dotted(
                    text,
                    &[Kind::Assortment, Kind::Group, Kind::Component],
                    field.is_loose,
                );
            }
            (Shape::Formula, _) => {
                if let Ok(formula) = text.parse::<Formula>() {
                    formula
                        .tree()
                        .visit(&mut |node| self.node(node, field.is_loose));
                }
            }
            _ => {}
        }
    }

    /// Words joined by dots, each naming one of `kinds`.
    fn dotted(&mut self, text: &str, kinds: &[Kind], is_loose: bool) {
        let (mut previous, mut start) = (0, 0);
        for (word, &kind) in text.split('.').zip(kinds) {
            let end = start + word.len();
            let id = &text[if kind.id_words() == 2 {
                previous
            } else {
                start
            }..end];
            self.found(kind, id, Focus::Bytes(start..end), is_loose);
            (previous, start) = (start, end + 1);
        }
    }

    fn node(&mut self, node: &Node, is_loose: bool) {
        let focus = |word: &Word| Focus::Bytes(word.range.clone());
        if let Node::Call(name, _) = node {
            self.found(Kind::Template, &name.id, focus(name), is_loose);
        }
        let Node::Name(selector) = node else { return };
        let (is_local, roles) = match self.record {
            Record::Rule(rule) => (rule.assortments.is_some(), Some(&rule.between)),
            _ => {
                let starts_with_group = |word: &Word| self.catalog.contains(Kind::Group, &word.id);
                (
                    selector.path.len() < 2 && selector.path.iter().all(starts_with_group),
                    None,
                )
            }
        };
        let Some((garment, group)) = selector.scope(is_local) else {
            return;
        };
        if let Some(word) = garment.filter(|word| !roles.is_some_and(|r| r.contains_key(&word.id)))
        {
            self.found(Kind::Assortment, &word.id, focus(word), is_loose);
        }
        if let Some(group) = group {
            self.found(Kind::Group, &group.id, focus(group), is_loose);
            if let Pick::Component(word) = &selector.pick {
                let id = format!("{}.{}", group.id, word.id);
                self.found(Kind::Component, &id, focus(word), is_loose);
            }
        }
    }
}
