//! Puts a model's records in a catalog, in place of those from an earlier import of the same file.
//!
//! Imported records are known by their ids. For `kit.uvl`, the assortment and the brief are `kit`,
//! the groups start with `kit-`, and the rules with `kit_has-`, `kit_under-` or `kit_constraint-`.

use std::collections::HashSet;

use crate::catalog::{Assortment, Brief, Catalog, Id, Mistake, Rule};
use crate::formats::import::input_file::InputFile;

/// What follows the assortment's id in the id of a rule that an import has made.
const IMPORTED_RULE_PREFIXES: [&str; 3] = ["_has-", "_under-", "_constraint-"];

/// The assortment that a model is imported as.
pub struct Destination {
    /// The id of the assortment and the brief, and the start of all the other ids.
    pub id: Id,
    /// The groups that an earlier import of the file made.
    old_groups: HashSet<Id>,
}

impl Destination {
    /// Fails if the file's name is that of an assortment or a brief which no import has made.
    pub fn new(file: &InputFile, catalog: &Catalog) -> Result<Destination, Mistake> {
        let id = file.id()?;
        let old_groups: HashSet<Id> = match catalog.assortments.get(&id) {
            Some(assortment) => assortment.groups.iter().cloned().collect(),
            None => HashSet::new(),
        };

        let prefix = format!("{id}-");
        let is_other_assortment = old_groups.iter().any(|group| !group.starts_with(&prefix));
        let is_other_brief = old_groups.is_empty() && catalog.briefs.contains_key(&id);
        if is_other_assortment || is_other_brief {
            let message =
                format!("there is already an assortment or brief `{id}`; rename the file");
            return Err(file.mistake(message));
        }
        Ok(Destination { id, old_groups })
    }

    /// Whether an earlier import of the file made this group.
    pub fn owns_group(&self, id: &str) -> bool {
        self.old_groups.contains(id)
    }

    /// Whether an earlier import of the file made this rule.
    pub fn owns_rule(&self, id: &str, rule: &Rule) -> bool {
        let rest = id.strip_prefix(self.id.as_str()).unwrap_or_default();
        let has_imported_id = IMPORTED_RULE_PREFIXES
            .iter()
            .any(|prefix| rest.starts_with(prefix));
        let is_ours_alone = matches!(rule.assortments.as_deref(), Some([only]) if *only == self.id);
        has_imported_id && is_ours_alone
    }

    /// Puts `records` in `catalog`, with their assortment and a brief. An existing brief and the
    /// user's own rules stay as they are.
    pub fn merge(&self, records: &Catalog, file: &InputFile, catalog: &mut Catalog) {
        self.remove_obsolete(records, catalog);
        for (key, record) in records.all() {
            catalog.insert(key.id, record);
        }

        let assortment = Assortment {
            name: file.stem.clone(),
            about: format!("The feature model of {}.", file.file_name()),
            groups: records.groups.keys().cloned().collect(),
            ..Assortment::default()
        };
        catalog.insert(self.id.clone(), assortment);

        if !catalog.briefs.contains_key(&self.id) {
            let brief = Brief {
                name: file.stem.clone(),
                garments: vec![self.id.clone()],
                ..Brief::default()
            };
            catalog.insert(self.id.clone(), brief);
        }
    }

    /// Removes what an earlier import made and `records` no longer has.
    fn remove_obsolete(&self, records: &Catalog, catalog: &mut Catalog) {
        catalog
            .groups
            .retain(|id, _| !self.owns_group(id) || records.groups.contains_key(id));
        catalog
            .components
            .retain(|id, _| !self.owns_group(id.group()) || records.components.contains_key(id));
        catalog
            .rules
            .retain(|id, rule| !self.owns_rule(id, rule) || records.rules.contains_key(id));
    }
}
