//! Finds where a record names other records, from its fields' declarations.

use super::formula::{Node, Pick, Selector, Word};
use super::records::drawing::Script;
use super::{Catalog, FieldInfo, Focus, Formula, Goal, Key, Kind, Record, Shape, Step, Value};

/// One place where a record names another.
#[derive(Clone, Copy, Debug)]
pub struct Mention<'a> {
    pub kind: Kind,
    pub id: &'a str,
    /// The path from the record to the value that holds the id.
    pub path: &'a [Step],
    /// Where the last word of the id stands.
    pub focus: &'a Focus,
    /// Whether the record named may be gone.
    pub is_loose: bool,
}

impl Mention<'_> {
    pub fn names(&self, key: &Key) -> bool {
        self.kind == key.kind && self.id == key.id.as_str()
    }
}

/// Which mentions a walk gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    All,
    /// Leaves out formulas and component names. Their words depend on each other, so they cannot
    /// be checked one by one.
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
        let is_loose = false;
        walk.visit_table(&record.write(), record.kind().fields(), is_loose);
        walk.visit_ranking();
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

/// A depth-first walk over a record's tree, side by side with the declarations of its fields.
struct Walk<'a> {
    catalog: &'a Catalog,
    record: &'a Record,
    reach: Reach,
    /// The path from the record to the value being visited.
    path: Vec<Step>,
    visit: &'a mut dyn FnMut(Mention<'_>),
}

impl Walk<'_> {
    /// Gives the visitor a mention at the current path.
    fn report(&mut self, kind: Kind, id: &str, focus: Focus, is_loose: bool) {
        (self.visit)(Mention {
            kind,
            id,
            path: &self.path,
            focus: &focus,
            is_loose,
        });
    }

    /// Visits the fields of a table. Everything inside a loose field is loose too.
    fn visit_table(&mut self, table: &Value, fields: &[FieldInfo], is_loose: bool) {
        for field in fields {
            if let Some(entry) = table.get(field.name) {
                let is_loose = is_loose || field.is_loose;
                self.path.push(Step::key(field.name));
                self.visit_value(entry, FieldInfo { is_loose, ..*field });
                self.path.pop();
            }
        }
    }

    fn visit_value(&mut self, value: &Value, field: FieldInfo) {
        match (field.shape, value) {
            (Shape::Table(fields), _) => self.visit_table(value, fields, field.is_loose),
            (Shape::List(&shape), Value::List(items)) => {
                for (index, item) in items.iter().enumerate() {
                    self.path.push(Step::Index(index));
                    self.visit_value(item, FieldInfo { shape, ..field });
                    self.path.pop();
                }
            }
            (Shape::Map(&shape), Value::Table(entries)) => {
                // In a map of maps, only the outer keys name records.
                let entry_field = FieldInfo {
                    shape,
                    keys: None,
                    ..field
                };
                for (key, entry) in entries {
                    self.path.push(Step::key(key));
                    if let Some(kind) = field.keys {
                        self.report(kind, key, Focus::Key, field.is_loose);
                    }
                    self.visit_value(entry, entry_field);
                    self.path.pop();
                }
            }
            (_, Value::Text(text)) => self.visit_text(text, field),
            _ => {}
        }
    }

    fn visit_text(&mut self, text: &str, field: FieldInfo) {
        let is_loose = field.is_loose;
        let reaches_all = self.reach == Reach::All;
        match (field.shape, field.ids) {
            (Shape::Id, Some(kind)) if reaches_all && kind.id_words() == 2 => {
                self.visit_dotted(text, &[Kind::Group, kind], is_loose);
            }
            (Shape::Id, Some(kind)) => self.report(kind, text, Focus::Value, is_loose),
            (Shape::Goal, _) => self.visit_goal(text, is_loose),
            (Shape::Script, _) => self.visit_script(text),
            (Shape::ComponentName, _) if reaches_all => {
                let kinds = [Kind::Assortment, Kind::Group, Kind::Component];
                self.visit_dotted(text, &kinds, is_loose);
            }
            (Shape::Formula, _) if reaches_all => self.visit_formula(text, is_loose),
            _ => {}
        }
    }

    /// Visits words joined by dots, each of which names the next of `kinds`.
    fn visit_dotted(&mut self, text: &str, kinds: &[Kind], is_loose: bool) {
        let mut previous_start = 0;
        let mut start = 0;
        for (word, &kind) in text.split('.').zip(kinds) {
            let end = start + word.len();
            // A two-word id takes in the word before, which is its group.
            let id = if kind.id_words() == 2 {
                &text[previous_start..end]
            } else {
                word
            };
            self.report(kind, id, Focus::Bytes(start..end), is_loose);

            previous_start = start;
            start = end + 1;
        }
    }

    fn visit_goal(&mut self, text: &str, is_loose: bool) {
        let Ok(goal) = text.parse::<Goal>() else {
            return;
        };
        let last_word = text.len() - goal.id.len()..text.len();
        let kind = goal.kind(self.catalog);
        self.report(kind, &goal.id, Focus::Bytes(last_word), is_loose);
    }

    /// A script needs the blocks that it uses, but it may ask about records that do not exist.
    fn visit_script(&mut self, text: &str) {
        for mention in Script::mentions_in(text) {
            let is_loose = mention.kind != Kind::Block;
            let focus = Focus::Bytes(mention.word);
            self.report(mention.kind, mention.id, focus, is_loose);
        }
    }

    fn visit_formula(&mut self, text: &str, is_loose: bool) {
        let Ok(formula) = text.parse::<Formula>() else {
            return;
        };
        formula.tree().visit(&mut |node| match node {
            Node::Call(name, _) => self.report(Kind::Template, &name.id, name.focus(), is_loose),
            Node::Name(selector) => self.visit_selector(selector, is_loose),
            _ => {}
        });
    }

    fn visit_selector(&mut self, selector: &Selector, is_loose: bool) {
        let Some((garment, group)) = selector.scope(self.is_local(selector)) else {
            return;
        };

        if let Some(garment) = garment
            && !self.is_between_word(garment)
        {
            self.report(Kind::Assortment, &garment.id, garment.focus(), is_loose);
        }

        let Some(group) = group else { return };
        self.report(Kind::Group, &group.id, group.focus(), is_loose);
        if let Pick::Component(word) = &selector.pick {
            let id = format!("{}.{}", group.id, word.id);
            self.report(Kind::Component, &id, word.focus(), is_loose);
        }
    }

    /// Whether `selector` leaves out its garment. A rule says so for all of its selectors. A
    /// template may serve rules of both forms, so there it is told from the selector's words.
    fn is_local(&self, selector: &Selector) -> bool {
        if let Record::Rule(rule) = self.record {
            return rule.assortments.is_some();
        }
        match selector.path.as_slice() {
            [] => true,
            [first] => self.catalog.contains(Kind::Group, &first.id),
            _ => false,
        }
    }

    /// Whether the rule's `between` defines `word`, which then names no assortment.
    fn is_between_word(&self, word: &Word) -> bool {
        matches!(self.record, Record::Rule(rule) if rule.between.contains_key(&word.id))
    }

    /// Visits the keys of a brief's ranking. They name resources and indicators alike, which a
    /// field's declaration cannot say.
    fn visit_ranking(&mut self) {
        let Record::Brief(brief) = self.record else {
            return;
        };
        let is_loose = false;
        for id in brief.ranking.keys().filter(|id| id.as_str() != "penalty") {
            let kind = if self.catalog.contains(Kind::Resource, id) {
                Kind::Resource
            } else {
                Kind::Indicator
            };
            self.path = vec![Step::key("ranking"), Step::key(id)];
            self.report(kind, id, Focus::Key, is_loose);
        }
    }
}
